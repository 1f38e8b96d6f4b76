import Refimpl.Checker.Dilution
import Refimpl.Soundness.Minor

/-! A GHD or FHD of a hypergraph gives one of its dilution, with the same tree and no more weight. -/

namespace Refimpl
open Std Classical

variable {Vertex Edge R : Type} [OrderedField R] {kind : Kind} {w : R}

/-- `H` has an FHD of width at most `w`. Unless the kind is `fhd`, its weights are 0 or 1. -/
def Hypergraph.Narrow (H : Hypergraph Vertex Edge) (kind : Kind) (w : R) : Prop :=
  ∃ D : FHD R H, D.WidthAtMost w ∧ (kind ≠ .fhd → ∀ u, ∀ e ∈ H.edges, D.cover u e = 0 ∨ D.cover u e = 1)

theorem Hypergraph.HasDecomposition.narrow {H : Hypergraph Vertex Edge}
    (has : H.HasDecomposition kind w) (covered : kind ≠ .td) : H.Narrow kind w :=
  match kind, has with
  | .fhd, ⟨D, narrow⟩ => ⟨D, narrow, nofun⟩
  | .ghd, ⟨D, narrow⟩ | .hd, ⟨D, narrow⟩ => ⟨D.toFHD, narrow, fun _ => D.integral⟩

/-- In `H'`, the edge `e` stands for all edges of `H` that hold `v`, and `v` is gone. -/
structure Dilutes (H H' : Hypergraph Vertex Edge) (v : Vertex) (e : Edge) : Prop where
  known : e ∈ H.edges
  holds : H.holds e v
  edges : ∀ f, f ∈ H'.edges ↔ f = e ∨ f ∈ H.edges ∧ ¬ H.holds f v
  union : ∀ x, H'.holds e x ↔ x ≠ v ∧ H.Near v x
  others : ∀ f x, ¬ H.holds f v → (H'.holds f x ↔ H.holds f x)

namespace Dilutes
variable {H H' : Hypergraph Vertex Edge} {v : Vertex} {e : Edge} (dilutes : Dilutes H H' v e)
include dilutes

/-- In each bag, the union takes the place of `v`. -/
abbrev decomposition (D : TD H) : TD H' where
  tree := D.tree
  bag u x := x ≠ v ∧ (D.bag u x ∨ D.bag u v ∧ H.Near v x)
  bag_vertices u x := fun ⟨other, inBag⟩ => by
    by_cases near : H.Near v x
    · exact ⟨e, (dilutes.edges e).mpr (.inl rfl), (dilutes.union x).mpr ⟨other, near⟩⟩
    have ⟨f, mem, holds⟩ := D.bag_vertices u x (by grind)
    have apart : ¬ H.holds f v := fun both => near ⟨f, mem, both, holds⟩
    exact ⟨f, (dilutes.edges f).mpr (.inr ⟨mem, apart⟩), (dilutes.others f x apart).mpr holds⟩
  edge_in_bag f mem := by
    rcases (dilutes.edges f).mp mem with rfl | ⟨mem, apart⟩
    · have ⟨u, inBag⟩ := D.edge_in_bag f dilutes.known
      exact ⟨u, fun x => by grind [dilutes.union x, inBag v dilutes.holds]⟩
    · have ⟨u, inBag⟩ := D.edge_in_bag f mem
      exact ⟨u, fun x => by grind [dilutes.others f x apart]⟩
  connected x a b := fun ⟨other, atA⟩ ⟨_, atB⟩ => by
    by_cases near : H.Near v x
    · have ⟨centre, hv, hx⟩ := D.together_of_near near
      refine Connected.of_centre Or.symm centre (fun u ⟨_, inBag⟩ => ?_) a b ⟨other, atA⟩ ⟨other, atB⟩
      rcases inBag with inBag | ⟨inBag, _⟩
      · exact (D.connected x _ _ hx inBag).mono (by grind)
      · exact (D.connected v _ _ hv inBag).mono (by grind)
    · exact (D.connected x a b (by grind) (by grind)).mono (by grind)

theorem weight_eq (γ : Edge → R) :
    H'.weight γ = γ e + H.weight fun f => if H.holds f v then 0 else γ f := by
  have ⟨known, holds, edges, _, _⟩ := dilutes
  have single := sum_single H.distinct e (γ e)
  rw [if_pos known] at single
  rw [Hypergraph.weight, Hypergraph.weight, ← single, ← sum_add,
    ← sum_subset γ H'.distinct H.distinct (fun f => by grind)]
  exact sum_congr (by grind)

omit dilutes in
theorem weight_split (H : Hypergraph Vertex Edge) (v : Vertex) (γ : Edge → R) :
    H.weight γ = (H.weight fun f => if H.holds f v then γ f else 0) +
      H.weight fun f => if H.holds f v then 0 else γ f := by
  simp only [Hypergraph.weight, ← sum_add]
  exact sum_congr (by grind)

/-- The union gets the weight that `v` has received, or 1 if that is more. -/
theorem exists_cover {γ : Edge → R} (fractional : ∀ f ∈ H.edges, 0 ≤ γ f ∧ γ f ≤ 1) :
    ∃ γ' : Edge → R, (∀ f ∈ H'.edges, 0 ≤ γ' f ∧ γ' f ≤ 1) ∧ H'.weight γ' ≤ H.weight γ ∧
      (∀ x, x ≠ v → H.Covers γ x ∨ H.Covers γ v ∧ H.Near v x → H'.Covers γ' x) ∧
      ((∀ f ∈ H.edges, γ f = 0 ∨ γ f = 1) → ∀ f ∈ H'.edges, γ' f = 0 ∨ γ' f = 1) := by
  have ⟨known, holds, edges, union, others⟩ := dilutes
  obtain ⟨received, total⟩ : ∃ r, r = H.weight fun f => if H.holds f v then γ f else 0 := ⟨_, rfl⟩
  have nonneg : 0 ≤ received := total ▸ sum_nonneg (by grind)
  let γ' f := if f = e then (if 1 ≤ received then 1 else received) else γ f
  refine ⟨γ', by grind, ?_, fun x other covers => ?_, fun integral f mem => ?_⟩
  · have rest : (H.weight fun f => if H.holds f v then 0 else γ' f) =
        H.weight fun f => if H.holds f v then 0 else γ f := sum_congr (by grind)
    rw [dilutes.weight_eq, weight_split H v γ, rest]
    grind
  · let share f := if H.holds f x then γ f else 0
    have rest : (H.weight fun f => if H.holds f v then 0 else if H'.holds f x then γ' f else 0) =
        H.weight fun f => if H.holds f v then 0 else share f := sum_congr (by grind)
    have restNonneg : 0 ≤ H.weight fun f => if H.holds f v then 0 else share f := sum_nonneg (by grind)
    have split := weight_split H v share
    rw [Hypergraph.Covers, dilutes.weight_eq, rest]
    change 1 ≤ H.weight share ∨ _ at covers
    by_cases near : H.Near v x
    · have : (H.weight fun f => if H.holds f v then share f else 0) ≤ received :=
        total ▸ sum_le_sum (by grind)
      have : H.Covers γ v → 1 ≤ received := total ▸ id
      grind
    · have : (H.weight fun f => if H.holds f v then share f else 0) = 0 :=
        (sum_congr (by grind [Hypergraph.Near])).trans (sum_zero H.edges)
      grind
  · have : 0 < received → 1 ≤ received := fun positive => by
      rw [total] at positive ⊢
      have ⟨g, mem, _⟩ := exists_pos_of_sum_pos positive
      exact Std.le_trans (by grind) (le_sum (by grind) mem)
    grind

theorem narrow : H.Narrow kind w → H'.Narrow kind w := fun ⟨D, narrow, integral⟩ =>
  have ⟨cover, spec⟩ := axiomOfChoice fun u => dilutes.exists_cover (D.fractional u)
  ⟨{ toTD := dilutes.decomposition D.toTD
     cover
     fractional u := (spec u).1
     bag_covered u x := fun ⟨other, inBag⟩ =>
       (spec u).2.2.1 x other (inBag.imp (D.bag_covered u x) (.imp_left (D.bag_covered u v))) },
   fun u => Std.le_trans (spec u).2.1 (narrow u),
   fun notFractional u => (spec u).2.2.2 (integral notFractional u)⟩

end Dilutes

theorem diluteAt_dilutes {edges : Listing NameSet} {v e : Name} (holds : (hypergraph edges).holds e v) :
    Dilutes (hypergraph edges) (hypergraph (diluteAt edges v e)) v e where
  known := mem_edges_of_holds holds
  holds := holds
  edges f := by
    simp only [hypergraph, diluteAt, HashMap.mem_keys]
    grind [HashMap.getD_eq_getD_getElem?]
  union x := by
    simp [hypergraph, diluteAt, Hypergraph.Near, edges.agrees]
    grind [HashMap.getD_eq_getD_getElem?]
  others f x apart := by
    simp only [hypergraph, diluteAt] at holds apart ⊢
    grind [HashMap.getD_eq_getD_getElem?]

theorem checkDilution_sound {edges diluted : Listing NameSet} {entries : List (Name × Name)}
    (passed : checkDilution edges entries = .ok diluted) (narrow : (hypergraph edges).Narrow kind w) :
    (hypergraph diluted).Narrow kind w := by
  induction entries generalizing edges with
  | nil => cases passed; exact narrow
  | cons entry later ih =>
    unfold checkDilution at passed
    unpack passed
    exact ih passed.2 ((diluteAt_dilutes (by simpa [hypergraph] using passed.1)).narrow narrow)

end Refimpl
