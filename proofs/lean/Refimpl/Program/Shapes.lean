import Refimpl.Certificate
import Refimpl.Program.Json

/-! From JSON values to a `Certificate`: the section "Shapes" of docs/certificate.md. -/

namespace Refimpl.Shapes

/-- Why a value lacks its shape, and the keys and indices that lead to it. -/
structure Fault where
  path : String := ""
  cause : String

/-- Knows the limit on digits, and may end in a fault. -/
abbrev Reading := ReaderT Nat (Except Fault)

abbrev Shape (α : Type) := Json → Reading α

variable {α : Type}

def refuse (cause : String) : Reading α := throw { cause }

@[macro_inline] def under (step : String) (reading : Reading α) : Reading α :=
  tryCatch reading fun fault => throw { fault with path := step ++ fault.path }

def name : Shape Name
  | .string text => pure text
  | _ => refuse "expected a string"

def integer : Shape Int
  | .integer value => pure value
  | _ => refuse "expected an integer"

def digits (text : String.Slice) : Reading Nat := do
  match readDigits (← read) text with
  | .ok value => pure value
  | .error cause => refuse s!"expected a number such as '2' or '3/2': {cause}"

def number : Shape Rat := fun json => do
  let text ← name json
  let sign := if text.startsWith '-' then -1 else 1
  match ((text.dropPrefix '-').split '/').toList with
  | [whole] => return (sign * (← digits whole) : Int)
  | [above, below] =>
    let denominator ← digits below
    if denominator == 0 then refuse "the denominator is 0"
    return mkRat (sign * (← digits above)) denominator
  | _ => refuse "expected a number such as '2' or '3/2'"

@[inline] def nullOr (shape : Shape α) : Shape (Option α)
  | .null => pure none
  | json => some <$> shape json

@[specialize] def array (item : Shape α) : Shape (List α)
  | .array items => items.mapIdxM fun index json => under s!"[{index}]" (item json)
  | _ => refuse "expected an array"

def pair (item : Shape α) : Shape (α × α) := fun json => do
  let [first, second] ← array item json | refuse "expected an array of two"
  return (first, second)

def set : Shape NameSet := fun json => do
  let names ← array name json
  return (Std.HashSet.emptyWithCapacity names.length).insertMany names

@[specialize] def listing (item : Shape α) : Shape (Listing α)
  | .object members => do
    let empty : Listing α := ⟨.emptyWithCapacity members.length, [], by simp⟩
    let ⟨table, backwards, agrees⟩ ← members.foldlM (init := empty) fun ⟨table, found, agrees⟩ (key, json) => do
      if repeated : table.contains key then refuse s!"the key '{key}' is repeated"
      else
        let value ← under s!"['{key}']" (item json)
        return ⟨table.insert key value, (key, value) :: found, by grind⟩
    return ⟨table, backwards.reverse, by simp [agrees]⟩
  | _ => refuse "expected an object"

@[inline] def table (item : Shape α) : Shape (Table α) := fun json => (·.table) <$> listing item json

/-- The value under `key` in an object. -/
@[specialize] def field (json : Json) (key : String) (shape : Shape α) : Reading α := do
  let .object members := json | refuse "expected an object"
  let some value := members.lookup key | refuse s!"the field '{key}' is missing"
  under s!".{key}" (shape value)

/-- The object has no other fields than these, and none twice. -/
def only (json : Json) (keys : List String) : Reading Unit := do
  let .object members := json | refuse "expected an object"
  for (key, _) in members do
    if !keys.contains key then refuse s!"the field '{key}' is unknown"
    if members.countP (·.1 == key) > 1 then refuse s!"the key '{key}' is repeated"

def node : Shape Node := fun json => do
  only json ["id", "parent", "bag", "cover"]
  return {
    id := ← field json "id" integer
    parent := ← field json "parent" (nullOr integer)
    bag := ← field json "bag" set
    cover := ← field json "cover" (table number) }

def upper : Shape Upper := fun json => do
  only json ["width", "nodes", "edge_homes", "vertex_tops"]
  return {
    width := ← field json "width" number
    nodes := (← field json "nodes" (array node)).toArray
    edgeHomes := ← field json "edge_homes" (listing integer)
    vertexTops := ← field json "vertex_tops" (listing integer) }

def bound : Shape BoundEntry := fun json => do
  match ← field json "rule" name with
  | "weights" =>
    only json ["rule", "weights"]
    return .weights (← field json "weights" (table number))
  | "split" =>
    only json ["rule", "set", "pivot", "cases"]
    return .split (← field json "set" set) (← field json "pivot" name)
      (← field json "cases" (table integer))
  | _ => refuse "expected the rule 'weights' or 'split'"

def clause : Shape ClauseEntry := fun json => do
  match ← field json "rule" name with
  | "cycle" =>
    only json ["rule", "cycle"]
    return .cycle (← field json "cycle" (array name))
  | "heavy" =>
    only json ["rule", "set", "bound"]
    return .heavy (← field json "set" set) (← field json "bound" integer)
  | _ => refuse "expected the rule 'cycle' or 'heavy'"

def step : Shape Step := fun json => do
  only json ["clause", "hints"]
  return { clause := ← field json "clause" (array integer), hints := ← field json "hints" (array integer) }

def bundle : Shape BundleEntry := fun json => do
  only json ["blocks", "bags", "joins"]
  return {
    blocks := ← field json "blocks" (array integer)
    bags := ← field json "bags" (table integer)
    joins := ← field json "joins" (array (pair integer)) }

def method (version : Int) : Shape Method := fun json => do
  -- Version 2 adds a field to three of the methods.
  let added := if version = 1 then [] else ["dilution"]
  let dilution := if version = 1 then pure [] else field json "dilution" (array (pair name))
  match ← field json "method" name with
  | "trivial" =>
    only json ["width", "method"]
    return .trivial
  | "chordal" =>
    only json (["width", "method", "minor", "bounds", "pairs", "clauses", "steps"] ++ added)
    return .chordal {
      dilution := ← dilution
      minor := ← field json "minor" (array (array name))
      bounds := ← field json "bounds" (array bound)
      pairs := ← field json "pairs" (array (pair name))
      clauses := ← field json "clauses" (array clause)
      steps := ← field json "steps" (array step) }
  | "blocks" =>
    only json (["width", "method", "minor", "bounds", "root", "blocks", "bundles"] ++ added)
    return .blocks {
      dilution := ← dilution
      minor := ← field json "minor" (array (array name))
      bounds := ← field json "bounds" (array bound)
      root := ← field json "root" set
      blocks := ← field json "blocks" (array set)
      bundles := ← field json "bundles" (array bundle) }
  | "table" =>
    if version = 1 then refuse "the method 'table' needs version 2"
    only json (["width", "method", "rows"] ++ added)
    return .table (← dilution) ((← field json "rows" (array (array name))).map List.toArray).toArray
  | "escape" =>
    only json ["width", "method", "sets"]
    return .escape (← field json "sets" (array set))
  | _ => refuse "expected the method 'trivial', 'chordal', 'blocks', 'table' or 'escape'"

def lower (version : Int) : Shape Lower := fun json => do
  return { width := ← field json "width" number, method := ← method version json }

def kind : Shape Kind
  | .string "td" => pure .td
  | .string "hd" => pure .hd
  | .string "ghd" => pure .ghd
  | .string "fhd" => pure .fhd
  | _ => refuse "expected 'td', 'hd', 'ghd' or 'fhd'"

def edges : Shape (Listing NameSet) := fun json => do
  only json ["edges"]
  field json "edges" (listing set)

def certificate : Shape Certificate := fun json => do
  if (← field json "format" name) != "refimpl-certificate" then
    refuse "expected the format 'refimpl-certificate'"
  let version ← field json "version" integer
  if version != 1 && version != 2 then refuse "this release reads the versions 1 and 2 only"
  only json ["format", "version", "kind", "hypergraph", "upper", "lower"]
  return {
    kind := ← field json "kind" kind
    edges := ← field json "hypergraph" edges
    upper := ← field json "upper" (nullOr upper)
    lower := ← field json "lower" (nullOr (lower version)) }

end Shapes

def Certificate.ofJson (digitLimit : Nat) (json : Json) : Except String Certificate :=
  (Shapes.certificate json digitLimit).mapError fun { path, cause } =>
    s!"{if path.isEmpty then "top level" else (path.drop 1).copy}: {cause}"

end Refimpl
