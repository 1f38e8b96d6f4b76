"""Tamper with true certificates. Whatever the checker still accepts must be true by the oracle."""

import json
from collections import Counter
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, KINDS, example, hypergraphs, scattered, true_width

from refimpl import checker, solve
from refimpl.checker import bounds


def vertices_of(certificate):
    return sorted(set().union(*certificate["hypergraph"]["edges"].values()))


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
    c["lower"]["width"] = str(Fraction(c["lower"]["width"]) + random.choice([Fraction(1, 100), Fraction(1, 2), 1]))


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
    room = pick(random, c, "sets") if "sets" in c["lower"] else pick(random, c, "clauses", "heavy")["set"]
    room[:] = sorted(set(room) ^ {random.choice(vertices_of(c))})


def change_block(c, random):
    vertices = random.choice([c["lower"]["root"], *c["lower"]["blocks"]])
    vertices[:] = sorted(set(vertices) ^ {pick(random, c, "minor")[0]})


def change_bundle(c, random):
    bundle = pick(random, c, "bundles")
    field = random.choice(["blocks", "bags", "joins"])
    bundle[field] = bundle[field][::-1] if field == "blocks" else pick(random, c, "bundles")[field]


def lower_claim(c, random):
    c["upper"]["width"] = str(Fraction(c["upper"]["width"]) - random.choice([Fraction(1, 100), 1]))


def thin_node(c, random):
    node = random.choice(c["upper"]["nodes"])
    node["bag"].remove(random.choice(node["bag"]))
    node["cover"].pop(random.choice(sorted(node["cover"])))


def move_node(c, random):
    random.choice(c["upper"]["nodes"])["parent"] = random.choice(c["upper"]["nodes"])["id"]


EITHER = [add_edge, drop_edge, change_edge, relabel]
OF_ONE_METHOD = [weaken_step, repeat_in_cycle, change_set, change_block, change_bundle]
CHANGES = {
    "lower": [*EITHER, raise_bound, drop_entry, grow_part, reweigh, *OF_ONE_METHOD],
    "upper": [*EITHER, lower_claim, thin_node, move_node],
}


def outcomes(original, random, rounds):
    """Each half is tampered with alone, so that the other cannot give the change away."""
    tally = Counter()
    for _ in range(rounds):
        half = random.choice(["lower", "lower", "upper"])
        certificate = json.loads(original) | {"upper" if half == "lower" else "lower": None}
        try:
            for change in random.choices(CHANGES[half], k=random.randint(1, 3)):
                change(certificate, random)
        except (IndexError, KeyError, ValueError):  # this certificate has nothing of that sort to change
            continue
        verdict = checker.check(json.dumps(certificate))
        if verdict.valid:
            width = true_width(certificate["hypergraph"]["edges"], verdict.kind)
            tally["true" if (verdict.lower <= width if half == "lower" else width <= verdict.upper) else "false"] += 1
        else:
            tally["refused"] += 1
    return tally


@given(edges=hypergraphs, kind=st.sampled_from(KINDS), seed=st.integers(0, 10**6))
def test_what_is_accepted_is_true(edges, kind, seed):
    assert outcomes(solve(edges, kind).certificate, Random(seed), 12)["false"] == 0


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("edges", [example("h0"), example("fano"), scattered(3, 8, 16, 2)], ids=["h0", "fano", "graph"])
def test_some_changes_pass_and_some_do_not(edges, kind):
    assert outcomes(solve(edges, kind).certificate, Random(0), 250).keys() == {"true", "refused"}


@pytest.mark.parametrize("kind", ["ghd", "fhd"])
def test_a_proof_by_blocks_and_one_by_many_steps(kind):
    by_blocks, by_steps = (
        solve(example("petersen"), kind).certificate,
        (EXAMPLES / f"petersen.{kind}.json").read_bytes(),
    )
    assert json.loads(by_blocks)["lower"]["bundles"] and json.loads(by_steps)["lower"]["steps"]
    for original in (by_blocks, by_steps):
        assert outcomes(original, Random(0), 250).keys() == {"true", "refused"}


def test_tampering_exposes_a_checker_that_trusts_the_weights(monkeypatch):
    monkeypatch.setattr(bounds, "weigh", lambda *_: lambda vertices: 99)
    assert outcomes(solve(example("cycle-6"), "fhd").certificate, Random(0), 250)["false"] > 0
