(* The kernel's axioms on the Gamma function, from Gauss's limit. *)
From Audit Require Import Convergence.
From Audit Require Axioms.

(* x (x + 1) ... (x + n) *)
Fixpoint ascent (x : R) (n : nat) := match n with O => x | S m => ascent x m * (x + INR m + 1) end.
Definition gauss x n := INR (fact n) * Rpower (INR n) x / ascent x n.

Lemma ascent_next x n : x * ascent (x + 1) n = ascent x (S n).
Proof. induction n; [simpl; ring|]. cbn [ascent] in *. rewrite <- Rmult_assoc, IHn, S_INR. ring. Qed.

Lemma ascent_product x n : prod (fun j => x + j) 0 (INR n) = ascent x n.
Proof.
  unfold prod. rewrite INR_IZR_INZ, over_IZR. replace (Z.to_nat _) with (S n) by lia.
  replace (ascent x n) with (ascent (x + 0) n) by (f_equal; ring). generalize 0%Z.
  induction n; intro z; [simpl; ring|]. rewrite <- ascent_next, Rplus_assoc, <- plus_IZR, <- IHn. reflexivity.
Qed.

Definition regular x := x > 0 \/ ~ integer x.

Lemma regular_next x : regular x -> x <> 0 /\ regular (x + 1).
Proof.
  intros [H|H]; split; [lra | left; lra | intros ->; apply H, whole | right].
  intros [z E]. apply H. exists (z - 1)%Z. rewrite minus_IZR. lra.
Qed.

Lemma ascent_nonzero n : forall x, regular x -> ascent x n <> 0.
Proof.
  induction n; intros x H; destruct (regular_next x H); auto. rewrite <- ascent_next.
  apply Rmult_integral_contrapositive_currified; auto.
Qed.

Lemma ascent_positive x n : 0 < x -> 0 < ascent x n.
Proof. intro. induction n; simpl; [|pose proof (pos_INR n)]; nra. Qed.

Lemma gauss_positive x n : 0 < x -> 0 < gauss x n.
Proof. intro. apply Rdiv_lt_0_compat; [apply Rmult_lt_0_compat; [apply INR_fact_lt_0 | apply exp_pos] | now apply ascent_positive]. Qed.

Lemma cv_after u v l : Un_cv u l -> (forall n, 0 < INR n -> u n = v n) -> Un_cv v l.
Proof. intros U E eps Eps. destruct (U eps Eps) as [N K]. exists (S N). intros n L. rewrite <- E; [apply K | apply lt_0_INR]; lia. Qed.

Lemma cv_ratio c d : Un_cv (fun n => (INR n + c) / (INR n + d)) 1.
Proof.
  apply cv_eventually. intros eps E. destruct (eventually_large eps (Rabs (c - d)) E) as [far K].
  exists (Rabs far + Rabs d). intros n N. assert (P : 0 < INR n + d) by cases. specialize (K (INR n + d) ltac:(cases)).
  assert (((INR n + c) / (INR n + d) - 1) * (INR n + d) = c - d) by (field; lra). clear N. split_cases; nra.
Qed.

Lemma cv_factor u l c d : Un_cv u l -> Un_cv (fun n => u n * ((INR n + c) / (INR n + d))) l.
Proof. intro U. rewrite <- (Rmult_1_r l). apply CV_mult; auto using cv_ratio. Qed.

Lemma gauss_next x n : regular x -> 0 < INR n -> INR n + (x + 1) <> 0 /\ gauss (x + 1) n * (INR n + (x + 1)) = x * gauss x n * INR n.
Proof.
  intros H N. destruct (regular_next x H) as [X H']. pose proof (ascent_nonzero (S n) x H) as A. pose proof (ascent_next x n) as E.
  cbn [ascent] in *. assert (x + INR n + 1 <> 0) by nra. split; [lra|]. unfold gauss. rewrite Rpower_plus, Rpower_1 by auto.
  replace (ascent (x + 1) n) with (ascent x n * (x + INR n + 1) / x) by (rewrite <- E; now field). field. auto using ascent_nonzero.
Qed.

Lemma gauss_up x l : regular x -> Un_cv (gauss x) l -> Un_cv (gauss (x + 1)) (x * l).
Proof.
  intros H U. apply (cv_after _ _ _ (cv_factor _ _ 0 (x + 1) (CV_mult _ _ _ _ (cv_const x) U))). intros n N.
  destruct (gauss_next x n H N). field_simplify_eq; lra.
Qed.

Lemma gauss_down x l : regular x -> Un_cv (gauss (x + 1)) l -> Un_cv (gauss x) (/ x * l).
Proof.
  intros H U. apply (cv_after _ _ _ (cv_factor _ _ (x + 1) 0 (CV_mult _ _ _ _ (cv_const (/ x)) U))). intros n N.
  destruct (gauss_next x n H N), (regular_next x H). field_simplify_eq; lra.
Qed.

Lemma ln_gap u v : 0 < u -> 0 < v -> v * (ln u - ln v) <= u - v.
Proof.
  intros U V. pose proof (Rmult_le_compat_l v _ _ (Rlt_le _ _ V) (exp_ineq1_le (ln u - ln v))) as K.
  unfold Rminus at 2 in K. rewrite exp_plus, exp_Ropp, !exp_ln in K by auto. replace (v * (u * / v)) with u in K by (field; lra). lra.
Qed.

Lemma Rpower_tangent u v x : Rpower v x * (1 + x * (ln u - ln v)) <= Rpower u x.
Proof.
  unfold Rpower. replace (x * ln u) with (x * ln v + x * (ln u - ln v)) by ring. rewrite exp_plus.
  apply Rmult_le_compat_l; [left; apply exp_pos | apply exp_ineq1_le].
Qed.

Lemma gauss_converges x : 0 < x -> exists l, 0 < l /\ Un_cv (gauss x) l.
Proof.
  intro X. set (r n := INR (fact n) / ascent x n).
  assert (Pos : forall n, 0 < r n) by (intro; apply Rdiv_lt_0_compat; auto using INR_fact_lt_0, ascent_positive).
  assert (Next : forall n, r (S n) * (INR n + 1 + x) = r n * (INR n + 1)).
  { intro n. pose proof (pos_INR n). pose proof (ascent_positive x n X). unfold r. rewrite fact_simpl, mult_INR, S_INR. simpl. field. lra. }
  assert (G : forall n, gauss x n = r n * Rpower (INR n) x) by (intro; unfold gauss, r, Rdiv; ring).
  assert (Up : Un_growing (fun n => gauss x (S n))).
  { intro m. pose proof (lt_0_INR (S m) ltac:(lia)) as N. set (n := S m) in *. rewrite !G, (S_INR n).
    apply (Rmult_le_reg_r (INR n + 1 + x)); [lra|].
    replace (r (S n) * _ * _) with (r n * (Rpower (INR n + 1) x * (INR n + 1))) by (rewrite <- Rmult_assoc, (Rmult_comm (r n)), Rmult_assoc, <- Next; ring).
    rewrite Rmult_assoc. apply Rmult_le_compat_l; [left; apply Pos|].
    eapply Rle_trans; [|apply Rmult_le_compat_r; [lra | apply (Rpower_tangent _ (INR n))]]. rewrite Rmult_assoc.
    apply Rmult_le_compat_l; [left; apply exp_pos|]. pose proof (ln_gap (INR n) (INR n + 1) N ltac:(lra)). nra. }
  assert (Down : forall n, r n * Rpower (INR n + 1 + x) x <= r O * Rpower (INR 0 + 1 + x) x).
  { induction n; [lra|]. eapply Rle_trans; [|exact IHn]. pose proof (pos_INR n) as N. rewrite S_INR.
    apply (Rmult_le_reg_r (INR n + 1 + x)); [lra|].
    replace (r (S n) * _ * _) with (r n * (Rpower (INR n + 1 + 1 + x) x * (INR n + 1))) by (rewrite <- Rmult_assoc, (Rmult_comm (r n)), Rmult_assoc, <- Next; ring).
    rewrite Rmult_assoc. apply Rmult_le_compat_l; [left; apply Pos|].
    eapply Rle_trans; [|apply Rmult_le_compat_r; [lra | apply (Rpower_tangent _ (INR n + 1 + 1 + x))]]. rewrite Rmult_assoc.
    apply Rmult_le_compat_l; [left; apply exp_pos|]. pose proof (ln_gap (INR n + 1 + 1 + x) (INR n + 1 + x) ltac:(lra) ltac:(lra)). nra. }
  assert (C : Un_cv (fun n => gauss x (S n)) (limit (fun n => gauss x (S n)))).
  { eapply (limit_is _ _ Up). intro n. eapply Rle_trans; [|apply (Down (S n))]. rewrite G.
    apply Rmult_le_compat_l; [left; apply Pos|]. pose proof (lt_0_INR (S n) ltac:(lia)). apply Rle_Rpower_l; lra. }
  eexists. split; [exact (Rlt_le_trans _ _ _ (gauss_positive x 1 X) (growing_ineq _ _ Up C O))|].
  apply (CV_shift _ 1). eapply Un_cv_ext; [|exact C]. intro. now rewrite Nat.add_1_r.
Qed.

Lemma gauss_factorial m : Un_cv (gauss (INR m + 1)) (INR (fact m)).
Proof.
  induction m.
  - apply (cv_after _ _ _ (cv_ratio 0 1)). intros n N. unfold gauss. replace (INR 0 + 1) with 1 by (simpl; ring).
    assert (E : forall n, ascent 1 n = INR (fact n) * (INR n + 1)).
    { intro k. induction k; [simpl; ring|]. cbn [ascent]. rewrite IHk, fact_simpl, mult_INR, S_INR. ring. }
    rewrite Rpower_1, E by auto. field. split; [lra | apply INR_fact_neq_0].
  - rewrite fact_simpl, mult_INR, S_INR. apply gauss_up; auto. left. pose proof (pos_INR m). lra.
Qed.

Theorem Gamma_limit x : regular x -> Un_cv (gauss x) (Gamma x).
Proof.
  intro H. unfold Gamma. destruct decide as [[[z ->] L] | _].
  { apply le_IZR in L. rewrite Int_part_IZR. replace (IZR z) with (INR (Z.to_nat (z - 1)) + 1); [apply gauss_factorial|].
    rewrite INR_IZR_INZ, <- plus_IZR. f_equal. lia. }
  rewrite (same_function _ (gauss x) (fun n => f_equal (Rdiv _) (ascent_product x n))). apply (the_is (Un_cv _)).
  destruct (natural (IZR (up (Rabs x))) (whole _)) as [m M]; destruct (archimed (Rabs x)) as [A _]; [cases|].
  assert (K : 0 < x + INR m) by cases. clear M A. revert x H K. induction m; intros x H K.
  - destruct (gauss_converges x) as [l []]; eauto. simpl in K. lra.
  - destruct (IHm (x + 1)) as [l U]; [now apply regular_next | rewrite S_INR in K; lra | eauto using gauss_down].
Qed.

Theorem gamma_positive_holds : Axioms.gamma_positive.
Proof. intros x X. destruct (gauss_converges x X) as [l [L U]]. now rewrite (UL_sequence _ _ _ (Gamma_limit x (or_introl X)) U). Qed.

Theorem gamma_step_holds : Axioms.gamma_step.
Proof. intros x H. apply (UL_sequence (gauss (x + 1))); [now apply Gamma_limit, regular_next | now apply gauss_up, Gamma_limit]. Qed.

Theorem gamma_log_convex_holds : Axioms.gamma_log_convex.
Proof.
  intros a x y [[X Y] A]. set (z := a * x + (1 - a) * y). assert (Z : 0 < z) by (unfold z; nra).
  assert (Log : forall u, 0 < u -> Un_cv (fun n => ln (gauss u n)) (ln (Gamma u))).
  { intros u U. apply continuity_seq; [eapply slope_continuity, derivable_pt_lim_ln, gamma_positive_holds, U | apply Gamma_limit; now left]. }
  assert (Concave : forall c, 0 <= c -> a * ln (x + c) + (1 - a) * ln (y + c) <= ln (z + c)).
  { intros c C. pose proof (Rmult_le_compat_l a _ _ (proj1 A) (ln_gap (x + c) (z + c) ltac:(lra) ltac:(lra))).
    pose proof (Rmult_le_compat_l (1 - a) _ _ ltac:(lra) (ln_gap (y + c) (z + c) ltac:(lra) ltac:(lra))).
    apply (Rmult_le_reg_l (z + c)); [lra | unfold z in *; lra]. }
  assert (K : ln (Gamma z) <= a * ln (Gamma x) + (1 - a) * ln (Gamma y)).
  { apply (cv_le _ _ _ _ (Log z Z) (CV_plus _ _ _ _ (CV_mult _ _ _ _ (cv_const a) (Log x X)) (CV_mult _ _ _ _ (cv_const (1 - a)) (Log y Y)))).
    intro n. assert (L : a * ln (ascent x n) + (1 - a) * ln (ascent y n) <= ln (ascent z n)).
    { induction n; simpl; [specialize (Concave 0); rewrite !Rplus_0_r in Concave; lra|]. pose proof (pos_INR n).
      rewrite !ln_mult, !Rplus_assoc by (apply ascent_positive || idtac; lra). specialize (Concave (INR n + 1)). lra. }
    unfold gauss, Rpower, Rdiv. rewrite !ln_mult, !ln_Rinv, !ln_exp
      by auto using Rmult_lt_0_compat, Rinv_0_lt_compat, ascent_positive, INR_fact_lt_0, exp_pos. unfold z at 1. lra. }
  rewrite !power_exp, <- exp_plus, <- (exp_ln (Gamma z)) by now apply gamma_positive_holds.
  destruct K as [K | ->]; [left; now apply exp_increasing | lra].
Qed.

(* Euler's integral *)

Definition kernel a b p := power p (a - 1) * power (1 - p) (b - 1).
Definition euler a b := integral (kernel a b) 0 1.

Lemma power_next x a : 0 < x -> power x (a + 1 - 1) = x * power x (a - 1).
Proof. intro. rewrite !power_exp by auto. rewrite <- (exp_ln x) at 2 by auto. rewrite <- exp_plus. f_equal. ring. Qed.

Lemma both_powers_continuous a b : a >= 0 -> b >= 0 -> continuous (fun p => power p a * power (1 - p) b) 0 1.
Proof.
  intros A B. apply continuous_mult; [apply continuous_at_each; intros; now apply power_continuity|].
  apply (continuous_chain (fun y => power y b)); [apply continuous_at_each; intros; reg | intros; now apply power_continuity].
Qed.

Lemma by_parts a b : a >= 0 -> b >= 0 ->
  primitive (fun p => a * kernel a (b + 1) p - b * kernel (a + 1) b p) (fun p => power p a * power (1 - p) b) 0 1.
Proof.
  intros A B. apply primitive_of_derivative; [now apply both_powers_continuous|]. intros p X. eapply slope_eq.
  - apply (derivable_pt_lim_mult (fun p => power p a) (fun p => power (1 - p) b)); [apply slope_power; lra|].
    apply (chain (fun y => power y b) (fun p => 1 - p)); [|apply slope_power; lra].
    apply (derivable_pt_lim_minus (fun _ => 1) id); [apply derivable_pt_lim_const | apply derivable_pt_lim_id].
  - unfold kernel. replace (a + 1 - 1) with a by ring. replace (b + 1 - 1) with b by ring. ring.
Qed.

Lemma kernel_positive a b p : 0 < p < 1 -> 0 <= kernel a b p.
Proof. intro. left. apply Rmult_lt_0_compat; apply power_above_zero; lra. Qed.

Lemma kernel_split a b p : 0 < p < 1 -> 1 * kernel (a + 1) b p + kernel a (b + 1) p = kernel a b p.
Proof. intro. unfold kernel. rewrite !power_next by lra. ring. Qed.

Lemma kernel_primitive a b : 0 < a -> 0 < b -> has_primitive (kernel a b) 0 1.
Proof.
  intros A B. assert (Int : forall c d k f F, primitive f F 0 1 -> (forall p, 0 < p < 1 -> k * f p = kernel c d p) -> integrable (kernel c d) 0 1).
  { intros c d k f F P E. apply integrable_nonnegative; [lra | | apply kernel_positive]. eexists. exact (primitive_same _ _ _ _ _ (primitive_scaled k _ _ _ _ P) E). }
  pose proof (Int a (0 + 1) (/ a) _ _ (by_parts a 0 ltac:(lra) ltac:(lra)) ltac:(intros; cbv beta; field; lra)) as Left.
  pose proof (Int (0 + 1) b (- / b) _ _ (by_parts 0 b ltac:(lra) ltac:(lra)) ltac:(intros; cbv beta; field; lra)) as Right.
  apply (product_has_primitive _ _ _ _ Rle_0_1 (bounded_continuous _ _ _ (both_powers_continuous 0 b ltac:(lra) ltac:(lra)))) in Left.
  apply (product_has_primitive _ _ _ _ Rle_0_1 (bounded_continuous _ _ _ (both_powers_continuous a 0 ltac:(lra) ltac:(lra)))) in Right.
  apply (has_primitive_same _ _ _ _ (has_primitive_linear 1 _ _ _ _ Right Left)). intros p X. rewrite <- (kernel_split a b p X). unfold kernel.
  replace (0 + 1 - 1) with 0 by ring. replace (a + 1 - 1) with a by ring. replace (b + 1 - 1) with b by ring. rewrite !power_0. ring.
Qed.

Lemma euler_next a b : 0 < a -> 0 < b -> euler a b * b = (a + b) * euler a (b + 1).
Proof.
  intros A B. destruct (kernel_primitive (a + 1) b) as [F PF], (kernel_primitive a (b + 1)) as [G PG]; try lra.
  pose proof (integral_by _ _ _ _ Rle_0_1 (by_parts a b ltac:(lra) ltac:(lra))) as Z. cbv beta in Z.
  rewrite (Rminus_diag_eq 1 1), !zero_power in Z by lra.
  rewrite (integral_by _ _ _ _ Rle_0_1 (primitive_same _ (fun p => a * kernel a (b + 1) p - b * kernel (a + 1) b p) _ _ _
    (primitive_linear a _ _ _ _ _ _ PG (primitive_scaled (- b) _ _ _ _ PF)) ltac:(intros; cbv beta; ring))) in Z.
  unfold euler. rewrite (integral_by _ _ _ _ Rle_0_1 PG).
  rewrite (integral_by _ _ _ _ Rle_0_1 (primitive_same _ _ _ _ _ (primitive_linear 1 _ _ _ _ _ _ PF PG) (kernel_split a b))). lra.
Qed.

Lemma euler_falls a b c : 0 < a -> 0 < b <= c -> euler a c <= euler a b.
Proof.
  intros A B. destruct (kernel_primitive a c) as [F PF], (kernel_primitive a b) as [G PG]; try lra. unfold euler.
  rewrite (integral_by _ _ _ _ Rle_0_1 PF), (integral_by _ _ _ _ Rle_0_1 PG). apply (primitive_le _ _ _ _ 0 1 Rle_0_1 PF PG).
  intros p X. apply Rmult_le_compat_l; [left; apply power_above_zero; lra|]. rewrite !power_exp by lra.
  pose proof (ln_increasing (1 - p) 1 ltac:(lra) ltac:(lra)) as L. rewrite ln_1 in L.
  destruct (Req_dec b c) as [->|]; [lra | left; apply exp_increasing; nra].
Qed.

Lemma euler_whole a n : 0 < a -> euler a (INR n + 1) * ascent a n = INR (fact n).
Proof.
  intro A. induction n.
  - pose proof (primitive_same _ (kernel a (0 + 1)) _ _ _ (primitive_scaled (/ a) _ _ _ _ (by_parts a 0 ltac:(lra) ltac:(lra))) ltac:(intros; cbv beta; field; lra)) as P.
    simpl. unfold euler. rewrite (integral_by _ _ _ _ Rle_0_1 P), !power_0, one_power, zero_power by lra. field. lra.
  - pose proof (pos_INR n). rewrite fact_simpl, mult_INR, S_INR, <- IHn. cbn [ascent].
    pose proof (f_equal (Rmult (ascent a n)) (euler_next a (INR n + 1) A ltac:(lra))). lra.
Qed.

Theorem beta_integral_holds : Axioms.beta_integral.
Proof.
  intros a b [A B]. split; [apply (integrable_nonnegative (kernel a b)); auto using Rle_0_1, kernel_primitive, kernel_positive|].
  change (euler a b = Gamma a * Gamma b / Gamma (a + b)). set (scaled c n := Rpower (INR n) a * euler a (INR n + 1 + c)).
  assert (Whole : forall m, Un_cv (scaled (INR m)) (Gamma a)).
  { induction m.
    - apply (cv_after _ _ _ (Gamma_limit a (or_introl A))). intros n _. unfold gauss, scaled. rewrite <- (euler_whole a n A), Rplus_0_r.
      field. apply ascent_nonzero. now left.
    - apply (cv_after _ _ _ (cv_factor _ _ (1 + INR m) (1 + INR m + a) IHm)). intros n N. pose proof (pos_INR m). unfold scaled.
      pose proof (f_equal (Rmult (Rpower (INR n) a)) (euler_next a (INR n + 1 + INR m) A ltac:(lra))).
      rewrite S_INR, <- !Rplus_assoc. field_simplify_eq; lra. }
  assert (Shift : forall n, euler a b * ascent b n = ascent (a + b) n * euler a (INR n + 1 + b)).
  { induction n; cbn [ascent]; [rewrite euler_next by auto; do 2 f_equal; simpl; ring|]. pose proof (pos_INR n).
    pose proof (f_equal (Rmult (ascent (a + b) n)) (euler_next a (INR n + 1 + b) A ltac:(lra))).
    rewrite <- Rmult_assoc, IHn, S_INR. replace (INR n + 1 + 1 + b) with (INR n + 1 + b + 1) by ring. lra. }
  assert (E : forall n, euler a b * gauss (a + b) n = scaled b n * gauss b n).
  { intro n. pose proof (ascent_positive b n B). pose proof (ascent_positive (a + b) n ltac:(lra)). unfold gauss, scaled.
    replace (euler a b) with (ascent (a + b) n * euler a (INR n + 1 + b) / ascent b n) by (rewrite <- Shift; field; lra).
    rewrite Rpower_plus. field. lra. }
  assert (Falls : forall c d n, 0 <= c <= d -> scaled d n * gauss b n <= scaled c n * gauss b n).
  { intros c d n L. pose proof (pos_INR n). apply Rmult_le_compat_r; [left; now apply gauss_positive|].
    apply Rmult_le_compat_l; [left; apply exp_pos | apply euler_falls; lra]. }
  pose proof (CV_mult _ _ _ _ (cv_const (euler a b)) (Gamma_limit (a + b) ltac:(left; lra))) as U.
  pose proof (fun m => CV_mult _ _ _ _ (Whole m) (Gamma_limit b (or_introl B))) as V.
  destruct (archimed b) as [Big _], (natural (IZR (up b)) (whole _)) as [m M]; [lra|].
  pose proof (gamma_positive_holds (a + b) ltac:(lra)). field_simplify_eq; [|lra].
  apply Rle_antisym; [apply (cv_le _ _ _ _ U (V O)) | apply (cv_le _ _ _ _ (V m) U)]; intro n; rewrite E; apply Falls; simpl; lra.
Qed.
