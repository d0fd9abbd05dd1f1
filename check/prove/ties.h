/* The unknowns of a table, and the relations that hold whatever their values are. */
#ifndef RS_CHECK_PROVE_TIES_H
#define RS_CHECK_PROVE_TIES_H

#include "check/prove/state.h"

/* Fills the layout, and starts the centre at the table. */
void rs_choose_unknowns(rs_search *search, const rs_tableau *table);

/* Relates tied rows to each other, and short rows to their entries. */
void rs_relate_rows(rs_search *search);

/* Some power of B - gamma I annihilates a row of weights, so the numbers row . B^k v obey a linear
 * recurrence in k. It makes those in R(infinity), and in the P conditions of the set `p`, depend on
 * the order conditions. */
void rs_relate_powers(rs_search *search, int row, unsigned p);

#endif
