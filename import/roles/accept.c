#include "import/roles/accept.h"

#include <math.h>

#include "base/memory.h"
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
    for (const rs_companion *c = all->items; c < all->items + all->count; c++) {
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
    return !rs_reading_is_explicit(r) || r->has_embedded || claims->ode || r->in_pair ||
           has_no_node || order >= FLINT_MIN(n, 4) + (n >= 6) + (n >= 8);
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

/* What is left of a Rosenbrock table without its second matrix may pass for a Runge-Kutta one. */
static void check_no_coupling(const rs_assembly *a) {
    rs_reading *r = a->reading;
    const rs_companions *all = r->companions;
    if (r->trial.scheme != RS_SCHEME_RK || a->scheme == RS_SCHEME_RK ||
        a->marker->scheme == RS_SCHEME_RK)
        return;
    for (const rs_companion *c = all->items; c < all->items + all->count; c++) {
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
        if (c->word == RS_WORD_GAMMA &&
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
    for (const rs_gap *gap = source->gaps; gap < source->gaps + source->gap_count; gap++) {
        const bool within = holds_line(scope, gap->place.line);
        if (gap->runaway && runs_with(gap->place.line, scope, source))
            rs_reading_refuse(r, gap->place, gap->cause);
        if (within && !group->origin.call && gap->numbers && doubtful &&
            (r->companions->matrix->sparse || !r->has_weights))
            rs_reading_refuse(r, gap->place,
                              rs_pool_format(r->pool,
                                             "%s, and the table beside it seems to lack entries",
                                             gap->cause));
    }
}

static bool any_term(const rs_reading *r, bool (*holds)(const rs_term *)) {
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < term_count(r, part); k++)
            if (holds(&r->terms[part][k]))
                return true;
    return false;
}

static bool is_unknown(const rs_term *term) {
    return term->state == RS_TERM_UNKNOWN;
}

static bool is_fraction(const rs_term *term) {
    return term->x != floor(term->x);
}

/* A table that the conditions do not support goes to the check only if it is plainly laid out and
 * sure to get a fault there. */
static void check_order(rs_assembly *a, const rs_group *group, bool declared) {
    rs_reading *r = a->reading;
    const rs_file_array *matrix = r->companions->matrix;
    rs_claims *claims = &a->claims.orders;
    const bool euler = group->names_euler || rs_mentions(matrix->name, "euler");
    if (rs_fit_is_method(r->fit) || (r->fit.order == 1 && r->embedded_fit.order >= 2 &&
                                     r->weights_named && r->trial.scheme == RS_SCHEME_RK))
        return;
    if (r->fit.order == 1 && !claims->ode && rs_reading_extent(r, RS_PART_WEIGHTS) == 1 && euler)
        claims->ode = 1;
    const bool named =
        r->companions->letter && (r->weights_named || r->weights_from_row || declared);
    if (!named || (r->cost >= 0.75 && !declared))
        rs_reading_refuse(r, matrix->place,
                          rs_pool_format(r->pool,
                                         "no reading of %s meets the order conditions; name "
                                         "the arrays with --map alpha=NAME,b=NAME",
                                         matrix->name));
    if (r->fit.order == 1 && !claims->ode && !r->sums_missed &&
        !any_term(r, rs_term_is_miscomputed) && !(declared && r->stages == 1))
        rs_reading_refuse(r, matrix->place,
                          rs_pool_format(r->pool,
                                         "%s and its weights reach only order 1 and claim no "
                                         "order, so they may be no method at all; state the order "
                                         "with --map order=N",
                                         matrix->name));
}

static bool has_off_diagonal(const rs_reading *r) {
    for (int k = 0; k < r->size * r->size; k++)
        if (k / r->size != k % r->size && r->terms[RS_PART_STAGE][k].x != 0)
            return true;
    return false;
}

static bool is_beyond_doubt(const rs_assembly *a, const rs_group *group) {
    const rs_reading *r = a->reading;
    const rs_file_array *matrix = r->companions->matrix;
    const int names = (r->companions->letter != RS_WORD_NONE) + r->weights_named;
    const bool context = group->suggests_method || rs_name_suggests_method(matrix->name);
    const bool claim = a->claims.orders.ode > 0, coupled = r->trial.scheme != RS_SCHEME_RK;
    const bool nodes = r->sums_matched > 0 && !r->sums_missed;
    if (r->fit.order >= 3 || r->fit.repaired >= 4)
        return true;
    if (!r->companions->letter && matrix->rank < 2 && !nodes)
        return false;
    if (r->fit.repaired >= 3)
        return names || r->sums_matched > 1;
    if (r->fit.order == 2 && (!r->weights_from_row || r->has_embedded || claim))
        return names + context + nodes + claim + r->has_embedded >=
               2 + (!has_off_diagonal(r) || matrix->rank < 2);
    if (group->intermediate || !r->companions->letter)
        return false;
    if (r->stages == 1)
        return names == 2 && r->fit.order == 1 && (context || claim);
    const bool stored_sums = r->arrays[RS_PART_ALPHA_SUMS] != NULL;
    if (!any_term(r, is_fraction) && !claim)
        return names == 2 && stored_sums && coupled && any_term(r, is_unknown);
    if (!r->weights_named)
        return r->sums_matched > 2 || (r->weights_from_row && r->companions->letter == RS_WORD_A &&
                                       (claim || (coupled && matrix->family) ||
                                        (r->stages > 2 && r->embedded_fit.order > 0)));
    const bool triangular = rs_reading_is_explicit(r) && has_off_diagonal(r);
    return r->sums_matched > 1 || 2 * triangular + (r->fit.order == 1) + stored_sums +
                                          r->sums_matched + 2 * claim + context + coupled +
                                          (r->embedded_fit.order > 0) >=
                                      4;
}

bool rs_accept_reading(rs_assembly *assembly, const rs_group *group, const rs_source *source,
                       bool declared) {
    rs_reading *r = assembly->reading;
    /* An unknown entry is the likelier cause of any other trouble. */
    const char *problem = r->problem;
    const rs_place place = r->problem_place;
    r->problem = NULL;
    check_known(assembly);
    check_shapes(r);
    if (problem)
        rs_reading_refuse(r, place, problem);
    check_no_coupling(assembly);
    check_gaps(r, group, source);
    check_weights(assembly);
    check_order(assembly, group, declared);
    return is_beyond_doubt(assembly, group) ||
           (declared && r->companions->letter && r->has_weights && !r->weights_from_row);
}
