import Refimpl.Soundness.Minor

/-! Which vertices must share a bag in any tree decomposition. -/

namespace Refimpl.TD
open Classical

variable {Vertex Edge : Type} {H : Hypergraph Vertex Edge} (D : TD H)

theorem Together.symm {D : TD H} {v w : Vertex} : D.Together v w → D.Together w v :=
  fun ⟨u, hv, hw⟩ => ⟨u, hw, hv⟩

/-- Root the tree at `r`, and take the vertex `v` of `set` whose top is deepest. That top holds each
vertex of `set`, and of the bag of `r`, that shares some bag with `v`. -/
theorem exists_deepest (r : D.tree.Node) {set : List Vertex} (nonempty : set ≠ [])
    (occur : ∀ v ∈ set, D.Together v v) :
    ∃ v ∈ set, ∃ t, ∀ x, x ∈ set ∨ D.bag r x → D.Together v x → D.bag t x := by
  have ⟨ρ, zero⟩ := D.tree.exists_rooting_at r
  have tops (v) : ∃ t, v ∈ set → ρ.IsTop (D.bag · v) t := by
    by_cases mem : v ∈ set
    · have ⟨u, inBag, _⟩ := occur v mem
      exact (exists_least (S := (D.bag · v)) ρ.depth inBag).imp fun _ top _ => top
    · exact ⟨r, by simp [mem]⟩
  have ⟨top, isTop⟩ := axiomOfChoice tops
  have ⟨v, mem, deepest⟩ := exists_greatest (fun v => ρ.depth (top v)) (List.head_mem nonempty)
  refine ⟨v, mem, top v, fun x place ⟨u, hv, hx⟩ => ?_⟩
  have below := ρ.below_top (D.connected v) (isTop v mem) hv
  cases place with
  | inl mem => exact ρ.holds_between (D.connected x) hx below (isTop x mem).1 (deepest x mem)
  | inr atRoot => exact ρ.holds_between (D.connected x) hx below atRoot (by omega)

/-- Vertices that share bags in pairs all share one. -/
theorem clique_in_bag {set : List Vertex} (clique : ∀ v ∈ set, ∀ w ∈ set, D.Together v w) :
    ∃ u, ∀ v ∈ set, D.bag u v := by
  by_cases empty : set = []
  · exact ⟨D.tree.root, by simp [empty]⟩
  have ⟨v, mem, t, holds⟩ := D.exists_deepest D.tree.root empty fun v mem => clique v mem v mem
  exact ⟨t, fun x hx => holds x (.inl hx) (clique v mem x hx)⟩

/-- A chain of vertices that leads from below `t` to a node no deeper than `t` has one at `t`. -/
theorem chain_crosses (ρ : Rooting D.tree) {r t u : D.tree.Node} (high : ρ.depth r ≤ ρ.depth t)
    {p v : Vertex} {others : List Vertex} (first : D.bag u p) (below : Below ρ.parent u t)
    (chain : ∀ pair ∈ (p :: others).zip (others ++ [v]), D.Together pair.1 pair.2)
    (last : D.bag r (others.getLastD p)) :
    D.bag t (others.getLastD p) ∨ ∃ x ∈ (p :: others).dropLast, D.bag t x := by
  induction others generalizing p u with
  | nil => exact .inl (ρ.holds_between (D.connected p) first below last high)
  | cons q others ih =>
    by_cases holds : D.bag t p
    · exact .inr ⟨p, by simp, holds⟩
    have ⟨x, hp, hq⟩ := chain (p, q) (by simp)
    have below := ρ.stays_below (D.connected p) first below (fun _ _ h => absurd h holds) hp
    rw [List.getLastD_cons] at last ⊢
    refine (ih hq below (fun pair mem => chain pair (List.mem_cons_of_mem _ mem)) last).imp_right ?_
    exact fun ⟨x, mem, holds⟩ => ⟨x, List.mem_cons_of_mem _ mem, holds⟩

/-- In the cycle `v, a, p, others`, either `v` has a chord, or its two neighbours share a bag. -/
theorem cycle_has_chord {v a p : Vertex} {others : List Vertex}
    (cycle : ∀ pair ∈ (v, a) :: (a, p) :: (p :: others).zip (others ++ [v]), D.Together pair.1 pair.2) :
    D.Together a (others.getLastD p) ∨ ∃ x ∈ (p :: others).dropLast, D.Together v x := by
  have closing (p : Vertex) : (others.getLastD p, v) ∈ (p :: others).zip (others ++ [v]) := by
    clear cycle
    induction others generalizing p with
    | nil => simp
    | cons q others ih =>
      rw [List.getLastD_cons]
      exact List.mem_cons_of_mem _ (ih q)
  have ⟨r, lastAtRoot, vAtRoot⟩ := cycle _ (.tail _ (.tail _ (closing p)))
  have ⟨x, vAtX, aAtX⟩ := cycle (v, a) (by simp)
  have ⟨y, aAtY, pAtY⟩ := cycle (a, p) (by simp)
  have ⟨ρ, zero⟩ := D.tree.exists_rooting_at r
  have ⟨t, top⟩ := exists_least (S := (D.bag · a)) ρ.depth aAtX
  have high : ρ.depth r ≤ ρ.depth t := by omega
  have vAtTop := ρ.holds_between (D.connected v) vAtX (ρ.below_top (D.connected a) top aAtX) vAtRoot high
  cases D.chain_crosses ρ high pAtY (ρ.below_top (D.connected a) top aAtY)
    (fun pair mem => cycle pair (.tail _ (.tail _ mem))) lastAtRoot with
  | inl holds => exact .inl ⟨t, top.1, holds⟩
  | inr crossing => exact .inr (crossing.imp fun _ ⟨mem, holds⟩ => ⟨mem, t, vAtTop, holds⟩)

end Refimpl.TD
