# Each target does its own set-up: a virtual environment, the packages and, on Debian or Ubuntu,
# the system libraries that are missing.

SUITABLE = import sys; sys.exit(sys.version_info < (3, 11))
PYTHON ?= $(firstword $(foreach name,python3 python3.15 python3.14 python3.13 python3.12 python3.11,\
	$(shell $(name) -c '$(SUITABLE)' 2>/dev/null && echo $(name))))
VENV ?= .venv
BIN = $(VENV)/bin
LIBRARIES = libglu1-mesa libgl1 libgomp1 libxcursor1 libxft2 libxinerama1 libosmesa6
SUBPACKAGES = post design models cases meshing solver materials kernels

.PHONY: demo serve thesis test lint libraries

demo: libraries $(VENV)/.installed
	$(BIN)/boltsplice run B111

# The workbench in the browser. `make serve FOLDER=...` keeps its files there, in place of here.
serve: libraries $(VENV)/.installed-serve
	$(BIN)/boltsplice serve "$(or $(FOLDER),.)"

# Resumes where it was stopped. docs/thesis.md has the scripts' options.
thesis: libraries $(VENV)/.installed
	$(BIN)/python benchmarks/thesis_b1.py --out runs/b1
	$(BIN)/python benchmarks/thesis_l.py --out runs/l

# One short run compiles the kernels first, so that the workers do not both compile them.
test: libraries $(VENV)/.installed-dev
	rm -rf build/warm-up
	$(BIN)/boltsplice run B111 --mesh coarse --travel 0.5 --no-pictures --out build/warm-up >/dev/null
	BOLTSPLICE_THREADS=1 $(BIN)/pytest -n 2

# mypy cannot follow the mapping of folders to packages, so it reads a copy laid out as installed.
lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/typed && mkdir -p build/typed
	cp -R app build/typed/boltsplice && cp -R $(SUBPACKAGES) build/typed/boltsplice/
	MYPYPATH=build/typed $(BIN)/mypy -p boltsplice

libraries:
	@.ci/apt-install $(LIBRARIES)

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "boltsplice needs Python 3.11 or later." >&2; exit 1; }
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || .ci/apt-install $(notdir $(PYTHON))-venv
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable .
	touch $@

$(VENV)/.installed-serve: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable '.[serve]'
	touch $@ $(VENV)/.installed

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable '.[dev]'
	touch $@ $(VENV)/.installed
