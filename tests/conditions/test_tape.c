#include "base/random.h"
#include "conditions/formula.h"
#include "conditions/p_conditions.h"
#include "conditions/tape.h"
#include "derive/design.h"
#include "derive/ties.h"
#include "solvers/multiprecision.h"
#include "tests/support/support.h"

static void add_every_kind_of_condition(rs_program *program, int stages) {
    rs_forest forest;
    rs_forest_init(&forest, RS_TREES_ROW);
    rs_require_orders(program, &forest, RS_SCHEME_ROW, RS_WEIGHT_MAIN, 1, 5);
    rs_require_orders(program, &forest, RS_SCHEME_ROW, RS_WEIGHT_EMBEDDED, 1, 3);
    rs_require_orders(program, &forest, RS_SCHEME_ROW, RS_WEIGHT_DENSE, 1, 3);
    for (int number = 1; number <= RS_P_COUNT; number++)
        rs_require_p(program, number, RS_WEIGHT_MAIN, 3);
    rs_require_cut(program, RS_WEIGHT_MAIN, 2, stages);
    rs_cursor cursor = {
        .at = "W' (b * c) - 3 A' bhat = gamma B' b", .last_stage = stages, .stages = stages};
    rs_require_formula(program, &cursor);
    assert_int_equal(cursor.status, RS_OK);
    rs_forest_clear(&forest);
}

static void assert_jacobian_matches_differences(int stages, rs_kernel kernel,
                                                rs_structure_kind structure) {
    rs_unknowns unknowns;
    rs_program program;
    rs_unknowns_init(&unknowns,
                     (rs_packing){.stages = stages, .weights = 3, .structure = structure});
    const char *const ties[] = {"b = beta[s]", "c[s-1] = 1", "gamma[3,1] = 2 gamma"};
    for (int k = 0; k < RS_COUNT(ties); k++)
        rs_impose_tie(&unknowns,
                      &(rs_cursor){.at = ties[k], .last_stage = stages, .stages = stages});
    rs_unknowns_finish(&unknowns);
    rs_program_init(&program, 1);
    add_every_kind_of_condition(&program, stages);
    rs_tape *tape = rs_tape_new(&program, &unknowns.map, kernel);
    const int rows = program.condition_count, count = unknowns.map.unknown_count;
    const int stride = rs_tape_stride(tape);
    double *x = RS_NEW(double, count + 2 * rows + rows * stride);
    double *above = x + count, *below = above + rows, *jacobian = below + rows;
    rs_random random = rs_random_stream(1, (uint64_t)stages);
    for (int j = 0; j < count; j++)
        x[j] = j ? 0.1 * rs_random_normal(&random) : 0.6;
    rs_tape_scales(tape)[7] = 3;
    rs_tape_residuals(tape, above, x);
    rs_tape_jacobian(tape, jacobian);
    for (int j = 0; j < count; j++) {
        x[j] += 1e-6;
        rs_tape_residuals(tape, above, x);
        x[j] -= 2e-6;
        rs_tape_residuals(tape, below, x);
        x[j] += 1e-6;
        for (int i = 0; i < rows; i++) {
            const double slope = jacobian[i * stride + j];
            assert_near(slope, (above[i] - below[i]) / 2e-6,
                        1e-6 * (1 + fabs(slope) + fabs(above[i])));
        }
    }
    free(x);
    rs_tape_free(tape);
    rs_program_clear(&program);
    rs_unknowns_clear(&unknowns);
}

TEST(every_kernel_gives_the_exact_jacobian_at_every_width) {
    const int stages[] = {5, 8, 13, 19, 25};
    for (rs_kernel kernel = RS_KERNEL_PLAIN; kernel <= rs_best_kernel(); kernel++)
        for (int k = 0; k < RS_COUNT(stages); k++)
            assert_jacobian_matches_differences(stages[k], kernel, RS_STRUCTURE_EXPLICIT);
    assert_jacobian_matches_differences(6, rs_best_kernel(), RS_STRUCTURE_SDIRK);
    assert_jacobian_matches_differences(9, rs_best_kernel(), RS_STRUCTURE_ESDIRK);
}

TEST(double_and_ball_residuals_agree) {
    enum { STAGES = 12 };
    rs_tableau *table = load_table("tsit5da");
    const rs_packing packing = {.stages = STAGES, .weights = 2};
    rs_unknowns unknowns;
    rs_unknowns_init(&unknowns, packing);
    rs_unknowns_finish(&unknowns);
    rs_balls values;
    rs_balls_init(&values, table, 128);
    double x[1 + STAGES * (STAGES + 1)] = {0.15};
    for (int i = 0; i < STAGES; i++) {
        for (int j = 0; j < i; j++) {
            const double alpha = rs_arb_midpoint(arb_mat_entry(values.part + RS_PART_STAGE, i, j));
            x[rs_at_alpha(packing, i, j)] = alpha;
            x[rs_at_beta(i, j)] =
                alpha + rs_arb_midpoint(arb_mat_entry(values.part + RS_PART_COUPLING, i, j));
        }
        x[rs_at_weight(packing, 0, i)] =
            rs_arb_midpoint(arb_mat_entry(values.part + RS_PART_WEIGHTS, 0, i));
    }
    rs_equations equations = {0};
    rs_forest forest;
    rs_forest_init(&forest, RS_TREES_DA);
    rs_program_init(&equations.program, 0);
    rs_require_orders(&equations.program, &forest, RS_SCHEME_DA, RS_WEIGHT_MAIN, 1, 6);
    rs_equations_scale(&equations, 1, 1);
    rs_tape *tape = rs_tape_new(&equations.program, &unknowns.map, rs_best_kernel());
    double in_double[231];
    mpfr_ptr exact = rs_mpfr_vector_new(231, 53);
    require(equations.scaled == 231);
    rs_tape_residuals(tape, in_double, x);
    assert_true(rs_equations_residuals(exact, &equations, &values, 128));
    for (int k = 0; k < 231; k++)
        assert_near(in_double[k], mpfr_get_d(exact + k, MPFR_RNDN), 1e-10);
    rs_mpfr_vector_free(exact, 231);
    rs_tape_free(tape);
    rs_equations_clear(&equations);
    rs_forest_clear(&forest);
    rs_balls_clear(&values);
    rs_unknowns_clear(&unknowns);
    rs_tableau_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kernel_gives_the_exact_jacobian_at_every_width),
        cmocka_unit_test(double_and_ball_residuals_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
