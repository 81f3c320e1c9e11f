(* The kernel's axioms on order, integers, powers, logarithms, binomial coefficients and sums. *)
From Audit Require Import Numbers.
From Audit Require Axioms.

(* Replace each variable that is an integer by one of Z, and compare there. *)
Ltac in_Z :=
  repeat match goal with
  | H : _ /\ _ |- _ => destruct H
  | H : integer ?x |- _ => is_var x; let z := fresh in destruct H as [z ->]; rename z into x
  end;
  repeat rewrite <- ?minus_IZR, <- ?plus_IZR, <- ?mult_IZR in *;
  repeat match goal with
  | H : IZR _ >= IZR _ |- _ => apply Rge_le in H
  | H : IZR _ <= IZR _ |- _ => apply le_IZR in H
  | H : IZR _ < IZR _ |- _ => apply lt_IZR in H
  end.

Theorem trichotomy_holds : Axioms.trichotomy.
Proof. intro x. lra. Qed.

Theorem congruence_holds : Axioms.congruence.
Proof. now intros f x y ->. Qed.

Theorem inverse_holds : Axioms.inverse.
Proof. intros x H. now field. Qed.

Theorem absolute_value_holds : Axioms.absolute_value.
Proof. exact Rabs_right. Qed.

Theorem integer_gap_holds : Axioms.integer_gap.
Proof. intros x [z ->]. destruct (Z_le_gt_dec z 0); [left; apply IZR_le | right; apply IZR_ge]; lia. Qed.

Theorem integer_sum_holds : Axioms.integer_sum.
Proof. intros x y H. in_Z. apply whole. Qed.

Theorem integer_product_holds : Axioms.integer_product.
Proof. intros x y H. in_Z. apply whole. Qed.

Theorem integer_congruence_holds : Axioms.integer_congruence.
Proof. now intros x y [H <-]. Qed.

Theorem floor_holds : Axioms.floor'.
Proof. intro x. split; [apply whole | apply floor_between]. Qed.

(* Powers *)

Theorem power_sum_holds : Axioms.power_sum.
Proof.
  intros a b x H. destruct (Rlt_dec 0 x); [now rewrite !power_exp, Rmult_plus_distr_r, exp_plus|].
  replace x with 0 by lra. destruct (Req_dec a 0) as [->|]; [rewrite Rplus_0_l, power_0 | rewrite (zero_power a), zero_power]; lra.
Qed.

Theorem integer_power_sum_holds : Axioms.integer_power_sum.
Proof.
  intros a b x [[A B] [[] | N]]; [|in_Z; rewrite !power_IZR; now apply powerRZ_add].
  destruct (natural a A) as [m ->], (natural b B) as [n ->]; try lra. now rewrite <- plus_INR, !power_INR, pow_add.
Qed.

Theorem power_product_holds : Axioms.power_product.
Proof.
  intros a x y [[z ->] | [X Y]]; [rewrite !power_IZR; apply powerRZ_mult|].
  destruct (Req_dec a 0) as [->|]; [rewrite !power_0; ring|].
  destruct X as [X | ->]; [destruct Y as [Y | ->]|]; rewrite ?Rmult_0_l, ?Rmult_0_r, ?zero_power by auto; try ring.
  now rewrite !power_exp, ln_mult, Rmult_plus_distr_l, exp_plus by nra.
Qed.

Theorem power_power_holds : Axioms.power_power.
Proof.
  intros a b x [[X | ->] | H].
  - rewrite (power_exp x a), !power_exp, ln_exp by auto using exp_pos. f_equal. ring.
  - destruct (Req_dec a 0) as [->|]; [now rewrite Rmult_0_l, power_0, one_power|].
    destruct (Req_dec b 0) as [->|]; [now rewrite Rmult_0_r, !power_0 | rewrite (zero_power a), !zero_power; nra].
  - in_Z. rewrite !power_IZR. destruct a, b; simpl; rewrite ?Pos2Nat.inj_mul, ?pow_mult, ?pow1, ?pow_inv, ?Rinv_inv; lra.
Qed.

Theorem power_nonnegative_holds : Axioms.power_nonnegative.
Proof.
  intros a x [X | ->]; [left; now apply power_above_zero|].
  destruct (Req_dec a 0) as [->|]; [rewrite power_0 | rewrite zero_power]; lra.
Qed.

Theorem power_positive_holds : Axioms.power_positive.
Proof. intros a x. apply power_above_zero. Qed.

Theorem power_of_zero_holds : Axioms.power_of_zero.
Proof. intros a x [-> A]. apply zero_power. lra. Qed.

Theorem power_monotone_holds : Axioms.power_monotone.
Proof. intros a x y [[X [L | ->]] [A | ->]]; rewrite ?power_0; try lra. left. now apply power_strict. Qed.

Theorem power_increasing_holds : Axioms.power_increasing.
Proof. intros a x y []. now apply power_strict. Qed.

Theorem root_tangent_holds : Axioms.root_tangent.
Proof.
  intros a x [[X | ->] A]; [|destruct (Req_dec a 0) as [->|]; [rewrite power_0 | rewrite zero_power]; lra].
  rewrite power_exp by auto. set (m := a * ln x).
  assert (K : forall y, exp m * (1 + (y - m)) <= exp y).
  { intro y. replace y with (m + (y - m)) at 2 by ring. rewrite exp_plus.
    apply Rmult_le_compat_l; [left; apply exp_pos | apply exp_ineq1_le]. }
  pose proof (Rmult_le_compat_l a _ _ (proj1 A) (K (ln x))) as U.
  pose proof (Rmult_le_compat_l (1 - a) _ _ ltac:(lra) (K 0)) as V. rewrite exp_ln in U by auto. rewrite exp_0 in V. unfold m in *. lra.
Qed.

Theorem power_tangent_holds : Axioms.power_tangent.
Proof.
  intros a x [X A]. assert (I : a * / a = 1) by (field; lra). assert (Unit : 0 <= / a <= 1) by (split; nra).
  pose proof (root_tangent_holds (/ a) (power x a) (conj (power_nonnegative_holds a x X) Unit)) as K.
  rewrite power_power_holds, I, (power_IZR x 1), (powerRZ_1 x : powerRZ x 1 = x) in K by auto.
  apply (Rmult_le_compat_l a) in K; [|lra].
  rewrite Rmult_plus_distr_l, <- Rmult_assoc, I in K. lra.
Qed.

Theorem power_as_exp_holds : Axioms.power_as_exp.
Proof. intros a x. apply power_exp. Qed.

(* The exponential and the logarithm *)

Theorem exp_positive_holds : Axioms.exp_positive.
Proof. exact exp_pos. Qed.

Theorem exp_sum_holds : Axioms.exp_sum.
Proof. exact exp_plus. Qed.

Theorem exp_tangent_holds : Axioms.exp_tangent.
Proof. intro x. split; [apply Rle_ge, exp_ineq1_le | apply exp_ineq1]. Qed.

Theorem ln_of_exp_holds : Axioms.ln_of_exp.
Proof. exact ln_exp. Qed.

Theorem exp_of_ln_holds : Axioms.exp_of_ln.
Proof. exact exp_ln. Qed.

Theorem ln_product_holds : Axioms.ln_product.
Proof. intros x y []. now apply ln_mult. Qed.

Theorem ln_tangent_holds : Axioms.ln_tangent.
Proof. intros x X. generalize (exp_ineq1_le (ln x)) (exp_ineq1 (ln x)) (ln_neq_0 x). rewrite exp_ln by auto. lra. Qed.

(* Binomial coefficients *)

Lemma choose_beyond n k : (n < k)%nat -> choose (INR n) k = 0.
Proof. induction 1; simpl; [|rewrite IHle]; lra. Qed.

Lemma choose_pascal a n : choose (a + 1) (S n) = choose a n + choose a (S n).
Proof.
  induction n; [simpl; field|]. cbn [choose] in *. rewrite IHn, S_INR. field. pose proof (pos_INR n). lra.
Qed.

Lemma choose_factorials n k : (k <= n)%nat -> choose (INR n) k = C n k.
Proof.
  induction k; intro L; [unfold C; rewrite Nat.sub_0_r; simpl; field; apply INR_fact_neq_0|].
  rewrite pascal_step3 by lia. cbn [choose]. rewrite IHk, minus_INR, S_INR by lia. field. pose proof (pos_INR k). lra.
Qed.

Lemma lower_index (A : R -> Prop) b :
  integer b -> (forall c, c + 1 < 0 -> A c) -> A (-1) -> (forall n, A (INR n)) -> A b.
Proof.
  intros [z ->] Low Edge High. destruct (Z.lt_trichotomy z (-1)) as [L | [-> | L]]; auto.
  - apply Low. apply IZR_lt in L. lra.
  - rewrite <- (Z2Nat.id z), <- INR_IZR_INZ by lia. apply High.
Qed.

Theorem binomial_positive_holds : Axioms.binomial_positive.
Proof.
  intros a b [[A B] [Low L]]. destruct (natural a A) as [n ->], (natural b B) as [k ->]; try lra.
  rewrite binomial_INR. apply INR_le in L. clear A B Low. revert k L.
  induction n; intros [|k] L; try (simpl; lra); try lia. rewrite S_INR, choose_pascal. pose proof (IHn k ltac:(lia)).
  destruct (le_lt_dec (S k) n) as [M|M]; [pose proof (IHn _ M) | rewrite (choose_beyond _ _ M)]; lra.
Qed.

Theorem binomial_outside_holds : Axioms.binomial_outside.
Proof.
  intros a b [[A B] [L | [Low L]]]; [now apply binomial_negative|].
  destruct (natural a A) as [n ->], (natural b B) as [k ->]; try lra. rewrite binomial_INR. now apply choose_beyond, INR_lt.
Qed.

Theorem binomial_symmetry_holds : Axioms.binomial_symmetry.
Proof.
  intros a b [[A B] Low]. destruct (classic (0 <= b <= a)) as [[L U] | N].
  - destruct (natural a A) as [n ->], (natural b B) as [k ->]; try lra. apply INR_le in U.
    rewrite <- minus_INR, !binomial_INR, !choose_factorials by lia. now apply pascal_step1.
  - rewrite !binomial_outside_holds; auto; repeat split; auto; try lra. clear N. in_Z. apply whole.
Qed.

Theorem binomial_step_holds : Axioms.binomial_step.
Proof.
  intros a b B. pattern b. apply lower_index; auto.
  - intros. rewrite !binomial_negative; lra.
  - rewrite (binomial_negative a (-1)); lra.
  - intro n. rewrite <- S_INR at 2. rewrite !binomial_INR. simpl. field. pose proof (pos_INR n). lra.
Qed.

Theorem binomial_pascal_holds : Axioms.binomial_pascal.
Proof.
  intros a b B. pattern b. apply lower_index; auto.
  - intros. rewrite !binomial_negative; lra.
  - replace (-1 + 1) with (INR 0) by (simpl; ring). rewrite !binomial_INR, binomial_negative; simpl; lra.
  - intro n. rewrite <- S_INR, !binomial_INR. apply choose_pascal.
Qed.

(* Sums and products *)

Lemma over_nothing join empty f a b : b < a -> over_integers join empty f a b = empty.
Proof.
  intro. unfold over_integers. destruct (base_Int_part b), (base_Int_part (- a)).
  assert (K : (Int_part b + Int_part (- a) < 0)%Z) by (apply lt_IZR; rewrite plus_IZR; lra).
  now replace (Z.to_nat _) with O by lia.
Qed.

Lemma series_split join empty f n m :
  (forall x y z, join x (join y z) = join (join x y) z) -> (forall x, x = join empty x) -> forall a,
  series join empty f a (n + m) = join (series join empty f a n) (series join empty f (a + Z.of_nat n) m).
Proof.
  intros A U. induction n; intro a; cbn [series Nat.add]; [now rewrite Z.add_0_r|]. rewrite IHn, A. do 2 f_equal. lia.
Qed.

Theorem sum_empty_holds : Axioms.sum_empty.
Proof. intros f a b. apply over_nothing. Qed.

Theorem product_empty_holds : Axioms.product_empty.
Proof. intros f a b. apply over_nothing. Qed.

Theorem sum_single_holds : Axioms.sum_single.
Proof. intros f a [z ->]. unfold sum. rewrite over_IZR, Z.sub_diag. simpl. ring. Qed.

Theorem sum_split_holds : Axioms.sum_split.
Proof.
  intros f a b m H. in_Z. unfold sum. rewrite !over_IZR.
  replace (Z.to_nat (b - a + 1)) with (Z.to_nat (m - a + 1) + Z.to_nat (b - (m + 1) + 1))%nat by lia.
  rewrite series_split by (intros; ring). do 2 f_equal. lia.
Qed.

Theorem product_last_holds : Axioms.product_last.
Proof.
  intros f a b H. in_Z. unfold prod. rewrite !over_IZR.
  replace (Z.to_nat (b - a + 1)) with (Z.to_nat (b - 1 - a + 1) + 1)%nat by lia.
  rewrite series_split by (intros; ring). simpl. rewrite Rmult_1_r. do 3 f_equal. lia.
Qed.

Theorem sum_shift_holds : Axioms.sum_shift.
Proof.
  intros f a b m [z ->]. unfold sum, over_integers. pose proof (floor_between b). pose proof (floor_between (- a)). unfold floor in *.
  rewrite (Int_part_is (b - IZR z) (Int_part b - z)), (Int_part_is (- (a - IZR z)) (Int_part (- a) + z))
    by (rewrite ?minus_IZR, ?plus_IZR; lra).
  replace (Int_part b - z + (Int_part (- a) + z))%Z with (Int_part b + Int_part (- a))%Z by lia.
  replace (- (Int_part (- a) + z))%Z with (- Int_part (- a) - z)%Z by lia.
  generalize (Z.to_nat (Int_part b + Int_part (- a) + 1)) (- Int_part (- a))%Z. induction n; intro k; simpl; auto.
  rewrite IHn, minus_IZR. f_equal; f_equal; [ring | lia].
Qed.

Theorem sum_telescope_holds : Axioms.sum_telescope.
Proof.
  intros f a b H. in_Z. unfold sum. rewrite over_IZR. remember (Z.to_nat (b - a + 1)) as n.
  assert (E : (b + 1 = a + Z.of_nat n)%Z) by lia. rewrite E. clear. revert a.
  induction n; intro a; cbn [series]; [rewrite Z.add_0_r; ring|]. rewrite IHn, <- plus_IZR.
  replace (a + 1 + Z.of_nat n)%Z with (a + Z.of_nat (S n))%Z by lia. ring.
Qed.

Theorem sum_positive_holds : Axioms.sum_positive.
Proof. intros f a b H. apply (sum_closed (fun g => g tt >= 0) (fun j _ => f j)); auto; intros; lra. Qed.
