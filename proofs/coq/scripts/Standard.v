(* A scheme by rank is fair if its B(k), the probability of the k worst, is convex. *)

Require Import Individuals.

Definition slope (B : nat -> R) k := B (S k) - B k.
Definition convex (B : nat -> R) n :=
  B O = 0 /\ B n = 1 /\ 0 <= slope B 0 /\ forall k, (S k < n)%nat -> slope B k <= slope B (S k).

Lemma slope_rises B n i j : convex B n -> (i <= j < n)%nat -> slope B i <= slope B j.
Proof.
  intros (_ & _ & _ & Step) [L N]. induction L as [|j L IH]; [lra|].
  specialize (Step j N). specialize (IH ltac:(lia)). lra.
Qed.
Lemma mean_slope B n a c : convex B n -> (1 <= c)%nat -> (a + c <= n)%nat ->
  slope B a <= (B (a + c)%nat - B a) / INR c <= slope B (a + c - 1).
Proof.
  intros C Count N. pose proof (INR_from_1 c Count).
  replace (B _ - B a) with (Sum k < c, slope B (a + k)).
  2: { rewrite (Sum_telescope (fun k => B (a + k)%nat)), Nat.add_0_r; [easy|]. intros.
       now rewrite Nat.add_succ_r. }
  assert (INR c * slope B a <= (Sum k < c, slope B (a + k)) <= INR c * slope B (a + c - 1)).
  { rewrite <- !Sum_const. split; apply Sum_le; intros; apply (slope_rises B n); auto; lia. }
  set (total := sum _) in *. assert (total = INR c * (total / INR c)) by (field; lra). nra.
Qed.

(* How many individuals are on the first k levels, if level j holds c j. *)
Fixpoint rank (c : nat -> nat) k := match k with O => O | S j => (rank c j + c j)%nat end.

Lemma rank_rises c i j : (i <= j)%nat -> (rank c i <= rank c j)%nat.
Proof. induction 1; cbn; lia. Qed.
Lemma rank_sum c n : INR (rank c n) = Sum k < n, INR (c k).
Proof. induction n; [easy|]. rewrite Sum_S, <- IHn. apply plus_INR. Qed.
Lemma accumulate_ok c n start :
  accumulate (map (fun k => Z.of_nat (c k)) (seq start n)) (rank c start) =
  map (fun k => Z.of_nat (rank c k)) (seq start (S n)).
Proof.
  revert start. induction n; intros; [easy|]. cbn [seq map accumulate]. f_equal.
  rewrite <- Nat2Z.inj_add. apply (IHn (S start)).
Qed.

Lemma convex_is_fair B merits below : merits <> [] -> convex B (length merits) ->
  (forall k : nat, (k <= length merits)%nat -> below (Z.of_nat k) (Z.of_nat (length merits)) =
    Some (B k)) ->
  fair_by_rank merits below.
Proof.
  intros L%distinct_levels C Below. set (values := distinct merits) in *.
  set (c k := length (positions merits values.[k])). set (s k := B (rank c (S k)) - B (rank c k)).
  assert (Count : forall k, occupation merits values.[k] = INR (c k)).
  { intros. rewrite <- count_positions. unfold len. now rewrite map_length, INR_IZR_INZ. }
  assert (Occupied : for k < length values, (1 <= c k)%nat).
  { intros k K. pose proof (occupation_range _ _ (level_occupied _ _ L k K)) as O.
    rewrite Count in O. now apply INR_le. }
  assert (All : rank c (length values) = length merits).
  { apply INR_eq. rewrite rank_sum, <- (chance_total _ _ L), map_as_table.
    rewrite <- (Rmult_1_r (INR (length merits))), <- Sum_const. apply Sum_ext. intros i I.
    destruct (level_of _ _ L i I) as (k & K & <-). rewrite chance_at, Count by easy.
    pose proof (INR_from_1 _ (Occupied k K)). field. lra. }
  exists (map (chance merits values s) merits). split.
  - unfold Model.by_rank. rewrite (occupied_levels_ok _ _ L) by (cbn; lra). run.
    cbn [levels members size].
    rewrite (map_as_table _ values), (each_table (fun k => Z.of_nat (c k))).
    2: { intros. unfold len. now rewrite map_length. }
    run. rewrite (accumulate_ok c _ 0), (each_table (fun k => B (rank c k))).
    2: { intros k K. rewrite Below; [easy|]. rewrite <- All. apply rank_rises. lia. }
    run. rewrite pairwise_table, (each_table s) by easy. run. now rewrite split_shares_ok.
  - assert (Mean : for k < length values,
      slope B (rank c k) <= chance merits values s values.[k] <= slope B (rank c (S k) - 1) /\
      (rank c k < rank c (S k) <= length merits)%nat).
    { intros k K. rewrite chance_at, Count by easy. pose proof (rank_rises c _ _ K).
      specialize (Occupied k K).
      cbn [rank] in *. split; [apply (mean_slope B (length merits)); auto|]; lia. }
    split; [apply map_length|]. split.
    { rewrite chance_total, (Sum_telescope (fun k => B (rank c k))), All by easy.
      destruct C as (Zero & One & _). cbn. lra. }
    intros i I. rewrite map_at by easy. destruct (level_of _ _ L i I) as (a & A & <-).
    destruct (Mean a A) as [MeanA RankA]. split.
    + pose proof (slope_rises B _ 0 (rank c a) C ltac:(lia)). destruct C as (_ & _ & ? & _). lra.
    + intros j J. rewrite map_at by easy. destruct (level_of _ _ L j J) as (b & Bound & <-).
      intros Le.
      destruct (Mean b Bound) as [MeanB RankB].
      destruct (lt_eq_lt_dec a b) as [[Lt| ->]|Gt]; [|lra|].
      * pose proof (rank_rises c _ _ Lt).
        pose proof (slope_rises B _ (rank c (S a) - 1) (rank c b) C ltac:(lia)). lra.
      * pose proof (rising_lt values b a (proj1 L) ltac:(lia)). lra.
Qed.

(** * Each scheme's B *)

Lemma uniform_below_ok (k n : nat) : (1 <= n)%nat -> Model.uniform_below k n = Some (INR k / INR n).
Proof. intros N%INR_from_1. unfold Model.uniform_below. run. now rewrite !INR_IZR_INZ. Qed.
Lemma uniform_convex n : (1 <= n)%nat -> convex (fun k => INR k / INR n) n.
Proof.
  intros N%INR_from_1. pose proof (div_nonneg 1 (INR n)). unfold convex, slope.
  repeat split; intros; rewrite ?S_INR; cbn [INR]; try lra. field. lra.
Qed.

Theorem uniform_fair_holds : uniform_fair.
Proof.
  intros merits M. pose proof (proj1 (not_empty _) M).
  eapply convex_is_fair; [easy|now apply uniform_convex|]. intros. now apply uniform_below_ok.
Qed.

Lemma power_convex a b t : 0 <= a <= b -> 2 * ((a + b) / 2) ^ t <= a ^ t + b ^ t.
Proof. intros. induction t; cbn; [lra|]. pose proof (pow_incr a b t ltac:(easy)). nra. Qed.

Lemma choose_0 n : choose n 0 = 1%Z.
Proof. now destruct n. Qed.
Lemma choose_nonneg n k : (0 <= choose n k)%Z.
Proof. revert k. induction n; intros [|k]; cbn; try lia. pose proof (IHn k). pose proof (IHn (S k)).
lia. Qed.
Lemma choose_pos n k : (k <= n)%nat -> (0 < choose n k)%Z.
Proof.
  revert k. induction n; intros [|k] K; cbn; try lia. pose proof (IHn k).
  pose proof (choose_nonneg n (S k)). lia.
Qed.
Lemma choose_rises n k : (choose n k <= choose (S n) k)%Z.
Proof. destruct k; [now rewrite !choose_0|]. pose proof (choose_nonneg n k). cbn [choose]. lia. Qed.

Definition duel n size k := IZR (choose k (Nat.min size n)) / IZR (choose n (Nat.min size n)).

Lemma distinct_below_ok (k n size : nat) :
  Model.distinct_tournament_below k n size = Some (duel n size k).
Proof.
  unfold Model.distinct_tournament_below, comb. run. rewrite <- Nat2Z.inj_min, !Nat2Z.id.
  rewrite !(proj2 (Z.ltb_ge _ 0)) by lia. cbn [orb].
  pose proof (IZR_lt _ _ (choose_pos n (Nat.min size n) ltac:(lia))). now run.
Qed.
Lemma duel_convex n size : (1 <= n)%nat -> (1 <= size)%nat -> convex (duel n size) n.
Proof.
  intros. pose proof (IZR_lt _ _ (choose_pos n (Nat.min size n) ltac:(lia))) as All.
  destruct (Nat.min size n) as [|e] eqn:E; [lia|].
  assert (Slope : forall k, slope (duel n size) k = IZR (choose k e) / IZR (choose n (S e))).
  { intros. unfold slope, duel. rewrite E. cbn [choose]. rewrite plus_IZR. lra. }
  repeat split; intros; rewrite ?Slope; unfold duel; rewrite ?E.
  - cbn [choose]. lra.
  - field. lra.
  - apply div_nonneg; [apply IZR_le, choose_nonneg|easy].
  - pose proof (IZR_le _ _ (choose_rises k e)). apply div_le; nra.
Qed.

Theorem tournament_fair_holds : tournament_fair.
Proof.
  intros merits size M Size. pose proof (proj1 (not_empty _) M) as N. split.
  2: { eapply convex_is_fair; [easy|now apply (duel_convex _ size)|]. intros.
       apply distinct_below_ok. }
  apply (convex_is_fair (fun k => (INR k / INR (length merits)) ^ size)); [easy| |].
  - apply INR_from_1 in N. set (n := INR (length merits)) in *. pose proof (div_nonneg 1 n).
    assert (Zero : (INR 0 / n) ^ size = 0) by (replace (INR 0 / n) with 0
      by (cbn; lra); now apply pow_i).
    unfold convex, slope. rewrite Zero. fold n. repeat split.
    + replace (n / n) with 1 by (field; lra). apply pow1.
    + rewrite Rminus_0_r. apply pow_le. cbn. lra.
    + intros k _. pose proof (div_nonneg (INR k) n (pos_INR k)). rewrite !S_INR.
      pose proof (power_convex (INR k / n) ((INR k + 1 + 1) / n) size ltac:(lra)) as P.
      replace (_ / 2) with ((INR k + 1) / n) in P by lra. lra.
  - intros. unfold Model.tournament_below, power. rewrite uniform_below_ok, Nat2Z.id by easy.
    now rewrite (proj2 (Z.ltb_ge _ 0)) by lia.
Qed.

Theorem ranking_fair_holds : ranking_fair.
Proof.
  intros merits M fair_at. pose proof (proj1 (not_empty _) M) as N.
  assert (Any : forall pressure, 1 <= pressure <= 2 -> fair_at pressure).
  { intros s S. set (n := length merits) in *.
    apply (convex_is_fair (fun k => (1 - (s - 1)) * (INR k / INR n) + (s - 1) * duel n 2 k));
      [easy| |]; fold n.
    - destruct (uniform_convex n N) as (U0 & U1 & U2 & U3),
        (duel_convex n 2 N) as (D0 & D1 & D2 & D3); [lia|].
      unfold convex, slope in *. repeat split; [rewrite U0, D0; lra|rewrite U1, D1; lra|nra|].
      intros k K. specialize (U3 k K). specialize (D3 k K). nra.
    - intros. unfold Model.ranking_below. change 2%Z with (Z.of_nat 2) at 1.
      now rewrite uniform_below_ok, distinct_below_ok. }
  split; [easy|]. apply INR_from_1 in N. unfold Model.ranks_pressure.
  rewrite mult_IZR, plus_IZR, <- INR_IZR_INZ. run. eexists. split; [easy|]. apply Any.
  set (s := _ / _).
  assert (s * (INR (length merits) + 1) = 2 * INR (length merits)) by (unfold s; field; lra). nra.
Qed.

Theorem truncation_fair_holds : truncation_fair.
Proof.
  intros merits q M Q. pose proof (proj1 (not_empty _) M) as N. set (n := length merits) in *.
  assert (exists kept : nat, ceil (q * IZR n) = kept /\ (1 <= kept <= n)%nat) as (kept & E & Kept).
  { unfold ceil, Rfloor. destruct (base_Int_part (- (q * IZR n))). set (z := Int_part _) in *.
    apply INR_from_1 in N. rewrite INR_IZR_INZ in N.
    assert (z < 0)%Z by (apply lt_IZR; nra). assert (- n - 1 < z)%Z.
    { apply lt_IZR. rewrite minus_IZR, opp_IZR. nra. }
    exists (Z.to_nat (- z)). lia. }
  exists kept. split; [now rewrite <- E|].
  apply (convex_is_fair (fun k => INR (k - (n - kept)) / INR kept)); [easy| |]; fold n.
  - pose proof (INR_from_1 kept ltac:(lia)).
    set (B k := INR (k - _) / _).
    assert (Slope : forall k, slope B k = if le_dec (n - kept) k then 1 / INR kept else 0).
    { intros. unfold slope, B. destruct le_dec; [rewrite Nat.sub_succ_l, S_INR by easy; lra|].
      replace (S k - _)%nat with (k - (n - kept))%nat by lia. lra. }
    pose proof (div_nonneg 1 (INR kept)). repeat split; intros; rewrite ?Slope; unfold B.
    + cbn. lra.
    + replace (n - _)%nat with kept by lia. field. lra.
    + destruct le_dec; lra.
    + repeat destruct le_dec; try lia; lra.
  - intros. unfold Model.truncation_below.
    replace (Z.max _ _) with (Z.of_nat (k - (n - kept))) by lia. now rewrite uniform_below_ok.
Qed.

(** * Proportionate selection *)

Lemma weights_are_fair merits (w : R -> R) : merits <> [] ->
  (forall m, In m merits -> 0 <= w m) -> (forall a b, a <= b -> w a <= w b) ->
  let! chances := Model.proportionate_shares (map w merits) in fair merits chances.
Proof.
  intros N%not_empty%INR_from_1 Nonneg Rises. unfold Model.proportionate_shares, len.
  replace (nonempty_sum _) with (Some (sum (map w merits)))
    by (destruct merits; [cbn in N; lra|easy]).
  run. rewrite map_length.
  assert (Total : 0 <= sum (map w merits)).
  { rewrite map_as_table. apply Sum_nonneg. auto using nth_In. }
  destruct (Reqb_spec (sum (map w merits)) 0).
  - rewrite (each_map (fun _ => 1 / INR (length merits))) by (intros; run; now rewrite INR_IZR_INZ).
    eexists. split; [easy|]. split; [apply map_length|]. split.
    + rewrite map_as_table, Sum_const. field. lra.
    + split; intros; rewrite !map_at by easy; [apply div_nonneg|]; lra.
  - rewrite (each_map (fun m => w m / sum (map w merits))) by (intros; now run).
    eexists. split; [easy|]. split; [apply map_length|]. split.
    + rewrite (map_ext _ (fun m => / sum (map w merits) * w m)) by (intros; lra).
      rewrite map_as_table, Sum_scale, <- (map_as_table w). now field.
    + split; intros; rewrite !map_at by easy.
      * apply div_nonneg; [auto using nth_In|lra].
      * apply div_le, Rmult_le_compat_r; auto; lra.
Qed.

Lemma min_ok l : l <> [] -> let! least := Python.min l in forall x, In x l -> least <= x.
Proof.
  destruct l as [|a l]; [easy|]. intros _. eexists. split; [easy|].
  induction l as [|b l IH]; cbn; [intros x [|[]]; lra|]. set (least := fold_right _ _ _) in *.
  intros x X. assert (b = x \/ least <= x) by (cbn in IH; intuition).
  destruct (Rltb_spec b least); lra.
Qed.

Theorem proportionate_fair_holds : proportionate_fair.
Proof.
  intros merits M. split.
  - intros. pose proof (weights_are_fair merits (fun m => m)) as Fair. rewrite map_id in Fair. auto.
  - unfold Model.window_weights. destruct (min_ok merits M) as (worst & -> & Least). run.
    rewrite (each_all (fun m => m - worst)) by easy. eexists. split; [easy|].
    apply weights_are_fair; [easy|intros m ?%Least|intros]; lra.
Qed.
