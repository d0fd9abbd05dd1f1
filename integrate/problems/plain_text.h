/* Reading text files of names and floating-point numbers, as Fortran and C programs write them. */
#ifndef RS_INTEGRATE_PROBLEMS_PLAIN_TEXT_H
#define RS_INTEGRATE_PROBLEMS_PLAIN_TEXT_H

#include "base/status.h"

/* The file as rs_decode_text gives it, for the caller to free; NULL after a failure. */
char *rs_read_plain_text(const char *path, rs_error *error);

/* The length of the name that starts at `text`: a letter or _, then those and digits. */
size_t rs_name_length(const char *text);

/* Reads a number without a sign, such as 2, .5 or 1.5D-3, in any locale. Returns its length, which
 * is 0 if there is none. With `bare_exponent` it also takes 1.5-100, which is how Fortran prints an
 * exponent of three digits. */
size_t rs_scan_real(double *value, const char *text, bool bare_exponent);

bool rs_has_extension(const char *path, const char *extension);

/* Frees each of them, and the array. */
void rs_free_strings(char **strings, int count);

#endif
