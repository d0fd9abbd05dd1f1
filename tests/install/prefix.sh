#!/bin/sh
# prefix.sh BUILD_DIR: builds as docs/install.md says for a machine without root, then runs the
# suite. Debian's FLINT is installed too, and must not be mixed in.
set -eu
build=$1
status=0
prefix=$(sh tools/scripts/conda-prefix.sh libraries 'libflint>=3' cminpack openblas) || status=$?
if [ $status -eq 3 ]; then
    echo 'test-prefix: skipped'
    exit 0
fi
[ $status -eq 0 ]
prefix=$(cd "$prefix" && pwd -P)
export PKG_CONFIG_PATH="$prefix/lib/pkgconfig"

# These stand in for the package tools, and leave a file if anything asks for a package.
guard=$(mktemp -d)
trap 'rm -rf "$guard"' EXIT
for tool in sudo apt-get apt-cache dpkg-query; do
    printf '#!/bin/sh\ntouch "%s/called"\nexit 1\n' "$guard" >"$guard/$tool"
    chmod +x "$guard/$tool"
done
PATH=$guard:$PATH $MAKE BUILD="$build" CFLAGS=-O1 regenerate
[ ! -e "$guard/called" ] || { echo 'make regenerate asked for packages' >&2; exit 1; }

"$build/rowsmith" --version | grep 'FLINT 3'
if ldd "$build/rowsmith" | grep -E 'flint|arb|blas|lapack|mpfr' | grep -vF "=> $prefix/"; then
    echo "These libraries come from outside $prefix" >&2
    exit 1
fi
$MAKE BUILD="$build" CFLAGS=-O1 suite
