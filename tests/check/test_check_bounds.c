/* Every bound that the JSON report prints, against exact rational arithmetic on random tables. */
#include "base/random.h"
#include "conditions/order.h"
#include "rowsmith/check.h"
#include "tests/support/spoil.h"

typedef struct {
    const rs_tableau *table;
    rs_fractions values;
    fmpq_mat_t beta;
    const cJSON *report;
} exact_case;

/* False if the report lacks the key. */
static bool get(fmpq_t value, const cJSON *object, const char *key) {
    const cJSON *node = rs_json_member(object, key);
    rs_number number;
    rs_number_init(&number);
    require(!node || rs_number_parse(&number, node->valuestring, NULL) == RS_OK);
    fmpq_set(value, number.value);
    rs_number_clear(&number);
    return node != NULL;
}

/* Requires |constant + b . (I - zB)^-1 (u + z v)| <= bound. z is z[0] + i z[1]. */
static void require_bounded(const exact_case *c, slong constant, const fmpq *u, const fmpq *v,
                            const fmpq *z, const fmpq_t bound, const char *what) {
    const slong s = c->table->stages;
    fmpq_mat_t system, right, solution;
    fmpq_mat_init(system, 2 * s, 2 * s);
    fmpq_mat_init(right, 2 * s, 1);
    fmpq_mat_init(solution, 2 * s, 1);
    fmpq_mat_one(system);
    for (slong i = 0; i < s; i++) {
        for (slong j = 0; j < s; j++) {
            const fmpq *entry = fmpq_mat_entry(c->beta, i, j);
            fmpq_submul(fmpq_mat_entry(system, i, j), z, entry);
            fmpq_submul(fmpq_mat_entry(system, s + i, s + j), z, entry);
            fmpq_addmul(fmpq_mat_entry(system, i, s + j), z + 1, entry);
            fmpq_submul(fmpq_mat_entry(system, s + i, j), z + 1, entry);
        }
        fmpq_set(fmpq_mat_entry(right, i, 0), u + i);
        fmpq_addmul(fmpq_mat_entry(right, i, 0), z, v + i);
        fmpq_mul(fmpq_mat_entry(right, s + i, 0), z + 1, v + i);
    }
    const bool regular = fmpq_mat_solve_fraction_free(solution, system, right);
    fmpq *sum = _fmpq_vec_init(3);
    fmpq_set_si(sum, constant, 1);
    for (slong i = 0; i < 2 * s; i++)
        fmpq_addmul(sum + i / s, fmpq_mat_entry(c->values.part + RS_PART_WEIGHTS, 0, i % s),
                    fmpq_mat_entry(solution, i, 0));
    fmpq_mul(sum + 2, bound, bound);
    fmpq_submul(sum + 2, sum, sum);
    fmpq_submul(sum + 2, sum + 1, sum + 1);
    if (!regular || fmpq_sgn(sum + 2) < 0)
        fail_msg("%s fails at z = %g + %gi for %s", what, rs_fmpq_get_d(z), rs_fmpq_get_d(z + 1),
                 rs_tableau_json(c->table));
    _fmpq_vec_clear(sum, 3);
    fmpq_mat_clear(system);
    fmpq_mat_clear(right);
    fmpq_mat_clear(solution);
}

/* |R| <= 1 + excess at `length` times (real + i imaginary). */
static void require_stable(const exact_case *c, const fmpq_t length, slong real, slong imaginary,
                           const fmpq_t excess, const char *what) {
    const int s = c->table->stages;
    fmpq *work = _fmpq_vec_init(2 * s + 3), *z = work + 2 * s, *bound = z + 2;
    for (int i = 0; i < s; i++)
        fmpq_one(work + s + i);
    fmpq_mul_si(z, length, real);
    fmpq_mul_si(z + 1, length, imaginary);
    fmpq_add_si(bound, excess, 1);
    require_bounded(c, 1, work, work + s, z, bound, what);
    _fmpq_vec_clear(work, 2 * s + 3);
}

static const char *const sizes[] = {"1e-6", "0.01", "0.3", "1",   "1.7", "2.5",
                                    "4",    "11",   "1e3", "1e9", "1e30"};

static void set_size(fmpq_t size, int k) {
    rs_number number;
    rs_number_init(&number);
    require(rs_number_parse(&number, sizes[k], NULL) == RS_OK);
    fmpq_set(size, number.value);
    rs_number_clear(&number);
}

/* Returns how many claims it could test. */
static int test_stability(const exact_case *c) {
    fmpq *work = _fmpq_vec_init(4), *end = work, *bound = work + 1, *margin = work + 2,
         *at = work + 3;
    const bool dropped = get(bound, c->report, "r_dropped_bound");
    const bool bounded = get(bound, c->report, "r_excess_bound");
    const bool a_stable = cJSON_IsTrue(rs_json_member(c->report, "a_stable"));
    const bool sector = get(end, c->report, "stability_angle") && !dropped;
    const slong slope = (slong)(1e6 * tan(fmin(rs_fmpq_get_d(end), 89.99) * M_PI / 180));
    assert_false(dropped && bounded);
    assert_true(!a_stable || dropped || bounded);
    get(margin, c->report, a_stable ? "r_excess_bound" : "stability_margin");
    for (int k = 0; k < RS_COUNT(sizes); k++) {
        set_size(at, k);
        if (bounded)
            require_stable(c, at, 0, 1, bound, "r_excess_bound");
        fmpq_div_fmpz(at, at, &(fmpz){1000000 + slope});
        if (sector)
            require_stable(c, at, -1000000, slope, margin, "stability_angle");
    }
    int claims = bounded + sector;
    for (int axis = 0; axis < 2; axis++) {
        if (!get(end, c->report, axis ? "imaginary_interval" : "real_interval"))
            continue;
        claims++;
        for (int k = 1; k <= 12; k++) {
            fmpq_set_si(at, k, 12);
            fmpq_mul(at, at, end);
            require_stable(c, at, axis - 1, axis, margin, "an interval");
        }
    }
    _fmpq_vec_clear(work, 4);
    return claims;
}

/* C_3 = b . (I - zB)^-1 (3 c^2 - z c^3) - 1. */
static void test_prothero_robinson(const exact_case *c) {
    const int s = c->table->stages;
    fmpq *work = _fmpq_vec_init(2 * s + 3), *z = work + 2 * s, *bound = z + 2;
    rs_fractions_row_sums(work, &c->values, RS_PART_ALPHA_SUMS);
    for (int i = 0; i < s; i++) {
        fmpq_pow_si(work + s + i, work + i, 3);
        fmpq_neg(work + s + i, work + s + i);
        fmpq_mul(work + i, work + i, work + i);
        fmpq_mul_si(work + i, work + i, 3);
    }
    const bool stated = get(bound, rs_json_member(c->report, "p_residual_bounds"), "P8");
    for (int k = 0; stated && k < RS_COUNT(sizes); k++) {
        set_size(z + 1, k);
        require_bounded(c, -1, work, work + s, z, bound, "the bound on C_3");
    }
    _fmpq_vec_clear(work, 2 * s + 3);
}

static void test_residuals(const exact_case *c, int order) {
    rs_forest forest;
    rs_program program;
    rs_forest_init(&forest, RS_TREES_ODE);
    rs_program_init(&program, 0);
    rs_require_orders(&program, &forest, c->table->scheme, RS_WEIGHT_MAIN, 1, order);
    const int count = program.condition_count;
    fmpq *residuals = _fmpq_vec_init(count + 1), *bound = residuals + count;
    require(get(bound, c->report, "residual_bound"));
    require(rs_evaluate_fractions(residuals, &program, &c->values));
    for (int k = 0; k < count; k++) {
        fmpq_abs(residuals + k, residuals + k);
        assert_true(fmpq_cmp(residuals + k, bound) <= 0);
    }
    _fmpq_vec_clear(residuals, count + 1);
    rs_program_clear(&program);
    rs_forest_clear(&forest);
}

/* Frees the table. */
static int test_report_of(rs_tableau *table) {
    rs_report *report;
    require(rs_check(&report, table, &(rs_check_options){.skip_diagnosis = true}, NULL) == RS_OK);
    char *text = rs_report_json(report);
    rs_json json;
    require(rs_json_parse(&json, text, "report", NULL) == RS_OK);
    exact_case c = {.table = table, .report = json.root};
    rs_fractions_init(&c.values, table);
    fmpq_mat_init_set(c.beta, c.values.part + RS_PART_STAGE);
    if (table->scheme == RS_SCHEME_ROW)
        fmpq_mat_add(c.beta, c.beta, c.values.part + RS_PART_COUPLING);
    const int claims = test_stability(&c);
    test_prothero_robinson(&c);
    if (report->summary.ode_order > 0)
        test_residuals(&c, report->summary.ode_order);
    fmpq_mat_clear(c.beta);
    rs_fractions_clear(&c.values);
    rs_json_clear(&json);
    rs_free(text);
    rs_report_free(report);
    rs_tableau_free(table);
    return claims;
}

/* Rounds each entry to `digits` digits and moves it by up to a unit in the last. */
static rs_tableau *with_noise(rs_tableau *table, int digits, rs_random *random) {
    fmpq_t value;
    fmpq_init(value);
    rs_position cursor = {0};
    for (rs_entry *entry; (entry = rs_tableau_next(table, &cursor));) {
        rs_fmpq_power_of_ten(value, -digits);
        fmpq_mul_si(value, value,
                    fmpq_is_zero(entry->number.value) ? 0 : rs_random_below(random, 3) - 1);
        fmpq_add(value, value, entry->number.value);
        rs_number_set_rounded(&entry->number, value, digits);
    }
    fmpq_clear(value);
    return table;
}

/* |R| touches 1 in each of these, so that noise decides. */
TEST(bounds_hold_for_noisy_copies_of_borderline_methods) {
    static const char *const methods[] = {
        "'alpha':[[0,0],[0.5,0.5]],'b':[0.5,0.5]",
        "'alpha':[[0,0,0],[0.25,0.25,0],['1/3','1/3','1/3']],'b':['1/3','1/3','1/3']",
        "'alpha':[[0,0,0],['5/24','1/3','-1/24'],['1/6','2/3','1/6']],'b':['1/6','2/3','1/6']",
        "'alpha':[['1/6','-1/6',0],['1/6','1/3',0],['1/6','5/6',0]],'b':['1/6','2/3','1/6']",
        "'alpha':[['1/4','1/4-sqrt(3)/6'],['1/4+sqrt(3)/6','1/4']],'b':[0.5,0.5]",
        "'alpha':[[],[1]],'b':[0.5,0.5]",
        "'alpha':[[],[0.5],[0,0.5],[0,0,1]],'b':['1/6','1/3','1/3','1/6']",
        "'alpha':[[],['1/27'],[0,'4/27']],'b':[0,0,1]",
        "'scheme':'row','alpha':[[],['2/3']],'gamma':[[0.5],['-2/3',0.5]],'b':[0.25,0.75]"};
    static const int digits[] = {4, 6, 9, 12, 16, 17, 30};
    rs_random random = rs_random_stream(1, 0);
    int claims = 0;
    for (int k = 0; k < RS_COUNT(methods); k++)
        for (int trial = 0; trial < 3 * RS_COUNT(digits); trial++)
            claims += test_report_of(
                with_noise(table_from("{%s}", methods[k]), digits[trial / 3], &random));
    assert_true(claims > 200);
}

/* By turns explicit, diagonally implicit with or without an explicit first stage, full, and ROW. */
static rs_tableau *random_table(int kind, rs_random *random) {
    const int stages = 2 + rs_random_below(random, 3);
    rs_tableau *table =
        rs_tableau_new(kind == 4 ? RS_SCHEME_ROW : RS_SCHEME_RK, RS_FORM_CLASSICAL, stages);
    fmpq_t value, rest;
    fmpq_init(value);
    fmpq_init(rest);
    rs_tableau_shape(table, RS_PART_WEIGHTS, 1);
    for (rs_part part = RS_PART_STAGE; part <= (kind == 4); part++) {
        rs_tableau_shape(table, part, stages);
        const int reach = kind == 3                                           ? stages
                          : kind == 0 || (kind == 4 && part == RS_PART_STAGE) ? -1
                                                                              : 0;
        for (int i = kind == 2; i < stages; i++)
            for (int j = 0; j < stages && j <= i + reach; j++) {
                fmpq_set_si(value, rs_random_below(random, 12) - (i == j ? 1 : 4), 12);
                rs_number_set_fmpq(&rs_tableau_entry(table, part, i, j)->number, value);
            }
    }
    fmpq_one(rest);
    for (int j = 0; j < stages; j++) {
        fmpq_set_si(value, rs_random_below(random, 8), 14);
        rs_number_set_fmpq(&rs_tableau_entry(table, RS_PART_WEIGHTS, 0, j)->number,
                           j + 1 < stages ? value : rest);
        fmpq_sub(rest, rest, value);
    }
    fmpq_clear(value);
    fmpq_clear(rest);
    return table;
}

TEST(bounds_hold_for_random_tables) {
    rs_random random = rs_random_stream(2, 0);
    int claims = 0;
    for (int k = 0; k < 200; k++) {
        rs_tableau *table = random_table(k % 5, &random);
        claims += test_report_of(k % 2 ? with_noise(table, 5 + k % 13, &random) : table);
    }
    assert_true(claims > 200);
}

static char *text_of(rs_tableau *table) {
    rs_report *report = audit(table);
    char *text = rs_report_text(report);
    rs_report_free(report);
    return text;
}

TEST(an_unbounded_function_is_never_given_a_bound) {
    static const char trapezoid[] = "{'alpha':[[0,0],[0.5,0.5]],'b':[%s]}";
    char *text = text_of(table_from(trapezoid, "0.500000001,0.499999999"));
    assert_contains(text, "not A-stable, R is unbounded");
    rs_free(text);
    text = text_of(table_from(trapezoid, "0.5000000000000001,0.4999999999999999"));
    assert_contains(
        text,
        "R as written may be unbounded; without its leading terms, which are at most 2.1e-16");
    rs_free(text);
    /* Weights that are a row of A keep R bounded, however the entries are rounded. */
    text = text_of(
        table_from("{'alpha':[[0,0,0],['1-sqrt(0.5)','1-sqrt(0.5)',0],['sqrt(2)/4',"
                   "'sqrt(2)/4','1-sqrt(0.5)']],'b':['sqrt(2)/4','sqrt(2)/4','1-sqrt(0.5)']}"));
    assert_contains(text, "main       L-stable");
    rs_free(text);
}

TEST(intervals_are_rounded_down_and_margins_are_stated) {
    char *text = text_of(table_from("{'alpha':[[],[1]],'b':[0.5,0.5]}"));
    assert_contains(text, "stable on [-2.0000, 0] and on [0, 0.0000]i\n");
    rs_free(text);
    /* R is a Chebyshev polynomial, which touches -1 at -4.5 and 1 at -13.5. */
    rs_report *report = audit(table_from("{'alpha':[[],['1/27'],[0,'4/27']],'b':[0,0,1]}"));
    assert_near(report->stability->real_interval, 18, 1e-9);
    assert_true(report->stability->log10_margin < -17);
    rs_report_free(report);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_hold_for_noisy_copies_of_borderline_methods),
        cmocka_unit_test(bounds_hold_for_random_tables),
        cmocka_unit_test(an_unbounded_function_is_never_given_a_bound),
        cmocka_unit_test(intervals_are_rounded_down_and_margins_are_stated)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
