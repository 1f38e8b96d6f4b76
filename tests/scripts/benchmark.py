"""Solves HyperBench instances as a user would, and holds the results against the published widths.

    python tests/scripts/benchmark.py FOLDER [--kinds hd ghd fhd] [--match REGEX | --others SEED]
        [--timeout 10] [--jobs 2] [--rows FILE] [--keep FOLDER] [--solve='OPTIONS OF SOLVE']

FOLDER holds `hypergraphs/`, `published.csv` and `sample.txt`. By default the instances are those of the sample.
Each runs in a process of its own, on one core. The exit code is 1 if a run fails or contradicts a published width.
"""

import argparse
import csv
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path
from queue import SimpleQueue
from random import Random

COLUMNS = {"hd": "hw", "ghd": "ghw", "fhd": "fhw"}
ROUNDING = Fraction(1, 2000)  # fhw is published to three decimals
TIMED_CHECK = """
import pathlib, sys, time, refimpl.checker
content, start = pathlib.Path(sys.argv[1]).read_bytes(), time.perf_counter()
valid = refimpl.checker.check(content).valid
print(time.perf_counter() - start)
sys.exit(not valid)
"""


def run(path, kind, options, cores, keep):
    core = cores.get()
    python = [*(["taskset", "-c", str(core)] if sys.platform == "linux" else []), sys.executable]
    row = {"name": path.name, "kind": kind}
    with tempfile.TemporaryDirectory() as folder:
        certificate, start = Path(keep or folder, f"{path.name}.{kind}.json"), time.perf_counter()
        options = [*options, "--kind", kind, "--json", "-o", certificate]
        solved = subprocess.run([*python, "-m", "refimpl", "solve", path, *options], capture_output=True, text=True)
        row["seconds"] = round(time.perf_counter() - start, 2)
        checked = subprocess.run([*python, "-c", TIMED_CHECK, certificate], capture_output=True, text=True)
        cores.put(core)
        if solved.returncode not in (0, 1, 3) or checked.returncode:
            return row | {"status": "failed", "error": solved.stderr or checked.stderr}
        measured = {"check_seconds": round(float(checked.stdout), 3), "bytes": certificate.stat().st_size}
        return row | json.loads(solved.stdout) | measured


def compared(row, entry):
    published, seconds = (entry.get(COLUMNS[row["kind"]] + suffix) for suffix in ("", "_seconds"))
    row |= {"published_seconds": float(seconds) if seconds else None}
    if row["status"] == "failed" or not published:
        return row | {"published": None, "contradicts": False, "reaches": False}
    value, lower, upper = Fraction(published), Fraction(row["lower"]), Fraction(row["upper"])
    contradicts = not lower - ROUNDING <= value <= upper + ROUNDING
    return row | {"published": published, "contradicts": contradicts, "reaches": abs(upper - value) <= ROUNDING}


def summary(rows, timeout):
    good = [row for row in rows if row["status"] != "failed"]
    decided = [row for row in good if row["certified"] and row["status"] != "bounds"]
    optimal = [row for row in decided if row["status"] == "optimal" and row["seconds"] <= timeout]
    # The time of a run includes one check, so the rest of it went into finding the certificate.
    shares = [row["check_seconds"] / (row["seconds"] - row["check_seconds"]) for row in good if row["seconds"] > 1]
    published_seconds = [row["published_seconds"] for row in rows]
    return {
        "instances": len(rows),
        "checked decompositions": len(good),
        "decided and certified": len(decided),
        "certified optimal, within the timeout": len(optimal),
        "published as solved within the timeout": sum(s is not None and s <= timeout for s in published_seconds),
        "published widths": sum(row["published"] is not None for row in rows),
        "of those, reached": sum(row["reaches"] for row in rows),
        "of those, contradicted": sum(row["contradicts"] for row in rows),
        "longest run, seconds": max(row["seconds"] for row in rows),
        "median check, seconds": statistics.median_low([row["check_seconds"] for row in good] or [0]),
        "longest check, seconds": max((row["check_seconds"] for row in good), default=0),
        "most checking per finding, in runs over 1 s": round(max(shares, default=0), 2),
        "median certificate, bytes": statistics.median_low([row["bytes"] for row in good] or [0]),
        "largest certificate, bytes": max((row["bytes"] for row in good), default=0),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--kinds", nargs="+", choices=COLUMNS, default=list(COLUMNS))
    parser.add_argument("--match", help="take the instances of the whole collection whose names match")
    parser.add_argument("--others", type=int, metavar="SEED", help="draw as many instances from outside the sample")
    parser.add_argument("--timeout", type=float, default=10)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--rows", type=Path, default=os.devnull, help="write a line of JSON for each run")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the certificates there")
    parser.add_argument("--solve", type=str.split, default=[], help="more options for solve, such as a method")
    options = parser.parse_args()
    with (options.folder / "published.csv").open(newline="") as table:
        published = {row["name"]: row for row in csv.DictReader(table)}
    names = (options.folder / "sample.txt").read_text().split()
    collection = sorted(os.listdir(options.folder / "hypergraphs"))
    if options.match:
        names = [name for name in collection if re.search(options.match, name)]
    elif options.others is not None:
        names = Random(options.others).sample([name for name in collection if name not in names], len(names))
    if not names:
        parser.error("no instance matches")
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    cores, available = SimpleQueue(), sorted(os.sched_getaffinity(0)) if sys.platform == "linux" else [0]
    for job in range(options.jobs):
        cores.put(available[job % len(available)])

    def measure(name, kind):
        flags = [*options.solve, f"--timeout={options.timeout}"]
        row = run(options.folder / "hypergraphs" / name, kind, flags, cores, options.keep)
        return compared(row, published.get(name, {}))

    faults = 0
    with ThreadPoolExecutor(options.jobs) as pool, options.rows.open("w") as log:
        for kind in options.kinds:
            rows = []
            for row in pool.map(measure, names, [kind] * len(names)):
                rows.append(row)
                print(json.dumps(row), file=log, flush=True)
                if row["status"] == "failed" or row["contradicts"]:
                    faults += 1
                    print(json.dumps(row), file=sys.stderr)
            print(
                COLUMNS[kind],
                *(f"  {label}: {value}" for label, value in summary(rows, options.timeout).items()),
                sep="\n",
                flush=True,
            )
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
