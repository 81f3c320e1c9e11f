(* The integral of Henstock and Kurzweil: linear, monotone, and the inverse of the derivative. *)
From Audit Require Export Measurable Extension.

Definition tight (f F error : R -> R) (a b x : R) :=
  exists width, 0 < width /\ forall u v, a <= u <= x -> x <= v <= b -> v - u < width ->
  - (error v - error u) <= F v - F u - f x * (v - u) <= error v - error u.
Definition rises (error : R -> R) (a b : R) := forall u v, a <= u <= v -> v <= b -> error u <= error v.

Lemma primitive_zero a b : primitive (fun _ => 0) (fun _ => 0) a b.
Proof. intros eps E. exists (fun _ => 0). repeat split; intros; try lra. exists 1. split; intros; lra. Qed.

Lemma primitive_linear c f g F G a b :
  primitive f F a b -> primitive g G a b -> primitive (fun x => c * f x + g x) (fun x => c * F x + G x) a b.
Proof.
  intros PF PG eps E. destruct (small_factor c (eps / 2)) as [d [D S]]; [lra|].
  destruct (PF d D) as (r & R1 & R2 & R3), (PG (eps / 2)) as (s & S1 & S2 & S3); [lra|]. pose proof (Rabs_pos c).
  exists (fun x => Rabs c * r x + s x). repeat split.
  - intros u v U V. specialize (R1 u v U V). specialize (S1 u v U V). nra.
  - specialize (S d ltac:(lra)). nra.
  - intros x X. destruct (R3 x X) as [w [W A]], (S3 x X) as [w' [W' B]]. exists (Rmin w w'). split; [now apply Rmin_pos|].
    intros u v U V N. apply Rmin_Rgt in N. specialize (A u v U V (proj1 N)). specialize (B u v U V (proj2 N)).
    clear - A B. split_cases; nra.
Qed.

Lemma primitive_within f F a b c d : primitive f F c d -> c <= a <= b -> b <= d -> primitive f F a b.
Proof.
  intros P A B eps E. destruct (P eps E) as (r & R1 & R2 & R3). exists r. repeat split.
  - intros. apply R1; lra.
  - pose proof (R1 c a). pose proof (R1 b d). lra.
  - intros x X. destruct (R3 x) as [w [W K]]; [lra|]. exists w. split; auto. intros. apply K; lra.
Qed.

Lemma primitive_continuous f F a b : primitive f F a b -> continuous F a b.
Proof.
  intros P x X. apply limit_means. intros eps E. destruct (P (eps / 3)) as (r & R1 & R2 & R3); [lra|].
  destruct (R3 x X) as [w [W K]], (small_factor (f x) (eps / 3)) as [d [D S]]; [lra|].
  assert (J : forall u v, a <= u <= x -> x <= v <= b -> v - u < Rmin w d -> - eps < F v - F u < eps).
  { intros u v U V N. apply Rmin_Rgt in N. specialize (K u v U V (proj1 N)). specialize (S (v - u) ltac:(lra)).
    pose proof (R1 a u ltac:(lra) ltac:(lra)). pose proof (R1 v b ltac:(lra) ltac:(lra)). split_cases; nra. }
  exists (Rmin w d). split; [now apply Rmin_pos|]. intros y Y N. pose proof (J x y). pose proof (J y x). lra.
Qed.

(* The two ends do not matter: a jump of the error absorbs each. *)
Lemma primitive_inside f F a b :
  continuous F a b ->
  (forall eps, 0 < eps -> exists r, rises r a b /\ r b - r a <= eps /\ forall x, a < x < b -> tight f F r a b x) ->
  primitive f F a b.
Proof.
  intros C H eps E. destruct (H (eps / 3)) as (r & R1 & R2 & R3); [lra|].
  set (jump x := eps / 3 * (indicator (a < x) + indicator (b <= x))).
  assert (J : forall u v, u <= v -> jump u <= jump v) by (intros; unfold jump; cases).
  exists (fun x => r x + jump x). repeat split.
  - intros u v U V. specialize (R1 u v U V). specialize (J u v). lra.
  - unfold jump. cases.
  - intros x X. destruct (classic (a < x < b)) as [I | N].
    { destruct (R3 x I) as [w [W K]]. exists w. split; auto. intros u v U V S. specialize (K u v U V S). specialize (J u v). lra. }
    destruct (proj1 (limit_means _ _ _ _) (C x X) (eps / 9)) as [w [W K]]; [lra|].
    destruct (small_factor (f x) (eps / 9)) as [d [D S]]; [lra|].
    exists (Rmin w d). split; [now apply Rmin_pos|]. intros u v U V L. apply Rmin_Rgt in L.
    destruct (Req_dec u v) as [->|]; [lra|].
    assert (jump v - jump u >= eps / 3) by (clear K S L J; unfold jump; cases).
    pose proof (K u ltac:(lra) ltac:(lra)). pose proof (K v ltac:(lra) ltac:(lra)).
    specialize (R1 u v ltac:(lra) ltac:(lra)). specialize (S (v - u) ltac:(lra)).
    assert (- (eps / 9) <= f x * (v - u) <= eps / 9) by (clear - S U V; split_cases; nra). lra.
Qed.

Lemma primitive_same f g F a b : primitive f F a b -> (forall x, a < x < b -> f x = g x) -> primitive g F a b.
Proof.
  intros P S. apply primitive_inside; [now apply (primitive_continuous f)|]. intros eps E.
  destruct (P eps E) as (r & R1 & R2 & R3). exists r. repeat split; auto.
  intros x X. unfold tight. rewrite <- S by auto. apply R3. lra.
Qed.

Lemma primitive_of_derivative f F a b :
  continuous F a b -> (forall x, a < x < b -> derivable_pt_lim F x (f x)) -> primitive f F a b.
Proof.
  intros C H. apply primitive_inside; auto. intros eps E. destruct (small_factor (b - a) eps E) as [d [D S]].
  exists (fun x => d * x). repeat split.
  - intros u v U V. nra.
  - specialize (S d ltac:(lra)). split_cases; nra.
  - intros x X. destruct (H x X d D) as [[w W] K]. exists w. split; auto. simpl in K.
    assert (J : forall y, Rabs (y - x) < w -> Rabs (F y - F x - f x * (y - x)) <= d * Rabs (y - x)).
    { intros y Y. destruct (Req_dec y x) as [->|N]; [split_cases; nra|]. specialize (K (y - x) ltac:(lra) Y).
      replace (x + (y - x)) with y in K by ring.
      replace (F y - F x - f x * (y - x)) with (((F y - F x) / (y - x) - f x) * (y - x)) by (field; lra).
      rewrite Rabs_mult. apply Rmult_le_compat_r; [apply Rabs_pos | lra]. }
    intros u v U V N. pose proof (J u) as A. pose proof (J v) as B. clear K J S.
    rewrite (Rabs_left1 (u - x)) in A by lra. rewrite (Rabs_right (v - x)) in B by lra. cases.
Qed.

Lemma primitive_const c a b : primitive (fun _ => c) (fun x => c * x) a b.
Proof. intros eps E. exists (fun _ => 0). repeat split; intros; try lra. exists 1. split; intros; lra. Qed.

Lemma primitive_le f g F G a b :
  a <= b -> primitive f F a b -> primitive g G a b -> (forall x, a < x < b -> f x <= g x) -> F b - F a <= G b - G a.
Proof.
  intros L PF PG H. assert (P : primitive (fun x => Rabs (g x - f x)) (fun x => -1 * F x + G x) a b).
  { apply (primitive_same _ _ _ _ _ (primitive_linear (-1) _ _ _ _ _ _ PF PG)). intros x X. specialize (H x X). cases. }
  apply below_all. intros eps E. destruct (P eps E) as (r & _ & R2 & R3).
  assert (G a - F a + r a <= G b - F b + r b); [|lra]. apply (rising (fun x => G x - F x + r x)); auto.
  intros x X. destruct (R3 x X) as [w [W K]]. exists w. split; auto. intros u v U V N.
  specialize (K u v U V N). pose proof (Rabs_pos (g x - f x)). nra.
Qed.

Lemma primitive_le_within f g F G a b u v :
  primitive f F a b -> primitive g G a b -> a <= u <= v -> v <= b -> (forall x, u < x < v -> f x <= g x) ->
  F v - F u <= G v - G u.
Proof. intros PF PG U V. apply primitive_le; [lra | |]; eapply primitive_within; eauto. Qed.

Lemma continuity_has_primitive f a b :
  a <= b -> continuity f -> exists F, forall x, a <= x <= b -> derivable_pt_lim F x (f x).
Proof.
  intros L C. destruct (RiemannInt_P30 L (fun x _ => C x)) as [F [H _]]. exists F. intros x X.
  destruct (H x X) as [[l D] ->]. exact D.
Qed.

Lemma primitive_of_slopes f F a b : (forall x, a <= x <= b -> derivable_pt_lim F x (f x)) -> primitive f F a b.
Proof.
  intro H. apply primitive_of_derivative; [|intros; apply H; lra].
  apply continuous_at_each. eauto using slope_continuity.
Qed.

Lemma integral_graph a b : linear_graph (has_integral a b).
Proof.
  split.
  - exists (fun _ => 0). split; [apply primitive_zero | ring].
  - intros c f g x y [F [PF ->]] [G [PG ->]]. exists (fun x => c * F x + G x). split; [now apply primitive_linear | ring].
  - intros x [F [P ->]]. pose proof (primitive_zero (Rmin a b) (Rmax a b)) as Z. pose proof (Rminmax a b) as L.
    pose proof (primitive_le _ _ _ _ _ _ L P Z (fun _ _ => Rle_refl 0)).
    pose proof (primitive_le _ _ _ _ _ _ L Z P (fun _ _ => Rle_refl 0)). clear P Z. cases.
Qed.

Lemma integral_linear a b : linear (fun f => integral f a b).
Proof. apply (extended_is _ (integral_graph a b)). Qed.

Lemma integral_is f a b x : has_integral a b f x -> integral f a b = x.
Proof. apply (extended_is _ (integral_graph a b)). Qed.

Lemma has_integral_means f a b x : a <= b -> has_integral a b f x <-> exists F, primitive f F a b /\ x = F b - F a.
Proof. intro. unfold has_integral. now rewrite Rmin_left, Rmax_right. Qed.

Lemma integral_by f F a b : a <= b -> primitive f F a b -> integral f a b = F b - F a.
Proof. intros L P. apply integral_is, has_integral_means; eauto. Qed.

Definition has_primitive f a b := exists F, primitive f F a b.

Lemma has_primitive_same f g a b : has_primitive f a b -> (forall x, a < x < b -> f x = g x) -> has_primitive g a b.
Proof. intros [F P] E. exists F. now apply (primitive_same f). Qed.

Lemma integrable_means f a b :
  a <= b -> integrable f a b <-> has_primitive f a b /\ has_primitive (fun x => Rabs (f x)) a b.
Proof.
  intro L. unfold integrable, has_integral. rewrite Rmin_left, Rmax_right by auto. split.
  - intros [(_x & F & P & _) (_y & G & Q & _)]. split; eexists; eauto.
  - intros [[F P] [G Q]]. eauto 8.
Qed.

Lemma integrable_nonnegative f a b : a <= b -> has_primitive f a b -> (forall x, a < x < b -> 0 <= f x) -> integrable f a b.
Proof.
  intros L P H. apply integrable_means; auto. split; auto. apply (has_primitive_same f); auto.
  intros. now rewrite Rabs_pos_eq by auto.
Qed.

Lemma line_graph : linear_graph has_line_integral.
Proof.
  split.
  - intros eps E. exists 0. intros a b _ _. exists 0. split; [apply integral_graph | lra].
  - intros c f g x y F G eps E. destruct (small_factor c (eps / 2)) as [d [D S]]; [lra|].
    destruct (F d D) as [m M], (G (eps / 2)) as [n N]; [lra|]. exists (Rmax m n). intros a b A B.
    pose proof (Rmax_l m n). pose proof (Rmax_r m n).
    destruct (M a b) as [u [U U']], (N a b) as [v [V V']]; try lra. exists (c * u + v).
    split; [now apply integral_graph|]. specialize (S d ltac:(lra)). clear - S U' V'. split_cases; nra.
  - intros x H. apply Rle_antisym; apply below_all; intros eps E; destruct (H eps E) as [n N];
      destruct (N (- n) n) as [u [U K]]; try lra; apply integral_graph in U; lra.
Qed.

Lemma line_integral_linear : linear line_integral.
Proof. apply (extended_is _ line_graph). Qed.

Lemma slope_normal_cdf x : derivable_pt_lim normal_cdf x (exp (- (x * x) / 2) / sqrt (2 * PI)).
Proof.
  set (f z := exp (- (z * z) / 2) / sqrt (2 * PI)). set (m := Rabs x + 1).
  assert (M : - m < x < m /\ 0 < m) by (unfold m; cases).
  destruct (continuity_has_primitive f (- m) m) as [F H]; [lra | |].
  { unfold f, Rdiv. generalize (/ sqrt (2 * PI)) (/ 2). intros. reg. }
  apply (slope_local (fun y => 1 / 2 - F 0 + F y) _ (- m) m); [tauto | |].
  - intros y Y. unfold normal_cdf. fold f. rewrite (integral_is f 0 y (F y - F 0)); [ring|].
    exists F. split; auto. apply primitive_of_slopes. intros z Z. apply H. cases.
  - apply (slope_eq _ _ (0 + f x)); [|unfold f; ring].
    apply (derivable_pt_lim_plus (fun _ => _)); [apply derivable_pt_lim_const | apply H; lra].
Qed.
