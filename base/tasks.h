/* Running numbered tasks on several threads. */
#ifndef RS_BASE_TASKS_H
#define RS_BASE_TASKS_H

#include <stdbool.h>

typedef struct {
    int threads; /* the caller's own included */
    /* Asked on the caller's thread before each of its tasks. May be NULL. */
    bool (*should_stop)(void *context);
    void *context;
} rs_task_options;

/* Calls `task` for each number below `count`. False if it stopped before the last. */
bool rs_run_tasks(void (*task)(void *context, int number), void *context, int count,
                  const rs_task_options *options);

#endif
