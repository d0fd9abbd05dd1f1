/* A banded step's time and memory, from 250 to 25,000 points of the parabolic problem. */
#include <malloc.h>
#include <math.h>

#include "base/memory.h"
#include "integrate/problems/problems.h"
#include "integrate/race/timing.h"

enum { STEPS = 10 };
static const int sizes[] = {250, 2500, 25000};

/* For a point, over that at 250 points. Quadratic growth would give 100; caches give a little. */
static const double most_time_growth = 2, most_memory_growth = 1.1;

typedef struct {
    rs_solver *solver;
    double *start;
    rs_status status;
    rs_error error;
} stepping;

static double bytes_in_use(void) {
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

static void take_steps(void *context) {
    stepping *s = context;
    rs_solver_restart(s->solver, 0, s->start, NULL);
    s->status = rs_solver_advance_fixed(s->solver, 1, STEPS, &s->error);
}

static bool measure(double *seconds, double *bytes, const rs_method *method, int size,
                    bool differences) {
    rs_test_problem test = rs_test_problems[RS_PROBLEM_PARABOLIC];
    test.problem.size = size;
    test.problem.data = &size;
    if (differences)
        test.problem.jacobian = NULL;
    stepping s = {.start = RS_NEW(double, size)};
    rs_initial_state(s.start, &test);
    const double before = bytes_in_use();
    s.status = rs_test_solver(&s.solver, method, &test, 0, 0, &s.error);
    double error = NAN;
    if (s.status == RS_OK) {
        *seconds = rs_time_call(take_steps, &s) / STEPS;
        *bytes = bytes_in_use() - before;
        rs_exact_error(&error, s.solver, &test, rs_solver_time(s.solver), 0, NULL);
        printf("%-12s %7d %10.3f %10.0f %9.1e", differences ? "differences" : "given", size,
               1e3 * *seconds, *bytes / 1024, error);
    }
    if (s.status != RS_OK)
        printf("FAILED: %s\n", s.error.message);
    rs_solver_free(s.solver);
    free(s.start);
    return s.status == RS_OK;
}

static bool grows_linearly(const rs_method *method, bool differences) {
    double seconds[RS_COUNT(sizes)] = {0}, bytes[RS_COUNT(sizes)] = {0};
    bool linear = true;
    for (int k = 0; k < RS_COUNT(sizes); k++) {
        if (!measure(seconds + k, bytes + k, method, sizes[k], differences))
            return false;
        const double scale = (double)sizes[k] / sizes[0];
        const double time = seconds[k] / seconds[0] / scale, memory = bytes[k] / bytes[0] / scale;
        printf(" %11.2f %13.2f\n", time, memory);
        linear &= time <= most_time_growth && memory <= most_memory_growth;
    }
    return linear;
}

int main(void) {
    rs_error error;
    rs_tableau *table;
    rs_method *method = NULL;
    bool met = rs_tableau_load(&table, "smith6p19", NULL, &error) == RS_OK &&
               rs_method_from_table(&method, table, &error) == RS_OK;
    if (met) {
        printf("Banded steps of %s; the last two columns are relative to %d points\n"
               "%-12s %7s %10s %10s %9s %11s %13s\n",
               rs_tableau_name(table), sizes[0], "Jacobian", "points", "ms a step", "KiB", "error",
               "time/point", "memory/point");
        met = grows_linearly(method, false);
        met &= grows_linearly(method, true);
        printf("Target, at most %g in time and %g in memory: %s\n", most_time_growth,
               most_memory_growth, met ? "met" : "MISSED");
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    rs_method_free(method);
    rs_tableau_free(table);
    return !met;
}
