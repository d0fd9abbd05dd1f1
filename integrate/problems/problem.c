#include "integrate/problems/problem.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

int rs_case_count(const rs_test_problem *test) {
    return test->cases ? test->cases : 1;
}

int rs_interval_count(const rs_test_problem *test) {
    return test->intervals ? test->intervals : 1;
}

double rs_interval_end(const rs_test_problem *test, int interval) {
    const int count = rs_interval_count(test);
    if (interval < 0 || interval == count - 1)
        return interval < 0 ? test->t_start : test->t_end;
    return test->restarts ? test->restarts[interval]
                          : test->t_start + (test->t_end - test->t_start) * (interval + 1) / count;
}

void *rs_case_data(const rs_test_problem *test, int case_index, int interval) {
    return test->contexts
               ? (void *)(test->contexts + case_index * rs_interval_count(test) + interval)
               : test->problem.data;
}

rs_case_context *rs_new_contexts(const rs_test_problem *test, void *data) {
    const int intervals = rs_interval_count(test), count = rs_case_count(test) * intervals;
    rs_case_context *contexts = RS_NEW(rs_case_context, count);
    for (int k = 0; k < count; k++)
        contexts[k] = (rs_case_context){k / intervals, k % intervals, data};
    return contexts;
}

void rs_case_start(double *y, const rs_test_problem *test, int case_index) {
    const size_t size = (size_t)test->problem.size;
    if (test->exact || test->start)
        (test->exact ? test->exact : test->start)(test->t_start, NULL, y, test->problem.data);
    else
        memcpy(y, test->initial + (size_t)case_index * size, size * sizeof(double));
}

void rs_initial_state(double *y, const rs_test_problem *test) {
    rs_case_start(y, test, 0);
}

int rs_checkpoint_count(const rs_test_problem *test) {
    return rs_interval_count(test) * (test->checkpoints ? test->checkpoints : RS_CHECKPOINTS);
}

double rs_checkpoint(const rs_test_problem *test, int index) {
    const int each = rs_checkpoint_count(test) / rs_interval_count(test), within = index % each;
    const double start = rs_interval_end(test, index / each - 1);
    const double end = rs_interval_end(test, index / each);
    if (within == each - 1)
        return end;
    if (test->first_checkpoint > 0)
        return test->first_checkpoint *
               pow(end / test->first_checkpoint, (double)within / (each - 1));
    return start + (end - start) * (within + 1) / each;
}

const double *rs_reference_state(const rs_test_problem *test, int case_index, int checkpoint) {
    const int index = case_index * rs_checkpoint_count(test) + checkpoint;
    return test->reference + (size_t)index * (size_t)test->problem.size;
}

double rs_component_scale(const rs_test_problem *test, int component) {
    return test->scales ? test->scales[component] : test->scale;
}

double rs_absolute_tolerance(const rs_test_problem *test, int component, double relative) {
    return test->absolute ? test->absolute[component]
                          : relative * rs_component_scale(test, component);
}

double rs_squared_error(const rs_test_problem *test, const double *y, const double *truth) {
    const int size = test->measured ? test->measured : test->problem.size;
    double sum = 0;
    for (int i = 0; i < size; i++) {
        const double scaled = (y[i] - truth[i]) / (rs_component_scale(test, i) + fabs(truth[i]));
        sum += scaled * scaled;
    }
    return sum / size;
}

bool rs_problem_at_rest(const rs_test_problem *test) {
    double *start = RS_NEW(double, test->problem.size);
    bool at_rest = test->reference;
    for (int c = 0; at_rest && c < rs_case_count(test); c++) {
        rs_case_start(start, test, c);
        for (int k = 0; at_rest && k < rs_checkpoint_count(test); k++)
            at_rest = sqrt(rs_squared_error(test, start, rs_reference_state(test, c, k))) <=
                      test->tightest / 100;
    }
    free(start);
    return at_rest;
}

void rs_problem_lock(const rs_test_problem *test) {
    if (test->lock)
        pthread_mutex_lock(test->lock);
}

void rs_problem_unlock(const rs_test_problem *test) {
    if (test->lock)
        pthread_mutex_unlock(test->lock);
}
