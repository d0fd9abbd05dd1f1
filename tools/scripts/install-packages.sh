#!/bin/sh
# Installs those of the named Debian packages that are missing. NAME? may be absent from the
# archive. Without dpkg it names them and lets the build find out what is there.
set -eu

if ! command -v dpkg-query >/dev/null; then
    echo "Not a Debian system: the equivalents of these packages must be present: $*" >&2
    exit 0
fi

available() {
    apt-cache policy "$1" 2>/dev/null | grep -q 'Candidate: [0-9]'
}

required='' optional=''
for word in "$@"; do
    name=${word%\?}
    if dpkg-query -W -f '${Status}\n' "$name" 2>/dev/null | grep -q 'ok installed'; then
        continue
    elif [ "$name" = "$word" ]; then
        required="$required $name"
    else
        optional="$optional $name"
    fi
done

wanted() {
    printf %s "$required"
    for name in $optional; do
        if available "$name"; then printf ' %s' "$name"; fi
    done
}

give_up() {
    echo "Cannot install packages ($1). As root, run: apt-get install$(wanted)" >&2
    exit 1
}

[ -n "$(wanted)" ] || exit 0
sudo=''
if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null || give_up 'not root, and no sudo'
    sudo=sudo
fi
$sudo apt-get update -qq || give_up 'apt-get update failed'
echo "Installing missing packages:$(wanted)" >&2
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    $(wanted) >/dev/null || give_up 'apt-get install failed'
