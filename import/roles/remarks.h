/* Passing on to the report what the evaluator noticed about an entry. */
#ifndef RS_IMPORT_ROLES_REMARKS_H
#define RS_IMPORT_ROLES_REMARKS_H

#include "import/roles/array.h"
#include "tableau/build.h"

/* An integer division or a ^ that changed the entry becomes a fault, and an assumption a note. */
void rs_report_remarks(rs_builder *builder, const rs_term *term, const rs_entry *entry);

/* Whether the program computes another number than its author meant. */
bool rs_term_is_miscomputed(const rs_term *term);

#endif
