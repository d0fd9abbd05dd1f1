/* Reads the order conditions off the state after one step on the tree equations. */
#include <float.h>
#include <math.h>

#include "base/memory.h"
#include "base/status.h"
#include "check/probe/causes.h"
#include "check/probe/state.h"

/* Round-off and the rounding of the coefficients may take a third of the digits: the sums in a step
 * cancel, and many tables are published with 12 digits. Each vertex multiplies that error by the
 * latest time at which f was evaluated, in steps, which is more than 1 for an interpolant. */
static void judge_trees(rs_probe_result *result, const rs_printed_numbers *numbers) {
    const rs_probe *probe = result->probe;
    const double quadrature = result->trees[probe->quadrature].weight;
    const double reach =
        isfinite(quadrature) ? pow(fmax(1, fabs(quadrature)), 1.0 / RS_QUADRATURE_DEGREE) : 1;
    for (int k = 0; k < probe->size; k++) {
        const rs_probe_component *tree = &probe->components[k];
        if (!tree->tree)
            continue;
        const double residual = fabs(rs_probe_residual(result, k)), growth = pow(reach, tree->rho);
        const double printing = numbers->resolution / pow(fabs(numbers->step), tree->rho);
        const double tolerance = growth * pow(10, -numbers->digits * 2.0 / 3) + printing;
        const double half_the_digits = growth * pow(10, -numbers->digits / 2.0) + printing;
        /* A method of the order below misses some condition by more than a twentieth. */
        const bool fine = tolerance < 0.05 / tree->density;
        result->trees[k].status = !isfinite(numbers->values[k]) || residual > half_the_digits
                                      ? RS_PROBE_FAILS
                                  : residual > tolerance ? RS_PROBE_DOUBTFUL
                                  : fine                 ? RS_PROBE_HOLDS
                                                         : RS_PROBE_TOO_COARSE;
    }
}

/* Several steps have the order of one, with residuals that shrink with the quadrature's error, and
 * may be 10,000 times smaller. If no failure shows, one may thus be hidden. The exact solution
 * comes from no steps at all, and hides nothing. */
static void allow_for_several_steps(rs_probe_result *result) {
    const rs_probe *probe = result->probe;
    if (!rs_probe_took_several_steps(result) || result->quadrature_error <= 16 * DBL_EPSILON ||
        rs_probe_order_without(result, RS_HAS_Z | RS_HAS_T) < probe->options.order)
        return;
    const double smallest_seen = pow(10, -result->digits * 2.0 / 3);
    for (int k = 0; k < probe->size; k++)
        if (probe->components[k].tree && result->trees[k].status == RS_PROBE_HOLDS &&
            0.05 / probe->components[k].density * result->quadrature_error / 1e4 < smallest_seen)
            result->trees[k].status = RS_PROBE_TOO_COARSE;
}

static void find_orders(rs_probe_result *result) {
    const rs_probe *probe = result->probe;
    const unsigned tested =
        (probe->options.dae ? RS_HAS_Z : 0U) | (probe->options.split ? RS_HAS_I : 0U);
    for (rs_problem_class on = 0; on < RS_PROBLEM_CLASS_COUNT; on++)
        result->order[on] = rs_problem_classes[on].needs & ~tested
                                ? -1
                                : rs_probe_order_without(result, rs_problem_classes[on].without);
    for (int k = 0; k < probe->size; k++) {
        const rs_probe_component *tree = &probe->components[k];
        if (rs_probe_limits_an_order(result, k) && result->trees[k].status > result->status)
            result->status = result->trees[k].status;
        for (rs_problem_class on = 0; on < RS_PROBLEM_CLASS_COUNT && tree->tree; on++)
            if (!(tree->has & rs_problem_classes[on].without) && tree->order <= result->order[on])
                result->largest_residual =
                    fmax(result->largest_residual, fabs(rs_probe_residual(result, k)));
    }
}

/* The flags of the equations with `count` components, or NULL. */
static char *flags_of_size(int count) {
    for (int kind = 0; kind < 3; kind++) {
        rs_probe_options options = {.order = 1, .dae = kind == 1, .split = kind == 2};
        rs_probe *probe;
        for (int size = 0; size < count && rs_probe_create(&probe, &options, NULL) == RS_OK;
             options.order++) {
            size = probe->size;
            rs_probe_free(probe);
            if (size == count)
                return rs_probe_flags(&options);
        }
    }
    return NULL;
}

static rs_status refuse_length(const rs_probe *probe, const rs_printed_numbers *numbers,
                               rs_error *error) {
    const int count = numbers->count, size = probe->size;
    char *flags = rs_probe_flags(&probe->options), *other = flags_of_size(count);
    const char *cause =
        other               ? "that is the length for "
        : count == 0        ? "the solver printed nothing"
        : count == size + 1 ? "the time may be printed with it"
        : count % size == 0 || count % (size + 1) == 0
            ? "it may hold several states, and only the one after the step is wanted"
        : count < size ? "the output may be cut short"
                       : "other numbers may be printed with it, or the decimal mark is a comma";
    rs_error_set(error, RS_BAD_INPUT,
                 "%s: the state has %d numbers, but the equations for %s have %d components; %s%s",
                 numbers->origin, count, flags, size, cause, other ? other : "");
    free(flags);
    free(other);
    return RS_BAD_INPUT;
}

static rs_probe_result *judge(const rs_probe *probe, const rs_printed_numbers *numbers) {
    rs_probe_result *result = RS_NEW(rs_probe_result, 1);
    *result = (rs_probe_result){.probe = probe,
                                .step = numbers->step,
                                .digits = numbers->digits,
                                .trees = RS_NEW(rs_probed_tree, probe->size)};
    for (int k = 0; k < probe->size; k++)
        if (numbers->values[k] != 0) /* a power of a tiny step may be 0 too */
            result->trees[k].weight =
                numbers->values[k] / pow(numbers->step, probe->components[k].rho);
    result->quadrature_error =
        fabs(rs_probe_residual(result, probe->quadrature)) * (RS_QUADRATURE_DEGREE + 1);
    judge_trees(result, numbers);
    allow_for_several_steps(result);
    find_orders(result);
    rs_probe_find_causes(result);
    return result;
}

rs_status rs_probe_judge(rs_probe_result **result, const rs_probe *probe,
                         const rs_probe_state *state, rs_error *error) {
    *result = NULL;
    if (probe->options.recover)
        return rs_fail(error, RS_BAD_INPUT, "this probe recovers a table, and judges no state");
    rs_printed_numbers numbers;
    rs_status status = rs_read_printed_numbers(&numbers, state, error);
    if (status == RS_OK && numbers.count != probe->size)
        status = refuse_length(probe, &numbers, error);
    if (status == RS_OK)
        *result = judge(probe, &numbers);
    free(numbers.values);
    return status;
}
