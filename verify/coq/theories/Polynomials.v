(* Polynomials with rational coefficients in arbitrary terms, kept sorted. *)
From Audit Require Export Syntax.

Definition polynomial := list (Q * list term).

Definition reduce (c : Q) := match Qden c with xH => c | _ => Qred c end.
Definition is_zero (c : Q) := match Qnum c with Z0 => true | _ => false end.
Definition constant (c : Q) : polynomial := if is_zero c then [] else [(c, [])].
Definition one : polynomial := [(1%Q, [])].
Definition atom (t : term) : polynomial := [(1%Q, [t])].

(* Lexicographic in the exponents, so that multiplying by a monomial keeps a polynomial sorted. *)
Fixpoint monomial_order (m n : list term) :=
  match m, n with
  | [], [] => Eq
  | [], _ => Gt
  | _, [] => Lt
  | a :: m', b :: n' => order a b >>> monomial_order m' n'
  end.

Fixpoint merge (m : list term) : list term -> list term :=
  match m with
  | [] => fun n => n
  | a :: m' => fix into n :=
      match n with [] => m | b :: n' => match order a b with Gt => b :: into n' | _ => a :: merge m' n end end
  end.

Fixpoint add (p : polynomial) : polynomial -> polynomial :=
  match p with
  | [] => fun q => q
  | (c, m) :: p' => fix into q :=
      match q with
      | [] => p
      | (d, n) :: q' =>
          match monomial_order m n with
          | Lt => (c, m) :: add p' q
          | Gt => (d, n) :: into q'
          | Eq => let s := reduce (c + d) in if is_zero s then add p' q' else (s, m) :: add p' q'
          end
      end
  end.

Definition times (c : Q) (m : list term) (p : polynomial) : polynomial :=
  if is_zero c then [] else map (fun t => (reduce (c * fst t), merge m (snd t))) p.
Definition scale c := times c [].
Definition subtract p q := add p (scale (-1) q).
Fixpoint mul (p q : polynomial) : polynomial := match p with [] => [] | (c, m) :: p' => add (times c m q) (mul p' q) end.

Fixpoint raise (p : polynomial) (n : positive) :=
  match n with
  | xH => p
  | xO k => let half := raise p k in mul half half
  | xI k => let half := raise p k in mul p (mul half half)
  end.

Definition number_in (p : polynomial) := match p with [] => Some 0%Q | [(c, [])] => Some c | _ => None end.
Definition whole_in (p : polynomial) := match number_in p with Some (z # 1) => Some z | _ => None end.
Definition leading (p : polynomial) := match p with (c, _) :: _ => if is_zero c then 1%Q else c | [] => 1%Q end.

Definition pack_monomial := fold_right (Op Mul) (Int 1).
Fixpoint pack (p : polynomial) := match p with [] => nought | (c, m) :: p' => Plus c (pack_monomial m) (pack p') end.
Fixpoint factors t := match t with Op Mul a b => a :: factors b | Int 1 => [] | _ => [t] end.
Fixpoint unpack t : polynomial :=
  match t with Plus c a b => (c, factors a) :: unpack b | Int 0 => [] | _ => atom t end.

Fixpoint product_of (v : term -> R) (m : list term) := match m with [] => 1 | a :: m' => v a * product_of v m' end.
Fixpoint total (v : term -> R) (p : polynomial) :=
  match p with [] => 0 | (c, m) :: p' => Q2R c * product_of v m + total v p' end.

Lemma Q2R_whole z : Q2R (z # 1) = IZR z.
Proof. unfold Q2R. simpl. field. Qed.

Lemma reduce_value c : Q2R (reduce c) = Q2R c.
Proof. unfold reduce. destruct (Qden c); auto; apply Qeq_eqR, Qred_correct. Qed.

Lemma sign_of c : match Qnum c with Z0 => Q2R c = 0 | Zpos _ => Q2R c > 0 | Zneg _ => Q2R c < 0 end.
Proof.
  destruct c as [z d]. unfold Q2R. simpl.
  assert (0 < / IZR (Zpos d)) by now apply Rinv_0_lt_compat, IZR_lt.
  destruct z; [ring | assert (0 < IZR (Zpos p)) by now apply IZR_lt | assert (IZR (Zneg p) < 0) by now apply IZR_lt]; nra.
Qed.

Lemma is_zero_means c : if is_zero c then Q2R c = 0 else Q2R c <> 0.
Proof. unfold is_zero. pose proof (sign_of c). destruct (Qnum c); lra. Qed.

Lemma Q2R_inverse c : Q2R (/ c) = / Q2R c.
Proof.
  destruct (Qeq_dec c 0) as [E|]; [|now apply Q2R_inv].
  rewrite (Qeq_eqR _ _ E), (Qeq_eqR (/ c) 0), Q2R_whole; [now rewrite Rinv_0 | now rewrite E].
Qed.

Lemma Q2R_floor c : Int_part (Q2R c) = Qfloor c.
Proof.
  apply Int_part_is. rewrite <- plus_IZR, <- !Q2R_whole.
  split; [apply Qle_Rle, Qfloor_le | apply Qlt_Rlt, Qlt_floor].
Qed.

Lemma leading_nonzero p : Q2R (leading p) <> 0.
Proof.
  destruct p as [|[c m] p]; simpl; [|pose proof (is_zero_means c); destruct (is_zero c)];
    rewrite ?Q2R_whole; lra.
Qed.

Lemma monomial_order_equal m : forall n, monomial_order m n = Eq -> m = n.
Proof.
  induction m; intros [] H; try easy. apply both_equal in H. destruct H. f_equal; auto using order_equal.
Qed.

Lemma merge_value v m : forall n, product_of v (merge m n) = product_of v m * product_of v n.
Proof.
  induction m as [|a m IH]; [intro; simpl; ring|]. induction n as [|b n IHn]; [simpl; ring|].
  simpl in *. destruct (order a b); simpl; rewrite ?IH, ?IHn; simpl; ring.
Qed.

Lemma add_value v p : forall q, total v (add p q) = total v p + total v q.
Proof.
  induction p as [|[c m] p IH]; [intro; simpl; ring|]. induction q as [|[d n] q IHq]; [simpl; ring|].
  simpl in *. destruct (monomial_order m n) eqn:E; simpl; rewrite ?IH, ?IHq; simpl; try ring.
  apply monomial_order_equal in E. subst. pose proof (is_zero_means (reduce (c + d))) as Z.
  destruct is_zero; simpl; rewrite IH; rewrite reduce_value, Q2R_plus in *; [|ring].
  replace (Q2R c) with (- Q2R d) by lra. ring.
Qed.

Lemma times_value v c m p : total v (times c m p) = Q2R c * product_of v m * total v p.
Proof.
  unfold times. pose proof (is_zero_means c) as Z. destruct is_zero; [rewrite Z; simpl; ring|].
  induction p as [|[d n] p IH]; simpl; [|rewrite IH, reduce_value, Q2R_mult, merge_value]; ring.
Qed.

Lemma scale_value v c p : total v (scale c p) = Q2R c * total v p.
Proof. unfold scale. rewrite times_value. simpl. ring. Qed.

Lemma subtract_value v p q : total v (subtract p q) = total v p - total v q.
Proof. unfold subtract. rewrite add_value, scale_value, Q2R_whole. ring. Qed.

Lemma mul_value v p q : total v (mul p q) = total v p * total v q.
Proof. induction p as [|[c m] p IH]; simpl; [|rewrite add_value, times_value, IH]; ring. Qed.

Lemma raise_value v p n : total v (raise p n) = pow (total v p) (Pos.to_nat n).
Proof.
  induction n; cbn [raise]; rewrite ?mul_value, ?IHn, ?Pos2Nat.inj_xI, ?Pos2Nat.inj_xO, ?Pos2Nat.inj_1;
    simpl; rewrite ?Nat.add_0_r, ?pow_add; ring.
Qed.

Lemma constant_value v c : total v (constant c) = Q2R c.
Proof. unfold constant. pose proof (is_zero_means c). destruct is_zero; simpl; lra. Qed.

Lemma one_value v : total v one = 1.
Proof. simpl. rewrite Q2R_whole. ring. Qed.

Lemma atom_value v t : total v (atom t) = v t.
Proof. simpl. rewrite Q2R_whole. ring. Qed.

Lemma number_in_value v p c : number_in p = Some c -> total v p = Q2R c.
Proof. destruct p as [|[d []] []]; intros [= <-]; simpl; rewrite ?Q2R_whole; ring. Qed.

Lemma whole_in_value v p z : whole_in p = Some z -> total v p = IZR z.
Proof.
  unfold whole_in. destruct (number_in p) as [[n []]|] eqn:E; intros [= <-].
  now rewrite (number_in_value v _ _ E), Q2R_whole.
Qed.

Lemma pack_monomial_value P F e m : value P F e (pack_monomial m) = product_of (value P F e) m.
Proof. induction m; simpl; congruence. Qed.

Lemma pack_value P F e p : value P F e (pack p) = total (value P F e) p.
Proof. induction p as [|[c m] p IH]; simpl; now rewrite ?pack_monomial_value, ?IH. Qed.

Lemma factors_value P F e t : product_of (value P F e) (factors t) = value P F e t.
Proof.
  induction t as [[|[]|]| | |[]| | |]; try apply Rmult_1_r; [reflexivity|]. simpl. now rewrite IHt2.
Qed.

Lemma unpack_value P F e t : total (value P F e) (unpack t) = value P F e t.
Proof. induction t as [[]| | | | | |]; try apply atom_value; simpl; now rewrite ?factors_value, ?IHt2. Qed.

#[export] Hint Rewrite add_value scale_value subtract_value mul_value raise_value constant_value one_value
  atom_value pack_value unpack_value Q2R_whole Q2R_inverse Q2R_opp : values.
Ltac values := autorewrite with values.
Global Opaque add scale subtract mul raise constant one atom.
