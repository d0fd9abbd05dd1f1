/* Users' text in emitted files. It stays text: it cannot end a comment, join or start a line, or
 * pass for the line that describes the table. */
#ifndef RS_EMIT_QUOTE_H
#define RS_EMIT_QUOTE_H

#include <stdbool.h>

#include "base/text.h"

/* Appends `key: "string"` as comment lines that open with `comment`. The string has JSON's
 * escapes, and a long one goes on in further quoted pieces: within `width` columns, if that is not
 * 0. */
void rs_quote_comment(rs_text *text, const char *comment, const char *key, const char *string,
                      int width);

/* Appends the string as one line of LaTeX text. */
void rs_quote_latex(rs_text *text, const char *string);

/* An identifier in every language that we write: ASCII letters, digits and single underscores
 * from the string. The caller frees it. */
char *rs_quote_identifier(const char *string, bool lower_case);

#endif
