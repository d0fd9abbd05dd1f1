#include "import/roles/collect.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "import/roles/accept.h"
#include "import/roles/evidence.h"
#include "import/roles/naming.h"
#include "import/roles/other_methods.h"
#include "import/roles/search.h"

enum { MOST_TRIED = 2000 }; /* arrays of one group that are examined one by one */

/* An array that may be a stage matrix, and its best reading. */
typedef struct {
    rs_companions companions;
    rs_reading reading;
    rs_assembly assembly;
    bool read, certain, plausible, nystrom;
    double score;             /* of the reading, whether or not it is then refused */
    const char *part;         /* of an IMEX pair whose names do not tell; or NULL */
    bool outdone;             /* a better reading has its arrays */
    const char *other_method; /* what it is instead of a table, or NULL */
} attempt;

typedef struct {
    rs_candidate_list *list;
    const rs_source *source;
    const rs_collector *collector;
    rs_pool pool;
    rs_group group;
    attempt *attempts;
    int count;
} group_reader;

/* Two readings bear on each other only if they are near, which keeps the time linear. */
enum { NEAR_ATTEMPTS = 64 };

static attempt *first_near(const group_reader *g, const attempt *a) {
    return g->attempts + FLINT_MAX(0, a - g->attempts - NEAR_ATTEMPTS);
}

static attempt *end_of_near(const group_reader *g, const attempt *a) {
    return g->attempts + FLINT_MIN(g->count, a - g->attempts + NEAR_ATTEMPTS + 1);
}

static bool is_declared(const group_reader *g) {
    const rs_collector *c = g->collector;
    return c->typeset || c->marker->line || c->map->count;
}

static rs_scheme part_scheme(const rs_collector *c) {
    return c->scheme == RS_SCHEME_ARK ? RS_SCHEME_RK : c->scheme;
}

static void read_matrix(group_reader *g, attempt *a, const rs_file_array *partner_weights) {
    const rs_collector *c = g->collector;
    const rs_search search = {&a->companions,
                              c->estimator,
                              &g->pool,
                              part_scheme(c) ? part_scheme(c) : c->marker->scheme,
                              c->form        ? c->form
                              : c->map->form ? c->map->form
                                             : c->marker->form,
                              c->marker->stages,
                              c->difference_name,
                              partner_weights,
                              g->group.null_weights};
    if (a->read)
        rs_reading_clear(&a->reading);
    a->read = rs_find_reading(&a->reading, &search);
}

static bool is_pair_of_tags(const attempt *a, const attempt *b) {
    const rs_file_array *first = a->companions.matrix, *second = b->companions.matrix;
    const bool named = a->companions.letter || rs_name_suggests_method(first->name);
    return a->companions.letter == b->companions.letter && named &&
           rs_tags_make_pair(first->parsed.matrix_tag, second->parsed.matrix_tag);
}

/* An explicit and a diagonally implicit table with one vector of nodes are a pair by any names. */
static void find_unnamed_pair(group_reader *g, attempt *a) {
    const rs_reading *r = &a->reading;
    for (attempt *b = first_near(g, a); b < end_of_near(g, a); b++) {
        const rs_reading *other = &b->reading;
        if (!a->read || !b->read || a->part || b->part || !r->arrays[RS_PART_ALPHA_SUMS] ||
            r->arrays[RS_PART_ALPHA_SUMS] != other->arrays[RS_PART_ALPHA_SUMS] ||
            r->rows != other->rows || !rs_reading_is_explicit(r) || rs_reading_is_explicit(other) ||
            FLINT_MAX(r->sums_missed, other->sums_missed) > 1 ||
            r->sums_matched + other->sums_matched < 2 || is_pair_of_tags(a, b))
            continue;
        /* A predictor has the same nodes, and a lower order. */
        if (r->fit.repaired < FLINT_MIN(other->fit.order, 3))
            continue;
        a->part = rs_pair_key(RS_EXPLICIT);
        b->part = rs_pair_key(RS_IMPLICIT);
    }
}

static bool have_one_size(const attempt *a, const attempt *b) {
    const rs_file_array *first = a->companions.matrix, *second = b->companions.matrix;
    return a->reading.rows == b->reading.rows ||
           (!first->sparse && first->rows == second->rows && first->columns == second->columns);
}

/* The other table of its pair, or NULL. */
static const attempt *partner_of(const group_reader *g, const attempt *a) {
    for (const attempt *b = first_near(g, a); b < end_of_near(g, a) && a->read; b++)
        if (b->read && have_one_size(a, b) &&
            rs_reading_is_explicit(&b->reading) != rs_reading_is_explicit(&a->reading) &&
            (is_pair_of_tags(a, b) || (a->part && b->part)))
            return b;
    return NULL;
}

/* The explicit table of a pair often has the implicit one's weights, and does not repeat them. */
static void share_weights(group_reader *g, attempt *a) {
    const attempt *partner = partner_of(g, a);
    if (!partner || !a->reading.weights_from_row || !rs_reading_is_explicit(&a->reading))
        return;
    const rs_reading *r = &partner->reading;
    /* With fewer stages than rows, each table has its weights under its stages. */
    if (!r->has_weights || r->stages < r->rows || r->rows != a->reading.rows)
        return;
    const rs_file_array *source = r->arrays[RS_PART_WEIGHTS];
    rs_file_array *weights = RS_POOL_NEW(&g->pool, rs_file_array, 1);
    *weights =
        rs_file_array_like(source ? source : partner->companions.matrix, 1, 1, r->stages, &g->pool);
    memcpy(weights->terms, r->terms[RS_PART_WEIGHTS], sizeof(rs_term) * (size_t)r->stages);
    for (int j = 0; j < r->stages; j++)
        weights->terms[j].implied = false;
    if (!source)
        weights->name = rs_pool_format(&g->pool, "the last row of %s", weights->name);
    read_matrix(g, a, weights);
}

static void judge(group_reader *g, attempt *a) {
    const rs_collector *c = g->collector;
    rs_reading *r = &a->reading;
    if (!a->read || r->fit.order < 3)
        a->other_method = rs_recognise_nystrom(&a->companions, &g->pool);
    a->nystrom = a->other_method != NULL;
    if (!a->other_method && (!a->read || r->fit.order < 3))
        a->other_method =
            rs_recognise_low_storage(a->companions.matrix, &g->group, c->estimator, &g->pool);
    if (!a->other_method && (!a->read || r->fit.order < 2))
        a->other_method = rs_recognise_multistep(a->companions.matrix, &g->group, &g->pool);
    if (!a->other_method)
        a->other_method = rs_recognise_general_linear(&a->companions, &g->pool);
    a->certain = a->other_method || (!a->read && a->companions.letter == RS_WORD_A &&
                                     rs_has_vectors_of_table(a->companions.matrix, &g->group));
    if (!a->read || a->other_method)
        return;
    a->score = rs_reading_score(r);
    const bool one_method =
        a->companions.alone || rs_group_is_gathered(&g->group) || partner_of(g, a);
    a->assembly = (rs_assembly){r, rs_find_claims(r, c->marker->claims, one_method),
                                .marker = c->marker, .scheme = part_scheme(c), .origin = c->origin};
    if (r->has_weights)
        a->assembly.dense = rs_find_dense(r, c->marker->stages > 0);
    a->certain = rs_accept_reading(&a->assembly, &g->group, g->source, is_declared(g));
    a->plausible = rs_may_be_spoiled_table(&a->assembly, &g->group);
}

/* One table of a pair vouches for the other. */
static void share_certainty(const group_reader *g, attempt *a) {
    const attempt *partner = partner_of(g, a);
    a->certain |= partner && partner->certain && a->assembly.reading && a->reading.has_weights;
}

static int literal_count(const rs_reading *r) {
    int count = 0;
    for (int k = 0; k < r->size * r->size; k++) {
        const rs_value *value = r->terms[RS_PART_STAGE][k].value;
        count += value && value->kind == RS_VALUE_NUMBER && value->number->literal;
    }
    return count;
}

static bool is_better(const attempt *a, const attempt *b) {
    const double gain = a->score - b->score;
    if (a->certain != b->certain || gain != 0)
        return a->certain != b->certain ? a->certain : gain > 0;
    const int literals = literal_count(&a->reading) - literal_count(&b->reading);
    return literals ? literals > 0 : a < b;
}

/* A matrix of predictors beside the stage matrix makes no second table with the same vectors. */
static bool outdoes(const attempt *better, const attempt *a) {
    const rs_reading *r = &a->reading;
    if (rs_assembly_uses(&better->assembly, a->companions.matrix))
        return true;
    bool shares = false;
    for (rs_part part = RS_PART_WEIGHTS; part < RS_PART_COUNT; part++)
        shares |= r->arrays[part] && rs_reading_uses(&better->reading, r->arrays[part]);
    const bool same_tag = strcmp(a->companions.matrix->parsed.matrix_tag,
                                 better->companions.matrix->parsed.matrix_tag) == 0;
    if (same_tag)
        return shares || !rs_fit_is_method(r->fit);
    const bool own_weights =
        r->weights_named && !rs_reading_uses(&better->reading, r->arrays[RS_PART_WEIGHTS]);
    return shares && !own_weights && !rs_fit_is_method(r->fit) && !is_pair_of_tags(a, better) &&
           !a->part;
}

/* A Nystrom method for y'' = f(t, y, y') has a Runge-Kutta table for y' as one of its halves. */
static bool is_half_of_nystrom(const group_reader *g, const attempt *a) {
    for (const attempt *b = first_near(g, a); b < end_of_near(g, a) && !a->nystrom; b++)
        if (b->nystrom && b->companions.matrix->rows == a->companions.matrix->rows && g->count <= 6)
            return true;
    return false;
}

/* Among the many matrices of a stochastic or general linear method, some reach order 2 with one
 * vector or another. */
static bool is_chance_match(const group_reader *g, const attempt *a) {
    const rs_reading *r = &a->reading;
    const bool named =
        a->companions.letter == RS_WORD_A && (r->weights_named || r->weights_from_row);
    if (!a->assembly.reading || r->fit.repaired >= 3 || named || r->weights_named ||
        partner_of(g, a))
        return false;
    for (const attempt *b = first_near(g, a); b < end_of_near(g, a); b++)
        if (b != a && b->certain && b->companions.letter == RS_WORD_A &&
            (b->other_method || b->score > a->score || (b->score == a->score && b < a)))
            return true;
    return false;
}

static void find_outdone(group_reader *g) {
    for (int k = 0; k < g->count; k++) {
        attempt *a = &g->attempts[k];
        a->outdone = is_half_of_nystrom(g, a) || is_chance_match(g, a);
    }
    for (int k = 0; k < g->count; k++) {
        attempt *a = &g->attempts[k];
        for (const attempt *b = first_near(g, a); b < end_of_near(g, a) && !a->outdone; b++) {
            if (b == a || !b->assembly.reading || !b->reading.has_weights)
                continue;
            a->outdone = a->assembly.reading
                             ? outdoes(b, a) && is_better(b, a)
                             : b->certain && rs_assembly_uses(&b->assembly, a->companions.matrix);
        }
    }
}

static bool has_role(const group_reader *g, const attempt *a, const rs_file_array *array) {
    for (const attempt *b = first_near(g, a); b < end_of_near(g, a); b++)
        if (b->assembly.reading && !b->outdone && b->certain &&
            rs_assembly_uses(&b->assembly, array))
            return true;
    return false;
}

static void list_unchecked(const group_reader *g, const attempt *a, rs_tableau *table) {
    enum { MOST_LISTED = 12 };
    const rs_companions *all = &a->companions;
    int count = 0;
    for (int n = 0; n < all->count && count < MOST_LISTED; n++) {
        const rs_companion *c = &all->items[n];
        const rs_file_array *array = c->array;
        bool numbers = array->oversized;
        for (int k = 0; array->terms && k < array->rows * array->columns; k++)
            numbers |= array->terms[k].x != 0;
        const bool unknown = rs_is_unknown_value(array) && c->affinity > RS_REMOTE &&
                             rs_word_is_coefficient(c->word);
        const bool shown_whole = array->whole && array->whole->family && array->whole->rows > 3;
        if (!(unknown || (array->rank && numbers)) || array->outer || shown_whole ||
            rs_assembly_uses(&a->assembly, array) || has_role(g, a, array))
            continue;
        rs_tableau_add_variable(table, NULL, array->passed_as ? array->passed_as : array->name,
                                array->place.line);
        count++;
    }
}

static rs_candidate *add_candidate(const group_reader *g, const rs_file_array *array,
                                   bool certain) {
    rs_candidate *c = rs_candidate_add(g->list);
    const rs_scope *scope = g->group.origin.scope;
    const bool inside = array->place.line >= scope->place.line &&
                        (array->place.line <= scope->last_line || !scope->parent);
    c->place = inside ? array->place : g->group.origin.call ? g->group.place : scope->place;
    c->place = c->place.line ? c->place : (rs_place){1, 1};
    c->certain = certain;
    c->scope = scope;
    c->gathered = rs_group_is_gathered(&g->group) && !g->group.intermediate;
    rs_name_candidate(c, &g->group, array);
    return c;
}

static rs_candidate *add_refusal(const group_reader *g, const rs_file_array *array, bool certain,
                                 const char *reason) {
    rs_candidate *c = add_candidate(g, array, certain);
    c->reason = rs_format("%s:%d: %s", g->collector->origin, c->place.line, reason);
    rs_candidate_record_array(c, array);
    return c;
}

static void add_attempt(group_reader *g, attempt *a) {
    const rs_file_array *matrix = a->companions.matrix;
    const rs_reading *r = &a->reading;
    if (a->outdone || !(a->certain || a->companions.letter || a->plausible))
        return;
    if (a->other_method || !a->read) {
        add_refusal(g, matrix, a->certain,
                    a->other_method ? a->other_method
                    : matrix->oversized
                        ? rs_pool_format(&g->pool, "%s has more than the limit of %d stages",
                                         matrix->name, RS_MAX_STAGES)
                        : rs_pool_format(&g->pool,
                                         "%s has %d entries, which make no square or "
                                         "triangular matrix",
                                         matrix->name, matrix->rows * matrix->columns));
        g->list->items[g->list->count - 1].score = -1;
        return;
    }
    rs_candidate *c = add_candidate(g, matrix, a->certain);
    rs_candidate_record(c, r);
    c->plausible = a->plausible;
    if (a->part)
        rs_tableau_set_text(&c->tag, a->part);
    rs_error error;
    if (r->problem)
        c->reason =
            rs_format("%s:%d: %s", g->collector->origin,
                      r->problem_place.line ? r->problem_place.line : c->place.line, r->problem);
    else if (rs_assemble(&c->table, &a->assembly, &error) != RS_OK)
        c->reason = rs_copy_string(error.message);
    if (!c->table)
        return;
    list_unchecked(g, a, c->table);
    c->richness += (c->table->claims.ode > 0) + rs_tableau_has(c->table, RS_PART_DENSE);
}

static bool was_attempted(const group_reader *g, const rs_file_array *array) {
    for (int k = 0; k < g->count; k++)
        if (g->attempts[k].companions.matrix == array)
            return true;
    return false;
}

static bool is_unknown_matrix(const rs_file_array *array) {
    return rs_is_unknown_value(array) && array->parsed.word == RS_WORD_A && !array->whole;
}

static void refuse_unknown_matrices(group_reader *g, int own_count, bool beside_table) {
    bool weights = false;
    for (int k = 0; k < own_count; k++)
        weights |= g->group.arrays.items[k]->parsed.word == RS_WORD_B &&
                   g->group.arrays.items[k]->rank == 1;
    for (int k = 0, tried = 0; k < own_count && tried < MOST_TRIED; k++) {
        const rs_file_array *array = g->group.arrays.items[k];
        if (!is_unknown_matrix(array) || (beside_table && !*array->parsed.tag))
            continue;
        tried++;
        const char *cause = array->terms->value->text;
        const bool certain =
            !rs_blames_parameter(cause) && rs_has_vectors_of_table(array, &g->group);
        add_refusal(g, array, certain,
                    rs_pool_format(&g->pool, "%s is unknown: %s", array->name, cause))
            ->score = weights ? 0 : -2;
    }
}

static void refuse_other_methods(group_reader *g, int own_count) {
    for (int k = 0, tried = 0; k < own_count && tried < MOST_TRIED; k++) {
        const rs_file_array *array = g->group.arrays.items[k];
        if (!array->rank || was_attempted(g, array))
            continue;
        tried++;
        const char *method =
            rs_recognise_low_storage(array, &g->group, g->collector->estimator, &g->pool);
        if (!method)
            method = rs_recognise_multistep(array, &g->group, &g->pool);
        if (method)
            add_refusal(g, array, true, method);
    }
}

/* The stages of some small methods are written out in the stepper, and only these are stored. */
static void refuse_lone_error_weights(group_reader *g, int own_count) {
    for (int k = 0; k < own_count && g->group.suggests_method; k++) {
        const rs_file_array *array = g->group.arrays.items[k];
        const rs_word word = array->parsed.word;
        if (rs_word_is_embedded(word) && word != RS_WORD_ERROR &&
            (rs_vector_sums_to(array, 0) || rs_vector_sums_to(array, 1))) {
            add_refusal(g, array, true,
                        rs_pool_format(&g->pool,
                                       "%s holds the weights of an error estimate, but no stage "
                                       "matrix goes with it; name one with --map alpha=NAME",
                                       array->name));
            return;
        }
    }
}

static void add_other_arrays(group_reader *g, int own_count) {
    bool beside_table = false;
    for (int k = 0; k < g->count; k++)
        beside_table |= g->attempts[k].certain;
    const int before = g->list->count;
    refuse_unknown_matrices(g, own_count, beside_table);
    if (!beside_table)
        refuse_other_methods(g, own_count);
    if (!g->count && g->list->count == before && g->group.origin.record)
        refuse_lone_error_weights(g, own_count);
}

/* A method of one stage has nothing below the diagonal, so a file may have no such array. */
static void add_empty_matrices(group_reader *g) {
    const rs_file_array *weights = NULL;
    for (int k = 0; k < g->group.arrays.count; k++) {
        const rs_file_array *array = g->group.arrays.items[k];
        if (array->rank &&
            (array->parsed.letter == RS_WORD_A || rs_may_be_stage_matrix(array, &g->group)))
            return;
        if ((array->parsed.word == RS_WORD_M || array->parsed.word == RS_WORD_B) &&
            !array->opaque && rs_row_extent(array, 0) == 1)
            weights = array;
    }
    for (int k = 0; weights && k <= (g->collector->marker->form == RS_FORM_TRANSFORMED); k++) {
        rs_file_array empty = rs_file_array_like(weights, 2, 1, 1, &g->pool);
        empty.name = rs_pool_format(&g->pool, "%s%s%s", weights->parsed.tag,
                                    *weights->parsed.tag ? "_" : "", k ? "c" : "a");
        empty.parsed = rs_name_parse(empty.name, NULL);
        empty.family = false;
        empty.whole = NULL;
        empty.terms->state = RS_TERM_FILLED;
        rs_array_list_add(&g->group.arrays, &empty, &g->pool);
    }
}

static void read_group(group_reader *g, const rs_group_list *groups) {
    const rs_collector *c = g->collector;
    rs_group *group = &g->group;
    if (c->marker->stages == 1 || (group->names_euler && group->origin.record))
        add_empty_matrices(g);
    const int own_count = group->arrays.count;
    bool any = c->map->count > 0 && own_count > 0;
    group->suggests_method |= is_declared(g);
    for (int k = 0; k < own_count && !any; k++)
        any = rs_may_be_stage_matrix(group->arrays.items[k], group);
    if (any)
        rs_group_add_outer(group, groups, c->marker->prefix, &g->pool);
    if (!rs_role_map_apply(c->map, group, &g->pool))
        return;
    int *owners = any ? rs_find_owners(group) : NULL;
    for (int k = 0; k < group->arrays.count && any; k++)
        if (rs_may_be_stage_matrix(group->arrays.items[k], group)) {
            RS_GROW(attempt, g->attempts, g->count);
            g->attempts[g->count++] =
                (attempt){.companions = rs_find_companions(group, owners, group->arrays.items[k])};
        }
    free(owners);
    for (int k = 0; k < g->count; k++)
        read_matrix(g, &g->attempts[k], NULL);
    for (int k = 0; k < g->count; k++) {
        find_unnamed_pair(g, &g->attempts[k]);
        share_weights(g, &g->attempts[k]);
    }
    for (int k = 0; k < g->count; k++)
        judge(g, &g->attempts[k]);
    for (int k = 0; k < g->count; k++)
        share_certainty(g, &g->attempts[k]);
    find_outdone(g);
    for (int k = 0; k < g->count; k++)
        add_attempt(g, &g->attempts[k]);
    add_other_arrays(g, own_count);
}

void rs_collect(rs_candidate_list *list, const rs_source *source, const rs_collector *collector) {
    const char *slash = strrchr(collector->origin, '/');
    rs_group_list groups;
    rs_group_list_init(&groups, source);
    for (int k = 0; k < groups.count; k++) {
        group_reader g = {.list = list, .source = source, .collector = collector};
        RS_GROW(attempt, g.attempts, 0); /* loops add to the pointer, so it must not be NULL */
        g.group = rs_group_load(&groups, k, collector->marker->prefix, &g.pool);
        rs_group_note_name(&g.group, slash ? slash : collector->origin);
        read_group(&g, &groups);
        for (int n = 0; n < g.count; n++) {
            attempt *a = &g.attempts[n];
            if (a->read)
                rs_reading_clear(&a->reading);
            free(a->companions.items);
        }
        free(g.attempts);
        free((void *)g.group.arrays.items);
        rs_pool_release(&g.pool);
    }
    rs_group_list_clear(&groups);
}
