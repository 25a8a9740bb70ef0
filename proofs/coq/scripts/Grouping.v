(* group_equals gives the positions of each distinct value, in rising order. *)

Require Export Tables.

(** * The distinct values *)

Fixpoint add_level (x : R) (l : list R) :=
  match l with
  | [] => [x]
  | y :: rest => if Rltb x y then x :: l else if Rltb y x then y :: add_level x rest else l
  end.
Definition distinct (l : list R) := fold_right add_level [] l.
Definition positions (l : list R) (x : R) := filter (fun i => Reqb l.[i] x) (seq 0 (length l)).
Definition ordered (l : list R) := for j < length l, for i < j, l.[i] < l.[j].

Lemma ordered_cons a l : ordered (a :: l) <-> (forall x, In x l -> a < x) /\ ordered l.
Proof.
  split.
  - intros O. split.
    + intros x I. destruct (In_nth _ _ 0 I) as (j & J & <-).
      apply (O (S j)) with (i := 0%nat); cbn; lia.
    + intros j J i I. apply (O (S j)) with (i := S i); cbn; lia.
  - intros [A O] [|j] J [|i] I; cbn in *; try lia; [apply A, nth_In|apply O]; lia.
Qed.
Lemma in_add_level x y l : In y (add_level x l) <-> x = y \/ In y l.
Proof.
  induction l as [|a l IH]; cbn; [easy|].
  destruct (Rltb_spec x a), (Rltb_spec a x); cbn; try tauto. replace x with a by lra. tauto.
Qed.
Lemma add_level_ordered x l : ordered l -> ordered (add_level x l).
Proof.
  induction l as [|a l IH]; cbn; intros O; [now apply ordered_cons|].
  destruct (proj1 (ordered_cons a l) O) as [A Rest].
  destruct (Rltb_spec x a); [|destruct (Rltb_spec a x); [|easy]]; apply ordered_cons; split; auto.
  - intros y [<-|Y%A]; lra.
  - intros y [<-|Y]%in_add_level; auto.
Qed.
Lemma distinct_levels fitness : fitness <> [] -> levels_of fitness (distinct fitness).
Proof.
  assert (D : ordered (distinct fitness) /\ forall f, In f (distinct fitness) <-> In f fitness).
  { induction fitness as [|x l [O I]]; [easy|]. cbn [distinct fold_right In].
    split; [now apply add_level_ordered|]. intros. now rewrite in_add_level, <- I. }
  destruct D as [O I]. intros N. split; [split|]; auto.
  intros E. rewrite E in I. destruct fitness as [|x l]; [easy|]. apply (I x). now left.
Qed.
Lemma ordered_unique a b : ordered a -> ordered b -> (forall x, In x a <-> In x b) -> a = b.
Proof.
  revert b. induction a as [|x a IH]; intros [|y b]; [easy| | |].
  1, 2: intros _ _ I; exfalso; eapply I; now left.
  intros [X A]%ordered_cons [Y B]%ordered_cons I. cbn in I.
  assert (x = y) as ->.
  { destruct (proj1 (I x)) as [|L%Y], (proj2 (I y)) as [|G%X]; auto; lra. }
  f_equal. apply IH; auto. intros z. split; intros Z.
  - destruct (proj1 (I z)) as [->|]; auto. apply X in Z. lra.
  - destruct (proj2 (I z)) as [->|]; auto. apply Y in Z. lra.
Qed.

Lemma in_positions fitness f i :
  In i (positions fitness f) <-> (i < length fitness)%nat /\ fitness.[i] = f.
Proof.
  unfold positions. rewrite filter_In, in_seq. destruct (Reqb_spec fitness.[i] f); intuition; lia.
Qed.

(** * Sorting *)

Definition key (x : R) := (Rfloor (x / (1 / 18446744073709551616)), x).

Lemma before_key x y : before (key x) (key y) = Rltb x y.
Proof.
  unfold before, key, Rfloor. cbn [fst snd]. set (a := x / _). set (b := y / _).
  destruct (base_Int_part a), (base_Int_part b).
  destruct (Z.ltb_spec (Int_part a) (Int_part b)) as [L%Zlt_le_succ%IZR_le|G].
  - rewrite succ_IZR in L. destruct (Rltb_spec x y); [easy|]. unfold a, b in *. lra.
  - destruct (Z.eqb_spec (Int_part a) (Int_part b)); [easy|].
    assert (L : (Int_part b + 1 <= Int_part a)%Z) by lia. apply IZR_le in L. rewrite plus_IZR in L.
    destruct (Rltb_spec x y); [|easy]. unfold a, b in *. lra.
Qed.

Section Sorting.
  Context (fitness : list R).
  Let keyed (i : nat) := (key fitness.[i], Z.of_nat i).
  Definition by_value values (l : list nat) :=
    flat_map (fun v => filter (fun i => Reqb fitness.[i] v) l) values.

  Lemma in_by_value values l i : In i (by_value values l) -> In fitness.[i] values /\ In i l.
  Proof using.
    intros (v & V & [I E]%filter_In)%in_flat_map. now destruct (Reqb_spec fitness.[i] v) as [->|].
  Qed.
  Lemma insert_after i l rest : (forall j, In j l -> fitness.[j] < fitness.[i]) ->
    insert (keyed i) (map keyed l ++ rest) = map keyed l ++ insert (keyed i) rest.
  Proof using.
    induction l as [|j l IH]; intros Less; [easy|]. cbn [map app insert keyed fst].
    rewrite before_key. destruct (Rltb_spec fitness.[j] fitness.[i]) as [|[]].
    - f_equal. apply IH. auto with datatypes.
    - auto with datatypes.
  Qed.
  Lemma insert_first i l : (forall j, In j l -> fitness.[i] <= fitness.[j]) ->
    insert (keyed i) (map keyed l) = map keyed (i :: l).
  Proof using.
    destruct l as [|j l]; intros More; [easy|]. cbn [map insert keyed fst]. rewrite before_key.
    specialize (More j (in_eq _ _)). destruct (Rltb_spec fitness.[j] fitness.[i]); [lra|easy].
  Qed.
  Lemma insert_by_value values i l : ordered values -> In fitness.[i] values ->
    insert (keyed i) (map keyed (by_value values l)) = map keyed (by_value values (i :: l)).
  Proof using.
    induction values as [|v values IH]; [easy|]. intros [Above O]%ordered_cons I.
    destruct (Reqb_spec fitness.[i] v) as [E|N].
    - rewrite insert_first by (intros j [[<-|?%Above] _]%in_by_value; lra).
      f_equal. unfold by_value. cbn [flat_map filter]. destruct (Reqb_spec fitness.[i] v); [|easy].
      cbn [app]. do 2 f_equal. rewrite !flat_map_concat_map. f_equal. apply map_ext_in.
      intros w W%Above. destruct (Reqb_spec fitness.[i] w); [lra|easy].
    - destruct I as [|I]; [congruence|]. unfold by_value in *. cbn [flat_map].
      rewrite !map_app, insert_after, IH; auto.
      + cbn [filter]. now destruct (Reqb_spec fitness.[i] v).
      + intros j [_ J]%filter_In. destruct (Reqb_spec fitness.[j] v) as [->|]; [auto|easy].
  Qed.
  Lemma sorted_ok values : levels_of fitness values ->
    sorted (range (len fitness)) (Model._sort_key fitness) =
    Some (map Z.of_nat (by_value values (seq 0 (length fitness)))).
  Proof using.
    intros [[_ O] I]. unfold sorted, len.
    rewrite range_table, (each_table (fun i => key fitness.[i])).
    2: { intros. unfold Model._sort_key. rewrite item_nth by easy. now run. }
    run. rewrite combine_map. fold keyed. f_equal.
    enough (Sort : forall l, (forall i, In i l -> In fitness.[i] values) ->
      fold_right insert [] (map keyed l) = map keyed (by_value values l)).
    { rewrite Sort, map_map; [easy|]. intros i ?%in_seq. apply I, nth_In. lia. }
    induction l as [|i l IH]; intros Known; [clear; now induction values|].
    cbn [map fold_right]. rewrite IH by auto with datatypes.
    apply insert_by_value; auto with datatypes.
  Qed.
End Sorting.

(** * Grouping *)

Lemma join_run (k : R) (run : list Z) rest : run <> [] ->
  (forall r, hd_error rest = Some r -> fst r <> k) ->
  fold_right (join Reqb) rest (map (fun i => (k, i)) run) = (k, run) :: rest.
Proof.
  intros N Next. induction run as [|i [|j run] IH]; [easy| |].
  - destruct rest as [|[next ?] ?]; [easy|]. specialize (Next _ eq_refl). cbn in *.
    destruct (Reqb_spec k next); congruence.
  - cbn [map fold_right] in *. rewrite IH by easy. cbn. now destruct (Reqb_spec k k).
Qed.

Lemma group_equals_ok fitness values : levels_of fitness values ->
  Model.group_equals fitness = Some (map (fun f => map Z.of_nat (positions fitness f)) values).
Proof.
  intros L. unfold Model.group_equals, groups. rewrite (sorted_ok _ _ L). run.
  rewrite (each_map (fun i => fitness.[i])).
  2: { intros i [_ ?%in_seq]%in_by_value. apply item_nth. lia. }
  run. rewrite combine_map. f_equal.
  replace (fold_right _ _ _) with (map (fun f => (f, map Z.of_nat (positions fitness f))) values);
    [now rewrite map_map|].
  destruct L as [[_ O] I]. assert (Occupied : forall f, In f values -> In f fitness) by apply I.
  clear I. induction values as [|v values IH]; [easy|]. apply ordered_cons in O as [Above O].
  unfold by_value in *. cbn [flat_map map]. rewrite map_app, fold_right_app.
  rewrite <- IH by auto with datatypes. fold (positions fitness v). rewrite <- join_run, map_map.
  - f_equal. apply map_ext_in. now intros i [_ ->]%in_positions.
  - destruct (In_nth _ _ 0 (Occupied v (in_eq _ _))) as (i & I%in_positions).
    now destruct positions.
  - destruct values as [|w ?]; [easy|]. intros ? [= <-]. specialize (Above w (in_eq _ _)). cbn. lra.
Qed.
