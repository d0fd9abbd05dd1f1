/* A function that sets the method in MICM's RosenbrockSolverParameters. That struct has no public
 * constructor, so the function changes one that the caller has. */
#include "emit/packed.h"

static rs_fit fit_micm(const rs_tableau *table, int digits) {
    return rs_fit_of(table, digits, RS_HOST_MICM);
}

static void write_micm(rs_emission *emission) {
    static const rs_packed_syntax micm = {
        {.type = RS_REAL_DOUBLE, .indent = "    parameters.", .row_close = ";\n"},
        .a = "a_",
        .c = "c_",
        .m = "m_",
        .e = "e_",
        .alpha_sums = "alpha_",
        .gamma_sums = "gamma_",
        .new_f = "new_function_evaluation_",
        .index_open = "[",
        .index_close = "]",
        .yes = "true",
        .no = "false"};
    const int stages = emission->stages, packed = rs_packed_length(emission);
    if (emission->fit.misfit)
        rs_emission_note(emission,
                         "%s. In include/micm/solver/rosenbrock_solver_parameters.hpp, enlarge a_ "
                         "and c_ to %d, and m_, e_, alpha_, gamma_ and new_function_evaluation_ to "
                         "%d.",
                         emission->fit.reason, packed, stages);
    rs_text_printf(
        &emission->usage,
        "Change the parameters of any of MICM's methods, and build the solver from them:\n"
        "  auto parameters = "
        "micm::RosenbrockSolverParameters::ThreeStageRosenbrockParameters();\n"
        "  %s_tableau(parameters);\n",
        emission->name);
    rs_layout_guard(emission, "MICM_HPP");
    rs_text_printf(&emission->body,
                   "template <class Parameters> void %s_tableau(Parameters &parameters) {\n"
                   "    static_assert(sizeof parameters.m_ >= %d * sizeof parameters.m_[0] &&\n"
                   "                      sizeof parameters.a_ >= %d * sizeof parameters.a_[0],\n"
                   "                  \"MICM's arrays are too short for this method\");\n"
                   "    parameters.stages_ = %d;\n"
                   "    parameters.estimator_of_local_order_ = %d.0;\n",
                   emission->name, stages, packed, stages, rs_emission_error_order(emission));
    rs_packed_add(emission, &micm, "MICM");
    rs_text_add(&emission->body, "}\n\n#endif\n");
}

const rs_output_format rs_format_micm = {.name = "micm",
                                         .comment = "//",
                                         .target = "MICM",
                                         .form = RS_ONLY_FASTEST_FORM,
                                         .fit = fit_micm,
                                         .write = write_micm};
