#include "derive/approximate.h"

#include "base/memory.h"
#include "conditions/formula.h"
#include "conditions/p_conditions.h"
#include "conditions/tape.h"
#include "derive/refine_unknowns.h"

static const double HOLDS = 1e-10; /* a residual that is no accident */

/* Appends property `number` of those that the design's kind of method may have. False past the
 * last.
 */
static bool require_property(rs_program *program, const rs_design *design, int number) {
    static const char *const of_esdirk[] = {"b . W e[1] = 0", "bhat . W e[1] = 0",
                                            "b . W (1 - gamma W e[1]) = 1",
                                            "bhat . W (1 - gamma W e[1]) = 1"};
    static const char *const of_others[] = {"b . W 1 = 1", "bhat . W 1 = 1"};
    static const char *const of_all[] = {"B' e[s] = b", "B c = 1/2 c^2 for 1..s"};
    const rs_recipe *recipe = design->recipe;
    const bool esdirk = recipe->structure == RS_STRUCTURE_ESDIRK;
    const int limits = !rs_recipe_has_gamma(recipe) ? 0
                       : esdirk                     ? RS_COUNT(of_esdirk)
                                                    : RS_COUNT(of_others);
    const int p_number = number - limits - RS_COUNT(of_all) + 1;
    if (p_number > 0) {
        const bool exists = p_number < RS_FIRST_SCHOLZ && rs_recipe_is_rosenbrock(recipe);
        if (exists)
            rs_require_p(program, p_number, RS_WEIGHT_MAIN, 0);
        return exists;
    }
    rs_cursor cursor = rs_design_cursor(design, &(rs_formula){0}, NULL);
    cursor.at = number >= limits ? of_all[number - limits]
                : esdirk         ? of_esdirk[number]
                                 : of_others[number];
    rs_require_formula(program, &cursor);
    return true;
}

static bool holds(const rs_program *program, const rs_design *design, const double *x) {
    rs_tape *tape = rs_tape_new(program, &design->unknowns.map, rs_best_kernel());
    double *residuals = RS_NEW(double, program->condition_count);
    rs_tape_residuals(tape, residuals, x);
    bool all = true;
    for (int k = 0; k < program->condition_count; k++)
        all &= fabs(residuals[k]) < HOLDS;
    free(residuals);
    rs_tape_free(tape);
    return all;
}

rs_tableau *rs_refine_keeping_properties(double *reached, const rs_design *design, bool hold_zeros,
                                         const double *coefficients, int digits,
                                         const rs_solve_options *options) {
    rs_design stricter = *design; /* shares all but the equations */
    rs_equations_init_copy(&stricter.equations, &design->equations);
    double *x = RS_NEW(double, design->unknowns.map.unknown_count);
    rs_unknowns_select(x, &design->unknowns, coefficients);
    bool more = true;
    for (int number = 0; more; number++) {
        rs_program alone;
        rs_program_init(&alone, design->equations.program.dense_samples);
        alone.explicit_first_stage = design->equations.program.explicit_first_stage;
        more = require_property(&alone, design, number);
        if (more && holds(&alone, design, x))
            require_property(&stricter.equations.program, design, number);
        rs_program_clear(&alone);
    }
    rs_equations_scale(&stricter.equations, 1, 1);
    rs_objective *objective = rs_objective_new(&stricter, RS_OBJECTIVE_CONDITIONS);
    rs_objective_hold_zeros(objective, hold_zeros);
    rs_tableau *table =
        rs_refine_unknowns(reached, &stricter, objective, coefficients, digits, options);
    rs_objective_free(objective);
    rs_equations_clear(&stricter.equations);
    free(x);
    return table;
}
