import Refimpl.Checker.Minor

/-! Bounds on the cost of covering a set of the minor's vertices. -/

namespace Refimpl

inductive Bound where
  /-- Each vertex with its weight times `unit`, since integers add faster than fractions. -/
  | weights (scaled : List (Nat × Nat)) (unit : Nat)
  | split (set : Mask) (value : Rat)

def total (scaled : List (Nat × Nat)) (set : Mask) : Nat :=
  scaled.foldl (fun sum (v, weight) => if v ∈ set then sum + weight else sum) 0

def Bound.value (kind : Kind) (vertices : Mask) : Bound → Rat
  | .weights scaled unit =>
    let weight := mkRat (total scaled vertices) unit
    if kind = .fhd then weight else weight.ceil
  | .split set value => if set.subset vertices then value else 0

/-- The value that the bound at this index gives to a set, if there is such a bound. -/
def valueAt (kind : Kind) (bounds : Array Bound) (index : Int) (vertices : Mask) : Option Rat :=
  (entryAt bounds index).map (·.value kind vertices)

def checkWeights (minor : Minor) (weights : List (Name × Rat)) : Check Bound := do
  minor.requireNames (weights.map (·.1))
  require "weights-negative" weights (vertexNamed ·.1) fun (_, weight) => 0 ≤ weight
  let unit := weights.foldl (init := 1) fun unit (_, weight) =>
    if weight.den ∣ unit then unit else unit.lcm weight.den
  let scaled := weights.map fun (v, weight) => (minor.number v, weight.num.toNat * (unit / weight.den))
  let loads := tally (scaled.flatMap fun (v, weight) => (minor.holders v).map (·, weight))
  require "weights-overload" loads.toList (edgeNamed ·.1) fun (_, load) => load ≤ unit
  return .weights scaled unit

def checkSplit (kind : Kind) (minor : Minor) (earlier : Array Bound) (names : NameSet) (pivot : Name)
    (cases : Table Int) : Check Bound := do
  minor.requireNames (pivot :: names.toList)
  let set := minor.set names
  let holders := minor.holders (minor.number pivot)
  requireThat "split-kind" "the kind is fhd" (kind != .fhd)
  require "split-pivot" [pivot] vertexNamed fun pivot => minor.number pivot ∈ set
  require "split-cases" holders edgeNamed cases.contains
  require "split-cases" cases.keys edgeNamed fun e => minor.number pivot ∈ minor.members e
  require "split-order" cases.toList (edgeNamed ·.1) fun (_, index) => (entryAt earlier index).isSome
  let values := cases.toList.filterMap fun (e, index) =>
    valueAt kind earlier index (set \ minor.members e)
  return .split set (1 + values.min?.getD 0)

def checkBound (kind : Kind) (minor : Minor) (earlier : Array Bound) : BoundEntry → Check Bound
  | .weights weights => checkWeights minor weights.toList
  | .split set pivot cases => checkSplit kind minor earlier set pivot cases

def checkBounds (kind : Kind) (minor : Minor) (entries : List BoundEntry) : Check (Array Bound) :=
  extend "bound" (checkBound kind minor) #[] entries.zipIdx

/-- What the methods `chordal` and `blocks` share. -/
structure Setting where
  kind : Kind
  width : Rat
  minor : Minor
  bounds : Array Bound

def Setting.isHeavy (setting : Setting) (vertices : Mask) (index : Int) : Bool :=
  (valueAt setting.kind setting.bounds index vertices).any (setting.width ≤ ·)

def checkSetting (kind : Kind) (graph : Graph) (width : Rat) (parts : List (List Name))
    (entries : List BoundEntry) : Check Setting := do
  let minor ← checkMinor graph parts
  let bounds ← checkBounds kind minor entries
  return { kind, width, minor, bounds }

end Refimpl
