(* draw_level gives each level its share, up to a part that shrinks with each byte allowed. *)

Require Import FunctionalExtensionality.
Require Export Limits Nearest.

(* The length of the part of [a, b] that lies below t. *)
Definition covered a b t := Rmax 0 (Rmin b t - a).
Ltac extremes := unfold covered, Rmin; repeat destruct Rle_dec; try lra;
  unfold Rmax; repeat destruct Rle_dec; lra.

Lemma covered_slope a b x y : x <= y -> 0 <= covered a b y - covered a b x <= y - x.
Proof. intros. extremes. Qed.
Lemma covered_inside a b x y : a <= x <= y -> y <= b -> covered a b y - covered a b x = y - x.
Proof. intros. extremes. Qed.
Lemma covered_outside a b x y : x <= y -> y <= a \/ b <= x -> covered a b y - covered a b x = 0.
Proof. intros. extremes. Qed.
Lemma covered_whole a b x y : x <= a -> b <= y -> covered a b y - covered a b x = Rmax 0 (b - a).
Proof. intros. extremes. Qed.

Section Target.
  Context (values : list R) (e : R) (R : rising values) (E : 0 <= e).
  Let low := lowest values - e / 2.
  Let high := highest values + e / 2.
  Let n := length values.
  Let base := Z.to_nat 256.
  Definition nearest := Model._nearest_at values low high.

  Lemma level_sampler_ok : Model.level_sampler values e = Some (Model._draw_nearest nearest).
  Proof using R.
    unfold Model.level_sampler. rewrite item_lowest, item_highest by apply R. run.
    now rewrite target_interval_ok.
  Qed.

  Let target (k m : Z) := low + IZR k / IZR m * (high - low).
  Let listed k m := match nearest k m with Some levels => levels | None => [] end.
  Let settled k m := same_list (listed k m) (listed (k + 1) m).
  Let level k m := Z.to_nat (hd 0%Z (listed k m)).
  Let cell j t := edge values e j <= t <= edge values e (S j).

  Lemma listed_ok k m : (0 <= k <= m)%Z -> (0 < m)%Z ->
    nearest k m = Some (listed k m) /\ item (listed k m) 0 = Some (Z.of_nat (level k m)) /\
    (level k m < n)%nat /\ cell (level k m) (target k m) /\
    for j < n, edge values e j < target k m < edge values e (S j) -> listed k m = [Z.of_nat j].
  Proof using E R.
    intros [K0%IZR_le K1%IZR_le] M%IZR_lt. pose proof (rising_range _ R).
    assert (Inside : low <= target k m <= high).
    { pose proof (div_nonneg _ _ K0 M). pose proof (div_le (IZR k) (IZR m) 1 1).
      unfold target, low, high. nra. }
    unfold level, listed, nearest, Model._nearest_at. run. fold (target k m).
    destruct (nearest_levels_listed values (target k m) R) as (levels & -> & N & D & I). run.
    assert (Cells : forall j, In j levels -> (j < n)%nat /\ cell j (target k m)).
    { intros j [J C]%I. split; [easy|]. now apply between_edges, closest_between. }
    destruct levels as [|first rest]; [easy|]. cbn [map hd]. rewrite Nat2Z.id.
    do 2 (split; [easy|]). do 2 (split; [apply Cells, in_eq|]). intros j J Within.
    assert (Only : forall i, In i (first :: rest) -> i = j).
    { intros i [? C]%Cells. unfold cell in C. destruct (lt_eq_lt_dec i j) as [[|]|]; [|easy|].
      - pose proof (edge_rises values e (S i) j R E ltac:(lia)). lra.
      - pose proof (edge_rises values e (S j) i R E ltac:(lia)). lra. }
    rewrite (Only first) in * by apply in_eq. destruct rest as [|second ?]; [easy|].
    rewrite (Only second) in D by auto with datatypes. apply NoDup_cons_iff in D as [[] _].
    apply in_eq.
  Qed.

  (* The probability of level j, once the variate is known to lie from k/m to (k + 1)/m. *)
  Fixpoint chance_from bytes (k m : Z) (j : nat) : Rdefinitions.R :=
    match bytes with
    | O => 0
    | S fewer => Sum byte < base, 1 / 256 *
        let (k, m) := (256 * k + byte, 256 * m)%Z in
        if settled k m then (if level k m =? j then 1 else 0) else chance_from fewer k m j
    end.

  Lemma base_is : Z.of_nat base = 256%Z /\ INR base = 256.
  Proof using. now rewrite INR_IZR_INZ. Qed.

  Lemma draw_level_mean bytes X :
    mean (Model._draw_nearest nearest bytes) X = Sum j < n, chance_from bytes 0 1 j * X j.
  Proof using E R.
    destruct base_is as [Base RealBase]. unfold Model._draw_nearest. step.
    set (round := fun _ : Z * Z => _).
    enough (Loop : forall rounds k m, (0 <= k < m)%Z ->
      mean (Draws.until rounds round (k, m)) X = Sum j < n, chance_from rounds k m j * X j)
      by (apply Loop; lia).
    induction rounds as [|fewer IH]; intros k m K; [symmetry; apply Sum_zero; intros; cbn; lra|].
    cbn [Draws.until chance_from]. erewrite (Sum_ext n) by (intros; now rewrite <- Sum_scale_right).
    rewrite Sum_swap. unfold round at 1, Model.append_byte.
    change (Draws.getrandbits 8) with (Draws.Ask base (fun answer => Draws.Done (Z.of_nat answer))).
    step. cbn [mean]. apply Sum_ext. intros byte B. rewrite RealBase.
    erewrite Sum_ext by (intros; apply Rmult_assoc). rewrite Sum_scale. f_equal.
    destruct (listed_ok (256 * k + byte) (256 * m)) as (Left & First & Level & _); try lia.
    destruct (listed_ok (256 * k + byte + 1) (256 * m)) as (Right & _); try lia.
    rewrite Left. step. rewrite Right.
    step. fold (settled (256 * k + byte) (256 * m)). destruct settled; [|apply IH; lia].
    rewrite First, (Sum_single _ _ _ Level), Nat.eqb_refl by (intros; cases; lra). symmetry.
    apply Rmult_1_l.
  Qed.

  Let length_of (m : Z) := (high - low) / IZR m.

  Lemma next_target k m : target (k + 1) m = target k m + length_of m.
  Proof using high low. unfold target, length_of. rewrite plus_IZR. lra. Qed.

  (* The chance is at most the cell's part of the bracket, and at least that of the cell without
     its margins, which are wider than the last bracket. *)
  Lemma chance_from_bounds j margin bytes : (j < n)%nat -> low < high ->
    forall k m, (0 <= k < m)%Z -> length_of m < margin * 256 ^ S bytes ->
    let a := edge values e j in let b := edge values e (S j) in
    covered (a + margin) (b - margin) (target (k + 1) m) - covered (a + margin) (b - margin)
    (target k m)
    <= length_of m * chance_from (S bytes) k m j <=
    covered a b (target (k + 1) m) - covered a b (target k m).
  Proof using E R.
    intros J Wide. destruct base_is as [Base RealBase].
    induction bytes as [bytes IH] using lt_wf_ind.
    intros k m K Fine a b. assert (M : 0 < IZR m) by (apply IZR_lt; lia).
    assert (Parts : forall F : Rdefinitions.R ->
      Rdefinitions.R, F (target (k + 1) m) - F (target k m) =
      Sum byte < base, (F (target (256 * k + byte + 1) (256 * m)) - F
      (target (256 * k + byte) (256 * m)))).
    { intros. rewrite (Sum_telescope (fun byte => F (target (256 * k + byte) (256 * m)))).
      - rewrite Base. do 2 f_equal; unfold target; rewrite !plus_IZR, !mult_IZR; cbn [Z.of_nat];
          field; lra.
      - intros. do 3 f_equal. lia. }
    rewrite (Parts (covered a b)), (Parts (covered _ _)). cbn [chance_from]. rewrite <- Sum_scale.
    apply Sum_between. intros byte B. set (k' := (256 * k + byte)%Z). set (m' := (256 * m)%Z).
    assert (Finer : length_of m = 256 * length_of m')
      by (unfold length_of, m'; rewrite mult_IZR; field; lra).
    assert (0 < length_of m) by (apply Rdiv_lt_0_compat; lra).
    assert (0 < margin) by (pose proof (pow_lt 256 (S bytes)); nra).
    destruct (listed_ok k' m') as (_ & _ & Level & Left & OnlyLeft),
      (listed_ok (k' + 1) m') as (_ & _ & _ & Right & OnlyRight); try lia.
    pose proof (next_target k' m') as Next. unfold settled.
    destruct (same_list_spec (listed k' m') (listed (k' + 1) m')) as [Same|Differ].
    - unfold level in Right. rewrite <- Same in Right. fold (level k' m') in Right.
      unfold cell in *.
      destruct (Nat.eqb_spec (level k' m') j) as [Q|].
      + rewrite Q in *. fold a b in Left, Right. rewrite (covered_inside a b) by lra.
        pose proof (covered_slope (a + margin) (b - margin) (target k' m') (target (k' + 1) m')).
        lra.
      + assert (Apart : target (k' + 1) m' <= a \/ b <= target k' m').
        { destruct (le_lt_dec j (level k' m')); [right|left].
          - pose proof (edge_rises values e (S j) (level k' m') R E ltac:(lia)). unfold b. lra.
          - pose proof (edge_rises values e (S (level k' m')) j R E ltac:(lia)). unfold a. lra. }
        rewrite !covered_outside; lra.
    - destruct bytes as [|bytes].
      + assert (Edge : target k' m' <= a \/ b <= target (k' + 1) m').
        { destruct (Rle_lt_dec (target k' m') a), (Rle_lt_dec b (target (k' + 1) m')); auto.
          destruct Differ. rewrite (OnlyLeft j), (OnlyRight j); auto; fold a b; lra. }
        cbn [chance_from pow] in *. rewrite covered_outside by lra.
        pose proof (covered_slope a b (target k' m') (target (k' + 1) m')). lra.
      + specialize (IH bytes ltac:(lia) k' m' ltac:(lia) ltac:(cbn [pow] in *; lra)).
        cbv zeta in IH. fold a b in IH. rewrite Finer. lra.
  Qed.

  Lemma chance_tends j : (j < n)%nat ->
    Un_cv (fun bytes => chance_from bytes 0 1 j) (share values e j).
  Proof using E R.
    intros J d D. destruct base_is as [Base RealBase]. destruct (Nat.eq_dec n 1) as [One|Many].
    { exists 1%nat. intros [|bytes] ?; [lia|]. rewrite share_one by easy. cbn [chance_from].
      rewrite (Sum_ext _ _ (fun _ => 1 / 256)), Sum_const, RealBase; [unfold R_dist; signs; lra|].
      assert (Alone : forall k m, (0 < m)%Z -> listed k m = [0%Z]).
      { intros k m M%IZR_lt. unfold listed, nearest, Model._nearest_at. run.
        now rewrite nearest_of_one. }
      intros. unfold settled, level. rewrite !Alone by lia. replace j with O by lia. cbn. lra. }
    pose proof (width_pos values e R E Many) as W.
    assert (Width : high - low = width values e) by (unfold high, low, width; lra).
    destruct (some_nat_above (4 / d)) as [N Large]. exists (S N). intros [|bytes] B; [lia|].
    assert (Power : 4 / d < 256 ^ S bytes).
    { eapply Rlt_le_trans; [exact Large|]. pose proof (poly (S bytes) 255 ltac:(lra)) as P.
      replace (1 + 255) with 256 in P by lra. pose proof (le_INR N (S bytes) ltac:(lia)).
      pose proof (pos_INR N). lra. }
    assert (4 = d * (4 / d)) by (field; lra). set (margin := width values e * d / 4).
    assert (0 < margin) by (unfold margin; nra).
    destruct (chance_from_bounds j margin bytes J ltac:(lra) 0%Z 1%Z ltac:(lia)) as [Below Above].
    { unfold length_of, margin. rewrite Width. assert (4 < d * 256 ^ S bytes) by nra. nra. }
    pose proof (edge_rises values e 0 j R E ltac:(lia)) as Low.
    pose proof (edge_rises values e j (S j) R E ltac:(lia)) as Cell.
    pose proof (edge_rises values e (S j) n R E ltac:(lia)) as High.
    replace (edge values e 0) with (target 0 1) in Low by (unfold target, low; cbn; lra).
    replace (edge values e n) with (target (0 + 1) 1) in High
      by (unfold target, high, edge; cases; cbn; lra).
    replace (length_of 1) with (width values e) in * by (unfold length_of; lra).
    assert (Share : width values e * share values e j = edge values e (S j) - edge values e j)
      by (unfold share; cases; field; lra).
    set (w := chance_from _ _ _ _) in *.
    assert (width values e * share values e j - 2 * margin <= width values e * w <= width values e *
      share values e j).
    { rewrite covered_whole in Below, Above by lra. rewrite Rmax_right in Above by lra.
      apply (Rle_trans _ _ _ (Rmax_r _ _)) in Below. lra. }
    unfold margin in *. apply Rabs_def1; nra.
  Qed.

  Lemma draw_level_tends (X : nat -> Z -> Rdefinitions.R) Y :
    (for j < n, Un_cv (fun b => X b j) (Y j)) ->
    Un_cv (fun b => mean (Model._draw_nearest nearest b) (X b)) (Sum j < n, share values e j * Y j).
  Proof using E R.
    intros Each. eapply Un_cv_ext; [intros; symmetry; apply draw_level_mean|].
    apply cv_Sum. intros. apply CV_mult; auto using chance_tends.
  Qed.
End Target.

(* After the same bytes, the literal interval runs from k/m to (k + 1)/m of the way. *)
Theorem draw_shortcut_holds : draw_shortcut.
Proof.
  intros values eps V. unfold Model.level_sampler, Model.draw_level.
  rewrite item_lowest, item_highest by easy. run. step. rewrite target_interval_ok. run. step.
  generalize (lowest values - eps / 2) (highest values + eps / 2). intros low high.
  eexists. split; [reflexivity|]. intros rounds. unfold Model._draw_nearest. step.
  set (quick := fun _ : Z * Z => _). set (literal := fun _ : R * R => _).
  set (target k m := low + IZR k / IZR m * (high - low)).
  enough (Same : forall left k m, (0 < m)%Z ->
    Draws.until left quick (k, m) = Draws.until left literal (target (k + 1)%Z m, target k m)).
  { rewrite Same by lia. unfold target. cbn [Z.add]. do 2 f_equal; lra. }
  induction left as [|left IH]; intros k m M; [easy|]. pose proof (IZR_lt _ _ M).
  cbn [Draws.until]. unfold quick at 1, literal at 1, Model.append_byte, Model.narrow.
  change (Draws.getrandbits 8)
    with (Draws.Ask (Z.to_nat 256) (fun answer => Draws.Done (Z.of_nat answer))).
  generalize (Z.to_nat 256). intros base. run. step. f_equal. extensionality byte.
  set (k' := (256 * k + byte)%Z). set (m' := (256 * m)%Z).
  replace (target k m + _ * IZR byte) with (target k' m')
    by (unfold target, k', m'; rewrite !plus_IZR, !mult_IZR; field; lra).
  replace (target k' m' + _) with (target (k' + 1)%Z m')
    by (unfold target, m'; rewrite !plus_IZR, !mult_IZR; field; lra).
  assert (0 < IZR m') by (apply IZR_lt; lia). unfold Model._nearest_at. run.
  fold (target k' m') (target (k' + 1)%Z m').
  destruct (Model.nearest_levels values (target k' m')) as [first|]; [|easy].
  destruct (Model.nearest_levels values (target (k' + 1)%Z m')); [|easy]. run. step.
  destruct same_list; [now destruct item|]. apply IH. lia.
Qed.
