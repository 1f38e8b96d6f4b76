import Refimpl.Checker.Blocks
import Refimpl.Checker.Chordal
import Refimpl.Checker.Dilution
import Refimpl.Checker.Escape
import Refimpl.Checker.Table
import Refimpl.Checker.Upper

/-! The checker, after docs/certificate.md. None of it needs to be trusted: see `Theorem.lean`. -/

namespace Refimpl

def checkLower (kind : Kind) (edges : Listing NameSet) (lower : Lower) : Check Unit := do
  requireThat "lower-kind" "the kind is td" (kind != .td)
  match lower.method with
  | .trivial => requireThat "trivial-width" "the width is positive" (lower.width ≤ 0)
  | .chordal proof =>
    let diluted ← checkDilution edges proof.dilution
    checkChordal (← checkSetting kind (.of diluted) lower.width proof.minor proof.bounds) proof
  | .blocks proof =>
    let diluted ← checkDilution edges proof.dilution
    checkBlocks (← checkSetting kind (.of diluted) lower.width proof.minor proof.bounds) proof
  | .table dilution rows => checkTable (.of (← checkDilution edges dilution)) lower.width rows
  | .escape sets => checkEscape kind (.of edges) lower.width sets

def violations : Option (Check Unit) → List Violation
  | some (.error violation) => [violation]
  | _ => []

/-- The first broken rule of each half that has one. -/
def check (c : Certificate) : List Violation :=
  violations (c.upper.map (checkUpper c.kind (.of c.edges))) ++ violations (c.lower.map (checkLower c.kind c.edges))

end Refimpl
