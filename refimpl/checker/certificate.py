"""The fields of a certificate, named as in the file, and how each is read."""

# No integer read here is ever the key of a hash table, since a file could choose many that collide.
# Its text is the key instead, whose hash Python randomises.

from fractions import Fraction

from .shapes import Fields, array, fault, integer, mapping, name, name_set, number, optional, record


class Certificate:
    def __init__(self, fields: Fields) -> None:
        fields.take_word("format", ("refimpl-certificate",))
        version = fields.take("version", integer)
        if version != 1:
            cause = f"{version} needs a newer release of refimpl" if version > 1 else "expected 1"
            raise fault(("version",), cause)
        self.kind = fields.take_word("kind", ("td", "hd", "ghd", "fhd"))
        self.edges = fields.take("hypergraph", record(_edges))
        self.upper = fields.take("upper", optional(record(Decomposition)))
        self.lower = fields.take("lower", optional(record(_proof)))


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
        self.bags = fields.take("bags", mapping(integer))  # pivot to index into `bounds`
        # Each pair is an index into the proof's `blocks`, and one into `bounds`.
        self.joins = fields.take("joins", array(array(integer, of_two=True)))


def _edges(fields: Fields) -> dict[str, frozenset[str]]:
    return fields.take("edges", mapping(name_set))


def _proof(fields: Fields) -> Proof:
    methods = {"trivial": Proof, "chordal": Chordal, "blocks": Blocks, "escape": Escape}
    return methods[fields.take_word("method", tuple(methods))](fields)


def _bound(fields: Fields) -> dict[str, Fraction] | Split:
    rule = fields.take_word("rule", ("weights", "split"))
    return fields.take("weights", mapping(number)) if rule == "weights" else Split(fields)


def _clause(fields: Fields) -> tuple[str, ...] | Heavy:
    rule = fields.take_word("rule", ("cycle", "heavy"))
    return fields.take("cycle", array(name)) if rule == "cycle" else Heavy(fields)
