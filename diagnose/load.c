/* Loading a table: reading it, then settling what only the order conditions can tell. */
#include <string.h>

#include "base/bundle.h"
#include "diagnose/scheme.h"
#include "import/read.h"

rs_status rs_tableau_load_text(rs_tableau **table, const char *bytes, size_t length,
                               const char *origin, const rs_load_options *options,
                               rs_error *error) {
    const rs_load_options defaults = {0};
    const rs_status status =
        rs_tableau_read(table, bytes, length, origin, options ? options : &defaults, error);
    if (status == RS_OK && (*table)->scheme == RS_SCHEME_AUTO)
        rs_settle_scheme(*table);
    return status;
}

rs_status rs_tableau_load(rs_tableau **table, const char *name, const rs_load_options *options,
                          rs_error *error) {
    *table = NULL;
    rs_text bytes = {0};
    rs_status status = rs_read_input(&bytes, name, RS_BUNDLED_TABLE, error);
    if (status == RS_OK)
        status = rs_tableau_load_text(table, rs_text_string(&bytes), bytes.length,
                                      strcmp(name, "-") == 0 ? "<stdin>" : name, options, error);
    rs_text_clear(&bytes);
    return status;
}
