/* The built-in problems and their reference solutions. */
#include "integrate/problems/catalogue.h"
#include "integrate/problems/open.h"
#include "integrate/problems/problems.h"
#include "integrate/problems/reference.h"
#include "integrate/problems/verify.h"
#include "tests/support/methods.h"

enum { LARGEST = 400 };

TEST(derivatives_agree_with_differences) {
    for (const rs_problem_set *set = rs_problem_sets; set->name; set++)
        for (const rs_test_problem *test = set->problems; test < set->problems + set->count;
             test++) {
            double y[LARGEST];
            rs_initial_state(y, test);
            for (int i = 0; i < test->problem.size; i++)
                y[i] += 0.05 * (1.1 + sin(i + 1));
            const double t = test->t_start + 0.1234 * (test->t_end - test->t_start);
            rs_error error = {0};
            if (rs_verify_starts(test, &error) || rs_verify_point(test, 0, 0, t, y, &error))
                fail_msg("%s: %s", test->name, error.message);
        }
}

static const double half_saturation = 1e-12;

static int uptake(double t, const double *y, double *out, void *data) {
    (void)t, (void)data;
    out[0] = 1 - y[0] / (half_saturation + fabs(y[0]));
    return 0;
}

static int uptake_jacobian(double t, const double *y, double *out, void *data) {
    (void)t;
    out[0] = -*(const double *)data * half_saturation / pow(half_saturation + fabs(y[0]), 2);
    return 0;
}

TEST(a_derivative_is_judged_where_f_bends_far_below_the_scale) {
    double factor = 1;
    const rs_test_problem test = {
        .problem = {.size = 1, .f = uptake, .jacobian = uptake_jacobian, .data = &factor},
        .t_end = 1,
        .scale = 1};
    assert_int_equal(rs_verify_point(&test, 0, 0, 0.5, (double[]){0}, NULL), RS_OK);
    factor = 1.1;
    assert_int_equal(rs_verify_point(&test, 0, 0, 0.5, (double[]){0}, NULL), RS_BAD_INPUT);
}

TEST(a_computed_reference_is_as_good_as_it_says) {
    static const rs_problem_id ids[] = {RS_PROBLEM_INDEX1, RS_PROBLEM_INDEX2};
    for (int k = 0; k < RS_COUNT(ids); k++) {
        rs_test_problem test = rs_test_problems[ids[k]];
        const rs_function exact = test.exact;
        double start[2], truth[2 * RS_CHECKPOINTS], *states = NULL;
        rs_initial_state(start, &test);
        test.initial = start;
        test.exact = NULL;
        test.loosest = 1e-2;
        test.tightest = 1e-11;
        rs_error error;
        if (rs_compute_reference(&states, &test, &(rs_problem_options){0}, &error) != RS_OK)
            fail_at(__FILE__, __LINE__, test.name, error.message);
        for (int point = 0; point < RS_CHECKPOINTS; point++)
            exact(rs_checkpoint(&test, point), NULL, truth + 2 * point, NULL);
        assert_near(rs_solution_distance(&test, states, truth), 0, 10 * test.reference_error);
        assert_near(test.reference_error, 0, k ? 1e-8 : 1e-13);
        free(states);
    }
}

TEST(exact_solutions_satisfy_their_equations) {
    for (int id = 0; id < RS_PROBLEM_COUNT; id++) {
        const rs_test_problem *test = &rs_test_problems[id];
        if (!test->exact)
            continue;
        double y[LARGEST], f[LARGEST], later[LARGEST], earlier[LARGEST];
        const double t = test->t_start + 0.7, shift = 1e-5;
        test->exact(t, NULL, y, NULL);
        test->exact(t + shift, NULL, later, NULL);
        test->exact(t - shift, NULL, earlier, NULL);
        test->problem.f(t, y, f, NULL);
        for (int i = 0; i < test->problem.size; i++) {
            const bool algebraic = i >= test->problem.size - test->problem.algebraic;
            assert_near(f[i], algebraic ? 0 : (later[i] - earlier[i]) / (2 * shift), 1e-8);
        }
    }
}

static void assert_reference(const rs_method *method, int id, int checkpoints, double tolerance,
                             int digits, double bound) {
    const rs_test_problem *test = &rs_test_problems[id];
    rs_solver *solver;
    require(rs_test_solver(&solver, method, test, tolerance, digits, NULL) == RS_OK);
    /* Fehlberg's embedded weights are the better ones. */
    solver->stepper->embedded = method->table->claims.embedded_ode > method->table->claims.ode;
    for (int k = 0; k < checkpoints; k++) {
        assert_int_equal(rs_solver_advance(solver, rs_checkpoint(test, k), NULL), RS_OK);
        const double *truth = rs_reference_state(test, 0, k);
        assert_near(sqrt(rs_squared_error(test, rs_solver_state(solver), truth)), 0, bound);
    }
    rs_solver_free(solver);
}

TEST(references_agree_with_fresh_runs) {
    rs_method *row = load_method("smith6p19"), *da = load_method("tsit5da-100"),
              *rk = load_method("fehlberg45");
    for (int id = 0; id < RS_PROBLEM_COUNT; id++) {
        const rs_test_problem *test = &rs_test_problems[id];
        if (!test->exact)
            assert_reference(row, id, RS_CHECKPOINTS, test->stiff ? 1e-11 : 1e-12, 0, 2e-10);
        if (test->ode)
            assert_reference(rk, id, RS_CHECKPOINTS, 1e-14, 0, 1e-11);
    }
    assert_reference(da, RS_PROBLEM_PENDULUM, 1, 1e-16, 30, 1e-15);
    assert_reference(row, RS_PROBLEM_ROBERTSON, 1, 1e-15, 30, 1e-15);
    rs_method_free(row);
    rs_method_free(da);
    rs_method_free(rk);
}

static void assert_final_value(int id, int component, double published) {
    const double *last = rs_reference_state(&rs_test_problems[id], 0, RS_CHECKPOINTS - 1);
    assert_near(last[component] / published, 1, 1e-12);
}

/* The end values that the standard stiff test sets publish. */
TEST(references_agree_with_published_values) {
    assert_final_value(RS_PROBLEM_HIRES, 0, 0.7371312573325668e-3);
    assert_final_value(RS_PROBLEM_HIRES, 5, 0.6238968252742796e-2);
    assert_final_value(RS_PROBLEM_VANDERPOL, 0, 0.1706167732170483e1);
    assert_final_value(RS_PROBLEM_OREGONATOR, 1, 0.1228178521549917e4);
}

/* From the Test Set for IVP Solvers. Of Medical Akzo Nobel, components 199 to 212 at the front. */
static const double pollution[] = {
    0.05646255480022769,   0.1342484130422339,    4.139734331099427e-09, 0.005523140207484359,
    2.018977262302196e-07, 1.464541863493966e-07, 0.07784249118997964,   0.3245075353396018,
    0.007494013383880406,  1.622293157301561e-08, 1.135863833257075e-08, 0.002230505975721359,
    0.000208716288279863,  1.396921016840158e-05, 0.008964884856898295,  4.352846369330103e-18,
    0.006899219696263405,  0.0001007803037365946, 1.772146513969984e-06, 5.682943292316392e-05};
static const double beam[] = {
    -0.005792366591285007, -0.01695298550721735, -0.02769103312973094, -0.03800815655879158,
    -0.04790616859743763,  -0.05738710435274594, -0.06645327313454617, -0.07510730581979037,
    -0.08335219765414992,  -0.09119134654647947, -0.09862858700132091, -0.1056682200378002,
    -0.1123150395409595,   -0.1185743552727245,  -0.1244520128755561,  -0.1299544113264161,
    -0.1350885180610398,   -0.1398618819194422,  -0.1442826441015242,  -0.1483595472463012,
    -0.1521019429001447,   -0.1555197978061129,  -0.1586236993420229,  -0.1614248603702127,
    -0.1639351238193223,   -0.1661669673440852,  -0.1681335081778558,  -0.1698485080602243,
    -0.1713263782440888,   -0.1725821847462537,  -0.1736316537975654,  -0.1744911773840049,
    -0.1751778187863392,   -0.1757093178712902,  -0.1761040960228576,  -0.1763812607175549,
    -0.1765606097564671,   -0.1766626352260565,  -0.176708527080746,   -0.1767201761075488,
    0.03747362681329794,   0.1099117880217593,   0.1798360474312799,   0.2472427305442391,
    0.3121293820596567,    0.37449473770195,     0.4343386073492798,   0.4916620354601748,
    0.5464677854586807,    0.598760970262427,    0.648549361111074,    0.6958435169132503,
    0.7406572668520808,    0.7830081747813241,   0.8229176659201515,   0.860411030519056,
    0.8955175502377805,    0.9282708263127953,   0.9587089334522034,   0.9868747821728363,
    1.012816579961883,     1.036587736679858,    1.058246826481355,    1.077857811433353,
    1.095490222005369,     1.111219164294898,    1.125125269286501,    1.137294526609229,
    1.147818025153607,     1.156792132004482,    1.164318845130183,    1.170505992596124,
    1.17546742429955,      1.179323003228859,    1.182198586299667,    1.184226111223146,
    1.185543909805575,     1.186297084203716,    1.186637618908127,    1.186724615113034};
static const double ring_modulator[] = {
    -0.02339057358486745,   -0.007367485485540825, 0.2582956709291169,   -0.406446572128345,
    -0.4039455665149794,    0.2607966765422943,    0.1106761861269975,   2.939904342435596e-07,
    -2.840029933642329e-08, 0.0007267198267264553, 0.000792948719696084, -0.0007255283495698965,
    -0.0007941401968526521, 7.088495416976114e-05, 2.39005907523657e-05};
static const double akzo[] = {0.1150794920661702,    0.001203831471567715, 0.1611562887407974,
                              0.0003656156421249283, 0.01708010885264404,  0.004873531310307455};
static const double medical_akzo[] = {
    0.0001173741304462833, 6.190822732534586e-06, 9.774701310627047e-05, 0.0001986273404756002,
    7.740788649977312e-05, 0.003489773624098464,  5.657119003189305e-05, 0.03234526094359604,
    3.643334879766658e-05, 0.1548747348410801,    2.00315284188095e-05,  0.4026980529594953,
    9.608297851720771e-06, 0.664974483419849};

TEST(the_validation_set_meets_the_test_sets_reference_values) {
    /* Its values for the beam and the last two are themselves good to about 1e-10 only. */
    static const struct {
        const double *values;
        int first, count;
        double bound;
    } published[] = {{pollution, 0, RS_COUNT(pollution), 1e-12},
                     {beam, 0, RS_COUNT(beam), 3e-10},
                     {akzo, 0, RS_COUNT(akzo), 1e-12},
                     {medical_akzo, 198, RS_COUNT(medical_akzo), 3e-10},
                     {ring_modulator, 0, RS_COUNT(ring_modulator), 3e-10}};
    rs_problem_list list = {0};
    require(rs_open_problems(&list, "validation", NULL, NULL) == RS_OK);
    assert_int_equal(list.count, RS_COUNT(published));
    for (int k = 0; k < RS_COUNT(published); k++) {
        const double *end = rs_reference_state(list.items[k], 0, RS_CHECKPOINTS - 1);
        for (int i = 0; i < published[k].count; i++)
            assert_near(end[published[k].first + i], published[k].values[i], published[k].bound);
    }
    rs_problem_list_clear(&list);
}

TEST(stored_validation_references_solve_the_equations) {
    rs_problem_list list = {0};
    require(rs_open_problems(&list, "beam,ring-modulator", NULL, NULL) == RS_OK);
    rs_method *method = load_method("smith6p");
    for (int k = 0; k < list.count; k++) {
        double states[RS_CHECKPOINTS * LARGEST];
        rs_solver *solver;
        require(rs_test_solver(&solver, method, list.items[k], 1e-7, 0, NULL) == RS_OK);
        assert_int_equal(rs_solve_to_checkpoints(states, solver, list.items[k], 0, NULL),
                         RS_CHECKPOINTS);
        assert_near(rs_solution_distance(list.items[k], states, list.items[k]->reference), 0, 1e-5);
        rs_solver_free(solver);
    }
    rs_method_free(method);
    rs_problem_list_clear(&list);
}

TEST(no_recipe_can_name_a_validation_problem) {
    int validation = 0;
    for (const rs_problem_set *set = rs_problem_sets; set->name; set++)
        for (const rs_test_problem *test = set->problems; test < set->problems + set->count;
             test++) {
            rs_problem_id id;
            validation += test->validation;
            assert_false(test->validation &&
                         rs_find_problem(&id, test->name, RS_PROBLEM_COUNT, NULL) == RS_OK);
        }
    assert_int_equal(validation, 5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(derivatives_agree_with_differences),
        cmocka_unit_test(a_derivative_is_judged_where_f_bends_far_below_the_scale),
        cmocka_unit_test(a_computed_reference_is_as_good_as_it_says),
        cmocka_unit_test(exact_solutions_satisfy_their_equations),
        cmocka_unit_test(references_agree_with_fresh_runs),
        cmocka_unit_test(references_agree_with_published_values),
        cmocka_unit_test(the_validation_set_meets_the_test_sets_reference_values),
        cmocka_unit_test(stored_validation_references_solve_the_equations),
        cmocka_unit_test(no_recipe_can_name_a_validation_problem)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
