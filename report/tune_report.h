/* Views of a tuning's result. The caller frees each. */
#ifndef RS_REPORT_TUNE_REPORT_H
#define RS_REPORT_TUNE_REPORT_H

#include "derive/tune/tuned.h"

/* The verdict first, then the gains by problem and error, and a plot in characters. */
char *rs_tuned_text(const rs_tuned *tuned);

/* The same figures, with every run. */
char *rs_tuned_json(const rs_tuned *tuned);

#endif
