"""Fuzzes the parsers and the checker. It needs `pip install atheris`.

    PYTHONPATH=tests python tests/scripts/fuzz.py [--seconds N] [--folder FOLDER] [TARGET...]

Without a target it takes each in turn. A finding is an exception that is no clear refusal, an input that takes more
than 20 s, or 2 GB of memory in use. The folder keeps it, with a log and the inputs from which a later run goes on.
"""

import argparse
import os
import pkgutil
import re
import sys
import warnings
from contextlib import suppress
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from random import Random

import atheris

with atheris.instrument_imports(include=["refimpl"]):
    from formats.targets import LIMITS, TARGETS

    for module in pkgutil.walk_packages(import_module("refimpl.formats").__path__, "refimpl.formats."):
        import_module(module.name)
    import_module("refimpl.commands.check.foreign.validate")


def fuzz(name, seconds, folder):
    """This ends the process."""
    target = TARGETS[name]

    def run(content):
        with suppress(*target.errors):
            target.run(content)

    def mutate(content, most, seed):
        if target.mutate and seed % 4:
            with suppress(ValueError, RecursionError):
                return target.mutate(content, Random(seed))[:most]
        return atheris.Mutate(content, most)

    os.dup2(log := os.open(folder / "log", os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o666), 1)
    os.dup2(log, 2)
    warnings.simplefilter("ignore")
    (corpus := folder / "corpus").mkdir(exist_ok=True)
    for i, seed in enumerate(target.seeds()):
        (corpus / f"seed-{i}").write_bytes(seed)
    os.environ.update(LIMITS)
    flags = {"max_total_time": seconds, "timeout": 20, "rss_limit_mb": 2048, "max_len": 8000, "print_final_stats": 1}
    words = [f"-{flag}={value}" for flag, value in (flags | {"artifact_prefix": f"{folder}/"}).items()]
    atheris.Setup([sys.argv[0], *words, str(corpus)], run, custom_mutator=mutate)
    atheris.Fuzz()


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(TARGETS))
    parser.add_argument("--seconds", type=int, default=120, help="for each target")
    parser.add_argument("--folder", type=Path, default=Path("build/fuzz"))
    options, failed = parser.parse_args(), False
    if unknown := set(options.targets).difference(TARGETS):
        parser.error(f"there is no target {min(unknown)!r}")
    for name in options.targets or TARGETS:
        (folder := options.folder / name).mkdir(parents=True, exist_ok=True)
        (process := get_context("fork").Process(target=fuzz, args=(name, options.seconds, folder))).start()
        process.join()
        runs = re.findall(r"number_of_executed_units: (\d+)", (folder / "log").read_text(errors="replace")) or ["0"]
        outcome = f"a finding, in {folder}" if process.exitcode else "no finding"
        print(f"{name}: {int(runs[-1]):,} runs, {outcome}", flush=True)
        failed |= bool(process.exitcode)
    sys.exit(failed)


if __name__ == "__main__":
    main()
