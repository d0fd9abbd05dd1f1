/* The tree equations as functions, and a state's verdict, for the tests of the probe. */
#ifndef RS_TESTS_STEPPING_H
#define RS_TESTS_STEPPING_H

#include "check/probe/result.h"
#include "rowsmith/probe.h"
#include "tests/support/support.h"

static inline rs_probe *new_probe(rs_probe_options options) {
    rs_probe *probe;
    require(rs_probe_create(&probe, &options, NULL) == RS_OK);
    return probe;
}

static inline int child_of(const rs_probe *probe, int i, int k) {
    return probe->children[probe->components[i].first_child + k];
}

static inline double product_without(const rs_probe *probe, int i, int skipped, double t,
                                     const double *y) {
    double product = 1;
    for (int k = 0; k < probe->components[i].child_count; k++)
        if (k != skipped)
            product *= child_of(probe, i, k) < 0 ? t : y[child_of(probe, i, k)];
    return product;
}

static inline int tree_f(double t, const double *y, double *out, void *data) {
    const rs_probe *probe = data;
    for (int i = 0; i < probe->size; i++)
        out[i] = product_without(probe, i, -1, t, y) - (probe->components[i].algebraic ? y[i] : 0);
    return 0;
}

static inline rs_probe_result *judge_printed(const rs_probe *probe, const double *y,
                                             const char *format, double step) {
    rs_text text = {0};
    for (int i = 0; i < probe->size; i++)
        rs_text_printf(&text, format, y[i]);
    rs_probe_result *result;
    require(rs_probe_judge(&result, probe, &(rs_probe_state){.text = text.data, .step = step},
                           NULL) == RS_OK);
    rs_text_clear(&text);
    return result;
}

static inline bool has_cause(const rs_probe_result *result, const char *kind) {
    for (int k = 0; k < result->cause_count; k++)
        if (strcmp(result->causes[k].kind, kind) == 0)
            return true;
    return false;
}

#endif
