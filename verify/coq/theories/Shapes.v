(* The mean value theorem, monotonicity and concavity. *)
From Audit Require Export Calculus.

Theorem mean_value_theorem f a b : a < b -> continuous f a b -> (forall x, a < x < b -> differentiable f x) ->
  exists x, a < x < b /\ f b - f a = diff f x * (b - a).
Proof.
  intros L C D. assert (K : forall x, a < x < b -> derivable_pt_lim (fun y => f (clamp a b y)) x (diff f x)).
  { intros x X. apply (slope_local f _ a b); auto using diff_is. intros. rewrite clamp_inside; lra. }
  destruct (MVT (fun y => f (clamp a b y)) id a b (fun x X => exist _ _ (K x X)) (fun x _ => exist _ _ (derivable_pt_lim_id x)) L) as (x & X & E).
  - intros. apply continuous_clamped; auto. lra.
  - intros. eapply slope_continuity, derivable_pt_lim_id.
  - exists x. split; auto. simpl in E. unfold id in E. rewrite !clamp_inside in E; lra.
Qed.

Lemma nondecreasing_by_slope f a b :
  continuous f a b -> (forall x, a < x < b -> differentiable f x /\ 0 <= diff f x) -> nondecreasing f a b.
Proof.
  intros C D x X y [[L | ->] Y]; [|lra]. destruct (mean_value_theorem f x y L) as [z [Z E]].
  - apply (continuous_within _ _ _ _ _ C); lra.
  - intros. apply D. lra.
  - destruct (D z); nra.
Qed.

Lemma concave_by_slope f a b : continuous f a b -> (forall x, a < x < b -> differentiable f x) ->
  (forall x y, a < x -> x <= y -> y < b -> diff f y <= diff f x) -> concave f a b.
Proof.
  intros C D S. assert (K : forall x y w, a <= x -> x < y -> y <= b -> 0 < w < 1 -> f (w * x + (1 - w) * y) >= w * f x + (1 - w) * f y).
  { intros x y w A L B W. assert (M : x < w * x + (1 - w) * y < y) by nra.
    assert (MV : forall u v, a <= u -> u < v -> v <= b -> exists z, u < z < v /\ f v - f u = diff f z * (v - u)).
    { intros. apply mean_value_theorem; auto; [now apply (continuous_within _ _ _ _ _ C) | intros; apply D; lra]. }
    destruct (MV x _ A (proj1 M)) as [u [U E]]; [lra|]. destruct (MV (w * x + (1 - w) * y) y) as [v [V G]]; try lra.
    specialize (S u v ltac:(lra) ltac:(lra) ltac:(lra)).
    assert (0 <= w * (1 - w) * (y - x) * (diff f u - diff f v)) by (repeat apply Rmult_le_pos; lra).
    apply (f_equal (Rmult w)) in E. apply (f_equal (Rmult (1 - w))) in G. lra. }
  intros x X y Y w W. destruct (Req_dec w 0) as [->|]; [replace (0 * x + (1 - 0) * y) with y; lra|].
  destruct (Req_dec w 1) as [->|]; [replace (1 * x + (1 - 1) * y) with x; lra|].
  destruct (Rtotal_order x y) as [L | [-> | L]]; [apply K; lra | replace (w * y + (1 - w) * y) with y; lra |].
  replace (w * x + (1 - w) * y) with ((1 - w) * y + (1 - (1 - w)) * x) by ring. specialize (K y x (1 - w)). lra.
Qed.

Lemma slope_at_least f c h m : differentiable f c -> h <> 0 ->
  (forall w, 0 < w <= 1 -> f (c + w * h) - f c >= w * m) -> diff f c * h >= m.
Proof.
  intros D N H. apply Rle_ge, below_all. intros eps E. destruct (small_factor h eps E) as [e [Pos S]].
  destruct (diff_is _ _ D e Pos) as [[d Width] Q], (small_factor h (d / 2)) as [k [K Near]]; [lra|]. simpl in Q.
  assert (W : 0 < Rmin 1 k <= 1 /\ Rmin 1 k <= k) by (clear - K; cases). set (w := Rmin 1 k) in *. clearbody w.
  specialize (H w (proj1 W)). specialize (Near w ltac:(lra)). specialize (S e ltac:(lra)).
  specialize (Q (w * h) ltac:(nra) ltac:(rewrite Rabs_mult, (Rabs_pos_eq w); lra)).
  set (q := (f (c + w * h) - f c) / (w * h)) in *. assert (f (c + w * h) - f c = w * (q * h)) by (unfold q; field; lra).
  assert (m <= q * h) by nra. apply Rabs_def2 in Q. assert ((q - diff f c) * h <= eps); [|lra]. clear - S Q. split_cases; nra.
Qed.

Lemma below_tangent f a b c y : concave f a b -> a <= c <= b -> a <= y <= b -> differentiable f c -> f y <= f c + diff f c * (y - c).
Proof.
  intros H C Y D. destruct (Req_dec y c) as [->|]; [lra|]. assert (diff f c * (y - c) >= f y - f c); [|lra].
  apply slope_at_least; auto; [lra|]. intros w W. specialize (H y Y c C w ltac:(lra)).
  replace (w * y + (1 - w) * c) with (c + w * (y - c)) in H by ring. lra.
Qed.

Lemma above_chord f a b x m y : concave f a b -> a <= x <= m -> m <= y <= b -> (f y - f m) * (m - x) <= (f m - f x) * (y - m).
Proof.
  intros H X Y. destruct (Req_dec x y) as [->|]; [replace m with y; lra|].
  set (w := (y - m) / (y - x)). assert (E : w * (y - x) = y - m) by (unfold w; field; lra).
  specialize (H x ltac:(lra) y ltac:(lra) w ltac:(nra)). replace (w * x + (1 - w) * y) with m in H by lra.
  apply (Rmult_ge_compat_r (y - x)) in H; [|lra]. replace m with (y - w * (y - x)) at 2 4 by lra. lra.
Qed.

Lemma supporting_line f a b m : concave f a b -> a < m < b -> exists s, forall y, a <= y <= b -> f y <= f m + s * (y - m).
Proof.
  intros H M. set (slopes s := exists y, m < y <= b /\ s * (y - m) = f y - f m).
  assert (Has : forall y, m < y <= b -> slopes ((f y - f m) / (y - m))) by (intros y Y; exists y; split; auto; field; lra).
  assert (Up : forall x, a <= x < m -> is_upper_bound slopes ((f m - f x) / (m - x))).
  { intros x X s [y [Y E]]. pose proof (above_chord f a b x m y H ltac:(lra) ltac:(lra)) as K. rewrite <- E in K.
    apply (Rmult_le_reg_r ((m - x) * (y - m))); [nra|]. replace (_ / _ * _) with ((f m - f x) * (y - m)) by (field; lra). lra. }
  destruct (completeness slopes) as [s [U L]]; [eexists; apply (Up a); lra | eexists; apply (Has b); lra |].
  exists s. intros y Y. destruct (Rtotal_order y m) as [K | [-> | K]]; [| lra |].
  - specialize (L _ (Up y ltac:(lra))). assert ((f m - f y) / (m - y) * (m - y) = f m - f y) by (field; lra). nra.
  - specialize (U _ (Has y ltac:(lra))). assert ((f y - f m) / (y - m) * (y - m) = f y - f m) by (field; lra). nra.
Qed.
