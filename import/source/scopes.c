#include "import/source/scopes.h"

static rs_scope *unlisted_scope(rs_machine *m, rs_scope_kind kind, const char *name,
                                rs_place place) {
    return RS_MAKE(m->lasting, rs_scope, kind, name ? name : "", .place = place,
                   .last_line = place.line, .parent = m->run->scope);
}

rs_scope *rs_scope_new(rs_machine *m, rs_scope_kind kind, const char *name, const rs_syntax *node) {
    rs_scope *scope = unlisted_scope(m, kind, name, node->place);
    scope->last_line = FLINT_MAX(node->last_line, node->place.line);
    RS_APPEND(m->lasting, rs_scope *, m->run->found->scopes, m->run->found->count, scope);
    return scope;
}

/* Enters each number under `name` in `seen`, but for whole numbers outside arrays. True if one was
 * not there with this mark. */
static bool note_numbers(rs_arena *arena, rs_map *seen, int mark, const rs_value *value,
                         const char *name, bool in_array) {
    bool news = false;
    for (int k = 0; k < value->count; k++)
        news |=
            note_numbers(arena, seen, mark, value->items ? value->items[k] : value->fields[k].value,
                         value->items ? name : value->fields[k].name, value->items);
    const rs_source_number *x = value->number;
    if (!x || x->filled || (!in_array && fmpz_is_one(fmpq_denref(x->number.value))))
        return news;
    const char *key = rs_arena_format(arena, "%d:%d:%p:%p", x->place.line, x->place.column,
                                      (const void *)x->number.text, (const void *)name);
    news = rs_map_get(seen, key) != mark;
    rs_map_put(arena, seen, key, mark);
    return news;
}

static void note(rs_machine *m, const rs_value *value, const char *name) {
    rs_run *run = m->run;
    if (run->forced || run->choice_count)
        run->has_news |=
            note_numbers(m->lasting, &run->found->seen, run->entry, value, name, false);
}

static bool note_scope(rs_arena *arena, rs_map *seen, const rs_scope *scope) {
    bool news = scope->returned && note_numbers(arena, seen, 0, scope->returned, NULL, false);
    for (int k = 0; k < scope->count; k++)
        news |= note_numbers(arena, seen, 0, scope->variables[k].value, scope->variables[k].name,
                             false);
    for (int k = 0; k < scope->call_count; k++)
        for (int j = 0; j < scope->calls[k]->count; j++)
            news |= note_numbers(arena, seen, 0, scope->calls[k]->arguments[j].value, NULL, false);
    return news;
}

static const char *key_of(rs_arena *arena, const rs_scope *scope) {
    return scope->parent ? rs_arena_format(arena, "%d:%d:%d:%s", scope->kind, scope->place.line,
                                           scope->place.column, scope->name)
                         : "";
}

void rs_scope_keep_news(rs_arena *arena, rs_scope_list *found, int first, const rs_build *build) {
    for (; found->indexed < first; found->indexed++) {
        note_scope(arena, &found->numbers, found->scopes[found->indexed]);
        rs_map_put(arena, &found->scope_at, key_of(arena, found->scopes[found->indexed]),
                   found->indexed);
    }
    rs_map standing_for = {0};
    const int end = found->count;
    found->count = first;
    for (int k = first; k < end; k++) {
        rs_scope *scope = found->scopes[k];
        const int twin = scope->parent ? rs_map_get(&found->scope_at, key_of(arena, scope)) : 0;
        const bool kept = note_scope(arena, &found->numbers, scope) || twin < 0;
        rs_map_put(arena, &standing_for, scope, kept ? found->count : twin);
        if (!kept)
            continue;
        const int parent = scope->parent ? rs_map_get(&standing_for, scope->parent) : 0;
        scope->parent = found->scopes[twin >= 0 && parent < first ? twin : FLINT_MAX(parent, 0)];
        if (twin >= 0 && parent < first) {
            scope->kind = RS_SCOPE_VARIANT;
            scope->name = build->definition[0].spelling;
            scope->place = build->gap.place;
            scope->last_line = build->gap.last_line;
        }
        found->scopes[found->count++] = scope;
    }
}

static bool was_assigned(rs_machine *m, const rs_cell *cell, int depth) {
    if (cell->assigned == m->run_number)
        return true;
    const rs_object *object =
        rs_item_has_parts(cell->item) && depth < RS_MAX_ITEM_DEPTH ? cell->item->object : NULL;
    if (object && object->extent && object->extent->assigned == m->run_number)
        return true;
    for (int k = 0;
         object && k < object->count && object->role == RS_ROLE_DATA && m->show_room-- > 0; k++)
        if (was_assigned(m, object->cells[k], depth + 1))
            return true;
    return false;
}

static void add_variable(rs_machine *m, rs_scope *scope, rs_field *fields, rs_cell *cell,
                         int stamp) {
    if (!rs_is_shown(cell) || cell->stamp == stamp)
        return;
    cell->stamp = stamp;
    const bool was_read = cell->read;
    const rs_value *value =
        rs_show(m, cell->item->kind == RS_ITEM_UNSET ? cell->item : rs_read(m, cell, cell->place));
    cell->read = was_read;
    fields[scope->count++] =
        (rs_field){cell->name, cell->place.line ? cell->place : scope->place, value};
    note(m, value, cell->name);
}

void rs_scope_fill(rs_machine *m, rs_scope *scope, const rs_object *names, bool outer) {
    const int stamp = ++m->stamp;
    m->show_room -= names->count;
    if (m->show_room < 0) {
        rs_unit_add_gap(m->unit, (rs_gap){scope->place, scope->last_line, 0, true,
                                          "its values pass the limit of size"});
        return;
    }
    rs_field *fields = RS_TAKE(m->lasting, rs_field, names->count + (outer ? m->touched_count : 0));
    scope->count = 0;
    for (int k = 0; k < names->count; k++)
        add_variable(m, scope, fields, names->cells[k], stamp);
    for (int k = 0; outer && m->changed_outside && k < m->touched_count; k++)
        if (was_assigned(m, m->touched[k], 0))
            add_variable(m, scope, fields, m->touched[k], stamp);
    scope->variables = fields;
}

void rs_scope_set_result(rs_machine *m, rs_scope *scope, const rs_item *item) {
    if (rs_item_is_unset(item) || item->kind == RS_ITEM_NOTHING || item->kind > RS_ITEM_RECORD)
        return;
    scope->returned = rs_show(m, rs_read(m, rs_cell_new(m, item), item->place));
    note(m, scope->returned, NULL);
}

void rs_scope_add_call(rs_machine *m, const rs_call *call) {
    rs_scope *scope = m->run->scope;
    const rs_call **calls = (const rs_call **)scope->calls;
    RS_APPEND(m->lasting, const rs_call *, calls, scope->call_count, call);
    scope->calls = calls;
    for (int k = 0; m->run->in_forced_arm && k < call->count; k++)
        note(m, call->arguments[k].value, call->callee);
}

static bool has_written_number(const rs_value *value) {
    for (int k = 0; value->items && k < value->count; k++)
        if (has_written_number(value->items[k]))
            return true;
    return value->number && !fmpq_is_zero(value->number->number.value);
}

static rs_field *field_named(const rs_scope *scope, const char *name) {
    for (int k = 0; k < scope->count; k++)
        if (scope->variables[k].name == name)
            return (rs_field *)&scope->variables[k];
    return NULL;
}

void rs_scope_hand_over(rs_scope *constructor, rs_scope *class) {
    enum { MAX_PAIRS = 1 << 20 };
    rs_field *own = (rs_field *)constructor->variables;
    bool stale = false;
    for (int k = 0; k < constructor->count && (long)constructor->count * class->count < MAX_PAIRS;
         k++) {
        const rs_field *member = field_named(class, own[k].name);
        stale |=
            member && own[k].value->kind == RS_VALUE_ARRAY && has_written_number(member->value);
    }
    if (!stale)
        return;
    int left = 0;
    for (int k = 0; k < constructor->count; k++) {
        rs_field *member = field_named(class, own[k].name);
        *(member ? member : &own[left++]) = own[k];
    }
    constructor->count = left;
}

static bool holds_written_number(const rs_item *item, int depth) {
    for (int k = 0;
         rs_item_is(item, RS_ITEM_ARRAY) && depth < 2 && k < item->object->count && k < 64; k++)
        if (holds_written_number(item->object->cells[k]->item, depth + 1))
            return true;
    return rs_item_is(item, RS_ITEM_NUMBER) && !fmpq_is_zero(item->number->value);
}

void rs_scope_note_overwrite(rs_machine *m, rs_cell *cell) {
    rs_run *run = m->run;
    const int generation = cell->generation;
    const bool wasted = !cell->read && !m->calls && !m->loops && !m->doubts &&
                        cell->assigned == m->run_number && !run->forced &&
                        holds_written_number(cell->item, 0);
    if (wasted && generation == run->generation) {
        run->superseded = unlisted_scope(m, RS_SCOPE_BLOCK, NULL, cell->place);
        rs_scope_fill(m, run->superseded, m->names, true);
        run->generation++;
    } else if (wasted && run->superseded && generation == run->generation - 1) {
        /* One variable assigned twice is a correction; a second one makes it another table. */
        run->superseded->last_line = FLINT_MAX(run->superseded->last_line, cell->place.line);
        RS_APPEND(m->lasting, rs_scope *, run->found->scopes, run->found->count, run->superseded);
        run->superseded = NULL;
    }
    cell->generation = run->generation;
}
