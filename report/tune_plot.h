/* Work against precision for a tuned table, its start and its rivals. */
#ifndef RS_REPORT_TUNE_PLOT_H
#define RS_REPORT_TUNE_PLOT_H

#include "derive/tune/comparison.h"

/* A panel for each case compared, up to a few of each problem. The caller frees it. */
char *rs_comparison_svg(const rs_comparison *comparison);

/* Appends the first case compared, drawn in characters. */
void rs_comparison_draw(rs_text *text, const rs_comparison *comparison);

#endif
