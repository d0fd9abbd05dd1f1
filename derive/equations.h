/* Conditions, each with the factor that scales its residual for a solver. */
#ifndef RS_DERIVE_EQUATIONS_H
#define RS_DERIVE_EQUATIONS_H

#include "conditions/tape.h"
#include "tableau/values.h"

typedef struct {
    rs_program program;
    double *scales;
    int scaled;
    /* These two choose the table that the balls are evaluated for. */
    int member;                /* 0: the whole; 1 + RS_EXPLICIT or 1 + RS_IMPLICIT: one of a pair */
    bool explicit_first_stage; /* of a DIRK table: B gets 1 for that zero, so that W exists */
} rs_equations;

void rs_equations_init_copy(rs_equations *copy, const rs_equations *equations);
void rs_equations_clear(rs_equations *equations);

/* Gives `scale` to the conditions added since the last call, times `growth` for each next one. */
void rs_equations_scale(rs_equations *equations, double scale, double growth);

/* A tape whose rows have the scales of the equations. */
rs_tape *rs_equations_tape(const rs_equations *equations, const rs_affine_map *map);

/* The residuals before scaling. False if they are undefined. */
bool rs_equations_enclose(arb_ptr residuals, const rs_equations *equations,
                          const rs_balls *classical, slong precision);

/* The scaled residuals. False if they are undefined. */
bool rs_equations_residuals(mpfr_ptr residuals, const rs_equations *equations,
                            const rs_balls *classical, slong precision);

#endif
