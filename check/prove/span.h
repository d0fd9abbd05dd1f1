/* The span of some monomials at the table, by Gram-Schmidt in double precision. */
#ifndef RS_CHECK_PROVE_SPAN_H
#define RS_CHECK_PROVE_SPAN_H

#include "check/prove/state.h"

/* Monomial k is the sum of r[k][j] q[j] over j <= k. Set `search`, and `count` to 0. */
typedef struct {
    rs_search *search;
    int count, monomials[RS_MAX_STAGES + 1];
    double q[RS_MAX_STAGES + 1][RS_MAX_STAGES], r[RS_MAX_STAGES + 1][RS_MAX_STAGES + 1];
} rs_span;

bool rs_span_holds(rs_span *span, int monomial);

/* Adds the monomial unless the span holds it. */
void rs_span_add(rs_span *span, int monomial);

/* For a monomial that the span holds: drops the members that it does not need, later ones first,
 * and sets its factors on the rest. */
void rs_span_express(double *factors, rs_span *span, int monomial);

#endif
