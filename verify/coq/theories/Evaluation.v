(* Exact evaluation of one case, whose prior is a polynomial density or finitely many atoms. *)
From Audit Require Export Priors Shapes Rules.

(* Polynomials in the innermost variable alone, as coefficients with exponents. *)
Definition powers := list (Q * nat).
Fixpoint at_ (l : powers) (x : R) := match l with [] => 0 | (c, n) :: rest => Q2R c * pow x n + at_ rest x end.

Definition is_power (m : list term) := forallb (same (Var 0)) m.
Definition powers_of (p : polynomial) : option powers :=
  if forallb (fun t => is_power (snd t)) p then Some (map (fun t => (fst t, length (snd t))) p) else None.

Definition nat_Q (n : nat) : Q := Z.of_nat n # 1.
Definition derived : powers -> powers := map (fun t => (reduce (fst t * nat_Q (snd t)), pred (snd t))).
Definition area : powers -> powers := map (fun t => (reduce (fst t / nat_Q (S (snd t))), S (snd t))).
Definition shifted (k : nat) : powers -> powers := map (fun t => (fst t, (snd t + k)%nat)).
Definition negated : powers -> powers := map (fun t => (- fst t, snd t)%Q).
Definition to_the (p : polynomial) (n : nat) := raise_whole p (Z.of_nat n).
Definition applied_to (l : powers) (p : polynomial) := fold_right (fun t => add (scale (fst t) (to_the p (snd t)))) [] l.
Definition mass (l : powers) := fold_right (fun t s => reduce (fst t + s)) 0%Q (area l).

Lemma nat_Q_value n : Q2R (nat_Q n) = INR n.
Proof. unfold nat_Q. now rewrite Q2R_whole, INR_IZR_INZ. Qed.

Lemma powers_of_value P F e body l : powers_of (unpack body) = Some l -> (fun x => value P F (push x e) body) = at_ l.
Proof.
  unfold powers_of. destruct forallb eqn:E; intros [= <-]. apply same_function. intro x. rewrite <- unpack_value.
  induction (unpack body) as [|[c m] p IH]; simpl in *; auto. apply andb_prop in E. destruct E as [M E].
  rewrite (IH E). do 2 f_equal. clear - M. induction m; auto. apply andb_prop in M. destruct M as [A M].
  rewrite <- (same_equal _ _ A). simpl. now rewrite IHm.
Qed.

Lemma to_the_value P F e p n : total (value P F e) (to_the p n) = pow (total (value P F e) p) n.
Proof. unfold to_the. now rewrite raise_whole_value, <- INR_IZR_INZ, power_INR. Qed.

Lemma applied_to_value P F e l p : total (value P F e) (applied_to l p) = at_ l (total (value P F e) p).
Proof. induction l as [|[c n] l IH]; simpl; auto. now rewrite add_value, scale_value, to_the_value, IH. Qed.

Lemma derived_slope l x : derivable_pt_lim (at_ l) x (at_ (derived l) x).
Proof.
  induction l as [|[c n] l IH]; [apply derivable_pt_lim_const|].
  apply (slope_eq _ _ _ _ (derivable_pt_lim_plus _ _ _ _ _ (derivable_pt_lim_scal _ (Q2R c) _ _ (derivable_pt_lim_pow x n)) IH)).
  cbn [derived map at_ fst snd]. rewrite reduce_value, Q2R_mult, nat_Q_value. fold (derived l). ring.
Qed.

Lemma at_continuous l a b : continuous (at_ l) a b.
Proof. apply continuous_at_each. intros. eapply slope_continuity, derived_slope. Qed.

Lemma at_differentiable l x : differentiable (at_ l) x /\ diff (at_ l) x = at_ (derived l) x.
Proof. apply has_slope, derived_slope. Qed.

Lemma at_integral l a b : integral (at_ l) a b = at_ (area l) b - at_ (area l) a.
Proof.
  apply integral_is. exists (at_ (area l)). split; auto. apply primitive_of_slopes. intros x _.
  apply (slope_eq _ _ _ _ (derived_slope _ x)). induction l as [|[c n] l IH]; auto.
  unfold derived, area in *. cbn [map at_ fst snd pred]. rewrite IH. unfold Qdiv.
  rewrite reduce_value, Q2R_mult, reduce_value, Q2R_mult, Q2R_inverse, nat_Q_value. field. now apply not_0_INR.
Qed.

Lemma mass_value l : Q2R (mass l) = integral (at_ l) 0 1.
Proof.
  rewrite at_integral. unfold mass. induction l as [|[c n] l IH]; [simpl; rewrite Q2R_whole; ring|].
  unfold area in *. cbn [map fold_right at_ fst snd]. rewrite reduce_value, Q2R_plus, IH, pow1. simpl. ring.
Qed.

Lemma shifted_value k l x : at_ (shifted k l) x = pow x k * at_ l x.
Proof. induction l as [|[c n] l IH]; simpl; [|rewrite IH, pow_add]; ring. Qed.

Lemma negated_value l x : at_ (negated l) x = - at_ l x.
Proof. induction l as [|[c n] l IH]; simpl; [|rewrite IH, Q2R_opp]; ring. Qed.

(* Bernstein's test: a sum of the x^k (1 - x)^(n - k) with coefficients >= 0 is >= 0 on [0, 1]. *)
Fixpoint bernstein (n : nat) (p : polynomial) :=
  match n with
  | O => match p with [] => true | _ => false end
  | S m =>
      match number_in (snd (divide (Var 0) p)) with
      | Some c =>
          let (q, r) := divide (Var 0) (subtract p (if is_zero c then [] else scale c (to_the (subtract one (atom (Var 0))) m))) in
          match r with [] => if sign_test NotBelow c then bernstein m q else false | _ => false end
      | None => false
      end
  end.

(* A few more degrees than p has let the test pass more often. *)
Definition at_least_zero (p : polynomial) := bernstein (7 + (fold_right (fun t => Nat.max (length (snd t))) O p)) p.

Lemma at_least_zero_sound P F e x p : 0 <= x <= 1 -> at_least_zero p = true -> 0 <= total (value P F (push x e)) p.
Proof.
  intro X. unfold at_least_zero. generalize (7 + fold_right (fun t => Nat.max (length (snd t))) O p)%nat. intro n. revert p.
  induction n as [|n IH]; intro p; cbn [bernstein]; [destruct p; simpl; (easy || lra)|].
  destruct (number_in _) as [c|]; [|easy]. set (rest := subtract p _).
  pose proof (divide_value (value P F (push x e)) (Var 0) rest) as D. destruct (divide _ rest) as [q []]; [|easy].
  destruct (sign_test _ c) eqn:C; [|easy]. apply sign_test_means in C. intro H. apply IH in H.
  unfold rest in D. rewrite subtract_value in D. cbn [fst snd total value push] in D. destruct (is_zero c).
  - cbn [total] in D. nra.
  - rewrite scale_value, to_the_value, subtract_value, one_value, atom_value in D. cbn [value push has_sign] in *.
    pose proof (pow_le (1 - x) n ltac:(lra)). nra.
Qed.

Definition never_negative (l : powers) := at_least_zero (applied_to l (atom (Var 0))).

Lemma never_negative_sound l x : never_negative l = true -> 0 <= x <= 1 -> 0 <= at_ l x.
Proof.
  intros H X. destruct some_prior as [P]. apply (at_least_zero_sound P no_functions (fun _ => 0) x _ X) in H.
  now rewrite applied_to_value, atom_value in H.
Qed.

Lemma rising_powers l : never_negative (derived l) = true -> nondecreasing (at_ l) 0 1.
Proof.
  intro H. apply nondecreasing_by_slope; [apply at_continuous|]. intros x X. destruct (at_differentiable l x) as [D ->].
  split; auto. apply never_negative_sound; auto. lra.
Qed.

Lemma concave_powers l : never_negative (derived (negated (derived l))) = true -> concave (at_ l) 0 1.
Proof.
  intro H. apply concave_by_slope; [apply at_continuous | intros; apply at_differentiable |]. intros x y X L Y.
  rewrite !(proj2 (at_differentiable _ _)). pose proof (rising_powers _ H x ltac:(lra) y ltac:(lra)) as K.
  rewrite !negated_value in K. lra.
Qed.

(* The prior, by its moments and perhaps its density. *)
Record source := { moments : list Q; weight : option powers }.
Definition describes P (s : source) :=
  (forall n m, nth_error (moments s) n = Some m -> expect P (fun p => pow p n) = Q2R m) /\
  forall l, weight s = Some l -> prior_density P (at_ l).

Definition averaged (s : source) (l : powers) :=
  fold_right (fun t sum => match nth_error (moments s) (snd t), sum with
    | Some m, Some r => Some (reduce (fst t * m + r)) | _, _ => None end) (Some 0%Q) l.

Lemma averaged_value P s l : describes P s -> forall m, averaged s l = Some m -> expect P (at_ l) = Q2R m.
Proof.
  intros [D _]. induction l as [|[c n] l IH]; simpl; intro m; [intros [= <-]; now rewrite expect_const, Q2R_whole|].
  destruct nth_error eqn:E, (averaged s l); intros [= <-].
  now rewrite expect_plus, expect_scale, (D _ _ E), reduce_value, Q2R_plus, Q2R_mult, <- (IH _ eq_refl).
Qed.

Definition known (s : source) t :=
  match t with
  | Bind k body a b =>
      match k, powers_of (unpack body) with
      | Expect, Some l => match averaged s l with Some m => constant m | None => atom t end
      | Integral, Some l => subtract (applied_to (area l) (unpack b)) (applied_to (area l) (unpack a))
      | Diff, Some l => applied_to (derived l) (unpack a)
      | _, _ => atom t
      end
  | _ => atom t
  end.

Lemma known_value P s F e t : describes P s -> total (value P F e) (known s t) = value P F e t.
Proof.
  intro D. destruct t as [| | | | |k body a b|]; try apply atom_value. unfold known.
  destruct (powers_of _) as [l|] eqn:E; destruct k; try apply atom_value;
    [destruct (averaged s l) eqn:M; [|apply atom_value] | |]; cbn [value bind_value]; rewrite (powers_of_value _ _ _ _ _ E).
  - rewrite constant_value. symmetry. now apply (averaged_value P s).
  - now rewrite subtract_value, !applied_to_value, !unpack_value, at_integral.
  - rewrite applied_to_value, unpack_value. symmetry. apply at_differentiable.
Qed.

Definition below (z : Z) := compares Above (subtract (constant (z # 1)) (atom (Var 0))).
Definition above (z : Z) := compares Above (subtract (atom (Var 0)) (constant (z # 1))).

Lemma below_holds P F e x z : holds P F (push x e) (below z) <-> x < IZR z.
Proof. unfold below. rewrite compares_holds. values. simpl. lra. Qed.

Lemma above_holds P F e x z : holds P F (push x e) (above z) <-> IZR z < x.
Proof. unfold above. rewrite compares_holds. values. simpl. lra. Qed.

Lemma a_case P F e t part : among part (members false t) = true -> holds P F e part -> holds P F e t.
Proof. intros A H. apply some_case. eauto using among_In. Qed.

Fixpoint true_on_unit t :=
  match t with
  | Op And a b => if true_on_unit a then true_on_unit b else false
  | Op Or a b => if true_on_unit a then true else true_on_unit b
  | Op Nonnegative a _ => at_least_zero (unpack a)
  | _ => false
  end.

Lemma true_on_unit_sound P F e x t : 0 <= x <= 1 -> true_on_unit t = true -> holds P F (push x e) t.
Proof.
  intro X. induction t as [| | |[]| | |]; try discriminate; cbn [true_on_unit holds op_holds].
  - rewrite <- unpack_value. intro. now apply Rle_ge, at_least_zero_sound.
  - destruct (true_on_unit t1); [auto | easy].
  - destruct (true_on_unit t1); auto.
Qed.

Definition proportional (l w : powers) :=
  let x := atom (Var 0) in
  sign_test Above (mass l) &&
  match subtract (scale (mass w) (applied_to l x)) (scale (mass l) (applied_to w x)) with [] => true | _ => false end.

Lemma proportional_density P l w : proportional l w = true -> prior_density P (at_ w) -> prior_density P (at_ l).
Proof.
  unfold proportional. rewrite andb_true_iff, sign_test_means, mass_value. intros [L S] (Pos & Mass & Mean). simpl in L.
  set (c := integral (at_ l) 0 1 / integral (at_ w) 0 1). assert (0 < c) by now apply Rdiv_lt_0_compat.
  assert (E : forall x, at_ l x = c * at_ w x).
  { intro x. destruct (subtract _ _) eqn:Z; [|easy]. apply (f_equal (total (value P no_functions (fun _ => x)))) in Z.
    rewrite subtract_value, !scale_value, !applied_to_value, atom_value, !mass_value in Z. simpl in Z.
    unfold c. field_simplify_eq; lra. }
  repeat split; auto; [intros p X; rewrite E; specialize (Pos p X); nra|]. intros f B.
  apply (graph_same _ _ _ _ _ (graph_combine _ (integral_graph 0 1) c _ _ _ _ (Mean f B) (graph_zero _ (integral_graph 0 1)))).
  - intro. rewrite E. ring.
  - unfold c. field. lra.
Qed.

Definition evident (s : source) t :=
  match t with
  | Op Atomless _ _ => if weight s then true else false
  | Bind All body _ _ => among (below 0) (members false body) && among (above 1) (members false body) && true_on_unit body
  | Bind k body a b =>
      match powers_of (unpack body) with
      | Some l =>
          let unit := match whole_in (unpack a), whole_in (unpack b) with Some Z0, Some 1%Z => true | _, _ => false end in
          match k with
          | Differentiable | Continuous | Bounded => true
          | Integrable => unit
          | Nondecreasing => unit && never_negative (derived l)
          | Nonincreasing => unit && never_negative (derived (negated l))
          | Concave => unit && never_negative (derived (negated (derived l)))
          | Density => match weight s with Some w => proportional l w | None => false end
          | _ => false
          end
      | None => false
      end
  | _ => false
  end.

Lemma evident_sound P s F e t : describes P s -> evident s t = true -> holds P F e t.
Proof.
  intros [_ D]. destruct t as [| | |[]| |k body a b|]; try discriminate; cbn [evident].
  { destruct (weight s); [|easy]. intros _. eapply density_atomless, D, eq_refl. }
  assert (Every : among (below 0) (members false body) && among (above 1) (members false body) && true_on_unit body = true ->
    forall x, holds P F (push x e) body).
  { rewrite !andb_true_iff. intros [[L U] T] x. destruct (Rlt_dec x 0); [now apply (a_case _ _ _ _ _ L), below_holds|].
    destruct (Rlt_dec 1 x); [now apply (a_case _ _ _ _ _ U), above_holds | apply true_on_unit_sound; auto; lra]. }
  destruct (powers_of _) as [l|] eqn:E; [|destruct k; (exact Every || discriminate)]. cbv zeta.
  set (unit := match whole_in (unpack a) with Some _ => _ | None => _ end).
  assert (U : unit = true -> value P F e a = 0 /\ value P F e b = 1).
  { unfold unit. destruct (whole_in (unpack a)) as [[]|] eqn:A, (whole_in (unpack b)) as [[|[]|]|] eqn:B; try discriminate.
    now rewrite <- (whole_in_value (value P F e) _ _ A), <- (whole_in_value (value P F e) _ _ B), !unpack_value. }
  destruct k; try exact Every; try discriminate; cbn [holds bind_holds]; rewrite (powers_of_value _ _ _ _ _ E), ?andb_true_iff; intro H.
  - destruct (weight s) as [w|]; [|easy]. apply (proportional_density P l w); auto.
  - apply at_differentiable.
  - apply bounded_continuous, at_continuous.
  - apply at_continuous.
  - destruct (U H) as [-> ->]. apply bounded_is_integrable, bounded_continuous, at_continuous. lra.
  - destruct (U (proj1 H)) as [-> ->]. apply rising_powers, H.
  - destruct (U (proj1 H)) as [-> ->]. intros x X y Y. pose proof (rising_powers _ (proj2 H) x X y Y) as K.
    rewrite !negated_value in K. lra.
  - destruct (U (proj1 H)) as [-> ->]. apply concave_powers, H.
Qed.

(* A quantifier over the integers of a range is a conjunction. The ends are guessed, and then confirmed. *)
Definition ends body :=
  let guesses := flat_map (fun t => let c := Qnum (constant_part (snd (compared t))) in [c; (- c)%Z]) (members false body) in
  (find (fun z => among (below z) (members false body)) guesses, find (fun z => among (above z) (members false body)) guesses).

Definition settled (s : source) (again : term -> term) t :=
  if evident s t then top else
  match shape_of t with
  | Universal body =>
      match among (Op1 Not (is_whole (atom (Var 0)))) (members false body), ends body with
      | true, (Some first, Some last) =>
          fold_right (fun n => join true (again (at_value body (Int (first + Z.of_nat n))))) top (seq 0 (Z.to_nat (last - first + 1)))
      (* Some radius is positive: that is all that is left of the definedness of a derivative. *)
      | _, _ => if same body (negation (above 0)) then truth false else t
      end
  | _ => t
  end.

Lemma settled_holds P s again F e t : describes P s -> (forall t, holds P F e (again t) <-> holds P F e t) ->
  holds P F e (settled s again t) <-> holds P F e t.
Proof.
  intros D A. unfold settled. destruct (evident s t) eqn:E; [split; [intro; now apply (evident_sound P s) | easy]|].
  pose proof (shape_means P F e t) as S. destruct (shape_of t); try reflexivity. unfold ends. cbv zeta.
  assert (Radius : holds P F e (if same body (negation (above 0)) then truth false else t) <-> holds P F e t).
  { destruct (same body _) eqn:B; [|reflexivity]. rewrite S, truth_holds, (same_equal _ _ B). split; [discriminate|].
    intro H. specialize (H 1). rewrite negation_holds, above_holds in H. lra. }
  destruct among eqn:W; [|exact Radius]. destruct find as [first|] eqn:L; [|exact Radius].
  apply find_some, proj2 in L. destruct find as [last|] eqn:U; [|exact Radius]. clear Radius. apply find_some, proj2 in U. rewrite S.
  assert (K : forall l, holds P F e (fold_right (fun n => join true (again (at_value body (Int (first + Z.of_nat n))))) top l) <->
    Forall (fun n => holds P F (push (IZR (first + Z.of_nat n)) e) body) l).
  { induction l; cbn [fold_right]; [easy|]. now rewrite both_hold, Forall_cons_iff, IHl, A, (proj2 (at_value_agrees _ _ _ _ _)). }
  rewrite K, Forall_forall. split; auto. intros H x. destruct (classic (integer x)) as [[z ->] | N].
  - destruct (Z_lt_le_dec z first); [now apply (a_case _ _ _ _ _ L), below_holds, IZR_lt|].
    destruct (Z_lt_le_dec last z); [now apply (a_case _ _ _ _ _ U), above_holds, IZR_lt|].
    replace z with (first + Z.of_nat (Z.to_nat (z - first)))%Z by lia. apply H, in_seq. lia.
  - apply (a_case _ _ _ _ _ W). change (~ holds P F (push x e) (is_whole (atom (Var 0)))). now rewrite is_whole_holds, atom_value.
Qed.

Definition exactly (s : source) (again : term -> term) :=
  {| longest_power := 100000; longest_sum := 100000; known_number := known s; known_formula := settled s again |}.
Fixpoint evaluated (s : source) (fuel : nat) t :=
  match fuel with O => t | S n => formula_within (exactly s (evaluated s n)) 12 t end.

Theorem evaluated_holds P s fuel : describes P s -> forall F e t, holds P F e (evaluated s fuel t) <-> holds P F e t.
Proof.
  intro D. induction fuel; intros F e t; [reflexivity|]. apply (within_sound P (exactly s (evaluated s fuel)) 12).
  intros G d u. split; [now apply known_value | apply settled_holds; auto].
Qed.

(* Sources *)

Definition no_source := {| moments := []; weight := None |}.

Lemma no_source_describes P : describes P no_source.
Proof. split; [now intros [] | easy]. Qed.

Definition number_of t := number_within (exactly no_source (fun t => t)) 12 t.

Lemma number_of_value P F e t : total (value P F e) (number_of t) = value P F e t.
Proof.
  apply (within_sound P (exactly no_source (fun t => t)) 12). pose proof (no_source_describes P).
  intros G d u. split; [now apply known_value | now apply settled_holds].
Qed.

Lemma tabulated {A} (f : nat -> A) count n m : nth_error (map f (seq 0 count)) n = Some m -> m = f n.
Proof.
  intro H. assert (L : (n < count)%nat).
  { rewrite <- (seq_length count 0), <- (map_length f). apply nth_error_Some. congruence. }
  apply (nth_error_nth _ _ (f O)) in H. now rewrite map_nth, seq_nth in H.
Qed.

(* The density is a term in the variable 0. Its moments are tabulated up to `count`. *)
Definition from_density (shape : term) (count : nat) :=
  match powers_of (number_of shape) with
  | Some l =>
      if never_negative l && sign_test Above (mass l) then
        let scaling := (/ mass l)%Q in
        Some {| moments := map (fun n => reduce (mass (shifted n l) * scaling)) (seq 0 count); weight := Some l |}
      else None
  | None => None
  end.

Lemma from_density_describes shape count s : from_density shape count = Some s -> exists P, describes P s.
Proof.
  unfold from_density. destruct (powers_of _) as [l|]; [|easy]. destruct andb eqn:E; intros [= <-].
  rewrite andb_true_iff, sign_test_means, mass_value in E. destruct E as [Pos Mass]. simpl in Mass.
  destruct (density_is_a_prior (at_ l)) as [P D]; auto.
  - apply bounded_is_integrable, bounded_continuous, at_continuous. lra.
  - intros. apply never_negative_sound; auto. lra.
  - exists P. split; [|now intros w [= <-]]. intros n m H. apply tabulated in H. subst m.
    rewrite reduce_value, Q2R_mult, Q2R_inverse, !mass_value, (same_function _ _ (shifted_value n l)).
    rewrite (integral_is _ _ _ _ (proj2 (proj2 D) (fun p => pow p n) (bounded_continuity _ 0 1 (derivable_continuous _ (derivable_pow n))))).
    field. lra.
Qed.

Definition real_atoms := map (fun a : Q * Q => (Q2R (fst a), Q2R (snd a))).
Definition atoms_moment (atoms : list (Q * Q)) n := fold_right (fun a s => reduce (fst a * Nat.iter n (Qmult (snd a)) 1 + s))%Q 0%Q atoms.
Definition from_atoms (atoms : list (Q * Q)) (count : nat) :=
  if forallb (fun a => Qle_bool 0 (fst a) && Qle_bool 0 (snd a) && Qle_bool (snd a) 1) atoms && Qeq_bool (atoms_moment atoms 0) 1
  then Some {| moments := map (atoms_moment atoms) (seq 0 count); weight := None |} else None.

Lemma atoms_moment_value atoms n : Q2R (atoms_moment atoms n) = mean_over (real_atoms atoms) (fun p => pow p n).
Proof.
  induction atoms as [|[w x] rest IH]; simpl; [apply Q2R_whole|]. rewrite reduce_value, Q2R_plus, Q2R_mult, IH. do 2 f_equal.
  clear. induction n; simpl; [apply Q2R_whole | now rewrite Q2R_mult, IHn].
Qed.

Global Opaque evaluated number_of.

(* What evaluation leaves to be shown. *)
Definition remaining (s : option source) t := match s with Some s => evaluated s 8 t | None => Op0 Bottom end.

Lemma remaining_holds P s t : describes P s -> (forall P, valid P (remaining (Some s) t)) -> valid P t.
Proof. unfold remaining. generalize 8%nat. intros fuel D H F e. apply (evaluated_holds P s fuel D), H. Qed.

Lemma has_source t : ~ forall P, valid P (remaining None t).
Proof. intro H. destruct some_prior as [P]. exact (H P no_functions (fun _ => 0)). Qed.

Lemma nothing_remains t : same t top = true -> forall P, valid P t.
Proof. intro H. now rewrite (same_equal _ _ H). Qed.

Ltac by_evaluation := apply nothing_remains; vm_cast_no_check (eq_refl true).

Theorem true_for_any_prior t : (forall P, valid P (remaining (Some no_source) t)) -> forall P, valid P t.
Proof. intros H P. exact (remaining_holds P _ t (no_source_describes P) H). Qed.

Theorem true_without_prior t : (forall P, valid P (remaining (Some no_source) t)) -> exists P, valid P t.
Proof. destruct some_prior as [P]. exists P. now apply true_for_any_prior. Qed.

Theorem true_with_density shape count t : (forall P, valid P (remaining (from_density shape count) t)) -> exists P, valid P t.
Proof.
  destruct from_density as [s|] eqn:E; intro H; [|now apply has_source in H].
  destruct (from_density_describes _ _ _ E) as [P D]. exists P. exact (remaining_holds P s t D H).
Qed.

Theorem true_with_atoms atoms count t : (forall P, valid P (remaining (from_atoms atoms count) t)) ->
  exists P, (forall f, expect P f = mean_over (real_atoms atoms) f) /\ valid P t.
Proof.
  unfold from_atoms. destruct andb eqn:E; [|intro H; now apply has_source in H].
  rewrite andb_true_iff, forallb_forall, Qeq_bool_iff in E.
  destruct E as [Range One], (atoms_are_a_prior (real_atoms atoms)) as [P D].
  - apply Forall_map, Forall_forall. intros a A. apply Range in A. rewrite !andb_true_iff, !Qle_bool_iff in A.
    destruct A as [[A B] C]. apply Qle_Rle in A, B, C. rewrite Q2R_whole in *. simpl. lra.
  - apply Qeq_eqR in One. now rewrite atoms_moment_value, Q2R_whole in One.
  - intro H. exists P. split; auto. refine (remaining_holds P _ t _ H). clear H. split; [|discriminate].
    intros n m K. apply tabulated in K. now rewrite K, D, atoms_moment_value.
Qed.
