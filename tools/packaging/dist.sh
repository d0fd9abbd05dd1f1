#!/bin/sh
# dist.sh TARBALL: packs the sources as they stand. In a clone these are the files that git tracks.
set -eu
tarball=$1
mkdir -p "$(dirname "$tarball")"

if [ -e .git ]; then
    time=$(git log -1 --format=%ct)
    sources() { git ls-files -z; }
else
    time=$(stat -c %Y Makefile)
    sources() {
        find . \( -path ./build -o -samefile "$(dirname "$tarball")" \) -prune -o -type f \
            -printf '%P\0' | LC_ALL=C sort -z
    }
fi

# Fixed owners and times make the same sources give the same bytes.
sources | tar --null --files-from=- --transform="s|^|$(basename "$tarball" .tar.gz)/|S" \
    --owner=0 --group=0 --numeric-owner --mode=go=rX,u+w --mtime="@$time" \
    --use-compress-program='gzip -9n' -cf "$tarball.part"
mv "$tarball.part" "$tarball"
echo "$tarball"
