/* A constructor of OrdinaryDiffEq.jl's RodasTableau, Tsit5DATableau, ExplicitRKTableau or
 * ImplicitRKTableau. Entries are parsed as BigFloat and then converted, since parsing a narrow type
 * fails on underflow, and parsing a Rational on any decimal. */
#include "emit/layout.h"

enum { LEAST_DENSE_ROWS = 2 }; /* that the interpolants read */

/* DiffEqBase has a struct for every Runge-Kutta table, also for those that no solver takes. */
static rs_fit fit_julia(const rs_tableau *table, int digits) {
    return rs_descriptor(table)->coupled ? rs_fit_of(table, digits, RS_HOST_JULIA) : (rs_fit){0};
}

static void add_value(rs_emission *emission, const fmpq_t value) {
    static const rs_syntax parsed = {
        .type = RS_REAL_DECIMAL, .before = " = parse(BigFloat, \"", .after = "\")\n"};
    rs_layout_number(emission, &parsed, value);
}

/* `rows` may exceed those of `values`, and is -1 for a vector. */
static void add_values(rs_emission *emission, const char *array, const fmpq_mat_t values,
                       int rows) {
    rs_text *body = &emission->body;
    const int columns = (int)fmpq_mat_ncols(values);
    rs_text_printf(body, "\n    %s = zeros(BigFloat, ", array);
    if (rows >= 0)
        rs_text_printf(body, "%d, ", rows);
    rs_text_printf(body, "%d)\n", columns);
    for (int i = 0; i < fmpq_mat_nrows(values); i++)
        for (int j = 0; j < columns; j++) {
            if (rows >= 0 && fmpq_is_zero(fmpq_mat_entry(values, i, j)))
                continue;
            if (rows >= 0)
                rs_text_printf(body, "    %s[%d, %d]", array, i + 1, j + 1);
            else
                rs_text_printf(body, "    %s[%d]", array, j + 1);
            add_value(emission, fmpq_mat_entry(values, i, j));
        }
}

static void add_array(rs_emission *emission, const char *array, rs_part part) {
    add_values(emission, array, rs_emission_part(emission, part),
               rs_part_is_matrix(rs_part_within(part)) ? rs_emission_rows(emission, part) : -1);
}

/* An empty H makes a RodasTableau interpolate by Hermite's formula; a Tsit5DATableau cannot. */
static void add_dense(rs_emission *emission) {
    const int rows = rs_emission_rows(emission, RS_PART_DENSE);
    const bool da = rs_emission_is_da(emission);
    fmpq_mat_struct *dense = emission->values.part + RS_PART_DENSE;
    if (da)
        fmpq_mat_neg(dense, dense);
    add_values(emission, "H", dense, rows || da ? FLINT_MAX(LEAST_DENSE_ROWS, rows) : 0);
}

/* A Rational gets the shortest fraction within a double's rounding, so that t + c dt fits an Int.
 */
static void add_converter(rs_emission *emission) {
    const char *name = emission->name;
    rs_text_printf(&emission->body,
                   "%s_as(::Type{T}, x) where {T} = convert.(T, x)\n"
                   "%s_as(::Type{Rational{I}}, x) where {I} =\n"
                   "    rationalize.(I, x; tol = I === BigInt ? eps(BigFloat) : eps(Float64))\n",
                   name, name);
}

static void begin_function(rs_emission *emission, const char *table_prefix) {
    rs_text_printf(&emission->body, "\nfunction %s_%stableau(T = Float64, T2 = T)", emission->name,
                   table_prefix);
}

/* Defines value() and time(), which convert to T and to T2. */
static void add_conversions(rs_emission *emission) {
    rs_text_printf(&emission->body, "\n    value(x) = %s_as(T, x)\n    time(x) = %s_as(T2, x)\n",
                   emission->name, emission->name);
}

static void note_limits(rs_emission *emission) {
    const rs_host_limits limits = rs_host_limits_for(RS_HOST_JULIA, emission->table->scheme);
    const int rows = rs_emission_rows(emission, RS_PART_DENSE);
    const char *fallback = rs_emission_is_da(emission) ? "linearly" : "by Hermite's cubic";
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
                   rs_emission_is_da(emission) ? "Tsit5DATableau" : "RodasTableau");
    if (rs_emission_is_da(emission)) {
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
}

static void write_rosenbrock(rs_emission *emission) {
    rs_text *body = &emission->body;
    const bool da = rs_emission_is_da(emission);
    const bool embedded = rs_emission_rows(emission, RS_PART_EMBEDDED);
    note_limits(emission);
    add_usage(emission);
    begin_function(emission, "");
    rs_text_add(body, "\n    gamma");
    add_value(emission,
              rs_emission_entry(emission, da ? RS_PART_COUPLING : RS_PART_DIAGONAL, 0, 0));
    add_array(emission, "A", RS_PART_STAGE);
    add_array(emission, "C", RS_PART_COUPLING);
    add_array(emission, "c", RS_PART_ALPHA_SUMS);
    add_array(emission, "d", RS_PART_GAMMA_SUMS);
    add_dense(emission);
    add_array(emission, "b", RS_PART_WEIGHTS);
    if (embedded)
        add_array(emission, da ? "bhat" : "btilde", RS_PART_EMBEDDED);
    add_conversions(emission);
    if (da)
        rs_text_add(body, "    return Tsit5DATableau(value(A), value(C), time(gamma), value(b), "
                          "value(bhat), time(c),\n"
                          "        value(d), value(H))\nend\n");
    else
        rs_text_printf(body,
                       "    return RodasTableau(value(A), value(C), time(gamma), time(c), "
                       "value(d), value(H), value(b),\n"
                       "        %s)\nend\n",
                       embedded ? "value(btilde)" : "nothing");
}

/* The last stage is the next step's first. */
static bool is_fsal(const rs_emission *emission) {
    for (int j = 0; j < emission->stages; j++)
        if (!fmpq_equal(rs_emission_entry(emission, RS_PART_STAGE, emission->stages - 1, j),
                        rs_emission_entry(emission, RS_PART_WEIGHTS, 0, j)))
            return false;
    return true;
}

/* `first` is the table's first part: RS_PART_IMPLICIT for the second table of a pair. */
static void write_butcher_table(rs_emission *emission, rs_part first, bool explicit) {
    rs_text *body = &emission->body;
    const bool embedded = rs_emission_rows(emission, RS_PART_EMBEDDED);
    const bool dense = rs_emission_rows(emission, RS_PART_DENSE);
    begin_function(emission, rs_layout_table_prefix(emission, first));
    add_array(emission, "A", first + RS_PART_STAGE);
    add_array(emission, "c", first + RS_PART_ALPHA_SUMS);
    add_array(emission, "b", first + RS_PART_WEIGHTS);
    if (embedded)
        add_array(emission, "bhat", first + RS_PART_EMBEDDED);
    if (dense) {
        fmpq_mat_t weights;
        rs_emission_init_powers(weights, emission, first);
        add_values(emission, "binterp", weights, emission->stages);
        fmpq_mat_clear(weights);
    }
    add_conversions(emission);
    rs_text_printf(body, "    return %sRKTableau(value(A), time(c), value(b), %d",
                   explicit ? "Explicit" : "Implicit", emission->orders.ode);
    const char *separator = ";\n        ";
    if (embedded) {
        rs_text_printf(body, "%sαEEst = value(bhat), adaptiveorder = %d", separator,
                       rs_emission_error_order(emission) - 1);
        separator = ", ";
    }
    if (explicit)
        rs_text_printf(body, "%sfsal = %s", separator, is_fsal(emission) ? "true" : "false");
    if (dense) /* its first column is for the power 0 */
        rs_text_printf(body, ",\n        B_interp = hcat(zeros(T, %d), value(binterp))",
                       emission->stages);
    rs_text_add(body, ")\nend\n");
}

static void write_runge_kutta(rs_emission *emission) {
    const bool pair = rs_tableau_is_pair(emission->table);
    const bool explicit = rs_tableau_is_explicit(emission->table);
    if (explicit && !pair) {
        rs_text_printf(&emission->usage,
                       "Include this file, then give the table to ExplicitRK:\n"
                       "  using OrdinaryDiffEqExplicitRK\n"
                       "  using DiffEqBase: ExplicitRKTableau\n"
                       "  solve(problem, ExplicitRK(tableau = %s_tableau()))\n",
                       emission->name);
        if (!rs_emission_rows(emission, RS_PART_EMBEDDED))
            rs_emission_note(emission, "There is no embedded method: solve with adaptive = false.");
    } else {
        rs_text_add(&emission->usage, "Include this file after:\n"
                                      "  using DiffEqBase: ExplicitRKTableau, ImplicitRKTableau\n");
        rs_emission_note(
            emission, "An ImplicitRKTableau serves analysis and your own step. Rowsmith does not "
                      "write the struct that the package's implicit solvers use.");
        if (rs_emission_rows(emission, RS_PART_DENSE))
            rs_emission_note(
                emission, "An ImplicitRKTableau has no dense output, so the table's is left out.");
        rs_emission_drop_dense(emission);
    }
    write_butcher_table(emission, 0, explicit);
    if (pair)
        write_butcher_table(emission, RS_PART_IMPLICIT, false);
}

static void write_julia(rs_emission *emission) {
    rs_emission_limit_digits(emission, emission->string_digits);
    add_converter(emission);
    if (rs_descriptor(emission->table)->coupled)
        write_rosenbrock(emission);
    else
        write_runge_kutta(emission);
    rs_text_add(
        &emission->usage,
        "T is the type of the coefficients and T2 that of time, such as Float32, BigFloat or "
        "Rational{Int}. This format follows the package's source of August 2026.\n");
}

const rs_output_format rs_format_julia = {.name = "julia",
                                          .comment = "#",
                                          .target = "OrdinaryDiffEq.jl",
                                          .form = RS_ONLY_FASTEST_FORM,
                                          .fit = fit_julia,
                                          .write = write_julia};
