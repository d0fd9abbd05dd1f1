/* The row sums that a table stores, which solvers use where f depends on t. */
#ifndef RS_CHECK_ROW_SUMS_H
#define RS_CHECK_ROW_SUMS_H

#include "base/limits.h"
#include "check/checked_table.h"

typedef struct {
    rs_part
        part; /* RS_PART_ALPHA_SUMS or RS_PART_GAMMA_SUMS, or the implicit abscissae of a pair */
    int stage;
} rs_row_sum;

enum { RS_MOST_ROW_SUMS = 2 * RS_MAX_STAGES, RS_HIGHEST_TIMED_ORDER = 8 };

/* Appends "row sum = stored value" for each one in the file, lists them, and returns how many. */
int rs_require_row_sums(rs_row_sum *sums, rs_program *program, const rs_tableau *table);
void rs_require_row_sum(rs_program *program, rs_row_sum sum);

/* The order, at most `order`, of the main weights on problems that depend on t, if `sum` is used as
 * stored and all other row sums are right. For the da scheme it is the DAE order. No
 * loss beyond RS_HIGHEST_TIMED_ORDER is seen. */
int rs_order_with_stored_sum(rs_checked_table *checked, rs_row_sum sum, int order);

#endif
