import Refimpl.Checker.Blocks
import Refimpl.Checker.Chordal
import Refimpl.Checker.Escape
import Refimpl.Checker.Upper

/-! The checker, after docs/certificate.md. None of it needs to be trusted: see `Theorem.lean`. -/

namespace Refimpl

def checkLower (kind : Kind) (graph : Graph) (lower : Lower) : Check Unit := do
  requireThat "lower-kind" "the kind is td" (kind != .td)
  match lower.method with
  | .trivial => requireThat "trivial-width" "the width is positive" (lower.width ≤ 0)
  | .chordal proof => checkChordal (← checkSetting kind graph lower.width proof.minor proof.bounds) proof
  | .blocks proof => checkBlocks (← checkSetting kind graph lower.width proof.minor proof.bounds) proof
  | .escape sets => checkEscape kind graph lower.width sets

def violations : Option (Check Unit) → List Violation
  | some (.error violation) => [violation]
  | _ => []

/-- The first broken rule of each half that has one. -/
def check (c : Certificate) : List Violation :=
  let graph := Graph.of c.edges
  violations (c.upper.map (checkUpper c.kind graph)) ++ violations (c.lower.map (checkLower c.kind graph))

end Refimpl
