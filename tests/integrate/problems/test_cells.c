/* KPP models with saved grid cells: reading them, and racing on them. */
#include "integrate/problems/open.h"
#include "integrate/problems/plain_text.h"
#include "integrate/problems/verify.h"
#include "integrate/race/cell_run.h"
#include "tests/support/cells.h"
#include "tests/support/methods.h"

enum { NO, NO2, O3, OH, HO2, RH, POX, LRH, SPECIES };

static rs_problem_list opened(const char *model, rs_problem_options options) {
    rs_problem_list list = {0};
    rs_error error;
    if (rs_open_problems(&list, model, &options, &error) != RS_OK)
        fail_at(__FILE__, __LINE__, model, error.message);
    return list;
}

TEST(both_formats_give_the_rates_of_change_that_the_equations_mean) {
    const double no = 5e10, no2 = 1e11, o3 = 1e12, oh = 2e6, ho2 = 1e8;
    const double a[] = {8e-3 * no2,        1.5e-23 * o3 * 2e17,   2e-14 * no * o3,
                        5e-12 * 1e12 * oh, 8e-12 * ho2 * no,      1e-11 * oh * no2,
                        5e-12 * ho2 * ho2, 2e-38 * no * no * 5e18};
    const double expected[SPECIES] = {[NO] = a[0] - a[2] - a[4] - 2 * a[7],
                                      [NO2] = -a[0] + a[2] + a[4] - a[5] + 2 * a[7],
                                      [O3] = a[0] - a[1] - a[2] - 0.1 * a[3],
                                      [OH] = 2 * a[1] - a[3] + a[4] - a[5],
                                      [HO2] = a[3] - a[4] - 2 * a[6],
                                      [RH] = -a[3],
                                      [POX] = a[4] + 2 * a[7],
                                      [LRH] = a[3]};
    rs_problem_list list = opened(CELLS "smog.kpp", (rs_problem_options){.cells = CELLS});
    const rs_test_problem *test = list.items[0];
    assert_int_equal(test->problem.size, SPECIES);
    assert_int_equal(test->cells->usable.count, 2);
    assert_int_equal(test->cells->site_count, 1);
    assert_near(test->t_end, 900, 0);
    assert_near(test->absolute[OH], 1e-2, 0);
    for (int cell = 0; cell < 2; cell++) {
        double y[SPECIES], f[SPECIES];
        rs_case_start(y, test, cell);
        test->problem.f(0, y, f, rs_case_data(test, cell, 0));
        for (int i = 0; i < SPECIES; i++)
            assert_near(f[i] / expected[i], 1, 1e-12);
        assert_near(test->first_steps[cell], 300, 0);
    }
    assert_int_equal(rs_verify_starts(test, NULL), RS_OK);
    rs_problem_list_clear(&list);
}

TEST(numbers_are_read_as_fortran_prints_them) {
    static const struct {
        const char *text;
        double value;
        size_t length;
    } numbers[] = {{"0.1000-119", 1e-120, 10},
                   {"1.5D+3,", 1500, 6},
                   {"007.250", 7.25, 7},
                   {".0625e2", 6.25, 7},
                   {"2.EO3", 2, 2},
                   {"0.0", 0, 3},
                   {"1e-99999999999999999999", 0, 23}};
    double value;
    for (int k = 0; k < RS_COUNT(numbers); k++) {
        assert_int_equal(rs_scan_real(&value, numbers[k].text, true), numbers[k].length);
        assert_near(value, numbers[k].value, 0);
    }
    assert_int_equal(rs_scan_real(&value, "2-3", false), 1);
    assert_int_equal(rs_scan_real(&value, ".e3", true), 0);
}

/* Races on a copy of the model and its cells, after a shell command has changed the copy. */
static outcome race_after(const char *change, const char *options) {
    return run("rm -rf $TMP/m && cp -r " CELLS " $TMP/m && cd $TMP/m && %s && "
               "rowsmith race smith3air --untimed --tolerances 1e-1 %s",
               change, *options ? options : "--problem smog.kpp --cells .");
}

#define EDIT(script, file) "sed '" script "' " file " > new && mv new " file
#define NUMBERED "Town_L1_numbered.txt"
#define NAMED "TownTwilight_L1_named.txt"

TEST(a_model_is_found_in_each_of_its_forms) {
    static const char *const forms[][3] = {
        {"printf 'SPC_NAMES_0 = (/ &\\n' > smog_Monitor.F90 && tr -d ' ' < SPC_NAMES.txt | "
         "sed \"s/.*/'&  ', \\& ! index/\" >> smog_Monitor.F90 && rm SPC_NAMES.txt && "
         "echo \"/) EQN_NAMES = (/ 'NO --> NO2' /)\" >> smog_Monitor.F90",
         "", "8 species, 8 reactions, 2 cells"},
        {"mv smog.kpp air.def && echo '#MODEL air' > top.kpp", "--problem top.kpp --cells " NAMED,
         "8 species, 8 reactions, 1 cell"},
        {"sed '/#EQUATIONS/,$d' smog.eqn > smog.spc && " EDIT("/#EQUATIONS/,$!d", "smog.eqn"),
         "--problem smog.eqn --cells .", "Species left out because the .eqn file lacks them: 2"},
        {EDIT("s/^POx,/C1,/", NAMED), "", "2 cells"},
        {"echo a list > files.txt", "", "they are not samples: 1, such as files.txt"},
        {EDIT("s/^R3,.*/R3, NaN/", NAMED), "", "is not finite: 1, such as " NAMED},
        {EDIT("s/^R7,.*/R7, -1e-3/", NAMED), "", "have no reference solution: 1, such as " NAMED}};
    for (int k = 0; k < RS_COUNT(forms); k++) {
        const outcome result = race_after(forms[k][0], forms[k][1]);
        assert_string_equal(result.err, "");
        assert_contains(result.out, forms[k][2]);
    }
}

TEST(a_model_or_cell_that_does_not_fit_gets_its_place_and_what_to_do) {
    static const char *const faults[][3] = {
        {"true", "--problem smog.kpp", "samples with --cells FOLDER"},
        {"true", "--problem hires --cells .", "--cells needs a KPP model"},
        {"true", "--problem smog.kpp --cells absent", "absent: cannot open the folder of cells"},
        {"true", "--problem smog.kpp --cells . --sites Twon", "no site 'Twon'; the first is Town"},
        {"true", "--problem smog.kpp --cells . --watch O2", "no variable species 'O2'"},
        {"true", "--problem smog.kpp --cells . -o " NAMED, "would overwrite the input"},
        {"rm Town*", "", "no usable cell"},
        {"rm SPC_NAMES.txt", "", NUMBERED ":4: this sample numbers its species in KPP's order"},
        {EDIT("$d", "SPC_NAMES.txt"), "", "this is species 10, but ./SPC_NAMES.txt names 9"},
        {EDIT("s/^RH,/ISOP,/", NAMED), "", "ISOP is not in smog.kpp; name the model that"},
        {EDIT("/^RH,/d", NAMED), "", "it lacks the species RH of smog.kpp"},
        {EDIT("s/^RH,/OH,/", NAMED), "", "OH is given twice"},
        {EDIT("/^R8,/d", NAMED), "", "lacks rate constant 8 of the 8"},
        {EDIT("$d", "smog.eqn"), "", "this is rate constant 8, but smog.kpp has 7 equations"},
        {EDIT("s/^R2,.*/R2, 1.5x/", NAMED), "", NAMED ":20: '1.5x' is not a number"},
        {EDIT("s/^R2,.*/R2, 1,5E-23/", NAMED), "", NAMED ":20: a rate constant is one number"},
        {EDIT("/Init/d", NAMED), "", "it has no first step"},
        {EDIT("s/900.0/600.0/", NAMED), "", "its operator time step or absolute tolerances differ"},
        {"rm smog.eqn", "", "smog.kpp:4: cannot find smog.eqn"},
        {"echo '#INCLUDE smog.kpp' > smog.kpp", "", "include each other"},
        {EDIT("s/= OH + NO2/= OH + N02/", "smog.eqn"), "", "smog.eqn:21: the species N02 is not"},
        {EDIT("s/: R(1);/: R(1)/", "smog.eqn"), "", "smog.eqn:17: expected ';'"},
        {EDIT("s/^2 HO2/1.5 HO2/", "smog.eqn"), "", "HO2 has the coefficient 1.5"},
        {EDIT("s/^2 HO2/4 HO2/", "smog.eqn"), "", "smog.eqn:23: more variable reactants"},
        {EDIT("s/UNUSED/oh/", "smog.eqn"), "", "oh is declared twice"},
        {EDIT("s/#SETFIX/#SETFIXED/", "smog.eqn"), "", "#SETFIXED is no command of KPP"},
        {"echo '{ open' >> smog.kpp", "", "no closing '}'"},
        {EDIT("$d", "smog.kpp"), "", "has no #ENDINLINE"}};
    for (int k = 0; k < RS_COUNT(faults); k++) {
        const outcome result = race_after(faults[k][0], faults[k][1]);
        assert_contains(result.err, faults[k][2]);
        assert_int_equal(result.status, 2);
    }
}

TEST(a_run_sums_the_work_of_its_cells_and_finds_the_worst) {
    const char *folder = write_cells("sum", 3, 4, 1);
    rs_problem_list list = opened(
        CELLS "smog.kpp", (rs_problem_options){.cells = folder, .watch = "oh", .threads = 2});
    const rs_test_problem *test = list.items[0];
    rs_method *method = load_method("smith3air");
    const rs_cell_run all =
        rs_run_cells(NULL, method, test, &test->cells->usable, 0.1, &(rs_run_options){0}, 3);
    double sum = 0, worst = 0, steps = 0, squares = 0, y[SPECIES];
    for (int cell = 0; cell < 12; cell++) {
        const rs_run one = rs_run_case(method, test, cell, 0.1, &(rs_run_options){.end = y});
        const double truth = rs_reference_state(test, cell, 0)[OH];
        sum += one.error;
        worst = fmax(worst, one.error);
        steps += (double)(one.counters.accepted + one.counters.rejected);
        squares += pow((y[OH] - truth) / (1e6 + truth), 2);
    }
    assert_near(all.total.error / (sum / 12), 1, 1e-12);
    assert_near(all.errors.worst, worst, 0);
    assert_near(all.steps, steps, 0);
    assert_near(all.errors.watched[0].error / sqrt(squares / 12), 1, 1e-12);
    assert_true(all.errors.worst_species.error >= all.errors.watched[0].error);

    const rs_cell_run limited =
        rs_run_cells(NULL, method, test, &test->cells->usable, 0.1,
                     &(rs_run_options){.stage_limit = all.most_stages - 6}, 1);
    assert_int_equal(limited.total.status, RS_STEP_LIMIT);
    assert_true(isnan(limited.total.error) && limited.errors.mean > 0);
    assert_in_range(limited.errors.failed, 1, 11);

    const char *race =
        "rowsmith race smith3air --json --tolerances 1e-1 --problem " CELLS "smog.kpp";
    const char *out = run("%s --cells %s", race, folder).out;
    assert_near(number_after(out, "\"accepted\"", "\"cost\":"), 16 * steps, 0);
    assert_near(number_after(out, "\"worst_cell\"", "\"error\":") / worst, 1, 1e-5);
    out = run("%s --cells %s --first-step 1e-5", race, folder).out;
    assert_true(number_after(out, "", "\"accepted\":") > 12 * log(900 / 1e-5) / log(6));
    out = run("%s --cells %s --sites site0,site2 --cases 7", race, folder).out;
    assert_contains(out, "\"cells\": 7,");
    assert_contains(out, "\"sites\": 2,");
    rs_method_free(method);
    rs_problem_list_clear(&list);
}

/* An equation uses up a species at a rate that does not depend on it. */
TEST(negative_concentrations_are_counted) {
    const outcome result = race_after(
        EDIT("s/- 1.0e-1O3/- 1e3 UNUSED/", "smog.eqn") " && " EDIT("s/^RH,/UNUSED, 0\\\n&/", NAMED),
        "--problem smog.kpp --json --cells " NAMED);
    assert_near(number_after(result.out, "", "\"negative_concentrations\":"), 1, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_formats_give_the_rates_of_change_that_the_equations_mean),
        cmocka_unit_test(numbers_are_read_as_fortran_prints_them),
        cmocka_unit_test(a_model_is_found_in_each_of_its_forms),
        cmocka_unit_test(a_model_or_cell_that_does_not_fit_gets_its_place_and_what_to_do),
        cmocka_unit_test(a_run_sums_the_work_of_its_cells_and_finds_the_worst),
        cmocka_unit_test(negative_concentrations_are_counted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
