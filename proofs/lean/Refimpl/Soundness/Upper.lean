import Refimpl.Checker.Upper
import Refimpl.Soundness.Rules
import Refimpl.Soundness.Trees

/-! An upper half that passes is a decomposition of its kind and width. -/

namespace Refimpl
open Std Classical

variable {R : Type} [OrderedField R] {edges : Listing NameSet} {upper : Upper} {links : Links upper}
  {tour : Tour upper.nodes.size}

theorem mem_indices (u : upper.Index) : u ∈ upper.indices := List.mem_finRange u

/-- What the rules about the tree establish. -/
structure Rooted (links : Links upper) (tour : Tour upper.nodes.size) (root : upper.Index) : Prop where
  orphan : ∀ u, links.parent u = none ↔ u = root
  ordered : ∀ u : upper.Index, tour.first[u] ≤ tour.last[u]
  nested : ∀ {u p}, links.parent u = some p →
    tour.first[p] < tour.first[u] ∧ tour.last[u] ≤ tour.last[p]

theorem checkTree_sound (passed : checkTree links = .ok tour) : ∃ root, Rooted links tour root := by
  unfold checkTree at passed
  unpack passed
  have ⟨_, passed⟩ := passed
  split at passed
  case h_2 => contradiction
  rename_i root _
  unpack passed
  have ⟨treeRoot, treeParent, treeCycle, same⟩ := passed
  rw [same] at treeCycle
  refine ⟨root, fun u => ?_, fun u => ?_, fun {u p} link => ?_⟩
  · have := treeRoot u (mem_indices u)
    have := treeParent u (mem_indices u)
    cases h : upper.nodes[u].parent <;> grind [Links.parent]
  · grind [treeCycle u (mem_indices u)]
  · grind [treeCycle u (mem_indices u)]

namespace Rooted
variable {root : upper.Index} (rooted : Rooted links tour root)
include rooted

theorem below_root (u : upper.Index) : Below links.parent u root := by
  induction place : tour.first[u] using Nat.strongRecOn generalizing u with
  | _ _ ih =>
    match link : links.parent u with
    | none => exact (rooted.orphan u).mp link ▸ .self
    | some p => exact .child link (ih _ (place ▸ (rooted.nested link).1) p rfl)

theorem spans {x u : upper.Index} (below : Below links.parent x u) :
    x = u ∨ tour.first[u] < tour.first[x] ∧ tour.last[x] ≤ tour.last[u] := by
  induction below with
  | self => exact .inl rfl
  | child link _ ih =>
    have := rooted.nested link
    grind

abbrev tree : Tree where
  size := upper.nodes.size
  root := root
  parent := links.parent
  root_has_no_parent := (rooted.orphan root).mpr rfl
  all_below_root := rooted.below_root

end Rooted

/-- What the rules about names and bags establish. -/
structure Placed (edges : Listing NameSet) (links : Links upper) : Prop where
  vertices : ∀ u, ∀ v ∈ upper.bag u, (hypergraph edges).HasVertex v
  known : ∀ u, (upper.cover u).keys ⊆ (hypergraph edges).edges
  home : ∀ e ∈ (hypergraph edges).edges, ∃ u, ∀ v, (hypergraph edges).holds e v → v ∈ upper.bag u
  rises : ∀ u, ∀ v ∈ upper.bag u,
    (∃ p, links.parent u = some p ∧ v ∈ upper.bag p) ∨ links.top v = some u

theorem checkBags_sound (names : checkNames (.of edges) upper = .ok ())
    (bags : checkBags (.of edges) links = .ok ()) : Placed edges links := by
  unfold checkNames at names
  unfold checkBags at bags
  unpack names
  unpack bags
  have ⟨unknownVertex, _, unknownEdge, _⟩ := names
  have ⟨edgeHome, _, connectedness⟩ := bags
  refine ⟨fun u => ?_, fun u e mem => ?_, fun e mem => ?_, fun u v mem => ?_⟩
  · simpa [-HashSet.all_toList] using unknownVertex u (mem_indices u)
  · simpa [hypergraph] using List.all_eq_true.mp (unknownEdge u (mem_indices u)) e mem
  · have ⟨u, _, holds⟩ := (Option.any_eq_true _ _).mp (edgeHome (e, _) (mem_entries.mpr
      (HashMap.getElem?_eq_some_getD (fallback := ∅) (HashMap.mem_keys.mp mem))))
    exact ⟨u, by simpa [-HashSet.all_toList, hypergraph] using holds⟩
  · simpa [Option.any_eq_true] using
      List.all_eq_true.mp (connectedness u (mem_indices u)) v (by simpa)

variable {root : upper.Index} (rooted : Rooted links tour root) (placed : Placed edges links)

include placed in
/-- From a node that holds `v`, the walk up to the top of `v` stays among such nodes. -/
theorem walk_to_top {u : upper.Index} {v : Name} (mem : v ∈ upper.bag u) :
    ∃ t, links.top v = some t ∧ Below links.parent u t ∧
      Path rooted.tree.Linked (v ∈ upper.bag ·) t u := by
  induction place : tour.first[u] using Nat.strongRecOn generalizing u with
  | _ _ ih =>
    match placed.rises u v mem with
    | .inr top => exact ⟨u, top, .self, .start mem⟩
    | .inl ⟨p, link, above⟩ =>
      have ⟨t, top, below, path⟩ := ih _ (place ▸ (rooted.nested link).1) above rfl
      exact ⟨t, top, .child link below, path.step (.inr link) mem⟩

abbrev treeDecomposition : TD (hypergraph edges) where
  tree := rooted.tree
  bag u v := v ∈ upper.bag u
  bag_vertices := placed.vertices
  edge_in_bag := placed.home
  connected v x y hx hy := by
    have ⟨s, top, _, down⟩ := walk_to_top rooted placed hx
    have ⟨t, same, _, path⟩ := walk_to_top rooted placed hy
    obtain rfl : s = t := by grind
    exact (down.reverse Or.symm).trans path

theorem checkSizes_sound (passed : checkSizes upper = .ok ()) :
    (treeDecomposition rooted placed).WidthAtMost (ofRat upper.width : R) := by
  intro u
  refine ⟨(upper.bag u).toList, by simp, ?_⟩
  rw [← ofRat_natCast, ← ofRat_one, ← ofRat_add, ofRat_le]
  simpa using require_ok.mp passed u (mem_indices u)

/-- The function on edges that a cover stands for. -/
def weights (R : Type) [OrderedField R] (cover : Table Rat) (e : Name) : R := ofRat (cover.getD e 0)

/-- A sum over all edges is a sum over those that the cover lists. -/
theorem sum_over_cover {cover : Table Rat} (known : cover.keys ⊆ (hypergraph edges).edges)
    (f : Name → Rat → Rat) (zero : ∀ e, f e 0 = 0) :
    (hypergraph edges).weight (fun e => (ofRat (f e (cover.getD e 0)) : R)) =
      ofRat (cover.toList.map fun (e, weight) => f e weight).sum := by
  have byKey : (cover.toList.map fun (e, weight) => f e weight) =
      cover.keys.map fun e => f e (cover.getD e 0) := by
    rw [← HashMap.map_fst_toList_eq_keys, List.map_map]
    exact List.map_congr_left fun (e, weight) mem => by
      simp_all [HashMap.getD_eq_getD_getElem?]
  rw [Hypergraph.weight, ← ofRat_sum, byKey,
    ← sum_subset _ cover.nodup_keys (hypergraph edges).distinct known]
  exact congrArg _ (sum_congr fun e _ => by grind [HashMap.getD_eq_fallback])

theorem covers_of_received {bag : NameSet} {cover : Table Rat} {v : Name}
    (known : cover.keys ⊆ (hypergraph edges).edges) (mem : v ∈ bag)
    (enough : 1 ≤ (received (.of edges) bag cover).getD v 0) :
    (hypergraph edges).Covers (weights R cover) v := by
  rw [received, tally_shares _ (fun (item : Name × Rat) => common bag _) (·.2) _ fun _ => nodup_common _ _,
    ← ofRat_le (R := R)] at enough
  have sum := sum_over_cover (R := R) known
    (fun e weight => if (hypergraph edges).holds e v then weight else 0) (by simp)
  simp only [apply_ite ofRat, ofRat_zero] at sum
  simpa [Hypergraph.Covers, weights, sum, mem] using enough

/-- What the rules about covers establish. -/
structure Covered (R : Type) [OrderedField R] (kind : Kind) (edges : Listing NameSet) (upper : Upper) :
    Prop where
  range : ∀ u e, 0 ≤ weights R (upper.cover u) e ∧ weights R (upper.cover u) e ≤ 1
  integral : kind ≠ .fhd → ∀ u e, weights R (upper.cover u) e = 0 ∨ weights R (upper.cover u) e = 1
  covers : ∀ u, ∀ v ∈ upper.bag u, (hypergraph edges).Covers (weights R (upper.cover u)) v
  narrow : ∀ u, (hypergraph edges).weight (weights R (upper.cover u)) ≤ ofRat upper.width

include placed in
theorem checkCovers_sound {kind : Kind} (passed : checkCovers kind (.of edges) upper = .ok ()) :
    Covered R kind edges upper := by
  unfold checkCovers at passed
  unpack passed
  have ⟨weightRange, weightIntegral, bagCover, width⟩ := passed
  refine ⟨fun u e => ?_, fun integral u e => ?_, fun u v mem => ?_, fun u => ?_⟩
  · rw [weights, ofRat_nonneg, ← ofRat_one, ofRat_le]
    exact all_entries (P := fun _ weight => 0 ≤ weight ∧ weight ≤ 1) (by intro; decide)
      (by simpa using weightRange u (mem_indices u)) e
  · have := all_entries (table := upper.cover u) (default := 0)
      (P := fun _ weight => weight = 0 ∨ weight = 1) (by simp)
      (by simpa [integral] using weightIntegral u (mem_indices u)) e
    cases this <;> simp [weights, *]
  · exact covers_of_received (placed.known u) mem
      (by simpa using List.all_eq_true.mp (bagCover u (mem_indices u)) v (by simpa))
  · rw [show (hypergraph edges).weight (weights R _) = _ from
      sum_over_cover (placed.known u) (fun _ weight => weight) fun _ => rfl, ofRat_le]
    simpa using width u (mem_indices u)

abbrev Covered.decomposition {kind : Kind} (covered : Covered R kind edges upper) :
    FHD R (hypergraph edges) where
  toTD := treeDecomposition rooted placed
  cover u := weights R (upper.cover u)
  fractional u e _ := covered.range u e
  bag_covered := covered.covers

include rooted placed in
/-- If a top of the edge `e` is strictly below `u`, the latest one lies in the span of `u`. -/
theorem latestTop_within {e v : Name} {t u : upper.Index} (holds : (hypergraph edges).holds e v)
    (top : links.top v = some t) (below : Below links.parent t u) (ne : t ≠ u) :
    ∃ place, latestTop links tour (edges.table.getD e ∅) = some place ∧
      tour.first[u] < place ∧ place ≤ tour.last[u] := by
  have ⟨home, atHome⟩ := placed.home e (mem_edges_of_holds holds)
  have aboveHome {w s} (holds : (hypergraph edges).holds e w) (top : links.top w = some s) :
      Below links.parent home s := by
    have ⟨_, _, _, _⟩ := walk_to_top rooted placed (atHome w holds)
    grind
  have listed : tour.first[t] ∈ ((edges.table.getD e ∅).toList.filterMap links.top).map (tour.first[·]) :=
    List.mem_map_of_mem (List.mem_filterMap.mpr ⟨v, HashSet.mem_toList.mpr holds, top⟩)
  have ⟨place, latest⟩ := Option.isSome_iff_exists.mp (List.isSome_max?_of_mem listed)
  have ⟨attained, greatest⟩ := List.max?_eq_some_iff.mp latest
  simp only [List.mem_map, List.mem_filterMap, HashSet.mem_toList] at attained
  have ⟨s, ⟨w, holdsOther, topOther⟩, _⟩ := attained
  have := greatest _ listed
  have := rooted.spans below
  have := rooted.spans (aboveHome holdsOther topOther)
  have := rooted.spans ((aboveHome holds top).trans below)
  have := rooted.ordered home
  exact ⟨place, latest, by grind⟩

include placed in
/-- A vertex that occurs below `u` is in the bag of `u`, or has its top strictly below. -/
theorem top_below {x u : upper.Index} {v : Name} (below : Below links.parent x u)
    (mem : v ∈ upper.bag x) (missing : v ∉ upper.bag u) :
    ∃ t, links.top v = some t ∧ Below links.parent t u ∧ t ≠ u := by
  induction below with
  | self => contradiction
  | child link below ih =>
    match placed.rises _ v mem with
    | .inl ⟨_, _, _⟩ => grind
    | .inr top => exact ⟨_, top, .child link below, by grind⟩

include rooted placed in
theorem checkSpecial_sound (passed : checkSpecial (.of edges) links tour = .ok ())
    (u : upper.Index) (v : Name) (occurs : ∃ x, Below links.parent x u ∧ v ∈ upper.bag x)
    (covers : (hypergraph edges).Covers (weights R (upper.cover u)) v) : v ∈ upper.bag u := by
  apply byContradiction
  intro missing
  have ⟨x, below, mem⟩ := occurs
  have ⟨t, top, below, ne⟩ := top_below placed below mem missing
  have ⟨e, _, holds, positive⟩ := exists_edge_of_covers covers
  have ⟨place, latest, _⟩ := latestTop_within rooted placed holds top below ne
  have rule := all_entries (table := upper.cover u) (default := 0)
    (P := fun e weight => weight ≤ 0 ∨ ∀ members, edges.table[e]? = some members →
      ∀ top, latestTop links tour members = some top → top ≤ tour.first[u] ∨ tour.last[u] < top)
    (by simp) (by have := require_ok.mp passed u (mem_indices u); simp at this; grind) e
  have known : edges.table[e]? = some (edges.table.getD e ∅) :=
    HashMap.getElem?_eq_some_getD (HashMap.mem_keys.mp (mem_edges_of_holds holds))
  rw [← ofRat_le (R := R), ofRat_zero] at rule
  grind [weights]

/-- The upper half is sound. -/
theorem checkUpper_sound {kind : Kind} (passed : checkUpper kind (.of edges) upper = .ok ()) :
    (hypergraph edges).HasDecomposition kind (ofRat upper.width : R) := by
  unfold checkUpper at passed
  unpack passed
  have ⟨tour, tree, names, bags, passed⟩ := passed
  have ⟨root, rooted⟩ := checkTree_sound tree
  have placed := checkBags_sound names bags
  cases kind with
  | td => exact ⟨_, checkSizes_sound rooted placed passed⟩
  | fhd =>
    have covered := checkCovers_sound (R := R) placed passed
    exact ⟨covered.decomposition rooted placed, covered.narrow⟩
  | ghd =>
    have covered := checkCovers_sound (R := R) placed passed
    exact ⟨⟨covered.decomposition rooted placed, fun u e _ => covered.integral nofun u e⟩,
      covered.narrow⟩
  | hd =>
    unpack passed
    have covered := checkCovers_sound (R := R) placed passed.1
    exact ⟨⟨⟨covered.decomposition rooted placed, fun u e _ => covered.integral nofun u e⟩,
      checkSpecial_sound rooted placed passed.2⟩, covered.narrow⟩

end Refimpl
