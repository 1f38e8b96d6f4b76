"""Measures whether ten times the input costs at most twelve times as much, and fails if not.

    python tests/scripts/scaling.py [--nodes N] [--counted N] [WORD...]

Only the cases whose names hold all the words are run, each as a whole process with cached bytecode. The verdict rests
on peak memory, and on the instructions that valgrind counts, less those for a tiny input. Both are the same from run to
run. CPU time is not, so it is only shown. valgrind is slow, which is why it gets smaller inputs.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir
from functools import partial
from multiprocessing import Process
from pathlib import Path
from random import Random

REFIMPL = [sys.executable, "-m", "refimpl"]
VERIFIED = Path(__file__).parents[2] / "build/verified-checker"
MOST_RATIO = 12
TINY = 10


class Tree:
    """An HD whose node `u`, counted from 1, has the edge `u` as its bag and cover."""

    def __init__(self, shape, size):
        random = Random(0)
        self.nodes = range(1, size + 1)
        above = {"path": lambda u: u - 1, "star": lambda u: 1, "tree": lambda u: random.randrange(1, u)}[shape]
        self.parents = {u: above(u) for u in self.nodes[1:]}
        self.edges = {u: [1 if shape == "star" else self.parents.get(u, 0) + 1, u + 1] for u in self.nodes}
        self.bags, self.covers = dict(self.edges), {u: [u] for u in self.nodes}

    def hgr(self):
        yield f"p htd {len(self.nodes) + 1} {len(self.edges)}"
        yield from (" ".join(map(str, [e, *edge])) for e, edge in self.edges.items())

    def hg(self):
        yield ",\n".join(f"e{e}({_names('v', edge)})" for e, edge in self.edges.items()) + "."

    def htd(self):
        yield f"s htd {len(self.bags)} 1 {len(self.nodes) + 1} {len(self.edges)}"
        yield from (" ".join(map(str, ["b", u, *bag])) for u, bag in self.bags.items())
        yield from (f"{parent} {u}" for u, parent in self.parents.items())
        yield from (f"w {u} {e} 1" for u, cover in self.covers.items() for e in cover)

    def gml(self):
        yield "graph ["
        for u, bag in self.bags.items():
            yield f'node [ id {u} label "{{{_names("e", self.covers[u])}}} {{{_names("v", bag)}}}" ]'
        yield from (f"edge [ source {parent} target {u} ]" for u, parent in self.parents.items())
        yield "]"

    def go(self):
        children = {u: [] for u in self.nodes}
        for u, parent in self.parents.items():
            children[parent] += [",", u]
        stack = ["}", 1, '{"Root":']
        while stack:
            if isinstance(u := stack.pop(), str):
                yield u
            else:
                bag, cover = json.dumps([f"v{v}" for v in self.bags[u]]), json.dumps([f"e{u}"])
                stack += ["]}", *children[u][1:], f'{{"Bag": {bag}, "Cover": {cover}, "Children": [']


def _names(letter, numbers):
    return ", ".join(f"{letter}{number}" for number in numbers)


def no_edge_in_a_bag(tree):
    tree.bags = {u: bag[1:] for u, bag in tree.bags.items()}


def scattered_bags(tree):
    random = Random(0)
    tree.bags = {u: [1, *random.sample(tree.nodes[1:], 2)] if u % 2 else [u + 1] for u in tree.nodes}


def no_arcs(tree):
    tree.parents = {}


def one_uncovered_bag(tree):
    tree.bags, tree.covers, tree.parents = {1: [*tree.nodes, len(tree.nodes) + 1]}, {1: tree.nodes[::3]}, {}


def one_huge_edge(tree):
    """It covers every bag, and lies in the last. So this is an HD, but only with that node as its root."""
    last = tree.nodes[-1]
    tree.edges[last] = tree.bags[last] = [*tree.nodes, last + 1]
    tree.parents = dict.fromkeys(tree.nodes[1:-1], last) | {last: 1}
    tree.covers = {u: [last] for u in tree.nodes}


def prepare(shape, size, suffixes, damage):
    tree = Tree(shape, size)
    if damage:
        damage(tree)
    for suffix in suffixes:
        Path(f"input.{suffix}").write_text("\n".join(getattr(tree, suffix)()) + "\n")


def measure(arguments, code, prefix=()):
    """Seconds and megabytes."""
    command = [*prefix, *([] if arguments[0] == VERIFIED else REFIMPL), *arguments]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != code:
        sys.exit(f"{' '.join(map(str, command))} ended with {process.returncode}, not {code}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def inputs(shape, size, *suffixes, damage=None):
    """They are made in another process, since a child's peak memory starts at that of its parent."""
    (maker := Process(target=prepare, args=(shape, size, suffixes, damage))).start()
    maker.join()
    return [f"input.{suffix}" for suffix in suffixes]


def checking(shape, suffix, damage, size):
    return ["check", *inputs(shape, size, "hgr" if suffix == "htd" else "hg", suffix, damage=damage)]


def solving(shape, size):
    return ["solve", *inputs(shape, size, "hg"), "--kind", "hd", "--timeout", "inf", "-o", "certificate.json"]


def rechecking(shape, size):
    measure(solving(shape, size), 0)
    return ["check", "certificate.json"]


def verifying(shape, size):
    measure(solving(shape, size), 0)
    return [VERIFIED, "certificate.json"]


def cases():
    """The name, the exit code, and a function from the size to the arguments."""
    for shape in ("path", "star"):
        for suffix, name in {"htd": "PACE", "gml": "GML", "go": "JSON"}.items():
            yield f"check {shape}, {name}", 0, partial(checking, shape, suffix, None)
        yield f"check {shape}, certificate", 0, partial(rechecking, shape)
        if VERIFIED.exists():
            yield f"verified checker, {shape}", 0, partial(verifying, shape)
    for shape, damage in [("path", no_edge_in_a_bag), ("star", scattered_bags), ("path", no_arcs)]:
        yield f"check {shape}, {damage.__name__.replace('_', ' ')}", 1, partial(checking, shape, "htd", damage)
    yield "check one uncovered bag", 1, partial(checking, "path", "htd", one_uncovered_bag)
    yield "check one huge edge, wrong root", 0, partial(checking, "path", "gml", one_huge_edge)
    for shape in ("path", "star", "tree"):
        yield f"solve {shape}", 0, partial(solving, shape)


def instructions(arguments, code):
    options = ["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=counts"]
    measure(arguments, code, ["valgrind", *options])
    return int(re.search(r"(?m)^summary: (\d+)", Path("counts").read_text())[1])


def row(arguments, code, nodes, counted):
    """The figures of one case, and whether it grows slowly enough."""
    measure(arguments(TINY), code)  # which caches the bytecode
    (seconds, megabytes), (more_seconds, more_megabytes) = (measure(arguments(n), code) for n in (nodes, 10 * nodes))
    start, few, many = (instructions(arguments(n), code) for n in (TINY, counted, 10 * counted))
    ratios = more_megabytes / megabytes, (many - start) / (few - start)
    figures = f"{seconds:.2f} | {more_seconds:.2f} | {megabytes:.0f} | {more_megabytes:.0f}"
    return f"{figures} | {ratios[0]:.1f} | {ratios[1]:.2f}", max(ratios) <= MOST_RATIO


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--nodes", type=int, default=10_000, help="the smaller size, for time and memory")
    parser.add_argument("--counted", type=int, default=2000, help="the smaller size, for instructions")
    options = parser.parse_args()
    if not shutil.which("valgrind"):
        sys.exit("valgrind is needed, to count instructions")
    small, large = f"{options.nodes:,}", f"{10 * options.nodes:,}"
    print(f"| case | s, {small} | s, {large} | MB, {small} | MB, {large} | ratio of MB | of instructions |")
    print("|---" * 7 + "|")
    missed = 0
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ |= {"PYTHONPYCACHEPREFIX": os.path.join(folder, "bytecode"), "PYTHONHASHSEED": "0"}
        for name, code, arguments in cases():
            if all(word in name for word in options.words):
                figures, is_met = row(arguments, code, options.nodes, options.counted)
                print(f"| {name} | {figures} |{'' if is_met else ' missed'}", flush=True)
                missed += not is_met
    sys.exit(f"{missed} missed" if missed else 0)


if __name__ == "__main__":
    main()
