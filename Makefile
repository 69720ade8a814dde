PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test lint clean

demo: .venv/installed
	$(BIN)/permuterm build examples/citation-indexing.jsonl --title "The Roots of Citation Indexing" --out output/demo

# The tests start hundreds of processes, each of which would compile the source where Python saves no bytecode.
test: .venv/installed-dev
	$(BIN)/python -m compileall -q permuterm
	$(BIN)/python -m pytest -n auto --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

clean:
	rm -rf .venv dist

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet -e .
	touch $@

.venv/installed-dev: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	touch .venv/installed $@
