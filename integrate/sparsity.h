/* The places at which a problem lists its Jacobian, with the elimination planned once for all the
 * solvers that share them. */
#ifndef RS_INTEGRATE_SPARSITY_H
#define RS_INTEGRATE_SPARSITY_H

#include "integrate/elimination.h"
#include "rowsmith/solver.h"

/* Below this size, a dense factorisation is as fast. */
enum { RS_LEAST_SPARSE_SIZE = 16 };

struct rs_sparsity {
    int size, nonzeros;
    int *rows, *columns;
    bool planned; /* false if the matrix is better stored densely */
    rs_elimination plan;
};

#endif
