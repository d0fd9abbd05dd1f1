#include "derive/minimum.h"

#include <cblas.h>
#include <string.h>

#include "base/memory.h"
#include "conditions/tape.h"
#include "derive/stability_margin.h"

/* The rows are: sizes of the unknowns, their bounds, the other bounds, then the tape's: conditions,
 * errors, probes. The probes come last so that the solver can be told there are fewer. */
struct rs_minimum {
    rs_constrained problem;
    rs_row_role *roles;
    rs_objective *conditions;
    rs_tape *tape;
    rs_bounds bounds;
    int size_rows, box_rows, tape_start, error_end;
    bool free_gamma, hold_zeros;
    double size;
    double *measured, *x, *jacobian;
};

static bool is_stability(const rs_bound *bound) {
    return bound->kind == RS_STABLE || bound->kind == RS_EXPLICIT_STABLE;
}

static double log_norm(const rs_bound *bound, const double *probes, double *slopes) {
    const double norm = fmax(cblas_dnrm2(bound->count, probes, 1), 1e-100);
    for (int k = 0; slopes && k < bound->count; k++)
        slopes[k] = probes[k] / (norm * norm);
    return log(norm);
}

static double quantity(const rs_bound *bound, const double *probes, double gamma, double *slopes) {
    if (is_stability(bound))
        return rs_stability_peak(bound, probes, gamma, slopes);
    if (bound->kind == RS_NORM_BETWEEN)
        return log_norm(bound, probes, slopes);
    if (bound->kind == RS_PROTHERO_ROBINSON)
        return rs_bound_polynomial(slopes, bound, probes, gamma);
    if (slopes)
        slopes[0] = 1;
    return probes[0];
}

static rs_interval limits_of(const rs_bound *bound) {
    if (is_stability(bound))
        return (rs_interval){-INFINITY, 0};
    if (bound->kind == RS_NORM_BETWEEN)
        return (rs_interval){log(bound->interval.least), log(bound->interval.most)};
    return bound->interval;
}

static rs_row_role role_within(rs_interval limits) {
    return (rs_row_role){RS_ROW_BOUND, limits.least, limits.most};
}

static double size_weight(const rs_minimum *m, int unknown) {
    return unknown == 0 && m->free_gamma ? 0 : m->size;
}

static void residuals_of(void *context, double *residuals, const double *x) {
    const rs_minimum *m = context;
    memcpy(m->x, x, (size_t)m->problem.rows.unknowns * sizeof(double));
    rs_tape_residuals(m->tape, m->measured, x);
    for (int k = 0; k < m->size_rows; k++)
        residuals[k] = size_weight(m, k) * x[k];
    memcpy(residuals + m->size_rows, x, (size_t)m->box_rows * sizeof(double));
    rs_bounds_values(residuals + m->size_rows + m->box_rows, &m->bounds, quantity, m->measured, 1);
    memcpy(residuals + m->tape_start, m->measured, (size_t)m->error_end * sizeof(double));
}

static const double *jacobian_of(void *context) {
    const rs_minimum *m = context;
    const rs_least_squares *rows = &m->problem.rows;
    const int stride = rows->stride;
    double *tape_rows = m->jacobian + m->tape_start * stride;
    rs_tape_jacobian(m->tape, tape_rows);
    for (int k = 0; k < m->size_rows; k++)
        m->jacobian[k * stride + k] = size_weight(m, k);
    for (int k = 0; k < m->box_rows; k++)
        m->jacobian[(m->size_rows + k) * stride + k] = 1;
    rs_bounds_rows(m->jacobian + (m->size_rows + m->box_rows) * stride, &m->bounds, quantity,
                   m->measured, tape_rows, stride, 1);
    for (int k = 0; m->hold_zeros && k < rows->unknowns; k++)
        for (int i = 0; m->x[k] == 0 && i < rows->rows; i++)
            m->jacobian[i * stride + k] = 0;
    return m->jacobian;
}

static void assign_roles(rs_minimum *m, const rs_design *design) {
    const rs_recipe *recipe = design->recipe;
    const rs_interval box = {-recipe->tuning.largest, recipe->tuning.largest};
    const rs_interval gamma =
        rs_interval_is_set(recipe->gamma_range) ? recipe->gamma_range : (rs_interval){0, INFINITY};
    m->problem.roles = m->roles = RS_NEW(rs_row_role, m->problem.rows.rows);
    rs_row_role *role = m->roles + m->size_rows;
    for (int k = 0; k < m->box_rows; k++)
        *role++ = role_within(k == 0 && m->free_gamma ? gamma : box);
    for (const rs_bound *bound = m->bounds.items; bound < m->bounds.items + m->bounds.count;
         bound++, role++)
        if (bound->kind != RS_PROTHERO_ROBINSON)
            *role = role_within(limits_of(bound));
    for (int k = 0; k < design->equations.scaled; k++)
        role++->kind = RS_ROW_EQUATION;
}

rs_minimum *rs_minimum_new(const rs_design *design) {
    const rs_tuning *tuning = &design->recipe->tuning;
    const int unknowns = design->unknowns.map.unknown_count;
    rs_minimum *m = RS_NEW(rs_minimum, 1);
    m->size = tuning->size;
    m->free_gamma = !design->unknowns.tied[RS_AT_GAMMA];
    m->size_rows = m->size > 0 ? unknowns : 0;
    m->box_rows = tuning->largest > 0 ? unknowns : m->free_gamma;

    rs_equations equations;
    rs_equations_init_copy(&equations, &design->equations);
    rs_add_tuning_errors(&equations, design);
    m->error_end = equations.scaled;
    m->bounds = rs_bounds_of(design, &equations, RS_ON_WHOLE_AXIS);
    m->tape_start = m->size_rows + m->box_rows + m->bounds.count;
    m->tape = rs_equations_tape(&equations, &design->unknowns.map);
    m->problem.rows = (rs_least_squares){.rows = m->tape_start + m->error_end,
                                         .unknowns = unknowns,
                                         .stride = rs_tape_stride(m->tape),
                                         .diagonal_rows = m->size_rows,
                                         .context = m,
                                         .residuals = residuals_of,
                                         .jacobian = jacobian_of};
    m->conditions = rs_objective_new(design, RS_OBJECTIVE_CONDITIONS);
    m->problem.equations = rs_objective_problem(m->conditions, 0);
    assign_roles(m, design);
    m->measured = RS_NEW(double, equations.scaled);
    m->x = RS_NEW(double, unknowns);
    m->jacobian = RS_NEW(double, (m->tape_start + equations.scaled) * m->problem.rows.stride);
    rs_equations_clear(&equations);
    return m;
}

void rs_minimum_free(rs_minimum *minimum) {
    if (!minimum)
        return;
    rs_objective_free(minimum->conditions);
    rs_tape_free(minimum->tape);
    free(minimum->bounds.items);
    free(minimum->roles);
    free(minimum->measured);
    free(minimum->x);
    free(minimum->jacobian);
    free(minimum);
}

const rs_constrained *rs_minimum_problem(rs_minimum *minimum, bool hold_zeros) {
    minimum->hold_zeros = hold_zeros;
    rs_objective_hold_zeros(minimum->conditions, hold_zeros);
    return &minimum->problem;
}

static void note_excess(rs_broken_bound *broken, const char *key, double excess) {
    if (!broken->key || broken->key == key)
        *broken = (rs_broken_bound){key, fmax(broken->excess, excess)};
}

static void note_bound(rs_broken_bound *broken, const rs_bound *bound, const double *probes,
                       double gamma) {
    const double excess = rs_excess(quantity(bound, probes, gamma, NULL), limits_of(bound));
    if (bound->kind == RS_PROTHERO_ROBINSON || fabs(excess) <= RS_BOUND_TOLERANCE)
        return;
    note_excess(broken, bound->key,
                is_stability(bound)
                    ? rs_stability_excess(bound, probes, gamma)
                    : fabs(bound->kind == RS_NORM_BETWEEN ? expm1(excess) : excess));
}

rs_broken_bound rs_minimum_broken_bound(rs_minimum *minimum, const double *x) {
    const rs_bounds *bounds = &minimum->bounds;
    rs_broken_bound broken = {0};
    for (int k = 0; k < minimum->box_rows; k++) {
        const rs_row_role *role = &minimum->roles[minimum->size_rows + k];
        const double excess = fabs(rs_excess(x[k], (rs_interval){role->least, role->most}));
        if (excess > RS_BOUND_TOLERANCE)
            note_excess(&broken, k == 0 && minimum->free_gamma ? "gamma" : "largest", excess);
    }
    rs_tape_residuals(minimum->tape, minimum->measured, x);
    for (const rs_bound *bound = bounds->items; bound < bounds->items + bounds->count; bound++)
        note_bound(&broken, bound, minimum->measured + bound->first,
                   minimum->measured[bounds->gamma_probe]);
    return broken;
}
