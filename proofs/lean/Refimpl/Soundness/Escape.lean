import Refimpl.Checker.Escape
import Refimpl.Soundness.Minor

/-! In an HD that is too narrow, each node that corners the robber would have a child that does. -/

namespace Refimpl
open Std Classical

variable {R : Type} [OrderedField R] {H : Hypergraph Nat Name} {arena : Minor} {set part : Mask}

/-! ## Components -/

/-- `part` is a maximal connected subset of `set`. -/
structure IsComponent (H : Hypergraph Nat Name) (set part : Mask) : Prop where
  nonempty : ∃ v, v ∈ part
  inside : ∀ v ∈ part, v ∈ set
  connected : Connected H.Near (· ∈ part)
  maximal : ∀ v ∈ part, ∀ w ∈ set, H.Near v w → w ∈ part

theorem grow_sound (describes : arena.Describes H) {steps seed : Nat} {found latest : Mask}
    (hasSeed : seed ∈ found) (reached : ∀ v ∈ found, v ∈ set ∧ Path H.Near (· ∈ found) seed v)
    (recent : ∀ v ∈ latest, v ∈ found)
    (done : ∀ v ∈ found, v ∉ latest → ∀ w ∈ set, H.Near v w → w ∈ found)
    (grown : arena.grow set steps found latest = some part) : IsComponent H set part := by
  induction steps generalizing found latest with
  | zero => contradiction
  | succ steps ih =>
    simp only [Minor.grow] at grown
    generalize ha : (Mask.unions latest.toList arena.near ∩ set) \ found = added at grown
    have isAdded (w) : w ∈ added ↔ ((∃ v ∈ latest, H.Near v w) ∧ w ∈ set) ∧ w ∉ found := by
      simp [← ha, describes.near]
    split at grown
    · cases grown
      exact ⟨⟨seed, hasSeed⟩, fun v mem => (reached v mem).1,
        .of_centre Hypergraph.Near.symm seed fun v mem => (reached v mem).2, by grind⟩
    · refine ih (by grind) (fun w mem => ⟨by grind, ?_⟩) (by grind) (by grind) grown
      have old {v} (mem : v ∈ found) : Path H.Near (· ∈ found ∪ added) seed v :=
        (reached v mem).2.mono (by grind)
      match Mask.mem_union.mp mem with
      | .inl mem => exact old mem
      | .inr new =>
        have ⟨v, last, near⟩ := ((isAdded w).mp new).1.1
        exact (old (recent v last)).step near mem

theorem components_sound (describes : arena.Describes H) (mem : part ∈ arena.components set) :
    IsComponent H set part := by
  suffices ∀ steps left, part ∈ arena.componentsAt set steps left → IsComponent H set part from
    this _ _ mem
  intro steps left mem
  fun_induction Minor.componentsAt with
  | case1 | case3 => contradiction
  | case2 steps left component found ih =>
    cases mem with
    | tail _ mem => exact ih mem
    | head =>
      have ⟨v, greatest, grown⟩ := Option.bind_eq_some_iff.mp found
      have := Mask.mem_of_max? greatest
      refine grow_sound describes (seed := v) (by simp) (fun w mem => ?_) (by simp) (by grind) grown
      obtain rfl := Mask.mem_singleton.mp mem
      exact ⟨by grind, .start mem⟩

/-! ## Every move is tried -/

@[simp] theorem mem_distinct {sets : List Mask} : set ∈ distinct sets ↔ set ∈ sets := by
  simp [distinct]

/-- `goal` is `taken` with at most `k` more traces, and it holds the border. Then it is explored. -/
theorem Position.explore_sound {position : Position} {good : Mask → Bool} {goal : Mask}
    (holdsBorder : ∀ v ∈ position.border, v ∈ goal)
    (inScene : ∀ v ∈ goal, v ∈ position.inside ∨ v ∈ position.border)
    {k : Nat} {sets move : List Mask} {taken : Mask} (passed : position.explore good k sets)
    (mem : taken ∈ sets) (few : move.length ≤ k) (traces : ∀ trace ∈ move, trace ∈ position.traces)
    (union : ∀ v, v ∈ goal ↔ v ∈ taken ∨ ∃ trace ∈ move, v ∈ trace) : good goal := by
  induction k generalizing sets move taken with
  | zero =>
    obtain rfl : move = [] := by simpa using few
    obtain rfl : goal = taken := Mask.eq_iff.mpr (by simpa using union)
    exact List.all_eq_true.mp passed _ mem
  | succ k ih =>
    simp only [explore, Bool.or_eq_true, Bool.and_eq_true, List.isEmpty_iff, List.all_eq_true] at passed
    have ⟨here, later⟩ := passed.resolve_left (List.ne_nil_of_mem mem)
    by_cases same : goal = taken
    · exact same ▸ here _ mem
    have ⟨trace, used, next⟩ : ∃ trace ∈ move, taken ∪ trace ∈ position.next taken := by
      simp only [Position.next, List.mem_map, List.mem_filter, Mask.meets_iff]
      split
      · rename_i v found
        have := Mask.mem_of_max? found
        have ⟨trace, used, holds⟩ : ∃ trace ∈ move, v ∈ trace := by grind
        exact ⟨trace, used, trace, ⟨traces _ used, v, by simp, holds⟩, rfl⟩
      · rename_i empty
        have ⟨v, _⟩ := not_forall.mp (mt Mask.eq_iff.mpr same)
        have := Mask.not_mem_of_max? (i := v) empty
        have ⟨trace, used, holds⟩ : ∃ trace ∈ move, v ∈ trace := by grind
        exact ⟨trace, used, trace, ⟨traces _ used, v, by grind, holds⟩, rfl⟩
    refine ih (move := move.erase trace) later (mem_distinct.mpr (List.mem_flatMap.mpr ⟨_, mem, next⟩))
      (by grind) (fun _ mem => traces _ (List.mem_of_mem_erase mem)) fun v => ?_
    have split (other) := (List.perm_cons_erase used).mem_iff (a := other)
    simp only [union, split, List.mem_cons, exists_eq_or_imp, Mask.mem_union, or_assoc]

/-- What the rules say: the sets are connected, and each move by `k` edges leaves a listed component. -/
structure Strategy (H : Hypergraph Nat Name) (arena : Minor) (positions : List Mask) (k : Nat) : Prop where
  connected : ∀ position ∈ positions, IsComponent H position position
  escapes : ∀ position ∈ positions, ∀ move : List Name, move.length ≤ k →
    (∀ v ∈ arena.border position, ∃ e ∈ move, H.holds e v) → (∃ v ∈ position, ∃ e ∈ move, H.holds e v) →
    ∃ part ∈ positions, IsComponent H (position \ Mask.unions move arena.members) part

theorem strategy_of_explore (describes : arena.Describes H) {positions : List Mask} {k : Nat}
    (connected : ∀ position ∈ positions, IsComponent H position position)
    (explored : ∀ inside ∈ positions, let position := Position.of arena inside
      position.explore (position.escapes arena (.ofList positions)) k [∅]) : Strategy H arena positions k := by
  refine ⟨connected, fun inside mem move few holdsBorder ⟨v, inPosition, held⟩ => ?_⟩
  let scene := inside ∪ arena.border inside
  let traces := (move.filterMap (arena.edges[·]?)).map (· ∩ scene)
  have good := Position.explore_sound (position := .of arena inside) (move := traces) (taken := ∅)
    (goal := Mask.unions move arena.members ∩ scene)
    (by simp +contextual [Position.of, scene, describes.members, holdsBorder]) (by simp [Position.of, scene])
    (explored inside mem) (by simp) (by grind [List.length_filterMap_le])
    (by simp [traces, Position.of, scene]; grind)
    (by simp [traces, Minor.members, HashMap.getD_eq_getD_getElem?]; grind [Option.getD])
  have rest : inside \ (Mask.unions move arena.members ∩ scene) = inside \ Mask.unions move arena.members :=
    Mask.eq_iff.mpr (by grind)
  have coversBorder : (arena.border inside).subset (Mask.unions move arena.members ∩ scene) := by
    simp +contextual [scene, describes.members, holdsBorder]
  have takes : inside.meets (Mask.unions move arena.members ∩ scene) :=
    Mask.meets_iff.mpr ⟨v, by simp [scene, describes.members, inPosition, held]⟩
  simp only [Position.escapes, Position.of, rest, coversBorder, takes] at good
  generalize inside \ Mask.unions move arena.members = left at good
  match (by simpa using good : left ∈ positions ∨ ∃ part ∈ arena.components left, part ∈ positions) with
  | .inl listed => exact ⟨_, listed, connected _ listed⟩
  | .inr ⟨part, component, listed⟩ => exact ⟨part, listed, components_sound describes component⟩

/-! ## The argument -/

/-- The bag of `u` includes the border of `set`, and all of `set` occurs at or below `u`. -/
structure TD.Corners (D : TD H) (u : D.tree.Node) (set : Mask) : Prop where
  border : ∀ v ∈ set, ∀ w, H.Near v w → w ∈ set ∨ D.bag u w
  below : ∀ v ∈ set, ∃ x, Below D.tree.parent x u ∧ D.bag x v

/-- A connected set that is cornered at `u`, and misses its bag, is cornered at a child. -/
theorem TD.Corners.descend {D : TD H} {u : D.tree.Node} (corners : D.Corners u set)
    (component : IsComponent H set set) (misses : ∀ v ∈ set, ¬ D.bag u v) :
    ∃ c, D.tree.parent c = some u ∧ D.Corners c set := by
  have ⟨ρ, same, _⟩ := D.tree.exists_rooting
  have ⟨first, mem⟩ := component.nonempty
  have ⟨x, below, inBag⟩ := corners.below first mem
  have ⟨c, link, below⟩ := below.exists_child (by grind)
  rw [← same] at link below
  have stays {v x y} (mem : v ∈ set) (hx : D.bag x v) (below : Below ρ.parent x c) (hy : D.bag y v) :=
    ρ.stays_below (D.connected v) hx below (by grind) hy
  have confined {v} (hv : v ∈ set) : ∀ y, D.bag y v → Below ρ.parent y c := by
    refine component.connected.spread (P := fun v => ∀ y, D.bag y v → Below ρ.parent y c) mem
      (fun _ => stays mem inBag below) (fun a b _ hb near confined y => ?_) hv
    have ⟨z, atA, atB⟩ := D.together_of_near near
    exact stays hb atB (confined z atA)
  refine ⟨c, same ▸ link, fun v mem w near => (corners.border v mem w near).imp_right fun atU => ?_,
    fun v mem => ?_⟩
  · have ⟨z, atV, atW⟩ := D.together_of_near near
    exact ρ.holds_between (D.connected w) atW (confined mem z atV) atU (Nat.le_of_lt (ρ.rises link))
  · have ⟨y, _, inBag⟩ := corners.below v mem
    exact ⟨y, same ▸ confined mem y inBag, inBag⟩

/-- The edges that a node uses are a move, or take nothing. Either way a listed set misses its bag. -/
theorem Strategy.answer {positions : List Mask} {k : Nat} (strategy : Strategy H arena positions k)
    (describes : arena.Describes H) (D : HD R H) {u : D.tree.Node}
    (few : (H.edges.filter (D.cover u · = 1)).length ≤ k) (mem : set ∈ positions) (corners : D.Corners u set) :
    ∃ part ∈ positions, D.Corners u part ∧ ∀ v ∈ part, ¬ D.bag u v := by
  generalize hm : H.edges.filter (D.cover u · = 1) = move at few
  have held {v} (inBag : D.bag u v) : ∃ e ∈ move, H.holds e v := by
    have ⟨e, known, holds, _⟩ := exists_edge_of_covers (D.bag_covered u v inBag)
    exact ⟨e, by grind [D.integral u e known], holds⟩
  have special {v e} (inSet : v ∈ set) (used : e ∈ move) (holds : H.holds e v) : D.bag u v := by
    refine D.special u v (corners.below v inSet) (Std.le_trans ?_ (le_sum ?_ (describes.known holds)))
    · grind
    · grind [D.fractional u]
  by_cases takes : ∃ v ∈ set, D.bag u v
  case neg => exact ⟨set, mem, corners, by grind⟩
  have ⟨part, listed, component⟩ := strategy.escapes set mem move few
    (fun w onBorder => held (by grind [describes.border.mp onBorder, corners.border]))
    (takes.imp fun _ ⟨inSet, inBag⟩ => ⟨inSet, held inBag⟩)
  have rest {v} : v ∈ set \ Mask.unions move arena.members ↔ v ∈ set ∧ ¬ D.bag u v := by
    simp only [Mask.mem_sdiff, Mask.mem_unions, describes.members]
    exact and_congr_right fun inSet => not_congr ⟨fun ⟨_, used, holds⟩ => special inSet used holds, held⟩
  have inside {v} (mem : v ∈ part) := rest.mp (component.inside v mem)
  refine ⟨part, listed, ⟨fun v mem w near => ?_, fun v mem => corners.below v (inside mem).1⟩,
    fun v mem => (inside mem).2⟩
  have := corners.border v (inside mem).1 w near
  have := fun left => component.maximal v mem w (rest.mpr left) near
  grind

/-- Take a deepest node that corners a listed set. One of its children would corner one too. -/
theorem Strategy.refutes {positions : List Mask} {k : Nat} (strategy : Strategy H arena positions k)
    (describes : arena.Describes H) (whole : arena.vertices ∈ positions) (D : HD R H) :
    ¬ ∀ u, (H.edges.filter (D.cover u · = 1)).length ≤ k := by
  intro few
  have ⟨ρ, same, _⟩ := D.tree.exists_rooting
  have atRoot : D.Corners D.tree.root arena.vertices :=
    { border := fun _ _ w ⟨e, known, _, holds⟩ => .inl (describes.vertices.mpr ⟨e, known, holds, holds⟩)
      below v mem := (D.together_of_near (describes.vertices.mp mem)).imp fun x ⟨inBag, _⟩ =>
        ⟨D.tree.all_below_root x, inBag⟩ }
  have ⟨u, mem, deepest⟩ := exists_greatest ρ.depth (x := D.tree.root)
    (xs := (List.finRange D.tree.size).filter fun u => ∃ set ∈ positions, D.Corners u set)
    (by simpa using ⟨_, whole, atRoot⟩)
  simp only [List.mem_filter, List.mem_finRange, true_and, decide_eq_true_eq] at mem deepest
  have ⟨set, listed, corners⟩ := mem
  have ⟨part, listed, corners, misses⟩ := strategy.answer describes D (few u) listed corners
  have ⟨c, link, corners⟩ := corners.descend (strategy.connected part listed) misses
  exact Nat.not_le_of_lt (ρ.rises (same ▸ link)) (deepest c ⟨part, listed, corners⟩)

/-! ## The rules -/

theorem checkEscape_sound {kind : Kind} {edges : Listing NameSet} {width : Rat} {sets : List NameSet} {w : R}
    (passed : checkEscape kind (.of edges) width sets = .ok ()) (less : w < ofRat width) :
    ¬ (hypergraph edges).HasDecomposition kind w := by
  unfold checkEscape at passed
  unpack passed
  have ⟨escapeKind, passed⟩ := passed
  obtain rfl : kind = .hd := by simpa using escapeKind
  obtain _ | ⟨first, others⟩ := sets
  · contradiction
  unpack passed
  have ⟨_, _, escapeConnected, escapeCaught⟩ := passed
  have describes := Minor.of_describes edges (first.toList.map ([·]))
  have strategy := strategy_of_explore describes
    (fun position mem => (exists_index mem).elim fun _ mem =>
      components_sound describes (List.contains_iff_mem.mp (escapeConnected _ mem)))
    (fun position mem => (exists_index mem).elim fun _ mem => escapeCaught _ mem)
  have single (i v x) : InPart (first.toList.map ([·])) i v → InPart (first.toList.map ([·])) i x → v = x := by
    grind [InPart]
  intro ⟨D, narrow⟩
  refine strategy.refutes describes List.mem_cons_self
    (D.merge (fun i v x hv hx => single i v x hv hx ▸ .start hv) single) fun u => ?_
  have count := narrow u
  rw [Hypergraph.weight, sum_eq_count (D.integral u)] at count
  have fewer := Rat.not_le.mp (mt (ofRat_le (R := R)).mpr (Std.not_le_of_gt (Std.lt_of_le_of_lt count less)))
  rw [← Rat.intCast_natCast, ← Rat.lt_ceil_iff] at fewer
  show ((hypergraph edges).edges.filter (D.cover u · = 1)).length ≤ _
  omega

end Refimpl
