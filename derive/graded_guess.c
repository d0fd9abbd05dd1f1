#include "derive/graded_guess.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

#include "base/memory.h"
#include "conditions/formula.h"
#include "conditions/tape.h"

/* The assumptions and the abscissae weigh little, and so yield where the conditions rule them out.
 */
static const double ASSUMPTION_SCALE = 0.1, ABSCISSA_SCALE = 0.01;
static const double FARTHEST = 300; /* norm of the unknowns at which an attempt is dropped */

/* The rows are the design's conditions, the simplifying assumptions, then the abscissae. */
struct rs_graded_guess {
    const rs_design *design;
    rs_tape *tape;
    int unknowns, rows, first_abscissa, highest_degree;
    int *degrees;
    int *levels; /* of an assumption: the last stage that it leaves without weight */
    int *pivots;
    double *targets, *values, *jacobian, *matrix, *step;
};

/* Of each condition in the entries of the matrices, where row sums count as known. */
static int *degrees_of(const rs_program *program) {
    int *of_node = RS_NEW(int, program->node_count);
    for (int k = 0; k < program->node_count; k++) {
        const rs_node *node = &program->nodes[k];
        if (node->op == RS_OP_PRODUCT)
            of_node[k] = of_node[node->first] + of_node[node->second];
        else if (node->op == RS_OP_SUM)
            of_node[k] = FLINT_MAX(of_node[node->first], of_node[node->second]);
        else if (node->op == RS_OP_SCALE)
            of_node[k] = of_node[node->first];
        else if (rs_node_operands(node) && program->nodes[node->first].op != RS_OP_ONES)
            of_node[k] = of_node[node->first] + 1;
    }
    int *degrees = RS_NEW(int, program->condition_count);
    for (int k = 0; k < program->condition_count; k++)
        degrees[k] = of_node[program->conditions[k].left] + of_node[program->conditions[k].right];
    free(of_node);
    return degrees;
}

static void add_rows(rs_graded_guess *g, const rs_equations *equations, int level) {
    for (; g->rows < equations->program.condition_count; g->rows++) {
        RS_GROW(int, g->levels, g->rows);
        g->levels[g->rows] = level;
    }
}

/* Frees `formula`. */
static void assume(rs_graded_guess *g, rs_equations *equations, int level, char *formula) {
    rs_cursor cursor = rs_design_cursor(g->design, &(rs_formula){.text = formula}, NULL);
    rs_require_formula(&equations->program, &cursor);
    free(formula);
    add_rows(g, equations, level);
}

/* Those of Butcher, Numerical Methods for Ordinary Differential Equations, section 321: the early
 * stages get no weight, and the later ones a higher stage order. */
static void add_assumptions(rs_graded_guess *g, rs_equations *equations) {
    const rs_recipe *recipe = g->design->recipe;
    const int order = recipe->methods[RS_WEIGHT_MAIN].ode_order;
    for (int j = 2; j <= order / 2 && j < recipe->stages; j++) {
        assume(g, equations, j, rs_format("b . e[%d] = 0", j));
        assume(g, equations, j, rs_format("bhat . e[%d] = 0", j));
        assume(g, equations, j, rs_format("A c^%d = 1/%d c^%d for %d..s", j - 1, j, j, j + 1));
        for (int k = 0; k <= order - j - 2; k++)
            assume(g, equations, j, rs_format("(b * c^%d) . A e[%d] = 0", k, j));
    }
    /* bhat = b solves the conditions too, and is where Newton's method would go. */
    if (rs_recipe_has_embedded(recipe))
        assume(g, equations, 0, rs_copy_string("(bhat - b) . e[s] = 0.03"));
}

/* The embedded method and the dense output come last, since they are linear given the rest. */
static void grade(rs_graded_guess *g, const rs_program *program) {
    g->degrees = degrees_of(program);
    for (int k = 0; k < g->rows; k++)
        g->highest_degree = FLINT_MAX(g->highest_degree, g->degrees[k] + 1);
    for (int k = 0; k < g->rows; k++)
        if (program->conditions[k].weight > RS_WEIGHT_MAIN)
            g->degrees[k] = g->highest_degree;
}

rs_graded_guess *rs_graded_guess_new(const rs_design *design) {
    rs_graded_guess *g = RS_NEW(rs_graded_guess, 1);
    *g = (rs_graded_guess){.design = design, .unknowns = design->unknowns.map.unknown_count};
    rs_equations equations;
    rs_equations_init_copy(&equations, &design->equations);
    add_rows(g, &equations, 0);
    add_assumptions(g, &equations);
    rs_equations_scale(&equations, ASSUMPTION_SCALE, 1);
    g->first_abscissa = equations.scaled;
    assume(g, &equations, 0, rs_copy_string("c = 0"));
    rs_equations_scale(&equations, ABSCISSA_SCALE, 1);
    grade(g, &equations.program);
    g->tape = rs_equations_tape(&equations, &design->unknowns.map);
    rs_equations_clear(&equations);
    g->pivots = RS_NEW(int, g->unknowns);
    g->targets = RS_NEW(double, g->rows);
    g->values = RS_NEW(double, g->rows);
    g->jacobian = RS_NEW(double, rs_tape_stride(g->tape) * g->rows);
    g->matrix = RS_NEW(double, g->rows * g->unknowns);
    g->step = RS_NEW(double, g->rows + g->unknowns);
    return g;
}

void rs_graded_guess_free(rs_graded_guess *guess) {
    if (!guess)
        return;
    rs_tape_free(guess->tape);
    void *const arrays[] = {guess->levels, guess->degrees,  guess->pivots, guess->targets,
                            guess->values, guess->jacobian, guess->matrix, guess->step};
    for (int k = 0; k < RS_COUNT(arrays); k++)
        free(arrays[k]);
    free(guess);
}

typedef struct {
    int end, degree, level; /* the rows below `end` that have at most this degree and level */
} row_choice;

static bool is_chosen(const rs_graded_guess *g, row_choice choice, int row) {
    return g->degrees[row] <= choice.degree && g->levels[row] <= choice.level;
}

/* Gauss-Newton steps of least norm. They need not lower the residual, which lets them cross a pole.
 * Returns the norm of the residuals. */
static double newton(double *x, const rs_graded_guess *g, row_choice choice, int steps) {
    const int n = g->unknowns, stride = rs_tape_stride(g->tape);
    for (;; steps--) {
        const double size = cblas_dnrm2(n, x, 1);
        if (!(size < fmax(FARTHEST, 5 * g->design->recipe->tuning.largest)))
            return INFINITY;
        rs_tape_residuals(g->tape, g->values, x);
        int count = 0, rank;
        for (int i = 0; i < choice.end; i++)
            if (is_chosen(g, choice, i))
                g->step[count++] = g->values[i] - g->targets[i];
        const double norm = cblas_dnrm2(count, g->step, 1);
        if (norm < 1e-7 || !isfinite(norm) || steps == 0)
            return norm;
        rs_tape_jacobian(g->tape, g->jacobian);
        for (int i = 0, row = 0; i < choice.end; i++)
            if (is_chosen(g, choice, i))
                cblas_dcopy(n, g->jacobian + i * stride, 1, g->matrix + row++, count);
        memset(g->pivots, 0, (size_t)n * sizeof(int));
        LAPACKE_dgelsy(LAPACK_COL_MAJOR, count, n, 1, g->matrix, count, g->step, g->rows + n,
                       g->pivots, 1e-11, &rank);
        const double length = cblas_dnrm2(n, g->step, 1);
        if (length < 1e-9)
            return norm;
        cblas_daxpy(n, -fmin(1, 3 * size / length), g->step, 1, x, 1);
    }
}

static int rising(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* Rising within the step, where the last is 1. Accurate methods often have a second abscissa of 1,
 * so some draws are cut off there. */
static void draw_abscissae(const rs_graded_guess *g, const double *like, rs_random *random) {
    static const double kept_share = 0.6;
    double *abscissae = g->targets + g->first_abscissa;
    const int count = g->rows - g->first_abscissa, stages = g->design->recipe->stages;
    if (like)
        rs_tape_residuals(g->tape, g->values, like);
    for (int i = 1; i < count; i++) {
        const double drawn = i == stages - 1 ? 1 : fmin(1, 1.1 * rs_random_uniform(random));
        const bool kept = like && rs_random_uniform(random) < kept_share;
        abscissae[i] = kept ? g->values[g->first_abscissa + i] : ABSCISSA_SCALE * drawn;
    }
    qsort(abscissae, (size_t)stages, sizeof(double), rising);
}

bool rs_guess_graded(double *x, rs_graded_guess *guess, const double *like, rs_random *random) {
    enum { STEPS_FOR_A_DEGREE = 9, LAST_STEPS = 15 };
    const int order = guess->design->recipe->methods[RS_WEIGHT_MAIN].ode_order;
    row_choice choice = {.end = guess->rows, .level = (order - rs_random_below(random, 2)) / 2};
    draw_abscissae(guess, like, random);
    for (; choice.degree <= guess->highest_degree; choice.degree++)
        newton(x, guess, choice, STEPS_FOR_A_DEGREE);
    choice.end = guess->design->equations.scaled;
    return newton(x, guess, choice, LAST_STEPS) < 1e-6;
}
