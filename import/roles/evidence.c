#include "import/roles/evidence.h"

#include <math.h>
#include <string.h>

typedef struct {
    bool matrix_named, weights_named;
    bool context; /* the names round it speak of Runge-Kutta or Rosenbrock methods */
    bool claim, coupled;
    bool nodes; /* stored row sums, all of which agree */
    bool off_diagonal, triangular;
} evidence;

static bool is_unknown(const rs_term *term) {
    return term->state == RS_TERM_UNKNOWN;
}

static bool is_fraction(const rs_term *term) {
    return term->x != floor(term->x);
}

/* The evaluator says "x is a parameter" of all that is computed from x. */
bool rs_blames_parameter(const char *cause) {
    return cause && strstr(cause, "is a parameter");
}

static bool depends_on_parameter(const rs_term *term) {
    return is_unknown(term) && term->x == 0 && rs_blames_parameter(term->value->text);
}

/* A function that builds a table from its parameters holds none of its own. */
static bool is_formula(const rs_reading *r) {
    for (int k = 0; k < r->size * r->size; k++)
        if (depends_on_parameter(&r->terms[RS_PART_STAGE][k]))
            return true;
    return false;
}

/* Splitting and multistep methods have two lists a and b of one length, and a sums to 1. */
static bool is_splitting(const rs_reading *r) {
    const rs_file_array *matrix = r->companions->matrix, *weights = r->arrays[RS_PART_WEIGHTS];
    return weights && matrix->rank == 1 && weights->columns > 1 &&
           matrix->columns <= weights->columns && r->stages > 1 &&
           (matrix->columns > 1 || matrix->sparse) && r->sums_matched < 2 &&
           fabs(rs_row_sum_of(matrix, 0) - 1) < 1e-9;
}

/* Such as the further stages of an interpolant, which are kept apart from the first. */
static bool is_fragment(const rs_reading *r) {
    enum { FIRST_ROWS = 3 };
    for (int i = 0; i < FIRST_ROWS; i++)
        if (r->rows <= FIRST_ROWS || !rs_reading_lacks_row(r, i))
            return false;
    return true;
}

static evidence gather(const rs_assembly *a, const rs_group *group) {
    const rs_reading *r = a->reading;
    const char *name = r->companions->matrix->name;
    evidence e = {.matrix_named = r->companions->letter || rs_mentions(name, "butcher tableau"),
                  .weights_named = r->weights_named || r->weights_misfit,
                  .context = group->suggests_method || rs_name_suggests_method(name),
                  .claim = a->claims.orders.ode > 0,
                  .coupled = r->trial.scheme != RS_SCHEME_RK,
                  .nodes = r->sums_matched > 0 && !r->sums_missed,
                  .triangular = true};
    for (int i = 0; i < r->size; i++)
        for (int j = 0; j < r->size; j++) {
            const bool counts = rs_reading_term(r, RS_PART_STAGE, i, j)->x != 0;
            e.off_diagonal |= counts && j != i;
            e.triangular &= !counts || j <= i;
        }
    return e;
}

/* Two conditions may hold by chance among simple numbers. */
static bool supports_second_order(const rs_reading *r, evidence e) {
    const bool both_named = e.matrix_named && e.weights_named;
    const bool weak_shape = (!e.off_diagonal && !both_named) || r->stages == 1 ||
                            (r->companions->matrix->rank < 2 && !both_named);
    const bool only_a_row = r->weights_from_row && !r->has_embedded && !e.claim;
    if (only_a_row && !(e.triangular && (e.context || r->sums_matched > 1)))
        return false;
    return e.matrix_named + e.weights_named + e.context + e.nodes + e.claim + r->has_embedded >=
           2 + weak_shape;
}

static bool supports_one_stage(const rs_reading *r, evidence e) {
    const double theta = r->terms[RS_PART_STAGE]->x;
    const bool usual = theta == 0 || theta == 0.5 || theta == 1;
    if (r->fit.order == 0) /* then they must at least be arrays */
        return e.weights_named && e.context && usual && r->companions->matrix->rank == 2;
    return e.weights_named && (e.claim || (e.context && usual));
}

/* The conditions say next to nothing: a table of order 1, or one with several faults. */
static bool supports_without_order(const rs_reading *r, evidence e) {
    const rs_file_array *matrix = r->companions->matrix;
    const bool stored_sums = r->arrays[RS_PART_ALPHA_SUMS] != NULL;
    const bool embedded = r->embedded_fit.order > 0;
    const bool explicit_shape = matrix->rank == 2 && e.off_diagonal && rs_reading_is_explicit(r);
    const bool nearly = r->fit.repaired >= 2 || r->sums_matched > 0;
    if (e.context && matrix->rank == 2 && (nearly || (explicit_shape && e.weights_named)) &&
        (e.weights_named || r->fit.repaired >= 2))
        return true;
    /* No linear system has a strictly triangular matrix. */
    if (explicit_shape && e.weights_named && rs_fraction_count(matrix) > 1)
        return true;
    if (!rs_reading_has_term(r, is_fraction) && !e.claim)
        return e.weights_named && stored_sums && e.coupled && rs_reading_has_term(r, is_unknown);
    if (r->weights_misfit && e.claim)
        return true;
    if (!e.weights_named) {
        const bool last_row = r->weights_from_row && r->companions->letter == RS_WORD_A;
        return (r->sums_matched > 2 && (e.context || rs_fraction_count(matrix))) ||
               (last_row &&
                (e.claim || (e.coupled && matrix->family) || (r->stages > 2 && embedded)));
    }
    /* Any list of 1, 3 or 6 numbers makes a triangle. */
    const bool shaped =
        e.triangular && e.off_diagonal &&
        (matrix->rank == 2 || e.coupled || matrix->columns >= r->stages * r->stages);
    const int shape = shaped ? 1 + rs_reading_is_explicit(r) : 0;
    return r->sums_matched > 1 || shape + (r->fit.repaired >= 1) + stored_sums + r->sums_matched +
                                          2 * e.claim + e.context + e.coupled + embedded >=
                                      4;
}

bool rs_is_meant_as_table(const rs_assembly *assembly, const rs_group *group) {
    const rs_reading *r = assembly->reading;
    const evidence e = gather(assembly, group);
    if (is_formula(r) || is_fragment(r))
        return false;
    if (r->fit.order >= 3 || r->fit.repaired >= 4)
        return true;
    if (group->suggests_other || is_splitting(r) ||
        (!e.matrix_named && r->companions->matrix->rank < 2 && !e.nodes))
        return false;
    if (r->fit.repaired >= 3)
        return e.matrix_named || e.weights_named || r->sums_matched > 1;
    if (r->fit.order == 2 && supports_second_order(r, e))
        return true;
    if (group->intermediate || !e.matrix_named)
        return false;
    return r->stages == 1 ? supports_one_stage(r, e) : supports_without_order(r, e);
}

bool rs_may_be_spoiled_table(const rs_assembly *assembly, const rs_group *group) {
    const rs_reading *r = assembly->reading;
    const evidence e = gather(assembly, group);
    const rs_file_array *matrix = r->companions->matrix;
    if (group->suggests_other || is_splitting(r) || is_fragment(r) ||
        rs_reading_has_term(r, is_unknown) || !(matrix->rank == 2 || e.nodes) ||
        !(e.matrix_named || e.context))
        return false;
    if (group->intermediate) /* its numbers may be those of another form */
        return e.weights_named && rs_reading_is_explicit(r) && (r->fit.order < 2 || r->sums_missed);
    if (e.weights_named || r->sums_matched > 1)
        return true;
    /* A row that happens to have order 2 is not thereby the weights. */
    const bool something_fails = r->fit.order < 2 || r->sums_missed;
    return something_fails && (r->sums_matched || (e.context && !matrix->family));
}

bool rs_has_vectors_of_table(const rs_file_array *matrix, const rs_group *group) {
    bool weights = false, others = group->suggests_method || rs_name_suggests_method(matrix->name);
    for (int k = 0; k < group->arrays.count; k++) {
        const rs_file_array *array = group->arrays.items[k];
        bool numbered;
        const rs_word word = array->rank == 1 && !array->outer
                                 ? rs_name_with_tag(&array->parsed, &matrix->parsed, &numbered)
                                 : RS_WORD_NONE;
        const bool too_short = matrix->rank == 1 && matrix->columns <= array->columns + 1;
        weights |= (word == RS_WORD_B || word == RS_WORD_WEIGHTS) && !too_short &&
                   rs_vector_sums_to(array, 1);
        others |= (word == RS_WORD_C || word == RS_WORD_NODES || rs_word_is_embedded(word)) &&
                  rs_fraction_count(array);
    }
    return weights && others;
}
