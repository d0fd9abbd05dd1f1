#include "import/roles/merge.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "tableau/choose.h"

static const char *past_filler(const char *name) {
    static const char *const beginnings[] = {"get",  "construct", "create",  "make",
                                             "fill", "butcher",   "tableau", "table"};
    for (int k = 0; k < RS_COUNT(beginnings); k++) {
        const size_t size = strlen(beginnings[k]);
        name += strspn(name, "_");
        if (strncasecmp(name, beginnings[k], size) == 0 &&
            (name[size] == '_' || isupper((unsigned char)name[size])) && name[size + 1])
            name += size;
    }
    return name + strspn(name, "_");
}

/* HeunTableau, getTableauHeun and _heun_tableau are Heun and heun. */
static char *without_filler(const char *name) {
    static const char *const endings[] = {"tableau", "table", "coefficients", "butcher"};
    name = past_filler(name);
    size_t length = strlen(name);
    for (int k = 0; k < RS_COUNT(endings); k++) {
        const size_t size = strlen(endings[k]);
        if (length > size && strncasecmp(name + length - size, endings[k], size) == 0)
            length -= size;
        while (length > 1 && name[length - 1] == '_')
            length--;
    }
    return rs_format("%.*s", (int)length, name);
}

static bool is_generic(const char *name) {
    return rs_is_one_of(name, "__init__ new default init initialize setup main tableau table "
                              "butcher_tableau self this operator()");
}

static char *name_of_scope(const rs_scope *scope) {
    if (!scope->parent)
        return rs_copy_string("");
    if (scope->kind == RS_SCOPE_VARIANT) {
        /* A case label names a method, and a flag or a number only a variant of one. */
        if (scope->selector && strlen(scope->name) > 1 && !isdigit((unsigned char)*scope->name) &&
            strcmp(scope->name, "default") != 0)
            return without_filler(scope->name);
        char *parent = name_of_scope(scope->parent);
        char *name = rs_format("%s%s%s", parent, *parent && *scope->name ? "-" : "", scope->name);
        free(parent);
        return name;
    }
    /* Functions of one name are told apart by the type that selects each. */
    if (scope->kind == RS_SCOPE_FUNCTION && scope->bases && rs_mentions(scope->name, "tableau") &&
        !rs_mentions(scope->bases, "type float"))
        return without_filler(scope->bases);
    return !*scope->name || is_generic(scope->name) ? name_of_scope(scope->parent)
                                                    : without_filler(scope->name);
}

/* The tag with the capitals and underscores that the matrix's name gives it. */
static char *spelled_tag(const rs_file_array *matrix) {
    const char *tag = matrix->parsed.matrix_tag, *at = matrix->name;
    for (; *at && *tag; at++) {
        const char *next = tag, *end = at;
        for (; *next && (*end == '_' || tolower((unsigned char)*end) == *next); end++)
            next += *end != '_';
        if (!*next && *at != '_')
            return rs_format("%.*s", (int)(end - at), at);
    }
    return rs_copy_string(tag);
}

void rs_name_candidate(rs_candidate *c, const rs_group *group, const rs_file_array *matrix) {
    const rs_scope *scope = group->origin.scope, *owner = scope;
    const bool local = scope->kind == RS_SCOPE_FUNCTION || scope->kind == RS_SCOPE_BLOCK ||
                       scope->kind == RS_SCOPE_VARIANT;
    const char *variable = group->origin.variable;
    /* A copy in another precision may stand under a test for its type. */
    const bool guarded =
        matrix->parsed.precision && scope->kind == RS_SCOPE_VARIANT && !scope->parent->parent;
    char *scope_name = name_of_scope(guarded ? scope->parent : scope);
    const bool by_variable = variable && strlen(variable) > 1 &&
                             !isdigit((unsigned char)*variable) && !is_generic(variable) &&
                             (!*scope_name || !local);
    char *plain = by_variable ? without_filler(variable) : rs_copy_string(scope_name);
    /* A string in a routine, such as "ROS-2" in Ros2, is a description rather than a name. */
    c->labelled = group->label && !isdigit((unsigned char)*group->label) &&
                  (rs_group_is_gathered(group) || !*scope_name);
    c->name = c->labelled ? rs_format("%.80s", group->label) : rs_copy_string(plain);
    c->aliases[0] =
        c->labelled || !group->label ? rs_copy_string(scope->name) : rs_copy_string(group->label);
    while (owner && owner->kind != RS_SCOPE_CLASS)
        owner = owner->parent;
    c->aliases[1] =
        owner && *owner->name && !c->labelled && !by_variable ? without_filler(owner->name) : NULL;
    /* A matrix without a name goes by the variable that it is put into. */
    c->tag = matrix->positional && variable && !by_variable ? without_filler(variable)
                                                            : spelled_tag(matrix);
    free(plain);
    free(scope_name);
}

bool rs_tags_make_pair(const char *first, const char *second) {
    const size_t lengths[] = {strlen(first), strlen(second)};
    const size_t shorter = FLINT_MIN(lengths[0], lengths[1]);
    if (strcasecmp(first, second) == 0)
        return false;
    /* They share a head and a tail, and what is left of each is a mark or nothing. */
    for (size_t head = 0; head <= shorter && strncasecmp(first, second, head) == 0; head++)
        for (size_t tail = 0; head + tail <= shorter && strcasecmp(first + lengths[0] - tail,
                                                                   second + lengths[1] - tail) == 0;
             tail++) {
            bool marked = true;
            for (int k = 0; k < 2 && marked; k++) {
                char *rest =
                    rs_format("%.*s", (int)(lengths[k] - head - tail), (k ? second : first) + head);
                marked = !*rest || rs_is_one_of(rest + (*rest == '_'), rs_pair_marks);
                free(rest);
            }
            if (marked)
                return true;
        }
    return false;
}

static int compare_names(const void *left, const void *right) {
    const rs_candidate *a = *(const rs_candidate *const *)left,
                       *b = *(const rs_candidate *const *)right;
    const int order = strcasecmp(a->name, b->name);
    return order ? order : (a > b) - (a < b);
}

static void rename_to(rs_candidate *c, char *name) {
    free(c->name);
    c->name = name;
}

/* Namesakes get their tags if those differ, and else, with `number`, their positions. */
static void tell_namesakes_apart(rs_candidate_list *list, bool number) {
    rs_candidate **sorted = RS_NEW(rs_candidate *, list->count);
    for (int k = 0; k < list->count; k++)
        sorted[k] = &list->items[k];
    qsort((void *)sorted, (size_t)list->count, sizeof(rs_candidate *), compare_names);
    for (int first = 0, end = 1; first < list->count; first = end++) {
        bool tags_differ = false;
        for (; end < list->count && strcasecmp(sorted[end]->name, sorted[first]->name) == 0; end++)
            tags_differ |= strcmp(sorted[end]->tag, sorted[first]->tag) != 0;
        for (int k = first; k < end && end - first > 1; k++) {
            rs_candidate *c = sorted[k];
            if (number)
                rename_to(c, rs_format("%s%s%d", c->name, *c->name ? "-" : "", k - first + 1));
            else if (tags_differ && *c->tag)
                rename_to(c, rs_format("%s%s%s", c->name, *c->name ? "." : "", c->tag));
        }
    }
    free((void *)sorted);
}

/* A class with one table names it better than the method that holds the numbers. */
static void name_by_class(const rs_candidate_list *list, rs_candidate *c) {
    for (const rs_candidate *other = c == list->items ? c : c - 1;
         other < list->items + list->count && other <= c + 1; other++)
        if (other != c && other->aliases[1] && strcmp(other->aliases[1], c->aliases[1]) == 0)
            return;
    rename_to(c, rs_copy_string(c->aliases[1]));
}

void rs_finish_names(rs_candidate_list *list, const char *origin, const char *stated) {
    if (list->count == 0)
        return;
    for (int k = 0; k < list->count; k++) {
        rs_candidate *c = &list->items[k];
        if (c->aliases[1])
            name_by_class(list, c);
        if (!*c->name && strlen(c->tag) > 1 && !rs_is_one_of(c->tag, "rk ros"))
            rename_to(c, rs_copy_string(c->tag));
    }
    if (list->count == 1 && (stated || !*list->items->name))
        rename_to(list->items, stated ? rs_copy_string(stated) : rs_name_from_origin(origin));
    tell_namesakes_apart(list, false);
    tell_namesakes_apart(list, true);
    for (int n = 0; n < list->count; n++) {
        rs_candidate *c = &list->items[n];
        if (!*c->name)
            rename_to(c, rs_name_from_origin(origin));
        for (int k = 0; k < 3 && c->table; k++) {
            rs_tableau *table = k == 2 ? c->table : c->table->pair[k];
            if (!table)
                continue;
            free(table->name);
            table->name =
                k == 2 ? rs_copy_string(c->name) : rs_format("%s %s", c->name, rs_pair_key(k));
            table->line = k == 2 || !table->line ? c->place.line : table->line;
            table->column = k == 2 || !table->column ? c->place.column : table->column;
        }
    }
}
