(* The linear programme over time has a best policy, by compactness. *)
From Audit Require Import Calculus.
From Audit Require Axioms.
Require Import List ClassicalEpsilon.

Lemma vanishing_gap eps : 0 < eps -> exists N, forall n, (N <= n)%nat -> / (INR n + 1) < eps.
Proof.
  intro E. destruct (archimed_cor1 eps E) as [N [K P]]. exists N. intros n L. apply le_INR in L. apply lt_0_INR in P.
  eapply Rlt_trans; [|exact K]. apply Rinv_lt_contravar; nra.
Qed.

(* Finitely many bounded sequences converge along one subsequence. *)
Lemma subsequence {I} (u : I -> nat -> R) (indices : list I) :
  (forall i, In i indices -> exists M, forall n, 0 <= u i n <= M) ->
  exists pick, (forall n, (n <= pick n)%nat) /\ forall i, In i indices -> exists l, Un_cv (fun n => u i (pick n)) l.
Proof.
  induction indices as [|i rest IH]; intro B; [now exists (fun n => n)|].
  destruct IH as (pick & Late & C); [auto with datatypes|]. destruct (B i) as [M Bound]; [now left|].
  destruct (Bolzano_Weierstrass (fun n => u i (pick n)) _ (compact_P3 0 M)) as [l Cluster]; [intro; apply Bound|].
  destruct (choice (fun n m => (n <= m)%nat /\ Rabs (u i (pick m) - l) < / (INR n + 1))) as [again A].
  { intro n. assert (P : 0 < / (INR n + 1)) by (apply Rinv_0_lt_compat; pose proof (pos_INR n); lra).
    apply (Cluster (disc l (mkposreal _ P))). now exists (mkposreal _ P). }
  exists (fun n => pick (again n)). split; [intro n; destruct (A n); specialize (Late (again n)); lia|]. intros j [<- | J].
  - exists l. intros eps E. destruct (vanishing_gap eps E) as [N K]. exists N. intros n L. eapply Rlt_trans; [apply A | auto].
  - destruct (C j J) as [m U]. exists m. intros eps E. destruct (U eps E) as [N K]. exists N. intros n L. apply K. destruct (A n). lia.
Qed.

Lemma sum_converges (f : nat -> R -> R) g a b :
  (forall j, integer j -> a <= j <= b -> Un_cv (fun n => f n j) (g j)) -> Un_cv (fun n => sum (f n) a b) (sum g a b).
Proof.
  intro H. apply (sum_closed (fun h => Un_cv (fun n => h (Some n)) (h None)) (fun j o => match o with Some n => f n j | None => g j end));
    auto using cv_const. intros. now apply CV_plus.
Qed.

Lemma sum_le f g a b : (forall j, integer j -> a <= j <= b -> f j <= g j) -> sum f a b <= sum g a b.
Proof. intro H. apply (sum_closed (fun h => h true <= h false) (fun j (o : bool) => if o then f j else g j)); auto; intros; lra. Qed.

Definition cell T t k := (integer t /\ 1 <= t <= T) /\ integer k /\ 0 <= k <= t.

Lemma integer_shift x z : integer x -> integer (x + IZR z).
Proof. intros [y ->]. rewrite <- plus_IZR. apply whole. Qed.

Lemma integer_below x y : integer x -> integer y -> x < y -> x + 1 <= y.
Proof. intros [a ->] [b ->] H. apply lt_IZR in H. rewrite <- plus_IZR. apply IZR_le. lia. Qed.

Lemma first_cell (A : R -> Prop) k : integer k -> 0 <= k <= 1 -> A 0 -> A 1 -> A k.
Proof. intros K [[L | <-] U]; auto. apply (integer_below _ _ (whole 0) K) in L. now replace k with 1 by lra. Qed.

Lemma arriving_bounded T B cost w x t k : feasible T B cost w x -> cell T t k -> w t k <= Rpower 2 t.
Proof.
  intros ((((W0 & W1) & Flow) & Range) & _) [[It Ht] K]. destruct (natural _ (integer_shift t (-1) It)) as [n N]; [lra|].
  replace t with (INR n + 1) in * by lra. clear N It t. revert k K. induction n; intros k [Ik Hk].
  - simpl in *. rewrite Rplus_0_l, Rpower_1 in * by lra. pattern k. apply first_cell; auto; lra.
  - rewrite S_INR in *. pose proof (pos_INR n). set (t := INR n + 1) in *.
    assert (It : integer t) by (apply integer_shift; rewrite INR_IZR_INZ; apply whole). assert (1 <= t) by (unfold t; lra).
    rewrite Flow, (Rpower_plus t), Rpower_1 by (auto; lra). assert (0 < Rpower 2 t) by apply exp_pos.
    assert (K : forall j, integer j -> 0 <= j <= t -> w t j - x t j <= Rpower 2 t).
    { intros j J L. specialize (IHn ltac:(lra) j (conj J L)). specialize (Range t It ltac:(lra) j J L). lra. }
    pose proof (K k Ik). pose proof (K (k - 1) (integer_shift k (-1) Ik)). unfold If. cases.
Qed.

Lemma doing_nothing T B cost : B >= 0 -> feasible T B cost (fun t k => binomial t k) (fun _ _ => 0).
Proof.
  intro H. assert (Pascal : forall a n, choose (a + 1) (S n) = choose a n + choose a (S n)).
  { induction n; [simpl; field|]. cbn [choose] in *. rewrite IHn, S_INR. field. pose proof (pos_INR n). lra. }
  assert (Beyond : forall n k, (n < k)%nat -> choose (INR n) k = 0) by (induction 1; simpl; [|rewrite IHle]; lra).
  assert (Pos : forall n k, 0 <= choose (INR n) k).
  { induction n; intros [|k]; try (simpl; lra); [rewrite Beyond by lia; lra|]. rewrite S_INR, Pascal. pose proof (IHn k). pose proof (IHn (S k)). lra. }
  unfold feasible. split; [split; [split; [split|]|]|].
  - apply (binomial_INR 1 0).
  - rewrite (binomial_INR 1 1 : binomial 1 1 = _). simpl. lra.
  - intros t It Ht k Ik Hk. destruct (natural t It) as [n ->], (natural k Ik) as [[|j] ->]; try lra; unfold If.
    + rewrite !binomial_INR. simpl. cases.
    + replace (INR (S j) - 1) with (INR j) by (rewrite S_INR; ring). rewrite !binomial_INR, Pascal. pose proof (pos_INR j). pose proof (S_INR j).
      destruct (Rle_dec (INR (S j)) (INR n)); [|rewrite (Beyond n (S j)) by (apply INR_lt; lra)]; cases.
  - intros t It Ht k Ik Hk. destruct (natural t It) as [n ->], (natural k Ik) as [j ->]; try lra. rewrite binomial_INR. split; [lra | apply Pos].
  - unfold over_cells. rewrite (linear_scale _ 0 (fun _ => 0) _ (sum_linear 1 T)); [lra|]. intro t.
    rewrite (linear_scale _ 0 (cost t) _ (sum_linear 0 t)); auto. ring.
Qed.

Theorem best_policy_exists T B cost gain : integer T -> T >= 1 -> B >= 0 \/ (exists w x, feasible T B cost w x) ->
  is_best T B cost gain (best_policy T B cost gain).
Proof.
  intros IT HT Some. unfold best_policy. apply epsilon_spec.
  assert (Box : forall w x t k, feasible T B cost w x -> cell T t k -> 0 <= x t k <= w t k /\ w t k <= Rpower 2 t).
  { intros w x t k F C. split; [apply F; apply C | eapply arriving_bounded; eauto]. }
  destruct (completeness (fun v => exists w x, feasible T B cost w x /\ v = over_cells T x gain)) as [top [Upper Least]].
  { exists (over_cells T (fun t _ => Rpower 2 t) (fun t k => Rabs (gain t k))). intros v (w & x & F & ->).
    apply sum_le. intros t It Ht. apply sum_le. intros k Ik Hk. destruct (Box w x t k F); [now split|]. split_cases; nra. }
  { destruct Some as [H | (w & x & F)]; [pose proof (doing_nothing T B cost H)|]; eauto. }
  destruct (choice (fun n p => feasible T B cost (fst p) (snd p) /\ top - / (INR n + 1) < over_cells T (snd p) gain)) as [p Near].
  { intro n. assert (0 < / (INR n + 1)) by (apply Rinv_0_lt_compat; pose proof (pos_INR n); lra). apply NNPP. intro N.
    assert (top <= top - / (INR n + 1)); [|lra]. apply Least. intros v (w & x & F & ->). apply Rnot_lt_le. intro. apply N. now exists (w, x). }
  destruct (natural T IT) as [last Last]; [lra|]. set (times := map INR (seq 0 (S last))).
  assert (Listed : forall t, integer t -> 0 <= t <= T -> In t times).
  { intros t It Ht. destruct (natural t It) as [n ->]; [lra|]. apply in_map, in_seq. assert (n <= last)%nat by (apply INR_le; lra). lia. }
  set (u (i : bool * (R * R)) n := let '(which, (t, k)) := i in if decide (cell T t k) then (if which then fst else snd) (p n) t k else 0).
  destruct (subsequence u (list_prod (true :: false :: nil) (list_prod times times))) as (pick & Late & C).
  { intros [which [t k]] _. exists (Rpower 2 t). intro n. simpl. destruct decide as [D|]; [|split; [lra | left; apply exp_pos]].
    pose proof (Box _ _ t k (proj1 (Near n)) D). destruct which; lra. }
  set (lim which t k := limit (fun n => u (which, (t, k)) (pick n))).
  assert (Cv : forall (which : bool) t k, cell T t k -> Un_cv (fun n => (if which then fst else snd) (p (pick n)) t k) (lim which t k)).
  { intros which t k D. apply (Un_cv_ext (fun n => u (which, (t, k)) (pick n))); [intro; simpl; now destruct decide|].
    apply (the_is (Un_cv _)), C, in_prod; [destruct which; simpl; auto|]. destruct D as [[] []]. apply in_prod; apply Listed; auto; lra. }
  pose proof (Cv true) as W. pose proof (Cv false) as X. cbv iota in W, X. clearbody lim. clear Cv C u.
  assert (Total : forall f, Un_cv (fun n => over_cells T (snd (p (pick n))) f) (over_cells T (lim false) f)).
  { intro f. apply sum_converges. intros t It Ht. apply sum_converges. intros k Ik Hk.
    apply (CV_mult _ (fun _ => f t k)); [apply X; now split | apply cv_const]. }
  pose proof (fun n => proj1 (Near (pick n))) as F. exists (lim true, lim false). split; simpl.
  - assert (First : forall k, integer k -> 0 <= k <= 1 -> lim true 1 k = 1).
    { intros k Ik Hk. apply (UL_sequence _ _ _ (W 1 k ltac:(repeat split; auto using whole; lra))).
      apply (Un_cv_ext (fun _ => 1)); [|apply cv_const]. intro n. symmetry. pattern k. apply first_cell; auto; apply F. }
    unfold feasible. split; [split; [split; [split; apply First; auto using whole; lra|]|]|].
    + intros t It Ht k Ik Hk. apply (UL_sequence _ _ _ (W (t + 1) k ltac:(repeat split; auto using integer_shift; lra))).
      eapply Un_cv_ext; [intro n; symmetry; now apply (F n)|].
      assert (K : forall (A : Prop) j, (A -> cell T t j) ->
        Un_cv (fun n => If A (fst (p (pick n)) t j - snd (p (pick n)) t j) 0) (If A (lim true t j - lim false t j) 0)).
      { intros A j H. unfold If, indicator. destruct decide.
        - apply CV_plus, CV_mult, CV_minus; auto using cv_const. apply CV_minus; auto.
        - rewrite Rmult_0_l. eapply Un_cv_ext; [|apply cv_const]. intro. simpl. ring. }
      apply CV_plus; apply K; intro; repeat split; auto; try lra. now apply (integer_shift k (-1)).
    + intros t It Ht k Ik Hk. assert (D : cell T t k) by now split.
      split; [apply (cv_le _ _ _ _ (cv_const 0) (X t k D)) | apply (cv_le _ _ _ _ (X t k D) (W t k D))]; intro n; now apply (F n).
    + apply (cv_le _ _ _ _ (Total cost) (cv_const B)). intro n. apply F.
  - intros w x Fx. apply (Rle_trans _ top); [apply Upper; eauto|]. apply below_all. intros eps E.
    destruct (vanishing_gap (eps / 2)) as [N K], (Total gain (eps / 2)) as [M Close]; try lra.
    specialize (K (pick (N + M)%nat) ltac:(specialize (Late (N + M)%nat); lia)). specialize (Close (N + M)%nat ltac:(lia)).
    apply Rabs_def2 in Close. pose proof (proj2 (Near (pick (N + M)%nat))). lra.
Qed.

Theorem optimum_greatest_holds : Axioms.optimum_greatest.
Proof.
  intros f g w x B T H. assert (F : feasible T B f w x) by (unfold feasible, over_cells; tauto).
  refine (proj2 (best_policy_exists T B f g _ _ _) w x F); eauto; tauto.
Qed.

Theorem optimum_attained_holds : Axioms.optimum_attained.
Proof. intros f g B T [[I L] H]. split; [apply (best_policy_exists T B f g); auto | reflexivity]. Qed.
