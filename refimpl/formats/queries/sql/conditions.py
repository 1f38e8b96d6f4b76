"""Takes the equalities from WHERE and ON. Any other condition across tables is named, and left out.

A condition on one table only filters its rows, so it leaves the hypergraph as it is.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from sqlglot import exp

from .join import Column, Value
from .rewriting import distinct_rows, rewritten
from .scope import Relation, Scope, bare, own_columns, references
from .text import Text, shown

NULL = Column("", "null")
"""Stands for the value, so that two columns that are both null count as equal."""

NULL_SAFE = (exp.NullSafeEQ, exp.NullSafeNEQ, exp.Is)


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
            self._name_guesses(part.node)
            if not (pairs := self._pairs(part)):
                self._add_other(part)
            are_absorbed = [self._add_equality(one, other, part) for one, other in pairs]
            if not pairs or not all(are_absorbed):
                self.scope.join.conditions.append(partial(self._written, part))

    def _written(self, part: Part) -> exp.Expr:
        condition = rewritten(part.node, self.scope, self.operands)
        return exp.Not(this=exp.Paren(this=condition)) if part.is_negated else condition

    def _name_guesses(self, condition: exp.Expr) -> None:
        """Warn of each name or parameter whose meaning we do not know, where it could link two tables."""
        scope, text, columns = self.scope, self.scope.text, list(own_columns(condition))
        has_several_tables = len(scope.relations) > 1 or len(scope.join.edges) > 1
        if condition.meta_get("is_parameter") and has_several_tables:
            text.warn(
                "construct",
                condition.parent_select or condition,
                f"the condition {shown(condition)} is a parameter, so it is left out",
            )
        for column in columns:
            value = scope.value(column, self.operands)
            aliased = scope.alias_in_doubt(column)
            if aliased and (len(columns) > 1 or self.crosses_tables([aliased])):
                name_alias_in_doubt(column, text)
            if len(columns) > 1:
                name_unsure_constant(value, column, text)
            if len(columns) > 1 and has_several_tables and not value.columns and not value.is_computed:
                remark = f"{shown(column)} is no column that we know of, so it is taken for a constant"
                text.warn("resolution", column, f"{remark}; name its table")

    def crosses_tables(self, nodes: Sequence[exp.Expr]) -> bool:
        """Whether these expressions together may depend on more than one table."""
        distinct = {reference: None for node in nodes for reference in references(node)}
        values = [self.scope.value(reference, self.operands) for reference in distinct]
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

    def _add_equality(self, one: exp.Expr, other: exp.Expr, part: Part) -> bool:
        """Returns whether the hypergraph now says all that the equality does."""
        if isinstance(other, exp.Query):
            return self._add_subquery(one, other, part)
        values = [self.scope.value(side, self.operands) for side in (one, other)]
        if any(value.is_computed for value in values):
            if self.crosses_tables([one, other]):
                self._leave_out(part)
            return False
        for side in (one, other):
            if isinstance(side, exp.Column) and self.scope.may_be_outer(side):
                remark = f"{shown(side)} is taken for a column of the subquery, but may belong to the query around it"
                self.scope.text.warn("resolution", side, f"{remark}; name its table, or give --schema")
        columns = self._column(one), self._column(other)
        self.scope.join.equate(*columns, nulls_match=isinstance(part.node, NULL_SAFE))
        return columns[0] != columns[1]

    def _column(self, side: exp.Expr) -> Column:
        return self.scope.the_column(self.scope.value(side, self.operands), side.name, side)

    def _add_subquery(self, left: exp.Expr, query: exp.Expr, part: Part) -> bool:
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
            if side in computed:
                join.written[column] = None
            else:
                join.equate(self._column(side), column, nulls_match=isinstance(part.node, NULL_SAFE))
        if joined := [column for column in columns if column not in join.written]:
            join.entries[joined[0].edge] = partial(distinct_rows, query, columns, joined, self.scope)
        return not computed

    def _add_other(self, part: Part) -> None:
        """An equality that every branch of an OR has is a join. The rest must then be on one table."""
        joined = set[Column]()
        for members in self._classes(part):
            for one, other in pairwise(column for column in members if column != NULL):
                self.scope.join.equate(one, other, nulls_match=True)  # the condition itself is kept too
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


def comparisons(condition: exp.Expr) -> list[exp.Expr]:
    """What AND, OR and NOT put together in a condition."""
    return [leaf.node for leaf in _leaves(Part(condition))]


def name_alias_in_doubt(column: exp.Column, text: Text) -> None:
    """For a name that `Scope.alias_in_doubt` has found."""
    remark = f"{shown(column)} is taken for a column, but may be the alias of an output"
    text.warn("resolution", column, f"{remark}; name its table, write the output again, or give --schema")


def name_unsure_constant(value: Value, place: exp.Expr, text: Text) -> None:
    """Where a value is compared with a column. If it is no constant after all, it may link tables."""
    if value.unsure:
        text.warn("construct", place, f"{value.unsure} is taken for a constant, but may give other values or more rows")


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
