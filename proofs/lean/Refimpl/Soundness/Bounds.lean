import Refimpl.Checker.Bounds
import Refimpl.Soundness.Dilution

/-! No cover of a set undercuts the value that a bound gives it. So no bag holds a heavy set. -/

namespace Refimpl
open Std Classical Lean.Grind

variable {R : Type} [OrderedField R] {H : Hypergraph Nat Name} {kind : Kind} {minor : Minor}

/-- `γ` covers `set`, with weights that the kind allows. -/
structure IsCover (H : Hypergraph Nat Name) (kind : Kind) (γ : Name → R) (set : Mask) : Prop where
  nonneg : ∀ e ∈ H.edges, 0 ≤ γ e
  integral : kind ≠ .fhd → ∀ e ∈ H.edges, γ e = 0 ∨ γ e = 1
  covers : ∀ v ∈ set, H.Covers γ v

def Bound.Sound (R : Type) [OrderedField R] (H : Hypergraph Nat Name) (kind : Kind) (bound : Bound) :
    Prop :=
  ∀ (γ : Name → R) set, IsCover H kind γ set → ofRat (bound.value kind set) ≤ H.weight γ

/-! ## Weights -/

theorem total_eq (scaled : List (Nat × Nat)) (set : Mask) :
    total scaled set = (scaled.map fun (v, weight) => if v ∈ set then weight else 0).sum := by
  rw [total, List.sum_eq_foldl_nat, List.foldl_map]
  exact congrArg (List.foldl · 0 scaled) (by grind)

theorem ofRat_sum_nat {α : Type} (xs : List α) (f : α → Nat) :
    (ofRat ((xs.map f).sum : Nat) : R) = (xs.map fun x => ofRat (f x : Nat)).sum := by
  induction xs <;> simp [ofRat_add, *]

/-- Weak duality: each vertex of the set passes its weight on to the edges that cover it. -/
theorem total_le (members : ∀ {e v}, v ∈ minor.members e ↔ H.holds e v) {scaled : List (Nat × Nat)}
    {unit : Nat} (light : ∀ e, total scaled (minor.members e) ≤ unit) {γ : Name → R} {set : Mask}
    (cover : IsCover H kind γ set) : ofRat (total scaled set) ≤ ofRat unit * H.weight γ :=
  let share (item : Nat × Nat) (e : Name) : R := ofRat item.2 * if H.holds e item.1 then γ e else 0
  calc (ofRat (total scaled set) : R)
    _ ≤ (scaled.map fun item => (H.edges.map (share item)).sum).sum := by
      rw [total_eq, ofRat_sum_nat]
      refine sum_le_sum fun (v, weight) _ => ?_
      have positive : (0 : R) ≤ ofRat weight := ofRat_nonneg.mpr Rat.natCast_nonneg
      simp only [share, ← mul_sum]
      split
      · have := OrderedRing.mul_le_mul_of_nonneg_left (cover.covers v ‹_›) positive
        rwa [Semiring.mul_one] at this
      · rw [show (ofRat (0 : Nat) : R) = 0 from ofRat_zero]
        exact OrderedRing.mul_nonneg positive (sum_nonneg fun e mem => by grind [cover.nonneg e mem])
    _ = (H.edges.map fun e => γ e * ofRat (total scaled (minor.members e))).sum := by
      rw [sum_comm]
      refine sum_congr fun e _ => ?_
      rw [total_eq, ofRat_sum_nat, mul_sum]
      refine sum_congr fun (v, weight) _ => ?_
      by_cases holds : H.holds e v <;> simp [share, members, holds] <;> grind
    _ ≤ ofRat unit * H.weight γ := by
      rw [Hypergraph.weight, mul_sum]
      refine sum_le_sum fun e mem => ?_
      rw [CommSemiring.mul_comm]
      exact OrderedRing.mul_le_mul_of_nonneg_right
        (ofRat_le.mpr (Rat.natCast_le_natCast.mpr (light e))) (cover.nonneg e mem)

theorem weights_sound (members : ∀ {e v}, v ∈ minor.members e ↔ H.holds e v) {scaled : List (Nat × Nat)}
    {unit : Nat} (light : ∀ e, total scaled (minor.members e) ≤ unit) :
    (Bound.weights scaled unit).Sound R H kind := by
  intro γ set cover
  have fractional : ofRat (mkRat (total scaled set) unit) ≤ H.weight γ := by
    by_cases zero : unit = 0
    · simpa [zero, Hypergraph.weight] using sum_nonneg cover.nonneg
    have positive : (0 : Rat) < unit := Rat.natCast_pos.mpr (by omega)
    have product : unit * mkRat (total scaled set) unit = total scaled set := by
      grind [Rat.mkRat_eq_div, Rat.intCast_natCast]
    have := total_le members light cover
    rw [← product, ofRat_mul] at this
    refine (Field.IsOrdered.mul_le_mul_iff_of_pos_left ?_).mp this
    grind [ofRat_le (R := R) (a := unit) (b := 0), ofRat_zero (R := R)]
  simp only [Bound.value]
  split
  · exact fractional
  · rw [Hypergraph.weight, sum_eq_count (cover.integral ‹_›), ofRat_le, ← Rat.intCast_natCast (List.length _)]
      at fractional ⊢
    exact Rat.intCast_le_intCast.mpr (Rat.ceil_le_iff.mpr fractional)

theorem total_le_tally (describes : minor.Describes H) (scaled : List (Nat × Nat)) (e : Name) :
    total scaled (minor.members e) ≤
      (tally (scaled.flatMap fun (v, weight) => (minor.holders v).map (·, weight))).getD e 0 := by
  have single (holders : List Name) (weight : Nat) (mem : e ∈ holders) :
      weight ≤ (((holders.map (·, weight)).filter (·.1 = e)).map (·.2)).sum := by
    induction holders <;> grind
  rw [getD_tally, total_eq]
  induction scaled with
  | nil => simp
  | cons item scaled ih =>
    rw [List.flatMap_cons, List.filter_append, List.map_append, List.sum_append]
    refine Nat.add_le_add ?_ ih
    dsimp only
    split
    · exact single _ _ (describes.holders.mpr (describes.members.mp ‹_›))
    · exact Nat.zero_le _

theorem checkWeights_sound (describes : minor.Describes H) {weights : List (Name × Rat)} {bound : Bound}
    (passed : checkWeights minor weights = .ok bound) : bound.Sound R H kind := by
  unfold checkWeights at passed
  unpack passed
  obtain ⟨_, _, weightsOverload, rfl⟩ := passed
  refine weights_sound describes.members fun e => Nat.le_trans (total_le_tally describes _ e) ?_
  exact all_entries (P := fun _ load => load ≤ _) (fun _ => Nat.zero_le _)
    (by simpa using weightsOverload) e

/-! ## Splits -/

/-- An integral cover uses an edge that holds the pivot. The others cover what that edge leaves. -/
theorem IsCover.remove (describes : minor.Describes H) {γ : Name → R} {set : Mask} {pivot : Nat}
    (cover : IsCover H kind γ set) (integral : kind ≠ .fhd) (mem : pivot ∈ set) :
    ∃ (e : Name) (others : Name → R), H.holds e pivot ∧ H.weight γ = 1 + H.weight others ∧
      IsCover H kind others (set \ minor.members e) := by
  have ⟨e, known, holds, positive⟩ := exists_edge_of_covers (cover.covers pivot mem)
  have one : γ e = 1 := by grind [cover.integral integral e known]
  refine ⟨e, fun other => if other = e then 0 else γ other, holds, ?_, ?_, ?_, fun v mem => ?_⟩
  · have single := sum_single H.distinct e (1 : R)
    rw [if_pos known] at single
    rw [Hypergraph.weight, Hypergraph.weight, ← single, ← sum_add]
    exact sum_congr (by grind)
  · grind [cover.nonneg]
  · grind [cover.integral]
  · rw [Mask.mem_sdiff, describes.members] at mem
    exact Std.le_trans (cover.covers v mem.1) (sum_le_sum (by grind))

theorem least_le {values : List Rat} {value : Rat} (mem : value ∈ values) :
    values.min?.getD 0 ≤ value := by
  have general (values : List Rat) (start : Rat) : ∀ x ∈ start :: values, values.foldl min start ≤ x := by
    induction values generalizing start with
    | nil => simp
    | cons next values ih =>
      have := ih (min start next)
      simp only [List.forall_mem_cons] at this ⊢
      grind
  match values with
  | first :: others => exact general others first value mem

theorem checkSplit_sound (describes : minor.Describes H) {earlier : Array Bound} {names : NameSet}
    {pivot : Name} {cases : Table Int} {bound : Bound} (sound : ∀ b ∈ earlier, b.Sound R H kind)
    (passed : checkSplit kind minor earlier names pivot cases = .ok bound) : bound.Sound R H kind := by
  unfold checkSplit at passed
  unpack passed
  obtain ⟨_, splitKind, splitPivot, splitCases, _, splitOrder, rfl⟩ := passed
  intro γ set cover
  simp only [Bound.value]
  split
  case isFalse => simpa [Hypergraph.weight] using sum_nonneg cover.nonneg
  rename_i includes
  have smaller : IsCover H kind γ (minor.set names) :=
    { cover with covers v mem := cover.covers v (Mask.subset_iff.mp includes v mem) }
  have ⟨e, others, holds, weight, rest⟩ :=
    smaller.remove describes (pivot := minor.number pivot) (by simpa using splitKind) (by simpa using splitPivot)
  have ⟨index, listed⟩ : ∃ index, (e, index) ∈ cases.toList := by
    have : e ∈ cases := splitCases e (describes.holders.mpr holds)
    exact ⟨cases[e], by simp⟩
  have ⟨case, found⟩ := Option.isSome_iff_exists.mp (splitOrder _ listed)
  rw [weight, ofRat_add, ofRat_one]
  refine OrderedAdd.add_le_right _ (Std.le_trans ?_ (sound case (mem_of_entryAt found) others _ rest))
  refine ofRat_le.mpr (least_le (List.mem_filterMap.mpr ⟨_, listed, ?_⟩))
  simp [valueAt, found]

theorem checkBounds_sound (describes : minor.Describes H) {entries : List BoundEntry}
    {bounds : Array Bound} (passed : checkBounds kind minor entries = .ok bounds) :
    ∀ bound ∈ bounds, bound.Sound R H kind := by
  refine extend_all (fun earlier entry bound sound passed => ?_) (by simp) passed
  cases entry with
  | weights => exact checkWeights_sound describes passed
  | split => exact checkSplit_sound describes sound passed

/-! ## A decomposition without a heavy bag -/

/-- Some bag includes `set`. -/
def TD.Fits (D : TD H) (set : Mask) : Prop := ∃ u, ∀ v ∈ set, D.bag u v

/-- What `chordal` and `blocks` refute: a decomposition of the minor in which no heavy set fits. -/
structure Setting.Light (setting : Setting) (D : TD H) : Prop where
  describes : setting.minor.Describes H
  light : ∀ {set index}, D.Fits set → ¬ setting.isHeavy set index

theorem checkSetting_sound {edges : Listing NameSet} {width : Rat} {parts : List (List Name)}
    {entries : List BoundEntry} {setting : Setting} {w : R}
    (passed : checkSetting kind (.of edges) width parts entries = .ok setting)
    (less : w < ofRat width) (has : (hypergraph edges).Narrow kind w) :
    ∃ (H : Hypergraph Nat Name) (D : TD H), setting.Light D := by
  unfold checkSetting at passed
  unpack passed
  obtain ⟨minor, minorPassed, bounds, boundsPassed, rfl⟩ := passed
  have ⟨describes, connected⟩ := checkMinor_sound minorPassed
  have ⟨D, narrow, integral⟩ := has
  refine ⟨_, D.toTD.merge connected, describes, fun {set index} ⟨u, fits⟩ heavy => ?_⟩
  simp only [Setting.isHeavy, valueAt, Option.any_map, Option.any_eq_true, decide_eq_true_eq] at heavy
  have ⟨bound, found, heavy⟩ := heavy
  have cheap : ofRat (bound.value kind set) ≤ (hypergraph edges).weight (D.cover u) :=
    checkBounds_sound describes boundsPassed bound (mem_of_entryAt found) (D.cover u) set
      { nonneg e mem := (D.fractional u e mem).1
        integral notFractional := integral notFractional u
        covers v mem := (D.merge connected).bag_covered u v (fits v mem) }
  have := ofRat_le (R := R) |>.mpr heavy
  have := narrow u
  grind

end Refimpl
