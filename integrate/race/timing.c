#include "integrate/race/timing.h"

#include <math.h>

#include "base/clock.h"

enum { BATCHES = 3 };
static const double shortest_batch = 1e-3, long_enough = 0.05;

double rs_time_call(void (*call)(void *context), void *context) {
    double best = INFINITY;
    /* Reading the clock costs as much as a short call, so it is read once for a batch. */
    for (int batch = 0, calls = 1; batch < BATCHES;) {
        const double start = rs_thread_seconds();
        for (int k = 0; k < calls; k++)
            call(context);
        const double elapsed = rs_thread_seconds() - start;
        if (elapsed < shortest_batch) {
            calls *= 2;
        } else {
            best = fmin(best, elapsed / calls);
            batch += elapsed > long_enough ? BATCHES : 1;
        }
    }
    return best;
}
