/* Loading tables from JSON, source code and typeset text. */
#ifndef ROWSMITH_IMPORT_H
#define ROWSMITH_IMPORT_H

#include <stdbool.h>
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

/* Settles what a file leaves open. Zero it, or pass NULL, to let the reader decide. */
typedef struct {
    rs_scheme scheme;
    rs_form form;
    const char *table; /* a name, or a position from 1, in a file that holds several */
    const char *map;   /* "ROLE=NAME,...": the roles are the keys of a tableau file */
    size_t reserved[8];
} rs_import_options;

/* As rs_tableau_load, with the further options. */
RS_API rs_status rs_tableau_import(rs_tableau **table, const char *name,
                                   const rs_import_options *options, rs_error *error);

/* All the tables of one file. */
typedef struct rs_import rs_import;

/* Everything here belongs to the rs_import. */
typedef struct {
    const char *name;
    int line, column;        /* where the table starts, from 1 */
    const rs_tableau *table; /* NULL if it could not be read */
    const char *reason;      /* then why, starting with "file:line: "; else NULL */
} rs_imported_table;

/* Finds every table of a file, or with `options->table` those of that name. A file without tables
 * is no error, nor is a table that cannot be read. It fails on a file that cannot be opened or is
 * not text, and on bad options. `name` is as for rs_tableau_load. */
RS_API rs_status rs_import_file(rs_import **import, const char *name,
                                const rs_import_options *options, rs_error *error);

/* The same from memory. `origin` names the text in messages; its extension tells the language. */
RS_API rs_status rs_import_text(rs_import **import, const char *bytes, size_t length,
                                const char *origin, const rs_import_options *options,
                                rs_error *error);

RS_API int rs_import_count(const rs_import *import);

/* In the order of the file, from 0. NULL past the end. */
RS_API const rs_imported_table *rs_import_at(const rs_import *import, int index);

/* Safe on NULL. */
RS_API void rs_import_free(rs_import *import);

/* Whether a walk over a source tree should read a file, judging by its extension. */
RS_API bool rs_import_reads_path(const char *path);

#ifdef __cplusplus
}
#endif
#endif
