(* p̃ and p. *)

Require Export Harmonic Shares.

Definition weight (i j : nat) := 1 / (Rabs (INR i - INR j) + 1).
Definition norm (n : nat) := 1 / (2 * INR n * ln (INR n)).

Lemma size_facts n : (2 <= n)%nat -> 2 <= INR n /\ 0 < ln (INR n) /\ 0 < norm n.
Proof.
  intros N%INR_from_2. pose proof (ln_positive (INR n)).
  repeat split; try lra. apply Rdiv_lt_0_compat; nra.
Qed.
Lemma weight_pos i j : 0 < weight i j.
Proof. pose proof (Rabs_pos (INR i - INR j)). apply Rdiv_lt_0_compat; lra. Qed.
Lemma weight_swap i j : weight i j = weight j i.
Proof. unfold weight. now rewrite Rabs_minus_sym. Qed.
Lemma weight_up i j : (i <= j)%nat -> weight i j = 1 / (INR (j - i) + 1).
Proof.
  intros L. unfold weight. rewrite Rabs_minus_sym, <- minus_INR, Rabs_pos_eq; auto using pos_INR.
Qed.

Lemma row i n : (i < n)%nat -> sum (table n (weight i)) = H (S i) + H (n - i) - 1.
Proof.
  induction 1 as [|n L IH].
  - rewrite (Sum_telescope (fun j => - H (S i - j))).
    + replace (S i - i)%nat with 1%nat by lia. rewrite Nat.sub_diag, Nat.sub_0_r, (H_S 0), H_0.
      cbn [INR]. lra.
    + intros j J. rewrite weight_swap, weight_up, (Nat.sub_succ_l j), H_S by lia. cbn [Nat.sub].
      lra.
  - rewrite Sum_S, IH, weight_up, (Nat.sub_succ_l i), (H_S (n - i)) by lia. lra.
Qed.
Lemma marginal_row n i : (i < n)%nat -> marginal n i = norm n * (H (S i) + H (n - i) - 1).
Proof. intros. rewrite <- row, <- Sum_scale; easy. Qed.

(** * The model's functions *)

Lemma on_grid_ok (n : nat) levels : (1 <= n)%nat ->
  Forall (fun i => 0 <= i < n)%Z levels -> on_grid n levels = Some tt.
Proof.
  intros N F. unfold on_grid. destruct (Z.leb_spec 1 n); [|lia]. cbn [andb].
  induction F as [|i ? I]; cbn [forallb]; [easy|].
  destruct (Z.leb_spec 0 i), (Z.ltb_spec i n); try lia. easy.
Qed.
Lemma log_value_plain a n : log_value a 0 n = Some a.
Proof. unfold log_value. now destruct (Reqb_spec 0 0). Qed.
Lemma log_value_ok a b (n : nat) : (2 <= n)%nat -> log_value a b n = Some (a + b / ln (INR n)).
Proof.
  intros. unfold log_value. destruct (Reqb_spec b 0) as [->|]; [f_equal; lra|].
  destruct (Z.leb_spec n 1); [lia|]. now rewrite INR_IZR_INZ.
Qed.
Ltac enter := rewrite on_grid_ok by (repeat (apply Forall_cons || apply Forall_nil); lia); run.

Lemma p_tilde_ok (n i j : nat) : (2 <= n)%nat -> (i < n)%nat -> (j < n)%nat ->
  Model.p_tilde n i j = Some (p_tilde n i j).
Proof.
  intros N I J. destruct (size_facts n N) as (? & ? & _). pose proof (Rabs_pos (INR i - INR j)).
  unfold Model.p_tilde, p_tilde. enter.
  rewrite mult_IZR, plus_IZR, abs_IZR, minus_IZR, <- !INR_IZR_INZ. run.
  rewrite log_value_ok by easy. run. f_equal. field. lra.
Qed.
Lemma marginal_ok (n i : nat) : (2 <= n)%nat -> (i < n)%nat ->
  Model.p_tilde_marginal n i = Some (marginal n i).
Proof.
  intros N I. destruct (size_facts n N) as (? & ? & _). unfold Model.p_tilde_marginal. enter.
  replace (i + 1)%Z with (Z.of_nat (S i)) by lia. rewrite <- Nat2Z.inj_sub, !harmonic_ok by lia.
  rewrite mult_IZR, <- INR_IZR_INZ. run. rewrite log_value_ok, marginal_row by easy. run.
  f_equal. unfold norm. field. lra.
Qed.

Theorem p_as_printed_holds : p_as_printed.
Proof.
  intros n i I j J. split; [|auto using p_tilde_ok, marginal_ok]. unfold Model.p_corrected, p.
  enter.
  destruct (Z.eqb_spec n 1), (Z.eqb_spec i j); cases; cbn [negb].
  - now rewrite log_value_plain.
  - replace j with i by lia. rewrite p_tilde_ok, marginal_ok by lia. run.
    destruct (size_facts n) as (? & _); [lia|]. run. rewrite <- INR_IZR_INZ. f_equal. lra.
  - now rewrite p_tilde_ok by lia.
Qed.

(** * Bounds on p̃ *)

Theorem p_tilde_marginal_bounds_holds : p_tilde_marginal_bounds.
Proof.
  intros n N i I. destruct (size_facts n N) as (? & ? & _).
  rewrite marginal_row, Nat.add_1_r by easy.
  set (r := _ - 1). replace (INR n * _) with (r / (2 * ln (INR n))) by (unfold norm; field; lra).
  split; [easy|]. unfold r. replace (n - i)%nat with (S (n - S i)) by lia. split.
  - pose proof (row_above i (n - S i)) as Row. replace (S (i + _)) with n in Row by lia.
    pose proof (H_above_ln n ltac:(lia)). pose proof (div_nonneg 1 (INR n)). apply div_lt; lra.
  - intros Three. pose proof (row_below n Three i (n - S i) ltac:(lia)).
    replace 1 with (1 / 1) at 2 by lra. apply div_le; lra.
Qed.
Lemma marginal_below n i : (3 <= n)%nat -> (i < n)%nat -> marginal n i <= 1 / INR n.
Proof.
  intros N I. destruct (p_tilde_marginal_bounds_holds n ltac:(lia) i I) as (_ & _ & B).
  specialize (B N). pose proof (INR_from_2 n ltac:(lia)).
  replace (marginal n i) with (marginal n i / 1) by lra. apply div_le; lra.
Qed.

Lemma total_closed n : (2 <= n)%nat ->
  sum (table n (marginal n)) = (2 * (INR n + 1) * H n - 3 * INR n) / (2 * INR n * ln (INR n)).
Proof.
  intros N. set (Hs m := (INR m + 1) * H m - INR m).
  assert (Step : forall m, Hs (S m) = Hs m + H (S m)).
  { intros. unfold Hs. rewrite H_S, S_INR. pose proof (pos_INR m). field. lra. }
  rewrite (Sum_telescope (fun i => norm n * (Hs i - Hs (n - i)%nat - INR i))).
  - rewrite Nat.sub_diag, Nat.sub_0_r. unfold Hs, norm. rewrite H_0. cbn [INR]. lra.
  - intros i I. rewrite marginal_row by easy. replace (n - i)%nat with (S (n - S i)) by lia.
    rewrite !Step, S_INR. lra.
Qed.
Lemma total_above n : (2 <= n)%nat -> 1 - 1 / ln (INR n) < sum (table n (marginal n)).
Proof.
  intros N. destruct (size_facts n N) as (Size & Ln & _). rewrite total_closed by easy.
  pose proof (H_above_ln n ltac:(lia)) as Above. pose proof (div_nonneg 1 (INR n)) as Rest.
  replace (1 - _) with ((2 * INR n * (ln (INR n) - 1)) / (2 * INR n * ln (INR n))) by (field; lra).
  apply Rmult_lt_compat_r; [apply Rinv_0_lt_compat; nra|].
  assert (ln (INR n) + 1 / 2 <= H n) by lra. nra.
Qed.
Lemma total_below n : (3 <= n)%nat -> sum (table n (marginal n)) <= 1.
Proof. intros. rewrite <- (Sum_uniform n) by lia. apply Sum_le. intros. now apply marginal_below.
Qed.

Theorem p_tilde_total_bounds_holds : p_tilde_total_bounds.
Proof.
  split; [|intros; repeat split; [apply total_closed|apply total_above|apply total_below]; easy].
  intros d D. destruct (some_nat_above (exp (1 / d))) as [N Large]. exists (3 + N)%nat. intros n L.
  pose proof (total_above n ltac:(lia)). pose proof (total_below n ltac:(lia)).
  destruct (size_facts n) as (_ & ? & _); [lia|]. pose proof (le_INR N n ltac:(lia)).
  assert (1 / d < ln (INR n))
    by (rewrite <- (ln_exp (1 / d)); apply ln_increasing; [apply exp_pos|lra]).
  assert (1 / ln (INR n) < d / 1); [|unfold R_dist, marginal in *; apply Rabs_def1; lra].
  assert (d * (1 / d) = 1) by (field; lra). apply div_lt; nra.
Qed.

(** * p *)

Theorem p_dominates_holds : p_dominates.
Proof.
  intros n N i I j J. destruct (size_facts n) as (_ & _ & ?); [lia|].
  split; [now apply Rmult_lt_0_compat, weight_pos|].
  pose proof (marginal_below n i N I). unfold p. cases; lra.
Qed.

Lemma two_levels : let c := norm 2 in
  1 / 3 < c < 1 / 2 /\ for i < 2, p_tilde 2 i i = c /\ marginal 2 i = 3 / 2 * c.
Proof.
  split.
  - pose proof ln_lt_2. pose proof (ln_step_above 1 Rlt_0_1) as A. rewrite ln_1 in A.
    unfold norm. cbn [INR]. replace (1 + 1) with 2 in * by lra. split; apply div_lt; lra.
  - intros i I. split.
    + change (norm 2 * weight i i = norm 2). rewrite weight_up, Nat.sub_diag by easy. cbn [INR].
      field.
    + rewrite marginal_row by easy. destruct i as [|[|]]; [| |lia]; cbn -[norm]; field.
Qed.

Theorem small_grid_holds : small_grid.
Proof.
  destruct two_levels as [C Two]. destruct (Two 0%nat) as [P M0], (Two 1%nat) as [_ M1]; try lia.
  split.
  - unfold Model.p_tilde. cbn -[divide]. run. unfold log_value.
    now destruct Reqb_spec with (1 / 2 / 1) 0; [lra|].
  - change (Sum i < 2, _) with (marginal 2 0 + (marginal 2 1 + 0)). unfold p. cbn [Nat.eqb INR].
    lra.
Qed.

Theorem p_uniform_marginal_holds : p_uniform_marginal.
Proof.
  intros n N.
  assert (Swap : forall i j, p n i j = p n j i).
  { intros. unfold p. cases; subst; try easy. apply (f_equal (Rmult _)), weight_swap. }
  assert (Row : for i < n, Sum j < n, p n i j = 1 / INR n).
  { intros i I. destruct (Nat.eq_dec n 1) as [->|]; [cbn; lra|].
    rewrite (Sum_ext _ _ (fun j => p_tilde n i j + if i =? j then 1 / INR n - marginal n i else 0))
      by (intros; unfold p; cases; lra).
    rewrite Sum_plus, (Sum_single i _ (fun j => if i =? j then _ else _))
      by (auto; intros; now cases).
    cases. apply Rplus_minus. }
  split; [|split].
  - intros i I j J. split; [|easy]. destruct (le_lt_dec 3 n) as [Three|].
    { pose proof (p_dominates_holds n Three i I j J). lra. }
    destruct two_levels as [C Two]. unfold p. cases; [lra| |]; replace n with 2%nat by lia.
    + subst j. destruct (Two i) as [-> ->]; [lia|]. cbn [INR]. lra.
    + apply Rmult_lt_0_compat, weight_pos. fold (norm 2). lra.
  - intros i I. split; [auto|]. rewrite <- (Row i I). now apply Sum_ext.
  - rewrite <- (Sum_uniform n N). now apply Sum_ext.
Qed.

Theorem p_lower_bounds_holds : p_lower_bounds.
Proof.
  intros n N i I j J m. destruct (p_dominates_holds n N i I j J) as [_ P].
  destruct (size_facts n) as (? & ? & Norm); [lia|].
  assert (0 <= m <= INR n - 1).
  { split; [apply Rabs_pos|]. apply le_INR in I, J. rewrite S_INR in *.
    pose proof (pos_INR i). pose proof (pos_INR j). apply Rabs_le. lra. }
  change (norm n * (1 / (m + 1)) <= p n i j) in P. split; (eapply Rle_trans; [|exact P]).
  - right. unfold norm. field. lra.
  - replace (_ * (1 / INR n ^ 2)) with (norm n * (1 / INR n)) by (unfold norm; field; lra).
    apply Rmult_le_compat_l, div_le; lra.
Qed.
