/* A method for the Rosenbrock integrators of KPP: a routine that sets their ros_ arrays, in Fortran
 * for int/rosenbrock.f90 and int/rosenbrock_autoreduce.f90, or in C for int/rosenbrock.c. */
#include "emit/packed.h"

enum { NAME_LENGTH = 12 }; /* of ros_Name; in C that includes the terminator */

#define KPP_ARRAYS "ros_A", "ros_C", "ros_M", "ros_E", "ros_Alpha", "ros_Gamma", "ros_NewF"

static rs_fit fit_kpp(const rs_tableau *table, int digits) {
    return rs_fit_of(table, digits, RS_HOST_KPP);
}

static void write_fortran(rs_emission *emission) {
    static const rs_packed_syntax fortran = {
        {.type = RS_REAL_DOUBLE, .after = "_dp", .indent = "  ", .row_close = "\n"},
        KPP_ARRAYS,
        "(",
        ")",
        1,
        ".TRUE.",
        ".FALSE."};
    const char *name = emission->name;
    if (emission->fit.misfit)
        rs_emission_note(emission,
                         "%s. In SUBROUTINE Rosenbrock, enlarge ros_A and ros_C to %d, and ros_M, "
                         "ros_E, ros_Alpha, ros_Gamma and ros_NewF to %d.",
                         emission->fit.reason, rs_packed_length(emission), emission->stages);
    rs_text_printf(
        &emission->usage,
        "In KPP's int/rosenbrock.f90, put this routine beside Rodas4. Add CASE (8) and "
        "CALL %s_tableau to the SELECT CASE on ICNTRL(3), and set ICNTRL(3) = 8.\n"
        "The autoreduce integrator has its own copy of the methods, the arrays and that "
        "SELECT CASE, so make the same changes in int/rosenbrock_autoreduce.f90. When it reduces "
        "(ICNTRL(12) = 1), its stages do not update the rate constants, although its Jacobian and "
        "f_t do: set ICNTRL(15) = -1, and update them between calls.\n",
        name);
    rs_text_printf(&emission->body,
                   "SUBROUTINE %s_tableau\n  IMPLICIT NONE\n\n  ros_Name = '%.*s'\n"
                   "  ros_S = %d\n  ros_ELO = %d.0_dp\n",
                   name, NAME_LENGTH, name, emission->stages, rs_emission_error_order(emission));
    rs_packed_add(emission, &fortran, "KPP");
    rs_text_printf(&emission->body, "END SUBROUTINE %s_tableau\n", name);
}

static void write_c(rs_emission *emission) {
    static const rs_packed_syntax c = {
        {.type = RS_REAL_DOUBLE, .before = "(KPP_REAL)", .indent = "    ", .row_close = ";\n"},
        KPP_ARRAYS,
        "[",
        "]",
        0,
        "1",
        "0"};
    const char *name = emission->name;
    if (emission->fit.misfit)
        rs_emission_note(emission, "%s. In the function Rosenbrock, write #define Smax %d.",
                         emission->fit.reason, emission->stages);
    rs_text_printf(&emission->usage,
                   "In KPP's int/rosenbrock.c, put this function before Rosenbrock. There, add a "
                   "case 6 to the switch on Method that calls %s_tableau with the arguments of "
                   "Rodas4, and raise the bound in the test (IPAR[3] > 5) to 6. Set IPAR[3] = 6 in "
                   "INTEGRATE.\n",
                   name);
    rs_text_printf(&emission->body,
                   "#include <string.h>\n\n"
                   "// KPP replaces this name in its own files. Elsewhere it may be defined as "
                   "float.\n#ifndef KPP_REAL\n#define KPP_REAL double\n#endif\n\n"
                   "void %s_tableau(\n"
                   "    int *ros_S, KPP_REAL ros_A[], KPP_REAL ros_C[], KPP_REAL ros_M[], "
                   "KPP_REAL ros_E[],\n"
                   "    KPP_REAL ros_Alpha[], KPP_REAL ros_Gamma[], char ros_NewF[], "
                   "KPP_REAL *ros_ELO,\n    char *ros_Name)\n{\n"
                   "    strcpy(ros_Name, \"%.*s\");\n    *ros_S = %d;\n"
                   "    *ros_ELO = (KPP_REAL)%d.0;\n",
                   name, NAME_LENGTH - 1, name, emission->stages,
                   rs_emission_error_order(emission));
    rs_packed_add(emission, &c, "KPP");
    rs_text_add(&emission->body, "}\n");
}

const rs_output_format rs_format_kpp = {.name = "kpp",
                                        .comment = "!",
                                        .target = "KPP",
                                        .form = RS_ONLY_FASTEST_FORM,
                                        .fit = fit_kpp,
                                        .write = write_fortran};

const rs_output_format rs_format_kpp_c = {.name = "kpp-c",
                                          .comment = "//",
                                          .target = "KPP",
                                          .form = RS_ONLY_FASTEST_FORM,
                                          .fit = fit_kpp,
                                          .write = write_c};
