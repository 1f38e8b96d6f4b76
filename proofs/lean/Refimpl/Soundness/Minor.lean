import Refimpl.Checker.Minor
import Refimpl.Soundness.Mask
import Refimpl.Soundness.Trees

/-! A decomposition of a hypergraph gives one of its minor, with the same tree and covers. -/

namespace Refimpl
open Std Classical

variable {Vertex Part Edge R : Type} [OrderedField R]

/-- Some edge holds both. Every vertex is near itself. -/
def Hypergraph.Near (H : Hypergraph Vertex Edge) (v w : Vertex) : Prop :=
  ∃ e ∈ H.edges, H.holds e v ∧ H.holds e w

theorem Hypergraph.Near.symm {H : Hypergraph Vertex Edge} {v w : Vertex} : H.Near v w → H.Near w v :=
  fun ⟨e, mem, hv, hw⟩ => ⟨e, mem, hw, hv⟩

/-- Some bag holds both. -/
def TD.Together {H : Hypergraph Vertex Edge} (D : TD H) (v w : Vertex) : Prop :=
  ∃ u, D.bag u v ∧ D.bag u w

theorem TD.together_of_near {H : Hypergraph Vertex Edge} (D : TD H) {v w : Vertex} :
    H.Near v w → D.Together v w := fun ⟨e, mem, hv, hw⟩ =>
  (D.edge_in_bag e mem).imp fun _ inBag => ⟨inBag v hv, inBag w hw⟩

/-- Each part `p`, which is the set `parts p`, becomes one vertex. -/
def Hypergraph.merge (H : Hypergraph Vertex Edge) (parts : Part → Vertex → Prop) :
    Hypergraph Part Edge :=
  { H with holds e p := ∃ v, parts p v ∧ H.holds e v }

section
variable {H : Hypergraph Vertex Edge} {parts : Part → Vertex → Prop}
  (connected : ∀ p, Connected H.Near (parts p))

abbrev TD.merge (D : TD H) : TD (H.merge parts) where
  tree := D.tree
  bag u p := ∃ v, parts p v ∧ D.bag u v
  bag_vertices u p := fun ⟨v, inPart, inBag⟩ =>
    (D.bag_vertices u v inBag).imp fun _ ⟨mem, holds⟩ => ⟨mem, v, inPart, holds⟩
  edge_in_bag e mem :=
    (D.edge_in_bag e mem).imp fun _ inBag _ ⟨v, inPart, holds⟩ => ⟨v, inPart, inBag v holds⟩
  connected p x y := fun ⟨v, hv, atX⟩ ⟨w, hw, atY⟩ => by
    have along {v a b} (hv : parts p v) (ha : D.bag a v) (hb : D.bag b v) :
        Path D.tree.Linked (fun u => ∃ v, parts p v ∧ D.bag u v) a b :=
      (D.connected v a b ha hb).mono fun _ inBag => ⟨v, hv, inBag⟩
    refine (connected p).spread (P := fun v => ∀ y, D.bag y v → Path _ _ x y) hv
      (fun _ => along hv atX) (fun a b _ hb near reached y atY => ?_) hw y atY
    have ⟨u, atA, atB⟩ := D.together_of_near near
    exact (reached u atA).trans (along hb atB atY)

abbrev FHD.merge (D : FHD R H) : FHD R (H.merge parts) where
  toTD := D.toTD.merge connected
  cover := D.cover
  fractional := D.fractional
  bag_covered u p := fun ⟨v, inPart, inBag⟩ => by
    refine Std.le_trans (D.bag_covered u v inBag) (sum_le_sum fun e mem => ?_)
    have := D.fractional u e mem
    have : H.holds e v → (H.merge parts).holds e p := fun holds => ⟨v, inPart, holds⟩
    grind

/-- The special condition survives if vertices are only deleted, and none are merged. -/
abbrev HD.merge (D : HD R H) (single : ∀ p v w, parts p v → parts p w → v = w) :
    HD R (H.merge parts) where
  toFHD := D.toFHD.merge connected
  integral := D.integral
  special u p := fun ⟨x, below, v, inPart, inBag⟩ covers => by
    refine ⟨v, inPart, D.special u v ⟨x, below, inBag⟩ ?_⟩
    have same (e) : (H.merge parts).holds e p ↔ H.holds e v :=
      ⟨fun ⟨w, hw, holds⟩ => single p w v hw inPart ▸ holds, fun holds => ⟨v, inPart, holds⟩⟩
    simp only [Hypergraph.Covers, same] at covers
    exact covers

end

/-! ## The test of connectedness -/

variable {edges : Listing NameSet}

def Search.All (search : Search) (P : Name → Prop) : Prop :=
  (∀ v ∈ search.reached, P v) ∧ ∀ v ∈ search.waiting, P v

theorem Search.run_all {P : Name → Prop} {part : NameSet}
    (step : ∀ v w, P v → (hypergraph edges).Near v w → w ∈ part → P w) {steps : Nat} {search : Search}
    (base : search.All P) : (search.run (.of edges) part steps).All P := by
  fun_induction Search.run with
  | case2 => exact base
  | case1 steps reached crossed v waiting ih =>
    refine ih (List.foldlRecOn (motive := (Search.All · P)) _ _ (by grind [All]) fun search all e holds => ?_)
    rw [mem_holders] at holds
    unfold cross
    split
    · exact all
    refine List.foldlRecOn (motive := (Search.All · P)) _ _ all fun search all w mem => ?_
    rw [mem_common] at mem
    have := step v w (base.2 v List.mem_cons_self) ⟨e, mem_edges_of_holds holds, holds, mem.2⟩ mem.1
    grind [All, reach]

theorem isConnected_sound {part : List Name} (passed : (Graph.of edges).isConnected part) :
    Connected (hypergraph edges).Near (· ∈ part) := by
  match part with
  | first :: others =>
    have start : Path (hypergraph edges).Near (· ∈ first :: others) first first := .start (by simp)
    have all := Search.run_all (P := Path (hypergraph edges).Near (· ∈ first :: others) first)
      (part := .ofList others) (steps := others.length + 1) (search := ⟨∅, ∅, [first]⟩)
      (fun v w path near mem => path.step near (by simp_all)) (by simpa [Search.All] using start)
    simp only [Graph.isConnected, List.all_eq_true] at passed
    exact .of_centre Hypergraph.Near.symm first (by grind [Search.All])

/-! ## The minor as the checker holds it -/

/-- The tables of `minor` describe the hypergraph `H`. -/
structure Minor.Describes (minor : Minor) (H : Hypergraph Nat Name) : Prop where
  known : ∀ {e v}, H.holds e v → e ∈ H.edges
  members : ∀ {e v}, v ∈ minor.members e ↔ H.holds e v
  holders : ∀ {e v}, e ∈ minor.holders v ↔ H.holds e v
  vertices : ∀ {v}, v ∈ minor.vertices ↔ H.Near v v
  near : ∀ {v w}, w ∈ minor.near v ↔ H.Near v w

/-- `v` is in the part at index `i`. -/
def InPart (parts : List (List Name)) (i : Nat) (v : Name) : Prop :=
  ∃ part, parts[i]? = some part ∧ v ∈ part

theorem Minor.of_describes (edges : Listing NameSet) (parts : List (List Name)) :
    (Minor.of (.of edges) parts).Describes ((hypergraph edges).merge (InPart parts)) := by
  generalize hH : (hypergraph edges).merge (InPart parts) = H
  generalize hm : Minor.of (.of edges) parts = minor
  have known {e v} : H.holds e v → e ∈ H.edges :=
    hH ▸ fun ⟨_, _, holds⟩ => mem_edges_of_holds holds
  have members {e v} : v ∈ minor.members e ↔ H.holds e v := by
    simp [← hm, ← hH, Minor.members, Minor.of, Hypergraph.merge, InPart, List.mem_zipIdx_iff_getElem?]
    grind
  have listed {e v} : (∃ set, minor.edges[e]? = some set ∧ v ∈ set) ↔ H.holds e v := by
    rw [← members, Minor.members, HashMap.getD_eq_getD_getElem?]
    cases minor.edges[e]? <;> simp
  have holders {e v} : e ∈ minor.holders v ↔ H.holds e v := by
    have : minor.holding = group (minor.edges.toList.flatMap fun (e, set) => set.toList.map (·, e)) :=
      hm ▸ rfl
    simp [Minor.holders, this, ← listed]
    grind
  refine ⟨known, members, holders, fun {v} => ?_, fun {v w} => ?_⟩
  · have : minor.vertices = Mask.unions minor.edges.toList (·.2) := hm ▸ rfl
    simp only [this, Mask.mem_unions, Prod.exists, HashMap.mem_toList_iff_getElem?_eq_some, listed]
    grind [Hypergraph.Near]
  · have : minor.near v = Mask.unions (minor.holders v) minor.members := by
      have : minor.nearness = minor.holding.map fun _ es => Mask.unions es minor.members := hm ▸ rfl
      rw [Minor.near, this, HashMap.getD_map, Minor.holders, HashMap.getD_eq_getD_getElem?]
      cases minor.holding[v]? <;> rfl
    simp only [this, Mask.mem_unions, holders, members]
    grind [Hypergraph.Near]

theorem Minor.Describes.border {minor : Minor} {H : Hypergraph Nat Name} (describes : minor.Describes H)
    {set : Mask} {w : Nat} : w ∈ minor.border set ↔ (∃ v ∈ set, H.Near v w) ∧ w ∉ set := by
  simp [Minor.border, describes.near]

theorem Minor.set_vertices {minor : Minor} {names : NameSet} {v : Nat} (mem : v ∈ minor.set names) :
    v ∈ minor.vertices := (Mask.mem_inter.mp mem).2

theorem checkMinor_sound {parts : List (List Name)} {minor : Minor}
    (passed : checkMinor (.of edges) parts = .ok minor) :
    minor.Describes ((hypergraph edges).merge (InPart parts)) ∧
      ∀ i, Connected (hypergraph edges).Near (InPart parts i) := by
  unfold checkMinor at passed
  unpack passed
  have ⟨_, _, minorConnected, same⟩ := passed
  refine ⟨same ▸ Minor.of_describes edges parts, fun i v w ⟨part, found, hv⟩ ⟨_, _, hw⟩ => ?_⟩
  have connected := isConnected_sound (minorConnected (part, i) (List.mem_zipIdx_iff_getElem?.mpr found))
  exact (connected v w hv (by grind)).mono fun _ mem => ⟨part, found, mem⟩

end Refimpl
