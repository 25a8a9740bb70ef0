(* The grid, and two-stage selection on a full one. *)

Require Export Individuals.

Lemma Rfloor_whole z : Rfloor (IZR z) = z.
Proof.
  unfold Rfloor. destruct (base_Int_part (IZR z)). set (floor := Int_part _) in *.
  assert (floor <= z)%Z by now apply le_IZR.
  assert (z - 1 < floor)%Z by (apply lt_IZR; rewrite minus_IZR; lra). lia.
Qed.

Section Grid.
  Context (fitness values : list R) (e : R) (R : rising values) (E : 0 <= e).

  Lemma grid_size_ok n :
    spans values e n -> Model.grid_size_of (levels fitness values e) = Some (Z.of_nat n).
  Proof using E R.
    intros (N & Span & Zero). unfold Model.grid_size_of, Model.whole_grid_size, Model.grid_size.
    cbn [levels Python.values eps]. rewrite item_lowest, item_highest by apply R. run.
    destruct (Reqb_spec (lowest values) (highest values)), (Reqb_spec e 0) as [Z|].
    - now rewrite Zero.
    - replace n with 1%nat; [easy|]. apply INR_eq. cbn [INR]. nra.
    - rewrite Z in Span. lra.
    - cbn [raise_if]. run. replace (_ / e + 1) with (IZR n)
        by (rewrite Span, INR_IZR_INZ; now field).
      rewrite Rfloor_whole. now destruct (Reqb_spec (IZR n) (IZR n)).
  Qed.
  Lemma grid_size_only z :
    Model.grid_size_of (levels fitness values e) = Some z -> exists n, spans values e n.
  Proof using E R.
    unfold Model.grid_size_of, Model.whole_grid_size, Model.grid_size.
    cbn [levels Python.values eps]. rewrite item_lowest, item_highest by apply R. run.
    destruct (Reqb_spec (lowest values) (highest values)).
    { exists 1%nat. repeat split; auto. cbn [INR]. lra. }
    destruct (Reqb_spec e 0); [easy|]. cbn [raise_if]. run. set (size := _ / e + 1).
    destruct (Reqb_spec size (IZR (Rfloor size))) as [Whole|]; [intros _|easy].
    assert (1 <= Rfloor size)%Z.
    { apply le_IZR. rewrite <- Whole. pose proof (rising_range _ R).
      pose proof (div_nonneg (highest values - lowest values) e). unfold size. lra. }
    exists (Z.to_nat (Rfloor size)). split; [lia|]. split; [|easy].
    rewrite INR_IZR_INZ, Z2Nat.id, <- Whole by lia. unfold size. now field.
  Qed.

  Lemma full_at k : full values e -> (k < length values)%nat ->
    values.[k] = lowest values + INR k * e.
  Proof using. intros F K. rewrite F at 1. now rewrite table_nth. Qed.
  Lemma full_spans : full values e -> spans values e (length values).
  Proof using E R.
    intros F. pose proof (rising_length _ R) as N. split; [easy|].
    assert (Top : highest values = lowest values + (INR (length values) - 1) * e).
    { unfold highest. now rewrite full_at, minus_INR by (auto; lia). }
    split; [easy|]. intros Zero. destruct (Nat.eq_dec (length values) 1) as [|Many]; [easy|].
    pose proof (width_pos values e R E Many). unfold width in *. nra.
  Qed.
  Lemma full_share k : full values e -> (k < length values)%nat ->
    share values e k = 1 / INR (length values).
  Proof using E R.
    intros F K. destruct (full_spans F) as (_ & _ & Zero). destruct E as [Positive|<-].
    - rewrite F at 1. now apply grid_share.
    - rewrite share_one, Zero by auto. cbn. lra.
  Qed.
End Grid.

Theorem grid_rule_holds : grid_rule.
Proof.
  intros fitness eps values e ([R _] & E & Levels & _)%reads_ok. unfold Model.grid.
  rewrite Levels. run. split.
  - intros n Span. rewrite (grid_size_ok _ _ _ R E n Span). run. rewrite range_table.
    erewrite each_table; [easy|]. intros. cbn [levels Python.values].
    now rewrite item_lowest, INR_IZR_INZ by apply R.
  - intros No. destruct Model.grid_size_of eqn:Size; [|easy].
    destruct (grid_size_only _ _ _ R E _ Size) as (n & []%No).
Qed.

Lemma loop_of_checks {A} (check : unit -> A -> option unit) l :
  loop check l tt = Some tt <-> forall x, In x l -> check tt x = Some tt.
Proof.
  induction l as [|a l IH]; cbn; [easy|]. destruct (check tt a) as [[]|] eqn:First; cbn.
  - rewrite IH. split; [intros ? ? [<-|]|]; auto.
  - split; [easy|]. intros All. now rewrite All in First by auto.
Qed.

Lemma discrete_levels_ok fitness eps values e : reads fitness eps values e ->
  (full values e -> Model.discrete_levels fitness eps = Some (levels fitness values e)) /\
  (~ full values e -> Model.discrete_levels fitness eps = None).
Proof.
  intros ([R _] & E & Levels & _)%reads_ok. unfold Model.discrete_levels. rewrite Levels. run.
  set (checks := loop _ _ _). assert (Checks : checks = Some tt <-> full values e).
  { unfold checks, len. cbn [levels Python.values Python.eps].
    rewrite loop_of_checks, range_table, item_lowest by apply R. split.
    - intros All. unfold full. rewrite (as_table values) at 1. apply table_ext. intros k K.
      specialize (All k ltac:(apply in_map, in_seq; lia)). rewrite item_nth in All by easy.
      cbn in All. rewrite INR_IZR_INZ.
      now destruct Reqb_spec with values.[k] (lowest values + IZR k * e).
    - intros F ? (k & <- & K%in_seq)%in_map_iff. rewrite item_nth, (full_at _ _ _ F) by lia. cbn.
      rewrite INR_IZR_INZ. now destruct Reqb_spec
        with (lowest values + IZR k * e) (lowest values + IZR k * e). }
  split; intros F.
  - now rewrite (grid_size_ok _ _ _ R E _ (full_spans _ _ R E F)), (proj2 Checks F).
  - destruct Model.grid_size_of, checks as [[]|]; try easy. now destruct F; apply Checks.
Qed.

Lemma two_stage_ok fitness eps values e : reads fitness eps values e -> full values e ->
  Model.two_stage_probabilities fitness eps =
  Some (map (chance fitness values (fun _ => 1 / INR (length values))) fitness).
Proof.
  intros Reads F. unfold Model.two_stage_probabilities, len. pose proof (proj1 Reads) as L.
  rewrite (proj1 (discrete_levels_ok _ _ _ _ Reads) F). run. cbn [levels Python.values].
  rewrite uniform_share_ok by apply rising_length, L. run.
  rewrite (each_all (fun _ => 1 / INR (length values))), map_as_table by easy. run.
  now rewrite split_shares_ok.
Qed.

Theorem two_stage_rule_holds : two_stage_rule.
Proof.
  intros fitness eps values e Reads chances. split; intros F.
  - rewrite (two_stage_ok _ _ _ _ Reads F). apply reads_ok in Reads as (L & E & _ & ->).
    split; f_equal; apply map_ext_in; intros f (k & K & <-)%L%(In_nth _ _ 0);
      rewrite chance_at, ?full_share by (auto; apply L); easy.
  - unfold Model.two_stage_probabilities. now rewrite (proj2 (discrete_levels_ok _ _ _ _ Reads) F).
Qed.
