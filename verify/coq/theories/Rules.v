(* The kernel's rules, as functions on normal forms, each with the proof that it is sound. *)
From Audit Require Export Regularity Normal.

Definition done := Op1 Done.

Lemma among_holds P F e parts t : (forall a, In a parts -> holds P F e a) -> among t parts = true -> holds P F e t.
Proof. auto using among_In. Qed.

(* Logic *)

Definition discharge assumption t := join false (negation assumption) t.

Lemma discharge_holds P F e a t : holds P F e (discharge a t) <-> (holds P F e a -> holds P F e t).
Proof. unfold discharge. rewrite either_holds, negation_holds. tauto. Qed.

Definition resolve clause (denials : list term) :=
  joined false (without (flat_map (fun d => members false (negation d)) denials) (members false clause)).

Lemma resolve_sound P F e clause denials :
  holds P F e clause -> Forall (holds P F e) denials -> holds P F e (resolve clause denials).
Proof.
  intros C D. apply NNPP. intro N. apply (joined_means P F e false) in N. rewrite without_keeps in N.
  - now apply members_mean in N.
  - apply Forall_flat_map. eapply Forall_impl; [|exact D]. intros d H. apply members_mean. simpl. rewrite negation_holds. tauto.
Qed.

Definition conjoin := fold_right (join true) top.

Lemma conjoin_sound P F e parts : Forall (holds P F e) parts -> holds P F e (conjoin parts).
Proof. induction 1; [exact I | now apply both_hold]. Qed.

Definition specialize t v := match shape_of t with Universal body => Some (formula (at_value body v)) | _ => None end.

Lemma specialize_sound P F e t v r : holds P F e t -> specialize t v = Some r -> holds P F e r.
Proof.
  unfold specialize. pose proof (shape_means P F e t) as S. destruct (shape_of t); intros H [= <-].
  rewrite formula_holds, (proj2 (at_value_agrees _ _ _ _ _)). rewrite S in H. apply H.
Qed.

Definition naturals body := Bind0 All (Op Implies (Op1 Whole (Var 0)) (Op Implies (Op1 Nonnegative (Var 0)) body)).
Definition induction body :=
  let next := substitute (push (Op Add (Var 0) (Int 1)) (fun i => Var (S i))) body in
  Op Implies (at_value body nought) (Op Implies (naturals (Op Implies body next)) (naturals body)).

Lemma induction_valid P body : valid P (induction body).
Proof.
  intros F e Base Step x I H. rewrite (proj2 (at_value_agrees _ _ _ _ _)) in Base.
  destruct (natural x I (Rge_le _ _ H)) as [n ->]. clear I H. induction n; [exact Base|].
  assert (I : integer (INR n)) by (rewrite INR_IZR_INZ; apply whole).
  pose proof (Step (INR n) I (Rle_ge _ _ (pos_INR n)) IHn) as K.
  rewrite S_INR. refine (eq_ind _ (fun A => A) K _ (proj2 (substitute_agrees P F _ _ _ _ _))). now intros [].
Qed.

Definition indicate t :=
  Op And (Op Implies t (Op Equal (Op1 Ind t) (Int 1))) (Op Implies (Op1 Not t) (Op1 Zero (Op1 Ind t))).

Lemma indicate_valid P t : valid P (indicate t).
Proof. intros F e. simpl. split; intro; cases. Qed.

(* Arithmetic *)

Definition signed := (sign * polynomial)%type.
Definition true_of v (x : signed) := has_sign (fst x) (total v (snd x)).
Definition stated (x : signed) := compares (fst x) (snd x).

(* What is no comparison says only that 0 = 0. *)
Definition compared t : signed :=
  match t with
  | Op Positive a _ => (Above, unpack a)
  | Op Nonnegative a _ => (NotBelow, unpack a)
  | Op Zero a _ => (Null, unpack a)
  | Op Nonzero a _ => (NotNull, unpack a)
  | _ => (Null, [])
  end.

Lemma compared_true P F e t : holds P F e t -> true_of (value P F e) (compared t).
Proof. destruct t as [| | |[]| | |]; try reflexivity; unfold true_of; simpl; now values. Qed.

Lemma square_sound P F e p : holds P F e (compares NotBelow (mul p p)).
Proof. apply compares_holds. values. simpl. nra. Qed.

Definition sign_product (s : sign) (r : option sign) :=
  match s, r with
  | Null, _ | _, Some Null => Some Null
  | Above, _ => r
  | _, Some Above | NotBelow, Some NotBelow | NotNull, Some NotNull => Some s
  | _, _ => None
  end.

Fixpoint multiplied (factors : list term) : option sign * polynomial :=
  match factors with
  | [] => (Some Above, one)
  | t :: rest => let (r, q) := multiplied rest in (sign_product (fst (compared t)) r, mul (snd (compared t)) q)
  end.
Definition multiply factors := let (r, p) := multiplied factors in option_map (fun s => compares s p) r.

Lemma multiply_sound P F e factors r : Forall (holds P F e) factors -> multiply factors = Some r -> holds P F e r.
Proof.
  intro H. assert (K : match multiplied factors with (Some s, p) => has_sign s (total (value P F e) p) | _ => True end).
  { induction H as [|t rest T _ IH]; cbn [multiplied]; [simpl; values; lra|]. apply compared_true in T. unfold true_of in T.
    destruct (multiplied rest) as [[[]|] q], (compared t) as [[] p]; simpl in *; values; auto; nra. }
  unfold multiply. destruct (multiplied factors) as [[s|] p]; intros [= <-]. now apply compares_holds.
Qed.

(* The kernel scales a comparison by another of its terms than we do. The pivot is that term. *)
Definition rescaling (pivot p : polynomial) : Q :=
  match pivot with
  | (c, m) :: _ =>
      match find (fun t => match monomial_order m (snd t) with Eq => true | _ => false end) p with
      | Some (d, _) => Qred (c / d)
      | None => 1
      end
  | [] => 1
  end.

Definition weighted (weight : polynomial) (x : signed) : signed :=
  match fst x, number_in weight with
  | Null, _ => (Null, mul weight (snd x))
  | (Above | NotBelow) as s, Some c => if sign_test Above c then (s, scale c (snd x)) else (Null, [])
  | _, _ => (Null, [])
  end.

Definition summed (x y : signed) : signed :=
  match fst x, fst y with
  | NotNull, _ | _, NotNull => (Null, [])
  | Above, _ | _, Above => (Above, add (snd x) (snd y))
  | Null, Null => (Null, add (snd x) (snd y))
  | _, _ => (NotBelow, add (snd x) (snd y))
  end.

Fixpoint combined (premises : list term) (weights : list (polynomial * polynomial)) : signed :=
  match premises, weights with
  | t :: rest, (weight, pivot) :: others =>
      let x := compared t in summed (weighted (scale (rescaling pivot (snd x)) weight) x) (combined rest others)
  | _, _ => (Null, [])
  end.

Lemma weighted_true v w x : true_of v x -> true_of v (weighted w x).
Proof.
  unfold true_of, weighted. destruct x as [[] p], (number_in w) as [c|]; cbn [fst snd];
    try (destruct (sign_test Above c) eqn:E; [apply sign_test_means in E|]); simpl in *; values; auto; nra.
Qed.

Lemma summed_true v x y : true_of v x -> true_of v y -> true_of v (summed x y).
Proof. unfold true_of, summed. destruct x as [[] p], y as [[] q]; simpl; values; lra. Qed.

Lemma combine_sound P F e premises weights : Forall (holds P F e) premises -> holds P F e (stated (combined premises weights)).
Proof.
  intro H. apply compares_holds. revert weights. induction H; intros [|[]]; try reflexivity.
  apply summed_true; [now apply weighted_true, compared_true | apply IHForall].
Qed.

Fixpoint take_out (u : term) (m : list term) : option (list term) :=
  match m with [] => None | a :: rest => if same u a then Some rest else option_map (cons a) (take_out u rest) end.

Fixpoint divide (u : term) (p : polynomial) : polynomial * polynomial :=
  match p with
  | [] => ([], [])
  | (c, m) :: rest =>
      let (q, r) := divide u rest in match take_out u m with Some n => ((c, n) :: q, r) | None => (q, (c, m) :: r) end
  end.

Lemma divide_value v u p : total v p = v u * total v (fst (divide u p)) + total v (snd (divide u p)).
Proof.
  assert (K : forall m n, take_out u m = Some n -> product_of v m = v u * product_of v n).
  { induction m as [|a m IH]; simpl; [easy|]. destruct (same u a) eqn:E.
    - intros n [= <-]. now rewrite (same_equal _ _ E).
    - destruct (take_out u m); intros n [= <-]. simpl. rewrite (IH _ eq_refl). ring. }
  induction p as [|[c m] p IH]; simpl; [ring|]. rewrite IH.
  destruct (divide u p), (take_out u m) eqn:E; simpl; [rewrite (K _ _ E)|]; ring.
Qed.

(* With slope * u + rest = 0: p times a power of the slope, free of u; that power; and its exponent. *)
Fixpoint cleared (fuel : nat) u (slope rest p : polynomial) : polynomial * polynomial * nat :=
  match fuel, divide u p with
  | S n, ((_ :: _) as q, r) =>
      let '(inner, factor, degree) := cleared n u slope rest q in
      let factor := mul slope factor in (subtract (mul factor r) (mul rest inner), factor, S degree)
  | _, _ => (p, one, O)
  end.

Lemma cleared_value v u slope rest fuel : v u * total v slope + total v rest = 0 -> forall p,
  let '(result, factor, degree) := cleared fuel u slope rest p in
  total v result = total v factor * total v p /\ total v factor = pow (total v slope) degree.
Proof.
  intro E. induction fuel as [|n IH]; intro p; cbn [cleared]; [values; simpl; lra|].
  pose proof (divide_value v u p) as D. destruct (divide u p) as [[|t q] r]; [values; simpl; lra|].
  specialize (IH (t :: q)). destruct cleared as [[inner factor] degree], IH as [A B]. values.
  rewrite A, D, B. cbn [fst snd pow]. replace (total v rest) with (- v u * total v slope) by lra. split; ring.
Qed.

Definition eliminate fact equation (unknown : polynomial) sign :=
  match compared equation, unknown with
  | (Null, q), [(_, [u])] =>
      let (slope, rest) := divide u q in
      let (s, p) := compared fact in
      let '(result, _, degree) := cleared 2000 u slope rest p in
      if same sign (compares Above slope) then Some (compares s result)
      else if same sign (compares Above (scale (-1) slope)) then
        Some (compares s (if Nat.even degree then result else scale (-1) result))
      else if same sign (compares NotNull slope) then
        Some (compares s (match s, Nat.even degree with (Above | NotBelow), false => mul slope result | _, _ => result end))
      else None
  | _, _ => None
  end.

Lemma power_sign x n : x <> 0 -> if Nat.even n then 0 < pow x n else 0 < x * pow x n.
Proof.
  intro N. induction n; [simpl; lra|]. rewrite Nat.even_succ, <- Nat.negb_even. destruct (Nat.even n); simpl; auto.
  rewrite <- Rmult_assoc. apply Rmult_lt_0_compat; nra.
Qed.

Lemma eliminate_sound P F e fact equation unknown sign r :
  holds P F e fact -> holds P F e equation -> holds P F e sign -> eliminate fact equation unknown sign = Some r -> holds P F e r.
Proof.
  intros A B C. apply compared_true in A, B. unfold eliminate, true_of in *. generalize 2000%nat. intro fuel.
  destruct (compared equation) as [[] q], unknown as [|[c [|u []]] []]; try discriminate. simpl in B.
  rewrite (divide_value _ u) in B. destruct (divide u q) as [slope rest], (compared fact) as [s p].
  pose proof (cleared_value _ u slope rest fuel B p) as K. destruct cleared as [[result factor] degree], K as [K L].
  rewrite L in K. pose proof (power_sign (total (value P F e) slope) degree) as S. clear B L. cbn [fst snd] in A.
  assert (Keep : forall k x, 0 < k -> has_sign s x -> has_sign s (k * x)) by (destruct s; simpl; intros; nra).
  destruct (same sign _) eqn:E; [|clear E; destruct (same sign _) eqn:E; [|clear E; destruct (same sign _) eqn:E]];
    intros [= <-]; apply same_equal in E; subst sign; apply compares_holds in C; apply compares_holds;
    simpl in C; rewrite ?scale_value, ?Q2R_whole in C; specialize (S ltac:(lra)).
  - rewrite K. apply Keep; auto. destruct Nat.even; nra.
  - destruct Nat.even; values; rewrite K, <- ?Rmult_assoc; apply Keep; auto. nra.
  - destruct Nat.even; [destruct s; rewrite K; now apply Keep|].
    destruct s; values; rewrite K, <- ?Rmult_assoc; try (now apply Keep); simpl in *;
      [nra | apply Rmult_integral_contrapositive_currified; auto; nra].
Qed.

(* Analysis *)

Definition at_point i t point := Bind Subs (close i t) point nought.

Definition differentiate i t point :=
  let (slope, condition) := derivative i t in
  Op Implies (at_point i condition point)
    (Op And (Bind Differentiable (close i t) point nought)
       (Op Equal (Bind Diff (close i t) point nought) (at_point i slope point))).

Lemma differentiate_valid P i t point : valid P (differentiate i t point).
Proof.
  intros F e. unfold differentiate. pose proof (derivative_sound P F (update e i (value P F e point)) i t) as H.
  destruct (derivative i t) as [slope condition]. simpl. rewrite along_closed.
  rewrite (proj2 (close_agrees _ _ _ _ _ _)), (proj1 (close_agrees _ _ _ _ _ _)). intro C. apply has_slope.
  specialize (H C). unfold update at 2 in H. rewrite Nat.eqb_refl in H.
  apply (transfer (fun f => derivable_pt_lim f _ _) _ _ H). intro x. unfold along. f_equal.
  apply same_function. intro j. unfold update. now destruct Nat.eqb.
Qed.

Definition regularity (k : binder) i t low high :=
  match k with
  | Continuous => Op Implies (unbroken i low high t) (Bind Continuous (close i t) low high)
  | _ => Op Implies (tamed i low high t) (Bind Bounded (close i t) low high)
  end.

Lemma regularity_valid P k i t low high : valid P (regularity k i t low high).
Proof.
  intros F e. destruct k; intro H; cbn [holds bind_holds]; rewrite along_closed;
    (now apply tamed_sound) || now apply unbroken_sound.
Qed.
