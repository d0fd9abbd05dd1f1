/* Loading tables from JSON, source code and typeset text. */
#ifndef ROWSMITH_IMPORT_H
#define ROWSMITH_IMPORT_H

#include <stddef.h>

#include "rowsmith/tableau_type.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Loads a path, "-" for standard input, or a bundled table by name. */
RS_API rs_status rs_tableau_load(rs_tableau **table, const char *name,
                                 const rs_load_options *options, rs_error *error);

/* The same from memory; `origin` names the text in messages. */
RS_API rs_status rs_tableau_load_text(rs_tableau **table, const char *bytes, size_t length,
                                      const char *origin, const rs_load_options *options,
                                      rs_error *error);

#ifdef __cplusplus
}
#endif
#endif
