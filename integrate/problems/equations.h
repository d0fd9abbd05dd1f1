/* The functions of the test problems. Those that are needed in MPFR too are written once, in
 * equations_generic.h. An exact solution is a function that ignores its y. */
#ifndef RS_INTEGRATE_PROBLEMS_EQUATIONS_H
#define RS_INTEGRATE_PROBLEMS_EQUATIONS_H

#include "integrate/pool.h"

#define RS_FUNCTION(name) int rs_##name(double t, const double *y, double *out, void *data)
#define RS_FORMULA(name)                                                                           \
    RS_FUNCTION(name);                                                                             \
    int rs_precise_##name(mpfr_srcptr t, mpfr_srcptr y, mpfr_ptr out, rs_pool *pool)

RS_FORMULA(index1);
RS_FORMULA(index1_exact);
RS_FUNCTION(index1_jacobian);
RS_FUNCTION(index1_rate);

#define RS_PROTHERO_LAMBDA 10.0
RS_FORMULA(prothero);
RS_FORMULA(prothero_exact);
RS_FUNCTION(prothero_jacobian);
RS_FUNCTION(prothero_rate);
RS_FORMULA(prothero_stiff);
RS_FORMULA(prothero_explicit);

RS_FORMULA(nonlinear);
RS_FORMULA(nonlinear_stiff);
RS_FORMULA(nonlinear_explicit);
RS_FORMULA(nonlinear_exact);

RS_FUNCTION(stiff_prothero);
RS_FUNCTION(stiff_prothero_exact);
RS_FUNCTION(stiff_prothero_jacobian);
RS_FUNCTION(stiff_prothero_rate);

RS_FUNCTION(index2);
RS_FUNCTION(index2_exact);
RS_FUNCTION(index2_jacobian);
RS_FUNCTION(index2_rate);

RS_FORMULA(hires);
RS_FUNCTION(hires_jacobian);

RS_FORMULA(robertson);
RS_FUNCTION(robertson_jacobian);

#define RS_VANDERPOL_STIFFNESS 1e6
RS_FORMULA(vanderpol);
RS_FUNCTION(vanderpol_jacobian);

#define RS_OREGONATOR_S 77.27
#define RS_OREGONATOR_Q 8.375e-6
#define RS_OREGONATOR_W 0.161
RS_FORMULA(oregonator);
RS_FUNCTION(oregonator_jacobian);

/* Chains of unit masses on unit rods. For n masses, y holds 2n coordinates (x, y of each mass),
 * 2n velocities and n multipliers. The `_ode` forms solve for the multipliers at every call. */
#define RS_GRAVITY 9.81
enum { RS_CHAIN_MASSES = 5 };
RS_FORMULA(pendulum);
RS_FUNCTION(pendulum_jacobian);
RS_FUNCTION(pendulum_ode);
RS_FORMULA(pendulum5);
RS_FUNCTION(pendulum5_jacobian);
RS_FUNCTION(pendulum5_ode);

/* `data` points to the number of grid points, an int, or is NULL for the paper's. */
enum { RS_GRID_POINTS = 250 };
RS_FUNCTION(parabolic);
RS_FUNCTION(parabolic_exact);
RS_FUNCTION(parabolic_jacobian);
RS_FUNCTION(parabolic_rate);
RS_FUNCTION(hyperbolic);
RS_FUNCTION(hyperbolic_exact);
RS_FUNCTION(hyperbolic_jacobian);
RS_FUNCTION(hyperbolic_rate);

/* The members of an rs_problem that hold the functions of this name. */
#define RS_WITH_TIME(name)                                                                         \
    .f = rs_##name, .jacobian = rs_##name##_jacobian, .time_derivative = rs_##name##_rate
#define RS_AUTONOMOUS(name) .f = rs_##name, .jacobian = rs_##name##_jacobian, .autonomous = 1

/* Opens the definition of a function that may leave arguments unused. */
#define RS_DEFINE(name)                                                                            \
    int rs_##name(double t __attribute__((unused)), const double *y __attribute__((unused)),       \
                  double *out, void *data __attribute__((unused)))

#endif
