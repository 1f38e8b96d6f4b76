PYTHON ?= python3
BIN := .venv/bin
HYPERBENCH ?= ../shared/data/hyperbench

.PHONY: demo test verified compare waivers coverage mutants proofs lint examples benchmark scaling growth hostile fuzz

demo: .venv/installed
	mkdir -p build
	$(BIN)/refimpl solve certificates/examples/h0.hg --kind ghd -o build/h0.json
	$(BIN)/refimpl check certificates/examples/h0.hg build/h0.json

test: .venv/installed-dev
	$(BIN)/pytest -n auto

verified:
	cd proofs/lean && ./with-lean lake build && ./with-lean lake env leanchecker Refimpl.Theorem
	mkdir -p build
	install proofs/lean/.lake/build/bin/verified-checker build/verified-checker

compare: verified .venv/installed-dev
	PYTHONPATH=tests $(BIN)/python tests/scripts/compare.py $(OPTIONS)

waivers: verified
	proofs/lean/with-lean $(PYTHON) tests/scripts/waivers.py $(RULES)

coverage: .venv/installed-dev
	$(BIN)/coverage run -m pytest --quiet tests/checker -k "not schema and not copy and not soundness"
	$(BIN)/coverage report

mutants: .venv/installed-mutmut
	$(BIN)/python tests/scripts/mutants.py $(FILES)

proofs: .venv/installed-dev
	THOROUGH=1 $(BIN)/pytest -n auto --verbose proofs

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict refimpl
	$(BIN)/lint-imports

# Adds the certificates that are missing. Those that exist stay, to show that later releases still accept them.
examples: .venv/installed
	for file in certificates/examples/*.hg; do for kind in hd ghd fhd; do \
	  out=$${file%.hg}.$$kind.json; \
	  [ -e $$out ] || $(BIN)/refimpl solve $$file --kind $$kind --json -o $$out || exit; \
	done; done

benchmark: .venv/installed-dev
	mkdir -p build
	$(BIN)/python tests/scripts/benchmark.py $(HYPERBENCH) --rows build/benchmark.jsonl $(OPTIONS)
	$(if $(PLOT),$(BIN)/python tests/scripts/plot.py build/benchmark.jsonl $(PLOT))

scaling: .venv/installed
	$(BIN)/python tests/scripts/scaling.py $(OPTIONS)

growth: .venv/installed-dev
	PYTHONPATH=tests:tests/paper $(BIN)/python tests/scripts/growth.py $(OPTIONS)

hostile: .venv/installed-dev
	PYTHONPATH=tests $(BIN)/python tests/scripts/hostile.py

fuzz: .venv/installed-atheris
	PYTHONPATH=tests $(BIN)/python tests/scripts/fuzz.py $(OPTIONS)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=...")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ .venv/installed

.venv/installed-atheris: | .venv/installed-dev
	$(BIN)/pip install --quiet --disable-pip-version-check atheris
	touch $@

# One exact version, since the list of equivalent mutants depends on its mutations.
.venv/installed-mutmut: | .venv/installed-dev
	$(BIN)/pip install --quiet --disable-pip-version-check mutmut==3.8.1
	touch $@
