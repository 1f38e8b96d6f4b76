"""The entries of FROM, and the joins between them."""

from collections.abc import Callable, Sequence
from functools import partial

from sqlglot import exp

from .conditions import name_unsure_constant
from .join import Column
from .rewriting import equality_of
from .scope import Output, Qualifiers, Relation, Scope, one_of, own_columns
from .text import shown

INNER_KINDS = ("", "INNER", "CROSS", "STRAIGHT_JOIN")


class FromClause:
    """Fills a scope. `relation_of` turns a table, a derived table or a function into a relation, given its alias.

    `conditions` collects each ON with the range of the relations that it joins, to be read once all are there.
    """

    def __init__(self, scope: Scope, select: exp.Select, relation_of: Callable[[exp.Expr, str], Relation]) -> None:
        self.scope, self.text, self.relation_of = scope, scope.text, relation_of
        self.conditions: list[tuple[exp.Expr, slice]] = []
        self._qualified: dict[str, set[str]] = {}
        for column in (c for part in select.iter_expressions() for c in own_columns(part) if c.table):
            self._qualified.setdefault(self.text.name(column.args["table"]), set()).add(self.text.name(column.this))
        if first := select.args.get("from_"):
            self._add_joined(first.this, [*_joins(first.this), *_joins(select)])

    def _add_joined(self, first: exp.Expr, joins: Sequence[exp.Expr]) -> None:
        """A comma binds less tightly than JOIN. Where it does not, sqlglot has made it a CROSS JOIN."""
        relations, star = self.scope.relations, self.scope.star
        left, left_star = len(relations), len(star)
        self._add_entry(first)
        for join in joins:
            right, right_star = len(relations), len(star)
            if not isinstance(join, exp.Join):  # a LATERAL VIEW
                self._add_entry(join)
                continue
            self._add_joined(join.this, _joins(join.this))
            self._name_outer_join(join)
            if join.args.get("using") or join.method == "NATURAL":
                shared = self._shared_names(join, relations[left:right], relations[right:])
                merged = [self._merged(join, name, relations[left:right], relations[right:]) for name in shared]
                star[left_star:] = [*merged, *(output for output in star[left_star:] if output.name not in shared)]
            if condition := join.args.get("on"):
                self.conditions.append((condition, slice(left, len(relations))))
            is_apply = join.this.args.get("cross_apply") is not None
            if not is_apply and not any(map(join.args.get, ("kind", "side", "method", "on", "using"))):
                left, left_star = right, right_star

    def _add_entry(self, node: exp.Expr) -> None:
        scope, (first, first_star) = self.scope, (len(self.scope.relations), len(self.scope.star))
        alias, qualifiers = self._alias(node)
        if _is_bracketed_join(node):
            self._add_joined(node.this, _joins(node.this))
            if not node.alias:
                return
            open_edges = [edge for relation in scope.relations[first:] for edge in relation.open_edges]
            relation = Relation(scope.star[first_star:], open_edges)
        else:
            relation = self.relation_of(node, alias)
            scope.relations.append(relation)
            scope.star += relation.outputs
        if qualifiers in scope.aliases.setdefault(alias, {}) and (node.alias or _is_named(node)):
            raise self.text.error(node, f"two tables are called {alias!r}; give one an alias")
        scope.aliases[alias][qualifiers] = relation
        if relation.table and len(scope.aliases[alias]) == 1:
            scope.join.mentioned |= {Column(relation.table, name) for name in self._qualified.get(alias, ())}

    def _alias(self, node: exp.Expr) -> tuple[str, Qualifiers]:
        if node.alias:
            alias = node.args["alias"]
            return self.text.name(alias.this if isinstance(alias, exp.TableAlias) else alias), ()
        if _is_named(node):
            qualifiers = node.text("db").lower(), node.text("catalog").lower()
            return self.text.name(node.this), qualifiers if any(qualifiers) else ()
        return "subquery" if isinstance(node, exp.Subquery) else "function", ()

    def _name_outer_join(self, join: exp.Join) -> None:
        words = " ".join(filter(None, [join.method, join.side, join.kind, "JOIN"]))
        if join.this.args.get("cross_apply") is False:
            words = "OUTER APPLY"
        elif not join.side and join.kind in INNER_KINDS and join.method in ("", "NATURAL"):
            return
        self.text.warn(
            "outer-join", join, f"the {words} with {self._alias(join.this)[0]!r} is modelled as an inner join"
        )

    def _shared_names(self, join: exp.Join, left: Sequence[Relation], right: Sequence[Relation]) -> list[str]:
        if join.method != "NATURAL":
            return [self.text.name(name.find(exp.Identifier) or name) for name in join.args["using"]]
        if unknown := [edge for relation in (*left, *right) for edge in relation.open_edges]:
            raise self.text.error(join, f"NATURAL JOIN needs the columns of {unknown[0]!r}; give --schema")
        on_the_right = {output.name for relation in right for output in relation.outputs} - {""}
        on_the_left = dict.fromkeys(output.name for relation in left for output in relation.outputs)
        return [name for name in on_the_left if name in on_the_right]

    def _merged(self, join: exp.Join, name: str, left: Sequence[Relation], right: Sequence[Relation]) -> Output:
        """Equates the two columns of this name."""
        values = [one_of(self.scope.candidates(name, side)[0]) for side in (left, right)]
        if not any(value.is_computed for value in values):
            one, other = (self.scope.the_column(value, name, join) for value in values)
            self.scope.join.equate(one, other)
        else:
            self.scope.join.conditions.append(partial(equality_of, values[0], values[1], self.scope))
            if all(value.columns for value in values):
                remark = f"{name!r} is computed from several tables, so the join on it is left out: {shown(join)}"
                self.text.warn("condition", join, remark)
            name_unsure_constant(one_of(values), join, self.text)
        return Output(name, max(values, key=lambda value: not value.is_computed))


def _joins(node: exp.Expr) -> list[exp.Expr]:
    """sqlglot hangs the joins inside brackets, and those before a late ON, on their first entry."""
    return [*(node.args.get("joins") or ()), *(node.args.get("laterals") or ())]


def _is_named(node: exp.Expr) -> bool:
    return isinstance(node, exp.Table) and isinstance(node.this, exp.Identifier)


def _is_bracketed_join(node: exp.Expr) -> bool:
    """Brackets in FROM hold either a query, or entries of FROM."""
    if not isinstance(node, exp.Subquery) or node.args.get("pivots"):
        return False
    inner = node.this
    if isinstance(inner, exp.Subquery):
        return bool(inner.alias or _joins(inner)) or _is_bracketed_join(inner)
    return not isinstance(inner, exp.Query)
