/* The parts of source text that hold no tokens, in all the languages at once. */
#ifndef RS_IMPORT_PASTE_COMMENTS_H
#define RS_IMPORT_PASTE_COMMENTS_H

#include <stdbool.h>

/* What the text as a whole says about symbols that languages use differently. */
typedef struct {
    bool slash_comments; /* a double slash is never Julia's exact fraction */
    bool fixed_form;     /* Fortran in columns */
    bool decimal_commas;
} rs_dialect;

rs_dialect rs_dialect_of(const char *text);

/* The end of the comment or continuation mark at `at`, or `at` if there is none. `after_value`
 * says that a number, name or closing bracket came last. */
const char *rs_skip_comment(const char *text, const char *at, const rs_dialect *dialect,
                            bool after_value);

#endif
