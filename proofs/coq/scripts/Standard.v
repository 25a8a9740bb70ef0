(* A scheme by rank has its law from its B(k), the probability of the k worst, and is fair if B is
   convex. *)

Require Import Pools.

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

Notation worse merits m := (count (fun x => Rltb x m) merits).
Notation equals merits m := (count (fun x => Reqb x m) merits).

Lemma up_to_count merits m : (worse merits m + equals merits m)%nat =
  count (fun x => Rleb x m) merits.
Proof.
  unfold count. induction merits as [|x l IH]; [easy|]. cbn [filter].
  destruct (Rltb_spec x m), (Reqb_spec x m), (Rleb_spec x m); cbn [length]; lia || lra.
Qed.
Lemma count_at_most test l : (count test l <= length l)%nat.
Proof. unfold count. induction l; cbn; [|destruct test]; cbn; lia. Qed.

Lemma convex_selects B merits below share : merits <> [] -> convex B (length merits) ->
  (forall k : nat, (k <= length merits)%nat -> below (Z.of_nat k) (Z.of_nat (length merits)) =
    Some (B k)) ->
  (forall m, share m = B (worse merits m + equals merits m)%nat - B (worse merits m)) ->
  selects merits below share.
Proof.
  intros L%distinct_levels C Below Share. set (values := distinct merits) in *.
  set (c k := length (positions merits values.[k])). set (s k := B (rank c (S k)) - B (rank c k)).
  assert (Count : forall k, occupation merits values.[k] = INR (c k)).
  { intros. rewrite <- count_positions. unfold len. now rewrite map_length, INR_IZR_INZ. }
  assert (Occupied : for k < length values, (1 <= c k)%nat).
  { intros k K. pose proof (occupation_range _ _ (level_occupied _ _ L k K)) as O.
    rewrite Count in O. now apply INR_le. }
  assert (Tally : forall k test, (k <= length values)%nat ->
    (for j < length values, test values.[j] = (j <? k)) -> rank c k = count test merits).
  { intros k test K Test. apply INR_eq. rewrite count_sum.
    rewrite (Sum_ext _ _ (fun i =>
      chance merits values (fun j => INR (c j)) merits.[i] * one_if (test merits.[i]))).
    - rewrite (by_levels _ _ L _ (fun m => one_if (test m))), rank_sum.
      rewrite (Sum_shifted (fun j => INR (c j)) (length values) 0 k K : Sum j < k, INR (c j) = _).
      apply Sum_ext. intros. now rewrite Test.
    - intros i I. destruct (level_of _ _ L i I) as (j & J & <-). rewrite chance_at, Count by easy.
      pose proof (INR_from_1 _ (Occupied j J)). field. lra. }
  assert (All : rank c (length values) = length merits).
  { rewrite (Tally _ (fun _ => true)); [|easy|intros; symmetry; now apply Nat.ltb_lt].
    unfold count. clear. induction merits; cbn; auto. }
  assert (Worse : for k < length values, rank c k = worse merits values.[k]).
  { intros k K. apply Tally; [lia|]. intros j J.
    pose proof (rising_lt values j k (proj1 L)) as Less.
    pose proof (rising_le values k j (proj1 L)) as More.
    destruct (Nat.ltb_spec j k); [specialize (Less ltac:(lia))|specialize (More ltac:(lia))];
      destruct (Rltb_spec values.[j] values.[k]); easy || lra. }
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
    split.
    2: { apply map_ext_in. intros m (k & K & <-)%L%(In_nth _ _ 0).
         rewrite chance_at, Share, <- Worse by easy.
         now replace (equals merits values.[k]) with (c k)
           by (apply INR_eq; now rewrite count_occupation). }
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

Lemma ranks_selects B merits below chance : merits <> [] -> convex B (length merits) ->
  (forall k : nat, (k <= length merits)%nat -> below (Z.of_nat k) (Z.of_nat (length merits)) =
    Some (B k)) ->
  (for k < length merits, chance k = slope B k) -> selects merits below (over_ranks merits chance).
Proof.
  intros M C Below Slope. apply (convex_selects B); auto. intros m. unfold over_ranks.
  rewrite (Sum_telescope (fun k => B (worse merits m + k)%nat)), Nat.add_0_r; [easy|]. intros k K.
  pose proof (count_at_most (fun x => Rleb x m) merits). rewrite <- up_to_count in *.
  now rewrite Slope, Nat.add_succ_r by lia.
Qed.

(** * Each scheme's B *)

Lemma uniform_below_ok (k n : nat) : (1 <= n)%nat -> Model.uniform_below k n = Some (INR k / INR n).
Proof. intros N%INR_from_1. unfold Model.uniform_below. run. now rewrite !INR_IZR_INZ. Qed.
Lemma uniform_convex n : (1 <= n)%nat -> convex (fun k => INR k / INR n) n.
Proof.
  intros N%INR_from_1. pose proof (div_nonneg 1 (INR n)). unfold convex, slope.
  repeat split; intros; rewrite ?S_INR; cbn [INR]; try lra. field. lra.
Qed.

Theorem uniform_law_holds : uniform_law.
Proof.
  intros merits M. pose proof (proj1 (not_empty _) M).
  destruct (convex_selects _ merits Model.uniform_below
    (fun m => occupation merits m / INR (length merits)) M (uniform_convex _ H))
    as (chances & Law & Fair & Each).
  - intros. now apply uniform_below_ok.
  - intros. rewrite plus_INR, count_occupation. lra.
  - cbv zeta. replace (repeat _ _) with chances; [easy|].
    rewrite Each, map_as_table, <- table_const. apply table_ext. intros k K.
    pose proof (occupation_range _ _ (nth_In _ 0 K)). field. lra.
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

(* The best entrant has merit m if all have at most m, but not all have less. *)
Definition all_but a (test : R -> bool) b (other : R -> bool) (X : list R -> R) :=
  forall l, X l = a * one_if (forallb test l) - b * one_if (forallb other l).

Lemma best_is_all_but m : all_but 1 (fun x => Rleb x m) 1 (fun x => Rltb x m) (best_is m).
Proof.
  intros l. unfold best_is. induction l as [|x l IH]; cbn [existsb forallb andb]; [lra|].
  destruct (Reqb_spec m x), (Rleb_spec x m), (Rltb_spec x m); try lra;
    destruct existsb, (forallb (fun x => Rleb x m)), (forallb (fun x => Rltb x m));
    cbn [andb orb] in *; lra.
Qed.
Lemma all_but_first a test b other X x : all_but a test b other X ->
  all_but (a * one_if (test x)) test (b * one_if (other x)) other (fun rest => X (x :: rest)).
Proof. intros E l. rewrite E. cbn [forallb]. destruct (test x), (other x); cbn [andb]; lra. Qed.
Lemma mean_of_tests pool a (test : R -> bool) b (other : R -> bool) :
  Sum i < length pool, (a * one_if (test pool.[i]) + b * one_if (other pool.[i])) =
  a * INR (count test pool) + b * INR (count other pool).
Proof. now rewrite Sum_plus, !Sum_scale, <- !count_sum. Qed.

Lemma with_replacement_all_but pool test other t : forall a b X, all_but a test b other X ->
  let all test := (INR (count test pool) / INR (length pool)) ^ t in
  independently (uniformly pool) t X = a * all test - b * all other.
Proof.
  induction t; intros a b X E; cbv zeta; [apply E|]. cbn [independently pow]. unfold uniformly at 1.
  erewrite Sum_ext by (intros; now rewrite (IHt _ _ _ (all_but_first _ _ _ _ _ _ E))). cbv beta.
  set (x := _ ^ t). set (y := _ ^ t). set (n := INR (length pool)).
  rewrite (Sum_ext _ _ (fun i =>
    a * x / n * one_if (test pool.[i]) + - b * y / n * one_if (other pool.[i])))
    by (intros; lra).
  rewrite mean_of_tests. lra.
Qed.

(* The probability that t different ones of n all come from k given ones. *)
Fixpoint all_from (k n : R) (t : nat) :=
match t with O => 1 | S t => k / n * all_from (k - 1) (n - 1) t end.

Lemma count_without test pool i : (i < length pool)%nat ->
  INR (count test (firstn i pool ++ skipn (S i) pool)) =
  INR (count test pool) - one_if (test pool.[i]).
Proof.
  unfold count. revert i. induction pool as [|x pool IH]; intros [|i] I; try easy.
  - cbn [firstn skipn app nth filter]. destruct (test x); cbn [length]; rewrite ?S_INR; lra.
  - specialize (IH i ltac:(cbn in I; lia)). change (skipn _ (x :: pool)) with (skipn (S i) pool).
    cbn [firstn app nth filter]. destruct (test x); cbn [length]; rewrite ?S_INR; lra.
Qed.
Lemma without_replacement_all_but test other t : forall pool a b X, all_but a test b other X ->
  let all test := all_from (INR (count test pool)) (INR (length pool)) t in
  without_replacement pool t X = a * all test - b * all other.
Proof.
  induction t; intros pool a b X E; cbv zeta; [apply E|]. cbn [without_replacement all_from].
  set (x := all_from _ _ t). set (y := all_from _ _ t). set (n := INR (length pool)) in *.
  rewrite (Sum_ext _ _ (fun i =>
    a * x / n * one_if (test pool.[i]) + - b * y / n * one_if (other pool.[i]))).
  - rewrite mean_of_tests. lra.
  - intros i I. rewrite (IHt _ _ _ _ (all_but_first _ _ _ _ _ _ E)), !count_without by easy.
    replace (length (_ ++ _)) with (length pool - 1)%nat
      by (rewrite app_length, firstn_length, skipn_length; lia).
    rewrite minus_INR by lia. cbn [INR]. fold n. unfold x, y. destruct (test _), (other _); lra.
Qed.
Lemma choose_step n : forall t, (S t * choose (S n) (S t) = S n * choose n t)%Z.
Proof.
  induction n; intros [|t]; try (cbn; lia).
  - specialize (IHn O). change (choose (S (S n)) 1) with (choose (S n) 0 + choose (S n) 1)%Z.
    rewrite !choose_0 in *. lia.
  - pose proof (IHn t). pose proof (IHn (S t)).
    change (choose (S (S n)) _) with (choose (S n) (S t) + choose (S n) (S (S t)))%Z.
    assert (choose (S n) (S t) = choose n t + choose n (S t))%Z by easy. nia.
Qed.
Lemma all_from_choose t : forall k n, (t <= n)%nat ->
  all_from (INR k) (INR n) t = IZR (choose k t) / IZR (choose n t).
Proof.
  induction t; intros k n T; [rewrite !choose_0; cbn; lra|]. destruct n; [lia|].
  destruct k; [cbn [all_from INR]; change (choose 0 _) with 0%Z; lra|]. cbn [all_from].
  assert (Step : forall n, IZR (choose (S n) (S t)) = INR (S n) * IZR (choose n t) / INR (S t)).
  { intros m. pose proof (INR_from_1 (S t) ltac:(lia)).
    rewrite (INR_IZR_INZ (S m)), <- mult_IZR, <- choose_step, mult_IZR, <- INR_IZR_INZ. field. lra.
    }
  rewrite !Step, !S_INR. unfold Rminus. rewrite !Rplus_assoc, Rplus_opp_r, !Rplus_0_r, IHt by lia.
  pose proof (IZR_lt _ _ (choose_pos n t ltac:(lia))). pose proof (pos_INR n).
  pose proof (pos_INR t).
  field. lra.
Qed.

Theorem tournament_law_holds : tournament_law.
Proof.
  intros merits size M Size. pose proof (proj1 (not_empty _) M) as N. split.
  2: { eapply convex_selects; [easy|now apply (duel_convex _ size)|intros; apply distinct_below_ok|
         ].
       intros m. rewrite (without_replacement_all_but _ _ _ _ _ _ _ (best_is_all_but m)).
       rewrite !all_from_choose, up_to_count by lia. unfold duel. lra. }
  apply (convex_selects (fun k => (INR k / INR (length merits)) ^ size)); [easy|..].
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
  - intros m. rewrite (with_replacement_all_but _ _ _ _ _ _ _ (best_is_all_but m)), up_to_count.
    lra.
Qed.

Lemma duel_slope n k : (2 <= n)%nat -> slope (duel n 2) k = 2 * INR k / (INR n * (INR n - 1)).
Proof.
  intros N. unfold slope, duel. rewrite min_l, <- !all_from_choose, S_INR by easy.
  apply INR_from_2 in N. cbn [all_from]. field. lra.
Qed.

Theorem ranking_law_holds : ranking_law.
Proof.
  intros merits M size ranking. pose proof (proj1 (not_empty _) M) as N.
  set (n := length merits) in *.
  assert (Any : forall s chance, 1 <= s <= 2 -> (for k < n, chance k =
    if n =? 1 then 1 else (2 - s + 2 * (s - 1) * INR k / (size - 1)) / size) -> ranking s chance).
  { intros s chance S Line.
    apply (ranks_selects (fun k => (1 - (s - 1)) * (INR k / INR n) + (s - 1) * duel n 2 k));
      [easy|..]; fold n.
    - destruct (uniform_convex n N) as (U0 & U1 & U2 & U3),
        (duel_convex n 2 N) as (D0 & D1 & D2 & D3); [lia|].
      unfold convex, slope in *. repeat split; [rewrite U0, D0; lra|rewrite U1, D1; lra|nra|].
      intros k K. specialize (U3 k K). specialize (D3 k K). nra.
    - intros. unfold Model.ranking_below. change 2%Z with (Z.of_nat 2) at 1.
      now rewrite uniform_below_ok, distinct_below_ok.
    - intros k K. rewrite Line by easy. destruct (Nat.eqb_spec n 1) as [One|Many].
      + replace k with O by lia. rewrite One. unfold slope, duel. cbn. lra.
      + pose proof (duel_slope n k ltac:(lia)) as D. pose proof (INR_from_2 n ltac:(lia)).
        unfold slope, size in *. replace (duel n 2 (Datatypes.S k)) with
          (duel n 2 k + 2 * INR k / (INR n * (INR n - 1))) by lra. rewrite S_INR. field. lra. }
  split; [intros; now apply Any|]. pose proof (INR_from_1 _ N). unfold Model.ranks_pressure.
  rewrite mult_IZR, plus_IZR, <- INR_IZR_INZ. run. eexists. split; [easy|]. apply Any.
  - set (s := _ / _). assert (s * (INR n + 1) = 2 * INR n) by (unfold s; field; lra). nra.
  - intros k K. unfold size. destruct (Nat.eqb_spec n 1) as [One|Many].
    + replace k with O by lia. rewrite One. cbn. field.
    + pose proof (INR_from_2 n ltac:(lia)). field. lra.
Qed.

Theorem truncation_law_holds : truncation_law.
Proof.
  intros merits q M Q n. pose proof (proj1 (not_empty _) M) as N. fold n in N.
  assert (exists kept : nat, ceil (q * IZR n) = kept /\ (1 <= kept <= n)%nat /\
    INR kept - 1 < q * INR n <= INR kept) as (kept & E & Kept & Rounded).
  { unfold ceil, Rfloor. destruct (base_Int_part (- (q * IZR n))). set (z := Int_part _) in *.
    apply INR_from_1 in N. rewrite INR_IZR_INZ in N.
    assert (z < 0)%Z by (apply lt_IZR; nra). assert (- n - 1 < z)%Z.
    { apply lt_IZR. rewrite minus_IZR, opp_IZR. nra. }
    exists (Z.to_nat (- z)). do 2 (split; [lia|]). rewrite !INR_IZR_INZ, Z2Nat.id, opp_IZR by lia.
    lra. }
  exists kept. split; [now rewrite <- E|]. split; [easy|].
  pose proof (INR_from_1 kept ltac:(lia)). set (B k := INR (k - (n - kept)) / INR kept).
  assert (Slope : forall k, slope B k = if n - kept <=? k then 1 / INR kept else 0).
  { intros. unfold slope, B. destruct (Nat.leb_spec (n - kept) k);
      [rewrite Nat.sub_succ_l, S_INR by easy; lra|].
    replace (S k - _)%nat with (k - (n - kept))%nat by lia. lra. }
  apply (ranks_selects B); [easy| | |easy]; fold n.
  - pose proof (div_nonneg 1 (INR kept)). repeat split; intros; rewrite ?Slope; unfold B.
    + cbn. lra.
    + replace (n - _)%nat with kept by lia. field. lra.
    + destruct Nat.leb; lra.
    + destruct (Nat.leb_spec (n - kept) k), (Nat.leb_spec (n - kept) (S k)); lia || lra.
  - intros. unfold Model.truncation_below.
    replace (Z.max _ _) with (Z.of_nat (k - (n - kept))) by lia. now rewrite uniform_below_ok.
Qed.

(** * Proportionate selection *)

Lemma weights_are_fair merits (w : R -> R) : merits <> [] ->
  (forall m, In m merits -> 0 <= w m) -> (forall a b, a <= b -> w a <= w b) ->
  in_proportion merits (map w merits).
Proof.
  intros N%not_empty%INR_from_1 Nonneg Rises. unfold in_proportion, Model.proportionate_shares, len.
  replace (nonempty_sum _) with (Some (sum (map w merits)))
    by (destruct merits; [cbn in N; lra|easy]).
  run. rewrite map_length.
  assert (Total : 0 <= sum (map w merits)).
  { rewrite map_as_table. apply Sum_nonneg. auto using nth_In. }
  destruct (Reqb_spec (sum (map w merits)) 0).
  - rewrite (each_map (fun _ => 1 / INR (length merits))) by (intros; run; now rewrite INR_IZR_INZ).
    eexists. split; [easy|]. split; [|now rewrite map_map]. split; [apply map_length|]. split.
    + rewrite map_as_table, Sum_const. field. lra.
    + split; intros; rewrite !map_at by easy; [apply div_nonneg|]; lra.
  - rewrite (each_map (fun m => w m / sum (map w merits))) by (intros; now run).
    eexists. split; [easy|]. split; [|now rewrite map_map]. split; [apply map_length|]. split.
    + rewrite (map_ext _ (fun m => / sum (map w merits) * w m)) by (intros; lra).
      rewrite map_as_table, Sum_scale, <- (map_as_table w). now field.
    + split; intros; rewrite !map_at by easy.
      * apply div_nonneg; [auto using nth_In|lra].
      * apply div_le, Rmult_le_compat_r; auto; lra.
Qed.

Lemma min_ok l : l <> [] ->
  let! least := Python.min l in In least l /\ forall x, In x l -> least <= x.
Proof.
  destruct l as [|a l]; [easy|]. intros _. eexists. split; [easy|].
  induction l as [|b l [I Least]]; cbn [fold_right In] in *; [intuition lra|].
  set (least := fold_right _ _ _) in *. destruct (Rltb_spec b least); (split; [tauto|]);
    intros x X; specialize (Least x); intuition lra.
Qed.

Theorem proportionate_law_holds : proportionate_law.
Proof.
  intros merits values L. pose proof (proj2 (not_empty _) (population_size _ _ L)) as M.
  assert (Lowest : forall m, In m merits -> lowest values <= m).
  { intros m (k & K & <-)%L%(In_nth _ _ 0). apply rising_le; [apply L|lia]. }
  split.
  - intros. rewrite <- (map_id merits) at 2. apply weights_are_fair; auto. intros m ?%Lowest. lra.
  - unfold Model.window_weights. destruct (min_ok merits M) as (worst & -> & I%Lowest & Least). run.
    specialize (Least _ (level_occupied _ _ L 0 (rising_length _ (proj1 L)))).
    replace worst with (lowest values) by (unfold lowest in *; lra).
    rewrite (each_all (fun m => m - lowest values)) by easy. eexists. do 2 (split; [easy|]).
    apply weights_are_fair; [easy|intros m ?%Lowest|intros]; lra.
Qed.
