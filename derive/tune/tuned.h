/* The result of a tuning, as the reports see it. */
#ifndef RS_DERIVE_TUNE_TUNED_H
#define RS_DERIVE_TUNE_TUNED_H

#include "derive/tune/gain.h"
#include "derive/tune/starts.h"

struct rs_tuned {
    rs_workload workload;
    rs_tuning_outcome outcome;
    rs_comparison comparison;
};

#endif
