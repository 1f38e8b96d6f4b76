import Refimpl.Checker.Rules
import Refimpl.Soundness.Sums

/-! What it means that a rule has passed, and what the shared operations compute. -/

namespace Refimpl
open Std

variable {α β : Type}

theorem require_ok {rule : String} {cases : List α} {place : α → String} {holds : α → Bool}
    {result : Unit} : require rule cases place holds = .ok result ↔ ∀ case ∈ cases, holds case := by
  unfold require
  split <;> grind

theorem requireThat_ok {rule place : String} {holds : Bool} {result : Unit} :
    requireThat rule place holds = .ok result ↔ holds := by
  simp [require_ok]

theorem bind_ok {first : Check α} {next : α → Check β} {result : β} :
    (first >>= next) = .ok result ↔ ∃ value, first = .ok value ∧ next value = .ok result := by
  cases first <;> simp [bind, Except.bind]

theorem exists_unit {P : Unit → Prop} : (∃ result, P result) ↔ P () :=
  ⟨fun ⟨_, h⟩ => h, fun h => ⟨(), h⟩⟩

theorem pure_ok {value result : α} : (pure value : Check α) = .ok result ↔ value = result := by
  simp [pure, Except.pure]

theorem within_ok {entry : String} {index : Nat} {check : Check α} {result : α} :
    within entry index check = .ok result ↔ check = .ok result := by
  cases check <;> simp [within, Except.mapError]

/-- Turns "these checks have passed" into the conjunction of their rules. -/
macro "unpack" h:ident : tactic =>
  `(tactic| simp only [bind_ok, ↓requireThat_ok, require_ok, pure_ok, exists_unit] at $h:ident)

theorem each_ok {entry : String} {check : α → Check Unit} {entries : List (α × Nat)}
    (passed : each entry check entries = .ok ()) : ∀ next ∈ entries.map (·.1), check next = .ok () := by
  induction entries with
  | nil => simp
  | cons next later ih =>
    simp only [each, bind_ok, within_ok, exists_unit] at passed
    exact List.forall_mem_cons.mpr ⟨passed.1, ih passed.2⟩

theorem exists_index {entries : List α} {entry : α} (mem : entry ∈ entries) :
    ∃ index, (entry, index) ∈ entries.zipIdx := by
  simpa [List.mem_zipIdx_iff_getElem?] using List.getElem?_of_mem mem

/-- If good results lead only to good results, then all are good. -/
theorem extend_all {entry : String} {derive : Array β → α → Check β} {Good : β → Prop}
    (step : ∀ earlier next result, (∀ r ∈ earlier, Good r) → derive earlier next = .ok result →
      Good result)
    {entries : List (α × Nat)} {start results : Array β} (base : ∀ r ∈ start, Good r)
    (passed : extend entry derive start entries = .ok results) : ∀ r ∈ results, Good r := by
  induction entries generalizing start with
  | nil => cases passed; exact base
  | cons next later ih =>
    simp only [extend, bind_ok, within_ok] at passed
    have ⟨result, derived, rest⟩ := passed
    have := step _ _ _ base derived
    exact ih (by grind) rest

theorem mem_of_entryAt {entries : Array α} {index : Int} {entry : α}
    (found : entryAt entries index = some entry) : entry ∈ entries := by
  grind [entryAt]

@[simp] theorem mem_group [BEq α] [LawfulBEq α] [Hashable α] {pairs : List (α × β)} {key : α}
    {value : β} : value ∈ (group pairs).getD key [] ↔ (key, value) ∈ pairs := by
  unfold group
  generalize pairs.length = capacity
  induction pairs <;> grind

theorem getD_tally [Add α] [Zero α] (pairs : List (Name × α)) (name : Name) :
    (tally pairs).getD name 0 = ((pairs.filter (·.1 = name)).map (·.2)).sum := by
  unfold tally
  induction pairs <;> grind

/-- Each item gives its amount to some names. A name gets the amounts of the items that list it. -/
theorem tally_shares (items : List α) (names : α → List Name) (amount : α → Rat) (name : Name)
    (distinct : ∀ item, (names item).Nodup) :
    (tally (items.flatMap fun item => (names item).map (·, amount item))).getD name 0 =
      (items.map fun item => if name ∈ names item then amount item else 0).sum := by
  have single (listed : List Name) (share : Rat) (distinct : listed.Nodup) :
      (((listed.map (·, share)).filter (·.1 = name)).map (·.2)).sum =
        if name ∈ listed then share else 0 := by
    induction listed <;> grind
  rw [getD_tally]
  induction items with
  | nil => rfl
  | cons item items ih =>
    rw [List.flatMap_cons, List.filter_append, List.map_append, List.sum_append, ih,
      single _ _ (distinct item)]
    rfl

/-- What holds for the default and for each entry of a table, holds for whatever is looked up. -/
theorem all_entries {table : Table α} {default : α} {P : Name → α → Prop} (absent : ∀ key, P key default)
    (listed : ∀ key value, table[key]? = some value → P key value) (key : Name) :
    P key (table.getD key default) := by
  rw [HashMap.getD_eq_getD_getElem?]
  cases found : table[key]? <;> simp_all

theorem nodup_toList (set : NameSet) : set.toList.Nodup :=
  set.distinct_toList.imp (by simp)

@[simp] theorem mem_common {a b : NameSet} {v : Name} : v ∈ common a b ↔ v ∈ a ∧ v ∈ b := by
  unfold common
  split <;> simp [And.comm]

theorem nodup_common (a b : NameSet) : (common a b).Nodup := by
  unfold common
  split <;> exact (nodup_toList _).filter _

variable {edges : Listing NameSet} {e v : Name}

@[simp] theorem edges_of : (Graph.of edges).edges = edges.table := rfl

@[simp] theorem mem_entries {members : NameSet} :
    (e, members) ∈ (Graph.of edges).entries ↔ edges.table[e]? = some members := edges.agrees

@[simp] theorem mem_members : v ∈ (Graph.of edges).members e ↔ (hypergraph edges).holds e v :=
  .rfl

theorem mem_edges_of_holds (holds : (hypergraph edges).holds e v) : e ∈ (hypergraph edges).edges := by
  have : v ∉ (∅ : NameSet) := HashSet.not_mem_empty
  grind [hypergraph, HashMap.getD_eq_fallback]

@[simp] theorem mem_holders : e ∈ (Graph.of edges).holders v ↔ (hypergraph edges).holds e v := by
  simp only [Graph.holders, Graph.of, mem_group, hypergraph]
  rw [HashMap.getD_eq_getD_getElem?]
  cases found : edges.table[e]? <;> simp [edges.agrees] <;> grind

@[simp] theorem hasVertex_iff : (Graph.of edges).hasVertex v ↔ (hypergraph edges).HasVertex v := by
  simp only [Graph.hasVertex, Bool.not_eq_true', List.isEmpty_eq_false_iff_exists_mem, mem_holders]
  exact ⟨fun ⟨e, holds⟩ => ⟨e, mem_edges_of_holds holds, holds⟩, fun ⟨e, _, holds⟩ => ⟨e, holds⟩⟩

end Refimpl
