import Refimpl.Checker.Rules

/-! Finite sets of numbers, as the bits of one large number. -/

namespace Refimpl

structure Mask where
  bits : Nat
  deriving DecidableEq

namespace Mask

/-- The hash of a number sees only its lowest 64 bits. The remainder by a prime depends on all. -/
instance : Hashable Mask := ⟨fun set => hash (set.bits % 4294967291)⟩

/-- Every shift to the left makes a large number, so the first powers of 2 are made only once. -/
def powers : Array Nat := Array.ofFn (n := 2048) (1 <<< ·.val)

def power (i : Nat) : Nat := if small : i < powers.size then powers[i] else 1 <<< i

instance : Membership Nat Mask := ⟨fun set i => set.bits &&& power i ≠ 0⟩
instance (i : Nat) (set : Mask) : Decidable (i ∈ set) := instDecidableNot
instance : EmptyCollection Mask := ⟨⟨0⟩⟩
instance : Singleton Nat Mask := ⟨fun i => ⟨power i⟩⟩
instance : Union Mask := ⟨fun a b => ⟨a.bits ||| b.bits⟩⟩
instance : Inter Mask := ⟨fun a b => ⟨a.bits &&& b.bits⟩⟩
instance : SDiff Mask := ⟨fun a b => ⟨a.bits ^^^ (a.bits &&& b.bits)⟩⟩

def subset (a b : Mask) : Bool := a ∩ b == a

def meets (a b : Mask) : Bool := a ∩ b != ∅

/-- The numbers from 0 to `i`. -/
def upTo (i : Nat) : Mask := ⟨power (i + 1) - 1⟩

def max? (set : Mask) : Option Nat := if set.bits = 0 then none else some set.bits.log2

/-- The union of one set for each item. -/
@[inline] def unions {α : Type} (items : List α) (set : α → Mask) : Mask :=
  items.foldl (fun union item => union ∪ set item) ∅

def ofList (members : List Nat) : Mask := unions members ({·})

/-- Takes out the greatest member, at most `steps` times, and puts each in front of `found`. -/
def drain : (steps : Nat) → Mask → (found : List Nat) → List Nat
  | 0, _, found => found
  | steps + 1, set, found =>
    if set.bits = 0 then found
    else drain steps ⟨set.bits ^^^ power set.bits.log2⟩ (set.bits.log2 :: found)

def toList (set : Mask) : List Nat := drain (set.bits.log2 + 1) set []

/-- For each key, the numbers that are paired with it. -/
@[specialize] def group {α : Type} [BEq α] [Hashable α] (pairs : List (α × Nat)) : Std.HashMap α Mask :=
  (Refimpl.group pairs).map fun _ members => ofList members

end Mask

end Refimpl
