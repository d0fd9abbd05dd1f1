/* All the tables of a file. */
#include <string.h>
#include <strings.h>

#include "base/bundle.h"
#include "base/memory.h"
#include "import/read.h"

struct rs_import {
    rs_imported_table entry;
    rs_tableau *table;
    rs_error failure;
};

static rs_load_options load_options(const rs_import_options *options) {
    return options ? (rs_load_options){options->scheme, options->form, options->table}
                   : (rs_load_options){0};
}

rs_status rs_tableau_import(rs_tableau **table, const char *name, const rs_import_options *options,
                            rs_error *error) {
    const rs_load_options load = load_options(options);
    return rs_tableau_load(table, name, &load, error);
}

rs_status rs_import_text(rs_import **import, const char *bytes, size_t length, const char *origin,
                         const rs_import_options *options, rs_error *error) {
    (void)error;
    const rs_load_options load = load_options(options);
    rs_import *found = *import = RS_NEW(rs_import, 1);
    rs_tableau_load_text(&found->table, bytes, length, origin, &load, &found->failure);
    found->entry = (rs_imported_table){found->table ? found->table->name : "table", 1, 1,
                                       found->table, found->table ? NULL : found->failure.message};
    return RS_OK;
}

rs_status rs_import_file(rs_import **import, const char *name, const rs_import_options *options,
                         rs_error *error) {
    *import = NULL;
    rs_text bytes = {0};
    rs_status status = rs_read_input(&bytes, name, RS_BUNDLED_TABLE, error);
    if (status == RS_OK)
        status = rs_import_text(import, rs_text_string(&bytes), bytes.length,
                                strcmp(name, "-") == 0 ? "<stdin>" : name, options, error);
    rs_text_clear(&bytes);
    return status;
}

int rs_import_count(const rs_import *import) {
    return import->table || !strstr(import->failure.message, "found no table");
}

const rs_imported_table *rs_import_at(const rs_import *import, int index) {
    return index >= 0 && index < rs_import_count(import) ? &import->entry : NULL;
}

void rs_import_free(rs_import *import) {
    if (import)
        rs_tableau_free(import->table);
    free(import);
}

bool rs_import_reads_path(const char *path) {
    static const char *const extensions[] = {".c",  ".h",  ".cc", ".cpp", ".hpp",  ".f",   ".f90",
                                             ".py", ".jl", ".m",  ".rs",  ".java", ".json"};
    const char *dot = strrchr(path, '.');
    for (int k = 0; dot && k < RS_COUNT(extensions); k++)
        if (strcasecmp(dot, extensions[k]) == 0)
            return true;
    return false;
}
