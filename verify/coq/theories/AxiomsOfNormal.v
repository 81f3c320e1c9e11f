(* The kernel's axiom on the normal distribution. The Gaussian integral is bounded through Gamma(1/2). *)
From Audit Require Import Integrals Shapes AxiomsOfGamma.
From Audit Require Axioms.

Lemma slope_scaled c f x l : derivable_pt_lim f x l -> derivable_pt_lim (fun y => c * f y) x (c * l).
Proof. apply (derivable_pt_lim_scal f). Qed.

Lemma slope_one_less f x l : derivable_pt_lim f x l -> derivable_pt_lim (fun y => 1 - f y) x (0 - l).
Proof. apply (derivable_pt_lim_minus (fun _ => 1) f), derivable_pt_lim_const. Qed.

Lemma by_slopes (F G f g : R -> R) a b : a <= b ->
  (forall x, a <= x <= b -> derivable_pt_lim F x (f x)) -> (forall x, a <= x <= b -> derivable_pt_lim G x (g x)) ->
  (forall x, a < x < b -> f x <= g x) -> F b - F a <= G b - G a.
Proof. intros L DF DG. apply primitive_le; auto using primitive_of_slopes. Qed.

Lemma same_slopes (F G f g : R -> R) a b : a <= b ->
  (forall x, a <= x <= b -> derivable_pt_lim F x (f x)) -> (forall x, a <= x <= b -> derivable_pt_lim G x (g x)) ->
  (forall x, a < x < b -> f x = g x) -> F b - F a = G b - G a.
Proof. intros L DF DG E. apply Rle_antisym; eapply by_slopes; eauto; intros x X; rewrite E; auto; lra. Qed.

Lemma half_disc : euler (1 / 2 + 1) (1 / 2 + 1) = PI / 8.
Proof.
  destruct (continuity_has_primitive (kernel (1 / 2 + 1) (1 / 2 + 1)) 0 1 Rle_0_1) as [F D].
  { apply continuity_mult; [apply power_continuity; lra|].
    apply (continuity_comp (fun p => 1 - p) (fun y => power y _)); [reg | apply power_continuity; lra]. }
  unfold euler. rewrite (integral_by _ _ _ _ Rle_0_1 (primitive_of_slopes _ _ _ _ D)).
  assert (K : F (/ 2 * (1 - cos PI)) - F (/ 2 * (1 - cos 0)) = / 8 * (PI - sin PI * cos PI) - / 8 * (0 - sin 0 * cos 0)).
  { eapply (same_slopes (fun t => F (/ 2 * (1 - cos t))) (fun t => / 8 * (t - sin t * cos t))); [left; apply PI_RGT_0 | intros t T..].
    - apply (chain F); [apply slope_scaled, slope_one_less, derivable_pt_lim_cos | apply D; pose proof (COS_bound t); lra].
    - apply slope_scaled, (derivable_pt_lim_minus id (fun t => sin t * cos t)); [apply derivable_pt_lim_id|].
      apply (derivable_pt_lim_mult sin cos); [apply derivable_pt_lim_sin | apply derivable_pt_lim_cos].
    - cbv beta. pose proof (sin_gt_0 t (proj1 T) (proj2 T)). pose proof (sin2_cos2 t) as S. unfold Rsqr in S.
      assert (-1 < cos t < 1) by nra. unfold kernel. rewrite !power_exp, <- exp_plus, <- Rmult_plus_distr_l, <- ln_mult by lra.
      replace (/ 2 * (1 - cos t) * _) with (sin t / 2 * (sin t / 2)) by lra. rewrite ln_mult by lra.
      replace ((1 / 2 + 1 - 1) * _) with (ln (sin t / 2)) by lra. rewrite exp_ln; lra. }
  rewrite cos_PI, cos_0, sin_PI, sin_0 in K. replace (/ 2 * (1 - -1)) with 1 in K by lra. replace (/ 2 * (1 - 1)) with 0 in K; lra.
Qed.

Lemma Gamma_half : Gamma (1 / 2) * Gamma (1 / 2) = PI.
Proof.
  destruct (beta_integral_holds (1 / 2 + 1) (1 / 2 + 1) ltac:(lra)) as [_ E].
  change (euler (1 / 2 + 1) (1 / 2 + 1) = Gamma (1 / 2 + 1) * Gamma (1 / 2 + 1) / Gamma (1 / 2 + 1 + (1 / 2 + 1))) in E.
  replace (1 / 2 + 1 + (1 / 2 + 1)) with (INR 2 + 1) in E by (simpl; lra).
  rewrite (UL_sequence _ _ _ (Gamma_limit (INR 2 + 1) ltac:(left; simpl; lra)) (gauss_factorial 2)), half_disc, gamma_step_holds in E by lra.
  simpl in E. lra.
Qed.

Lemma wallis m : exists J, (forall u, derivable_pt_lim J u (pow (1 - u * u) m)) /\ J 0 = 0 /\ 2 * J 1 * ascent (1 / 2) m = INR (fact m).
Proof.
  induction m as [|m (J & D & Z & One)]; [exists id; split; [apply derivable_pt_lim_id | unfold id; simpl; lra]|].
  pose proof (pos_INR m). exists (fun u => / (2 * INR m + 3) * (u * pow (1 - u * u) (S m) + (2 * INR m + 2) * J u)). repeat split.
  - intro u. eapply slope_eq.
    + apply slope_scaled, (derivable_pt_lim_plus (fun u => u * pow (1 - u * u) (S m))); [|apply slope_scaled, D].
      apply (derivable_pt_lim_mult id (fun u => pow (1 - u * u) (S m))); [apply derivable_pt_lim_id|].
      apply (chain (fun y => pow y (S m)) (fun u => 1 - u * u)); [|apply derivable_pt_lim_pow].
      apply slope_one_less, (derivable_pt_lim_mult id id); apply derivable_pt_lim_id.
    + rewrite S_INR. unfold id. simpl. field. lra.
  - rewrite Z. ring.
  - rewrite fact_simpl, mult_INR, S_INR, <- One. simpl. field. lra.
Qed.

Lemma normal_cdf_0 : normal_cdf 0 = 1 / 2.
Proof.
  unfold normal_cdf. rewrite (integral_by _ (fun _ => 0) 0 0); [lra | lra |].
  apply (primitive_same _ _ _ _ _ (primitive_zero 0 0)). intros. lra.
Qed.

Lemma normal_cdf_at_most_one y : 0 < y -> normal_cdf y <= 1.
Proof.
  intro Y. pose proof PI_RGT_0. pose proof (sqrt_lt_R0 (2 * PI) ltac:(lra)) as Root. pose proof (sqrt_sqrt (2 * PI) ltac:(lra)) as Square.
  set (r := sqrt (2 * PI)) in *. set (c := r * normal_cdf y - r * normal_cdf 0).
  destruct (Rle_dec c 0) as [L | Pos]; [unfold c in L; rewrite normal_cdf_0 in L; nra|].
  assert (K : forall m, 0 < INR m -> 2 * (c * c) <= gauss (1 / 2) m * gauss (1 / 2) m * ((INR m + y * y / 2) / (INR m + 0))).
  { intros m M. destruct (wallis m) as (J & D & Z & One).
    pose proof (sqrt_lt_R0 (2 * INR m + y * y) ltac:(nra)) as S. pose proof (sqrt_sqrt (2 * INR m + y * y) ltac:(nra)) as SS.
    set (s := sqrt (2 * INR m + y * y)) in *. assert (I : s * / s = 1) by (field; lra). assert (y < s) by nra.
    assert (Range : forall z, 0 < z <= y -> 0 < / s * z < 1) by (intros; pose proof (Rinv_0_lt_compat s S); nra).
    assert (A : c <= s * J (/ s * y) - s * J (/ s * 0)).
    { eapply (by_slopes (fun z => r * normal_cdf z) (fun z => s * J (/ s * z))); [lra | intros z X..].
      - apply slope_scaled, slope_normal_cdf.
      - apply slope_scaled, (chain J (fun z => / s * z)); [apply slope_scaled, derivable_pt_lim_id | apply D].
      - cbv beta. fold r. specialize (Range z ltac:(lra)). set (v := / s * z * (/ s * z)). assert (V : 0 < v < 1) by (unfold v; nra).
        assert (E : v * (2 * INR m + y * y) = z * z) by (rewrite <- SS; unfold v; field; lra).
        assert (B : exp (- (z * z) / 2) <= pow (1 - v) m); [|field_simplify; lra]. rewrite <- power_INR, power_exp by lra.
        assert (B : - (z * z) / 2 <= INR m * ln (1 - v)); [|destruct B as [B | ->]; [left; now apply exp_increasing | lra]].
        pose proof (ln_gap 1 (1 - v) ltac:(lra) ltac:(lra)) as G. rewrite ln_1 in G. apply (Rmult_le_compat_l (INR m)) in G; [|lra].
        assert (v * (z * z) <= v * (y * y)) by (apply Rmult_le_compat_l; nra). apply (Rmult_le_reg_l (1 - v)); lra. }
    assert (B : 0 - 0 <= J 1 - J (/ s * y)).
    { specialize (Range y ltac:(lra)). apply (by_slopes (fun _ => 0) J (fun _ => 0) (fun u => pow (1 - u * u) m)); auto; [lra | |].
      - intros. apply derivable_pt_lim_const.
      - intros. apply pow_le. nra. }
    rewrite Rmult_0_r, Z in A. assert (C : c <= s * J 1) by nra. apply (Rle_trans _ (2 * (s * s * (J 1 * J 1)))); [clear - C Pos; nra|].
    right. rewrite SS. unfold gauss. rewrite <- One. pose proof (ascent_positive (1 / 2) m ltac:(lra)).
    assert (Q : Rpower (INR m) (1 / 2) * Rpower (INR m) (1 / 2) = INR m).
    { rewrite <- Rpower_plus. replace (1 / 2 + 1 / 2) with 1 by lra. now apply Rpower_1. }
    set (q := Rpower (INR m) (1 / 2)) in *. assert (0 < q) by apply exp_pos. rewrite <- Q. field. repeat split; lra. }
  pose proof (Gamma_limit (1 / 2) ltac:(left; lra)) as G. pose proof (cv_factor _ _ (y * y / 2) 0 (CV_mult _ _ _ _ G G)) as U.
  rewrite Gamma_half in U. assert (2 * (c * c) <= PI).
  { apply (cv_le _ _ _ _ (cv_const _) (CV_shift' _ 1 _ U)). intro n. apply K, lt_0_INR. lia. }
  assert (L : c <= r / 2) by (clear K; nra). unfold c in L. rewrite normal_cdf_0 in L. clear - L Root. nra.
Qed.

Theorem normal_cdf_holds : Axioms.normal_cdf'.
Proof.
  assert (Mirror : forall x, 0 <= x -> normal_cdf x + normal_cdf (- x) = 1).
  { intros x X. assert (K : normal_cdf x - normal_cdf 0 = (1 - normal_cdf (-1 * x)) - (1 - normal_cdf (-1 * 0))).
    { eapply (same_slopes normal_cdf (fun z => 1 - normal_cdf (-1 * z))); [exact X | intros z _..].
      - apply slope_normal_cdf.
      - apply slope_one_less, (chain normal_cdf (fun z => -1 * z)); [apply slope_scaled, derivable_pt_lim_id | apply slope_normal_cdf].
      - cbv beta. replace (-1 * z * (-1 * z)) with (z * z) by ring. ring. }
    rewrite Rmult_0_r, normal_cdf_0 in K. replace (- x) with (-1 * x); lra. }
  intro x. assert (Sum : normal_cdf x + normal_cdf (- x) = 1).
  { destruct (Rle_dec 0 x); auto. specialize (Mirror (- x)). rewrite Ropp_involutive in Mirror. lra. }
  split; auto. assert (L : - x < Rabs x + 1) by cases. pose proof (normal_cdf_at_most_one (Rabs x + 1) ltac:(cases)).
  destruct (MVT_cor2 normal_cdf _ _ _ L (fun z _ => slope_normal_cdf z)) as [z [E _]].
  assert (0 < exp (- (z * z) / 2) / sqrt (2 * PI)) by (apply Rdiv_lt_0_compat; [apply exp_pos | apply sqrt_lt_R0; pose proof PI_RGT_0; lra]).
  nra.
Qed.
