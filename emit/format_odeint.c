/* A coefficient struct for Boost.odeint's rosenbrock4, whose step has the shape of Hairer and
 * Wanner's RODAS built in. */
#include <math.h>

#include "emit/layout.h"

enum { STAGES = RS_RODAS_STAGES, DENSE_ROWS = 2 };

static rs_fit fit_odeint(const rs_tableau *table, int digits) {
    return rs_fit_of(table, digits, RS_HOST_ODEINT);
}

static bool uses_last_stage(const rs_emission *emission, int row) {
    const double rounding = 1e-13;
    return fabs(rs_fmpq_get_d(rs_emission_entry(emission, RS_PART_DENSE, row, STAGES - 1))) >
           rounding;
}

/* Boost's dense output has no term for stage 6. That stage is the error estimate, which vanishes
 * to the embedded order, so dense output keeps that order without it. */
static void fit_dense(rs_emission *emission) {
    const int rows = rs_emission_rows(emission, RS_PART_DENSE);
    if (rows == 0 || emission->fit.misfit) {
        rs_emission_drop_dense(emission);
        rs_emission_note(emission, "%s%s. Boost will interpolate linearly within a step.",
                         emission->fit.reason,
                         rows ? ", so it is left out" : "The table has no dense output");
        return;
    }
    if (!uses_last_stage(emission, 0) && !uses_last_stage(emission, rows - 1))
        return;
    emission->left_out |= 1U << RS_PART_DENSE;
    const int embedded_order = FLINT_MAX(emission->found.embedded_dae_order, 0);
    emission->claims.dense = FLINT_MIN(emission->claims.dense, embedded_order);
    rs_emission_note(emission,
                     "Boost's dense output has no term for stage 6. Without it the table's has "
                     "order %d.",
                     FLINT_MIN(emission->orders.dense, embedded_order));
}

/* Literals are doubles, as Boost's own are: by way of long double they would round twice. */
static void add_member(rs_emission *emission, const char *letter, int index, const fmpq_t value) {
    static const rs_syntax cast = {
        .type = RS_REAL_DOUBLE, .before = "static_cast<Value>(", .after = ")"};
    rs_text_printf(&emission->body, "    const Value %s%.0d = ", letter, index);
    rs_layout_number(emission, &cast, value);
    rs_text_add(&emission->body, ";\n");
}

static void add_members(rs_emission *emission) {
    add_member(emission, "gamma", 0, rs_emission_entry(emission, RS_PART_DIAGONAL, 0, 0));
    for (int i = 2; i <= 4; i++)
        add_member(emission, "c", i, rs_emission_entry(emission, RS_PART_ALPHA_SUMS, 0, i - 1));
    for (int i = 1; i <= 4; i++)
        add_member(emission, "d", i, rs_emission_entry(emission, RS_PART_GAMMA_SUMS, 0, i - 1));
    for (int i = 2; i < STAGES; i++)
        for (int j = 1; j < i; j++)
            add_member(emission, "a", 10 * i + j,
                       rs_emission_entry(emission, RS_PART_STAGE, i - 1, j - 1));
    for (int i = 2; i <= STAGES; i++)
        for (int j = 1; j < i; j++)
            add_member(emission, "c", 10 * i + j,
                       rs_emission_entry(emission, RS_PART_COUPLING, i - 1, j - 1));
    const fmpq zero = {0, 1};
    const int rows = rs_emission_rows(emission, RS_PART_DENSE);
    for (int k = 0; k < DENSE_ROWS; k++)
        for (int j = 1; j < STAGES; j++)
            add_member(emission, "d", 10 * (k + 2) + j,
                       k < rows ? rs_emission_entry(emission, RS_PART_DENSE, k, j - 1) : &zero);
}

static void write_odeint(rs_emission *emission) {
    fit_dense(emission);
    if (rs_emission_error_order(emission) != 4)
        rs_emission_note(emission,
                         "Boost's rosenbrock4_controller has the exponent 0.25 built in, and this "
                         "table's error estimate calls for 1/%d.",
                         rs_emission_error_order(emission));
    rs_emission_limit_digits(emission, RS_DOUBLE_LITERAL_DIGITS);
    rs_text_printf(&emission->usage,
                   "For C++11 and later. The stepper is rosenbrock4<double, "
                   "%s_coefficients<double>> of boost::numeric::odeint.\n",
                   emission->name);
    rs_layout_guard(emission, "ODEINT_HPP");
    rs_text_printf(&emission->body,
                   "template <class Value> struct %s_coefficients {\n"
                   "    typedef Value value_type;\n"
                   "    typedef unsigned short order_type;\n"
                   "    static const order_type stepper_order = %d;\n"
                   "    static const order_type error_order = %d;\n\n",
                   emission->name, emission->orders.ode, emission->orders.embedded_ode);
    add_members(emission);
    rs_text_add(&emission->body, "};\n\n#endif\n");
}

const rs_output_format rs_format_odeint = {.name = "odeint",
                                           .comment = "//",
                                           .target = "Boost's rosenbrock4",
                                           .form = RS_ONLY_FASTEST_FORM,
                                           .fit = fit_odeint,
                                           .write = write_odeint};
