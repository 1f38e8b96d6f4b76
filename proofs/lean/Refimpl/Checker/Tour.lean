/-!
A depth-first tour of a tree. Nothing is proved about it: the rule `tree-cycle` tests its result.
-/

namespace Refimpl

/-- For each node, its place in the tour and the place of the last node below it. -/
structure Tour (n : Nat) where
  first : Vector Nat n
  last : Vector Nat n

/-- Places count from 1. A node that cannot be reached from the root keeps the place 0. -/
def Tour.of {n : Nat} (parent : Fin n → Option (Fin n)) (root : Fin n) : Tour n := Id.run do
  let mut children : Vector (List (Fin n)) n := Vector.replicate n []
  for u in List.finRange n do
    if let some p := parent u then
      children := children.set p (u :: children[p])
  let mut first := Vector.replicate n 0
  let mut stack := [root]
  let mut visited := []
  for place in [1 : n + 1] do
    if let u :: others := stack then
      first := first.set u place
      stack := children[u] ++ others
      visited := u :: visited
  let mut last := first
  for u in visited do
    if let some p := parent u then
      last := last.set p (max last[p] last[u])
  return { first, last }

end Refimpl
