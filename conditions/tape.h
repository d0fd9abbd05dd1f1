/* Running a program in double, with its exact Jacobian.
 *
 * Reverse-mode differentiation is done once, symbolically: the adjoints become further nodes of
 * the program, shared between conditions as subtrees are. A row of the Jacobian is then a short
 * sum of outer products of nodes. */
#ifndef RS_CONDITIONS_TAPE_H
#define RS_CONDITIONS_TAPE_H

#include "conditions/packing.h"
#include "conditions/program.h"

typedef struct rs_tape rs_tape;

typedef enum { RS_KERNEL_PLAIN, RS_KERNEL_AVX2, RS_KERNEL_AVX512 } rs_kernel;

/* The widest kernel that this processor runs. */
rs_kernel rs_best_kernel(void);

/* A tape holds its own workspace, so each thread needs one. It keeps no pointer to its inputs. */
rs_tape *rs_tape_new(const rs_program *program, const rs_affine_map *map, rs_kernel kernel);
void rs_tape_free(rs_tape *tape);

/* A factor for each condition, 1 at first, that multiplies its residual and its row. */
double *rs_tape_scales(rs_tape *tape);

void rs_tape_residuals(rs_tape *tape, double *residuals, const double *unknowns);

/* The distance between rows of the Jacobian, which leaves room for whole vector stores. */
int rs_tape_stride(const rs_tape *tape);

/* The Jacobian at the point of the last rs_tape_residuals, by rows. */
void rs_tape_jacobian(rs_tape *tape, double *jacobian);

#endif
