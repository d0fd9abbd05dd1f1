#!/bin/bash
# Installs the Python package in fresh virtual environments, as a user would, and tests it.
set -euo pipefail
root=$PWD
python=/usr/bin/python3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PYTHONDONTWRITEBYTECODE=1 PIP_NO_INDEX=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
unset ROWSMITH_LIBRARY PYTHONPATH

$python -m flake8 python tests/python tests/probed examples
$python -m mypy --strict --cache-dir "$work/mypy" python/build_backend.py python/rowsmith

# The system's packages bring NumPy and SciPy.
$python -m venv --system-site-packages "$work/full"
"$work/full/bin/pip" install --quiet .
rowsmith=$(realpath "$BUILD/rowsmith")
(cd "$work" && CHECKOUT=$root ROWSMITH=$rowsmith full/bin/python -m unittest discover "$root/tests/python")

# From git, with no other package and no earlier build. Without optimisation it compiles quickly.
git init --quiet "$work/repository"
tar -c --exclude=./.git --exclude=./build --exclude="./$BUILD" . | tar -x -C "$work/repository"
git -C "$work/repository" add .
git -C "$work/repository" -c user.name=test -c user.email=test@example.invalid commit --quiet -m copy
$python -m venv "$work/bare"
env -u BUILD -u MAKEFLAGS CFLAGS=-O0 "$work/bare/bin/pip" install --quiet "git+file://$work/repository"
rm -rf "$work/repository"
cd / && "$work/bare/bin/python" -c '
import rowsmith
assert rowsmith.derive("rodas3p").check()["order"]["dae"] == 3'
echo "The Python package installs from a folder and from git, and passes its tests."
