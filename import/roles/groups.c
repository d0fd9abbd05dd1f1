#include "import/roles/groups.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

#include "base/memory.h"
#include "import/roles/families.h"

/* Sorted by parent, so that the children of a scope lie side by side. */
struct rs_scope_link {
    uintptr_t parent;
    int position;
    const rs_scope *scope;
};

typedef struct rs_scope_link scope_link;

static int compare_links(const void *left, const void *right) {
    const scope_link *a = left, *b = right;
    return a->parent != b->parent ? (a->parent > b->parent ? 1 : -1) : a->position - b->position;
}

static int count_links_before(const rs_group_list *list, uintptr_t parent) {
    int low = 0, high = list->source->scope_count;
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (list->links[middle].parent < parent)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static const scope_link *children_of(const rs_group_list *list, const rs_scope *scope, int *count) {
    const int first = count_links_before(list, (uintptr_t)scope);
    *count = count_links_before(list, (uintptr_t)scope + 1) - first;
    return list->links + first;
}

static void add_origin(rs_group_list *list, rs_group_origin origin) {
    RS_GROW(rs_group_origin, list->origins, list->count);
    list->origins[list->count++] = origin;
}

/* Such as (A, b, c): a list whose items differ in kind. */
static bool is_tuple(const rs_value *value) {
    int matrices = 0, vectors = 0, others = 0;
    for (int k = 0; value->kind == RS_VALUE_ARRAY && k < value->count; k++) {
        const rs_value *item = value->items[k];
        matrices += rs_value_is_matrix(item);
        vectors += item->kind == RS_VALUE_ARRAY && !rs_value_is_matrix(item);
        others += item->kind == RS_VALUE_STRING || item->kind == RS_VALUE_NUMBER;
    }
    return (matrices && vectors) || (vectors > 1 && others);
}

typedef struct {
    rs_group_list *list;
    const rs_scope *scope;
    int visits_left; /* values may be shared, so a walk over them can be exponential */
} record_walk;

static void find_records(record_walk *walk, const rs_value *value, const char *name, int depth) {
    enum { DEEPEST = 5 };
    if (!value || depth > DEEPEST ||
        (value->kind != RS_VALUE_RECORD && value->kind != RS_VALUE_ARRAY) ||
        walk->visits_left-- <= 0)
        return;
    const bool record = value->kind == RS_VALUE_RECORD;
    if (record ? value->count > 1 : is_tuple(value))
        add_origin(walk->list, (rs_group_origin){walk->scope, NULL, value, name});
    for (int k = 0; k < value->count; k++)
        find_records(walk, record ? value->fields[k].value : value->items[k],
                     record ? value->fields[k].name : name, depth + 1);
}

/* A statement such as rescale(A, b) shows the arrays as they no longer are. */
static bool may_change_arguments(const rs_scope *scope, const rs_call *call) {
    const bool type = isupper((unsigned char)call->callee[0]) &&
                      strpbrk(call->callee, "abcdefghijklmnopqrstuvwxyz") &&
                      !strchr(call->callee, '!');
    return !call->target && !(scope->returned && scope->returned->call == call) && !type &&
           !rs_name_suggests_method(call->callee) &&
           !rs_mentions(call->callee, "regist creat init set add new make def step solve integrat "
                                      "ode append push insert emplace super this method scheme");
}

void rs_group_list_init(rs_group_list *list, const rs_source *source) {
    enum { MOST_VISITS = 1 << 20 };
    *list = (rs_group_list){source, .links = RS_NEW(scope_link, source->scope_count)};
    record_walk walk = {list, .visits_left = MOST_VISITS};
    for (int k = 0; k < source->scope_count; k++) {
        const rs_scope *scope = walk.scope = source->scopes[k];
        list->links[k] = (scope_link){(uintptr_t)scope->parent, k, scope};
        for (int n = 0; n < scope->call_count; n++) {
            const rs_call *call = scope->calls[n];
            if ((call->count > 1 || (call->count == 1 && !call->arguments->name &&
                                     rs_value_is_matrix(call->arguments->value))) &&
                !may_change_arguments(scope, call))
                add_origin(list, (rs_group_origin){scope, call, NULL, call->target});
            find_records(&walk, call->result, call->key ? call->key : call->target, 0);
            for (int a = 0; a < call->count; a++)
                if (!call->arguments[a].name)
                    find_records(&walk, call->arguments[a].value, NULL, 0);
        }
        for (int n = 0; n < scope->count; n++)
            find_records(&walk, scope->variables[n].value, scope->variables[n].name, 0);
        find_records(&walk, scope->returned, NULL, 0);
        add_origin(list, (rs_group_origin){.scope = scope});
    }
    qsort(list->links, (size_t)source->scope_count, sizeof(scope_link), compare_links);
}

void rs_group_list_clear(rs_group_list *list) {
    free(list->origins);
    free(list->links);
}

void rs_group_note_name(rs_group *group, const char *name) {
    group->suggests_method |= rs_name_suggests_method(name);
    group->other_kind = group->other_kind ? group->other_kind : rs_kind_in_name(name);
    group->names_euler |= rs_mentions(name, "euler");
}

typedef struct {
    rs_group *group;
    const rs_group_list *list;
    const char *prefix;
    rs_pool *pool;
} loader;

/* An array that is declared or allocated elsewhere is shown where its numbers are. */
static void move_to_numbers(rs_file_array *array, const rs_scope *scope) {
    if (!scope || !scope->parent ||
        (array->place.line > scope->place.line && array->place.line <= scope->last_line))
        return;
    for (int k = 0; array->terms && k < array->rows * array->columns; k++) {
        const rs_place place = array->terms[k].place;
        if (array->terms[k].x != 0 && place.line > scope->place.line &&
            place.line <= scope->last_line) {
            array->place = place;
            return;
        }
    }
}

/* `name` proposes the role; `passed_as`, which may be NULL, is what the caller calls it. */
static void add_value(const loader *l, const char *name, const char *passed_as, rs_place place,
                      const rs_value *value) {
    if (value->kind == RS_VALUE_STRING && !l->group->label && *value->text &&
        rs_name_parse(name, l->prefix).word == RS_WORD_NAME)
        l->group->label = value->text;
    l->group->names_euler |=
        rs_mentions(value->kind == RS_VALUE_STRING ? value->text : value->symbol, "euler");
    l->group->null_weights |= value->kind == RS_VALUE_NOTHING && rs_is_one_of(name, "b");
    const bool passed_on = rs_group_is_gathered(l->group) && value->place.line;
    rs_file_array array = {.name = passed_as ? passed_as : name,
                           .parsed = rs_name_parse(name, l->prefix),
                           .place = passed_on ? value->place : place};
    if (!rs_file_array_from_value(&array, value, l->pool))
        return;
    move_to_numbers(&array, l->group->origin.scope);
    if (passed_as && strcmp(passed_as, name) != 0) {
        const rs_name other = rs_name_parse(passed_as, l->prefix);
        const char *plain = array.parsed.plain; /* bt or ce may be a letter and a tag */
        const bool nameless = !array.parsed.word &&
                              !(strchr("abc", *plain) && strlen(plain) <= 3) &&
                              (!array.parsed.letter || !other.joined);
        if (nameless && other.word && array.rank) {
            array.parsed = other;
        } else {
            array.name = name;
            array.passed_as = passed_as;
        }
    }
    rs_array_list_add(&l->group->arrays, &array, l->pool);
}

/* The numbers that a function returns, or that a class derived from an array holds. */
static const rs_value *value_of_scope(const rs_group_list *list, const rs_scope *scope) {
    for (int k = 0; k < scope->count; k++)
        if (rs_is_one_of(scope->variables[k].name, "this self") &&
            scope->variables[k].value->kind == RS_VALUE_ARRAY)
            return scope->variables[k].value;
    int count;
    const scope_link *children = children_of(list, scope, &count);
    if (scope->kind == RS_SCOPE_CLASS && count == 1 &&
        strcmp(children->scope->name, scope->name) == 0)
        return value_of_scope(list, children->scope);
    const rs_value *returned = scope->kind == RS_SCOPE_FUNCTION ? scope->returned : NULL;
    return returned && (returned->kind == RS_VALUE_ARRAY || returned->kind == RS_VALUE_NUMBER)
               ? returned
               : NULL;
}

static void load_scope(const loader *l, const rs_scope *scope) {
    int count;
    const scope_link *children = children_of(l->list, scope, &count);
    for (int k = 0; k < scope->count; k++) {
        const rs_field *variable = &scope->variables[k];
        add_value(l, variable->name, NULL, variable->place, variable->value);
    }
    for (int k = 0; k < count; k++) {
        const rs_value *value = value_of_scope(l->list, children[k].scope);
        bool shown = false; /* a getter may merely return a member */
        for (int n = 0; value && value->identity && n < FLINT_MIN(scope->count, 256); n++)
            shown |= scope->variables[n].value->identity == value->identity;
        if (value && !shown)
            add_value(l, children[k].scope->name, NULL, children[k].scope->place, value);
    }
}

static void add_positional(const loader *l, const char *noun, int position, rs_place place,
                           const rs_value *value) {
    rs_array_list *arrays = &l->group->arrays;
    const int count = arrays->count;
    add_value(l, value->name ? value->name : rs_pool_format(l->pool, "%s %d", noun, position + 1),
              NULL, place, value);
    if (arrays->count > count && !value->name) {
        arrays->items[count]->positional = true;
        arrays->items[count]->parsed = (rs_name){.word = RS_WORD_NONE};
    }
}

static void load_call(const loader *l, const rs_call *call) {
    rs_group *group = l->group;
    group->place = call->place;
    group->label = call->key;
    rs_group_note_name(group, call->callee);
    group->intermediate =
        call->result && call->result->call != call &&
        (call->result->kind == RS_VALUE_RECORD || call->result->kind == RS_VALUE_ARRAY);
    for (int k = 0; k < call->count; k++) {
        const rs_argument *a = &call->arguments[k];
        const char *name = a->keyword ? a->keyword : a->parameter ? a->parameter : a->name;
        if (k == 0 && !group->label && a->value->kind == RS_VALUE_STRING)
            group->label = a->value->text;
        if (k == 0 && !group->label && a->value->symbol &&
            isupper((unsigned char)*a->value->symbol) && strlen(a->value->symbol) > 3)
            group->label = a->value->symbol;
        if (name)
            add_value(l, name, a->name, a->place, a->value);
        else
            add_positional(l, "argument", k, a->place, a->value);
    }
}

static void load_record(const loader *l, const rs_value *record) {
    l->group->place = record->place;
    l->group->label = record->call ? record->call->key : NULL;
    rs_group_note_name(l->group, record->text);
    for (int k = 0; k < record->count; k++) {
        if (record->kind == RS_VALUE_RECORD) {
            const rs_field *field = &record->fields[k];
            add_value(l, field->name,
                      field->value->kind == RS_VALUE_ARRAY ? field->value->name : NULL,
                      field->place, field->value);
            continue;
        }
        const rs_value *item = record->items[k];
        if (item->kind == RS_VALUE_STRING && !l->group->label)
            l->group->label = item->text;
        add_positional(l, "item", k, item->place, item);
    }
}

/* The kind in the name of a type of tableau that is made of the group, or takes it as a part. */
static const char *kind_of_constructor(rs_group_origin origin) {
    enum { MOST_CALLS = 64 };
    for (int k = 0; k < FLINT_MIN(origin.scope->call_count, MOST_CALLS) && origin.call; k++) {
        const rs_call *call = origin.scope->calls[k];
        bool takes = call == origin.call;
        for (int n = 0; n < call->count && origin.variable; n++)
            takes |= rs_same(call->arguments[n].name, origin.variable);
        if (takes && rs_name_suggests_method(call->callee) && rs_kind_in_name(call->callee))
            return rs_kind_in_name(call->callee);
    }
    return NULL;
}

rs_group rs_group_load(const rs_group_list *list, int index, const char *prefix, rs_pool *pool) {
    const rs_group_origin origin = list->origins[index];
    rs_group group = {
        .origin = origin, .place = origin.scope->place, .stated_kind = kind_of_constructor(origin)};
    for (const rs_scope *scope = origin.scope; scope; scope = scope->parent) {
        rs_group_note_name(&group, scope->name);
        rs_group_note_name(&group, scope->bases);
    }
    rs_group_note_name(&group, origin.variable);
    const loader l = {&group, list, prefix, pool};
    if (origin.call)
        load_call(&l, origin.call);
    else if (origin.record)
        load_record(&l, origin.record);
    else
        load_scope(&l, origin.scope);
    rs_join_continued_lists(&group.arrays, prefix, pool);
    rs_gather_families(&group.arrays, prefix, pool);
    rs_add_derived_arrays(&group.arrays, pool);
    return group;
}

/* Nothing is taken from a neighbour that has a matrix, and so a table, of its own. */
static void borrow(const loader *l, const rs_scope *scope, bool enclosing) {
    enum { MOST_VARIABLES = 400 };
    int children;
    children_of(l->list, scope, &children);
    if (scope == l->group->origin.scope || scope->count + children > MOST_VARIABLES)
        return;
    rs_group other = {0};
    const loader inner = {&other, l->list, l->prefix, l->pool};
    load_scope(&inner, scope);
    rs_gather_families(&other.arrays, l->prefix, l->pool);
    bool own_table = false;
    for (int k = 0; k < other.arrays.count; k++) {
        const rs_file_array *array = other.arrays.items[k];
        own_table |= array->rank == 2 && array->parsed.letter && rs_rows_extent(array);
    }
    for (int k = 0; k < other.arrays.count && !own_table; k++) {
        rs_file_array *array = other.arrays.items[k];
        array->outer = true;
        if (!array->opaque && (array->rank || enclosing)) {
            RS_GROW(rs_file_array *, l->group->arrays.items, l->group->arrays.count);
            l->group->arrays.items[l->group->arrays.count++] = array;
        }
    }
    free((void *)other.arrays.items);
}

static void borrow_from_children(const loader *l, const rs_scope *parent, const char *namesake) {
    enum { FEW = 16, MANY = 400 };
    int count;
    const scope_link *children = children_of(l->list, parent, &count);
    for (int k = 0; k < count && count <= MANY; k++) {
        const rs_scope *child = children[k].scope;
        if (child->kind == RS_SCOPE_FUNCTION &&
            (count <= FEW || (namesake && strcmp(child->name, namesake) == 0)))
            borrow(l, child, false);
    }
}

void rs_group_add_outer(rs_group *group, const rs_group_list *list, const char *prefix,
                        rs_pool *pool) {
    const loader l = {group, list, prefix, pool};
    const rs_scope *scope = group->origin.scope;
    if (rs_group_is_gathered(group))
        return;
    borrow_from_children(&l, scope, NULL);
    if (scope->kind == RS_SCOPE_FUNCTION && scope->parent && scope->parent->kind == RS_SCOPE_CLASS)
        borrow_from_children(&l, scope->parent, scope->name);
    for (; scope->parent; scope = scope->parent)
        if (scope->kind != RS_SCOPE_VARIANT)
            borrow(&l, scope->parent, true);
}
