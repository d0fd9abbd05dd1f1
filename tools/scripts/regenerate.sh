#!/bin/sh
# regenerate.sh BUILD_DIR SEED: derives both designs of the paper into BUILD_DIR/regenerated.
set -eu
build=$1 seed=$2
out=$build/regenerated
mkdir -p "$out"
summary=$out/summary.txt
: >"$summary"

for recipe in rodas6p tsit5da; do
    echo "Deriving a table from the recipe $recipe" >&2
    began=$(date +%s)
    "$build/rowsmith" derive "$recipe" --seed "$seed" -o "$out/table.json"
    name=$(sed -n 's/^  "name": "\(.*\)",$/\1/p' "$out/table.json" | tr A-Z a-z)
    mv "$out/table.json" "$out/$name.json"
    "$build/rowsmith" check "$out/$name.json" >"$out/$name.txt"
    "$build/rowsmith" emit "$out/$name.json" --format c -o "$out/$name.h"
    {
        echo
        echo "$recipe -> $out/$name.json in $(($(date +%s) - began)) s"
        grep -E '^(OK|tolerance|orders|meets|error norm)' "$out/$name.txt" | sed 's/^/  /'
    } >>"$summary"
    verdict=$(sh "$(dirname "$0")/validate-header.sh" "$build" "$out/$name.h" "$name") ||
        { echo "$verdict" >&2; exit 1; }
    echo "  $verdict" >>"$summary"
done
cat "$summary"
