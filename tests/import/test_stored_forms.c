/* Shu and Osher's form and the low-storage forms, read from source code. */
#include "tableau/tableau.h"
#include "tests/support/imported.h"
#include "tests/support/support.h"

#define WILLIAMSON "A = [0, -5/9, -153/128]\nB = [1/3, 15/16, 8/15]\n"
#define WRAY_WEIGHTS "B = [1/4, 0, 3/4]\nC = [0, 8/15, 2/3]\n"
#define SSP_REST "delta = [1, 0, 0]\nbeta = [1, 1/4, 2/3]\ngamma1 = [0, 1/4, 2/3]\n"

static const char WRAY[] = "8/15 1/4 5/12 1/4 0 3/4", SSP[] = "1 1/4 1/4 1/6 1/6 2/3";

/* Each with a21, a31, a32 and b. */
static const char *const forms[][2] = {
    {WILLIAMSON, "1/3 -3/16 15/16 1/6 3/10 8/15"},
    {"A2end = (-5/9, -153/128)\nB1 = 1/3\nB2end = (15/16, 8/15)", "1/3 -3/16 15/16 1/6 3/10 8/15"},

    {"A = [8/15, 5/12]\n" WRAY_WEIGHTS, WRAY},

    {SSP_REST "gamma2 = [1, 3/4, 1/3]", SSP},
    {SSP_REST "gamma2 = [1, 0, 0]\ngamma3 = [0, 3/4, 1/3]", SSP},
    {"alpha = [[1, 0, 0], [3/4, 1/4, 0], [1/3, 0, 2/3]]\n"
     "beta = [[1, 0, 0], [0, 1/4, 0], [0, 0, 2/3]]",
     SSP},
    {"beta10 = 1; alpha20 = 3/4; alpha21 = 1/4; beta21 = 1/4\n"
     "alpha30 = 1/3; alpha32 = 2/3; beta32 = 2/3",
     SSP},
    {"A = [17/60, 5/12]\n" WRAY_WEIGHTS, WRAY},
    {"A = [0, 5/9, 153/128]\nB = [1/3, 15/16, 8/15]\nC = [0, 1/3, 3/4]",
     "1/3 -3/16 15/16 1/6 3/10 8/15"}};

TEST(each_form_converts_exactly) {
    for (int k = 0; k < RS_COUNT(forms); k++) {
        rs_tableau *table = load_table("%s", scratch_file("form.py", forms[k][0]));
        rs_text found = {0};
        require(table->stages == 3 && table->stored_form);
        for (int i = 1; i <= 3; i++)
            for (int j = 0; j < i; j++) {
                const rs_entry *entry = i < 3 ? rs_tableau_entry(table, RS_PART_STAGE, i, j)
                                              : rs_tableau_entry(table, RS_PART_WEIGHTS, 0, j);
                char *text = fmpq_get_str(NULL, 10, entry->number.value);
                rs_text_printf(&found, "%s%s", found.length ? " " : "", text);
                flint_free(text);
            }
        assert_string_equal(found.data, forms[k][1]);
        rs_text_clear(&found);
        rs_tableau_free(table);
    }
}

TEST(a_wrong_stored_coefficient_is_a_fault) {
    for (int k = 0; k < RS_COUNT(forms); k++)
        for (const char *text = forms[k][0], *at = text; (at = strchr(at + 1, '/'));) {
            char *spoiled = rs_format("%.*s*1.25%s", (int)(at - text), text, at);
            char *found = describe_tables("spoiled.py", spoiled, NULL);
            if (!*found || strstr(found, "sound") || strstr(found, "unread"))
                fail_at(__FILE__, __LINE__, spoiled, found);
            free(found);
            free(spoiled);
        }
}

TEST(signs_may_be_left_out_and_a_last_stage_may_have_no_weight) {
    static const import_case cases[] = {
        {"unsigned.py", "A = [5/9, 153/128]\nB = [1/3, 15/16, 8/15]\nC = [1/3, 3/4]",
         "unsigned rk 3 sound"},
        {"kept.jl", "Aᵢ = (8/15, 5/12, 3/4); Bᵢ = (1/4, 0, 3/4); Bₗ = 0; Cᵢ = (8/15, 2/3, 1)",
         "kept rk 3 sound"}};
    assert_cases(cases, RS_COUNT(cases));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_form_converts_exactly),
        cmocka_unit_test(a_wrong_stored_coefficient_is_a_fault),
        cmocka_unit_test(signs_may_be_left_out_and_a_last_stage_may_have_no_weight)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
