import Std.Internal.UV.System

/-! The limits on size, time and memory. They can end the program, but never with a verdict. -/

namespace Refimpl
open Std.Internal.UV

/-- Ends the program without a verdict. -/
def stop {α : Type} (code : UInt8) (message : String) : IO α := do
  discard (IO.eprintln message).toBaseIO
  IO.Process.forceExit code

def setting (key : String) (default : Nat) (least : Nat := 1) : IO Nat := do
  let text := (← IO.getEnv key).getD ""
  if text.isEmpty then return default
  if let some value := text.toNat?.filter (least ≤ ·) then return value
  stop 2 s!"error: {key} must be an integer of at least {least}"

/-- All of a file, a pipe or a device, which might never end. -/
partial def readAll (stream : IO.FS.Stream) (limit : Nat) (data := ByteArray.empty) : IO ByteArray := do
  if data.size > limit then
    stop 3 s!"undecided: the certificate has more than {limit} bytes; set REFIMPL_MAX_BYTES to allow more"
  let piece ← stream.read 65536
  if piece.isEmpty then return data else readAll stream limit (data ++ piece)

/-- Half of the memory that this process may use, in bytes. -/
def memoryLimit : IO Nat := do
  let total ← System.totalMemory
  let allowed ← System.constrainedMemory
  return (if allowed == 0 then total else min total allowed).toNat / 2

/-- Starts a thread that ends the program when its time or its memory is used up. -/
def watchLimits : IO Unit := do
  -- Where an allocation fails all the same, Lean would exit with 1, which here means "invalid".
  System.osSetenv "LEAN_ABORT_ON_PANIC" "1"
  let seconds ← setting "REFIMPL_MAX_SECONDS" 600
  let deadline := (← IO.monoMsNow) + 1000 * seconds
  let bytes ← memoryLimit
  discard <| IO.asTask (prio := .dedicated) do
    while (← IO.monoMsNow) < deadline do
      IO.sleep 100
      if 1024 * (← System.getrusage).maxRSS.toNat > bytes then
        stop 3 "undecided: the check needs more than half of the memory"
    stop (α := Unit) 3
      s!"undecided: the check needs more than {seconds} s; set REFIMPL_MAX_SECONDS to allow more"

end Refimpl
