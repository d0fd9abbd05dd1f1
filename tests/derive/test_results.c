/* The tables in results/ are what the documentation says. */
#include "check/fits.h"
#include "conditions/reached.h"
#include "integrate/race/race.h"
#include "tests/support/audit.h"

enum { P1_TO_P7 = 0x7f, P1_TO_P8 = 0xff, P1_TO_P9 = 0x1ff, NONE = -1 };

static const struct {
    const char *name;
    int stages, stages_per_step, order, dense_order;
    unsigned p_conditions; /* and with them, L-stability of both methods */
} methods[] = {{"smith6p", 11, 11, 6, 5, P1_TO_P9},   {"smith6p10", 10, 10, 6, NONE, P1_TO_P9},
               {"smith6p19", 19, 16, 6, 5, P1_TO_P9}, {"smith5p", 8, 8, 5, 4, P1_TO_P8},
               {"smith7p", 17, 15, 7, 5, P1_TO_P9},   {"smith4da", 6, 6, 4, NONE, 0},
               {"smith5da", 9, 9, 5, 4, 0},           {"smith5da12", 12, 12, 5, 4, 0},
               {"smith6da", 14, 12, 6, 5, 0},         {"tsit5da-100", 12, 12, 5, 4, 0},
               {"smith4p6", 6, 6, 4, 3, P1_TO_P8},    {"smith4petsc", 7, 7, 4, 3, P1_TO_P7},
               {"smith4w", 7, 7, 4, 3, 0x79},         {"smith4w6", 6, 6, 4, NONE, 0}};

TEST(each_table_has_its_orders_and_stability_to_ninety_digits) {
    for (int k = 0; k < RS_COUNT(methods); k++) {
        rs_tableau *table = load_table("%s", methods[k].name);
        const rs_summary summary = sound_summary(table);
        assert_int_equal(table->stages, methods[k].stages);
        assert_int_equal(summary.stages_needed, methods[k].stages_per_step);
        assert_int_equal(summary.dae_order, methods[k].order);
        assert_int_equal(summary.embedded_dae_order, methods[k].order - 1);
        assert_int_equal(summary.dense_order, methods[k].dense_order);
        assert_int_equal(summary.p_conditions & methods[k].p_conditions, methods[k].p_conditions);
        assert_true(summary.log10_residual < -90);
        assert_near(summary.r_infinity, 0, 1e-90);
        assert_false(summary.blind);
        if (methods[k].p_conditions)
            assert_true(summary.l_stable == RS_YES && summary.embedded_l_stable == RS_YES);
        rs_tableau_free(table);
    }
}

TEST(the_small_tables_fit_their_solvers_and_have_their_w_orders) {
    static const struct {
        const char *name;
        rs_host host;
        int w_order; /* and one less for the embedded method */
    } cases[] = {{"smith4p6", RS_HOST_ODEINT, 2},
                 {"smith4petsc", RS_HOST_PETSC, 2},
                 {"smith4w", RS_HOST_PETSC, 4},
                 {"smith4w6", RS_HOST_KPP, 4}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_tableau *table = load_table("%s", cases[k].name);
        const rs_summary summary = sound_summary(table);
        const int order = cases[k].w_order;
        assert_int_equal(rs_fit_of(table, table->digits, cases[k].host).misfit, RS_FITS);
        assert_int_equal(summary.w_order, order);
        assert_int_equal(
            rs_order_reached(table, RS_WEIGHT_EMBEDDED, RS_AS_W_METHOD, order - 1, 1e-90),
            order - 1);
        assert_true(summary.l_stable == RS_YES && summary.embedded_a_stable == RS_YES);
        rs_tableau_free(table);
    }
}

/* A nonlinear index-1 DAE in which both equations depend on t, with y = exp(-t) and z = cos t. */
static int forced_dae(double t, const double *u, double *out, void *data) {
    (void)data;
    const double y = u[0], z = u[1], exact_y = exp(-t), exact_z = cos(t);
    out[0] = -exact_y + (y * z * z - exact_y * exact_z * exact_z) * (1 + t);
    out[1] = exp(z) + y * y * (1 + t) - exp(exact_z) - exact_y * exact_y * (1 + t);
    return 0;
}

static int forced_dae_jacobian(double t, const double *u, double *out, void *data) {
    (void)data;
    out[0] = u[1] * u[1] * (1 + t);
    out[1] = 2 * u[0] * (1 + t);
    out[2] = 2 * u[0] * u[1] * (1 + t);
    out[3] = exp(u[1]);
    return 0;
}

/* Declaring the problem autonomous makes the integrator leave out f_t, as PETSc does. */
static double order_without_f_t(const char *name) {
    const rs_problem problem = {.size = 2,
                                .f = forced_dae,
                                .jacobian = forced_dae_jacobian,
                                .autonomous = 1,
                                .algebraic = 1};
    rs_tableau *table = load_table("%s", name);
    rs_method *method;
    require(rs_method_from_table(&method, table, NULL) == RS_OK);
    double errors[2];
    for (int k = 0; k < 2; k++) {
        rs_solver *solver;
        require(rs_solver_new(&solver, method, &problem, NULL, 0, (const double[]){1, 1}, NULL) ==
                RS_OK);
        require(rs_solver_advance_fixed(solver, 1, 80 << k, NULL) == RS_OK);
        errors[k] =
            hypot(rs_solver_state(solver)[0] - exp(-1), rs_solver_state(solver)[1] - cos(1));
        rs_solver_free(solver);
    }
    rs_method_free(method);
    rs_tableau_free(table);
    return log2(errors[0] / errors[1]);
}

TEST(the_method_for_petsc_keeps_its_order_without_f_t) {
    assert_near(order_without_f_t("smith4petsc"), 4, 0.2);
    assert_near(order_without_f_t("smith4p6"), 2, 0.2);
}

TEST(the_tuned_methods_evaluate_f_within_the_step) {
    static const char *const names[] = {"smith6p", "smith6p10", "smith5p",
                                        "smith7p", "smith5da",  "smith6da"};
    for (int k = 0; k < RS_COUNT(names); k++) {
        rs_tableau *table = load_table("%s", names[k]);
        for (int i = 0; i < table->stages; i++) {
            double abscissa = 0;
            for (int j = 0; j < i; j++)
                abscissa += rs_number_get_d(&rs_tableau_entry(table, RS_PART_STAGE, i, j)->number);
            assert_near(abscissa, 0.5, 0.501);
        }
        rs_tableau_free(table);
    }
}

static void assert_header_is_valid(const char *name) {
    const outcome result =
        run("n=%s; rowsmith emit $n --format c | cmp - results/$n.h &&"
            "sh tools/scripts/validate-header.sh ${ROWSMITH_BUILD:-build} results/$n.h ${n%%-100}",
            name);
    if (result.status != 0)
        fail_at(__FILE__, __LINE__, result.out, result.err);
}

TEST(each_header_is_its_tables_and_passes_the_order_test) {
    for (int k = 0; k < RS_COUNT(methods); k++)
        assert_header_is_valid(methods[k].name);
}

static rs_race race(const char *name, unsigned problems) {
    rs_race result;
    rs_tableau *table = load_table("%s", name);
    require(rs_race_table(&result, table, &(rs_race_options){.problems = problems}, NULL) == RS_OK);
    rs_tableau_free(table);
    return result;
}

static double work_ratio(const rs_race *ours, const rs_race *rival, rs_work kind) {
    const rs_race_ratio result = rs_race_compare(ours, rival);
    assert_int_equal(result.lost, 0);
    return result.ratio[kind];
}

TEST(our_row_methods_beat_the_published_ones) {
    need_shared();
    const rs_race rodas6p = race(SHARED "tableaus/rodas6p.json", 0), smith6p = race("smith6p", 0);
    const rs_race rodas5p = race(SHARED "tableaus/rodas5p.json", 0), smith5p = race("smith5p", 0);
    assert_true(work_ratio(&smith6p, &rodas6p, RS_WORK_STAGES) < 1 / 2.0);
    assert_true(work_ratio(&smith5p, &rodas5p, RS_WORK_STAGES) < 1);
    for (int problem = 0; problem < RS_PROBLEM_COUNT; problem++)
        assert_true(rs_race_reliability(smith6p.sweeps + problem, 1).worst <=
                    fmax(10, rs_race_reliability(rodas6p.sweeps + problem, 1).worst));
}

TEST(our_da_methods_beat_tsit5da_on_the_five_mass_pendulum) {
    rs_problem_id pendulum;
    require(rs_find_problem(&pendulum, "pendulum5", RS_PROBLEM_COUNT, NULL) == RS_OK);
    const rs_race tsit5da = race("tsit5da", 1U << pendulum);
    const rs_race fifth = race("smith5da", 1U << pendulum),
                  sixth = race("smith6da", 1U << pendulum);
    assert_true(work_ratio(&fifth, &tsit5da, RS_WORK_EVALUATIONS) < 0.8);
    assert_true(work_ratio(&sixth, &tsit5da, RS_WORK_EVALUATIONS) < 0.8);
}

TEST(the_imex_pair_has_its_orders_stability_and_header) {
    rs_tableau *pair = load_table("smith4ark");
    const rs_summary both = sound_summary(pair), stiff = sound_summary(pair->pair[RS_IMPLICIT]);
    assert_true(both.ode_order == 4 && both.embedded_ode_order == 3 && both.dense_order == 3);
    assert_true(both.log10_residual < -90 && both.warnings == 0 && stiff.stage_order == 2);
    assert_true(stiff.l_stable == RS_YES && stiff.stiffly_accurate == RS_YES);
    rs_tableau_free(pair);
    assert_header_is_valid("smith4ark");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_table_has_its_orders_and_stability_to_ninety_digits),
        cmocka_unit_test(the_small_tables_fit_their_solvers_and_have_their_w_orders),
        cmocka_unit_test(the_method_for_petsc_keeps_its_order_without_f_t),
        cmocka_unit_test(the_tuned_methods_evaluate_f_within_the_step),
        cmocka_unit_test(each_header_is_its_tables_and_passes_the_order_test),
        cmocka_unit_test(the_imex_pair_has_its_orders_stability_and_header),
        cmocka_unit_test(our_row_methods_beat_the_published_ones),
        cmocka_unit_test(our_da_methods_beat_tsit5da_on_the_five_mass_pendulum)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
