#!/bin/sh
# deb.sh BUILD_DIR VERSION SONAME: packs the tree that `make deb` has installed in BUILD_DIR/deb.
set -eu
umask 022
build=$(cd "$1" && pwd) version=$2 soname=$3
root=$build/deb
architecture=$(dpkg --print-architecture)
program=$root/usr/bin/rowsmith
library=$(find "$root" -name "librowsmith.so.$version")

strip --strip-unneeded "$program" "$library"
strip --strip-debug "$(dirname "$library")/librowsmith.a"
gzip -9n "$root/usr/share/man/man1/rowsmith.1"
cp LICENSE "$root/usr/share/doc/rowsmith/copyright"

# dpkg-shlibdeps insists on a source package around it.
mkdir -p "$root/DEBIAN" "$root/debian"
touch "$root/debian/control"
depends=$(cd "$root" && dpkg-shlibdeps --warnings=0 -O "$program" "$library")
rm -r "$root/debian"

cat >"$root/DEBIAN/control" <<END
Package: rowsmith
Version: $version
Architecture: $architecture
Maintainer: ${MAINTAINER:-The Rowsmith project}
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: ${depends#shlibs:Depends=}
Section: math
Priority: optional
Description: check, derive, refine and emit Rosenbrock methods
 The rowsmith command, with the shared and static library and their headers.
END
echo "librowsmith ${soname##*.} rowsmith (>= $version)" >"$root/DEBIAN/shlibs"
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
(cd "$root" && find usr -type f -exec md5sum {} + | LC_ALL=C sort -k2 >DEBIAN/md5sums)

package=$build/rowsmith_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "$package"
