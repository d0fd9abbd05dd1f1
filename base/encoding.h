/* Turning the bytes that people save into the plain UTF-8 that our readers take. */
#ifndef RS_BASE_ENCODING_H
#define RS_BASE_ENCODING_H

#include "base/status.h"
#include "base/text.h"

/* Appends the text in `bytes`: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or
 * else Windows-1252. Line ends become \n, the Unicode minus '-', and odd spaces ' '; invisible
 * characters go. Fails, naming `origin`, on binary data and past the size limit. */
rs_status rs_decode_text(rs_text *text, const char *bytes, size_t length, const char *origin,
                         rs_error *error);

#endif
