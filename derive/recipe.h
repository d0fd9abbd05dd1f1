/* A recipe: the design of a family of methods, as data. docs/designing.md explains each key. */
#ifndef RS_DERIVE_RECIPE_H
#define RS_DERIVE_RECIPE_H

#include <math.h>

#include "base/json.h"
#include "conditions/packing.h"
#include "conditions/program.h"
#include "rowsmith/derive.h"
#include "tableau/scheme.h"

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

/* What is asked of the main or of the embedded method. An order of 0 asks for nothing. */
typedef struct {
    int ode_order; /* at least each of the other two */
    int dae_order, w_order;
    bool a_stable, stability_stated;
    double r_infinity; /* if A-stable, the bound on |R(infinity)|: 0 for L-stability */
} rs_method_goal;

/* Further conditions on the method's own weights, or on its dense output. */
typedef struct {
    unsigned p_conditions; /* see rs_p_bit */
    int cut;               /* 0: none */
    rs_formulas ties, conditions;
} rs_requirements;

/* Weights of errors to minimise, then bounds to keep; 0 turns each off. */
typedef struct {
    bool enabled;
    int iterations, guesses;
    double pull; /* the weight of all this beside the conditions, in the first round */
    double error, ode_error, w_error, next_error, next_ode_error, prothero_robinson, dense_error,
        dense_stiff_limit, embedded_next_error, size;
    rs_formulas goals;
    rs_interval abscissae, embedded_error, embedded_dae_error, embedded_linear_error;
    double largest, real_interval, imaginary_interval;
} rs_tuning;

typedef enum { RS_RANK_ERROR_NORM, RS_RANK_SOLVES, RS_RANK_EVALUATIONS } rs_rank;

/* The table that a recipe's "from" names. */
typedef struct {
    char *input;       /* its path or bundled name */
    rs_tableau *table; /* NULL if there is none */
    int stages;        /* those that the result takes over, apart from any for its dense output */
} rs_parent;

struct rs_recipe {
    char *origin, *name, *description;
    uint64_t fingerprint; /* of the JSON without its layout and description */
    rs_parent parent;
    rs_scheme scheme;
    rs_structure_kind structure;
    int stages, extra_stages, stage_order, dense_order;
    rs_method_goal methods[RS_WEIGHT_DENSE]; /* by RS_WEIGHT_MAIN and RS_WEIGHT_EMBEDDED */
    unsigned fits;                           /* bits 1 << rs_host */
    bool rodas_shape; /* one of those solvers has the ties of RODAS built in */
    rs_number gamma;
    rs_interval gamma_range; /* if gamma is free */
    rs_requirements main, dense;
    rs_formulas approximate;
    bool drop_unused;      /* trailing extra stages that dense output gives no weight */
    bool bounded_dense;    /* the dense output of an ESDIRK stays bounded as z goes to infinity */
    int most_extra_stages; /* up to which the search raises `extra_stages` as far as it needs */
    rs_tuning tuning;
    double start_mean, start_spread;
    bool start_stated; /* the recipe gives one of those two */
    int iterations, finalists, give_up;
    bool give_up_stated; /* by the recipe, so that only a proof of impossibility ends it sooner */
    double overshoot;    /* the most that a raced method's true error may exceed its tolerance by */
    rs_rank rank;
    char *problems; /* of the race, with commas */
    char *rival;    /* the table that a race ranks against */
};

/* A recipe from a JSON tree, whether parsed or built, with its numbers as strings. It removes the
 * tree's "description". */
rs_status rs_recipe_read(rs_recipe **result, rs_json *json, rs_error *error);

static inline const rs_scheme_descriptor *rs_recipe_scheme(const rs_recipe *recipe) {
    return rs_scheme_of(recipe->scheme);
}

/* Whether it is a ROW method, so that W and P conditions apply. */
static inline bool rs_recipe_is_rosenbrock(const rs_recipe *recipe) {
    return rs_recipe_scheme(recipe)->linearises == RS_LINEARISES_ALL;
}

/* Whether the recipe asks for one; a parent's own does not count. */
static inline bool rs_recipe_has_embedded(const rs_recipe *recipe) {
    return recipe->methods[RS_WEIGHT_EMBEDDED].ode_order > 0;
}

/* Dense output has the DAE conditions only as far as the method has. */
static inline rs_method_goal rs_recipe_dense_goal(const rs_recipe *recipe) {
    return (rs_method_goal){
        .ode_order = recipe->dense_order,
        .dae_order = FLINT_MIN(recipe->dense_order, recipe->methods[RS_WEIGHT_MAIN].dae_order)};
}

/* FNV-1a, for fingerprints. */
static inline uint64_t rs_hash(const char *text) {
    uint64_t hash = 0xcbf29ce484222325U;
    for (const char *at = text; at && *at; at++)
        hash = (hash ^ (unsigned char)*at) * 0x100000001b3U;
    return hash;
}

/* False only for explicit Runge-Kutta methods. */
static inline bool rs_recipe_has_gamma(const rs_recipe *recipe) {
    return rs_recipe_scheme(recipe)->coupled || recipe->structure != RS_STRUCTURE_EXPLICIT;
}

#endif
