import Refimpl.Checker.Mask
import Refimpl.Soundness.Rules

/-! The operations on masks are those on sets. -/

namespace Refimpl.Mask

variable {α : Type} {a b : Mask} {i j : Nat}

theorem power_eq : power i = 2 ^ i := by
  simp [power, powers, Nat.one_shiftLeft]

theorem mem_def : i ∈ a ↔ a.bits.testBit i := by
  show a.bits &&& power i ≠ 0 ↔ _
  refine ⟨fun nonzero => ?_, fun set zero => ?_⟩
  · have ⟨j, set⟩ := Nat.exists_testBit_of_ne_zero nonzero
    simp [power_eq, Nat.testBit_two_pow] at set
    grind
  · simpa [power_eq, set] using congrArg (·.testBit i) zero

theorem eq_iff : a = b ↔ ∀ i, i ∈ a ↔ i ∈ b := by
  refine ⟨by simp +contextual, fun same => ?_⟩
  exact congrArg mk (Nat.eq_of_testBit_eq fun i => Bool.eq_iff_iff.mpr (by simpa [mem_def] using same i))

@[simp, grind .] theorem not_mem_empty : i ∉ (∅ : Mask) := by
  simp [mem_def, EmptyCollection.emptyCollection]

@[simp, grind =] theorem mem_singleton : i ∈ ({j} : Mask) ↔ i = j := by
  simp [mem_def, singleton, power_eq, Nat.testBit_two_pow, eq_comm]

@[simp, grind =] theorem mem_union : i ∈ a ∪ b ↔ i ∈ a ∨ i ∈ b := by
  simp [mem_def, Union.union]

@[simp, grind =] theorem mem_inter : i ∈ a ∩ b ↔ i ∈ a ∧ i ∈ b := by
  simp [mem_def, Inter.inter]

@[simp, grind =] theorem mem_sdiff : i ∈ a \ b ↔ i ∈ a ∧ i ∉ b := by
  simp only [mem_def, SDiff.sdiff]
  grind

@[simp, grind =] theorem mem_upTo : i ∈ upTo j ↔ i ≤ j := by
  simp [mem_def, upTo, power_eq, Nat.lt_succ_iff]

@[simp] theorem subset_iff : a.subset b ↔ ∀ i ∈ a, i ∈ b := by
  simp [subset, eq_iff]

@[simp] theorem meets_iff : a.meets b ↔ ∃ i, i ∈ a ∧ i ∈ b := by
  simp [meets, eq_iff]

theorem mem_of_max? (found : a.max? = some i) : i ∈ a := by
  grind [max?, mem_def, Nat.testBit_log2]

theorem not_mem_of_max? (empty : a.max? = none) : i ∉ a := by
  grind [max?, mem_def]

@[simp] theorem mem_unions {items : List α} {set : α → Mask} :
    i ∈ unions items set ↔ ∃ item ∈ items, i ∈ set item := by
  have general (start : Mask) : i ∈ items.foldl (fun union item => union ∪ set item) start ↔
      i ∈ start ∨ ∃ item ∈ items, i ∈ set item := by
    induction items generalizing start <;> simp [or_assoc, *]
  simpa [unions] using general ∅

@[simp] theorem mem_ofList {members : List Nat} : i ∈ ofList members ↔ i ∈ members := by
  simp [ofList]

theorem mem_drain {steps : Nat} {found : List Nat} (small : ∀ j ∈ a, j < steps) :
    i ∈ drain steps a found ↔ i ∈ a ∨ i ∈ found := by
  induction steps generalizing a found with
  | zero => grind [drain]
  | succ steps ih =>
    rw [drain]
    split
    · simp [mem_def, *]
    · rename_i nonzero
      have top : a.bits.log2 ∈ a := mem_def.mpr (Nat.testBit_log2 nonzero)
      have greatest (j) (mem : j ∈ a) : j ≤ a.bits.log2 :=
        (Nat.le_log2 nonzero).mpr (Nat.ge_two_pow_of_testBit (mem_def.mp mem))
      have rest (j) : j ∈ (⟨a.bits ^^^ power a.bits.log2⟩ : Mask) ↔ j ∈ a ∧ j ≠ a.bits.log2 := by
        simp only [mem_def, Nat.testBit_xor, power_eq, Nat.testBit_two_pow] at top ⊢
        grind
      rw [ih (by grind)]
      grind

@[simp] theorem mem_toList : i ∈ a.toList ↔ i ∈ a := by
  refine (mem_drain fun j mem => ?_).trans (by simp)
  exact (Nat.pow_lt_pow_iff_right Nat.one_lt_two).mp
    (Nat.lt_of_le_of_lt (Nat.ge_two_pow_of_testBit (mem_def.mp mem)) Nat.lt_log2_self)

@[simp] theorem mem_group [BEq α] [LawfulBEq α] [Hashable α] {pairs : List (α × Nat)} {key : α} :
    i ∈ (group pairs).getD key ∅ ↔ (key, i) ∈ pairs := by
  rw [← Refimpl.mem_group, group, Std.HashMap.getD_map, Std.HashMap.getD_eq_getD_getElem?]
  cases (Refimpl.group pairs)[key]? <;> simp

end Refimpl.Mask
