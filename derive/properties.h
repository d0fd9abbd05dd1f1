/* What a rounded table meets, as far as its digits show: the things that refining must keep. */
#ifndef RS_DERIVE_PROPERTIES_H
#define RS_DERIVE_PROPERTIES_H

#include "derive/equations.h"
#include "rowsmith/audit.h"
#include "tableau/values.h"

/* From the indispensable to the first to be given up. */
typedef enum {
    RS_KEEP_ORDERS,     /* the order conditions up to the orders reached */
    RS_KEEP_CONDITIONS, /* P and W conditions, stage order, R(infinity) = 0, tied rows, other trees
                         */
    RS_KEEP_STRUCTURE   /* hidden zeros, short abscissae, simplifying assumptions */
} rs_keep;

typedef struct rs_properties rs_properties;

/* Of the whole table if `member` is 0, or else of whole->pair[member - 1] on its own, which
 * `summary` then describes. `tolerance` is the residual that rounding can explain. */
rs_properties *rs_properties_find(const rs_tableau *whole, int member, const rs_summary *summary,
                                  double tolerance);
void rs_properties_free(rs_properties *properties);

/* The conditions of the properties up to `priority`. */
void rs_properties_equations(rs_equations *equations, const rs_properties *properties,
                             rs_keep priority);

/* Formula 0, 1, ... of those of exactly this priority that the table meets; NULL past the last. */
const char *rs_properties_formula(const rs_properties *properties, rs_keep priority, int index);

#endif
