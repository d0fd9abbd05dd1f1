/* The property that diagnosis rests on: one changed digit is located and restored. */
#include <ctype.h>

#include "base/random.h"
#include "tests/support/spoil.h"

/* Published tables in double hold to 1e-12 or so; a change must stand clear of that. */
static const double least_change = 0.99e-9;

typedef struct {
    int trials, restored, listed;
    int harmless; /* the changed table has every order and row sum of the sound one */
} tally;

static char *with_digit_changed(const char *text, rs_random *random) {
    const int length = (int)strlen(text), at = rs_random_below(random, length);
    char *changed = rs_copy_string(text);
    if (isdigit((unsigned char)text[at]))
        changed[at] = (char)('0' + (text[at] - '0' + 1 + rs_random_below(random, 9)) % 10);
    return changed;
}

static bool change_a_digit(rs_number *number, bool may_vanish, rs_random *random) {
    enum { ATTEMPTS = 20 };
    rs_number wrong;
    rs_number_init(&wrong);
    bool usable = false;
    for (int k = 0; k < ATTEMPTS && !usable; k++) {
        char *changed = with_digit_changed(number->text, random);
        usable = rs_number_parse(&wrong, changed, NULL) == RS_OK &&
                 distance(number->text, changed) >= least_change &&
                 (may_vanish || !fmpq_is_zero(wrong.value));
        free(changed);
    }
    if (usable)
        rs_number_set(number, &wrong);
    rs_number_clear(&wrong);
    return usable;
}

/* Every non-zero entry of every array is as likely as any other. */
static rs_position spoil(rs_tableau *table, rs_random *random) {
    const int stages = table->stages;
    for (;;) {
        rs_position position = {.part = (rs_part)rs_random_below(random, RS_PART_COUNT)};
        position.row = rs_random_below(random, stages);
        position.column = rs_random_below(random, stages);
        const rs_array *array = &table->parts[position.part];
        if (position.row >= array->rows || position.column >= array->columns)
            continue;
        rs_number *number = &rs_tableau_at(table, position)->number;
        if (!fmpq_is_zero(number->value) &&
            change_a_digit(number, position.part != RS_PART_DIAGONAL, random))
            return position;
    }
}

static void try_one(tally *t, const rs_assessment *sound, rs_random *random) {
    rs_tableau *table = rs_tableau_copy(sound->table);
    const rs_position position = spoil(table, random);
    const char *right = rs_tableau_at(sound->table, position)->number.text;
    char *name = rs_tableau_entry_name(table, position.part, position.row, position.column);
    rs_report *report = audit(table);
    const rs_finding *fault = report->faults.items;
    int place = -1;
    for (int k = 0; report->faults.count == 1 && k < fault->change_count; k++)
        if (strcmp(fault->changes[k].entry, name) == 0 &&
            distance(fault->changes[k].suggested, right) <= least_change / 100)
            place = k;
    t->trials++;
    t->restored += place == 0;
    t->listed += place > 0;
    t->harmless += report->faults.count == 0 && rs_assessment_gain(report->given, sound) == 0;
    rs_report_free(report);

    free(name);
}

/* Frees the table. */
static void try_table(tally *t, rs_tableau *table, bool claims, int trials) {
    rs_random random = rs_random_stream(2026, 2 * (uint64_t)t->trials + claims);
    if (!claims)
        table->claims = (rs_claims){0};
    const char *more = getenv("ROWSMITH_TYPO_TRIALS"); /* for each table */
    if (more)
        trials = (int)strtol(more, NULL, 10);

    rs_report *report = audit(table);
    if (report->faults.count)
        fail_msg("false alarm: %s", rs_report_fault(report, 0));
    for (int k = 0; k < trials; k++)
        try_one(t, report->given, &random);
    rs_report_free(report);
}

static void print_tally(const tally *t, bool claims) {
    print_message("%s claims: %d changes, %d restored, %d listed second or later, %d harmless\n",
                  claims ? "with" : "without", t->trials, t->restored, t->listed, t->harmless);
}

TEST(changed_digits_in_published_tables_are_restored) {
    rs_json expected;
    read_shared_json(&expected, "tableaus.expected.json");
    for (int claims = 0; claims < 2; claims++) {
        tally t = {0};
        for (const cJSON *item = expected.root->child; item; item = item->next)
            try_table(&t, load_table(SHARED "tableaus/%s.json", item->string), claims, 5);
        print_tally(&t, claims);
        assert_true(100 * t.restored >= 95 * t.trials);
    }
    rs_json_clear(&expected);
}

TEST(changed_digits_in_bundled_tables_are_restored) {
    for (int claims = 0; claims < 2; claims++) {
        tally t = {0};
        try_table(&t, load_table("fehlberg45"), claims, 20);
        try_table(&t, load_table("tsit5da"), claims, 5);
        try_table(&t, rounded(load_table("tsit5da"), RS_FORM_TRANSFORMED, 17), claims, 5);
        print_tally(&t, claims);
        /* The first column of a DA table's gamma is in no order condition. */
        assert_true(100 * t.restored >= 95 * (t.trials - t.harmless));
        assert_true(10 * t.harmless <= t.trials);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(changed_digits_in_published_tables_are_restored),
        cmocka_unit_test(changed_digits_in_bundled_tables_are_restored)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
