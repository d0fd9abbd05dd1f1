/* Assertions on SVG and HTML. */
#ifndef RS_TESTS_MARKUP_H
#define RS_TESTS_MARKUP_H

#include "tests/support/support.h"

/* Fails unless xmllint accepts the document. Our HTML is written so that it does. */
void assert_well_formed(const char *document);

int count_occurrences(const char *text, const char *part);

#endif
