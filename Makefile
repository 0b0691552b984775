PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
READY := .venv/installed
BUILD := $(BIN)/jupyter-book build . --warningiserror --keep-going
export PYTHONUTF8 := 1
# The tests already use every core, and threads in BLAS would only fight over them.
test: export OMP_NUM_THREADS := 1

.PHONY: serve book notebooks pdf test lint lint-scripts benchmarks lock clean

serve: book
	@echo "The book is at http://127.0.0.1:$(PORT)/ (Ctrl-C stops the server)"
	@$(BIN)/python -m http.server $(PORT) --bind 127.0.0.1 --directory _build/html

book: $(READY)
	$(BUILD)

notebooks: book
	rm -rf _build/notebooks
	cp -R _build/html/notebooks _build/notebooks

pdf: $(READY)
	@$(BIN)/python -m epiecon.book.pdf --check-tools
	$(BUILD) --builder latex
	$(BIN)/python -m epiecon.book.pdf _build/latex

# --all, because Sphinx does not repeat the warnings of a page that it need not reread.
test: lint
	@$(BIN)/python -m epiecon.book.browser
	$(BIN)/python -m pytest -q -n auto --ignore tests/book
	$(BUILD) --all
	$(BIN)/python -m pytest -q -n auto tests/book

lint: $(READY) lint-scripts
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

ifeq ($(CI)$(shell command -v npm),)
lint-scripts:
	@echo "Skipped the checks of the JavaScript, which need Node 18.18 or later and npm."
else
lint-scripts: node_modules/.package-lock.json
	npm run --silent lint
endif

benchmarks: book
	for script in benchmarks/*.py; do $(BIN)/python "$$script" || exit 1; done

lock:
	uv pip compile --universal --python-version 3.11 --no-header --no-annotate requirements.in -o requirements.txt

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "The book needs Python 3.11 or later. Name one with: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -r requirements.txt
	touch $@

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund
