(* What the words of a statement mean. With Model.v, this is all that a reader has to believe.

   Coq's functions are total, so 1/0, ln 0 and a divergent integral have values. No theorem leans on
   them: each conclusion begins with the conditions under which it is defined. *)
Require Export Reals.
Require Import ClassicalEpsilon.
Open Scope R_scope.

Definition decide := excluded_middle_informative.
Definition the (A : R -> Prop) : R := epsilon (inhabits 0) A.

(* Numbers *)

Definition integer (x : R) := exists z, x = IZR z.
Definition floor (x : R) := IZR (Int_part x).
Definition indicator (A : Prop) := if decide A then 1 else 0.
Definition If (A : Prop) (x y : R) := y + indicator A * (x - y).

Definition power (x a : R) :=
  if decide (integer a) then powerRZ x (Int_part a) else if Rlt_dec 0 x then Rpower x a else 0.

Fixpoint choose (a : R) (n : nat) :=
  match n with O => 1 | S m => choose a m * (a - INR m) / (INR m + 1) end.
Definition binomial (a b : R) := if decide (integer b /\ 0 <= b) then choose a (Z.to_nat (Int_part b)) else 0.

(* Sums and products run over the integers from a to b. *)
Fixpoint series (join : R -> R -> R) (empty : R) (f : R -> R) (first : Z) (count : nat) :=
  match count with O => empty | S n => join (f (IZR first)) (series join empty f (first + 1) n) end.
Definition over_integers join empty f (a b : R) :=
  series join empty f (- Int_part (- a)) (Z.to_nat (Int_part b + Int_part (- a) + 1)).
Definition sum := over_integers Rplus 0.
Definition prod := over_integers Rmult 1.

(* A factorial at 1, 2, ..., and Gauss's limit elsewhere. *)
Definition Gamma (x : R) :=
  if decide (integer x /\ 1 <= x) then INR (fact (Z.to_nat (Int_part x - 1)))
  else the (Un_cv (fun n => INR (fact n) * Rpower (INR n) x / prod (fun j => x + j) 0 (INR n))).

(* Functions *)

Definition differentiable (f : R -> R) (x : R) := exists slope, derivable_pt_lim f x slope.
Definition diff (f : R -> R) (x : R) := if decide (differentiable f x) then the (derivable_pt_lim f x) else 0.
Definition continuous (f : R -> R) (a b : R) :=
  forall x, a <= x <= b -> limit1_in f (fun y => a <= y <= b) (f x) x.

Definition nondecreasing (f : R -> R) (a b : R) :=
  forall x, a <= x <= b -> forall y, x <= y <= b -> f x <= f y.
Definition nonincreasing (f : R -> R) (a b : R) :=
  forall x, a <= x <= b -> forall y, x <= y <= b -> f x >= f y.
Definition concave (f : R -> R) (a b : R) :=
  forall x, a <= x <= b -> forall y, a <= y <= b -> forall w, 0 <= w <= 1 ->
  f (w * x + (1 - w) * y) >= w * f x + (1 - w) * f y.
Definition convex (f : R -> R) (a b : R) :=
  forall x, a <= x <= b -> forall y, a <= y <= b -> forall w, 0 <= w <= 1 ->
  f (w * x + (1 - w) * y) <= w * f x + (1 - w) * f y.

(* The Borel functions are the least class with the continuous ones that is closed under limits. *)
Inductive limits {X} (base : (X -> R) -> Prop) : (X -> R) -> Prop :=
| in_base f : base f -> limits base f
| by_limit (g : nat -> X -> R) f :
    (forall n, limits base (g n)) -> (forall x, Un_cv (fun n => g n x) (f x)) -> limits base f.
Definition Borel := limits continuity.

(* Borel and bounded on [a, b]. *)
Definition bounded (f : R -> R) (a b : R) :=
  exists g M, Borel g /\ forall x, a <= x <= b -> f x = g x /\ - M <= f x <= M.

(* Integrals are Henstock and Kurzweil's, which include Lebesgue's and the improper ones. F is a primitive
   of f if, near each x, its increments are f x times the width, up to errors whose total is small. *)
Definition primitive (f F : R -> R) (a b : R) :=
  forall eps, 0 < eps -> exists error : R -> R,
  (forall u v, a <= u <= v -> v <= b -> error u <= error v) /\ error b - error a <= eps /\
  forall x, a <= x <= b -> exists width, 0 < width /\
  forall u v, a <= u <= x -> x <= v <= b -> v - u < width ->
  - (error v - error u) <= F v - F u - f x * (v - u) <= error v - error u.

Definition has_integral (a b : R) (f : R -> R) (value : R) :=
  exists F, primitive f F (Rmin a b) (Rmax a b) /\ value = F b - F a.
Definition has_line_integral (f : R -> R) (value : R) :=
  forall eps, 0 < eps -> exists far, forall a b, a <= - far -> far <= b ->
  exists part, has_integral a b f part /\ - eps <= part - value <= eps.

(* An integral is extended linearly to the functions that have none. Extension.v shows that it can be. *)
Definition linear (L : (R -> R) -> R) := forall c f g, L (fun x => c * f x + g x) = c * L f + L g.
Definition extended (has : (R -> R) -> R -> Prop) : (R -> R) -> R :=
  epsilon (inhabits (fun _ => 0)) (fun L => linear L /\ forall f value, has f value -> L f = value).

(* With its absolute value, so that this is Lebesgue's notion. *)
Definition integrable f a b :=
  (exists value, has_integral a b f value) /\ exists value, has_integral a b (fun x => Rabs (f x)) value.
Definition integral f a b := extended (has_integral a b) f.
Definition line_integrable f :=
  (exists value, has_line_integral f value) /\ exists value, has_line_integral (fun x => Rabs (f x)) value.
Definition line_integral := extended has_line_integral.

Definition normal_cdf (x : R) := 1 / 2 + integral (fun z => exp (- (z * z) / 2) / sqrt (2 * PI)) 0 x.

(* Treating over time. A policy treats x t k of the w t k histories that reach a cell untreated. One history
   has a cost, which is paid from the budget B, and a gain. *)

Definition over_cells (T : R) (x f : R -> R -> R) := sum (fun t => sum (fun k => x t k * f t k) 0 t) 1 T.

Definition feasible (T B : R) (cost w x : R -> R -> R) :=
  (((w 1 0 = 1 /\ w 1 1 = 1) /\
    forall t, integer t -> 1 <= t <= T - 1 -> forall k, integer k -> 0 <= k <= t + 1 ->
    w (t + 1) k = If (k <= t) (w t k - x t k) 0 + If (k >= 1) (w t (k - 1) - x t (k - 1)) 0) /\
   forall t, integer t -> 1 <= t <= T -> forall k, integer k -> 0 <= k <= t -> 0 <= x t k <= w t k) /\
  over_cells T x cost <= B.

Definition is_best T B cost gain (policy : (R -> R -> R) * (R -> R -> R)) :=
  feasible T B cost (fst policy) (snd policy) /\
  forall w x, feasible T B cost w x -> over_cells T x gain <= over_cells T (snd policy) gain.

(* AxiomsOfOptimum.v shows that there is one. *)
Definition best_policy T B cost gain := epsilon (inhabits (Rplus, Rplus)) (is_best T B cost gain).
Definition best_arriving T B cost gain := fst (best_policy T B cost gain).
Definition best_treated T B cost gain := snd (best_policy T B cost gain).
Definition best_welfare T B cost gain := over_cells T (best_treated T B cost gain) gain.

(* A prior is a probability distribution on [0, 1], given by its expectation. Priors.v has instances. *)
Record Prior := {
  expect : (R -> R) -> R;
  expect_linear : linear expect;
  expect_one : expect (fun _ => 1) = 1;
  expect_nonnegative : forall f, bounded f 0 1 -> (forall p, 0 <= p <= 1 -> 0 <= f p) -> 0 <= expect f;
  (* Countable additivity: monotone convergence. *)
  expect_limit : forall (g : nat -> R -> R) f, (forall n, bounded (g n) 0 1) -> bounded f 0 1 ->
    (forall p, 0 <= p <= 1 -> Un_growing (fun n => g n p) /\ Un_cv (fun n => g n p) (f p)) ->
    Un_cv (fun n => expect (g n)) (expect f)
}.

Definition atomless (prior : Prior) := forall x, expect prior (fun p => indicator (p = x)) = 0.

(* The prior has a density that is proportional to w. *)
Definition prior_density (prior : Prior) (w : R -> R) :=
  (forall p, 0 < p < 1 -> 0 <= w p) /\ 0 < integral w 0 1 /\
  forall f, bounded f 0 1 -> has_integral 0 1 (fun p => f p * w p) (integral w 0 1 * expect prior f).
