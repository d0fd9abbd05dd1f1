/* rowsmith order: errors and observed orders with fixed steps. */
#include "base/json_write.h"
#include "cli/problems.h"
#include "report/order_text.h"

enum { LEAST_DIGITS = 16, MOST_HALVINGS = 17 };

typedef struct {
    const rs_method *method;
    int digits, halvings, count;
    bool other_problems; /* than the two that the verdict comes from */
    rs_order_table tables[RS_MOST_PROBLEMS];
    rs_error skipped; /* why a problem is missing, unless its status is RS_OK */
    rs_expected_orders expected;
    rs_error verdict;
} order_report;

static rs_status measure_one(order_report *report, const rs_test_problem *test, rs_error *error) {
    rs_order_table *table = &report->tables[report->count];
    rs_problem_id id;
    if (!test->path && rs_find_problem(&id, test->name, RS_ORDER_PROBLEMS, NULL) == RS_OK)
        return rs_order_run(table, report->method, id, report->halvings, report->digits, error);
    if (report->digits)
        return rs_fail(error, RS_UNSUPPORTED, "--digits goes only with index1 and prothero, not %s",
                       test->name);
    report->other_problems = true;
    return rs_order_run_problem(table, report->method, test, report->halvings, error);
}

/* A problem that the user did not name may be skipped. */
static rs_status measure(order_report *report, const rs_problem_list *list, bool named,
                         rs_error *error) {
    for (int k = 0; k < list->count; k++) {
        const rs_status status =
            measure_one(report, list->items[k], named ? error : &report->skipped);
        if (status != RS_OK && named)
            return status;
        report->count += status == RS_OK;
    }
    report->expected = rs_method_orders(report->method);
    report->verdict.status = rs_order_test(report->method, NULL, &report->verdict);
    return RS_OK;
}

static void add_orders(rs_text *text, const char *label, int main_order, int embedded_order) {
    if (main_order)
        rs_text_printf(text, "%s %d", label, main_order);
    if (main_order && embedded_order)
        rs_text_printf(text, "(%d)", embedded_order);
}

static void add_text(rs_text *text, const order_report *report) {
    const rs_tableau *table = report->method->table;
    rs_text_printf(text, "%s: %s, %d stages, fixed steps in ", *table->name ? table->name : "Table",
                   rs_scheme_name(table->scheme), table->stages);
    if (report->digits)
        rs_text_printf(text, "MPFR at %d digits\n", report->digits);
    else
        rs_text_add(text, "double\n");
    for (int k = 0; k < report->count; k++) {
        rs_text_add_char(text, '\n');
        rs_order_add_text(text, &report->tables[k]);
    }
    if (report->skipped.status != RS_OK)
        rs_text_printf(text, "\nSkipped: %s.\n", report->skipped.message);
    const int digits = table->digits ? table->digits : rs_tableau_written_digits(table);
    if (digits > RS_LONGEST_EXACT_DECIMAL && digits < report->digits)
        rs_text_printf(text,
                       "\nThe table's %d digits limit these errors; `rowsmith refine` adds more.\n",
                       digits);
    if (report->other_problems)
        rs_text_add(text, "\nThe verdict below comes from index1 and prothero. A stiff problem may "
                          "show lower orders.");
    if (report->verdict.status != RS_OK) {
        rs_text_printf(text, "\nFailed: %s.\n", report->verdict.message);
        return;
    }
    add_orders(text, "\nPassed: ODE order", report->expected.ode, report->expected.embedded_ode);
    add_orders(text, ", DAE order", report->expected.dae, report->expected.embedded_dae);
    add_orders(text, ", dense order", report->expected.dense, 0);
    rs_text_add(text, ".\n");
}

static void add_json(rs_text *text, const order_report *report) {
    const rs_expected_orders *orders = &report->expected;
    rs_text_add(text, "{\n  \"name\": ");
    rs_json_add_string(text, report->method->table->name);
    if (report->digits)
        rs_text_printf(text, ",\n  \"digits\": %d", report->digits);
    rs_text_printf(text,
                   ",\n  \"expected\": {\"ode\": %d, \"embedded_ode\": %d, \"dae\": %d, "
                   "\"embedded_dae\": %d, \"dense\": %d},\n  \"passed\": %s",
                   orders->ode, orders->embedded_ode, orders->dae, orders->embedded_dae,
                   orders->dense, report->verdict.status == RS_OK ? "true" : "false");
    if (report->verdict.status != RS_OK) {
        rs_text_add(text, ",\n  \"message\": ");
        rs_json_add_string(text, report->verdict.message);
    }
    rs_text_add(text, ",\n  \"problems\": [");
    for (int k = 0; k < report->count; k++) {
        rs_text_add(text, k ? ",\n    " : "\n    ");
        rs_order_add_json(text, &report->tables[k]);
    }
    rs_text_add(text, "\n  ]\n}\n");
}

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_tableau *table = NULL;
    rs_method *method = NULL;
    order_report report = {0};
    rs_problem_list list = {0};
    rs_text text = {0};
    rs_status status =
        cli_integer(&report.digits, arguments, "digits", LEAST_DIGITS, RS_MAX_DIGITS, &error);
    if (status == RS_OK)
        status = cli_integer(&report.halvings, arguments, "halvings", 0, MOST_HALVINGS, &error);
    if (status == RS_OK)
        status = cli_load_table(&table, arguments, arguments->operands[0], &error);
    if (status == RS_OK) {
        status = rs_method_from_table(&method, table, &error);
        if (status != RS_OK)
            rs_error_prefix(&error, "%s", arguments->operands[0]);
    }
    report.method = method;
    cli_divert_stdout();
    if (status == RS_OK)
        status = cli_open_problems(&list, arguments, "index1,prothero", NULL, &error);
    if (status == RS_OK)
        status = measure(&report, &list, cli_value(arguments, "problem"), &error);
    cli_restore_stdout();
    if (status == RS_OK) {
        (cli_value(arguments, "json") ? add_json : add_text)(&text, &report);
        status = cli_write(arguments, rs_text_string(&text), &error);
    }
    rs_text_clear(&text);
    rs_problem_list_clear(&list);
    rs_method_free(method);
    rs_tableau_free(table);
    return status == RS_OK && report.verdict.status != RS_OK ? CLI_FAULT
                                                             : cli_finish(status, &error);
}

const cli_command cli_order = {
    .name = "order",
    .operands = "TABLE",
    .summary = "measure errors and orders with fixed steps, on our problems or yours",
    .example = "rowsmith order tsit5da --problem prothero",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"problem", "PROBLEM", "names, plug-ins or mechanisms (default: index1,prothero)"},
                {"digits", "D", "compute in MPFR with D digits instead of double"},
                {"halvings", "N", "halve the smallest step N more times"},
                {"json", NULL, "print one JSON object"},
                CLI_TABLE_OPTIONS,
                CLI_OUTPUT_OPTION},
    .run = run};
