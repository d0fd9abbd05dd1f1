#!/bin/sh
# Writes a C program that prints the value of each enumerator, the size of each struct, and the
# offset and size of each member that the headers under the given folder declare.
set -eu
cat <<'END'
#include <stddef.h>
#include <stdio.h>
#include <rowsmith/rowsmith.h>
#define CONSTANT(name) printf(#name " %d\n", (int)name);
#define SIZE(type) printf(#type " %zu\n", sizeof(type));
#define MEMBER(type, name) \
    printf(#type "." #name " %zu %zu\n", offsetof(type, name), sizeof(((type *)0)->name));
int main(void) {
END
${CC:-cc} -E -P -I"$1" "$1/rowsmith/rowsmith.h" | tr '\n' ' ' |
    grep -oE 'typedef (struct|enum) \{[^}]*\} rs_[a-z_]+' | while read -r declaration; do
    type=${declaration##* }
    case $declaration in
    'typedef enum'*) echo "$declaration" | grep -oE 'RS_[A-Z_]+' | sed 's/.*/CONSTANT(&)/' ;;
    *)
        # Only the library makes these, so they may grow at the end.
        case $type in
        rs_summary | rs_progress | rs_tune_progress | rs_imported_table) ;;
        *) echo "SIZE($type)" ;;
        esac
        echo "$declaration" | sed -E 's/\(\*([a-z_]+)\)\([^)]*\)/\1/g; s/\[[0-9]+\]//g' |
            grep -oE '[a-z_0-9]+[,;]' | tr -d ',;' | grep -vx reserved |
            sed "s/.*/MEMBER($type, &)/"
        ;;
    esac
done
echo '}'
