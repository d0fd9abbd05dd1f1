/* @TITLE@
 *
 * Include this file, let your solver take one step of length 1 from t = 0 and y = 0, and print y:
 *
 *     probe_real y[PROBE_SIZE] = {0};
 *     your_step(probe_f, PROBE_SIZE, 0.0, 1.0, y);
 *     probe_print(y);
 *
 * Then pipe the output into: @COMMAND@ */
#ifndef PROBE_EQUATIONS_H
#define PROBE_EQUATIONS_H

#include <stdio.h>

#ifndef PROBE_REAL
#define PROBE_REAL double
#endif
typedef PROBE_REAL probe_real;

/* f of component i is the product of its children, which are probe_children[probe_first[i]] up to
 * the next component's first. A child of -1 is t. An algebraic component also subtracts itself. */
/* @DATA@ */

/* A split problem has f = fE + fI. In any other, all of f is the explicit part. */
enum { PROBE_EXPLICIT = 1, PROBE_IMPLICIT = 2, PROBE_WHOLE = 3 };

static inline void probe_print(const probe_real *y) {
    for (int i = 0; i < PROBE_SIZE; i++)
        printf(" %.17g", (double)y[i]);
    printf("\n");
}

static inline int probe_in_part(int i, int part) {
    return part & (probe_implicit[i] ? PROBE_IMPLICIT : PROBE_EXPLICIT);
}

/* The product for component i, without its child at `skipped`. */
static inline probe_real probe_product(int i, int skipped, probe_real t, const probe_real *y) {
    probe_real product = 1;
    for (int k = probe_first[i]; k < probe_first[i + 1]; k++)
        if (k != skipped)
            product *= probe_children[k] < 0 ? t : y[probe_children[k]];
    return product;
}

static inline void probe_part_f(int part, probe_real t, const probe_real *y, probe_real *out) {
    for (int i = 0; i < PROBE_SIZE; i++)
        out[i] = probe_in_part(i, part)
                     ? probe_product(i, -1, t, y) - (probe_algebraic[i] ? y[i] : 0)
                     : 0;
}

/* To recover a table, call k prints its arguments and returns unit vector k. */
static inline void probe_f(probe_real t, const probe_real *y, probe_real *out) {
    static int calls;
    if (!PROBE_RECOVER) {
        probe_part_f(PROBE_WHOLE, t, y, out);
        return;
    }
    printf("%.17g", (double)t);
    probe_print(y);
    for (int i = 0; i < PROBE_SIZE; i++)
        out[i] = i == calls ? 1 : 0;
    calls++;
}

/* df_i/dy_j goes to out[i * row_stride + j * column_stride]. */
static inline void probe_part_jacobian(int part, probe_real t, const probe_real *y, probe_real *out,
                                       long row_stride, long column_stride) {
    if (PROBE_RECOVER)
        printf("jacobian\n");
    for (int i = 0; i < PROBE_SIZE; i++) {
        probe_real *row = out + i * row_stride;
        for (int j = 0; j < PROBE_SIZE; j++)
            row[j * column_stride] = i == j && probe_algebraic[i] ? -1 : 0;
        for (int k = probe_first[i]; k < probe_first[i + 1] && probe_in_part(i, part); k++)
            if (probe_children[k] >= 0)
                row[probe_children[k] * column_stride] += probe_product(i, k, t, y);
    }
}

/* Stored by rows, as C does. */
static inline void probe_jacobian(probe_real t, const probe_real *y, probe_real *out) {
    probe_part_jacobian(PROBE_WHOLE, t, y, out, PROBE_SIZE, 1);
}

/* Stored by columns, as LAPACK does. */
static inline void probe_jacobian_by_columns(probe_real t, const probe_real *y, probe_real *out) {
    probe_part_jacobian(PROBE_WHOLE, t, y, out, 1, PROBE_SIZE);
}

static inline void probe_dfdt(probe_real t, const probe_real *y, probe_real *out) {
    for (int i = 0; i < PROBE_SIZE; i++) {
        out[i] = 0;
        for (int k = probe_first[i]; k < probe_first[i + 1]; k++)
            if (probe_children[k] < 0)
                out[i] += probe_product(i, k, t, y);
    }
}

/* The matrix M of M y' = f, which is diagonal. */
static inline void probe_mass(probe_real *out) {
    for (long i = 0; i < PROBE_SIZE; i++)
        for (long j = 0; j < PROBE_SIZE; j++)
            out[i * PROBE_SIZE + j] = i == j && !probe_algebraic[i] ? 1 : 0;
}

#endif
