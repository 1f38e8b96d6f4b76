import Refimpl.Checker.Table
import Refimpl.Soundness.Cliques

/-! In any FHD, some bag meets every large rectangle of a table, and so costs as much as it has rows. -/

namespace Refimpl
open Std Classical

variable {Vertex Edge R : Type} [OrderedField R]

/-! ## Counting -/

theorem exists_both {α : Type} {p q : α → Bool} {xs : List α} (many : xs.length < xs.countP p + xs.countP q) :
    ∃ x ∈ xs, p x ∧ q x := by
  induction xs <;> grind

theorem exists_extremes {xs : List R} (nonempty : xs ≠ []) :
    (∃ a ∈ xs, ∀ x ∈ xs, a ≤ x) ∧ ∃ b ∈ xs, ∀ x ∈ xs, x ≤ b := by
  induction xs with
  | nil => contradiction
  | cons x xs ih =>
    by_cases empty : xs = []
    · simp [empty]
    have ⟨⟨a, _, _⟩, b, _, _⟩ := ih empty
    exact ⟨⟨if x ≤ a then x else a, by grind⟩, if b ≤ x then x else b, by grind⟩

theorem sum_middle (before after : List R) (x : R) : (before ++ x :: after).sum = x + (before ++ after).sum := by
  induction before <;> grind

/-- The least of `xs` and the greatest of `ys` add up to 1 or more. Take both away, and repeat. -/
theorem le_sum_add_sum {n : Nat} {xs ys : List R} (hx : xs.length = n) (hy : ys.length = n)
    (few : ∀ a b, a + b < 1 → xs.countP (· ≤ a) + ys.countP (· ≤ b) ≤ n) : ofRat n ≤ xs.sum + ys.sum := by
  induction n generalizing xs ys with
  | zero => grind [List.length_eq_zero_iff, ofRat_zero]
  | succ n ih =>
    have ⟨a, ha, least⟩ := (exists_extremes (List.ne_nil_of_length_eq_add_one hx)).1
    have ⟨b, hb, greatest⟩ := (exists_extremes (List.ne_nil_of_length_eq_add_one hy)).2
    have : 0 < xs.countP (· ≤ a) := List.countP_pos_iff.mpr ⟨a, ha, by simp⟩
    have : ys.countP (· ≤ b) = ys.length := List.countP_eq_length.mpr (by simpa using greatest)
    have pair : 1 ≤ a + b := Std.not_lt.mp fun less => by
      have := few a b less
      omega
    obtain ⟨s, t, rfl⟩ := List.append_of_mem ha
    obtain ⟨s', t', rfl⟩ := List.append_of_mem hb
    have rest := ih (xs := s ++ t) (ys := s' ++ t') (by grind) (by grind) fun a' b' less => by
      have before := few a' b' less
      by_cases counted : a ≤ a'
      · simp only [List.countP_append, List.countP_cons] at before ⊢
        grind
      · have : (s ++ t).countP (· ≤ a') = 0 := List.countP_eq_zero.mpr fun x mem => by
          have := least x ((List.sublist_cons_self a t).append_left s |>.mem mem)
          exact fun small => counted (Std.le_trans this (of_decide_eq_true small))
        have := (s' ++ t').countP_le_length (p := (· ≤ b'))
        grind
    rw [sum_middle, sum_middle, Rat.natCast_add, ofRat_add, show ((1 : Nat) : Rat) = 1 from rfl, ofRat_one]
    grind

/-! ## Tables -/

/-- The cells of a row are adjacent, and so are those of a column. Each edge keeps to one of them. -/
structure IsTable (H : Hypergraph Vertex Edge) (n : Nat) (cell : Nat → Nat → Vertex) : Prop where
  row : ∀ i < n, ∀ j < n, ∀ k < n, H.Near (cell i j) (cell i k)
  column : ∀ j < n, ∀ i < n, ∀ k < n, H.Near (cell i j) (cell k j)
  line : ∀ e, ∃ line : Nat ⊕ Nat, ∀ i < n, ∀ j < n, H.holds e (cell i j) → line = .inl i ∨ line = .inr j

variable {H : Hypergraph Vertex Edge} {n : Nat} {cell : Nat → Nat → Vertex}

/-- A choice of more than `n` among the rows and columns of a table. -/
structure Rectangle (n : Nat) where
  rows : Nat → Bool
  columns : Nat → Bool
  large : n < (List.range n).countP rows + (List.range n).countP columns

def Rectangle.Has (X : Rectangle n) (cell : Nat → Nat → Vertex) (v : Vertex) : Prop :=
  ∃ i < n, ∃ j < n, X.rows i ∧ X.columns j ∧ v = cell i j

theorem Rectangle.nonempty (X : Rectangle n) : (∃ i < n, X.rows i) ∧ ∃ j < n, X.columns j := by
  have := X.large
  have rows := (List.range n).countP_le_length (p := X.rows)
  have columns := (List.range n).countP_le_length (p := X.columns)
  have : 0 < (List.range n).countP X.rows ∧ 0 < (List.range n).countP X.columns := by grind
  simpa using this

theorem IsTable.connected (table : IsTable H n cell) (X : Rectangle n) : Connected H.Near (X.Has cell) := by
  rintro _ _ ⟨i, hi, j, hj, row, column, rfl⟩ ⟨k, hk, l, hl, row', column', rfl⟩
  have start : Path H.Near (X.Has cell) _ _ := .start ⟨i, hi, j, hj, row, column, rfl⟩
  have corner := start.step (table.row i hi j hj l hl) ⟨i, hi, l, hl, row, column', rfl⟩
  exact corner.step (table.column l hl i hi k hk) ⟨k, hk, l, hl, row', column', rfl⟩

/-- Two large rectangles share a row or a column. -/
theorem IsTable.touch (table : IsTable H n cell) (X Y : Rectangle n) :
    ∃ v w, X.Has cell v ∧ Y.Has cell w ∧ H.Near v w := by
  have ⟨⟨i, hi, rowX⟩, j, hj, columnX⟩ := X.nonempty
  have ⟨⟨k, hk, rowY⟩, l, hl, columnY⟩ := Y.nonempty
  by_cases many : (List.range n).length < (List.range n).countP X.rows + (List.range n).countP Y.rows
  · have ⟨m, hm, inX, inY⟩ := exists_both many
    rw [List.mem_range] at hm
    exact ⟨_, _, ⟨m, hm, j, hj, inX, columnX, rfl⟩, ⟨m, hm, l, hl, inY, columnY, rfl⟩, table.row m hm j hj l hl⟩
  · have ⟨m, hm, inX, inY⟩ := exists_both (p := X.columns) (q := Y.columns) (xs := List.range n)
      (by grind [X.large, Y.large])
    rw [List.mem_range] at hm
    exact ⟨_, _, ⟨i, hi, m, hm, rowX, inX, rfl⟩, ⟨k, hk, m, hm, rowY, inY, rfl⟩, table.column m hm i hi k hk⟩

/-- If each bag missed a rectangle, these would be a clique in a minor, which no bag holds. -/
theorem IsTable.exists_bag (table : IsTable H n cell) (D : TD H) :
    ∃ u, ∀ X : Rectangle n, ∃ v, X.Has cell v ∧ D.bag u v := by
  refine byContradiction fun none => ?_
  have each (u) : ∃ X : Rectangle n, ¬ ∃ v, X.Has cell v ∧ D.bag u v :=
    not_forall.mp fun all => none ⟨u, all⟩
  have ⟨missed, misses⟩ := axiomOfChoice each
  have ⟨u, all⟩ := (D.merge fun u => table.connected (missed u)).clique_in_bag
    (set := List.finRange D.tree.size) fun a _ b _ =>
      have ⟨v, w, hv, hw, near⟩ := table.touch (missed a) (missed b)
      have ⟨u, atV, atW⟩ := D.together_of_near near
      ⟨u, ⟨v, hv, atV⟩, w, hw, atW⟩
  exact misses u (all u (List.mem_finRange u))

/-- Each edge passes its weight on to its line. The light rows and columns form a rectangle. -/
theorem IsTable.le_weight (table : IsTable H n cell) (D : FHD R H) : ∃ u, ofRat n ≤ H.weight (D.cover u) := by
  have ⟨u, meets⟩ := table.exists_bag D.toTD
  have ⟨line, onLine⟩ := axiomOfChoice table.line
  have nonneg e mem := (D.fractional u e mem).1
  let load l := H.weight fun e => if line e = l then D.cover u e else 0
  refine ⟨u, Std.le_trans (le_sum_add_sum (xs := (List.range n).map (load <| .inl ·))
    (ys := (List.range n).map (load <| .inr ·)) (by simp) (by simp) fun a b less => ?_) ?_⟩
  · refine Nat.le_of_not_lt fun large => ?_
    rw [List.countP_map, List.countP_map] at large
    obtain ⟨_, ⟨i, hi, j, hj, row, column, rfl⟩, inBag⟩ := meets ⟨_, _, large⟩
    have : 1 ≤ load (.inl i) + load (.inr j) := by
      simp only [load, Hypergraph.weight, ← sum_add]
      exact Std.le_trans (D.bag_covered u _ inBag) (sum_le_sum fun e mem => by grind [onLine e i hi j hj])
    simp only [Function.comp, decide_eq_true_eq] at row column
    grind
  · simp only [load, Hypergraph.weight, sum_comm (List.range n), ← sum_add H.edges]
    refine sum_le_sum fun e mem => ?_
    have := nonneg e mem
    rcases line e with k | k <;>
      simp only [Sum.inl.injEq, Sum.inr.injEq, reduceCtorEq, if_false, sum_zero, eq_comm (a := k),
        sum_single List.nodup_range] <;> grind

/-! ## The rules -/

variable {edges : Listing NameSet}

theorem near_of_holdsLine {line : Nat → Name} (passed : (Graph.of edges).holdsLine n line) :
    ∀ j < n, ∀ k < n, (hypergraph edges).Near (line j) (line k) := by
  simp only [Graph.holdsLine, List.any_eq_true, List.all_eq_true, List.mem_range, decide_eq_true_eq,
    mem_holders, mem_members] at passed
  have ⟨e, first, holds⟩ := passed
  exact fun j hj k hk => ⟨e, mem_edges_of_holds first, holds j hj, holds k hk⟩

theorem exists_line {held : List (Nat × Nat)} (passed : inOneLine held) :
    ∃ line : Nat ⊕ Nat, ∀ place ∈ held, line = .inl place.1 ∨ line = .inr place.2 := by
  match held with
  | [] => exact ⟨.inl 0, nofun⟩
  | (i, j) :: others =>
    simp only [inOneLine, Bool.or_eq_true, List.all_eq_true, decide_eq_true_eq] at passed
    cases passed
    · exact ⟨.inl i, by grind⟩
    · exact ⟨.inr j, by grind⟩

theorem checkTable_sound {width : Rat} {rows : Array (Array Name)}
    (passed : checkTable (.of edges) width rows = .ok ()) (D : FHD R (hypergraph edges)) :
    ∃ u, ofRat width ≤ (hypergraph edges).weight (D.cover u) := by
  unfold checkTable at passed
  unpack passed
  have ⟨_, _, tableRows, tableColumns, tableApart, tableWidth⟩ := passed
  have table : IsTable (hypergraph edges) rows.size (cellAt rows) := by
    refine ⟨fun i hi => near_of_holdsLine (tableRows i (by simpa)),
      fun j hj => near_of_holdsLine (tableColumns j (by simpa)), fun e => ?_⟩
    generalize found : group (α := Name) (β := Nat × Nat) _ = held at tableApart
    have apart := all_entries (table := held) (default := []) (P := fun _ places => inOneLine places)
      (fun _ => rfl) (by simpa using tableApart) e
    refine (exists_line apart).imp fun line onLine i hi j hj holds => onLine (i, j) ?_
    simp [← found, places]
    grind
  refine (table.le_weight D).imp fun _ => Std.le_trans (ofRat_le.mpr ?_)
  simpa using tableWidth

end Refimpl
