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

rs_tape *rs_equations_tape(const rs_equations *equations, const rs_affine_map *map) {
    rs_tape *tape = rs_tape_new(&equations->program, map, rs_best_kernel());
    for (int k = 0; k < equations->scaled; k++)
        rs_tape_scales(tape)[k] = equations->scales[k];
    return tape;
}

bool rs_equations_enclose(arb_ptr residuals, const rs_equations *equations,
                          const rs_balls *classical, slong precision) {
    rs_balls view = *classical; /* shares the entries */
    for (rs_part part = 0; equations->member && part < RS_PART_COUNT; part++) {
        view.part[part] =
            classical->part[part + (equations->member == 1 + RS_IMPLICIT ? RS_PART_IMPLICIT : 0)];
        view.part[RS_PART_IMPLICIT + part] = (arb_mat_struct){0};
    }
    arb_mat_struct *coupling = view.part + RS_PART_COUPLING;
    if (equations->explicit_first_stage) {
        const slong stages = arb_mat_nrows(view.part + RS_PART_STAGE);
        arb_mat_init(coupling, stages, stages);
        arb_one(arb_mat_entry(coupling, 0, 0));
    }
    const bool defined = rs_evaluate_balls(residuals, &equations->program, &view, precision);
    if (equations->explicit_first_stage)
        arb_mat_clear(coupling);
    return defined;
}

bool rs_equations_residuals(mpfr_ptr residuals, const rs_equations *equations,
                            const rs_balls *classical, slong precision) {
    arb_ptr enclosures = _arb_vec_init(equations->scaled);
    const bool defined = rs_equations_enclose(enclosures, equations, classical, precision);
    for (int k = 0; k < equations->scaled; k++) {
        arf_get_mpfr(residuals + k, arb_midref(enclosures + k), MPFR_RNDN);
        mpfr_mul_d(residuals + k, residuals + k, equations->scales[k], MPFR_RNDN);
    }
    _arb_vec_clear(enclosures, equations->scaled);
    return defined;
}
