# Each target installs what it needs into .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: audit report test fuzz coq lint notebooks findings install clean

audit: .venv/installed
	@$(BIN)/proofs-check audit

report: .venv/installed
	@$(BIN)/proofs-check audit --html report.html
	@echo "Wrote report.html"

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

# make fuzz MINUTES=60 SEED=1
fuzz: .venv/installed-dev
	$(BIN)/python -m tests.fuzz --minutes $(or $(MINUTES),10) --seed $(or $(SEED),0)

# Needs Coq: see docs/coq.md.
coq: .venv/installed
	$(BIN)/proofs-check coq --out build/coq --check --record proofs_check/coq_record.json

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy

notebooks: .venv/installed-notebooks
	PATH="$(CURDIR)/$(BIN):$$PATH" jupyter notebook notebooks

# After a change to a claim, the kernel or the prover.
findings: .venv/installed
	$(BIN)/python -m proofs_check.renew --all
	$(BIN)/proofs-check audit --markdown docs/findings.md

install: .venv/installed

clean:
	rm -rf .venv build dist report.html *.egg-info

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile --editable .
	@touch $@

.venv/installed-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile --editable '.[$*]'
	@touch $@ .venv/installed
