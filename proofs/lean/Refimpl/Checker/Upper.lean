import Refimpl.Checker.Rules
import Refimpl.Checker.Tour

/-! The rules of the upper half. -/

namespace Refimpl
open Std

/-- A node is known by its index in `nodes`. -/
abbrev Upper.Index (upper : Upper) := Fin upper.nodes.size

def Upper.indices (upper : Upper) : List upper.Index := List.finRange upper.nodes.size

def Upper.bag (upper : Upper) (u : upper.Index) : NameSet := upper.nodes[u].bag

def Upper.cover (upper : Upper) (u : upper.Index) : Table Rat := upper.nodes[u].cover

def Upper.nodeNamed (upper : Upper) (u : upper.Index) : String := s!"node {upper.nodes[u].id}"

/-- The ids in an upper half, looked up. -/
structure Links (upper : Upper) where
  byId : HashMap Int upper.Index

variable {upper : Upper}

def Links.parent (links : Links upper) (u : upper.Index) : Option upper.Index :=
  upper.nodes[u].parent.bind links.byId.get?

def Links.home (links : Links upper) (e : Name) : Option upper.Index :=
  upper.edgeHomes.table[e]?.bind links.byId.get?

def Links.top (links : Links upper) (v : Name) : Option upper.Index :=
  upper.vertexTops.table[v]?.bind links.byId.get?

/-- The parents form a tree if each comes earlier in the tour, and spans its children there. -/
def checkTree (links : Links upper) : Check (Tour upper.nodes.size) := do
  require "node-id" upper.indices upper.nodeNamed fun u =>
    links.byId[upper.nodes[u].id]? == some u
  let some root := upper.indices.find? (upper.nodes[·].parent.isNone)
    | throw { rule := "tree-root", place := "no node lacks a parent" }
  require "tree-root" upper.indices upper.nodeNamed fun u =>
    upper.nodes[u].parent.isNone == (u == root)
  require "tree-parent" upper.indices upper.nodeNamed fun u =>
    upper.nodes[u].parent.isNone || (links.parent u).isSome
  let tour := Tour.of links.parent root
  require "tree-cycle" upper.indices upper.nodeNamed fun u =>
    tour.first[u] ≤ tour.last[u] &&
      (links.parent u).all fun p => tour.first[p] < tour.first[u] && tour.last[u] ≤ tour.last[p]
  return tour

def checkNames (graph : Graph) (upper : Upper) : Check Unit := do
  require "unknown-vertex" upper.indices upper.nodeNamed fun u =>
    (upper.bag u).toList.all graph.hasVertex
  require "unknown-vertex" upper.vertexTops.entries (vertexNamed ·.1) (graph.hasVertex ·.1)
  require "unknown-edge" upper.indices upper.nodeNamed fun u =>
    (upper.cover u).keys.all graph.edges.contains
  require "unknown-edge" upper.edgeHomes.entries (edgeNamed ·.1) (graph.edges.contains ·.1)

def checkBags (graph : Graph) (links : Links upper) : Check Unit := do
  require "edge-home" graph.entries (edgeNamed ·.1) fun (e, members) =>
    (links.home e).any fun u => members.toList.all (upper.bag u).contains
  require "vertex-top" (graph.entries.flatMap (·.2.toList)) vertexNamed fun v =>
    (links.top v).any fun u => (upper.bag u).contains v
  require "connectedness" upper.indices upper.nodeNamed fun u =>
    (upper.bag u).toList.all fun v =>
      (links.parent u).any (fun p => (upper.bag p).contains v) || links.top v == some u

def checkSizes (upper : Upper) : Check Unit :=
  require "bag-size" upper.indices upper.nodeNamed fun u =>
    ((upper.bag u).size : Rat) ≤ upper.width + 1

/-- For each vertex of the bag, the weight of the edges that hold it. -/
def received (graph : Graph) (bag : NameSet) (cover : Table Rat) : Table Rat :=
  tally (cover.toList.flatMap fun (e, weight) => (common bag (graph.members e)).map (·, weight))

def checkCovers (kind : Kind) (graph : Graph) (upper : Upper) : Check Unit := do
  require "weight-range" upper.indices upper.nodeNamed fun u =>
    (upper.cover u).toList.all fun (_, weight) => 0 ≤ weight && weight ≤ 1
  require "weight-integral" upper.indices upper.nodeNamed fun u =>
    kind == .fhd || (upper.cover u).toList.all fun (_, weight) => weight == 0 || weight == 1
  require "bag-cover" upper.indices upper.nodeNamed fun u =>
    let sums := received graph (upper.bag u) (upper.cover u)
    (upper.bag u).toList.all fun v => 1 ≤ sums.getD v 0
  require "width" upper.indices upper.nodeNamed fun u =>
    ((upper.cover u).toList.map (·.2)).sum ≤ upper.width

/-- The latest place in the tour at which one of these vertices has its top. -/
def latestTop (links : Links upper) (tour : Tour upper.nodes.size) (members : NameSet) : Option Nat :=
  ((members.toList.filterMap links.top).map (tour.first[·])).max?

/-- The tops of an edge's vertices all lie above its home, so it is enough to test the lowest. -/
def checkSpecial (graph : Graph) (links : Links upper) (tour : Tour upper.nodes.size) : Check Unit :=
  let lowest := group (graph.entries.filterMap fun (e, members) => (latestTop links tour members).map (e, ·))
  require "special-condition" upper.indices upper.nodeNamed fun u =>
    (upper.cover u).toList.all fun (e, weight) =>
      weight ≤ 0 || (lowest.getD e []).all fun top => top ≤ tour.first[u] || tour.last[u] < top

def Links.of (upper : Upper) : Links upper where
  byId := HashMap.ofList (upper.indices.map fun u => (upper.nodes[u].id, u))

def checkUpper (kind : Kind) (graph : Graph) (upper : Upper) : Check Unit := do
  let links := Links.of upper
  let tour ← checkTree links
  checkNames graph upper
  checkBags graph links
  match kind with
  | .td => checkSizes upper
  | .ghd | .fhd => checkCovers kind graph upper
  | .hd =>
    checkCovers kind graph upper
    checkSpecial graph links tour

end Refimpl
