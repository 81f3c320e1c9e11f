(* Borel functions of two variables, and their expectation in one of them. *)
From Audit Require Export Measurable.

(* Finitely many Borel functions of y, each on a Borel set of x. *)
Inductive patchwork : (R * R -> R) -> Prop :=
| one_piece h : Borel h -> patchwork (fun z => h (snd z))
| two_pieces (A : R -> Prop) f g : Borel (fun x => indicator (A x)) -> patchwork f -> patchwork g ->
    patchwork (fun z => if decide (A (fst z)) then f z else g z).

Definition joint := limits patchwork.

Lemma patchwork_combine (op : R -> R -> R) f g :
  (forall h k, Borel h -> Borel k -> Borel (fun y => op (h y) (k y))) ->
  patchwork f -> patchwork g -> patchwork (fun z => op (f z) (g z)).
Proof.
  intros B F G. induction F as [h H | A f f' S _ IH _ IH']; [induction G as [k K | A g g' S _ IH _ IH']|].
  - exact (one_piece _ (B h k H K)).
  - apply (transfer _ _ _ (two_pieces A _ _ S IH IH')). intro. now destruct decide.
  - apply (transfer _ _ _ (two_pieces A _ _ S IH IH')). intro. now destruct decide.
Qed.

Lemma joint_second h : Borel h -> joint (fun z => h (snd z)).
Proof. intro. now apply in_base, one_piece. Qed.

Lemma joint_plus f g : joint f -> joint g -> joint (fun z => f z + g z).
Proof. apply limits_combine; [apply CV_plus|]. intros ? ?. apply patchwork_combine, Borel_plus. Qed.

Lemma joint_chain h f : Borel h -> joint f -> joint (fun z => h (f z)).
Proof.
  apply limits_chain. intros k g K G. apply (patchwork_combine (fun x _ => k x) g g); auto.
  intros. apply Borel_chain; auto using Borel_continuous.
Qed.

Lemma joint_first h : Borel h -> joint (fun z => h (fst z)).
Proof.
  assert (K : forall c, joint (fun z => Rmax 0 (c * fst z + 0))).
  { intro c. apply from_levels; [exact (joint_second _ (Borel_const 0)) | apply joint_plus | | intro; apply Rmax_l].
    intros s l. assert (B : Borel (fun x => indicator (l <= Rmax 0 x))) by (apply Borel_ray; intros; cases).
    apply in_base.
    apply (transfer _ _ _ (two_pieces _ _ _ (Borel_chain _ _ B (Borel_affine c 0)) (one_piece _ (Borel_const s)) (one_piece _ (Borel_const 0)))).
    intro. unfold indicator. destruct decide; ring. }
  intro H. apply joint_chain; auto.
  apply (transfer _ _ _ (joint_plus _ _ (K 1) (joint_chain _ _ (Borel_affine (-1) 0) (K (-1))))). intro. cases.
Qed.

Definition swappable P (f : R -> R -> R) :=
  (forall x, Borel (f x)) /\ (forall y, Borel (fun x => f x y)) /\
  forall w, Borel w -> (forall x, 0 <= w x <= 1) ->
  Borel (fun x => expect P (f x)) /\ Borel (fun y => expect P (fun x => w x * f x y)) /\
  expect P (fun x => w x * expect P (f x)) = expect P (fun y => expect P (fun x => w x * f x y)).

Lemma expect_plus P f g : expect P (fun p => f p + g p) = expect P f + expect P g.
Proof. rewrite (linear_is _ 1 f g _ (expect_linear P)); intros; ring. Qed.

Lemma expect_scale P c f : expect P (fun p => c * f p) = c * expect P f.
Proof. now apply linear_scale; [apply expect_linear|]. Qed.

Lemma expect_scale_right P c f : expect P (fun p => f p * c) = expect P f * c.
Proof. rewrite (linear_scale _ c f _ (expect_linear P)); intros; ring. Qed.

Lemma patchwork_swappable P f : patchwork f -> swappable P (fun x y => f (x, y)).
Proof.
  induction 1 as [h H | A f g S _ (F1 & F2 & F3) _ (G1 & G2 & G3)]; unfold swappable; simpl.
  - repeat split; intros; auto using Borel_const.
    + apply (transfer _ _ _ (Borel_mult _ _ (Borel_const (expect P w)) H)). intro. now rewrite expect_scale_right.
    + rewrite expect_scale_right, <- expect_scale. apply expect_same. intros. now rewrite expect_scale_right.
  - pose proof (Borel_chain _ _ (Borel_affine (-1) 1) S) as N. cbv beta in N.
    assert (Mix : forall u v, Borel u -> Borel v -> Borel (fun x => if decide (A x) then u x else v x)).
    { intros u v U V. apply (transfer _ _ _ (Borel_plus _ _ (Borel_mult _ _ S U) (Borel_mult _ _ N V))). intro. cases. }
    split; [intro; now destruct decide|]. split; [intro; now apply Mix|]. intros w W B.
    destruct (F3 _ (Borel_mult _ _ W S)) as (F4 & F5 & F6); [intro x; specialize (B x); cases|].
    destruct (G3 _ (Borel_mult _ _ W N)) as (G4 & G5 & G6); [intro x; specialize (B x); cases|].
    assert (E : forall y, expect P (fun x => w x * indicator (A x) * f (x, y)) +
      expect P (fun x => w x * (-1 * indicator (A x) + 1) * g (x, y)) =
      expect P (fun x => w x * (if decide (A x) then f (x, y) else g (x, y)))).
    { intro. rewrite <- expect_plus. apply expect_same. intros. cases. }
    repeat split.
    + apply (transfer _ _ _ (Mix _ _ F4 G4)). intro. now destruct decide.
    + exact (transfer _ _ _ (Borel_plus _ _ F5 G5) E).
    + rewrite <- (same_function _ _ E), expect_plus, <- F6, <- G6, <- expect_plus. apply expect_same. intros. cases.
Qed.

Lemma joint_swappable P M f : 0 <= M -> joint f -> swappable P (fun x y => clamp (- M) M (f (x, y))).
Proof.
  intro Pos. induction 1 as [f F | g f _ IH U].
  { apply (patchwork_swappable P (fun z => clamp (- M) M (f z))), (patchwork_combine (fun x _ => clamp (- M) M x) f f); auto.
    intros. apply Borel_chain; auto. apply Borel_continuous, clamp_continuity. }
  set (c n x y := clamp (- M) M (g n (x, y))). set (l x y := clamp (- M) M (f (x, y))).
  assert (C : forall x y, Un_cv (fun n => c n x y) (l x y)) by (intros; apply (continuity_seq (clamp (- M) M)); [apply clamp_continuity | apply U]).
  assert (B : forall n x y, - M <= c n x y <= M) by (intros; apply clamp_between; lra).
  assert (X : forall n x, Borel (c n x)) by (intro; apply IH).
  assert (Y : forall n y, Borel (fun x => c n x y)) by (intro; apply IH).
  split; [intro x; exact (by_limit _ _ _ (fun n => X n x) (C x))|].
  split; [intro y; exact (by_limit _ _ _ (fun n => Y n y) (fun x => C x y))|].
  intros w W Unit. pose proof (fun n => proj2 (proj2 (IH n)) w W Unit) as K.
  assert (S : forall x r, - M <= r <= M -> - M <= w x * r <= M) by (intros x r; specialize (Unit x); nra).
  assert (CX : forall x, Un_cv (fun n => expect P (c n x)) (expect P (l x))).
  { intro x. apply (expect_converges P _ _ M); auto. }
  assert (CY : forall y, Un_cv (fun n => expect P (fun x => w x * c n x y)) (expect P (fun x => w x * l x y))).
  { intro y. apply (expect_converges P (fun n x => w x * c n x y) _ M); auto using Borel_mult.
    intro x. apply (CV_mult (fun _ => w x)); auto using cv_const. }
  repeat split.
  - exact (by_limit _ _ _ (fun n => proj1 (K n)) CX).
  - exact (by_limit _ _ _ (fun n => proj1 (proj2 (K n))) CY).
  - apply (UL_sequence (fun n => expect P (fun x => w x * expect P (c n x)))).
    + apply (expect_converges P (fun n x => w x * expect P (c n x)) _ M).
      * intro n. apply Borel_mult; auto. apply K.
      * intros. apply S, expect_between; auto. apply (bounded_Borel _ M); auto.
      * intro x. apply (CV_mult (fun _ => w x)); auto using cv_const.
    + eapply Un_cv_ext; [intro n; symmetry; apply (K n)|].
      apply (expect_converges P (fun n y => expect P (fun x => w x * c n x y)) _ M); auto; [intro; apply K|].
      intros. apply expect_between; auto. apply (bounded_Borel _ M); auto using Borel_mult.
Qed.

(* Borel and bounded on the box [a, b] by [c, d]. *)
Definition boxed (a b c d : R) (f : R * R -> R) :=
  exists g M, joint g /\ forall x y, a <= x <= b -> c <= y <= d -> f (x, y) = g (x, y) /\ - M <= f (x, y) <= M.

Lemma boxed_first h a b c d : bounded h a b -> boxed a b c d (fun z => h (fst z)).
Proof. intros (g & M & G & H). exists (fun z => g (fst z)), M. simpl. auto using joint_first. Qed.

Lemma boxed_second h a b c d : bounded h c d -> boxed a b c d (fun z => h (snd z)).
Proof. intros (g & M & G & H). exists (fun z => g (snd z)), M. simpl. auto using joint_second. Qed.

Lemma boxed_algebra a b c d : algebra (boxed a b c d).
Proof.
  split.
  - intro k. apply (boxed_first (fun _ => k)), bounded_const.
  - intros f g (f' & M & F & A) (g' & N & G & B). exists (fun z => f' z + g' z), (M + N).
    split; [now apply joint_plus|]. intros x y X Y. specialize (A x y X Y). specialize (B x y X Y). lra.
  - intros h f H (f' & M & F & A). destruct (H M) as (h' & N & B & C). exists (fun z => h' (f' z)), N.
    split; [now apply joint_chain|]. intros x y X Y. destruct (A x y X Y) as [<- K]. auto.
Qed.

Lemma boxed_swappable P a b f : boxed a b 0 1 f ->
  exists g M, swappable P g /\ (forall x y, - M <= g x y <= M) /\
  forall x y, a <= x <= b -> 0 <= y <= 1 -> f (x, y) = g x y.
Proof.
  intros (g & M & G & H). exists (fun x y => clamp (- Rabs M) (Rabs M) (g (x, y))), (Rabs M).
  split; [apply joint_swappable; auto using Rabs_pos|]. split; [intros; apply clamp_between; cases|].
  intros x y X Y. destruct (H x y X Y) as [<- K]. rewrite clamp_inside; cases.
Qed.

Theorem bounded_expectation P a b f : boxed a b 0 1 f -> bounded (fun x => expect P (fun y => f (x, y))) a b.
Proof.
  intro F. destruct (boxed_swappable P a b f F) as (g & M & (X & _ & S) & B & E).
  destruct (S _ (Borel_const 1)) as [K _]; [intro; lra|].
  apply (bounded_same (fun x => expect P (g x))); [|intros; symmetry; apply expect_same; auto].
  apply (bounded_Borel _ M); auto. intros. apply expect_between; auto. apply (bounded_Borel _ M); auto.
Qed.

Theorem fubini P f : boxed 0 1 0 1 f ->
  expect P (fun x => expect P (fun y => f (x, y))) = expect P (fun y => expect P (fun x => f (x, y))).
Proof.
  intro F. destruct (boxed_swappable P 0 1 f F) as (g & M & (_ & _ & S) & _ & E).
  destruct (S _ (Borel_const 1)) as (_ & _ & K); [intro; lra|]. etransitivity; [|etransitivity; [exact K|]].
  - apply expect_same. intros. rewrite Rmult_1_l. apply expect_same. auto.
  - apply expect_same. intros. apply expect_same. intros. rewrite E; auto. ring.
Qed.
