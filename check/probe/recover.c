/* The table of an explicit method. Call k of f returns unit vector k, so the arguments of call i
 * are h c_i and h times row i of A, and the step returns h b. */
#include <math.h>

#include "base/memory.h"
#include "check/probe/equations.h"
#include "check/probe/state.h"
#include "rowsmith/arrays.h"
#include "tableau/tableau.h"

enum { SIZE = RS_MAX_STAGES, LINE = 1 + SIZE };

typedef struct {
    const rs_printed_numbers *numbers;
    int calls, solutions;
    int stages, call_of_stage[SIZE];
} recording;

/* The argument y of a call, or past the calls a solution. */
static const double *vector(const recording *r, int index) {
    return r->numbers->values + (index < r->calls ? index * LINE + 1 : r->calls + index * SIZE);
}

static rs_status check_recording(const recording *r, rs_error *error) {
    const rs_printed_numbers *numbers = r->numbers;
    if (r->calls < 1 || r->solutions > 2)
        return rs_fail(error, RS_BAD_INPUT,
                       "%s: %d numbers are not the lines that f printed, of %d numbers each, and "
                       "then a state of %d; did the solver run on the equations for --recover?",
                       numbers->origin, numbers->count, LINE, SIZE);
    if (r->calls > SIZE)
        return rs_fail(error, RS_BAD_INPUT,
                       "%s: f was called %d times, more than the limit of %d; the solver may have "
                       "taken several steps, or be implicit",
                       numbers->origin, r->calls, SIZE);
    for (int k = 0; k < numbers->count; k++)
        if (!isfinite(numbers->values[k]))
            return rs_fail(error, RS_BAD_INPUT, "%s: number %d is NaN or infinite", numbers->origin,
                           k + 1);
    for (int i = 0; i < r->calls + r->solutions; i++)
        for (int j = FLINT_MIN(i, r->calls); j < SIZE; j++)
            if (vector(r, i)[j] != 0)
                return rs_fail(error, RS_BAD_INPUT,
                               "%s: line %d depends on a call of f that had not been made; the "
                               "solver must start from y = 0, and be explicit",
                               numbers->origin, i + 1);
    return RS_OK;
}

/* A call that no solution depends on served to choose the step, or is the next step's first. */
static void find_stages(recording *r) {
    bool used[SIZE + 2] = {false};
    for (int i = r->calls + r->solutions - 1; i >= 0; i--)
        for (int j = 0; j < r->calls && (i >= r->calls || used[i]); j++)
            used[j] |= vector(r, i)[j] != 0;
    for (int i = 0; i < r->calls; i++)
        if (used[i])
            r->call_of_stage[r->stages++] = i;
}

static rs_status build_table(rs_tableau **table, const recording *r, rs_error *error) {
    const int s = r->stages;
    const double step = r->numbers->step;
    double *alpha = RS_NEW(double, (s + 3) * s), *weights = alpha + s * s, *c = weights + 2 * s;
    for (int j = 0; j < s; j++) {
        const int call = r->call_of_stage[j];
        for (int i = 0; i < s + r->solutions; i++)
            alpha[i * s + j] =
                vector(r, i < s ? r->call_of_stage[i] : r->calls + i - s)[call] / step;
        c[j] = r->numbers->values[call * LINE] / step;
    }
    const rs_named_array arrays[] = {{"alpha", s, alpha, NULL},
                                     {"alpha_sums", 1, c, NULL},
                                     {"b", 1, weights, NULL},
                                     {"bhat", 1, weights + s, NULL}};
    const rs_status status =
        rs_tableau_create(table, "recovered", RS_SCHEME_RK, s, arrays, 2 + r->solutions, error);
    free(alpha);
    return status;
}

static rs_status recover(rs_tableau **table, const rs_printed_numbers *numbers, rs_error *error) {
    /* Each call has one number more than a solution, so the remainder counts the solutions. */
    recording r = {numbers, .solutions = LINE - numbers->count % LINE};
    r.calls = (numbers->count - r.solutions * SIZE) / LINE;
    if (check_recording(&r, error) != RS_OK)
        return RS_BAD_INPUT;
    find_stages(&r);
    if (r.stages == 0)
        return rs_fail(error, RS_BAD_INPUT,
                       "%s: the state is zero; the solver may have rejected its step",
                       numbers->origin);
    return build_table(table, &r, error);
}

rs_status rs_probe_recover(rs_tableau **table, const rs_probe *probe, const rs_probe_state *calls,
                           rs_error *error) {
    *table = NULL;
    if (!probe->options.recover)
        return rs_fail(error, RS_BAD_INPUT, "this probe judges a state, and recovers no table");
    rs_printed_numbers numbers;
    rs_status status = rs_read_printed_numbers(&numbers, calls, error);
    if (status == RS_OK)
        status = recover(table, &numbers, error);
    if (status == RS_OK) {
        /* The stepper's own arithmetic, as in a low-storage form, costs the last digit. */
        if (numbers.digits >= RS_SINGLE_DIGITS)
            (*table)->digits = numbers.digits - 1;
        (*table)->claims.ode = probe->options.order;
        rs_tableau_set_text(&(*table)->source, "Recovered by Rowsmith from a solver's calls of f");
    }
    free(numbers.values);
    return status;
}
