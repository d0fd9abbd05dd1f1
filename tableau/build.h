/* Filling a table from blocks. All readers end here, so all accept the same shapes. */
#ifndef RS_TABLEAU_BUILD_H
#define RS_TABLEAU_BUILD_H

#include "base/text.h"
#include "tableau/block.h"
#include "tableau/tableau.h"

typedef struct {
    rs_tableau *table;
    const char *origin;
    rs_error *error;
    bool labels;  /* entries keep the names that the file gives them */
    slong budget; /* see rs_number_parse_within */
    rs_text reading;
} rs_builder;

/* Fails with RS_BAD_INPUT and "origin:line: " before the message. */
#define rs_build_fail(builder, line, ...)                                                          \
    (rs_error_set((builder)->error, RS_BAD_INPUT, __VA_ARGS__),                                    \
     rs_error_prefix((builder)->error, "%s:%d", (builder)->origin, line), RS_BAD_INPUT)

/* Starts the table. `counted` is the block that gave the number of stages. */
rs_status rs_build_start(rs_builder *builder, rs_scheme scheme, rs_form form, int stages,
                         const rs_block *counted);

/* Creates a part whose entries are all implied zeros. */
void rs_build_empty(rs_builder *builder, rs_part part, int rows);

/* Fills a part. A triangle may be square, ragged, without its first row, flat or packed by rows. */
rs_status rs_build_part(rs_builder *builder, rs_part part, const rs_block *block);

rs_status rs_build_number(rs_builder *builder, rs_number *number, const rs_block *block,
                          const rs_cell *cell);

/* Makes `to` an implied copy of the entry at the given place. */
void rs_build_copy(const rs_builder *builder, rs_entry *to, rs_part part, int row, int column);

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
