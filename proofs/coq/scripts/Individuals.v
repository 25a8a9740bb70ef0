(* From a list of fitness values to its levels, and from their shares back to individuals. *)

Require Export Grouping Shares.

Definition hit (x f : R) := if Req_EM_T x f then 1 else 0.

Lemma occupation_sum fitness f : occupation fitness f = Sum i < length fitness, hit fitness.[i] f.
Proof. unfold occupation. now rewrite map_as_table. Qed.
Lemma count_positions fitness f :
  IZR (len (map Z.of_nat (positions fitness f))) = occupation fitness f.
Proof.
  unfold len, positions. rewrite map_length, <- INR_IZR_INZ, occupation_sum.
  induction (seq _ _) as [|i l IH]; [easy|]. cbn [filter map sum fold_right]. unfold sum in IH.
  rewrite <- IH. unfold Reqb, hit. destruct Req_EM_T; cbn [length]; rewrite ?S_INR; lra.
Qed.
Lemma occupation_range fitness f :
  In f fitness -> 1 <= occupation fitness f <= INR (length fitness).
Proof.
  intros I. destruct (In_nth _ _ 0 I) as (i & L & E). rewrite occupation_sum. split.
  - eapply Rle_trans; [|apply (Sum_term i); [easy|]]; intros; unfold hit; destruct Req_EM_T; lra.
  - rewrite <- (Rmult_1_r (INR _)), <- Sum_const. apply Sum_le. intros. unfold hit.
    destruct Req_EM_T; lra.
Qed.

Definition scale eps values (size : nat) :=
  match eps with Auto => hat (lowest values) (highest values) size | Fixed e => e end.

Lemma exact_epsilon_ok eps : allowed eps -> exact_epsilon eps = Some eps.
Proof. destruct eps as [|e]; cbn; [|destruct (Rltb_spec e 0); [lra|]]; easy. Qed.
Lemma scale_nonneg eps values size :
  allowed eps -> rising values -> (1 <= size)%nat -> 0 <= scale eps values size.
Proof. destruct eps; [|easy]. intros. now apply hat_nonneg, rising_range. Qed.
Lemma scale_of_ok eps values (size : nat) : (1 <= size)%nat ->
  Model.scale_of eps (lowest values) (highest values) size = Some (scale eps values size).
Proof. intros. unfold Model.scale_of. destruct eps; [|easy]. now rewrite effective_scale_ok. Qed.

Section Population.
  Context (fitness values : list R) (L : levels_of fitness values).

  Lemma level_occupied k : (k < length values)%nat -> In values.[k] fitness.
  Proof using L. intros. now apply L, nth_In. Qed.
  Lemma level_of i :
    (i < length fitness)%nat -> exists k, (k < length values)%nat /\ values.[k] = fitness.[i].
  Proof using L. intros. now apply In_nth, L, nth_In. Qed.
  Lemma population_size : (1 <= length fitness)%nat.
  Proof using L. pose proof (level_occupied 0 (rising_length _ (proj1 L))).
  destruct fitness; cbn; [easy|lia]. Qed.

  Definition levels e := {|
    Python.values := values; members := map (fun f => map Z.of_nat (positions fitness f)) values;
    size := length fitness; eps := e |}.

  Lemma occupied_levels_ok eps : allowed eps ->
    Model.occupied_levels fitness eps = Some (levels (scale eps values (length fitness))).
  Proof using L.
    intros A. pose proof population_size as N. unfold Model.occupied_levels.
    rewrite exact_epsilon_ok by easy.
    replace (exact_fitness fitness) with (Some fitness) by now destruct fitness. run.
    rewrite (group_equals_ok _ _ L). run.
    rewrite (each_map (fun f => f)), map_id.
    2: { intros f (i & I)%L%(In_nth _ _ 0). apply in_positions in I.
         pose proof (in_positions fitness f) as P. destruct positions as [|j rest]; [easy|].
         destruct (proj1 (P j)) as [J <-]; [now left|].
         change (item (map _ _) 0) with (Some (Z.of_nat j)). run. now rewrite item_nth. }
    run. rewrite item_lowest, item_highest by apply L. run. unfold len. now rewrite scale_of_ok.
  Qed.

  (* The probability of an individual with fitness f, if level k has the share s k. *)
  Definition chance (s : nat -> R) (f : R) :=
    Sum k < length values, hit f values.[k] * (s k / occupation fitness values.[k]).

  Lemma chance_at s k :
    (k < length values)%nat -> chance s values.[k] = s k / occupation fitness values.[k].
  Proof using L.
    intros K. unfold chance. rewrite (Sum_single k); auto; intros; unfold hit;
      destruct Req_EM_T as [E|]; try lra. apply rising_inj in E; [lia|apply L|easy|easy].
  Qed.

  Lemma split_shares_ok e s :
    Model.split_shares (levels e) (table (length values) s) = Some (map (chance s) fitness).
  Proof using L.
    unfold Model.split_shares. cbn [levels members size]. rewrite (map_as_table _ values), zip_map.
    run.
    rewrite (each_table (fun k =>
      map (fun i : nat => (Z.of_nat i, chance s values.[k])) (positions fitness values.[k]))).
    2: { intros k K. erewrite each_map; [easy|]. intros i _. unfold Model.individual_probability.
         pose proof (occupation_range _ _ (level_occupied k K)).
         rewrite count_positions, chance_at by easy.
         now run. }
    run. rewrite range_table, (map_as_table _ fitness). erewrite each_table; [easy|]. intros i I.
    cbv beta. erewrite (lookup_dict _ Z.eqb_spec); [easy| |].
    - destruct (level_of i I) as (k & K & E). apply in_concat. eexists. split.
      + apply in_map_iff. exists k. split; [reflexivity|apply in_seq; lia].
      + apply in_map_iff. exists i. split; [now rewrite E|now apply in_positions].
    - intros w (? & (k & <- & _)%in_map_iff & (j & [=
        ->%Nat2Z.inj <-] & [_ ->]%in_positions)%in_map_iff)%in_concat.
      easy.
  Qed.

  (* A mean over individuals is a mean over levels. *)
  Lemma by_levels s (X : R -> R) :
    Sum i < length fitness, chance s fitness.[i] * X fitness.[i] = Sum k < length values,
      s k * X values.[k].
  Proof using L.
    rewrite (Sum_ext _ _ (fun i => Sum k < length values,
      s k * X values.[k] / occupation fitness values.[k] * hit fitness.[i] values.[k])).
    - rewrite Sum_swap. apply Sum_ext. intros k K. rewrite Sum_scale, <- occupation_sum.
      pose proof (occupation_range _ _ (level_occupied k K)). field. lra.
    - intros i _. unfold chance. rewrite Rmult_comm, <- Sum_scale. apply Sum_ext. intros.
      unfold hit. destruct Req_EM_T as [->|]; lra.
  Qed.
  Lemma chance_total s : sum (map (chance s) fitness) = sum (table (length values) s).
  Proof using L.
    rewrite map_as_table, (Sum_ext _ _ (fun i => chance s fitness.[i] * 1)) by (intros; lra).
    rewrite (by_levels s (fun _ => 1)). apply Sum_ext. intros. lra.
  Qed.

  Lemma probabilities_ok eps : allowed eps -> Model.probabilities fitness eps =
    Some (map (chance (share values (scale eps values (length fitness)))) fitness).
  Proof using L.
    intros A. unfold Model.probabilities. rewrite occupied_levels_ok by easy. run.
    cbn [levels Python.values Python.eps].
    rewrite level_shares_ok by (try apply scale_nonneg; auto using population_size; apply L).
    run. now rewrite split_shares_ok.
  Qed.
End Population.

Lemma reads_ok fitness eps values e : reads fitness eps values e ->
  levels_of fitness values /\ 0 <= e /\
  Model.occupied_levels fitness eps = Some (levels fitness values e) /\
  Model.probabilities fitness eps = Some (map (chance fitness values (share values e)) fitness).
Proof.
  intros (L & A & E). pose proof (population_size _ _ L).
  replace e with (scale eps values (length fitness)).
  - split; [easy|]. split; [apply scale_nonneg; auto; apply L|].
    auto using occupied_levels_ok, probabilities_ok.
  - destruct eps; [rewrite effective_scale_ok in E by easy|]; now injection E.
Qed.
Lemma any_reads fitness eps : fitness <> [] -> allowed eps ->
  exists values e, reads fitness eps values e.
Proof.
  intros L%distinct_levels A. exists (distinct fitness),
    (scale eps (distinct fitness) (length fitness)).
  do 2 (split; [easy|]). destruct eps; [|easy].
  now rewrite effective_scale_ok by apply (population_size _ _ L).
Qed.

Theorem inverse_occupation_holds : inverse_occupation.
Proof.
  intros fitness eps N A. destruct (any_reads _ _ N A) as (values & e & Reads). exists values, e.
  split; [easy|]. apply reads_ok in Reads as (L & E & _ & ->). pose proof (proj1 L) as R.
  name_shares. eexists. split; [easy|]. split; [apply map_length|].
  split; [now rewrite chance_total, share_total|]. intros i I. rewrite map_at by easy. split.
  - destruct (level_of _ _ L i I) as (k & K & <-). rewrite chance_at by easy.
    pose proof (occupation_range _ _ (level_occupied _ _ L k K)).
    apply Rdiv_lt_0_compat; [now apply share_pos|lra].
  - intros k K ->. now rewrite table_nth, chance_at.
Qed.

(** * Affine maps. A falling one reverses the order of the levels. *)

Section Affine.
  Context (values : list R) (a b : R) (R : rising values) (A : a <> 0).
  Let n := length values.

  Definition mirror (k : nat) := if Rlt_dec 0 a then k else (n - 1 - k)%nat.
  Definition image := table n (fun k => a * values.[mirror k] + b).

  Lemma mirror_twice k : (k < n)%nat -> (mirror k < n)%nat /\ mirror (mirror k) = k.
  Proof using. unfold mirror. destruct Rlt_dec; lia. Qed.
  Lemma image_rising : rising image.
  Proof using A R.
    pose proof (rising_length _ R). unfold image.
    split; [apply not_empty|]; rewrite table_length; [easy|].
    intros j J i I. rewrite !table_nth by lia. unfold mirror. destruct Rlt_dec.
    - pose proof (rising_lt values i j R ltac:(lia)). nra.
    - pose proof (rising_lt values (n - 1 - j) (n - 1 - i) R ltac:(lia)). assert (a < 0) by lra.
      nra.
  Qed.
  Lemma image_span : highest image - lowest image = Rabs a * (highest values - lowest values).
  Proof using A R.
    pose proof (rising_length _ R). unfold highest, lowest, image.
    rewrite table_length, !table_nth by lia.
    unfold mirror. fold n. rewrite Nat.sub_diag, Nat.sub_0_r.
    destruct Rlt_dec; [rewrite Rabs_right|rewrite Rabs_left]; lra.
  Qed.
  Lemma image_room eps k : (k <= n)%nat ->
    room image (Rabs a * eps) k = Rabs a * room values eps (if Rlt_dec 0 a then k else n - k).
  Proof using A.
    intros. unfold room, image, mirror. rewrite table_length. fold n.
    destruct Rlt_dec; cases; cbn [orb]; try easy; rewrite !table_nth by lia.
    - rewrite Rabs_right; lra.
    - replace (n - 1 - (k - 1))%nat with (n - k)%nat by lia.
      replace (n - 1 - k)%nat with (n - k - 1)%nat by lia. rewrite Rabs_left; lra.
  Qed.
  Lemma image_share eps k : 0 <= eps -> (k < n)%nat ->
    share image (Rabs a * eps) (mirror k) = share values eps k.
  Proof using A R.
    intros E K. assert (N : length image = n) by apply table_length.
    destruct (mirror_twice k K) as [M _].
    destruct (Nat.eq_dec n 1) as [|Many]; [rewrite !share_one; auto; lia|].
    rewrite !share_rooms, !image_room by lia.
    pose proof (width_pos values eps R E Many). pose proof (Rabs_pos_lt a A).
    replace (width image _) with (Rabs a * width values eps)
      by (unfold width; rewrite image_span; lra).
    unfold mirror. destruct Rlt_dec; [field; lra|].
    replace (n - (n - 1 - k))%nat with (S k) by lia. replace (n - S (n - 1 - k))%nat with k by lia.
    field; lra.
  Qed.
  Lemma image_at k : (k < n)%nat -> image.[mirror k] = a * values.[k] + b.
  Proof using. intros [M E]%mirror_twice. unfold image. now rewrite table_nth, E. Qed.
End Affine.

Theorem affine_invariance_holds : affine_invariance.
Proof.
  intros fitness eps a b L%distinct_levels E A scaled. set (values := distinct fitness) in *.
  pose proof (population_size _ _ L) as N. pose proof (proj1 L) as R. pose proof (Rabs_pos a).
  eexists. split; [now apply (probabilities_ok _ _ L)|].
  assert (L' : levels_of (map (fun f => a * f + b) fitness) (image values a b)).
  { split; [now apply image_rising|]. intros f. unfold image. rewrite !in_map_iff. split.
    - intros (k & <- & K%in_seq). eexists. split; [easy|].
      apply (level_occupied _ _ L), mirror_twice. lia.
    - intros (x & <- & (k & K & <-)%L%(In_nth _ _ 0)).
      destruct (mirror_twice values a k K) as [M T].
      exists (mirror values a k). rewrite T, in_seq. split; [easy|lia]. }
  rewrite (probabilities_ok _ _ L') by (destruct eps; cbn in *; [easy|nra]).
  f_equal. rewrite map_map, map_length. apply map_ext_in. intros f (k & K & <-)%L%(In_nth _ _ 0).
  rewrite <- image_at, !chance_at, image_at
    by (auto; unfold image; rewrite table_length; now apply mirror_twice).
  replace (scale scaled _ _) with (Rabs a * scale eps values (length fitness)).
  2: { destruct eps; cbn; [|easy]. unfold hat. rewrite image_span by easy. cases; lra. }
  rewrite image_share by auto using scale_nonneg. f_equal.
  unfold occupation. rewrite map_map. f_equal. apply map_ext. intros x.
  destruct Req_EM_T as [Q|], Req_EM_T; subst; try easy. assert (x = values.[k]) by nra. easy.
Qed.
