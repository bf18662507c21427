# Each target makes the virtual environment that it needs.
PYTHON ?= python3
RUN := .venv-run/bin
DEV := .venv/bin

.PHONY: demo serve test lint docs peers conformance benchmark clean

demo: $(RUN)/installed
	@$(RUN)/python examples/demo.py

serve: $(RUN)/installed
	$(RUN)/lwonto serve $(ARGS)

test: $(DEV)/installed
	PATH="$(CURDIR)/$(DEV):$$PATH" $(DEV)/pytest -n auto --dist worksteal $(ARGS)

lint: $(DEV)/installed
	$(DEV)/ruff check .
	$(DEV)/ruff format --check .
	$(DEV)/mypy
	$(DEV)/lint-imports

docs: $(DEV)/installed
	$(DEV)/mkdocs build --strict

peers: $(DEV)/installed
	$(DEV)/python -m tests.peers.fetch

conformance: peers
	$(DEV)/python -m tests.conformance $(ARGS)

benchmark: peers
	$(DEV)/python -m tests.benchmarks $(ARGS)

clean:
	rm -rf .venv .venv-run .peers site

$(RUN)/installed: pyproject.toml
	$(PYTHON) -m venv .venv-run
	$(RUN)/pip install --quiet --editable .
	touch $@

$(DEV)/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(DEV)/pip install --quiet --editable '.[dev]'
	touch $@
