/* A constructor of OrdinaryDiffEq.jl's RodasTableau. Entries are parsed from strings in the type
 * asked for, so that Float64 and BigFloat are each rounded once. */
#include "emit/layout.h"

enum { OUT_OF_PLACE_STAGES = 20 };

static void add_value(rs_emission *emission, const char *type, const fmpq_t value) {
    static const rs_syntax string = {.type = RS_REAL_DECIMAL, .before = "\"", .after = "\""};
    rs_text_printf(&emission->body, " = parse(%s, ", type);
    rs_layout_number(emission, &string, value);
    rs_text_add(&emission->body, ")\n");
}

static void add_array(rs_emission *emission, const char *array, const char *type, rs_part part) {
    rs_text *body = &emission->body;
    const int rows = rs_emission_rows(emission, part);
    const bool matrix = rs_part_is_matrix(part);
    if (matrix)
        rs_text_printf(body, "\n    %s = zeros(%s, %d, %d)\n", array, type, rows, emission->stages);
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

static rs_status write_julia(rs_emission *emission, rs_error *error) {
    (void)error;
    rs_text *body = &emission->body;
    if (emission->stages > OUT_OF_PLACE_STAGES)
        rs_emission_note(emission,
                         "OrdinaryDiffEq's out-of-place step keeps %d stages. Enlarge Val(%d) in "
                         "its perform_step! and _ode_addsteps! to Val(%d).",
                         OUT_OF_PLACE_STAGES, OUT_OF_PLACE_STAGES, emission->stages);
    rs_emission_limit_digits(emission, emission->string_digits);
    rs_text_add(&emission->usage,
                "Include this file where OrdinaryDiffEq's RodasTableau is in scope. T is the type "
                "of the coefficients and T2 that of time, such as Float64 or BigFloat. c and d "
                "are the row sums, b the weights of the solution, and btilde those of the error "
                "estimate.\n");
    rs_text_printf(body, "function %s_tableau(T = Float64, T2 = T)\n    gamma", emission->name);
    add_value(emission, "T2", rs_emission_entry(emission, RS_PART_DIAGONAL, 0, 0));
    add_array(emission, "A", "T", RS_PART_STAGE);
    add_array(emission, "C", "T", RS_PART_COUPLING);
    add_array(emission, "c", "T2", RS_PART_ALPHA_SUMS);
    add_array(emission, "d", "T", RS_PART_GAMMA_SUMS);
    add_array(emission, "H", "T", RS_PART_DENSE);
    add_array(emission, "b", "T", RS_PART_WEIGHTS);
    if (rs_emission_rows(emission, RS_PART_EMBEDDED))
        add_array(emission, "btilde", "T", RS_PART_EMBEDDED);
    else
        rs_text_add(body, "\n    btilde = nothing\n");
    rs_text_add(body, "\n    return RodasTableau(A, C, gamma, c, d, H, b, btilde)\nend\n");
    return RS_OK;
}

const rs_output_format rs_format_julia = {.name = "julia",
                                          .comment = "#",
                                          .target = "OrdinaryDiffEq's RodasTableau",
                                          .scheme = RS_SCHEME_ROW,
                                          .form = RS_FORM_TRANSFORMED,
                                          .write = write_julia};
