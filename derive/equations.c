#include "derive/equations.h"

#include "base/memory.h"
#include "conditions/evaluate.h"

void rs_equations_scale(rs_equations *equations, double scale, double growth) {
    while (equations->scaled < equations->program.condition_count) {
        RS_GROW(double, equations->scales, equations->scaled);
        equations->scales[equations->scaled++] = scale;
        scale *= growth;
    }
}

void rs_equations_init_copy(rs_equations *copy, const rs_equations *equations) {
    *copy = (rs_equations){0};
    rs_program_init_copy(&copy->program, &equations->program);
    rs_equations_scale(copy, 1, 1);
    for (int k = 0; k < copy->scaled; k++)
        copy->scales[k] = equations->scales[k];
}

void rs_equations_clear(rs_equations *equations) {
    rs_program_clear(&equations->program);
    free(equations->scales);
}

bool rs_equations_residuals(mpfr_ptr residuals, const rs_equations *equations,
                            const rs_balls *classical, slong precision) {
    arb_ptr enclosures = _arb_vec_init(equations->scaled);
    const bool defined = rs_evaluate_balls(enclosures, &equations->program, classical, precision);
    for (int k = 0; k < equations->scaled; k++) {
        arf_get_mpfr(residuals + k, arb_midref(enclosures + k), MPFR_RNDN);
        mpfr_mul_d(residuals + k, residuals + k, equations->scales[k], MPFR_RNDN);
    }
    _arb_vec_clear(enclosures, equations->scaled);
    return defined;
}
