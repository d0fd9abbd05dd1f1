#include "import/roles/assemble.h"

#include <math.h>

#include "base/memory.h"
#include "import/roles/layouts.h"
#include "import/roles/remarks.h"

static bool is_unknown(const rs_term *term) {
    return term->state == RS_TERM_UNKNOWN;
}

/* `role` is the one that the table can do without, or NULL. */
static void refuse_unknown(rs_reading *r, const rs_term *term, const char *role) {
    char *label = rs_term_label(term);
    const char *cause = term->value->kind == RS_VALUE_STRING
                            ? rs_pool_format(r->pool, "'%.40s' is no number", term->value->text)
                        : term->value->text ? term->value->text
                                            : "it is not evaluated";
    rs_reading_refuse(r, term->value->place, "%s is unknown: %s%s", label, cause,
                      role ? rs_pool_format(r->pool, "; --map %s=none checks the rest", role) : "");
    free(label);
}

static void check_known(const rs_assembly *a) {
    static const char *const optional[RS_PART_COUNT] = {[RS_PART_EMBEDDED] = "bhat",
                                                        [RS_PART_ALPHA_SUMS] = "alpha_sums",
                                                        [RS_PART_GAMMA_SUMS] = "gamma_sums"};
    rs_reading *r = a->reading;
    const rs_term *unknown = rs_reading_find_term(r, is_unknown);
    const char *role = NULL;
    for (rs_part part = RS_PART_EMBEDDED; part < RS_PART_COUNT; part++)
        for (int j = 0; j < r->stages; j++)
            role = unknown == &r->terms[part][j] ? optional[part] : role;
    if (unknown)
        refuse_unknown(r, unknown, role);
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

/* The last row of any table whose last node is 1 has some order. It is the weights only if the
 * file shows so in another way, or its order is what so many stages are spent on. */
static bool last_row_is_weights(rs_reading *r, const rs_claims *claims) {
    const int n = rs_reading_extent(r, RS_PART_WEIGHTS);
    if (rs_reading_is_coupled(r))
        return r->fit.but_for_one > 0 ||
               rs_reading_term(r, RS_PART_COUPLING, r->rows - 1, r->rows - 2)->state ==
                   RS_TERM_KNOWN;
    const bool solves_last_stage = n == r->rows && !rs_reading_is_explicit(r);
    if (r->has_embedded && rs_word_is_embedded(r->embedded_word) && r->fit.but_for_one >= 1)
        return true;
    const int order = FLINT_MAX(rs_reading_order(r, RS_PART_WEIGHTS, 6), r->fit.but_for_one);
    if (order < 2)
        return (order == 1 && (claims->ode == 1 || (r->in_pair && r->rows == 2))) ||
               (solves_last_stage && rs_reading_is_damaged(r) &&
                (order == 1 || r->companions->letter == RS_WORD_A) &&
                (r->arrays[RS_PART_DIAGONAL] || r->sums_missed || claims->ode || r->in_pair));
    const rs_file_array *nodes = r->arrays[RS_PART_ALPHA_SUMS];
    const bool has_no_node = nodes && !nodes->sparse && rs_reading_is_explicit(r) &&
                             r->terms[RS_PART_ALPHA_SUMS][n].state == RS_TERM_ABSENT;
    if (r->has_embedded || claims->ode || r->in_pair || has_no_node)
        return true;
    if (rs_reading_is_explicit(r))
        return order >= FLINT_MIN(n, 3) + 2 * (n >= 6) + (n >= 8);
    /* A fully implicit method has about twice as high an order as it has stages. */
    return rs_reading_is_triangular(r, false) ? solves_last_stage
                                              : order >= FLINT_MIN(2 * r->rows - 2, 6);
}

static void check_weights(const rs_assembly *a) {
    rs_reading *r = a->reading;
    const rs_file_array *matrix = r->companions->matrix, *weights = r->arrays[RS_PART_WEIGHTS];
    if (r->stages > RS_MAX_STAGES)
        rs_reading_refuse(r, matrix->place, "%s has %d stages, more than the limit of %d",
                          matrix->name, r->stages, RS_MAX_STAGES);
    if (!r->has_weights || (r->weights_from_row && !last_row_is_weights(r, &a->claims.orders)))
        rs_reading_refuse(r, matrix->place,
                          "the table that starts with %s has no weights; "
                          "name them with --map b=NAME, or is the file cut short?",
                          matrix->name);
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
                          "%s holds whole numbers that are weights only once "
                          "divided by %g, and no such division was found",
                          weights->name, sum);
}

/* What is left of a Rosenbrock table without its second matrix may pass for a Runge-Kutta one. */
static void check_no_coupling(const rs_assembly *a) {
    rs_reading *r = a->reading;
    const rs_companions *all = r->companions;
    if (r->trial.scheme != RS_SCHEME_RK || a->scheme == RS_SCHEME_RK ||
        a->marker->scheme == RS_SCHEME_RK || r->unpacked->stored_form)
        return;
    for (int k = 0; k < all->count; k++) {
        const rs_companion *c = &all->items[k];
        const rs_file_array *array = c->array;
        if (c->affinity == RS_REMOTE || array->opaque || array->outer ||
            (array->family && c->affinity < RS_OWN) || rs_reading_uses(r, array) ||
            !rs_rows_extent(array) || !rs_reading_is_explicit(r))
            continue;
        const bool matrix = array->rank == 2, weak = r->fit.but_for_one < 3;
        if (c->word == RS_WORD_C && matrix && weak)
            rs_reading_refuse(r, array->place,
                              "%s suggests the transformed form, but the table "
                              "has no gamma; name it with --map gamma=NAME",
                              array->name);
        if (c->word == RS_WORD_GAMMA &&
            (matrix || (weak && all->alone && (array->rank || array->name[1]))))
            rs_reading_refuse(r, array->place,
                              "%s suggests a Rosenbrock table, but no matrix "
                              "gamma or c fits %s; name it with --map gamma=NAME, or "
                              "read a Runge-Kutta table with --scheme rk",
                              array->name, all->matrix->name);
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
                "row %d of %s has %d entries, but needs %d", row + 1, array->name,
                rs_row_length(array, row), wanted);
    }
    const bool many_missed = r->sums_missed > 3 && !r->weights_named && !r->unpacked->stored_form &&
                             !r->arrays[RS_PART_DIAGONAL];
    const bool few_weights = matrix->family && r->has_weights && !r->sums_matched &&
                             rs_reading_extent(r, RS_PART_WEIGHTS) + 1 < r->rows;
    if ((many_missed || few_weights) && r->fit.but_for_one < 2 && !rs_reading_is_coupled(r))
        rs_reading_refuse(
            r, matrix->place, "%s seems to be only a part of a table, since %s; " RS_USE_PROBE,
            matrix->name,
            many_missed ? "many of its rows miss their nodes" : "its last stages have no weights");
    if (r->unpacked->transposed)
        rs_reading_refuse(r, matrix->place,
                          "%s makes a method only with its rows and columns "
                          "exchanged; if the program reads it so, give --map alpha=%s.T",
                          matrix->name, matrix->name);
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
    const bool doubtful = r->fit.order < 2 || r->sums_missed;
    for (int k = 0; k < source->gap_count; k++) {
        const rs_gap *gap = &source->gaps[k];
        const bool within = holds_line(scope, gap->place.line);
        if (gap->runaway && runs_with(gap->place.line, scope, source))
            rs_reading_refuse(r, gap->place, "%s", gap->cause);
        if (within && runs_with(gap->place.line, scope, source) && !group->origin.call &&
            gap->numbers && doubtful && (r->companions->matrix->sparse || !r->has_weights))
            rs_reading_refuse(r, gap->place, "%s, and the table beside it seems to lack entries",
                              gap->cause);
    }
}

/* Sums that the program computes from the entries agree whatever the entries are. They start in one
 * place, or are decimals that nobody typed. */
static bool has_typed_nodes(const rs_reading *r) {
    const rs_term *nodes = r->terms[RS_PART_ALPHA_SUMS];
    for (int i = 1; i < r->stages; i++) {
        const rs_source_number *number = nodes[i].value ? nodes[i].value->number : NULL;
        if (number && !number->literal &&
            (number->number.digits > RS_LONGEST_EXACT_DECIMAL ||
             (nodes[i].place.line == nodes[i - 1].place.line &&
              nodes[i].place.column == nodes[i - 1].place.column)))
            return false;
    }
    return r->sums_matched > 0;
}

static bool is_neither_0_nor_1(const rs_term *term) {
    return term->x != 0 && term->x != 1;
}

/* A wrong entry of a matrix leaves order 1, and so does a matrix that is no method's. The check
 * finds nothing wrong with that order, so the file has to show that it is meant. */
static void check_first_order(rs_assembly *a, bool declared) {
    rs_reading *r = a->reading;
    const rs_file_array *matrix = r->companions->matrix;
    const bool lower_of_pair = r->embedded_fit.order == 2 && r->weights_named &&
                               !rs_reading_is_coupled(r) && (!r->difference || r->stages < 4);
    const bool confirmed =
        has_typed_nodes(r) && (r->companions->letter || r->in_pair || declared) &&
        (r->weights_named || r->weights_from_row || declared) && !rs_reading_is_coupled(r);
    const bool euler =
        (r->in_pair || r->stages == 1) && !rs_reading_find_term(r, is_neither_0_nor_1);
    if (r->fit.order != 1 || euler || a->claims.orders.ode || r->sums_missed || lower_of_pair ||
        confirmed || rs_reading_find_term(r, rs_term_is_miscomputed) ||
        (declared && r->stages == 1))
        return;
    a->unexplained_first_order = true;
    if (r->stages < 3 || (has_typed_nodes(r) && !rs_reading_is_coupled(r)))
        rs_reading_refuse(
            r, matrix->place,
            "%s and its weights reach only order 1 and claim no order, so they may be "
            "no method at all; state the order with --map order=N",
            matrix->name);
}

/* The name claims order 1, unless the numbers are those of one of Euler's improvements. */
static void claim_for_euler(rs_assembly *a, const rs_group *group) {
    const rs_reading *r = a->reading;
    const bool euler = group->names_euler || rs_mentions(r->companions->matrix->name, "euler");
    if (euler && r->fit.order == 1 && !a->claims.orders.ode &&
        (rs_reading_extent(r, RS_PART_WEIGHTS) == 1 ||
         !rs_reading_find_term(r, is_neither_0_nor_1)))
        a->claims.orders.ode = 1;
}

void rs_find_refusal(rs_assembly *assembly, const rs_group *group, const rs_source *source,
                     bool declared) {
    rs_reading *r = assembly->reading;
    /* An unknown entry is the likelier cause of any other trouble. */
    const char *problem = r->problem;
    const rs_place place = r->problem_place;
    r->problem = NULL;
    claim_for_euler(assembly, group);
    if (rs_programs_exhausted(r->trial.programs))
        rs_reading_refuse(r, r->companions->matrix->place,
                          "the file's arrays allow more readings than can be tried");
    check_known(assembly);
    check_shapes(r);
    if (problem)
        rs_reading_refuse(r, place, "%s", problem);
    check_no_coupling(assembly);
    check_gaps(r, group, source);
    check_weights(assembly);
    check_first_order(assembly, declared);
}
