/* The probe on a small explicit stepper, with faults put in. */
#include "base/random.h"
#include "rowsmith/arrays.h"
#include "rowsmith/check.h"
#include "tests/check/probe/stepping.h"

enum { STAGES = 6, MOST = 200 };

typedef struct {
    double a[STAGES][STAGES], b[STAGES], c[STAGES];
} method;

/* Cash and Karp's method of order 5. */
static const method cash_karp = {
    {{0},
     {1. / 5},
     {3. / 40, 9. / 40},
     {3. / 10, -9. / 10, 6. / 5},
     {-11. / 54, 5. / 2, -70. / 27, 35. / 27},
     {1631. / 55296, 175. / 512, 575. / 13824, 44275. / 110592, 253. / 4096}},
    {37. / 378, 0, 250. / 621, 125. / 594, 0, 512. / 1771},
    {0, 1. / 5, 3. / 10, 3. / 5, 1, 7. / 8}};

/* A slip in one line of the stepper, at one stage. */
typedef enum {
    NONE,
    TIME_NOT_ADVANCED,
    TIME_OF_STAGE_BEFORE,
    SLOPE_OF_STAGE_BEFORE,
    TERM_DROPPED,
    WEIGHT_DROPPED,
    SIGN_OF_WEIGHT,
    SLIP_COUNT
} slip;

typedef struct {
    method m;
    slip slip;
    int stage;
    bool single;
} stepper;

static double rounded(const stepper *s, double x) {
    return s->single ? (float)x : x;
}

static void step(const stepper *s, int (*f)(double, const double *, double *, void *), void *data,
                 int size, double t, double h, double *y) {
    static double k[STAGES][MOST], argument[MOST];
    require(size <= MOST);
    for (int i = 0; i < STAGES; i++) {
        const slip here = i == s->stage ? s->slip : NONE;
        memcpy(argument, y, sizeof *y * size);
        for (int j = here == TERM_DROPPED; j < i; j++)
            for (int n = 0; n < size; n++)
                argument[n] = rounded(
                    s, argument[n] +
                           h * s->m.a[i][j] * k[here == SLOPE_OF_STAGE_BEFORE && j ? j - 1 : j][n]);
        f(here == TIME_NOT_ADVANCED ? t : t + h * s->m.c[i - (here == TIME_OF_STAGE_BEFORE)],
          argument, k[i], data);
    }
    for (int i = 0; i < STAGES; i++) {
        const slip here = i == s->stage ? s->slip : NONE;
        for (int n = 0; n < size && here != WEIGHT_DROPPED; n++)
            y[n] = rounded(s, y[n] + (here == SIGN_OF_WEIGHT ? -h : h) * s->m.b[i] * k[i][n]);
    }
}

static rs_probe_result *probe_steps(const rs_probe *probe, const stepper *s, int steps,
                                    double length, const char *format) {
    double y[MOST] = {0};
    for (int n = 0; n < steps; n++)
        step(s, tree_f, (void *)probe, probe->size, n * length / steps, length / steps, y);
    return judge_printed(probe, y, format, length);
}

typedef struct {
    int calls;
    rs_text text;
} recording;

static int recording_f(double t, const double *y, double *out, void *data) {
    recording *r = data;
    rs_text_printf(&r->text, "\n%.17g", t);
    for (int n = 0; n < RS_MAX_STAGES; n++) {
        rs_text_printf(&r->text, " %.17g", y[n]);
        out[n] = n == r->calls;
    }
    r->calls++;
    return 0;
}

static rs_report *check_recovered(const stepper *s, int claimed) {
    rs_probe *probe = new_probe((rs_probe_options){claimed, .recover = true});
    recording r = {0};
    double y[MOST] = {0};
    step(s, recording_f, &r, RS_MAX_STAGES, 0, 0.5, y);
    for (int n = 0; n < RS_MAX_STAGES; n++)
        rs_text_printf(&r.text, " %.17g", y[n]);
    rs_tableau *table;
    rs_report *report;
    require(rs_probe_recover(&table, probe, &(rs_probe_state){.text = r.text.data, .step = 0.5},
                             NULL) == RS_OK);
    require(rs_check(&report, table, NULL, NULL) == RS_OK);
    rs_tableau_free(table);
    rs_text_clear(&r.text);
    rs_probe_free(probe);
    return report;
}

/* y' = -y^2 cos t, whose solution is 1 / (1 + sin t). */
static int scalar_f(double t, const double *y, double *out, void *data) {
    (void)data;
    *out = -*y * *y * cos(t);
    return 0;
}

static double scalar_error(const stepper *s, int steps) {
    double y = 1;
    for (int n = 0; n < steps; n++)
        step(s, scalar_f, NULL, 1, (double)n / steps, 1.0 / steps, &y);
    return fabs(y - 1 / (1 + sin(1)));
}

static stepper mutated(rs_random *random) {
    stepper s = {cash_karp, rs_random_below(random, 2) ? NONE : rs_random_below(random, SLIP_COUNT),
                 1 + rs_random_below(random, STAGES - 1), false};
    double *const entries[] = {&s.m.a[s.stage][rs_random_below(random, s.stage)], &s.m.b[s.stage],
                               &s.m.c[s.stage]};
    if (s.slip == NONE)
        *entries[rs_random_below(random, 3)] += pow(10, -1 - rs_random_below(random, 6));
    return s;
}

/* Two independent witnesses: the proved order of the recovered table, and a change in a solution.
 */
TEST(each_mutation_that_changes_an_order_is_caught) {
    rs_probe *probe = new_probe((rs_probe_options){.order = 5});
    int caught = 0, harmless = 0;
    for (int seed = 0; seed < 120; seed++) {
        rs_random random = rs_random_stream(20, seed);
        const stepper s = mutated(&random);
        rs_probe_result *result = probe_steps(probe, &s, 1, 1, "%.17g ");
        rs_report *report = check_recovered(&s, 0);
        assert_int_equal(rs_probe_order(result, "ode"), rs_report_summary(report)->ode_order);
        assert_int_equal(rs_probe_passed(result),
                         scalar_error(&s, 4) == scalar_error(&(stepper){.m = cash_karp}, 4));
        assert_int_equal(rs_probe_passed(result), result->cause_count == 0);
        *(rs_probe_passed(result) ? &harmless : &caught) += 1;
        rs_report_free(report);
        rs_probe_result_free(result);
    }
    require(caught > 100 && harmless > 0);
    rs_probe_free(probe);
}

TEST(the_check_repairs_an_entry_of_a_recovered_table) {
    stepper s = {.m = cash_karp};
    s.m.a[4][2] = -71. / 27;
    rs_report *report = check_recovered(&s, 5);
    char *text = rs_report_text(report);
    assert_contains(text, "alpha[5,3]");
    assert_contains(text, "should be -2.59259259259");
    rs_free(text);
    rs_report_free(report);
}

static void assert_verdict(int order, stepper s, int steps, double length, const char *format,
                           int ode, const char *headline, const char *cause) {
    rs_probe *probe = new_probe((rs_probe_options){.order = order});
    rs_probe_result *result = probe_steps(probe, &s, steps, length, format);
    char *text = rs_probe_text(result);
    assert_contains(text, headline);
    if (ode != rs_probe_order(result, "ode") || (cause && !has_cause(result, cause)))
        fail_at(__FILE__, __LINE__, format, text);
    rs_free(text);
    rs_probe_result_free(result);
    rs_probe_free(probe);
}

TEST(round_off_is_no_fault_however_the_state_is_printed) {
    const stepper sound = {.m = cash_karp}, single = {.m = cash_karp, .single = true};
    const char *const formats[] = {"%.17g, ", "%g\r\n", "%.9e ", "%.10f ", "%.30f ", "[%.25G]"};
    for (int k = 0; k < RS_COUNT(formats); k++) {
        assert_verdict(5, sound, 1, 1, formats[k], 5, "OK", NULL);
        assert_verdict(5, single, 1, 0.7, formats[k], 5, "OK", NULL);
        assert_verdict(6, single, 1, 1, formats[k], 5, "order 6", NULL);
    }
    assert_verdict(5, sound, 1, 1e-3, "%.17g ", 5, "OK", NULL);
    assert_verdict(5, sound, 1, -30, "%.17g ", 5, "OK", NULL);
}

TEST(what_the_digits_cannot_show_is_undecided) {
    const stepper sound = {.m = cash_karp};
    assert_verdict(6, sound, 1, 1, "%.4g ", 3, "UNDECIDED", "precision");
    assert_verdict(5, sound, 1, 1e-3, "%.10f ", 2, "UNDECIDED", "precision");
    assert_verdict(5, sound, 1, 1e-80, "%.17g ", 3, "UNDECIDED", "precision");
    stepper late_digit = sound;
    late_digit.m.a[3][1] += 1e-8;
    assert_verdict(5, late_digit, 1, 1, "%.17g ", 1, "UNDECIDED", "small_residuals");
}

TEST(several_steps_never_pass_for_a_higher_order) {
    const stepper sound = {.m = cash_karp};
    assert_verdict(4, sound, 10, 1, "%.17g ", 4, "WARNING", "several_steps");
    rs_probe *probe = new_probe((rs_probe_options){.order = 6});
    for (int steps = 2; steps < 1000; steps += 1 + steps / 4) {
        rs_probe_result *result = probe_steps(probe, &sound, steps, 1, "%.17g ");
        require(!rs_probe_passed(result) && (steps < 6 || has_cause(result, "several_steps")));
        rs_probe_result_free(result);
    }
    rs_probe_free(probe);
}

TEST(the_pattern_names_the_cause) {
    stepper swapped = {.m = cash_karp}, shifted = swapped, entry = swapped;
    swapped.m.b[2] = cash_karp.b[3];
    swapped.m.b[3] = cash_karp.b[2];
    assert_verdict(5, swapped, 1, 1, "%.17g ", 1, "FAILED", "weights");
    shifted.m.a[3][0] += 0.1;
    shifted.m.a[3][1] -= 0.1;
    assert_verdict(5, shifted, 1, 1, "%.17g ", 2, "FAILED", "stage_matrix");
    entry.m.a[3][1] = 0.9;
    assert_verdict(5, entry, 1, 1, "%.17g ", 1, "FAILED", "stages");
    assert_verdict(5, (stepper){cash_karp, TIME_NOT_ADVANCED, 3, false}, 1, 1, "%.17g ", 5,
                   "FAILED", "abscissae");
    entry.m.a[3][1] = NAN;
    assert_verdict(5, entry, 1, 1, "%.17g ", 1, "FAILED", "not_finite");
}

TEST(the_command_reads_a_state_and_names_what_is_wrong_with_it) {
    const struct {
        const char *state, *flags;
        int status;
        const char *words;
    } cases[] = {{"1 0.5 0.5 0.5", "--order 2", 0, "OK"},
                 {"# Heun\\r\\n1.0D+00;5.0D-01;1/2;.5", "--order 2 --json", 0,
                  "\"ode\": 2, \"time_dependent\": 2}"},
                 {"0.1 0.0", "--order 1 --step 0.1", 0, "OK"},
                 {"1 0 0 0", "--order 2", 1, "y(y), of order 2, gives 0 for 1/2"},
                 {"0.25 0 0.03125 0.03125", "--order 2", 1, "judge it with --step 0.25"},
                 {"0.25 0 0.03125 0.03125", "--order 2 --step 0.25", 0, "OK"},
                 {"0 0 0 0", "--order 2", 1, "has not moved"},
                 {"1 0 -nan Inf", "--order 2", 1, "NaN or infinity is in 2"},
                 {"1 0.5 0.5 0.5", "--order 3", 2, "that is the length for --order 2"},
                 {"1 1 0.5 0.5 0.5", "--order 2", 2, "the time may be printed"},
                 {"0 0 0 0 1 0.5 0.5 0.5", "--order 2", 2, "several states"},
                 {"", "--order 2", 2, "printed nothing"},
                 {"1\\n0 x", "--order 2", 2, "<stdin>:2: "},
                 {"1 2 3", "--recover", 2, "the equations for --recover"},
                 {"jacobian", "--recover", 2, "explicit method"},
                 {"1", "--order 9 --dae", 2, "limit of 8"},
                 {"1", "--order 2 --dae --split", 2, "one of"},
                 {"1", "--order 2 --format c", 2, "either --format"},
                 {"1", "", 2, "needs --order"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const outcome result = run("printf '%s' | rowsmith probe - %s 2>&1 | tr -s ' \\n' ' ';"
                                   "printf '%s' | rowsmith probe - %s >/dev/null",
                                   cases[k].state, cases[k].flags, cases[k].state, cases[k].flags);
        assert_contains(result.out, cases[k].words);
        assert_int_equal(result.status, cases[k].status);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mutation_that_changes_an_order_is_caught),
        cmocka_unit_test(the_check_repairs_an_entry_of_a_recovered_table),
        cmocka_unit_test(round_off_is_no_fault_however_the_state_is_printed),
        cmocka_unit_test(what_the_digits_cannot_show_is_undecided),
        cmocka_unit_test(several_steps_never_pass_for_a_higher_order),
        cmocka_unit_test(the_pattern_names_the_cause),
        cmocka_unit_test(the_command_reads_a_state_and_names_what_is_wrong_with_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
