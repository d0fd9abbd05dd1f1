/* The comment that opens every emitted file: the line that `rowsmith check` reads back, the
 * table's provenance, how to use the file, and the formulas of its scheme. */
#ifndef RS_EMIT_PREAMBLE_H
#define RS_EMIT_PREAMBLE_H

#include "emit/emission.h"

/* Call it after the format has written the body. */
void rs_preamble_add(rs_text *text, const rs_emission *emission, const rs_output_format *format);

#endif
