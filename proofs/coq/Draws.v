(* What it means to draw from a generator. Trusted, and compared with Python by test_translation.py.

   A draw is a tree. It is done, or it stops with no result, as at an exception, or it asks the
   generator for one of so many equally likely answers. *)

Require Import Python.

Inductive draw (A : Type) := Done (result : A) | Stop | Ask (answers : nat) (next : nat -> draw A).
Arguments Done {A}. Arguments Stop {A}. Arguments Ask {A}.

Fixpoint bind {A B} (step : draw A) (rest : A -> draw B) : draw B :=
  match step with
  | Done x => rest x
  | Stop => Stop
  | Ask answers next => Ask answers (fun answer => bind (next answer) rest)
  end.
Module Notations.
  Notation "'take' x <- step ; rest" := (bind step (fun x => rest))
    (at level 200, x pattern, step at level 100, rest at level 200).
End Notations.
Import Notations.
Definition lift {A} (step : option A) := match step with Some x => Done x | None => Stop end.

(* rng.randrange(n), rng.getrandbits(k), rng.choice(l), and [f(x) for x in l] *)

Definition randrange (n : Z) :=
  if (n <=? 0)%Z then Stop else Ask (Z.to_nat n) (fun answer => Done (Z.of_nat answer)).
Definition getrandbits (k : Z) :=
  if (k <? 0)%Z then Stop else Ask (Z.to_nat (2 ^ k)) (fun answer => Done (Z.of_nat answer)).
Definition choice {A} (l : list A) :=
  match l with [] => Stop | _ => Ask (length l) (fun answer => lift (nth_error l answer)) end.
Fixpoint each {A B} (f : A -> draw B) (l : list A) : draw (list B) :=
  match l with
  | [] => Done []
  | x :: rest => take y <- f x; take ys <- each f rest; Done (y :: ys)
  end.

(* while True: each round gives the next state, or the result. Coq needs a bound on the rounds, so
   that bound stands in the place of the argument rng. A loop that needs more has no result. *)

Definition rounds := nat.
Fixpoint until {T A} (allowed : rounds) (round : T -> draw (T + A)) (state : T) : draw A :=
  match allowed with
  | O => Stop
  | S fewer => take x <- round state;
      match x with inl next => until fewer round next | inr result => Done result end
  end.
