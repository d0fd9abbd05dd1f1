/* Solving conditions for the entries of a table, in the form in which it is stored. */
#ifndef RS_DERIVE_REFINE_ENTRIES_H
#define RS_DERIVE_REFINE_ENTRIES_H

#include "derive/equations.h"

/* Which entries stay as they are. The shape's own zeros, and one gamma, always do. */
typedef struct {
    bool zeros, ties;    /* ties: entries of equal size keep equal size */
    int short_digits;    /* decimals up to this many digits, and fractions; 0: none */
    bool long_fractions; /* those of over 7 digits too, which often stand for rounded numbers */
    bool gamma;          /* the diagonal, if it is short */
} rs_holds;

typedef struct {
    int held, tied, moved;
    double distance; /* the largest change of an entry, relative where it exceeds 1 */
    rs_part part;    /* the entry that moved most */
    int row, column;
    double log10_residual;
} rs_movement;

/* The nearby table that meets `count` sets of equations to `digits` digits, or NULL. */
rs_tableau *rs_refine_entries(rs_movement *movement, const rs_tableau *table,
                              const rs_equations *equations, int count, rs_holds holds, int digits);

#endif
