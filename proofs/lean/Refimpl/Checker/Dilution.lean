import Refimpl.Checker.Rules

/-! The dilution: vertices are deleted, and the edges at each become one. -/

namespace Refimpl
open Std

/-- Deletes `v` and the edges that hold it. Their union, without `v`, takes the name `e`. -/
def diluteAt (edges : Listing NameSet) (v e : Name) : Listing NameSet :=
  let union := HashSet.ofList ((edges.entries.filter (v ∈ ·.2)).flatMap (·.2.toList))
  let table := (edges.table.filter fun _ members => v ∉ members).insert e (union.erase v)
  { table, entries := table.toList, agrees := by simp }

def checkDilution (edges : Listing NameSet) : List (Name × Name) → Check (Listing NameSet)
  | [] => .ok edges
  | (v, e) :: later => do
    require "dilution-edge" [v] vertexNamed fun v => v ∈ edges.table.getD e ∅
    checkDilution (diluteAt edges v e) later

end Refimpl
