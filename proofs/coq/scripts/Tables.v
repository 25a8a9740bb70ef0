(* Lists as tables of a function, their sums, and Python's operations on them. *)

Require Export Lra Lia Psatz Python Theorems.

Lemma Reqb_spec x y : reflect (x = y) (Reqb x y).
Proof. unfold Reqb. destruct Req_EM_T; now constructor. Qed.
Lemma Rltb_spec x y : reflect (x < y) (Rltb x y).
Proof. unfold Rltb. destruct Rlt_dec; now constructor. Qed.
Lemma Rleb_spec x y : reflect (x <= y) (Rleb x y).
Proof. unfold Rleb. destruct (Rltb_spec y x); constructor; lra. Qed.
Lemma same_list_spec a b : reflect (a = b) (same_list a b).
Proof. unfold same_list. destruct list_eq_dec; now constructor. Qed.
Lemma divide_ok x y : y <> 0 -> divide x y = Some (x / y).
Proof. unfold divide. now destruct (Reqb_spec y 0). Qed.

(* Run the translated code up to the next step that needs an argument. *)
Ltac run := cbn [bind]; repeat (rewrite divide_ok by (rewrite <- ?INR_IZR_INZ; lra); cbn [bind]).

Ltac cases := repeat match goal with
  | |- context [?a =? ?b] => destruct (Nat.eqb_spec a b); try lia
  end.

Lemma INR_from_1 n : (1 <= n)%nat -> 1 <= INR n.
Proof. apply (le_INR 1). Qed.
Lemma INR_from_2 n : (2 <= n)%nat -> 2 <= INR n.
Proof. apply (le_INR 2). Qed.
Lemma div_le a b c d : 0 < b -> 0 < d -> a * d <= c * b -> a / b <= c / d.
Proof.
  intros. apply (Rmult_le_reg_r (b * d)); [nra|].
  replace (a / b * (b * d)) with (a * d) by (field; lra).
  now replace (c / d * (b * d)) with (c * b) by (field; lra).
Qed.
Lemma div_lt a b c d : 0 < b -> 0 < d -> a * d < c * b -> a / b < c / d.
Proof.
  intros. apply (Rmult_lt_reg_r (b * d)); [nra|].
  replace (a / b * (b * d)) with (a * d) by (field; lra).
  now replace (c / d * (b * d)) with (c * b) by (field; lra).
Qed.
Lemma div_nonneg a b : 0 <= a -> 0 < b -> 0 <= a / b.
Proof. intros. apply Rmult_le_pos; [easy|]. now left; apply Rinv_0_lt_compat. Qed.
Lemma some_nat_above x : exists n, x < INR n.
Proof.
  exists (Z.to_nat (up x)). rewrite INR_IZR_INZ.
  eapply Rlt_le_trans; [apply archimed|apply IZR_le; lia].
Qed.

(** * Tables *)

Lemma table_length {A} n (f : nat -> A) : length (table n f) = n.
Proof. now rewrite map_length, seq_length. Qed.
Lemma table_nth {A} n (f : nat -> A) k d : (k < n)%nat -> nth k (table n f) d = f k.
Proof.
  intros. rewrite (nth_indep _ d (f O)) by now rewrite table_length. now rewrite map_nth, seq_nth.
Qed.
Lemma table_ext {A} n (f g : nat -> A) : (for k < n, f k = g k) -> table n f = table n g.
Proof. intros E. apply map_ext_in. intros k K%in_seq. apply E. lia. Qed.
Lemma table_first {A} n (f : nat -> A) : table (S n) f = f O :: table n (fun k => f (S k)).
Proof. cbn. now rewrite <- seq_shift, map_map. Qed.
Lemma table_last {A} n (f : nat -> A) : table (S n) f = table n f ++ [f n].
Proof. now rewrite seq_S, map_app. Qed.
Lemma seq_from start n : seq start n = table n (fun k => (start + k)%nat).
Proof. induction n; [easy|]. now rewrite table_last, seq_S, IHn. Qed.
Lemma table_const {A} n (x : A) : table n (fun _ => x) = repeat x n.
Proof. induction n; [easy|]. rewrite table_first. cbn. now f_equal. Qed.
Lemma any_as_table {A} (l : list A) d : l = table (length l) (fun k => nth k l d).
Proof.
  apply (nth_ext _ _ d d); [now rewrite table_length|]. intros. now rewrite table_nth.
Qed.
Lemma as_table (l : list R) : l = table (length l) (fun k => l.[k]).
Proof. apply any_as_table. Qed.
Lemma map_as_table {A} (f : R -> A) l : map f l = table (length l) (fun k => f l.[k]).
Proof. rewrite (as_table l) at 1. apply map_map. Qed.
Lemma map_at (f : R -> R) l k : (k < length l)%nat -> (map f l).[k] = f l.[k].
Proof. intros. now rewrite map_as_table, table_nth. Qed.
Lemma not_empty {A} (l : list A) : l <> [] <-> (1 <= length l)%nat.
Proof. destruct l; cbn; split; try easy; lia. Qed.

(** * Sums *)

Lemma sum_app a b : sum (a ++ b) = sum a + sum b.
Proof. unfold sum. induction a; cbn; lra. Qed.
Lemma Sum_0 f : sum (table 0 f) = 0.
Proof. easy. Qed.
Lemma Sum_S n f : sum (table (S n) f) = sum (table n f) + f n.
Proof. rewrite table_last, sum_app. cbn. lra. Qed.
Ltac by_terms n := induction n; rewrite ?Sum_S, ?Sum_0, ?S_INR; cbn [INR].

Lemma Sum_ext n f g : (for k < n, f k = g k) -> sum (table n f) = sum (table n g).
Proof. intros. f_equal. now apply table_ext. Qed.
Lemma Sum_plus n f g : Sum k < n, (f k + g k) = sum (table n f) + sum (table n g).
Proof. by_terms n; lra. Qed.
Lemma Sum_scale n c f : Sum k < n, c * f k = c * sum (table n f).
Proof. by_terms n; nra. Qed.
Lemma Sum_const n c : Sum k < n, c = INR n * c.
Proof. by_terms n; lra. Qed.
Lemma Sum_le n f g : (for k < n, f k <= g k) -> sum (table n f) <= sum (table n g).
Proof. by_terms n; intros L; [lra|]. apply Rplus_le_compat; auto. Qed.
Lemma Sum_nonneg n f : (for k < n, 0 <= f k) -> 0 <= sum (table n f).
Proof. intros L%(Sum_le n (fun _ => 0)). rewrite Sum_const in L. lra. Qed.
Lemma Sum_telescope F n f : (for k < n, f k = F (S k) - F k) -> sum (table n f) = F n - F O.
Proof. by_terms n; intros E; [lra|]. rewrite IHn, E by auto. lra. Qed.
Lemma Sum_swap n m f : Sum i < n, Sum j < m, f i j = Sum j < m, Sum i < n, f i j.
Proof.
  induction n; [cbn [seq map]; rewrite Sum_const; cbn; lra|].
  rewrite Sum_S, IHn, <- Sum_plus. apply Sum_ext. intros. now rewrite Sum_S.
Qed.
Lemma Sum_single i n f : (i < n)%nat -> (for k < n, k <> i -> f k = 0) -> sum (table n f) = f i.
Proof.
  induction 1; intros Z; rewrite Sum_S.
  - rewrite (Sum_ext _ _ (fun _ => 0)), Sum_const; [lra|]. intros. apply Z; lia.
  - rewrite IHle, (Z m) by (auto; lia). lra.
Qed.
Lemma Sum_term i n f : (i < n)%nat -> (for k < n, 0 <= f k) -> f i <= sum (table n f).
Proof.
  induction 1; intros P; rewrite Sum_S.
  - pose proof (Sum_nonneg i f ltac:(auto)). lra.
  - pose proof (IHle ltac:(auto)). pose proof (P m ltac:(auto)). lra.
Qed.

Lemma Sum_scale_right n c f : Sum k < n, f k * c = sum (table n f) * c.
Proof. by_terms n; nra. Qed.
Lemma Sum_zero n f : (for k < n, f k = 0) -> sum (table n f) = 0.
Proof. intros E. rewrite (Sum_ext _ _ _ E), Sum_const. lra. Qed.
Lemma Sum_between n f g h : (for k < n, f k <= g k <= h k) ->
  sum (table n f) <= sum (table n g) <= sum (table n h).
Proof. intros B. split; apply Sum_le; intros; now apply B. Qed.
Lemma Sum_shifted (g : nat -> R) total start n : (start + n <= total)%nat ->
  Sum j < n, g (start + j)%nat = Sum t < total,
  g t * (if (start <=? t) && (t <? start + n) then 1 else 0).
Proof.
  induction n; intros Fits.
  - symmetry. apply Sum_zero. intros t _.
    destruct (Nat.leb_spec start t), (Nat.ltb_spec t (start + 0)); cbn; lia || lra.
  - rewrite Sum_S, IHn by lia.
    replace (g (start + n)%nat) with (Sum t < total, (if t =? start + n then g t else 0))
      by (rewrite (Sum_single (start + n)); intros; cases; easy || lia).
    rewrite <- Sum_plus. apply Sum_ext. intros t _.
    destruct (Nat.leb_spec start t), (Nat.ltb_spec t (start + n)), (Nat.ltb_spec t (start + S n));
      cases; cbn [andb]; lra.
Qed.
Lemma Sum_uniform n : (1 <= n)%nat -> Sum i < n, 1 / INR n = 1.
Proof. intros N%INR_from_1. rewrite Sum_const. field. lra. Qed.
Lemma sum_cons a l : sum (a :: l) = a + sum l.
Proof. easy. Qed.
Lemma sum_as_table {A} (X : A -> R) l d : sum (map X l) = Sum k < length l, X (nth k l d).
Proof. rewrite (any_as_table l d) at 1. now rewrite map_map. Qed.
Lemma sum_concat {A} (X : A -> R) ls :
  sum (map X (concat ls)) = sum (map (fun l => sum (map X l)) ls).
Proof. induction ls; [easy|]. cbn [concat map]. now rewrite map_app, sum_app, IHls. Qed.
Lemma sum_filter {A} (X : A -> R) (test : A -> bool) l :
  sum (map X (filter test l)) = sum (map (fun x => if test x then X x else 0) l).
Proof.
  induction l; [easy|]. cbn [filter map]. destruct test; cbn [map]; rewrite !sum_cons; lra.
Qed.
Lemma sum_ones {A} (l : list A) : sum (map (fun _ => 1) l) = INR (length l).
Proof. induction l; [easy|]. cbn [map length]. rewrite sum_cons, S_INR. lra. Qed.
Lemma count_sum test l : INR (count test l) = Sum i < length l, (if test l.[i] then 1 else 0).
Proof. unfold count. now rewrite <- sum_ones, sum_filter, map_as_table. Qed.

(** * Python's operations *)

Lemma each_map {A B C} (h : A -> C) (f : B -> option C) (g : A -> B) l :
  (forall x, In x l -> f (g x) = Some (h x)) -> each f (map g l) = Some (map h l).
Proof. induction l; cbn; intros E; [easy|]. rewrite E, IHl; auto. Qed.
Lemma each_all {A B} (h : A -> B) f l :
  (forall x, In x l -> f x = Some (h x)) -> each f l = Some (map h l).
Proof. intros. rewrite <- (map_id l) at 1. now apply each_map. Qed.
Lemma each_table {B C} (h : nat -> C) (f : B -> option C) g n :
  (for k < n, f (g k) = Some (h k)) -> each f (table n g) = Some (table n h).
Proof. intros E. apply each_map. intros k K%in_seq. apply E. lia. Qed.
Lemma each_same {A} (l : list A) : each (fun x => Some x) l = Some l.
Proof. now rewrite (each_all (fun x => x)), map_id. Qed.
Lemma keep_map {A B} (h : A -> bool) test (g : A -> B) l :
  (forall x, In x l -> test (g x) = Some (h x)) -> keep test (map g l) = Some (map g (filter h l)).
Proof. induction l; cbn; intros E; [easy|]. rewrite E, IHl by auto. now destruct (h a). Qed.
Lemma loop_table {A T} (step : T -> A -> option T) (f : nat -> A) n (state : nat -> T) :
  (for u < n, step (state u) (f u) = Some (state (S u))) ->
  loop step (table n f) (state O) = Some (state n).
Proof.
  revert f state. induction n; intros f state E; [easy|]. rewrite table_first. cbn [loop].
  rewrite E by lia. apply (IHn _ (fun u => state (S u))). intros. apply E. lia.
Qed.
Lemma len_table {A} n (f : nat -> A) : len (table n f) = n.
Proof. unfold len. now rewrite table_length. Qed.
Lemma combine_map {A B C} (f : A -> B) (g : A -> C) l :
  combine (map f l) (map g l) = map (fun x => (f x, g x)) l.
Proof. induction l; cbn; congruence. Qed.
Lemma range_table (n : nat) : range n = table n Z.of_nat.
Proof. unfold range. now rewrite Nat2Z.id. Qed.

Lemma item_nth (l : list R) (k : nat) : (k < length l)%nat -> item l k = Some l.[k].
Proof.
  intros. unfold item. destruct (Z.ltb_spec k 0); [lia|].
  destruct (Z.ltb_spec k 0); [lia|]. rewrite Nat2Z.id. now apply nth_error_nth'.
Qed.
Lemma item_table {A} n (f : nat -> A) (k : nat) : (k < n)%nat -> item (table n f) k = Some (f k).
Proof.
  intros. unfold item. destruct (Z.ltb_spec k 0); [lia|]. destruct (Z.ltb_spec k 0); [lia|].
  now rewrite Nat2Z.id, (nth_error_nth' _ (f O)), table_nth by now rewrite ?table_length.
Qed.
Lemma item_last {A} n (f : nat -> A) : item (table (S n) f) (-1) = Some (f n).
Proof.
  rewrite <- (item_table (S n)) by lia. unfold item, len. rewrite table_length.
  change (-1 <? 0)%Z with true. destruct (Z.ltb_spec n 0); [lia|].
  cbv iota. now replace (-1 + S n)%Z with (Z.of_nat n) by lia.
Qed.
Lemma item_lowest l : l <> [] -> item l 0 = Some (lowest l).
Proof. now destruct l. Qed.
Lemma item_highest l : l <> [] -> item l (-1) = Some (highest l).
Proof.
  intros L%not_empty. unfold highest. rewrite (as_table l) at 1.
  replace (length l) with (S (length l - 1)) at 1 by lia. now rewrite item_last.
Qed.
Lemma pairwise_table {A} n (f : nat -> A) :
  pairwise (table (S n) f) = table n (fun k => (f k, f (S k))).
Proof.
  revert f. induction n; intros; [easy|].
  rewrite table_first, (table_first n (fun k => (f k, _))), <- (IHn (fun k => f (S k))).
  now rewrite table_first.
Qed.
Lemma zip_map {A B C} (f : A -> B) (g : A -> C) l :
  zip (map f l) (map g l) = Some (map (fun x => (f x, g x)) l).
Proof. unfold zip. now rewrite !map_length, Nat.eqb_refl, combine_map. Qed.

Section Dict.
  Context {K V : Type} (same : K -> K -> bool) (same_spec : forall a b, reflect (a = b) (same a b)).

  Lemma dict_last items (new : K * V) :
    dict same (items ++ [new]) = store same (dict same items) new.
  Proof using. apply fold_left_app. Qed.
  Lemma lookup_store d k (v : V) key :
    lookup same (store same d (k, v)) key = if same k key then Some v else lookup same d key.
  Proof using same_spec.
    unfold lookup. induction d as [|[a b] d IH]; cbn; [now destruct same|].
    destruct (same_spec a k); cbn; destruct (same_spec k key), (same_spec a key); auto; congruence.
  Qed.
  Lemma lookup_dict items key (v : V) :
    In (key, v) items -> (forall w, In (key, w) items -> w = v) ->
    lookup same (dict same items) key = Some v.
  Proof using same_spec.
    induction items as [|[k w] items IH] using rev_ind; [easy|]. intros I U.
    rewrite dict_last, lookup_store. destruct (same_spec k key) as [->|N].
    - f_equal. apply U, in_elt.
    - apply IH; [|auto with datatypes]. apply in_app_or in I as [I|[I|[]]]; congruence.
  Qed.
  Lemma dict_distinct (f : K -> V) keys :
    NoDup keys -> dict same (map (fun k => (k, f k)) keys) = map (fun k => (k, f k)) keys.
  Proof using same_spec.
    induction keys as [|k keys IH] using rev_ind; [easy|]. intros [D N]%NoDup_remove.
    rewrite app_nil_r in *. rewrite map_app. cbn [map]. rewrite dict_last, IH by easy. clear IH D.
    induction keys as [|a keys IH]; cbn in *; [easy|].
    destruct (same_spec a k); [tauto|]. now rewrite IH by tauto.
  Qed.
End Dict.

(** * Rising lists *)

Lemma rising_length values : rising values -> (1 <= length values)%nat.
Proof. intros [N _]. now apply not_empty. Qed.
Lemma rising_lt values i j :
  rising values -> (i < j < length values)%nat -> values.[i] < values.[j].
Proof. intros [_ R] ?. now apply R. Qed.
Lemma rising_le values i j :
  rising values -> (i <= j < length values)%nat -> values.[i] <= values.[j].
Proof. intros. destruct (Nat.eq_dec i j) as [->|]; [lra|]. left. apply rising_lt; auto; lia. Qed.
Lemma rising_inj values i j : rising values -> (i < length values)%nat -> (j < length values)%nat ->
  values.[i] = values.[j] -> i = j.
Proof.
  intros R I J E. destruct (lt_eq_lt_dec i j) as [[L|L]|L]; [|easy|].
  - pose proof (rising_lt values i j R ltac:(lia)). lra.
  - pose proof (rising_lt values j i R ltac:(lia)). lra.
Qed.
Lemma rising_range values : rising values -> lowest values <= highest values.
Proof. intros R. pose proof (rising_length _ R). apply rising_le; auto; lia. Qed.
