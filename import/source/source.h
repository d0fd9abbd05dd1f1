/* Evaluating a source file. It is parsed and its values are worked out; it is never run. */
#ifndef RS_IMPORT_SOURCE_SOURCE_H
#define RS_IMPORT_SOURCE_SOURCE_H

#include "import/source/values.h"

/* RS_LANGUAGE_FRAGMENT if the extension names no language. */
rs_language rs_language_of_path(const char *path);

/* By the extension of `path`, which may be NULL, and then by the content. */
rs_language rs_language_of(const char *path, const char *text);
const char *rs_language_name(rs_language language);

/* Evaluates UTF-8 text. It cannot fail: what is not understood is unknown, or a gap. */
rs_source *rs_source_evaluate(const char *text, rs_language language);
void rs_source_free(rs_source *source);

#endif
