(* draw_level_pair draws with p. The work is in the dart that draw_distance throws. *)

Require Export Limits Pairs.

(** * The area under x·y = 1 *)

(* The part of [0, x] × [0, y] that lies under the curve has the area [covers (x * y)]. *)
Definition covers t := if Rle_dec t 1 then t else 1 + ln t.

Lemma ln_tangent a b : 0 < a -> 0 < b -> a * (ln b - ln a) <= b - a.
Proof.
  intros. pose proof (exp_ineq1_le (ln (b / a))) as E.
  rewrite exp_ln, ln_quotient in E by (try apply Rdiv_lt_0_compat; lra).
  assert (a * (b / a) = b) by (field; lra). nra.
Qed.
Lemma covers_above t : 1 <= t -> covers t = 1 + ln t.
Proof. intros. unfold covers. destruct Rle_dec; [replace t with 1 by lra; rewrite ln_1|]; lra. Qed.

(* a, b, c and e are x·y at the corners of a rectangle, of which a is lowest and e highest. *)
Lemma rectangle a b c e : 0 < a -> a <= b <= e -> a <= c <= e -> a * e = b * c ->
  let area := covers e - covers b - covers c + covers a in
  let whole := e - b - c + a in
  0 <= area <= whole /\ (e < 1 -> area = whole) /\ (1 <= a -> area = 0).
Proof.
  intros A B C Product area whole.
  assert (Ln : ln a + ln e = ln b + ln c) by (rewrite <- !ln_mult, Product; lra).
  assert (Whole : 0 <= whole).
  { apply (Rmult_le_reg_l a); [easy|]. unfold whole.
    pose proof (Rmult_le_pos (b - a) (c - a)). lra. }
  assert (Outside : 1 <= a -> area = 0) by (intros; unfold area; rewrite !covers_above; lra).
  split; [|split; [intros; unfold area, whole, covers; repeat destruct Rle_dec; lra|easy]].
  destruct (Rle_dec 1 a) as [One|One]; [rewrite Outside; lra|]. clear Outside.
  assert (Side : forall b c, a <= b <= 1 -> 1 <= c <= e -> ln a + ln e = ln b + ln c ->
    b - a <= ln e - ln c <= e - c).
  { clear - A. intros b c B C Ln. pose proof (ln_tangent b a ltac:(lra) A).
    pose proof (ln_tangent c e ltac:(lra) ltac:(lra)).
    replace (ln a - ln b) with (- (ln e - ln c)) in * by lra. set (rise := ln e - ln c) in *.
    assert (0 <= rise) by nra. nra. }
  unfold area, whole, covers in *. repeat destruct Rle_dec; try lra.
  - pose proof (ln_tangent 1 e) as Upper. pose proof (ln_tangent e 1) as Lower.
    rewrite ln_1 in *. split; [|lra]. apply (Rmult_le_reg_l e); [lra|].
    pose proof (Rmult_le_pos (1 - b) (1 - c)). pose proof (Rmult_le_pos (e - 1) (2 - b - c)). lra.
  - pose proof (Side b c). lra.
  - pose proof (Side c b). lra.
  - pose proof (ln_tangent 1 a) as Upper. pose proof (ln_tangent a 1) as Lower.
    rewrite ln_1 in *. split; [lra|]. enough (- ln a <= e - b - c + 1) by lra.
    apply (Rmult_le_reg_l a); [lra|].
    pose proof (Rmult_le_pos (b - 1) (c - 1)). pose proof (Rmult_le_pos (1 - a) (b + c - 2)). lra.
Qed.

(** * The mean over one byte, and over two *)

Definition bytes := Z.to_nat 256.
Lemma bytes_is : Z.of_nat bytes = 256%Z /\ INR bytes = 256.
Proof. now rewrite INR_IZR_INZ. Qed.
Definition by_byte k (X : Z -> R) := Sum i < bytes, 1 / 256 * X (256 * k + i)%Z.
Definition by_bytes a u (X : Z -> Z -> R) := by_byte a (fun a => by_byte u (X a)).

Lemma append_byte_mean k b X : mean (Model.append_byte k b) X = by_byte k X.
Proof.
  unfold Model.append_byte.
  change (Draws.getrandbits 8) with (Draws.Ask bytes (fun answer => Draws.Done (Z.of_nat answer))).
  step. cbn [mean]. now rewrite (proj2 bytes_is).
Qed.
Opaque bytes.

Lemma by_byte_ext k X Y : (forall i, X i = Y i) -> by_byte k X = by_byte k Y.
Proof. intros E. apply Sum_ext. intros. now rewrite E. Qed.
Lemma by_byte_le k X Y : (forall i, (256 * k <= i)%Z -> X i <= Y i) -> by_byte k X <= by_byte k Y.
Proof. intros L. apply Sum_le. intros. apply Rmult_le_compat_l; [lra|apply L; lia]. Qed.
Lemma by_byte_linear k c v w X Y :
  by_byte k (fun i => c + v * X i + w * Y i) = c + v * by_byte k X + w * by_byte k Y.
Proof.
  unfold by_byte. rewrite <- (Sum_scale _ v), <- (Sum_scale _ w).
  replace c with (Sum i < bytes, 1 / 256 * c) at 1 by (rewrite Sum_const, (proj2 bytes_is); lra).
  rewrite <- !Sum_plus. apply Sum_ext. intros. lra.
Qed.
Lemma by_bytes_linear a u c v w X Y :
  by_bytes a u (fun i j => c + v * X i j + w * Y i j) = c + v * by_bytes a u X + w * by_bytes a u Y.
Proof. unfold by_bytes. rewrite <- by_byte_linear. apply by_byte_ext. intros. apply by_byte_linear.
Qed.
Lemma by_byte_steps (F : Z -> R) k X : (forall i, X i = F (i + 1)%Z - F i) ->
  by_byte k X = (F (256 * (k + 1))%Z - F (256 * k)%Z) / 256.
Proof.
  intros E. unfold by_byte. rewrite Sum_scale, (Sum_telescope (fun i => F (256 * k + i)%Z)).
  - rewrite (proj1 bytes_is), Z.add_0_r, Z.mul_add_distr_l, Z.mul_1_r. lra.
  - intros. rewrite E. do 2 f_equal. lia.
Qed.
Lemma by_byte_const k c : by_byte k (fun _ => c) = c.
Proof. unfold by_byte. rewrite Sum_const, (proj2 bytes_is). lra. Qed.

(* Along each diagonal the changes of F telescope, so few cells have one. *)
Lemma few_cells (F : Z -> Z -> R) a u : (forall i j, 0 <= F i j <= 1) ->
  by_bytes a u (fun i j => F i j - F (i + 1)%Z (j + 1)%Z) <= 1 / 128.
Proof.
  intros Range. set (row i := by_byte u (F i)).
  assert (Row : forall i, 0 <= row i <= 1).
  { intros. rewrite <- (by_byte_const u 0), <- (by_byte_const u 1).
    split; apply by_byte_le; intros; apply Range. }
  apply Rle_trans with (by_byte a (fun i => 1 / 256 + 1 * (row i - row (i + 1)%Z) + 0 * 0)).
  - apply by_byte_le. intros i _.
    replace (by_byte u _) with (row i - row (i + 1)%Z +
      by_byte u (fun j => F (i + 1)%Z j - F (i + 1)%Z (j + 1)%Z)).
    + rewrite (by_byte_steps (fun j => - F (i + 1)%Z j)) by (intros; lra).
      pose proof (Range (i + 1) (256 * (u + 1)))%Z. pose proof (Range (i + 1) (256 * u))%Z. lra.
    + unfold row, by_byte, Rminus at 1. rewrite <- (Rmult_1_l (sum _)) at 1.
      replace (- _) with (-1 * (Sum j < bytes, 1 / 256 * F (i + 1)%Z (256 * u + j)%Z)) by lra.
      rewrite <- (Sum_scale _ 1), <- (Sum_scale _ (-1)), <- !Sum_plus. apply Sum_ext. intros. lra.
  - rewrite by_byte_linear, (by_byte_steps (fun i => - row i)) by (intros; lra).
    pose proof (Row (256 * (a + 1))%Z). pose proof (Row (256 * a)%Z). lra.
Qed.

(** * _under_curve *)

Section Dart.
  Context (s d : Z) (Box : (1 <= s < d)%Z).
  Let height := 1 / IZR s - 1 / IZR d.
  Let x (a p : Z) := IZR d - 1 + IZR a / IZR p.
  Let y (u p : Z) := 1 / IZR d + height * (IZR u / IZR p).
  Let corner p a u := covers (x a p * y u p).
  Let under p a u := Rltb (x a p * y u p) 1.
  (* The part of cell (a, u) that lies under the curve, if each side has p parts. *)
  Let part p a u := IZR p * IZR p / height *
    (corner p (a + 1) (u + 1) - corner p a (u + 1) - corner p (a + 1) u + corner p a u).

  Lemma box_facts : 1 <= IZR s /\ IZR s <= IZR d - 1 /\ 0 < height.
  Proof using Box.
    assert (1 <= IZR s) by (apply IZR_le; lia).
    assert (IZR s <= IZR d - 1) by (rewrite <- minus_IZR; apply IZR_le; lia).
    pose proof (div_lt 1 (IZR d) 1 (IZR s)). unfold height. lra.
  Qed.

  Lemma corner_is_under_ok a u p : (0 < p)%Z ->
    Model._corner_is_under s d a u p = Some (under p a u).
  Proof using Box.
    intros P%IZR_lt. destruct box_facts as (S & D & _). unfold Model._corner_is_under, under. run.
    set (top := (_ * (_ + _))%Z). set (bottom := (d * s * p * p)%Z).
    assert (Bottom : 0 < IZR bottom).
    { unfold bottom. rewrite !mult_IZR. repeat apply Rmult_lt_0_compat; lra. }
    assert (Top : IZR top = x a p * y u p * IZR bottom).
    { unfold top, bottom, x, y, height.
      repeat rewrite ?mult_IZR, ?plus_IZR, ?minus_IZR. field. lra. }
    set (product := x a p * y u p) in *. f_equal.
    destruct (Z.ltb_spec top bottom) as [L%IZR_lt|L%IZR_le], (Rltb_spec product 1); easy || nra.
  Qed.

  Lemma cell_ok a u p : (0 <= a)%Z -> (0 <= u)%Z -> (0 < p)%Z ->
    0 <= part p a u <= 1 /\
    (under p (a + 1) (u + 1) = true -> under p a u = true /\ part p a u = 1) /\
    (under p a u = false -> part p a u = 0).
  Proof using Box.
    intros A%IZR_le U%IZR_le P%IZR_lt. destruct box_facts as (S & D & Height).
    pose proof (div_nonneg _ _ A P). pose proof (div_nonneg _ _ U P).
    assert (0 < 1 / IZR d) by (apply Rdiv_lt_0_compat; lra).
    assert (X : 0 < x a p) by (unfold x; lra). assert (Y : 0 < y u p) by (unfold y; nra).
    assert (Across : x (a + 1) p = x a p + 1 / IZR p) by (unfold x; rewrite plus_IZR; lra).
    assert (Up : y (u + 1) p = y u p + height / IZR p) by (unfold y; rewrite plus_IZR; lra).
    assert (Dx : 0 < 1 / IZR p) by (apply Rdiv_lt_0_compat; lra).
    assert (Dy : 0 < height / IZR p) by (apply Rdiv_lt_0_compat; lra).
    assert (Scale : 0 < IZR p * IZR p / height) by (apply Rdiv_lt_0_compat; nra).
    assert (One : IZR p * IZR p / height * (1 / IZR p * (height / IZR p)) = 1) by (field; lra).
    unfold part, corner, under. rewrite Across, Up. revert X Y Dx Dy Scale One. clear.
    generalize (x a p) (y u p) (1 / IZR p) (height / IZR p) (IZR p * IZR p / height). clear.
    intros x y dx dy scale X Y Dx Dy Scale One.
    destruct (rectangle (x * y) (x * (y + dy)) ((x + dx) * y) ((x + dx) * (y + dy)))
      as (Range & Inside & Outside); try nra.
    set (area := covers _ - _ - _ + _) in *.
    replace ((x + dx) * (y + dy) - _ - _ + _) with (dx * dy) in * by lra.
    assert (x * y < (x + dx) * (y + dy)) by nra. split; [clear - Range Scale One; nra|].
    destruct (Rltb_spec (x * y) 1), (Rltb_spec ((x + dx) * (y + dy)) 1); try lra;
      split; intros; try easy; [rewrite Inside|rewrite Outside]; try easy; lra.
  Qed.

  Lemma part_splits a u p : (0 < p)%Z -> by_bytes a u (part (256 * p)) = part p a u.
  Proof using Box.
    intros P%IZR_lt. destruct box_facts as (_ & _ & Height). unfold by_bytes.
    set (q := (256 * p)%Z). set (scale := IZR q * IZR q / height).
    rewrite (by_byte_steps (fun i =>
      scale * (corner q i (256 * (u + 1)) - corner q i (256 * u)) / 256)).
    - assert (Same : forall a u, corner q (256 * a) (256 * u) = corner p a u).
      { intros. unfold corner, x, y, q. rewrite !mult_IZR. f_equal.
        f_equal; f_equal; [|f_equal]; field; lra. }
      rewrite !Same. unfold part, scale, q. rewrite mult_IZR. lra.
    - intros i. rewrite (by_byte_steps (fun j => scale * (corner q (i + 1) j - corner q i j)));
        [lra|]. intros. unfold part, scale. lra.
  Qed.

  Lemma under_curve_mean b X :
    Rabs (mean (Model._under_curve s d b) X - (X false + (X true - X false) * part 1 0 0)) <=
    (Rabs (X true) + Rabs (X false)) * (1 / 128) ^ b.
  Proof using Box.
    unfold Model._under_curve. step. set (round := fun _ : Z * Z * Z => _).
    set (most := Rabs (X true) + _). set (value t := X false + (X true - X false) * t).
    assert (Most : forall t, 0 <= t <= 1 -> - most <= value t <= most).
    { intros. unfold value, most, Rabs. repeat destruct Rcase_abs; nra. }
    enough (Loop : forall k a u p, (0 <= a)%Z -> (0 <= u)%Z -> (0 < p)%Z ->
      let error := most * (1 / 128) ^ k in
      value (part p a u) - error <= mean (Draws.until k round (a, p, u)) X <=
      value (part p a u) + error).
    { specialize (Loop b 0 0 1)%Z. apply Rabs_le. cbv zeta in Loop. unfold value in Loop.
      destruct Loop; lia || lra. }
    induction k as [|k IH]; intros a u p A U P; cbv zeta.
    { specialize (Most _ (proj1 (cell_ok a u p A U P))). cbn [Draws.until mean pow]. lra. }
    cbv zeta in IH. set (q := (256 * p)%Z). cbn [pow].
    assert (Error : 0 <= most * (1 / 128) ^ k).
    { specialize (Most 0). apply Rmult_le_pos; [|apply pow_le]; lra. }
    replace (most * (1 / 128 * _)) with (most * (1 / 128) ^ k / 128) by lra.
    set (error := most * _) in *.
    set (next i j := if Bool.eqb (under q i j) (under q (i + 1) (j + 1)) then X (under q i j)
      else mean (Draws.until k round (i, q, j)) X).
    replace (mean _ X) with (by_bytes a u next).
    2: { cbn [Draws.until]. unfold round at 1. rewrite !mean_bind, append_byte_mean.
         apply by_byte_ext. intros i. step. rewrite mean_bind, append_byte_mean.
         apply by_byte_ext. intros j. step. rewrite !corner_is_under_ok by lia. step.
         unfold next. fold q. now destruct Bool.eqb. }
    set (low i j := if under q i j then 1 else 0).
    assert (Few := few_cells low a u ltac:(intros i j; unfold low; destruct under; lra)).
    set (open i j := low i j - low (i + 1)%Z (j + 1)%Z) in *.
    assert (Cell : forall i j, (256 * a <= i)%Z -> (256 * u <= j)%Z ->
      value (part q i j) + - error * open i j <= next i j <= value (part q i j) + error * open i j).
    { intros i j I J. destruct (cell_ok i j q) as (_ & Inside & Outside); try lia.
      specialize (IH i j q ltac:(lia) ltac:(lia) ltac:(lia)). unfold next, open, low.
      destruct (under q (i + 1) (j + 1)).
      - destruct Inside as [-> ->]; [easy|]. unfold value. cbn [Bool.eqb]. lra.
      - destruct (under q i j); cbn [Bool.eqb]; [lra|]. rewrite Outside by easy. unfold value. lra. }
    assert (Linear : forall w, by_bytes a u (fun i j => value (part q i j) + w * open i j) =
      value (part p a u) + w * by_bytes a u open).
    { intros. unfold value. rewrite by_bytes_linear. unfold q. now rewrite part_splits. }
    assert (Total : by_bytes a u (fun i j => value (part q i j) + - error * open i j) <=
      by_bytes a u next <= by_bytes a u (fun i j => value (part q i j) + error * open i j)).
    { split; do 2 (apply by_byte_le; intros); now apply Cell. }
    rewrite !Linear in Total. clear - Total Few Error. nra.
  Qed.

  Definition dart := (ln (IZR d) - ln (IZR d - 1) - 1 / IZR d) / (1 / IZR s - 1 / IZR d).

  Lemma whole_cell : part 1 0 0 = dart.
  Proof using Box.
    destruct box_facts as (S & D & Height). unfold part, corner, dart. fold height. cbn [Z.add].
    replace (x 1 1) with (IZR d) by (unfold x; lra).
    replace (x 0 1) with (IZR d - 1) by (unfold x; lra).
    replace (y 1 1) with (/ IZR s) by (unfold y, height; lra).
    replace (y 0 1) with (/ IZR d) by (unfold y; lra).
    assert (Above : forall t, IZR s <= t -> covers (t * / IZR s) = 1 + (ln t - ln (IZR s))).
    { intros t T. pose proof (div_le 1 1 t (IZR s)).
      rewrite covers_above, <- ln_quotient by lra. easy. }
    assert (Below : forall t, t <= IZR d -> covers (t * / IZR d) = t / IZR d).
    { intros t T. pose proof (div_le t (IZR d) 1 1). unfold covers. destruct Rle_dec; lra. }
    rewrite !Above, !Below by lra. field. lra.
  Qed.

  Lemma under_curve_tends :
    tends (Model._under_curve s d) (fun X => X false + (X true - X false) * dart).
  Proof using Box.
    intros X Y Each. rewrite <- whole_cell.
    eapply cv_squeezed; [| |exists O; intros b _; apply under_curve_mean].
    - apply CV_plus, CV_mult, cv_const; [|apply CV_minus]; apply Each.
    - rewrite <- (Rmult_0_r (Rabs (Y true) + Rabs (Y false))).
      apply CV_mult; [apply CV_plus; apply cv_cvabs, Each|apply cv_power; lra].
  Qed.
End Dart.

(** * draw_distance *)

Lemma Sum_split a b f : sum (table (a + b) f) = sum (table a f) + (Sum k < b, f (a + k)%nat).
Proof. now rewrite seq_app, map_app, sum_app, (seq_from (0 + a)), map_map. Qed.
Lemma Sum_cut n m f g : (m <= n)%nat ->
  Sum k < n, (if k <? m then f k else g) = sum (table m f) + (INR n - INR m) * g.
Proof.
  intros M. rewrite <- minus_INR, <- Sum_const by easy. replace n with (m + (n - m))%nat at 1 by lia.
  rewrite Sum_split. f_equal; apply Sum_ext; intros k K.
  - destruct (Nat.ltb_spec k m); easy || lia.
  - destruct (Nat.ltb_spec (m + k) m); easy || lia.
Qed.
Lemma ln_0 : ln 0 = 0.
Proof. unfold ln. destruct Rlt_dec; [exfalso|]; lra. Qed.

Lemma boxes_ok (n : nat) : (2 <= n)%nat ->
  exists boxes : nat, bit_length (n - 1) = boxes /\ (1 <= boxes)%nat /\ (n <= 2 ^ boxes)%nat.
Proof.
  intros N. unfold bit_length. destruct (Z.eqb_spec (n - 1) 0); [lia|]. rewrite Z.abs_eq by lia.
  pose proof (Z.log2_nonneg (n - 1)). destruct (Z.log2_spec (n - 1)) as [_ Top]; [lia|].
  exists (Z.to_nat (Z.succ (Z.log2 (n - 1)))). split; [lia|]. split; [lia|].
  apply Nat2Z.inj_le. rewrite Nat2Z.inj_pow, Z2Nat.id by lia. change (Z.of_nat 2) with 2%Z. lia.
Qed.

(* A distance m from 1 to n − 1 has the probability 1/((m + 1) ln n), and 0 has the rest. *)
Definition distance_law (n : nat) (X : Z -> R) :=
  X 0%Z + / ln (INR n) * (Sum m < n, (X m - X 0%Z) / (INR m + 1)).

Lemma draw_distance_tends (n : nat) : (2 <= n)%nat -> tends (Model.draw_distance n) (distance_law n).
Proof.
  intros N. destruct (size_facts n N) as (_ & Ln & _).
  destruct (boxes_ok n N) as (boxes & Bits & Boxes & Enough). pose proof (INR_from_1 _ Boxes).
  unfold Model.draw_distance. rewrite Bits. apply (tends_repeated _ (ln (INR n) / INR boxes)).
  { apply Rdiv_lt_0_compat; lra. }
  { unfold distance_law. rewrite Sum_zero; intros; lra. }
  (* What a dart at the strip of distance m adds to the value of a miss. *)
  set (strip (Y : unit + Z -> R) (m : nat) := if m <? n then
    (Y (inr (Z.of_nat m)) - Y (inr 0%Z)) / (INR m + 1) +
    (Y (inr 0%Z) - Y (inl tt)) * (ln (INR (S m)) - ln (INR m)) else 0).
  eapply tends_ext.
  - apply (tends_randrange _ _
      (fun j Y => Y (inl tt) + (Sum k < (2 ^ j)%nat, strip Y (2 ^ j + k)%nat))); [easy|].
    intros j _. unfold shift_left. destruct (Z.ltb_spec j 0); [lia|].
    replace (1 * 2 ^ j)%Z with (Z.of_nat (2 ^ j)) by (now rewrite Nat2Z.inj_pow, Z.mul_1_l).
    pose proof (Nat.pow_nonzero 2 j ltac:(lia)) as Side. set (s := (2 ^ j)%nat) in *. step.
    pose proof (INR_from_1 s ltac:(lia)). eapply tends_ext.
    { apply (tends_randrange _ _ (fun k Y => Y (inl tt) + INR s * strip Y (s + k)%nat)); [lia|].
      intros k _. set (m := (s + k)%nat). replace (s + 1 + k)%Z with (Z.of_nat (S m)) by lia.
      unfold strip. destruct (Z.ltb_spec n (S m)), (Nat.ltb_spec m n); try lia.
      { eapply tends_ext; [apply tends_done|]. intros. cbv beta. lra. }
      replace (S m - 1)%Z with (Z.of_nat m) by lia. eapply tends_ext.
      - apply (tends_randrange _ _ (fun t Y => if t <? s then Y (inr (Z.of_nat m)) else
          Y (inl tt) + (Y (inr 0%Z) - Y (inl tt)) * dart s (S m))); [lia|]. intros t _.
        destruct (Z.ltb_spec t s), (Nat.ltb_spec t s); try lia; [apply tends_done|].
        apply (tends_bind _ _ _ (fun (hit : bool) Y => if hit then Y (inr 0%Z) else Y (inl tt))
          (under_curve_tends s (S m) ltac:(lia))). intros []; apply tends_done.
      - intros Y. cbv beta. rewrite Sum_scale, Sum_cut, Sum_const by lia. unfold dart.
        rewrite <- !INR_IZR_INZ, S_INR. replace (INR m + 1 - 1) with (INR m) by lra.
        pose proof (le_INR s m ltac:(lia)). field. lra. }
    intros Y. cbv beta. rewrite Sum_scale, Sum_plus, Sum_const, Sum_scale. field. lra.
  - intros Y. cbv beta. rewrite Sum_scale, Sum_plus, Sum_const.
    rewrite (Sum_telescope (fun j => sum (table (2 ^ j)%nat (strip Y)))).
    2: { intros j _. replace (2 ^ S j)%nat with (2 ^ j + 2 ^ j)%nat by (cbn; lia).
         rewrite Sum_split. lra. }
    replace (sum (table (2 ^ 0)%nat _)) with 0.
    2: { cbn [Nat.pow seq map sum fold_right]. unfold strip. destruct (0 <? n); cbn [INR Z.of_nat];
           rewrite ?ln_0, ?ln_1; lra. }
    unfold strip, distance_law. rewrite Sum_cut, Sum_plus, Sum_scale by easy.
    rewrite (Sum_telescope (fun m => ln (INR m)) n (fun m => ln _ - _)) by easy. cbn [INR].
    rewrite ln_0. field. lra.
Qed.

(** * draw_level_pair *)

Definition lands (n i : nat) (step : Z) :=
  if (0 <=? i + step)%Z && (i + step <? n)%Z then Z.to_nat (i + step) else i.

Lemma lands_inside n i step : (i < n)%nat -> (lands n i step < n)%nat.
Proof. unfold lands. destruct (Z.leb_spec 0 (i + step)), (Z.ltb_spec (i + step) n); cbn; lia. Qed.

Lemma steps_cover n i (f : nat -> R) : (i < n)%nat -> f i = 0 ->
  (Sum m < n, f (lands n i (-1 * m)) / (INR m + 1)) + (Sum m < n, f (lands n i (1 * m)) / (INR m + 1))
  = Sum j < n, weight i j * f j.
Proof.
  intros I Zero.
  assert (Side : forall sign, sign = (-1)%Z \/ sign = 1%Z ->
    Sum m < n, f (lands n i (sign * m)) / (INR m + 1) =
    Sum j < n, (if (0 <=? sign * (j - i))%Z then weight i j * f j else 0)).
  { intros sign Sign. rewrite (Sum_ext _ _ (fun m =>
      Sum j < n, (if (j =? i + sign * m)%Z then f j / (INR m + 1) else 0))).
    - rewrite Sum_swap. apply Sum_ext. intros j J. destruct (Z.leb_spec 0 (sign * (j - i))).
      + rewrite (Sum_single (Z.abs_nat (i - j))); [|lia|].
        * destruct (Z.eqb_spec j (i + sign * Z.abs_nat (i - j))); [|lia]. unfold weight.
          rewrite !INR_IZR_INZ, Nat2Z.inj_abs_nat, abs_IZR, minus_IZR. lra.
        * intros m _ ?. destruct (Z.eqb_spec j (i + sign * m)); [lia|easy].
      + apply Sum_zero. intros m _. destruct (Z.eqb_spec j (i + sign * m)); [lia|easy].
    - intros m _. unfold lands. set (z := (i + sign * m)%Z).
      destruct (Z.leb_spec 0 z), (Z.ltb_spec z n); cbn [andb].
      2-4: rewrite Zero, Sum_zero; [lra|]; intros j J; destruct (Z.eqb_spec j z); [lia|easy].
      rewrite (Sum_single (Z.to_nat z)), Z2Nat.id, Z.eqb_refl; try easy; [lia|].
      intros j _ ?. destruct (Z.eqb_spec j z); [lia|easy]. }
  rewrite !Side, <- Sum_plus by auto. apply Sum_ext. intros j _.
  destruct (Z.leb_spec 0 (-1 * (j - i))), (Z.leb_spec 0 (1 * (j - i))); try lia; try lra.
  replace j with i by lia. rewrite Zero. lra.
Qed.

Lemma draw_level_pair_tends (n : nat) (X : nat -> Z * Z -> R) Y : (1 <= n)%nat ->
  (for i < n, for j < n, Un_cv (fun b => X b (Z.of_nat i, Z.of_nat j)) (Y i j)) ->
  Un_cv (fun b => mean (Model.draw_level_pair n b) (X b)) (Sum i < n, Sum j < n, p n i j * Y i j).
Proof.
  intros N Each. unfold Model.draw_level_pair. rewrite randrange_ok by easy. step. cbn [mean].
  apply cv_Sum. intros i I. destruct (Z.eqb_spec n 1) as [One|Many].
  { assert (n = 1%nat) as -> by lia. assert (i = O) as -> by lia.
    replace (sum _) with (1 / 1 * Y O O) by (cbn; lra). apply CV_mult; [apply cv_const|].
    now apply (Each O I O). }
  destruct (size_facts n) as (? & ? & _); [lia|].
  set (law sign := distance_law n (fun m => Y i (lands n i (sign * m)))).
  replace (sum _) with (1 / INR n * (1 / INR 2 * law (-1)%Z + (1 / INR 2 * law 1%Z + 0))).
  - apply CV_mult; [apply cv_const|]. unfold both. cbn [fst snd Draws.choice length]. step.
    cbn [mean seq map sum fold_right nth_error]. step.
    apply CV_plus; [|apply CV_plus; [|apply cv_const]]; (apply CV_mult; [apply cv_const|]);
      (eapply Un_cv_ext; [intros; symmetry; apply mean_bind|]);
      refine (draw_distance_tends n ltac:(lia) _ _ _); intros m;
      (eapply Un_cv_ext; [|apply (Each i I), lands_inside, I]); intros b; unfold lands;
      (destruct andb eqn:Inside; [|easy]); apply andb_prop in Inside as [?%Z.leb_le _];
      now rewrite Z2Nat.id.
  - assert (Stay : lands n i 0 = i) by (unfold lands; destruct andb; lia).
    pose proof (steps_cover n i (fun j => Y i j - Y i i) I ltac:(cbv beta; lra)) as Cover.
    unfold law, distance_law. rewrite !Z.mul_0_r, Stay. cbv beta in Cover.
    rewrite (Sum_ext n (fun j => p n i j * Y i j)
      (fun j => p n i j * Y i i + norm n * (weight i j * (Y i j - Y i i)))).
    2: { intros j _. unfold p. cases; [subst; lra|]. unfold p_tilde, norm, weight. lra. }
    destruct (p_uniform_marginal_holds n N) as (_ & Rows & _).
    rewrite Sum_plus, Sum_scale, Sum_scale_right, <- Cover.
    change (sum (table n (p n i))) with (Sum j < n, p n i j). rewrite (proj1 (Rows i I)).
    unfold norm. cbn [INR]. field. lra.
Qed.
