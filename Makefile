PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test quick lint openapi

run: .venv/runtime-installed
	@exec $(BIN)/cutmerge serve $(ARGS)

test: .venv/dev-installed
	$(BIN)/pytest --numprocesses auto --maxprocesses 8 --dist worksteal $(ARGS)

quick: .venv/dev-installed
	$(BIN)/pytest --numprocesses auto --maxprocesses 8 -m "not slow" tests/merge tests/layout tests/verify $(ARGS)

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

openapi: .venv/dev-installed
	$(BIN)/python -m tests.openapi_file

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit("cutmerge needs Python 3.11 or newer: try make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/runtime-installed: pyproject.toml | $(BIN)/pip
	@echo "Installing cutmerge into .venv ..."
	@$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/dev-installed: pyproject.toml | $(BIN)/pip
	@echo "Installing cutmerge and its test tools into .venv ..."
	@$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@ .venv/runtime-installed
