#include "base/bundle.h"

#include <stdbool.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/suggest.h"

rs_status rs_read_input(rs_text *bytes, const char *name, rs_bundled_kind kind, rs_error *error) {
    struct stat file;
    const int exists = stat(name, &file) == 0;
    if (strcmp(name, "-") == 0 || strchr(name, '/') || (exists && !S_ISDIR(file.st_mode)))
        return rs_read_file(bytes, name, error);
    rs_suggestion suggestion = {.typed = name};
    bool other_kind = false;
    for (const rs_bundled *entry = rs_bundle; entry->name; entry++) {
        const bool named = strcasecmp(entry->name, name) == 0;
        other_kind |= named;
        if (entry->kind != kind)
            continue;
        if (named) {
            rs_text_add(bytes, entry->text);
            return RS_OK;
        }
        rs_suggest(&suggestion, entry->name);
    }
    if (exists)
        return rs_read_file(bytes, name, error);
    const bool table = kind == RS_BUNDLED_TABLE;
    const char *other = table ? "; that is a recipe, which `rowsmith derive` makes a table from"
                              : "; that is a table";
    return rs_fail(error, RS_IO_ERROR, "%s: no such file or bundled %s%s", name,
                   table ? "table" : "recipe", other_kind ? other : suggestion.hint);
}
