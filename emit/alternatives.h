/* Naming bundled methods that fit a target which the user's table does not. */
#ifndef RS_EMIT_ALTERNATIVES_H
#define RS_EMIT_ALTERNATIVES_H

#include "emit/emission.h"

/* A sentence that names the best few, those of `scheme` first. The format must have a `fit`. The
 * caller frees the sentence. */
char *rs_bundled_alternatives(const rs_output_format *format, rs_scheme scheme);

#endif
