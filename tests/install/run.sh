#!/bin/bash
# Installs from the tarball, from the .deb and from a git clone, each into a scratch folder, then
# deletes the sources and uses what was installed. Run it from the top of the checkout.
set -euo pipefail
top=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix="$work/my prefix"
strict='-Wall -Wextra -Wpedantic -Werror'
unset MAKEFLAGS MFLAGS BUILD
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig

quick_make() {
    make -s -j"$(nproc)" CFLAGS=-O0 LDCONFIG=true "$@"
}

derives() { # the installed command
    cd "$(mktemp -d -p "$work")"
    "$1" derive tsit5da -o derived.json
    "$1" check derived.json
}

# pkg-config escapes the space in the prefix, and xargs undoes that.
compile() {
    pkg-config --cflags --libs rowsmith | xargs "$@" $strict -Wl,-rpath,"$prefix/lib"
}

test_build_from_tarball() {
    make -s -C "$top" dist BUILD="$work/dist"
    tar -xf dist/rowsmith-*.tar.gz
    cd rowsmith-*/
    quick_make install PREFIX="$prefix"

    quick_make install DESTDIR="$work/stage" PREFIX=/opt/rowsmith
    grep -qx prefix=/opt/rowsmith "$work/stage/opt/rowsmith/lib/pkgconfig/rowsmith.pc"
    touch "$work/stage/opt/rowsmith/include/rowsmith/mine.h"
    quick_make uninstall DESTDIR="$work/stage" PREFIX=/opt/rowsmith
    [ "$(find "$work/stage" ! -type d -printf %f)" = mine.h ]

    quick_make dist
    cmp build/rowsmith-*.tar.gz "$work"/dist/rowsmith-*.tar.gz
    quick_make deb
    mv build/*.deb "$work"
    rm -rf "$PWD"
}

test_tarball_derives() {
    derives "$prefix/bin/rowsmith"
}

# dpkg works on a root of its own here, so apt is asked about the dependencies.
test_deb_derives() {
    apt-get install --simulate ./*.deb
    dpkg-deb --field ./*.deb Depends | grep libflint
    mkdir -p root/var/lib/dpkg
    touch root/var/lib/dpkg/status
    PATH=$PATH:/usr/sbin:/sbin
    options=(--root="$work/root" --log="$work/dpkg.log" --force-not-root --force-depends)
    dpkg "${options[@]}" --install ./*.deb
    derives "$work/root/usr/bin/rowsmith"
    dpkg "${options[@]}" --purge rowsmith
    [ ! -e "$work/root/usr" ]
}

test_clone_derives() {
    git clone -q "file://$top" clone
    quick_make -C clone install PREFIX="$work/cloned"
    rm -rf clone
    derives "$work/cloned/bin/rowsmith"
}

test_version_manual_and_completion() {
    "$prefix/bin/rowsmith" --version | grep -x "rowsmith $(pkg-config --modversion rowsmith)"
    groff -man -ww -Tascii -P-cbou "$prefix/share/man/man1/rowsmith.1" >manual 2>warnings
    cat warnings
    [ ! -s warnings ]
    grep 'rowsmith derive RECIPE' manual
    . "$prefix/share/bash-completion/completions/rowsmith"
    complete -p rowsmith
}

test_only_public_symbols_are_exported() {
    readelf -d "$prefix/lib/librowsmith.so" | grep 'SONAME.*\[librowsmith\.so\.[0-9]*\]'
    cat "$prefix"/include/rowsmith/*.h | tr '\n' ' ' | grep -o 'RS_API [^(;#]*(' |
        sed -n 's/.*[ *]\(rs_[a-z0-9_]*\)($/\1/p' | sort >declared
    nm -D --defined-only "$prefix/lib/librowsmith.so" | awk '{ print $3 }' | sort >exported
    [ -s declared ]
    diff declared exported
    # Even the inner names of the static library keep out of a user's way.
    nm -g --defined-only "$prefix/lib/librowsmith.a" |
        awk 'NF == 3 && $3 !~ /^rs_/ { print; found = 1 } END { exit found }'
}

test_each_header_stands_alone() {
    for header in "$prefix"/include/rowsmith/*.h; do
        echo "#include <rowsmith/${header##*/}>" >alone.c
        ${CC:-cc} -std=c99 $strict -I"$prefix/include" -fsyntax-only alone.c
        ${CXX:-c++} -std=c++11 $strict -I"$prefix/include" -fsyntax-only -x c++ alone.c
        [ "${header##*/}" = rowsmith.h ] ||
            grep "rowsmith/${header##*/}" "$prefix/include/rowsmith/rowsmith.h"
    done
}

test_examples() {
    cp -r "$prefix/share/doc/rowsmith/examples" .
    cd examples
    PATH=$prefix/bin:$PATH make -s CFLAGS="-std=c99 $strict"
    ./check_table tsit5da | grep 'order 5'
    sed 's|3544/2565|3554/2565|' "$top/data/tables/fehlberg45.json" >slip.json
    if ./check_table slip.json >found; then return 1; fi
    grep -F 'alpha[6,3]' found
    ./solve_dae
    ./derive_method >mine.json
    "$prefix/bin/rowsmith" check mine.json
    ldd check_table | grep -F "$prefix/lib/librowsmith.so"
}

test_static_library() {
    pkg-config --cflags --libs --static rowsmith | sed 's/-lrowsmith/-l:librowsmith.a/' |
        xargs ${CC:-cc} "$prefix/share/doc/rowsmith/examples/check_table.c" -o static
    ./static tsit5da
    if ldd static | grep librowsmith; then return 1; fi
}

test_threads_from_cpp() {
    compile ${CXX:-c++} -std=c++11 -pthread "$top/tests/install/threads.cpp" -o threads
    ./threads
}

passed=0 failed=0 skipped=0
for name in build_from_tarball tarball_derives deb_derives clone_derives \
    version_manual_and_completion only_public_symbols_are_exported each_header_stands_alone \
    examples static_library threads_from_cpp; do
    if [ $name = clone_derives ] && [ ! -e .git ]; then
        echo "$name: skipped, as this is not a git checkout"
        skipped=1
        continue
    fi
    # In the background, because the shell ignores -e in whatever `if` tests.
    (cd "$work" && set -x && "test_$name") >"$work/log" 2>&1 &
    if wait $!; then
        echo "$name: ok"
        passed=$((passed + 1))
    else
        tail -n 30 "$work/log"
        echo "$name: FAILED"
        failed=$((failed + 1))
    fi
done
echo "install: $passed passed, $failed failed, $skipped skipped"
[ $failed -eq 0 ]
