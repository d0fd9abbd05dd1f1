/* Work against precision for a tuned table, its start and its rivals. */
#ifndef RS_REPORT_TUNE_PLOT_H
#define RS_REPORT_TUNE_PLOT_H

#include "derive/tune/comparison.h"

/* Appends the first case compared, drawn in characters. */
void rs_comparison_draw(rs_text *text, const rs_comparison *comparison);

#endif
