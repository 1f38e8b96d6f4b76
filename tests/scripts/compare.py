"""Puts the same certificates before both checkers, and fails if their verdicts differ on any.

    PYTHONPATH=tests python tests/scripts/compare.py [--damaged N] [--seed N] [--jobs N] [FOLDER...]

It takes all that is in certificates/, then N randomly damaged certificates, then the certificates in each FOLDER, for
which it also adds up the CPU times. A certificate on which the checkers differ is kept in build/differences/.
"""

import argparse
import json
import os
import re
import resource
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import cache, partial
from hashlib import sha256
from pathlib import Path
from random import Random

from checker.transcript import cases
from formats.targets import restructured
from support import KINDS, ROOT, example, scattered
from tampering import CHANGES, NOTHING_TO_CHANGE

import refimpl
from refimpl import checker
from refimpl.commands.check.verified_checker import VerifiedChecker, judge

DIFFERENCES = ROOT / "build/differences"
MOST_BYTES_TO_DAMAGE = 20_000
PUNCTUATION = b'{ } [ ] , : "'.split()
FRAGMENTS = [
    *rb"\" \\ - + / . 0 00 1 e E null true \u \u0078 \ud800 \udc00 \ud835\udc65 \/ \n \x".split(),
    *[b"", b"\\", b" ", b"\t", b"\r", b"\f", b"\0", b"\x7f", b"\xff", b"\xc3\xa9", b"\xef\xbb\xbf"],
    *[b"9" * 4299, b"0" * 4300],
]


def outcome(certificate):
    """The verdict that both give, with the first broken rule if there is one."""
    try:
        verdict = judge(certificate, VerifiedChecker.find())
    except checker.Unreadable:
        return "unreadable"
    except checker.OverLimit:
        return "past a limit of the Python checker"
    except (refimpl.CertificationError, refimpl.InputError) as error:
        DIFFERENCES.mkdir(parents=True, exist_ok=True)
        (kept := DIFFERENCES / f"{sha256(certificate).hexdigest()[:16]}.json").write_bytes(certificate)
        print(f"{kept}: {error}", file=sys.stderr)
        return "DIFFERENT"
    return "valid" if verdict.valid else f"invalid: {verdict.violations[0].rule}"


def stored():
    return [path.read_bytes() for path in sorted((ROOT / "certificates").rglob("*.json"))]


@cache
def originals():
    """Two groups: small certificates for every rule and odd case, and true ones from the search."""
    written = [data if isinstance(data, bytes) else data.encode("utf-8", "surrogatepass") for _, data in cases()]
    h0 = {name: sorted(edge) for name, edge in example("h0").items()}
    hypergraphs = [scattered(seed, 9, 14, 2 + seed % 3) for seed in range(20)]
    hypergraphs += [h0 | {"pendant": [f"v{i}", "leaf"]} for i in range(1, 11)]  # their hw needs an escape
    found = [refimpl.solve(edges, kind).certificate for edges in hypergraphs for kind in KINDS]
    return [[data for data in group if len(data) <= MOST_BYTES_TO_DAMAGE] for group in (stored() + written, found)]


def tampered(content, random):
    certificate, half = json.loads(content), random.choice(["lower", "lower", "upper"])
    random.choice(CHANGES[half])(certificate, random)
    if random.random() < 0.5:  # so that the other half cannot give the change away
        certificate["upper" if half == "lower" else "lower"] = None
    return json.dumps(certificate).encode()


def mistyped(content, random):
    """Half of the time it is next to punctuation, where the grammar has most to say."""
    marks = [mark.start() + random.randrange(2) for mark in re.finditer(rb'[][{}:,"]', content)]
    start = random.choice(marks) if marks and random.random() < 0.5 else random.randint(0, len(content))
    fragment = random.choice(random.choice([FRAGMENTS, PUNCTUATION]))
    return content[:start] + fragment + content[start + random.choice([0, 0, 1, 2]) :]


def damaged(seed, number):
    random = Random(f"{seed} {number}")
    content = original = random.choice(random.choice(originals()))
    while content == original or random.random() < 0.3:
        (change,) = random.choices([tampered, restructured, mistyped], [5, 4, 2])
        with suppress(*NOTHING_TO_CHANGE, TypeError, AttributeError, RecursionError, ZeroDivisionError):
            content = change(content, random)
    return content


def damaged_outcome(seed, number):
    return outcome(damaged(seed, number))


def process_seconds(*command):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, cwd=ROOT / "refimpl", stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def seconds(path):
    content, start = path.read_bytes(), time.process_time()
    checker.check(content)
    return {
        "the Python checker, as a call": time.process_time() - start,
        "the Python checker, as a process": process_seconds(sys.executable, "-S", "-m", "checker", path),
        "the verified checker, as a process": process_seconds(VerifiedChecker.find().path, path),
    }


def report(title, outcomes):
    """Returns the number of differences."""
    counts = Counter(outcomes)
    rules = {key.removeprefix("invalid: "): counts.pop(key) for key in sorted(counts) if key.startswith("invalid")}
    words = [f"{count:,} {key}" for key, count in counts.most_common()]
    print(f"{title}: {', '.join(words)}, {sum(rules.values()):,} invalid by {len(rules)} rules", flush=True)
    return counts["DIFFERENT"]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER")
    parser.add_argument("--damaged", type=int, default=3000, metavar="N")
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), metavar="N")
    options = parser.parse_args()
    VerifiedChecker.find()
    with ProcessPoolExecutor(options.jobs) as pool:
        differences = report("certificates/", pool.map(outcome, stored()))
        outcomes = pool.map(partial(damaged_outcome, options.seed), range(options.damaged), chunksize=100)
        differences += report(f"{options.damaged:,} damaged", outcomes)
    for folder in options.folders:
        if not (paths := sorted(folder.resolve().glob("*.json"))):
            parser.error(f"{folder} holds no certificate")
        differences += report(folder, (outcome(path.read_bytes()) for path in paths))
        totals = sum((Counter(seconds(path)) for path in paths), Counter())
        print(*(f"  {label}: {total:.1f} s" for label, total in totals.items()), sep="\n")
    return 1 if differences else 0


if __name__ == "__main__":
    sys.exit(main())
