(* Formulas in negation normal form. *)
From Audit Require Export Polynomials.

Definition truth (b : bool) := Op0 (if b then Top else Bottom).

Inductive sign := Above | NotBelow | Null | NotNull.
Definition has_sign s x := match s with Above => x > 0 | NotBelow => x >= 0 | Null => x = 0 | NotNull => x <> 0 end.
Definition sign_op s := match s with Above => Positive | NotBelow => Nonnegative | Null => Zero | NotNull => Nonzero end.

Definition sign_test s (c : Q) :=
  match s, Qnum c with
  | Above, Zpos _ | NotBelow, (Z0 | Zpos _) | Null, Z0 | NotNull, (Zpos _ | Zneg _) => true
  | _, _ => false
  end.

Definition compares s (p : polynomial) :=
  match number_in p with
  | Some c => truth (sign_test s c)
  | None =>
      let size := match s with Above | NotBelow => Qabs (leading p) | _ => leading p end in
      Op1 (sign_op s) (pack (scale (/ size) p))
  end.

Definition constant_part (p : polynomial) := match last p (0%Q, []) with (c, []) => c | _ => 0%Q end.

Definition is_whole (p : polynomial) :=
  match number_in p with
  | Some c => truth (Qeq_bool c (Qfloor c # 1))
  | None =>
      let q := if sign_test Above (leading p) then p else scale (-1) p in
      Op1 Whole (pack (subtract q (constant (Qfloor (constant_part q) # 1))))
  end.

(* With `every` true these work on conjunctions, and with it false on disjunctions. *)
Fixpoint members (every : bool) t :=
  match t, every with
  | Op And a b, true | Op Or a b, false => a :: members every b
  | Op Top _ _, true | Op Bottom _ _, false => []
  | _, _ => [t]
  end.

Fixpoint joined (every : bool) (parts : list term) :=
  match parts with
  | [] => truth every
  | [a] => a
  | a :: rest => Op (if every then And else Or) a (joined every rest)
  end.

Fixpoint among t (parts : list term) :=
  match parts with [] => false | a :: rest => if same t a then true else among t rest end.
Definition without (struck parts : list term) := filter (fun t => negb (among t struck)) parts.

Definition join (every : bool) a b :=
  if same a (truth (negb every)) then a else if same b (truth (negb every)) then b else
  let first := members every a in joined every (first ++ without first (members every b)).

Fixpoint negation t :=
  match t with
  | Op And a b => join false (negation a) (negation b)
  | Op Or a b => join true (negation a) (negation b)
  | Op Top _ _ => truth false
  | Op Bottom _ _ => truth true
  | Op Positive a _ => Op1 Nonnegative (pack (scale (-1) (unpack a)))
  | Op Nonnegative a _ => Op1 Positive (pack (scale (-1) (unpack a)))
  | Op Zero a _ => Op1 Nonzero a
  | Op Nonzero a _ => Op1 Zero a
  | Op Not a _ => a
  | _ => Op1 Not t
  end.

Definition for_all body := if occurs 0 body then Bind0 All body else rename pred body.

Inductive shape := Cases | Parts | Denial (a : term) | Universal (body : term) | Plain.
Definition shape_of t :=
  match t with
  | Op (Or | Bottom) _ _ => Cases
  | Op (And | Top) _ _ => Parts
  | Op Not a _ => Denial a
  | Bind All body _ _ => Universal body
  | _ => Plain
  end.

(* Whether a gives b by reordering, dropping and adding parts, at any depth. *)
Fixpoint entails (fuel : nat) a b : bool :=
  if same a b then true else
  match fuel, shape_of a, shape_of b with
  | S n, Cases, _ => forallb (fun part => entails n part b) (members false a)
  | S n, _, Parts => forallb (entails n a) (members true b)
  | S n, Parts, Cases =>
      if existsb (fun part => entails n part b) (members true a) then true else existsb (entails n a) (members false b)
  | S n, _, Cases => existsb (entails n a) (members false b)
  | S n, Parts, _ => existsb (fun part => entails n part b) (members true a)
  | S n, Denial x, Denial y => entails n y x
  | S n, Universal x, Universal y => entails n x y
  | _, _, _ => false
  end.

Definition is P F e (every : bool) t := if every then holds P F e t else ~ holds P F e t.

Lemma truth_holds P F e b : holds P F e (truth b) <-> b = true.
Proof. destruct b; simpl; easy. Qed.

Lemma Q2R_abs c : Q2R (Qabs c) = Rabs (Q2R c).
Proof.
  destruct c as [z d]. unfold Q2R. simpl. rewrite Rabs_mult, abs_IZR, (Rabs_pos_eq (/ _)); auto.
  left. now apply Rinv_0_lt_compat, IZR_lt.
Qed.

Lemma sign_test_means s c : sign_test s c = true <-> has_sign s (Q2R c).
Proof. unfold sign_test. pose proof (sign_of c). destruct s, (Qnum c); simpl; split; (easy || lra). Qed.

Lemma compares_holds P F e s p : holds P F e (compares s p) <-> has_sign s (total (value P F e) p).
Proof.
  unfold compares. destruct (number_in p) eqn:E.
  - now rewrite truth_holds, (number_in_value _ _ _ E), sign_test_means.
  - pose proof (leading_nonzero p) as N. pose proof (Rinv_neq_0_compat _ N).
    pose proof (Rinv_0_lt_compat _ (Rabs_pos_lt _ N)).
    destruct s; cbn -[Qabs]; values; rewrite ?Q2R_abs; split; nra.
Qed.

Lemma is_whole_holds P F e p : holds P F e (is_whole p) <-> integer (total (value P F e) p).
Proof.
  unfold is_whole. destruct (number_in p) eqn:E.
  - rewrite truth_holds, (number_in_value _ _ _ E), Qeq_bool_iff. split.
    + intro H. rewrite (Qeq_eqR _ _ H), Q2R_whole. apply whole.
    + intros [z H]. apply eqR_Qeq. now rewrite Q2R_whole, <- Q2R_floor, H, Int_part_IZR.
  - cbv zeta. generalize (Qfloor (constant_part (if sign_test Above (leading p) then p else scale (-1) p))).
    intro n. destruct sign_test; simpl; values; split; intros [z H];
      [exists (z + n)%Z | exists (z - n)%Z | exists (0 - z - n)%Z | exists (0 - z - n)%Z];
      rewrite ?minus_IZR, ?plus_IZR; lra.
Qed.

Lemma members_mean P F e every t : Forall (is P F e every) (members every t) <-> is P F e every t.
Proof.
  assert (S : forall t, Forall (is P F e every) [t] <-> is P F e every t).
  { intro. rewrite Forall_cons_iff, Forall_nil_iff. tauto. }
  induction t as [| | |[]| | |]; try apply S; destruct every; try apply S; cbn [members];
    rewrite ?Forall_cons_iff, ?Forall_nil_iff, ?IHt2; simpl; tauto.
Qed.

Lemma joined_means P F e every parts : is P F e every (joined every parts) <-> Forall (is P F e every) parts.
Proof.
  induction parts as [|a rest IH]; [rewrite Forall_nil_iff; destruct every; simpl; tauto|].
  rewrite Forall_cons_iff, <- IH. destruct rest, every; simpl; tauto.
Qed.

Lemma among_In t parts : among t parts = true -> In t parts.
Proof. induction parts; simpl; [easy|]. destruct same eqn:E; auto. left. symmetry. now apply same_equal. Qed.

Lemma without_keeps (A : term -> Prop) struck parts :
  Forall A struck -> Forall A (without struck parts) <-> Forall A parts.
Proof.
  unfold without. rewrite !Forall_forall. intro S. split; intros H t K.
  - destruct (among t struck) eqn:E; [auto using among_In|]. apply H, filter_In. now rewrite E.
  - apply filter_In in K. now apply H.
Qed.

Lemma join_means P F e every a b : is P F e every (join every a b) <-> is P F e every a /\ is P F e every b.
Proof.
  unfold join. destruct (same a _) eqn:A; [|destruct (same b _) eqn:B].
  - rewrite (same_equal _ _ A). destruct every; simpl; tauto.
  - rewrite (same_equal _ _ B). destruct every; simpl; tauto.
  - rewrite joined_means, Forall_app, <- (members_mean _ _ _ _ a), <- (members_mean _ _ _ _ b).
    pose proof (without_keeps (is P F e every) (members every a) (members every b)). tauto.
Qed.

Lemma both_hold P F e a b : holds P F e (join true a b) <-> holds P F e a /\ holds P F e b.
Proof. apply (join_means P F e true). Qed.

Lemma either_holds P F e a b : holds P F e (join false a b) <-> holds P F e a \/ holds P F e b.
Proof. pose proof (join_means P F e false a b) as H. unfold is in H. tauto. Qed.

Lemma negation_holds P F e t : holds P F e (negation t) <-> ~ holds P F e t.
Proof.
  induction t as [| | |[]| | |]; try reflexivity; cbn [negation];
    rewrite ?both_hold, ?either_holds, ?IHt1, ?IHt2; simpl; values; (tauto || lra).
Qed.

Lemma for_all_holds P F e body : holds P F e (for_all body) <-> forall x, holds P F (push x e) body.
Proof.
  unfold for_all. destruct (occurs 0 body) eqn:E; [reflexivity|]. split.
  - intros H x. now rewrite <- (proj2 (unshift P F e x _ E)).
  - intro H. now rewrite (proj2 (unshift P F e 0 _ E)).
Qed.

Lemma some_case P F e t : holds P F e t <-> exists a, In a (members false t) /\ holds P F e a.
Proof.
  pose proof (members_mean P F e false t) as H. rewrite Forall_forall in H. unfold is in H. split.
  - intro K. apply NNPP. intro N. apply (proj1 H); auto. intros a A B. eauto.
  - intros [a [A B]]. apply NNPP. intro N. exact (proj2 H N a A B).
Qed.

Lemma each_part P F e t : holds P F e t <-> forall a, In a (members true t) -> holds P F e a.
Proof. rewrite <- Forall_forall. symmetry. apply (members_mean P F e true). Qed.

Lemma shape_means P F e t :
  match shape_of t with
  | Denial a => holds P F e t = ~ holds P F e a
  | Universal body => holds P F e t = forall x, holds P F (push x e) body
  | _ => True
  end.
Proof. now destruct t as [| | |[]| |[]|]. Qed.

Lemma entails_sound P F fuel : forall a b e, entails fuel a b = true -> holds P F e a -> holds P F e b.
Proof.
  induction fuel as [|n IH]; intros a b e; cbn [entails];
    (destruct (same a b) eqn:S; [now rewrite (same_equal _ _ S) | clear S]); [easy|].
  set (goal := holds P F e a -> holds P F e b).
  assert (A : forallb (fun part => entails n part b) (members false a) = true -> goal).
  { rewrite forallb_forall. intros H K. apply some_case in K. destruct K as [x []]. eauto. }
  assert (B : forallb (entails n a) (members true b) = true -> goal).
  { rewrite forallb_forall. intros H K. apply each_part. eauto. }
  assert (C : existsb (entails n a) (members false b) = true -> goal).
  { rewrite existsb_exists. intros [x []] K. apply some_case. eauto. }
  assert (D : existsb (fun part => entails n part b) (members true a) = true -> goal).
  { rewrite existsb_exists. intros [x []] K. rewrite each_part in K. eauto. }
  pose proof (shape_means P F e a) as Sa. pose proof (shape_means P F e b) as Sb.
  destruct (shape_of a), (shape_of b); try easy; [destruct (existsb _ (members true a)); auto | |];
    unfold goal; rewrite Sa, Sb; unfold not; eauto.
Qed.
