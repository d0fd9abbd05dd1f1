#include "derive/bootstrap.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

#include "base/memory.h"
#include "conditions/tape.h"

static const double HOLDS = 1e-11;    /* a residual norm, beside entries of size 1 */
static const double LEAST_GAP = 0.05; /* between abscissae */

/* The rows are the design's conditions, and then for each extra stage its abscissa and its defects
 * on the trees from order 2 on. */
typedef struct {
    const rs_design *design;
    rs_forest forest;
    rs_tape *tape;
    int rows;
    double *x, *values, *targets, *jacobian;
} bootstrap;

typedef struct {
    int first, end;
} span;

static void require_stage(rs_program *program, const bootstrap *b, int stage) {
    fmpq_t factor;
    fmpq_init(factor);
    for (int t = 0; t < b->forest.count; t++) {
        const rs_tree *tree = &b->forest.trees[t];
        const int phi = rs_node_tree(program, &b->forest, t, b->design->recipe->scheme);
        int node = rs_node_apply(program, RS_MATRIX_A, phi);
        fmpq_set_si(factor, -1, tree->density);
        if (t > 0)
            node = rs_node_sum(
                program, node,
                rs_node_scale(program, factor, rs_node_abscissae(program, tree->order)));
        rs_program_require(program, rs_node_unit(program, stage), node, NULL);
    }
    fmpq_clear(factor);
}

static span unknowns_among(const rs_affine_map *map, span coefficients) {
    span unknowns = {0};
    for (int k = 0; k < map->unknown_count; k++) {
        unknowns.first += map->home[k] < coefficients.first;
        unknowns.end += map->home[k] < coefficients.end;
    }
    return unknowns;
}

/* Gauss-Newton steps of least norm in some of the unknowns. Returns whether the rows then hold. */
static bool solve_rows(const bootstrap *b, span rows, span unknowns, int steps) {
    const int m = rows.end - rows.first, n = unknowns.end - unknowns.first;
    const int stride = rs_tape_stride(b->tape);
    double *matrix = RS_NEW(double, (m + 1) * (n + 1) + n), *step = matrix + m * n;
    int *pivots = RS_NEW(int, n + 1), rank;
    bool holds = false;
    for (;; steps--) {
        rs_tape_residuals(b->tape, b->values, b->x);
        for (int i = 0; i < m; i++)
            step[i] = b->values[rows.first + i] - b->targets[rows.first + i];
        const double norm = cblas_dnrm2(m, step, 1);
        holds = norm < HOLDS;
        if (holds || !isfinite(norm) || !steps || !n)
            break;
        rs_tape_jacobian(b->tape, b->jacobian);
        for (int i = 0; i < m; i++)
            cblas_dcopy(n, b->jacobian + (rows.first + i) * stride + unknowns.first, 1, matrix + i,
                        m);
        memset(pivots, 0, (size_t)n * sizeof(int));
        LAPACKE_dgelsy(LAPACK_COL_MAJOR, m, n, 1, matrix, m, step, m + n, pivots, 1e-11, &rank);
        cblas_daxpy(n, -1, step, 1, b->x + unknowns.first, 1);
    }
    free(matrix);
    free(pivots);
    return holds;
}

static int abscissa_row(const bootstrap *b, int stage) {
    return b->design->equations.scaled + (stage - b->design->recipe->stages) * b->forest.count;
}

/* A stage at an end of the step, or where another extra stage is, would add nothing. */
static bool is_new_abscissa(const bootstrap *b, int stage, double abscissa) {
    bool distinct = abscissa > LEAST_GAP && abscissa < 1 - LEAST_GAP;
    for (int i = b->design->recipe->stages; i < stage; i++)
        distinct &= fabs(abscissa - b->values[abscissa_row(b, i)]) > LEAST_GAP;
    return distinct;
}

/* An order may hold at any abscissa, or only at a few, which a solve with a free one finds. */
static bool reach_order(const bootstrap *b, int stage, int order, rs_random *random) {
    enum { DRAWS = 6, LINEAR_STEPS = 3, FREE_STEPS = 12 };
    const span unknowns = unknowns_among(&b->design->unknowns.map,
                                         (span){rs_at_beta(stage, 0), rs_at_beta(stage + 1, 0)});
    const int first = abscissa_row(b, stage), end = first + b->forest.end[order];
    for (int k = 0; k < DRAWS; k++) {
        for (int j = unknowns.first; j < unknowns.end; j++)
            b->x[j] = 0;
        b->targets[first] = LEAST_GAP + (1 - 2 * LEAST_GAP) * rs_random_uniform(random);
        if ((solve_rows(b, (span){first, end}, unknowns, LINEAR_STEPS) ||
             solve_rows(b, (span){first + 1, end}, unknowns, FREE_STEPS)) &&
            is_new_abscissa(b, stage, b->values[first]))
            return true;
    }
    return false;
}

void rs_bootstrap_dense_output(double *x, const rs_design *design, rs_random *random) {
    const rs_recipe *recipe = design->recipe;
    const rs_affine_map *map = &design->unknowns.map;
    const int stages = map->packing.stages;
    bootstrap b = {.design = design};
    b.x = x;
    rs_forest_init(&b.forest, rs_recipe_scheme(recipe)->ode_trees);
    rs_forest_grow(&b.forest, recipe->dense_order - 1);
    rs_program program;
    rs_program_init_copy(&program, &design->equations.program);
    for (int i = recipe->stages; i < stages; i++)
        require_stage(&program, &b, i);
    b.rows = program.condition_count;
    b.tape = rs_tape_new(&program, map, rs_best_kernel());
    rs_program_clear(&program);
    b.values = RS_NEW(double, b.rows *(2 + rs_tape_stride(b.tape)));
    b.targets = b.values + b.rows;
    b.jacobian = b.targets + b.rows;

    for (int i = recipe->stages; i < stages; i++) {
        int order = design->unknowns.tied[rs_at_beta(i, 0)] ? 0 : recipe->dense_order - 1;
        while (order > 0 && !reach_order(&b, i, order, random))
            order--;
    }
    const span weights = {rs_at_weight(map->packing, RS_WEIGHT_DENSE, 0),
                          rs_packing_size(map->packing)};
    solve_rows(&b, (span){0, design->equations.scaled}, unknowns_among(map, weights), 2);
    free(b.values);
    rs_tape_free(b.tape);
    rs_forest_clear(&b.forest);
}
