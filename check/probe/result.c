#include "check/probe/result.h"

#include <string.h>

#include "base/memory.h"

const rs_problem_class_description rs_problem_classes[] = {
    [RS_ON_ODE] = {"ode", "on ODEs", RS_HAS_Z | RS_HAS_T, 0},
    [RS_ON_TIME_DEPENDENT] = {"time_dependent", "on ODEs with t in f", RS_HAS_Z, 0},
    [RS_ON_DAE] = {"dae", "on index-1 DAEs", RS_HAS_T, RS_HAS_Z},
    [RS_ON_TIME_DEPENDENT_DAE] = {"time_dependent_dae", "on index-1 DAEs with t in f", 0, RS_HAS_Z},
    [RS_ON_EXPLICIT_PART] = {"explicit", "on the explicit part alone", RS_HAS_T | RS_HAS_I,
                             RS_HAS_I},
    [RS_ON_IMPLICIT_PART] = {"implicit", "on the implicit part alone", RS_HAS_T | RS_HAS_E,
                             RS_HAS_I}};

int rs_probe_order_without(const rs_probe_result *result, unsigned without) {
    const rs_probe *probe = result->probe;
    for (int k = 0; k < probe->size; k++)
        if (!(probe->components[k].has & without) && result->trees[k].status != RS_PROBE_HOLDS)
            return probe->components[k].order - 1;
    return probe->options.order;
}

bool rs_probe_limits_an_order(const rs_probe_result *result, int component) {
    const rs_probe_component *tree = &result->probe->components[component];
    bool limits = false;
    for (rs_problem_class on = 0; on < RS_PROBLEM_CLASS_COUNT; on++)
        limits |=
            !(tree->has & rs_problem_classes[on].without) && tree->order == result->order[on] + 1;
    return limits && result->trees[component].status != RS_PROBE_HOLDS;
}

void rs_probe_result_free(rs_probe_result *result) {
    if (!result)
        return;
    for (int k = 0; k < result->cause_count; k++)
        free(result->causes[k].message);
    free(result->causes);
    free(result->trees);
    free(result);
}

bool rs_probe_passed(const rs_probe_result *result) {
    return result->status == RS_PROBE_HOLDS;
}

int rs_probe_order(const rs_probe_result *result, const char *problems) {
    for (rs_problem_class on = 0; on < RS_PROBLEM_CLASS_COUNT; on++)
        if (strcmp(problems, rs_problem_classes[on].key) == 0)
            return result->order[on];
    return -1;
}
