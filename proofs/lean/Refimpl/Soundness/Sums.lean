import Refimpl.Definitions

/-! Fractions and finite sums in an ordered field. -/

namespace Refimpl
open Classical Lean.Grind

attribute [local instance] Semiring.natCast Ring.intCast
variable {α β R : Type} [OrderedField R]

theorem ofRat_add (a b : Rat) : (ofRat (a + b) : R) = ofRat a + ofRat b :=
  Field.NormNum.ofRat_add a b

theorem ofRat_mul (a b : Rat) : (ofRat (a * b) : R) = ofRat a * ofRat b :=
  Field.NormNum.ofRat_mul a b

theorem ofRat_natCast (n : Nat) : (ofRat n : R) = (n : R) :=
  (Field.NormNum.natCast_eq n).symm

@[simp] theorem ofRat_zero : (ofRat 0 : R) = 0 := (Field.NormNum.ofNat_eq 0).symm

@[simp] theorem ofRat_one : (ofRat 1 : R) = 1 := (Field.NormNum.ofNat_eq 1).symm

theorem ofRat_nonneg {a : Rat} : (0 : R) ≤ ofRat a ↔ 0 ≤ a := by
  have den : (0 : R) < (a.den : R) := OrderedRing.pos_natCast_of_pos _ a.den_pos
  rw [ofRat, Field.div_eq_mul_inv, Field.IsOrdered.le_mul_inv_iff_mul_le _ _ den, Semiring.zero_mul,
    ← Rat.num_nonneg]
  refine ⟨fun h => OrderedRing.le_of_intCast_le_intCast (R := R) _ _ ?_, OrderedRing.nonneg_intCast_of_nonneg _⟩
  rwa [Ring.intCast_zero]

theorem ofRat_le {a b : Rat} : (ofRat a : R) ≤ ofRat b ↔ a ≤ b := by
  have sum : (ofRat b : R) = ofRat (b - a) + ofRat a := by
    rw [← ofRat_add, Rat.sub_add_cancel]
  have := ofRat_nonneg (R := R) (a := b - a)
  constructor <;> grind

theorem ofRat_sum (xs : List α) (f : α → Rat) :
    (ofRat (xs.map f).sum : R) = (xs.map fun x => ofRat (f x)).sum := by
  induction xs <;> simp [ofRat_add, *]

theorem sum_congr {xs : List α} {f g : α → R} (h : ∀ x ∈ xs, f x = g x) :
    (xs.map f).sum = (xs.map g).sum := by
  rw [List.map_congr_left h]

theorem sum_le_sum {xs : List α} {f g : α → R} (h : ∀ x ∈ xs, f x ≤ g x) :
    (xs.map f).sum ≤ (xs.map g).sum := by
  induction xs <;> grind

theorem sum_zero (xs : List α) : (xs.map fun _ => (0 : R)).sum = 0 := by
  induction xs <;> grind

theorem sum_nonneg {xs : List α} {f : α → R} (h : ∀ x ∈ xs, 0 ≤ f x) : 0 ≤ (xs.map f).sum :=
  sum_zero (R := R) xs ▸ sum_le_sum h

theorem exists_pos_of_sum_pos {xs : List α} {f : α → R} (h : 0 < (xs.map f).sum) :
    ∃ x ∈ xs, 0 < f x := by
  induction xs <;> grind

theorem sum_add (xs : List α) (f g : α → R) :
    (xs.map fun x => f x + g x).sum = (xs.map f).sum + (xs.map g).sum := by
  induction xs <;> grind

theorem mul_sum (c : R) (xs : List α) (f : α → R) :
    c * (xs.map f).sum = (xs.map fun x => c * f x).sum := by
  induction xs <;> grind

theorem sum_comm (xs : List α) (ys : List β) (f : α → β → R) :
    (xs.map fun x => (ys.map (f x)).sum).sum = (ys.map fun y => (xs.map (f · y)).sum).sum := by
  induction xs <;> simp [sum_zero, sum_add, *]

theorem le_sum {xs : List α} {f : α → R} (h : ∀ x ∈ xs, 0 ≤ f x) {a : α} (mem : a ∈ xs) :
    f a ≤ (xs.map f).sum := by
  induction xs with
  | nil => contradiction
  | cons x xs ih =>
    have := sum_nonneg (xs := xs) (f := f) (by grind)
    grind

/-- A sum over distinct values, of which only one counts. -/
theorem sum_single [DecidableEq α] {xs : List α} (distinct : xs.Nodup) (a : α) (c : R) :
    (xs.map fun x => if x = a then c else 0).sum = if a ∈ xs then c else 0 := by
  induction xs <;> grind

/-- A sum may leave out terms that are zero. -/
theorem sum_subset {xs ys : List α} (f : α → R) (hx : xs.Nodup) (hy : ys.Nodup) (sub : xs ⊆ ys) :
    (ys.map fun y => if y ∈ xs then f y else 0).sum = (xs.map f).sum := by
  calc (ys.map fun y => if y ∈ xs then f y else 0).sum
    _ = (ys.map fun y => (xs.map fun x => if x = y then f y else 0).sum).sum :=
      sum_congr fun y _ => by rw [sum_single hx]
    _ = (xs.map fun x => (ys.map fun y => if y = x then f x else 0).sum).sum := by
      rw [sum_comm]
      exact sum_congr fun x _ => sum_congr fun y _ => by grind
    _ = (xs.map f).sum := sum_congr fun x mem => by rw [sum_single hy, if_pos (sub mem)]

/-- A sum of zeros and ones counts the ones. -/
theorem sum_eq_count {xs : List α} {f : α → R} (h : ∀ x ∈ xs, f x = 0 ∨ f x = 1) :
    (xs.map f).sum = ofRat (xs.filter (f · = 1)).length := by
  induction xs with
  | nil => exact ofRat_zero.symm
  | cons x xs ih =>
    rw [List.map_cons, List.sum_cons, ih (by grind)]
    by_cases one : f x = 1
    · simp [one, ofRat_add]
      grind
    · simp [one]
      grind

theorem exists_edge_of_covers {H : Hypergraph α β} {γ : β → R} {v : α} (covers : H.Covers γ v) :
    ∃ e ∈ H.edges, H.holds e v ∧ 0 < γ e := by
  have positive : 0 < H.weight (fun e => if H.holds e v then γ e else 0) := by
    grind [Hypergraph.Covers]
  have ⟨e, mem, _⟩ := exists_pos_of_sum_pos positive
  exact ⟨e, mem, by grind⟩

end Refimpl
