#!/bin/sh
# find-libraries.sh DIR: finds the libraries, and writes their flags to DIR/cppflags and DIR/libs.
set -eu
dir=$1
mkdir -p "$dir"

missing() {
    echo "rowsmith: $1 not found. On Debian, 'make setup' installs it;" \
        "docs/install.md has the route without root." >&2
    exit 1
}

command -v pkg-config >/dev/null || missing pkg-config
# FLINT comes first, so that its prefix is searched before any other. Older versions of it have no
# pkg-config file, and an OpenBLAS may contain LAPACKE.
modules=''
for module in 'flint?' 'mpfr?' cminpack libcjson 'lapacke?' openblas; do
    if pkg-config --exists "${module%\?}"; then
        # The system's LAPACKE would bring a second BLAS beside an OpenBLAS in a prefix.
        [ "$module" != 'lapacke?' ] ||
            [ ! -e "$(pkg-config --variable=includedir openblas)/lapacke.h" ] || continue
        modules="$modules ${module%\?}"
    elif [ "$module" = "${module%\?}" ]; then
        missing "$module (through pkg-config)"
    fi
done

# -isystem keeps our warnings out of their headers, and -rpath finds a prefix at run time.
cppflags=$(pkg-config --cflags $modules | sed 's/^-I/-isystem /; s/ -I/ -isystem /g')
folders=$(pkg-config --libs-only-L $modules | tr ' ' '\n' |
    sed '\|^-L/usr/lib|!s/^-L\(.*\)/& -Wl,-rpath,\1/')
others="-lmpfr -lgmp $(pkg-config --libs-only-l --libs-only-other $modules)"

cat >"$dir/libraries.c" <<'END'
#include "base/flint.h"
#include <lapacke.h>
#include <string.h>
int main(void) {
    double one = 1;
    arb_t pi;
    arb_init(pi);
    arb_const_pi(pi, 9);
    printf("the headers are those of FLINT %s, and the library is FLINT %s\n", FLINT_VERSION,
           flint_version);
    return strcmp(FLINT_VERSION, flint_version) || LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'L', 1, &one, 1);
}
END

# One program is built with all the flags of the real build, and run, so that headers and libraries
# are known to belong together. FLINT 3 contains Arb; before it, Arb had one of two names.
: >"$dir/libraries.log"
for flint in -lflint '-lflint-arb -lflint' '-larb -lflint'; do
    if ${CC:-cc} -I"$(dirname "$0")/../.." $cppflags ${CPPFLAGS:-} "$dir/libraries.c" ${LDFLAGS:-} \
        $folders $flint $others -o "$dir/libraries" >>"$dir/libraries.log" 2>&1 &&
        "$dir/libraries" >>"$dir/libraries.log" 2>&1; then
        rm -f "$dir/libraries" "$dir/libraries.c" "$dir/libraries.log"
        echo "$cppflags" >"$dir/cppflags"
        echo $folders $flint $others >"$dir/libs"
        exit 0
    fi
done
tail -n 3 "$dir/libraries.log" >&2
missing "LAPACKE with one FLINT (3, or 2.9 with Arb; see $dir/libraries.log)"
