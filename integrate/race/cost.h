/* What an integration costs in the user's own solver, and the cost of reaching an error. */
#ifndef RS_INTEGRATE_RACE_COST_H
#define RS_INTEGRATE_RACE_COST_H

#include "base/status.h"
#include "integrate/method.h"

/* The cost of one Jacobian, factorisation, solve and evaluation of f, in any one unit. */
typedef struct {
    double jacobian, factor, solve, f;
} rs_cost_model;

/* In units of a solve: KPP's generated code, whose sparse Jacobian and factorisation together cost
 * about eight solves or evaluations. It is the default for grid cells. */
extern const rs_cost_model rs_kpp_costs;

/* Reads "jacobian=X,factor=X,solve=X,f=X" in any order. What is left out costs nothing. */
rs_status rs_cost_parse(rs_cost_model *model, const char *text, rs_error *error);

/* Every step tried, rejected or not, pays for a Jacobian, a factorisation, a solve in each stage
 * and each distinct evaluation of f. A run that solved no linear system pays for f alone. A table
 * with implicit stages pays for what its Newton iteration did. */
double rs_cost_of_run(const rs_cost_model *model, const rs_method *method,
                      const rs_counters *counters);

/* The cost of reaching `error`, from a straight line through log cost against log error, in which
 * a run d decades from that error weighs exp(-d^2). It is never below the cheapest run, which is
 * also the cost of an error that every run beats. NaN if no run reaches the error. Runs whose error
 * is NaN are left out. */
double rs_cost_at_error(const double *errors, const double *costs, int count, double error);

#endif
