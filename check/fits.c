#include "check/fits.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/limits.h"
#include "tableau/values.h"

enum { DOUBLE_DIGITS = 16, LOST_DIGITS = 3, LEAST_DIGITS = 6, PRECISION = 256 };

/* Where the limits stand:
 *   KPP       int/rosenbrock*.f90 and int/rosenbrock.c, the sizes of the ros_ arrays
 *   MICM      include/micm/solver/rosenbrock_solver_parameters.hpp
 *   PETSc     TSRosWRegister in src/ts/impls/rosw/rosw.c, which inverts Gamma by a switch on s;
 *             TSStep_RosW there, and TSStep_ARKIMEX in src/ts/impls/arkimex/arkimex.c
 *   Boost     stepper/rosenbrock4.hpp
 *   OpenFOAM  src/ODE/ODESolvers/rodas34
 *   Julia     lib/OrdinaryDiffEqRosenbrock: the tuples of the out-of-place perform_step!, and the
 *             branches of rosenbrock_interpolants.jl; lib/OrdinaryDiffEqExplicitRK */
#define ADAPTIVE .constant_diagonal = true, .needs_estimate = true
static const struct {
    const char *name, *title;
    rs_host_limits row, da, rk, pair;
} hosts[RS_HOST_COUNT] = {
    [RS_HOST_KPP] = {"kpp", "KPP", .row = {.most_stages = 6, ADAPTIVE}},
    [RS_HOST_MICM] = {"micm", "MICM", .row = {.most_stages = 6, ADAPTIVE}},
    [RS_HOST_PETSC] = {"petsc", "PETSc", .row = {7, .keeps_first_matrix = true},
                       .rk = {RS_MAX_STAGES, .solves_later_stages = true},
                       .pair = {RS_MAX_STAGES, .solves_later_stages = true}},
    [RS_HOST_ODEINT] = {"odeint", "Boost's rosenbrock4",
                        .row = {RS_RODAS_STAGES, 2, ADAPTIVE, .rodas_shape = true}},
    [RS_HOST_OPENFOAM] = {"openfoam", "OpenFOAM's rodas34",
                          .row = {RS_RODAS_STAGES, ADAPTIVE, .rodas_shape = true}},
    [RS_HOST_JULIA] = {"julia", "OrdinaryDiffEq.jl", .row = {20, 4, .constant_diagonal = true},
                       .da = {12, 4, ADAPTIVE}, .rk = {RS_MAX_STAGES, .explicit_only = true}}};

const char *rs_host_name(rs_host host) {
    return hosts[host].name;
}

const char *rs_host_title(rs_host host) {
    return hosts[host].title;
}

rs_status rs_host_named(rs_host *host, const char *name, rs_error *error) {
    char names[80] = "";
    for (rs_host k = 0; k < RS_HOST_COUNT; k++) {
        if (strcmp(name, hosts[k].name) == 0) {
            *host = k;
            return RS_OK;
        }
        const size_t length = strlen(names);
        snprintf(names + length, sizeof names - length, "%s%s", k ? ", " : "", hosts[k].name);
    }
    return rs_fail(error, RS_BAD_INPUT, "no solver '%s'; the solvers are %s", name, names);
}

rs_host_limits rs_host_limits_for(rs_host host, rs_scheme scheme) {
    const rs_scheme_descriptor *descriptor = rs_scheme_of(scheme);
    if (descriptor->paired)
        return hosts[host].pair;
    if (!descriptor->coupled)
        return hosts[host].rk;
    return descriptor->linearises == RS_LINEARISES_ALL ? hosts[host].row : hosts[host].da;
}

rs_fit rs_misfit_because(rs_misfit misfit, const char *format, ...) {
    rs_fit fit = {.misfit = misfit};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fit.reason, sizeof fit.reason, format, arguments);
    va_end(arguments);
    return fit;
}

static double entry(const rs_balls *values, rs_part part, int row, int column) {
    return arf_get_d(arb_midref(arb_mat_entry(values->part + part, row, column)), ARF_RND_NEAR);
}

static bool is_near(double value, double expected, double tolerance) {
    return fabs(value - expected) <= tolerance * fmax(1, fabs(expected));
}

/* The first relation of the RODAS shape that the transformed form lacks, or NULL. */
static const char *missing_relation(const rs_balls *values, double tolerance) {
    for (int j = 0; j < RS_RODAS_STAGES; j++) {
        const double fifth = entry(values, RS_PART_STAGE, 4, j);
        if (!is_near(entry(values, RS_PART_STAGE, 5, j), fifth + (j == 4), tolerance))
            return "row 6 of a is row 5 followed by 1";
        if (!is_near(entry(values, RS_PART_WEIGHTS, 0, j), fifth + (j >= 4), tolerance))
            return "m is row 6 of a followed by 1";
        if (!is_near(entry(values, RS_PART_EMBEDDED, 0, j), j == 5, tolerance))
            return "e is (0, 0, 0, 0, 0, 1)";
    }
    return NULL;
}

/* The last two stages are evaluated at the end of the step, and their rows of gamma sum to 0. */
static bool ends_the_step(const rs_balls *classical, double tolerance) {
    for (int i = RS_RODAS_STAGES - 2; i < RS_RODAS_STAGES; i++) {
        double alpha = 0, gamma = 0, size = 1;
        for (int j = 0; j <= i; j++) {
            alpha += entry(classical, RS_PART_STAGE, i, j);
            gamma += entry(classical, RS_PART_COUPLING, i, j);
            size = fmax(size, fabs(entry(classical, RS_PART_STAGE, i, j)));
        }
        if (!is_near(alpha, 1, tolerance * size) || !is_near(gamma, 0, tolerance * size))
            return false;
    }
    return true;
}

static const char *missing_rodas_relation(const rs_tableau *table, int digits) {
    const int good = digits ? FLINT_MIN(digits, DOUBLE_DIGITS) : DOUBLE_DIGITS;
    const double tolerance = pow(10, LOST_DIGITS - FLINT_MAX(good, LEAST_DIGITS));
    const char *missing = "gamma is not 0";
    rs_balls values;
    rs_balls_init(&values, table, PRECISION);
    if (rs_balls_convert(&values, RS_FORM_TRANSFORMED, PRECISION))
        missing = missing_relation(&values, tolerance);
    if (!missing && !(rs_balls_convert(&values, RS_FORM_CLASSICAL, PRECISION) &&
                      ends_the_step(&values, tolerance)))
        missing = "stages 5 and 6 are at the end of the step, with no term in f_t";
    rs_balls_clear(&values);
    return missing;
}

static rs_fit rodas_fit(const rs_tableau *table, int digits, const char *title) {
    if (table->stages != RS_RODAS_STAGES)
        return rs_misfit_because(RS_MISFIT_SHAPE, "%s has exactly %d stages, and this table has %d",
                                 title, RS_RODAS_STAGES, table->stages);
    const char *missing = missing_rodas_relation(table, digits);
    if (missing)
        return rs_misfit_because(
            RS_MISFIT_SHAPE,
            "%s has the shape of RODAS built in, and this table lacks it: the solver "
            "assumes that %s",
            title, missing);
    return (rs_fit){0};
}

static bool is_zero(const rs_tableau *table, rs_part part, int row, int column) {
    return fmpq_is_zero(rs_tableau_entry(table, part, row, column)->number.value);
}

rs_fit rs_triangle_fit(const rs_tableau *table, const char *title) {
    const rs_part part = rs_tableau_is_pair(table) ? RS_PART_IMPLICIT : RS_PART_STAGE;
    for (int i = 0; i < table->stages; i++)
        for (int j = i + 1; j < table->stages; j++)
            if (!is_zero(table, part, i, j))
                return rs_misfit_because(
                    RS_MISFIT_SHAPE,
                    "%s takes a user's table if it is explicit or diagonally implicit, "
                    "but alpha[%d,%d] lies above the diagonal and is not 0",
                    title, i + 1, j + 1);
    return (rs_fit){0};
}

static bool uses_slope(const rs_tableau *table, int stage) {
    for (rs_part part = 0; part <= RS_PART_DENSE; part++)
        for (int i = 0; i < table->parts[part].rows; i++)
            if (!is_zero(table, part, i, stage))
                return true;
    return false;
}

/* The slope of every later stage is taken from the stage's equation, which needs a diagonal. */
static rs_fit later_stages_fit(const rs_tableau *table, const char *title) {
    if (!rs_tableau_is_pair(table) && rs_tableau_is_explicit(table))
        return (rs_fit){0};
    const rs_fit triangle = rs_triangle_fit(table, title);
    table = rs_tableau_is_pair(table) ? table->pair[RS_IMPLICIT] : table;
    for (int i = 1; i < table->stages && !triangle.misfit; i++)
        if (is_zero(table, RS_PART_STAGE, i, i) && uses_slope(table, i))
            return rs_misfit_because(RS_MISFIT_DIAGONAL,
                                     "%s takes an implicit table's later stages to be implicit, "
                                     "but alpha[%d,%d] is 0",
                                     title, i + 1, i + 1);
    return triangle;
}

/* An explicit first stage has no matrix to keep, and then each later one gets its own. */
static rs_fit first_matrix_fit(const rs_tableau *table, const char *title) {
    if (table->form == RS_FORM_TRANSFORMED)
        return (rs_fit){0};
    const fmpq *first = rs_tableau_entry(table, RS_PART_COUPLING, 0, 0)->number.value;
    for (int i = 1; i < table->stages; i++) {
        const fmpq *gamma = rs_tableau_entry(table, RS_PART_COUPLING, i, i)->number.value;
        if (fmpq_is_zero(gamma) || (!fmpq_is_zero(first) && !fmpq_equal(gamma, first)))
            return rs_misfit_because(
                RS_MISFIT_DIAGONAL,
                "%s keeps the first stage's matrix for all stages, but gamma[%d,%d] %s", title,
                i + 1, i + 1, fmpq_is_zero(gamma) ? "is 0" : "differs from gamma[1,1]");
    }
    return (rs_fit){0};
}

static rs_fit shape_fit(const rs_tableau *table, int digits, rs_host_limits limits,
                        const char *title) {
    if (limits.explicit_only && !rs_tableau_is_explicit(table))
        return rs_misfit_because(
            RS_MISFIT_SHAPE, "the solver of %s for a user's table takes only explicit ones", title);
    if (limits.keeps_first_matrix)
        return first_matrix_fit(table, title);
    if (limits.solves_later_stages)
        return later_stages_fit(table, title);
    return limits.rodas_shape ? rodas_fit(table, digits, title) : (rs_fit){0};
}

rs_fit rs_fit_of(const rs_tableau *table, int digits, rs_host host) {
    const rs_host_limits limits = rs_host_limits_for(host, table->scheme);
    const char *title = hosts[host].title;
    const int dense_rows = table->parts[RS_PART_DENSE].rows;
    rs_error why;
    if (!limits.most_stages)
        return rs_misfit_because(RS_MISFIT_SCHEME,
                                 "Rowsmith serves %s with %s only, and this table has scheme %s",
                                 title,
                                 hosts[host].pair.most_stages ? "the schemes row, rk and ark"
                                 : hosts[host].da.most_stages ? "the schemes row, da and rk"
                                                              : "the scheme row",
                                 rs_scheme_name(table->scheme));
    if (limits.constant_diagonal && rs_tableau_can_transform(table, &why) != RS_OK)
        return rs_misfit_because(RS_MISFIT_DIAGONAL, "%s factors one matrix for all stages: %.120s",
                                 title, why.message);
    if (limits.needs_estimate && !rs_tableau_has(table, RS_PART_EMBEDDED))
        return rs_misfit_because(
            RS_MISFIT_ESTIMATE,
            "%s chooses its steps by an embedded method, and this table has none", title);
    const rs_fit shape = shape_fit(table, digits, limits, title);
    if (shape.misfit)
        return shape;
    if (table->stages > limits.most_stages)
        return rs_misfit_because(RS_MISFIT_STAGES, "%s holds %d stages%s, and this table has %d",
                                 title, limits.most_stages,
                                 host == RS_HOST_JULIA ? " in its out-of-place step" : "",
                                 table->stages);
    if (limits.most_dense_rows && dense_rows > limits.most_dense_rows)
        return rs_misfit_because(
            RS_MISFIT_DENSE_ROWS,
            "%s interpolates with at most %d rows of dense output, and this table has %d", title,
            limits.most_dense_rows, dense_rows);
    return (rs_fit){0};
}
