#include "import/roles/merge.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

/* Copies and the halves of a pair are sought among this many neighbours in the file. */
enum { NEIGHBOURS = 64 };

/* The share of `a`'s numbers, in the parts from `first` to `last`, that `b` has too; 1 of none. */
static double share(const rs_candidate *a, const rs_candidate *b, rs_part first, rs_part last) {
    int total = 0, shared = 0;
    for (int k = 0; k < a->site_count; k++) {
        const rs_site *site = &a->sites[k];
        if (site->part >= first && site->part <= last) {
            total++;
            shared += rs_candidate_has_site(b, site);
        }
    }
    return total ? (double)shared / total : 1;
}

static bool is_within(const rs_scope *scope, const rs_scope *outer) {
    while (scope && scope != outer)
        scope = scope->parent;
    return scope != NULL;
}

/* How many of its numbers are written in its scope, rather than in one that it calls. */
static int numbers_at_home(const rs_candidate *c) {
    int count = 0;
    if (!c->gathered && (c->scope->kind == RS_SCOPE_CLASS || c->scope->kind == RS_SCOPE_NAMESPACE))
        return c->site_count; /* its members may be defined anywhere */
    for (int k = 0; k < c->site_count && c->scope->parent; k++) {
        const rs_site *site = &c->sites[k];
        count +=
            site->place.line >= c->scope->place.line && site->place.line <= c->scope->last_line;
    }
    return count;
}

static bool is_better_view(const rs_candidate *a, const rs_candidate *b) {
    const rs_tableau *x = a->table, *y = b->table;
    const int keys[][2] = {
        {x != NULL, y != NULL},
        {a->listed, b->listed},
        {a->embedded_shown, b->embedded_shown},
        {a->nodes_shown, b->nodes_shown},
        {x && x->claims.ode > 0, y && y->claims.ode > 0},
        {x && rs_tableau_has(x, RS_PART_DENSE), y && rs_tableau_has(y, RS_PART_DENSE)},
        {!a->embedded_implied, !b->embedded_implied},
        {numbers_at_home(a), numbers_at_home(b)},
        {a->labelled, b->labelled},
        {!a->family, !b->family},
        {a->gathered, b->gathered}};
    for (int k = 0; k < RS_COUNT(keys); k++)
        if (keys[k][0] != keys[k][1])
            return keys[k][0] > keys[k][1];
    return a < b;
}

static int priority(const rs_candidate *c) {
    return 2 * c->gathered + !c->family;
}

/* Whether `c` adds nothing to `other`. */
static bool is_view_of(const rs_candidate *c, const rs_candidate *other) {
    const double matrix = share(c, other, RS_PART_STAGE, RS_PART_STAGE);
    const double weights = share(c, other, RS_PART_WEIGHTS, RS_PART_WEIGHTS);
    const bool forms = c->table && other->table && c->table->form != other->table->form;
    if (rs_candidates_are_one_method(c, other) && c->precision == other->precision)
        return ((matrix > 0 && weights > 0) || (forms && c->scope == other->scope)) &&
               is_better_view(other, c);
    /* Such as another form of the table, which a function that it calls has computed. */
    if (!c->table && other->table && c->scope == other->scope && c->scope->parent &&
        c->site_count && !numbers_at_home(c))
        return true;
    if (matrix < 0.5 || !other->listed)
        return false;
    if (!c->table || !c->listed) {
        const bool related = is_within(other->scope, c->scope) || (matrix == 1 && weights == 1);
        return related && (other->table ? !c->gathered || c->scope != other->scope || weights == 1
                                        : is_better_view(other, c));
    }
    /* The program went on to put these numbers together in its own way. */
    return weights >= 0.5 && other->table &&
           (priority(c) < priority(other) || (c->embedded_implied && !other->embedded_implied));
}

static int first_line(const rs_candidate *c) {
    return c->site_count ? c->sites->place.line : c->place.line;
}

static int last_line(const rs_candidate *c) {
    const int line = c->site_count ? c->sites[c->site_count - 1].place.line : c->place.line;
    return c->scope->parent ? FLINT_MAX(line, c->scope->last_line) : line;
}

static int compare_first_lines(const void *left, const void *right) {
    const rs_candidate *a = *(const rs_candidate *const *)left,
                       *b = *(const rs_candidate *const *)right;
    return first_line(a) != first_line(b) ? first_line(a) - first_line(b) : (a > b) - (a < b);
}

static void drop_for(rs_candidate *c, rs_candidate *kept) {
    c->dropped = true;
    if (c->labelled && !kept->labelled && c->scope == kept->scope) {
        rs_tableau_set_text(&kept->name, c->name);
        kept->labelled = true;
    }
}

static void drop_views(rs_candidate_list *list) {
    enum { MOST_COMPARED = 2000 };
    rs_candidate **sorted = RS_NEW(rs_candidate *, list->count);
    for (int k = 0; k < list->count; k++)
        sorted[k] = &list->items[k];
    qsort((void *)sorted, (size_t)list->count, sizeof(rs_candidate *), compare_first_lines);
    /* Equal views go first, so that what is left of them can stand for the rest. */
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < list->count; i++) {
            rs_candidate *a = sorted[i];
            const int end = FLINT_MIN(list->count, i + MOST_COMPARED), last = last_line(a);
            for (int j = i + 1; j < end && !a->dropped && first_line(sorted[j]) <= last; j++) {
                rs_candidate *b = sorted[j];
                if (b->dropped || (pass == 0 && !rs_candidates_are_one_method(a, b)))
                    continue;
                if (is_view_of(b, a))
                    drop_for(b, a);
                else if (is_view_of(a, b))
                    drop_for(a, b);
            }
        }
    free((void *)sorted);
}

/* Where the arms of a branch give tables, what their function holds after any of them is none. */
static bool follows_branch(const rs_candidate *c, const rs_scope *arm) {
    const rs_scope *scope = c->scope;
    const bool other_branch = scope->kind == RS_SCOPE_VARIANT && scope->parent == arm->parent &&
                              c->site_count == 0 && scope->selector != arm->selector;
    return !c->table && (!c->gathered || c->site_count == 0) &&
           (other_branch || (is_within(arm->parent, scope) &&
                             (scope == arm->parent || scope->kind != RS_SCOPE_FILE)));
}

static void drop_parents_of_variants(rs_candidate_list *list) {
    const rs_scope *done = NULL;
    for (const rs_candidate *c = list->items; c < list->items + list->count; c++) {
        if (c->scope->kind != RS_SCOPE_VARIANT || !c->table || c->scope->parent == done)
            continue;
        done = c->scope->parent;
        for (int n = 0; n < list->count; n++)
            list->items[n].dropped |= follows_branch(&list->items[n], c->scope);
    }
}

/* Every caller of a function has its refusal. */
static void drop_repeated_refusals(rs_candidate_list *list) {
    enum { MOST_COMPARED = 2000 };
    const rs_candidate *end = list->items + list->count;
    for (rs_candidate *a = list->items; a < end; a++)
        for (rs_candidate *b = a + 1; b < end && b < a + MOST_COMPARED && a->reason && !a->dropped;
             b++)
            if (b->reason && !b->dropped && strcmp(a->reason, b->reason) == 0)
                (b->listed > a->listed ||
                         (b->listed == a->listed && b->place.line > b->scope->place.line &&
                          a->place.line <= a->scope->place.line)
                     ? a
                     : b)
                    ->dropped = true;
}

static void drop_unlisted(rs_candidate_list *list) {
    const rs_candidate *best = NULL;
    for (int k = 0; k < list->count; k++) {
        const rs_candidate *c = &list->items[k];
        if (!c->dropped &&
            (!best || c->listed || (!best->listed && c->equations > best->equations)))
            best = c;
    }
    for (int k = 0; k < list->count; k++) {
        rs_candidate *c = &list->items[k];
        c->dropped |= !c->listed && c != best;
    }
}

static int compare_places(const void *left, const void *right) {
    const rs_candidate *a = left, *b = right;
    return a->place.line != b->place.line       ? a->place.line - b->place.line
           : a->place.column != b->place.column ? a->place.column - b->place.column
                                                : strcmp(a->name, b->name);
}

static bool may_be_copies(const rs_candidate *a, const rs_candidate *b) {
    if (b->dropped || !b->table || strcmp(a->name, b->name) != 0 || strcmp(a->tag, b->tag) != 0 ||
        a->table->stages != b->table->stages || a->table->form != b->table->form)
        return false;
    /* Functions of one name may hold one table in two types, or two different tables. */
    return a->precision != b->precision ||
           (a->scope != b->scope && a->scope->kind == RS_SCOPE_FUNCTION &&
            rs_tables_resemble(a->table, b->table));
}

static void merge_copies(rs_candidate_list *list) {
    const rs_candidate *end = list->items + list->count;
    for (rs_candidate *c = list->items; c < end; c++) {
        rs_table_copy copies[RS_MOST_COPIES] = {{c->table, c->precision}};
        int count = 1;
        for (rs_candidate *other = c + 1; other < end && other < c + NEIGHBOURS && c->table;
             other++)
            if (count < RS_MOST_COPIES && may_be_copies(c, other)) {
                copies[count++] = (rs_table_copy){other->table, other->precision};
                other->table = NULL;
                other->dropped = true;
            }
        if (count > 1)
            c->table = rs_merge_copies(copies, count);
    }
}

static bool have_same_nodes(const rs_tableau *first, const rs_tableau *second) {
    for (int i = 0; i < first->stages; i++) {
        double gap = 0;
        for (int j = 0; j < first->stages; j++)
            gap += rs_number_get_d(&rs_tableau_entry(first, RS_PART_STAGE, i, j)->number) -
                   rs_number_get_d(&rs_tableau_entry(second, RS_PART_STAGE, i, j)->number);
        if (fabs(gap) > 1e-6)
            return false;
    }
    return true;
}

static bool make_pair(const rs_candidate *explicit_part, const rs_candidate *implicit_part,
                      bool stated) {
    const rs_tableau *first = explicit_part->table, *second = implicit_part->table;
    if (!first || !second || first->scheme != RS_SCHEME_RK || second->scheme != RS_SCHEME_RK ||
        first->stages != second->stages || !rs_tableau_is_explicit(first) ||
        rs_tableau_is_explicit(second))
        return false;
    if (strcmp(explicit_part->name, implicit_part->name) == 0)
        return explicit_part->scope == implicit_part->scope &&
               rs_tags_make_pair(explicit_part->tag, implicit_part->tag);
    return explicit_part->scope->parent == implicit_part->scope->parent &&
           rs_tags_make_pair(explicit_part->name, implicit_part->name) &&
           rs_mentions(explicit_part->name, "expl erk") &&
           (stated || explicit_part->scope == implicit_part->scope ||
            have_same_nodes(first, second));
}

static void join(rs_candidate *kept, rs_candidate *explicit_part, rs_candidate *implicit_part) {
    rs_tableau *parts[] = {explicit_part->table, implicit_part->table};
    const bool one_name = strcmp(explicit_part->name, implicit_part->name) == 0;
    const rs_claims claims = {
        .ode = FLINT_MIN(parts[0]->claims.ode, parts[1]->claims.ode),
        .embedded_ode = FLINT_MIN(parts[0]->claims.embedded_ode, parts[1]->claims.embedded_ode)};
    for (int k = 0; k < 2; k++) {
        parts[k]->line = (k ? implicit_part : explicit_part)->place.line;
        parts[k]->column = (k ? implicit_part : explicit_part)->place.column;
    }
    explicit_part->table = implicit_part->table = NULL;
    explicit_part->dropped = implicit_part->dropped = true;
    kept->dropped = rs_tableau_pair(&kept->table, parts[0], parts[1], NULL) != RS_OK;
    if (kept->table)
        kept->table->claims = claims;
    char **texts[] = {&kept->tag, &kept->name};
    for (int k = 0; k < 1 + !one_name; k++) {
        char *shorter = rs_name_of_pair(*texts[k]);
        free(*texts[k]);
        *texts[k] = shorter;
    }
}

static void join_pairs(rs_candidate_list *list, bool stated) {
    const rs_candidate *end = list->items + list->count;
    for (rs_candidate *c = list->items; c < end; c++)
        for (rs_candidate *other = c + 1; other < end && other < c + NEIGHBOURS; other++) {
            if (make_pair(c, other, stated))
                join(c, c, other);
            else if (make_pair(other, c, stated))
                join(c, other, c);
        }
}

void rs_merge_candidates(rs_candidate_list *list, bool pair_stated) {
    if (list->count == 0)
        return;
    drop_parents_of_variants(list);
    drop_views(list);
    drop_repeated_refusals(list);
    drop_unlisted(list);
    rs_candidate_list_compact(list);
    qsort(list->items, (size_t)list->count, sizeof(rs_candidate), compare_places);
    merge_copies(list);
    join_pairs(list, pair_stated);
    rs_candidate_list_compact(list);
}
