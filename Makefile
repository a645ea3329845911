PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
PACKAGES := -c constraints.txt -e ".[dev,bayesian]"

.PHONY: demo test lint docs pins

demo: $(INSTALLED)
	$(BIN)/fare-alliance demo

test: $(INSTALLED)
	$(BIN)/python -m pytest -n 2 --dist worksteal

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Rewrites docs/scenario.md and docs/tables.md from the schemas.
docs: $(INSTALLED)
	$(BIN)/python -m pipeline.reference docs

# Pins what pyproject.toml now needs. Delete lines from constraints.txt first to upgrade them.
pins: $(INSTALLED)
	$(BIN)/uv pip compile pyproject.toml --all-extras --python-version 3.11 \
		--no-header --no-annotate --quiet -o constraints.txt

# uv is several times faster. pip follows pip.conf, which some networks need.
# Without bytecode, start-up takes twice as long wherever Python may not write its own.
$(INSTALLED): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Python 3.11 or later is needed. Name one: make PYTHON=python3.12 ..."; exit 1; }
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python $(PACKAGES) || \
		$(BIN)/python -m pip install $(PACKAGES)
	touch $@
