(* The pure model, by induction on the number of steps. *)

Require Export Individuals.

Lemma copy_keeps_levels fitness values k :
  levels_of fitness values -> (k < length values)%nat -> levels_of (fitness ++ [values.[k]]) values.
Proof.
  intros [R I] K. split; [easy|]. intros f. rewrite in_app_iff, <- I. cbn.
  split; [auto|]. intros [|[<-|[]]]; auto using nth_In.
Qed.

Lemma expected_by_levels eps child t fitness values X : levels_of fitness values -> allowed eps ->
  expected eps child (S t) fitness X = Sum j < length values,
    share values (scale eps values (length fitness)) j *
    child values.[j] (fun f => expected eps child t (fitness ++ [f]) X).
Proof.
  intros L A. cbn [expected]. rewrite (probabilities_ok _ _ L) by easy.
  erewrite Sum_ext by (intros; now rewrite map_at).
  apply (by_levels _ _ L _ (fun parent => child parent _)).
Qed.

(* Level j gains an individual with probability [gain j], and Y depends on the size and on level
   k. *)
Lemma one_gain (F : nat -> R -> R) gain fitness values k Y :
  levels_of fitness values -> (k < length values)%nat -> sum (table (length values) gain) = 1 ->
  (forall later, levels_of later values -> Y later =
    F (length later) (occupation later values.[k])) ->
  let count := occupation fitness values.[k] in
  Sum j < length values, gain j * Y (fitness ++ [values.[j]]) =
    gain k * F (S (length fitness)) (count + 1) + (1 - gain k) * F (S (length fitness)) count.
Proof.
  intros L K Total Later count. set (G := F (S (length fitness))).
  rewrite (Sum_ext _ _ (fun j => G count * gain j + if j =? k then gain k * (G (count + 1) - G
    count) else 0)).
  - rewrite Sum_plus, Sum_scale, (Sum_single k _ (fun j => if j =? k then _ else _)), Nat.eqb_refl,
      Total
      by (auto; intros; now cases). lra.
  - intros j J. rewrite Later, last_length by now apply copy_keeps_levels.
    unfold occupation at 1. rewrite map_app, sum_app. fold (occupation fitness values.[k]) count G.
    cbn.
    destruct Req_EM_T as [E|]; [apply rising_inj in E; auto; [|apply L]|]; cases; subst; try easy;
      rewrite ?Rplus_0_r; lra.
Qed.

Lemma mean_occupation eps values k t : allowed eps -> (k < length values)%nat ->
  forall fitness, levels_of fitness values ->
  expected eps copy t fitness (fun later => occupation later values.[k]) =
    occupation fitness values.[k] + (Sum u < t,
      share values (scale eps values (length fitness + u)) k).
Proof.
  intros A K. induction t; intros fitness L; [cbn; lra|].
  rewrite (expected_by_levels _ _ _ _ _ _ L A). unfold copy at 1.
  rewrite (one_gain (fun size count => count + (Sum u < t,
    share values (scale eps values (size + u)) k))
    _ fitness values k (fun now => expected eps copy t now _)); auto.
  2: { apply share_total, scale_nonneg; try apply (population_size _ _ L); auto; apply L. }
  rewrite table_first, Nat.add_0_r. cbn [sum fold_right].
  rewrite (table_ext t (fun u => share _ (scale _ _ (length fitness + S u)) k)
    (fun u => share values (scale eps values (S (length fitness) + u)) k))
      by (intros; do 2 f_equal; lia).
  unfold sum. lra.
Qed.

Lemma expected_occupation_ok fitness values eps (t : nat) :
  levels_of fitness values -> allowed eps ->
  Model.expected_occupation fitness t eps =
    Some (dict Reqb (table (length values) (fun k => (values.[k],
    occupation fitness values.[k] + (Sum u < t,
      share values (scale eps values (length fitness + u)) k))))).
Proof.
  intros L A. pose proof (population_size _ _ L) as N. pose proof (proj1 L) as R.
  unfold Model.expected_occupation, Model.steps_at_each_scale, require_whole.
  destruct (Z.ltb_spec t 0); [lia|]. rewrite exact_epsilon_ok by easy. run.
  rewrite (occupied_levels_ok _ _ L) by easy. run.
  cbn [levels Python.values Python.eps members size].
  rewrite (each_map (occupation fitness)) by (intros; now rewrite count_positions). run.
  set (state u := table (length values) (fun k =>
    occupation fitness values.[k] + (Sum v < u,
      share values (scale eps values (length fitness + v)) k))).
  replace (map (occupation fitness) values) with (state O).
  2: { rewrite (map_as_table _ values). apply table_ext. intros. cbn. lra. }
  set (step := fun (_ : list Rdefinitions.R) (_ : _ * Z) => _).
  assert (Step : forall before e repeats, 0 <= e -> step (table (length values) before) (e,
    repeats) =
    Some (table (length values) (fun k => before k + IZR repeats * share values e k))).
  { intros. unfold step. rewrite level_shares_ok by easy. run. unfold len.
    rewrite table_length, range_table.
    erewrite each_table; [easy|]. intros. cbv beta.
    rewrite !item_nth, !table_nth by now rewrite ?table_length.
    easy. }
  assert (End : (do items <- zip values (state t); Some (dict Reqb items)) =
    Some (dict Reqb (table (length values) (fun k => (values.[k], occupation fitness values.[k] +
      (Sum u < t, share values (scale eps values (length fitness + u)) k)))))).
  { rewrite (as_table values) at 1. unfold state. now rewrite zip_map. }
  rewrite <- End. destruct eps as [|e]; cbn [is_auto negb bind].
  - rewrite item_lowest, item_highest, range_table by apply R. run.
    rewrite (each_table (fun u => (scale Auto values (length fitness + u), 1%Z))).
    2: { intros. now rewrite <- Nat2Z.inj_add, effective_scale_ok by lia. }
    run. rewrite loop_table; [easy|]. intros u _. unfold state.
    rewrite Step by (apply scale_nonneg; auto; lia). f_equal. apply table_ext. intros.
    rewrite Sum_S. lra.
  - cbn [loop]. unfold state at 1. rewrite Step by easy. run. do 2 f_equal. apply table_ext. intros.
    cbn [scale]. rewrite !Sum_const, <- INR_IZR_INZ. cbn. lra.
Qed.

Theorem occupation_mean_holds : occupation_mean.
Proof.
  intros fitness values eps t L A mean. pose proof (proj1 L) as R. split.
  - rewrite (expected_occupation_ok _ _ _ _ L A). f_equal.
    rewrite <- (dict_distinct _ Reqb_spec mean)
      by (apply (NoDup_nth _ 0); intros i j; now apply rising_inj).
    f_equal. rewrite (map_as_table _ values). apply table_ext. intros. unfold mean.
    now rewrite mean_occupation.
  - intros e ->. name_shares. intros k K. unfold mean. rewrite mean_occupation, table_nth by easy.
    cbn [scale]. now rewrite Sum_const.
Qed.

Lemma converges u limit (size : nat) : (1 <= size)%nat ->
  (forall t, Rabs (u t - limit) <= INR size / INR (size + t)) -> Un_cv u limit.
Proof.
  intros Size%INR_from_1 Bound d D. destruct (some_nat_above (INR size / d)) as [N Large].
  assert (INR size = INR size / d * d) by (field; lra).
  exists N. intros t T%le_INR. eapply Rle_lt_trans; [apply Bound|]. rewrite plus_INR.
  pose proof (pos_INR t). replace d with (d / 1) by lra. apply div_lt; nra.
Qed.

Lemma settles_at_gain eps child gain fitness values k :
  levels_of fitness values -> (k < length values)%nat ->
  (for j < length values, 0 <= gain j) -> sum (table (length values) gain) = 1 ->
  (forall t now X, levels_of now values -> expected eps child (S t) now X =
    Sum j < length values, gain j * expected eps child t (now ++ [values.[j]]) X) ->
  settles eps child fitness values.[k] (gain k).
Proof.
  intros L K Nonneg Total Step. set (s := gain k).
  set (fraction later := occupation later values.[k] / INR (length later)).
  set (error t := expected eps child t fitness (fun later => (fraction later - s) ^ 2)).
  change ((forall t, 0 <= error t <= INR (length fitness) / INR (length fitness + t)) /\
    Un_cv error 0 /\ Un_cv (fun t => expected eps child t fitness fraction) s).
  assert (Share : 0 <= s <= 1) by (split; [|rewrite <- Total; apply Sum_term]; unfold s; auto).
  set (mean t size count := (count + INR t * s) / (INR size + INR t)).
  set (square t size count :=
    ((count - s * INR size) ^ 2 + INR t * (s * (1 - s))) / (INR size + INR t) ^ 2).
  assert (Moments : forall t now, levels_of now values ->
    expected eps child t now fraction = mean t (length now) (occupation now values.[k]) /\
    expected eps child t now (fun later => (fraction later - s) ^ 2) =
      square t (length now) (occupation now values.[k])).
  { induction t; intros now Now; pose proof (INR_from_1 _ (population_size _ _ Now)).
    - unfold mean, square, fraction. cbn [expected INR]. split; field; lra.
    - rewrite !Step,
        (one_gain (mean t) _ now values k (fun later => expected _ _ t later fraction)),
        (one_gain (square t) _ now values k (fun later => expected _ _ t later _))
        by (auto; intros; now apply IHt).
      fold s. unfold mean, square. rewrite !S_INR. pose proof (pos_INR t). split; field; lra. }
  pose proof (population_size _ _ L) as Size. pose proof (INR_from_1 _ Size).
  pose proof (occupation_range _ _ (level_occupied _ _ L k K)).
  set (N := INR (length fitness)) in *. set (count := occupation fitness values.[k]) in *.
  assert (Bias : - N <= count - s * N <= N) by nra.
  assert (Error : forall t, 0 <= error t <= N / INR (length fitness + t)).
  { intros. unfold error. rewrite (proj2 (Moments t _ L)), plus_INR. unfold square. fold N count.
    pose proof (pos_INR t). assert (0 <= s * (1 - s) <= N) by nra.
    set (bias := count - s * N) in *. set (spread := s * (1 - s)) in *.
    assert (0 <= bias ^ 2 + INR t * spread <= N * (N + INR t)) by nra.
    split; [apply div_nonneg|apply div_le]; nra. }
  split; [easy|]. split; apply (converges _ _ _ Size); intros t.
  - rewrite Rminus_0_r, Rabs_pos_eq; apply Error.
  - rewrite (proj1 (Moments t _ L)), plus_INR. unfold mean. fold N count. pose proof (pos_INR t).
    replace (_ - s) with ((count - s * N) / (N + INR t)) by (field; lra).
    apply Rabs_le. rewrite <- Ropp_div. split; apply div_le; nra.
Qed.

Theorem occupation_limit_holds : occupation_limit.
Proof.
  intros fitness values e L E. pose proof (proj1 L) as R. name_shares. intros k K.
  rewrite table_nth by easy. apply settles_at_gain; auto using share_total.
  - intros. left. now apply share_pos.
  - intros. now apply (expected_by_levels (Fixed e) copy).
Qed.

Theorem no_level_vanishes_holds : no_level_vanishes.
Proof.
  intros fitness values e M rate L E n mutate Chances Rows Stay.
  pose proof (fun j J => conj (Chances j J) (Rows j J)) as Law. pose proof (proj1 L) as R.
  name_shares. intros k K.
  set (s := share values e). set (gain k := Sum j < n, s j * M values.[j] values.[k]).
  cbv zeta. rewrite table_nth, (Sum_ext _ _ (fun j => s j * M values.[j] values.[k])) by
    (auto; intros; now rewrite table_nth). fold (gain k).
  assert (Share : for j < n, 0 < s j) by (intros; now apply share_pos).
  assert (Total : sum (table n s) = 1) by now apply share_total.
  assert (Terms : for g < n, for j < n, 0 <= s j * M values.[j] values.[g]).
  { intros g G j J. apply Rmult_le_pos; [left; auto|now apply Law]. }
  split; [apply settles_at_gain; auto|split].
  - intros. apply Sum_nonneg. auto.
  - unfold gain. rewrite <- Sum_swap, <- Total. apply Sum_ext. intros j J.
    rewrite Sum_scale. fold n. rewrite (proj2 (Law j J)). lra.
  - intros t now X Now. rewrite (expected_by_levels (Fixed e) _ _ _ _ _ Now E). unfold mutate at 1.
    erewrite Sum_ext by (intros; now rewrite <- Sum_scale). rewrite Sum_swap. apply Sum_ext. intros.
    unfold gain. rewrite Rmult_comm, <- Sum_scale. apply Sum_ext. intros. unfold s. cbn [scale].
    lra.
  - eapply Rle_trans; [|apply (Sum_term k); auto]. specialize (Stay k K). specialize (Share k K).
    cbv beta. nra.
  - replace (s k + rate) with (Sum j < n, (rate * s j + if j =? k then s k else 0)).
    2: { rewrite Sum_plus, Sum_scale, Total, (Sum_single k), Nat.eqb_refl
           by (auto; intros; now cases). lra. }
    apply Sum_le. intros j J. destruct (Law j J) as [Nonneg One]. specialize (Stay j J).
    specialize (Share j J).
    assert (Rest : for g < n, 0 <=
      M values.[j] values.[g] - if g =? j then M values.[j] values.[j] else 0).
    { intros g G. specialize (Nonneg g G). cases; subst; lra. }
    pose proof (Sum_term k _ _ K Rest) as Bound. pose proof (Sum_nonneg _ _ Rest) as Leave.
    assert (Sum g < n, (M values.[j] values.[g] - if g =? j then M values.[j] values.[j] else 0) =
      1 - M values.[j] values.[j]) as Others.
    { unfold Rminus. rewrite Sum_plus, One, (Sum_single j), Nat.eqb_refl; auto. intros. cases. lra.
      }
    rewrite Others in *. revert Bound. cbv beta. cases; subst; nra.
Qed.
