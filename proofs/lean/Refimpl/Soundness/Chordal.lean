import Refimpl.Checker.Chordal
import Refimpl.Soundness.Bounds
import Refimpl.Soundness.Cliques

/-! A decomposition without a heavy bag would satisfy every clause, the empty one included. -/

namespace Refimpl
open Std Classical

variable {H : Hypergraph Nat Name} {D : TD H} {pairs : List Pair} {setting : Setting} {clause : Clause}

/-- A variable is true if some bag holds its pair. -/
def TD.IsTrue (D : TD H) (pairs : List Pair) (literal : Int) : Prop :=
  ∃ (i : Nat) (a b : Nat), pairs[i]? = some (a, b) ∧
    (literal = i + 1 ∧ D.Together a b ∨ literal = -(i + 1) ∧ ¬ D.Together a b)

def TD.Satisfies (D : TD H) (pairs : List Pair) (clause : Clause) : Prop :=
  ∃ literal ∈ clause, D.IsTrue pairs literal

theorem TD.IsTrue.not_neg {literal : Int} : D.IsTrue pairs literal → ¬ D.IsTrue pairs (-literal) := by
  intro ⟨i, _, _, _, _⟩ ⟨j, _, _, _, _⟩
  obtain rfl : i = j := by omega
  grind

theorem literal_meaning {pair : Pair} (listed : !((Listings.of pairs).getD pair []).isEmpty) :
    (D.Together pair.1 pair.2 → D.IsTrue pairs ((Listings.of pairs).literal pair)) ∧
      (¬ D.Together pair.1 pair.2 → D.IsTrue pairs (-(Listings.of pairs).literal pair)) := by
  match found : (Listings.of pairs).getD pair [] with
  | [] => simp [found] at listed
  | i :: _ =>
    have mem : i ∈ (Listings.of pairs).getD pair [] := by simp [found]
    simp only [Listings.of, mem_group, List.mem_flatMap, List.mem_zipIdx_iff_getElem?] at mem
    have ⟨⟨⟨a, b⟩, j⟩, entry, either⟩ := mem
    have same : i = j ∧ (D.Together pair.1 pair.2 ↔ D.Together a b) := by
      grind [TD.Together.symm]
    simp only [Listings.literal, found, List.headD_cons, same]
    exact ⟨fun h => ⟨j, a, b, entry, .inl ⟨rfl, h⟩⟩, fun h => ⟨j, a, b, entry, .inr ⟨rfl, h⟩⟩⟩

theorem clauseOf_sound {denied offered : List Pair}
    (passed : clauseOf (.of pairs) denied offered = .ok clause)
    (implies : (∀ pair ∈ denied, D.Together pair.1 pair.2) → ∃ pair ∈ offered, D.Together pair.1 pair.2) :
    D.Satisfies pairs clause := by
  unfold clauseOf at passed
  unpack passed
  obtain ⟨pairUnlisted, rfl⟩ := passed
  by_cases apart : ∃ pair ∈ denied, ¬ D.Together pair.1 pair.2
  · have ⟨pair, mem, apart⟩ := apart
    exact ⟨_, List.mem_append_left _ (List.mem_map_of_mem mem),
      (literal_meaning (pairUnlisted pair (List.mem_append_left _ mem))).2 apart⟩
  · have ⟨pair, mem, together⟩ := implies (by grind)
    exact ⟨_, List.mem_append_right _ (List.mem_map_of_mem mem),
      (literal_meaning (pairUnlisted pair (List.mem_append_right _ mem))).1 together⟩

theorem checkCycle_sound {minor : Minor} (describes : minor.Describes H) {names : List Name}
    (passed : checkCycle minor (.of pairs) names = .ok clause) : D.Satisfies pairs clause := by
  unfold checkCycle at passed
  unpack passed
  have ⟨_, passed⟩ := passed
  split at passed
  case h_2 => contradiction
  rename_i v a p others _
  unpack passed
  refine clauseOf_sound passed.2.2 fun denied => ?_
  have chord := D.cycle_has_chord (v := v) (a := a) (p := p) (others := others) fun pair mem => by
    by_cases near : pair.2 ∈ minor.near pair.1
    · exact D.together_of_near (describes.near.mp near)
    · exact denied pair (List.mem_filter.mpr ⟨mem, by simpa⟩)
  match chord with
  | .inl together => exact ⟨_, List.mem_cons_self, together⟩
  | .inr ⟨x, mem, together⟩ => exact ⟨(v, x), .tail _ (List.mem_map_of_mem mem), together⟩

theorem checkHeavy_sound (light : setting.Light D) {names : NameSet} {bound : Int}
    (passed : checkHeavy setting (.of pairs) names bound = .ok clause) : D.Satisfies pairs clause := by
  unfold checkHeavy at passed
  unpack passed
  have ⟨_, _, heavyLight, passed⟩ := passed
  refine clauseOf_sound passed fun denied => absurd (heavyLight bound (by simp)) (light.light ?_)
  have ordered {v w} (hv : v ∈ setting.minor.set names) (hw : w ∈ setting.minor.set names)
      (le : w ≤ v) : D.Together v w := by
    by_cases near : w ∈ setting.minor.near v
    · exact D.together_of_near (light.describes.near.mp near)
    · exact denied (v, w) (by simp [*])
  have := D.clique_in_bag (set := (setting.minor.set names).toList) (by
    simp only [Mask.mem_toList]
    exact fun v hv w hw => (Nat.le_total w v).elim (ordered hv hw) fun le => (ordered hw hv le).symm)
  simpa [TD.Fits] using this

/-- If the hints lead to a conflict, one of the literals called false is true. -/
theorem propagate_sound {clauses : Array Clause} (satisfied : ∀ c ∈ clauses, D.Satisfies pairs c)
    {refuted : HashSet Int} {hints : List Int} (passed : propagate clauses refuted hints = .ok ()) :
    ∃ literal ∈ refuted, D.IsTrue pairs literal := by
  induction hints generalizing refuted with
  | nil => contradiction
  | cons hint later ih =>
    unfold propagate at passed
    split at passed
    case h_2 => contradiction
    rename_i clause found
    have ⟨literal, mem, holds⟩ := satisfied clause (mem_of_entryAt found)
    by_cases called : literal ∈ refuted
    · exact ⟨literal, called, holds⟩
    have left : literal ∈ clause.filter (!refuted.contains ·) := by simp [*]
    generalize clause.filter (!refuted.contains ·) = remaining at passed left
    split at passed <;> unpack passed
    · have stepConflict := passed hint (by simp)
      grind
    · have stepUnit := passed.1 hint (by simp)
      have ⟨other, _, _⟩ := ih passed.2
      have := holds.not_neg
      exact ⟨other, by grind⟩

theorem checkChordal_sound {proof : Chordal} (passed : checkChordal setting proof = .ok ()) :
    ¬ setting.Light D := by
  intro light
  unfold checkChordal at passed
  unpack passed
  generalize proof.pairs.map _ = pairs at passed
  have ⟨_, _, stated, statedPassed, clauses, stepsPassed, noContradiction⟩ := passed
  have statedHold : ∀ c ∈ stated, D.Satisfies pairs c := by
    refine extend_all (fun _ entry _ _ passed => ?_) (by simp) statedPassed
    cases entry with
    | cycle => exact checkCycle_sound light.describes passed
    | heavy => exact checkHeavy_sound light passed
  have allHold : ∀ c ∈ clauses, D.Satisfies pairs c := by
    refine extend_all (fun _ step _ earlier passed => ?_) statedHold stepsPassed
    unfold checkStep at passed
    unpack passed
    obtain ⟨_, conflict, rfl⟩ := passed
    simpa [TD.Satisfies] using propagate_sound earlier conflict
  have ⟨_, mem, _⟩ := allHold [] (Array.mem_of_back? (by simpa using noContradiction))
  contradiction

end Refimpl
