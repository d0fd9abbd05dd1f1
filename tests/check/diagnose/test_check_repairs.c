/* A repair is right, or says that it may not be. */
#include "base/random.h"
#include "tableau/stored_form.h"
#include "tests/support/spoil.h"

/* Cash and Karp's pair, with three entries to fill in. */
#define CASH_KARP                                                                                  \
    "{'alpha':[[],['1/5'],['3/40','9/40'],['3/10','-9/10','6/5'],['-11/54',%s,'-70/27','35/27'],"  \
    "['1631/55296','175/512',%s,'44275/110592','253/4096']],"                                      \
    "'b':['37/378',0,'250/621','125/594',0,'512/1771'],'alpha_sums':[0,'1/5','3/10','3/5',1,'7/"   \
    "8']}"

static bool blames(const rs_report *report, const char *entry) {
    for (int k = 0; k < report->faults.count; k++)
        for (int j = 0; j < report->faults.items[k].change_count; j++)
            if (strstr(report->faults.items[k].changes[j].entry, entry))
                return true;
    return false;
}

TEST(entries_that_are_left_out_are_restored_from_the_abscissae) {
    rs_tableau *table = table_from(CASH_KARP, "0", "0");
    rs_tableau_entry(table, RS_PART_STAGE, 5, 2)->implied = true;
    rs_report *report = audit(table);
    require(report->faults.count == 2);
    assert_contains(rs_report_fault(report, 0), "alpha[5,2] (line 1) is 0 and should be 2.5");
    assert_contains(rs_report_fault(report, 1), "is 0 and should be 575/13824");
    rs_report_free(report);
}

TEST(right_abscissae_are_not_blamed_for_a_row_beyond_repair) {
    rs_tableau *table = table_from(CASH_KARP, "'5/2'", "0");
    set_entry(table, (rs_position){RS_PART_STAGE, 5, 1}, "0");
    rs_report *report = audit(table);
    require(report->faults.count == 1);
    assert_contains(rs_report_fault(report, 0), "in row 6. The abscissae fit the weights");
    assert_false(blames(report, "alpha_sums"));
    rs_report_free(report);
}

TEST(abscissae_that_were_computed_from_a_wrong_entry_do_not_hide_it) {
    rs_tableau *table = table_from(CASH_KARP, "'7/2'", "'575/13824'");
    set_entry(table, (rs_position){RS_PART_ALPHA_SUMS, 0, 4}, "2");
    rs_report *report = audit(table);
    require(report->faults.count == 1);
    assert_contains(rs_report_fault(report, 0), "alpha[5,2] (line 1) is 7/2 and should be 5/2");
    assert_contains(rs_report_fault(report, 0), "The stored row sums fit the wrong value");
    rs_report_free(report);
}

/* No order condition sees the last row of Bogacki and Shampine's method without its estimate. */
TEST(a_typo_in_a_row_is_named_before_its_abscissa) {
    rs_report *report = audit(
        table_from("{'alpha':[[],['1/2'],[0,'3/4'],['2/9','1/3','4/7']],'b':['2/9','1/3','4/9',0],"
                   "'alpha_sums':[0,'1/2','3/4',1]}"));
    require(report->faults.count == 1);
    assert_contains(rs_report_fault(report, 0), "is 4/7 and should perhaps be 4/9");
    rs_report_free(report);
}

/* Butcher's method of order 5 with the third row of its sibling. Without a21, stage 2 would repeat
 * stage 1, and the rest would have order 4. */
TEST(a_change_that_makes_a_stage_redundant_is_no_repair) {
    rs_report *report = audit(table_from(
        "{'order':4,'alpha':[[],['1/2'],['1/8','1/8'],[0,0,'1/2'],[0,'-3/16','3/8','9/16'],"
        "['1/7','4/7','6/7','-12/7','8/7']],'b':['7/90',0,'16/45','2/15','16/45','7/90']}"));
    assert_int_equal(report->faults.count, 1);
    assert_false(blames(report, "alpha[2,1]"));
    rs_report_free(report);
}

TEST(abscissae_of_lobatto_iiid_are_no_transposition) {
    rs_report *report =
        audit(table_from("{'alpha':[[0.5,0.5],[-0.5,0.5]],'b':[0.5,0.5],'alpha_sums':[0,1]}"));
    assert_int_equal(report->faults.count, 0);
    rs_report_free(report);
}

static void shorten_to_fraction(rs_number *number) {
    fmpq_t low, high;
    fmpq_init(low);
    fmpq_init(high);
    fmpq_set_si(low, 1, 1000000);
    fmpq_mul(low, low, number->value);
    fmpq_add(high, number->value, low);
    fmpq_sub(low, number->value, low);
    fmpq_simplest_between(low, low, high);
    char *text = fmpq_get_str(NULL, 10, low);
    require(rs_number_parse(number, text, NULL) == RS_OK);
    flint_free(text);
    fmpq_clear(low);
    fmpq_clear(high);
}

/* Ralston's method of order 4, whose entries hold the root of 5, as `format rat` would print it. */
TEST(short_fractions_may_be_approximations) {
    rs_tableau *table = table_from(
        "{'alpha':[[],[0.4],[0.2969776092477536,0.15875964497103584],[0.21810038822592046,"
        "-3.050965148692931,3.8328647604670105]],'b':[0.17476028226269036,-0.551480662878733,"
        "1.2055355993965235,0.17118478121951902]}");
    rs_position cursor = {0};
    for (rs_entry *entry; (entry = rs_tableau_next(table, &cursor));)
        shorten_to_fraction(&entry->number);
    rs_report *report = audit(table);
    if (report->faults.count)
        fail_msg("%s", rs_report_fault(report, 0));
    assert_int_equal(report->summary.ode_order, 4);
    rs_report_free(report);
}

static rs_tableau *stored_table(rs_stored_form form, int rows, int stages,
                                const char *const *texts) {
    rs_tableau *table = rs_tableau_new(RS_SCHEME_RK, RS_FORM_CLASSICAL, stages);
    rs_tableau_shape(table, RS_PART_STAGE, stages);
    rs_tableau_shape(table, RS_PART_WEIGHTS, 1);
    rs_tableau_shape_stored(table, form, rows, stages);
    for (int k = 0; k < rows * stages; k++) {
        require(rs_number_parse(&table->stored.entries[k].number, texts[k], NULL) == RS_OK);
        table->stored.entries[k].label = rs_format("%c%d", 'A' + k / stages, k % stages + 1);
    }
    require(rs_tableau_update_from_stored(table));
    return table;
}

/* The five stages of Carpenter and Kennedy, NASA TM 109112, in two registers. */
TEST(a_repair_names_the_stored_coefficient) {
    static const char *const right[] = {"0",
                                        "-0.4178904744998519",
                                        "-1.192151694642677",
                                        "-1.697784692471528",
                                        "-1.514183444257156",
                                        "0.1496590219992291",
                                        "0.3792103129996273",
                                        "0.8229550293869817",
                                        "0.6994504559491221",
                                        "0.1530572479681520"};
    for (int k = 1; k < RS_COUNT(right); k++) {
        const char *texts[RS_COUNT(right)];
        memcpy((void *)texts, (const void *)right, sizeof texts);
        char *wrong = rs_copy_string(right[k]);
        wrong[k + 3] = wrong[k + 3] == '3' ? '8' : '3';
        texts[k] = wrong;
        rs_tableau *table = stored_table(RS_STORED_2N, 2, 5, texts);
        char *name = rs_copy_string(table->stored.entries[k].label);
        rs_report *report = audit(table);
        require(report->faults.count == 1 && report->faults.items->change_count == 1);
        assert_string_equal(report->faults.items->changes->entry, name);
        assert_near(distance(report->faults.items->changes->suggested, right[k]), 0, 1e-15);
        rs_report_free(report);
        free(name);
        free(wrong);
    }
}

typedef struct {
    int trials, certain, wrong, flagged;
} tally;

/* Moves a random non-zero entry by a relative 1e-1 to 1e-5, or drops it. Returns its name. */
static char *spoil(rs_tableau *table, rs_random *random) {
    for (;;) {
        const rs_position at = {(rs_part)rs_random_below(random, RS_PART_COUNT),
                                rs_random_below(random, table->stages),
                                rs_random_below(random, table->stages)};
        const rs_array *array = rs_tableau_array(table, at.part);
        if (at.row >= array->rows || at.column >= array->columns || at.part == RS_PART_DIAGONAL ||
            fmpq_is_zero(rs_tableau_at(table, at)->number.value))
            continue;
        rs_number *number = &rs_tableau_at(table, at)->number;
        fmpq_t factor;
        fmpq_init(factor);
        rs_fmpq_power_of_ten(factor, -rs_random_below(random, 6));
        fmpq_submul(number->value, number->value, factor);
        fmpq_set(factor, number->value);
        if (number->digits > RS_LONGEST_EXACT_DECIMAL)
            rs_number_set_rounded(number, factor, number->digits);
        else
            rs_number_set_fmpq(number, factor);
        fmpq_clear(factor);
        return rs_tableau_entry_name(table, at.part, at.row, at.column);
    }
}

static void try_two_typos(tally *t, const rs_tableau *sound, rs_random *random) {
    rs_tableau *table = rs_tableau_copy(sound);
    if (t->trials++ % 2)
        table->claims = (rs_claims){0};
    char *names[2];
    for (int k = 0; k < 2; k++)
        names[k] = spoil(table, random);
    rs_report *report = audit(table);
    t->flagged += report->faults.count > 0;
    for (int k = 0; k < report->faults.count; k++) {
        const rs_finding *fault = &report->faults.items[k];
        if (!fault->change_count || !fault->certain)
            continue;
        const char *entry = fault->changes->entry;
        const bool wrong = strcmp(entry, names[0]) != 0 && strcmp(entry, names[1]) != 0;
        if (wrong)
            print_message("%s, %s and %s: %s\n", sound->name, names[0], names[1], fault->message);
        t->certain++;
        t->wrong += wrong;
    }
    rs_report_free(report);
    free(names[0]);
    free(names[1]);
}

TEST(after_two_typos_a_certain_repair_names_one_of_them) {
    rs_json expected;
    read_shared_json(&expected, "tableaus.expected.json");
    const char *more = getenv("ROWSMITH_TYPO_TRIALS");
    rs_random random = rs_random_stream(21, 2);
    tally t = {0};
    for (const cJSON *item = expected.root->child; item; item = item->next) {
        rs_tableau *sound = load_table(SHARED "tableaus/%s.json", item->string);
        for (long k = more ? strtol(more, NULL, 10) : sound->stages < 9 ? 2 : 0; k > 0; k--)
            try_two_typos(&t, sound, &random);
        rs_tableau_free(sound);
    }
    print_message("%d tables, %d faulty, %d certain repairs, %d wrong\n", t.trials, t.flagged,
                  t.certain, t.wrong);
    assert_true(200 * t.wrong <= t.certain);
    assert_true(t.certain > t.trials / 4);
    rs_json_clear(&expected);
}

TEST(two_sound_tables_that_do_not_couple_are_not_repaired) {
    static const char *const pairs[][2] = {
        {"[[],['1/3'],[0,1]],'b':['1/2',0,'1/2']",
         "[[0],['1/4','1/4'],['1/3','1/3','1/3']],'b':['1/3','1/3','1/3']"},
        /* One has 8 digits and the other 16. */
        {"[[],[0.61803399]],'b':[0.19098301,0.80901699]",
         "[[0.2928932188134525,0],[0.7071067811865475,0.2928932188134525]],"
         "'b':[0.7071067811865475,0.2928932188134525]"}};
    for (int k = 0; k < 2 * RS_COUNT(pairs); k++) {
        rs_report *report =
            audit(table_from("{'scheme':'ark',%s'explicit':{'alpha':%s},'implicit':{'alpha':%s}}",
                             k % 2 ? "'order':2," : "", pairs[k / 2][0], pairs[k / 2][1]));
        require(report->faults.count == k % 2);
        assert_false(k % 2 && report->faults.items->certain);
        rs_report_free(report);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(entries_that_are_left_out_are_restored_from_the_abscissae),
        cmocka_unit_test(right_abscissae_are_not_blamed_for_a_row_beyond_repair),
        cmocka_unit_test(abscissae_that_were_computed_from_a_wrong_entry_do_not_hide_it),
        cmocka_unit_test(a_typo_in_a_row_is_named_before_its_abscissa),
        cmocka_unit_test(a_change_that_makes_a_stage_redundant_is_no_repair),
        cmocka_unit_test(abscissae_of_lobatto_iiid_are_no_transposition),
        cmocka_unit_test(short_fractions_may_be_approximations),
        cmocka_unit_test(a_repair_names_the_stored_coefficient),
        cmocka_unit_test(after_two_typos_a_certain_repair_names_one_of_them),
        cmocka_unit_test(two_sound_tables_that_do_not_couple_are_not_repaired)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
