"""The fields of a certificate, named as in the file, and how each is read."""

# No integer read here is ever the key of a hash table, since a file could choose many that collide.
# Its text is the key instead, whose hash Python randomises.

from fractions import Fraction
from functools import partial

from .kinds import KINDS
from .shapes import Fields, array, fault, integer, mapping, name, name_set, number, optional, record


class Certificate:
    def __init__(self, fields: Fields) -> None:
        fields.take_word("format", ("refimpl-certificate",))
        version = fields.take("version", integer)
        if version not in (1, 2):
            newer = f"{version} needs a newer release of refimpl"
            raise fault(("version",), newer if version > 0 else "expected 1 or 2")
        self.kind = fields.take_word("kind", tuple(KINDS))
        self.edges = fields.take("hypergraph", record(_edges))
        self.upper = fields.take("upper", optional(record(Decomposition)))
        self.lower = fields.take("lower", optional(record(partial(_proof, version))))


class Decomposition:
    def __init__(self, fields: Fields) -> None:
        self.width = fields.take("width", number)
        self.nodes = fields.take("nodes", array(record(Node)))
        self.edge_homes = fields.take("edge_homes", mapping(integer))  # edge to id of a node
        self.vertex_tops = fields.take("vertex_tops", mapping(integer))  # vertex to id of a node


class Node:
    def __init__(self, fields: Fields) -> None:
        self.id = fields.take("id", integer)
        self.parent = fields.take("parent", optional(integer))  # the id of a node
        self.bag = fields.take("bag", name_set)
        self.cover = fields.take("cover", mapping(number))


class Proof:  # as it stands, the method `trivial`
    def __init__(self, fields: Fields) -> None:
        self.width = fields.take("width", number)
        self.dilution: tuple[tuple[str, ...], ...] = ()  # pairs of a vertex and an edge


class Chordal(Proof):
    def __init__(self, fields: Fields) -> None:
        super().__init__(fields)
        self.minor = fields.take("minor", array(array(name)))
        self.bounds = fields.take("bounds", array(record(_bound)))
        self.pairs = fields.take("pairs", array(array(name, of_two=True)))
        self.clauses = fields.take("clauses", array(record(_clause)))
        self.steps = fields.take("steps", array(record(Step)))


class Blocks(Proof):
    def __init__(self, fields: Fields) -> None:
        super().__init__(fields)
        self.minor = fields.take("minor", array(array(name)))
        self.bounds = fields.take("bounds", array(record(_bound)))
        self.root = fields.take("root", name_set)
        self.blocks = fields.take("blocks", array(name_set))
        self.bundles = fields.take("bundles", array(record(Bundle)))


class Table(Proof):
    def __init__(self, fields: Fields) -> None:
        super().__init__(fields)
        self.rows = fields.take("rows", array(array(name)))


class Escape(Proof):
    def __init__(self, fields: Fields) -> None:
        super().__init__(fields)
        self.sets = fields.take("sets", array(name_set))


class Split:
    def __init__(self, fields: Fields) -> None:
        self.set = fields.take("set", name_set)
        self.pivot = fields.take("pivot", name)
        self.cases = fields.take("cases", mapping(integer))  # edge to index into `bounds`


class Heavy:
    def __init__(self, fields: Fields) -> None:
        self.set = fields.take("set", name_set)
        self.bound = fields.take("bound", integer)  # an index into `bounds`


class Step:
    def __init__(self, fields: Fields) -> None:
        self.clause = fields.take("clause", array(integer))  # literals: i + 1 stands for `pairs[i]`
        self.hints = fields.take("hints", array(integer))  # indices into `clauses`, then `steps`


class Bundle:
    def __init__(self, fields: Fields) -> None:
        self.blocks = fields.take("blocks", array(integer))  # indices into the proof's `blocks`
        self.bags = fields.take("bags", mapping(integer))  # vertex to index into `bounds`
        # Each pair is an index into the proof's `blocks`, and one into `bounds`.
        self.joins = fields.take("joins", array(array(integer, of_two=True)))


def _edges(fields: Fields) -> dict[str, frozenset[str]]:
    return fields.take("edges", mapping(name_set))


def _proof(version: int, fields: Fields) -> Proof:
    methods = {"trivial": Proof, "chordal": Chordal, "blocks": Blocks, "escape": Escape}
    if version == 2:
        methods["table"] = Table
    proof = methods[fields.take_word("method", tuple(methods))](fields)
    if version == 2 and isinstance(proof, Chordal | Blocks | Table):
        proof.dilution = fields.take("dilution", array(array(name, of_two=True)))
    return proof


def _bound(fields: Fields) -> dict[str, Fraction] | Split:
    rule = fields.take_word("rule", ("weights", "split"))
    return fields.take("weights", mapping(number)) if rule == "weights" else Split(fields)


def _clause(fields: Fields) -> tuple[str, ...] | Heavy:
    rule = fields.take_word("rule", ("cycle", "heavy"))
    return fields.take("cycle", array(name)) if rule == "cycle" else Heavy(fields)
