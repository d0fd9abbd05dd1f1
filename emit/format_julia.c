/* A constructor of OrdinaryDiffEq.jl's RodasTableau, or of its Tsit5DATableau for the da scheme.
 * Entries are parsed from strings in the type asked for, so that Float64 and BigFloat are each
 * rounded once. */
#include "emit/layout.h"

enum { LEAST_DENSE_ROWS = 2 }; /* that the interpolants read */

static rs_fit fit_julia(const rs_tableau *table, int digits) {
    return rs_fit_of(table, digits, RS_HOST_JULIA);
}

static void add_value(rs_emission *emission, const char *type, const fmpq_t value) {
    static const rs_syntax string = {.type = RS_REAL_DECIMAL, .before = "\"", .after = "\""};
    rs_text_printf(&emission->body, " = parse(%s, ", type);
    rs_layout_number(emission, &string, value);
    rs_text_add(&emission->body, ")\n");
}

/* A matrix gets `padding` further rows of zeros. */
static void add_padded(rs_emission *emission, const char *array, const char *type, rs_part part,
                       int padding) {
    rs_text *body = &emission->body;
    const int rows = rs_emission_rows(emission, part);
    const bool matrix = rs_part_is_matrix(part);
    if (matrix)
        rs_text_printf(body, "\n    %s = zeros(%s, %d, %d)\n", array, type, rows + padding,
                       emission->stages);
    else
        rs_text_printf(body, "\n    %s = zeros(%s, %d)\n", array, type, emission->stages);
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < emission->stages; j++) {
            const fmpq *value = rs_emission_entry(emission, part, i, j);
            if (matrix && fmpq_is_zero(value))
                continue;
            if (matrix)
                rs_text_printf(body, "    %s[%d, %d]", array, i + 1, j + 1);
            else
                rs_text_printf(body, "    %s[%d]", array, j + 1);
            add_value(emission, type, value);
        }
}

static void add_array(rs_emission *emission, const char *array, const char *type, rs_part part) {
    add_padded(emission, array, type, part, 0);
}

static bool is_da(const rs_emission *emission) {
    return rs_emission_is_da(emission);
}

/* An empty H makes a RodasTableau interpolate by Hermite's formula; a Tsit5DATableau cannot. */
static void add_dense(rs_emission *emission) {
    const int rows = rs_emission_rows(emission, RS_PART_DENSE);
    fmpq_mat_struct *dense = emission->values.part + RS_PART_DENSE;
    if (is_da(emission))
        fmpq_mat_neg(dense, dense);
    add_padded(emission, "H", "T", RS_PART_DENSE,
               rows || is_da(emission) ? FLINT_MAX(LEAST_DENSE_ROWS - rows, 0) : 0);
}

static void note_limits(rs_emission *emission) {
    const rs_host_limits limits = rs_host_limits_for(RS_HOST_JULIA, emission->table->scheme);
    const int rows = rs_emission_rows(emission, RS_PART_DENSE);
    const char *fallback = is_da(emission) ? "linearly" : "by Hermite's cubic";
    if (emission->stages > limits.most_stages)
        rs_emission_note(emission,
                         "%s. Write f in place, or change Val(%d) to Val(%d) in "
                         "rosenbrock_perform_step.jl and stiff_addsteps.jl.",
                         emission->fit.reason, limits.most_stages, emission->stages);
    if (rows > limits.most_dense_rows) {
        rs_emission_drop_dense(emission);
        rs_emission_note(emission,
                         "OrdinaryDiffEq.jl interpolates with 2 to %d rows of H, and would misread "
                         "this table's %d. Dense output is left out, and it will interpolate %s.",
                         limits.most_dense_rows, rows, fallback);
    } else if (rows == 0) {
        rs_emission_note(emission,
                         "The table has no dense output. OrdinaryDiffEq.jl will interpolate %s.",
                         fallback);
    }
    if (!rs_emission_rows(emission, RS_PART_EMBEDDED))
        rs_emission_note(emission, "There is no embedded method: solve with adaptive = false.");
    else if (rs_emission_error_order(emission) != emission->orders.ode)
        rs_emission_note(emission,
                         "OrdinaryDiffEq.jl's step control takes the embedded order to be %d, but "
                         "it is %d.",
                         emission->orders.ode - 1, emission->orders.embedded_ode);
}

/* An algorithm finds its table through tabtype alone, and its controller through alg_order. */
static void add_usage(rs_emission *emission) {
    const char *name = emission->name;
    const int order = emission->orders.ode, host = FLINT_MIN(FLINT_MAX(order, 4), 6);
    rs_text *usage = &emission->usage;
    rs_text_printf(usage,
                   "Include this file, then give the table to an algorithm by overriding tabtype:\n"
                   "  using OrdinaryDiffEqRosenbrock\n"
                   "  import OrdinaryDiffEqRosenbrock: %s, tabtype\n",
                   is_da(emission) ? "Tsit5DATableau" : "RodasTableau");
    if (is_da(emission)) {
        rs_text_printf(usage,
                       "  tabtype(::HybridExplicitImplicitRK{typeof(%s_tableau)}) =\n"
                       "      %s_tableau\n"
                       "  solve(problem, HybridExplicitImplicitRK(%s_tableau; order = %d))\n"
                       "Without the override, that algorithm runs Tsit5DA whatever table it is "
                       "given. The mass matrix must be diagonal, with only ones and zeros.\n",
                       name, name, name, order);
    } else {
        rs_text_printf(usage, "  tabtype(::Rodas%dP) = %s_tableau\n", host, name);
        if (host != order)
            rs_text_printf(usage, "  OrdinaryDiffEqRosenbrock.alg_order(::Rodas%dP) = %d\n", host,
                           order);
        rs_text_printf(usage,
                       "  solve(problem, Rodas%dP())\n"
                       "Rodas%dP() then runs this table for the rest of the Julia process.\n",
                       host, host);
    }
    rs_text_add(usage,
                "T is the type of the coefficients and T2 that of time, such as Float64 or "
                "BigFloat. This format follows the source of OrdinaryDiffEqRosenbrock 2.6.\n");
}

static void write_julia(rs_emission *emission) {
    rs_text *body = &emission->body;
    const bool da = is_da(emission);
    note_limits(emission);
    add_usage(emission);
    rs_emission_limit_digits(emission, emission->string_digits);
    rs_text_printf(body, "function %s_tableau(T = Float64, T2 = T)\n    gamma", emission->name);
    add_value(emission, "T2",
              rs_emission_entry(emission, da ? RS_PART_COUPLING : RS_PART_DIAGONAL, 0, 0));
    add_array(emission, "A", "T", RS_PART_STAGE);
    add_array(emission, "C", "T", RS_PART_COUPLING);
    add_array(emission, "c", "T2", RS_PART_ALPHA_SUMS);
    add_array(emission, "d", "T", RS_PART_GAMMA_SUMS);
    add_dense(emission);
    add_array(emission, "b", "T", RS_PART_WEIGHTS);
    if (rs_emission_rows(emission, RS_PART_EMBEDDED))
        add_array(emission, da ? "bhat" : "btilde", "T", RS_PART_EMBEDDED);
    else
        rs_text_add(body, "\n    btilde = nothing\n");
    rs_text_printf(body, "\n    return %s\nend\n",
                   da ? "Tsit5DATableau(A, C, gamma, b, bhat, c, d, H)"
                      : "RodasTableau(A, C, gamma, c, d, H, b, btilde)");
}

const rs_output_format rs_format_julia = {
    .name = "julia",
    .comment = "#",
    .target = "OrdinaryDiffEq.jl",
    .form = RS_ONLY_FASTEST_FORM,
    .fit = fit_julia,
    .write = write_julia};
