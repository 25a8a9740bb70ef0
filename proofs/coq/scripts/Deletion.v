(* Deletion from the most crowded bins. *)

Require Export Pools.

Definition point origin e f :=
  if Reqb e 0 then f else origin + e * IZR (ceil ((f - origin) / e - 1 / 2)).

Lemma deletion_bin_ok origin e f : Model.deletion_bin f origin e = Some (point origin e f).
Proof. unfold Model.deletion_bin, point. destruct (Reqb_spec e 0); now run. Qed.

Lemma max_ok l : l <> [] -> let! most := Python.max l in In most l /\ forall x, In x l ->
  (x <= most)%Z.
Proof.
  destruct l as [|a l]; [easy|]. intros _. eexists. split; [easy|].
  induction l as [|b l [I Most]]; cbn [fold_right In] in *; [intuition lia|].
  set (most := fold_right _ _ _) in *. split.
  - destruct (Z.max_spec b most) as [[_ ->]|[_ ->]]; tauto.
  - intros x X. specialize (Most x). intuition lia.
Qed.

Section Crowds.
  Context (fitness values : list R) (e : R) (L : levels_of fitness values).
  Let at_point := point (lowest values) e.
  Let size q := count (fun g => Reqb (at_point g) q) fitness.
  Definition most_crowded f := forallb (fun g => size (at_point g) <=? size (at_point f)) fitness.

  Lemma most_crowded_ok : let! crowded := Model.most_crowded (levels fitness values e) in
    holds fitness crowded most_crowded /\ 1 <= INR (count most_crowded fitness).
  Proof using L.
    unfold Model.most_crowded. cbn [levels Python.values eps]. rewrite item_lowest by apply L.
    rewrite (each_all at_point) by (intros; run; now rewrite deletion_bin_ok). run.
    set (all := map at_point values). destruct (distinct_levels all) as [Rising Same].
    { unfold all. apply not_empty. rewrite map_length. apply rising_length, L. }
    rewrite (group_equals_ok _ _ (conj Rising Same)). run.
    assert (Points : forall q, In q (distinct all) <-> exists f, at_point f = q /\ In f fitness).
    { intros. rewrite Same. unfold all. rewrite in_map_iff. split; intros (f & ? & ?%L); eauto. }
    set (crowd q := pool_of_levels fitness values (positions all q)).
    assert (Crowd : forall q, holds fitness (crowd q) (fun g => Reqb (at_point g) q)).
    { intros. apply (holds_levels _ _ L); [apply NoDup_filter, seq_NoDup|]. intros k.
      rewrite in_positions. unfold all. rewrite map_length.
      split; intros [K Q]; rewrite ?map_at in * by easy;
        now destruct (Reqb_spec (at_point values.[k]) q). }
    rewrite (each_map crowd).
    2: { intros q _. fold (levels fitness values e). rewrite members_of_ok; [easy|].
         intros k [K _]%in_positions. unfold all in K. now rewrite map_length in K. }
    assert (Size : forall q, len (crowd q) = size q)
      by (intros; unfold len; f_equal; apply holds_length, Crowd).
    run. rewrite (each_map (fun q => Z.of_nat (size q))) by (intros; now rewrite Size). run.
    destruct (max_ok (map (fun q => Z.of_nat (size q)) (distinct all))) as (? & -> & Top & Most).
    { apply not_empty. rewrite map_length. now apply rising_length. }
    apply in_map_iff in Top as (? & <- & (top & <- & Top)%Points).
    assert (Less : forall f, In f fitness -> (size (at_point f) <= size (at_point top))%nat).
    { intros. apply Nat2Z.inj_le, Most, (in_map (fun q => Z.of_nat (size q))), Points. eauto. }
    assert (Test : forall f, In f fitness ->
      most_crowded f = (size (at_point f) =? size (at_point top))%Z).
    { intros f F. apply eq_true_iff_eq. unfold most_crowded. rewrite forallb_forall, Z.eqb_eq.
      split.
      - intros All. specialize (All top Top). apply Nat.leb_le in All. specialize (Less f F). lia.
      - intros ? g G%Less. apply Nat.leb_le. lia. }
    run. rewrite (keep_map (fun q => size q =? size (at_point top))%Z)
      by (intros; now rewrite Size).
    run. rewrite (each_map crowd) by (intros; now rewrite each_same).
    eexists. split; [easy|]. split; [|apply (count_pos _ _ top Top); now rewrite Test, Z.eqb_refl].
    eapply holds_ext; [|apply (holds_together _ _ (fun q g => Reqb (at_point g) q))]; auto.
    - intros f F. rewrite Test by easy. apply eq_true_iff_eq. rewrite existsb_exists. split.
      + intros (q & [_ ?]%filter_In & ?). now destruct (Reqb_spec (at_point f) q) as [->|].
      + exists (at_point f). rewrite filter_In, Points.
        destruct (Reqb_spec (at_point f) (at_point f)); eauto; easy.
    - apply NoDup_filter, (NoDup_nth _ 0). intros i j. now apply rising_inj.
    - intros q r f _ _. destruct (Reqb_spec (at_point f) q), (Reqb_spec (at_point f) r); congruence.
  Qed.
End Crowds.

Lemma deletion_ok fitness eps values e : reads fitness eps values e ->
  Model.deletion_probabilities fitness eps =
  Some (map (among (most_crowded fitness values e) fitness) fitness).
Proof.
  intros (L & _ & Levels & _)%reads_ok. unfold Model.deletion_probabilities, len. rewrite Levels.
  run.
  destruct (most_crowded_ok _ _ e L) as (crowded & -> & Holds & Somebody). run.
  rewrite (holds_length _ _ _ Holds). run. cbn [levels size].
  rewrite range_table, (map_as_table _ fitness). erewrite each_table; [easy|]. intros a A. cbv beta.
  rewrite (holds_in _ _ _ a Holds A), <- INR_IZR_INZ. unfold among. now destruct most_crowded.
Qed.

Theorem deletion_rule_holds : deletion_rule.
Proof.
  intros fitness eps values e Reads. destruct (reads_ok _ _ _ _ Reads) as (L & E & _).
  exists (point (lowest values) e). split.
  - intros f. unfold point. destruct (Reqb_spec e 0); [easy|]. set (x := _ - 1 / 2).
    split; [exists (ceil x); lra|]. unfold ceil, Rfloor. rewrite opp_IZR.
    destruct (base_Int_part (- x)).
    assert (e * x = f - lowest values - e / 2) by (unfold x; now field).
    assert (0 < e) by lra. nra.
  - eexists. split; [apply (deletion_ok _ _ _ _ Reads)|]. split; [easy|].
    destruct (most_crowded_ok _ _ e L) as (_ & _ & _ & Somebody). rewrite map_as_table.
    now apply among_total.
Qed.
