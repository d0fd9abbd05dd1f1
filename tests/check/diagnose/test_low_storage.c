/* From a low-storage stepper with one wrong coefficient, through the probe, to its repair. */
#include "base/limits.h"
#include "rowsmith/probe.h"
#include "tests/support/spoil.h"

enum { MOST_STAGES = 5, SIZE = RS_MAX_STAGES };

typedef struct {
    bool williamson;
    int stages, order;
    double first[MOST_STAGES], second[MOST_STAGES]; /* A and B, or b and a */
    double c[MOST_STAGES];
} stepper;

static const stepper steppers[] = {
    /* Williamson, J. Comput. Phys. 35 (1980). */
    {true, 3, 3, {0, -5.0 / 9, -153.0 / 128}, {1.0 / 3, 15.0 / 16, 8.0 / 15}, {0, 1.0 / 3, 0.75}},
    /* Carpenter and Kennedy, NASA TM 109112. */
    {true,
     5,
     4,
     {0, -0.4178904744998519, -1.192151694642677, -1.697784692471528, -1.514183444257156},
     {0.1496590219992291, 0.3792103129996273, 0.8229550293869817, 0.6994504559491221,
      0.1530572479681520},
     {0, 0.1496590219992291, 0.3704009573642048, 0.6222557631344432, 0.9582821306746903}},
    /* Wray's, as in Spalart, Moser and Rogers, J. Comput. Phys. 96 (1991). */
    {false, 3, 3, {0.25, 0, 0.75}, {8.0 / 15, 5.0 / 12}, {0, 8.0 / 15, 2.0 / 3}},
    /* Kennedy, Carpenter and Lewis, Appl. Numer. Math. 35 (2000): RK4(3)5[2R+]C. */
    {false,
     5,
     4,
     {1153189308089.0 / 22510343858157, 1772645290293.0 / 4653164025191,
      -1672844663538.0 / 4480602732383, 2114624349019.0 / 3568978502595,
      5198255086312.0 / 14908931495163},
     {970286171893.0 / 4311952581923, 6584761158862.0 / 12103376702013,
      2251764453980.0 / 15575788980749, 26877169314380.0 / 34165994151039},
     {0, 0.225022458725713, 0.5952726195917439, 0.5767523758607357, 0.8454958781727144}}};

static void print_vector(rs_text *text, const double *y) {
    for (int j = 0; j < SIZE; j++)
        rs_text_printf(text, " %.17g", y[j]);
    rs_text_add_char(text, '\n');
}

/* One step of length 1, in which call i of f returns unit vector i. */
static rs_report *audit_step(const stepper *s) {
    double y[SIZE] = {0}, q[SIZE] = {0};
    rs_text text = {0};
    for (int i = 0; i < s->stages; i++) {
        rs_text_printf(&text, "%.17g", s->c[i]);
        print_vector(&text, s->williamson ? y : q);
        for (int j = 0; j < SIZE; j++) {
            const double f = i == j;
            if (s->williamson) {
                q[j] = s->first[i] * q[j] + f;
                y[j] += s->second[i] * q[j];
            } else {
                q[j] = y[j] + s->second[i] * f;
                y[j] = q[j] + (s->first[i] - s->second[i]) * f;
            }
        }
    }
    print_vector(&text, y);
    rs_probe *probe;
    rs_tableau *table;
    require(rs_probe_create(&probe, &(rs_probe_options){.order = s->order, .recover = true},
                            NULL) == RS_OK);
    require(rs_probe_recover(&table, probe, &(rs_probe_state){.text = text.data}, NULL) == RS_OK);
    rs_probe_free(probe);
    rs_text_clear(&text);
    return audit(table);
}

/* `name` may be NULL, where one entry of the Butcher table is the coefficient itself. */
static void assert_repaired(const stepper *s, double *coefficient, const char *name) {
    const double right = *coefficient, errors[] = {0.1, -1e-4, 1e-7};
    for (int k = 0; k < RS_COUNT(errors); k++) {
        *coefficient = right + errors[k];
        rs_report *report = audit_step(s);
        require(report->faults.count == 1);
        const rs_finding *fault = report->faults.items;
        if (!fault->change_count || (name && strcmp(fault->changes->entry, name) != 0))
            fail_msg("%s: %s", name ? name : "entry", fault->message);
        char *meant = rs_format("%.17g", right);
        assert_near(distance(fault->changes->suggested, meant), 0, 1e-12);
        free(meant);
        rs_report_free(report);
    }
    *coefficient = right;
}

TEST(each_wrong_coefficient_is_named_and_restored) {
    for (int k = 0; k < RS_COUNT(steppers); k++) {
        stepper s = steppers[k];
        rs_report *sound = audit_step(&s);
        assert_int_equal(sound->faults.count, 0);
        rs_report_free(sound);
        for (int i = 0; i < s.stages; i++) {
            const char a[] = {'A', '_', (char)('1' + i), 0}, b[] = {'B', '_', (char)('1' + i), 0};
            if (!s.williamson || i > 0)
                assert_repaired(&s, &s.first[i], s.williamson ? a : NULL);
            if (s.williamson || i + 1 < s.stages)
                assert_repaired(&s, &s.second[i], s.williamson ? b : NULL);
        }
    }
}

TEST(a_typo_in_the_butcher_table_of_such_a_method_is_still_named_there) {
    rs_report *report = audit(table_from("{'order':3,'alpha':[[],['1/3'],['-3/16','15/16']],"
                                         "'b':['1/6','3/11','8/15']}"));
    require(report->faults.count == 1);
    assert_contains(rs_report_fault(report, 0), "b[2] (line 1) is 3/11 and should be 3/10");
    rs_report_free(report);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_wrong_coefficient_is_named_and_restored),
        cmocka_unit_test(a_typo_in_the_butcher_table_of_such_a_method_is_still_named_there)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
