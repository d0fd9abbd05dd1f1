/* Writing a table as source code for a language or a solver. */
#ifndef ROWSMITH_EMIT_H
#define ROWSMITH_EMIT_H

#include <stdbool.h>

#include "rowsmith/tableau.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Zero it, or pass NULL, for the defaults. */
typedef struct {
    rs_form form;     /* AUTO: the one that the target needs, or else the table's own */
    const char *name; /* begins the identifiers; NULL takes the table's name in lower case */
    int digits;       /* of the decimals in c, julia and latex; 0 lets the format choose */
    bool force;       /* write although the table has a fault, or the text reads back otherwise */
    int reserved[8];  /* leave zero */
} rs_emit_options;

/* The name of format 0, 1, ..., or NULL past the last. */
RS_API const char *rs_emit_format(int index);

/* Checks the table and writes it in the named format. `notes`, unless NULL, receives what the user
 * should know, one sentence or more a line, and often nothing. Release both strings with rs_free;
 * on failure they are NULL. RS_FAULT if the table has a fault. RS_UNSUPPORTED if the format cannot
 * hold it, or the text does not read back as the same method with the same verdict. */
RS_API rs_status rs_emit(char **text, char **notes, const rs_tableau *table, const char *format,
                         const rs_emit_options *options, rs_error *error);

/* The same for a tableau file in JSON, of plain decimals and fractions. A table with a fault is
 * written too, if the copy shows a fault. Of the options, `form` and `force` apply. */
RS_API rs_status rs_convert(char **json, char **notes, const rs_tableau *table,
                            const rs_emit_options *options, rs_error *error);

#ifdef __cplusplus
}
#endif
#endif
