/* One scanner for C, C++, Fortran, Julia, MATLAB, Python and Rust. Comments of every kind go, and
 * continued lines are joined. */
#ifndef RS_IMPORT_PASTE_TOKENS_H
#define RS_IMPORT_PASTE_TOKENS_H

#include <stdbool.h>

#include "base/status.h"

/* Any other kind is the symbol itself: '=' for every way to assign, '^' for every way to raise,
 * '[' and ']' for Fortran's (/ and /) too, and '\n'. */
enum {
    RS_TOKEN_END = 0,
    RS_TOKEN_NUMBER = 256, /* its text is in the grammar of base/number.h */
    RS_TOKEN_NAME,         /* with its owners, as in np.array or B->A */
    RS_TOKEN_STRING,       /* its text has no quotes */
    RS_TOKEN_SCOPE,        /* :: */
    RS_TOKEN_UPDATE,       /* += and the like */
    RS_TOKEN_DEFINE,       /* #define */
    RS_TOKEN_OTHER
};

typedef struct {
    const char *text;
    int kind, line;
    int partner; /* the index of the bracket that closes this one, or 0 */
    bool spaced; /* blanks come before it */
} rs_token;

typedef struct {
    rs_token *items; /* starts with '\n', and ends with several RS_TOKEN_END */
    int count;       /* without those at the end */
    char *strings;
    bool zero_based; /* square brackets count from 0 */
} rs_tokens;

/* Call rs_tokens_clear whether or not it succeeds. */
rs_status rs_tokenize(rs_tokens *tokens, const char *text, const char *origin, rs_error *error);
void rs_tokens_clear(rs_tokens *tokens);

static inline bool rs_token_opens(const rs_token *token) {
    return token->kind == '(' || token->kind == '[' || token->kind == '{';
}

#endif
