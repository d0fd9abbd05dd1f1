#include "check/fits.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "tableau/values.h"

enum { DOUBLE_DIGITS = 16, LOST_DIGITS = 3, LEAST_DIGITS = 6, PRECISION = 256 };

/* Where the limits stand:
 *   KPP       int/rosenbrock*.f90 and int/rosenbrock.c, the sizes of the ros_ arrays
 *   MICM      include/micm/solver/rosenbrock_solver_parameters.hpp
 *   PETSc     TSRosWRegister in src/ts/impls/rosw/rosw.c, which inverts Gamma by a switch on s
 *   Boost     stepper/rosenbrock4.hpp
 *   OpenFOAM  src/ODE/ODESolvers/rodas34
 *   Julia     lib/OrdinaryDiffEqRosenbrock: the tuples of the out-of-place perform_step!, and the
 *             branches of rosenbrock_interpolants.jl */
#define ADAPTIVE .constant_diagonal = true, .needs_estimate = true
static const struct {
    const char *name, *title;
    rs_host_limits row, da;
} hosts[RS_HOST_COUNT] = {
    [RS_HOST_KPP] = {"kpp", "KPP", .row = {.most_stages = 6, ADAPTIVE}},
    [RS_HOST_MICM] = {"micm", "MICM", .row = {.most_stages = 6, ADAPTIVE}},
    [RS_HOST_PETSC] = {"petsc", "PETSc", .row = {.most_stages = 7}},
    [RS_HOST_ODEINT] = {"odeint", "Boost's rosenbrock4",
                        .row = {RS_RODAS_STAGES, 2, ADAPTIVE, .rodas_shape = true}},
    [RS_HOST_OPENFOAM] = {"openfoam", "OpenFOAM's rodas34",
                          .row = {RS_RODAS_STAGES, ADAPTIVE, .rodas_shape = true}},
    [RS_HOST_JULIA] = {"julia", "OrdinaryDiffEq.jl", .row = {20, 4, .constant_diagonal = true},
                       .da = {12, 4, ADAPTIVE}}};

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
    if (scheme == RS_SCHEME_DA)
        return hosts[host].da;
    return scheme == RS_SCHEME_ROW ? hosts[host].row : (rs_host_limits){0};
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

rs_fit rs_fit_of(const rs_tableau *table, int digits, rs_host host) {
    const rs_host_limits limits = rs_host_limits_for(host, table->scheme);
    const char *title = hosts[host].title;
    const int dense_rows = table->parts[RS_PART_DENSE].rows;
    rs_error why;
    if (!limits.most_stages)
        return rs_misfit_because(RS_MISFIT_SCHEME,
                                 "%s takes a Rosenbrock-Wanner %s, and this table has scheme %s",
                                 title, hosts[host].da.most_stages ? "or DA table" : "table",
                                 rs_scheme_name(table->scheme));
    if (limits.constant_diagonal && rs_tableau_can_transform(table, &why) != RS_OK)
        return rs_misfit_because(RS_MISFIT_DIAGONAL, "%s factors one matrix for all stages: %.120s",
                                 title, why.message);
    if (limits.needs_estimate && !rs_tableau_has(table, RS_PART_EMBEDDED))
        return rs_misfit_because(
            RS_MISFIT_ESTIMATE,
            "%s chooses its steps by an embedded method, and this table has none", title);
    const rs_fit shape = limits.rodas_shape ? rodas_fit(table, digits, title) : (rs_fit){0};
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
