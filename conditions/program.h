/* Conditions compiled to one straight-line program over vectors with an entry for each stage.
 *
 * A node is a vector, made of earlier nodes and built only once however often it is asked for.
 * A condition is left . right = rhs, for two nodes. With G the matrix of gamma_ij:
 * B = A + G, W = B^-1, and N is B without its diagonal. In an IMEX pair, A is the explicit matrix
 * and B the implicit one. */
#ifndef RS_CONDITIONS_PROGRAM_H
#define RS_CONDITIONS_PROGRAM_H

#include <stdbool.h>

#include "base/flint.h"

typedef enum { RS_MATRIX_A, RS_MATRIX_B, RS_MATRIX_W, RS_MATRIX_N, RS_MATRIX_COUNT } rs_matrix;

/* Weight vectors: b, bhat, then b(tau) at each of the program's sample points. */
enum { RS_WEIGHT_MAIN, RS_WEIGHT_EMBEDDED, RS_WEIGHT_DENSE };

typedef enum {
    RS_OP_ONES,
    RS_OP_UNIT,       /* first: a stage */
    RS_OP_WEIGHT,     /* first: a weight vector; second: see rs_weight_source */
    RS_OP_APPLY,      /* matrix `second` times node `first` */
    RS_OP_TRANSPOSED, /* the same with the transposed matrix */
    RS_OP_PRODUCT,    /* element by element */
    RS_OP_SUM,
    RS_OP_SCALE /* constant `second` times node `first` */
} rs_op;

/* The tape in double knows only the first. */
typedef enum {
    RS_FROM_TABLE,
    RS_FROM_IMPLICIT_TABLE, /* of a pair */
    RS_FROM_STORED_ROW      /* `first` is an rs_part that has one row */
} rs_weight_source;

typedef struct {
    rs_op op;
    int first, second;
} rs_node;

typedef struct {
    int left, right;
    fmpq rhs;
    int weight;   /* the weight vector that it constrains, or -1 */
    int tree;     /* its index in the forest that it came from, or -1 */
    int p_number; /* 1 to 9 if it is (part of) a P condition, or 0 */
} rs_condition;

typedef struct {
    rs_node *nodes;
    rs_condition *conditions;
    fmpq *constants;
    int node_count, condition_count, constant_count;
    int dense_samples; /* sample k is at tau = (k + 1) / (dense_samples + 1) */
    /* B has a zero first row, as in the implicit table of a pair, though W is that of the B with
     * gamma there, which the interpreters hold. */
    bool explicit_first_stage;
    int *slots; /* open hash table of node index + 1 */
    int slot_count;
} rs_program;

/* Dense output with r rows has order q if its conditions hold at max(r, q - 1) samples and for b:
 * both sides are then polynomials in tau that agree at more points than their degree. */
void rs_program_init(rs_program *program, int dense_samples);
void rs_program_init_copy(rs_program *copy, const rs_program *program);
void rs_program_clear(rs_program *program);

/* The tau at which a weight vector advances the solution: 1 for b and bhat. */
void rs_program_tau(fmpq_t tau, const rs_program *program, int weight);

int rs_node_ones(rs_program *program);
int rs_node_unit(rs_program *program, int stage);
int rs_node_weight(rs_program *program, int weight);
int rs_node_implicit_weight(rs_program *program, int weight);
int rs_node_stored_row(rs_program *program, int part);
int rs_node_apply(rs_program *program, rs_matrix which, int node);
int rs_node_transposed(rs_program *program, rs_matrix which, int node);
int rs_node_product(rs_program *program, int first, int second);
int rs_node_sum(rs_program *program, int first, int second);
int rs_node_difference(rs_program *program, int first, int second);
int rs_node_scale(rs_program *program, const fmpq_t factor, int node);
int rs_node_multiple(rs_program *program, int factor, int node);

/* c^power, with c = A 1. */
int rs_node_abscissae(rs_program *program, int power);

/* The diagonal of the B that W inverts. */
int rs_node_diagonal(rs_program *program);

/* Appends left . right = rhs (0 if NULL). The pointer is good until the next condition is added. */
rs_condition *rs_program_require(rs_program *program, int left, int right, const fmpq *rhs);

/* Appends weight . node = tau^degree * numerator / denominator. */
rs_condition *rs_program_require_weight(rs_program *program, int weight, int node, int degree,
                                        slong numerator, ulong denominator);

bool rs_program_uses(const rs_program *program, rs_matrix which);

/* Gives each node that a condition needs one of as few vectors as possible, and the others -1, for
 * an interpreter that takes the conditions in turn and runs before each the nodes up to its own.
 * Returns the number of vectors. No node shares one with its operands. */
int rs_program_assign_vectors(int *vectors, const rs_program *program);

/* How many of `first` and `second`, in that order, are nodes. */
int rs_node_operands(const rs_node *node);

#endif
