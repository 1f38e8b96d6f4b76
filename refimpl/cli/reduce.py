"""`refimpl reduce`."""

import json
import os
import re
import sys
from typing import NoReturn

import click

from .. import InputError, reduce
from ..commands.reduce import MAX_SIZE
from .display import report_fields, report_lines
from .options import Escaping, json_option
from .saving import require_different, require_output
from .terminal import guarded, show


@click.command("reduce", cls=Escaping, short_help="Build the hypergraph of a 3SAT formula.")
@click.argument("formula")
@click.option("-o", "--output", metavar="HYPERGRAPH", help="Write the hypergraph to this file.")
@click.option("--pace", is_flag=True, help="Use numbers and the PACE format, as for an output named *.hgr.")
@click.option("--extend", metavar="L", default="0", help="Build the hypergraph for width 2 + L, such as 1 or 3/2.")
@click.option("--assignment", metavar="MODEL", help="Decompose by this model: a SAT solver's output, or '1 -2 3'.")
@click.option("--certificate", metavar="FILE", help="Write the certificate of that decomposition to this file.")
@click.option("--decomposition", metavar="FILE", help="Print the model in this certificate or decomposition.")
@click.option("--max-size", metavar="N", default=MAX_SIZE, show_default=True, help="The most entries in all edges.")
@json_option
@guarded
def reduce_command(
    formula: str,
    output: str | None,
    pace: bool,
    extend: str,
    assignment: str | None,
    certificate: str | None,
    decomposition: str | None,
    max_size: int,
    as_json: bool,
) -> NoReturn:
    """Build the hypergraph that has width 2 exactly if a DIMACS formula is satisfiable.

    Unless an option asks for something else, it goes to standard output.

    A variable that MODEL leaves out is false. Models are always in your own variables, even if long clauses had to be
    split. --json prints vertices, edges and width. With --assignment or --decomposition it adds the fields of refimpl
    check, and with a valid --decomposition also the model.

    Exit codes: 0 done; 1 the assignment is no model (the rule false-clause), or the decomposition is invalid or too
    wide; 2 the input or the call cannot be read; 3 past --max-size.
    """
    if certificate is not None and assignment is None:
        raise click.UsageError("--certificate needs --assignment.")
    if assignment is not None and decomposition is not None:
        raise click.UsageError("Give --assignment or --decomposition, not both.")
    if formula == "-" and "-" in (assignment, decomposition):
        raise InputError("only one of the two files can come from standard input")
    require_different(output, certificate)
    for path in (output, certificate):
        require_output(path, formula, assignment, decomposition)
    result = reduce(formula, extend=extend, numbered=pace or (output or "").endswith(".hgr"), max_size=max_size)
    if output is not None:
        result.save(output)
    vertices, edges = len(set().union(*result.edges.values())), len(result.edges)
    fields: dict[str, object] = {"vertices": vertices, "edges": edges, "width": str(result.width)}
    report, lines = None, [f"{vertices:,} vertices and {edges:,} edges, of width {result.width} exactly if satisfiable"]
    if assignment is not None:
        literals = re.fullmatch(r"v?[-+0-9,\s]+", assignment) and assignment != "-" and not os.path.exists(assignment)
        report = result.decompose(assignment.encode() if literals else assignment)
    elif decomposition is not None:
        report = result.check(decomposition)
    elif output is None and not as_json:
        lines = result.text().splitlines()
    if report is not None:
        fields, lines = fields | report_fields(report), list(report_lines(report, asked_optimal=False))
    if report and certificate is not None:
        report.save(certificate)
    if report and report.certificate and decomposition is not None:
        fields["model"] = model = [x if value else -x for x, value in result.assignment(report.certificate).items()]
        lines = ["s SATISFIABLE", " ".join(["v", *map(str, model), "0"])]
    show([json.dumps(fields)] if as_json else lines)
    sys.exit(0 if report is None or report.valid else 1)
