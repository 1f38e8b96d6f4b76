import Refimpl.Checker.Rules

/-! The method `table`. A *place* is the index of a row with the index of a column. -/

namespace Refimpl

def places (size : Nat) : List (Nat × Nat) :=
  (List.range size).flatMap fun i => (List.range size).map (i, ·)

def cellAt (rows : Array (Array Name)) (i j : Nat) : Name := (rows.getD i #[]).getD j ""

/-- Some edge holds the cells `line 0` to `line (size - 1)`. -/
def Graph.holdsLine (graph : Graph) (size : Nat) (line : Nat → Name) : Bool :=
  (graph.holders (line 0)).any fun e => (List.range size).all (line · ∈ graph.members e)

def inOneLine : List (Nat × Nat) → Bool
  | [] => true
  | (i, j) :: others => others.all (·.1 = i) || others.all (·.2 = j)

def checkTable (graph : Graph) (width : Rat) (rows : Array (Array Name)) : Check Unit := do
  let size := rows.size
  let cell := cellAt rows
  require "table-square" rows.toList.zipIdx (s!"row {·.2}") fun (row, _) => row.size = size
  let names := rows.toList.flatMap Array.toList
  let counts := tally (names.map (·, 1))
  require "table-distinct" names vertexNamed fun v => counts.getD v 0 == 1
  require "table-line" (List.range size) (s!"row {·}") fun i => graph.holdsLine size (cell i ·)
  require "table-line" (List.range size) (s!"column {·}") fun j => graph.holdsLine size (cell · j)
  let held := group ((places size).flatMap fun (i, j) => (graph.holders (cell i j)).map (·, i, j))
  require "table-apart" held.toList (edgeNamed ·.1) fun (_, places) => inOneLine places
  requireThat "table-width" "the table is too small" (width ≤ size)

end Refimpl
