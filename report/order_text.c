#include <math.h>

#include "base/json_write.h"
#include "report/order_text.h"

void rs_order_add_text(rs_text *text, const rs_order_table *table) {
    const rs_test_problem *test = table->test;
    rs_text_printf(text, "%s: %s, t from %g to %g", test->name, test->title, test->t_start,
                   test->t_end);
    if (test->reference_error > 0)
        rs_text_printf(text, "; reference good to %.0e", test->reference_error);
    rs_text_printf(text, "\n%10s", "step");
    for (rs_order_column column = 0; column < RS_ORDER_COLUMNS; column++)
        if (table->has[column])
            rs_text_printf(text, " %11s %6s", rs_order_column_name(column), "order");
    for (int row = 0; row < table->rows; row++) {
        rs_text_printf(text, "\n%10.2e", table->step[row]);
        for (rs_order_column column = 0; column < RS_ORDER_COLUMNS; column++) {
            if (!table->has[column])
                continue;
            const double error = table->error[column][row];
            const double order = rs_observed_order(table, column, row);
            if (isfinite(error))
                rs_text_printf(text, " %11.2e", error);
            else
                rs_text_printf(text, " %11s", "failed");
            if (isfinite(order))
                rs_text_printf(text, " %6.2f", order);
            else
                rs_text_printf(text, " %6s", "-");
        }
    }
    rs_text_add_char(text, '\n');
}

static void add_item(rs_text *text, int index, double value) {
    rs_text_add(text, index ? ", " : "");
    if (isfinite(value))
        rs_text_printf(text, "%.10g", value);
    else
        rs_text_add(text, "null");
}

void rs_order_add_json(rs_text *text, const rs_order_table *table) {
    rs_text_add(text, "{\"problem\": ");
    rs_json_add_string(text, table->test->name);
    if (table->test->reference_error > 0)
        rs_text_printf(text, ", \"reference_error\": %.3g", table->test->reference_error);
    rs_text_add(text, ", \"steps\": [");
    for (int row = 0; row < table->rows; row++)
        add_item(text, row, table->step[row]);
    rs_text_add_char(text, ']');
    for (rs_order_column column = 0; column < RS_ORDER_COLUMNS; column++) {
        if (!table->has[column])
            continue;
        rs_text_printf(text, ",\n     \"%s\": {\"errors\": [", rs_order_column_name(column));
        for (int row = 0; row < table->rows; row++)
            add_item(text, row, table->error[column][row]);
        rs_text_add(text, "],\n       \"orders\": [");
        for (int row = 0; row < table->rows; row++)
            add_item(text, row, rs_observed_order(table, column, row));
        rs_text_add(text, "]}");
    }
    rs_text_add_char(text, '}');
}
