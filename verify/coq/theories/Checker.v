(* A checker of the kernel's proofs, and the theorem that what it accepts is true. *)
From Audit Require Export Rules.

Inductive store (A : Type) := Leaf | Branch (zero : store A) (here : A) (one : store A).
Arguments Leaf {A}.
Arguments Branch {A}.

Fixpoint get {A} (absent : A) (s : store A) (i : positive) :=
  match s, i with
  | Leaf, _ => absent
  | Branch _ x _, xH => x
  | Branch l _ _, xO j => get absent l j
  | Branch _ _ r, xI j => get absent r j
  end.

Fixpoint put {A} (absent : A) (s : store A) (i : positive) (y : A) :=
  let '(l, x, r) := match s with Leaf => (Leaf, absent, Leaf) | Branch l x r => (l, x, r) end in
  match i with xH => Branch l y r | xO j => Branch (put absent l j y) x r | xI j => Branch l x (put absent r j y) end.

Lemma put_keeps {A} (B : A -> Prop) absent y : B absent -> B y ->
  forall i s, (forall j, B (get absent s j)) -> forall j, B (get absent (put absent s i y) j).
Proof.
  intros N Y. induction i; intros [|l x r] H [j|j|]; simpl; auto;
    try apply IHi; try exact (H xH); try exact (H (xO j)); try exact (H (xI j)); auto;
    intro k; (exact (H (xO k)) || exact (H (xI k))).
Qed.

(* The table of terms that the steps refer to. Nothing about it needs proof: its entries are only arguments.
   Its lists have types of their own, since Coq reads those much faster. *)

Inductive refs := Fin | Ref (i : positive) (rest : refs).
Inductive summands := Nil | Term (numerator : Z) (denominator : positive) (factors : refs) (rest : summands).
Fixpoint listed (r : refs) := match r with Fin => [] | Ref i rest => i :: listed rest end.

Inductive entry :=
| Named (i : nat)
| Polynomial (s : summands)
| Applied (o : op) (a b : positive)
| Called (f : nat) (arguments : refs)
| Joined (every : bool) (parts : refs)
| Bound (k : binder) (i : nat) (body a b : positive)
| Planned (part : nat) (i j : nat) (cost : positive) (m n : nat) (gain horizon budget time count : positive).

Definition built (part body : positive -> term) (x : entry) :=
  match x with
  | Named i => Var i
  | Polynomial s =>
      (fix sum s := match s with
         | Nil => nought
         | Term n d m rest => Plus (n # d) (pack_monomial (map part (listed m))) (sum rest)
         end) s
  | Applied o a b => Op o (part a) (part b)
  | Called f arguments =>
      let x n := nth n (map part (listed arguments)) nought in (Call f (x 0) (x 1) (x 2) (x 3) (x 4) (x 5))%nat
  | Joined every parts => joined every (map part (listed parts))
  | Bound k i t a b => Bind k (close i (body t)) (part a) (part b)
  | Planned p i j f m n g a b c d =>
      Programme p (close (S j) (close i (body f))) (close (S n) (close m (body g))) (part a) (part b) (part c) (part d)
  end.

Definition is_formula (x : entry) :=
  match x with
  | Applied o _ _ => (op_rank Less <=? op_rank o)%positive
  | Bound k _ _ _ _ => (binder_rank All <=? binder_rank k)%positive
  | Joined _ _ => true
  | _ => false
  end.

(* Each entry as the kernel wrote it, and in normal form. Positions count from 1. *)
Definition table := store (term * term).
Definition raw (t : table) i := fst (get (nought, nought) t i).
Definition normal (t : table) i := snd (get (nought, nought) t i).

Definition enter (state : table * positive) (x : entry) :=
  let (t, next) := state in
  let ready := built (fun i => match normal t i with Int 0 => nought | n => done n end) (normal t) x in
  (put (nought, nought) t next (built (raw t) (raw t) x, if is_formula x then formula ready else pack (number ready)),
   Pos.succ next).

(* Steps *)

Inductive substitution :=
| Same
| Put (i : nat) (value : positive) (rest : substitution)
| Define (f : nat) (parameters : list nat) (body : positive) (rest : substitution).

Inductive step :=
| Assume (claim : positive)
| Discharge (assumption premise : positive)
| Resolve (clause : positive) (denials : refs)
| Weaken (premise wider : positive)
| Conjoin (premises : refs)
| Conjunct (premise part : positive)
| Specialize (premise value : positive)
| Generalize (premise : positive) (i : nat)
| Instantiate (premise : positive) (s : substitution)
| Induction (claim : positive) (i : nat)
| Indicate (condition : positive)
| Square (p : positive)
| Multiply (premises : refs)
| Combine (premises weights pivots : refs)
| Eliminate (fact equation unknown sign : positive)
| Differentiate (p : positive) (i : nat) (point claim : positive)
| Regularity (k : binder) (p : positive) (i : nat) (low high claim : positive)
| Cite (fact : nat) (variables functions : list nat).

Definition more_entry := @cons entry.
Definition more_step := @cons step.

Definition theorem := (list positive * term)%type.
Definition trivial : theorem := ([], top).

Definition gathered (a b : list positive) := filter (fun i => negb (existsb (Pos.eqb i) b)) a ++ b.
Definition lookup {A} (i : nat) (pairs : list (nat * A)) := option_map snd (find (fun p => Nat.eqb (fst p) i) pairs).
Definition any_call f := Call f (Var 0) (Var 1) (Var 2) (Var 3) (Var 4) (Var 5).
Definition abstracted (parameters : list nat) :=
  rename (fun j => match lookup j (combine parameters (seq 0 6)) with Some n => n | None => (6 + j)%nat end).

Section Steps.
  Variables (facts : list term) (t : table) (earlier : positive -> theorem).

  Definition poly_at i := unpack (normal t i).
  Definition outright (r : term) : option theorem := Some ([], r).
  Definition leading_to (r : term) claim := if entails 100 (formula r) (normal t claim) then outright (normal t claim) else None.
  Definition from (premises : list positive) (rule : list term -> option term) : option theorem :=
    option_map (pair (fold_right (fun i => gathered (fst (earlier i))) [] premises))
      (rule (map (fun i => snd (earlier i)) premises)).
  Definition from_one premise (rule : term -> option term) := from [premise] (fun l => rule (hd top l)).

  Fixpoint replacements s :=
    match s with
    | Same => ([], [])
    | Put i v rest => let (values, images) := replacements rest in ((i, normal t v) :: values, images)
    | Define f parameters body rest =>
        let (values, images) := replacements rest in (values, (f, abstracted parameters (normal t body)) :: images)
    end.

  Definition apply_step (s : step) : option theorem :=
    match s with
    | Assume claim => Some ([claim], normal t claim)
    | Discharge assumption premise =>
        let (assumed, r) := earlier premise in
        Some (filter (fun i => negb (Pos.eqb i assumption)) assumed, discharge (normal t assumption) r)
    | Resolve clause denials => from (clause :: listed denials) (fun l => Some (resolve (hd top l) (tl l)))
    | Weaken premise wider => from_one premise (fun r => if entails 3 r (normal t wider) then Some (normal t wider) else None)
    | Conjoin premises => from (listed premises) (fun l => Some (conjoin l))
    | Conjunct premise part =>
        from_one premise (fun r => if among (normal t part) (members true r) then Some (normal t part) else None)
    | Specialize premise v => from_one premise (fun r => specialize r (normal t v))
    | Generalize premise i =>
        let (assumed, r) := earlier premise in
        if existsb (fun a => occurs i (normal t a)) assumed then None else Some (assumed, formula (Bind0 All (close i r)))
    | Instantiate premise s =>
        match earlier premise with
        | ([], r) =>
            let (values, images) := replacements s in
            outright (formula (instance (fun f => match lookup f images with Some body => body | None => any_call f end)
              (fun i => match lookup i values with Some v => v | None => Var i end) r))
        | _ => None
        end
    | Induction claim i => outright (formula (induction (close i (normal t claim))))
    | Indicate condition => outright (formula (indicate (done (normal t condition))))
    | Square p => outright (compares NotBelow (mul (poly_at p) (poly_at p)))
    | Multiply premises => from (listed premises) multiply
    | Combine premises weights pivots =>
        from (listed premises) (fun l => Some (stated (combined l (combine (map poly_at (listed weights)) (map poly_at (listed pivots))))))
    | Eliminate fact equation unknown sign =>
        from [fact; equation; sign] (fun l => match l with [a; b; c] => eliminate a b (poly_at unknown) c | _ => None end)
    | Differentiate p i point claim => leading_to (differentiate i (raw t p) (normal t point)) claim
    | Regularity k p i low high claim => leading_to (regularity k i (raw t p) (normal t low) (normal t high)) claim
    | Cite fact variables functions =>
        outright (formula (instance (fun f => any_call (nth f functions O)) (fun i => Var (nth i variables O)) (nth fact facts top)))
    end.

  Variable P : Prior.
  Definition true_theorem (x : theorem) :=
    forall F e, (forall a, In a (fst x) -> holds P F e (normal t a)) -> holds P F e (snd x).
  Hypothesis facts_valid : Forall (valid P) facts.
  Hypothesis earlier_true : forall i, true_theorem (earlier i).

  Lemma in_gathered i a b : In i a \/ In i b -> In i (gathered a b).
  Proof.
    unfold gathered. rewrite in_app_iff, filter_In. destruct (existsb (Pos.eqb i) b) eqn:E; [|tauto].
    apply existsb_exists in E. destruct E as [j [J E]]. apply Pos.eqb_eq in E. subst. tauto.
  Qed.

  Lemma from_sound premises rule x :
    (forall F e l r, Forall (holds P F e) l -> rule l = Some r -> holds P F e r) -> from premises rule = Some x -> true_theorem x.
  Proof.
    unfold from. intro H. destruct (rule _) eqn:E; intros [= <-] F e A. eapply H; [|exact E]. clear E. simpl in A.
    induction premises; constructor; [apply earlier_true | apply IHpremises]; intros; apply A, in_gathered; auto.
  Qed.

  Lemma from_one_sound premise rule x :
    (forall F e a r, holds P F e a -> rule a = Some r -> holds P F e r) -> from_one premise rule = Some x -> true_theorem x.
  Proof. intro H. apply from_sound. intros F e l r L. apply H. now destruct L. Qed.

  Lemma outright_sound r x : valid P r -> outright (formula r) = Some x -> true_theorem x.
  Proof. intros V [= <-] F e _. apply formula_holds, V. Qed.

  Lemma leading_sound r claim x : valid P r -> leading_to r claim = Some x -> true_theorem x.
  Proof.
    unfold leading_to. generalize 100%nat. intros fuel V. destruct entails eqn:E; intros [= <-] F e _.
    apply (entails_sound _ _ _ _ _ _ E), formula_holds, V.
  Qed.

  Theorem step_sound s x : apply_step s = Some x -> true_theorem x.
  Proof.
    destruct s; cbn [apply_step].
    - intros [= <-] F e A. apply A. now left.
    - pose proof (earlier_true premise) as H. destruct (earlier premise). intros [= <-] F e A.
      apply discharge_holds. intro K. apply H. intros a I. destruct (Pos.eqb a assumption) eqn:E.
      + apply Pos.eqb_eq in E. now subst.
      + apply A, filter_In. now rewrite E.
    - apply from_sound. intros F e l r L [= <-]. apply resolve_sound; destruct L; simpl; auto.
    - apply from_one_sound. intros F e a r A. destruct (entails 3 _ _) eqn:E; intros [= <-]. eauto using entails_sound.
    - apply from_sound. intros F e l r L [= <-]. now apply conjoin_sound.
    - apply from_one_sound. intros F e a r A. destruct among eqn:E; intros [= <-]. rewrite each_part in A. auto using among_In.
    - apply from_one_sound. eauto using specialize_sound.
    - pose proof (earlier_true premise) as H. destruct (earlier premise). destruct existsb eqn:E; intros [= <-] F e A.
      apply formula_holds. intro y. rewrite (proj2 (close_agrees _ _ _ _ _ _)). apply H. intros a I.
      destruct (occurs i (normal t a)) eqn:O; [|rewrite (proj2 (absent _ _ _ _ _ _ O)); auto].
      rewrite (proj2 (existsb_exists _ _)) in E; [easy | eauto].
    - pose proof (earlier_true premise) as H. destruct (earlier premise) as [[] r]; [|easy]. destruct replacements.
      apply outright_sound, instance_valid. intros F e. now apply H.
    - apply outright_sound, induction_valid.
    - apply outright_sound, indicate_valid.
    - intros [= <-] F e _. apply square_sound.
    - apply from_sound. eauto using multiply_sound.
    - apply from_sound. intros F e l r L [= <-]. now apply combine_sound.
    - apply from_sound. intros F e l r [|a ? A [|b ? B [|c ? C []]]]; try easy. now apply eliminate_sound.
    - apply leading_sound, differentiate_valid.
    - apply leading_sound, regularity_valid.
    - apply outright_sound, instance_valid. destruct (nth_in_or_default fact facts top) as [I | ->]; [|now intros F e].
      revert I. now apply Forall_forall.
  Qed.
End Steps.

Inductive verdict := Accepted | Fails_at_step (index : N) | Proves_something_else.

Fixpoint replay facts t goal (s : store theorem) (next : positive) (last : theorem) (steps : list step) :=
  match steps with
  | [] =>
      let proved := fold_right (fun a => discharge (normal t a)) (snd last) (fst last) in
      if entails 6 proved (formula goal) then Accepted else Proves_something_else
  | first :: rest =>
      match apply_step facts t (get trivial s) first with
      | Some x => replay facts t goal (put trivial s next x) (Pos.succ next) x rest
      | None => Fails_at_step (Pos.pred_N next)
      end
  end.

Definition check facts (entries : list entry) (steps : list step) goal :=
  replay facts (fst (fold_left enter entries (Leaf, xH))) goal Leaf xH trivial steps.

Theorem check_sound P facts entries steps goal :
  Forall (valid P) facts -> check facts entries steps goal = Accepted -> valid P goal.
Proof.
  intro V. unfold check. generalize (fst (fold_left enter entries (Leaf, xH))). intro t.
  assert (T : true_theorem t P trivial) by now intros F e.
  assert (K : forall s next last, (forall i, true_theorem t P (get trivial s i)) -> true_theorem t P last ->
    replay facts t goal s next last steps = Accepted -> valid P goal); [|apply K; auto].
  induction steps as [|first rest IH]; intros s next last S L; cbn [replay].
  - generalize 6%nat. intro fuel. destruct entails eqn:E; [|discriminate]. intros _ F e. apply formula_holds, (entails_sound _ _ _ _ _ _ E).
    specialize (L F e). clear E. induction (fst last) as [|a l IHl]; [now apply L|].
    apply discharge_holds. intro A. apply IHl. intro B. apply L. intros b [<- | I]; auto.
  - destruct apply_step as [x|] eqn:E; [|easy]. apply (step_sound _ _ _ P V S) in E. apply IH; auto. now apply put_keeps.
Qed.
