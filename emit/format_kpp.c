/* A method for the Rosenbrock integrator of KPP (int/rosenbrock.f90): a routine that sets the
 * packed ros_ arrays of its host. */
#include "emit/layout.h"

enum { KPP_STAGES = 6, KPP_NAME_LENGTH = 12 };

static const rs_syntax kpp = {.type = RS_REAL_DOUBLE, .after = "_dp"};

static void add_assignment(rs_emission *emission, const char *array, int index,
                           const fmpq_t value) {
    rs_text_printf(&emission->body, "%s  %s(%d) = ", index == 1 ? "\n" : "", array, index);
    rs_layout_number(emission, &kpp, value);
    rs_text_add_char(&emission->body, '\n');
}

static void add_packed(rs_emission *emission, const char *array, rs_part part) {
    int index = 0;
    for (int i = 1; i < emission->stages; i++)
        for (int j = 0; j < i; j++)
            add_assignment(emission, array, ++index, rs_emission_entry(emission, part, i, j));
}

static void add_vector(rs_emission *emission, const char *array, rs_part part) {
    for (int i = 0; i < emission->stages; i++)
        add_assignment(emission, array, i + 1, rs_emission_entry(emission, part, 0, i));
}

/* The stage evaluates f where the one before it did, as far as doubles can tell. */
static bool repeats_argument(const rs_emission *emission, int stage) {
    for (int j = 0; j < stage; j++)
        if (rs_fmpq_get_d(rs_emission_entry(emission, RS_PART_STAGE, stage, j)) !=
            rs_fmpq_get_d(rs_emission_entry(emission, RS_PART_STAGE, stage - 1, j)))
            return false;
    return stage > 0;
}

static rs_status write_kpp(rs_emission *emission, rs_error *error) {
    const int stages = emission->stages, packed = stages * (stages - 1) / 2;
    rs_text *body = &emission->body;
    if (!rs_emission_rows(emission, RS_PART_EMBEDDED))
        return rs_fail(error, RS_UNSUPPORTED,
                       "KPP chooses its steps by an embedded method, and this table has none");
    if (stages > KPP_STAGES)
        rs_emission_note(emission,
                         "KPP's arrays hold %d stages. In SUBROUTINE Rosenbrock, enlarge ros_A and "
                         "ros_C to %d, and ros_M, ros_E, ros_Alpha, ros_Gamma and ros_NewF to %d.",
                         KPP_STAGES, packed, stages);
    if (rs_emission_rows(emission, RS_PART_DENSE))
        rs_emission_note(emission, "KPP has no dense output, so the table's is left out.");
    rs_emission_drop_dense(emission);
    rs_emission_limit_digits(emission, RS_DOUBLE_LITERAL_DIGITS);
    rs_text_add(&emission->usage,
                "Put this routine beside Rodas4 in KPP's int/rosenbrock.f90, and call it from a "
                "new branch of the SELECT CASE on ICNTRL(3).\n");
    rs_text_printf(body, "SUBROUTINE %s_tableau\n  IMPLICIT NONE\n\n  ros_Name = '%.*s'\n",
                   emission->name, KPP_NAME_LENGTH, emission->name);
    rs_text_printf(body, "  ros_S = %d\n  ros_ELO = %d.0_dp\n", stages,
                   FLINT_MIN(emission->orders.ode, emission->orders.embedded_ode) + 1);
    add_packed(emission, "ros_A", RS_PART_STAGE);
    add_packed(emission, "ros_C", RS_PART_COUPLING);
    add_vector(emission, "ros_M", RS_PART_WEIGHTS);
    add_vector(emission, "ros_E", RS_PART_EMBEDDED);
    add_vector(emission, "ros_Alpha", RS_PART_ALPHA_SUMS);
    add_vector(emission, "ros_Gamma", RS_PART_GAMMA_SUMS);
    for (int i = 0; i < stages; i++)
        rs_text_printf(body, "%s  ros_NewF(%d) = %s\n", i == 0 ? "\n" : "", i + 1,
                       repeats_argument(emission, i) ? ".FALSE." : ".TRUE.");
    rs_text_printf(body, "END SUBROUTINE %s_tableau\n", emission->name);
    return RS_OK;
}

const rs_output_format rs_format_kpp = {.name = "kpp",
                                        .comment = "!",
                                        .target = "KPP's Rosenbrock integrator",
                                        .scheme = RS_SCHEME_ROW,
                                        .form = RS_FORM_TRANSFORMED,
                                        .write = write_kpp};
