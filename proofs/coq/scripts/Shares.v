(* level_shares in closed form, and all that follows from that form alone. *)

Require Export Tables.

(* Level k is nearest from edge k to edge k + 1. *)
Definition edge values eps (k : nat) :=
  if k =? 0 then lowest values - eps / 2 else
  if k =? length values then highest values + eps / 2 else (values.[k - 1] + values.[k]) / 2.
Definition width values eps := highest values - lowest values + eps.
Definition share values eps k :=
  if length values =? 1 then 1 else (edge values eps (S k) - edge values eps k) / width values eps.

Lemma width_pos values eps :
  rising values -> 0 <= eps -> length values <> 1%nat -> 0 < width values eps.
Proof.
  intros R E N. pose proof (rising_length _ R). unfold width, highest, lowest.
  pose proof (rising_lt values 0 (length values - 1) R ltac:(lia)). lra.
Qed.

Lemma target_interval_ok a b eps : Model.target_interval a b eps = Some (a - eps / 2, b + eps / 2).
Proof. unfold Model.target_interval. now run. Qed.

Lemma level_shares_ok values eps : rising values -> 0 <= eps ->
  Model.level_shares values eps = Some (table (length values) (share values eps)).
Proof.
  intros R E. pose proof (rising_length _ R). unfold Model.level_shares, len, share.
  destruct (Z.eqb_spec (length values) 1), (Nat.eqb_spec (length values) 1) as [One|Many]; try lia.
  { now rewrite One. }
  pose proof (width_pos values eps R E Many) as W. unfold width in *.
  rewrite item_lowest, item_highest by apply R. run. rewrite target_interval_ok. run.
  destruct (length values) as [|m] eqn:L; [lia|].
  rewrite (as_table values) at 1. rewrite L, pairwise_table.
  rewrite (each_table (fun k => edge values eps (S k))).
  2: { intros. unfold Model.midpoint, edge. run. cases. now replace (S k - 1)%nat with k by lia. }
  run. replace (_ ++ _) with (table (S (S m)) (edge values eps)).
  2: { rewrite table_first, table_last. unfold edge at 1 3. now cases. }
  rewrite pairwise_table. erewrite each_table; [easy|].
  intros. unfold Model.cell_share. run. do 2 f_equal. lra.
Qed.

(* A cell is half of the room below its level, and half of the room above. *)
Definition room values eps (k : nat) :=
  if (k =? 0) || (k =? length values) then eps else values.[k] - values.[k - 1].

Lemma edge_below values eps k : (k < length values)%nat ->
  edge values eps k = values.[k] - room values eps k / 2.
Proof. intros. unfold edge, room, lowest. cases; cbn [orb]; subst; lra. Qed.
Lemma edge_above values eps k : (k < length values)%nat ->
  edge values eps (S k) = values.[k] + room values eps (S k) / 2.
Proof.
  intros. unfold edge, room, highest. cases; cbn [orb].
  - now replace (length values - 1)%nat with k by lia.
  - replace (S k - 1)%nat with k by lia. lra.
Qed.
Lemma share_rooms values eps k : (k < length values)%nat -> length values <> 1%nat ->
  share values eps k = (room values eps k + room values eps (S k)) / 2 / width values eps.
Proof. intros. unfold share. cases. rewrite edge_above, edge_below by easy. f_equal. lra. Qed.

(* The two rooms are ends * eps + gaps, where the gaps lie within the range. *)
Lemma rooms values k : rising values -> (k < length values)%nat -> length values <> 1%nat ->
  exists ends gaps, (ends = 0 \/ ends = 1) /\ (S k = length values -> ends = 1) /\
    0 < gaps <= highest values - lowest values /\
    forall eps, share values eps k = (ends * eps + gaps) / 2 / width values eps.
Proof.
  intros R K N. set (n := length values) in *.
  exists (if (k =? 0) || (S k =? n) then 1 else 0),
    (values.[Nat.min (S k) (n - 1)] - values.[k - 1]).
  split; [|split; [|split]].
  - destruct orb; auto.
  - intros. now cases.
  - pose proof (rising_lt values (k - 1) (Nat.min (S k) (n - 1)) R ltac:(lia)).
    pose proof (rising_le values 0 (k - 1) R ltac:(lia)).
    pose proof (rising_le values (Nat.min (S k) (n - 1)) (n - 1) R ltac:(lia)).
    unfold highest, lowest. fold n. lra.
  - intros. rewrite share_rooms by easy. do 2 f_equal. unfold room. fold n.
    replace (S k - 1)%nat with k by lia. cases; cbn [orb].
    + rewrite Nat.min_l by lia. subst k. cbn. lra.
    + replace (Nat.min (S k) (n - 1)) with k by lia. lra.
    + rewrite Nat.min_l by lia. lra.
Qed.

Lemma edge_rises values eps i j : rising values -> 0 <= eps -> (i <= j <= length values)%nat ->
  edge values eps i <= edge values eps j.
Proof.
  intros R E [L N]. induction L as [|j L IH]; [lra|]. specialize (IH ltac:(lia)).
  assert (Room : forall k, (k <= length values)%nat -> 0 <= room values eps k).
  { intros. unfold room. cases; cbn [orb]; try easy.
    pose proof (rising_le values (k - 1) k R ltac:(lia)). lra. }
  pose proof (Room j ltac:(lia)). pose proof (Room (S j) N).
  rewrite (edge_below _ _ j) in IH by easy. rewrite edge_above by easy. lra.
Qed.

Lemma share_one values eps k : length values = 1%nat -> share values eps k = 1.
Proof. unfold share. now intros ->. Qed.

Lemma share_pos values eps k :
  rising values -> 0 <= eps -> (k < length values)%nat -> 0 < share values eps k.
Proof.
  intros R E K. destruct (Nat.eq_dec (length values) 1) as [|N]; [rewrite share_one; auto; lra|].
  destruct (rooms values k R K N) as (ends & gaps & Ends & _ & G & ->).
  apply Rdiv_lt_0_compat; [nra|now apply width_pos].
Qed.

Lemma share_total values eps :
  rising values -> 0 <= eps -> sum (table (length values) (share values eps)) = 1.
Proof.
  intros R E. pose proof (rising_length _ R). unfold share.
  destruct (Nat.eqb_spec (length values) 1) as [->|N]; [cbn; lra|].
  pose proof (width_pos values eps R E N).
  rewrite (Sum_telescope (fun k => edge values eps k / width values eps)) by (intros; lra).
  unfold edge, width in *. cases. field. lra.
Qed.

Ltac name_shares := eexists; split; [now apply level_shares_ok; auto; lra|].

Theorem selection_normalized_holds : selection_normalized.
Proof.
  intros values eps R E. name_shares. split; [apply table_length|]. split; [|now apply share_total].
  intros. rewrite table_nth by easy. now apply share_pos.
Qed.

Theorem no_takeover_holds : no_takeover.
Proof.
  intros values eps R E N. name_shares. intros k K. rewrite table_nth by easy.
  destruct (rooms values k R K) as (ends & gaps & Ends & _ & G & ->); [lia|].
  apply div_le; unfold width; nra.
Qed.

Theorem mean_fitness_holds : mean_fitness.
Proof.
  intros values eps R E. name_shares. pose proof (rising_length _ R).
  destruct (Nat.eq_dec (length values) 1) as [One|N].
  { unfold highest, lowest. rewrite One. cbn. rewrite share_one by easy. lra. }
  pose proof (width_pos values eps R E N).
  (* Twice the area under the steps, up to an edge. *)
  set (area k := if k =? 0 then lowest values * (lowest values - eps) else
    if k =? length values then highest values * (highest values + eps) else
    values.[k - 1] * values.[k]).
  rewrite (Sum_telescope (fun k => area k / 2 / width values eps)).
  - unfold area, width in *. cases. field. lra.
  - intros k K. rewrite table_nth, share_rooms by easy. unfold room, area, lowest, highest.
    replace (S k - 1)%nat with k by lia.
    cases; cbn [orb]; try replace (length values - 1)%nat with k by lia; subst; field; lra.
Qed.

(** * Grids *)

Lemma grid_rising origin eps n : 0 < eps -> (1 <= n)%nat -> rising (points origin eps n).
Proof.
  intros. split; [apply not_empty|]; rewrite table_length; [easy|].
  intros j J i I. rewrite !table_nth by lia. apply lt_INR in I. nra.
Qed.
Lemma grid_span origin eps n : (1 <= n)%nat ->
  highest (points origin eps n) - lowest (points origin eps n) = (INR n - 1) * eps.
Proof.
  intros. unfold highest, lowest. rewrite table_length, !table_nth, minus_INR by lia. cbn. lra.
Qed.
Lemma grid_share origin eps n k :
  0 < eps -> (k < n)%nat -> share (points origin eps n) eps k = 1 / INR n.
Proof.
  intros E K. destruct (Nat.eq_dec n 1) as [->|N]; [cbn; lra|].
  assert (Room : forall j, (j <= n)%nat -> room (points origin eps n) eps j = eps).
  { intros. unfold room. rewrite table_length. cases; cbn [orb]; try easy.
    rewrite !table_nth, minus_INR by lia. cbn. lra. }
  rewrite share_rooms, !Room by (rewrite ?table_length; lia).
  unfold width. rewrite grid_span by lia. pose proof (INR_from_1 n ltac:(lia)). field. nra.
Qed.

Lemma uniform_share_ok (n : nat) : (1 <= n)%nat -> Model.uniform_share n = Some (1 / INR n).
Proof. intros N%INR_from_1. unfold Model.uniform_share. run. now rewrite INR_IZR_INZ. Qed.

Theorem interval_extends_discrete_holds : interval_extends_discrete.
Proof.
  intros origin eps n E N values. split; [|now apply uniform_share_ok]. unfold values.
  rewrite level_shares_ok, table_length, <- table_const by (try apply grid_rising; auto; lra).
  f_equal. apply table_ext. intros. now apply grid_share.
Qed.

Theorem top_level_bound_holds : top_level_bound.
Proof.
  intros values origin eps n R E Grid. name_shares. intros k K. rewrite table_nth by easy.
  assert (N : 1 <= INR n) by (destruct (Grid k K) as (m & ? & _); apply INR_from_1; lia).
  assert (Bound : 1 / INR n <= share values eps k).
  { destruct (Nat.eq_dec (length values) 1) as [|Many].
    { rewrite share_one by easy. replace 1 with (1 / 1) at 2 by lra. apply div_le; lra. }
    assert (Room : forall j, (j <= length values)%nat -> eps <= room values eps j).
    { intros. unfold room. cases; cbn [orb]; try lra.
      pose proof (rising_lt values (j - 1) j R ltac:(lia)) as L.
      destruct (Grid (j - 1)%nat) as (a & _ & A), (Grid j) as (b & _ & B); try lia.
      assert (INR (S a) <= INR b) by (apply le_INR, INR_lt; nra). rewrite S_INR in *. nra. }
    assert (width values eps <= INR n * eps).
    { unfold width, highest, lowest.
      destruct (Grid O) as (a & _ & ?), (Grid (length values - 1)%nat) as (b & B & ?); try lia.
      apply le_INR in B. rewrite S_INR in B. pose proof (pos_INR a). nra. }
    pose proof (Room k ltac:(lia)). pose proof (Room (S k) K).
    rewrite share_rooms by easy. apply div_le; [lra|apply width_pos; auto; lra|nra]. }
  assert (0 < 1 / INR n) by (apply Rdiv_lt_0_compat; lra).
  split; [easy|]. split; eexists; (split; [reflexivity|]); [|easy].
  replace (1 / INR n ^ 2) with (1 / INR n * (1 / INR n)) by (field; lra). nra.
Qed.

(** * The effective scale *)

Definition hat a b (size : nat) := if size =? 1 then 0 else (b - a) / (INR size - 1).

Lemma effective_scale_ok a b (size : nat) :
  (1 <= size)%nat -> Model.effective_scale a b size = Some (hat a b size).
Proof.
  intros. unfold Model.effective_scale, hat. destruct (Z.eqb_spec size 1); cases; [easy|].
  pose proof (INR_from_2 size ltac:(lia)). rewrite minus_IZR. run. now rewrite INR_IZR_INZ.
Qed.
Lemma hat_nonneg a b size : (1 <= size)%nat -> a <= b -> 0 <= hat a b size.
Proof.
  intros. unfold hat. cases; [lra|]. pose proof (INR_from_2 size ltac:(lia)). apply div_nonneg; lra.
Qed.

Theorem effective_scale_holds : effective_scale.
Proof.
  unfold effective_scale, Model.grid_size, Model.grid_point. split.
  { intros. run. f_equal. field. lra. }
  intros sorted L. set (size := length sorted).
  assert (N : (2 <= size)%nat) by (destruct sorted as [|a [|b l]]; cbn in *; [lra|lra|lia]).
  eexists. split; [apply effective_scale_ok; lia|]. unfold hat. cases.
  rewrite <- INR_IZR_INZ, minus_INR by lia. apply INR_from_2 in N. cbn [INR]. split; [|split].
  - now rewrite (Sum_telescope (fun i => sorted.[i])).
  - rewrite divide_ok by (apply Rgt_not_eq, Rdiv_lt_0_compat; lra). run. f_equal. field. lra.
  - f_equal. field. lra.
Qed.

Lemma share_at_hat values size k :
  rising values -> (2 <= size)%nat -> (k < length values)%nat -> length values <> 1%nat ->
  exists ends, (ends = 0 \/ ends = 1) /\ (S k = length values -> ends = 1) /\
    0 < share values 0 k <= 1 / 2 /\
    share values (hat (lowest values) (highest values) size) k =
      (ends + 2 * (INR size - 1) * share values 0 k) / (2 * INR size).
Proof.
  intros R Size K N. destruct (rooms values k R K N) as (ends & gaps & Ends & Top & G & Share).
  exists ends. rewrite !Share. unfold hat, width. cases. apply INR_from_2 in Size.
  repeat split; auto; [apply Rdiv_lt_0_compat|apply div_le|field]; nra.
Qed.

Ltac name_scale R := eexists; split; [apply effective_scale_ok; lia|];
  eexists; split; [apply level_shares_ok, hat_nonneg, rising_range; auto; lia|].

Theorem scale_limit_holds : scale_limit.
Proof.
  intros values size R Size. name_scale R. name_shares. intros k K. rewrite !table_nth by easy.
  pose proof (INR_from_2 _ Size). apply Rabs_le.
  assert (0 < 1 / (2 * INR size)) by (apply Rdiv_lt_0_compat; lra).
  destruct (Nat.eq_dec (length values) 1) as [|N]; [rewrite !share_one by easy; lra|].
  destruct (share_at_hat values size k R Size K N) as (ends & Ends & _ & B & ->).
  set (s := share values 0 k) in *.
  replace (_ - s) with ((ends - 2 * s) * (1 / (2 * INR size))) by (field; lra). nra.
Qed.

Theorem best_probability_holds : best_probability.
Proof.
  intros values size R Size. name_scale R. pose proof (rising_length _ R).
  pose proof (INR_from_2 _ Size). set (scale := hat _ _ _).
  unfold highest. rewrite table_length, table_nth by lia. unfold scale. split.
  - destruct (Nat.eq_dec (length values) 1) as [|N].
    { rewrite share_one by easy. replace 1 with (1 / 1) at 2 by lra. apply div_lt; lra. }
    destruct (share_at_hat values size (length values - 1) R Size) as (ends & _ & Top & B & ->);
      try lia.
    rewrite Top by lia. apply div_lt; try apply Rmult_lt_compat_r; nra.
  - intros origin gap G ->. unfold hat. cases. rewrite grid_span, table_length by lia.
    replace (_ / (INR size - 1)) with gap by (field; lra). apply grid_share; auto; lia.
Qed.
