#include "base/bundle.h"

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
    for (const rs_bundled *entry = rs_bundle; entry->name; entry++) {
        if (entry->kind != kind)
            continue;
        if (strcasecmp(entry->name, name) == 0) {
            rs_text_add(bytes, entry->text);
            return RS_OK;
        }
        rs_suggest(&suggestion, entry->name);
    }
    if (exists)
        return rs_read_file(bytes, name, error);
    return rs_fail(error, RS_IO_ERROR, "%s: no such file or bundled %s%s", name,
                   kind == RS_BUNDLED_TABLE ? "table" : "recipe", suggestion.hint);
}
