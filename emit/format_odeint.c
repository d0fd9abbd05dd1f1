/* A coefficient struct for Boost.odeint's rosenbrock4, whose step has the shape of Hairer and
 * Wanner's RODAS built in. */
#include <math.h>

#include "emit/layout.h"

enum { STAGES = 6, DENSE_ROWS = 2, LOST_DIGITS = 3 };

/* The entry is `expected` to within the digits of the table, or of a double. */
static bool entry_is(const rs_emission *emission, rs_part part, int row, int column,
                     double expected) {
    const int digits = emission->digits ? emission->digits : RS_DOUBLE_LITERAL_DIGITS;
    const double tolerance = pow(10, LOST_DIGITS - FLINT_MIN(digits, RS_DOUBLE_LITERAL_DIGITS));
    const double value = rs_fmpq_get_d(rs_emission_entry(emission, part, row, column));
    return fabs(value - expected) <= tolerance * fmax(1, fabs(expected));
}

/* What Boost takes for granted and the table does not have, or NULL. */
static const char *missing_tie(const rs_emission *emission) {
    for (int j = 0; j < STAGES; j++) {
        const double fifth = rs_fmpq_get_d(rs_emission_entry(emission, RS_PART_STAGE, 4, j));
        if (!entry_is(emission, RS_PART_STAGE, 5, j, fifth + (j == 4)))
            return "row 6 of a is row 5 followed by 1";
        if (!entry_is(emission, RS_PART_WEIGHTS, 0, j, fifth + (j >= 4)))
            return "m is row 6 of a followed by 1";
        if (!entry_is(emission, RS_PART_EMBEDDED, 0, j, j == 5))
            return "e is (0, 0, 0, 0, 0, 1)";
    }
    for (int i = 4; i < STAGES; i++)
        if (!entry_is(emission, RS_PART_ALPHA_SUMS, 0, i, 1) ||
            !entry_is(emission, RS_PART_GAMMA_SUMS, 0, i, 0))
            return "stages 5 and 6 are at the end of the step, with no term in f_t";
    return NULL;
}

static rs_status check_shape(const rs_emission *emission, rs_error *error) {
    if (emission->stages != STAGES)
        return rs_fail(error, RS_UNSUPPORTED,
                       "Boost's rosenbrock4 has exactly %d stages, and this table has %d", STAGES,
                       emission->stages);
    const char *tie = rs_emission_rows(emission, RS_PART_EMBEDDED) ? missing_tie(emission)
                                                                   : "there is an embedded method";
    if (tie)
        return rs_fail(error, RS_UNSUPPORTED,
                       "Boost's rosenbrock4 has the shape of RODAS built in, and this table "
                       "lacks it: Boost assumes that %s",
                       tie);
    return RS_OK;
}

/* Boost's dense output has no term for stage 6. That stage is the error estimate, which vanishes
 * to the embedded order, so dense output keeps that order without it. */
static void fit_dense(rs_emission *emission) {
    const int rows = rs_emission_rows(emission, RS_PART_DENSE);
    if (rows == 0 || rows > DENSE_ROWS) {
        rs_emission_drop_dense(emission);
        rs_emission_note(emission, "%s. Boost will interpolate linearly within a step.",
                         rows ? "Dense output of more than two rows is left out"
                              : "The table has no dense output");
        return;
    }
    if (entry_is(emission, RS_PART_DENSE, 0, STAGES - 1, 0) &&
        entry_is(emission, RS_PART_DENSE, rows - 1, STAGES - 1, 0))
        return;
    emission->claims.dense = FLINT_MIN(emission->claims.dense, emission->embedded_dae_order);
    rs_emission_note(emission,
                     "Boost's dense output has no term for stage 6. Without it the table's has "
                     "order %d.",
                     FLINT_MIN(emission->orders.dense, emission->embedded_dae_order));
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

static rs_status write_odeint(rs_emission *emission, rs_error *error) {
    if (check_shape(emission, error) != RS_OK)
        return RS_UNSUPPORTED;
    fit_dense(emission);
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
    return RS_OK;
}

const rs_output_format rs_format_odeint = {.name = "odeint",
                                           .comment = "//",
                                           .target = "Boost's rosenbrock4",
                                           .scheme = RS_SCHEME_ROW,
                                           .form = RS_FORM_TRANSFORMED,
                                           .write = write_odeint};
