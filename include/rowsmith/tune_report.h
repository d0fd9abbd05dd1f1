/* The report of a tuning, as `rowsmith tune` gives it. Release each string with rs_free. */
#ifndef ROWSMITH_TUNE_REPORT_H
#define ROWSMITH_TUNE_REPORT_H

#include "rowsmith/tune.h"

#ifdef __cplusplus
extern "C" {
#endif

RS_API char *rs_tuned_text(const rs_tuned *tuned);

/* docs/tuning.md describes the keys. */
RS_API char *rs_tuned_json(const rs_tuned *tuned);

/* Work against precision, on the cases that were compared. */
RS_API char *rs_tuned_svg(const rs_tuned *tuned);

#ifdef __cplusplus
}
#endif
#endif
