(* Integers, powers, binomial coefficients and finite sums. *)
Require Export Lra Lia Classical FunctionalExtensionality.
From Audit Require Export Language.

Lemma same_function {A B} (f g : A -> B) : (forall x, f x = g x) -> f = g.
Proof. apply functional_extensionality. Qed.

Lemma transfer {X} (A : (X -> R) -> Prop) f g : A f -> (forall x, f x = g x) -> A g.
Proof. intros H E. now rewrite <- (same_function f g E). Qed.

(* Split on every absolute value, minimum, maximum and indicator in sight. *)
Ltac split_cases :=
  unfold Rabs, Rmin, Rmax, indicator in *;
  repeat match goal with
  | |- context [Rcase_abs ?x] => destruct (Rcase_abs x)
  | |- context [Rle_dec ?x ?y] => destruct (Rle_dec x y)
  | |- context [decide ?A] => destruct (decide A)
  | _ : context [Rcase_abs ?x] |- _ => destruct (Rcase_abs x)
  | _ : context [Rle_dec ?x ?y] |- _ => destruct (Rle_dec x y)
  end.
Ltac cases := split_cases; (lra || tauto).

Lemma below_all x y : (forall eps, 0 < eps -> x <= y + eps) -> x <= y.
Proof. intro H. apply Rnot_lt_le; intro K. specialize (H ((x - y) / 2)). lra. Qed.

Lemma small_factor c eps : 0 < eps -> exists d, 0 < d /\ forall x, 0 <= x <= d -> Rabs c * x <= eps.
Proof.
  intro H. pose proof (Rabs_pos c). assert (D : 0 < eps / (Rabs c + 1)) by (apply Rdiv_lt_0_compat; lra).
  assert (E : eps / (Rabs c + 1) * (Rabs c + 1) = eps) by (field; lra).
  exists (eps / (Rabs c + 1)). split; auto. intros. nra.
Qed.

Lemma whole z : integer (IZR z).
Proof. now exists z. Qed.

Lemma Int_part_is x z : IZR z <= x < IZR z + 1 -> Int_part x = z.
Proof. intro. unfold Int_part. rewrite <- (up_tech x z); [lia | lra | rewrite plus_IZR; lra]. Qed.

Lemma Int_part_IZR z : Int_part (IZR z) = z.
Proof. apply Int_part_is; lra. Qed.

Lemma floor_between x : floor x <= x < floor x + 1.
Proof. unfold floor. destruct (base_Int_part x). lra. Qed.

Lemma power_IZR x z : power x (IZR z) = powerRZ x z.
Proof. unfold power. destruct decide as [|N]; [now rewrite Int_part_IZR | elim N; apply whole]. Qed.

Lemma power_INR x n : power x (INR n) = pow x n.
Proof. now rewrite INR_IZR_INZ, power_IZR, <- pow_powerRZ. Qed.

Lemma power_exp x a : 0 < x -> power x a = exp (a * ln x).
Proof.
  intro. unfold power. destruct decide as [[z ->]|].
  - rewrite Int_part_IZR. now apply powerRZ_Rpower.
  - destruct Rlt_dec; [reflexivity | lra].
Qed.

Lemma power_0 x : power x 0 = 1.
Proof. now rewrite power_IZR. Qed.

Lemma zero_power a : a <> 0 -> power 0 a = 0.
Proof.
  intro. unfold power. destruct decide as [[z ->]|]; [rewrite Int_part_IZR | destruct Rlt_dec; lra].
  destruct z; simpl; [lra | |]; rewrite pow_i by lia; auto using Rinv_0.
Qed.

Lemma one_power a : power 1 a = 1.
Proof. rewrite power_exp, ln_1, Rmult_0_r by lra. apply exp_0. Qed.

Lemma power_above_zero x a : 0 < x -> 0 < power x a.
Proof. intro. rewrite power_exp by auto. apply exp_pos. Qed.

Lemma power_strict x y a : 0 <= x < y -> 0 < a -> power x a < power y a.
Proof.
  intros [[H | <-] K] A.
  - rewrite !power_exp by lra. apply exp_increasing, Rmult_lt_compat_l, ln_increasing; lra.
  - rewrite zero_power by lra. now apply power_above_zero.
Qed.

Lemma natural x : integer x -> 0 <= x -> exists n, x = INR n.
Proof. intros [z ->] H. apply le_IZR in H. exists (Z.to_nat z). rewrite INR_IZR_INZ. f_equal. lia. Qed.

Lemma binomial_INR a n : binomial a (INR n) = choose a n.
Proof.
  unfold binomial. rewrite INR_IZR_INZ. destruct decide as [|N].
  - now rewrite Int_part_IZR, Nat2Z.id.
  - elim N. split; [apply whole | apply IZR_le; lia].
Qed.

Lemma binomial_negative a b : b < 0 -> binomial a b = 0.
Proof. unfold binomial. destruct decide; lra. Qed.

Lemma over_IZR join empty f a b :
  over_integers join empty f (IZR a) (IZR b) = series join empty f a (Z.to_nat (b - a + 1)).
Proof. unfold over_integers. rewrite <- opp_IZR, !Int_part_IZR. f_equal; lia. Qed.

(* What holds of 0 and of each term, and is kept by addition, holds of a sum. *)
Lemma sum_closed {X} (A : (X -> R) -> Prop) (f : R -> X -> R) a b :
  A (fun _ => 0) -> (forall g h, A g -> A h -> A (fun x => g x + h x)) ->
  (forall j, integer j -> a <= j <= b -> A (f j)) -> A (fun x => sum (fun j => f j x) a b).
Proof.
  intros Z S H. unfold sum, over_integers.
  assert (K : forall j, (- Int_part (- a) <= j <= Int_part b)%Z -> A (f (IZR j))).
  { intros j [L U]. apply IZR_le in L, U. rewrite opp_IZR in L.
    destruct (base_Int_part b), (base_Int_part (- a)). apply H; [apply whole | lra]. }
  replace (Int_part b + Int_part (- a))%Z with (Int_part b - - Int_part (- a))%Z by lia.
  revert K. generalize (- Int_part (- a))%Z. intro first.
  remember (Z.to_nat (Int_part b - first + 1)) as n. revert first Heqn.
  induction n; intros; simpl; auto. apply S; [apply K | apply IHn; [|intros; apply K]]; lia.
Qed.

Lemma sum_linear a b : linear (fun f => sum f a b).
Proof.
  intros c f g. unfold sum, over_integers.
  generalize (Z.to_nat (Int_part b + Int_part (- a) + 1)) (- Int_part (- a))%Z.
  induction n; intros; simpl; [|rewrite IHn]; ring.
Qed.

Lemma linear_zero L : linear L -> L (fun _ => 0) = 0.
Proof.
  intro H. specialize (H 1 (fun _ => 0) (fun _ => 0)). cbv beta in H.
  replace (1 * 0 + 0) with 0 in H by ring. lra.
Qed.

Lemma linear_is L c f g h : linear L -> (forall x, h x = c * f x + g x) -> L h = c * L f + L g.
Proof. intros H E. rewrite (same_function _ _ E). apply H. Qed.

Lemma linear_scale L c f h : linear L -> (forall x, h x = c * f x) -> L h = c * L f.
Proof.
  intros H E. rewrite (linear_is L c f (fun _ => 0) h), (linear_zero L); auto; [ring|].
  intro. rewrite E. ring.
Qed.

Lemma indicator_iff (A B : Prop) : (A <-> B) -> indicator A = indicator B.
Proof. intro. cases. Qed.

Lemma some_prior : inhabited Prior.
Proof. constructor. apply (Build_Prior (fun f => f 0)); try easy; [intros f _ H | intros g f _ _ H]; apply H; lra. Qed.
