(* Derivatives, continuity and boundedness of a term in its variable i, from conditions on its parts. *)
From Audit Require Export Syntax Integrals Fubini.

Definition top := Op0 Top.
Definition along P F e i t := fun x => value P F (update e i x) t.

Lemma update_same e i : update e i (e i) = e.
Proof. apply same_function. intro j. unfold update. now destruct (Nat.eqb_spec j i) as [->|]. Qed.

Lemma along_here P F e i t : along P F e i t (e i) = value P F e t.
Proof. unfold along. now rewrite update_same. Qed.

Lemma along_closed P F e i t : (fun x => value P F (push x e) (close i t)) = along P F e i t.
Proof. apply same_function. intro. apply close_agrees. Qed.

Lemma along_absent P F e i t : occurs i t = false -> along P F e i t = fun _ => value P F e t.
Proof. intro. apply same_function. intro. now apply absent. Qed.

Lemma along_var P F e i j : occurs i (Var j) = true -> along P F e i (Var j) = fun x => x.
Proof. unfold along, update. simpl. now intros ->. Qed.

(* Derivatives. Each comes with the condition under which it holds. *)

Definition slope := (term * term)%type.
Definition chained (outer inner : slope) : slope := (Op Mul (fst outer) (fst inner), Op And (snd outer) (snd inner)).
Definition added (a b : slope) : slope := (Op Add (fst a) (fst b), Op And (snd a) (snd b)).
Definition left_open body point : slope := (Bind Diff body point nought, Bind Differentiable body point nought).

Fixpoint derivative (i : nat) t : slope :=
  if negb (occurs i t) then (nought, top) else
  match t with
  | Var _ => (Int 1, top)
  | Plus c a b => let (da, db) := (derivative i a, derivative i b) in (Plus c (fst da) (fst db), Op And (snd da) (snd db))
  | Op Mul a b => added (chained (b, top) (derivative i a)) (chained (a, top) (derivative i b))
  | Op Inv a _ => chained (Op1 Neg (Op Mul t t), Op1 Nonzero a) (derivative i a)
  | Op Abs a _ => chained (Op Div t a, Op1 Nonzero a) (derivative i a)
  | Op Ln a _ => chained (Op1 Inv a, Op1 Positive a) (derivative i a)
  | Op Exp a _ => chained (t, top) (derivative i a)
  | Op Cdf a _ =>
      let root := Op Pow (Op Mul (Int 2) (Op0 Pi)) (Op1 Inv (Int 2)) in
      chained (Op Div (Op1 Exp (Op Div (Op1 Neg (Op Mul a a)) (Int 2))) root, top) (derivative i a)
  | Op Pow a b =>
      if occurs i b then
        chained (t, Op1 Positive a)
          (added (chained (Op1 Ln a, top) (derivative i b)) (chained (Op Div b a, top) (derivative i a)))
      else
        chained (Op Mul b (Op Pow a (Op Sub b (Int 1))), Op Or (Op1 Positive a) (Op And (Op1 Whole b) (Op1 Nonnegative b)))
          (derivative i a)
  | Call f a b c d g h =>
      let slot x := if occurs i x then Var 0 else rename S x in
      let through x := chained (left_open (Call f (slot a) (slot b) (slot c) (slot d) (slot g) (slot h)) x) in
      match occurs i a, occurs i b, occurs i c, occurs i d, occurs i g, occurs i h with
      | true, false, false, false, false, false => through a (derivative i a)
      | false, true, false, false, false, false => through b (derivative i b)
      | false, false, true, false, false, false => through c (derivative i c)
      | false, false, false, true, false, false => through d (derivative i d)
      | false, false, false, false, true, false => through g (derivative i g)
      | false, false, false, false, false, true => through h (derivative i h)
      | _, _, _, _, _, _ => left_open (close i t) (Var i)
      end
  | _ => left_open (close i t) (Var i)
  end.

Definition is_slope P F e (f : R -> R) x (s : slope) := holds P F e (snd s) -> derivable_pt_lim f x (value P F e (fst s)).

Lemma chained_slope P F e i a g f outer inner :
  is_slope P F e (along P F e i a) (e i) inner -> is_slope P F e g (value P F e a) outer ->
  (forall x, g (along P F e i a x) = f x) -> is_slope P F e f (e i) (chained outer inner).
Proof.
  intros I O E [A B]. rewrite <- (same_function _ _ E). apply (chain g (along P F e i a)); auto. rewrite along_here. auto.
Qed.

Lemma open_slope P F e body point f :
  (forall x, value P F (push x e) body = f x) -> is_slope P F e f (value P F e point) (left_open body point).
Proof. intros E. rewrite <- (same_function _ _ E). intro H. now apply diff_is. Qed.

Lemma slope_general_power f g x l m : derivable_pt_lim f x l -> derivable_pt_lim g x m -> f x > 0 ->
  derivable_pt_lim (fun y => power (f y) (g y)) x (power (f x) (g x) * (ln (f x) * m + g x / f x * l)).
Proof.
  intros A B P. pose proof (slope_continuity _ _ _ A) as C. rewrite continuity_means, limit_means in C.
  destruct (C _ P) as [d [D K]]. apply (slope_local (fun y => exp (g y * ln (f y))) _ (x - d) (x + d)); [lra | |].
  - intros y Y. specialize (K y I). rewrite power_exp; lra.
  - eapply slope_eq; [apply (chain exp); [|apply derivable_pt_lim_exp]|].
    + apply (derivable_pt_lim_mult g (fun y => ln (f y))); [exact B | apply (chain ln f); [exact A | now apply derivable_pt_lim_ln]].
    + rewrite power_exp by auto. unfold Rdiv. ring.
Qed.

Theorem derivative_sound P F e i t : is_slope P F e (along P F e i t) (e i) (derivative i t).
Proof.
  assert (Open : forall t, is_slope P F e (along P F e i t) (e i) (left_open (close i t) (Var i))).
  { intro. apply (open_slope P F e _ (Var i)). intro. apply close_agrees. }
  assert (Absent : forall t x, occurs i t = false -> value P F (update e i x) t = value P F e t) by (intros; now apply absent).
  induction t as [z|j|c a IHa b IHb|o a IHa b IHb|f a IHa b IHb c IHc d IHd g IHg h IHh| |]; cbn [derivative];
    match goal with |- context [negb ?x] => destruct x eqn:E end; cbn [negb];
    try (rewrite (along_absent _ _ _ _ _ E); intro; apply derivable_pt_lim_const); try apply Open.
  - rewrite along_var by auto. intro. apply derivable_pt_lim_id.
  - intros [A B]. exact (derivable_pt_lim_plus _ _ _ _ _ (derivable_pt_lim_scal _ (Q2R c) _ _ (IHa A)) (IHb B)).
  - clear E. destruct o; try apply Open.
    + intros [[_ A] [_ B]]. eapply slope_eq; [exact (derivable_pt_lim_mult _ _ _ _ _ (IHa A) (IHb B))|].
      rewrite !along_here. simpl. ring.
    + apply (chained_slope _ _ _ _ a Rinv); auto. exact (slope_inverse _).
    + destruct (occurs i b) eqn:E.
      * intros [Pos [[_ B] [_ A]]]. pose proof (slope_general_power _ _ _ _ _ (IHa A) (IHb B)) as K.
        rewrite !along_here in K. exact (K Pos).
      * apply (chained_slope _ _ _ _ a (fun x => power x (value P F e b))); [auto | exact (slope_power _ _) |].
        intro. unfold along. simpl. now rewrite (Absent b).
    + apply (chained_slope _ _ _ _ a Rabs); auto. exact (slope_abs _).
    + apply (chained_slope _ _ _ _ a exp); auto. intro. apply derivable_pt_lim_exp.
    + apply (chained_slope _ _ _ _ a ln); auto. exact (derivable_pt_lim_ln _).
    + apply (chained_slope _ _ _ _ a normal_cdf); auto. intro. eapply slope_eq; [apply slope_normal_cdf|].
      pose proof PI_RGT_0. simpl. rewrite power_exp, <- Rpower_sqrt by lra. reflexivity.
  - clear E. destruct (occurs i a) eqn:A, (occurs i b) eqn:B, (occurs i c) eqn:C,
      (occurs i d) eqn:D, (occurs i g) eqn:G, (occurs i h) eqn:H; try apply Open;
      (eapply chained_slope; [eassumption | apply open_slope; intro; reflexivity |]);
      intro; unfold along; simpl; rewrite !shift_value; f_equal; symmetry; auto.
Qed.

(* Continuity *)

Definition in_range (low high : term) := Op And (Op AtMost (rename S low) (Var 0)) (Op AtMost (Var 0) (rename S high)).

Lemma in_range_holds P F e x low high : holds P F (push x e) (in_range low high) = (value P F e low <= x <= value P F e high).
Proof. simpl. now rewrite !shift_value. Qed.

Definition throughout i low high t := Bind0 All (Op Implies (in_range low high) (close i t)).

Lemma throughout_holds P F e i low high t x :
  holds P F e (throughout i low high t) -> value P F e low <= x <= value P F e high -> holds P F (update e i x) t.
Proof. intros H X. rewrite <- (proj2 (close_agrees _ _ _ _ _ _)). apply H. now rewrite <- in_range_holds in X. Qed.

Fixpoint unbroken (i : nat) (low high : term) t :=
  if negb (occurs i t) then top else
  match t with
  | Var _ => top
  | Plus _ a b | Op Mul a b => Op And (unbroken i low high a) (unbroken i low high b)
  | Op (Exp | Abs | Cdf) a _ => unbroken i low high a
  | Op Inv a _ => Op And (unbroken i low high a) (throughout i low high (Op1 Nonzero a))
  | Op Ln a _ => Op And (unbroken i low high a) (throughout i low high (Op1 Positive a))
  | Op Pow a b =>
      Op And (Op And (unbroken i low high a) (unbroken i low high b))
        (Op Or (if occurs i b then Op0 Bottom else Op1 Nonnegative b) (throughout i low high (Op1 Positive a)))
  | _ => Bind Continuous (close i t) low high
  end.

Lemma exp_continuity : continuity exp.
Proof. intro. eapply slope_continuity, derivable_pt_lim_exp. Qed.

Lemma normal_cdf_continuity : continuity normal_cdf.
Proof. intro. eapply slope_continuity, slope_normal_cdf. Qed.

Theorem unbroken_sound P F e i low high t :
  holds P F e (unbroken i low high t) -> continuous (along P F e i t) (value P F e low) (value P F e high).
Proof.
  set (l := value P F e low). set (h := value P F e high).
  assert (Open : forall t, holds P F e (Bind Continuous (close i t) low high) -> continuous (along P F e i t) l h).
  { intro. now rewrite <- along_closed. }
  assert (Log : forall a, continuous (along P F e i a) l h -> holds P F e (throughout i low high (Op1 Positive a)) ->
    continuous (fun x => ln (along P F e i a x)) l h).
  { intros a A B. apply continuous_chain; auto. intros x X.
    eapply slope_continuity, derivable_pt_lim_ln, (throughout_holds _ _ _ _ _ _ _ x B X). }
  induction t as [z|j|c a IHa b IHb|o a IHa b IHb| | |]; cbn [unbroken];
    match goal with |- context [negb ?x] => destruct x eqn:E end; cbn [negb];
    try (rewrite (along_absent _ _ _ _ _ E); intro; apply continuous_const); try apply Open.
  - rewrite along_var by auto. intro. apply continuous_id.
  - intros [A B]. exact (continuous_plus _ _ _ _ (continuous_mult _ _ _ _ (continuous_const (Q2R c) l h) (IHa A)) (IHb B)).
  - clear E. destruct o; try apply Open.
    + intros [A B]. exact (continuous_mult _ _ _ _ (IHa A) (IHb B)).
    + intros [A B]. apply (continuous_chain Rinv _ _ _ (IHa A)). intros x X.
      eapply slope_continuity, slope_inverse, (throughout_holds _ _ _ _ _ _ _ x B X).
    + intros [[A B] [C|C]].
      * destruct (occurs i b) eqn:E; [easy|].
        apply (continuous_same _ _ _ _ (continuous_chain _ _ _ _ (IHa A) (fun x _ => power_continuity _ C _))).
        intros. unfold along. simpl. f_equal. symmetry. now apply absent.
      * apply (continuous_same _ _ _ _
          (continuous_chain exp _ _ _ (continuous_mult _ _ _ _ (IHb B) (Log a (IHa A) C)) (fun x _ => exp_continuity _))).
        intros x X. symmetry. apply power_exp, (throughout_holds _ _ _ _ _ _ _ x C X).
    + intro A. exact (continuous_chain Rabs _ _ _ (IHa A) (fun x _ => Rcontinuity_abs _)).
    + intro A. exact (continuous_chain exp _ _ _ (IHa A) (fun x _ => exp_continuity _)).
    + intros [A B]. exact (Log a (IHa A) B).
    + intro A. exact (continuous_chain normal_cdf _ _ _ (IHa A) (fun x _ => normal_cdf_continuity _)).
Qed.

(* Boundedness. An expectation brings a second variable, so it is shown on a box. *)

Record side := { index : nat; low : term; high : term }.
Definition under (s : side) := Build_side (S (index s)) (rename S (low s)) (rename S (high s)).
Definition unit_side := Build_side 0 nought (Int 1).
Definition moves (r s : side) t := if occurs (index r) t then true else occurs (index s) t.

Definition alone (r s : side) t :=
  if negb (occurs (index s) t) then Bind Bounded (close (index r) t) (low r) (high r)
  else if negb (occurs (index r) t) then Bind Bounded (close (index s) t) (low s) (high s)
  else Op0 Bottom.

Fixpoint tame (r s : side) t :=
  if negb (moves r s t) then top else
  match t with
  | Var _ => top
  | Plus _ a b | Op Mul a b => Op And (tame r s a) (tame r s b)
  | Op (Abs | Exp | Floor | Cdf) a _ => tame r s a
  | Op Ind a _ => tame_condition r s a
  | Op Pow a b => if moves r s b then alone r s t else Op Or (Op And (Op1 Nonnegative b) (tame r s a)) (alone r s t)
  | Bind Sum body a b =>
      if moves r s a || moves r s b then alone r s t
      else Bind0 All (Op Implies (Op And (Op1 Whole (Var 0)) (in_range a b)) (tame (under r) (under s) body))
  | Bind Expect body _ _ =>
      if negb (occurs (index s) t) then Bind0 All (tame (under r) unit_side body)
      else if negb (occurs (index r) t) then Bind0 All (tame (under s) unit_side body)
      else Op0 Bottom
  | _ => alone r s t
  end
with tame_condition (r s : side) t :=
  if negb (moves r s t) then top else
  match t with
  | Op (Positive | Nonnegative | Zero | Nonzero) a _ => tame r s a
  | Op (And | Or) a b => Op And (tame_condition r s a) (tame_condition r s b)
  | _ => Op0 Bottom
  end.

Definition place e (r s : side) (z : R * R) := update (update e (index r) (fst z)) (index s) (snd z).
Definition on_box P F e (r s : side) :=
  boxed (value P F e (low r)) (value P F e (high r)) (value P F e (low s)) (value P F e (high s)).

Lemma place_first P F e r s z t : occurs (index s) t = false -> value P F (place e r s z) t = along P F e (index r) t (fst z).
Proof. intro. now apply absent. Qed.

Lemma place_second P F e r s z t : index r <> index s -> occurs (index r) t = false ->
  value P F (place e r s z) t = along P F e (index s) t (snd z).
Proof.
  intros N H. unfold along. rewrite <- (proj1 (absent P F (update e (index s) (snd z)) _ (fst z) t H)). f_equal.
  apply same_function. intro j. unfold place, update. destruct (Nat.eqb_spec j (index r)), (Nat.eqb_spec j (index s)); congruence.
Qed.

Lemma place_still P F e r s z t : moves r s t = false -> agree P F (place e r s z) t F e t.
Proof.
  unfold moves. destruct (occurs (index r) t) eqn:A; [easy|]. intro B.
  destruct (absent P F e _ (fst z) t A), (absent P F (update e (index r) (fst z)) _ (snd z) t B). split; unfold place; congruence.
Qed.

Lemma alone_sound P F e r s t : index r <> index s ->
  holds P F e (alone r s t) -> on_box P F e r s (fun z => value P F (place e r s z) t).
Proof.
  intro N. unfold alone. destruct (occurs (index s) t) eqn:B; [destruct (occurs (index r) t) eqn:A; [easy|]|];
    simpl; rewrite along_closed; intro H.
  - apply (transfer _ _ _ (boxed_second _ _ _ _ _ H)). intro. now rewrite place_second.
  - apply (transfer _ _ _ (boxed_first _ _ _ _ _ H)). intro. now rewrite place_first.
Qed.

Lemma under_expectation P F e r body :
  on_box P F (push 0 e) (under r) unit_side (fun z => value P F (place (push 0 e) (under r) unit_side z) body) ->
  bounded (along P F e (index r) (Bind0 Expect body)) (value P F e (low r)) (value P F e (high r)).
Proof.
  unfold on_box. simpl. rewrite !shift_value. intro H. apply (bounded_same _ _ _ _ (bounded_expectation P _ _ _ H)).
  intros x _. apply expect_same. intros y _. apply (f_equal (fun e => value P F e body)), same_function. now intros [|j].
Qed.

Lemma floor_monotone x y : x <= y -> floor x <= floor y.
Proof.
  intro. pose proof (floor_between x). pose proof (floor_between y). unfold floor in *.
  apply IZR_le, Z.lt_succ_r, lt_IZR. rewrite succ_IZR. lra.
Qed.

Lemma tame_sound P F t : forall e r s, index r <> index s ->
  (holds P F e (tame r s t) -> on_box P F e r s (fun z => value P F (place e r s z) t)) /\
  (holds P F e (tame_condition r s t) -> on_box P F e r s (fun z => indicator (holds P F (place e r s z) t))).
Proof.
  induction t as [n|j|c a IHa b IHb|o a IHa b IHb| |k body IH a _ b _|]; intros e r s N;
    assert (K : algebra (on_box P F e r s)) by apply boxed_algebra;
    try destruct (IHa e r s N) as [A A'], (IHb e r s N) as [B B']; cbn [tame tame_condition];
    match goal with |- context [negb (moves r s ?t)] => destruct (moves r s t) eqn:E;
      [| split; intros _; [apply (transfer _ _ _ (has_const _ K (value P F e t))) |
           apply (transfer _ _ _ (has_const _ K (indicator (holds P F e t))))];
         intro z; destruct (place_still P F e r s z t E); congruence] end;
    cbn [negb]; (split; [try exact (alone_sound _ _ _ _ _ _ N) | try (now intros [])]).
  - intros _. unfold place, update. simpl. destruct (Nat.eqb j (index s)); [exact (boxed_second _ _ _ _ _ (bounded_id _ _))|].
    destruct (Nat.eqb j (index r)); [exact (boxed_first _ _ _ _ _ (bounded_id _ _)) | apply K].
  - intros [X Y]. exact (has_plus _ K _ _ (has_scale K (Q2R c) _ (A X)) (B Y)).
  - clear E. destruct o; try exact (alone_sound _ _ _ _ _ _ N).
    + intros [X Y]. exact (has_mult K _ _ (A X) (B Y)).
    + destruct (moves r s b) eqn:E; [|intros [[X Y]|X]; [|revert X]]; try exact (alone_sound _ _ _ _ _ _ N).
      apply (transfer _ _ _ (has_continuous K _ _ (power_continuity _ X) (A Y))). intro. simpl. f_equal. symmetry. now apply place_still.
    + intro X. exact (has_continuous K _ _ Rcontinuity_abs (A X)).
    + exact A'.
    + intro X. exact (has_continuous K _ _ exp_continuity (A X)).
    + intro X. exact (has_monotone K _ _ floor_monotone (A X)).
    + intro X. exact (has_continuous K _ _ normal_cdf_continuity (A X)).
  - clear E. destruct o; try exact (False_ind _); intro X.
    + exact (has_above K _ (A X)).
    + exact (has_not_below K _ (A X)).
    + exact (has_null K _ (A X)).
    + exact (has_not K _ (has_null K _ (A X))).
    + exact (has_and K _ _ (A' (proj1 X)) (B' (proj2 X))).
    + exact (has_or K _ _ (A' (proj1 X)) (B' (proj2 X))).
  - clear E. destruct k; try exact (alone_sound _ _ _ _ _ _ N).
    + destruct orb eqn:E; [exact (alone_sound _ _ _ _ _ _ N)|]. apply orb_false_elim in E. intro H.
      apply (transfer _ (fun z => sum (fun j => value P F (push j (place e r s z)) body) (value P F e a) (value P F e b))).
      2: { intro. simpl. f_equal; symmetry; now apply place_still. }
      apply (sum_closed _ (fun j z => value P F (push j (place e r s z)) body)); try apply K. intros j J Range.
      rewrite <- in_range_holds in Range.
      pose proof (proj1 (IH (push j e) (under r) (under s) (not_eq_S _ _ N)) (H j (conj J Range))) as X.
      unfold on_box in X. simpl in X. rewrite !shift_value in X. apply (transfer _ _ _ X).
      intro. f_equal. apply same_function. now intros [|i].
    + destruct (occurs (index s) _) eqn:B; [destruct (occurs (index r) _) eqn:A; [easy|]|]; intro H;
        specialize (H 0); apply IH, under_expectation in H; try easy.
      * apply (transfer _ _ _ (boxed_second _ _ _ _ _ H)). intro. now rewrite place_second.
      * apply (transfer _ _ _ (boxed_first _ _ _ _ _ H)). intro. now rewrite place_first.
Qed.

Definition tamed i low high t := Bind0 All (tame (under (Build_side i low high)) unit_side (rename S t)).

Theorem tamed_sound P F e i low high t :
  holds P F e (tamed i low high t) -> bounded (along P F e i t) (value P F e low) (value P F e high).
Proof.
  intro H. specialize (H 0). apply tame_sound, under_expectation in H; [|easy]. apply (bounded_same _ _ _ _ H).
  intros x _. unfold along. simpl. rewrite (same_function _ _ (fun y => shift_value P F _ y t)). apply expect_const.
Qed.
