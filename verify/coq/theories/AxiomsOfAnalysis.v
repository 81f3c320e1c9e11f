(* The kernel's axioms on expectations, integrals, continuity and derivatives. *)
From Audit Require Import Fubini Priors Shapes.
From Audit Require Axioms.

(* Expectations *)

Lemma negligible P f h : bounded f 0 1 -> bounded h 0 1 -> (forall p, 0 <= p <= 1 -> 0 <= f p /\ (f p = 0 -> h p <= 0)) ->
  expect P f = 0 -> expect P h <= 0.
Proof.
  intros F H K Z. pose proof (bounded_algebra 0 1) as A.
  assert (B : forall n, bounded (fun p => Rmin 0 (INR n * f p - h p)) 0 1).
  { intro n. apply (has_monotone A (Rmin 0)); [intros; cases|]. apply (has_minus A); auto. now apply (has_scale A). }
  assert (C : Un_cv (fun n => expect P (fun p => Rmin 0 (INR n * f p - h p))) (expect P (fun _ => 0))).
  { apply expect_limit; auto using bounded_const. intros p X. destruct (K p X) as [Pos Null]. split.
    - intro n. rewrite S_INR. cases.
    - apply cv_eventually. intros eps E. destruct Pos as [Pos | Zero]; [|exists 0; intros; rewrite <- Zero; cases].
      destruct (eventually_large (f p) (h p) Pos) as [far L]. exists far. intros n N. specialize (L _ N). cases. }
  rewrite expect_const in C. assert (0 <= - expect P h); [|lra]. apply (cv_le _ _ _ _ C (cv_const _)). intro n.
  replace (- expect P h) with (expect P (fun p => INR n * f p - h p)) by (rewrite expect_minus, expect_scale, Z; ring).
  apply expect_le; auto using Rmin_r. apply (has_minus A); auto. now apply (has_scale A).
Qed.

Theorem expect_vanishing_holds : Axioms.expect_vanishing.
Proof. intros P f H. rewrite <- (expect_const P 0). now apply expect_same. Qed.

Theorem expect_positive_holds : Axioms.expect_positive.
Proof. intros P f [B H]. apply Rle_ge, expect_nonnegative; auto using Rge_le. Qed.

Theorem expect_strict_holds : Axioms.expect_strict.
Proof.
  intros P f [B H]. destruct (expect_nonnegative P _ B) as [|Z]; auto; [intros; left; now apply H|].
  assert (K : expect P (fun _ => 1) <= 0); [|rewrite expect_const in K; lra].
  apply (negligible P _ _ B); auto using bounded_const. intros p X. specialize (H p X). lra.
Qed.

Theorem expect_strict_inside_holds : Axioms.expect_strict_inside.
Proof.
  intros P f [[A B] H]. pose proof (bounded_algebra 0 1) as K.
  set (g p := f p + (1 - f 0) * indicator (p = 0) + (1 - f 1) * indicator (p = 1)).
  replace (expect P _) with (expect P g) by (unfold g; rewrite !expect_plus, !expect_scale, !A, !Rmult_0_r, !Rplus_0_r; reflexivity).
  apply expect_strict_holds. split.
  - repeat apply (has_plus _ K); auto; apply (has_scale K), bounded_point.
  - intros p X. specialize (H p X). unfold g. split_cases; subst; lra.
Qed.

Theorem expect_null_holds : Axioms.expect_null.
Proof.
  intros P f g [[[F G] H] Z]. pose proof (bounded_mult _ _ _ _ F G) as B.
  assert (K : forall c, expect P (fun p => c * (f p * g p)) <= 0).
  { intro c. apply (negligible P _ _ F (has_scale (bounded_algebra 0 1) c _ B)); auto. intros p X. specialize (H p X).
    split; [|intros ->]; lra. }
  pose proof (K 1) as U. pose proof (K (-1)) as V. rewrite expect_scale in U, V. lra.
Qed.

Theorem expect_sum_holds : Axioms.expect_sum.
Proof.
  intros P f a b. unfold sum, over_integers. generalize (Z.to_nat (Int_part b + Int_part (- a) + 1)) (- Int_part (- a))%Z.
  induction n; intro; simpl; [apply expect_const | now rewrite expect_plus, IHn].
Qed.

Theorem expect_swap_holds : Axioms.expect_swap.
Proof.
  intros P f g [F G]. pose proof (boxed_algebra 0 1 0 1) as A.
  apply (fubini P (fun z => If (fst z <= snd z) 1 0 * f (fst z) * g (snd z))).
  apply (has_mult A); [apply (has_mult A); [|exact (boxed_first _ _ _ _ _ F)] | exact (boxed_second _ _ _ _ _ G)].
  apply (transfer _ _ _ (has_not_below A _ (has_minus A _ _ (boxed_second _ 0 1 0 1 (bounded_id 0 1)) (boxed_first _ 0 1 0 1 (bounded_id 0 1))))).
  intro. unfold If. cases.
Qed.

Theorem expect_point_holds : Axioms.expect_point.
Proof. intros P x A. etransitivity; [|apply (A x)]. apply expect_same. intros. unfold If. ring. Qed.

Theorem jensen_holds : Axioms.jensen.
Proof.
  intros P f g w a b [[[[[C W] FG] G] H] Mass]. pose proof (bounded_algebra 0 1) as A.
  set (mass := expect P (fun p => w p)) in *. set (m := expect P (fun p => w p * g p) / mass).
  assert (Centred : forall h c, expect P (fun p => w p * (h p - c)) = expect P (fun p => w p * h p) - c * mass).
  { intros. unfold mass. rewrite <- expect_scale, <- expect_minus. apply expect_same. intros. ring. }
  assert (B : forall h c s, bounded h 0 1 -> bounded (fun p => s * (w p * (h p - c))) 0 1).
  { intros. apply (has_scale A), bounded_mult, bounded_minus; auto using bounded_const. }
  assert (E : forall c s, expect P (fun p => s * (w p * (g p - c))) = s * (m - c) * mass).
  { intros. rewrite expect_scale, Centred. unfold m. field. lra. }
  assert (K : expect P (fun p => 1 * (w p * (f (g p) - f m))) <= 0); [|rewrite expect_scale, (Centred (fun p => f (g p))) in K; lra].
  assert (Side : forall c s, (forall p, 0 <= p <= 1 -> 0 <= s * (g p - c)) -> 0 <= s * (m - c)).
  { intros c s S. assert (0 <= s * (m - c) * mass); [|nra]. rewrite <- E. apply expect_nonnegative; auto.
    intros p X. specialize (S p X). destruct (H p X). nra. }
  assert (Edge : forall s, s <> 0 -> (forall p, 0 <= p <= 1 -> 0 <= s * (g p - m)) -> expect P (fun p => 1 * (w p * (f (g p) - f m))) <= 0).
  { intros s N S. apply (negligible P _ _ (B _ m s G) (B _ (f m) 1 FG)); [|rewrite E; ring].
    intros p X. specialize (S p X). destruct (H p X) as [[Pos | ->] _]; [|lra]. split; [nra|]. intro Z.
    replace (g p) with m; [lra|]. repeat (apply Rmult_integral in Z; destruct Z as [Z|Z]); lra. }
  assert (0 <= 1 * (m - a)) by (apply Side; intros p X; specialize (H p X); lra).
  assert (0 <= -1 * (m - b)) by (apply Side; intros p X; specialize (H p X); lra).
  destruct (Req_dec m a); [apply (Edge 1); [|intros p X; specialize (H p X)]; lra|].
  destruct (Req_dec m b); [apply (Edge (-1)); [|intros p X; specialize (H p X)]; lra|].
  destruct (supporting_line _ a b m C) as [s S]; [lra|]. replace 0 with (s * (m - m) * mass) by ring. rewrite <- E.
  apply expect_le; [apply (B _ _ _ FG) | apply (B _ _ _ G) |]. intros p X. destruct (H p X) as [Pos Range]. specialize (S _ Range). nra.
Qed.

(* Densities and integrals *)

Theorem density_holds : Axioms.density'.
Proof.
  intros P w D. split; [split; [split|]|]; eauto using density_atomless, density_integrable; [apply D|].
  intros. now apply Rle_ge, D.
Qed.

Theorem density_integral_holds : Axioms.density_integral.
Proof.
  intros P f w [D B]. split; [|now apply integral_is, D]. apply product_integrable; eauto using Rle_0_1, density_integrable.
Qed.

Lemma below_primitive f g G a b : a <= b -> continuous f a b -> primitive g G a b ->
  (forall x, a < x < b -> differentiable f x /\ diff f x <= g x) -> f b - f a <= G b - G a.
Proof.
  intros L C P H. apply (primitive_le (diff f) g); auto; [|apply H]. apply primitive_of_derivative; auto. intros. now apply diff_is, H.
Qed.

Theorem by_parts_holds : Axioms.by_parts.
Proof.
  intros P f g w [[[D C] B] H]. destruct (density_primitive _ _ _ D B) as [F [K ->]].
  apply (below_primitive f _ F 0 1 Rle_0_1 C K). intros. apply H; lra.
Qed.

Theorem hardy_holds : Axioms.hardy.
Proof.
  intros P g w [[[D B] Falls] Partial]. destruct (density_primitive _ _ _ D B) as [K [PK E]].
  destruct (proj1 (integrable_means _ _ _ Rle_0_1) (density_integrable _ _ D)) as [[W PW] _].
  destruct (proj1 (integrable_means _ _ _ Rle_0_1) (bounded_is_integrable _ _ _ Rle_0_1 B)) as [[G PG] _].
  destruct D as (Pos & Mass & _), B as (g' & M & _ & B). assert (0 <= K 1 - K 0); [clear E Mass | nra].
  assert (Big : 0 <= M) by (specialize (B 0); lra).
  assert (Fall : forall x y, 0 < x <= y -> y < 1 -> w y <= w x) by (intros; apply Falls; lra).
  assert (Part : forall x, 0 <= x <= 1 -> 0 <= G x - G 0 <= M * x - M * 0).
  { intros x X. split.
    - rewrite <- (integral_by (fun p => g p)); [now apply Rge_le, Partial | lra | apply (primitive_within _ _ _ _ _ _ PG); lra].
    - apply (primitive_le_within _ _ _ _ 0 1 0 x PG (primitive_const M 0 1)); try lra. intros. apply B. lra. }
  assert (Inner : forall a b, 0 < a <= b -> b < 1 -> K a - w a * (G a - G 0) <= K b - w b * (G b - G 0)).
  { intros a b A Bb. apply below_all. intros eps E. destruct (small_factor (w a - w b) eps E) as [d [Dd S]].
    specialize (S d ltac:(lra)). pose proof (Fall a b A Bb). rewrite Rabs_pos_eq in S by lra.
    assert (K a - w a * (G a - G 0) - d * w a <= K b - w b * (G b - G 0) - d * w b); [|lra].
    apply (rising (fun x => K x - w x * (G x - G 0) - d * w x)); [lra|]. intros x X.
    destruct (small_factor M d Dd) as [width [Wd Near]]. exists width. split; auto. intros u v U V N.
    specialize (Near (v - u) ltac:(lra)). rewrite Rabs_pos_eq in Near by lra. pose proof (Fall u v ltac:(lra) ltac:(lra)) as F.
    pose proof (primitive_le_within _ _ _ _ 0 1 u v
      (primitive_linear (w v) _ _ _ _ _ _ PG (primitive_const (- M * (w u - w v)) 0 1)) PK ltac:(lra) ltac:(lra)) as J.
    cbv beta in J. lapply J; [clear J; intro J; destruct (Part u ltac:(lra)) as [Q _]; clear - J Q F Near; nra|].
    intros y Y. destruct (B y ltac:(lra)) as [_ Q]. pose proof (Fall u y ltac:(lra) ltac:(lra)) as F1.
    pose proof (Fall y v ltac:(lra) ltac:(lra)) as F2. clear - Q F1 F2. nra. }
  apply below_all. intros eps E. destruct (small_factor M (eps / 3)) as [e [Ee S]]; [lra|]. rewrite Rabs_pos_eq in S by lra.
  destruct (proj1 (limit_means _ _ _ _) (primitive_continuous _ _ _ _ PK 0 ltac:(lra)) (eps / 3)) as [d1 [D1 K0]]; [lra|].
  destruct (proj1 (limit_means _ _ _ _) (primitive_continuous _ _ _ _ PK 1 ltac:(lra)) (eps / 3)) as [d2 [D2 K1]]; [lra|].
  destruct (proj1 (limit_means _ _ _ _) (primitive_continuous _ _ _ _ PW 0 ltac:(lra)) e Ee) as [d3 [D3 W0]].
  assert (Small : exists a, 0 < a <= 1 / 2 /\ a < d1 /\ a < d2 /\ a < d3).
  { exists (Rmin (Rmin 1 d1) (Rmin d2 d3) / 2). clear - D1 D2 D3. cases. }
  destruct Small as [a A]. specialize (K0 a ltac:(lra) ltac:(lra)). specialize (K1 (1 - a) ltac:(lra) ltac:(lra)).
  specialize (W0 a ltac:(lra) ltac:(lra)). specialize (Inner a (1 - a) ltac:(lra) ltac:(lra)).
  assert (Area : w a * a - w a * 0 <= W a - W 0).
  { apply (primitive_le_within _ _ _ _ 0 1 0 a (primitive_const (w a) 0 1) PW); try lra. intros. apply Fall; lra. }
  pose proof (Pos a ltac:(lra)) as Wa. pose proof (Rmult_le_pos _ _ (Pos (1 - a) ltac:(lra)) (proj1 (Part (1 - a) ltac:(lra)))).
  pose proof (Rmult_le_compat_l _ _ _ Wa (proj2 (Part a ltac:(lra)))).
  assert (0 <= w a * a) by (apply Rmult_le_pos; lra). specialize (S (w a * a) ltac:(lra)). lra.
Qed.

Theorem fundamental_holds : Axioms.fundamental.
Proof.
  intros f g a b [[[[L C] D] I] H]. apply integrable_means in I; auto. destruct I as [[G P] _]. rewrite (integral_by _ _ _ _ L P).
  apply (below_primitive f _ G a b L C P). intros. split; [apply D | apply H]; lra.
Qed.

Theorem fundamental_exact_holds : Axioms.fundamental_exact.
Proof.
  intros f g w a b [[[[L C] D] I] H]. apply integrable_means in I; auto. destruct I as [G _].
  assert (P : primitive (fun x => g x - w x) f a b).
  { apply primitive_of_derivative; auto. intros x X. rewrite <- (proj1 (H x ltac:(lra) X)). apply (diff_is f), D; lra. }
  split; [|symmetry; now apply integral_by]. apply integrable_nonnegative; auto; [|intros; apply Rge_le, H; lra].
  apply (has_primitive_same _ _ _ _ (has_primitive_linear (-1) _ _ _ _ (ex_intro _ f P) G)). intros. ring.
Qed.

Theorem bounded_integrable_holds : Axioms.bounded_integrable.
Proof. intros f a b []. now apply bounded_is_integrable. Qed.

Theorem integrable_product_holds : Axioms.integrable_product.
Proof. intros f w a b [[]]. now apply product_integrable. Qed.

Theorem line_vanishing_holds : Axioms.line_vanishing.
Proof. intros f H. rewrite (same_function _ _ H). apply linear_zero, line_integral_linear. Qed.

Theorem line_positive_holds : Axioms.line_positive.
Proof.
  intros f a b [[L [[total I] _]] H]. unfold line_integral. rewrite (proj2 (extended_is _ line_graph) _ _ I).
  apply below_all. intros eps E. destruct (I eps E) as [far K].
  pose proof (Rmin_l a (- far)). pose proof (Rmax_l b far).
  destruct (K _ _ (Rmin_r a _) (Rmax_r b _)) as [part [J Near]]. apply has_integral_means in J; [|lra]. destruct J as [F [P ->]].
  rewrite (integral_by _ F); [|lra | apply (primitive_within _ _ _ _ _ _ P); lra].
  pose proof (fun u v U V => primitive_le_within _ _ _ _ _ _ u v (primitive_zero _ _) P U V (fun x _ => Rge_le _ _ (H x))) as Up.
  pose proof (Up (Rmin a (- far)) a). pose proof (Up b (Rmax b far)). lra.
Qed.

(* Boundedness and continuity *)

Theorem monotone_bounded_holds : Axioms.monotone_bounded.
Proof.
  intros f a b [H|H]; [now apply bounded_nondecreasing|].
  apply (bounded_same (fun x => 0 - (0 - f x))); [|intros; ring]. apply bounded_minus; [apply bounded_const|].
  apply bounded_nondecreasing. intros x X y Y. specialize (H x X y Y). lra.
Qed.

Theorem continuous_bounded_holds : Axioms.continuous_bounded.
Proof. exact bounded_continuous. Qed.

Theorem bounded_congruence_holds : Axioms.bounded_congruence.
Proof. intros f g a b []. now apply (bounded_same f). Qed.

Theorem continuous_subrange_holds : Axioms.continuous_subrange.
Proof. intros f a b c d [[]]. now apply (continuous_within f a b c d). Qed.

Theorem continuous_sum_holds : Axioms.continuous_sum.
Proof. intros f a b c d [_ H]. apply (sum_closed (fun g => continuous g c d)); auto using continuous_const, continuous_plus. Qed.

Theorem differentiable_continuous_holds : Axioms.differentiable_continuous.
Proof. intros f a b H. apply continuous_at_each. intros x X. eapply slope_continuity, diff_is, H, X. Qed.

Theorem intermediate_value_holds : Axioms.intermediate_value.
Proof.
  intros f a b y [[L C] Y]. destruct (IVT_cor (fun x => f (clamp a b x) - y) a b) as [x [X E]]; auto.
  - apply continuity_minus; [now apply continuous_clamped | reg].
  - rewrite !clamp_inside by lra. nra.
  - exists x. rewrite clamp_inside in E; lra.
Qed.

(* Derivatives *)

Theorem derivative_sum_holds : Axioms.derivative_sum.
Proof.
  intros f a b c [[[low ->] [high ->]] H]. apply has_slope. unfold sum.
  rewrite (same_function _ _ (fun x => over_IZR _ _ (fun j => f j x) low high)), over_IZR.
  assert (K : forall j, (low <= j <= high)%Z -> differentiable (f (IZR j)) c).
  { intros. apply H; [apply whole | split; apply IZR_le; lia]. }
  remember (Z.to_nat (high - low + 1)) as n. clear H. revert low K Heqn. induction n; intros; simpl; [apply derivable_pt_lim_const|].
  apply derivable_pt_lim_plus; [apply diff_is, K | apply IHn; [intros; apply K|]]; lia.
Qed.

Theorem derivative_local_holds : Axioms.derivative_local.
Proof. intros f g a b c [[C D] H]. apply has_slope, (slope_local f _ a b); auto using diff_is. intros. apply H; lra. Qed.

Theorem mean_value_holds : Axioms.mean_value.
Proof.
  intros f a b [[L C] D]. destruct (mean_value_theorem _ a b L C) as [x []]; [intros; apply D; lra|]. exists x. split; auto. lra.
Qed.

Theorem slope_at_minimum_holds : Axioms.slope_at_minimum.
Proof.
  intros f a b [[L D] H]. assert (diff (fun x => f x) a * (b - a) >= 0); [|nra]. apply slope_at_least; auto; [lra|].
  intros w W. specialize (H (a + w * (b - a)) ltac:(nra)). lra.
Qed.

Theorem concave_tangent_holds : Axioms.concave_tangent.
Proof. intros f a b c y [[[]]]. now apply (below_tangent f a b). Qed.

Theorem concave_from_slope_holds : Axioms.concave_from_slope.
Proof. intros f a b [[C D] H]. apply concave_by_slope; auto; intros; [apply D | apply H]; lra. Qed.

Theorem concave_continuous_holds : Axioms.concave_continuous.
Proof.
  intros f a b [[C Up] D] x X. set (s := diff (fun x => f x) a).
  assert (K : forall u v, a <= u <= v -> v <= b -> 0 <= f v - f u <= Rabs s * (v - u)).
  { intros u v U V. split; [specialize (Up u ltac:(lra) v ltac:(lra)); lra|]. destruct (Req_dec u v) as [->|]; [lra|].
    pose proof (above_chord _ a b a u v C ltac:(lra) ltac:(lra)) as A.
    pose proof (below_tangent _ a b a v C ltac:(lra) ltac:(lra) D) as T. cbv beta in A, T. fold s in T.
    assert (f v - f u <= s * (v - u)); [|pose proof (Rle_abs s); nra]. apply (Rmult_le_reg_r (v - a)); [lra | nra]. }
  apply limit_means. intros eps E. destruct (small_factor s (eps / 2)) as [d [Pos S]]; [lra|]. exists d. split; auto.
  intros y Y N. pose proof (K x y). pose proof (K y x). pose proof (S (y - x)). pose proof (S (x - y)). lra.
Qed.
