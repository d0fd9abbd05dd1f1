/* Reads the printed formulas back as a person would, and compares their values with those of the
 * compiled conditions, on a table that meets none of them. */
#include "conditions/evaluate.h"
#include "report/tree_formula.h"
#include "tests/support/support.h"

enum { STAGES = 3, MOST_INDICES = 128 };

typedef struct {
    double at[STAGES];
} vector;

static const char table_json[] =
    "{\"scheme\": \"row\", \"form\": \"classical\", \"b\": [0.3, 0.5, 0.9],"
    " \"alpha\": [[0, 0, 0], [0.7, 0, 0], [0.4, 0.9, 0]],"
    " \"gamma\": [[0.5, 0, 0], [-0.2, 0.5, 0], [0.6, -0.15, 0.5]]}";
static const vector ones = {{1, 1, 1}}, weights = {{0.3, 0.5, 0.9}};
static const vector alpha[] = {{{0, 0, 0}}, {{0.7, 0, 0}}, {{0.4, 0.9, 0}}};
static const vector beta[] = {{{0.5, 0, 0}}, {{0.5, 0.5, 0}}, {{1, 0.75, 0.5}}};
static const vector inverse[] = {{{2, 0, 0}}, {{-2, 2, 0}}, {{-1, -3, 2}}};

static double dot(vector u, vector v) {
    return u.at[0] * v.at[0] + u.at[1] * v.at[1] + u.at[2] * v.at[2];
}

static vector apply(const vector *matrix, vector v) {
    return (vector){{dot(matrix[0], v), dot(matrix[1], v), dot(matrix[2], v)}};
}

static vector times(vector u, vector v) {
    return (vector){{u.at[0] * v.at[0], u.at[1] * v.at[1], u.at[2] * v.at[2]}};
}

static vector read_factor(char **text) {
    *text += strspn(*text, " ");
    const char symbol = *(*text)++;
    require(symbol && strchr("ABW(c1", symbol));
    if (strchr("ABW", symbol))
        return apply(symbol == 'A' ? alpha : symbol == 'B' ? beta : inverse, read_factor(text));
    vector base = symbol == 'c' ? apply(alpha, ones) : ones, power = ones;
    for (bool more = symbol == '('; more; more = *(*text)++ == '*') {
        base = times(base, read_factor(text));
        *text += strspn(*text, " ");
    }
    for (long k = **text == '^' ? strtol(*text + 1, text, 10) : 1; k > 0; k--)
        power = times(power, base);
    return power;
}

static double formula_value(char *text) {
    text += strlen("b . ");
    const double value = dot(weights, read_factor(&text));
    assert_string_equal(text, "");
    return value;
}

static int read_index(char **text) {
    *text += strspn(*text, ",}");
    return (*text)[1] == '_' ? (int)strtol(*text + 3, text, 10) : *(*text)++;
}

/* Sums from the right. An index that served as two columns would be ambiguous, and fails. */
static double sum_value(char *text) {
    vector factors[MOST_INDICES];
    bool summed[MOST_INDICES] = {false};
    for (int k = 0; k < MOST_INDICES; k++)
        factors[k] = ones;
    for (;;) {
        char *entry = strrchr(text, ' '), *indices = strchr(entry, '{');
        *entry++ = '\0';
        if (!indices++)
            continue;
        const int row = read_index(&indices);
        require(!summed[row]);
        if (entry[0] == 'b')
            return dot(weights, factors[row]);
        const int column = read_index(&indices);
        require(!summed[column]);
        summed[column] = true;
        const vector *matrix = entry[0] == 'w' ? inverse : entry[1] == 'b' ? beta : alpha;
        factors[row] = times(factors[row], apply(matrix, factors[column]));
    }
}

static void compare_scheme(const rs_fractions *values, rs_scheme scheme) {
    rs_forest forest;
    rs_program program;
    rs_forest_init(&forest, rs_scheme_of(scheme)->trees);
    rs_program_init(&program, 0);
    rs_require_orders(&program, &forest, scheme, RS_WEIGHT_MAIN, 1, 8);
    fmpq *residuals = _fmpq_vec_init(forest.count);
    require(rs_evaluate_fractions(residuals, &program, values));
    for (int t = 0; t < forest.count; t++) {
        fmpq_add(residuals + t, residuals + t, &program.conditions[t].rhs);
        const double expected = rs_fmpq_get_d(residuals + t);
        rs_text formula = {0}, sum = {0};
        rs_tree_formula(&formula, &forest, t, scheme);
        rs_tree_sum(&sum, &forest, t, scheme);
        assert_near(formula_value(formula.data), expected, 1e-11 * fabs(expected));
        assert_near(sum_value(sum.data), expected, 1e-11 * fabs(expected));
        rs_text_clear(&formula);
        rs_text_clear(&sum);
    }
    _fmpq_vec_clear(residuals, forest.count);
    rs_program_clear(&program);
    rs_forest_clear(&forest);
}

TEST(formulas_and_sums_mean_what_is_computed) {
    rs_tableau *table = load_table("%s", scratch_file("table.json", table_json));
    rs_fractions values;
    rs_fractions_init(&values, table);
    for (rs_scheme scheme = RS_SCHEME_ROW; scheme <= RS_SCHEME_RK; scheme++)
        compare_scheme(&values, scheme);
    rs_fractions_clear(&values);
    rs_tableau_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(formulas_and_sums_mean_what_is_computed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
