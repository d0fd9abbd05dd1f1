/* The numbers that a solver printed, and how precise they are. */
#ifndef RS_CHECK_PROBE_STATE_H
#define RS_CHECK_PROBE_STATE_H

#include "rowsmith/probe_step.h"

enum { RS_SINGLE_DIGITS = 7, RS_DOUBLE_DIGITS = 16 };

typedef struct {
    const char *origin; /* for messages */
    double *values;     /* may be NaN or infinite */
    int count;
    double step;
    int digits;        /* significant ones */
    double resolution; /* an absolute error that any value may have, from printing or underflow */
} rs_printed_numbers;

/* Release the values with free, also after a failure. */
rs_status rs_read_printed_numbers(rs_printed_numbers *numbers, const rs_probe_state *state,
                                  rs_error *error);

#endif
