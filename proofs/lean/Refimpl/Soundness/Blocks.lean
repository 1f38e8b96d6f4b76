import Refimpl.Checker.Blocks
import Refimpl.Soundness.Bounds
import Refimpl.Soundness.Cliques

/-!
With a decomposition without a heavy bag, listed blocks would eliminate every vertex outside the root.
The last of them would break `block-complete`.
-/

namespace Refimpl
open Std Classical

variable {H : Hypergraph Nat Name} {D : TD H} {catalogue : Catalogue} {listed : List (List Nat)}
  {array : List Nat} {j v x : Nat}

/-! ## What the tables hold -/

structure Catalogue.Describes (catalogue : Catalogue) (H : Hypergraph Nat Name)
    (listed : List (List Nat)) : Prop where
  near : ∀ {v w}, w ∈ catalogue.minor.near v ↔ H.Near v w
  free : ∀ v ∈ catalogue.free, H.Near v v
  border : ∀ {j w}, w ∈ catalogue.border j ↔ (∃ v ∈ catalogue.block j, H.Near v w) ∧ w ∉ catalogue.block j
  results : ∀ set ∈ catalogue.results, ∃ j, catalogue.block j = set
  holding : ∀ {j v}, j ∈ catalogue.holding.getD v ∅ ↔ v ∈ catalogue.block j
  bordering : ∀ {j v}, j ∈ catalogue.bordering.getD v ∅ ↔ v ∈ catalogue.border j
  endings : ∀ {j array}, j ∈ catalogue.endingsOf array ↔ array ++ [j] ∈ listed

theorem mem_transpose {sets : List Mask} : j ∈ (transpose sets).getD v ∅ ↔ v ∈ sets.toArray.getD j ∅ := by
  cases found : sets[j]? <;> simp [transpose, List.mem_zipIdx_iff_getElem?, found] <;> grind

theorem Catalogue.of_describes {minor : Minor} (describes : minor.Describes H) (root : Mask)
    (blocks : List Mask) : (Catalogue.of minor root blocks listed).Describes H listed where
  near := describes.near
  free _ mem := describes.vertices.mp (Mask.mem_sdiff.mp mem).1
  border {j w} := by
    cases found : blocks[j]? <;> simp [of, border, block, found, describes.border]
  results set mem := by
    have ⟨j, found⟩ := List.getElem?_of_mem (show set ∈ blocks by simpa [of] using mem)
    exact ⟨j, by simp [of, block, found]⟩
  holding := mem_transpose
  bordering := mem_transpose
  endings {j array} := by
    simp only [endingsOf, of, Mask.mem_group, List.mem_filterMap, Option.map_eq_some_iff,
      List.getLast?_eq_some_iff]
    exact ⟨by grind, fun mem => ⟨_, mem, j, ⟨array, rfl⟩, by simp⟩⟩

@[simp] theorem mem_inside : x ∈ (catalogue.bundle array).inside ↔ ∃ j ∈ array, x ∈ catalogue.block j :=
  Mask.mem_unions

@[simp] theorem mem_border : x ∈ (catalogue.bundle array).border ↔ ∃ j ∈ array, x ∈ catalogue.border j :=
  Mask.mem_unions

@[simp] theorem mem_bundle_common :
    x ∈ (catalogue.bundle array).common ↔ x ∈ catalogue.free ∧ ∀ j ∈ array, x ∈ catalogue.border j := by
  simp only [Catalogue.bundle]
  induction array <;> grind

theorem mem_result (describes : catalogue.Describes H listed) {bundle : Bundle} {bag : Mask} :
    x ∈ catalogue.result bundle bag ↔ x ∈ bundle.inside ∨
      x ∈ bag ∧ x ∈ catalogue.free ∧ ∀ y, H.Near x y → y ∈ bag ∨ y ∈ bundle.inside := by
  simp [Catalogue.result, describes.near, and_assoc]

theorem mem_joins (describes : catalogue.Describes H listed)
    (isCommon : v ∈ (catalogue.bundle array).common) (atCommon : v ∈ catalogue.border j)
    (apart : ∀ i ∈ array, ∀ x ∈ catalogue.block j, x ∉ catalogue.block i ∧ x ∉ catalogue.border i)
    (rising : ∀ start last, array = start ++ [last] → last < j ∧ start ++ [j] ∈ listed) :
    j ∈ catalogue.joins (catalogue.bundle array) := by
  have free : (∃ v ∈ (catalogue.bundle array).common, v ∈ catalogue.border j) ∧
      ¬ ∃ x, (x ∈ (catalogue.bundle array).inside ∨ x ∈ (catalogue.bundle array).border) ∧
        x ∈ catalogue.block j := ⟨⟨v, isCommon, atCommon⟩, by grind [mem_inside, mem_border]⟩
  unfold Catalogue.joins
  split <;> simp only [Mask.mem_inter, Mask.mem_sdiff, Mask.mem_unions, Mask.mem_toList, Mask.mem_union,
    describes.holding, describes.bordering, describes.endings, Mask.mem_upTo]
  · exact free
  · rename_i last found
    obtain ⟨start, rfl⟩ : ∃ start, array = start ++ [last] := List.getLast?_eq_some_iff.mp found
    exact ⟨free, by simpa [Catalogue.bundle, And.comm] using rising start last rfl⟩

/-! ## The argument -/

/-- What the rules say if no heavy set fits: each case that fits has its result in the lists. -/
structure Closed (D : TD H) (catalogue : Catalogue) (listed : List (List Nat)) : Prop
    extends catalogue.Describes H listed where
  root : ∃ r, ∀ v, H.Near v v → v ∉ catalogue.free → D.bag r v
  start : [] ∈ listed
  bags : ∀ array ∈ listed, let bundle := catalogue.bundle array
    ∀ v ∈ bundle.common, D.Fits (catalogue.bag bundle v) →
      catalogue.result bundle (catalogue.bag bundle v) ∈ catalogue.results
  joins : ∀ array ∈ listed, let bundle := catalogue.bundle array
    ∀ j ∈ catalogue.joins bundle, D.Fits (bundle.border ∪ catalogue.border j) → array ++ [j] ∈ listed

/-- The `chosen` blocks do not touch, and the border of each lies in a bag. -/
structure Eliminated (D : TD H) (catalogue : Catalogue) (chosen : Nat → Prop) : Prop where
  apart : ∀ {i j}, chosen i → chosen j → i ≠ j →
    ∀ x ∈ catalogue.block j, x ∉ catalogue.block i ∧ x ∉ catalogue.border i
  fits : ∀ {j}, chosen j → D.Fits (catalogue.border j)

/-- `x` is in one of the `chosen` blocks. -/
def Catalogue.Gone (catalogue : Catalogue) (chosen : Nat → Prop) (x : Nat) : Prop :=
  ∃ j, chosen j ∧ x ∈ catalogue.block j

theorem lt_size_of_mem_border (mem : v ∈ catalogue.border j) : j < catalogue.borders.size := by
  grind [Catalogue.border]

variable {chosen : Nat → Prop} (closed : Closed D catalogue listed)
  (eliminated : Eliminated D catalogue chosen)
include closed eliminated

theorem border_remains (mem : chosen j) (onBorder : x ∈ catalogue.border j) :
    ¬ catalogue.Gone chosen x := fun ⟨i, other, inside⟩ => by
  have := (closed.border.mp onBorder).2
  have := eliminated.apart mem other
  grind

omit eliminated in
/-- The next vertex: one bag holds all that remains and shares some bag with it. -/
theorem exists_next (free : x ∈ catalogue.free) (remains : ¬ catalogue.Gone chosen x) :
    ∃ v ∈ catalogue.free, ¬ catalogue.Gone chosen v ∧
      ∃ t, ∀ y, ¬ catalogue.Gone chosen y → D.Together v y → D.bag t y := by
  have ⟨r, atRoot⟩ := closed.root
  have ⟨v, mem, t, holds⟩ := D.exists_deepest r
    (set := catalogue.free.toList.filter (¬ catalogue.Gone chosen ·))
    (List.ne_nil_of_mem (a := x) (by simp [*]))
    (fun v mem => D.together_of_near (closed.free v (by simp_all)))
  simp only [List.mem_filter, Mask.mem_toList, decide_eq_true_eq] at mem holds
  refine ⟨v, mem.1, mem.2, t, fun y remains together => holds y ?_ together⟩
  have ⟨u, _, inBag⟩ := together
  have ⟨e, known, held⟩ := D.bag_vertices u y inBag
  have := atRoot y ⟨e, known, held, held⟩
  grind

/-- Every rising array of chosen blocks at `v` is listed, if their borders share a bag. -/
theorem selection_listed {t : D.tree.Node} (free : v ∈ catalogue.free)
    (fit : ∀ j, chosen j → v ∈ catalogue.border j → ∀ y ∈ catalogue.border j, D.bag t y)
    (rising : array.Pairwise (· < ·)) (atCommon : ∀ j ∈ array, chosen j ∧ v ∈ catalogue.border j) :
    array ∈ listed := by
  induction length : array.length generalizing array with
  | zero => exact List.eq_nil_of_length_eq_zero length ▸ closed.start
  | succ n ih =>
    obtain ⟨shorter, j, rfl⟩ : ∃ shorter j, array = shorter ++ [j] :=
      ⟨_, _, (List.dropLast_concat_getLast (List.ne_nil_of_length_eq_add_one length)).symm⟩
    simp only [List.pairwise_append, List.mem_singleton, forall_eq] at rising
    have ⟨isChosen, onBorder⟩ := atCommon j (by simp)
    refine closed.joins shorter (ih rising.1 (by grind) (by grind)) j ?_ ⟨t, by grind [mem_border]⟩
    refine mem_joins closed.toDescribes (v := v) (by grind [mem_bundle_common]) onBorder
      (fun i mem => eliminated.apart (by grind) isChosen (by grind)) ?_
    rintro start last rfl
    exact ⟨by grind, ih (by grind) (by grind) (by grind)⟩

/-- The result of a bag that fits can replace the blocks of its bundle. -/
theorem Eliminated.replace {b : Nat} (remains : ¬ catalogue.Gone chosen v)
    (selected : ∀ j, j ∈ array ↔ chosen j ∧ v ∈ catalogue.border j)
    (fits : D.Fits (catalogue.bag (catalogue.bundle array) v))
    (result : catalogue.block b =
      catalogue.result (catalogue.bundle array) (catalogue.bag (catalogue.bundle array) v)) :
    Eliminated D catalogue fun j => j = b ∨ chosen j ∧ j ∉ array := by
  generalize hb : catalogue.bundle array = bundle at fits result
  have inBag {x} : x ∈ catalogue.bag bundle v ↔ (x ∈ bundle.border ∨ H.Near v x) ∧ x ∉ bundle.inside := by
    simp [Catalogue.bag, closed.near]
  have inResult {x} := result ▸ mem_result closed.toDescribes (x := x)
  have inside {x} := hb ▸ mem_inside (catalogue := catalogue) (array := array) (x := x)
  have border {x} := hb ▸ mem_border (catalogue := catalogue) (array := array) (x := x)
  -- All that is near the new block lies in the bag or the inside,
  have enclosed {x y} (mem : x ∈ catalogue.block b) (near : H.Near x y) :
      y ∈ catalogue.bag bundle v ∨ y ∈ bundle.inside := by
    match inResult.mp mem with
    | .inr ⟨_, _, done⟩ => exact done y near
    | .inl mem =>
      have ⟨j, _, mem⟩ := inside.mp mem
      have := fun outside => (closed.border (j := j) (w := y)).mpr ⟨⟨x, mem, near⟩, outside⟩
      grind
  -- and no other block reaches into those.
  have untouched {j x} (isChosen : chosen j) (other : j ∉ array) (mem : x ∈ catalogue.block j) :
      x ∉ catalogue.bag bundle v ∧ x ∉ bundle.inside := by
    have (i) (listed : i ∈ array) := eliminated.apart ((selected i).mp listed).1 isChosen (by grind) x mem
    have : ¬ H.Near v x := fun near => other <| (selected j).mpr
      ⟨isChosen, closed.border.mpr ⟨⟨x, mem, near.symm⟩, fun mem => remains ⟨j, isChosen, mem⟩⟩⟩
    grind
  refine ⟨fun {i j} hi hj ne x mem => ?_, fun {j} hj => ?_⟩
  · match hi, hj with
    | .inl _, .inl _ => omega
    | .inr hi, .inr hj => exact eliminated.apart hi.1 hj.1 ne x mem
    | .inl same, .inr hj =>
      have := untouched hj.1 hj.2 mem
      rw [same, closed.border]
      exact ⟨by grind, fun ⟨⟨_, mem, near⟩, _⟩ => by grind [enclosed mem near]⟩
    | .inr hi, .inl same =>
      rw [same] at mem
      rw [closed.border]
      refine ⟨fun mem => by grind [untouched hi.1 hi.2 mem], fun ⟨⟨y, other, near⟩, _⟩ => ?_⟩
      grind [untouched hi.1 hi.2 other, enclosed mem near.symm]
  · match hj with
    | .inr hj => exact eliminated.fits hj.1
    | .inl same =>
      refine fits.imp fun t holds y mem => holds y ?_
      have ⟨⟨x, mem, near⟩, outside⟩ := closed.border.mp (same ▸ mem)
      exact (enclosed mem near).resolve_right fun mem => outside (inResult.mpr (.inl mem))

/-- While a vertex outside the root remains, one more can be eliminated. -/
theorem Eliminated.grow (free : x ∈ catalogue.free) (remains : ¬ catalogue.Gone chosen x) :
    ∃ more, Eliminated D catalogue more ∧ (∀ y, catalogue.Gone chosen y → catalogue.Gone more y) ∧
      ∃ v ∈ catalogue.free, ¬ catalogue.Gone chosen v ∧ catalogue.Gone more v := by
  have ⟨v, free, remains, t, holds⟩ := exists_next closed free remains
  have fit (j) (isChosen : chosen j) (atCommon : v ∈ catalogue.border j) (y)
      (mem : y ∈ catalogue.border j) : D.bag t y :=
    holds y (border_remains closed eliminated isChosen mem)
      ((eliminated.fits isChosen).imp fun _ inBag => ⟨inBag v atCommon, inBag y mem⟩)
  have ⟨array, rising, selected⟩ : ∃ array : List Nat, array.Pairwise (· < ·) ∧
      ∀ j, j ∈ array ↔ chosen j ∧ v ∈ catalogue.border j :=
    ⟨(List.range catalogue.borders.size).filter fun j => chosen j ∧ v ∈ catalogue.border j,
      List.pairwise_lt_range.filter _, by simpa using fun _ _ => lt_size_of_mem_border⟩
  have isListed := selection_listed closed eliminated free fit rising fun j => (selected j).mp
  have fits : D.Fits (catalogue.bag (catalogue.bundle array) v) := by
    refine ⟨t, fun y mem => ?_⟩
    simp only [Catalogue.bag, Mask.mem_sdiff, Mask.mem_union, mem_border, mem_inside, closed.near] at mem
    match mem.1 with
    | .inl ⟨j, _, _⟩ => grind
    | .inr near =>
      refine holds y (fun ⟨j, isChosen, inside⟩ => mem.2 ⟨j, (selected j).mpr ⟨isChosen, ?_⟩, inside⟩)
        (D.together_of_near near)
      exact closed.border.mpr ⟨⟨y, inside, near.symm⟩, fun mem => remains ⟨j, isChosen, mem⟩⟩
  have ⟨b, result⟩ := closed.results _ (closed.bags array isListed v (by grind [mem_bundle_common]) fits)
  refine ⟨_, eliminated.replace closed remains selected fits result, fun y ⟨j, isChosen, mem⟩ => ?_,
    v, free, remains, b, .inl rfl, ?_⟩
  · by_cases replaced : j ∈ array
    · refine ⟨b, .inl rfl, result ▸ (mem_result closed.toDescribes).mpr ?_⟩
      exact .inl (mem_inside.mpr ⟨j, replaced, mem⟩)
    · exact ⟨j, .inr ⟨isChosen, replaced⟩, mem⟩
  · have := closed.free v free
    simp only [result, mem_result closed.toDescribes, Catalogue.bag, Mask.mem_sdiff, Mask.mem_union, closed.near]
    grind

/-- So every vertex outside the root is eliminated in the end. -/
theorem Eliminated.complete (left : List Nat)
    (others : ∀ x ∈ catalogue.free, x ∈ left ∨ catalogue.Gone chosen x) :
    ∃ all, Eliminated D catalogue all ∧ ∀ x ∈ catalogue.free, catalogue.Gone all x := by
  induction length : left.length using Nat.strongRecOn generalizing left chosen with
  | _ _ ih =>
    by_cases remains : ∃ x ∈ catalogue.free, ¬ catalogue.Gone chosen x
    · have ⟨x, free, remains⟩ := remains
      have ⟨more, eliminated, kept, v, free, remains, gone⟩ := eliminated.grow closed free remains
      exact ih _ (by grind) eliminated (left.erase v) (by grind) rfl
    · exact ⟨chosen, eliminated, by grind⟩

omit eliminated in
theorem Closed.exists_last_block (free : v ∈ catalogue.free) :
    ∃ j, v ∈ catalogue.block j ∧ ∀ x ∈ catalogue.border j, x ∉ catalogue.free := by
  have nothing : Eliminated D catalogue fun _ => False := ⟨nofun, nofun⟩
  have ⟨all, eliminated, gone⟩ := nothing.complete closed catalogue.free.toList (by simp +contextual)
  have ⟨j, isChosen, mem⟩ := gone v free
  exact ⟨j, mem, fun x onBorder free => border_remains closed eliminated isChosen onBorder (gone x free)⟩

/-! ## The rules -/

omit closed eliminated in
theorem checkBlocks_sound {setting : Setting} {proof : Blocks} (passed : checkBlocks setting proof = .ok ()) :
    ¬ setting.Light D := by
  intro light
  unfold checkBlocks at passed
  unpack passed
  have describes := Catalogue.of_describes (listed := proof.bundles.map (·.indices)) light.describes
    (setting.minor.set proof.root) (proof.blocks.map setting.minor.set)
  generalize hc : Catalogue.of _ _ _ _ = catalogue at passed describes
  have ⟨_, _, rootClique, rootProper, blockComplete, bundleStart, bundles⟩ := passed
  have each {array} (mem : array ∈ proof.bundles.map (·.indices)) :
      ∃ entry, entry.indices = array ∧ checkBundle setting catalogue entry = .ok () := by
    have ⟨entry, mem, same⟩ := List.mem_map.mp mem
    exact ⟨entry, same, each_ok bundles entry (by simpa)⟩
  unfold checkBundle at each
  unpack each
  have closed : Closed D catalogue (proof.bundles.map (·.indices)) := by
    refine ⟨describes, ?_, by simpa using bundleStart, fun array mem v isCommon fits => ?_,
      fun array mem j join fits => ?_⟩
    · have ⟨r, atRoot⟩ := D.clique_in_bag (set := (setting.minor.set proof.root).toList) fun v hv w hw =>
        D.together_of_near (light.describes.near.mp
          (Mask.subset_iff.mp (rootClique v hv) w (Mask.mem_toList.mp hw)))
      exact ⟨r, fun v vertex notFree => atRoot v (by
        simpa [← hc, Catalogue.of, light.describes.vertices, vertex] using notFree)⟩
    · obtain ⟨entry, rfl, bundleBag, _⟩ := each mem
      simpa [light.light fits] using bundleBag v (Mask.mem_toList.mpr isCommon)
    · obtain ⟨entry, rfl, _, bundleJoin⟩ := each mem
      refine describes.endings.mp (byContradiction fun unlisted => light.light fits (bundleJoin j ?_))
      exact Mask.mem_toList.mpr (Mask.mem_sdiff.mpr ⟨join, unlisted⟩)
  have ⟨v, free⟩ : ∃ v, v ∈ catalogue.free := by simpa [Mask.eq_iff] using rootProper
  have ⟨j, mem, last⟩ := closed.exists_last_block free
  have isBlock : j < proof.blocks.length := by
    simp only [← hc, Catalogue.of, Catalogue.block] at mem
    grind
  have ⟨x, onBorder, free⟩ := Mask.meets_iff.mp (blockComplete j (List.mem_range.mpr isBlock))
  exact last x onBorder free

end Refimpl
