import Refimpl.Checker.Minor

/-! The method `escape`. Its arena is held as a minor in which each part is one vertex. -/

namespace Refimpl
open Std

/-- Grows `found` within `set`, from the vertices that were added last, until nothing is added. -/
def Minor.grow (minor : Minor) (set : Mask) : (steps : Nat) → (found latest : Mask) → Option Mask
  | 0, _, _ => none
  | steps + 1, found, latest =>
    let added := (Mask.unions latest.toList minor.near ∩ set) \ found
    if added = ∅ then some found else minor.grow set steps (found ∪ added) added

/-- The components of `set` that meet `left`. There are enough steps for all. -/
def Minor.componentsAt (minor : Minor) (set : Mask) : (steps : Nat) → (left : Mask) → List Mask
  | 0, _ => []
  | steps + 1, left =>
    match (left ∩ set).max?.bind fun v => minor.grow set (v + 1) {v} {v} with
    | some component => component :: minor.componentsAt set steps (left \ component)
    | none => []

def Minor.components (minor : Minor) (set : Mask) : List Mask :=
  minor.componentsAt set (set.bits.log2 + 1) set

def distinct (sets : List Mask) : List Mask := (HashSet.ofList sets).toList

/-- A set on which moves are made. Only what an edge takes of it and of its border matters. -/
structure Position where
  inside : Mask
  border : Mask
  traces : List Mask

def Position.of (arena : Minor) (inside : Mask) : Position :=
  let border := arena.border inside
  let scene := inside ∪ border
  { inside, border, traces := distinct (arena.edges.toList.map (·.2 ∩ scene)) }

/-- What one more edge can make of `taken`. It holds one open vertex of the border, while there is
one, and after that it takes more of the inside. The edges of any move can be put in such an order. -/
def Position.next (position : Position) (taken : Mask) : List Mask :=
  let wanted : Mask := match (position.border \ taken).max? with
    | some v => {v}
    | none => position.inside \ taken
  (position.traces.filter wanted.meets).map (taken ∪ ·)

/-- `good` holds for each of `sets`, and for all that up to `k` more edges can make of them. -/
def Position.explore (position : Position) (good : Mask → Bool) : (k : Nat) → (sets : List Mask) → Bool
  | 0, sets => sets.all good
  | k + 1, sets =>
    sets.isEmpty || sets.all good && position.explore good k (distinct (sets.flatMap position.next))

/-- If `taken` is what a move takes, some component of the rest is listed. -/
def Position.escapes (position : Position) (arena : Minor) (listed : HashSet Mask) (taken : Mask) : Bool :=
  let isMove := position.border.subset taken && position.inside.meets taken
  let rest := position.inside \ taken
  !isMove || listed.contains rest || (arena.components rest).any listed.contains

def checkEscape (kind : Kind) (graph : Graph) (width : Rat) (sets : List NameSet) : Check Unit := do
  requireThat "escape-kind" "the kind is not hd" (kind == .hd)
  let first :: _ := sets
    | throw { rule := "escape-arena", place := "no first set" }
  require "escape-arena" (sets.flatMap (·.toList)) vertexNamed fun v =>
    first.contains v && graph.hasVertex v
  let arena := Minor.of graph (first.toList.map ([·]))
  let positions := arena.vertices :: sets.tail.map arena.set
  require "escape-connected" positions.zipIdx (s!"set {·.2}") fun (inside, _) =>
    (arena.components inside).contains inside
  let listed := HashSet.ofList positions
  require "escape-caught" positions.zipIdx (s!"set {·.2}") fun (inside, _) =>
    let position := Position.of arena inside
    position.explore (position.escapes arena listed) (width.ceil - 1).toNat [∅]

end Refimpl
