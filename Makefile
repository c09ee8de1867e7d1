# Each target installs what it needs into .venv, at the versions in requirements.lock.

PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
INSTALL := $(BIN)/uv pip install --quiet --python .venv -c requirements.lock
# uv is several times as fast, but only pip reads pip's settings, such as a company's mirror.
install = $(INSTALL) $(1) || { echo "Trying pip instead"; $(PIP) -c requirements.lock $(1); }
TOOLS := lint,test
ENV_FILE ?= .env
PROCESSES ?= logical
PYTEST = pytest -n $(PROCESSES) --maxprocesses 4 --dist loadgroup $(TESTS)
DENO := DENO_NO_UPDATE_CHECK=1 DENO_DIR=.venv/deno-cache $(BIN)/deno
AXE := .venv/axe.js
JAVASCRIPT ?= $(shell find api/web loadplan/formats/html/static -name '*.js')

# Every process that a target starts would otherwise compile each module that it imports.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo kernels test test-quick test-bounds coverage lint lint-js secrets lock

demo: .venv/has-loadplan
	$(BIN)/loadplan run examples/warehouse.json -o plan.html
	@echo "Open $(CURDIR)/plan.html in a browser to see the plan, or to print it."

kernels: .venv/has-tools
	$(BIN)/python -c "from loadplan.solvers import warm_up; warm_up(print)"

# For a part of the suite, in one process: make test TESTS=tests/unit PROCESSES=0
test: kernels $(AXE)
	$(BIN)/python -m $(PYTEST)

# The tests that need no server and no browser, less the solvers' property tests.
test-quick: TESTS = -q tests/unit -k "not (solvers and random)"
test-quick: kernels
	$(BIN)/python -m $(PYTEST)

# The solvers' property tests, on kernels that raise IndexError where they would overrun an array.
# Their speed matters little, so they are optimised less, which compiles sooner.
test-bounds: .venv/has-tools
	NUMBA_BOUNDSCHECK=1 NUMBA_OPT=1 $(BIN)/python -m pytest -q tests/unit/solvers tests/unit/model -k "random or bounds"

# Takes TESTS and PROCESSES too. Tracing slows the code, so the report follows even failed tests.
coverage: kernels $(AXE)
	@rm -rf .coverage
	$(BIN)/coverage run -m $(PYTEST); status=$$?; \
		$(BIN)/coverage combine --quiet && $(BIN)/coverage report && $(BIN)/coverage html && \
		echo "Not measured: Numba kernels, which cannot be traced, and processes that tests kill." && \
		exit $$status

# The docker-compose script in .venv/bin exits 0 whatever it finds, so the binary is called.
lint: .venv/has-tools lint-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	@$(MAKE) --silent secrets ENV_FILE=.venv/lint.env > /dev/null
	.venv/lib/python*/site-packages/compose/docker-compose --env-file .venv/lint.env config --quiet

lint-js: .venv/has-tools
	$(DENO) lint --quiet --config deno.jsonc $(JAVASCRIPT)
	$(DENO) check --quiet --config deno.jsonc --no-remote --no-npm $(JAVASCRIPT)

# The accessibility checker that the browser tests run. Without it, they skip that check.
$(AXE): | .venv/has-tools
	-$(DENO) eval --quiet --no-config 'import axe from "npm:axe-core@4.11.0"; Deno.writeTextFileSync("$@", axe.source)'

# Adds the secrets that Compose needs and the file lacks. None is ever replaced.
secrets:
	@touch "$(ENV_FILE)" && chmod 600 "$(ENV_FILE)"
	@[ -z "$$(tail -c 1 "$(ENV_FILE)")" ] || echo >> "$(ENV_FILE)"
	@for start in POSTGRES_PASSWORD= REDIS_PASSWORD= LOADPLAN_FLOWER_PASSWORD= LOADPLAN_API_KEYS=planner:; do \
		grep -q "^$${start%%=*}=." "$(ENV_FILE)" || \
		echo "$$start$$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')" >> "$(ENV_FILE)"; \
	done
	@echo "The secrets are in $(ENV_FILE)"

# Keeps the pinned versions that still fit. To move them all: make lock UPGRADE=1
lock: $(BIN)/uv
	$(BIN)/uv pip compile pyproject.toml --quiet --all-extras --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make lock" $(if $(UPGRADE),--upgrade) \
		--output-file requirements.lock

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "loadplan needs Python 3.11 or later. Name one: make PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv .venv

$(BIN)/uv: | $(BIN)/pip
	-@$(PIP) uv

.venv/has-loadplan: pyproject.toml requirements.lock | $(BIN)/uv
	@echo "Installing loadplan into .venv"
	@$(call install,--editable .)
	@touch $@

.venv/has-tools: pyproject.toml requirements.lock | $(BIN)/uv
	@echo "Installing loadplan and the test and lint tools into .venv"
	@$(call install,--editable ".[$(TOOLS)]")
	@touch $@ .venv/has-loadplan
