/* One step of a method, in double or in MPFR, behind one interface. It chooses no step sizes.
 *
 * Times are doubles in both: the step is their difference, formed in the stepper's arithmetic. */
#ifndef RS_INTEGRATE_STEPPER_H
#define RS_INTEGRATE_STEPPER_H

#include "integrate/pool.h"
#include "integrate/system.h"

typedef struct rs_stepper rs_stepper;

typedef struct {
    void (*restart)(rs_stepper *stepper, const double *y);
    /* Evaluates the right-hand side at the state, into `output`. */
    rs_status (*slope)(rs_stepper *stepper, double t);
    /* Sets `trial` and `estimate`, and leaves the state alone. */
    rs_status (*attempt)(rs_stepper *stepper, double t, double t_next);
    void (*accept)(rs_stepper *stepper);
    /* Dense output into `output`, between an accept and the next attempt. */
    rs_status (*interpolate)(rs_stepper *stepper, double t);
    /* Estimates the error of dense output at t + tau h into `output`, after an attempt. */
    rs_status (*interpolation_error)(rs_stepper *stepper, double tau);
    void (*release)(rs_stepper *stepper);
} rs_stepper_operations;

struct rs_stepper {
    const rs_stepper_operations *operations;
    const rs_method *method;
    const rs_system *system;
    bool embedded;     /* advance with the embedded weights */
    bool uncontrolled; /* no estimate will judge the step, so implicit stages are solved fully */
    rs_counters counters;
    /* Rounded to double. `before` is the state at the start of the step last tried. */
    double *state, *before, *trial, *estimate, *output;
};

/* The method and the system must outlive it. NULL if memory runs out. */
rs_stepper *rs_double_stepper(const rs_method *method, const rs_system *system);

/* Takes `terms` for the system's f and explicit_f, and its derivatives from differences at twice
 * the precision. The system is not banded. */
rs_stepper *rs_mpfr_stepper(const rs_method *method, const rs_system *system,
                            const rs_precise_function terms[RS_TERMS], mpfr_prec_t precision);

/* The unrounded `state` and `output` of such a stepper. Write to the state only before a step. */
mpfr_ptr rs_mpfr_state(rs_stepper *stepper);
mpfr_srcptr rs_mpfr_output(rs_stepper *stepper);

#endif
