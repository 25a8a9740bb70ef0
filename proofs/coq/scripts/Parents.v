(* From the probabilities of pairs of pools to those of pairs of individuals. *)

Require Export Grids Nearest Pools Runs.

(** * Adding to the entries of a table *)

Definition square N (f : nat -> nat -> R) := table N (fun a => table N (f a)).

Lemma square_ext N f g : (for a < N, for b < N, f a b = g a b) -> square N f = square N g.
Proof. intros E. do 2 (apply table_ext; intros). auto. Qed.
Lemma update_table {A} n (f : nat -> A) (k : nat) change new : (k < n)%nat ->
  change (f k) = Some new ->
  update (table n f) k change = Some (table n (fun i => if i =? k then new else f i)).
Proof.
  intros K New. unfold update. rewrite item_table by easy. run. rewrite New. run. f_equal.
  destruct (Z.ltb_spec k 0) as [|_]; [lia|]. rewrite Nat2Z.id. clear New. revert f k K.
  induction n; intros f [|k] K; try lia; rewrite !table_first; [easy|].
  cbn [firstn app Nat.eqb]. f_equal. apply (IHn (fun i => f (S i))). lia.
Qed.
Lemma add_at_square N f (a b : nat) x : (a < N)%nat -> (b < N)%nat ->
  add_at (square N f) a b x =
  Some (square N (fun i j => f i j + one_if (i =? a)%Z * (one_if (j =? b)%Z * x))).
Proof.
  intros A B. unfold add_at, square. erewrite update_table; [|easy|now apply update_table].
  f_equal. apply table_ext. intros i _.
  destruct (Z.eqb_spec i a); cases; apply table_ext; intros j _; [|lra].
  destruct (Z.eqb_spec j b); cases; subst; lra.
Qed.
Lemma loop_adds {A} N step (gain : nat -> nat -> A -> R) l :
  (forall x f, In x l -> step (square N f) x = Some (square N (fun a b => f a b + gain a b x))) ->
  forall f, loop step l (square N f) = Some (square N (fun a b => f a b + sum (map (gain a b) l))).
Proof.
  induction l as [|x l IH]; intros Step f; cbn [loop map].
  - f_equal. apply square_ext. intros. cbn. lra.
  - rewrite Step by apply in_eq. run. rewrite IH by auto with datatypes. f_equal.
    apply square_ext. intros. rewrite sum_cons. lra.
Qed.
Lemma sum_product {A B} (X : A * B -> R) l m :
  sum (map X (list_prod l m)) = sum (map (fun a => sum (map (fun b => X (a, b)) m)) l).
Proof. induction l; [easy|]. cbn [list_prod map]. now rewrite map_app, sum_app, map_map, IHl. Qed.

Lemma holds_once fitness pool test (a : nat) c : holds fitness pool test ->
  (a < length fitness)%nat ->
  sum (map (fun z => one_if (a =? z)%Z * c) pool) = one_if (test fitness.[a]) * c.
Proof.
  intros Holds A. rewrite Holds, (Sum_single a), Z.eqb_refl; [destruct test; lra|easy|].
  intros k _ ?. destruct (Z.eqb_spec a k), test; lia || lra.
Qed.
Lemma holds_member fitness pool test z : holds fitness pool test -> In z pool ->
  exists a : nat, z = a /\ (a < length fitness)%nat.
Proof.
  intros Holds (k & K & E)%(In_nth _ _ 0%Z).
  destruct (Z.le_gt_cases 0 z), (Z.lt_ge_cases z (length fitness)); [exists (Z.to_nat z); lia|..];
    specialize (Holds (fun y => one_if (y =? z)%Z));
    (rewrite (Sum_zero (length fitness)), (sum_as_table _ _ 0%Z) in Holds
      by (intros a ?; destruct (Z.eqb_spec a z), test; lia || easy));
    pose proof (Sum_term k _ (fun k => one_if (nth k pool 0 =? z)%Z) K
      ltac:(intros; cbv beta; destruct Z.eqb; lra)) as Term;
    cbv beta in Term; rewrite E, Z.eqb_refl in Term; lra.
Qed.

(** * From pools to individuals *)

Section Mixture.
  Context (fitness : list R) (m : nat) (test : nat -> R -> bool) (joint : nat -> nat -> R).
  Context (Somebody : for k < m, 1 <= INR (count (test k) fitness)).
  Let parent k a := among (test k) fitness fitness.[a].
  Definition mixture a b := Sum i < m, Sum j < m, joint i j * parent i a * parent j b.

  Lemma pair_table_ok eps scheme values e pool : (1 <= m)%nat ->
    Model.occupied_levels fitness eps = Some (levels fitness values e) ->
    Model.pool_pairs (levels fitness values e) scheme =
    Some (table m pool, table m (fun i => table m (joint i))) ->
    (for k < m, holds fitness (pool k) (test k)) ->
    Model.pair_probabilities fitness eps scheme =
    Some (table (length fitness) (fun a => table (length fitness) (mixture a))).
  Proof using Somebody.
    intros M Levels Pools Holds. unfold Model.pair_probabilities. rewrite Levels. run.
    rewrite Pools.
    run. cbn [levels size]. do 2 (rewrite (item_table _ _ 0) by lia; run).
    set (N := length fitness). unfold enumerate, repeated.
    rewrite len_table, !range_table, combine_map, Nat2Z.id, Rmult_0_r.
    rewrite (each_table (fun _ => table N (fun _ => 0))).
    2: { intros. rewrite table_const. f_equal. clear. induction N; cbn; congruence. }
    run. fold (square N (fun _ _ => 0)).
    rewrite (loop_adds _ _ (fun a b '((i, _), (j, _)) =>
      joint (Z.to_nat i) (Z.to_nat j) * parent (Z.to_nat i) a * parent (Z.to_nat j) b)).
    { run. f_equal. apply square_ext. intros a _ b _. rewrite Rplus_0_l, sum_product, map_map.
      apply Sum_ext. intros. rewrite map_map. apply Sum_ext. intros. now rewrite !Nat2Z.id. }
    intros [? ?] f [(i & <- & I%in_seq)%in_map_iff (j & <- & J%in_seq)%in_map_iff]%in_prod_iff.
    do 2 (rewrite item_table by lia; run). rewrite !Nat2Z.id. unfold len.
    pose proof (Holds i ltac:(lia)) as First. pose proof (Holds j ltac:(lia)) as Second.
    pose proof (Somebody i ltac:(lia)). pose proof (Somebody j ltac:(lia)).
    rewrite mult_IZR, <- !INR_IZR_INZ, (holds_length _ _ _ First), (holds_length _ _ _ Second).
    rewrite divide_ok by nra. run. set (each := joint i j / _).
    rewrite (loop_adds _ _ (fun a b '(x, y) => one_if (a =? x)%Z * (one_if (b =? y)%Z * each))).
    - run. f_equal. apply square_ext. intros a A b B. f_equal. rewrite sum_product.
      rewrite (map_ext _ (fun x => one_if (a =? x)%Z * (one_if (test j fitness.[b]) * each))).
      + rewrite (holds_once _ _ _ _ _ First A). unfold parent, among, each.
        destruct (test i _), (test j _); field; lra.
      + intros x. rewrite <- (holds_once _ _ _ _ _ Second B), !(sum_as_table _ _ 0%Z).
        apply Sum_scale.
    - intros [x y] g [(a & -> & A)%(holds_member _ _ _ _ First)
        (b & -> & B)%(holds_member _ _ _ _ Second)]%in_prod_iff.
      now rewrite add_at_square.
  Qed.

  Lemma mixture_tabulates eps scheme (row : nat -> R) chance marginal :
    Model.pair_probabilities fitness eps scheme =
      Some (table (length fitness) (fun a => table (length fitness) (mixture a))) ->
    (for i < m, for j < m, 0 <= joint i j /\ joint i j = joint j i) ->
    (for i < m, Sum j < m, joint i j = row i) -> sum (table m row) = 1 ->
    (for a < length fitness, for b < length fitness, chance a b = mixture a b) ->
    (for a < length fitness, marginal a = Sum i < m, row i * parent i a) ->
    tabulates fitness eps scheme chance marginal.
  Proof using Somebody.
    intros Table Joint Row Total Chance Marginal.
    assert (One : for k < m, sum (table (length fitness) (parent k)) = 1)
      by (intros; now apply among_total, Somebody).
    assert (Rows : for a < length fitness, Sum b < length fitness, chance a b = marginal a).
    { intros a A. rewrite Marginal, (Sum_ext _ _ (mixture a)) by auto. unfold mixture.
      rewrite Sum_swap.
      apply Sum_ext. intros i I. rewrite Sum_swap, <- Row, <- Sum_scale_right by easy.
      apply Sum_ext.
      intros. rewrite Sum_scale, One by easy. lra. }
    split; [|split; [|split; [easy|]]].
    - rewrite Table. f_equal. do 2 (apply table_ext; intros). symmetry. auto.
    - intros a A b B. rewrite !Chance by easy. unfold mixture. split.
      + do 2 (apply Sum_nonneg; intros).
        repeat apply Rmult_le_pos; [now apply Joint|now apply among_nonneg, nth_In..].
      + rewrite Sum_swap. apply Sum_ext. intros i I. apply Sum_ext. intros j J.
        rewrite (proj2 (Joint i I j J)). lra.
    - erewrite Sum_ext by (intros; now rewrite Rows, Marginal). rewrite Sum_swap, <- Total.
      apply Sum_ext.
      intros. rewrite Sum_scale, One by easy. lra.
  Qed.
End Mixture.

(** * Independent and dependent pairs. The pools are the levels. *)

Definition on_level values (k : nat) x := Reqb x values.[k].
Definition level_joint scheme (s : nat -> R) i j :=
  match scheme with Independent => s i * s j | _ => if i =? j then s i else 0 end.

Lemma level_somebody fitness values : levels_of fitness values ->
  for k < length values, 1 <= INR (count (on_level values k) fitness).
Proof.
  intros L k K. unfold on_level. rewrite count_occupation.
  now apply occupation_range, (level_occupied _ _ L).
Qed.

Lemma level_table_ok fitness eps values e scheme : reads fitness eps values e ->
  scheme <> Correlated ->
  Model.pair_probabilities fitness eps scheme =
  Some (table (length fitness) (fun a => table (length fitness)
    (mixture fitness (length values) (on_level values) (level_joint scheme (share values e)) a))).
Proof.
  intros (L & E & Levels & _)%reads_ok Scheme. pose proof (proj1 L) as R.
  apply (pair_table_ok _ _ _ _ (level_somebody _ _ L) _ _ values e
    (fun k => level_pool fitness values.[k]));
    [now apply rising_length|easy| |intros; apply holds_level].
  unfold Model.pool_pairs. cbn [levels Python.values Python.eps members].
  rewrite level_shares_ok, (map_as_table _ values) by easy.
  destruct scheme; [| |easy]; cbn [same_scheme]; run.
  - erewrite each_table; [easy|]. intros. cbv beta. now erewrite each_table.
  - rewrite len_table, range_table. erewrite each_table; [easy|]. intros i I. cbv beta.
    erewrite each_table; [easy|]. intros j J. cbv beta. rewrite item_table by easy.
    cbn [level_joint].
    destruct (Z.eqb_spec i j); now cases.
Qed.

Theorem independent_pair_holds : independent_pair.
Proof.
  intros fitness eps N A. destruct (any_reads _ _ N A) as (values & e & Reads).
  destruct (reads_ok _ _ _ _ Reads) as (L & E & _ & ->). pose proof (proj1 L) as R. eexists.
  split; [easy|].
  eapply (mixture_tabulates _ _ _ _ (level_somebody _ _ L) _ _ (share values e));
    [now apply (level_table_ok _ _ _ _ _ Reads)|..]; cbn [level_joint]; intros.
  - pose proof (share_pos values e i R E). pose proof (share_pos values e j R E).
    split; [apply Rmult_le_pos; left; auto|lra].
  - rewrite Sum_scale, share_total by easy. lra.
  - now apply share_total.
  - rewrite !map_at, !chance_among, <- Sum_scale_right by easy. apply Sum_ext. intros.
    rewrite <- Sum_scale. apply Sum_ext. intros. unfold on_level. cbn [level_joint]. lra.
  - now rewrite map_at, chance_among.
Qed.

Theorem dependent_pair_holds : dependent_pair.
Proof.
  intros fitness eps N A. destruct (any_reads _ _ N A) as (values & e & Reads).
  destruct (reads_ok _ _ _ _ Reads) as (L & E & _ & ->). pose proof (proj1 L) as R. eexists.
  split; [easy|].
  eapply (mixture_tabulates _ _ _ _ (level_somebody _ _ L) _ _ (share values e));
    [now apply (level_table_ok _ _ _ _ _ Reads)|..]; cbn [level_joint]; intros.
  - cases; subst; (split; [|easy]); [left; now apply share_pos|lra].
  - rewrite (Sum_single i); intros; now cases.
  - now apply share_total.
  - rewrite map_at, chance_among, <- Sum_scale_right by easy. apply Sum_ext. intros i I.
    rewrite (Sum_single i) by (auto; intros; cbn [level_joint]; cases; lra). cbn [level_joint].
    cases.
    unfold on_level. rewrite !among_level. unfold hit at 1 3. destruct Req_EM_T as [->|]; lra.
  - now rewrite map_at, chance_among.
Qed.

(** * Correlated pairs. The pools are the individuals nearest to each grid point. *)

Section Correlated.
  Context (fitness values : list R) (e : R) (L : levels_of fitness values).
  Definition near (i : nat) := is_nearest fitness (lowest values + INR i * e).

  Lemma is_nearest_closest target k :
    is_nearest fitness target values.[k] = true <-> closest values target k.
  Proof using L.
    unfold is_nearest. rewrite forallb_forall. split.
    - intros All j J. specialize (All _ (level_occupied _ _ L j J)).
      now destruct (Rleb_spec (Rabs (values.[k] - target)) (Rabs (values.[j] - target))).
    - intros C f (j & J%C & <-)%L%(In_nth _ _ 0).
      now destruct (Rleb_spec (Rabs (values.[k] - target)) (Rabs (values.[j] - target))).
  Qed.

  Definition grid_pool (i : nat) :=
    match Model.grid_pool (levels fitness values e) i with Some pool => pool | None => [] end.

  Lemma grid_pool_ok (i : nat) : Model.grid_pool (levels fitness values e) i = Some (grid_pool i) /\
    holds fitness (grid_pool i) (near i) /\ 1 <= INR (count (near i) fitness).
  Proof using L.
    unfold grid_pool, Model.grid_pool, Model.grid_point, near. cbn [levels Python.values eps].
    rewrite item_lowest, <- INR_IZR_INZ by apply L. run. set (target := _ + _).
    destruct (nearest_levels_listed values target (proj1 L)) as (nearest & -> & N & D & I). run.
    fold (levels fitness values e). rewrite members_of_ok by (intros ? ?%I; easy).
    split; [easy|]. split.
    - apply (holds_levels _ _ L); [easy|]. intros. now rewrite is_nearest_closest.
    - destruct nearest as [|k ?]; [easy|]. destruct (proj1 (I k) (in_eq _ _)).
      apply (count_pos _ _ values.[k]);
        [now apply (level_occupied _ _ L)|now apply is_nearest_closest].
  Qed.

  Lemma same_pool i j a : grid_pool i = grid_pool j -> (a < length fitness)%nat ->
    among (near i) fitness fitness.[a] = among (near j) fitness fitness.[a].
  Proof using L.
    intros Same A. destruct (grid_pool_ok i) as (_ & I & _), (grid_pool_ok j) as (_ & J & _).
    unfold among.
    now rewrite <- (holds_in _ _ _ a I), <- (holds_in _ _ _ a J), <- (holds_length _ _ _ I),
      <- (holds_length _ _ _ J), Same.
  Qed.

  Lemma correlated_table_ok eps n : 0 <= e -> spans values e n ->
    Model.occupied_levels fitness eps = Some (levels fitness values e) ->
    Model.pair_probabilities fitness eps Correlated =
    Some (table (length fitness) (fun a =>
    table (length fitness) (mixture fitness n near (p n) a))).
  Proof using L.
    intros E Span Levels. pose proof (proj1 Span) as N.
    destruct (groups_of_levels grid_pool n 0) as (cut & m & Zero & Last & Step & Same & Runs).
    assert (C : cuts cut m n) by easy.
    rewrite (pair_table_ok fitness m (fun a => near (cut a)) (block cut (p n)))
      with (values := values) (e := e) (pool := fun a => grid_pool (cut a));
      try (intros; apply grid_pool_ok); [|destruct m; lia|easy|].
    - f_equal. apply table_ext. intros a A. apply table_ext. intros b B. unfold mixture.
      rewrite <- (over_all _ _ _ _ C). apply Sum_ext. intros r Row.
      erewrite over_ext by (intros; symmetry; apply (over_all _ _ _ _ C)).
      rewrite over_sum, Sum_swap.
      apply Sum_ext. intros c Column. unfold block. rewrite over_sum, <- !Sum_scale_right.
      apply Sum_ext.
      intros i I. rewrite !over_sum, <- !Sum_scale_right. apply Sum_ext. intros j J.
      now rewrite (same_pool (cut r + i) (cut r)), (same_pool (cut c + j) (cut c))
        by (auto; apply Same; lia).
    - unfold Model.pool_pairs, Model.merge_runs, groups. cbn [same_scheme].
      rewrite (grid_size_ok _ _ _ (proj1 L) E n Span). run.
      rewrite range_table, (each_table grid_pool) by (intros; now rewrite (proj1 (grid_pool_ok _))).
      run. rewrite len_table, range_table, (each_table grid_pool) by (intros; now apply item_table).
      run. rewrite combine_map, Runs, map_map. cbn [snd].
      rewrite (each_table (fun a => grid_pool (cut a))).
      + run. now rewrite p_by_runs_ok.
      + intros a A. pose proof (run_inside _ _ _ a C A). unfold run_of.
        destruct (cut (S a) - cut a)%nat eqn:?; [lia|].
        change (item _ 0) with (Some (Z.of_nat (cut a))). run. now rewrite item_table by lia.
  Qed.

  Lemma correlated_probability_ok n (a b : nat) : 0 <= e -> spans values e n ->
    (a < length fitness)%nat -> (b < length fitness)%nat ->
    Model.correlated_probability (levels fitness values e) a b =
    Some (mixture fitness n near (p n) a b).
  Proof using L.
    intros E Span A B. unfold Model.correlated_probability.
    rewrite (grid_size_ok _ _ _ (proj1 L) E n Span). run. rewrite range_table.
    assert (Parent : for c < length fitness, for i < n,
      (do pool <- Model.grid_pool (levels fitness values e) i;
       do chance <- Model.parent_probability pool c; Some chance) =
      Some (among (near i) fitness fitness.[c])).
    { intros c C i _. destruct (grid_pool_ok i) as (-> & Holds & Somebody). run.
      unfold Model.parent_probability, among, len.
      rewrite (holds_in _ _ _ c Holds C), (holds_length _ _ _ Holds), <- INR_IZR_INZ.
      destruct near; now run. }
    rewrite (each_table _ _ _ _ (Parent a A)). run. rewrite (each_table _ _ _ _ (Parent b B)). run.
    erewrite each_table.
    2: { intros i I. erewrite each_table; [reflexivity|]. intros j J. cbv beta.
         rewrite (proj1 (p_as_printed_holds n i I j J)), !item_table by easy. reflexivity. }
    run. f_equal. unfold sum_onto. rewrite Rplus_0_l, <- (map_id (concat _)), sum_concat, map_map.
    apply Sum_ext. intros. now rewrite map_id.
  Qed.

  Lemma near_on_full_grid i f : full values e -> (i < length values)%nat -> In f fitness ->
    near i f = Reqb f values.[i].
  Proof using L.
    intros F I (k & K & <-)%L%(In_nth _ _ 0). unfold near. rewrite <- full_at by easy.
    apply eq_true_iff_eq. rewrite is_nearest_closest.
    destruct (Reqb_spec values.[k] values.[i]) as [Same|].
    - split; [easy|]. intros _ j _. rewrite Same. signs; lra.
    - split; [|easy]. intros C. specialize (C i I). signs; lra.
  Qed.
End Correlated.

Theorem correlated_pair_holds : correlated_pair.
Proof.
  intros fitness eps values e n (L & E & Levels & _)%reads_ok Span parent chance.
  destruct (p_uniform_marginal_holds n (proj1 Span)) as (Joint & Rows & _). split.
  - apply (mixture_tabulates fitness n (near fitness values e) (p n))
      with (row := fun _ => 1 / INR n); try easy.
    + intros. now apply grid_pool_ok.
    + now apply correlated_table_ok.
    + intros i I j J. destruct (Joint i I j J). lra.
    + intros. now apply Rows.
    + apply Sum_uniform, Span.
  - intros F a A b B i I j J First Second. pose proof (proj1 L) as R.
    assert (n = length values) as ->.
    { pose proof (grid_size_ok fitness _ _ R E _ (full_spans _ _ R E F)) as Size.
      rewrite (grid_size_ok _ _ _ R E n Span) in Size. injection Size. lia. }
    assert (Parent : forall a k i, (a < length fitness)%nat -> (k < length values)%nat ->
      (i < length values)%nat ->
      fitness.[a] = values.[i] -> parent k a = if k =? i then 1 / occupation fitness values.[i]
      else 0).
    { clear - L F. intros a k i A K I Value. unfold parent. fold (near fitness values e k).
      rewrite (among_ext _ (fun x => Reqb x values.[k])), among_level, Value
        by auto using nth_In, near_on_full_grid.
      unfold hit. destruct Req_EM_T as [Q|]; [apply rising_inj in Q; auto; [|apply L]|]; cases;
        subst; easy || lra. }
    unfold chance. rewrite (Sum_single i), (Sum_single j); auto.
    + rewrite (Parent a i i), (Parent b j j), !Nat.eqb_refl by easy.
      pose proof (occupation_range _ _ (level_occupied _ _ L i I)).
      pose proof (occupation_range _ _ (level_occupied _ _ L j J)). field. lra.
    + intros k K ?. rewrite (Parent b k j) by easy. cases. lra.
    + intros k K ?. apply Sum_zero. intros. rewrite (Parent a k i) by easy. cases. lra.
Qed.

Theorem table_shortcut_holds : table_shortcut.
Proof.
  intros fitness eps values e n (L & E & Levels & _)%reads_ok Span.
  eexists. split; [apply Levels|]. eexists. split; [now apply (correlated_table_ok _ _ e L _ n)|].
  intros a A b B. rewrite !table_nth by easy. now apply correlated_probability_ok.
Qed.
