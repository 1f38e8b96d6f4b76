/-!
# Hypergraphs and their decompositions

These are the definitions in the section "Preliminaries" of Gottlob, Lanzinger, Pichler and Razgon,
*Complexity Analysis of Generalized and Fractional Hypertree Decompositions*. The width of a
plain tree decomposition is not defined there, and is the usual one.

How to read Lean: a `Type` is a set, and a `Prop` is a statement. `f x y` is f(x, y), and
`fun x => t` is the map x ↦ t. `A → B` is a function or an implication, and `A → B → C` has two
arguments or two premises. So `S : X → Prop` is a subset of `X`, and `S x` says that `x` is in it.
Arguments in `{}` or `[]` are not written when a definition is used. A `structure` is a tuple with
the conditions that it must meet, and `extends` adds to an earlier one. `H.f` is the component `f`
of `H`, or the function `f` applied to `H`. An `inductive` relation is the least one that is closed
under its rules, each of which starts with `|`.
-/

namespace Refimpl
open Classical Lean.Grind Std -- names from Lean's own library

/-- Weights and widths come from any field `R` with a total order that respects + and ×, such as
the rationals or the reals. The axioms are those of Lean's library. -/
class OrderedField (R : Type) extends
  Field R, LE R, LT R, IsLinearOrder R, LawfulOrderLT R, OrderedRing R

attribute [local instance] Semiring.natCast -- so that a natural number can stand for one in `R`
variable {Vertex Edge X R : Type} [OrderedField R] -- below, these stand for any sets

/-! ## Hypergraphs and edge covers -/

/-- Unlike in the paper, an edge may be empty, and two edges may hold the same vertices.
Neither changes a width. -/
structure Hypergraph (Vertex Edge : Type) where
  /-- E(H), as a finite list. -/
  edges : List Edge
  /-- No edge is listed twice. -/
  distinct : edges.Nodup
  /-- `holds e v` says that v ∈ e. -/
  holds : Edge → Vertex → Prop

/-- v ∈ V(H). As in the paper, no vertex is isolated. -/
def Hypergraph.HasVertex (H : Hypergraph Vertex Edge) (v : Vertex) : Prop :=
  ∃ e ∈ H.edges, H.holds e v

/-- weight(γ): the sum of γ(e) over all edges. -/
def Hypergraph.weight (H : Hypergraph Vertex Edge) (γ : Edge → R) : R :=
  (H.edges.map γ).sum

/-- v ∈ B(γ): the sum of γ(e) over the edges that hold `v` is at least 1. -/
def Hypergraph.Covers (H : Hypergraph Vertex Edge) (γ : Edge → R) (v : Vertex) : Prop :=
  1 ≤ H.weight (fun e => if H.holds e v then γ e else 0)

/-! ## Paths and trees -/

/-- `Path linked S x y`: a path leads from `x` to `y` along links, and all of it lies in `S`.
It may visit a place twice. -/
inductive Path (linked : X → X → Prop) (S : X → Prop) : X → X → Prop where
  | start {x} : S x → Path linked S x x
  | step {x y z} : Path linked S x y → linked y z → S z → Path linked S x z

/-- Any two members of `S` are joined by a path within `S`. -/
def Connected (linked : X → X → Prop) (S : X → Prop) : Prop :=
  ∀ x y, S x → S y → Path linked S x y

/-- `Below parent x u` says that x ∈ T_u: either `x` is `u`, or its parent is in T_u. -/
inductive Below (parent : X → Option X) : X → X → Prop where
  | self {u} : Below parent u u
  | child {x p u} : parent x = some p → Below parent p u → Below parent x u

/-- A finite rooted tree. Its nodes, `Fin size`, are 0, …, size − 1. Any of them may be the root. -/
structure Tree where
  size : Nat
  root : Fin size
  /-- `parent u` is `some p` if `p` is the parent of `u`, and `none` if `u` has no parent. -/
  parent : Fin size → Option (Fin size)
  root_has_no_parent : parent root = none
  all_below_root : ∀ u, Below parent u root

/-- N(T). -/
abbrev Tree.Node (T : Tree) : Type := Fin T.size

/-- {u, v} ∈ E(T): one of the two is the parent of the other. -/
def Tree.Linked (T : Tree) (u v : T.Node) : Prop :=
  T.parent u = some v ∨ T.parent v = some u

/-! ## Decompositions -/

/-- A tree decomposition of `H`. -/
structure TD (H : Hypergraph Vertex Edge) where
  tree : Tree
  /-- `bag u v` says that v ∈ B_u. -/
  bag : tree.Node → Vertex → Prop
  /-- Bags are subsets of V(H). -/
  bag_vertices : ∀ u v, bag u v → H.HasVertex v
  /-- Condition (1): each edge lies within some bag. -/
  edge_in_bag : ∀ e ∈ H.edges, ∃ u, ∀ v, H.holds e v → bag u v
  /-- Condition (2): the nodes whose bags hold a vertex are connected in the tree. -/
  connected : ∀ v, Connected tree.Linked (fun u => bag u v)

/-- A fractional hypertree decomposition: a TD with a function γ_u at each node. -/
structure FHD (R : Type) [OrderedField R] (H : Hypergraph Vertex Edge) extends TD H where
  /-- `cover u e` is γ_u(e). -/
  cover : tree.Node → Edge → R
  /-- Condition (3'): γ_u maps E(H) into [0, 1], -/
  fractional : ∀ u, ∀ e ∈ H.edges, 0 ≤ cover u e ∧ cover u e ≤ 1
  /-- and B_u ⊆ B(γ_u). -/
  bag_covered : ∀ u v, bag u v → H.Covers (cover u) v

/-- A generalized hypertree decomposition. Here `cover u` is the paper's λ_u. -/
structure GHD (R : Type) [OrderedField R] (H : Hypergraph Vertex Edge) extends FHD R H where
  /-- Condition (3) is condition (3') with {0, 1} in place of [0, 1]. -/
  integral : ∀ u, ∀ e ∈ H.edges, cover u e = 0 ∨ cover u e = 1

/-- A hypertree decomposition. -/
structure HD (R : Type) [OrderedField R] (H : Hypergraph Vertex Edge) extends GHD R H where
  /-- Condition (4), the special condition: V(T_u) ∩ B(λ_u) ⊆ B_u. -/
  special : ∀ u v, (∃ x, Below tree.parent x u ∧ bag x v) → H.Covers (cover u) v → bag u v

/-! ## Widths -/

/-- An FHD, GHD or HD has width at most `w` if the weight at each node is at most `w`. -/
def FHD.WidthAtMost {H : Hypergraph Vertex Edge} (D : FHD R H) (w : R) : Prop :=
  ∀ u, H.weight (D.cover u) ≤ w

/-- A plain TD has width at most `w` if each bag fits in a list of at most `w + 1` vertices. -/
def TD.WidthAtMost {H : Hypergraph Vertex Edge} (D : TD H) (w : R) : Prop :=
  ∀ u, ∃ vertices : List Vertex, (∀ v, D.bag u v → v ∈ vertices) ∧ (vertices.length : R) ≤ w + 1

/-- The four kinds of decomposition. Their least widths are treewidth, hw, ghw and fhw. -/
inductive Kind where
  | td | hd | ghd | fhd
  deriving DecidableEq -- so that a program can compare them

/-- `H` has a decomposition of this kind whose width is at most `w`. -/
def Hypergraph.HasDecomposition (H : Hypergraph Vertex Edge) (kind : Kind) (w : R) : Prop :=
  match kind with
  | .td => ∃ D : TD H, D.WidthAtMost w
  | .hd => ∃ D : HD R H, D.WidthAtMost w
  | .ghd => ∃ D : GHD R H, D.WidthAtMost w
  | .fhd => ∃ D : FHD R H, D.WidthAtMost w

/-- The rational numbers are an ordered field. Lean's library has the proofs. -/
instance : OrderedField Rat where

/-- The fraction `q`, as a member of `R`: its numerator over its denominator. -/
def ofRat (q : Rat) : R :=
  Ring.intCast.intCast q.num / (q.den : R)

end Refimpl
