import Refimpl.Checker.Bounds

/-! The method `chordal`. -/

namespace Refimpl
open Std

abbrev Pair := Nat × Nat

abbrev Clause := List Int

/-- For each pair of vertices, in either order, the indices at which `pairs` lists it. -/
abbrev Listings := HashMap Pair (List Nat)

def Listings.of (pairs : List Pair) : Listings :=
  group (pairs.zipIdx.flatMap fun ((a, b), i) => [((a, b), i), ((b, a), i)])

/-- The positive literal of a listed pair. -/
def Listings.literal (listings : Listings) (pair : Pair) : Int := (listings.getD pair []).headD 0 + 1

def pairNamed (pair : Pair) : String := s!"parts {pair.1} and {pair.2}"

def clauseOf (listings : Listings) (denied offered : List Pair) : Check Clause := do
  require "pair-unlisted" (denied ++ offered) pairNamed fun pair => !(listings.getD pair []).isEmpty
  return denied.map (-listings.literal ·) ++ offered.map listings.literal

def checkCycle (minor : Minor) (listings : Listings) (names : List Name) : Check Clause := do
  minor.requireNames names
  let v :: a :: p :: others := names.map minor.number
    | throw { rule := "cycle-short", place := "fewer than three entries" }
  requireThat "cycle-short" "three entries" (!others.isEmpty)
  requireThat "cycle-repeat" "a vertex occurs twice" ((HashSet.ofList names).size == names.length)
  let consecutive := (v, a) :: (a, p) :: (p :: others).zip (others ++ [v])
  let denied := consecutive.filter fun (x, y) => y ∉ minor.near x
  let offered := (a, others.getLastD p) :: (p :: others).dropLast.map (v, ·)
  clauseOf listings denied offered

def checkHeavy (setting : Setting) (listings : Listings) (names : NameSet) (bound : Int) :
    Check Clause := do
  setting.minor.requireNames names.toList
  let set := setting.minor.set names
  require "heavy-bound" [bound] (s!"bound {·}") fun bound => (entryAt setting.bounds bound).isSome
  require "heavy-light" [bound] (s!"bound {·}") (setting.isHeavy set)
  let denied := set.toList.flatMap fun v =>
    ((set ∩ Mask.upTo v) \ setting.minor.near v).toList.map (v, ·)
  clauseOf listings denied []

def checkClause (setting : Setting) (listings : Listings) : ClauseEntry → Check Clause
  | .cycle names => checkCycle setting.minor listings names
  | .heavy names bound => checkHeavy setting listings names bound

/-- Takes the hints in order. `refuted` holds the literals that are called false. -/
def propagate (clauses : Array Clause) (refuted : HashSet Int) : (hints : List Int) → Check Unit
  | [] => throw { rule := "step-conflict", place := "no hint" }
  | hint :: later => do
    let some clause := entryAt clauses hint
      | throw { rule := "step-order", place := s!"hint {hint}" }
    let left := clause.filter (!refuted.contains ·)
    if later.isEmpty then
      require "step-conflict" [hint] (s!"hint {·}") fun _ => left.isEmpty
    else
      let unit := left.headD 0
      require "step-unit" [hint] (s!"hint {·}") fun _ => !left.isEmpty && left.all (· == unit)
      propagate clauses (refuted.insert (-unit)) later

def checkStep (variables : Nat) (clauses : Array Clause) (step : Step) : Check Clause := do
  require "step-literal" step.clause (s!"literal {·}") fun literal =>
    literal != 0 && literal.natAbs ≤ variables
  propagate clauses (HashSet.ofList step.clause) step.hints
  return step.clause

def checkChordal (setting : Setting) (proof : Chordal) : Check Unit := do
  let minor := setting.minor
  minor.requireNames (proof.pairs.flatMap fun (a, b) => [a, b])
  let pairs := proof.pairs.map fun (a, b) => (minor.number a, minor.number b)
  let listings := Listings.of pairs
  require "pair-distinct" pairs pairNamed fun pair => (listings.getD pair []).length == 1
  let stated ← extend "clause" (fun _ => checkClause setting listings) #[] proof.clauses.zipIdx
  let clauses ← extend "step" (checkStep pairs.length) stated proof.steps.zipIdx
  requireThat "no-contradiction" "no empty clause comes last" (clauses.back? == some [])

end Refimpl
