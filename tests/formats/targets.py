"""What is fuzzed. A target takes any bytes, and may raise nothing but one of its `errors`."""

import bz2
import gzip
import json
import lzma
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from random import Random
from typing import NamedTuple

from refimpl import InputError, check, checker, convert, read_hypergraph, reduce
from refimpl.formats.decompositions.claims import Claim
from refimpl.formats.dimacs import parse_assignment
from refimpl.formats.options import Reading
from refimpl.formats.reading import Document
from refimpl.formats.solver_output import read_output
from refimpl.formats.table import FORMATS, Holds, detect
from refimpl.formats.table import TARGETS as WRITERS
from refimpl.formats.text.json_text import decode_deep
from refimpl.formats.text.source import Source

HYPERGRAPH_WRITERS = [to for to, format in WRITERS.items() if format.holds is Holds.HYPERGRAPH]
CERTIFICATES = Path(__file__).parents[2] / "certificates"
SOLVERS = Path(__file__).parents[1] / "commands/check/solvers"
H0 = CERTIFICATES / "examples/h0.hg"
LIMITS = {"REFIMPL_MAX_BYTES": "1000000", "REFIMPL_MAX_COUNT": "10000", "REFIMPL_MAX_WORK": "1000000"}
LIMITS |= {"REFIMPL_MAX_RULE_TERMS": "10000"}
"""Low ones, under which whatever is slow is a finding."""

QUERIES = [
    b"CREATE TABLE b (x int); SELECT a.x FROM a JOIN b USING (x), (c JOIN d ON c.y = d.y) WHERE a.x > c.z",
    b"create table r (x int, y int); create table s (like r); select * from r natural left join r t having r.x < t.y",
    b"SELECT `a`.x, b.* FROM s.a, b AS b(u) WHERE (a.x, a.y) = (b.u, b.v) AND a.z IN (SELECT 1) AND a.w = b.w(+)",
    b"WITH t AS (SELECT [x] FROM a) SELECT CAST(x AS int) FROM t, LATERAL f(x) UNION SELECT 1 /* c */ -- d",
    b"CREATE VIEW v (p, q) AS SELECT a.x, b.y + 1 FROM a, b WITH CHECK OPTION; EXPLAIN SELECT 1 FROM v, v w USING (p)",
    b"WITH RECURSIVE t (n) AS (SELECT 1 UNION ALL SELECT n FROM t, (SELECT DISTINCT * FROM r) d) SELECT * FROM t",
    b"SELECT 1 FROM a, b WHERE (a.x = b.x AND a.k = $1) OR NOT a.x <> b.x; SELECT (SELECT y = a.y FROM c) FROM a",
    b"USE d; CREATE TABLE r (x int, KEY k (x)) INHERITS (p); ALTER TABLE r ADD y int, DROP x, RENAME TO s; DROP VIEW v;"
    b"\\c d\nDELIMITER //\nCREATE PROCEDURE p() BEGIN SET x = 'a'; END //\nGO\nSELECT 1 FROM s NATURAL JOIN s t",
]
RULE = b"""q(X) :- r(X, _, "a", -1.5), /* c */ s(?y, 'b', k) & X = ?y, X <= Z, not t(Z). % d"""
PROGRAMS = [
    b""".type T = A {x: number} | B {}\n.decl e(x: T, y: T) btree choice-domain (x, y)\n.input e(IO=file)
.comp C<T> { p(x) :- e(x, y), (e(y, $A(z)) ; !e(y, x)), x % 2 = as(y, T). }\n.init c = C<T>
e(1, "a"). q(n) :- n = sum x : { e(x, y), e(y, [x, nil]) }, m = count : e(_, n), n<-1.\n.plan 0:(1, 2)""",
    b""":- dynamic e/2.\ne(a, b). p(X) :- e(X, [Y|_]), \\+ (e(X, Z), e(Z, a-b)), !, N is X // 2.
?- setof(X, Y^(e(X, Y), e(Y, X)), L), (e(L, 'it''s') -> true ; not(e(L, L))). p(a)?""",
    "Q(x) ← R(x, “red”) ∧ ¬S(x, Paris) \u2228 x ≠ y, N = #count{X : p(X)}, t(?a, x-1, <ex:a>).".encode(),
]
RULE_WORDS = b"""( ) () { } [ ] , . ; : :- <- ?- ! \\+ not = < - % // count sum findall forall as is X Y x y ?x _ 1 "a"
r(X) r(x,y) a-b $A .decl .comp .input"""
NAMES = '<defVar: x> <defRel: r/1>\nr(x;y, X, 1),\n//s(x\u200b, é, e\u0301),\n/*t(1, x), u*/("a", _).'.encode()
BARE_LINES = [b"4 4\n2 4\n1 3\n2 4\n1 3\n", b"2 3\n1 2\n1 3", b"3 1 111 2\n1 1 1 2 5\n1 1 1 1 5\n1 1 1", b"3 1\n\n3\n2"]
EDGE_LISTS = [b"# c\nsource,target\na,b\nb,c", b"0 1 {'weight': 1}\n1 2 {}", b"1 2 0.5 # c\n2 3 1e3"]
UNREAD_FILES = [b"PREFIX a: <b:c> SELECT ?x WHERE { ?x a:b ?y }", b'<instance format="XCSP3">', b"set(x), use(y)."]
HIF = b'{"network-type": "directed", "nodes": [{"node": 1.0}], "incidences": [{"edge": 1, "node": "1", "attrs": {}}]}'
GO = b'{"Root": {"Bag": ["v1"], "Cover": ["e1-2"], "Children": [{"Bag": [], "Cover": null}]}}'
ODD_VALUES = [None, True, 0, -1, 1, 2, 10**30, 0.5, "", "0", "-1", "1/0", "1/3", "9" * 999, "\ud800", "td", [], {}]
SQL_WORDS = b"""ALL AND ANY APPLY ARRAY AS ASOF AT BETWEEN CASE CROSS DISTINCT END EXISTS FROM FULL GROUP HAVING IF IN
INDEX INHERITS IS JOIN LATERAL LIKE NATURAL NOT NULL ON ONLY OR OVER PIVOT QUALIFY ROW SELECT SEMI TABLE THEN UNNEST
ADD ALTER CREATE DROP RENAME UNION WITH
USING VALUES VIEW WHEN WHERE ( ) () , . ; * .* = <=> :: ? :p @v $1 #t '' "" "A" `a` [a] 1 a b x a.x b.x (a) (x) (+)"""


class Target(NamedTuple):
    run: Callable[[bytes], object]
    seeds: Callable[[], list[bytes]]
    mutate: Callable[[bytes, Random], bytes] | None = None  # one that knows the structure, or raises ValueError
    errors: tuple[type[Exception], ...] = (InputError,)


def picked(choices, content):
    return choices[len(content) % len(choices)]


def hypergraph(format, content):
    """What has been read can be written, and read again. Only HIF keeps the names that are in doubt."""
    edges = read_hypergraph(content, format=format)
    assert read_hypergraph(convert(edges, "hif").encode()) == edges
    text = convert(edges, to := picked([to for to in HYPERGRAPH_WRITERS if to != "sql"], content)).encode()
    try:
        again = read_hypergraph(text, strict=to != "hif")
    except InputError as error:
        assert "REFIMPL_MAX" in str(error), (to, text)
    else:
        assert to == "gr" or len(again) == len(edges), (to, text)


def decomposition(format, content):
    """What is valid has a certificate that says the same, and can be written."""
    document = Document("the input", content, Reading())
    vars(document)["format_as_result"] = FORMATS[format]  # this reader gets it, whatever it looks like
    if not isinstance(read_output(document), Claim):
        return
    options = picked([{}, {"tolerance": "0.01"}, {"kind": "ghd", "width": 2}, {"kind": "td"}, {"kind": "hd"}], content)
    if report := check(content, h0(), **options):
        assert check(report.certificate, h0()).upper == report.upper
        convert(report.certificate, picked(["gml", "td", "fhtd"], content)).encode()


def solver_output(content):
    """Whatever it is taken for, a verdict comes with a certificate that says the same."""
    options = picked([{}, {"kind": "fhd"}, {"kind": "ghd", "width": 2}, {"tolerance": "0.01"}], content)
    if (report := check(content, h0(), **options)).certificate:
        assert check(report.certificate, h0()).upper == report.upper


def formula(content):
    with suppress(InputError):
        assert all(0 < variable <= 9 for variable in parse_assignment(Source.of(content), 9))
    assert reduce(content, max_size=20_000).edges


def decoding(content):
    source = Source.of(content, picked([None, None, None, "utf-16", "utf-32", "utf-7", "cp932", "gb18030"], content))
    assert "\0" not in source.text and "\r" not in source.text


def detection(content):
    if detect(Source.of(content)).name != "sql":
        convert(content, "pace").encode()


def deep_json(content):
    """The decoder without recursion agrees with Python's."""

    def outcome(decode):
        try:
            return repr(decode(Source.of(content).text))
        except json.JSONDecodeError:
            return None

    decoder = json.JSONDecoder(object_pairs_hook=dict, parse_int=str)
    with suppress(RecursionError):
        assert outcome(decoder.decode) == outcome(partial(decode_deep, decoder))


def verdict(content):
    """Bounds that have been proved never cross."""
    found = checker.check(content)
    assert found.lower is None or found.upper is None or found.lower <= found.upper


def certificate(content):
    """What the commands do with one, besides showing it to the checker."""
    if report := check(content, kind=picked([None, "td", "hd", "fhd"], content), width=picked([None, 2, 9], content)):
        assert checker.check(report.certificate).upper == report.upper
        convert(content, picked(["gml", "td", "fhtd", "sql", "hyperbench"], content)).encode()


def restructured(content, random):
    """JSON in which one value is gone, doubled, nudged, or replaced by an odd one or by another of its values."""
    top = [json.loads(content)]
    places = [(top, 0)]
    for holder, key in places:  # the list grows while it is read
        if isinstance(value := holder[key], dict | list):
            places += [(value, inner) for inner in (value if isinstance(value, dict) else range(len(value)))]
    holder, key = random.choice(places)
    alike = [other[inner] for other, inner in places if type(other[inner]) is type(holder[key])]
    match random.randrange(6):
        case 0 if holder is not top:
            del holder[key]
        case 1 if isinstance(holder, list):
            holder.insert(random.randrange(len(holder)), holder[key])
        case 1:
            holder[str(random.choice(places)[1])] = holder.pop(key)
        case 2 if type(holder[key]) is int:
            holder[key] = random.choice([-holder[key], holder[key] - 1, holder[key] + 1])
        case 3:
            holder[key] = random.choice(ODD_VALUES)
        case _:
            holder[key] = json.loads(json.dumps(random.choice(alike)))
    return json.dumps(top[0]).encode()


def reworded(content, random):
    """SQL in which a few words have given way to another word, or to a few of its own."""
    words = re.findall(rb'\w+|"[^"]*"|`[^`]*`|\S', content)
    here, there = (random.randint(0, len(words)) for _ in range(2))
    choices = [], [random.choice(SQL_WORDS.split())], words[there : there + random.randint(1, 6)]
    words[here : here + random.choice([0, 0, 1, 1, 2, 3])] = random.choices(choices, [1, 3, 1])[0]
    return b" ".join(words)


def rephrased(content, random):
    """Datalog in which a few words have given way to another word, or to a few of its own."""
    words = re.findall(rb'[.?$]?\w+|"[^"]*"|:-|\S', content)
    here, there = (random.randint(0, len(words)) for _ in range(2))
    choices = [], [random.choice(RULE_WORDS.split())], words[there : there + random.randint(1, 9)]
    words[here : here + random.choice([0, 0, 1, 1, 2])] = random.choice(choices)
    return b" ".join(words)


@cache
def h0():
    return read_hypergraph(H0)


def converted(*formats):
    return [convert(H0.with_suffix(f".{kind}.json"), to).encode() for to in formats for kind in ("hd", "fhd")]


def stored(pattern):
    return [path.read_bytes() for path in sorted(CERTIFICATES.rglob(pattern)) if path.stat().st_size < 6000]


def printed():
    return [path.read_bytes() for path in sorted(SOLVERS.iterdir()) if path.suffix not in (".hg", ".hgr", ".md")]


def encoded():
    texts = ["r(é,\r\n€).".encode(name) for name in ("utf-8-sig", "utf-16", "utf-32", "utf-16-be", "cp1252")]
    return texts + [pack(texts[0]) for pack in (partial(gzip.compress, mtime=0), bz2.compress, lzma.compress)]


def of_every_format():
    return [*converted(*HYPERGRAPH_WRITERS, "ghtd", "gml")[::2], GO, RULE, H0.with_suffix(".hd.json").read_bytes()]


TARGETS = {
    "hyperbench": Target(partial(hypergraph, "hyperbench"), lambda: [*stored("*.hg"), NAMES]),
    "pace": Target(partial(hypergraph, "pace"), partial(converted, "pace", "gr", "edge", "htd-input")),
    "hmetis": Target(partial(hypergraph, "hmetis"), lambda: [*converted("hmetis"), b"1 2 11\n1.5 1 2\n3\n1e2"]),
    "hif": Target(partial(hypergraph, "hif"), lambda: [*converted("hif"), HIF], restructured),
    "datalog": Target(partial(hypergraph, "datalog"), lambda: [*converted("datalog"), RULE, *PROGRAMS], rephrased),
    "souffle": Target(partial(hypergraph, "souffle"), lambda: [RULE, *PROGRAMS], rephrased),
    "prolog": Target(partial(hypergraph, "prolog"), lambda: [RULE, *PROGRAMS], rephrased),
    "metis": Target(partial(hypergraph, "metis"), lambda: BARE_LINES),
    "edge-list": Target(partial(hypergraph, "edge-list"), lambda: EDGE_LISTS),
    "sql": Target(partial(hypergraph, "sql"), lambda: [converted("sql")[0], *QUERIES], reworded),
    "dimacs": Target(formula, lambda: [*stored("*.cnf"), b"s SATISFIABLE\nv 1 -2 0"]),
    "pace-decomposition": Target(
        partial(decomposition, "pace-decomposition"), partial(converted, "td", "ghtd", "fhtd")
    ),
    "gml": Target(partial(decomposition, "gml"), partial(converted, "gml")),
    "balancedgo": Target(partial(decomposition, "balancedgo"), lambda: [GO], restructured),
    "solver-output": Target(solver_output, printed),
    "decoding": Target(decoding, encoded),
    "detection": Target(detection, of_every_format),
    "doubts": Target(detection, lambda: [NAMES, *BARE_LINES, *EDGE_LISTS, *PROGRAMS, *UNREAD_FILES]),
    "json": Target(deep_json, lambda: [HIF, GO]),
    "certificate": Target(certificate, partial(stored, "*.json"), restructured),
    "checker": Target(verdict, partial(stored, "*.json"), restructured, (checker.Unreadable, checker.OverLimit)),
}
