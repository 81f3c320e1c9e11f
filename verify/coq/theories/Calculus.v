(* Derivatives and continuity. *)
From Audit Require Export Numbers.
Require Import ClassicalEpsilon.

Lemma the_is (A : R -> Prop) : (exists x, A x) -> A (the A).
Proof. apply epsilon_spec. Qed.

Lemma diff_is f x : differentiable f x -> derivable_pt_lim f x (diff f x).
Proof. intro. unfold diff. destruct decide; [now apply the_is | tauto]. Qed.

Lemma has_slope f x l : derivable_pt_lim f x l -> differentiable f x /\ diff f x = l.
Proof.
  intro H. assert (differentiable f x) by now exists l. split; auto. eapply uniqueness_limite; eauto using diff_is.
Qed.

Lemma slope_eq f x l m : derivable_pt_lim f x l -> l = m -> derivable_pt_lim f x m.
Proof. now intros H <-. Qed.

Lemma slope_local f g a b x l :
  a < x < b -> (forall y, a < y < b -> f y = g y) -> derivable_pt_lim f x l -> derivable_pt_lim g x l.
Proof.
  intros X E H eps Eps. destruct (H eps Eps) as [[d D] K].
  assert (W : 0 < Rmin d (Rmin (x - a) (b - x))) by cases. exists (mkposreal _ W). simpl in *. intros h N S.
  rewrite <- !E; [apply K; auto | lra |]; clear K W; cases.
Qed.

Lemma chain g f x l m :
  derivable_pt_lim f x l -> derivable_pt_lim g (f x) m -> derivable_pt_lim (fun y => g (f y)) x (m * l).
Proof. apply (derivable_pt_lim_comp f g). Qed.

Lemma slope_inverse x : x <> 0 -> derivable_pt_lim Rinv x (- (/ x * / x)).
Proof.
  intro H. apply (transfer (fun f => derivable_pt_lim f x _) (fun y => 1 / y)); [|intro; lra].
  eapply slope_eq; [apply (derivable_pt_lim_div (fun _ => 1) id); auto|].
  - apply derivable_pt_lim_const.
  - apply derivable_pt_lim_id.
  - unfold Rsqr, id. now field.
Qed.

Lemma slope_abs x : x <> 0 -> derivable_pt_lim Rabs x (Rabs x * / x).
Proof.
  intro H. destruct (Rlt_dec 0 x).
  - rewrite Rabs_right, Rinv_r by lra. now apply Rabs_derive_1.
  - rewrite Rabs_left by lra. apply (slope_eq _ _ (-1)); [apply Rabs_derive_2; lra | now field].
Qed.

Lemma slope_power x a :
  x > 0 \/ integer a /\ a >= 0 -> derivable_pt_lim (fun y => power y a) x (a * power x (a - 1)).
Proof.
  intros [H | [I H]].
  - apply (slope_local (fun y => Rpower y a) _ 0 (x + 1)); [lra | intros; now rewrite power_exp |].
    rewrite power_exp by auto. now apply derivable_pt_lim_power.
  - destruct (natural a I) as [n ->]; [lra|]. rewrite (same_function _ _ (fun y => power_INR y n)).
    eapply slope_eq; [apply derivable_pt_lim_pow|]. destruct n; [simpl; ring|].
    replace (INR (S n) - 1) with (INR n) by (rewrite S_INR; ring). now rewrite power_INR.
Qed.

Lemma slope_continuity f x l : derivable_pt_lim f x l -> continuity_pt f x.
Proof. intro H. apply derivable_continuous_pt. now exists l. Qed.

(* Limits within a set, with plain inequalities. *)
Lemma limit_means f D l x :
  limit1_in f D l x <->
  forall eps, 0 < eps -> exists d, 0 < d /\ forall y, D y -> - d < y - x < d -> - eps < f y - l < eps.
Proof.
  split; intros H eps E; destruct (H eps E) as [d [P K]]; exists d; split; auto; simpl in *; unfold R_dist in *.
  - intros y Y N. assert (Rabs (f y - l) < eps) by (apply K; split; auto; cases). cases.
  - intros y [Y N]. assert (- eps < f y - l < eps) by (apply K; auto; cases). cases.
Qed.

Lemma continuity_means f x : continuity_pt f x <-> limit1_in f (fun _ => True) (f x) x.
Proof.
  unfold continuity_pt, continue_in. rewrite !limit_means.
  split; intros H eps E; destruct (H eps E) as [d [P K]]; exists d; split; auto.
  intros y _ N. destruct (Req_dec x y) as [<-|]; [lra | now apply K].
Qed.

Lemma limit_chain g f D l x : limit1_in f D l x -> continuity_pt g l -> limit1_in (fun y => g (f y)) D (g l) x.
Proof.
  rewrite continuity_means, !limit_means. intros F G eps E.
  destruct (G eps E) as [d [P K]], (F d P) as [d' [P' K']]. exists d'. auto.
Qed.

Lemma continuous_const c a b : continuous (fun _ => c) a b.
Proof. intros x _. apply (limit_free (fun _ => c) _ 0). Qed.

Lemma continuous_id a b : continuous (fun x => x) a b.
Proof. intros x _. apply lim_x. Qed.

Lemma continuous_plus f g a b : continuous f a b -> continuous g a b -> continuous (fun x => f x + g x) a b.
Proof. intros F G x X. apply limit_plus; auto. Qed.

Lemma continuous_mult f g a b : continuous f a b -> continuous g a b -> continuous (fun x => f x * g x) a b.
Proof. intros F G x X. apply limit_mul; auto. Qed.

Lemma continuous_chain g f a b :
  continuous f a b -> (forall x, a <= x <= b -> continuity_pt g (f x)) -> continuous (fun x => g (f x)) a b.
Proof. intros F G x X. apply limit_chain; auto. Qed.

Lemma continuous_at_each f a b : (forall x, a <= x <= b -> continuity_pt f x) -> continuous f a b.
Proof. apply (continuous_chain f (fun x => x)), continuous_id. Qed.

Lemma continuous_same f g a b : continuous f a b -> (forall x, a <= x <= b -> f x = g x) -> continuous g a b.
Proof. intros F E x X. rewrite <- E by auto. apply (limit1_ext f); auto. Qed.

Lemma continuous_within f a b c d : continuous f c d -> c <= a -> b <= d -> continuous f a b.
Proof. intros H A B x X. eapply limit1_imp; [|apply H]; cbv beta; intros; lra. Qed.

Definition clamp a b x := Rmax a (Rmin b x).

Lemma clamp_continuity a b : continuity (clamp a b).
Proof.
  intro x. apply continuity_means, limit_means. intros eps E. exists eps. split; auto. unfold clamp. intros. cases.
Qed.

Lemma clamp_inside a b x : a <= x <= b -> clamp a b x = x.
Proof. unfold clamp. intro. cases. Qed.

Lemma clamp_between a b x : a <= b -> a <= clamp a b x <= b.
Proof. unfold clamp. intro. cases. Qed.

Lemma clamp_monotone a b x y : x <= y -> clamp a b x <= clamp a b y.
Proof. unfold clamp. intro. cases. Qed.

Lemma continuous_clamped f a b : a <= b -> continuous f a b -> continuity (fun x => f (clamp a b x)).
Proof.
  intros L F x. apply continuity_means, limit_means. intros eps E.
  destruct (proj1 (limit_means _ _ _ _) (F _ (clamp_between a b x L)) eps E) as [d [D K]].
  exists d. split; auto. intros y _ N. apply K; [now apply clamp_between | unfold clamp; cases].
Qed.

Lemma power_continuity a : a >= 0 -> continuity (fun x => power x a).
Proof.
  intros A x. destruct (classic (x > 0 \/ integer a /\ a >= 0)) as [H|H].
  { eapply slope_continuity, slope_power, H. }
  assert (N : ~ integer a) by tauto. assert (P : 0 < a) by (destruct A as [| ->]; [lra | elim N; apply whole]).
  assert (Z : forall y, y <= 0 -> power y a = 0).
  { intros. unfold power. destruct decide; [tauto | destruct Rlt_dec; lra]. }
  assert (X : x <= 0) by (apply Rnot_lt_le; tauto).
  apply continuity_means, limit_means. intros eps E. exists (exp (ln eps / a)). split; [apply exp_pos|].
  intros y _ Y. rewrite (Z x X). destruct (Rle_dec y 0); [rewrite Z; lra|].
  pose proof (power_above_zero y a). pose proof (power_strict y (exp (ln eps / a)) a) as K.
  rewrite (power_exp (exp _)), ln_exp in K by apply exp_pos.
  replace (a * (ln eps / a)) with (ln eps) in K by (field; lra). rewrite exp_ln in K; lra.
Qed.

(* Induction along an interval: what rises near each point rises. *)
Lemma rising (H : R -> R) a b :
  a <= b ->
  (forall x, a <= x <= b -> exists d, 0 < d /\ forall u v, a <= u <= x -> x <= v <= b -> v - u < d -> H u <= H v) ->
  H a <= H b.
Proof.
  intros L K. destruct (completeness (fun x => a <= x <= b /\ H a <= H x)) as [m [U M]].
  - exists b. intros x X. lra.
  - exists a. lra.
  - assert (a <= m) by (apply U; lra). assert (m <= b) by (apply M; intros x X; lra).
    destruct (K m) as [d [D J]]; [lra|].
    assert (E : exists u, (a <= u <= b /\ H a <= H u) /\ m - d / 3 < u).
    { apply NNPP. intro N. assert (m <= m - d / 3); [|lra]. apply M. intros u X. apply Rnot_lt_le. eauto. }
    destruct E as [u [X Y]]. pose proof (U u X). set (v := Rmin b (m + d / 3)).
    assert (V : H u <= H v) by (apply J; unfold v; cases).
    assert (W : v <= m) by (apply U; split; [unfold v; cases | lra]).
    replace b with v; [lra | unfold v in W |- *; clear V; cases].
Qed.

Lemma cv_const c : Un_cv (fun _ => c) c.
Proof. intros eps E. exists O. intros. now rewrite R_dist_eq. Qed.

Lemma cv_le u v x y : Un_cv u x -> Un_cv v y -> (forall n, u n <= v n) -> x <= y.
Proof. intros U V H. exact (Rle_cv_lim H U V). Qed.

Lemma cv_eventually u l : (forall eps, 0 < eps -> exists far, forall n, far < INR n -> - eps <= u n - l <= eps) -> Un_cv u l.
Proof.
  intros H eps E. destruct (H (eps / 2)) as [far K]; [lra|].
  destruct (natural (IZR (up (Rabs far))) (whole _)) as [N B]; destruct (archimed (Rabs far)) as [A _]; [cases|].
  exists N. intros n L. apply le_INR in L. specialize (K n). unfold R_dist. cases.
Qed.

Lemma eventually_large x c : 0 < x -> exists far, forall y, far < y -> c < y * x.
Proof. intro. exists (c / x). intros y Y. replace c with (c / x * x) by (field; lra). nra. Qed.

Definition limit (u : nat -> R) := the (Un_cv u).

Lemma limit_is u M : Un_growing u -> (forall n, u n <= M) -> Un_cv u (limit u).
Proof. intros G B. apply (the_is (Un_cv u)). destruct (growing_cv u G) as [l L]; eauto. exists M. now intros x [n ->]. Qed.
