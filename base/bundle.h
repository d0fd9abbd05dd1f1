/* The recipes and tables compiled into the library. */
#ifndef RS_BASE_BUNDLE_H
#define RS_BASE_BUNDLE_H

#include "base/status.h"
#include "base/text.h"

typedef struct {
    rs_bundled_kind kind;
    const char *name, *text;
} rs_bundled;

/* Ends with an entry whose name is NULL. */
extern const rs_bundled rs_bundle[];

/* Reads a path, "-", or else a bundled file by its name in any case. */
rs_status rs_read_input(rs_text *bytes, const char *name, rs_bundled_kind kind, rs_error *error);

#endif
