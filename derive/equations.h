/* Conditions, each with the factor that scales its residual for a solver. */
#ifndef RS_DERIVE_EQUATIONS_H
#define RS_DERIVE_EQUATIONS_H

#include "conditions/program.h"
#include "tableau/values.h"

typedef struct {
    rs_program program;
    double *scales;
    int scaled;
} rs_equations;

void rs_equations_init_copy(rs_equations *copy, const rs_equations *equations);
void rs_equations_clear(rs_equations *equations);

/* Gives `scale` to the conditions added since the last call, times `growth` for each next one. */
void rs_equations_scale(rs_equations *equations, double scale, double growth);

/* The scaled residuals. False if they are undefined. */
bool rs_equations_residuals(mpfr_ptr residuals, const rs_equations *equations,
                            const rs_balls *classical, slong precision);

#endif
