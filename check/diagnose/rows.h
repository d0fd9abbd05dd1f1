/* Rows of A that miss their stored abscissae: whether the rows are to blame, and their repair. */
#ifndef RS_CHECK_DIAGNOSE_ROWS_H
#define RS_CHECK_DIAGNOSE_ROWS_H

#include "check/assessment.h"
#include "check/diagnose/typos.h"

/* By which of the two, the stored abscissae or the row sums, meets more of the quadrature
 * conditions b . c^k = 1 / (k + 1). RS_NOT_APPLICABLE if they agree. */
rs_answer rs_abscissae_are_right(rs_assessment *assessment);

enum { RS_MOST_REPAIRED_ROWS = 3 };

typedef struct {
    struct {
        rs_position position;
        rs_number value;
        rs_typo typo;
    } changes[RS_MOST_REPAIRED_ROWS];
    int count;
    rs_assessment *after; /* NULL if there is no repair */
    int gain;
    bool certain;
} rs_row_repair;

/* Gives each such row its sum by changing one entry, which may be one that the file leaves out. The
 * entries are those that restore the highest order. */
rs_row_repair rs_repair_rows(rs_assessment *assessment);
void rs_row_repair_clear(rs_row_repair *repair);

#endif
