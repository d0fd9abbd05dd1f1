/* A table while a reader fills it. All readers end here, so all tables pass the same checks. */
#ifndef RS_TABLEAU_BUILD_H
#define RS_TABLEAU_BUILD_H

#include "base/text.h"
#include "tableau/tableau.h"

typedef struct {
    rs_tableau *table;
    const char *origin;
    rs_error *error;
    slong budget; /* see rs_number_parse_within */
    rs_text reading;
} rs_builder;

/* Fails with RS_BAD_INPUT and "origin:line: " before the message. */
#define rs_build_fail(builder, line, ...)                                                          \
    (rs_error_set((builder)->error, RS_BAD_INPUT, __VA_ARGS__),                                    \
     rs_error_prefix((builder)->error, "%s:%d", (builder)->origin, line), RS_BAD_INPUT)

/* Creates a part whose entries are all implied zeros. */
void rs_build_empty(rs_builder *builder, rs_part part, int rows);

/* Makes `to` an implied whole number. */
void rs_build_constant(rs_entry *to, int value);

/* Adds a clause to the account of how the file was read. */
RS_PRINTF(2) void rs_build_note(rs_builder *builder, const char *format, ...);

/* Settles the scheme as far as the arrays tell it, and checks triangles and gamma. `forced` is the
 * user's choice of scheme, if any; `line` is where the table starts. */
rs_status rs_build_settle(rs_builder *builder, rs_scheme forced, int line);

/* Hands over the table if `status` is RS_OK, and releases the rest. Returns `status`. */
rs_status rs_build_finish(rs_builder *builder, rs_tableau **table, rs_status status);

#endif
