/* A user's problem, checked against a method, with its mass matrix sorted out. */
#ifndef RS_INTEGRATOR_SYSTEM_H
#define RS_INTEGRATOR_SYSTEM_H

#include "integrator/layout.h"
#include "integrator/method.h"

typedef struct {
    rs_problem problem;
    rs_matrix_layout layout; /* of df/dy and of M */
    double *mass;            /* NULL if M is diagonal */
    double *diagonal;        /* of M */
    bool unit_mass;          /* M = I */
    int algebraic_count;     /* zeros on the diagonal */
    int *algebraic;          /* their indices, ascending */
} rs_system;

/* Call rs_system_clear whether or not it succeeds. */
rs_status rs_system_init(rs_system *system, const rs_problem *problem, const rs_method *method,
                         rs_error *error);
void rs_system_clear(rs_system *system);

#endif
