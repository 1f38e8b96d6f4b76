import Refimpl.Certificate

/-! How a rule is stated, and the few operations on tables that the rules share. -/

namespace Refimpl
open Std

variable {α β : Type}

/-- A rule of docs/certificate.md that is broken, and where. -/
structure Violation where
  rule : String
  place : String

/-- A computation that stops at the first broken rule. -/
abbrev Check := Except Violation

/-- The rule says that something `holds` in each of the `cases`. -/
@[specialize] def require (rule : String) (cases : List α) (place : α → String) (holds : α → Bool) :
    Check Unit :=
  match cases.find? (fun case => !holds case) with
  | some case => .error { rule, place := place case }
  | none => .ok ()

/-- A rule with a single case. -/
abbrev requireThat (rule : String) (place : String) (holds : Bool) : Check Unit :=
  require rule [()] (fun _ => place) (fun _ => holds)

/-- Names the entry of an array in which `check` finds a violation. -/
@[inline] def within (entry : String) (index : Nat) (check : Check α) : Check α :=
  check.mapError fun violation => { violation with place := s!"{entry} {index}, {violation.place}" }

/-- Checks each entry of an array. -/
@[specialize] def each (entry : String) (check : α → Check Unit) : List (α × Nat) → Check Unit
  | [] => .ok ()
  | (next, index) :: later => do
    within entry index (check next)
    each entry check later

/-- Checks the entries of an array in order. Each adds one result, and may use those before it. -/
@[specialize] def extend (entry : String) (derive : Array β → α → Check β) (results : Array β) :
    List (α × Nat) → Check (Array β)
  | [] => .ok results
  | (next, index) :: later => do
    let result ← within entry index (derive results next)
    extend entry derive (results.push result) later

def vertexNamed (name : Name) : String := s!"vertex '{name}'"

def edgeNamed (name : Name) : String := s!"edge '{name}'"

/-- The entry at an index from the file, which may be negative or too large. -/
def entryAt (entries : Array α) (index : Int) : Option α :=
  if index < 0 then none else entries[index.toNat]?

/-- For each key, the values that are paired with it. -/
@[specialize] def group [BEq α] [Hashable α] (pairs : List (α × β)) : HashMap α (List β) :=
  pairs.foldr (fun (key, value) groups => groups.insert key (value :: groups.getD key []))
    (.emptyWithCapacity pairs.length)

/-- For each name, the sum of the amounts that are paired with it. -/
@[specialize] def tally [Add α] [Zero α] (pairs : List (Name × α)) : Table α :=
  pairs.foldr (fun (name, amount) sums => sums.insert name (amount + sums.getD name 0)) ∅

/-- The intersection of two sets, at the cost of the smaller. -/
def common (a b : NameSet) : List Name :=
  if a.size ≤ b.size then a.toList.filter b.contains else b.toList.filter a.contains

/-- A hypergraph that can also be looked up by vertex. -/
structure Graph where
  edges : Table NameSet
  entries : List (Name × NameSet)
  holding : Table (List Name)

def Graph.of (edges : Listing NameSet) : Graph where
  edges := edges.table
  entries := edges.entries
  holding := group (edges.entries.flatMap fun (e, members) => members.toList.map (·, e))

def Graph.members (graph : Graph) (e : Name) : NameSet := graph.edges.getD e ∅

/-- The edges that hold `v`. -/
def Graph.holders (graph : Graph) (v : Name) : List Name := graph.holding.getD v []

def Graph.hasVertex (graph : Graph) (v : Name) : Bool := !(graph.holders v).isEmpty

end Refimpl
