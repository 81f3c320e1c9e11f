(* A linear functional on some functions extends to all of them, by Zermelo's tower of extensions. *)
From Audit Require Export Numbers.
Require Import ClassicalEpsilon PropExtensionality.

Definition graph := (R -> R) -> R -> Prop.
Definition within (G H : graph) := forall f x, G f x -> H f x.

Record linear_graph (G : graph) : Prop := {
  graph_zero : G (fun _ => 0) 0;
  graph_combine : forall c f g x y, G f x -> G g y -> G (fun p => c * f p + g p) (c * x + y);
  graph_only_zero : forall x, G (fun _ => 0) x -> x = 0
}.

Lemma graph_same (G : graph) f g x y : G f x -> (forall p, f p = g p) -> x = y -> G g y.
Proof. intros H E <-. now rewrite <- (same_function _ _ E). Qed.

Lemma graph_unique G f x y : linear_graph G -> G f x -> G f y -> x = y.
Proof.
  intros [_ C U] X Y. assert (-1 * x + y = 0); [|lra].
  apply U, (graph_same G _ _ _ _ (C (-1) _ _ _ _ X Y)); intros; ring.
Qed.

Definition missing (G : graph) := epsilon (inhabits (fun _ => 0)) (fun h => forall x, ~ G h x).
Definition next (G : graph) : graph :=
  fun f x => G f x \/ (forall y, ~ G (missing G) y) /\ exists c, G (fun p => f p - c * missing G p) x.

Lemma next_linear G : linear_graph G -> linear_graph (next G).
Proof.
  intros [Z C U]. unfold next. set (h := missing G). split; auto.
  - assert (K : forall f x, G f x -> exists c, G (fun p => f p - c * h p) x).
    { intros f x H. exists 0. apply (graph_same G _ _ _ _ H); intros; ring. }
    assert (J : forall c f g x y, (exists u, G (fun p => f p - u * h p) x) -> (exists v, G (fun p => g p - v * h p) y) ->
      exists w, G (fun p => c * f p + g p - w * h p) (c * x + y)).
    { intros c f g x y [u X] [v Y]. exists (c * u + v). apply (graph_same G _ _ _ _ (C c _ _ _ _ X Y)); intros; ring. }
    intros c f g x y [X | [N X]] [Y | [N' Y]]; auto 6.
  - intros x [X | [N [c X]]]; auto. destruct (Req_dec c 0) as [->|].
    + apply U, (graph_same G _ _ _ _ X); intros; ring.
    + elim (N (- / c * x + 0)). apply (graph_same G _ _ _ _ (C (- / c) _ _ _ _ X Z)); intros; now field.
Qed.

Section Tower.
  Variable start : graph.
  Hypothesis start_linear : linear_graph start.

  Definition union (S : graph -> Prop) : graph := fun f x => start f x \/ exists G, S G /\ G f x.

  Inductive tower : graph -> Prop :=
  | tower_next G : tower G -> tower (next G)
  | tower_union (S : graph -> Prop) : (forall G, S G -> tower G) -> tower (union S).

  Lemma tower_start G : tower G -> within start G.
  Proof. induction 1; intros f x K; left; auto. Qed.

  Definition ordered G H := within H G \/ within (next G) H.

  Lemma ordered_next G H : ordered G H -> ordered H G -> ordered G (next H).
  Proof.
    intros [A | A] B; [|right; intros f x K; left; auto]. destruct B as [B | B]; [right | now left].
    replace G with H; [now intros f x|]. do 2 (apply same_function; intro). apply propositional_extensionality. split; auto.
  Qed.

  Lemma ordered_union G (S : graph -> Prop) : tower G -> (forall H, S H -> ordered G H) -> ordered G (union S).
  Proof.
    intros T A. destruct (classic (exists H, S H /\ within (next G) H)) as [[H [B C]] | N].
    - right. intros f x K. right. eauto.
    - left. intros f x [K | [H [B K]]]; [now apply tower_start|]. destruct (A H B); [auto | elim N; eauto].
  Qed.

  Lemma tower_ordered H : tower H -> forall G, tower G -> ordered G H.
  Proof.
    induction 1 as [H T IH | S T IH]; intros G TG; [|apply ordered_union; auto].
    apply ordered_next; auto. induction TG; [apply ordered_next | apply ordered_union]; auto.
  Qed.

  Lemma tower_linear G : tower G -> linear_graph G.
  Proof.
    induction 1 as [G _ IH | S T IH]; [now apply next_linear|]. split.
    - left. apply start_linear.
    - intros c f g x y [X | [G [SG X]]] [Y | [H [SH Y]]].
      + left. now apply start_linear.
      + right. exists H. split; auto. apply IH; auto. apply tower_start; auto.
      + right. exists G. split; auto. apply IH; auto. apply tower_start; auto.
      + right. destruct (tower_ordered H (T H SH) G (T G SG)) as [A | A]; [exists G | exists H];
          split; auto; apply IH; auto. apply A. now left.
    - intros x [X | [G [SG X]]]; [now apply start_linear | now apply (IH G)].
  Qed.

  Theorem extended_is : linear (extended start) /\ forall f x, start f x -> extended start f = x.
  Proof.
    unfold extended. apply epsilon_spec. set (G := union tower).
    assert (T : tower G) by now apply tower_union. pose proof (tower_linear G T) as L.
    assert (Total : forall h, exists x, G h x).
    { intro h. apply NNPP. intro N.
      assert (M : forall x, ~ G (missing G) x) by (unfold missing; apply epsilon_spec; exists h; eauto).
      apply (M 0). right. exists (next G). split; [now apply tower_next|]. right. split; auto.
      exists 1. apply (graph_same G _ _ _ _ (graph_zero G L)); intros; ring. }
    destruct (choice _ Total) as [E K]. exists E. split.
    - intros c f g. apply (graph_unique G _ _ _ L (K _)), L; apply K.
    - intros f x X. apply (graph_unique G _ _ _ L (K _)). now left.
  Qed.
End Tower.
