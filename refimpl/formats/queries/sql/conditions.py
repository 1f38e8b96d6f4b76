"""Takes the equalities from WHERE and ON. Any other condition across tables is named, and left out.

A condition on one table only filters its rows, so it leaves the hypergraph as it is.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from sqlglot import exp

from .join import Column
from .scope import Relation, Scope, bare, own_columns
from .text import shown

NULL = Column("", "null")
"""Stands for the value, so that two columns that are both null count as equal."""


class Part(NamedTuple):
    """A condition, or its negation."""

    node: exp.Expr
    is_negated: bool = False


@dataclass(frozen=True)
class Conditions:
    """Those of one ON, whose join has these `operands`, or of one WHERE. `edge_of` gives the edge of a subquery."""

    scope: Scope
    edge_of: Callable[[exp.Expr], Relation]
    operands: Sequence[Relation] = ()

    def add(self, condition: exp.Expr) -> None:
        """Equates the columns that the condition makes equal in every row."""
        for part in _operands(Part(condition), exp.And):
            if not (pairs := self._pairs(part)):
                self._add_other(part)
            for one, other in pairs:
                self._add_equality(one, other, part)

    def crosses_tables(self, nodes: Sequence[exp.Expr]) -> bool:
        """Whether these expressions together may depend on more than one table."""
        columns = {column: None for node in nodes for column in own_columns(node)}
        values = [self.scope.value(column, self.operands) for column in columns]
        values = [value for value in values if value.columns]
        if len(values) == 1 and not values[0].is_computed:
            return False
        candidates = (self.scope.join.different(v.columns) if not v.is_computed else v.columns for v in values)
        return len({column.edge for found in candidates for column in found}) > 1

    def _pairs(self, part: Part) -> list[tuple[exp.Expr, exp.Expr]]:
        """The sides of an equality, and of each one that an equality of rows stands for."""
        node, is_negated = part
        if isinstance(node, exp.In) and not is_negated and len(node.expressions) <= 1:
            right = node.args.get("query") or next(iter(node.expressions), None)
        elif isinstance(node, exp.NEQ | exp.NullSafeNEQ if is_negated else exp.EQ | exp.NullSafeEQ | exp.Is):
            right = None if node.args.get("negate") else node.expression
        else:
            right = None
        if not right:
            return []
        left, right = bare(node.this), bare(right)
        if isinstance(right, exp.Any) and isinstance(right.this, exp.Query) and not is_negated:
            right = right.this
        if not (isinstance(left, exp.Tuple) and isinstance(right, exp.Tuple)):
            return [(right, left) if isinstance(left, exp.Query) else (left, right)]
        if len(left.expressions) != len(right.expressions):
            raise self.scope.text.error(node, f"these rows have different lengths: {shown(node)}")
        return [(bare(one), bare(other)) for one, other in zip(left.expressions, right.expressions, strict=True)]

    def _add_equality(self, one: exp.Expr, other: exp.Expr, part: Part) -> None:
        if isinstance(other, exp.Query):
            self._add_subquery(one, other, part)
            return
        values = [self.scope.value(side, self.operands) for side in (one, other)]
        if any(value.is_computed for value in values):
            if self.crosses_tables([one, other]):
                self._leave_out(part)
            return
        for side in (one, other):
            if isinstance(side, exp.Column) and self.scope.may_be_outer(side):
                remark = f"{shown(side)} is taken for a column of the subquery, but may belong to the query around it"
                self.scope.text.warn("resolution", side, f"{remark}; name its table, or give --schema")
        self.scope.join.equate(self._column(one), self._column(other))

    def _column(self, side: exp.Expr) -> Column:
        return self.scope.the_column(self.scope.value(side, self.operands), side.name, side)

    def _add_subquery(self, left: exp.Expr, query: exp.Expr, part: Part) -> None:
        """`(a, b) IN (SELECT …)` joins a and b to the two columns of the subquery's edge."""
        sides = [bare(side) for side in left.expressions] if isinstance(left, exp.Tuple) else [left]
        edge, join = self.edge_of(query), self.scope.join
        if edge.open_edges:
            columns = [join.computed_column(edge.open_edges[0], str(number)) for number in range(1, len(sides) + 1)]
        else:
            columns = [output.value.columns[0] for output in edge.outputs]
        if len(columns) != len(sides):
            raise self.scope.text.error(left, f"these rows have different lengths: {shown(part.node)}")
        computed = [side for side in sides if self.scope.value(side, self.operands).is_computed]
        if computed and self.crosses_tables(sides):
            self._leave_out(part)
        for side, column in zip(sides, columns, strict=True):
            if side not in computed:
                join.equate(self._column(side), column)

    def _add_other(self, part: Part) -> None:
        """An equality that every branch of an OR has is a join. The rest must then be on one table."""
        joined = set[Column]()
        for members in self._classes(part):
            for one, other in pairwise(column for column in members if column != NULL):
                self.scope.join.equate(one, other)
                joined |= {one, other}
        leaves = [leaf for leaf in _leaves(part) if self._null_column(leaf) not in joined]
        if self.crosses_tables([node for leaf in leaves for node in self._rest(leaf)]):
            self._leave_out(part)

    def _plain(self, pair: tuple[exp.Expr, exp.Expr]) -> list[Column]:
        """The two sides if they are columns beyond doubt, and otherwise nothing."""
        values = [self.scope.value(side, self.operands) for side in pair]
        sides = [self.scope.join.different(value.columns) for value in values if not value.is_computed]
        return [side[0] for side in sides] if list(map(len, sides)) == [1, 1] else []

    def _null_column(self, leaf: Part) -> Column | None:
        """The column of `x IS NULL`."""
        is_test = isinstance(leaf.node, exp.Is) and isinstance(leaf.node.expression, exp.Null) and self._pairs(leaf)
        return next(iter(self._plain((leaf.node.this, leaf.node.this))), None) if is_test else None

    def _rest(self, leaf: Part) -> list[exp.Expr]:
        """What a comparison says beyond the equalities that the join has."""
        if not (pairs := self._pairs(leaf)):
            return [leaf.node]
        return [side for pair in pairs if len(self.scope.join.different(self._plain(pair))) != 1 for side in pair]

    def _classes(self, part: Part) -> list[list[Column]]:
        """Lists of columns that are equal wherever the condition holds."""
        if len(conjuncts := _operands(part, exp.And)) > 1:
            return [members for conjunct in conjuncts for members in self._classes(conjunct)]
        if len(branches := _operands(part, exp.Or)) > 1:
            return self.scope.join.equal_in_each([self._classes(branch) for branch in branches])
        if column := self._null_column(branches[0]):
            return [[column, NULL]]
        return list(filter(None, map(self._plain, self._pairs(branches[0]))))

    def _leave_out(self, part: Part) -> None:
        written = f"NOT {shown(part.node)}" if part.is_negated else shown(part.node)
        self.scope.text.warn(
            "condition", part.node, f"this is no equality of columns, so it is left out of the hypergraph: {written}"
        )


def _operands(part: Part, connective: type[exp.Connector]) -> list[Part]:
    """The parts that AND, or OR, puts together here, with each NOT moved inwards."""
    dual = exp.Or if connective is exp.And else exp.And
    found, stack = [], [part]
    while stack:
        node, is_negated = stack.pop()
        if isinstance(node, exp.Paren | exp.Not):
            stack.append(Part(node.this, is_negated != isinstance(node, exp.Not)))
        elif isinstance(node, dual if is_negated else connective):
            stack += [Part(node.expression, is_negated), Part(node.this, is_negated)]
        else:
            found.append(Part(node, is_negated))
    return found


def _leaves(part: Part) -> Iterator[Part]:
    for conjunct in _operands(part, exp.And):
        if len(branches := _operands(conjunct, exp.Or)) == 1:
            yield conjunct
        else:
            yield from (leaf for branch in branches for leaf in _leaves(branch))
