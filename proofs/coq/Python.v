(* What Python's operations mean. Trusted, and compared with Python by test_translation.py.

   Whatever can raise has an option type, where None stands for the exception. None passes on to
   the caller, so a result [Some x] means that no step divided by zero or left a list. *)

Require Export List ZArith Bool Numbers.
Export ListNotations.

Definition bind {A B} (step : option A) (rest : A -> option B) : option B :=
  match step with Some x => rest x | None => None end.
Notation "'do' x <- step ; rest" := (bind step (fun x => rest))
  (at level 200, x pattern, step at level 100, rest at level 200).
Definition raise_if (test : bool) := if test then None else Some tt.

(* Numbers *)

Definition divide (x y : R) := if Reqb y (IZR 0) then None else Some (x / y).
Definition floor_divide (a b : Z) := if (b =? 0)%Z then None else Some (a / b)%Z.
Definition power (x : R) (k : Z) :=
  if (k <? 0)%Z then divide (IZR 1) (x ^ Z.to_nat (- k)) else Some (x ^ Z.to_nat k).
Definition shift_left (a k : Z) := if (k <? 0)%Z then None else Some (a * 2 ^ k)%Z.
Definition bit_length (a : Z) := if (a =? 0)%Z then 0%Z else (Z.log2 (Z.abs a) + 1)%Z.
Definition Rleb (x y : R) := negb (Rltb y x).
Definition abs (x : R) := if Rltb x (IZR 0) then - x else x.
Definition ceil (x : R) := (- Rfloor (- x))%Z.

Fixpoint choose (n k : nat) : Z :=
  match n, k with _, O => 1 | O, _ => 0 | S m, S j => choose m j + choose m k end%Z.
Definition comb (n k : Z) :=
  if (n <? 0)%Z || (k <? 0)%Z then None else Some (choose (Z.to_nat n) (Z.to_nat k)).

(* Lists. Tuples of any length and iterators are lists too. *)

Definition len {A} (l : list A) := Z.of_nat (length l).
Definition range (n : Z) := map Z.of_nat (seq 0 (Z.to_nat n)).
Definition range_from (start stop : Z) := map (Z.add start) (range (stop - start)).
Definition same_list (a b : list Z) := if list_eq_dec Z.eq_dec a b then true else false.
Definition item {A} (l : list A) (i : Z) :=
  let k := if (i <? 0)%Z then (i + len l)%Z else i in
  if (k <? 0)%Z then None else nth_error l (Z.to_nat k).
Definition both {A} (two : A * A) := [fst two; snd two].
Definition repeated {A} (l : list A) (times : Z) := concat (repeat l (Z.to_nat times)).
Definition enumerate {A} (l : list A) := combine (range (len l)) l.
Definition pairwise {A} (l : list A) := combine l (tl l).
Definition zip {A B} (a : list A) (b : list B) :=
  if (length a =? length b)%nat then Some (combine a b) else None.
Definition sum (l : list R) := fold_right Rplus (IZR 0) l.
(* The sum of nothing is the int 0, which is no Fraction. *)
Definition nonempty_sum (l : list R) := match l with [] => None | _ => Some (sum l) end.
Definition sum_onto (l : list R) (start : R) := start + sum l.
Fixpoint accumulate (l : list Z) (initial : Z) :=
  initial :: match l with [] => [] | x :: rest => accumulate rest (initial + x)%Z end.
Definition min (l : list R) :=
  match l with
  | [] => None
  | first :: rest => Some (fold_right (fun x y => if Rltb x y then x else y) first rest)
  end.
Definition max (l : list Z) :=
  match l with [] => None | first :: rest => Some (fold_right Z.max first rest) end.
(* On a list that is out of order Python's answer means nothing, so there is none. *)
Definition bisect_left (l : list R) (x : R) :=
  if forallb (fun '(a, b) => Rleb a b) (pairwise l)
  then Some (len (filter (fun a => Rltb a x) l)) else None.

(* l[i] = change(l[i]), and rows[i][j] += x. Both give the list as it is afterwards. *)

Definition update {A} (l : list A) (i : Z) (change : A -> option A) :=
  let k := Z.to_nat (if (i <? 0)%Z then (i + len l)%Z else i) in
  do old <- item l i; do new <- change old; Some (firstn k l ++ new :: skipn (S k) l).
Definition add_at (rows : list (list R)) (i j : Z) (x : R) :=
  update rows i (fun row => update row j (fun entry => Some (entry + x))).

(* [f(x) for x in l], [x for x in l if test(x)], and: for x in l: state = step(state, x) *)

Fixpoint each {A B} (f : A -> option B) (l : list A) : option (list B) :=
  match l with [] => Some [] | x :: rest => do y <- f x; do ys <- each f rest; Some (y :: ys) end.
Fixpoint keep {A} (test : A -> option bool) (l : list A) : option (list A) :=
  match l with
  | [] => Some []
  | x :: rest => do yes <- test x; do xs <- keep test rest; Some (if yes then x :: xs else xs)
  end.
Fixpoint loop {A S} (step : S -> A -> option S) (l : list A) (state : S) : option S :=
  match l with [] => Some state | x :: rest => do next <- step state x; loop step rest next end.

(* sorted(l, key=key), where a key is a pair. Equal ones keep their order. *)

Definition before (a b : Z * R) := (fst a <? fst b)%Z || (fst a =? fst b)%Z && Rltb (snd a) (snd b).
Fixpoint insert (new : (Z * R) * Z) (l : list ((Z * R) * Z)) :=
  match l with
  | old :: rest => if before (fst old) (fst new) then old :: insert new rest else new :: l
  | [] => [new]
  end.
Definition sorted (l : list Z) (key : Z -> option (Z * R)) :=
  do keys <- each key l; Some (map snd (fold_right insert [] (combine keys l))).

(* [list(group) for _, group in groupby(l, key=key)]: the runs of neighbours with one key. *)

Definition join {K A} (same : K -> K -> bool) (new : K * A) (runs : list (K * list A)) :=
  let (key, x) := new in
  match runs with
  | (next, run) :: rest => if same key next then (key, x :: run) :: rest else (key, [x]) :: runs
  | [] => [(key, [x])]
  end.
Definition groups {K A} same (key : A -> option K) (l : list A) :=
  do keys <- each key l; Some (map snd (fold_right (join same) [] (combine keys l))).

(* A dict is its items in order. A repeated key keeps its first place and takes its last value. *)

Fixpoint store {K V} (same : K -> K -> bool) (d : list (K * V)) (new : K * V) :=
  match d with
  | [] => [new]
  | old :: rest => if same (fst old) (fst new) then new :: rest else old :: store same rest new
  end.
Definition dict {K V} same (items : list (K * V)) := fold_left (store same) items [].
Definition lookup {K V} (same : K -> K -> bool) (d : list (K * V)) (key : K) :=
  option_map snd (find (fun entry => same (fst entry) key) d).

(* The parts of the model that are not translated: its classes, ... *)

Record Levels := { values : list R; members : list (list Z); size : Z; eps : R }.
Definition log_value (a b : R) (n : Z) :=
  if Reqb b (IZR 0) then Some a else
  if (n <=? 1)%Z then None else Some (a + b / ln (IZR n)).

(* ... and its reading of input, where the limits on size are left out. *)

Inductive Scheme := Independent | Dependent | Correlated.
Definition same_scheme (a b : Scheme) :=
  match a, b with
  | Independent, Independent | Dependent, Dependent | Correlated, Correlated => true
  | _, _ => false
  end.
Inductive Epsilon := Auto | Fixed (number : R).
Definition is_auto (e : Epsilon) := match e with Auto => true | Fixed _ => false end.
Definition number (e : Epsilon) := match e with Auto => None | Fixed x => Some x end.
Definition exact_epsilon (e : Epsilon) :=
  match e with Fixed x => if Rltb x (IZR 0) then None else Some e | Auto => Some e end.
Definition exact_fitness (l : list R) := match l with [] => None | _ => Some l end.
Definition require_whole (k : Z) := if (k <? 0)%Z then None else Some tt.
Definition on_grid (n : Z) (points : list Z) :=
  if (1 <=? n)%Z && forallb (fun i => (0 <=? i) && (i <? n))%Z points then Some tt else None.
