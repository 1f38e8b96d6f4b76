import Refimpl.Checker
import Refimpl.Soundness.Blocks
import Refimpl.Soundness.Chordal
import Refimpl.Soundness.Escape
import Refimpl.Soundness.Table
import Refimpl.Soundness.Upper

/-! Puts the proofs for the halves and the methods together. -/

namespace Refimpl

variable {R : Type} [OrderedField R]

theorem checkLower_sound {kind : Kind} {edges : Listing NameSet} {lower : Lower} {w : R}
    (passed : checkLower kind edges lower = .ok ()) (less : w < ofRat lower.width) :
    ¬ (hypergraph edges).HasDecomposition kind w := by
  intro has
  unfold checkLower at passed
  unpack passed
  have ⟨lowerKind, passed⟩ := passed
  have covered : kind ≠ .td := by simpa using lowerKind
  split at passed
  · unpack passed
    have trivialWidth : (ofRat lower.width : R) ≤ ofRat 0 := ofRat_le.mpr (by simpa using passed)
    have ⟨D, narrow, _⟩ := has.narrow covered
    have := Std.le_trans (sum_nonneg fun e mem => (D.fractional D.tree.root e mem).1) (narrow D.tree.root)
    grind [ofRat_zero]
  · unpack passed
    have ⟨_, dilution, _, setting, passed⟩ := passed
    have ⟨_, _, light⟩ := checkSetting_sound setting less (checkDilution_sound dilution (has.narrow covered))
    exact checkChordal_sound passed light
  · unpack passed
    have ⟨_, dilution, _, setting, passed⟩ := passed
    have ⟨_, _, light⟩ := checkSetting_sound setting less (checkDilution_sound dilution (has.narrow covered))
    exact checkBlocks_sound passed light
  · have ⟨_, dilution, passed⟩ := bind_ok.mp passed
    have ⟨D, narrow, _⟩ := checkDilution_sound dilution (has.narrow covered)
    have ⟨u, costly⟩ := checkTable_sound passed D
    have := narrow u
    grind
  · exact checkEscape_sound passed less has

theorem ok_of_no_violations {outcome : Check Unit} (none : violations (some outcome) = []) :
    outcome = .ok () := by
  cases outcome <;> simp_all [violations]

theorem claims_of_no_violations {c : Certificate} (accepted : check c = []) : c.Claims R := by
  have ⟨upperPassed, lowerPassed⟩ := List.append_eq_nil_iff.mp accepted
  refine ⟨fun upper present => ?_, fun lower present w => ?_⟩
  · rw [present] at upperPassed
    exact checkUpper_sound (ok_of_no_violations upperPassed)
  · rw [present] at lowerPassed
    exact checkLower_sound (ok_of_no_violations lowerPassed)

end Refimpl
