/* A position in a one-line formula, and the tokens that such formulas share. */
#ifndef RS_BASE_CURSOR_H
#define RS_BASE_CURSOR_H

#include "base/number.h"

/* After the first failure `status` stays set and every call does nothing, so a parser need test
 * it only where it would loop. */
typedef struct {
    const char *at;
    int last_stage; /* the value of `s` in an index */
    int stages;     /* the largest index */
    rs_status status;
    rs_error *error;
} rs_cursor;

/* First to last, from 0. */
typedef struct {
    int first, last;
} rs_range;

/* The next character that is not a space; 0 at the end or after a failure. */
char rs_cursor_peek(rs_cursor *cursor);

/* Steps over `token` if it is next. A word must not go on with a letter. */
bool rs_cursor_accept(rs_cursor *cursor, const char *token);
void rs_cursor_expect(rs_cursor *cursor, const char *token);
void rs_cursor_expect_end(rs_cursor *cursor);

/* Fails with "expected `wanted` at ...". */
void rs_cursor_fail(rs_cursor *cursor, const char *wanted);

/* A decimal or a fraction without sign; false if none is next. */
bool rs_cursor_number(fmpq_t value, rs_cursor *cursor);

int rs_cursor_integer(rs_cursor *cursor, int most);

/* A stage, written from 1: "7", "s", "s-1", "s+2". */
int rs_cursor_stage(rs_cursor *cursor);

/* A stage, or "2..s". */
rs_range rs_cursor_range(rs_cursor *cursor);

#endif
