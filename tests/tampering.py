"""Changes to a certificate `c` that keep its shapes. Each makes its claim bolder, or its proof weaker."""

import re
from fractions import Fraction

from support import KINDS

NOTHING_TO_CHANGE = (IndexError, KeyError, ValueError)
"""What a change raises if the certificate has nothing of its sort."""


def vertices_of(certificate):
    return sorted(set().union(*certificate["hypergraph"]["edges"].values()))


def width_of(half):
    """Earlier damage may have left an exponent so large that Fraction would never finish with it."""
    if re.search(r"[eE][-+]?\d{5}", str(half["width"])):
        raise ValueError(half["width"])
    return Fraction(half["width"])


def pick(random, certificate, field, rule=None):
    return random.choice([entry for entry in certificate["lower"][field] if rule is None or entry["rule"] == rule])


def add_edge(c, random):
    c["hypergraph"]["edges"][f"new{random.random()}"] = random.choices(vertices_of(c), k=random.randint(1, 6))


def drop_edge(c, random):
    del c["hypergraph"]["edges"][random.choice(sorted(c["hypergraph"]["edges"]))]


def change_edge(c, random):
    edge = random.choice(list(c["hypergraph"]["edges"].values()))
    edge[:] = sorted(set(edge) ^ {random.choice(vertices_of(c))})


def raise_bound(c, random):
    c["lower"]["width"] = str(width_of(c["lower"]) + random.choice([Fraction(1, 100), Fraction(1, 2), 1]))


def relabel(c, random):
    c["kind"] = random.choice([kind for kind in KINDS if kind != c["kind"]])


def drop_entry(c, random):
    entries = c["lower"][random.choice([key for key, value in c["lower"].items() if isinstance(value, list)])]
    del entries[random.randrange(len(entries))]


def weaken_step(c, random):
    numbers = pick(random, c, "steps")[random.choice(["clause", "hints"])]
    del numbers[random.randrange(len(numbers))]


def repeat_in_cycle(c, random):
    cycle = pick(random, c, "clauses", "cycle")["cycle"]
    cycle[random.randrange(len(cycle))] = random.choice(cycle)


def grow_part(c, random):
    """Overlaps another part, or else may leave this one disconnected."""
    pick(random, c, "minor").append(random.choice(vertices_of(c)))


def reweigh(c, random):
    pick(random, c, "bounds", "weights")["weights"][pick(random, c, "minor")[0]] = random.choice(
        ["-1", "-1/2", "1", "2"]
    )


def change_set(c, random):
    members = pick(random, c, "sets") if "sets" in c["lower"] else pick(random, c, "clauses", "heavy")["set"]
    members[:] = sorted(set(members) ^ {random.choice(vertices_of(c))})


def change_block(c, random):
    vertices = random.choice([c["lower"]["root"], *c["lower"]["blocks"]])
    vertices[:] = sorted(set(vertices) ^ {pick(random, c, "minor")[0]})


def change_bundle(c, random):
    bundle = pick(random, c, "bundles")
    field = random.choice(["blocks", "bags", "joins"])
    bundle[field] = bundle[field][::-1] if field == "blocks" else pick(random, c, "bundles")[field]


def dilute_more(c, random):
    """The edge mostly holds the vertex."""
    edges = c["hypergraph"]["edges"]
    edge = random.choice(sorted(edges))
    entry = [random.choice(edges[edge] if random.random() < 0.8 else vertices_of(c)), edge]
    dilution = c["lower"].setdefault("dilution", [])
    dilution.insert(random.randint(0, len(dilution)), entry)
    c["version"] = 2
    if c["lower"]["method"] in ("trivial", "escape"):
        del c["lower"]["dilution"]


def change_dilution(c, random):
    pick(random, c, "dilution")[1] = random.choice(sorted(c["hypergraph"]["edges"]))


def change_cell(c, random):
    row = pick(random, c, "rows")
    row[random.randrange(len(row))] = random.choice(vertices_of(c))


def lower_claim(c, random):
    c["upper"]["width"] = str(width_of(c["upper"]) - random.choice([Fraction(1, 100), 1]))


def thin_node(c, random):
    node = random.choice(c["upper"]["nodes"])
    node["bag"].remove(random.choice(node["bag"]))
    node["cover"].pop(random.choice(sorted(node["cover"])))


def move_node(c, random):
    random.choice(c["upper"]["nodes"])["parent"] = random.choice(c["upper"]["nodes"])["id"]


EITHER = [add_edge, drop_edge, change_edge, relabel]
OF_ONE_METHOD = [weaken_step, repeat_in_cycle, change_set, change_block, change_bundle, change_cell]
CHANGES = {
    "lower": [*EITHER, raise_bound, drop_entry, grow_part, reweigh, dilute_more, change_dilution, *OF_ONE_METHOD],
    "upper": [*EITHER, lower_claim, thin_node, move_node],
}
