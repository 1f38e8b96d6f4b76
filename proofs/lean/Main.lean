import Refimpl.Program.Limits
import Refimpl.Program.Shapes
import Refimpl.Theorem

/-!
The program. The function `check` that it runs is the one that `check_sound` is about.

The rest lies in the folder `Refimpl`:

- `Definitions.lean` defines hypergraphs, trees, the four kinds of decomposition and their widths.
- `Certificate.lean` has the fields of a certificate and what they claim. `Theorem.lean` has the theorem.
- `Program` reads JSON and the shapes of a certificate, and keeps the limits.
- `Checker` has the rules, each under its name in docs/certificate.md, with a file for each method.
- `Soundness` has the proofs, with a file for each argument of docs/soundness.md.
- `Audit.lean` guards against further axioms, and against compiled code that differs from its definition.

The program is not hardened against costly files. Its hash tables are not randomised, so names that are chosen
to collide can slow it down. Sets in a minor are bit masks, whose memory grows with the square of the number
of parts. Each entry of a dilution costs a pass over all edges.
-/

open Refimpl

def usage : String :=
  "usage: verified-checker CERTIFICATE\n\
  Use - for standard input. The exit code is 0 if valid, 1 if invalid, 2 if unreadable, 3 if undecided."

def claims (c : Certificate) : String :=
  let width := match c.kind with
    | .td => "tw" | .hd => "hw" | .ghd => "ghw" | .fhd => "fhw"
  match c.lower.map (·.width), c.upper.map (·.width) with
  | none, none => s!"nothing is claimed about {width}"
  | none, some upper => s!"{width} <= {upper}"
  | some lower, none => s!"{width} >= {lower}"
  | some lower, some upper =>
    if lower == upper then s!"{width} = {upper}" else s!"{lower} <= {width} <= {upper}"

/-- One line of ASCII, so that no name can steer a terminal or pass for a line of its own. -/
def printable (text : String) : String :=
  let escaped (c : Char) := "\\u{" ++ String.ofList (Nat.toDigits 16 c.toNat) ++ "}"
  text.foldl (fun line c => if ' ' ≤ c && c ≤ '~' then line.push c else line ++ escaped c) ""

/-- The exit code stands even if nobody reads the lines. -/
def conclude (code : UInt8) (lines : List String) : IO Unit := do
  let out ← IO.getStdout
  discard (lines.forM (out.putStrLn ∘ printable) *> out.flush).toBaseIO
  IO.Process.forceExit code

def load (path : String) : IO Certificate := do
  let stream ← if path == "-" then IO.getStdin else .ofHandle <$> IO.FS.Handle.mk path .read
  let data ← readAll stream (← setting "REFIMPL_MAX_BYTES" (2 ^ 28))
  let digitLimit ← setting "PYTHONINTMAXSTRDIGITS" 4300 (least := 0)
  let some text := String.fromUTF8? data | throw (.userError "not UTF-8")
  let json ← IO.ofExcept (Json.parse digitLimit text)
  Runtime.forget json -- freeing it would scatter what is allocated later, and slow the check down
  IO.ofExcept (Certificate.ofJson digitLimit json)

def main (arguments : List String) : IO Unit := do
  let [path] := arguments | stop 2 usage
  if path == "-h" || path == "--help" then stop 2 usage
  let c ← try watchLimits *> load path catch error => stop 2 (printable s!"unreadable: {error}")
  match check c with
  | [] => conclude 0 [s!"valid: {claims c}"]
  | violations => conclude 1 (violations.map fun found => s!"invalid: {found.rule}: {found.place}")
