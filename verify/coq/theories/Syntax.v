(* Expressions and formulas as data, their meaning, and substitution. Variables are de Bruijn indices. *)
Require Export QArith Qreals Qround Qabs List Bool.
From Audit Require Export Numbers.
Export ListNotations.
Open Scope R_scope.

Inductive op :=
| Add | Sub | Mul | Div | Neg | Inv | Pow | Abs | Ind | Binom | Exp | Ln | Floor | Cdf | Gam | Pi
| Less | AtMost | Equal | Unequal | More | AtLeast | Positive | Nonnegative | Zero | Nonzero
| Whole | Atomless | Not | And | Or | Implies | Top | Bottom
| Done. (* its argument, which is in normal form already *)

Inductive binder :=
| Sum | Prod | Expect | Integral | Line | Diff | Subs
| All | Any | Density | Differentiable | Bounded | Continuous | Integrable | LineIntegrable
| Nondecreasing | Nonincreasing | Concave | Convex.

Inductive term :=
| Int (z : Z)
| Var (i : nat)
| Plus (c : Q) (a b : term) (* c * a + b *)
| Op (o : op) (a b : term)
| Call (f : nat) (a b c d g h : term)
| Bind (k : binder) (body a b : term)
| Programme (part : nat) (cost gain horizon budget time count : term). (* cost and gain bind two variables *)

Definition nought := Int 0. (* also fills the places that a node does not use *)
Definition Op1 o a := Op o a nought.
Definition Op0 o := Op o nought nought.
Definition Bind0 k body := Bind k body nought nought.

Definition push {X} (x : X) (rest : nat -> X) (i : nat) := match i with O => x | S j => rest j end.

Definition op_value o (x y : R) (A : Prop) : R :=
  match o with
  | Add => x + y | Sub => x - y | Mul => x * y | Div => x / y | Neg => - x | Inv => / x
  | Pow => power x y | Abs => Rabs x | Ind => indicator A | Binom => binomial x y | Exp => exp x
  | Ln => ln x | Floor => floor x | Cdf => normal_cdf x | Gam => Gamma x | Pi => PI | Done => x
  | _ => 0
  end.

Definition op_holds prior o (x y : R) (A B : Prop) : Prop :=
  match o with
  | Less => x < y | AtMost => x <= y | Equal => x = y | Unequal => x <> y | More => x > y
  | AtLeast => x >= y | Positive => x > 0 | Nonnegative => x >= 0 | Zero => x = 0 | Nonzero => x <> 0
  | Whole => integer x | Atomless => atomless prior | Not => ~ A | And => A /\ B | Or => A \/ B
  | Implies => A -> B | Top => True | Done => A
  | _ => False
  end.

Definition bind_value prior k (f : R -> R) (a b : R) : R :=
  match k with
  | Sum => sum f a b | Prod => prod f a b | Expect => expect prior f | Integral => integral f a b
  | Line => line_integral f | Diff => diff f a | Subs => f a
  | _ => 0
  end.

Definition bind_holds prior k (f : R -> R) (A : R -> Prop) (a b : R) : Prop :=
  match k with
  | All => forall x, A x | Any => exists x, A x | Subs => A a | Density => prior_density prior f
  | Differentiable => differentiable f a | Bounded => bounded f a b | Continuous => continuous f a b
  | Integrable => integrable f a b | LineIntegrable => line_integrable f
  | Nondecreasing => nondecreasing f a b | Nonincreasing => nonincreasing f a b
  | Concave => concave f a b | Convex => convex f a b
  | _ => False
  end.

Definition programme_value (part : nat) cost gain (T B t k : R) :=
  match part with
  | O => best_welfare T B cost gain
  | 1%nat => best_arriving T B cost gain t k
  | _ => best_treated T B cost gain t k
  end.

Definition functions := nat -> R -> R -> R -> R -> R -> R -> R.
Definition no_functions : functions := fun _ _ _ _ _ _ _ => 0.

Fixpoint value (P : Prior) (F : functions) (e : nat -> R) (t : term) {struct t} : R :=
  match t with
  | Int z => IZR z
  | Var i => e i
  | Plus c a b => Q2R c * value P F e a + value P F e b
  | Op o a b => op_value o (value P F e a) (value P F e b) (holds P F e a)
  | Call f a b c d g h =>
      F f (value P F e a) (value P F e b) (value P F e c) (value P F e d) (value P F e g) (value P F e h)
  | Bind k body a b => bind_value P k (fun x => value P F (push x e) body) (value P F e a) (value P F e b)
  | Programme part f g a b c d =>
      programme_value part (fun x y => value P F (push y (push x e)) f) (fun x y => value P F (push y (push x e)) g)
        (value P F e a) (value P F e b) (value P F e c) (value P F e d)
  end
with holds (P : Prior) (F : functions) (e : nat -> R) (t : term) {struct t} : Prop :=
  match t with
  | Op o a b => op_holds P o (value P F e a) (value P F e b) (holds P F e a) (holds P F e b)
  | Bind k body a b =>
      bind_holds P k (fun x => value P F (push x e) body) (fun x => holds P F (push x e) body)
        (value P F e a) (value P F e b)
  | _ => False
  end.

(* In a conversion, these give way before any word of a statement does. *)
Strategy expand [value holds op_value op_holds bind_value bind_holds programme_value push nth].

Definition valid P t := forall F e, holds P F e t.

(* A total order, to sort by *)

Definition op_rank o : positive :=
  match o with
  | Add => 1 | Sub => 2 | Mul => 3 | Div => 4 | Neg => 5 | Inv => 6 | Pow => 7 | Abs => 8 | Ind => 9
  | Binom => 10 | Exp => 11 | Ln => 12 | Floor => 13 | Cdf => 14 | Gam => 15 | Pi => 16 | Less => 17
  | AtMost => 18 | Equal => 19 | Unequal => 20 | More => 21 | AtLeast => 22 | Positive => 23
  | Nonnegative => 24 | Zero => 25 | Nonzero => 26 | Whole => 27 | Atomless => 28 | Not => 29 | And => 30
  | Or => 31 | Implies => 32 | Top => 33 | Bottom => 34 | Done => 35
  end.

Definition binder_rank k : positive :=
  match k with
  | Sum => 1 | Prod => 2 | Expect => 3 | Integral => 4 | Line => 5 | Diff => 6 | Subs => 7 | All => 8
  | Any => 9 | Density => 10 | Differentiable => 11 | Bounded => 12 | Continuous => 13 | Integrable => 14
  | LineIntegrable => 15 | Nondecreasing => 16 | Nonincreasing => 17 | Concave => 18 | Convex => 19
  end.

Definition rank t : positive :=
  match t with
  | Int _ => 1 | Var _ => 2 | Plus _ _ _ => 3 | Op _ _ _ => 4 | Call _ _ _ _ _ _ _ => 5
  | Bind _ _ _ _ => 6 | _ => 7
  end.

Notation "a >>> b" := (match a with Eq => b | Lt => Lt | Gt => Gt end) (at level 61, right associativity).

Fixpoint order (s t : term) : comparison :=
  match s, t with
  | Int y, Int z => Z.compare y z
  | Var i, Var j => Nat.compare i j
  | Plus c a b, Plus d a' b' =>
      Z.compare (Qnum c) (Qnum d) >>> Pos.compare (Qden c) (Qden d) >>> order a a' >>> order b b'
  | Op o a b, Op o' a' b' => Pos.compare (op_rank o) (op_rank o') >>> order a a' >>> order b b'
  | Call f a b c d g h, Call f' a' b' c' d' g' h' =>
      Nat.compare f f' >>> order a a' >>> order b b' >>> order c c' >>> order d d' >>> order g g' >>> order h h'
  | Bind k c a b, Bind k' c' a' b' =>
      Pos.compare (binder_rank k) (binder_rank k') >>> order a a' >>> order b b' >>> order c c'
  | Programme p f g a b c d, Programme p' f' g' a' b' c' d' =>
      Nat.compare p p' >>> order c c' >>> order d d' >>> order a a' >>> order b b' >>> order f f' >>> order g g'
  | _, _ => Pos.compare (rank s) (rank t)
  end.

Definition same s t := match order s t with Eq => true | _ => false end.

Lemma both_equal a b : a >>> b = Eq -> a = Eq /\ b = Eq.
Proof. now destruct a. Qed.

Lemma op_rank_injective o o' : Pos.compare (op_rank o) (op_rank o') = Eq -> o = o'.
Proof.
  assert (K : match Pos.compare (op_rank o) (op_rank o') with Eq => o = o' | _ => True end).
  { destruct o, o'; (exact I || exact eq_refl). }
  intro H. now rewrite H in K.
Qed.

Lemma order_equal s : forall t, order s t = Eq -> s = t.
Proof.
  induction s; intros [] H; try discriminate H; cbn [order] in H;
    repeat (apply both_equal in H; destruct H as [? H]); f_equal;
    auto using Z.compare_eq, Nat.compare_eq, op_rank_injective.
  - destruct c, c0. f_equal; auto using Z.compare_eq, Pos.compare_eq.
  - destruct k, k0; (reflexivity || discriminate).
Qed.

Lemma same_equal s t : same s t = true -> s = t.
Proof. unfold same. destruct (order s t) eqn:E; try discriminate. auto using order_equal. Qed.

(* Renaming and substitution *)

Fixpoint occurs (i : nat) t : bool :=
  match t with
  | Int _ => false
  | Var j => Nat.eqb j i
  | Plus _ a b | Op _ a b => if occurs i a then true else occurs i b
  | Call _ a b c d g h => occurs i a || occurs i b || occurs i c || occurs i d || occurs i g || occurs i h
  | Bind _ body a b => if occurs i a then true else if occurs i b then true else occurs (S i) body
  | Programme _ f g a b c d =>
      occurs i a || occurs i b || occurs i c || occurs i d || occurs (S (S i)) f || occurs (S (S i)) g
  end.

Definition past_binder (r : nat -> nat) := push O (fun i => S (r i)).

Fixpoint rename (r : nat -> nat) t :=
  match t with
  | Int _ => t
  | Var i => Var (r i)
  | Plus c a b => Plus c (rename r a) (rename r b)
  | Op o a b => Op o (rename r a) (rename r b)
  | Call f a b c d g h => Call f (rename r a) (rename r b) (rename r c) (rename r d) (rename r g) (rename r h)
  | Bind k body a b => Bind k (rename (past_binder r) body) (rename r a) (rename r b)
  | Programme p f g a b c d =>
      let inner := past_binder (past_binder r) in
      Programme p (rename inner f) (rename inner g) (rename r a) (rename r b) (rename r c) (rename r d)
  end.

Definition lift (s : nat -> term) := push (Var 0) (fun i => rename S (s i)).

(* An image stands under Add, so that one which is a formula cannot make a formula of a variable. *)
Definition as_number t := match t with Op _ _ _ | Bind _ _ _ _ => Op Add t nought | _ => t end.

(* Replace the variables by s, and each call by `call depth f` of its arguments. *)
Fixpoint replace (call : nat -> nat -> term -> term -> term -> term -> term -> term -> term)
    (depth : nat) (s : nat -> term) t :=
  match t with
  | Int _ => t
  | Var i => as_number (s i)
  | Plus c a b => Plus c (replace call depth s a) (replace call depth s b)
  | Op o a b => Op o (replace call depth s a) (replace call depth s b)
  | Call f a b c d g h =>
      as_number (call depth f (replace call depth s a) (replace call depth s b) (replace call depth s c)
        (replace call depth s d) (replace call depth s g) (replace call depth s h))
  | Bind k body a b =>
      Bind k (replace call (S depth) (lift s) body) (replace call depth s a) (replace call depth s b)
  | Programme p f g a b c d =>
      Programme p (replace call (S (S depth)) (lift (lift s)) f) (replace call (S (S depth)) (lift (lift s)) g)
        (replace call depth s a) (replace call depth s b) (replace call depth s c) (replace call depth s d)
  end.

Definition substitute := replace (fun _ => Call) 0.
Definition at_value body v := substitute (push v Var) body.
Definition close (i : nat) := rename (fun j => if Nat.eqb j i then O else S j).
Definition update (e : nat -> R) (i : nat) (x : R) (j : nat) := if Nat.eqb j i then x else e j.

(* The image of a function has its six parameters as the variables 0 to 5. *)
Definition push_six {X} (a b c d g h : X) rest := push a (push b (push c (push d (push g (push h rest))))).
Definition instance (images : nat -> term) :=
  replace (fun depth f a b c d g h => substitute (push_six a b c d g h (fun i => Var (depth + i))) (images f)) 0.

Definition agree P F e t G e' t' := value P F e t = value P G e' t' /\ holds P F e t = holds P G e' t'.

Ltac by_parts_of_term := split; cbn [value holds]; try exact (eq_refl False); f_equal; repeat (apply same_function; intro).

Lemma rename_agrees P F t : forall r e e',
  (forall i, occurs i t = true -> e (r i) = e' i) -> agree P F e (rename r t) F e' t.
Proof.
  induction t; intros r e e' H; cbn [rename occurs] in *.
  - now split.
  - split; auto. apply H, Nat.eqb_refl.
  - split; [|reflexivity]. cbn [value]. f_equal; [f_equal; apply IHt1 | apply IHt2];
      intros i K; apply H; rewrite K; now try destruct (occurs i t1).
  - by_parts_of_term; (apply IHt1 || apply IHt2); intros i K; apply H; rewrite K; now try destruct (occurs i t1).
  - by_parts_of_term; [apply IHt1 | apply IHt2 | apply IHt3 | apply IHt4 | apply IHt5 | apply IHt6];
      intros i K; apply H; now rewrite K, ?orb_true_r.
  - by_parts_of_term; (apply IHt1 || apply IHt2 || apply IHt3); intros [|i] K; try reflexivity; apply H; rewrite K;
      now repeat destruct (occurs _ _).
  - cbv zeta. by_parts_of_term; [apply IHt1 | apply IHt2 | apply IHt3 | apply IHt4 | apply IHt5 | apply IHt6];
      intros [|[|i]] K; try reflexivity; apply H; rewrite K, ?orb_true_r; reflexivity.
Qed.

Lemma rename_value P F e r t : value P F e (rename r t) = value P F (fun i => e (r i)) t.
Proof. now apply rename_agrees. Qed.

Lemma shift_value P F e x t : value P F (push x e) (rename S t) = value P F e t.
Proof. now apply rename_agrees. Qed.

Lemma unshift P F e x t : occurs 0 t = false -> agree P F e (rename pred t) F (push x e) t.
Proof. intro H. apply rename_agrees. intros [|i]; [congruence | reflexivity]. Qed.

Lemma close_agrees P F e i x t : agree P F (push x e) (close i t) F (update e i x) t.
Proof. apply rename_agrees. intros j _. unfold update. now destruct (Nat.eqb j i). Qed.

Lemma absent P F e i x t : occurs i t = false -> agree P F (update e i x) t F e t.
Proof.
  intro H. destruct (close_agrees P F e i x t) as [A B]. unfold agree. rewrite <- A, <- B.
  apply rename_agrees. intros j K. destruct (Nat.eqb_spec j i); [congruence | reflexivity].
Qed.

Lemma as_number_means P F e t : value P F e (as_number t) = value P F e t /\ holds P F e (as_number t) = False.
Proof. destruct t; split; try reflexivity; apply Rplus_0_r. Qed.

Lemma replace_agrees P F G call (outer : nat -> R) :
  (forall depth e f a b c d g h, (forall i, e (depth + i)%nat = outer i) ->
     value P F e (call depth f a b c d g h) =
     G f (value P F e a) (value P F e b) (value P F e c) (value P F e d) (value P F e g) (value P F e h)) ->
  forall t depth s e e', (forall i, e (depth + i)%nat = outer i) -> (forall i, value P F e (s i) = e' i) ->
  agree P F e (replace call depth s t) G e' t.
Proof.
  intro C. induction t; intros depth s e e' D H; cbn [replace].
  - now split.
  - split; [|apply as_number_means]. rewrite (proj1 (as_number_means _ _ _ _)). apply H.
  - split; [|reflexivity]. cbn [value]. f_equal; [f_equal; apply IHt1 | apply IHt2]; auto.
  - by_parts_of_term; (apply IHt1 || apply IHt2); auto.
  - split; [|apply as_number_means]. rewrite (proj1 (as_number_means _ _ _ _)), C by auto.
    cbn [value]. f_equal; [apply IHt1 | apply IHt2 | apply IHt3 | apply IHt4 | apply IHt5 | apply IHt6]; auto.
  - by_parts_of_term; (apply IHt1 || apply IHt2 || apply IHt3); auto;
      (intros [|i]; [reflexivity | cbn [lift push]; now rewrite shift_value]).
  - by_parts_of_term; [apply IHt1 | apply IHt2 | apply IHt3 | apply IHt4 | apply IHt5 | apply IHt6]; auto;
      (intros [|[|i]]; cbn [lift push]; rewrite ?shift_value; simpl; auto).
Qed.

Lemma substitute_agrees P F e e' s t : (forall i, value P F e (s i) = e' i) -> agree P F e (substitute s t) F e' t.
Proof. intro. now apply (replace_agrees P F F _ e). Qed.

Lemma at_value_agrees P F e body v : agree P F e (at_value body v) F (push (value P F e v) e) body.
Proof. apply substitute_agrees. now intros [|i]. Qed.

Lemma instance_valid P images s t : valid P t -> valid P (instance images s t).
Proof.
  intros H F e. set (G := fun f a b c d g h => value P F (push_six a b c d g h e) (images f)).
  assert (K : agree P F e (instance images s t) G (fun i => value P F e (s i)) t).
  { apply (replace_agrees P F G _ e); auto. intros. apply substitute_agrees. intros [|[|[|[|[|[|i]]]]]]; simpl; auto. }
  rewrite (proj2 K). apply H.
Qed.
