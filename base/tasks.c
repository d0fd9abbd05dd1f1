#include "base/tasks.h"

#include <pthread.h>
#include <stdatomic.h>

#include "base/memory.h"
#include "base/threads.h"
#include "rowsmith/base.h"

typedef struct {
    void (*task)(void *context, int number);
    void *context;
    int count;
    atomic_int next;
    pthread_mutex_t lock;
} queue;

static bool run_next(queue *q) {
    const int number = atomic_fetch_add(&q->next, 1);
    if (number < q->count)
        q->task(q->context, number);
    return number < q->count;
}

static void *work(void *context) {
    queue *q = context;
    pthread_mutex_lock(&q->lock);
    rs_use_serial_blas();
    pthread_mutex_unlock(&q->lock);
    while (run_next(q))
        continue;
    rs_thread_cleanup();
    return NULL;
}

bool rs_run_tasks(void (*task)(void *context, int number), void *context, int count,
                  const rs_task_options *options) {
    queue q = {task, context, count, 0, PTHREAD_MUTEX_INITIALIZER};
    pthread_t *workers = RS_NEW(pthread_t, options->threads);
    int started = 0;
    while (started + 1 < options->threads && started + 1 < count &&
           pthread_create(&workers[started], NULL, work, &q) == 0)
        started++;
    bool stopped = false;
    while (!stopped) {
        stopped = options->should_stop && options->should_stop(options->context);
        if (!stopped && !run_next(&q))
            break;
    }
    const bool all_taken = atomic_exchange(&q.next, count) >= count;
    for (int k = 0; k < started; k++)
        pthread_join(workers[k], NULL);
    free(workers);
    return all_taken;
}
