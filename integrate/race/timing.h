/* Timing calls that may take only microseconds. */
#ifndef RS_INTEGRATE_RACE_TIMING_H
#define RS_INTEGRATE_RACE_TIMING_H

/* Processor seconds for one call: the best of a few batches, or one if it is long. */
double rs_time_call(void (*call)(void *context), void *context);

#endif
