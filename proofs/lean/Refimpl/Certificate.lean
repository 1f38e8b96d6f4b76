import Std.Data.HashMap
import Std.Data.HashSet
import Refimpl.Definitions

/-!
# What a certificate holds, and what it claims

The shapes are those of docs/certificate.md, under the same names.
-/

namespace Refimpl

/-- The name of a vertex or an edge. -/
abbrev Name := String

abbrev NameSet := Std.HashSet Name

/-- A JSON object whose keys are names. -/
abbrev Table (Value : Type) := Std.HashMap Name Value

/-- A table that also lists its entries as the file does. In that order they lie close together in
memory, so that a pass over a large table is several times as fast. -/
structure Listing (Value : Type) where
  table : Table Value
  entries : List (Name × Value)
  agrees : ∀ {key value}, (key, value) ∈ entries ↔ table[key]? = some value

structure Node where
  id : Int
  parent : Option Int
  bag : NameSet
  cover : Table Rat

structure Upper where
  width : Rat
  nodes : Array Node
  edgeHomes : Listing Int
  vertexTops : Listing Int

inductive BoundEntry where
  | weights (weights : Table Rat)
  | split (set : NameSet) (pivot : Name) (cases : Table Int)

inductive ClauseEntry where
  | cycle (cycle : List Name)
  | heavy (set : NameSet) (bound : Int)

structure Step where
  clause : List Int
  hints : List Int

structure Chordal where
  dilution : List (Name × Name)
  minor : List (List Name)
  bounds : List BoundEntry
  pairs : List (Name × Name)
  clauses : List ClauseEntry
  steps : List Step

structure BundleEntry where
  blocks : List Int
  bags : Table Int
  joins : List (Int × Int)

structure Blocks where
  dilution : List (Name × Name)
  minor : List (List Name)
  bounds : List BoundEntry
  root : NameSet
  blocks : List NameSet
  bundles : List BundleEntry

inductive Method where
  | trivial
  | chordal (proof : Chordal)
  | blocks (proof : Blocks)
  | table (dilution : List (Name × Name)) (rows : Array (Array Name))
  | escape (sets : List NameSet)

structure Lower where
  width : Rat
  method : Method

structure Certificate where
  kind : Kind
  edges : Listing NameSet
  upper : Option Upper
  lower : Option Lower

/-- The hypergraph whose edges are the keys of the table, each holding the names in its set. -/
def hypergraph (edges : Listing NameSet) : Hypergraph Name Name where
  edges := edges.table.keys
  distinct := edges.table.nodup_keys
  holds e v := v ∈ edges.table.getD e ∅

/-- What the two halves of a certificate claim, for weights in `R`. -/
structure Certificate.Claims (c : Certificate) (R : Type) [OrderedField R] : Prop where
  /-- There is a decomposition within the upper width. -/
  upper_bound : ∀ upper, c.upper = some upper →
    (hypergraph c.edges).HasDecomposition c.kind (ofRat upper.width : R)
  /-- There is none within any `w` that is less than the lower width. -/
  lower_bound : ∀ lower, c.lower = some lower →
    ∀ w : R, w < ofRat lower.width → ¬ (hypergraph c.edges).HasDecomposition c.kind w

end Refimpl
