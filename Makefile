PYTHON ?= python3
BIN := .venv/bin
LOWEST := .venv/lowest
# Between them, these use every dependency.
LOWEST_TESTS := $(wildcard tests/sources/files tests/sources/databases) tests/sources/test_formats.py \
	tests/settings tests/commands/test_command_line.py tests/commands/test_odd_paths.py tests/runs/test_locks.py \
	tests/release/test_complement.py tests/release/test_export.py tests/report/test_charts.py \
	tests/report/test_command.py tests/explorer/test_browser.py tests/explorer/test_maps.py tests/ask/test_old_client.py \
	tests/models/test_cache.py tests/sources/test_large_files.py tests/sql/annual/test_joinpoint.py tests/sql/weekly/test_count_quantile.py

.PHONY: demo test test-all test-lowest test-spark lint bench docs

demo: .venv/installed
	$(BIN)/midyear demo midyear-demo

test: .venv/installed
	$(BIN)/pytest -n auto --dist worksteal -m 'not slow and not spark'

test-all: test
	$(BIN)/pytest -n auto --dist worksteal -m 'slow and not spark'

test-lowest: $(LOWEST)/installed
	$(LOWEST)/bin/pytest -n auto --dist worksteal $(LOWEST_TESTS)

test-spark: .venv/installed-spark
	$(BIN)/pytest -m spark

bench: .venv/installed
	$(BIN)/python tests/benchmarks/run.py $(BENCH)

docs: .venv/installed
	$(BIN)/python tests/generated_docs.py

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

$(LOWEST)/installed: pyproject.toml .ci/lowest.py
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python .ci/lowest.py >$(LOWEST)/lowest.txt
	$(LOWEST)/bin/pip install --quiet --no-compile -r $(LOWEST)/lowest.txt hypothesis playwright pytest pytest-xdist wheel
	$(LOWEST)/bin/pip install --quiet --no-compile --target $(LOWEST)/old-client duckdb==1.1.3
	$(LOWEST)/bin/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

.venv/installed-spark: .venv/installed
	$(BIN)/pip install --quiet --editable '.[dev,spark]'
	touch $@
