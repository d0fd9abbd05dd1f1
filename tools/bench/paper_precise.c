/* The order tests without round-off: tables refined to many digits, and steps in MPFR. */
#include "report/order_text.h"
#include "rowsmith/derive.h"
#include "tools/bench/paper.h"

/* MPFR is quickest below 192 bits. */
enum { DIGITS = 57, TABLE_DIGITS = 70, MORE_ROWS = 3 };

static rs_method *refined_method(const paper *p, int m) {
    const rs_tableau *table = p->tables[m];
    rs_tableau *refined = NULL;
    rs_method *method = NULL;
    rs_error error;
    rs_status status = table->digits >= TABLE_DIGITS
                           ? RS_OK
                           : rs_refine(&refined, NULL, table, TABLE_DIGITS, &error);
    if (status == RS_OK)
        status = rs_method_from_table(&method, refined ? refined : table, &error);
    if (status != RS_OK)
        printf("FAILED: %s: %s\n", p->names[m], error.message);
    rs_tableau_free(refined);
    return method;
}

/* Returns whether the last halving shows at least each method's order. */
static bool print_column(const paper *p, rs_method *const *methods, const rs_order_table *tables,
                         rs_order_column column) {
    const rs_order_table *any = &tables[SMITH6P19];
    printf("\n%s, %s weights\n%-8s", any->test->title, rs_order_column_name(column), "step");
    for (int m = 0; m < ALL_METHODS; m++)
        if (tables[m].has[column])
            printf("  %9s %5s", p->names[m], "order");
    for (int row = 0; row < any->rows; row++) {
        printf("\n%.2e", any->step[row]);
        for (int m = 0; m < ALL_METHODS; m++)
            if (tables[m].has[column])
                printf(row ? "  %9.2e %5.2f" : "  %9.2e      ", tables[m].error[column][row],
                       rs_observed_order(&tables[m], column, row));
    }
    putchar('\n');
    bool sound = true;
    for (int m = 0; m < ALL_METHODS; m++) {
        if (!tables[m].has[column])
            continue;
        const rs_expected_orders orders = rs_method_orders(methods[m]);
        const int expected[RS_ORDER_COLUMNS] = {orders.dae, orders.embedded_dae, orders.dense};
        if (!(rs_observed_order(&tables[m], column, any->rows - 1) > expected[column] - 0.25)) {
            printf("FAILED: %s should show order %d\n", p->names[m], expected[column]);
            sound = false;
        }
    }
    return sound;
}

bool paper_precise(const paper *p) {
    printf("%d digits, and %d halvings more than the paper.\n", DIGITS, MORE_ROWS);
    rs_method *methods[ALL_METHODS] = {0};
    bool sound = true;
    for (int m = 0; m < ALL_METHODS; m++)
        if (p->tables[m] && m != RODAS4P2) {
            methods[m] = refined_method(p, m);
            sound &= methods[m] != NULL;
        }
    for (int problem = 0; problem < RS_ORDER_PROBLEMS; problem++) {
        rs_order_table tables[ALL_METHODS] = {0};
        for (int m = 0; m < ALL_METHODS; m++)
            if (methods[m])
                rs_order_run(&tables[m], methods[m], rs_order_tests[problem], MORE_ROWS, DIGITS,
                             NULL);
        for (rs_order_column column = 0; column < RS_ORDER_COLUMNS; column++)
            sound &= print_column(p, methods, tables, column);
    }
    for (int m = 0; m < ALL_METHODS; m++)
        rs_method_free(methods[m]);
    return sound;
}

static bool halve_to_goal(const rs_method *method, rs_problem_id problem, rs_panel *panel,
                          const char *name) {
    enum { LAST_EXPONENT = 21, AIMED_FROM = 16 };
    const double goal = 1e-40;
    rs_order_table table = {.test = &rs_test_problems[problem], .digits = DIGITS, .has = {true}};
    double *errors = table.error[RS_ORDER_MAIN];
    /* Each row costs as much as all before it, so the last is aimed straight at the goal. */
    for (int exponent = 4; exponent <= LAST_EXPONENT;) {
        const int row = table.rows++;
        table.step[row] = ldexp(1, -exponent);
        errors[row] = rs_fixed_step_error(method, rs_order_tests[problem], RS_ORDER_MAIN,
                                          table.step[row], false, DIGITS);
        if (!(errors[row] > goal))
            break;
        exponent += exponent < AIMED_FROM ? 2 : (int)ceil(log2(errors[row] / goal) / 6);
    }
    rs_text text = {0};
    rs_order_add_text(&text, &table);
    printf("\n%s", rs_text_string(&text));
    rs_text_clear(&text);
    rs_panel_add(panel, (rs_pen){.label = name}, table.step, errors, table.rows);
    const int last = table.rows - 1;
    const bool sound =
        errors[last] <= goal && fabs(rs_observed_order(&table, RS_ORDER_MAIN, last) - 6) < 0.02;
    if (!sound)
        puts("FAILED: this should end with order 6, below 1e-40");
    return sound;
}

bool paper_deep(const paper *p) {
    const int m = p->tables[RODAS6P] ? RODAS6P : SMITH6P19;
    printf("%s at %d digits. Millions of steps: this takes some minutes.\n", p->names[m], DIGITS);
    rs_method *method = refined_method(p, m);
    if (!method)
        return false;
    rs_figure figure;
    rs_figure_init(&figure, "Order 6 without round-off", 2);
    bool sound = true;
    for (int problem = 0; problem < RS_ORDER_PROBLEMS; problem++) {
        rs_panel *panel = rs_figure_panel(&figure, rs_test_problems[problem].title,
                                          rs_log_axis("step"), rs_log_axis("error"));
        sound &= halve_to_goal(method, (rs_problem_id)problem, panel, p->names[m]);
    }
    rs_method_free(method);
    return paper_save(p, &figure, "deep.svg") && sound;
}
