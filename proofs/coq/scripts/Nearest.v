(* nearest_levels finds the nearest levels, and a share is the length of a level's targets. *)

Require Export Shares.

Definition closest values target (k : nat) :=
  for j < length values, Rabs (values.[k] - target) <= Rabs (values.[j] - target).
Definition between values target (k : nat) :=
  (k = O \/ values.[k - 1] + values.[k] <= 2 * target) /\
  (S k = length values \/ 2 * target <= values.[k] + values.[S k]).

Ltac signs := unfold Rabs in *; repeat destruct Rcase_abs.

Lemma closest_between values target k : rising values -> (k < length values)%nat ->
  closest values target k <-> between values target k.
Proof.
  intros R K. split.
  - intros C. split.
    + destruct (Nat.eq_dec k 0); [now left|right]. specialize (C (k - 1)%nat ltac:(lia)).
      pose proof (rising_lt values (k - 1) k R ltac:(lia)). signs; lra.
    + destruct (Nat.eq_dec (S k) (length values)); [now left|right].
      specialize (C (S k) ltac:(lia)).
      pose proof (rising_lt values k (S k) R ltac:(lia)). signs; lra.
  - intros [Below Above] j J. destruct (lt_eq_lt_dec j k) as [[L| ->]|L]; [|lra|].
    + destruct Below; [lia|]. pose proof (rising_lt values (k - 1) k R ltac:(lia)).
      pose proof (rising_le values j (k - 1) R ltac:(lia)). signs; lra.
    + destruct Above; [lia|]. pose proof (rising_lt values k (S k) R ltac:(lia)).
      pose proof (rising_le values (S k) j R ltac:(lia)). signs; lra.
Qed.

Lemma bisect_left_ok values target : rising values ->
  exists a : nat, bisect_left values target = Some (Z.of_nat a) /\ (a <= length values)%nat /\
    for k < length values, ((k < a)%nat <-> values.[k] < target).
Proof.
  intros R. unfold bisect_left, len. replace (forallb _ _) with true.
  2: { pose proof (rising_length _ R). rewrite (as_table values).
       replace (length values) with (S (length values - 1)) by lia. rewrite pairwise_table.
       symmetry. apply forallb_forall. intros ? (k & <- & K%in_seq)%in_map_iff.
       pose proof (rising_lt values k (S k) R ltac:(lia)).
       unfold Rleb. destruct Rltb_spec with values.[S k] values.[k]; [lra|easy]. }
  eexists. split; [reflexivity|].
  enough (Prefix : forall n, (n <= length values)%nat ->
    let a := length (filter (fun x => Rltb x target) (table n (fun k => values.[k]))) in
    (a <= n)%nat /\ for k < n, ((k < a)%nat <-> values.[k] < target)).
  { specialize (Prefix _ (le_n _)). now rewrite <- as_table in Prefix. }
  induction n; intros N; [split; [easy|lia]|]. destruct IHn as [A I]; [lia|].
  cbv zeta. rewrite table_last, filter_app, app_length. set (a := length _) in *. cbn [filter].
  destruct (Rltb_spec values.[n] target); cbn [length]; (split; [lia|]); intros k K.
  - assert (All : for j < S n, values.[j] < target).
    { intros. pose proof (rising_le values j n R ltac:(lia)). lra. }
    split; [auto|]. intros _. destruct n; [lia|].
    pose proof (proj2 (I n ltac:(lia)) (All n ltac:(lia))). lia.
  - rewrite Nat.add_0_r. destruct (Nat.eq_dec k n) as [->|]; [split; [lia|lra]|]. apply I. lia.
Qed.

Lemma abs_Rabs x : abs x = Rabs x.
Proof. unfold abs. destruct (Rltb_spec x 0); signs; lra. Qed.

Ltac integers := repeat (match goal with
  | |- context [(?a <=? ?b)%Z] => destruct (Z.leb_spec a b); try lia
  | |- context [(?a <? ?b)%Z] => destruct (Z.ltb_spec a b); try lia
  | |- context [(?a =? ?b)%Z] => destruct (Z.eqb_spec a b); try lia
  end; cbn -[Z.of_nat item Z.eqb]).
Ltac reals := repeat (match goal with
  | |- context [Rltb ?a ?b] => destruct (Rltb_spec a b); try lra
  | |- context [Reqb ?a ?b] => destruct (Reqb_spec a b); try lra
  end; cbn -[Z.of_nat]).
Ltac name_nearest := eexists; split; [reflexivity|];
  split; [split; [easy|repeat (apply NoDup_cons || apply NoDup_nil); cbn [In]; lia]|].

Lemma nearest_levels_ok values target : rising values ->
  let! nearest := Model.nearest_levels values target in
  (nearest <> [] /\ NoDup nearest) /\ forall z, In z nearest <->
    exists k : nat, z = k /\ (k < length values)%nat /\ between values target k.
Proof.
  intros R. pose proof (rising_length _ R). unfold Model.nearest_levels.
  destruct (bisect_left_ok values target R) as (a & -> & A & Side). cbn [bind keep both fst snd].
  unfold len.
  assert (Near : for k < length values, between values target k -> (k = a \/ S k = a)%nat).
  { intros k K [Below Above]. destruct (lt_eq_lt_dec k a) as [[L|]|L]; auto.
    - destruct (Nat.eq_dec (S k) a); auto. destruct Above; [lia|].
      pose proof (proj1 (Side k K) L). pose proof (proj1 (Side (S k) ltac:(lia)) ltac:(lia)). lra.
    - destruct Below; [lia|]. pose proof (rising_lt values (k - 1) k R ltac:(lia)).
      pose proof (proj2 (Side (k - 1)%nat ltac:(lia)) ltac:(lra)). lia. }
  assert (Over : (a < length values)%nat -> target <= values.[a]).
  { intros L. apply Rnot_lt_le. intros ?%Side; lia. }
  destruct a as [|a]; [|replace (S a - 1)%Z with (Z.of_nat a) by lia]; integers;
    rewrite !item_nth by lia; cbn -[Z.of_nat Z.eqb]; unfold lookup; cbn -[Z.of_nat Z.eqb]; integers.
  - reals. name_nearest. intros z. split.
    + intros [<-|[]]. exists O. repeat split; auto.
      destruct (Nat.eq_dec 1 (length values)); [now left|right].
      pose proof (rising_lt values 0 1 R ltac:(lia)). specialize (Over ltac:(lia)). lra.
    + intros (k & -> & K & [->|]%Near); [now left|lia|easy].
  - specialize (Over ltac:(lia)). pose proof (proj1 (Side a ltac:(lia)) ltac:(lia)).
    assert (Left : between values target a <-> 2 * target <= values.[a] + values.[S a]).
    { split; [intros [_ []]; [lia|easy]|]. split; [|now right].
      right. pose proof (rising_le values (a - 1) a R ltac:(lia)). lra. }
    assert (Right : between values target (S a) <-> values.[a] + values.[S a] <= 2 * target).
    { unfold between. replace (S a - 1)%nat with a by lia. split; [now intros [[] _]|].
      split; [now right|]. destruct (Nat.eq_dec (S (S a)) (length values)); [now left|right].
      pose proof (rising_le values (S a) (S (S a)) R ltac:(lia)). lra. }
    rewrite !abs_Rabs, (Rabs_left (values.[a] - _)), (Rabs_right (values.[S a] - _)) by lra.
    reals; name_nearest; intros z; cbn [In]; split.
    all: try (intros (k & -> & K & B); destruct (Near k K B) as [->|[= ->]];
              [apply Right in B|apply Left in B]; (tauto || lra)).
    all: intros I; decompose [or] I; subst; try easy; eexists; (split; [reflexivity|]);
         (split; [lia|]); (apply Left || apply Right); lra.
  - reals. name_nearest. intros z. split.
    + intros [<-|[]]. exists a. repeat split; [lia| |left; lia]. right.
      pose proof (proj1 (Side a ltac:(lia)) ltac:(lia)).
      pose proof (rising_le values (a - 1) a R ltac:(lia)). lra.
    + intros (k & -> & K & B%Near); [left; lia|easy].
Qed.

Lemma nearest_levels_listed values target : rising values -> exists nearest,
  Model.nearest_levels values target = Some (map Z.of_nat nearest) /\
  nearest <> [] /\ NoDup nearest /\
  forall k, In k nearest <-> (k < length values)%nat /\ closest values target k.
Proof.
  intros R. destruct (nearest_levels_ok values target R) as (nearest & -> & [N D] & I).
  assert (Whole : nearest = map Z.of_nat (map Z.to_nat nearest)).
  { rewrite map_map, <- map_id at 1. apply map_ext_in. intros ? (k & -> & _)%I. lia. }
  exists (map Z.to_nat nearest). rewrite <- Whole. split; [easy|]. split; [now destruct nearest|].
  split; [apply (NoDup_map_inv Z.of_nat); now rewrite <- Whole|]. intros k. rewrite in_map_iff.
  split.
  - intros (? & <- & (j & -> & J & B)%I). now rewrite Nat2Z.id, closest_between.
  - intros [K C%closest_between]; auto. exists k. rewrite Nat2Z.id, I. eauto.
Qed.
Lemma nearest_of_one values target :
  rising values -> length values = 1%nat -> Model.nearest_levels values target = Some [0%Z].
Proof.
  intros R One. destruct (nearest_levels_listed values target R) as (nearest & -> & N & D & I).
  assert (Zero : forall k, In k nearest -> k = O) by (intros k ?%I; lia).
  destruct nearest as [|a [|b ?]]; [easy|now rewrite (Zero a) by apply in_eq|].
  rewrite (Zero a), (Zero b) in D by auto with datatypes. apply NoDup_cons_iff in D as [[] _].
  apply in_eq.
Qed.
Lemma between_edges values eps target k : (k < length values)%nat ->
  lowest values - eps / 2 <= target <= highest values + eps / 2 ->
  between values target k <-> edge values eps k <= target <= edge values eps (S k).
Proof.
  intros. unfold between, edge. replace (S k - 1)%nat with k by lia.
  cases; (split; [intros [[] []]; try lia; lra|intros; split; (now left) || (right; lra)]).
Qed.

Theorem nearest_rule_holds : nearest_rule.
Proof.
  intros values target R. destruct (nearest_levels_ok values target R) as (nearest & -> & _ & I).
  exists nearest. split; [easy|]. intros z. rewrite I.
  split; intros (k & -> & K & C); exists k; do 2 (split; [easy|]); now apply closest_between.
Qed.

Theorem share_is_length_holds : share_is_length.
Proof.
  intros values eps R E low high. split; [apply target_interval_ok|]. name_shares. intros k K.
  exists (edge values eps k), (edge values eps (S k)). rewrite table_nth by easy.
  assert (Inside :
    forall j, (j < length values)%nat -> lowest values <= values.[j] <= highest values).
  { intros. split; apply rising_le; auto; lia. }
  pose proof (Inside k K). pose proof (Inside (k - 1)%nat ltac:(lia)).
  pose proof (rising_le values (k - 1) k R ltac:(lia)).
  assert (Next : S k <> length values -> values.[k] <= values.[S k] <= highest values).
  { intros. split; apply rising_le; auto; lia. }
  split; [|split; [|split]].
  1, 2: unfold edge, low, high; replace (S k - 1)%nat with k by lia; cases;
        try specialize (Next ltac:(easy)); lra.
  - unfold share. destruct (Nat.eqb_spec (length values) 1) as [One|N].
    + unfold edge, low, high. cases. lra.
    + pose proof (width_pos values eps R E N). unfold width, low, high in *. field. lra.
  - intros target T. destruct (nearest_levels_ok values target R) as (nearest & -> & _ & I).
    exists nearest. split; [easy|]. rewrite I. transitivity (between values target k).
    { split; [now intros (j & ->%Nat2Z.inj & _ & B)|now exists k]. }
    now apply between_edges.
Qed.
