#!/bin/sh
# Prints a C file that holds the given recipes and tables, so that they work from any directory.
set -eu
echo '#include "base/bundle.h"'
n=0
for file in "$@"; do
    echo "static const unsigned char file$n[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    n=$((n + 1))
done
echo 'const rs_bundled rs_bundle[] = {'
n=0
for file in "$@"; do
    case $file in data/recipes/*) kind=RS_BUNDLED_RECIPE ;; *) kind=RS_BUNDLED_TABLE ;; esac
    echo "{$kind, \"$(basename "$file" .json)\", (const char *)file$n},"
    n=$((n + 1))
done
echo '{RS_BUNDLED_TABLE, 0, 0}};'
