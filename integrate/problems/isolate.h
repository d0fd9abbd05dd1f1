/* Trying foreign code where it cannot take the caller down. */
#ifndef RS_INTEGRATE_PROBLEMS_ISOLATE_H
#define RS_INTEGRATE_PROBLEMS_ISOLATE_H

#include "base/status.h"

/* Calls `task` in a child process, and gives its status and message. Whatever else it does is
 * lost. If the child crashes or exits, the message says so of `what`, with the start of what it
 * wrote to standard error. */
rs_status rs_run_isolated(rs_status (*task)(void *context, rs_error *error), void *context,
                          const char *what, rs_error *error);

#endif
