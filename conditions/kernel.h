/* The inside of a tape, shared by its compiler and the vector kernels. */
#ifndef RS_CONDITIONS_KERNEL_H
#define RS_CONDITIONS_KERNEL_H

#include "conditions/packing.h"
#include "conditions/program.h"

typedef struct rs_tape rs_tape;

enum { RS_WIDEST = 8 }; /* doubles in the widest vector register */

/* Where a term of a gradient goes. */
typedef enum {
    RS_TERM_BETA,   /* left right^T, into N */
    RS_TERM_ALPHA,  /* left right^T, into A */
    RS_TERM_GAMMA,  /* left . right */
    RS_TERM_WEIGHT, /* node left, into weight vector `right` */
    RS_TERM_KINDS
} rs_term_kind;

typedef struct {
    int left, right;
} rs_term;

typedef struct {
    int left, right;
    double rhs;
    int terms[RS_TERM_KINDS + 1]; /* where each kind starts among the tape's terms */
} rs_tape_row;

/* Unknowns that are neighbours in the padded coefficients. */
typedef struct {
    int from, to, length;
} rs_run;

/* Padded coefficients are N and A as width x width rows, the weight vectors, then gamma. */
struct rs_tape {
    int stages, first_implicit, width, stride, weights, padded_size;
    int forward_count, node_count, row_count, term_count, run_count, link_count;
    bool needs_inverse;
    rs_node *nodes;
    rs_tape_row *rows;
    rs_term *terms;
    rs_run *runs;
    rs_link *links;
    double *constants, *scales, *offsets;
    double *coefficients, *gradient; /* padded */
    double *by_rows, *by_columns;    /* the four matrices, each width x width */
    double *vectors;                 /* `width` doubles for each node */
    void (*forward)(rs_tape *tape, double *residuals);
    void (*reverse)(rs_tape *tape, double *jacobian);
};

void rs_kernel_use_plain(rs_tape *tape);
void rs_kernel_use_avx2(rs_tape *tape);
void rs_kernel_use_avx512(rs_tape *tape);

#endif
