#include "import/source/forget.h"

#include "import/source/names.h"
#include "import/source/paths.h"

enum { MAX_FUNCTIONS = 64, MAX_CALL_DEPTH = 6, MAX_ALIAS_DEPTH = 200 };

typedef struct {
    rs_machine *m;
    const rs_item *unknown;
    const rs_item *value; /* if given, a part keeps a value that equals this */
    int stamp, calls;
    long visited;
    const rs_syntax *seen[MAX_FUNCTIONS];
    int seen_count;
} forgetting;

static void forget_parts(forgetting *f, const rs_item *item, int depth);

static void forget_value(forgetting *f, rs_cell *cell) {
    const rs_item *old = cell->item;
    if (cell->constant || !old || old->kind == RS_ITEM_FUNCTION || old->kind == RS_ITEM_TYPE ||
        (old->kind == RS_ITEM_UNKNOWN && !old->symbol && !old->call))
        return;
    if (f->value) {
        rs_write(f->m, cell, rs_either(f->m, old, f->value, f->unknown->place, f->unknown->text));
        cell->assigned = f->m->run_number;
    } else if (old->kind != RS_ITEM_UNKNOWN) {
        rs_item *unknown = rs_item_copy(f->m, f->unknown);
        unknown->from = old;
        rs_write(f->m, cell, unknown);
    }
    cell->indirect = true;
}

static void forget_cell(forgetting *f, rs_cell *cell, int depth) {
    forget_parts(f, cell->item, depth + 1);
    if (!rs_item_has_parts(cell->item))
        forget_value(f, cell);
}

static void forget_parts(forgetting *f, const rs_item *item, int depth) {
    rs_object *object = rs_storage_of(item);
    if (!object || object->stamp == f->stamp || object->constant || object->role != RS_ROLE_DATA ||
        depth > MAX_ALIAS_DEPTH)
        return;
    object->stamp = f->stamp;
    f->m->calculator.steps -= object->count;
    for (int k = 0; k < object->count; k++)
        forget_cell(f, object->cells[k], depth);
    const bool zeroed = rs_item_is_zero(f->value);
    if (object->open && !zeroed && !rs_item_is(rs_fill_of(object), RS_ITEM_UNKNOWN) &&
        (item->kind == RS_ITEM_ARRAY || object->count))
        rs_set_fill(f->m, object, f->unknown);
    else if (item->kind == RS_ITEM_ARRAY && !object->count && !object->open)
        rs_array_lose(f->m, object, f->unknown);
}

static forgetting begin(rs_machine *m, const rs_item *unknown) {
    return (forgetting){.m = m, .unknown = unknown, .stamp = ++m->stamp};
}

void rs_forget_parts(rs_machine *m, const rs_item *item, const rs_item *unknown) {
    forgetting f = begin(m, unknown);
    forget_parts(&f, item, 0);
}

void rs_forget_cell(rs_machine *m, rs_cell *cell, const rs_item *unknown) {
    forgetting f = begin(m, unknown);
    forget_cell(&f, cell, 0);
}

void rs_assign_somewhere(rs_machine *m, const rs_item *item, const rs_item *value,
                         const rs_item *why) {
    forgetting f = begin(m, why);
    f.value = value;
    m->changed_outside = true;
    forget_parts(&f, item, 0);
}

static void forget_code(forgetting *f, rs_object *names, const rs_syntax *node);

static void forget_function(forgetting *f, const rs_item *function) {
    for (; function && f->seen_count < MAX_FUNCTIONS && f->calls < MAX_CALL_DEPTH;
         function = function->from) {
        int k = 0;
        while (k < f->seen_count && f->seen[k] != function->definition)
            k++;
        if (k < f->seen_count)
            return;
        f->seen[f->seen_count++] = function->definition;
        f->calls++;
        forget_code(f, function->object, RS_BODY(function->definition));
        f->calls--;
    }
}

static void forget_name(forgetting *f, rs_object *names, const rs_syntax *name, bool whole) {
    rs_machine *m = f->m;
    rs_cell *cell = f->calls || !whole ? rs_find_from(m, names, name->text)
                                       : rs_find_for_writing(m, name, true);
    if (!cell || (cell->constant && cell->item))
        return;
    if (!whole || m->profile->declares)
        forget_cell(f, cell, 0);
    if (whole && !(m->profile->declares && rs_item_has_parts(cell->item) && !cell->alias) &&
        !rs_item_is(cell->item, RS_ITEM_FUNCTION)) {
        forget_parts(f, cell->item, 0);
        rs_write(m, cell, f->unknown);
    }
    cell->assigned = f->calls ? cell->assigned : m->run_number;
}

static void forget_target(forgetting *f, rs_object *names, const rs_syntax *target) {
    const rs_syntax *root = rs_syntax_root(target);
    /* In these languages a function's plain assignments make variables of its own. */
    if (root && !(root == target && f->calls && !f->m->profile->declares))
        forget_name(f, names, root, root == target);
    for (int k = 0; !root && k < target->count; k++)
        forget_target(f, names, target->children[k]);
}

static void forget_mention(forgetting *f, rs_object *names, const rs_syntax *name) {
    const rs_cell *cell = rs_find_from(f->m, names, name->text);
    if (rs_syntax_has(name, RS_IS_ASSIGNED))
        forget_name(f, names, name, !cell || !rs_item_has_parts(cell->item));
    else if (cell && cell->item->kind == RS_ITEM_FUNCTION)
        forget_function(f, cell->item);
    else if (cell && !RS_IN(f->m, RS_MATLAB | RS_FRAGMENT | RS_FORTRAN))
        forget_parts(f, cell->item, 0);
}

static void forget_code(forgetting *f, rs_object *names, const rs_syntax *node) {
    rs_machine *m = f->m;
    m->calculator.steps -= f->visited++ % 8 == 0;
    if (node->kind == RS_SYNTAX_NAME)
        forget_mention(f, names, node);
    if (node->kind == RS_SYNTAX_ASSIGN || node->kind == RS_SYNTAX_FOR ||
        node->kind == RS_SYNTAX_DATA || rs_syntax_is(node, RS_SYNTAX_UNARY, "&"))
        forget_target(f, names, RS_TARGET(node));
    const bool passes = node->kind == RS_SYNTAX_CALL && rs_syntax_has(node, RS_IS_STATEMENT) &&
                        RS_IN(m, RS_FORTRAN | RS_CPP);
    const bool opaque = node->kind == RS_SYNTAX_OPAQUE &&
                        (m->profile->declares || rs_syntax_has(node, RS_IS_ASSIGNED));
    for (int k = 0; k < node->count && node->kind != RS_SYNTAX_FUNCTION; k++) {
        const rs_syntax *root = rs_syntax_root(node->children[k]);
        if (root && ((passes && k) || opaque || node->kind == RS_SYNTAX_GLOBAL))
            forget_name(f, names, root, false);
        forget_code(f, names, node->children[k]);
    }
}

void rs_forget_code(rs_machine *m, const rs_syntax *node, const rs_item *unknown) {
    forgetting f = begin(m, unknown);
    m->changed_outside = true;
    forget_code(&f, m->names, node);
}

void rs_forget_function(rs_machine *m, const rs_item *function, const rs_item *unknown) {
    forgetting f = begin(m, unknown);
    forget_function(&f, function);
}

void rs_forget_variables(rs_machine *m, const rs_item *unknown) {
    forgetting f = begin(m, unknown);
    for (rs_object *names = m->names; names;
         names = names->role == RS_ROLE_BLOCK ? names->parent : NULL) {
        m->calculator.steps -= names->count;
        for (int k = 0; k < names->count; k++)
            forget_cell(&f, names->cells[k], 0);
    }
}
