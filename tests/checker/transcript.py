"""Small certificates, and all that the checker says about each: verdict, violations, and the units of work.

`transcript.txt` holds what is expected. Run this file to write it afresh, and read the difference before you commit.
"""

import json
import re
from itertools import combinations
from pathlib import Path
from unittest.mock import patch

from refimpl import checker

ROOT = Path(__file__).parents[2]
STORED = Path(__file__).with_suffix(".txt")
FORGERIES = ROOT / "certificates/forgeries"
SPECIFICATION = (ROOT / "docs/certificate.md").read_text(encoding="utf-8")
RULE_TABLES = "".join(re.findall(r"\| rule \| what must hold \|\n((?:\|.*\n)+)", SPECIFICATION))
RULES = set(re.findall(r"^\| `([a-z-]+)`", RULE_TABLES, re.MULTILINE))
TRIANGLE = {"r": "xy", "s": "yz", "t": "zx"}
SQUARE = {"r": "ab", "s": "bc", "t": "cd", "u": "da"}
LONG = 10**200
SYNTAX_ERROR = re.compile(r"line \d+, column \d+: not JSON \(.+\)")  # place and wording are Python's, and vary with it


def forgery(name):
    return json.loads((FORGERIES / f"{name}.json").read_bytes())


def example(i):
    return json.loads(re.findall(r"```json\n(.*?)```", SPECIFICATION, re.DOTALL)[i])


def certificate(edges, kind, upper=None, lower=None):
    hypergraph = {"edges": {edge: list(members) for edge, members in edges.items()}}
    head = {"format": "refimpl-certificate", "version": 2 if "dilution" in (lower or {}) else 1, "kind": kind}
    return json.dumps({**head, "hypergraph": hypergraph, "upper": upper, "lower": lower})


def escape(width, sets):
    return {"width": str(width), "method": "escape", "sets": [sorted(members) for members in sets]}


def weighting(**weights):
    return {"rule": "weights", "weights": {vertex: str(weight) for vertex, weight in weights.items()}}


def bundle(*blocks, bags=(), joins=()):
    return {"blocks": blocks, "bags": dict(bags), "joins": joins}


def decomposition(width, nodes, homes, tops):
    rows = [{"id": i, "parent": parent, "bag": list(bag), "cover": cover} for i, parent, bag, cover in nodes]
    return {"width": width, "nodes": rows, "edge_homes": homes, "vertex_tops": tops}


def triangle(kind="fhd", width="3/2", bag="xyz", **cover):
    nodes = [(7, None, bag, dict.fromkeys(TRIANGLE, "1/2") | cover)]
    return certificate(TRIANGLE, kind, decomposition(width, nodes, dict.fromkeys("rst", 7), dict.fromkeys("xyz", 7)))


def square(**fields):
    return certificate(SQUARE, "fhd", lower=example(1) | fields)


def steps(*pairs):
    return square(steps=[{"clause": clause, "hints": hints} for clause, hints in pairs])


def upper_cases():
    yield "triangle", triangle()
    yield "a GHD that is no HD", json.dumps(forgery("special-condition") | {"kind": "ghd"})
    yield "treewidth", triangle("td", "2")
    yield "an HD with fractions", triangle("hd")
    yield "long denominators", triangle(width="2", r=f"{LONG}/{LONG + 1}", s=f"{LONG + 1}/{2 * LONG + 1}")
    yield "a sum too long to print", triangle(**{edge: f"1/{10**2200 + i}" for i, edge in enumerate("rst")})
    yield "a weight of 0", triangle(r="0")
    yield "too wide with a weight of 1", triangle(r="1")
    yield "too wide by a weight above 1", triangle(r="3", s="0")
    yield "an unknown edge hides the cover", triangle(r="0", q="0")
    yield "a negative weight hides the cover", triangle(r="-1/2")
    yield "an unknown vertex needs no cover", triangle(bag="wxyz")
    path, homes, tops = {"r": "ab", "s": "bc", "t": "cd"}, {"r": 5, "s": 3, "t": 4}, {"a": 5, "b": 5, "c": 3, "d": 4}
    lower_nodes = [(4, 3, "cd", {"t": "1"}), (3, 5, "bc", {"s": "1"})]
    for name, bag, cover in [
        ("a path", "ab", {}),
        ("a top two nodes below", "ab", {"t": "1"}),
        ("a top below an edge of weight 0", "ab", {"t": "0"}),
        ("a top below an unknown edge", "ab", {"q": "1"}),
        ("a scattered vertex has no top", "abd", {"t": "1"}),
    ]:
        nodes = [*lower_nodes, (5, None, bag, {"r": "1"} | cover)]
        yield name, certificate(path, "hd", decomposition("2", nodes, homes, tops))
    nodes = [*lower_nodes, (5, None, "ab", {"r": "1"}), (6, 5, "", {"t": "1"}), (2, 5, "", {"t": "1"})]
    yield "a top in another branch", certificate(path, "hd", decomposition("1", nodes[::-1], homes, tops))
    yield "a top in the next branch", certificate(path, "hd", decomposition("1", nodes, homes, tops))
    nodes = [(0, None, "", {"e": "1"}), (1, 0, ["x" * 300], {"e": "1"})]
    yield "a long name", certificate({"e": ["x" * 300]}, "hd", decomposition("1", nodes, {"e": 1}, {"x" * 300: 1}))
    nodes = [(0, None, "", {}), (1, 2, "", {}), (2, 1, "", {}), (2, 1, "", {})]
    yield "a shared id hides a cycle", certificate({}, "hd", decomposition("0", nodes, {}, {}))


def trivial_cases():
    for width in ("0", "1/2"):
        yield f"a trivial width of {width}", certificate({}, "hd", lower={"width": width, "method": "trivial"})


def chordal_cases():
    yield "square", square()
    yield "long weights", square(width="1", bounds=[weighting(a=1, c=f"1/{LONG}"), weighting(b=1, d=f"1/{LONG}")])
    yield "a long width", square(width=f"{LONG}/{LONG + 1}")
    yield "no weights", square(bounds=[weighting(), weighting(a=0)])
    yield "a weight above 1", square(bounds=[weighting(a="3/2")])
    yield "the heaviest edge", square(bounds=[weighting(b="2/3", c="2/3", d="3/4")])
    yield "a repeat late in a cycle", square(clauses=[{"rule": "cycle", "cycle": list("abcdc")}])
    yield "an unknown vertex in a cycle", square(clauses=[{"rule": "cycle", "cycle": list("abcz")}])
    yield "an unlisted chord", square(pairs=[["b", "d"]])
    yield "an unlisted side", square(pairs=[], clauses=[{"rule": "cycle", "cycle": list("acbd")}])
    pairs, cycle = [list(pair) for pair in combinations("abcd", 2)], {"rule": "cycle", "cycle": list("acbd")}
    yield "the clause of a cycle", square(pairs=pairs, clauses=[cycle], steps=[])
    yield "the same clause again", square(pairs=pairs, clauses=[cycle, cycle], steps=[])
    yield "repeated literals", steps(([2, 2], [1, 0]), ([1, -1], [1]), ([], [3, 2]))
    yield "a literal just too large", steps(([-3], [0]))
    yield "a hint just too large", steps(([], [0, 3]))
    yield "a last hint that leaves a literal", steps(([], [1, 0]))
    yield "a step forgets the one before", steps(([1, 2], [0]), ([], [0]))
    yield "the empty clause is not last", steps(([], [1, 2, 0]), ([1], [3]))
    yield "a split", json.dumps(forgery("split-kind") | {"kind": "ghd"})
    yield "a split for hw", json.dumps(forgery("split-kind") | {"kind": "hd"})
    yield "a split adds only 1", certificate(TRIANGLE, "ghd", lower=forgery("split-kind")["lower"] | {"width": "3"})
    yield "rounding up", json.dumps(forgery("heavy-light.rounded") | {"kind": "hd"})


def blocks_cases():
    yield "square by blocks", certificate(SQUARE, "fhd", lower=example(2))
    edges = SQUARE | {"v": "ce", "w": "cf", "x": "cg"}
    leaves = example(2) | {"minor": [[v] for v in "abcdefg"], "blocks": [["e"], ["f"], ["g"]]}
    selections = [selection for size in range(4) for selection in combinations(range(3), size)]
    bundles = [bundle(*selection, bags={"c": 1}) for selection in selections]
    yield "every selection of three leaves", certificate(edges, "ghd", lower=leaves | {"bundles": bundles})
    for i in range(1, len(bundles)):
        fewer = bundles[:i] + bundles[i + 1 :]
        yield f"no bundle {selections[i]}", certificate(edges, "ghd", lower=leaves | {"bundles": fewer})
    for name, joins in [("bound 0", []), ("the last pair", [[0, 0], [0, 1]]), ("not the first", [[0, 1], [0, 0]])]:
        proof = example(2) | {"blocks": [["c"]], "bundles": [bundle(bags={"c": 1}, joins=joins)]}
        yield f"a join takes {name}", certificate(SQUARE, "fhd", lower=proof)
    fewer = [bundles[i] for i in (4, 0, 1, 2, 3, 6)]
    yield "a join needs its sibling", certificate(edges, "ghd", lower=leaves | {"bundles": fewer})
    proof = leaves | {"minor": leaves["minor"][:5], "blocks": [["e"]] * 3, "bundles": bundles[:4]}
    yield "blocks that overlap do not join", certificate(edges, "ghd", lower=proof)
    apart = leaves | {"minor": leaves["minor"][:6], "blocks": [["e"], ["f"]]}
    for name, listed in [("do not join", bundles[:3]), ("may be listed", [*bundles[:3], bundle(0, 1)])]:
        proof = apart | {"bundles": listed}
        yield (
            f"blocks without a common neighbour {name}",
            certificate(SQUARE | {"v": "ce", "w": "df"}, "ghd", lower=proof),
        )
    proof = example(2) | {"bounds": [], "root": ["a"], "blocks": [["b"]], "bundles": [bundle()]}
    yield "the root is never done", certificate({"r": "ab", "s": "bc", "t": "cd"}, "ghd", lower=proof)
    proof = example(2) | {"minor": [[v] for v in "xyz"], "root": ["x", "y"], "bundles": [bundle()]}
    proof["bounds"] = [weighting(x="1/2", y="1/2", z="1/2")]
    for kind in ("ghd", "fhd"):
        yield f"a bag of value 3/2 for {kind}", certificate(TRIANGLE, kind, lower=proof)
    for count in (254, 255):
        proof = example(2) | {"blocks": [["d"]] * count, "bundles": [bundle(bags={"c": 1})]}
        yield f"masks of {count} blocks", certificate(SQUARE, "fhd", lower=proof)


def table_cases():
    yield "square by a table", certificate(SQUARE, "fhd", lower=example(3))
    yield "a table of no rows", certificate({}, "hd", lower=example(3) | {"width": "0", "rows": []})
    yield "a table among other vertices", certificate(SQUARE | {"r": "abx", "v": "xc"}, "ghd", lower=example(3))
    longer = SQUARE | {"u": "dx", "v": "xy", "w": "ya", "z": "xq"}
    for i in (1, 2, 3):
        proof = example(i) | {"dilution": [["x", "v"], ["y", "w"]]}
        yield f"a dilution before the method {proof['method']}", certificate(longer, "ghd", lower=proof)
    for lower in (None, {"width": "0", "method": "trivial"}):
        yield f"version 2 with {lower}", json.dumps(json.loads(certificate({}, "hd", lower=lower)) | {"version": 2})


def escape_cases():
    sets = ["abcd", "ab", "bc", "cd", "da"]
    for width in (-9, 1, "3/2", 2, "201/100", 10**20):
        yield f"an escape of width {width}", certificate(SQUARE, "hd", lower=escape(width, sets))
    yield "an arena among others", certificate(SQUARE | {"v": "ae", "w": "ef"}, "hd", lower=escape(2, sets))
    more = ["abcde", "bcd", "ade", "abe", *sets[1:]]
    yield "a rest of two components", certificate(SQUARE | {"v": "ae"}, "hd", lower=escape(2, more))
    yield "a set is missing", certificate(SQUARE, "hd", lower=escape(2, sets[:-1]))
    clique = {u + v: u + v for u, v in combinations("abcde", 2)} | {"a": "a"}
    subsets = [subset for size in (5, 4, 3, 2, 1) for subset in combinations("abcde", size)]
    yield "a clique", certificate(clique, "hd", lower=escape(3, subsets))
    star = {f"e{i}": ["hub", f"v{i}"] for i in range(140)}
    yield "a hopeless escape", certificate(star, "hd", lower=escape(100, [set().union(*star.values())]))


def unreadable_cases():
    text = triangle()
    yield "a byte-order mark", "\ufeff" + text
    yield "a syntax error", '{\n  "format" 1}'
    yield "deep nesting", "[" * 200_000
    yield "a long integer", text.replace('"id": 7', '"id": ' + "9" * 5000)
    yield "a long integer after a repeated key", text.replace('"id": 7', '"id": 7, "id": ' + "9" * 5000)
    yield "a long denominator", triangle(width="1/" + "9" * 5000)
    yield "a long word for a number", triangle(width="x" * 50)
    yield "a name in a path", triangle(**{"\x1b": 1})
    yield "a capital in a path", triangle(R=1)
    yield "the second key is repeated", text.replace('"bag"', '"parent": 1, "bag"')
    yield "a format that is no string", text.replace('"refimpl-certificate"', "1")
    yield "a parent that is no integer", text.replace('"parent": null', '"parent": "1"')
    yield "a missing field of a node", text.replace('"parent": null, ', "")
    yield "an unknown field of a node", text.replace('"bag"', '"sack": [], "bag"')
    yield "a node that is no object", text.replace('"nodes": [', '"nodes": [1, ')
    yield "a cover that is no object", text.replace('"cover": {', '"cover": [], "x": {')
    yield "pairs that are no array", square(pairs={})
    yield "a pair of three", square(pairs=[list("abc")])
    yield "a join of one", certificate(SQUARE, "fhd", lower=example(2) | {"bundles": [bundle(joins=[[0]])]})
    yield "a bound that is null", square(bounds=[None])
    yield "an unknown rule", square(bounds=[{"rule": "luck"}])


def cases():
    methods = (trivial_cases, chordal_cases, blocks_cases, table_cases, escape_cases)
    for family in (upper_cases, *methods, unreadable_cases):
        yield from family()
    for path in sorted(FORGERIES.rglob("*.json")):
        yield path.relative_to(FORGERIES).as_posix(), path.read_bytes()


def outcome(data):
    charges = []

    class Recorded(checker.Work):
        def spend(self, units):
            if units > 10**9:
                raise checker.OverLimit(f"{units} units at once")
            charges.append(units)

    try:
        with patch.object(checker, "Work", Recorded):
            verdict = checker.check(data)
    except (checker.Unreadable, checker.OverLimit) as error:
        return [f"{type(error).__name__}: {SYNTAX_ERROR.sub('not JSON', str(error))}"]
    head = f"{verdict.kind} of {len(verdict.edges)} edges, from {verdict.lower} to {verdict.upper}"
    faults = [f"{v.rule} ({v.node}, {v.vertex}, {v.edge}): {v.message}" for v in verdict.violations]
    return [f"{head}; {sum(charges)} units in {len(charges)} charges", *faults]


def entry(name, data):
    return "\n  ".join([name, *outcome(data)]).encode(errors="backslashreplace").decode()  # for lone surrogates


def entries():
    return [entry(*case) for case in cases()]


def stored_entries():
    return STORED.read_text(encoding="utf-8").rstrip().split("\n\n")


if __name__ == "__main__":
    STORED.write_text("\n\n".join(entries()) + "\n", encoding="utf-8")
