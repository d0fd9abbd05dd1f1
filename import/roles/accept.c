#include "import/roles/accept.h"

#include <math.h>

#include "base/memory.h"
#include "import/roles/evidence.h"
#include "import/roles/layouts.h"
#include "import/roles/remarks.h"
#include "import/roles/weights.h"

static int term_count(const rs_reading *r, rs_part part) {
    return part <= RS_PART_COUPLING ? r->stages * r->size : r->stages;
}

static void refuse_unknown(rs_reading *r, const rs_term *term, const char *role) {
    char *label = rs_term_label(term);
    const char *cause = term->value->text ? term->value->text : "it is not evaluated";
    rs_reading_refuse(r, term->value->place,
                      role ? rs_pool_format(r->pool,
                                            "%s is unknown: %s; --map %s=none checks the rest",
                                            label, cause, role)
                           : rs_pool_format(r->pool, "%s is unknown: %s", label, cause));
    free(label);
}

static void check_known(const rs_assembly *a) {
    static const char *const optional[RS_PART_COUNT] = {[RS_PART_EMBEDDED] = "bhat",
                                                        [RS_PART_ALPHA_SUMS] = "alpha_sums",
                                                        [RS_PART_GAMMA_SUMS] = "gamma_sums"};
    rs_reading *r = a->reading;
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < term_count(r, part); k++)
            if (r->terms[part][k].state == RS_TERM_UNKNOWN)
                refuse_unknown(r, &r->terms[part][k], optional[part]);
    if (rs_first_unknown(&a->dense.rows))
        refuse_unknown(r, rs_first_unknown(&a->dense.rows), "dense");
    const rs_companions *all = r->companions;
    for (int k = 0; k < all->count; k++) {
        const rs_companion *c = &all->items[k];
        const rs_term *term = c->array->terms;
        if (!c->array->opaque || c->affinity == RS_REMOTE || term->value->symbol)
            continue;
        const bool explicit_rk = r->trial.scheme == RS_SCHEME_RK && rs_reading_is_explicit(r);
        if (!r->has_weights && rs_names_weights(c, r->trial.form))
            refuse_unknown(r, term, NULL);
        if (!r->has_embedded && c->word == RS_WORD_EMBEDDED)
            refuse_unknown(r, term, "bhat");
        if (explicit_rk && r->fit.order < 3 && c->word == RS_WORD_GAMMA && c->array->name[1] &&
            a->scheme != RS_SCHEME_RK)
            refuse_unknown(r, term, "gamma");
    }
}

/* A stiffly accurate method solves for its last stage, and a fully implicit one has about twice as
 * high an order as it has stages. */
static bool is_stiffly_accurate_method(const rs_reading *r, int order) {
    bool triangular = true;
    for (int i = 0; i < r->rows; i++)
        for (int j = i + 1; j < r->rows; j++)
            triangular &= rs_reading_term(r, RS_PART_STAGE, i, j)->x == 0;
    const int last = rs_reading_extent(r, RS_PART_WEIGHTS) - 1;
    return triangular ? last == r->rows - 1 : order >= FLINT_MIN(2 * r->rows - 2, 6);
}

/* The last row of any explicit table whose last node is 1 has some order. It is the weights only
 * if an error estimate goes with it, or its order is what so many stages are spent on. */
static bool last_row_is_weights(rs_reading *r, const rs_claims *claims) {
    const int n = rs_reading_extent(r, RS_PART_WEIGHTS);
    if (r->trial.scheme != RS_SCHEME_RK)
        return r->fit.repaired > 0 ||
               rs_reading_term(r, RS_PART_COUPLING, r->rows - 1, r->rows - 2)->state ==
                   RS_TERM_KNOWN;
    if ((r->has_embedded && r->arrays[RS_PART_EMBEDDED] && r->embedded_word >= RS_WORD_EMBEDDED &&
         r->fit.order >= 1))
        return true;
    if (!rs_fit_is_method(r->fit))
        return claims->ode > 0 && claims->ode <= r->fit.order;
    double x[RS_MAX_SIDE + 4];
    for (int j = 0; j < r->size; j++)
        x[j] = r->terms[RS_PART_WEIGHTS][j].x;
    const int order = FLINT_MAX(rs_trial_order(&r->trial, x, false, 6), r->fit.repaired);
    const rs_file_array *nodes = r->arrays[RS_PART_ALPHA_SUMS];
    const bool has_no_node =
        nodes && !nodes->sparse && r->terms[RS_PART_ALPHA_SUMS][n].state == RS_TERM_ABSENT;
    if (r->has_embedded || claims->ode || r->in_pair || has_no_node ||
        rs_mentions(r->companions->matrix->name, "butcher tableau"))
        return true;
    return rs_reading_is_explicit(r) ? order >= FLINT_MIN(n, 3) + 2 * (n >= 6) + (n >= 8)
                                     : is_stiffly_accurate_method(r, order);
}

static void check_weights(const rs_assembly *a) {
    rs_reading *r = a->reading;
    const rs_file_array *matrix = r->companions->matrix, *weights = r->arrays[RS_PART_WEIGHTS];
    if (r->stages > RS_MAX_STAGES)
        rs_reading_refuse(r, matrix->place,
                          rs_pool_format(r->pool, "%s has %d stages, more than the limit of %d",
                                         matrix->name, r->stages, RS_MAX_STAGES));
    if (!r->has_weights || (r->weights_from_row && !last_row_is_weights(r, &a->claims.orders)))
        rs_reading_refuse(r, matrix->place,
                          rs_pool_format(r->pool,
                                         "the table that starts with %s has no weights; "
                                         "name them with --map b=NAME, or is the file cut short?",
                                         matrix->name));
    double sum = 0, x[RS_MAX_SIDE + 4];
    bool whole = true;
    for (int j = 0; j < r->size; j++) {
        sum += r->terms[RS_PART_WEIGHTS][j].x;
        whole &= r->terms[RS_PART_WEIGHTS][j].x == floor(r->terms[RS_PART_WEIGHTS][j].x);
    }
    for (int j = 0; j < r->size; j++)
        x[j] = r->terms[RS_PART_WEIGHTS][j].x / sum;
    if (weights && whole && sum > 1 && rs_trial_order(&r->trial, x, false, 2) == 2)
        rs_reading_refuse(r, weights->place,
                          rs_pool_format(r->pool,
                                         "%s holds whole numbers that are weights only once "
                                         "divided by %g, and no such division was found",
                                         weights->name, sum));
}

static bool is_entry_of_matrix(const rs_reading *r, const rs_file_array *scalar) {
    for (int k = 0; k < r->size * r->size && scalar->rank == 0; k++)
        if (scalar->terms->number && r->terms[RS_PART_STAGE][k].number == scalar->terms->number)
            return true;
    return false;
}

/* What is left of a Rosenbrock table without its second matrix may pass for a Runge-Kutta one. */
static void check_no_coupling(const rs_assembly *a) {
    rs_reading *r = a->reading;
    const rs_companions *all = r->companions;
    if (r->trial.scheme != RS_SCHEME_RK || a->scheme == RS_SCHEME_RK ||
        a->marker->scheme == RS_SCHEME_RK)
        return;
    for (int k = 0; k < all->count; k++) {
        const rs_companion *c = &all->items[k];
        const rs_file_array *array = c->array;
        if (c->affinity == RS_REMOTE || array->opaque || array->outer ||
            (array->family && c->affinity < RS_OWN) || rs_reading_uses(r, array) ||
            !rs_rows_extent(array) || !rs_reading_is_explicit(r))
            continue;
        const bool matrix = array->rank == 2, weak = r->fit.repaired < 3;
        if (c->word == RS_WORD_C && matrix && weak)
            rs_reading_refuse(r, array->place,
                              rs_pool_format(r->pool,
                                             "%s suggests the transformed form, but the table "
                                             "has no gamma; name it with --map gamma=NAME",
                                             array->name));
        if (c->word == RS_WORD_GAMMA && !is_entry_of_matrix(r, array) &&
            (matrix || (weak && all->alone && (array->rank || array->name[1]))))
            rs_reading_refuse(
                r, array->place,
                rs_pool_format(r->pool,
                               "%s suggests a Rosenbrock table, but no matrix "
                               "gamma or c fits %s; name it with --map gamma=NAME, or "
                               "read a Runge-Kutta table with --scheme rk",
                               array->name, all->matrix->name));
    }
}

static void check_shapes(rs_reading *r) {
    const rs_file_array *matrix = r->companions->matrix;
    for (rs_part part = 0; part <= RS_PART_COUPLING && r->fit.order < 3; part++) {
        const rs_file_array *array = r->arrays[part];
        int wanted;
        const int row = array ? rs_find_odd_row(array, &wanted) : -1;
        if (row >= 0 && (r->fit.order < 2 || r->sums_missed))
            rs_reading_refuse(
                r, rs_row_length(array, row) ? rs_term_at(array, row, 0)->place : array->place,
                rs_pool_format(r->pool, "row %d of %s has %d entries, but needs %d", row + 1,
                               array->name, rs_row_length(array, row), wanted));
    }
    if (r->transposed)
        rs_reading_refuse(
            r, matrix->place,
            rs_pool_format(r->pool,
                           "%s makes a method only with its rows and columns "
                           "exchanged; if the program reads it so, give --map alpha=%s.T",
                           matrix->name, matrix->name));
}

static bool holds_line(const rs_scope *scope, int line) {
    return !scope->parent || (line >= scope->place.line && line <= scope->last_line);
}

/* Whether the innermost function that holds a line, if any, holds the scope too. */
static bool runs_with(int line, const rs_scope *scope, const rs_source *source) {
    for (int k = 0; k < source->scope_count; k++) {
        const rs_scope *other = source->scopes[k];
        if (other->kind == RS_SCOPE_FUNCTION && holds_line(other, line) &&
            !(scope->parent && holds_line(other, scope->place.line)))
            return false;
    }
    return true;
}

/* What was not understood may have defined an entry that we then take for zero. */
static void check_gaps(rs_reading *r, const rs_group *group, const rs_source *source) {
    const rs_scope *scope = group->origin.scope;
    const bool doubtful = r->fit.order < r->fit.repaired || r->fit.order < 2 || r->sums_missed;
    for (int k = 0; k < source->gap_count; k++) {
        const rs_gap *gap = &source->gaps[k];
        const bool within = holds_line(scope, gap->place.line);
        if (gap->runaway && runs_with(gap->place.line, scope, source))
            rs_reading_refuse(r, gap->place, gap->cause);
        if (within && runs_with(gap->place.line, scope, source) && !group->origin.call &&
            gap->numbers && doubtful && (r->companions->matrix->sparse || !r->has_weights))
            rs_reading_refuse(r, gap->place,
                              rs_pool_format(r->pool,
                                             "%s, and the table beside it seems to lack entries",
                                             gap->cause));
    }
}

/* Whether the numbers speak against a reading that meets next to no conditions. */
static bool is_contradicted(const rs_reading *r) {
    const rs_file_array *weights = r->arrays[RS_PART_WEIGHTS];
    if (r->trial.scheme != RS_SCHEME_RK)
        return false;
    /* Any list can be cut into rows, so something else must show that this one was meant to be. */
    if (r->companions->matrix->rank < 2 && r->stages > 2 && r->fit.repaired < 2 &&
        (r->sums_matched < 2 || r->sums_missed > 2))
        return true;
    if (r->fit.order > 0 || r->weights_from_row || !weights)
        return false;
    /* No one wrong entry spoils both the sum of the weights and the sums of the rows. */
    if (r->sums_missed > 0 && r->sums_missed >= r->sums_matched)
        return true;
    /* Richer kinds of method have further matrices, and weights that need not sum to 1. */
    const bool unexplained =
        r->fit.repaired < 2 && r->sums_matched < 2 && r->embedded_fit.order < 2;
    return (unexplained && !r->companions->alone) ||
           (r->stages > 3 && rs_vector_sums_to(weights, 0));
}

/* Such as Euler's method with Heun's beside it. */
static bool is_lower_of_pair(const rs_reading *r) {
    return r->fit.order == 1 && r->embedded_fit.order == 2 && r->weights_named &&
           r->trial.scheme == RS_SCHEME_RK && (!r->difference || r->stages < 4);
}

/* A table that the conditions do not support goes to the check only if it is plainly laid out and
 * sure to get a fault there. */
static void check_order(rs_assembly *a, const rs_group *group, bool declared) {
    rs_reading *r = a->reading;
    const rs_file_array *matrix = r->companions->matrix;
    const rs_claims *claims = &a->claims.orders;
    if (rs_fit_is_method(r->fit) || is_lower_of_pair(r))
        return;
    const bool named =
        r->companions->letter ||
        (group->suggests_method && (r->weights_named || r->whole_array || claims->ode));
    const bool plain = (r->weights_named || r->weights_from_row || r->whole_array) &&
                       r->cost < 0.75 && !is_contradicted(r);
    if (!named || !(plain || declared))
        rs_reading_refuse(r, matrix->place,
                          rs_pool_format(r->pool,
                                         "no reading of %s meets the order conditions; name "
                                         "the arrays with --map alpha=NAME,b=NAME",
                                         matrix->name));
    if (r->fit.order == 1 && !claims->ode && !r->sums_missed &&
        !rs_reading_has_term(r, rs_term_is_miscomputed) && !(declared && r->stages == 1))
        rs_reading_refuse(r, matrix->place,
                          rs_pool_format(r->pool,
                                         "%s and its weights reach only order 1 and claim no "
                                         "order, so they may be no method at all; state the order "
                                         "with --map order=N",
                                         matrix->name));
}

static bool is_neither_0_nor_1(const rs_term *term) {
    return term->x != 0 && term->x != 1;
}

/* The name claims order 1, unless the numbers are those of one of Euler's improvements. */
static void claim_for_euler(rs_assembly *a, const rs_group *group) {
    const rs_reading *r = a->reading;
    const bool euler = group->names_euler || rs_mentions(r->companions->matrix->name, "euler");
    if (euler && r->fit.order == 1 && !a->claims.orders.ode &&
        (rs_reading_extent(r, RS_PART_WEIGHTS) == 1 || !rs_reading_has_term(r, is_neither_0_nor_1)))
        a->claims.orders.ode = 1;
}

bool rs_accept_reading(rs_assembly *assembly, const rs_group *group, const rs_source *source,
                       bool declared) {
    rs_reading *r = assembly->reading;
    /* An unknown entry is the likelier cause of any other trouble. */
    const char *problem = r->problem;
    const rs_place place = r->problem_place;
    r->problem = NULL;
    claim_for_euler(assembly, group);
    check_known(assembly);
    check_shapes(r);
    if (problem)
        rs_reading_refuse(r, place, problem);
    check_no_coupling(assembly);
    check_gaps(r, group, source);
    check_weights(assembly);
    check_order(assembly, group, declared);
    return rs_is_meant_as_table(assembly, group) ||
           (declared && r->companions->letter && r->has_weights && !r->weights_from_row);
}
