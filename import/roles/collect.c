#include "import/roles/collect.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "import/roles/assemble.h"
#include "import/roles/attempts.h"
#include "import/roles/layouts.h"
#include "import/roles/merge.h"

enum { MOST_TRIED = 2000 }; /* arrays of one group that are examined one by one */

typedef struct {
    rs_candidate_list *list;
    const rs_source *source;
    const rs_collector *collector;
    rs_pool pool;
    rs_group group;
    rs_attempts attempts;
} group_reader;

static bool is_declared(const group_reader *g) {
    const rs_collector *c = g->collector;
    return c->typeset || c->marker->line || c->map->count;
}

static rs_scheme part_scheme(const rs_collector *c) {
    return c->scheme == RS_SCHEME_ARK ? RS_SCHEME_RK : c->scheme;
}

static rs_search search_for(group_reader *g, const rs_attempt *a) {
    const rs_collector *c = g->collector;
    const rs_form form = c->form ? c->form : c->map->form ? c->map->form : c->marker->form;
    return (rs_search){&a->companions,
                       c->programs,
                       &g->pool,
                       part_scheme(c) ? part_scheme(c) : c->marker->scheme,
                       form,
                       c->marker->stages,
                       c->difference_name,
                       .null_weights = g->group.null_weights};
}

/* The explicit table of a pair often has the implicit one's weights, and does not repeat them. */
static void share_weights(group_reader *g, rs_attempt *a) {
    const rs_attempt *partner = rs_partner_of(&g->attempts, a);
    const rs_reading *r = partner ? &partner->reading : NULL;
    if (!r || !a->reading.weights_from_row || a->reading.arrays[RS_PART_WEIGHTS] ||
        !rs_reading_is_explicit(&a->reading) || !r->has_weights || r->stages < r->rows ||
        r->rows != a->reading.rows)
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
    rs_search search = search_for(g, a);
    search.partner_weights = weights;
    rs_reading_clear(&a->reading);
    a->read = rs_find_reading(&a->reading, &search);
}

static void judge(group_reader *g, rs_attempt *a) {
    const rs_collector *c = g->collector;
    const rs_search search = search_for(g, a);
    rs_reading *r = a->read ? &a->reading : NULL;
    if (!c->map->count && !c->marker->line)
        a->other = rs_recognise_other_method(&search, r, &g->group);
    if (a->other.kind || (!r && a->companions.letter == RS_WORD_A &&
                          rs_has_vectors_of_table(a->companions.matrix, &g->group)))
        a->recognition = RS_LOOKS_LIKE_TABLE;
    if (!r || a->other.kind)
        return;
    const rs_attempt *partner = rs_partner_of(&g->attempts, a);
    const bool one_method = a->companions.alone || rs_group_is_gathered(&g->group) || partner;
    r->in_pair = partner != NULL;
    a->assembly = (rs_assembly){r, rs_find_claims(r, c->marker->claims, one_method),
                                .marker = c->marker, .scheme = part_scheme(c), .origin = c->origin};
    if (r->has_weights)
        a->assembly.dense = rs_find_dense(r, c->marker->stages > 0);
    rs_find_refusal(&a->assembly, &g->group, g->source, is_declared(g));
    a->recognition = rs_recognise_reading(r, partner ? &partner->reading : NULL, &g->group,
                                          is_declared(g) || a->assembly.claims.orders.ode > 0);
    if (a->recognition < RS_IS_TABLE)
        rs_reading_refuse(r, a->companions.matrix->place,
                          "no reading of %s meets the order conditions; name the arrays with --map "
                          "alpha=NAME,b=NAME; %s",
                          a->companions.matrix->name, RS_USE_PROBE);
}

static void list_unchecked(const group_reader *g, const rs_attempt *a, rs_tableau *table) {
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
            rs_assembly_uses(&a->assembly, array) || rs_has_role_nearby(&g->attempts, a, array))
            continue;
        rs_tableau_add_variable(table, NULL, array->passed_as ? array->passed_as : array->name,
                                array->place.line);
        count++;
    }
}

static rs_candidate *add_candidate(const group_reader *g, const rs_file_array *array, bool listed) {
    rs_candidate *c = rs_candidate_add(g->list);
    const rs_scope *scope = g->group.origin.scope;
    const bool inside = array->place.line >= scope->place.line &&
                        (array->place.line <= scope->last_line || !scope->parent);
    c->place = inside ? array->place : g->group.origin.call ? g->group.place : scope->place;
    c->place = c->place.line ? c->place : (rs_place){1, 1};
    c->listed = listed;
    c->scope = scope;
    c->gathered = rs_group_is_gathered(&g->group) && !g->group.intermediate;
    rs_name_candidate(c, &g->group, array);
    return c;
}

static rs_candidate *add_refusal(const group_reader *g, const rs_file_array *array, bool listed,
                                 const char *reason) {
    rs_candidate *c = add_candidate(g, array, listed);
    c->reason = rs_format("%s:%d: %s", g->collector->origin, c->place.line, reason);
    rs_candidate_record_array(c, array);
    return c;
}

static void add_unread_matrix(group_reader *g, const rs_attempt *a) {
    const rs_file_array *matrix = a->companions.matrix;
    add_refusal(g, matrix, a->recognition,
                matrix->oversized
                    ? rs_pool_format(&g->pool, "%s has more than the limit of %d stages",
                                     matrix->name, RS_MAX_STAGES)
                    : rs_pool_format(&g->pool,
                                     "%s has %d entries, which make no square or triangular "
                                     "matrix; %s",
                                     matrix->name, matrix->rows * matrix->columns, RS_USE_PROBE))
        ->equations = -2;
}

static void add_reading(group_reader *g, const rs_attempt *a) {
    const rs_reading *r = &a->reading;
    rs_candidate *c = add_candidate(g, a->companions.matrix, a->recognition);
    rs_candidate_record(c, r);
    if (a->part)
        rs_tableau_set_text(&c->tag, a->part);
    rs_error error;
    if (r->problem)
        c->reason =
            rs_format("%s:%d: %s", g->collector->origin,
                      r->problem_place.line ? r->problem_place.line : c->place.line, r->problem);
    else if (rs_assemble(&c->table, &a->assembly, &error) != RS_OK)
        c->reason = rs_copy_string(error.message);
    if (c->table)
        list_unchecked(g, a, c->table);
}

static void add_attempt(group_reader *g, const rs_attempt *a) {
    if (a->absorbed || !(a->recognition || (a->companions.letter && a->companions.may_be_matrix)))
        return;
    if (a->other.kind)
        add_refusal(g, a->companions.matrix, true, a->other.reason)->kind = a->other.kind;
    else if (a->read)
        add_reading(g, a);
    else
        add_unread_matrix(g, a);
}

static bool was_attempted(const group_reader *g, const rs_file_array *array) {
    for (int k = 0; k < g->attempts.count; k++)
        if (g->attempts.items[k].companions.matrix == array)
            return true;
    return false;
}

static void refuse_unknown_matrices(group_reader *g, int own_count, bool beside_table) {
    bool weights = false;
    for (int k = 0; k < own_count; k++)
        weights |= g->group.arrays.items[k]->parsed.word == RS_WORD_B &&
                   g->group.arrays.items[k]->rank == 1;
    for (int k = 0, tried = 0; k < own_count && tried < MOST_TRIED; k++) {
        const rs_file_array *array = g->group.arrays.items[k];
        if (!rs_is_unknown_value(array) || array->parsed.word != RS_WORD_A || array->whole ||
            (beside_table && !*array->parsed.tag))
            continue;
        tried++;
        const char *cause = array->terms->value->text;
        /* A function that is handed its matrix holds no table. */
        const bool listed =
            !strstr(cause, "is a parameter") && rs_has_vectors_of_table(array, &g->group);
        add_refusal(g, array, listed,
                    rs_pool_format(&g->pool, "%s is unknown: %s", array->name, cause))
            ->equations = weights ? -1 : -3;
    }
}

static void refuse_other_methods(group_reader *g, int own_count) {
    for (int k = 0, tried = 0; k < own_count && tried < MOST_TRIED; k++) {
        const rs_file_array *array = g->group.arrays.items[k];
        if (!array->rank || was_attempted(g, array))
            continue;
        tried++;
        const rs_other_method method = rs_recognise_multistep(array, &g->group, &g->pool);
        if (method.kind)
            add_refusal(g, array, true, method.reason)->kind = method.kind;
    }
}

/* What a program gathers under a method's name is listed, though no layout fits it. It may have a
 * form of its own, or only error weights, with the stages written out in the stepper. */
static void refuse_unknown_layout(group_reader *g, int own_count) {
    const rs_file_array *first = NULL;
    int lists = 0;
    for (int k = 0; k < own_count; k++) {
        const rs_file_array *array = g->group.arrays.items[k];
        const rs_word word = array->parsed.word;
        const bool estimate = g->group.origin.record && rs_word_is_embedded(word) &&
                              word != RS_WORD_ERROR &&
                              (rs_vector_sums_to(array, 0) || rs_vector_sums_to(array, 1));
        const bool fractions = array->rank && !array->whole && rs_fraction_count(array);
        lists += 3 * estimate + fractions;
        if (!first && (estimate || (fractions && (word == RS_WORD_A || word == RS_WORD_ALPHA))))
            first = array;
    }
    if (first && lists >= 3)
        add_refusal(g, first, true,
                    rs_pool_format(&g->pool,
                                   "%s seems to belong to a method, but no stage matrix is found; "
                                   "name one with --map alpha=NAME; %s",
                                   first->name, RS_USE_PROBE));
}

static void add_other_arrays(group_reader *g, int own_count) {
    bool beside_table = false;
    for (int k = 0; k < g->attempts.count; k++)
        beside_table |= g->attempts.items[k].recognition != RS_NO_TABLE;
    const int before = g->list->count;
    refuse_unknown_matrices(g, own_count, beside_table);
    if (!beside_table)
        refuse_other_methods(g, own_count);
    if (!beside_table && g->list->count == before && g->group.suggests_method &&
        rs_group_is_gathered(&g->group))
        refuse_unknown_layout(g, own_count);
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

static bool may_start_table(const rs_file_array *array, const rs_group *group) {
    return rs_may_be_stage_matrix(array, group) ||
           (!group->overridden[RS_WORD_A] && rs_may_start_stored_form(array));
}

static void read_matrices(group_reader *g) {
    rs_attempts *all = &g->attempts;
    int *owners = rs_find_owners(&g->group);
    for (int k = 0; k < g->group.arrays.count; k++)
        if (may_start_table(g->group.arrays.items[k], &g->group)) {
            RS_GROW(rs_attempt, all->items, all->count);
            all->items[all->count++] = (rs_attempt){
                .companions = rs_find_companions(&g->group, owners, g->group.arrays.items[k])};
        }
    free(owners);
    for (int k = 0; k < all->count; k++) {
        const rs_search search = search_for(g, &all->items[k]);
        all->items[k].read = rs_find_reading(&all->items[k].reading, &search);
    }
    for (int k = 0; k < all->count; k++) {
        rs_find_unnamed_pair(all, &all->items[k]);
        share_weights(g, &all->items[k]);
    }
    for (int k = 0; k < all->count; k++)
        judge(g, &all->items[k]);
    for (int k = 0; k < all->count; k++)
        all->items[k].absorbed = rs_is_absorbed(all, &all->items[k]);
    for (int k = 0; k < all->count; k++)
        add_attempt(g, &all->items[k]);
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
        any = may_start_table(group->arrays.items[k], group);
    if (any)
        rs_group_add_outer(group, groups, c->marker->prefix, &g->pool);
    if (!rs_role_map_apply(c->map, group, &g->pool))
        return;
    if (any)
        read_matrices(g);
    add_other_arrays(g, own_count);
}

/* The drift of a stochastic method is a whole table, so it may be that only the name of the file's
 * folder, or of the package above that, tells what its further matrices are. */
static bool is_in_stochastic_package(const char *origin) {
    char *path = realpath(origin, NULL), *slash;
    bool found = false;
    for (int level = 0; level < 3 && path && (slash = strrchr(path, '/')); level++) {
        found |= rs_mentions(slash, "stochastic");
        *slash = '\0';
    }
    free(path);
    return found;
}

void rs_collect(rs_candidate_list *list, const rs_source *source, const rs_collector *collector) {
    const char *slash = strrchr(collector->origin, '/');
    const bool stochastic = is_in_stochastic_package(collector->origin);
    rs_group_list groups;
    rs_group_list_init(&groups, source);
    for (int k = 0; k < groups.count; k++) {
        group_reader g = {.list = list, .source = source, .collector = collector};
        g.group = rs_group_load(&groups, k, collector->marker->prefix, &g.pool);
        rs_group_note_name(&g.group, slash ? slash : collector->origin);
        g.group.stochastic_package = stochastic;
        read_group(&g, &groups);
        for (int n = 0; n < g.attempts.count; n++) {
            rs_attempt *a = &g.attempts.items[n];
            if (a->read)
                rs_reading_clear(&a->reading);
            free(a->companions.items);
        }
        free(g.attempts.items);
        free((void *)g.group.arrays.items);
        rs_pool_release(&g.pool);
    }
    rs_group_list_clear(&groups);
}
