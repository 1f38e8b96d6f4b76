import Lean
import Refimpl.Theorem

/-!
Lean has ways to run other code than the definition that a theorem is about. The build fails if
the theorem imports a declaration of ours that uses one of them, or that rests on an axiom
other than the standard three.
-/

open Lean

/-- Why this declaration is not allowed, if it is not. -/
def objection (env : Environment) (info : ConstantInfo) : Option String :=
  if info matches .opaqueInfo _ then "opaque or partial"
  else if info.isUnsafe then "unsafe"
  else if isExtern env info.name then "extern"
  else if (Compiler.getImplementedBy? env info.name).isSome then "implemented_by"
  else if Compiler.hasCSimpAttribute env info.name then "a csimp rule"
  else if (Compiler.isUnsafeRecName? info.name).isSome && !info.isPartial then "run in place of another"
  else none

run_meta do
  let env ← getEnv
  for module in env.header.moduleNames, data in env.header.moduleData do
    unless [`Init, `Std, `Lean].contains module.getRoot do
      for info in data.constants do
        if let some cause := objection env info then
          logError s!"{info.name} in {module} is {cause}"
        for name in ← collectAxioms info.name do
          unless [``propext, ``Classical.choice, ``Quot.sound].contains name do
            logError s!"{info.name} in {module} rests on the axiom {name}"
