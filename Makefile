# Each target installs what it needs into .venv, at the versions in requirements.lock.

PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c requirements.lock

.PHONY: demo test lint lock

demo: .venv/has-loadplan
	$(BIN)/loadplan run examples/warehouse.json

# For a part of the suite: make test TESTS=tests/unit
test: .venv/has-test-tools
	$(BIN)/python -m pytest $(TESTS)

# The docker-compose script in .venv/bin exits 0 whatever it finds, so the binary is called.
lint: .venv/has-lint-tools .venv/has-test-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	.venv/lib/python*/site-packages/compose/docker-compose config --quiet

# Keeps the pinned versions that still fit. To move them all: make lock UPGRADE=1
lock: $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv
	$(BIN)/uv pip compile pyproject.toml --quiet --all-extras --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make lock" $(if $(UPGRADE),--upgrade) \
		--output-file requirements.lock

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "loadplan needs Python 3.11 or later. Name one: make PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv .venv

.venv/has-loadplan: pyproject.toml requirements.lock | $(BIN)/pip
	@echo "Installing loadplan into .venv"
	@$(INSTALL) --editable .
	@touch $@

.venv/has-%-tools: .venv/has-loadplan
	@echo "Installing the $* tools into .venv"
	@$(INSTALL) --editable ".[$*]"
	@touch $@
