/* The order in which KPP numbered a model's species. It depends on KPP's version and settings, so
 * it is read from what KPP wrote. */
#ifndef RS_INTEGRATE_PROBLEMS_KPP_ORDER_H
#define RS_INTEGRATE_PROBLEMS_KPP_ORDER_H

#include "base/status.h"

typedef struct {
    char *path, **names;
    int count;
} rs_kpp_order;

/* Reads SPC_NAMES.txt from the folder of cells, the one above it or that of the model, or else the
 * model's generated Monitor file. Call rs_kpp_order_clear whether or not it succeeds. */
rs_status rs_read_kpp_order(rs_kpp_order *order, const char *model, const char *cells,
                            rs_error *error);
void rs_kpp_order_clear(rs_kpp_order *order);

#endif
