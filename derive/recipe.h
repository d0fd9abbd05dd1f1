/* A recipe: the design of a family of methods, as data. docs/designing.md explains each key. */
#ifndef RS_DERIVE_RECIPE_H
#define RS_DERIVE_RECIPE_H

#include <math.h>

#include "base/number.h"
#include "rowsmith/derive.h"

#define RS_RECIPE_FORMAT "rowsmith-recipe/1"

typedef struct {
    char *text;
    int line;
    double weight; /* of a tuning goal */
} rs_formula;

typedef struct {
    rs_formula *items;
    int count;
} rs_formulas;

/* Unset while least = most = 0. */
typedef struct {
    double least, most;
} rs_interval;

static inline bool rs_interval_is_set(rs_interval interval) {
    return interval.least != 0 || interval.most != 0;
}

/* How far a value lies outside, with its sign. */
static inline double rs_excess(double value, rs_interval interval) {
    return value - fmin(fmax(value, interval.least), interval.most);
}

/* What a set of weights must meet: the method's own, or its dense output. */
typedef struct {
    int order;
    unsigned p_conditions; /* bit k for P k */
    int cut;               /* 0: none */
    rs_formulas ties, conditions;
} rs_requirements;

/* Weights of errors to minimise, then bounds to keep; 0 turns each off. */
typedef struct {
    bool enabled;
    int iterations;
    double pull; /* the weight of all this beside the conditions, in the first round */
    double error, ode_error, next_error, next_ode_error, prothero_robinson, dense_error, size;
    rs_formulas goals;
    rs_interval abscissae, embedded_error, embedded_dae_error, embedded_linear_error;
    double largest, real_interval, imaginary_interval;
} rs_tuning;

typedef enum { RS_RANK_ERROR_NORM, RS_RANK_SOLVES, RS_RANK_EVALUATIONS } rs_rank;

struct rs_recipe {
    char *origin, *name, *description;
    uint64_t fingerprint; /* of the JSON without its layout and description */
    rs_scheme scheme;
    int stages, extra_stages, embedded_order;
    rs_number gamma;
    rs_interval gamma_range; /* if gamma is free */
    rs_requirements main, dense;
    rs_formulas approximate;
    bool l_stable;
    bool drop_unused; /* trailing extra stages that dense output gives no weight */
    rs_tuning tuning;
    double start_mean, start_spread;
    int iterations, finalists, give_up;
    double overshoot; /* the most that a raced method's true error may exceed its tolerance by */
    rs_rank rank;
    unsigned problems; /* of the race, as in rs_race_options */
    char *rival;       /* the table that a race ranks against */
};

#endif
