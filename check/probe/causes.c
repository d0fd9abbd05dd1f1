#include "check/probe/causes.h"

#include <math.h>

#include "base/memory.h"

static RS_PRINTF(3) void add_cause(rs_probe_result *result, const char *kind, const char *format,
                                   ...) {
    rs_text message = {0};
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&message, format, arguments);
    va_end(arguments);
    RS_GROW(rs_probe_cause, result->causes, result->cause_count);
    result->causes[result->cause_count++] = (rs_probe_cause){kind, rs_text_take(&message)};
}

static bool explain_not_finite(rs_probe_result *result) {
    int count = 0;
    for (int k = 0; k < result->probe->size; k++)
        count += result->probe->components[k].tree && isnan(result->trees[k].weight);
    if (count)
        add_cause(
            result, "not_finite",
            "NaN or infinity is in %d of the components. The solver may divide by the norm of "
            "y or of an error estimate, which start at 0, or use memory that it never set%s.",
            count, result->probe->options.dae ? ", or invert the singular mass matrix" : "");
    return count > 0;
}

/* Component 0 is the time that the solver reached, unless its weights do not add up to 1. Every
 * tree of order 2 then has half its square. */
static bool explain_time(rs_probe_result *result) {
    const rs_probe *probe = result->probe;
    const double ratio = result->trees[0].weight;
    if (result->trees[0].status != RS_PROBE_FAILS)
        return false;
    const int second = probe->quadrature + 1;
    const bool consistent =
        second < probe->size && fabs(2 * result->trees[second].weight / (ratio * ratio) - 1) < 1e-5;
    if (ratio == 0)
        add_cause(result, "time",
                  "The state has not moved. The solver may have rejected its step, "
                  "or the state is the one before the step, or an error estimate.");
    else if (consistent)
        add_cause(result, "time",
                  "The state belongs to t = %.15g, not to %.15g. The solver may have changed its "
                  "step or taken several steps. If it took one, judge it with --step %.15g.",
                  ratio * result->step, result->step, ratio * result->step);
    else
        add_cause(result, "weights",
                  "The weights add up to %.15g, so one of them may be wrong. Or the solver stopped "
                  "at t = %.15g, which --step can say.",
                  ratio, ratio * result->step);
    return true;
}

static void explain_several_steps(rs_probe_result *result) {
    if (rs_probe_took_several_steps(result))
        add_cause(result, "several_steps",
                  "The solver has probably taken several steps in place of one: it integrates t^%d "
                  "with an error of only %.1e. That shrinks the residuals, and can hide a failure. "
                  "Fix the step size, or make the tolerances huge.",
                  RS_QUADRATURE_DEGREE, result->quadrature_error);
}

/* Of the trees that limit an order and fail, the largest residual over its right side. */
static double largest_relative_residual(const rs_probe_result *result) {
    double largest = 0;
    for (int k = 0; k < result->probe->size; k++)
        if (rs_probe_limits_an_order(result, k))
            largest = fmax(largest, fabs(rs_probe_residual(result, k)) *
                                        result->probe->components[k].density);
    return largest;
}

static bool explain_precision(rs_probe_result *result) {
    if (result->status == RS_PROBE_TOO_COARSE && !rs_probe_took_several_steps(result))
        add_cause(result, "precision",
                  "At %d digits and this step, round-off could hide a failure at the next order. "
                  "Print more digits, compute in double precision, or use a time nearer to 1.",
                  result->digits);
    if (result->status == RS_PROBE_DOUBTFUL ||
        (result->status == RS_PROBE_FAILS && largest_relative_residual(result) < 1e-4))
        add_cause(result, "small_residuals",
                  "The residuals are too large for round-off at %d digits, and small for a wrong "
                  "formula. A Newton iteration may be unconverged, a Jacobian may come from "
                  "differences, or a coefficient may have few digits or a wrong late one.",
                  result->digits);
    return result->status != RS_PROBE_FAILS;
}

static void explain_ode_order(rs_probe_result *result) {
    const int order = result->order[RS_ON_ODE];
    if (order == result->probe->options.order)
        return;
    if (result->order[RS_ON_EXPLICIT_PART] > order && result->order[RS_ON_IMPLICIT_PART] > order)
        add_cause(result, "coupling",
                  "Each part alone has a higher order than both together, so "
                  "the two tables do not belong together, or the solver splits the operator.");
    else if (order > 0 && rs_probe_order_without(result, RS_HAS_Z | RS_HAS_STATE_LEAF) > order)
        add_cause(result, "stages",
                  "The failing trees hold with t for their leaves, so the stages do not match "
                  "their times. In an implicit method, the Newton iteration may be unconverged or "
                  "the Jacobian wrong. Otherwise an entry of the stage matrix may be wrong.");
    else if (rs_probe_order_without(result, RS_HAS_Z | RS_HAS_T | RS_HAS_INNER_VERTEX) > order)
        add_cause(result, "stage_matrix",
                  "The quadrature condition of order %d holds, so the weights fit the abscissae. "
                  "If the method should have that order, the stage matrix may be wrong in a way "
                  "that keeps its row sums, or a Newton iteration unconverged.",
                  order + 1);
    else
        add_cause(result, "weights",
                  "The quadrature condition of order %d fails. If the method should have that "
                  "order, weights may be wrong or swapped, or be those of the embedded method.",
                  order + 1);
}

static void explain_time_dependence(rs_probe_result *result) {
    const int order = result->order[RS_ON_TIME_DEPENDENT], ode = result->order[RS_ON_ODE];
    if (order == ode) {
        if (result->order[RS_ON_TIME_DEPENDENT_DAE] < result->order[RS_ON_DAE])
            add_cause(result, "abscissae",
                      "Only DAE trees with t fail, so the algebraic "
                      "equations may be evaluated at a wrong time.");
        return;
    }
    /* At order 3, y(t,t) tests the abscissae without df/dt. */
    const bool abscissae_hold =
        rs_probe_order_without(result, RS_HAS_Z | RS_HAS_ONLY_CHILD_T) >= ode;
    if (abscissae_hold)
        add_cause(result, "time_derivative",
                  "Only trees in which t is an only child fail. In a Rosenbrock method, the f_t "
                  "term is missing or has a wrong coefficient.%s",
                  ode < 3 ? " Below order 3, wrong abscissae look the same." : "");
    else
        add_cause(result, "abscissae",
                  "Trees fail with t for a leaf that hold without it, so a stage is evaluated at "
                  "the wrong time: the abscissae are not the row sums of the stage matrix.");
}

void rs_probe_find_causes(rs_probe_result *result) {
    if (explain_not_finite(result) || explain_time(result))
        return;
    explain_several_steps(result);
    if (explain_precision(result))
        return;
    explain_ode_order(result);
    explain_time_dependence(result);
    if (result->probe->options.dae && result->order[RS_ON_DAE] < result->order[RS_ON_ODE])
        add_cause(
            result, "dae",
            "Trees with a z vertex fail first. The method may not be designed for DAEs, or "
            "the solver may misuse the mass matrix, or leave its Newton iteration unconverged.");
}
