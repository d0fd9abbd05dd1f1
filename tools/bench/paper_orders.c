/* The paper's two order tables in double, beside the printed ones. */
#include "integrate/race/order.h"
#include "tools/bench/paper.h"

typedef struct {
    int large, small, differing; /* entries above 1e-11, below it, and those of both that differ */
} tally;

static void print_heading(const paper *p, const char *label) {
    printf("%-9s", label);
    for (int m = 0; m < PAPER_METHODS; m++)
        if (p->methods[m])
            printf("  %8s %8s ", p->names[m], m == RKF4DA ? "RKF4DA" : "paper");
    putchar('\n');
}

static void print_errors(const paper *p, const rs_order_table *tables, rs_order_column column,
                         tally *count) {
    print_heading(p, "step");
    const rs_order_table *any = &tables[TSIT5DA];
    for (int row = 0; row < any->rows; row++) {
        printf("%.2e ", any->step[row]);
        for (int m = 0; m < PAPER_METHODS; m++) {
            if (!p->methods[m])
                continue;
            const double ours = tables[m].error[column][row];
            const double printed = printed_errors[any->test - rs_test_problems][column][row][m];
            const bool differs = m != RKF4DA && !agrees_with_print(ours, printed);
            printf("  %8.2e %8.2e%c", ours, printed, differs ? '!' : ' ');
            count->large += m != RKF4DA && printed > 1e-11;
            count->small += m != RKF4DA && printed <= 1e-11;
            count->differing += differs;
        }
        putchar('\n');
    }
}

static void print_orders(const paper *p, const rs_order_table *tables, rs_order_column column) {
    const rs_order_table *any = &tables[TSIT5DA];
    const double(*printed)[PAPER_METHODS] = printed_errors[any->test - rs_test_problems][column];
    for (int row = 1; row < any->rows; row++) {
        printf("%-9s", row == 1 ? "order" : "");
        for (int m = 0; m < PAPER_METHODS; m++)
            if (p->methods[m])
                printf("  %8.2f %8.2f ", rs_observed_order(&tables[m], column, row),
                       log2(printed[row - 1][m] / printed[row][m]));
        putchar('\n');
    }
}

bool paper_orders(const paper *p) {
    tally count = {0};
    puts("The orders under \"paper\" are those of its printed errors.");
    for (int problem = 0; problem < RS_ORDER_PROBLEMS; problem++) {
        rs_order_table tables[PAPER_METHODS] = {0};
        for (int m = 0; m < PAPER_METHODS; m++)
            if (p->methods[m])
                rs_order_run(&tables[m], p->methods[m], rs_order_tests[problem], 0, 0, NULL);
        for (rs_order_column column = RS_ORDER_MAIN; column <= RS_ORDER_EMBEDDED; column++) {
            printf("\n%s, %s weights\n", rs_test_problems[problem].title,
                   rs_order_column_name(column));
            print_errors(p, tables, column, &count);
            print_orders(p, tables, column);
        }
    }
    printf("\nCompared: %d entries above 1e-11 in all three digits, and %d below to round-off. "
           "Differing (!): %d.\n",
           count.large, count.small, count.differing);
    return count.differing == 0;
}
