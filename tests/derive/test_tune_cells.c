/* Tuning on grid cells, and what its validation may claim. */
#include "derive/tune/cell_batch.h"
#include "derive/tune/tuned.h"
#include "rowsmith/tune_report.h"
#include "tests/support/cells.h"
#include "tests/support/methods.h"

static rs_tuned *tune(const char *start, rs_tune_options options) {
    static const char *const model = CELLS "smog.kpp";
    rs_tuned *tuned;
    rs_error error;
    options.problems = &model;
    options.problem_count = 1;
    options.digits = 30;
    if (rs_tune(&tuned, start, &options, &error) != RS_OK)
        fail_at(__FILE__, __LINE__, start, error.message);
    return tuned;
}

static void assert_reports(const rs_tuned *tuned, const char *words) {
    char *text = rs_tuned_text(tuned);
    assert_contains(text, words);
    rs_free(text);
}

/* On one cell, all that a search can find is the luck of that cell. */
TEST(tuning_on_noise_claims_nothing) {
    int fitted = 0;
    for (int seed = 0; seed < 6; seed++) {
        char *name = rs_format("noise%d", seed);
        const char *folder = write_cells(name, 9, 1, (uint64_t)seed);
        rs_tuned *tuned =
            tune("smith3air",
                 (rs_tune_options){.cells = folder,
                                   .generations = 20,
                                   .seed = seed,
                                   .hold_out = "site1,site2,site3,site4,site5,site6,site7,site8",
                                   .worst = "cell=1,species=1",
                                   .errors = "1e-4"});
        fitted += !strstr(rs_tuned_table(tuned)->command, "--generations 0");
        assert_false(rs_tuned_beats(tuned, 0, NULL, NULL));
        assert_reports(tuned, "No gain over the start");
        rs_tuned_free(tuned);
        free(name);
    }
    assert_true(fitted >= 3);
}

/* Two methods whose steps at each site scatter by 30% around means in the ratio `gain`. */
static rs_verdict verdict_on_scatter(double gain, double worst_cell, uint64_t seed) {
    enum { SITES = 6 };
    int numbers[SITES] = {0, 1, 2, 3, 4, 5};
    rs_cells cells = {.site_count = SITES, .sites = numbers};
    const rs_test_problem test = {.cells = &cells};
    rs_case c = {&test, .weight = 1, .cells = {numbers, NULL, SITES}};
    const rs_workload workload = {
        .validation = {&c, 1}, .errors = {1e-3}, .error_count = 1, .bounds = rs_no_worst_cases()};
    rs_method method = {.step_evaluations = 1};
    rs_site_sums sites[2][SITES];
    rs_case_sweep sweeps[2];
    rs_random random = rs_random_stream(seed, 0);
    for (int k = 0; k < 2; k++) {
        double steps = 0;
        for (int site = 0; site < SITES; site++) {
            sites[k][site] = (rs_site_sums){
                1, 1e-4, round((k ? gain : 1) * 1e4 * exp(0.3 * rs_random_normal(&random)))};
            steps += sites[k][site].steps;
        }
        sweeps[k] = (rs_case_sweep){.count = 1,
                                    .tolerances = {0.1},
                                    .errors = {1e-4},
                                    .steps = {steps / SITES},
                                    .counters = {{.accepted = (long)steps}},
                                    .cells = {{.count = SITES, .worst = k ? 0.05 : worst_cell}},
                                    .sites = sites[k]};
    }
    rs_compared_method methods[] = {{NULL, &method, sweeps}, {NULL, &method, sweeps + 1}};
    const rs_comparison comparison = {
        &workload, &workload.validation, {{.f = 1}}, .methods = methods, .count = 2};
    return rs_comparison_verdict(&comparison, RS_TUNING_START);
}

TEST(the_interval_covers_the_true_gain_and_a_worse_cell_cancels_it) {
    enum { TRIALS = 400 };
    int claimed = 0, covered = 0, found = 0;
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        claimed += verdict_on_scatter(1, 0.05, seed).beaten;
        const rs_verdict real = verdict_on_scatter(2.5, 0.05, seed);
        covered += real.low < 2.5 && 2.5 < real.high;
        found += real.beaten;
        assert_false(verdict_on_scatter(2.5, 0.06, seed).beaten);
    }
    assert_in_range(claimed, 0, 0.05 * TRIALS);
    assert_in_range(covered, 0.92 * TRIALS, 0.99 * TRIALS);
    assert_in_range(found, 0.9 * TRIALS, TRIALS);
}

TEST(whole_sites_are_held_out_and_the_search_keeps_its_bounds) {
    const char *folder = write_cells("sites", 8, 6, 7);
    rs_tune_options options = {.cells = folder, .keep_start = 1, .worst = "OH"};
    rs_tuned *same = tune("smith3air", options);
    const rs_case *training = same->workload.training.items;
    assert_int_equal(training->cells.count, 24);
    for (int site = 0; site < 8; site++)
        assert_true(rs_case_has_site(training, site) !=
                    rs_case_has_site(same->workload.validation.items, site));
    assert_reports(same, "a factor of 1.00 (95% interval 1.00 to 1.00, from resampling 4 sites)");
    assert_int_equal(rs_comparison_gain(&same->comparison, RS_TUNING_START, RS_ALL, RS_ALL).won, 0);

    rs_case_sweep sweep;
    rs_sweep_coarsely(&sweep, same->comparison.methods[RS_TUNED].method, &same->workload, training,
                      0.25, (rs_sweep_limits){0});
    const double bound = rs_sweep_worst(&sweep, 4e-4).of[RS_FIRST_WATCHED] / 2;
    char *worst = rs_format("cell=1,species=1,OH=%g", bound);
    options = (rs_tune_options){.cells = folder, .generations = 30, .worst = worst};
    rs_tuned *bounded = tune("smith3air", options);
    rs_sweep_coarsely(&sweep, bounded->comparison.methods[RS_TUNED].method, &same->workload,
                      training, 0.25, (rs_sweep_limits){0});
    assert_true(rs_sweep_worst(&sweep, 4e-4).of[RS_FIRST_WATCHED] < 1.01 * bound);

    char *table = rs_tableau_json(rs_tuned_table(bounded));
    assert_string_equal(run("%s --threads 3", rs_tuned_table(bounded)->command).out, table);
    rs_free(table);
    free(worst);
    rs_tuned_free(same);
    rs_tuned_free(bounded);
}

TEST(a_batch_drawn_by_importance_stands_for_all_the_cells) {
    enum { DRAWS = 100 };
    rs_tuned *tuned = tune(
        "smith3air", (rs_tune_options){.cells = write_cells("batch", 1, 40, 3), .keep_start = 1});
    assert_reports(tuned, "with too few sites for an interval");
    const rs_case *c = tuned->workload.training.items;
    const rs_method *method = tuned->comparison.methods[RS_TUNED].method;
    const rs_run_options options = {0};
    const rs_cell_run all = rs_run_cells(NULL, method, c->test, &c->cells, 0.1, &options, 1);
    rs_random random = rs_random_stream(1, 0);
    double error = 0, steps = 0;
    for (int k = 0; k < DRAWS; k++) {
        rs_cell_list batch =
            rs_draw_cell_batch(method, &tuned->workload, c, 8, &random, (rs_sweep_limits){0});
        assert_in_range(batch.count, 1, 8);
        const rs_cell_run some = rs_run_cells(NULL, method, c->test, &batch, 0.1, &options, 1);
        error += some.errors.mean * some.errors.count / DRAWS;
        steps += some.steps / DRAWS;
        rs_cell_list_clear(&batch);
    }
    assert_near(error / (40 * all.errors.mean), 1, 0.05);
    assert_near(steps / all.steps, 1, 0.05);
    rs_tuned_free(tuned);
}

TEST(bad_bounds_and_sites_are_refused) {
    static const char *const cases[][2] = {{"--worst cell", "'cell' needs a number"},
                                           {"--worst cell=-1", "'cell' needs a number"},
                                           {"--worst OH,oh=1", "has 'oh' twice"},
                                           {"--worst cells=0.1", "no variable species 'cells'"},
                                           {"--hold-out Paris", "no site 'Paris'"},
                                           {"--hold-out Town", "none is left to train on"},
                                           {"--first-step 0", "takes a positive number"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const outcome result =
            run("rowsmith tune smith3air --problem " CELLS "smog.kpp --cells " CELLS " %s",
                cases[k][0]);
        assert_contains(result.err, cases[k][1]);
        assert_int_equal(result.status, 2);
    }
    assert_contains(run("rowsmith tune smith3air --problem hires --worst cell=1").err,
                    "--worst needs a problem with grid cells");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tuning_on_noise_claims_nothing),
        cmocka_unit_test(the_interval_covers_the_true_gain_and_a_worse_cell_cancels_it),
        cmocka_unit_test(whole_sites_are_held_out_and_the_search_keeps_its_bounds),
        cmocka_unit_test(a_batch_drawn_by_importance_stands_for_all_the_cells),
        cmocka_unit_test(bad_bounds_and_sites_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
