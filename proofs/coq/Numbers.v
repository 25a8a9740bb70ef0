(* A Fraction or a LogValue is a real number. Trusted. *)

Require Export Reals.
Global Open Scope R_scope.

Definition Reqb (x y : R) : bool := if Req_EM_T x y then true else false.
Definition Rltb (x y : R) : bool := if Rlt_dec x y then true else false.
Definition Rfloor (x : R) : Z := Int_part x.
