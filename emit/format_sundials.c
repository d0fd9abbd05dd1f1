/* A function that makes a Butcher table for ARKODE of SUNDIALS 6 or later; for a pair, two. */
#include "emit/layout.h"

static const rs_syntax sundials = {.type = RS_REAL_ANY,
                                   .before = "SUN_RCONST(",
                                   .after = ")",
                                   .row_separator = ",",
                                   .indent = "        "};

static rs_fit fit_sundials(const rs_tableau *table, int digits) {
    (void)digits;
    if (rs_descriptor(table)->coupled)
        return rs_misfit_because(RS_MISFIT_SCHEME,
                                 "ARKODE takes a Runge-Kutta table, and this table has scheme %s",
                                 rs_scheme_name(table->scheme));
    return rs_triangle_fit(table, "ARKODE");
}

/* Not const, as ARKodeButcherTable_Create takes them. */
static void add_array(rs_emission *emission, const char *array, rs_part part) {
    rs_text_printf(&emission->body, "    sunrealtype %s[%d] = {\n", array,
                   rs_emission_rows(emission, part) * emission->stages);
    rs_layout_matrix(emission, &sundials, rs_emission_part(emission, part));
    rs_text_add(&emission->body, "};\n");
}

/* `first` is the table's first part: RS_PART_IMPLICIT for the second table of a pair. */
static void add_function(rs_emission *emission, const char *ending, rs_part first) {
    const bool embedded = rs_emission_rows(emission, first + RS_PART_EMBEDDED);
    rs_text_printf(&emission->body, "static inline ARKodeButcherTable %s_%s(void) {\n",
                   emission->name, ending);
    add_array(emission, "c", first + RS_PART_ALPHA_SUMS);
    add_array(emission, "A", first + RS_PART_STAGE);
    add_array(emission, "b", first + RS_PART_WEIGHTS);
    if (embedded)
        add_array(emission, "d", first + RS_PART_EMBEDDED);
    rs_text_printf(&emission->body,
                   "    return ARKodeButcherTable_Create(%d, %d, %d, c, A, b, %s);\n}\n\n",
                   emission->stages, emission->orders.ode, emission->orders.embedded_ode,
                   embedded ? "d" : "NULL");
}

static void write_sundials(rs_emission *emission) {
    const char *name = emission->name;
    if (!emission->orders.embedded_ode)
        rs_emission_note(emission, "There is no embedded method: ARKODE needs a fixed step.");
    if (rs_emission_rows(emission, RS_PART_DENSE))
        rs_emission_note(emission, "ARKODE interpolates by itself, so dense output is left out.");
    rs_emission_drop_dense(emission);
    rs_emission_limit_digits(emission, RS_ANY_LITERAL_DIGITS);
    rs_layout_guard(emission, "SUNDIALS_H");
    rs_text_add(&emission->body, "#include <stddef.h>\n\n#include <arkode/arkode_butcher.h>\n\n");
    if (rs_tableau_is_pair(emission->table)) {
        rs_text_printf(&emission->usage,
                       "Call ARKStepSetTables(memory, %d, %d, implicit, explicit) with the results "
                       "of %s_implicit_table() and %s_explicit_table(), then release them with "
                       "ARKodeButcherTable_Free.\n",
                       emission->orders.ode, emission->orders.embedded_ode, name, name);
        add_function(emission, "explicit_table", 0);
        add_function(emission, "implicit_table", RS_PART_IMPLICIT);
    } else {
        rs_text_printf(&emission->usage,
                       "Pass the result of %s_table() to %s, then release it with "
                       "ARKodeButcherTable_Free.\n",
                       name,
                       rs_tableau_is_explicit(emission->table)
                           ? "ERKStepSetTable"
                           : "ARKStepSetTables as the implicit table");
        add_function(emission, "table", 0);
    }
    rs_text_add(&emission->body, "#endif\n");
}

const rs_output_format rs_format_sundials = {.name = "sundials",
                                             .comment = "//",
                                             .target = "ARKODE",
                                             .form = RS_ONLY_CLASSICAL_FORM,

                                             .fit = fit_sundials,
                                             .write = write_sundials};
