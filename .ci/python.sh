#!/usr/bin/env bash
# Builds the wheel, installs it in a fresh environment outside the checkout, and tests it there.
set -euo pipefail
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python3 -m venv "$scratch/venv"
export PATH="$scratch/venv/bin:$PATH"
# A debug build saves minutes, and shares its dependencies with the tests of the library.
MATURIN_PEP517_ARGS='--profile dev --locked' pip wheel -q --no-deps -w "$scratch" ./python
wheel=$(echo "$scratch"/psq_graph-*-cp310-abi3-*.whl)
pip install -q "${wheel}[dev]"

cd "$root/python"
ruff check --no-cache
ruff format --check --no-cache
mypy --cache-dir "$scratch/mypy"
ruff check --no-cache --config pyproject.toml ../benches
ruff format --check --no-cache --config pyproject.toml ../benches
mypy --cache-dir "$scratch/mypy" --ignore-missing-imports ../benches/peers.py

cd "$scratch"
python -m mypy.stubtest psq._native
pytest -q -p no:cacheprovider --import-mode=importlib "$root/python/tests"
