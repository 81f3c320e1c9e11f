(* Monotone convergence, and with it the integral of every bounded Borel function. *)
From Audit Require Export Integrals.
Require Import ClassicalEpsilon.

(* Functions whose increments grow with n have a limit, with greater increments than any. *)
Lemma rising_limit (G : nat -> R -> R) a b M :
  (forall u v, a <= u <= v -> v <= b -> Un_growing (fun n => G n v - G n u)) -> (forall n, G n b - G n a <= M) -> a <= b ->
  exists F, Un_cv (fun n => G n b - G n a) (F b - F a) /\
  forall u v, a <= u <= v -> v <= b -> forall n, G n v - G n u <= F v - F u.
Proof.
  intros H B L. set (F x := limit (fun n => G n x - G n a)).
  assert (C : forall x, a <= x <= b -> Un_cv (fun n => G n x - G n a) (F x)).
  { intros x X. apply (limit_is _ (M - (G O b - G O x))); [apply H; lra|]. intro n.
    pose proof (tech9 _ (H x b X (Rle_refl b)) O n (Nat.le_0_l n)). specialize (B n). cbv beta in *. lra. }
  assert (D : forall u v, a <= u <= v -> v <= b -> Un_cv (fun n => G n v - G n u) (F v - F u)).
  { intros u v U V. eapply Un_cv_ext; [|apply CV_minus; apply C; lra]. intro. simpl. ring. }
  exists F. split; [apply D; lra|]. intros u v U V. apply (growing_ineq _ _ (H u v U V)). auto.
Qed.

Lemma common_error (g G : nat -> R -> R) a b eps :
  a <= b -> 0 < eps -> (forall n, primitive (g n) (G n) a b) ->
  exists r, rises r a b /\ r b - r a <= eps /\ forall n x, a <= x <= b -> tight (g n) (G n) r a b x.
Proof.
  intros L E P. assert (H : forall n, 0 < eps / 2 * (/ 2) ^ n) by (intro n; pose proof (pow_lt (/ 2) n); nra).
  destruct (choice _ (fun n => P n _ (H n))) as [r K].
  set (s := fix s n x := match n with O => 0 | S m => s m x + r m x end).
  assert (Up : forall u v, a <= u <= v -> v <= b -> forall n, 0 <= s n v - s n u).
  { intros u v U V. induction n; simpl; [|pose proof (proj1 (K n) u v U V)]; lra. }
  assert (B : forall n, s n b - s n a <= eps).
  { assert (B : forall n, s n b - s n a <= eps - eps * (/ 2) ^ n).
    { induction n; simpl; [|pose proof (proj1 (proj2 (K n)))]; lra. }
    intro n. specialize (B n). specialize (H n). lra. }
  destruct (rising_limit s a b eps) as (t & C & T); auto.
  { intros u v U V n. pose proof (proj1 (K n) u v U V). simpl. lra. }
  exists t. repeat split.
  - intros u v U V. specialize (T u v U V O). simpl in T. lra.
  - exact (cv_le _ _ _ _ C (cv_const eps) B).
  - intros n x X. destruct (proj2 (proj2 (K n)) x X) as [w [W J]]. exists w. split; auto. intros u v U V N.
    specialize (J u v U V N). specialize (T u v ltac:(lra) ltac:(lra) (S n)).
    specialize (Up u v ltac:(lra) ltac:(lra) n). simpl in T. lra.
Qed.

Theorem monotone_convergence (g G : nat -> R -> R) f a b M :
  a <= b -> (forall n, primitive (g n) (G n) a b) -> (forall n, G n b - G n a <= M) ->
  (forall x, a <= x <= b -> Un_growing (fun n => g n x) /\ Un_cv (fun n => g n x) (f x)) ->
  exists F, primitive f F a b /\ Un_cv (fun n => G n b - G n a) (F b - F a).
Proof.
  intros L P B H. assert (Up : forall u v, a <= u <= v -> v <= b -> Un_growing (fun n => G n v - G n u)).
  { intros u v U V n. apply (primitive_le_within _ _ _ _ a b u v (P n) (P (S n)) U V). intros. apply H. lra. }
  destruct (rising_limit G a b M Up B L) as (F & C & T). exists F. split; auto. intros eps E.
  destruct (common_error g G a b (eps / 3)) as (r & R1 & R2 & R3); auto; [lra|].
  destruct (small_factor (b - a) (eps / 3)) as [d [D S]]; [lra|]. destruct (C (eps / 3)) as [N Near]; [lra|].
  exists (fun x => r x + d * x + (F x - G N x)). repeat split.
  - intros u v U V. specialize (R1 u v U V). specialize (T u v U V N). nra.
  - specialize (Near N (le_n N)). specialize (S d ltac:(lra)). unfold R_dist in Near. cases.
  - intros x X. destruct (proj2 (H x X) d D) as [m Close]. destruct (R3 (N + m)%nat x X) as [w [W K]].
    exists w. split; auto. intros u v U V Z. specialize (K u v U V Z). specialize (Close (N + m)%nat ltac:(lia)).
    pose proof (tech9 _ (Up u v ltac:(lra) ltac:(lra)) N (N + m)%nat ltac:(lia)) as A. cbv beta in A.
    specialize (T u v ltac:(lra) ltac:(lra) (N + m)%nat). apply Rabs_def2 in Close. clear - K A T Close U V. nra.
Qed.

Lemma primitive_scaled c f F a b : primitive f F a b -> primitive (fun x => c * f x) (fun x => c * F x + 0) a b.
Proof.
  intro P. apply (primitive_same _ _ _ _ _ (primitive_linear c _ _ _ _ _ _ P (primitive_zero a b))). intros. ring.
Qed.

Lemma has_primitive_linear c f g a b : has_primitive f a b -> has_primitive g a b -> has_primitive (fun x => c * f x + g x) a b.
Proof. intros [F P] [G Q]. eexists. apply primitive_linear; eauto. Qed.

Lemma primitive_cut f F a b m : a <= m <= b -> primitive f F a b ->
  primitive (fun x => indicator (m < x) * f x) (fun x => F (Rmax m x)) a b.
Proof.
  intros M P eps E. destruct (P (eps / 3)) as (r & R1 & R2 & R3); [lra|].
  set (jump x := eps / 3 * (indicator (m < x) + indicator (m <= x))).
  assert (J : forall u v, u <= v -> jump u <= jump v) by (intros; unfold jump; cases).
  exists (fun x => r x + jump x). repeat split.
  - intros u v U V. specialize (R1 u v U V). specialize (J u v). lra.
  - unfold jump. cases.
  - intros x X. destruct (R3 x X) as [w [W K]]. destruct (Rtotal_order x m) as [L | [-> | L]].
    + exists (m - x). split; [lra|]. intros u v U V N. specialize (J u v). specialize (R1 u v). rewrite !Rmax_left by lra. cases.
    + destruct (small_factor (f m) (eps / 3)) as [d [D S]]; [lra|]. exists (Rmin w d). split; [now apply Rmin_pos|].
      intros u v U V N. apply Rmin_Rgt in N. rewrite (Rmax_left m u), Rmax_right by lra. specialize (K m v ltac:(lra) V ltac:(lra)).
      specialize (S (v - m) ltac:(lra)). specialize (R1 u m ltac:(lra) ltac:(lra)). clear J R2 R3.
      assert (- (eps / 3) <= f m * (v - m) <= eps / 3) by (clear - S V; split_cases; nra). clear S.
      destruct (Req_dec v m) as [->|]; unfold jump; cases.
    + exists (Rmin w (x - m)). split; [apply Rmin_pos; lra|]. intros u v U V N. apply Rmin_Rgt in N.
      specialize (K u v U V (proj1 N)). specialize (J u v). rewrite !Rmax_right by lra. cases.
Qed.

(* Products of a bounded Borel function and an integrable weight. *)
Section Weighted.
  Variables (w W : R -> R) (a b : R).
  Hypotheses (ordered : a <= b) (weight : primitive w W a b) (nonnegative : forall x, 0 <= w x).
  Definition weighable f := has_primitive (fun x => f x * w x) a b.

  Lemma weighable_const c : weighable (fun _ => c).
  Proof. eexists. apply primitive_scaled, weight. Qed.

  Lemma weighable_linear c f g h : weighable f -> weighable g -> (forall x, a < x < b -> c * f x + g x = h x) -> weighable h.
  Proof. intros F G E. apply (has_primitive_same _ _ _ _ (has_primitive_linear c _ _ _ _ F G)). intros. rewrite <- E; auto. ring. Qed.

  Lemma weighable_limit (g : nat -> R -> R) f M :
    (forall n, weighable (g n)) -> (forall n x, a <= x <= b -> g n x <= M) ->
    (forall x, a <= x <= b -> Un_growing (fun n => g n x) /\ Un_cv (fun n => g n x) (f x)) -> weighable f.
  Proof.
    intros P B H. destruct (choice _ P) as [G K], (weighable_const M) as [Top T].
    destruct (monotone_convergence _ G (fun x => f x * w x) a b (Top b - Top a) ordered K) as [F []]; [| |now exists F].
    - intro n. apply (primitive_le _ _ _ _ a b ordered (K n) T). intros. apply Rmult_le_compat_r; auto. apply B. lra.
    - intros x X. destruct (H x X) as [Up C]. split; [intro; apply Rmult_le_compat_r; auto|].
      apply (CV_mult _ (fun _ => w x)); auto using cv_const.
  Qed.

  (* A continuous function is close to a step function. *)
  Lemma near_weighable f eps : continuity f -> 0 < eps -> exists s, weighable s /\ forall x, a <= x <= b -> - eps <= s x - f x <= eps.
  Proof.
    intros C E. set (reach y := exists s c, weighable s /\ (forall x, a <= x <= y -> - eps <= s x - f x <= eps) /\ forall x, y < x -> s x = c).
    assert (K : indicator (reach a) <= indicator (reach b)).
    { apply (rising (fun y => indicator (reach y))); auto. intros z Z.
      destruct (proj1 (limit_means _ _ _ _) (proj1 (continuity_means _ _) (C z)) eps E) as [d [D Near]].
      exists d. split; auto. intros u v U V N. assert (reach u -> reach v); [|cases]. intros (s & c & S & Close & Flat).
      exists (fun x => (f z - c) * indicator (u < x) + s x), (f z). repeat split.
      - apply (weighable_linear (f z - c) (fun x => indicator (u < x)) s); auto. eexists. apply primitive_cut; [lra | apply weight].
      - specialize (Close x). specialize (Flat x). specialize (Near x I). cases.
      - specialize (Close x). specialize (Flat x). specialize (Near x I). cases.
      - intros x X. specialize (Flat x). cases. }
    assert (Start : reach a).
    { exists (fun _ => f a), (f a). split; [apply weighable_const|]. split; auto. intros x X. replace x with a; lra. }
    assert (Far : reach b) by (revert K; clearbody reach; cases). destruct Far as (s & c & S & Close & _). eauto.
  Qed.

  Lemma weighable_continuous f M : continuity f -> (forall x, f x <= M) -> weighable f.
  Proof.
    intros C B. assert (H : forall n, 0 < (/ 2) ^ n) by (intro; apply pow_lt; lra).
    destruct (choice _ (fun n => near_weighable f _ C (H n))) as [s S].
    apply (weighable_limit (fun n x => s n x - 3 * (/ 2) ^ n) f M).
    - intro n. apply (weighable_linear 1 _ _ _ (proj1 (S n)) (weighable_const (- 3 * (/ 2) ^ n))). intros. ring.
    - intros n x X. pose proof (proj2 (S n) x X). specialize (B x). lra.
    - intros x X. split.
      + intro n. pose proof (proj2 (S n) x X). pose proof (proj2 (S (Datatypes.S n)) x X). simpl in *. lra.
      + intros eps E. destruct (pow_lt_1_zero (/ 2) ltac:(cases) (eps / 4)) as [N K]; [lra|]. exists N. intros n L.
        specialize (K n L). pose proof (proj2 (S n) x X). unfold R_dist. cases.
  Qed.

  Theorem weighable_bounded f : bounded f a b -> weighable f.
  Proof.
    intros (g & M & G & H). assert (Pos : - M <= M) by (specialize (H a); lra).
    apply (has_primitive_same (fun x => clamp (- M) M (g x) * w x)).
    2: { intros x X. destruct (H x) as [<- B]; [lra | now rewrite clamp_inside]. }
    pose proof (fun x => clamp_between (- M) M x Pos) as B.
    clear H. apply Borel_monotone_class in G. induction G as [g C | up u g _ IH Mono U].
    { apply (weighable_continuous _ M (continuity_comp _ _ C (clamp_continuity (- M) M))). intro. apply B. }
    pose proof (fun x => continuity_seq _ _ _ (clamp_continuity (- M) M _) (U x)) as C. destruct up.
    - apply (weighable_limit _ _ M IH); [intros; apply B|]. intros x _. split; [|apply C]. intro n. apply clamp_monotone, Mono.
    - apply (weighable_linear (-1) (fun x => - clamp (- M) M (g x)) (fun _ => 0)); [|apply weighable_const | intros; ring].
      apply (weighable_limit (fun n x => - clamp (- M) M (u n x)) _ M).
      + intro n. apply (weighable_linear (-1) _ _ _ (IH n) (weighable_const 0)). intros. ring.
      + intros n x _. specialize (B (u n x)). lra.
      + intros x _. split; [|exact (CV_opp _ _ (C x))]. intro n. apply Ropp_le_contravar, clamp_monotone, Mono.
  Qed.
End Weighted.

Theorem product_has_primitive f w a b : a <= b -> bounded f a b -> integrable w a b -> has_primitive (fun x => f x * w x) a b.
Proof.
  intros L F I. apply integrable_means in I; auto. destruct I as [P Q].
  destruct (has_primitive_linear 1 _ _ _ _ P Q) as [U PU], Q as [V PV].
  pose proof (weighable_bounded _ _ _ _ L PU ltac:(intro; cases) f F) as A.
  pose proof (weighable_bounded _ _ _ _ L PV (fun _ => Rabs_pos _) f F) as B.
  apply (has_primitive_same _ _ _ _ (has_primitive_linear (-1) _ _ _ _ B A)). intros. ring.
Qed.

Lemma bounded_abs f a b : bounded f a b -> bounded (fun x => Rabs (f x)) a b.
Proof. apply (has_continuous (bounded_algebra a b)), Rcontinuity_abs. Qed.

Theorem product_integrable f w a b : a <= b -> bounded f a b -> integrable w a b -> integrable (fun x => f x * w x) a b.
Proof.
  intros L F I. apply integrable_means; auto. split; [now apply product_has_primitive|].
  apply (has_primitive_same (fun x => Rabs (f x) * Rabs (w x))); [|intros; now rewrite Rabs_mult].
  apply product_has_primitive; auto using bounded_abs. apply integrable_nonnegative; auto using Rabs_pos.
  now apply integrable_means in I.
Qed.

Theorem bounded_is_integrable f a b : a <= b -> bounded f a b -> integrable f a b.
Proof.
  intros L F. apply (transfer (fun g => integrable g a b) (fun x => f x * 1)); [|intro; ring].
  apply product_integrable; auto. apply integrable_nonnegative; auto; [eexists; apply primitive_const | intros; lra].
Qed.
