(* Harmonic numbers and the logarithm. *)

Require Export Tables.

Lemma H_0 : H 0 = 0.
Proof. easy. Qed.
Lemma H_S k : H (S k) = H k + 1 / (INR k + 1).
Proof. apply Sum_S. Qed.

Lemma reciprocals_ok depth (a b : nat) : (a <= b < a + depth)%nat ->
  Model._sum_of_reciprocals_within depth (S a) (S b) = Some (H (S b) - H a).
Proof.
  revert a b. induction depth as [|depth IH]; intros a b B; [lia|].
  cbn [Model._sum_of_reciprocals_within]. destruct (Z.eqb_spec (S a) (S b)).
  - replace a with b by lia. pose proof (pos_INR b). rewrite <- INR_IZR_INZ, H_S, S_INR. run.
    f_equal. lra.
  - unfold floor_divide. change (2 =? 0)%Z with false. run.
    assert (exists m : nat, (a <= m < b)%nat /\ ((S a + S b) / 2)%Z = S m) as (m & M & ->).
    { exists (Z.to_nat ((a + b) / 2)). Z.div_mod_to_equations. lia. }
    replace (S m + 1)%Z with (Z.of_nat (S (S m))) by lia. rewrite !IH by lia. run. f_equal. lra.
Qed.
Lemma harmonic_ok (k : nat) : (1 <= k)%nat -> Model.harmonic k = Some (H k).
Proof.
  intros. destruct k; [lia|]. unfold Model.harmonic, Model._sum_of_reciprocals.
  rewrite (reciprocals_ok _ 0), H_0 by lia. run. f_equal. lra.
Qed.

Lemma ln_quotient x y : 0 < x -> 0 < y -> ln (x / y) = ln x - ln y.
Proof. intros. unfold Rdiv. rewrite ln_mult, ln_Rinv; auto using Rinv_0_lt_compat. Qed.
Lemma ln_positive x : 1 < x -> 0 < ln x.
Proof. intros. rewrite <- ln_1. apply ln_increasing; lra. Qed.
Lemma ln_step_below x : 0 < x -> 1 / (x + 1) <= ln (x + 1) - ln x.
Proof.
  intros. pose proof (exp_ineq1_le (ln (x / (x + 1)))) as E.
  rewrite exp_ln, ln_quotient in E by (try apply Rdiv_lt_0_compat; lra).
  replace (x / (x + 1)) with (1 - 1 / (x + 1)) in E by (field; lra). lra.
Qed.
(* The trapezoid rule, which is u < sinh u at u = ln((x + 1)/x). *)
Lemma ln_step_above x : 0 < x -> ln (x + 1) - ln x < (1 / x + 1 / (x + 1)) / 2.
Proof.
  intros X. assert (U : 0 < ln (x + 1) - ln x) by (pose proof (ln_increasing x (x + 1)); lra).
  destruct (MVT_cor2 sinh cosh _ _ U) as (c & E & C & _); [intros; apply derivable_pt_lim_sinh|].
  assert (1 < cosh c).
  { unfold cosh. rewrite exp_Ropp. apply exp_increasing in C. rewrite exp_0 in C.
    replace (_ / 2) with ((exp c * exp c + 1) / (2 * exp c)) by (field; lra).
    replace 1 with (1 / 1) at 1 by lra. apply div_lt; nra. }
  replace (_ / 2) with (sinh (ln (x + 1) - ln x)); [rewrite sinh_0 in E; nra|].
  unfold sinh. rewrite <- ln_quotient, exp_Ropp, exp_ln by (try apply Rdiv_lt_0_compat; lra). field.
  lra.
Qed.
Lemma ln_3 : 1 <= ln 3.
Proof.
  rewrite <- (ln_exp 1) at 1. destruct exp_le_3 as [| ->]; [|lra].
  left. apply ln_increasing; auto using exp_pos.
Qed.

Lemma H_above_ln n : (1 <= n)%nat -> ln (INR n) + 1 / 2 + 1 / INR n / 2 <= H n.
Proof.
  induction 1 as [|n N%INR_from_1 IH]; rewrite H_S.
  - cbn. rewrite ln_1. lra.
  - pose proof (ln_step_above (INR n)). rewrite S_INR. lra.
Qed.

Theorem harmonic_bounds_holds : harmonic_bounds.
Proof.
  intros [|a] b [A B]; [lia|]. split; [apply harmonic_ok; lia|].
  replace (S a - 1)%nat with a by lia.
  assert (B' : (a <= b)%nat) by lia. pose proof (pos_INR a). pose proof (le_INR _ _ B').
  rewrite S_INR. split; [|intros ?%le_S_n%INR_from_1]; rewrite ln_quotient by lra;
    replace (INR a + 1 - 1) with (INR a) by lra; clear B H0;
    induction B' as [|b B%le_INR IH]; rewrite ?H_S, ?S_INR; try lra.
  - pose proof (ln_step_above (INR b + 1)).
    assert (1 / (INR b + 1 + 1) <= 1 / (INR b + 1)) by (apply div_le; lra). lra.
  - pose proof (ln_step_below (INR b)). lra.
Qed.

(** * A row of p̃, without its factor: a levels on one side and b on the other *)

Lemma row_above a b : H (S (a + b)) <= H (S a) + H (S b) - 1.
Proof.
  induction b; [rewrite Nat.add_0_r, (H_S 0), H_0; cbn; lra|].
  rewrite Nat.add_succ_r, (H_S (S (a + b))), (H_S (S b)).
  assert (1 / (INR (S (a + b)) + 1) <= 1 / (INR (S b) + 1)); [|lra].
  pose proof (pos_INR (S b)). pose proof (le_INR (S b) (S (a + b)) ltac:(lia)). apply div_le; lra.
Qed.

(* From three levels on, add each further level to the longer side. *)
Lemma row_below n :
  (3 <= n)%nat -> forall a b, S (a + b) = n -> H (S a) + H (S b) - 1 <= 2 * ln (INR n).
Proof.
  induction 1 as [|n N IH].
  - intros a b E. pose proof ln_3. replace (INR 3) with 3 by (cbn; lra).
    destruct a as [|[|[|a]]], b as [|[|[|b]]]; try lia; cbn; lra.
  - assert (Longer : forall a b, (a <= b)%nat -> (a + b = n)%nat ->
      H (S a) + H (S b) - 1 <= 2 * ln (INR (S n))).
    { intros a [|b] O E; [lia|]. specialize (IH a b ltac:(lia)).
      pose proof (INR_from_1 n ltac:(lia)). pose proof (ln_step_below (INR n)).
      assert (INR n <= INR (S b) + INR (S b)) by (rewrite <- plus_INR; apply le_INR; lia).
      assert (1 / (INR (S b) + 1) <= 2 / (INR n + 1)) by (apply div_le; lra).
      rewrite (H_S (S b)), (S_INR n). lra. }
    intros a b E. destruct (le_lt_dec a b); [apply Longer; lia|].
    specialize (Longer b a ltac:(lia) ltac:(lia)). lra.
Qed.
