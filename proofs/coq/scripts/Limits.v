(* The mean over a draw, and its limit as each loop is allowed more rounds. *)

Require Export Tables.

Lemma mean_bind {A B} (step : Draws.draw A) (rest : A -> Draws.draw B) X :
  mean (Draws.bind step rest) X = mean step (fun x => mean (rest x) X).
Proof. induction step as [| |n next IH]; cbn; auto. apply Sum_ext. intros. now rewrite IH. Qed.
Lemma mean_ext {A} (sampler : Draws.draw A) X Y : (forall x, X x = Y x) ->
  mean sampler X = mean sampler Y.
Proof.
  intros E. induction sampler as [| |n next IH]; cbn; auto. apply Sum_ext. intros. now rewrite IH.
Qed.

Ltac step := cbn [Draws.bind Draws.lift].

Lemma cv_const c : Un_cv (fun _ => c) c.
Proof. intros d D. exists O. intros. now rewrite R_dist_eq. Qed.
Lemma cv_Sum n (u : nat -> nat -> R) limit : (for k < n, Un_cv (fun b => u b k) (limit k)) ->
  Un_cv (fun b => sum (table n (u b))) (sum (table n limit)).
Proof.
  induction n; intros Each; [apply (cv_const 0)|]. rewrite Sum_S.
  eapply Un_cv_ext; [intros; symmetry; apply Sum_S|]. apply CV_plus; auto.
Qed.

(* A draw tends to a law, also where what comes after it depends on the bytes allowed. *)
Definition tends {A} (sampler : nat -> Draws.draw A) (law : (A -> R) -> R) :=
  forall X Y, (forall x, Un_cv (fun b => X b x) (Y x)) ->
  Un_cv (fun b => mean (sampler b) (X b)) (law Y).

Lemma tends_done {A} (x : A) : tends (fun _ => Draws.Done x) (fun X => X x).
Proof. intros X Y Each. apply Each. Qed.
Lemma tends_bind {A B} step (rest : nat -> A -> Draws.draw B) law next :
  tends step law -> (forall x, tends (fun b => rest b x) (next x)) ->
  tends (fun b => Draws.bind (step b) (rest b)) (fun X => law (fun x => next x X)).
Proof.
  intros Step Rest X Y Each. eapply Un_cv_ext; [intros; symmetry; apply mean_bind|].
  apply Step. intros. now apply Rest.
Qed.
Lemma tends_ext {A} (sampler : nat -> Draws.draw A) law other :
  tends sampler law -> (forall X, law X = other X) -> tends sampler other.
Proof. intros T E X Y Each. rewrite <- E. auto. Qed.
Lemma tends_through {A B} step (rest : nat -> A -> Draws.draw B) law :
  tends (fun b => Draws.bind (step b) (rest b)) law ->
  tends (fun b => Draws.bind (Draws.bind (step b) (fun x => Draws.Done x)) (rest b)) law.
Proof.
  intros T X Y Each. eapply Un_cv_ext; [|apply (T X Y Each)]. intros. cbv beta.
  now rewrite !mean_bind.
Qed.
Lemma tends_result {A} (sampler : nat -> Draws.draw A) law :
  tends sampler law -> tends (fun b => Draws.bind (sampler b) (fun x => Draws.Done x)) law.
Proof. intros T. apply (tends_bind _ _ _ _ T tends_done). Qed.
Lemma tends_each {A B} (one : nat -> Draws.draw A) law (l : list B) : tends one law ->
  tends (fun b => Draws.each (fun _ => one b) l) (independently law (length l)).
Proof.
  intros T. induction l; [apply tends_done|].
  apply (tends_bind _ _ _ (fun x X => independently law (length l) (fun rest => X (x :: rest))) T).
  intros x. apply (tends_bind _ _ _ _ IHl (fun rest => tends_done (x :: rest))).
Qed.
Lemma tends_times {A} (one : nat -> Draws.draw A) law (times : nat) : tends one law ->
  tends (fun b => Draws.bind (Draws.each (fun _ => one b) (range times)) (fun l => Draws.Done l))
    (independently law times).
Proof.
  intros T%(tends_each _ _ (range times)). apply tends_result.
  now rewrite range_table, table_length in *.
Qed.
Lemma tends_limit {A} (sampler : nat -> Draws.draw A) law X :
  tends sampler law -> Un_cv (fun b => mean (sampler b) X) (law X).
Proof. intros T. apply T. intros. apply cv_const. Qed.

Lemma tends_choice {A B} (l : list A) (rest : nat -> A -> Draws.draw B) d next : l <> [] ->
  (for k < length l, tends (fun b => rest b (nth k l d)) (next k)) ->
  tends (fun b => Draws.bind (Draws.choice l) (rest b))
  (fun X => Sum k < length l, 1 / INR (length l) * next k X).
Proof.
  intros N Rest X Y Each. replace (Draws.choice l)
    with (Draws.Ask (length l) (fun k => Draws.lift (nth_error l k))) by now destruct l.
  step. cbn [mean]. apply cv_Sum. intros k K. rewrite (nth_error_nth' _ d K).
  apply CV_mult; [apply cv_const|now apply Rest].
Qed.

Lemma randrange_ok (n : nat) : (1 <= n)%nat ->
  Draws.randrange n = Draws.Ask n (fun k => Draws.Done (Z.of_nat k)).
Proof. intros. unfold Draws.randrange. destruct (Z.leb_spec n 0); [lia|]. now rewrite Nat2Z.id. Qed.
Lemma tends_randrange {B} (n : nat) (rest : nat -> Z -> Draws.draw B) next : (1 <= n)%nat ->
  (for k < n, tends (fun b => rest b k) (next k)) ->
  tends (fun b => Draws.bind (Draws.randrange n) (rest b))
    (fun X => Sum k < n, 1 / INR n * next k X).
Proof.
  intros N Rest X Y Each. rewrite randrange_ok by easy. step. cbn [mean]. apply cv_Sum. intros k K.
  apply CV_mult; [apply cv_const|now apply Rest].
Qed.

(** * A round that is repeated until it has a result *)

Lemma mean_nonneg {A} (sampler : Draws.draw A) X : (forall x, 0 <= X x) -> 0 <= mean sampler X.
Proof.
  intros P. induction sampler as [| |n next IH]; cbn; [easy|lra|]. apply Sum_nonneg. intros k K.
  pose proof (INR_from_1 n ltac:(lia)). apply Rmult_le_pos; [apply div_nonneg; lra|easy].
Qed.
Lemma mean_linear {A} (sampler : Draws.draw A) c X Y :
  mean sampler (fun x => c * X x + Y x) = c * mean sampler X + mean sampler Y.
Proof.
  induction sampler as [| |n next IH]; cbn; [easy|lra|]. rewrite <- Sum_scale, <- Sum_plus.
  apply Sum_ext. intros. rewrite IH. lra.
Qed.

Lemma cv_squeezed u v bound limit : Un_cv v limit -> Un_cv bound 0 ->
  (exists N, forall b, (N <= b)%nat -> Rabs (u b - v b) <= bound b) -> Un_cv u limit.
Proof.
  intros V Bound [N Close] d D. destruct (V (d / 2)) as [N1 V1]; [lra|].
  destruct (Bound (d / 2)) as [N2 B2]; [lra|]. exists (N + N1 + N2)%nat. intros b B.
  specialize (Close b ltac:(lia)). specialize (V1 b ltac:(lia)). specialize (B2 b ltac:(lia)).
  unfold R_dist, Rabs in *. repeat destruct Rcase_abs; lra.
Qed.
Lemma cv_power q : 0 <= q < 1 -> Un_cv (fun b => q ^ b) 0.
Proof.
  intros Q d D. destruct (pow_lt_1_zero q ltac:(rewrite Rabs_pos_eq; lra) d D) as [N Small].
  exists N. intros. unfold R_dist. rewrite Rminus_0_r. auto.
Qed.

Lemma tends_repeated {A} (round : nat -> unit -> Draws.draw (unit + A)) hit law :
  0 < hit -> law (fun _ => 0) = 0 ->
  tends (fun b => round b tt) (fun Y => (1 - hit) * Y (inl tt) + hit * law (fun x => Y (inr x))) ->
  tends (fun b => Draws.until b (round b) tt) law.
Proof.
  intros Hit Zero Round X Y Each.
  set (miss b := mean (round b tt) (fun x => if x then 1 else 0)).
  set (gain b := mean (round b tt) (fun x => match x with inl _ => 0 | inr x => X b x end)).
  assert (Miss : Un_cv miss (1 - hit)).
  { replace (1 - hit) with ((1 - hit) * 1 + hit * law (fun _ => 0)) by (rewrite Zero; lra).
    apply (Round _ (fun x => if x then 1 else 0)). intros. apply cv_const. }
  assert (Gain : Un_cv gain ((1 - hit) * 0 + hit * law Y)).
  { apply (Round _ (fun x => match x with inl _ => 0 | inr x => Y x end)).
    intros [|]; [apply cv_const|apply Each]. }
  assert (Series : forall b k,
    mean (Draws.until k (round b) tt) (X b) * (1 - miss b) = gain b * (1 - miss b ^ k)).
  { induction k; [cbn; lra|]. cbn [Draws.until pow]. rewrite mean_bind.
    set (later := mean (Draws.until k _ _) _) in *.
    replace (mean (round b tt) _) with (later * miss b + gain b).
    { apply (f_equal (Rmult (miss b))) in IHk. lra. }
    unfold miss, gain. rewrite <- mean_linear. apply mean_ext. intros [[]|]; cbn; fold later; lra. }
  assert (Nonneg : forall b, 0 <= miss b) by (intros; apply mean_nonneg; intros [|]; lra).
  destruct (Miss (hit / 2)) as [N Near]; [lra|].
  assert (Below : forall b, (N <= b)%nat -> miss b <= 1 - hit / 2).
  { intros b B%Near%Rabs_def2. lra. }
  assert (Vanishes : Un_cv (fun b => miss b ^ b) 0).
  { pose proof (Nonneg N). pose proof (Below N (le_n _)).
    apply (cv_squeezed _ _ _ _ (cv_const 0) (cv_power (1 - hit / 2) ltac:(lra))). exists N.
    intros b B. rewrite Rminus_0_r, Rabs_pos_eq by now apply pow_le. apply pow_incr. auto. }
  apply (cv_squeezed _ (fun b => gain b * (1 - miss b ^ b) * / (1 - miss b)) (fun _ => 0)).
  - replace (law Y) with (((1 - hit) * 0 + hit * law Y) * (1 - 0) * / (1 - (1 - hit)))
      by (field; lra).
    apply CV_mult; [apply CV_mult; [easy|apply CV_minus; [apply cv_const|easy]]|].
    apply (continuity_seq (fun x => / (1 - x))); [reg; lra|easy].
  - apply cv_const.
  - exists N. intros b B%Below. rewrite <- Series, Rinv_r_simpl_l, Rminus_diag_eq, Rabs_R0; lra.
Qed.
