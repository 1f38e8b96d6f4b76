import Refimpl.Definitions

/-! Paths, and connected sets of nodes in a tree. -/

namespace Refimpl
open Classical

variable {X : Type} {linked : X → X → Prop} {S S' : X → Prop} {x y z : X}

theorem Path.last (path : Path linked S x y) : S y := by
  cases path <;> assumption

theorem Path.trans (first : Path linked S x y) (second : Path linked S y z) : Path linked S x z := by
  induction second with
  | start => exact first
  | step _ link mem ih => exact ih.step link mem

theorem Path.reverse (symm : ∀ {a b}, linked a b → linked b a) (path : Path linked S x y) :
    Path linked S y x := by
  induction path with
  | start mem => exact .start mem
  | step path link mem ih => exact ((Path.start mem).step (symm link) path.last).trans ih

theorem Path.mono (sub : ∀ a, S a → S' a) (path : Path linked S x y) : Path linked S' x y := by
  induction path with
  | start mem => exact .start (sub _ mem)
  | step _ link mem ih => exact ih.step link (sub _ mem)

/-- A set is connected if all of it can be reached from one place. -/
theorem Connected.of_centre (symm : ∀ {a b}, linked a b → linked b a) (centre : X)
    (reach : ∀ a, S a → Path linked S centre a) : Connected linked S :=
  fun a b ha hb => ((reach a ha).reverse symm).trans (reach b hb)

/-- What passes along the links of a connected set holds for all of it. -/
theorem Connected.spread (connected : Connected linked S) {P : X → Prop} (hx : S x) (base : P x)
    (step : ∀ a b, S a → S b → linked a b → P a → P b) (hy : S y) : P y := by
  have path := connected x y hx hy
  induction path with
  | start => exact base
  | step path link mem ih => exact step _ _ path.last mem link (ih path.last)

theorem exists_least (f : X → Nat) (hx : S x) : ∃ a, S a ∧ ∀ b, S b → f a ≤ f b := by
  induction h : f x using Nat.strongRecOn generalizing x with
  | _ n ih => grind

theorem exists_greatest (f : X → Nat) {xs : List X} (hx : x ∈ xs) :
    ∃ a ∈ xs, ∀ b ∈ xs, f b ≤ f a := by
  have nonempty := List.ne_nil_of_mem hx
  exact ⟨xs.maxOn f nonempty, List.maxOn_mem, fun _ mem => List.le_apply_maxOn_of_mem mem⟩

theorem Below.trans {parent : X → Option X} (first : Below parent x y) (second : Below parent y z) :
    Below parent x z := by
  induction first with
  | self => exact second
  | child link _ ih => exact .child link (ih second)

/-- A node strictly below `z` is below one of its children. -/
theorem Below.exists_child {parent : X → Option X} (below : Below parent x z) (ne : x ≠ z) :
    ∃ c, parent c = some z ∧ Below parent x c := by
  induction below with
  | self => contradiction
  | @child x p z link _ ih =>
    by_cases eq : p = z
    · exact ⟨x, eq ▸ link, .self⟩
    · have ⟨c, top, below⟩ := ih eq
      exact ⟨c, top, .child link below⟩

/-- The links of a tree, directed towards one node. Any node can serve, not only the root. -/
structure Rooting (T : Tree) where
  parent : T.Node → Option T.Node
  depth : T.Node → Nat
  directed : ∀ {a b}, T.Linked a b → parent a = some b ∨ parent b = some a
  rises : ∀ {a b}, parent a = some b → depth b < depth a

/-- The node that is `steps` above `u`. -/
def Tree.ancestor (T : Tree) (u : T.Node) : (steps : Nat) → Option T.Node
  | 0 => some u
  | steps + 1 => (T.parent u).bind (T.ancestor · steps)

theorem Tree.exists_rooting (T : Tree) : ∃ ρ : Rooting T, ρ.parent = T.parent ∧ ρ.depth T.root = 0 := by
  have reaches {u v} (below : Below T.parent u v) : ∃ steps, T.ancestor u steps = some v := by
    induction below with
    | self => exact ⟨0, rfl⟩
    | child link _ ih => exact ⟨ih.choose + 1, by simpa [ancestor, link] using ih.choose_spec⟩
  have least (u) := exists_least (S := (T.ancestor u · = some T.root)) id
    (reaches (T.all_below_root u)).choose_spec
  have ⟨depth, spec⟩ := axiomOfChoice least
  refine ⟨{ parent := T.parent, depth, directed := id, rises := fun {a b} link => ?_ }, rfl, ?_⟩
  · have arrives := (spec a).1
    have := (spec b).2
    have := T.root_has_no_parent
    cases h : depth a <;> simp [h, ancestor, link] at arrives <;> grind
  · exact Nat.le_zero.mp ((spec T.root).2 0 rfl)

/-- The root can be moved to any node, one link at a time. -/
theorem Tree.exists_rooting_at (T : Tree) (r : T.Node) : ∃ ρ : Rooting T, ρ.depth r = 0 := by
  have ⟨original, _, zero⟩ := T.exists_rooting
  have below := T.all_below_root r
  generalize T.root = root at below zero
  induction below with
  | self => exact ⟨original, zero⟩
  | @child r p _ link _ ih =>
    have ⟨ρ, zero⟩ := ih zero
    have := ρ.directed (.inl link)
    have rises := @ρ.rises
    let parent u := if u = r then none else if u = p then some r else ρ.parent u
    let depth u := if u = r then 0 else ρ.depth u + 1
    refine ⟨{ parent, depth, directed := fun h => ?_, rises := ?_ }, by simp [depth]⟩
    · have := ρ.directed h
      grind
    · grind

namespace Rooting
variable {T : Tree} (ρ : Rooting T) {S S' : T.Node → Prop} {c t x y : T.Node}

theorem depth_of_below (below : Below ρ.parent x c) : x = c ∨ ρ.depth c < ρ.depth x := by
  induction below with
  | self => exact .inl rfl
  | child link _ ih =>
    have := ρ.rises link
    grind

/-- A connected set can leave the subtree at `c` only through `c` and its parent. -/
theorem stays_below (connected : Connected T.Linked S) (hx : S x) (below : Below ρ.parent x c)
    (shut : ∀ p, ρ.parent c = some p → S c → ¬ S p) (hy : S y) : Below ρ.parent y c := by
  refine connected.spread (P := (Below ρ.parent · c)) hx below (fun a b ha hb link below => ?_) hy
  cases ρ.directed link with
  | inl up => cases below <;> grind
  | inr down => exact .child down below

/-- `t` is a member of `S` of least depth. -/
def IsTop (S : T.Node → Prop) (t : T.Node) : Prop := S t ∧ ∀ u, S u → ρ.depth t ≤ ρ.depth u

theorem below_top (connected : Connected T.Linked S) (top : ρ.IsTop S t) (hx : S x) :
    Below ρ.parent x t := by
  refine ρ.stays_below connected top.1 .self (fun p link _ hp => ?_) hx
  have := ρ.rises link
  have := top.2 p hp
  omega

/-- A connected set that reaches from below `c` to the depth of `c` holds `c`. -/
theorem holds_between (connected : Connected T.Linked S) (hx : S x) (below : Below ρ.parent x c)
    (hy : S y) (high : ρ.depth y ≤ ρ.depth c) : S c := by
  apply byContradiction
  intro missing
  have := ρ.depth_of_below (ρ.stays_below connected hx below (by grind) hy)
  grind

end Rooting

end Refimpl
