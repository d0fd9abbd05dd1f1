/* Dense output that is given as coefficients of the powers of tau. */
#ifndef RS_TABLEAU_DENSE_POWERS_H
#define RS_TABLEAU_DENSE_POWERS_H

#include "tableau/tableau.h"

/* Turns the table's dense part from such coefficients into its own rows. A stage whose coefficients
 * do not sum to its weight gets a fault, which calls the array `name`. */
void rs_dense_from_powers(rs_tableau *table, const char *name);

#endif
