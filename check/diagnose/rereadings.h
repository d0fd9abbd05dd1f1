/* The other ways in which a table's arrays may have been meant. */
#ifndef RS_CHECK_DIAGNOSE_REREADINGS_H
#define RS_CHECK_DIAGNOSE_REREADINGS_H

#include "check/orders.h"

typedef struct {
    rs_form form;       /* that it applies to; RS_FORM_AUTO for both */
    rs_part part;       /* that the table must have */
    rs_order_id harmed; /* the order that the mix-up would harm; RS_ORDER_IDS for row sums */
    int variants;
    /* Rewrites the table, and returns what was wrong with it; NULL if this cannot be the case. */
    char *(*apply)(rs_tableau *table, int variant);
} rs_rereading;

/* Ends with an entry that has no `apply`. */
extern const rs_rereading rs_rereadings[];

#endif
