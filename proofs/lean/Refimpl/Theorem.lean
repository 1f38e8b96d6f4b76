import Refimpl.Soundness

/-! # The checker is sound -/

namespace Refimpl

/-- If `check` finds no violation, the claims of the certificate are true, over any ordered field. -/
theorem check_sound (c : Certificate) (accepted : check c = []) (R : Type) [OrderedField R] :
    c.Claims R :=
  claims_of_no_violations accepted

-- The build fails unless the theorem rests on exactly the three standard axioms of Lean.
/-- info: 'Refimpl.check_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in
#print axioms check_sound

end Refimpl
