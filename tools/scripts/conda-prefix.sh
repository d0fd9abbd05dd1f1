#!/bin/sh
# conda-prefix.sh NAME PACKAGE...: prints the path of a prefix that holds these packages from
# conda-forge, and makes it first if needed. Without micromamba it exits with 3, which callers take
# as "skip this step"; when CI is set, that is an error instead.
set -eu
prefix=${ROWSMITH_PREFIXES:-${XDG_CACHE_HOME:-$HOME/.cache}/rowsmith}/$1
shift

if [ "$(cat "$prefix/packages.txt" 2>/dev/null)" != "$*" ]; then
    if ! command -v micromamba >/dev/null; then
        echo "micromamba is missing, and is needed for conda-forge's $*" >&2
        if [ -n "${CI:-}" ]; then exit 1; else exit 3; fi
    fi
    rm -rf "$prefix"
    micromamba create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge \
        "$@" >&2 || exit 1
    echo "$*" >"$prefix/packages.txt"
fi
echo "$prefix"
