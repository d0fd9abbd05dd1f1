/* An evaluated source file as text. */
#ifndef RS_TESTS_DESCRIBED_H
#define RS_TESTS_DESCRIBED_H

#include "import/source/source.h"

/* Every scope with its values and calls, and then the gaps. */
void describe_source(rs_text *text, const rs_source *source);

#endif
