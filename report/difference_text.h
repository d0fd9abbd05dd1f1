/* The comparison of two tables, as text and as JSON. `files` are where the two came from. */
#ifndef RS_REPORT_DIFFERENCE_TEXT_H
#define RS_REPORT_DIFFERENCE_TEXT_H

#include "base/text.h"
#include "check/diagnose/difference.h"

void rs_difference_add_text(rs_text *text, const rs_difference *difference,
                            const char *const files[2]);
void rs_difference_add_json(rs_text *text, const rs_difference *difference,
                            const char *const files[2]);

#endif
