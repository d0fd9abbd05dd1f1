#!/bin/sh
# validate-header.sh BUILD_DIR HEADER NAME
# Compiles an emitted C header, without a warning as C99 and as C++, against the library in
# BUILD_DIR, and runs tests/header/validate.c on it. NAME is what its arrays' names begin with.
# Prints one line; exits with 1 if the header fails, and 2 on bad usage.
set -eu

usage() {
    echo "$1; usage: validate-header.sh BUILD_DIR HEADER NAME" >&2
    exit 2
}

[ $# -eq 3 ] || usage 'three arguments are needed'
build=$1 header=$2 name=$3
top=$(dirname "$0")/../..
[ -r "$build/librowsmith.a" ] || usage "$build/librowsmith.a is missing; run make"
[ -r "$header" ] || usage "cannot read $header"
# As `rowsmith emit` does, so that the NAME given to it works here too.
name=$(printf %s "$name" | LC_ALL=C tr -cs 'A-Za-z0-9' _)
upper=$(printf %s "$name" | LC_ALL=C tr a-z A-Z)
grep -q "^#define ${upper}_STAGES " "$header" || usage "$header defines no ${upper}_STAGES"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

with_header() {
    "$@" -Wall -Wextra -Wpedantic -Wconversion -Werror -include "$header" \
        "-DNAMED(key)=${name}_##key" "-DMACRO(key)=${upper}_##key" || {
        echo "$header: FAILED: it does not compile cleanly"
        exit 1
    }
}

with_header ${CXX:-c++} -std=c++11 -fsyntax-only -x c++ /dev/null
with_header ${CC:-cc} -std=c99 -c "$top/tests/header/arrays.c" -o "$work/arrays.o"
${CC:-cc} -std=c11 ${SANITIZE:-} -I"$top" -I"$top/include" $(cat "$build/cppflags") \
    -c "$top/tests/header/validate.c" -o "$work/validate.o"
${CC:-cc} ${SANITIZE:-} ${LDFLAGS:-} "$work/validate.o" "$work/arrays.o" "$build/librowsmith.a" \
    $(cat "$build/libs") -pthread -lm -o "$work/validate"
"$work/validate" "$header"
