#include "import/source/paths.h"

enum { CELLS_PER_STEP = 4 };

rs_path rs_path_here(const rs_machine *m, rs_place place) {
    return (rs_path){.mark = m->trail_count,
                     .serial = m->serial,
                     .place = place,
                     .cause = "it depends on a condition that is not known"};
}

/* Moves the path's mark back to `mark`. The trail must end at the old mark. */
static void rebase(rs_machine *m, rs_path *path, int mark) {
    const int stamp = ++m->stamp;
    for (int k = 0; k < path->count; k++)
        path->writes[k].cell->stamp = stamp;
    if (!rs_spend(m, (path->count + m->trail_count - mark) / CELLS_PER_STEP))
        return;
    for (int k = mark; k < m->trail_count; k++) {
        const rs_change change = {m->trail[k].cell, m->trail[k].cell->item};
        if (change.cell->stamp != stamp)
            RS_APPEND(m->arena, rs_change, path->writes, path->count, change);
        change.cell->stamp = stamp;
    }
    path->mark = mark;
}

void rs_path_take_back(rs_machine *m, rs_path *path, int pending) {
    const int mark = path->mark;
    rebase(m, path, mark);
    for (int k = m->pending_count - 1; k >= pending && !m->stop.cause; k--) {
        rs_undo(m, m->pending[k].mark);
        rebase(m, &m->pending[k], mark);
    }
    if (m->stop.cause)
        return;
    rs_undo(m, mark);
    path->flow = m->flow;
    path->label = m->label;
    m->flow = RS_FLOW_NORMAL;
    if (path->flow != RS_FLOW_NORMAL && path->flow != RS_FLOW_NONE)
        RS_APPEND(m->arena, rs_path, m->pending, m->pending_count, *path);
}

static bool are_alike(const rs_item *x, const rs_item *y) {
    if (!x || !y || x->kind != y->kind)
        return rs_item_is_unset(x) && rs_item_is_unset(y);
    switch (x->kind) {
    case RS_ITEM_NUMBER:
        return fmpq_equal(x->number->value, y->number->value) &&
               x->number->single_error == y->number->single_error &&
               (x->number->type == RS_INTEGER) == (y->number->type == RS_INTEGER);
    case RS_ITEM_BOOLEAN:
        return x->truth == y->truth;
    case RS_ITEM_STRING:
        return rs_same(x->text, y->text);
    case RS_ITEM_UNKNOWN:
        return x->symbol == y->symbol && x->name == y->name && x->call == y->call && !x->from &&
               (!y->object || x->object == y->object);
    default:
        return x->object == y->object && x->definition == y->definition &&
               x->kind != RS_ITEM_EXTENT;
    }
}

/* Whether `x` is what assigning to a part of `y` made of it. */
static bool grew_from(const rs_item *x, const rs_item *y) {
    return rs_item_has_parts(x) && x->object->origin &&
           (x->object->origin == y || (rs_item_is_unset(y) && rs_item_is_unset(x->object->origin)));
}

const rs_item *rs_either(rs_machine *m, const rs_item *x, const rs_item *y, rs_place place,
                         const char *cause) {
    if (x == y || are_alike(x, y) || grew_from(x, y) ||
        (rs_item_is_unset(x) && rs_item_is_zero(y)) || (rs_item_is_zero(x) && rs_item_is_zero(y)))
        return x;
    if (grew_from(y, x) || (rs_item_is_unset(y) && rs_item_is_zero(x)))
        return y;
    if (rs_item_is(x, RS_ITEM_UNKNOWN) && !x->symbol && !x->call && !x->from && !x->name &&
        !x->blank && !(y && y->object && y->object != x->object))
        return x;
    rs_object *first = rs_storage_of(x), *second = rs_storage_of(y);
    if (!first && !second)
        return rs_plain_unknown(m, place, cause);
    rs_item *unknown = rs_unknown(m, place, cause);
    unknown->object = first ? first : second;
    if (first && second && first != second) {
        unknown->object = rs_array_new(m, place)->object;
        rs_array_add(m, unknown->object, x);
        rs_array_add(m, unknown->object, y);
    }
    return unknown;
}

void rs_path_suspend(rs_machine *m, rs_place place) {
    if (m->flow == RS_FLOW_NORMAL || m->flow == RS_FLOW_NONE)
        return;
    rs_path path = rs_path_here(m, place);
    path.flow = m->flow;
    path.label = m->label;
    RS_APPEND(m->arena, rs_path, m->pending, m->pending_count, path);
    m->flow = RS_FLOW_NONE;
}

static bool is_coefficient(const rs_item *item) {
    return rs_item_is(item, RS_ITEM_ARRAY) ||
           (rs_item_is(item, RS_ITEM_NUMBER) && item->number->type != RS_INTEGER);
}

static bool meet(rs_machine *m, const rs_path *path, rs_cell *cell, bool alone) {
    const rs_item *before = cell->item;
    const rs_item *after =
        alone ? cell->other : rs_either(m, before, cell->other, path->place, path->cause);
    cell->stamp = 0;
    m->spoiled += rs_item_is(after, RS_ITEM_UNKNOWN) && cell->serial <= path->serial &&
                  is_coefficient(before) &&
                  (is_coefficient(cell->other) || rs_item_is(cell->other, RS_ITEM_NUMBER));
    rs_write(m, cell, after);
    return after != before && cell->serial <= path->serial && !rs_item_is(before, RS_ITEM_UNKNOWN);
}

bool rs_path_arrive(rs_machine *m, const rs_path *path) {
    const int stamp = ++m->stamp, end = m->trail_count;
    if (!rs_spend(m, (path->count + end - path->mark) / CELLS_PER_STEP))
        return false;
    rs_path_suspend(m, path->place);
    const bool alone = m->flow == RS_FLOW_NONE;
    m->flow = RS_FLOW_NORMAL;
    for (int k = end - 1; k >= path->mark; k--) {
        m->trail[k].cell->stamp = stamp;
        m->trail[k].cell->other = m->trail[k].item;
    }
    for (int k = 0; k < path->count; k++) {
        path->writes[k].cell->stamp = stamp;
        path->writes[k].cell->other = path->writes[k].item;
    }
    bool changed = false;
    for (int k = path->mark; k < end + path->count; k++) {
        rs_cell *cell = k < end ? m->trail[k].cell : path->writes[k - end].cell;
        if (cell->stamp == stamp)
            changed |= meet(m, path, cell, alone);
    }
    return changed;
}

void rs_paths_arrive(rs_machine *m, int first, rs_flow flow, const char *label) {
    if (m->flow == flow && (!m->label || m->label == label))
        m->flow = RS_FLOW_NORMAL;
    int kept = first;
    rs_spend(m, (m->pending_count - first) / CELLS_PER_STEP);
    for (int k = first; k < m->pending_count; k++) {
        const rs_path path = m->pending[k];
        if (path.flow == flow && (!path.label || path.label == label))
            rs_path_arrive(m, &path);
        else
            m->pending[kept++] = path;
    }
    m->pending_count = FLINT_MIN(kept, m->pending_count);
}

const rs_item *rs_perhaps(rs_machine *m, const rs_syntax *node) {
    rs_path path = rs_path_here(m, node->place);
    const int pending = m->pending_count;
    m->doubts++;
    const rs_item *value = m->evaluate(m, node);
    m->doubts--;
    rs_path_take_back(m, &path, pending);
    if (path.flow == RS_FLOW_NORMAL)
        rs_path_arrive(m, &path);
    return value;
}
