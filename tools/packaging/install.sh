#!/bin/sh
# install.sh install|uninstall. tools/mk/install.mk passes the folders in the environment.
set -eu
umask 022
docs=$DATADIR/doc/rowsmith

# Calls `put MODE SOURCE TARGET` or `link NAME TARGET` for every file, so that both directions
# work from one list.
each_file() {
    put 755 "$BUILD/rowsmith" "$BINDIR/rowsmith"
    put 644 "$BUILD/librowsmith.a" "$LIBDIR/librowsmith.a"
    put 644 "$BUILD/librowsmith.so.$VERSION" "$LIBDIR/librowsmith.so.$VERSION"
    link "librowsmith.so.$VERSION" "$LIBDIR/$SONAME"
    link "$SONAME" "$LIBDIR/librowsmith.so"
    put 644 "$made/rowsmith.pc" "$LIBDIR/pkgconfig/rowsmith.pc"
    put 644 "$made/rowsmith.1" "$DATADIR/man/man1/rowsmith.1"
    put 644 "$made/completion" "$DATADIR/bash-completion/completions/rowsmith"
    for file in include/rowsmith/*.h; do
        put 644 "$file" "$INCLUDEDIR/${file#include/}"
    done
    for file in README.md LICENSE docs/*.md docs/images/* examples/* examples/*/* \
        data/mechanisms/*.json data/recipes/*.json; do
        if [ -f "$file" ]; then put 644 "$file" "$docs/$file"; fi
    done
}

pkg_config_path() {
    case $1 in "$PREFIX"/*) set -- "\${prefix}${1#"$PREFIX"}" ;; esac
    printf '%s\n' "$1" | sed 's/ /\\ /g'
}

pkg_config_file() {
    cat <<END
prefix=$(pkg_config_path "$PREFIX")
libdir=$(pkg_config_path "$LIBDIR")
includedir=$(pkg_config_path "$INCLUDEDIR")

Name: Rowsmith
Description: Check, derive, refine, emit and run Rosenbrock methods
Version: $VERSION
Cflags: -I\${includedir}
Libs: -L\${libdir} -lrowsmith
Libs.private: $(cat "$BUILD/libs") -pthread -ldl -lm
END
}

for folder in "$BINDIR" "$LIBDIR" "$INCLUDEDIR" "$DATADIR"; do
    case $folder in /*) ;; *)
        echo "rowsmith: '$folder' is not an absolute path; write PREFIX=\$HOME/..., not ~/..." >&2
        exit 2
        ;;
    esac
done

# Not in the build folder, where `sudo make install` would leave files of root's.
made=$(mktemp -d)
trap 'rm -rf "$made"' EXIT

if [ "$1" = install ]; then
    pkg_config_file >"$made/rowsmith.pc"
    "$BUILD/rowsmith" help --man >"$made/rowsmith.1"
    "$BUILD/rowsmith" help --completion >"$made/completion"
    put() { mkdir -p "$DESTDIR${3%/*}" && install -m "$1" "$2" "$DESTDIR$3"; }
    link() { ln -sf "$1" "$DESTDIR$2"; }
    each_file
    echo "Installed $DESTDIR$BINDIR/rowsmith, with the library in $DESTDIR$LIBDIR"
else
    put() { rm -f "$DESTDIR$3"; }
    link() { rm -f "$DESTDIR$2"; }
    each_file
    for folder in "$DESTDIR$INCLUDEDIR/rowsmith" "$DESTDIR$docs"; do
        if [ -d "$folder" ]; then find "$folder" -type d -empty -delete; fi
    done
    echo "Removed Rowsmith from $DESTDIR$PREFIX"
fi

if [ -z "$DESTDIR" ] && [ "$(id -u)" -eq 0 ] && [ "$(uname -s)" = Linux ]; then
    $LDCONFIG || echo "rowsmith: ldconfig failed; programs may not find $SONAME" >&2
fi
