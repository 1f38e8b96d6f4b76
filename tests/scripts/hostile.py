"""Measures the checker on small files that are built to cost it much: `make hostile`.

Each row is one process in 2 GB of memory.
"""

import os
import resource
import subprocess
import sys
import tempfile
from itertools import combinations
from multiprocessing import Process
from pathlib import Path

from checker.transcript import ROOT, bundle, certificate, decomposition, escape, weighting

OUTCOMES = ["valid", "invalid", "unreadable", "undecided"]


def names(count, prefix="v"):
    return [f"{prefix}{i}" for i in range(count)]


def proof(method, vertices, width, bound, **fields):
    return {"width": str(width), "method": method, "minor": [[v] for v in vertices], "bounds": [bound], **fields}


def hopeless_escape():
    edges = {u + v: [u, v] for u, v in combinations(names(40), 2)}
    return certificate(edges, "hd", lower=escape(10, [names(40)]))


def many_joins():
    bound = weighting(b=f"{10**600}/{10**600 + 1}")
    fields = {"root": [], "blocks": [["a"]] * 5000, "bundles": [bundle()] * 5000}
    return certificate({"e": "ab"}, "fhd", lower=proof("blocks", "ab", f"1/{10**4299}", bound, **fields))


def large_heavy_set():
    fields = {"pairs": [], "clauses": [{"rule": "heavy", "set": names(9000), "bound": 0}], "steps": []}
    return certificate({"e": names(9000)}, "fhd", lower=proof("chordal", names(9000), 1, weighting(v0=1), **fields))


def large_edge():
    fields = {"root": [], "blocks": [], "bundles": [bundle()]}
    return certificate({"e": names(20_000)}, "fhd", lower=proof("blocks", names(20_000), 1, weighting(v0=1), **fields))


def many_hints():
    clauses = [{"rule": "heavy", "set": ["a", "b"], "bound": 0}]
    steps = [{"clause": [-1] * 100_000, "hints": [0]}, *[{"clause": [-1], "hints": [1]}] * 10_000]
    lower = proof("chordal", "ab", 2, weighting(a=1, b=1), pairs=[["a", "b"]], clauses=clauses, steps=steps)
    return certificate({"r": "a", "s": "b"}, "fhd", lower=lower)


def unknown_vertices(bag, digits):
    return certificate({}, "hd", decomposition("1", [(10 ** (digits - 1), None, bag, {})], {}, {}))


def long_denominators():
    cover = {edge: f"1/{10**4000 + i}" for i, edge in enumerate(names(300, "e"))}
    upper = decomposition("1", [(0, None, "", cover)], dict.fromkeys(cover, 0), {})
    return certificate(dict.fromkeys(cover, ""), "fhd", upper)


def colliding_ids():
    nodes = [(i * sys.hash_info.modulus, 0 if i else None, "", {}) for i in range(50_000)]
    return certificate({}, "hd", decomposition("0", nodes, {}, {}))


def dense_covers():
    vertices, edges = names(700), names(700, "e")
    nodes = [(i, 0 if i else None, vertices, dict.fromkeys(edges, "1")) for i in range(700)]
    upper = decomposition("700", nodes, dict.fromkeys(edges, 0), dict.fromkeys(vertices, 0))
    return certificate(dict.fromkeys(edges, vertices), "hd", upper)


FILES = {
    "a hopeless escape": hopeless_escape,
    "25 million joins": many_joins,
    "a large heavy set": large_heavy_set,
    "a large edge": large_edge,
    "many hints": many_hints,
    "unknown emoji": lambda: unknown_vertices(names(58_000, "\U0001f600"), 4200),
    "unknown vertices": lambda: unknown_vertices(names(100_000), 4201),
    "long denominators": long_denominators,
    "colliding ids": colliding_ids,
    "dense covers": dense_covers,
}


def measure(name, path):
    process = subprocess.Popen(
        [sys.executable, "-S", "-m", "checker", path],
        cwd=ROOT / "refimpl",
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2_048_000_000,) * 2),
    )
    _, status, usage = os.wait4(process.pid, 0)
    outcome, seconds = OUTCOMES[os.waitstatus_to_exitcode(status)], usage.ru_utime + usage.ru_stime
    size, megabytes = path.stat().st_size / 1000, usage.ru_maxrss / 1024
    print(f"| {name} | {size:,.0f} kB | {outcome} | {seconds:.1f} | {megabytes:.0f} |", flush=True)


def write(name, path):
    path.write_text(FILES[name](), encoding="utf-8")


def main():
    measure("/dev/zero", Path("/dev/zero"))
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "hostile.json")
        for name in FILES:
            writer = Process(target=write, args=(name, path))  # or our memory would count as the checker's
            writer.start()
            writer.join()
            measure(name, path)


if __name__ == "__main__":
    main()
