import Refimpl.Checker.Mask

/-! The minor. Its vertices are numbers: the indices of the parts. -/

namespace Refimpl
open Std

/-- A search within one part: what it has reached, which edges it has crossed, and where to go on. -/
structure Search where
  reached : NameSet
  crossed : NameSet
  waiting : List Name

def Search.reach (search : Search) (v : Name) : Search :=
  if search.reached.contains v then search
  else { search with reached := search.reached.insert v, waiting := v :: search.waiting }

def Search.cross (graph : Graph) (part : NameSet) (search : Search) (e : Name) : Search :=
  if search.crossed.contains e then search
  else (common part (graph.members e)).foldl reach { search with crossed := search.crossed.insert e }

/-- Each vertex waits only once, so as many steps as the part has vertices are enough. -/
def Search.run (graph : Graph) (part : NameSet) : (steps : Nat) → Search → Search
  | steps + 1, { reached, crossed, waiting := v :: waiting } =>
    run graph part steps ((graph.holders v).foldl (cross graph part) { reached, crossed, waiting })
  | _, search => search

def Graph.isConnected (graph : Graph) : (part : List Name) → Bool
  | [] => false
  | first :: others =>
    let start : Search := { reached := ∅, crossed := ∅, waiting := [first] }
    let search := start.run graph (HashSet.ofList others) (others.length + 1)
    others.all search.reached.contains

structure Minor where
  /-- A part goes by its first name. -/
  numbers : Table Nat
  vertices : Mask
  edges : Table Mask
  holding : HashMap Nat (List Name)
  nearness : HashMap Nat Mask

namespace Minor

def of (graph : Graph) (parts : List (List Name)) : Minor :=
  let incidences := parts.zipIdx.flatMap fun (part, i) => (part.flatMap graph.holders).map (·, i)
  let edges := Mask.group incidences
  let holding := group (edges.toList.flatMap fun (e, members) => members.toList.map (·, e))
  { numbers := HashMap.ofList (parts.zipIdx.map fun (part, i) => (part.headD "", i))
    vertices := Mask.unions edges.toList (·.2)
    edges
    holding
    nearness := holding.map fun _ holders => Mask.unions holders (edges.getD · ∅) }

def hasName (minor : Minor) (name : Name) : Bool := minor.numbers.contains name

def number (minor : Minor) (name : Name) : Nat := minor.numbers.getD name 0

/-- The vertices of the minor that go by these names. -/
def set (minor : Minor) (names : NameSet) : Mask :=
  Mask.ofList (names.toList.map minor.number) ∩ minor.vertices

def members (minor : Minor) (e : Name) : Mask := minor.edges.getD e ∅

/-- The edges that hold `v`. -/
def holders (minor : Minor) (v : Nat) : List Name := minor.holding.getD v []

/-- `v` and the vertices adjacent to it. -/
def near (minor : Minor) (v : Nat) : Mask := minor.nearness.getD v ∅

/-- The vertices outside `set` that are adjacent to one inside it. -/
def border (minor : Minor) (set : Mask) : Mask := Mask.unions set.toList minor.near \ set

def requireNames (minor : Minor) (names : List Name) : Check Unit :=
  require "proof-vertex" names vertexNamed minor.hasName

end Minor

def checkMinor (graph : Graph) (parts : List (List Name)) : Check Minor := do
  let names := parts.flatten
  require "minor-vertex" names vertexNamed graph.hasVertex
  let counts := tally (names.map (·, 1))
  require "minor-disjoint" names vertexNamed fun v => counts.getD v 0 == 1
  require "minor-connected" parts.zipIdx (s!"part {·.2}") fun (part, _) => graph.isConnected part
  return Minor.of graph parts

end Refimpl
