/* An order table as text and as JSON. */
#ifndef RS_REPORT_ORDER_TEXT_H
#define RS_REPORT_ORDER_TEXT_H

#include "base/json_write.h"
#include "integrate/race/order.h"

void rs_order_add_text(rs_text *text, const rs_order_table *table);
void rs_order_put_json(rs_json_writer *json, const rs_order_table *table);

#endif
