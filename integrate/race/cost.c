#include "integrate/race/cost.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

/* Errors below this are round-off. */
static const double LEAST_ERROR = 1e-16;

const rs_cost_model rs_kpp_costs = {.jacobian = 3, .factor = 5, .solve = 1, .f = 1};

static rs_status parse_item(rs_cost_model *model, unsigned *seen, char *item, rs_error *error) {
    static const char *const keys[] = {"jacobian", "factor", "solve", "f"};
    double *const fields[] = {&model->jacobian, &model->factor, &model->solve, &model->f};
    char *value = strchr(item, '=');
    if (value)
        *value++ = '\0';
    int key = 0;
    while (key < RS_COUNT(keys) && strcmp(item, keys[key]) != 0)
        key++;
    if (key == RS_COUNT(keys) || !value)
        return rs_fail(
            error, RS_BAD_INPUT,
            "costs are written jacobian=X,factor=X,solve=X,f=X; '%.40s' is none of these", item);
    if (*seen >> key & 1)
        return rs_fail(error, RS_BAD_INPUT, "the cost of %s is given twice", item);
    *seen |= 1U << key;
    rs_number number;
    rs_number_init(&number);
    *fields[key] = rs_number_parse(&number, value, NULL) == RS_OK ? rs_number_get_d(&number) : NAN;
    rs_number_clear(&number);
    if (!(*fields[key] >= 0 && *fields[key] <= 1e100))
        return rs_fail(error, RS_BAD_INPUT,
                       "the cost of %s must be a number from 0 to 1e100, not '%.40s'", item, value);
    return RS_OK;
}

rs_status rs_cost_parse(rs_cost_model *model, const char *text, rs_error *error) {
    *model = (rs_cost_model){0};
    char *copy = rs_copy_string(text), *rest = copy;
    unsigned seen = 0;
    rs_status status = RS_OK;
    while (rest && status == RS_OK) {
        char *item = strsep(&rest, ",");
        status = parse_item(model, &seen, item + strspn(item, " "), error);
    }
    free(copy);
    if (status == RS_OK && model->jacobian + model->factor + model->solve + model->f == 0)
        return rs_fail(error, RS_BAD_INPUT, "at least one cost must be above zero");
    return status;
}

double rs_cost_of_run(const rs_cost_model *model, const rs_method *method,
                      const rs_counters *counters) {
    if (method->kind == RS_STEP_NEWTON)
        return model->jacobian * (double)counters->jacobians +
               model->factor * (double)counters->factorisations +
               model->solve * (double)counters->solves + model->f * (double)counters->evaluations;
    /* Explicit solvers reuse an f at the end of the step; Rosenbrock solvers such as KPP do not. */
    const bool reuses_last = method->kind == RS_STEP_EXPLICIT && method->end_stage > 0;
    double step = model->f * (method->step_evaluations - reuses_last);
    if (counters->solves)
        step += model->jacobian + model->factor + model->solve * method->step_stages;
    return step * (double)(counters->accepted + counters->rejected);
}

double rs_cost_at_error(const double *errors, const double *costs, int count, double error) {
    double total = 0, sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0;
    double best = INFINITY, worst = 0, cheapest = INFINITY;
    for (int k = 0; k < count; k++) {
        if (!isfinite(errors[k]))
            continue;
        const double x = log10(fmax(errors[k], LEAST_ERROR) / error), y = log(costs[k]);
        const double weight = exp(-x * x);
        total += weight;
        sum_x += weight * x;
        sum_y += weight * y;
        sum_xx += weight * x * x;
        sum_xy += weight * x * y;
        best = fmin(best, errors[k]);
        worst = fmax(worst, errors[k]);
        cheapest = fmin(cheapest, costs[k]);
    }
    if (best > error)
        return NAN;
    if (worst <= error)
        return cheapest;
    /* A slope needs two runs with weight, and a larger error never costs more. */
    const double determinant = total * sum_xx - sum_x * sum_x;
    const double slope = determinant > 1e-12 * total * total
                             ? fmin(0, (total * sum_xy - sum_x * sum_y) / determinant)
                             : 0;
    return fmax(cheapest, exp((sum_y - slope * sum_x) / total));
}
