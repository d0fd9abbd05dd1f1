/* The arrays of KPP's Rosenbrock integrators, which MICM has too: a and c packed by rows, with
 * entry (i, j) at (i - 1) (i - 2) / 2 + j, and a flag for each stage that evaluates f anew. */
#ifndef RS_EMIT_PACKED_H
#define RS_EMIT_PACKED_H

#include "emit/layout.h"

typedef struct {
    rs_syntax syntax; /* `indent` begins each assignment, and `row_close` ends it */
    const char *a, *c, *m, *e, *alpha_sums, *gamma_sums, *new_f; /* the arrays' names */
    const char *index_open, *index_close;
    int first_index;
    const char *yes, *no;
} rs_packed_syntax;

/* Appends one assignment for each entry, and records that dense output is left out. */
void rs_packed_add(rs_emission *emission, const rs_packed_syntax *packed, const char *solver);

static inline int rs_packed_length(const rs_emission *emission) {
    return emission->stages * (emission->stages - 1) / 2;
}

#endif
