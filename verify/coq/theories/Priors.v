(* Priors exist: finite mixtures of atoms, and one for every density. So the hypotheses on a prior can be met. *)
From Audit Require Export Convergence.
Require Import List ClassicalEpsilon.

Fixpoint mean_over (atoms : list (R * R)) (f : R -> R) :=
  match atoms with nil => 0 | (weight, x) :: rest => weight * f x + mean_over rest f end.

Theorem atoms_are_a_prior atoms :
  Forall (fun a => 0 <= fst a /\ 0 <= snd a <= 1) atoms -> mean_over atoms (fun _ => 1) = 1 ->
  exists prior, forall f, expect prior f = mean_over atoms f.
Proof.
  intros H One. unshelve eexists (Build_Prior (mean_over atoms) _ One _ _); [clear One..|reflexivity].
  - intros c f g. induction H as [|[]]; simpl; [|rewrite IHForall]; ring.
  - intros f _ K. induction H as [|[w x] rest [W X]]; simpl in *; [|specialize (K x X)]; nra.
  - intros g f _ _ K. induction H as [|[w x] rest [W X]]; simpl in *; [apply cv_const|].
    apply CV_plus; auto. apply (CV_mult (fun _ => w)); [apply cv_const | now apply K].
Qed.

Theorem density_is_a_prior w :
  integrable w 0 1 -> (forall p, 0 < p < 1 -> 0 <= w p) -> 0 < integral w 0 1 -> exists prior, prior_density prior w.
Proof.
  intros I Pos Mass. set (mass := integral w 0 1) in *. pose proof (Rinv_0_lt_compat _ Mass) as Inv.
  pose proof (fun f F => product_has_primitive f w 0 1 Rle_0_1 F I) as Has.
  assert (Same : forall f F, primitive (fun p => f p * w p) F 0 1 -> primitive (fun p => f p * Rabs (w p)) F 0 1).
  { intros f F P. apply (primitive_same _ _ _ _ _ P). intros. now rewrite Rabs_pos_eq by auto. }
  unshelve eexists (Build_Prior (fun f => integral (fun p => f p * w p) 0 1 * / mass) _ _ _ _).
  - intros c f g. rewrite (linear_is _ c (fun p => f p * w p) (fun p => g p * w p) _ (integral_linear 0 1)); intros; ring.
  - cbv beta. rewrite (same_function (fun p => 1 * w p) w) by (intro; ring). fold mass. field. lra.
  - intros f F K. destruct (Has f F) as [G P]. rewrite (integral_by _ _ _ _ Rle_0_1 P).
    assert (0 - 0 <= G 1 - G 0); [|nra]. apply (primitive_le _ _ _ _ 0 1 Rle_0_1 (primitive_zero 0 1) P).
    intros. apply Rmult_le_pos; auto. apply K. lra.
  - intros g f BG BF K. apply (CV_mult _ (fun _ => / mass)); [|apply cv_const].
    destruct (choice _ (fun n => Has _ (BG n))) as [G PG], (Has f BF) as [Top T].
    destruct (monotone_convergence _ G (fun p => f p * Rabs (w p)) 0 1 (Top 1 - Top 0) Rle_0_1 (fun n => Same _ _ (PG n))) as [F [P C]].
    + intro n. apply (primitive_le _ _ _ _ 0 1 Rle_0_1 (PG n) T). intros x X. apply Rmult_le_compat_r; auto.
      apply (growing_ineq (fun n => g n x)); apply K; lra.
    + intros x X. destruct (K x X) as [Up Cv]. split; [intro; apply Rmult_le_compat_r; auto using Rabs_pos|].
      apply (CV_mult _ (fun _ => Rabs (w x))); auto using cv_const.
    + rewrite (integral_by _ _ _ _ Rle_0_1 T), <- (integral_by _ _ _ _ Rle_0_1 (Same _ _ T)), (integral_by _ _ _ _ Rle_0_1 P).
      eapply Un_cv_ext; [|exact C]. intro n. symmetry. apply integral_by; auto using Rle_0_1.
  - repeat split; auto. intros f F. destruct (Has f F) as [G P]. apply has_integral_means; [lra|]. exists G. split; auto.
    simpl. fold mass. rewrite (integral_by _ _ _ _ Rle_0_1 P). field. lra.
Qed.

(* What a density gives. *)

Lemma density_primitive P w f : prior_density P w -> bounded f 0 1 ->
  exists F, primitive (fun p => f p * w p) F 0 1 /\ integral w 0 1 * expect P f = F 1 - F 0.
Proof. intros (_ & _ & H) B. apply has_integral_means; auto using Rle_0_1. Qed.

Lemma density_integrable P w : prior_density P w -> integrable w 0 1.
Proof.
  intro D. destruct (density_primitive P w _ D (bounded_const 1 0 1)) as [F [K _]].
  apply integrable_nonnegative; [lra | | apply D]. exists F. apply (primitive_same _ _ _ _ _ K). intros. ring.
Qed.

Lemma bounded_point x : bounded (fun p => indicator (p = x)) 0 1.
Proof.
  apply (bounded_same _ _ _ _ (has_null (bounded_algebra 0 1) _ (bounded_minus _ _ _ _ (bounded_id 0 1) (bounded_const x 0 1)))).
  intros. cases.
Qed.

Lemma density_atomless P w : prior_density P w -> atomless P.
Proof.
  intros D x. destruct (density_primitive P w _ D (bounded_point x)) as [F [K E]]. destruct D as (_ & Mass & _).
  assert (Z : forall u v, 0 <= u <= v -> v <= 1 -> ~ u < x < v -> F v - F u = 0 - 0).
  { intros u v U V N. apply Rle_antisym;
      [apply (primitive_le_within _ _ _ _ 0 1 u v K (primitive_zero 0 1)) |
       apply (primitive_le_within _ _ _ _ 0 1 u v (primitive_zero 0 1) K)]; auto; intros; cases. }
  assert (F 1 - F 0 = 0); [|nra]. pose proof (Z 0 1). pose proof (Z 0 x). pose proof (Z x 1). lra.
Qed.

(* For every G >= 0, the density (1 - p)^G gives a prior of the class g-decaying, and so of every wider class. *)
Theorem g_decaying_priors_exist G : G >= 0 ->
  let shape := fun p => power (1 - p) G in
  exists prior, prior_density prior shape /\ atomless prior /\ continuous shape 0 1 /\
  forall p, 0 < p < 1 -> differentiable shape p /\ - G * shape p <= (1 - p) * diff shape p <= 0.
Proof.
  intros H shape. assert (Cont : forall a, a >= 0 -> continuous (fun p => power (1 - p) a) 0 1).
  { intros a A. apply (continuous_chain (fun y => power y a)); [apply continuous_at_each; intros; reg | intros; now apply power_continuity]. }
  assert (Slope : forall a p, p < 1 -> derivable_pt_lim (fun p => power (1 - p) a) p (a * power (1 - p) (a - 1) * (0 - 1))).
  { intros a p L. apply (chain (fun y => power y a) (fun p => 1 - p)); [|apply slope_power; lra].
    apply (derivable_pt_lim_minus (fun _ => 1) id); [apply derivable_pt_lim_const | apply derivable_pt_lim_id]. }
  assert (Pos : forall p, p < 1 -> 0 < shape p) by (intros; apply power_above_zero; lra).
  destruct (density_is_a_prior shape) as [P D].
  - apply bounded_is_integrable, bounded_continuous, Cont; lra.
  - intros. left. apply Pos. lra.
  - pose proof (primitive_of_derivative _ _ 0 1 (Cont (G + 1) ltac:(lra)) (fun p X => Slope (G + 1) p (proj2 X))) as K.
    apply (primitive_scaled (- / (G + 1))), (primitive_same _ shape) in K.
    + rewrite (integral_by _ _ _ _ Rle_0_1 K), Rminus_0_r, one_power, (Rminus_diag_eq 1 1), zero_power by lra.
      pose proof (Rinv_0_lt_compat (G + 1)). lra.
    + intros. replace (G + 1 - 1) with G by ring. unfold shape. field. lra.
  - exists P. split; [|split; [|split]]; [| eauto using density_atomless | now apply Cont |]; auto.
    intros p X. destruct (has_slope _ _ _ (Slope G p (proj2 X))) as [A B]. split; auto. fold shape in B. rewrite B.
    specialize (Pos p (proj2 X)). replace ((1 - p) * (G * power (1 - p) (G - 1) * (0 - 1))) with (- G * shape p); [nra|].
    unfold shape. rewrite !power_exp by lra. replace (G * ln (1 - p)) with ((G - 1) * ln (1 - p) + ln (1 - p)) by ring.
    rewrite exp_plus, exp_ln by lra. ring.
Qed.
