(* Borel functions, bounded ones, and the two limit theorems that reach them. *)
From Audit Require Export Calculus.

(* What a class of functions on any set has, once it is closed under sums and Borel functions of its members. *)
Record algebra {X} (K : (X -> R) -> Prop) : Prop := {
  has_const : forall c, K (fun _ => c);
  has_plus : forall f g, K f -> K g -> K (fun x => f x + g x);
  has_chain : forall h f, (forall M, bounded h (- M) M) -> K f -> K (fun x => h (f x))
}.

Lemma limits_combine {X} (base : (X -> R) -> Prop) (op : R -> R -> R) :
  (forall u v x y, Un_cv u x -> Un_cv v y -> Un_cv (fun n => op (u n) (v n)) (op x y)) ->
  (forall f g, base f -> base g -> base (fun x => op (f x) (g x))) ->
  forall f g, limits base f -> limits base g -> limits base (fun x => op (f x) (g x)).
Proof.
  intros C B f g F G. induction F as [f F | u f _ IH U].
  - induction G as [g G | v g _ IH V]; [auto using in_base|].
    apply (by_limit _ _ _ IH). intro. apply (C (fun _ => f x)); auto using cv_const.
  - apply (by_limit _ _ _ IH). intro. apply (C _ (fun _ => g x)); auto using cv_const.
Qed.

Lemma limits_chain {X} (base : (X -> R) -> Prop) :
  (forall h f, continuity h -> base f -> base (fun x => h (f x))) ->
  forall h f, Borel h -> limits base f -> limits base (fun x => h (f x)).
Proof.
  intros B h f H F. induction H as [h H | u h _ IH U]; [|now apply (by_limit _ _ _ IH)].
  induction F as [f F | u f _ IH U]; [auto using in_base|].
  apply (by_limit _ _ _ IH). intro. now apply continuity_seq.
Qed.

Lemma Borel_continuous f : continuity f -> Borel f.
Proof. apply in_base. Qed.

Lemma Borel_const c : Borel (fun _ => c).
Proof. apply Borel_continuous. reg. Qed.

Lemma Borel_plus f g : Borel f -> Borel g -> Borel (fun x => f x + g x).
Proof. apply limits_combine; [apply CV_plus | apply continuity_plus]. Qed.

Lemma Borel_mult f g : Borel f -> Borel g -> Borel (fun x => f x * g x).
Proof. apply limits_combine; [apply CV_mult | apply continuity_mult]. Qed.

Lemma Borel_chain h f : Borel h -> Borel f -> Borel (fun x => h (f x)).
Proof. apply limits_chain. intros g k G K. exact (continuity_comp k g K G). Qed.

Lemma Borel_affine c d : Borel (fun x => c * x + d).
Proof. apply Borel_continuous. reg. Qed.

Lemma Borel_step : Borel (fun x => indicator (x > 0)).
Proof.
  apply (by_limit _ (fun n x => clamp 0 1 (INR n * x + 0))).
  - intro. apply (Borel_chain (clamp 0 1)); [apply Borel_continuous, clamp_continuity | apply Borel_affine].
  - intro x. apply cv_eventually. intros eps E. unfold indicator, clamp. destruct decide as [P|].
    + destruct (eventually_large x 1 P) as [far K]. exists far. intros n N. specialize (K _ N). cases.
    + exists 0. intros k K. assert (INR k * x <= 0) by nra. cases.
Qed.

Lemma Borel_ray (A : R -> Prop) : (forall x y, x <= y -> A x -> A y) -> Borel (fun x => indicator (A x)).
Proof.
  intro U. destruct (classic (exists x, A x)) as [[x Yes] | Never].
  2: { apply (transfer _ _ _ (Borel_const 0)). intro x. split_cases; [elim Never|]; eauto. }
  destruct (classic (exists x, ~ A x)) as [No | Always].
  2: { apply (transfer _ _ _ (Borel_const 1)). intro y. split_cases; [|elim Always]; eauto. }
  destruct (completeness (fun y => ~ A y)) as [c [Upper Least]]; auto.
  { exists x. intros y N. apply Rnot_lt_le. intro. apply N, (U x); auto; lra. }
  assert (Above : forall y, c < y -> A y) by (intros y L; apply NNPP; intro N; apply Upper in N; lra).
  assert (Below : forall y, A y -> c <= y).
  { intros y Y. apply Least. intros z N. apply Rnot_lt_le. intro. apply N, (U y); auto; lra. }
  destruct (classic (A c)) as [C|C].
  - apply (transfer _ _ _ (Borel_chain _ _ (Borel_affine (-1) 1) (Borel_chain _ _ Borel_step (Borel_affine (-1) c)))).
    intro y. rewrite (indicator_iff (A y) (c <= y)) by (split; eauto). cases.
  - apply (transfer _ _ _ (Borel_chain _ _ Borel_step (Borel_affine 1 (- c)))).
    intro y. apply indicator_iff. split; [intro; apply Above; lra|].
    intro Y. destruct (Below y Y); [lra | now subst].
Qed.

(* A function that is at least 0 is a limit of staircases, built from the sets where it passes each level. *)
Lemma from_levels {X} (base : (X -> R) -> Prop) (f : X -> R) :
  limits base (fun _ => 0) -> (forall g k, limits base g -> limits base k -> limits base (fun x => g x + k x)) ->
  (forall h c, limits base (fun x => h * indicator (c <= f x))) -> (forall x, 0 <= f x) -> limits base f.
Proof.
  intros Z S L P.
  set (stairs := fix stairs h k x := match k with O => 0 | Datatypes.S j => stairs h j x + h * indicator (INR k * h <= f x) end).
  apply (by_limit _ (fun n => stairs (/ INR n) (n * n)%nat)).
  - intro n. induction (n * n)%nat; [exact Z | apply S; auto].
  - intro x. assert (K : forall h k, 0 < h ->
      if Rle_dec (INR k * h) (f x) then stairs h k x = INR k * h else f x - h <= stairs h k x <= f x).
    { intros h k H. specialize (P x). induction k; [simpl; cases|].
      change (stairs h (Datatypes.S k) x) with (stairs h k x + h * indicator (INR (Datatypes.S k) * h <= f x)).
      rewrite S_INR. cases. }
    apply cv_eventually. intros eps E. destruct (eventually_large eps 1 E) as [far F].
    exists (Rmax far (f x)). intros n N. specialize (P x). apply Rmax_Rlt in N. destruct N as [N1 N2].
    assert (H : 0 < / INR n) by (apply Rinv_0_lt_compat; lra). assert (I : INR n * / INR n = 1) by (field; lra).
    specialize (K _ (n * n)%nat H). specialize (F _ N1). rewrite mult_INR, Rmult_assoc, I in K.
    assert (/ INR n <= eps) by nra. cases.
Qed.

Lemma bounded_Borel f M a b : Borel f -> (forall x, a <= x <= b -> - M <= f x <= M) -> bounded f a b.
Proof. intros. exists f, M. auto. Qed.

Lemma bounded_same f g a b : bounded f a b -> (forall x, a <= x <= b -> f x = g x) -> bounded g a b.
Proof. intros (h & M & B & H) E. exists h, M. split; auto. intros x X. rewrite <- E; auto. Qed.

Lemma bounded_const c a b : bounded (fun _ => c) a b.
Proof. apply (bounded_Borel _ (Rabs c)); [apply Borel_const | intros; cases]. Qed.

Lemma bounded_empty f a b : ~ a <= b -> bounded f a b.
Proof. intro. apply (bounded_same _ _ _ _ (bounded_const 0 a b)). intros. lra. Qed.

Lemma bounded_within f a b c d : bounded f c d -> c <= a -> b <= d -> bounded f a b.
Proof. intros (g & M & B & H) A C. exists g, M. split; auto. intros. apply H. lra. Qed.

Lemma bounded_continuous f a b : continuous f a b -> bounded f a b.
Proof.
  intro F. destruct (Rle_dec a b) as [L|]; [|now apply bounded_empty]. pose proof (continuous_clamped f a b L F) as C.
  destruct (continuity_ab_maj (fun x => Rabs (f (clamp a b x))) a b L) as [m [M _]].
  { intros x _. exact (continuity_comp _ _ C Rcontinuity_abs x). }
  exists (fun x => f (clamp a b x)), (Rabs (f (clamp a b m))). split; [now apply Borel_continuous|].
  intros x X. specialize (M x X). rewrite (clamp_inside a b x X) in *. cases.
Qed.

Lemma bounded_continuity f a b : continuity f -> bounded f a b.
Proof. intro. apply bounded_continuous, continuous_at_each. auto. Qed.

Lemma bounded_nondecreasing f a b : nondecreasing f a b -> bounded f a b.
Proof.
  intro F. destruct (Rle_dec a b) as [L|]; [|now apply bounded_empty].
  pose proof (fun x => clamp_between a b x L) as C.
  assert (B : Borel (fun x => f (clamp a b x) - f a)).
  { apply from_levels; [apply Borel_const | apply Borel_plus | |].
    - intros h c. apply Borel_mult; [apply Borel_const | apply Borel_ray]. intros x y S.
      pose proof (F _ (C x) _ (conj (clamp_monotone a b x y S) (proj2 (C y)))). lra.
    - intro x. pose proof (F a ltac:(lra) _ (C x)). lra. }
  exists (fun x => f (clamp a b x) - f a + f a), (Rabs (f a) + Rabs (f b)).
  split; [apply Borel_plus; auto using Borel_const|]. intros x X. rewrite clamp_inside by auto.
  pose proof (F a ltac:(lra) x X). pose proof (F x X b ltac:(lra)). cases.
Qed.

Lemma bounded_algebra a b : algebra (fun f => bounded f a b).
Proof.
  split.
  - intro. apply bounded_const.
  - intros f g (f' & M & F & A) (g' & N & G & B). exists (fun x => f' x + g' x), (M + N).
    split; [now apply Borel_plus|]. intros x X. specialize (A x X). specialize (B x X). lra.
  - intros h f H (f' & M & F & A). destruct (H M) as (h' & N & B & C). exists (fun x => h' (f' x)), N.
    split; [now apply Borel_chain|]. intros x X. destruct (A x X) as [<- K]. auto.
Qed.

Section Algebra.
  Context {X : Type} {K : (X -> R) -> Prop} (A : algebra K).

  Lemma has_continuous h f : continuity h -> K f -> K (fun x => h (f x)).
  Proof. intro. apply (has_chain K A). intro. now apply bounded_continuity. Qed.

  Lemma has_scale c f : K f -> K (fun x => c * f x).
  Proof. apply (has_continuous (fun x => c * x)). reg. Qed.

  Lemma has_minus f g : K f -> K g -> K (fun x => f x - g x).
  Proof. intros F G. apply (transfer _ _ _ (has_plus K A _ _ F (has_scale (-1) _ G))). intro. ring. Qed.

  Lemma has_mult f g : K f -> K g -> K (fun x => f x * g x).
  Proof.
    intros F G. assert (S : continuity (fun x => x * x * / 4)) by reg.
    apply (transfer _ _ _ (has_minus _ _ (has_continuous _ _ S (has_plus K A _ _ F G)) (has_continuous _ _ S (has_minus _ _ F G)))).
    intro. field.
  Qed.

  Lemma has_monotone h f : (forall x y, x <= y -> h x <= h y) -> K f -> K (fun x => h (f x)).
  Proof. intro H. apply (has_chain K A). intro. apply bounded_nondecreasing. intros x _ y Y. apply H. lra. Qed.

  Lemma has_above f : K f -> K (fun x => indicator (f x > 0)).
  Proof. apply (has_monotone (fun x => indicator (x > 0))). intros. cases. Qed.

  Lemma has_not_below f : K f -> K (fun x => indicator (f x >= 0)).
  Proof. apply (has_monotone (fun x => indicator (x >= 0))). intros. cases. Qed.

  Lemma has_null f : K f -> K (fun x => indicator (f x = 0)).
  Proof. intro F. apply (transfer _ _ _ (has_minus _ _ (has_not_below _ F) (has_above _ F))). intro. cases. Qed.

  Lemma has_not (B : X -> Prop) : K (fun x => indicator (B x)) -> K (fun x => indicator (~ B x)).
  Proof. intro F. apply (transfer _ _ _ (has_minus _ _ (has_const K A 1) F)). intro. cases. Qed.

  Lemma has_and (B C : X -> Prop) :
    K (fun x => indicator (B x)) -> K (fun x => indicator (C x)) -> K (fun x => indicator (B x /\ C x)).
  Proof. intros F G. apply (transfer _ _ _ (has_mult _ _ F G)). intro. cases. Qed.

  Lemma has_or (B C : X -> Prop) :
    K (fun x => indicator (B x)) -> K (fun x => indicator (C x)) -> K (fun x => indicator (B x \/ C x)).
  Proof.
    intros F G. apply (transfer _ _ _ (has_not _ (has_and _ _ (has_not _ F) (has_not _ G)))).
    intro. apply indicator_iff. tauto.
  Qed.
End Algebra.

Lemma bounded_mult f g a b : bounded f a b -> bounded g a b -> bounded (fun x => f x * g x) a b.
Proof. apply (has_mult (bounded_algebra a b)). Qed.

Lemma bounded_minus f g a b : bounded f a b -> bounded g a b -> bounded (fun x => f x - g x) a b.
Proof. apply (has_minus (bounded_algebra a b)). Qed.

Lemma bounded_id a b : bounded (fun x => x) a b.
Proof. apply bounded_continuous, continuous_id. Qed.

Lemma bounded_clamped f M a b : 0 <= M -> Borel f -> bounded (fun x => clamp (- M) M (f x)) a b.
Proof.
  intros P F. apply (bounded_Borel _ M); [|intros; apply clamp_between; lra].
  apply Borel_chain; auto. apply Borel_continuous, clamp_continuity.
Qed.

(* Any limit is a falling limit of rising limits of finite maxima. *)

Fixpoint run (u : nat -> R) (k n : nat) := match n with O => u k | S m => Rmax (run u k m) (u (k + n)%nat) end.
Definition tail_top u k := limit (run u k).

Lemma run_growing u k : Un_growing (run u k).
Proof. intro. apply Rmax_l. Qed.

Lemma run_below u k M : (forall n, (k <= n)%nat -> u n <= M) -> forall n, run u k n <= M.
Proof. intro H. induction n; simpl; [|apply Rmax_lub; auto]; apply H; lia. Qed.

Lemma run_converges u l k : Un_cv u l -> Un_cv (run u k) (tail_top u k).
Proof.
  intro U. destruct (cauchy_maj u (CV_Cauchy u (exist _ l U))) as [M B].
  apply (limit_is _ M); [apply run_growing | apply run_below]. intros n _. apply B. now exists n.
Qed.

Lemma tail_top_above u l k n : Un_cv u l -> (k <= n)%nat -> u n <= tail_top u k.
Proof.
  intros U L. eapply Rle_trans; [|apply (growing_ineq _ _ (run_growing u k) (run_converges u l k U) (n - k))].
  replace n with (k + (n - k))%nat at 1 by lia. destruct (n - k)%nat; [rewrite Nat.add_0_r; simpl; lra | apply Rmax_r].
Qed.

Lemma tail_top_below u l k M : Un_cv u l -> (forall n, (k <= n)%nat -> u n <= M) -> tail_top u k <= M.
Proof. intros U H. apply (cv_le _ _ _ _ (run_converges u l k U) (cv_const M)). now apply run_below. Qed.

Lemma tail_top_falls u l k : Un_cv u l -> tail_top u (S k) <= tail_top u k.
Proof. intro U. apply (tail_top_below u l); auto. intros. apply (tail_top_above u l); auto. lia. Qed.

Lemma tail_top_converges u l : Un_cv u l -> Un_cv (tail_top u) l.
Proof.
  intros U eps E. destruct (U (eps / 2)) as [N K]; [lra|]. exists N. intros n L. unfold R_dist in *.
  assert (tail_top u n <= l + eps / 2).
  { apply (tail_top_below u l); auto. intros m M. specialize (K m ltac:(lia)). cases. }
  pose proof (tail_top_above u l n n U (le_n n)). specialize (K n L). cases.
Qed.

Lemma cv_max u v x y : Un_cv u x -> Un_cv v y -> Un_cv (fun n => Rmax (u n) (v n)) (Rmax x y).
Proof.
  intros U V eps E. destruct (U eps E) as [N A], (V eps E) as [M B]. exists (N + M)%nat. intros n L.
  specialize (A n ltac:(lia)). specialize (B n ltac:(lia)). unfold R_dist in *.
  apply Rabs_def2 in A, B. apply Rabs_def1; cases.
Qed.

Lemma continuity_max f g : continuity f -> continuity g -> continuity (fun x => Rmax (f x) (g x)).
Proof.
  intros F G. apply (transfer _ (fun x => (f x + g x + Rabs (f x - g x)) * / 2)); [|intro; cases].
  apply continuity_mult; [|reg]. apply continuity_plus; [now apply continuity_plus|].
  exact (continuity_comp _ _ (continuity_minus _ _ F G) Rcontinuity_abs).
Qed.

Inductive monotone_class : (R -> R) -> Prop :=
| from_continuous f : continuity f -> monotone_class f
| from_monotone (up : bool) (g : nat -> R -> R) f :
    (forall n, monotone_class (g n)) -> (forall x n, if up then g n x <= g (S n) x else g (S n) x <= g n x) ->
    (forall x, Un_cv (fun n => g n x) (f x)) -> monotone_class f.

Lemma monotone_class_max f g : monotone_class f -> monotone_class g -> monotone_class (fun x => Rmax (f x) (g x)).
Proof.
  intros F G. induction F as [f F | up u f _ IH M U]; [induction G as [g G | up u g _ IH M U]|].
  - now apply from_continuous, continuity_max.
  - apply (from_monotone up _ _ IH); [intros x n; specialize (M x n); destruct up; cases|].
    intro. apply (cv_max (fun _ => f x)); auto using cv_const.
  - apply (from_monotone up _ _ IH); [intros x n; specialize (M x n); destruct up; cases|].
    intro. apply (cv_max _ (fun _ => g x)); auto using cv_const.
Qed.

Lemma Borel_monotone_class f : Borel f -> monotone_class f.
Proof.
  induction 1 as [f F | g f _ IH U]; [now apply from_continuous|].
  apply (from_monotone false (fun k x => tail_top (fun n => g n x) k)).
  - intro k. apply (from_monotone true (fun m x => run (fun n => g n x) k m)).
    + induction n; simpl; [apply IH | now apply monotone_class_max].
    + intros. apply run_growing.
    + intro. eapply run_converges, U.
  - intros. eapply tail_top_falls, U.
  - intro. apply tail_top_converges, U.
Qed.

(* Expectations *)

Lemma expect_const P c : expect P (fun _ => c) = c.
Proof. rewrite (linear_scale _ c (fun _ => 1) _ (expect_linear P)), expect_one; intros; ring. Qed.

Lemma expect_minus P f g : expect P (fun p => f p - g p) = expect P f - expect P g.
Proof. rewrite (linear_is _ (-1) g f _ (expect_linear P)); intros; ring. Qed.

Lemma expect_le P f g :
  bounded f 0 1 -> bounded g 0 1 -> (forall p, 0 <= p <= 1 -> f p <= g p) -> expect P f <= expect P g.
Proof.
  intros F G H. assert (K : 0 <= expect P (fun p => g p - f p)); [|rewrite expect_minus in K; lra].
  apply expect_nonnegative; [now apply bounded_minus|]. intros p X. specialize (H p X). lra.
Qed.

Lemma expect_same P f g : (forall p, 0 <= p <= 1 -> f p = g p) -> expect P f = expect P g.
Proof.
  intro H. assert (E : forall p, 0 <= p <= 1 -> 0 = f p - g p) by (intros p X; rewrite H; auto; ring).
  pose proof (bounded_const 0 0 1) as Z. pose proof (bounded_same _ _ _ _ Z E) as B.
  assert (K : expect P (fun _ => 0) = expect P (fun p => f p - g p)).
  { apply Rle_antisym; apply expect_le; auto; intros p X; rewrite <- E; auto; lra. }
  rewrite expect_const, expect_minus in K. lra.
Qed.

Lemma expect_between P f M : bounded f 0 1 -> (forall p, 0 <= p <= 1 -> - M <= f p <= M) -> - M <= expect P f <= M.
Proof.
  intros F H. split; [rewrite <- (expect_const P (- M)) | rewrite <- (expect_const P M)];
    apply expect_le; auto using bounded_const; apply H.
Qed.

(* Bounded convergence. *)
Lemma expect_converges P (g : nat -> R -> R) f M :
  (forall n, Borel (g n)) -> (forall n x, - M <= g n x <= M) -> (forall x, Un_cv (fun n => g n x) (f x)) ->
  Un_cv (fun n => expect P (g n)) (expect P f).
Proof.
  intros G B U. set (gap x n := Rabs (g n x - f x)).
  assert (BF : forall x, - M <= f x <= M).
  { intro x. split; [apply (cv_le _ _ _ _ (cv_const _) (U x)) | apply (cv_le _ _ _ _ (U x) (cv_const _))]; intro; apply B. }
  pose proof (by_limit _ _ _ G U) as F.
  assert (Z : forall x, Un_cv (gap x) 0).
  { intros x eps E. destruct (U x eps E) as [N K]. exists N. intros n L. specialize (K n L). unfold R_dist, gap in *. cases. }
  assert (BG : forall n, Borel (fun x => gap x n)).
  { intro n. apply (Borel_chain Rabs); [apply Borel_continuous, Rcontinuity_abs|].
    apply (transfer _ _ _ (Borel_plus _ _ (G n) (Borel_mult _ _ (Borel_const (-1)) F))). intro. ring. }
  assert (T : forall k x, gap x k <= tail_top (gap x) k <= 2 * M).
  { intros k x. split; [now apply (tail_top_above _ 0) | apply (tail_top_below _ 0); auto].
    intros n _. specialize (B n x). specialize (BF x). unfold gap. cases. }
  assert (BT : forall k, bounded (fun x => tail_top (gap x) k) 0 1).
  { intro k. apply (bounded_Borel _ (2 * M)); [|intros x _; specialize (T k x); unfold gap at 1 in T; cases].
    apply (by_limit _ (fun n x => run (gap x) k n)); [|intro; now apply (run_converges _ 0)].
    induction n; simpl; [apply BG|]. apply (limits_combine _ Rmax cv_max continuity_max); auto. apply BG. }
  assert (C : Un_cv (fun k => expect P (fun x => 0 - tail_top (gap x) k)) (expect P (fun _ => 0 - 0))).
  { apply expect_limit; auto using bounded_const, bounded_minus. intros p _. split.
    - intro k. pose proof (tail_top_falls _ 0 k (Z p)). lra.
    - apply (CV_minus (fun _ => 0)); auto using cv_const, tail_top_converges. }
  intros eps E. destruct (C eps E) as [N K]. exists N. intros n L. specialize (K n L).
  rewrite expect_minus, !expect_const in K.
  assert (G' : bounded (g n) 0 1) by (apply (bounded_Borel _ M); auto).
  assert (F' : bounded f 0 1) by (apply (bounded_Borel _ M); auto).
  assert (D : expect P (fun x => g n x - f x) <= expect P (fun x => tail_top (gap x) n) /\
              expect P (fun x => f x - g n x) <= expect P (fun x => tail_top (gap x) n)).
  { split; apply expect_le; auto using bounded_minus; intros x _; specialize (T n x); unfold gap at 1 in T; cases. }
  rewrite !expect_minus in D. unfold R_dist in *. cases.
Qed.
