(* Each sampler draws with its distribution. *)

Require Import Darts Deletion Occupation Parents Targets.

Lemma require_whole_ok (k : nat) : require_whole k = Some tt.
Proof. unfold require_whole. now destruct (Z.ltb_spec k 0); [lia|]. Qed.

Lemma tends_among {B} fitness pool test (rest : nat -> Z -> Draws.draw B) next :
  holds fitness pool test -> 1 <= INR (count test fitness) ->
  (forall a, tends (fun b => rest b a) (next a)) ->
  tends (fun b => Draws.bind (Draws.choice pool) (rest b))
    (fun X => Sum a < length fitness, among test fitness fitness.[a] * next a X).
Proof.
  intros Holds Somebody Rest. pose proof (holds_length _ _ _ Holds) as Size.
  eapply tends_ext; [apply (tends_choice _ _ 0%Z (fun k => next (nth k pool 0%Z))); [|auto]|].
  - apply not_empty, INR_le. now rewrite Size.
  - intros. cbv beta. rewrite <- (sum_as_table (fun a => 1 / INR (length pool) * next a X)), Holds,
      Size.
    apply Sum_ext. intros. unfold among. destruct test; lra.
Qed.
Lemma tends_level {B} values e (rest : nat -> Z -> Draws.draw B) next : rising values -> 0 <= e ->
  (for k < length values, tends (fun b => rest b k) (next k)) ->
  tends (fun b => Draws.bind (Model._draw_nearest (nearest values e) b) (rest b))
    (fun X => Sum k < length values, share values e k * next k X).
Proof.
  intros R E Rest X Y Each. eapply Un_cv_ext; [intros; symmetry; apply mean_bind|].
  apply draw_level_tends; auto. intros. now apply Rest.
Qed.

Section Population.
  Context (fitness values : list R) (L : levels_of fitness values).
  Let member k (X : Z -> R) := Sum a < length fitness,
    among (on_level values k) fitness fitness.[a] * X a.

  Lemma tends_member {B} k (rest : nat -> Z -> Draws.draw B) next : (k < length values)%nat ->
    (forall a, tends (fun b => rest b a) (next a)) ->
    tends (fun b => Draws.bind (Draws.choice (level_pool fitness values.[k])) (rest b))
      (fun X => member k (fun a => next a X)).
  Proof using L. intros K. apply tends_among; [apply holds_level|now apply level_somebody]. Qed.

  Lemma level_then_member s X :
    Sum k < length values, s k * member k X = one_of (map (chance fitness values s) fitness) X.
  Proof using.
    unfold one_of, member. erewrite Sum_ext by (intros; now rewrite <- Sum_scale).
    rewrite map_length, Sum_swap. apply Sum_ext. intros.
    rewrite map_at, chance_among, <- Sum_scale_right by easy.
    apply Sum_ext. intros. unfold on_level. lra.
  Qed.
End Population.

Lemma pools_then_members fitness m test joint X :
  let member k (X : Z -> R) := Sum a < length fitness, among (test k) fitness fitness.[a] * X a in
  Sum i < m, Sum j < m, joint i j * member i (fun a => member j (fun b => X (a, b))) =
  two_of (table (length fitness) (fun a =>
    table (length fitness) (mixture fitness m test joint a))) X.
Proof.
  cbv zeta. unfold two_of, one_of, mixture. rewrite table_length. symmetry. erewrite Sum_ext.
  2: { intros. rewrite table_nth, table_length by easy. erewrite Sum_ext; [apply Sum_swap|].
       intros. cbv beta. rewrite table_nth, <- Sum_scale_right by easy. reflexivity. }
  rewrite Sum_swap. apply Sum_ext. intros i _. erewrite Sum_ext.
  2: { intros. erewrite Sum_ext; [apply Sum_swap|]. intros. cbv beta.
       now rewrite <- Sum_scale_right. }
  rewrite Sum_swap. apply Sum_ext. intros j _. rewrite <- Sum_scale. apply Sum_ext. intros.
  rewrite <- !Sum_scale. apply Sum_ext. intros. lra.
Qed.

Theorem single_draws_holds : single_draws.
Proof.
  intros fitness eps N A. destruct (any_reads _ _ N A)
    as (values & e & (L & E & Levels & ->)%reads_ok).
  eexists. split; [easy|]. intros times X. apply tends_limit. unfold Model.sample.
  rewrite require_whole_ok, Levels. step. rewrite level_sampler_ok by apply L. step.
  apply tends_times.
  eapply tends_ext; [|apply level_then_member]. apply tends_level; [apply L|easy|]. intros k K.
  rewrite members_ok by easy. apply (tends_member _ _ L k _ _ K tends_done).
Qed.

Theorem two_stage_draws_holds : two_stage_draws.
Proof.
  intros fitness eps values e Reads F. pose proof (proj1 Reads) as L.
  eexists. split; [apply (two_stage_ok _ _ _ _ Reads F)|]. intros times X. apply tends_limit.
  unfold Model.sample_two_stage.
  rewrite require_whole_ok, (proj1 (discrete_levels_ok _ _ _ _ Reads) F).
  step. apply tends_times. eapply tends_ext; [|apply level_then_member]. cbn [levels members].
  rewrite (map_as_table _ values).
  eapply tends_ext; [apply (tends_choice _ _ [])|now rewrite table_length].
  - apply not_empty. rewrite table_length. apply rising_length, L.
  - rewrite table_length. intros k K. rewrite table_nth by easy.
    apply (tends_member _ _ L k _ _ K tends_done).
Qed.

Theorem deletion_draws_holds : deletion_draws.
Proof.
  intros fitness eps N A. destruct (any_reads _ _ N A) as (values & e & Reads).
  eexists. split; [apply (deletion_ok _ _ _ _ Reads)|].
  apply reads_ok in Reads as (L & _ & Levels & _).
  intros times X. apply tends_limit. unfold Model.sample_deletions.
  rewrite require_whole_ok, Levels. step.
  destruct (most_crowded_ok _ _ e L) as (crowded & -> & Holds & Somebody). step. apply tends_times.
  eapply tends_ext; [apply (tends_among _ _ _ _ _ Holds Somebody tends_done)|].
  intros. unfold one_of. rewrite map_length. apply Sum_ext. intros. now rewrite map_at.
Qed.

Theorem pair_draws_holds : pair_draws.
Proof.
  intros fitness eps scheme N A Scheme. destruct (any_reads _ _ N A) as (values & e & Reads).
  eexists. split; [apply (level_table_ok _ _ _ _ _ Reads Scheme)|].
  apply reads_ok in Reads as (L & E & Levels & _). pose proof (proj1 L) as R.
  intros times X. apply tends_limit. unfold Model.sample_pairs. rewrite require_whole_ok, Levels.
  step.
  replace (same_scheme scheme Correlated) with false by now destruct scheme.
  cbn [levels Python.values Python.eps].
  rewrite level_sampler_ok by easy. step. apply tends_times, tends_result.
  eapply tends_ext; [|apply pools_then_members]. unfold Model.draw_by_targets.
  pose proof (fun i j I J => tends_member _ _ L i _ _ I (fun a =>
    tends_member _ _ L j _ _ J (fun b => tends_done (a, b)))) as Parents.
  destruct scheme; [| |easy]; cbn [same_scheme level_joint]; step.
  - eapply tends_ext; [apply tends_level; [easy..|]|].
    + intros i I. apply tends_through, tends_level; [easy..|].
      intros j J. rewrite !members_ok by easy. apply (Parents i j I J).
    + intros. apply Sum_ext. intros. rewrite <- Sum_scale. apply Sum_ext. intros. lra.
  - eapply tends_ext; [apply tends_level; [easy..|]|].
    + intros i I. rewrite !members_ok by easy. apply (Parents i i I I).
    + intros. apply Sum_ext. intros i I.
      rewrite (Sum_single i (length values)), Nat.eqb_refl by (auto; intros; cases; lra). easy.
Qed.

Theorem correlated_draws_holds : correlated_draws.
Proof.
  intros fitness eps values e n (L & E & Levels & _)%reads_ok Span.
  eexists. split; [now apply (correlated_table_ok _ _ e L _ n)|].
  intros times X. apply tends_limit. unfold Model.sample_pairs, Model.pool_finder.
  rewrite require_whole_ok, Levels. step. cbn [same_scheme].
  rewrite (grid_size_ok _ _ _ (proj1 L) E n Span). step. apply tends_times, tends_result.
  eapply tends_ext; [|apply pools_then_members]. clear X. intros X Y Each.
  eapply Un_cv_ext; [intros; symmetry; apply mean_bind|].
  apply draw_level_pair_tends; [apply Span|]. intros i _ j _. step.
  destruct (grid_pool_ok _ _ e L i) as (-> & First & SomeFirst),
    (grid_pool_ok _ _ e L j) as (-> & Second & SomeSecond).
  apply (tends_among _ _ _ _ _ First SomeFirst (fun a =>
    tends_among _ _ _ _ _ Second SomeSecond (fun b => tends_done (a, b))) X Y Each).
Qed.

(** * The pure model *)

Definition one_copy values e (X : R -> R) := Sum k < length values, share values e k * X values.[k].
(* t copies of the levels, when the population has this size before them. *)
Fixpoint copies eps values (size t : nat) (X : list R -> R) : R :=
  match t with
  | O => X []
  | S later => one_copy values (scale eps values size)
  (fun f => copies eps values (S size) later (fun rest => X (f :: rest)))
  end.

Lemma expected_copies eps values t : allowed eps -> forall fitness X Y, levels_of fitness values ->
  (forall added, Y added = X (fitness ++ added)) ->
  copies eps values (length fitness) t Y = expected eps copy t fitness X.
Proof.
  intros A. induction t; intros fitness X Y L Same; [cbn; now rewrite Same, app_nil_r|].
  rewrite (expected_by_levels _ _ _ _ _ _ L A). apply Sum_ext. intros k K. f_equal.
  rewrite <- (last_length fitness values.[k]). apply IHt; [now apply copy_keeps_levels|].
  intros. now rewrite Same, <- app_assoc.
Qed.
Lemma draw_copies_tends fitness values e0 e (times : nat) : rising values -> 0 <= e ->
  tends (Model.draw_copies (levels fitness values e0) e times)
  (independently (one_copy values e) times).
Proof.
  intros R E. unfold Model.draw_copies. cbn [levels Python.values].
  rewrite level_sampler_ok by easy. step.
  apply tends_times. apply (tends_level _ _ _ (fun k X => X values.[k])); [easy..|]. intros k K.
  rewrite item_nth by easy. apply tends_done.
Qed.
Lemma if_same {A} (test : bool) (x : A) : (if test then x else x) = x.
Proof. now destruct test. Qed.
Lemma each_done {A} (l : list A) : Draws.each (fun x => Draws.Done x) l = Draws.Done l.
Proof. induction l; [easy|]. cbn. now rewrite IHl. Qed.
Lemma each_done_twice {A} (ls : list (list A)) :
  Draws.each (fun l => Draws.bind (Draws.each (fun x => Draws.Done x) l)
  (fun l => Draws.Done l)) ls = Draws.Done ls.
Proof. induction ls; [easy|]. cbn. now rewrite each_done, IHls. Qed.
Lemma copies_at_fixed_scale e values t : forall size X,
  copies (Fixed e) values size t X = independently (one_copy values e) t X.
Proof. induction t; intros; [easy|]. apply Sum_ext. intros. now rewrite IHt. Qed.
Lemma batches_of_one fitness values e t : rising values -> forall size, (1 <= size)%nat ->
  forall X Y, (forall l, Un_cv (fun b => X b l) (Y l)) ->
  Un_cv (fun b => mean (Draws.each (fun '(scale, times) =>
      Draws.bind (Model.draw_copies (levels fitness values e) scale times b)
      (fun l => Draws.Done l))
      (map (fun size => (scale Auto values size, 1%Z)) (seq size t))) (fun batches =>
      X b (concat batches)))
    (copies Auto values size t Y).
Proof.
  intros R. induction t; intros size N X Y Each; [apply Each|]. cbn [seq map Draws.each].
  eapply Un_cv_ext; [intros; symmetry; rewrite !mean_bind; apply mean_ext; intros; apply mean_bind|
    ].
  apply (draw_copies_tends _ _ _ _ 1 R (scale_nonneg Auto _ _ I R N) _
    (fun first => copies Auto values (S size) t (fun rest => Y (first ++ rest)))).
  intros first. apply (IHt (S size) ltac:(lia) (fun b rest => X b (first ++ rest))). intros.
  apply Each.
Qed.

Theorem pure_model_draws_holds : pure_model_draws.
Proof.
  intros fitness eps t X L%distinct_levels A. set (values := distinct fitness) in *.
  pose proof (population_size _ _ L) as N. pose proof (proj1 L) as R.
  rewrite <- (expected_copies eps values t A fitness X (fun added => X (fitness ++ added)) L)
    by easy.
  unfold Model.grow. rewrite require_whole_ok.
  replace (exact_fitness fitness) with (Some fitness) by now destruct fitness.
  rewrite exact_epsilon_ok by easy. step.
  rewrite (occupied_levels_ok _ _ L) by easy. step. set (all := levels _ _ _).
  assert (Scales : Model.steps_at_each_scale all eps t = Some match eps with
    | Fixed e => [(e, Z.of_nat t)]
    | Auto => map (fun size => (scale Auto values size, 1%Z)) (seq (length fitness) t) end).
  { destruct eps; [|easy]. unfold Model.steps_at_each_scale.
    cbn [is_auto negb all levels Python.values size].
    rewrite item_lowest, item_highest, range_table, (seq_from (length fitness)), map_map by apply R.
    run.
    erewrite each_table; [easy|]. intros. cbv beta.
    now rewrite <- Nat2Z.inj_add, effective_scale_ok by lia. }
  rewrite Scales. step. eapply Un_cv_ext.
  { intros. symmetry. rewrite if_same, mean_bind. apply mean_ext. intros. rewrite each_done_twice. step.
    cbn [mean]. reflexivity. }
  destruct eps as [|e].
  - apply (batches_of_one _ _ _ _ R _ N (fun _ l => X (fitness ++ l))). intros. apply cv_const.
  - rewrite copies_at_fixed_scale.
    eapply Un_cv_ext; [|apply (tends_limit _ _ _ (draw_copies_tends fitness values e e t R A))].
    intros. cbn [Draws.each]. rewrite !mean_bind. apply mean_ext. intros. cbn.
    now rewrite app_nil_r.
Qed.
