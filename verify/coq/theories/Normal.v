(* The normal form of a term, which has the term's meaning. It identifies what the kernel's normal form does. *)
From Audit Require Export Integrals Formulas.

Definition applied o (p : polynomial) := atom (Op1 o (pack p)).

Definition inverse_of_atom t := match t with Op Inv a _ => unpack a | _ => applied Inv (atom t) end.
Definition inverse (p : polynomial) :=
  match p with
  | [] => []
  | [(c, m)] => fold_right (fun t => mul (inverse_of_atom t)) (constant (/ c)) m
  | _ => let s := (/ leading p)%Q in scale s (applied Inv (scale s p))
  end.

Definition height (p : polynomial) :=
  fold_right (fun t => Z.max (1 + Z.log2 (Z.max (Z.abs (Qnum (fst t))) (Zpos (Qden (fst t)))))) 1%Z p.
Definition raise_whole p n := match n with Z0 => one | Zpos k => raise p k | Zneg k => raise (inverse p) k end.
Definition is_number (p : polynomial) := if number_in p then true else false.

Definition absolute (p : polynomial) :=
  match number_in p with
  | Some c => constant (Qabs c)
  | None => scale (Qabs (leading p)) (applied Abs (scale (/ leading p) p))
  end.

Definition indicator_of t :=
  match t with
  | Op Top _ _ => one
  | Op Bottom _ _ => []
  | Op (Positive | Nonzero | Or | Not) _ _ => subtract one (atom (Op1 Ind (negation t)))
  | _ => atom (Op1 Ind t)
  end.

Fixpoint falling (p : polynomial) (n : nat) :=
  match n with
  | O => one
  | S m => scale (/ (Z.of_nat m + 1 # 1)) (mul (falling p m) (subtract p (constant (Z.of_nat m # 1))))
  end.

Fixpoint factorial (n : nat) := match n with O => 1%Z | S m => (Z.of_nat n * factorial m)%Z end.

Definition gamma (p : polynomial) :=
  match whole_in p with
  | Some n => if (1 <=? n)%Z && (n <? 48)%Z then constant (factorial (Z.to_nat (n - 1)) # 1) else applied Gam p
  | None => applied Gam p
  end.

Lemma applied_value P F e o p :
  total (value P F e) (applied o p) = op_value o (total (value P F e) p) 0 (holds P F e (pack p)).
Proof. unfold applied. values. simpl. now values. Qed.
#[export] Hint Rewrite applied_value Q2R_abs : values.

Lemma inverse_value P F e p : total (value P F e) (inverse p) = / total (value P F e) p.
Proof.
  destruct p as [|[c m] [|t p]]; cbv beta iota zeta delta [inverse].
  - simpl. now rewrite Rinv_0.
  - cbn [total]. rewrite Rplus_0_r, Rinv_mult. induction m as [|a m IH]; cbn [fold_right product_of]; values; [lra|].
    rewrite IH, Rinv_mult. replace (total (value P F e) (inverse_of_atom a)) with (/ value P F e a); [ring|].
    destruct a as [| | |[]| | |]; cbn [inverse_of_atom]; values; try reflexivity. apply Rinv_inv.
  - generalize ((c, m) :: t :: p). intro q. values. cbn [op_value]. rewrite Rinv_mult, Rinv_inv, <- Rmult_assoc, Rinv_l;
      [ring | apply leading_nonzero].
Qed.

Lemma raise_whole_value P F e p n : total (value P F e) (raise_whole p n) = power (total (value P F e) p) (IZR n).
Proof. rewrite power_IZR. destruct n; cbn [raise_whole powerRZ]; values; now rewrite ?inverse_value, ?pow_inv. Qed.

Lemma absolute_value P F e p : total (value P F e) (absolute p) = Rabs (total (value P F e) p).
Proof.
  unfold absolute. destruct (number_in p) eqn:E; values; [now rewrite (number_in_value _ _ _ E)|].
  cbn [op_value]. rewrite <- Rabs_mult. f_equal. field. apply leading_nonzero.
Qed.

Lemma indicator_of_value P F e t : total (value P F e) (indicator_of t) = indicator (holds P F e t).
Proof.
  assert (K : total (value P F e) (subtract one (atom (Op1 Ind (negation t)))) = indicator (holds P F e t)).
  { values. simpl. rewrite (indicator_iff _ _ (negation_holds P F e t)). cases. }
  destruct t as [| | |[]| | |]; first [exact K | apply atom_value | clear K; cbn [indicator_of]; values; simpl; cases].
Qed.

Lemma falling_value v p n : total v (falling p n) = choose (total v p) n.
Proof.
  induction n; cbn [falling choose]; values; auto. rewrite IHn, plus_IZR, <- INR_IZR_INZ. unfold Rdiv. ring.
Qed.

Lemma gamma_value P F e p : total (value P F e) (gamma p) = Gamma (total (value P F e) p).
Proof.
  unfold gamma. destruct (whole_in p) as [n|] eqn:E; [destruct andb eqn:B|]; values; auto.
  rewrite (whole_in_value _ _ _ E). unfold Gamma. destruct decide as [|N].
  - rewrite Int_part_IZR, INR_IZR_INZ. f_equal. induction (Z.to_nat (n - 1)); cbn [factorial fact]; lia.
  - elim N. split; [apply whole | apply IZR_le; lia].
Qed.

(* How far to go. A proof takes the kernel's limits; a counterexample may know the value of an atom. *)
Record policy := {
  longest_power : Z;
  longest_sum : Z;
  known_number : term -> polynomial;
  known_formula : term -> term
}.
Definition sound P (how : policy) :=
  forall F e t, total (value P F e) (known_number how t) = value P F e t /\
                (holds P F e (known_formula how t) <-> holds P F e t).

Definition kernel := {| longest_power := 48; longest_sum := 64; known_number := atom; known_formula := fun t => t |}.

Lemma kernel_sound P : sound P kernel.
Proof. intros F e t. split; [apply atom_value | reflexivity]. Qed.

Definition normalises P (number : term -> polynomial) (formula : term -> term) :=
  forall t F e, total (value P F e) (number t) = value P F e t /\ (holds P F e (formula t) <-> holds P F e t).

Section Normal.
  Variable how : policy.

  Definition power_of (p q : polynomial) :=
    let kept := atom (Op Pow (pack p) (pack q)) in
    match whole_in p, whole_in q with
    | Some 1%Z, _ => one
    | _, Some n =>
        if (Z.abs n * height p <=? 100000)%Z && (is_number (if (0 <=? n)%Z then p else inverse p) || (Z.abs n <=? longest_power how)%Z)
        then raise_whole p n else kept
    | _, None => kept
    end.

  Definition binomial_of (p q : polynomial) :=
    let kept := atom (Op Binom (pack p) (pack q)) in
    match whole_in q with
    | Some n => if (n <? 0)%Z then [] else if (n <=? if is_number p then 2304 else 48)%Z then falling p (Z.to_nat n) else kept
    | None => kept
    end.

  (* A linear operator takes each monomial apart, and lets out the factors that do not vary. *)
  Definition spread (inner : list term -> polynomial) (p : polynomial) :=
    fold_right (fun t =>
      let (inside, outside) := partition (occurs 0) (snd t) in
      add (times (fst t) (map (rename pred) outside) (inner inside))) [] p.

  Definition bound k (p a b : polynomial) := Bind k (pack p) (pack a) (pack b).
  Definition linearly k (p a b : polynomial) :=
    spread (fun m => match k, m with Expect, [] => one | _, _ => known_number how (bound k [(1%Q, m)] a b) end) p.

  (* What is unrolled or substituted is normalised once more, by `again`. *)
  Variables (again : term -> polynomial) (formula_again : term -> term).

  Fixpoint unroll (join : polynomial -> polynomial -> polynomial) (empty : polynomial) body (first : Z) (count : nat) :=
    match count with
    | O => empty
    | S n => join (again (at_value body (Int first))) (unroll join empty body (first + 1) n)
    end.

  Definition short (a b : polynomial) :=
    match whole_in a, whole_in b with
    | Some low, Some high => if (high - low <? longest_sum how)%Z then Some (low, Z.to_nat (high - low + 1)) else None
    | _, _ => None
    end.

  Definition bind_number k (p a b : polynomial) :=
    match k with
    | Sum => match short a b with Some (low, n) => unroll add [] (pack p) low n | None => linearly k p a b end
    | Prod => match short a b with Some (low, n) => unroll mul one (pack p) low n | None => atom (bound k p a b) end
    | Expect | Integral | Line => linearly k p a b
    | Subs => again (at_value (pack p) (pack a))
    | _ => known_number how (bound k p a b)
    end.

  Fixpoint number_once t : polynomial :=
    match t with
    | Int z => constant (z # 1)
    | Var _ => atom t
    | Plus c a b => add (scale c (number_once a)) (number_once b)
    | Op Add a b => add (number_once a) (number_once b)
    | Op Sub a b => subtract (number_once a) (number_once b)
    | Op Mul a b => mul (number_once a) (number_once b)
    | Op Div a b => mul (number_once a) (inverse (number_once b))
    | Op Neg a _ => scale (-1) (number_once a)
    | Op Inv a _ => inverse (number_once a)
    | Op Pow a b => power_of (number_once a) (number_once b)
    | Op Abs a _ => absolute (number_once a)
    | Op Ind a _ => indicator_of (formula_once a)
    | Op Binom a b => binomial_of (number_once a) (number_once b)
    | Op Exp a _ => let p := number_once a in match whole_in p with Some Z0 => one | _ => applied Exp p end
    | Op Ln a _ => let p := number_once a in match whole_in p with Some 1%Z => [] | _ => applied Ln p end
    | Op Floor a _ =>
        let p := number_once a in match number_in p with Some c => constant (Qfloor c # 1) | None => applied Floor p end
    | Op Cdf a _ => applied Cdf (number_once a)
    | Op Gam a _ => gamma (number_once a)
    | Op Done a _ => unpack a
    | Op _ _ _ => atom t
    | Call f a b c d g h =>
        atom (Call f (pack (number_once a)) (pack (number_once b)) (pack (number_once c))
          (pack (number_once d)) (pack (number_once g)) (pack (number_once h)))
    | Bind k body a b => bind_number k (number_once body) (number_once a) (number_once b)
    | Programme p f g a b c d =>
        atom (Programme p (pack (number_once f)) (pack (number_once g))
          (pack (number_once a)) (pack (number_once b)) (pack (number_once c)) (pack (number_once d)))
    end
  with formula_once t : term :=
    match t with
    | Op Less a b => compares Above (subtract (number_once b) (number_once a))
    | Op AtMost a b => compares NotBelow (subtract (number_once b) (number_once a))
    | Op More a b => compares Above (subtract (number_once a) (number_once b))
    | Op AtLeast a b => compares NotBelow (subtract (number_once a) (number_once b))
    | Op Equal a b => compares Null (subtract (number_once a) (number_once b))
    | Op Unequal a b => compares NotNull (subtract (number_once a) (number_once b))
    | Op Positive a _ => compares Above (number_once a)
    | Op Nonnegative a _ => compares NotBelow (number_once a)
    | Op Zero a _ => compares Null (number_once a)
    | Op Nonzero a _ => compares NotNull (number_once a)
    | Op Whole a _ => is_whole (number_once a)
    | Op Not a _ => negation (formula_once a)
    | Op And a b => join true (formula_once a) (formula_once b)
    | Op Or a b => join false (formula_once a) (formula_once b)
    | Op Implies a b => join false (negation (formula_once a)) (formula_once b)
    | Op Atomless _ _ => known_formula how t
    | Op Done a _ => a
    | Bind All body _ _ => known_formula how (for_all (formula_once body))
    | Bind Any body _ _ => negation (known_formula how (for_all (negation (formula_once body))))
    | Bind Subs body a _ => formula_again (at_value (formula_once body) (pack (number_once a)))
    | Bind k body a b => known_formula how (bound k (number_once body) (number_once a) (number_once b))
    | _ => t
    end.

  Lemma power_of_value P F e p q :
    total (value P F e) (power_of p q) = power (total (value P F e) p) (total (value P F e) q).
  Proof.
    unfold power_of. cbv zeta. set (kept := atom _).
    assert (K : total (value P F e) kept = power (total (value P F e) p) (total (value P F e) q)).
    { unfold kept. values. simpl. now values. }
    destruct (whole_in p) as [[|[]|]|] eqn:E; try (now rewrite (whole_in_value _ _ _ E), one_power, one_value);
      (destruct (whole_in q) eqn:N; [destruct andb|]; auto; now rewrite raise_whole_value, (whole_in_value _ _ _ N)).
  Qed.

  Lemma binomial_of_value P F e p q :
    total (value P F e) (binomial_of p q) = binomial (total (value P F e) p) (total (value P F e) q).
  Proof.
    unfold binomial_of. destruct (whole_in q) as [n|] eqn:E; [destruct (Z.ltb_spec n 0); [|destruct Z.leb]|];
      try (values; simpl; now values); rewrite (whole_in_value _ _ _ E).
    - now rewrite binomial_negative by now apply IZR_lt.
    - now rewrite falling_value, <- binomial_INR, INR_IZR_INZ, Z2Nat.id.
  Qed.

  Lemma spread_value P F e L inner p :
    linear L -> (forall m, total (value P F e) (inner m) = L (fun x => product_of (value P F (push x e)) m)) ->
    total (value P F e) (spread inner p) = L (fun x => total (value P F (push x e)) p).
  Proof.
    intros Lin H. induction p as [|[c m] p IH]; [symmetry; now apply linear_zero|].
    assert (K : forall x, product_of (value P F (push x e)) m =
      product_of (value P F e) (map (rename pred) (snd (partition (occurs 0) m))) *
      product_of (value P F (push x e)) (fst (partition (occurs 0) m))).
    { intro x. induction m as [|a m IHm]; simpl; [ring|]. rewrite IHm. destruct (partition _ m), (occurs 0 a) eqn:E; simpl;
        [|rewrite (proj1 (unshift P F e x a E))]; ring. }
    cbn [spread fold_right fst snd]. destruct (partition _ m). fold (spread inner p).
    rewrite add_value, times_value, IH, H. symmetry. apply linear_is; auto. intro. simpl. rewrite K. simpl. ring.
  Qed.

  Section Soundness.
    Variable P : Prior.
    Hypothesis how_sound : sound P how.
    Hypothesis again_sound : normalises P again formula_again.

    Lemma bound_value F e k p a b :
      value P F e (bound k p a b) =
      bind_value P k (fun x => total (value P F (push x e)) p) (total (value P F e) a) (total (value P F e) b).
    Proof. simpl. values. f_equal. apply same_function. intro. now values. Qed.

    Lemma linearly_value F e k p a b :
      linear (fun f => bind_value P k f (total (value P F e) a) (total (value P F e) b)) ->
      total (value P F e) (linearly k p a b) = value P F e (bound k p a b).
    Proof.
      intro L. rewrite bound_value. apply (spread_value P F e _ _ p L). intro m.
      assert (K : total (value P F e) (known_number how (bound k [(1%Q, m)] a b)) =
        bind_value P k (fun x => product_of (value P F (push x e)) m) (total (value P F e) a) (total (value P F e) b)).
      { rewrite (proj1 (how_sound _ _ _)), bound_value. f_equal. apply same_function. intro. simpl. values. ring. }
      destruct k; auto. destruct m; auto. values. symmetry. apply expect_one.
    Qed.

    Lemma unroll_value F e join empty (o : R -> R -> R) p a b low n :
      (forall x y, total (value P F e) (join x y) = o (total (value P F e) x) (total (value P F e) y)) ->
      short a b = Some (low, n) ->
      total (value P F e) (unroll join empty (pack p) low n) =
      over_integers o (total (value P F e) empty) (fun x => total (value P F (push x e)) p)
        (total (value P F e) a) (total (value P F e) b).
    Proof.
      intro J. unfold short. destruct (whole_in a) eqn:A, (whole_in b) eqn:B; try easy. destruct Z.ltb; [|easy].
      intros [= -> N]. rewrite (whole_in_value _ _ _ A), (whole_in_value _ _ _ B), over_IZR, N. clear A B N.
      revert low. induction n; intro; simpl; auto.
      now rewrite J, IHn, (proj1 (again_sound _ _ _)), (proj1 (at_value_agrees _ _ _ _ _)), pack_value.
    Qed.

    Lemma bind_number_value F e k p a b : total (value P F e) (bind_number k p a b) = value P F e (bound k p a b).
    Proof.
      destruct k; cbn [bind_number]; try apply how_sound; try match goal with |- context [short] => destruct (short a b) as [[low n]|] eqn:S end.
      all: try (apply linearly_value; first [apply sum_linear | apply expect_linear | apply integral_linear | apply line_integral_linear]).
      - rewrite bound_value. apply (unroll_value F e add [] Rplus); auto using add_value.
      - rewrite bound_value, (unroll_value F e mul one Rmult p a b); auto using mul_value. now values.
      - apply atom_value.
      - now rewrite (proj1 (again_sound _ _ _)), (proj1 (at_value_agrees _ _ _ _ _)).
    Qed.

    Lemma once_sound : normalises P number_once formula_once.
    Proof.
      intros t F. induction t as [| |c a IHa b IHb|o a IHa b IHb|f a IHa b IHb c IHc d IHd g IHg h IHh|k c IHc a IHa b IHb
        |p f IHf g IHg a IHa b IHb c IHc d IHd]; intro e;
        try destruct (IHa e) as [A A'], (IHb e) as [B B']; (split; [|try reflexivity]).
      - cbn [number_once]. now values.
      - apply atom_value.
      - cbn [number_once value]. values. congruence.
      - destruct o; try apply atom_value; cbn [number_once value op_value]; rewrite <- ?A, <- ?B;
          rewrite ?mul_value, ?inverse_value, ?power_of_value, ?absolute_value, ?indicator_of_value, ?binomial_of_value, ?gamma_value;
          values; auto using indicator_iff; try lra.
        + destruct (whole_in _) as [[]|] eqn:E; values; auto. now rewrite (whole_in_value _ _ _ E), exp_0.
        + destruct (whole_in _) as [[|[]|]|] eqn:E; values; auto. now rewrite (whole_in_value _ _ _ E), ln_1.
        + destruct (number_in _) eqn:E; values; auto. now rewrite (number_in_value _ _ _ E), <- Q2R_floor.
      - destruct o; try reflexivity; try apply (how_sound F e (Op Atomless a b)); cbn [formula_once holds op_holds];
          rewrite ?compares_holds, ?is_whole_holds, ?both_hold, ?either_holds, ?negation_holds, ?subtract_value, ?A, ?B;
          cbn [has_sign]; (tauto || lra).
      - cbn [number_once]. rewrite atom_value. cbn [value].
        now rewrite !pack_value, A, B, (proj1 (IHc e)), (proj1 (IHd e)), (proj1 (IHg e)), (proj1 (IHh e)).
      - cbn [number_once value]. rewrite bind_number_value, bound_value, A, B. f_equal. apply same_function. intro. apply IHc.
      - assert (K : (fun x => value P F (push x e) (pack (number_once c))) = (fun x => value P F (push x e) c)).
        { apply same_function. intro. values. apply IHc. }
        pose proof (fun x => proj2 (IHc (push x e))) as C.
        destruct k; cbn [formula_once]; try (rewrite (proj2 (how_sound _ _ _)); cbn [bound holds bind_holds];
          now rewrite ?K, ?pack_value, ?A, ?B).
        + rewrite (proj2 (again_sound _ _ _)), (proj2 (at_value_agrees _ _ _ _ _)), pack_value, A. apply C.
        + rewrite (proj2 (how_sound _ _ _)), for_all_holds. split; intros H x; apply C, H.
        + rewrite negation_holds, (proj2 (how_sound _ _ _)), for_all_holds. split.
          * intro H. apply not_all_ex_not in H. destruct H as [x H]. exists x. rewrite negation_holds, C in H. tauto.
          * intros [x H] N. specialize (N x). rewrite negation_holds, C in N. tauto.
      - cbn [number_once]. rewrite atom_value. cbn [value]. f_equal; repeat (apply same_function; intro); rewrite pack_value;
          [apply IHf | apply IHg | exact A | exact B | apply IHc | apply IHd].
    Qed.
  End Soundness.
End Normal.

Fixpoint number_within how (fuel : nat) t :=
  match fuel with O => atom t | S n => number_once how (number_within how n) (formula_within how n) t end
with formula_within how (fuel : nat) t :=
  match fuel with O => t | S n => formula_once how (number_within how n) (formula_within how n) t end.

Lemma within_sound P how fuel : sound P how -> normalises P (number_within how fuel) (formula_within how fuel).
Proof.
  intro H. induction fuel; [|exact (once_sound how _ _ P H IHfuel)]. split; [apply atom_value | reflexivity].
Qed.

Definition number := number_within kernel 12.
Definition formula := formula_within kernel 12.

Lemma number_value P F e t : total (value P F e) (number t) = value P F e t.
Proof. apply (within_sound P kernel 12 (kernel_sound P)). Qed.

Lemma formula_holds P F e t : holds P F e (formula t) <-> holds P F e t.
Proof. apply (within_sound P kernel 12 (kernel_sound P)). Qed.

Global Opaque number formula.
