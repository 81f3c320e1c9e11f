(* Comparisons of logarithms, exponentials, roots and pi, by interval arithmetic. *)
From Interval Require Import Tactic.
From Audit Require Export Evaluation.

Ltac estimate := first [interval with (i_prec 70) | interval with (i_prec 300) | interval with (i_prec 2100)].

Ltac enclose :=
  lazymatch goal with
  | |- _ /\ _ => split; enclose
  | |- _ \/ _ => (left; enclose) || (right; enclose)
  | _ => repeat match goal with |- context [power ?x ?a] => rewrite (power_exp x a) by estimate end; estimate
  end.

Ltac by_enclosure :=
  lazymatch goal with
  | |- forall P, valid P ?t =>
      let left := eval vm_compute in t in
      replace t with left by vm_cast_no_check (eq_refl left);
      intros P F e; cbv [holds value op_holds op_value Q2R Qnum Qden]; enclose
  end.
