"""Takes keywords, names and lists from the front of a statement."""

from collections.abc import Sequence

from .catalog import Name, TableName
from .tokens import Token


class Words:
    """Tokens that are taken from the front."""

    def __init__(self, tokens: Sequence[Token], position: int = 0) -> None:
        self.tokens, self.position = tokens, position

    def rest(self) -> Sequence[Token]:
        """What has not been taken."""
        return self.tokens[self.position :]

    def take(self, phrase: str) -> bool:
        """Takes these keywords if they come next."""
        words = phrase.split()
        found = [token.word for token in self.tokens[self.position : self.position + len(words)]] == words
        self.position += len(words) * found
        return found

    def name(self) -> Name:
        """SQLite also takes a string for a name. Only double quotes can make capitals matter."""
        if self.position >= len(self.tokens):
            return Name("")
        token = self.tokens[self.position]
        self.position += 1
        if token.kind not in ("name", "string"):
            return Name(token.text.lower())
        quote = token.text[-1]
        text = token.text[1:-1].replace(quote * 2, quote)
        return Name(text, True) if quote == '"' else Name(text.lower())

    def table_name(self) -> TableName:
        """A temporary table of SQL Server opens with `#`, and a project of BigQuery may have hyphens."""
        while self.take("IF NOT EXISTS") or self.take("IF EXISTS") or self.take("ONLY"):
            pass
        parts = [self._joined_name()]
        while self.take("."):
            parts.append(self._joined_name())
        return TableName.of(parts)

    def _joined_name(self) -> Name:
        name = self.name()
        while name.text.endswith("#") or self.take("-"):
            name = Name(name.text + ("" if name.text.endswith("#") else "-") + self.name().text)
            if self.position >= len(self.tokens):
                break
        return name

    def items(self) -> list["Words"]:
        """Takes all that is left, as a list with commas between."""
        items: list[list[Token]] = [[]]
        rest, self.position = self.rest(), len(self.tokens)
        angles = 0  # of types such as STRUCT<a INT, b INT>
        for token in rest:
            if token.depth == rest[0].depth:
                angles = max(0, angles + (token.word == "<") - (token.word == ">"))
            if token.word == "," and token.depth == rest[0].depth and not angles:
                items.append([])
            else:
                items[-1].append(token)
        return [Words(item) for item in items if item]

    def bracketed(self) -> list["Words"] | None:
        """Takes a list in round brackets, if one comes next."""
        if not self.take("("):
            return None
        start, depth = self.position, self.tokens[self.position - 1].depth
        while self.position < len(self.tokens) and self.tokens[self.position].depth > depth:
            self.position += 1
        items = Words(self.tokens[start : self.position]).items()
        self.take(")")
        return items
