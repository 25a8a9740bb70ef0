(* Lists of individuals: those of some levels together, and a uniform choice among them. *)

Require Export Individuals.

Notation one_if test := (if test then 1 else 0).

Lemma count_occupation fitness f : INR (count (fun x => Reqb x f) fitness) = occupation fitness f.
Proof.
  rewrite count_sum, occupation_sum. apply Sum_ext. intros. unfold hit, Reqb. now destruct Req_EM_T.
Qed.
Lemma count_pos test fitness f : In f fitness -> test f = true -> 1 <= INR (count test fitness).
Proof.
  intros. apply INR_from_1, not_empty. intros E.
  assert (I : In f (filter test fitness)) by now apply filter_In. now rewrite E in I.
Qed.
Lemma among_nonneg test fitness f : In f fitness -> 0 <= among test fitness f.
Proof.
  intros I. unfold among. destruct (test f) eqn:T; [|lra].
  pose proof (count_pos _ _ _ I T). apply div_nonneg; lra.
Qed.
Lemma among_total test fitness :
  1 <= INR (count test fitness) -> Sum a < length fitness, among test fitness fitness.[a] = 1.
Proof.
  intros. rewrite (Sum_ext _ _ (fun a => 1 / INR (count test fitness) * one_if (test fitness.[a]))).
  - rewrite Sum_scale, <- count_sum. field. lra.
  - intros. unfold among. destruct test; lra.
Qed.
Lemma among_ext test other fitness f : In f fitness ->
  (forall g, In g fitness -> test g = other g) -> among test fitness f = among other fitness f.
Proof. intros I E. unfold among, count. now rewrite (E f I), (filter_ext_in _ _ _ E). Qed.
Lemma among_level fitness f g :
  among (fun x => Reqb x f) fitness g = hit g f / occupation fitness f.
Proof. unfold among. rewrite count_occupation. unfold hit, Reqb. destruct Req_EM_T; lra. Qed.

(* The pool lists each individual that passes the test once, and no other. *)
Definition holds fitness (pool : list Z) (test : R -> bool) := forall X : Z -> R,
  sum (map X pool) = Sum a < length fitness, (if test fitness.[a] then X a else 0).

Lemma holds_length fitness pool test :
  holds fitness pool test -> length pool = count test fitness.
Proof. intros H. apply INR_eq. now rewrite <- sum_ones, H, count_sum. Qed.
Lemma holds_in fitness pool test (a : nat) : holds fitness pool test -> (a < length fitness)%nat ->
  existsb (Z.eqb a) pool = test fitness.[a].
Proof.
  intros H A. specialize (H (fun z => one_if (a =? z)%Z)).
  rewrite (Sum_single a), Z.eqb_refl in H; [|easy|].
  2: { intros k _ ?. destruct (Z.eqb_spec a k), test; try easy. lia. }
  assert (Seen : if existsb (Z.eqb a) pool
    then 1 <= sum (map (fun z => one_if (a =? z)%Z) pool)
    else sum (map (fun z => one_if (a =? z)%Z) pool) = 0).
  { clear. induction pool as [|z pool IH]; [easy|]. cbn [existsb map]. rewrite sum_cons.
    destruct (a =? z)%Z, existsb; cbn [orb]; lra. }
  destruct existsb, test; easy || lra.
Qed.
Lemma holds_ext fitness pool test other : (forall f, In f fitness -> test f = other f) ->
  holds fitness pool test -> holds fitness pool other.
Proof. intros E H X. rewrite H. apply Sum_ext. intros. now rewrite E by now apply nth_In. Qed.

Definition level_pool fitness f := map Z.of_nat (positions fitness f).

Lemma holds_level fitness f : holds fitness (level_pool fitness f) (fun x => Reqb x f).
Proof. intros X. unfold level_pool, positions. now rewrite map_map, sum_filter. Qed.

Lemma holds_together {A} fitness (pool : A -> list Z) (test : A -> R -> bool) parts :
  NoDup parts -> (forall k, In k parts -> holds fitness (pool k) (test k)) ->
  (forall j k f, In j parts -> In k parts -> test j f = true -> test k f = true -> j = k) ->
  holds fitness (concat (map pool parts)) (fun f => existsb (fun k => test k f) parts).
Proof.
  induction 1 as [|k parts New _ IH]; intros Each Apart X; [symmetry; now apply Sum_zero|].
  cbn [map concat]. rewrite map_app, sum_app, Each, IH, <- Sum_plus by eauto with datatypes.
  apply Sum_ext. intros a _. cbn [existsb].
  destruct (test k _) eqn:T, existsb eqn:E; cbn [orb]; try lra.
  apply existsb_exists in E as (j & J & E).
  rewrite (Apart j k fitness.[a]) in J; auto with datatypes.
  easy.
Qed.

Section Population.
  Context (fitness values : list R) (L : levels_of fitness values).

  Lemma members_ok e (k : nat) : (k < length values)%nat ->
    item (members (levels fitness values e)) k = Some (level_pool fitness values.[k]).
  Proof using. intros. cbn [levels members]. now rewrite (map_as_table _ values), item_table. Qed.

  Definition pool_of_levels (chosen : list nat) :=
    concat (map (fun k => level_pool fitness values.[k]) chosen).

  Lemma members_of_ok e chosen : (forall k, In k chosen -> (k < length values)%nat) ->
    Model.members_of (levels fitness values e) (map Z.of_nat chosen) = Some (pool_of_levels chosen).
  Proof using.
    intros Known. unfold Model.members_of. erewrite each_map; [easy|]. intros k K. cbv beta.
    rewrite members_ok by auto. run. now rewrite each_same.
  Qed.
  Lemma holds_levels chosen test : NoDup chosen ->
    (forall k, In k chosen <-> (k < length values)%nat /\ test values.[k] = true) ->
    holds fitness (pool_of_levels chosen) test.
  Proof using L.
    intros D Chosen. eapply holds_ext; [|apply (holds_together _ _ (fun k x => Reqb x values.[k]))].
    - intros f (k & K & <-)%L%(In_nth _ _ 0). apply eq_true_iff_eq. rewrite existsb_exists. split.
      + intros (j & [_ T]%Chosen & E). now destruct (Reqb_spec values.[k] values.[j]) as [->|].
      + exists k. split; [now apply Chosen|]. now destruct (Reqb_spec values.[k] values.[k]).
    - easy.
    - intros. apply holds_level.
    - intros j k f [J _]%Chosen [K _]%Chosen.
      destruct (Reqb_spec f values.[j]), (Reqb_spec f values.[k]); try easy. intros _ _.
      apply (rising_inj values); [apply L|easy|easy|congruence].
  Qed.

  Lemma chance_among s f : chance fitness values s f =
    Sum k < length values, s k * among (fun x => Reqb x values.[k]) fitness f.
  Proof using. apply Sum_ext. intros. rewrite among_level. lra. Qed.
End Population.
