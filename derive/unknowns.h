/* Ties: linear equations between coefficients, eliminated exactly. What they leave free are the
 * unknowns, so a tie holds to the last digit of a derived table. */
#ifndef RS_DERIVE_UNKNOWNS_H
#define RS_DERIVE_UNKNOWNS_H

#include "base/number.h"
#include "conditions/packing.h"

enum { RS_AT_CONSTANT = -1 };

typedef struct {
    int coefficient; /* or RS_AT_CONSTANT */
    fmpq factor;
} rs_linear_term;

typedef struct {
    rs_linear_term *terms;
    int count;
} rs_linear;

typedef struct {
    rs_affine_map map; /* complete after rs_unknowns_finish */
    bool *tied;
    rs_linear *values; /* of each tied coefficient, in earlier ones; once finished, in free ones */
    fmpq *equation;    /* being built: the constant, then a factor for each coefficient */
} rs_unknowns;

void rs_unknowns_init(rs_unknowns *unknowns, rs_packing packing);
void rs_unknowns_clear(rs_unknowns *unknowns);

/* Adds factor * coefficient to the equation "... = 0" that is being built. */
void rs_unknowns_add_term(rs_unknowns *unknowns, int coefficient, const fmpq_t factor);

/* Imposes that equation and starts a new one. False if it contradicts the earlier ones. */
bool rs_unknowns_impose(rs_unknowns *unknowns);

bool rs_unknowns_fix(rs_unknowns *unknowns, int coefficient, const fmpq *value /* NULL: 0 */);

/* Whether the ties make two coefficients equal; `second` may be RS_AT_CONSTANT for zero. */
bool rs_unknowns_equal(rs_unknowns *unknowns, int first, int second);

void rs_unknowns_finish(rs_unknowns *unknowns);

/* From the unknowns to all coefficients, and back. */
void rs_unknowns_expand(double *coefficients, const rs_unknowns *unknowns, const double *x);
void rs_unknowns_expand_exactly(fmpq *coefficients, const rs_unknowns *unknowns, const fmpq *x);
void rs_unknowns_select(double *x, const rs_unknowns *unknowns, const double *coefficients);

#endif
