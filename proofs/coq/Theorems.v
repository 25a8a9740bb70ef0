(* The theorems. Each [Prop] is named after its row in spec/claims.md, and is proved in scripts/.

   [Model.f] is the model's Python function f, translated afresh at every run. If it gives
   [Some x], then Python returns x, within the model's limits on size. An exception is [None].
   A sampler gives a tree of the generator's answers instead, as Draws.v defines. *)

Require Import Python.
Require Draws Model.

(** * Notation *)

Coercion Z.of_nat : nat >-> Z.
(* The call raises nothing, and its result x has the property P. *)
Notation "'let!' x := call 'in' P" := (exists x, call = Some x /\ P) (at level 200, x name).
Notation "l .[ k ]" := (nth k l 0) (at level 2, left associativity, format "l .[ k ]").
Notation "'Sum' k < n , term" := (sum (map (fun k : nat => term) (seq 0 n)))
  (at level 45, k name, n at level 40, term at level 45).
Notation "'for' k < n , P" := (forall k : nat, (k < n)%nat -> P)
  (at level 200, k name, n at level 69).

Notation table n f := (map f (seq 0 n)).

Definition rising (values : list R) :=
  values <> [] /\ for j < length values, for i < j, values.[i] < values.[j].
Definition lowest (values : list R) := values.[0].
Definition highest (values : list R) := values.[length values - 1].
Notation points origin eps n := (table n (fun k => origin + INR k * eps)).

(** * The shares of levels (§2, §3, §5, §6) *)

Definition selection_normalized : Prop := forall values eps, rising values -> 0 <= eps ->
  let! shares := Model.level_shares values eps in
  length shares = length values /\ (for k < length values, 0 < shares.[k]) /\ sum shares = 1.

Definition nearest_rule : Prop := forall values target, rising values ->
  let! nearest := Model.nearest_levels values target in
  forall z, In z nearest <-> exists k : nat, z = k /\ (k < length values)%nat /\
    for j < length values, Rabs (values.[k] - target) <= Rabs (values.[j] - target).

(* The targets that are nearest to level k are those from a to b. *)
Definition share_is_length : Prop := forall values eps, rising values -> 0 <= eps ->
  let low := lowest values - eps / 2 in
  let high := highest values + eps / 2 in
  Model.target_interval (lowest values) (highest values) eps = Some (low, high) /\
  let! shares := Model.level_shares values eps in
  for k < length values, exists a b,
    low <= a <= b /\ b <= high /\ shares.[k] * (high - low) = b - a /\
    forall target, low <= target <= high ->
      let! nearest := Model.nearest_levels values target in
      (In (Z.of_nat k) nearest <-> a <= target <= b).

Definition interval_extends_discrete : Prop := forall origin eps (n : nat),
  0 < eps -> (1 <= n)%nat ->
  let values := points origin eps n in
  Model.level_shares values eps = Some (repeat (1 / INR n) n) /\
  Model.uniform_share n = Some (1 / INR n).

Definition no_takeover : Prop := forall values eps, rising values -> 0 <= eps ->
  (2 <= length values)%nat ->
  let! shares := Model.level_shares values eps in for k < length values, shares.[k] <= 1 / 2.

Definition mean_fitness : Prop := forall values eps, rising values -> 0 <= eps ->
  let! shares := Model.level_shares values eps in
  Sum k < length values, shares.[k] * values.[k] = (lowest values + highest values) / 2.

(* The values lie on a grid of n points, which may have gaps. *)
Definition top_level_bound : Prop := forall values origin eps n, rising values -> 0 < eps ->
  (for k < length values, exists m, (m < n)%nat /\ values.[k] = origin + INR m * eps) ->
  let! shares := Model.level_shares values eps in
  for k < length values, 1 / INR n <= shares.[k] /\
    (let! both := Model.independent_share shares.[k] shares.[k] in 1 / INR n ^ 2 <= both) /\
    (let! both := Model.dependent_share shares.[k] true in 1 / INR n <= both).

Definition effective_scale : Prop :=
  (forall origin eps (a b : nat), 0 < eps ->
    Model.grid_size (origin + INR a * eps) (origin + INR b * eps) eps = Some (INR b - INR a + 1)) /\
  forall sorted, lowest sorted < highest sorted ->
    let size := length sorted in
    let! scale := Model.effective_scale (lowest sorted) (highest sorted) size in
    scale = (Sum i < (size - 1), (sorted.[S i] - sorted.[i])) / INR (size - 1) /\
    Model.grid_size (lowest sorted) (highest sorted) scale = Some (INR size) /\
    Model.grid_point (lowest sorted) scale (size - 1)%nat = Some (highest sorted).

Definition scale_limit : Prop := forall values (size : nat), rising values -> (2 <= size)%nat ->
  let! scale := Model.effective_scale (lowest values) (highest values) size in
  let! shares := Model.level_shares values scale in
  let! limits := Model.level_shares values 0 in
  for k < length values, Rabs (shares.[k] - limits.[k]) <= 1 / (2 * INR size).

Definition best_probability : Prop := forall values (size : nat),
  rising values -> (2 <= size)%nat ->
  let! scale := Model.effective_scale (lowest values) (highest values) size in
  let! shares := Model.level_shares values scale in
  1 / (2 * INR size) < highest shares /\
  forall origin gap, 0 < gap -> values = points origin gap size -> highest shares = 1 / INR size.

(** * Individuals (§2, §3). A population is any list of fitness values. *)

Definition levels_of (fitness values : list R) :=
  rising values /\ forall f, In f values <-> In f fitness.
Definition occupation (fitness : list R) (f : R) :=
  sum (map (fun x => if Req_EM_T x f then 1 else 0) fitness).
Definition allowed (eps : Epsilon) := match eps with Auto => True | Fixed e => 0 <= e end.
(* The population has these levels, and eps stands for the number e. *)
Definition reads fitness eps values e := levels_of fitness values /\ allowed eps /\
  Some e = match eps with
    | Fixed given => Some given
    | Auto => Model.effective_scale (lowest values) (highest values) (length fitness)
    end.
Definition count (test : R -> bool) fitness := length (filter test fitness).
(* The probability of an individual with fitness f, in a uniform choice among those that pass. *)
Definition among (test : R -> bool) fitness f := if test f then 1 / INR (count test fitness) else 0.

Definition inverse_occupation : Prop := forall fitness eps, fitness <> [] -> allowed eps ->
  exists values e, reads fitness eps values e /\
  let! shares := Model.level_shares values e in
  let! chances := Model.probabilities fitness eps in
  length chances = length fitness /\ sum chances = 1 /\
  for i < length fitness, 0 < chances.[i] /\ for k < length values,
    fitness.[i] = values.[k] -> chances.[i] = shares.[k] / occupation fitness values.[k].

Definition affine_invariance : Prop := forall fitness eps a b,
  fitness <> [] -> allowed eps -> a <> 0 ->
  let scaled := match eps with Auto => Auto | Fixed e => Fixed (Rabs a * e) end in
  let! chances := Model.probabilities fitness eps in
  Model.probabilities (map (fun f => a * f + b) fitness) scaled = Some chances.

(* The grid from min to max in steps of e has n points. *)
Definition spans values e (n : nat) :=
  (1 <= n)%nat /\ highest values = lowest values + (INR n - 1) * e /\ (e = 0 -> n = 1%nat).
(* The levels are the points of that grid, all of them. *)
Definition full values e := values = points (lowest values) e (length values).

Definition grid_rule : Prop := forall fitness eps values e, reads fitness eps values e ->
  (forall n, spans values e n -> Model.grid fitness eps = Some (points (lowest values) e n)) /\
  ((forall n, ~ spans values e n) -> Model.grid fitness eps = None).

Definition two_stage_rule : Prop := forall fitness eps values e, reads fitness eps values e ->
  let chances := map (fun f => 1 / INR (length values) / occupation fitness f) fitness in
  (full values e -> Model.two_stage_probabilities fitness eps = Some chances /\
    Model.probabilities fitness eps = Some chances) /\
  (~ full values e -> Model.two_stage_probabilities fitness eps = None).

(* [point f] is the point min + k e that is nearest to f, and the lower one on a tie. *)
Definition deletion_rule : Prop := forall fitness eps values e, reads fitness eps values e ->
  exists point : R -> R, (forall f, if Reqb e 0 then point f = f else
    (exists k, point f = lowest values + IZR k * e) /\ f - e / 2 <= point f < f + e / 2) /\
  let crowd f := count (fun g => Reqb (point g) (point f)) fitness in
  let most_crowded f := forallb (fun g => crowd g <=? crowd f) fitness in
  let! chances := Model.deletion_probabilities fitness eps in
  chances = map (among most_crowded fitness) fitness /\ sum chances = 1.

(** * The pure model (§2) *)

(* The mean of X after t steps. A step selects an individual and adds its child. [child f Y] is the
   mean of Y over the children of a parent with fitness f. By inverse_occupation, the last case
   does not arise. *)
Fixpoint expected eps (child : R -> (R -> R) -> R) (t : nat) fitness (X : list R -> R) : R :=
  match t, Model.probabilities fitness eps with
  | O, _ => X fitness
  | S later, Some chances => Sum i < length fitness,
      chances.[i] * child fitness.[i] (fun f => expected eps child later (fitness ++ [f]) X)
  | _, None => 0
  end.
Definition copy (f : R) (Y : R -> R) := Y f.

(* Level f's fraction of the population tends to [limit], in mean square and in mean. *)
Definition settles eps child fitness f limit :=
  let fraction later := occupation later f / INR (length later) in
  let error t := expected eps child t fitness (fun later => (fraction later - limit) ^ 2) in
  (forall t, 0 <= error t <= INR (length fitness) / INR (length fitness + t)) /\
  Un_cv error 0 /\ Un_cv (fun t => expected eps child t fitness fraction) limit.

Definition occupation_mean : Prop := forall fitness values eps (t : nat),
  levels_of fitness values -> allowed eps ->
  let mean f := expected eps copy t fitness (fun later => occupation later f) in
  Model.expected_occupation fitness t eps = Some (map (fun f => (f, mean f)) values) /\
  forall e, eps = Fixed e ->
    let! shares := Model.level_shares values e in
    for k < length values, mean values.[k] = occupation fitness values.[k] + INR t * shares.[k].

Definition occupation_limit : Prop := forall fitness values e, levels_of fitness values -> 0 <= e ->
  let! shares := Model.level_shares values e in
  for k < length values, settles (Fixed e) copy fitness values.[k] shares.[k].

(* A parent on level f has a child on level g with probability M f g. No new level appears. *)
Definition no_level_vanishes : Prop := forall fitness values e M rate,
  levels_of fitness values -> 0 <= e ->
  let n := length values in
  let mutate f Y := Sum k < n, M f values.[k] * Y values.[k] in
  (for j < n, for k < n, 0 <= M values.[j] values.[k]) ->
  (for j < n, Sum k < n, M values.[j] values.[k] = 1) ->
  (for j < n, 1 - rate <= M values.[j] values.[j]) ->
  let! shares := Model.level_shares values e in
  for k < n,
    let limit := Sum j < n, shares.[j] * M values.[j] values.[k] in
    settles (Fixed e) mutate fitness values.[k] limit /\
    (1 - rate) * shares.[k] <= limit <= shares.[k] + rate.

(** * Pairs of grid points (§5). First the paper's definitions, with points counted from 0. *)

Definition H (k : nat) := Sum i < k, 1 / (INR i + 1).
Definition p_tilde (n i j : nat) := 1 / (2 * INR n * ln (INR n)) * (1 / (Rabs (INR i - INR j) + 1)).
Definition marginal (n i : nat) := Sum j < n, p_tilde n i j.
Definition p (n i j : nat) :=
  if n =? 1 then 1 else
  if i =? j then p_tilde n i j + (1 / INR n - marginal n i) else p_tilde n i j.

Definition p_as_printed : Prop := forall n : nat, for i < n, for j < n,
  Model.p_corrected n i j = Some (p n i j) /\
  ((2 <= n)%nat ->
    Model.p_tilde n i j = Some (p_tilde n i j) /\ Model.p_tilde_marginal n i = Some (marginal n i)).

Definition harmonic_bounds : Prop := forall a b : nat, (1 <= a <= b)%nat ->
  Model.harmonic b = Some (H b) /\
  ln ((INR b + 1) / INR a) <= H b - H (a - 1) /\
  ((2 <= a)%nat -> H b - H (a - 1) <= ln (INR b / (INR a - 1))).

Definition p_tilde_marginal_bounds : Prop := forall n, (2 <= n)%nat -> for i < n,
  INR n * marginal n i = (H (i + 1) + H (n - i) - 1) / (2 * ln (INR n)) /\
  1 / 2 < INR n * marginal n i /\ ((3 <= n)%nat -> INR n * marginal n i <= 1).

Definition p_tilde_total_bounds : Prop :=
  let total n := Sum i < n, Sum j < n, p_tilde n i j in
  Un_cv total 1 /\ forall n, (2 <= n)%nat ->
    total n = (2 * (INR n + 1) * H n - 3 * INR n) / (2 * INR n * ln (INR n)) /\
    1 - 1 / ln (INR n) < total n /\ ((3 <= n)%nat -> total n <= 1).

Definition p_uniform_marginal : Prop := forall n, (1 <= n)%nat ->
  (for i < n, for j < n, 0 < p n i j /\ p n i j = p n j i) /\
  (for i < n, Sum j < n, p n i j = 1 / INR n /\ Sum j < n, p n j i = 1 / INR n) /\
  Sum i < n, Sum j < n, p n i j = 1.

Definition p_dominates : Prop := forall n, (3 <= n)%nat -> for i < n, for j < n,
  0 < p_tilde n i j <= p n i j.

Definition p_lower_bounds : Prop := forall n, (3 <= n)%nat -> for i < n, for j < n,
  let m := Rabs (INR i - INR j) in
  1 / (2 * ln (INR n)) * (1 / (m + 1)) * (1 / INR n) <= p n i j /\
  1 / (2 * ln (INR n)) * (1 / INR n ^ 2) <= p n i j.

Definition small_grid : Prop :=
  Model.p_tilde 1 0 0 = None /\
  1 < 2 * marginal 2 0 /\ 1 < Sum i < 2, Sum j < 2, p_tilde 2 i j /\ p 2 0 0 < p_tilde 2 0 0.

(** * Pairs of individuals (§5, §6) *)

(* The table holds [chance a b]. That is a symmetric distribution, with this marginal. *)
Definition tabulates fitness eps scheme (chance : nat -> nat -> R) (marginal : nat -> R) :=
  let N := length fitness in
  Model.pair_probabilities fitness eps scheme = Some (table N (fun a => table N (chance a))) /\
  (for a < N, for b < N, 0 <= chance a b /\ chance a b = chance b a) /\
  (for a < N, Sum b < N, chance a b = marginal a) /\ Sum a < N, Sum b < N, chance a b = 1.

Definition independent_pair : Prop := forall fitness eps, fitness <> [] -> allowed eps ->
  let! single := Model.probabilities fitness eps in
  tabulates fitness eps Independent (fun a b => single.[a] * single.[b]) (fun a => single.[a]).

Definition dependent_pair : Prop := forall fitness eps, fitness <> [] -> allowed eps ->
  let! single := Model.probabilities fitness eps in
  let chance a b := single.[a] * among (fun f => Reqb f fitness.[a]) fitness fitness.[b] in
  tabulates fitness eps Dependent chance (fun a => single.[a]).

Definition is_nearest fitness target f :=
  forallb (fun g => Rleb (Rabs (f - target)) (Rabs (g - target))) fitness.

(* [parent i a] is the probability of individual a, if the target is grid point i. *)
Definition correlated_pair : Prop := forall fitness eps values e n,
  reads fitness eps values e -> spans values e n ->
  let parent i a := among (is_nearest fitness (lowest values + INR i * e)) fitness fitness.[a] in
  let chance a b := Sum i < n, Sum j < n, p n i j * parent i a * parent j b in
  tabulates fitness eps Correlated chance (fun a => Sum i < n, 1 / INR n * parent i a) /\
  (full values e -> for a < length fitness, for b < length fitness, for i < n, for j < n,
    fitness.[a] = values.[i] -> fitness.[b] = values.[j] ->
    chance a b = p n i j / (occupation fitness values.[i] * occupation fitness values.[j])).

(** * Samplers. A law is given by the mean that it gives to each function X of the result. *)

(* The generator is ideal: its answers are uniform and independent. No result counts as 0. *)
Fixpoint mean {A} (sampler : Draws.draw A) (X : A -> R) : R :=
  match sampler with
  | Draws.Done result => X result
  | Draws.Stop => 0
  | Draws.Ask n next => Sum answer < n, 1 / INR n * mean (next answer) X
  end.
Fixpoint independently {A} (law : (A -> R) -> R) (times : nat) (X : list A -> R) : R :=
  match times with
  | O => X []
  | S fewer => law (fun first => independently law fewer (fun rest => X (first :: rest)))
  end.
(* As each loop may take more and more rounds, the results become independent and of this law. *)
Definition draws {A} (sampler : Z -> nat -> Draws.draw (list A)) law := forall (times : nat) X,
  Un_cv (fun rounds => mean (sampler times rounds) X) (independently law times X).
Definition one_of chances (X : Z -> R) := Sum a < length chances, chances.[a] * X a.
Definition two_of rows (X : Z * Z -> R) :=
  Sum a < length rows, one_of (nth a rows []) (fun b => X (Z.of_nat a, b)).

Definition single_draws : Prop := forall fitness eps, fitness <> [] -> allowed eps ->
  let! chances := Model.probabilities fitness eps in
  draws (fun times => Model.sample fitness times eps) (one_of chances).

Definition two_stage_draws : Prop := forall fitness eps values e,
  reads fitness eps values e -> full values e ->
  let! chances := Model.two_stage_probabilities fitness eps in
  draws (fun times => Model.sample_two_stage fitness times eps) (one_of chances).

Definition deletion_draws : Prop := forall fitness eps, fitness <> [] -> allowed eps ->
  let! chances := Model.deletion_probabilities fitness eps in
  draws (fun times => Model.sample_deletions fitness times eps) (one_of chances).

Definition pair_draws : Prop := forall fitness eps scheme,
  fitness <> [] -> allowed eps -> scheme <> Correlated ->
  let! rows := Model.pair_probabilities fitness eps scheme in
  draws (fun times => Model.sample_pairs fitness times eps scheme) (two_of rows).

Definition correlated_draws : Prop := forall fitness eps values e n,
  reads fitness eps values e -> spans values e n ->
  let! rows := Model.pair_probabilities fitness eps Correlated in
  draws (fun times => Model.sample_pairs fitness times eps Correlated) (two_of rows).

Definition pure_model_draws : Prop := forall fitness eps (t : nat) X,
  fitness <> [] -> allowed eps ->
  Un_cv (fun rounds => mean (Model.grow fitness t eps rounds) X) (expected eps copy t fitness X).

(** * Shortcuts. Each is equal to the literal definition that it stands for. *)

(* The two trees are the same, so equal answers of the generator give equal draws. *)
Definition draw_shortcut : Prop := forall values eps, values <> [] ->
  let! sampler := Model.level_sampler values eps in
  forall rounds, sampler rounds = Model.draw_level values eps rounds.

Definition table_shortcut : Prop := forall fitness eps values e n,
  reads fitness eps values e -> spans values e n ->
  let! levels := Model.occupied_levels fitness eps in
  let! rows := Model.pair_probabilities fitness eps Correlated in
  for a < length fitness, for b < length fitness,
    Model.correlated_probability levels a b = Some (nth a rows []).[b].

(** * The standard schemes (§1). A merit is a fitness value, negated when minimizing. *)

(* A distribution that never favours the less fit. *)
Definition fair (merits chances : list R) :=
  length chances = length merits /\ sum chances = 1 /\
  for i < length merits, 0 <= chances.[i] /\
    for j < length merits, merits.[i] <= merits.[j] -> chances.[i] <= chances.[j].
(* The scheme is fair, and the individuals of merit m split [share m] evenly. *)
Definition selects merits (below : Z -> Z -> option R) (share : R -> R) :=
  let! chances := Model.by_rank merits below in
  fair merits chances /\ chances = map (fun m => share m / occupation merits m) merits.
(* The share of the ranks that merit m covers, from the chance of each. The worst has rank 0. *)
Definition over_ranks merits (chance : nat -> R) m :=
  Sum k < count (fun x => Reqb x m) merits, chance (count (fun x => Rltb x m) merits + k)%nat.

Definition uniform_law : Prop := forall merits, merits <> [] ->
  let N := length merits in
  Model.by_rank merits Model.uniform_below = Some (repeat (1 / INR N) N) /\
  fair merits (repeat (1 / INR N) N).

Definition in_proportion merits weights :=
  let chance w := if Reqb (sum weights) 0 then 1 / INR (length merits) else w / sum weights in
  let! chances := Model.proportionate_shares weights in
  fair merits chances /\ chances = map chance weights.

Definition proportionate_law : Prop := forall merits values, levels_of merits values ->
  (0 <= lowest values -> in_proportion merits merits) /\
  let! weights := Model.window_weights merits in
  weights = map (fun m => m - lowest values) merits /\ in_proportion merits weights.

Definition ranking_law : Prop := forall merits, merits <> [] ->
  let n := INR (length merits) in
  let ranking s chance :=
    selects merits (fun k n => Model.ranking_below k n s) (over_ranks merits chance) in
  (forall s, 1 <= s <= 2 -> ranking s (fun rank =>
    if length merits =? 1 then 1 else (2 - s + 2 * (s - 1) * INR rank / (n - 1)) / n)) /\
  let! s := Model.ranks_pressure (length merits) in
  ranking s (fun rank => (INR rank + 1) / (n * (n + 1) / 2)).

(* The laws of one entrant and of several different ones. The best of them wins. *)
Definition uniformly (pool : list R) X := Sum i < length pool, 1 / INR (length pool) * X pool.[i].
Fixpoint without_replacement (pool : list R) (times : nat) (X : list R -> R) : R :=
  match times with
  | O => X []
  | S fewer => Sum i < length pool, 1 / INR (length pool) *
      let others := firstn i pool ++ skipn (S i) pool in
      without_replacement others fewer (fun rest => X (pool.[i] :: rest))
  end.
Definition best_is m entrants :=
  if existsb (Reqb m) entrants && forallb (fun x => Rleb x m) entrants then 1 else 0.

Definition tournament_law : Prop := forall merits (size : nat), merits <> [] -> (1 <= size)%nat ->
  selects merits (fun k n => Model.tournament_below k n size)
    (fun m => independently (uniformly merits) size (best_is m)) /\
  selects merits (fun k n => Model.distinct_tournament_below k n size)
    (fun m => without_replacement merits (Nat.min size (length merits)) (best_is m)).

Definition truncation_law : Prop := forall merits fraction, merits <> [] -> 0 < fraction <= 1 ->
  let n := length merits in
  exists kept : nat, Model.truncation_size n fraction = Some (Z.of_nat kept) /\
  INR kept - 1 < fraction * INR n <= INR kept /\
  selects merits (fun k n => Model.truncation_below k n kept)
    (over_ranks merits (fun rank => if n - kept <=? rank then 1 / INR kept else 0)).
