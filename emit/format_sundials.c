/* A function that makes a Butcher table for ARKODE of SUNDIALS 6 or later. */
#include "emit/layout.h"

static const rs_syntax sundials = {.type = RS_REAL_ANY,
                                   .before = "SUN_RCONST(",
                                   .after = ")",
                                   .row_separator = ",",
                                   .indent = "        "};

/* Not const, as ARKodeButcherTable_Create takes them. */
static void add_array(rs_emission *emission, const char *array, rs_part part) {
    rs_text_printf(&emission->body, "    sunrealtype %s[%d] = {\n", array,
                   rs_emission_rows(emission, part) * emission->stages);
    rs_layout_part(emission, &sundials, part);
    rs_text_add(&emission->body, "};\n");
}

static rs_status find_shape(bool *implicit, const rs_emission *emission, rs_error *error) {
    *implicit = false;
    for (int i = 0; i < emission->stages; i++)
        for (int j = i; j < emission->stages; j++) {
            if (fmpq_is_zero(rs_emission_entry(emission, RS_PART_STAGE, i, j)))
                continue;
            if (j > i)
                return rs_fail(error, RS_UNSUPPORTED,
                               "ARKODE runs explicit and diagonally implicit methods, but "
                               "alpha[%d,%d] lies above the diagonal and is not 0",
                               i + 1, j + 1);
            *implicit = true;
        }
    return RS_OK;
}

static rs_status write_sundials(rs_emission *emission, rs_error *error) {
    rs_text *body = &emission->body;
    const bool embedded = rs_emission_rows(emission, RS_PART_EMBEDDED);
    bool implicit;
    if (find_shape(&implicit, emission, error) != RS_OK)
        return RS_UNSUPPORTED;
    if (!embedded)
        rs_emission_note(emission, "There is no embedded method: ARKODE needs a fixed step.");
    if (rs_emission_rows(emission, RS_PART_DENSE))
        rs_emission_note(emission, "ARKODE interpolates by itself, so dense output is left out.");
    rs_emission_drop_dense(emission);
    rs_emission_limit_digits(emission, RS_ANY_LITERAL_DIGITS);
    rs_text_printf(&emission->usage,
                   "Pass the result of %s_table() to %s, then release it with "
                   "ARKodeButcherTable_Free.\n",
                   emission->name,
                   implicit ? "ARKStepSetTables as the implicit table" : "ERKStepSetTable");
    rs_layout_guard(emission, "SUNDIALS_H");
    rs_text_printf(body,
                   "#include <stddef.h>\n\n#include <arkode/arkode_butcher.h>\n\n"
                   "static inline ARKodeButcherTable %s_table(void) {\n",
                   emission->name);
    add_array(emission, "c", RS_PART_ALPHA_SUMS);
    add_array(emission, "A", RS_PART_STAGE);
    add_array(emission, "b", RS_PART_WEIGHTS);
    if (embedded)
        add_array(emission, "d", RS_PART_EMBEDDED);
    rs_text_printf(body,
                   "    return ARKodeButcherTable_Create(%d, %d, %d, c, A, b, %s);\n}\n\n#endif\n",
                   emission->stages, emission->orders.ode, emission->orders.embedded_ode,
                   embedded ? "d" : "NULL");
    return RS_OK;
}

const rs_output_format rs_format_sundials = {.name = "sundials",
                                             .comment = "//",
                                             .target = "ARKODE's Butcher table",
                                             .scheme = RS_SCHEME_RK,
                                             .form = RS_FORM_CLASSICAL,
                                             .write = write_sundials};
