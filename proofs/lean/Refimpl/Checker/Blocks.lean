import Refimpl.Checker.Bounds

/-! The method `blocks`. A block is known by its index, and a set of blocks is a mask. -/

namespace Refimpl
open Std

/-- The blocks of a proof, with the tables that find the joins of a bundle. -/
structure Catalogue where
  minor : Minor
  /-- The vertices that are not in the root. -/
  free : Mask
  blocks : Array Mask
  borders : Array Mask
  results : HashSet Mask
  /-- For each vertex, the blocks that hold it. -/
  holding : HashMap Nat Mask
  /-- For each vertex, the blocks whose borders hold it. -/
  bordering : HashMap Nat Mask
  /-- For each array of blocks, those that extend it to a listed one. -/
  endings : HashMap (List Nat) Mask

/-- For each number, the indices of the sets that hold it. -/
def transpose (sets : List Mask) : HashMap Nat Mask :=
  Mask.group (sets.zipIdx.flatMap fun (set, j) => set.toList.map (·, j))

def BundleEntry.indices (entry : BundleEntry) : List Nat := entry.blocks.map Int.toNat

namespace Catalogue

def of (minor : Minor) (root : Mask) (blocks : List Mask) (listed : List (List Nat)) : Catalogue :=
  let borders := blocks.map minor.border
  { minor
    free := minor.vertices \ root
    blocks := blocks.toArray
    borders := borders.toArray
    results := HashSet.ofList blocks
    holding := transpose blocks
    bordering := transpose borders
    endings := Mask.group (listed.filterMap fun array => array.getLast?.map (array.dropLast, ·)) }

variable (catalogue : Catalogue)

def block (j : Nat) : Mask := catalogue.blocks.getD j ∅

def border (j : Nat) : Mask := catalogue.borders.getD j ∅

def endingsOf (array : List Nat) : Mask := catalogue.endings.getD array ∅

end Catalogue

structure Bundle where
  blocks : List Nat
  inside : Mask
  border : Mask
  common : Mask

def Catalogue.bundle (catalogue : Catalogue) (blocks : List Nat) : Bundle where
  blocks := blocks
  inside := Mask.unions blocks catalogue.block
  border := Mask.unions blocks catalogue.border
  common := blocks.foldr (fun j common => catalogue.border j ∩ common) catalogue.free

/-- The set of the bag for the common neighbour `v`. -/
def Catalogue.bag (catalogue : Catalogue) (bundle : Bundle) (v : Nat) : Mask :=
  (bundle.border ∪ catalogue.minor.near v) \ bundle.inside

/-- The inside of the bundle, with the vertices of the bag that are done. -/
def Catalogue.result (catalogue : Catalogue) (bundle : Bundle) (bag : Mask) : Mask :=
  let seen := bag ∪ bundle.inside
  let done := (bag ∩ catalogue.free).toList.filter fun v => (catalogue.minor.near v).subset seen
  bundle.inside ∪ Mask.ofList done

/-- The blocks with which the bundle has a join. -/
def Catalogue.joins (catalogue : Catalogue) (bundle : Bundle) : Mask :=
  let atCommon := Mask.unions bundle.common.toList (catalogue.bordering.getD · ∅)
  let touching := Mask.unions (bundle.inside ∪ bundle.border).toList (catalogue.holding.getD · ∅)
  match bundle.blocks.getLast? with
  | none => atCommon \ touching
  | some last => (atCommon \ touching) ∩ (catalogue.endingsOf bundle.blocks.dropLast \ Mask.upTo last)

def checkReferences (setting : Setting) (blockCount : Nat) (entry : BundleEntry) : Check Unit := do
  setting.minor.requireNames entry.bags.keys
  require "bundle-index" (entry.blocks ++ entry.joins.map (·.1)) (s!"block {·}") fun j =>
    0 ≤ j && j < blockCount
  require "bundle-index" (entry.bags.values ++ entry.joins.map (·.2)) (s!"bound {·}") fun b =>
    0 ≤ b && b < setting.bounds.size

def checkBundle (setting : Setting) (catalogue : Catalogue) (entry : BundleEntry) : Check Unit := do
  let bundle := catalogue.bundle entry.indices
  let bagBounds := HashMap.ofList (entry.bags.toList.map fun (name, b) => (setting.minor.number name, b))
  require "bundle-bag" bundle.common.toList (s!"the vertex that is part {·}") fun v =>
    let bag := catalogue.bag bundle v
    setting.isHeavy bag (bagBounds.getD v 0) || catalogue.results.contains (catalogue.result bundle bag)
  let joinBounds := HashMap.ofList entry.joins
  let unlisted := catalogue.joins bundle \ catalogue.endingsOf bundle.blocks
  require "bundle-join" unlisted.toList (s!"block {·}") fun j =>
    setting.isHeavy (bundle.border ∪ catalogue.border j) (joinBounds.getD j 0)

def checkBlocks (setting : Setting) (proof : Blocks) : Check Unit := do
  let minor := setting.minor
  minor.requireNames ((proof.root :: proof.blocks).flatMap (·.toList))
  each "bundle" (checkReferences setting proof.blocks.length) proof.bundles.zipIdx
  let root := minor.set proof.root
  let catalogue := Catalogue.of minor root (proof.blocks.map minor.set) (proof.bundles.map (·.indices))
  require "root-clique" root.toList (s!"part {·}") fun v => root.subset (minor.near v)
  requireThat "root-proper" "every vertex is in the root" (catalogue.free != ∅)
  require "block-complete" (List.range proof.blocks.length) (s!"block {·}") fun j =>
    (catalogue.border j).meets catalogue.free
  requireThat "bundle-start" "every bundle has blocks" (proof.bundles.any (·.indices.isEmpty))
  each "bundle" (checkBundle setting catalogue) proof.bundles.zipIdx

end Refimpl
