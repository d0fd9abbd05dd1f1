#include "derive/tune/cell_batch.h"

#include "base/memory.h"

enum { POOL_OVER_BATCH = 8 };

/* The cell's share of the steps, and of the error. One that fails matters as much as all others. */
static double importance(const rs_run *run, const rs_cell_run *all) {
    if (run->status != RS_OK)
        return 1;
    const double error = all->errors.mean * (all->errors.count - all->errors.failed);
    return (double)(run->counters.accepted + run->counters.rejected) / all->steps +
           (error > 0 ? run->error / error : 0);
}

/* Systematic sampling: the cells lie side by side, each as wide as it is important, under `count`
 * evenly spaced points. */
rs_cell_list rs_draw_cell_batch(const rs_method *method, const rs_workload *workload,
                                const rs_case *c, int count, rs_random *random,
                                rs_sweep_limits limits) {
    const bool weighed = method && count < c->cells.count;
    rs_cell_list pool =
        rs_cell_list_draw(&c->cells, weighed ? POOL_OVER_BATCH * count : count, random);
    if (!weighed)
        return pool;
    rs_run *runs = RS_NEW(rs_run, pool.count);
    const rs_run_options options = {.control = workload->control, .stage_limit = limits.stages};
    const rs_cell_run all = rs_run_cells(runs, method, c->test, &pool,
                                         rs_loosest_tolerance(workload), &options, limits.threads);
    double total = 0;
    for (int k = 0; k < pool.count; k++)
        total += importance(&runs[k], &all);
    rs_cell_list batch = {.weights = RS_NEW(double, pool.count)};
    double position = rs_random_uniform(random);
    for (int k = 0; k < pool.count; k++) {
        const double width = count * importance(&runs[k], &all) / total;
        const int hits = (int)(position + width) - (int)position;
        position += width;
        if (hits) {
            batch.weights[batch.count] = hits / width;
            rs_cell_list_add(&batch, pool.items[k]);
        }
    }
    free(runs);
    rs_cell_list_clear(&pool);
    return batch;
}
