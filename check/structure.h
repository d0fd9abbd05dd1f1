/* The structure of a step: its cost, stiff accuracy, stage order, a blind estimate. */
#ifndef RS_CHECK_STRUCTURE_H
#define RS_CHECK_STRUCTURE_H

#include "check/checked_table.h"

typedef struct {
    int stages, evaluations; /* those that the weights depend on; equal rows of A share one f */
} rs_cost;

typedef struct {
    rs_cost step, dense_step;
    bool first_same_as_last; /* rk: a step's last f is the next one's first, and is counted once */
    rs_answer stiffly_accurate[2]; /* main, embedded: the weights are a row of B, with c = 1 */
    int stage_order;               /* -1 unless it is an implicit rk table */
    rs_answer blind;               /* both weight vectors give the same R */
} rs_structure;

rs_structure rs_structure_of(rs_checked_table *checked);

/* Marks the stages that a row of a part refers to, and those that they need in turn. */
void rs_mark_needed(bool *needed, rs_checked_table *checked, rs_part part, int row);

/* Of an rk table: the largest q, up to twice the stages, with b . A^j (k A c^(k-1) - c^k) = 0 for
 * all j and all k <= q (Ketcheson, Seibold, Shirokoff and Zhou). */
int rs_weak_stage_order(rs_checked_table *checked);

#endif
