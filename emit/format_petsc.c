/* A function that registers the method with PETSc's TSROSW (src/ts/impls/rosw/rosw.c). */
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
    rs_text_printf(&emission->body, "    static const PetscReal %s[%d]", array, emission->stages);
    if (rs_part_is_matrix(part))
        rs_text_printf(&emission->body, "[%d]", emission->stages);
    rs_text_add(&emission->body, " = {\n");
    rs_layout_part(emission, &petsc, part);
    rs_text_add(&emission->body, "};\n");
}

/* PETSc wants the weights of each stage by powers s, s^2, ... of the fraction s of the step.
 * They are s b + (s^2 - s) (dense_1 + s dense_2 + ...). */
static void add_interpolation(rs_emission *emission, int powers) {
    fmpq_mat_t weights;
    fmpq_mat_init(weights, emission->stages, powers);
    for (int i = 0; i < emission->stages; i++) {
        fmpq_set(fmpq_mat_entry(weights, i, 0), rs_emission_entry(emission, RS_PART_WEIGHTS, 0, i));
        for (int k = 0; k < powers - 1; k++) {
            const fmpq *dense = rs_emission_entry(emission, RS_PART_DENSE, k, i);
            fmpq_sub(fmpq_mat_entry(weights, i, k), fmpq_mat_entry(weights, i, k), dense);
            fmpq_set(fmpq_mat_entry(weights, i, k + 1), dense);
        }
    }
    rs_text_printf(&emission->body, "    static const PetscReal binterpt[%d][%d] = {\n",
                   emission->stages, powers);
    rs_layout_matrix(emission, &petsc, weights);
    rs_text_add(&emission->body, "};\n");
    fmpq_mat_clear(weights);
}

static void add_notes(rs_emission *emission) {
    const rs_claims *orders = &emission->orders;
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
    if (emission->found.w_order < orders->ode)
        rs_emission_note(emission, "PETSc leaves out the term in f_t. If f depends on t, make t an "
                                   "unknown with derivative 1; otherwise the order falls, unless "
                                   "the method was designed to do without that term.");
    if (!rs_emission_rows(emission, RS_PART_EMBEDDED))
        rs_emission_note(emission, "There is no embedded method: run with -ts_adapt_type none.");
    else if (orders->embedded_ode != orders->ode - 1)
        rs_emission_note(emission,
                         "PETSc's step control takes the embedded order to be %d, but it is %d.",
                         orders->ode - 1, orders->embedded_ode);
}

static void write_petsc(rs_emission *emission) {
    rs_text *body = &emission->body;
    const char *name = emission->name;
    const bool embedded = rs_emission_rows(emission, RS_PART_EMBEDDED);
    const int dense_rows = rs_emission_rows(emission, RS_PART_DENSE);
    const int powers = dense_rows ? dense_rows + 1 : 0;
    add_notes(emission);
    rs_emission_limit_digits(emission, RS_ANY_LITERAL_DIGITS);
    rs_text_printf(&emission->usage,
                   "Call %s_register() after PetscInitialize, then choose the method with "
                   "TSRosWSetType or with -ts_type rosw -ts_rosw_type %s.\n",
                   name, name);
    rs_layout_guard(emission, "PETSC_H");
    rs_text_printf(
        body, "#include <petscts.h>\n\nstatic inline PetscErrorCode %s_register(void) {\n", name);
    add_array(emission, "A", RS_PART_STAGE);
    add_array(emission, "Gamma", RS_PART_COUPLING);
    add_array(emission, "b", RS_PART_WEIGHTS);
    if (embedded)
        add_array(emission, "bembed", RS_PART_EMBEDDED);
    if (powers)
        add_interpolation(emission, powers);
    rs_text_printf(body,
                   "    return TSRosWRegister(\"%s\", %d, %d, &A[0][0], &Gamma[0][0], b, %s,\n"
                   "                          %d, %s);\n}\n\n#endif\n",
                   name, emission->orders.ode, emission->stages, embedded ? "bembed" : "NULL",
                   powers, powers ? "&binterpt[0][0]" : "NULL");
}

const rs_output_format rs_format_petsc = {.name = "petsc",
                                          .comment = "//",
                                          .target = "PETSc",
                                          .form = RS_ONLY_CLASSICAL_FORM,
                                          .fit = fit_petsc,
                                          .write = write_petsc};
