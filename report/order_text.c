#include <math.h>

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

static void put_numbers(rs_json_writer *json, const char *key, const double *values, int count) {
    rs_json_begin_array(json, key, RS_JSON_INLINE);
    for (int k = 0; k < count; k++)
        rs_json_put_real(json, NULL, values[k], 10);
    rs_json_end(json);
}

void rs_order_put_json(rs_json_writer *json, const rs_order_table *table) {
    rs_json_begin_object(json, NULL, RS_JSON_INLINE);
    rs_json_put_string(json, "problem", table->test->name);
    if (table->test->reference_error > 0)
        rs_json_put_real(json, "reference_error", table->test->reference_error, 3);
    put_numbers(json, "steps", table->step, table->rows);
    for (rs_order_column column = 0; column < RS_ORDER_COLUMNS; column++) {
        if (!table->has[column])
            continue;
        double orders[RS_ORDER_MOST_ROWS];
        for (int row = 0; row < table->rows; row++)
            orders[row] = rs_observed_order(table, column, row);
        rs_json_new_line(json);
        rs_json_begin_object(json, rs_order_column_name(column), RS_JSON_INLINE);
        put_numbers(json, "errors", table->error[column], table->rows);
        rs_json_new_line(json);
        put_numbers(json, "orders", orders, table->rows);
        rs_json_end(json);
    }
    rs_json_end(json);
}
