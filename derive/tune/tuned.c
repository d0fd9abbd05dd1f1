#include "derive/tune/tuned.h"

#include <math.h>

#include "base/memory.h"

/* The quick ways to fail come before the reference solutions, and those before the search. */
static rs_status tune(rs_tuned *t, const char *start, const rs_tune_options *options,
                      rs_error *error) {
    rs_tuning_search *search;
    rs_status status = rs_tuning_search_new(&search, start, options, error);
    if (status == RS_OK)
        status = rs_comparison_init(&t->comparison, options, error);
    if (status == RS_OK)
        status = rs_workload_init(&t->workload, options, rs_tuning_search_threads(search), error);
    if (status == RS_OK)
        status = rs_comparison_set_workload(&t->comparison, &t->workload, error);
    if (status == RS_OK)
        status = rs_tuning_search_run(&t->outcome, search, &t->workload, error);
    rs_tuning_search_free(search);
    return status;
}

rs_status rs_tune(rs_tuned **tuned, const char *start, const rs_tune_options *options,
                  rs_error *error) {
    static const rs_tune_options defaults = {0};
    rs_tuned *t = RS_NEW(rs_tuned, 1);
    const rs_status status = tune(t, start, options ? options : &defaults, error);
    const rs_tuning_outcome *outcome = &t->outcome;
    const rs_status compared = outcome->table
                                   ? rs_comparison_run(&t->comparison, outcome->table,
                                                       outcome->start, outcome->threads, error)
                                   : status;
    *tuned = compared == RS_OK ? t : NULL;
    if (!*tuned)
        rs_tuned_free(t);
    return compared == RS_OK ? status : compared;
}

void rs_tuned_free(rs_tuned *tuned) {
    if (!tuned)
        return;
    rs_comparison_clear(&tuned->comparison);
    rs_tableau_free(tuned->outcome.table);
    rs_tableau_free(tuned->outcome.start);
    free(tuned->outcome.kept);
    rs_workload_clear(&tuned->workload);
    free(tuned);
}

const rs_tableau *rs_tuned_table(const rs_tuned *tuned) {
    return tuned->outcome.table;
}

static bool has_other(const rs_tuned *tuned, int other) {
    return other >= 0 && other < tuned->comparison.count - RS_TUNING_START;
}

double rs_tuned_gain(const rs_tuned *tuned, int other) {
    return has_other(tuned, other)
               ? rs_comparison_gain(&tuned->comparison, RS_TUNING_START + other, RS_ALL, RS_ALL)
                     .gain
               : NAN;
}

int rs_tuned_beats(const rs_tuned *tuned, int other, double *low, double *high) {
    const rs_verdict verdict =
        has_other(tuned, other) ? rs_comparison_verdict(&tuned->comparison, RS_TUNING_START + other)
                                : (rs_verdict){.low = NAN, .high = NAN};
    if (low)
        *low = verdict.low;
    if (high)
        *high = verdict.high;
    return verdict.beaten;
}
