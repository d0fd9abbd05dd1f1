/* Which facts the identities leave open, and whether those have a regular Jacobian. In doubles. */
#ifndef RS_CHECK_PROVE_ELIMINATION_H
#define RS_CHECK_PROVE_ELIMINATION_H

#include "check/prove/verify/facts.h"

typedef struct {
    int pivot, count;
    int *facts;
    double *factors;
} rs_eliminated_row;

typedef struct {
    bool closed;
    double *gradient; /* made on first use */
    int gradient_length;
} rs_fact_state;

/* Zero it to start. */
typedef struct {
    rs_eliminated_row *rows;
    rs_fact_state *facts;
    int row_count, fact_count;
} rs_fact_elimination;

void rs_fact_elimination_clear(rs_fact_elimination *elimination);

/* Goes back to the first so many rows and facts. */
void rs_fact_elimination_undo(rs_fact_elimination *elimination, int rows, int facts);

/* Takes a factor for each of `count` facts, and spoils them. Returns the fact that the identity
 * closes, or -1 if it follows from earlier ones to within `tolerance`. */
int rs_eliminate_fact(rs_fact_elimination *elimination, double *row, int count, double tolerance);

/* Lists the open facts, and returns how many there are. */
int rs_open_facts(int *open, rs_fact_elimination *elimination, int count);

/* The rank of the Jacobian of the facts listed. Sets `columns` to all unknowns, those that are best
 * solved for first; the ones from `first_preferred` on are taken where they serve. */
int rs_jacobian_rank(int *columns, rs_fact_elimination *elimination, const int *open,
                     int open_count, const rs_facts *facts, rs_values *values, int unknown_count,
                     int first_preferred, double tolerance);

#endif
