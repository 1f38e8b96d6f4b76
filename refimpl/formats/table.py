"""The one table of formats: how each is recognised, read and written.

A reader or a writer is imported only when it is called, so that a short command starts quickly.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from importlib import import_module
from typing import Any

from ..model.kinds import KIND_OF_PACE_WORD
from . import signs, unread
from .decompositions import bare_answers, bb4fhd, logs
from .options import Reading
from .text.source import Source

Sign = Callable[[Source], bool]
Reader = Callable[[Source, Reading], Any]
"""It gives a `Given` for a hypergraph, and a `Claim` for a decomposition."""

Writer = Callable[..., list[str]]
"""It takes a `Given`, and for a decomposition also its kind and the tree. It gives the lines of the file."""


class Holds(Enum):
    """What a file of some format holds."""

    HYPERGRAPH = auto()
    DECOMPOSITION = auto()
    CERTIFICATE = auto()
    BARE_ANSWER = auto()  # a solver's "no", or only a width
    SUMMARY = auto()  # what `solve --json` prints
    OTHER_JSON = auto()
    UNREAD = auto()  # it is recognised only so that its refusal can name it


@dataclass(frozen=True)
class Format:
    """One entry of the table. `title` is what messages call it, and `detect` explains the three sorts of sign."""

    name: str
    title: str
    holds: Holds
    opens: Sign | None = None
    amid_logs: logs.Shape | None = None
    resembles: Sign | None = None
    settle: Callable[[Source], str] | None = None  # names the format to read, where the signs fit several
    read: Reader | None = None
    write: Mapping[str, Writer] = field(default_factory=dict)  # by the names that `convert --to` takes
    is_numbered: bool = False  # whether it calls vertices and edges by numbers
    repeats_names: bool = False  # whether it writes the name of an edge again for each of its vertices
    checks_names: bool = False  # whether its reader warns of doubtful names itself, since constants matter too
    advice: str = ""  # for one that is not read


def _function(path: str) -> Callable[..., Any]:
    """The function at this path below `formats`."""
    module, _, name = path.rpartition(".")
    return lambda *arguments: getattr(import_module(f".{module}", __package__), name)(*arguments)


def _reader(module: str, *arguments: str) -> Reader:
    """The `parse` of a module that needs no options for reading."""
    return lambda source, _: _function(f"{module}.parse")(source, *arguments)


def _read_sql(source: Source, reading: Reading) -> Any:
    return _function("queries.sql.parse")(source, reading.schema_source, reading.dialect)


_AMONG_BARE_LINES = _function("hypergraphs.bare_lines.likeliest_format")
_SCOPES_AS_EDGES = "write the scope of each constraint as an edge in HyperBench format"
_THROUGH_NETWORKX = "load it with networkx, and pass the graph to refimpl in Python or write it as an edge list"

_IN_ORDER = (
    Format("certificate", "a certificate", Holds.CERTIFICATE, opens=signs.is_certificate),
    Format(
        "hif",
        "HIF",
        Holds.HYPERGRAPH,
        opens=signs.is_hif,
        read=_reader("hypergraphs.hif"),
        write={"hif": _function("hypergraphs.hif.write")},
        repeats_names=True,
    ),
    Format(
        "balancedgo",
        "BalancedGo's JSON",
        Holds.DECOMPOSITION,
        opens=signs.is_balancedgo,
        amid_logs=logs.BALANCEDGO,
        read=_reader("decompositions.balancedgo"),
    ),
    Format("summary", "what refimpl solve --json prints", Holds.SUMMARY, opens=signs.is_summary),
    Format("gml-graph", "a GML graph", Holds.UNREAD, opens=unread.is_gml_graph, advice=_THROUGH_NETWORKX),
    Format(
        "gml",
        "GML",
        Holds.DECOMPOSITION,
        opens=signs.is_gml,
        amid_logs=logs.GML,
        read=_reader("decompositions.gml"),
        write={"gml": _function("decompositions.gml.write")},
    ),
    Format("xcsp3", "XCSP3", Holds.UNREAD, opens=unread.is_xcsp3, advice=_SCOPES_AS_EDGES),
    Format("xcsp", "XCSP", Holds.UNREAD, opens=unread.is_xcsp, advice=_SCOPES_AS_EDGES),
    Format("graphml", "GraphML", Holds.UNREAD, opens=unread.is_graphml, advice=_THROUGH_NETWORKX),
    Format("xml", "XML", Holds.UNREAD, opens=unread.is_xml),
    Format("dot", "DOT", Holds.UNREAD, opens=unread.is_dot, advice=_THROUGH_NETWORKX),
    Format("pajek", "a Pajek network", Holds.UNREAD, opens=unread.is_pajek, advice=_THROUGH_NETWORKX),
    Format("tgf", "TGF", Holds.UNREAD, opens=unread.is_tgf, advice="its lines below '#' are an edge list"),
    Format(
        "matrix-market",
        "a Matrix Market file",
        Holds.UNREAD,
        opens=unread.is_matrix_market,
        advice="without its line of sizes it is an edge list",
    ),
    Format(
        "balancedgo-text",
        "the text of BalancedGo or log-k-decomp",
        Holds.DECOMPOSITION,
        amid_logs=logs.BALANCEDGO_TEXT,
        read=_reader("decompositions.balancedgo_text"),
    ),
    Format(
        "htd-human",
        "htd's text",
        Holds.DECOMPOSITION,
        amid_logs=logs.HTD_HUMAN,
        read=_reader("decompositions.htd_human"),
        is_numbered=True,
    ),
    Format("bare-answer", "a solver's answer", Holds.BARE_ANSWER, resembles=bare_answers.is_bare_answer),
    # Where a hypergraph is wanted, HIF's reader says best what such a file lacks.
    Format("json", "JSON", Holds.OTHER_JSON, resembles=signs.is_json, settle=lambda _: "hif"),
    Format(
        "sparql",
        "SPARQL",
        Holds.UNREAD,
        resembles=signs.resembles_sparql,
        advice="write its triple patterns as the atoms of a Datalog rule",
    ),
    Format(
        "cypher",
        "Cypher",
        Holds.UNREAD,
        resembles=unread.resembles_cypher,
        advice="write its relationships as the atoms of a Datalog rule",
    ),
    Format(
        "template",
        "a template for dbt or Jinja",
        Holds.UNREAD,
        resembles=unread.resembles_template,
        advice="give the text that it expands to, such as the SQL that dbt compile writes",
    ),
    Format("flatzinc", "FlatZinc", Holds.UNREAD, resembles=unread.resembles_flatzinc, advice=_SCOPES_AS_EDGES),
    Format("minizinc", "MiniZinc", Holds.UNREAD, resembles=unread.resembles_minizinc, advice=_SCOPES_AS_EDGES),
    Format(
        "sql",
        "SQL",
        Holds.HYPERGRAPH,
        resembles=signs.resembles_sql,
        read=_read_sql,
        write={"sql": _function("queries.sql.write")},
        repeats_names=True,
    ),
    Format(
        "edge-list",
        "an edge list",
        Holds.HYPERGRAPH,
        resembles=signs.resembles_edge_list,
        settle=_AMONG_BARE_LINES,
        read=_reader("hypergraphs.edge_list"),
    ),
    Format(
        "pace-decomposition",
        "a PACE decomposition",
        Holds.DECOMPOSITION,
        opens=signs.has_s_header,
        amid_logs=logs.PACE,
        resembles=signs.resembles_pace_decomposition,
        read=_reader("decompositions.pace_decomposition"),
        write=dict.fromkeys(KIND_OF_PACE_WORD, _function("decompositions.pace_decomposition.write")),
        is_numbered=True,
    ),
    Format(
        "pace",
        "PACE",
        Holds.HYPERGRAPH,
        opens=signs.has_p_header,
        resembles=signs.resembles_pace,
        read=_reader("hypergraphs.pace"),
        write={
            "pace": _function("hypergraphs.pace.write_hgr"),
            "gr": _function("hypergraphs.pace.write_gr"),
            "edge": _function("hypergraphs.pace.write_edge"),
            "htd-input": _function("hypergraphs.pace.write_htd_input"),
        },
        is_numbered=True,
    ),
    Format(
        "hmetis",
        "hMETIS",
        Holds.HYPERGRAPH,
        resembles=signs.resembles_hmetis,
        settle=_AMONG_BARE_LINES,
        read=_reader("hypergraphs.hmetis"),
        write={"hmetis": _function("hypergraphs.bare_lines.write_hmetis")},
        is_numbered=True,
    ),
    Format("metis", "METIS", Holds.HYPERGRAPH, read=_reader("hypergraphs.metis"), is_numbered=True),
    Format(
        "souffle",
        "Souffle",
        Holds.HYPERGRAPH,
        resembles=signs.resembles_souffle,
        read=_reader("queries.datalog.joins", "souffle"),
        checks_names=True,
    ),
    Format(
        "datalog",
        "Datalog",
        Holds.HYPERGRAPH,
        resembles=signs.resembles_datalog,
        read=_reader("queries.datalog.joins", "datalog"),
        write={"datalog": _function("queries.datalog.joins.write")},
        checks_names=True,
    ),
    Format("prolog", "Prolog", Holds.HYPERGRAPH, read=_reader("queries.datalog.joins", "prolog"), checks_names=True),
    Format(
        "bb4fhd", "BB4fhd's bags", Holds.DECOMPOSITION, resembles=bb4fhd.is_in, read=_reader("decompositions.bb4fhd")
    ),
    Format(
        "hyperbench",
        "HyperBench",
        Holds.HYPERGRAPH,
        read=_reader("hypergraphs.hyperbench"),
        write={"hyperbench": _function("hypergraphs.hyperbench.write")},
    ),
)

FORMATS = {format.name: format for format in _IN_ORDER}

HYPERGRAPH_FORMATS = tuple(sorted(name for name, format in FORMATS.items() if format.holds is Holds.HYPERGRAPH))
"""What `--from` takes."""

TARGETS = dict(sorted((target, format) for format in FORMATS.values() for target in format.write))
"""What `--to` takes, each with its format."""


def detect(source: Source) -> Format:
    """The format that the content shows. The surest sort of sign counts first, and within it the order of the table.

    1. The text `opens` as only that format does.
    2. A decomposition starts on some line, `amid_logs` of a solver. The one that starts first counts.
    3. The text `resembles` the format, perhaps in a damaged form, about which its reader can then complain.

    HyperBench is the last resort.
    """
    for format in FORMATS.values():
        if format.opens and format.opens(source):
            return format
    starts = {}
    for format in FORMATS.values():
        if format.amid_logs and (opening := format.amid_logs.start_in(source.text)):
            starts[opening.start()] = format
    if starts:
        return starts[min(starts)]
    for format in FORMATS.values():
        if format.resembles and format.resembles(source):
            return format
    return FORMATS["hyperbench"]
