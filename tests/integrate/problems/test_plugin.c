/* Problems from shared objects: the examples, and every kind of broken one. */
#include <pthread.h>

#include "base/json.h"
#include "integrate/problems/open.h"
#include "integrate/race/run.h"
#include "tests/integrate/implicit_tables.h"
#include "tests/support/markup.h"
#include "tests/support/methods.h"

#define FORTRAN "gfortran -shared -fPIC -J$TMP examples/problems/rowsmith_plugin.f90 "

static int build_faulty(void **state __attribute__((unused))) {
    return run("${CC:-cc} -shared -fPIC -Iinclude tests/data/problems/faulty.c -o $TMP/faulty.so")
        .status;
}

/* The work that Smith5P needs on the first problem, for an error of 1e-3. */
static double solves(const char *environment, const char *problem) {
    const outcome result =
        run("cd $TMP && %s rowsmith race smith5p --untimed --json --error 1e-3 --problem %s",
            environment, problem);
    assert_string_equal(result.err, "");
    assert_contains(result.out, "\"failed\": 0, \"limited\": 0");
    const char *key = "\"work_at\": [{\"error\": 0.001, \"stage_solves\": ";
    const char *found = strstr(result.out, key);
    require(found);
    return strtod(found + strlen(key), NULL);
}

TEST(the_example_in_c_runs_in_race_order_and_report) {
    require(run("${CC:-cc} -shared -fPIC -Iinclude examples/problems/reactor.c -o $TMP/reactor.so")
                .status == 0);
    assert_true(solves("", "reactor.so") > 100);
    outcome result = run("rowsmith race smith5p tsit5da --untimed --problem $TMP/reactor.so");
    assert_contains(result.out, "reactor: Plug-in of size 4, 2 cases");
    assert_contains(result.out, "Tsit5DA skipped reactor: the table cannot take this mass matrix");
    result = run("rowsmith report smith5p --problem $TMP/reactor.so");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, ">reactor<");
    assert_int_equal(run("rowsmith order smith5p --problem $TMP/reactor.so --digits 30").status, 2);
}

static outcome run_split(const char *flags, const char *command) {
    return run("${CC:-cc} -shared -fPIC -Iinclude %s tests/data/problems/split.c -o $TMP/split.so"
               " && rowsmith %s %s --problem $TMP/split.so",
               flags, command, scratch_file("ars.json", ARS_443));
}

TEST(a_pair_takes_the_terms_of_a_split_plug_in) {
    const char *race = "race --untimed --json --tolerances 1e-3,1e-5";
    const char *split = run_split("", race).out;
    assert_contains(split, "\"failed\": 0, \"limited\": 0");
    assert_int_equal(count_occurrences(split, "implicit_table_alone"), 0);
    assert_contains(run_split("-DUNSPLIT", race).out, "implicit_table_alone");
    cJSON *json = cJSON_Parse(run_split("", "order --json").out);
    const cJSON *problem = cJSON_GetArrayItem(cJSON_GetObjectItem(json, "problems"), 0);
    const cJSON *orders = cJSON_GetObjectItem(cJSON_GetObjectItem(problem, "main"), "orders");
    assert_near(cJSON_GetNumberValue(cJSON_GetArrayItem(orders, 3)), 3, 0.2);
    cJSON_Delete(json);
    const char *faults[][2] = {{"-DSUM_SLIP=1", "f[1] is"},
                               {"-DJACOBIAN_SLIP=1", "with stiff_f in the place of f"},
                               {"-DONE_TERM", "needs both"}};
    for (int k = 0; k < RS_COUNT(faults); k++) {
        const outcome result = run_split(faults[k][0], race);
        assert_int_equal(result.status, 2);
        assert_contains(result.err, faults[k][1]);
    }
}

TEST(the_example_in_fortran_shows_the_order_of_a_method) {
    require(run(FORTRAN "examples/problems/brusselator.f90 -o $TMP/brusselator.so").status == 0);
    cJSON *json =
        cJSON_Parse(run("rowsmith order fehlberg45 --json --problem $TMP/brusselator.so").out);
    const cJSON *problem = cJSON_GetArrayItem(cJSON_GetObjectItem(json, "problems"), 0);
    const cJSON *orders = cJSON_GetObjectItem(cJSON_GetObjectItem(problem, "main"), "orders");
    assert_near(cJSON_GetNumberValue(cJSON_GetArrayItem(orders, 3)), 4, 0.2);
    assert_true(cJSON_IsNull(cJSON_GetArrayItem(orders, 6)));
    cJSON_Delete(json);
}

TEST(the_kpp_wrapper_runs_the_same_box_model_as_a_mechanism) {
    require(run(FORTRAN "tests/data/problems/kpp_model.f90 examples/problems/kpp_box.f90 -o "
                        "$TMP/box.so")
                .status == 0);
    scratch_file("same.json",
                 "{\"start\": {\"A\": 1e10, \"B\": 0}, \"reactions\": ["
                 "{\"k\": 1e-3, \"sunlit\": true, \"reactants\": [\"A\"], \"changes\": {\"A\": -1, "
                 "\"B\": 1}},"
                 "{\"k\": 2e-3, \"reactants\": [\"B\"], \"changes\": {\"A\": 1, \"B\": -1}}]}");
    assert_near(solves("", "box.so") / solves("", "same.json"), 1, 0.01);
}

/* Here the way back has the constant 2e-13 B, which is 0 until B is updated. */
TEST(the_kpp_wrapper_gives_rate_laws_the_state_at_the_start_of_each_interval) {
    require(run("sed 's/1d-22/1d-32 * C(2)/' tests/data/problems/kpp_model.f90 > $TMP/sum.f90 "
                "&& " FORTRAN "$TMP/sum.f90 examples/problems/kpp_box.f90 -o $TMP/sum.so")
                .status == 0);
    rs_problem_list list = {0};
    require(rs_open_problems(&list, scratch_path("sum.so"), NULL, NULL) == RS_OK);
    double b = 0;
    for (int k = 0; k < 5; k++) {
        const double x = 2 * (k + 0.5) / 3 / 15, light = 1e-3 * (1 + cos(M_PI * x * x)) / 2;
        const double rate = light + 2e-13 * b, balance = 1e10 * light / rate;
        b = balance + (b - balance) * exp(-1200 * rate);
        assert_near(rs_reference_state(list.items[0], 0, k)[1] / b, 1, 1e-6);
    }
    rs_problem_list_clear(&list);
}

TEST(a_plugins_cases_may_be_cells_with_first_steps_and_sites) {
    scratch_file("cells.c",
                 "#include <rowsmith/problem.h>\n"
                 "static int f(double t, const double *y, double *out, void *data) {\n"
                 "  *out = -*y * *y;\n  return 0;\n}\n"
                 "int rowsmith_problem(rs_plugin *p) {\n"
                 "  static const double times[] = {0, 1}, starts[] = {.1, .2, .3};\n"
                 "  static const double steps[] = {1, 1, .5};\n"
                 "  static const int sites[] = {7, 9, 7};\n"
                 "  *p = (rs_plugin){1, 1, .f = f, .starts = starts, .times = times, .cases = 3,\n"
                 "                   .first_steps = steps, .cells = 1, .sites = sites};\n"
                 "  return 0;\n}\n");
    require(run("${CC:-cc} -shared -fPIC -Iinclude $TMP/cells.c -o $TMP/cells.so").status == 0);
    const char *out = run("rowsmith race smith3air --json --tolerances 1e-1 --controller kpp "
                          "--watch y0 --problem $TMP/cells.so")
                          .out;
    assert_contains(out, "\"sites\": 2,");
    assert_contains(out, "\"accepted\": 4, \"rejected\": 0");
    assert_contains(out, "\"worst_cell\": {\"name\": \"case 1\"");
    assert_contains(run("rowsmith tune smith3air --generations 0 --problem $TMP/cells.so").err,
                    "validated  cells (2 of 3 cells, at 7)");
}

TEST(a_sparse_or_missing_jacobian_gives_the_same_work) {
    const double dense = solves("", "faulty.so");
    assert_near(solves("FAULT=sparse", "faulty.so"), dense, 0);
    assert_near(solves("FAULT=no-jacobian", "faulty.so"), dense, 0.01 * dense);
}

TEST(an_algebraic_equation_may_jump_between_intervals) {
    assert_in_range(solves("FAULT=jump", "faulty.so"), 32, 400);
}

TEST(a_broken_plugin_gets_a_message_with_the_cause) {
    static const char *const faults[][2] = {
        {"declines", "rowsmith_problem returned 1"},
        {"version", "'version' is 7, but this Rowsmith takes plug-ins of version 1"},
        {"size", "'size' is -2"},
        {"no-f", "'f' is not set"},
        {"start", "starts[3] is nan"},
        {"times", "the times must rise"},
        {"tolerance", "its tolerances go from 0.01 to 1e-20"},
        {"index", "nonzero 2 is in row 2"},
        {"list", "the Jacobian wrote out[1], but has only 1 values to fill"},
        {"refuses", "f returned 1"},
        {"short", "f did not set out[1]"},
        {"long", "f wrote out[2], but has only 2 values"},
        {"nan", "case 0 at t = 0: f gave NaN or infinity in out[1]"},
        {"late-nan", "no reference solution for case 0: at t = 0.5"},
        {"blow-up", "no reference solution for case 0: at t = 0.111"},
        {"noise", "two calls of f with the same arguments"},
        {"changes-y", "changed its argument y"},
        {"transposed", "df[1]/dy[0] = 0, but differences of f give 1; is it transposed?"},
        {"hidden", "the Jacobian has df[1]/dy[1]"},
        {"time", "'autonomous' is set, but f[0] depends on t"},
        {"rate", "df[0]/dt is 2, but differences of f give 1"},
        {"inconsistent", "does not satisfy the algebraic equation 0 = f[1]"},
        {"crash", "the plug-in crashed (Segmentation fault)"},
        {"stop", "saying: no rates"}};
    for (int k = 0; k < RS_COUNT(faults); k++) {
        const outcome result =
            run("FAULT=%s rowsmith race smith5p --problem $TMP/faulty.so", faults[k][0]);
        assert_contains(result.err, faults[k][1]);
        assert_contains(result.err, "faulty.so: ");
        assert_int_equal(result.status, 2);
    }
}

TEST(a_file_that_is_no_plugin_gets_a_message) {
    const char *race = "cd $TMP && rowsmith race smith5p --problem";
    scratch_file("text.so", "int main(void) { return 0; }");
    assert_contains(run("%s text.so", race).err, "text.so: cannot load it as a shared object");
    assert_contains(run("%s absent.so", race).err, "absent.so: cannot open: No such file");
    require(run("cd $TMP && echo 'int x;' | ${CC:-cc} -shared -x c - -o empty.so").status == 0);
    assert_contains(run("%s empty.so", race).err, "does not define rowsmith_problem");
    require(run("cd $TMP && head -c 2000 faulty.so > cut.so").status == 0);
    assert_int_equal(run("%s cut.so", race).status, 2);
}

TEST(a_plugins_name_stays_text) {
    const char *options = "smith5p tsit5da --problem $TMP/faulty.so";
    cJSON *json = cJSON_Parse(run("FAULT=name rowsmith race --untimed --json %s", options).out);
    assert_non_null(json);
    cJSON_Delete(json);
    const char *page = run("FAULT=name rowsmith report %s", options).out;
    assert_contains(page, "&lt;b&gt;");
    assert_well_formed(page);
}

/* Standard output is a file here, which is when both runtimes hold text back until the end. */
TEST(what_a_plugin_prints_goes_to_standard_error) {
    scratch_file("loud.c",
                 "#include <stdio.h>\n#include <rowsmith/problem.h>\n"
                 "static int f(double t, const double *y, double *out, void *data) {\n"
                 "  if (t == 0) puts(\"chatter\");\n  *out = -*y * *y;\n  return 0;\n}\n"
                 "__attribute__((destructor)) static void last(void) { puts(\"chatter\"); }\n"
                 "int rowsmith_problem(rs_plugin *p) {\n"
                 "  static const double times[] = {0, 1};\n"
                 "  *p = (rs_plugin){1, 1, .f = f, .starts = times + 1, .times = times};\n"
                 "  return 0;\n}\n");
    require(run("${CC:-cc} -shared -fPIC -Iinclude $TMP/loud.c -o $TMP/c.so").status == 0);
    require(
        run("sed '/plugin%%version/i\\\nprint *, \"chatter\"' examples/problems/brusselator.f90 "
            "> $TMP/loud.f90 && " FORTRAN "$TMP/loud.f90 -o $TMP/fortran.so")
            .status == 0);
    static const char *const commands[] = {
        "race smith5p --json --untimed --error 1e-2", "order smith5p --json -o /dev/stdout",
        "report fehlberg45", "tune smith3air --generations 0 --digits 20 --cost f=1"};
    for (int k = 0; k < RS_COUNT(commands); k++) {
        const outcome result =
            run("rowsmith %s --problem $TMP/c.so,$TMP/fortran.so > $TMP/out; cat $TMP/out",
                commands[k]);
        assert_true(result.out[0] == '{' || result.out[0] == '<');
        assert_null(strstr(result.out, "chatter"));
        assert_contains(result.err, "chatter\nchatter");
        assert_contains(result.err, " chatter");
    }
}

typedef struct {
    const rs_method *method;
    const rs_test_problem *test;
    int case_index;
    double errors[200];
} worker;

static void *run_often(void *argument) {
    worker *w = argument;
    for (int k = 0; k < RS_COUNT(w->errors); k++)
        w->errors[k] = rs_run_case(w->method, w->test, w->case_index, 1e-5, NULL).error;
    return NULL;
}

TEST(threads_take_turns_with_a_plugin_that_is_not_thread_safe) {
    rs_problem_list list = {0};
    require(rs_open_problems(&list, scratch_path("faulty.so"), NULL, NULL) == RS_OK);
    const rs_test_problem *test = list.items[0];
    assert_non_null(test->lock);
    assert_near(rs_reference_state(test, 1, RS_CHECKPOINTS - 1)[0], 2 * exp(-2), 1e-8);
    rs_method *method = load_method("smith5p");
    worker first = {method, test, 0, {0}}, second = {method, test, 1, {0}};
    pthread_t thread;
    require(pthread_create(&thread, NULL, run_often, &first) == 0);
    run_often(&second);
    pthread_join(thread, NULL);
    for (int k = 1; k < RS_COUNT(first.errors); k++)
        assert_true(first.errors[k] == first.errors[0] && second.errors[k] == second.errors[0]);
    rs_method_free(method);
    rs_problem_list_clear(&list);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_in_c_runs_in_race_order_and_report),
        cmocka_unit_test(a_pair_takes_the_terms_of_a_split_plug_in),
        cmocka_unit_test(the_example_in_fortran_shows_the_order_of_a_method),
        cmocka_unit_test(the_kpp_wrapper_runs_the_same_box_model_as_a_mechanism),
        cmocka_unit_test(the_kpp_wrapper_gives_rate_laws_the_state_at_the_start_of_each_interval),
        cmocka_unit_test(a_plugins_cases_may_be_cells_with_first_steps_and_sites),
        cmocka_unit_test(a_sparse_or_missing_jacobian_gives_the_same_work),
        cmocka_unit_test(an_algebraic_equation_may_jump_between_intervals),
        cmocka_unit_test(a_broken_plugin_gets_a_message_with_the_cause),
        cmocka_unit_test(a_file_that_is_no_plugin_gets_a_message),
        cmocka_unit_test(a_plugins_name_stays_text),
        cmocka_unit_test(what_a_plugin_prints_goes_to_standard_error),
        cmocka_unit_test(threads_take_turns_with_a_plugin_that_is_not_thread_safe)};
    return cmocka_run_group_tests(tests, build_faulty, NULL);
}
