/* Clocks, in seconds from an arbitrary origin. */
#ifndef RS_BASE_CLOCK_H
#define RS_BASE_CLOCK_H

double rs_wall_seconds(void);

/* Processor time of the calling thread, which other load on the machine does not inflate. */
double rs_thread_seconds(void);

#endif
