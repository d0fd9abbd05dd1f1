#!/bin/sh
# Finds the libraries and writes DIR/cppflags and DIR/libs.
set -eu
dir=$1

missing() {
    echo "rowsmith: $1 not found; 'make setup' installs it on Debian" >&2
    exit 1
}

links() { # header, libraries
    printf '#include <%s>\nint main(void) { arb_t x; arb_init(x); arb_const_pi(x, 9); }\n' "$1" |
        $CC $CPPFLAGS -x c - $LDFLAGS $2 -lmpfr -lgmp -o "$dir/probe" 2>/dev/null
}

if links flint/arb.h -lflint; then
    flint=-lflint
elif links arb.h '-lflint-arb -lflint'; then
    flint='-lflint-arb -lflint'
elif links arb.h '-larb -lflint'; then
    flint='-larb -lflint'
else
    missing 'FLINT 3, or FLINT 2.9 with Arb,'
fi
rm -f "$dir/probe"

modules='cminpack libcjson lapacke openblas'
for module in $modules; do
    pkg-config --exists "$module" || missing "$module (through pkg-config)"
done
# -isystem keeps our warnings out of their headers.
pkg-config --cflags $modules | sed 's/\(^\| \)-I/\1-isystem /g' >"$dir/cppflags"
echo "$flint -lmpfr -lgmp $(pkg-config --libs $modules)" >"$dir/libs"
