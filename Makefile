# Each target sets up what it needs in .venv. PYTHON must be from 3.11 to 3.15.
PYTHON ?= python3
PYTHONS ?= $(PYTHON)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: run test test-long bench docs installs wheels

run: .venv/.run
	$(BIN)/housedash serve $(ARGS)

test: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n 2 --dist worksteal -m "not long" $(ARGS)

test-long: .venv/.test
	$(BIN)/pytest -q -n 2 --dist worksteal -m long $(ARGS)

bench: .venv/.bench
	$(BIN)/python -m benchmarks.kernels
	$(BIN)/python -m benchmarks.first_screen
	$(BIN)/python -m benchmarks.browser
	$(BIN)/python -m benchmarks.estimation
	$(BIN)/python -m benchmarks.data_import
	$(BIN)/python -m benchmarks.currency_union
	$(BIN)/python -m benchmarks.animal_spirits
	$(BIN)/python -m benchmarks.life_cycle
	$(BIN)/python -m benchmarks.us_boom
	$(BIN)/python -m benchmarks.us_boom_grids
	$(BIN)/python -m benchmarks.studies
	$(BIN)/python -m benchmarks.outlook
	$(BIN)/python -m benchmarks.borrowers
	$(BIN)/python -m benchmarks.warming
	$(BIN)/python -m benchmarks.scaling
	$(BIN)/python -m benchmarks.load

installs: .venv/.test
	$(BIN)/python -m tests.installs $(PYTHONS)

wheels: .venv/.test
	$(BIN)/python -m tests.wheels $(ARGS)

docs: .venv/.test
	$(BIN)/python -m docs.tables
	$(BIN)/python -m docs.animation

.venv/.run: pyproject.toml requirements.txt
	@if test -x $(BIN)/pip; then $(BIN)/python check_python.py; else $(PYTHON) check_python.py; fi
	@echo "Installing housedash into .venv, once."
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(INSTALL) --only-binary=:all: -r requirements.txt
	$(INSTALL) -e .
	@touch $@

.venv/.test: .venv/.run requirements-test.txt
	$(INSTALL) -r requirements-test.txt
	@touch $@

.venv/.bench: .venv/.test
	$(INSTALL) -r requirements.txt -e '.[benchmark]'
	@touch $@
