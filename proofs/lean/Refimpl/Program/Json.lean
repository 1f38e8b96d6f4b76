/-!
From text to JSON values. Lean's own parser will not do: it keeps one value of a repeated key, gives
all lone surrogates the same character, and computes any power of ten that an exponent asks for.
-/

namespace Refimpl

/-- Floats, `true` and `false` occur in no certificate. -/
inductive Json where
  | null
  | integer (value : Int)
  | string (value : String)
  | array (items : List Json)
  | object (members : List (String × Json))
  deriving Inhabited

/-- The value of some decimal digits, of which there may be at most `limit`, unless that is 0. -/
def readDigits (limit : Nat) (digits : String.Slice) : Except String Nat :=
  if digits.isEmpty || !digits.all Char.isDigit then throw "expected digits"
  else if 0 < limit && limit < digits.utf8ByteSize then
    throw s!"more than {limit} digits; set PYTHONINTMAXSTRDIGITS to allow more"
  else pure (digits.foldl (fun value digit => 10 * value + (digit.toNat - '0'.toNat)) 0)

namespace Json

/-- Reads a text from a position onwards. An error keeps the position. -/
abbrev Parser := ReaderT String (EStateM String String.Pos.Raw)

/-- The next character. At the end it is NUL, which JSON allows nowhere. -/
@[inline] def peek : Parser Char := do
  if (← get).atEnd (← read) then return '\x00' else return (← get).get (← read)

@[inline] def advance : Parser Unit := do set ((← get).next (← read))

@[specialize] partial def skipWhile (wanted : Char → Bool) : Parser Unit := do
  if wanted (← peek) then
    advance
    skipWhile wanted

@[inline] def takeWhile (wanted : Char → Bool) : Parser String := do
  let start ← get
  skipWhile wanted
  return start.extract (← read) (← get)

def skipSpace : Parser Unit := skipWhile fun c => c == ' ' || c == '\n' || c == '\r' || c == '\t'

/-- Takes the next character if it is `c`. -/
@[inline] def accept (c : Char) : Parser Bool := do
  if (← peek) != c then return false
  advance
  return true

def expect (c : Char) : Parser Unit := do
  unless ← accept c do throw s!"expected '{c}'"

/-- The code unit of the escape that follows a backslash. -/
def escape : Parser Nat := do
  for (letter, meaning) in "\"\\/bfnrt".toList.zip "\"\\/\x08\x0c\n\r\t".toList do
    if ← accept letter then return meaning.toNat
  unless ← accept 'u' do throw "unknown escape"
  let mut unit := 0
  for _ in [0 : 4] do
    let some digit := "0123456789abcdef".toList.idxOf? (← peek).toLower | throw "expected a hex digit"
    advance
    unit := 16 * unit + digit
  return unit

/-- The code point of an escape. A high surrogate combines with a low one that follows at once. -/
def codePoint : Parser Nat := do
  let high ← escape
  unless 0xD800 ≤ high && high < 0xDC00 do return high
  let after ← get
  if ← accept '\\' then
    let low ← escape
    if 0xDC00 ≤ low && low < 0xE000 then return 0x10000 + (high - 0xD800) * 0x400 + (low - 0xDC00)
  set after
  return high

/-- A Lean string cannot hold a lone surrogate, so that stays an escape, and so does a backslash.
Two names are then equal exactly if their code points are. -/
def spell (code : Nat) : String :=
  if code.isValidChar && code != '\\'.toNat then (Char.ofNat code).toString
  else "\\u{" ++ String.ofList (Nat.toDigits 16 code) ++ "}"

/-- The rest of a string, of which `start` has been read. -/
partial def stringAfter (start : String) : Parser String := do
  let plain ← takeWhile fun c => ' ' ≤ c && c != '"' && c != '\\'
  let text := if start.isEmpty then plain else start ++ plain
  if ← accept '"' then return text
  unless ← accept '\\' do throw "a string has a control character, or no end"
  stringAfter (text ++ spell (← codePoint))

def number (digitLimit : Nat) : Parser Int := do
  let negative ← accept '-'
  let digits ← if ← accept '0' then pure "0" else takeWhile Char.isDigit
  if (← peek) matches '.' | 'e' | 'E' then throw "a float occurs in no certificate"
  let value ← MonadExcept.ofExcept (readDigits digitLimit digits.toSlice)
  return if negative then -value else value

/-- Items with commas between them, up to the character `close`. -/
@[specialize] partial def sequence {α : Type} (close : Char) (item : Parser α) (found : List α := []) :
    Parser (List α) := do
  skipSpace
  if found.isEmpty then
    if ← accept close then return []
  let found := (← item) :: found
  skipSpace
  if ← accept close then return found.reverse
  unless ← accept ',' do throw s!"expected ',' or '{close}'"
  sequence close item found

def key : Parser String := do
  expect '"'
  let key ← stringAfter ""
  skipSpace
  expect ':'
  return key

def value (digitLimit : Nat) : (depth : Nat) → Parser Json
  | 0 => throw "arrays or objects are nested too deeply"
  | depth + 1 => do
    skipSpace
    if ← accept '"' then return .string (← stringAfter "")
    if ← accept '[' then return .array (← sequence ']' (value digitLimit depth))
    if ← accept '{' then return .object (← sequence '}' do return (← key, ← value digitLimit depth))
    if (← peek) == '-' || (← peek).isDigit then return .integer (← number digitLimit)
    if (← takeWhile Char.isAlpha) == "null" then return .null
    throw "expected an object, an array, a string, an integer or null"

def document (digitLimit : Nat) : Parser Json := do
  discard (accept '\uFEFF')
  let json ← value digitLimit (depth := 16) -- no shape nests deeper than 6
  skipSpace
  unless (← get).atEnd (← read) do throw "expected the end of the file"
  return json

def parse (digitLimit : Nat) (text : String) : Except String Json :=
  match document digitLimit text 0 with
  | .ok json _ => pure json
  | .error cause stop =>
    let move := fun (line, column) c => if c == '\n' then (line + 1, 1) else (line, column + 1)
    let (line, column) : Nat × Nat := (String.Pos.Raw.extract text 0 stop).foldl move (1, 1)
    throw s!"line {line}, column {column}: {cause}"

end Json

end Refimpl
