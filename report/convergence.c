/* The public order test: its tables of errors and its verdict, as text and as JSON. */
#include "rowsmith/convergence.h"

#include <string.h>

#include "base/memory.h"
#include "integrate/problems/open.h"
#include "report/order_text.h"

struct rs_convergence {
    rs_method *method;
    rs_problem_list problems;
    int digits, halvings, count;
    bool other_problems; /* than those that the verdict comes from */
    rs_order_table tables[RS_MOST_PROBLEMS];
    rs_error skipped; /* why a problem is missing, unless its status is RS_OK */
    rs_expected_orders expected;
    rs_error verdict;
};

static rs_status measure_one(rs_convergence *c, const rs_test_problem *test, rs_error *error) {
    rs_order_table *table = &c->tables[c->count];
    for (int k = 0; k < RS_ORDER_TESTS && !test->path; k++)
        if (strcmp(test->name, rs_order_tests[k]->name) == 0)
            return rs_order_run(table, c->method, rs_order_tests[k], c->halvings, c->digits, error);
    if (c->digits)
        return rs_fail(error, RS_UNSUPPORTED,
                       "--digits goes only with index1, prothero and nonlinear, not %s",
                       test->name);
    c->other_problems = true;
    return rs_order_run_problem(table, c->method, test, c->halvings, error);
}

static rs_status measure_named(rs_convergence *c, const rs_convergence_options *options,
                               rs_error *error) {
    rs_status status = rs_open_problems(&c->problems, options->problems, NULL, error);
    if (status == RS_OK)
        status =
            rs_approve_problem_files(&c->problems, options->approve_input, options->data, error);
    for (; c->count < c->problems.count && status == RS_OK; c->count++)
        status = measure_one(c, c->problems.items[c->count], error);
    return status;
}

/* A problem that the user did not name may be skipped. */
static void measure_usual(rs_convergence *c) {
    for (int k = 0; k < RS_ORDER_TESTS; k++)
        if (rs_is_usual_order_test(c->method, rs_order_tests[k]))
            c->count += measure_one(c, rs_order_tests[k], &c->skipped) == RS_OK;
}

static rs_status check_options(const rs_convergence_options *options, rs_error *error) {
    if (options->digits &&
        (options->digits < RS_LEAST_CONVERGENCE_DIGITS || options->digits > RS_MAX_DIGITS))
        return rs_fail(error, RS_BAD_INPUT, "the digits go from %d to %d, not %d",
                       RS_LEAST_CONVERGENCE_DIGITS, RS_MAX_DIGITS, options->digits);
    if (options->halvings < 0 || options->halvings > RS_MOST_HALVINGS)
        return rs_fail(error, RS_BAD_INPUT, "the halvings go from 0 to %d, not %d",
                       RS_MOST_HALVINGS, options->halvings);
    return RS_OK;
}

rs_status rs_convergence_measure(rs_convergence **result, const rs_tableau *table,
                                 const rs_convergence_options *options, rs_error *error) {
    const rs_convergence_options defaults = {0};
    options = options ? options : &defaults;
    *result = NULL;
    rs_convergence *c = RS_NEW(rs_convergence, 1);
    c->digits = options->digits;
    c->halvings = options->halvings;
    rs_status status = check_options(options, error);
    if (status == RS_OK)
        status = rs_method_from_table(&c->method, table, error);
    if (status == RS_OK && options->problems)
        status = measure_named(c, options, error);
    if (status != RS_OK) {
        rs_convergence_free(c);
        return status;
    }
    if (!options->problems)
        measure_usual(c);
    c->expected = rs_method_orders(c->method);
    c->verdict.status = rs_order_test(c->method, NULL, &c->verdict);
    *result = c;
    return RS_OK;
}

void rs_convergence_free(rs_convergence *result) {
    if (!result)
        return;
    rs_problem_list_clear(&result->problems);
    rs_method_free(result->method);
    free(result);
}

int rs_convergence_passed(const rs_convergence *result) {
    return result->verdict.status == RS_OK;
}

static void add_orders(rs_text *text, const char *label, int main_order, int embedded_order) {
    if (main_order)
        rs_text_printf(text, "%s %d", label, main_order);
    if (main_order && embedded_order)
        rs_text_printf(text, "(%d)", embedded_order);
}

static void add_remarks(rs_text *text, const rs_convergence *c) {
    const rs_tableau *table = c->method->table;
    if (c->skipped.status != RS_OK)
        rs_text_printf(text, "\nSkipped: %s.\n", c->skipped.message);
    for (int k = 0; k < c->count; k++)
        if (rs_runs_unsplit(c->method, c->tables[k].test))
            rs_text_printf(text, "\n%s is not split, so the pair ran its implicit table alone.\n",
                           c->tables[k].test->name);
    const int digits = table->digits ? table->digits : rs_tableau_written_digits(table);
    if (digits > RS_LONGEST_EXACT_DECIMAL && digits < c->digits)
        rs_text_printf(text,
                       "\nThe table's %d digits limit these errors; `rowsmith refine` adds more.\n",
                       digits);
    if (c->other_problems)
        rs_text_printf(text,
                       "\nThe verdict below comes from %s and prothero. A stiff problem may show "
                       "lower orders.",
                       rs_descriptor(table)->coupled ? "index1" : "nonlinear");
}

char *rs_convergence_text(const rs_convergence *c) {
    const rs_tableau *table = c->method->table;
    rs_text text = {0};
    rs_text_printf(&text, "%s: %s, %d stages, fixed steps in ",
                   *table->name ? table->name : "Table", rs_scheme_name(table->scheme),
                   table->stages);
    if (c->digits)
        rs_text_printf(&text, "MPFR at %d digits\n", c->digits);
    else
        rs_text_add(&text, "double\n");
    for (int k = 0; k < c->count; k++) {
        rs_text_add_char(&text, '\n');
        rs_order_add_text(&text, &c->tables[k]);
    }
    add_remarks(&text, c);
    if (c->verdict.status != RS_OK)
        rs_text_printf(&text, "\nFailed: %s", c->verdict.message);
    else {
        add_orders(&text, "\nPassed: ODE order", c->expected.ode, c->expected.embedded_ode);
        add_orders(&text, ", DAE order", c->expected.dae, c->expected.embedded_dae);
        add_orders(&text, ", dense order", c->expected.dense, 0);
    }
    rs_text_add(&text, ".\n");
    return rs_text_take(&text);
}

char *rs_convergence_json(const rs_convergence *c) {
    rs_text text = {0};
    rs_json_writer json = {.text = &text};
    rs_json_begin_object(&json, NULL, RS_JSON_LINES);
    rs_json_put_string(&json, "name", c->method->table->name);
    if (c->digits)
        rs_json_put_int(&json, "digits", c->digits);
    rs_json_begin_object(&json, "expected", RS_JSON_INLINE);
    rs_json_put_int(&json, "ode", c->expected.ode);
    rs_json_put_int(&json, "embedded_ode", c->expected.embedded_ode);
    rs_json_put_int(&json, "dae", c->expected.dae);
    rs_json_put_int(&json, "embedded_dae", c->expected.embedded_dae);
    rs_json_put_int(&json, "dense", c->expected.dense);
    rs_json_end(&json);
    rs_json_put_bool(&json, "passed", c->verdict.status == RS_OK);
    if (c->verdict.status != RS_OK)
        rs_json_put_string(&json, "message", c->verdict.message);
    rs_json_begin_array(&json, "problems", RS_JSON_LINES);
    for (int k = 0; k < c->count; k++)
        rs_order_put_json(&json, &c->tables[k]);
    rs_json_end(&json);
    rs_json_end(&json);
    rs_text_add_char(&text, '\n');
    return rs_text_take(&text);
}
