"""Every public function has an example in its docstring, and all the examples in the package print what they say."""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest
from support import ROOT

import refimpl

OPTIONAL_LIBRARIES = {"dask", "distributed", "sqlglot"}

MODULES = sorted(
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in ROOT.glob("refimpl/**/*.py")
    if path.stem != "__main__"
)


def names_in_the_map_to_the_paper():
    rows = re.findall(r"^\|.*\|(.*)\|$", (ROOT / "docs/paper.md").read_text("utf-8"), re.MULTILINE)
    return [name for last_column in rows for name in re.findall(r"`(\w+(?:\.\w+)+)`", last_column)]


PUBLIC = {
    *(name for name in refimpl.__all__ if inspect.isfunction(getattr(refimpl, name))),
    "Batch.read",
    "Batch.verify",
    "checker.check",
    *names_in_the_map_to_the_paper(),
}


def imported(name):
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name not in OPTIONAL_LIBRARIES:
            raise
        pytest.skip(f"{error.name} is not installed")


@pytest.mark.parametrize("module", MODULES)
def test_the_examples_of_a_module(module, tmp_path, monkeypatch):
    """Each docstring starts in an empty folder of its own."""
    for docstring in doctest.DocTestFinder().find(imported(module)):
        if docstring.examples:
            (folder := tmp_path / docstring.name).mkdir()
            monkeypatch.chdir(folder)
            report = []
            assert not doctest.DocTestRunner(verbose=False).run(docstring, out=report.append).failed, "".join(report)


@pytest.mark.parametrize("name", sorted(PUBLIC))
def test_a_public_function_has_an_example_that_is_run(name):
    function = pkgutil.resolve_name(f"refimpl.{name}")
    assert function.__module__ in MODULES
    found = doctest.DocTestFinder().find(imported(function.__module__))
    assert f"{function.__module__}.{function.__qualname__}" in {each.name for each in found if each.examples}


def test_each_source_of_public_names_gives_some():
    assert {"solve", "paper.ghd.bip", "covers.named.NamedCovers.integral"} <= PUBLIC
