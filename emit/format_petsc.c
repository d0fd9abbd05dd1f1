/* A function that registers the method with PETSc's TSROSW, TSRK or TSARKIMEX (src/ts/impls/). */
#include "emit/layout.h"

static const rs_syntax petsc = {.type = RS_REAL_ANY,
                                .before = "PetscRealConstant(",
                                .after = ")",
                                .row_open = "{",
                                .row_close = "}",
                                .row_separator = ",",
                                .indent = "        "};

static rs_fit fit_petsc(const rs_tableau *table, int digits) {
    return rs_fit_of(table, digits, RS_HOST_PETSC);
}

static void add_array(rs_emission *emission, const char *array, rs_part part) {
    if (!rs_emission_rows(emission, part))
        return;
    rs_text_printf(&emission->body, "    static const PetscReal %s%s",
                   rs_layout_table_prefix(emission, part), array);
    if (rs_part_is_matrix(rs_part_within(part)))
        rs_text_printf(&emission->body, "[%d]", emission->stages);
    rs_text_printf(&emission->body, "[%d] = {\n", emission->stages);
    rs_layout_part(emission, &petsc, part);
    rs_text_add(&emission->body, "};\n");
}

static int count_powers(const rs_emission *emission) {
    const int rows = rs_emission_rows(emission, RS_PART_DENSE);
    return rows ? rows + 1 : 0;
}

/* `first` is the table's first part: RS_PART_IMPLICIT for the second table of a pair. */
static void add_interpolation(rs_emission *emission, const char *array, rs_part first) {
    if (!count_powers(emission))
        return;
    fmpq_mat_t weights;
    rs_emission_init_powers(weights, emission, first);
    rs_text_printf(&emission->body, "    static const PetscReal %s%s[%d][%d] = {\n",
                   rs_layout_table_prefix(emission, first), array, emission->stages,
                   count_powers(emission));
    rs_layout_matrix(emission, &petsc, weights);
    rs_text_add(&emission->body, "};\n");
    fmpq_mat_clear(weights);
}

static const char *if_embedded(const rs_emission *emission, const char *argument) {
    return rs_emission_rows(emission, RS_PART_EMBEDDED) ? argument : "NULL";
}

static const char *if_dense(const rs_emission *emission, const char *argument) {
    return count_powers(emission) ? argument : "NULL";
}

/* Writes the arguments that all three functions begin with. */
static void begin_call(rs_emission *emission, const char *type, const char *option) {
    const char *name = emission->name;
    rs_text_printf(&emission->usage,
                   "Call %s_register() after PetscInitialize, then choose the method with "
                   "TS%sSetType or with -ts_type %s -ts_%s_type %s.\n",
                   name, type, option, option, name);
    rs_text_printf(&emission->body, "    return TS%sRegister(\"%s\", %d, %d, ", type, name,
                   emission->orders.ode, emission->stages);
}

static void note_rosw_limits(rs_emission *emission) {
    if (emission->fit.misfit)
        rs_emission_note(
            emission,
            "%s. No version of PETSc is without that limit. In TSRosWRegister "
            "(src/ts/impls/rosw/rosw.c), replace the SETERRQ under default: in the "
            "switch on s by this inversion, and rebuild PETSc:\n"
            "  for (j = 0; j < s; j++) {\n"
            "    GammaInv[j * s + j] = 1. / GammaInv[j * s + j];\n"
            "    for (i = j + 1; i < s; i++) {\n"
            "      PetscScalar sum = 0;\n"
            "      for (k = j; k < i; k++) sum += Gamma[i * s + k] * GammaInv[k * s + j];\n"
            "      GammaInv[i * s + j] = -sum / GammaInv[i * s + i];\n"
            "    }\n"
            "  }",
            emission->fit.reason);
    if (emission->found.w_order >= emission->orders.ode)
        return;
    rs_emission_note(emission, "PETSc leaves out the term in f_t. If f depends on t, make t an "
                               "unknown with derivative 1; otherwise the order falls, unless "
                               "the method was designed to do without that term.");
    if (fmpq_is_zero(rs_emission_entry(emission, RS_PART_COUPLING, 0, 0)))
        rs_emission_note(emission, "After an explicit first stage, PETSc takes a new Jacobian in "
                                   "each stage. This is no W-method, so its order may fall.");
}

static void write_rosw(rs_emission *emission) {
    note_rosw_limits(emission);
    add_array(emission, "A", RS_PART_STAGE);
    add_array(emission, "Gamma", RS_PART_COUPLING);
    add_array(emission, "b", RS_PART_WEIGHTS);
    add_array(emission, "bembed", RS_PART_EMBEDDED);
    add_interpolation(emission, "binterpt", 0);
    begin_call(emission, "RosW", "rosw");
    rs_text_printf(&emission->body, "&A[0][0], &Gamma[0][0], b, %s,\n%26s%d, %s);\n",
                   if_embedded(emission, "bembed"), "", count_powers(emission),
                   if_dense(emission, "&binterpt[0][0]"));
}

static void add_butcher_table(rs_emission *emission, rs_part first) {
    add_array(emission, "A", first + RS_PART_STAGE);
    add_array(emission, "b", first + RS_PART_WEIGHTS);
    add_array(emission, "c", first + RS_PART_ALPHA_SUMS);
    add_array(emission, "bembed", first + RS_PART_EMBEDDED);
    add_interpolation(emission, "binterp", first);
}

static void write_rk(rs_emission *emission) {
    if (!count_powers(emission))
        rs_emission_note(emission,
                         "The table has no dense output. PETSc will interpolate linearly.");
    add_butcher_table(emission, 0);
    begin_call(emission, "RK", "rk");
    rs_text_printf(&emission->body, "&A[0][0], b, c, %s,\n        %d, %s);\n",
                   if_embedded(emission, "bembed"), count_powers(emission),
                   if_dense(emission, "&binterp[0][0]"));
}

static void note_arkimex_limits(rs_emission *emission, rs_part implicit) {
    const bool explicit_start = fmpq_is_zero(rs_emission_entry(emission, implicit, 0, 0));
    if (count_powers(emission) && !explicit_start) {
        rs_emission_drop_dense(emission);
        rs_emission_note(emission, "PETSc interpolates from the first stage, which is implicit "
                                   "here, so dense output is left out.");
    }
    for (int j = 0; j < emission->stages && explicit_start; j++)
        if (!fmpq_equal(rs_emission_entry(emission, implicit, emission->stages - 1, j),
                        rs_emission_entry(emission, implicit + RS_PART_WEIGHTS, 0, j))) {
            rs_emission_note(emission,
                             "The first stage is explicit and b is not the last row, so PETSc "
                             "may refuse a problem that has no RHSFunction.");
            return;
        }
}

/* Before version 3.20, TSARKIMEX needs an explicit table even where it does not use one. */
static void write_arkimex(rs_emission *emission) {
    const bool pair = rs_tableau_is_pair(emission->table);
    const rs_part implicit = pair ? RS_PART_IMPLICIT : 0;
    note_arkimex_limits(emission, implicit);
    if (pair)
        add_butcher_table(emission, 0);
    add_butcher_table(emission, implicit);
    begin_call(emission, "ARKIMEX", "arkimex");
    if (pair) {
        rs_text_printf(
            &emission->body,
            "&implicit_A[0][0], implicit_b, implicit_c,\n"
            "        &explicit_A[0][0], explicit_b, explicit_c, %s, %s,\n        %d, %s, %s);\n",
            if_embedded(emission, "implicit_bembed"), if_embedded(emission, "explicit_bembed"),
            count_powers(emission), if_dense(emission, "&implicit_binterp[0][0]"),
            if_dense(emission, "&explicit_binterp[0][0]"));
        return;
    }
    rs_text_printf(&emission->body,
                   "&A[0][0], b, c, &A[0][0], b, c,\n        %s, NULL, %d, %s, NULL);\n",
                   if_embedded(emission, "bembed"), count_powers(emission),
                   if_dense(emission, "&binterp[0][0]"));
    rs_emission_note(emission, "The table has no explicit part. If the problem has an "
                               "RHSFunction, run with -ts_arkimex_fully_implicit.");
}

static void write_petsc(rs_emission *emission) {
    const rs_tableau *table = emission->table;
    const rs_claims *orders = &emission->orders;
    rs_emission_limit_digits(emission, RS_ANY_LITERAL_DIGITS);
    rs_layout_guard(emission, "PETSC_H");
    rs_text_printf(&emission->body,
                   "#include <petscts.h>\n\nstatic inline PetscErrorCode %s_register(void) {\n",
                   emission->name);
    if (rs_descriptor(table)->coupled)
        write_rosw(emission);
    else if (rs_tableau_is_pair(table) || !rs_tableau_is_explicit(table))
        write_arkimex(emission);
    else
        write_rk(emission);
    rs_text_add(&emission->body, "}\n\n#endif\n");
    if (!rs_emission_rows(emission, RS_PART_EMBEDDED))
        rs_emission_note(emission, "There is no embedded method: run with -ts_adapt_type none.");
    else if (orders->embedded_ode != orders->ode - 1)
        rs_emission_note(emission,
                         "PETSc's step control takes the embedded order to be %d, but it is %d.",
                         orders->ode - 1, orders->embedded_ode);
}

const rs_output_format rs_format_petsc = {.name = "petsc",
                                          .comment = "//",
                                          .target = "PETSc",
                                          .form = RS_ONLY_CLASSICAL_FORM,
                                          .fit = fit_petsc,
                                          .write = write_petsc};
