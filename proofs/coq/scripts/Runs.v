(* p, summed over runs of consecutive grid points. *)

Require Export Pairs.

(* Run a is the points from cut a up to cut (a + 1). There are m runs, and n points. *)
Definition run_of (cut : nat -> nat) a := seq (cut a) (cut (S a) - cut a).
Definition cuts (cut : nat -> nat) m n :=
  cut O = O /\ cut m = n /\ for a < m, (cut a < cut (S a))%nat.
Definition over cut a (X : nat -> R) := sum (map X (run_of cut a)).

Lemma over_sum cut a X : over cut a X = Sum k < (cut (S a) - cut a), X (cut a + k)%nat.
Proof. unfold over, run_of. now rewrite seq_from at 1; rewrite map_map. Qed.
Lemma cut_rises cut m n a b : cuts cut m n -> (a <= b <= m)%nat -> (cut a + (b - a) <= cut b)%nat.
Proof.
  intros (_ & _ & Step) [A B]. induction A as [|b A IH]; [lia|]. specialize (Step b B). lia.
Qed.
Lemma run_inside cut m n a : cuts cut m n -> (a < m)%nat -> (cut a < cut (S a) <= n)%nat.
Proof.
  intros C A. pose proof (cut_rises _ _ _ (S a) m C). destruct C as (_ & ? & Step).
  specialize (Step a A). lia.
Qed.
Lemma over_all cut m n X : cuts cut m n -> Sum a < m, over cut a X = sum (table n X).
Proof.
  intros (Zero & <- & Step). induction m; [now rewrite Zero|]. rewrite Sum_S, IHm by auto.
  specialize (Step m ltac:(lia)). unfold over, run_of. rewrite <- sum_app, <- map_app, <- seq_app.
  do 3 f_equal. lia.
Qed.
Lemma over_ext cut a X Y : (forall i, (cut a <= i < cut (S a))%nat -> X i = Y i) ->
  over cut a X = over cut a Y.
Proof. intros E. rewrite !over_sum. apply Sum_ext. intros. apply E. lia. Qed.

(** * groupby *)

Lemma groups_of_levels (key : nat -> list Z) n : forall start,
  exists cut m, cut O = start /\ cut m = (start + n)%nat /\ (for a < m, (cut a < cut (S a))%nat) /\
    (for a < m, forall i, (cut a <= i < cut (S a))%nat -> key i = key (cut a)) /\
    fold_right (join same_list) [] (map (fun i => (key i, Z.of_nat i)) (seq start n)) =
    table m (fun a => (key (cut a), map Z.of_nat (run_of cut a))).
Proof.
  induction n; intros start; [exists (fun _ => start), O; repeat split; intros; lia|].
  destruct (IHn (S start)) as (cut & m & First & Last & Step & Same & Runs).
  cbn [seq map fold_right]. rewrite Runs.
  assert (Case : (m <> O /\ key start = key (cut O)) \/ (m = O \/ key start <> key (cut O))).
  { destruct (same_list_spec (key start) (key (cut O))), m; auto. }
  destruct Case as [[M Key]|New].
  - destruct m; [easy|]. exists (fun a => match a with O => start | _ => cut a end), (S m).
    pose proof (Step O ltac:(lia)). repeat split; [lia|intros [|a] A; [lia|auto]| |].
    + intros [|a] A i I; [|auto]. destruct (Nat.eq_dec i start) as [->|]; [easy|]. rewrite Key.
      apply Same; lia.
    + rewrite !table_first. cbn [join].
      destruct (same_list_spec (key start) (key (cut O))); [|easy].
      do 2 f_equal. unfold run_of. rewrite First.
      now replace (cut 1%nat - start)%nat with (S (cut 1%nat - S start)) by lia.
  - exists (fun a => match a with O => start | S a => cut a end), (S m).
    repeat split; [lia|intros [|a] A; [lia|apply Step; lia]| |].
    + intros [|a] A i I; [f_equal; lia|apply Same; lia].
    + rewrite (table_first m). unfold run_of at 2. replace (cut O - start)%nat with 1%nat by lia.
      destruct m; [easy|]. rewrite !table_first. cbn [join].
      destruct (same_list_spec (key start) (key (cut O))); [now destruct New|easy].
Qed.

(** * A block, by its diagonals *)

Lemma Sum_window n (low high : Z) :
  Sum i < n, (if (low <=? i)%Z && (i <? high)%Z then 1 else 0) =
  IZR (Z.max 0 (Z.min n high - Z.max 0 low)).
Proof.
  induction n; [apply (f_equal IZR (x := 0%Z)); lia|]. rewrite Sum_S, IHn.
  destruct (Z.leb_spec low n), (Z.ltb_spec n high); cbn [andb]; rewrite <- plus_IZR; f_equal; lia.
Qed.

Lemma block_ok (at_distance : nat -> R) n top height left width :
  (top + S height <= n)%nat -> (left + S width <= n)%nat ->
  Model._block (table n at_distance) (map Z.of_nat (seq top (S height)))
  (map Z.of_nat (seq left (S width))) 0 =
  Some (Sum i < S height, Sum j < S width,
  at_distance (Z.abs_nat ((left + j)%nat - (top + i)%nat))).
Proof.
  intros Rows Columns. unfold Model._block, Model._diagonal_length, range_from.
  rewrite (seq_from top), (seq_from left), !map_map.
  rewrite !item_last, !(item_table _ _ 0) by lia. run.
  replace (_ + 1 - _)%Z with (Z.of_nat (S (height + width))) by lia. rewrite range_table, map_map.
  set (g (t : nat) := at_distance (Z.abs_nat (left - top - height + t))).
  rewrite (each_table (fun t => g t * Sum i < S height,
    (if (height - t <=? i)%Z && (i <? height - t + S width)%Z then 1 else 0))).
  2: { intros t T. rewrite <- Nat2Z.inj_abs_nat, item_table, Sum_window by lia. run. unfold g.
       do 3 f_equal; lia. }
  run. unfold sum_onto. rewrite Rplus_0_l. f_equal.
  erewrite Sum_ext by (intros; now rewrite <- Sum_scale). rewrite Sum_swap. apply Sum_ext.
  intros i I.
  transitivity (Sum j < S width, g (height - i + j)%nat);
    [|apply Sum_ext; intros; unfold g; f_equal; lia].
  rewrite (Sum_shifted g (S (height + width))) by lia. apply Sum_ext. intros t _. f_equal.
  destruct (Z.leb_spec (height - t) i), (Z.ltb_spec i (height - t + S width)),
    (Nat.leb_spec (height - i) t), (Nat.ltb_spec t (height - i + S width)); easy || lia.
Qed.

(** * The table *)

Definition block cut (entry : nat -> nat -> R) a b := over cut a (fun i => over cut b (entry i)).

Lemma p_tilde_by_distance n (i j : nat) : p_tilde n 0 (Z.abs_nat (j - i)) = p_tilde n i j.
Proof.
  unfold p_tilde. do 3 f_equal. rewrite !INR_IZR_INZ, <- !minus_IZR, <- !abs_IZR. f_equal. lia.
Qed.
Lemma block_swap cut n a b : block cut (p_tilde n) a b = block cut (p_tilde n) b a.
Proof.
  unfold block. rewrite !over_sum. erewrite Sum_ext by (intros; apply over_sum). rewrite Sum_swap.
  apply Sum_ext. intros. rewrite over_sum. apply Sum_ext. intros.
  apply (f_equal (Rmult _)), weight_swap.
Qed.

Lemma block_corrected cut m n a b : cuts cut m n -> (2 <= n)%nat -> (a < m)%nat -> (b < m)%nat ->
  block cut (p n) a b = block cut (p_tilde n) a b +
    if a =? b then INR (cut (S a) - cut a) / INR n - (Sum c < m, block cut (p_tilde n) a c) else 0.
Proof.
  intros C N A B. destruct (Nat.eqb_spec a b) as [<-|Apart].
  - unfold block. erewrite (Sum_ext m) by (intros; apply over_sum). rewrite Sum_swap, !over_sum.
    unfold Rdiv. rewrite <- Sum_const. apply (Rplus_eq_reg_r (Sum k < (cut (S a) - cut a),
      Sum c < m, over cut c (p_tilde n (cut a + k)))). ring_simplify.
    rewrite <- !Sum_plus. apply Sum_ext. intros i I. rewrite (over_all _ _ _ _ C), !over_sum.
    rewrite (Sum_ext _ _ (fun j => p_tilde n (cut a + i) (cut a + j) +
      if j =? i then 1 / INR n - marginal n (cut a + i) else 0)) by (intros; unfold p; cases; lra).
    rewrite Sum_plus, (Sum_single i _ (fun j => if j =? i then _ else _)), Nat.eqb_refl
      by (auto; intros; now cases).
    unfold marginal. change (fun j => p_tilde n (cut a + i) j) with (p_tilde n (cut a + i)). lra.
  - rewrite Rplus_0_r. apply over_ext. intros i I. apply over_ext. intros j J.
    pose proof (cut_rises _ _ _ (S a) b C). pose proof (cut_rises _ _ _ (S b) a C). unfold p.
    now cases.
Qed.

Lemma p_by_runs_ok cut m (n : nat) : cuts cut m n -> (1 <= n)%nat ->
  Model._p_by_runs n (table m (fun a => map Z.of_nat (run_of cut a))) =
  Some (table m (fun a => table m (block cut (p n) a))).
Proof.
  intros C N. unfold Model._p_by_runs, Model._blocks_up_to. destruct (Z.eqb_spec n 1) as [One|Many].
  { assert (n = 1%nat) as -> by lia. pose proof (cut_rises _ _ _ 0 m C).
    destruct C as (Zero & Last & _).
    assert (m = 1%nat) as -> by (destruct m; lia).
    rewrite log_value_plain.
    unfold block, over, run_of. cbn [seq map]. rewrite Zero, Last. cbn. do 3 f_equal. lra. }
  rewrite log_value_plain. run. rewrite len_table, !range_table.
  rewrite (each_table (p_tilde n 0)) by (intros; now rewrite (p_tilde_ok n 0) by lia). run.
  rewrite (each_table (fun a => table (S a) (block cut (p_tilde n) a))).
  2: { intros a A. replace (a + 1)%Z with (Z.of_nat (S a)) by lia. rewrite range_table.
       erewrite each_table; [easy|]. intros b B. cbv beta. rewrite !item_table by lia. run.
       pose proof (run_inside _ _ _ a C A). pose proof (run_inside _ _ _ b C ltac:(lia)).
       unfold block. rewrite over_sum. erewrite Sum_ext by (intros; apply over_sum). unfold run_of.
       destruct (cut (S a) - cut a)%nat eqn:?, (cut (S b) - cut b)%nat eqn:?; try lia.
       rewrite block_ok by lia. run. f_equal. do 2 (apply Sum_ext; intros).
       apply p_tilde_by_distance. }
  run. rewrite (each_table (fun a => table m (block cut (p_tilde n) a))).
  2: { intros a A. erewrite each_table; [easy|]. intros b B. cbv beta.
       rewrite <- Nat2Z.inj_max, <- Nat2Z.inj_min, item_table by lia. run.
       rewrite item_table by lia.
       destruct (le_lt_dec a b); [rewrite max_r, min_l, block_swap by lia|rewrite max_l, min_r
         by lia]; easy. }
  run. rewrite (each_table (fun a => block cut (p n) a a - block cut (p_tilde n) a a)).
  2: { intros a A. rewrite !item_table by easy. pose proof (INR_from_1 n N). run.
       unfold len, run_of, sum_onto. rewrite map_length, seq_length, <- !INR_IZR_INZ.
       rewrite (block_corrected _ m), Nat.eqb_refl by (auto; lia). f_equal.
       change (fun c => block cut (p_tilde n) a c) with (block cut (p_tilde n) a). lra. }
  run. rewrite (each_table (fun a => block cut (p n) a a)).
  2: { intros a A. rewrite !item_table by easy. run. rewrite item_table by easy. run. f_equal. lra. }
  run. erewrite each_table; [easy|]. intros a A. cbv beta. erewrite each_table; [easy|]. intros b B.
  cbv beta. rewrite !item_table by easy. destruct (Z.eqb_spec a b) as [<-%Nat2Z.inj|]; [easy|]. run.
  rewrite item_table, (block_corrected _ m) by (auto; lia). cases. now rewrite Rplus_0_r.
Qed.
