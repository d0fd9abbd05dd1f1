#include "import/source/names.h"

enum { MAX_BASES = 16, MAX_USE_DEPTH = 4 };

rs_object *rs_names_new(rs_machine *m, rs_role role, rs_object *parent, rs_place place) {
    rs_object *names = rs_record_new(m, place)->object;
    names->role = role;
    names->parent = parent;
    return names;
}

rs_object *rs_names_around(const rs_machine *m, rs_role role) {
    rs_object *names = m->names;
    while (names->role < role && names->parent)
        names = names->parent;
    return names;
}

rs_cell *rs_touch(rs_machine *m, const rs_object *holder, rs_cell *cell) {
    if (holder->serial < m->run_serial && holder->role != RS_ROLE_DATA &&
        cell->listed != m->run_number) {
        cell->listed = m->run_number;
        RS_APPEND(m->arena, rs_cell *, m->touched, m->touched_count, cell);
    }
    return cell;
}

static rs_cell *find_member(rs_machine *m, rs_object *record, const char *key, int depth) {
    for (int k = 0; record && k < MAX_BASES; record = record->base, k++) {
        rs_cell *cell = rs_record_cell(record, key);
        if (cell && cell->item)
            return rs_touch(m, record, cell);
        for (int j = 0; j < record->used_count && depth < MAX_USE_DEPTH && rs_spend(m, 1); j++)
            if ((cell = find_member(m, record->used[j], key, depth + 1)))
                return cell;
    }
    return NULL;
}

rs_cell *rs_find_member(rs_machine *m, rs_object *record, const char *key) {
    return find_member(m, record, key, 0);
}

rs_cell *rs_find_from(rs_machine *m, rs_object *names, const char *key) {
    bool in_function = false;
    for (; names; names = names->parent) {
        /* Python's methods do not see their class's names, nor MATLAB's functions a script's. */
        if (in_function && names->role == RS_ROLE_CLASS && RS_HAS(m, RS_CLASS_ATTRIBUTES))
            continue;
        rs_cell *cell = rs_find_member(m, names, key);
        if (cell && !(in_function && names->role > RS_ROLE_FUNCTION && RS_HAS(m, RS_WORKSPACES) &&
                      cell->item->kind != RS_ITEM_FUNCTION))
            return cell;
        in_function |=
            names->role == RS_ROLE_FUNCTION && names->definition && names->definition->text;
    }
    return NULL;
}

rs_cell *rs_find(rs_machine *m, const char *key) {
    return rs_find_from(m, m->names, key);
}

/* A name that is assigned but not declared belongs to a class or module of another file. */
static rs_cell *undeclared(rs_machine *m, const rs_syntax *name) {
    rs_object *holder = RS_IN(m, RS_FORTRAN) ? NULL : rs_this(m);
    const rs_object *unit = rs_names_around(m, RS_ROLE_FUNCTION);
    if (RS_HAS(m, RS_IMPLICIT_TYPES) && unit->role == RS_ROLE_FUNCTION &&
        rs_syntax_has(unit->definition, RS_IS_LOCAL))
        holder = rs_names_around(m, RS_ROLE_FUNCTION);
    holder = holder ? holder : m->file;
    rs_cell *cell = rs_record_slot(m, holder, name->text, name->spelling);
    cell->type = cell->type ? cell->type : RS_UNDECLARED;
    return rs_touch(m, holder, cell);
}

rs_cell *rs_find_for_writing(rs_machine *m, const rs_syntax *name, bool whole) {
    const bool outward = m->profile->declares || (!whole && RS_HAS(m, RS_SHARED_ARRAYS));
    rs_cell *cell = outward ? rs_find(m, name->text) : NULL;
    if (cell)
        return cell;
    if (m->profile->declares)
        return undeclared(m, name);
    /* Julia and MATLAB assign to a variable of an enclosing function, but not to a global one. */
    bool in_function = false;
    for (rs_object *names = m->names; names && !RS_IN(m, RS_PYTHON); names = names->parent) {
        if (in_function && names->role > RS_ROLE_FUNCTION)
            break;
        cell = rs_record_cell(names, name->text);
        if (cell && cell->item)
            return rs_touch(m, names, cell);
        in_function |= names->role >= RS_ROLE_FUNCTION;
    }
    return rs_record_slot(m, m->names, name->text, name->spelling);
}

rs_object *rs_this(const rs_machine *m) {
    rs_object *names = m->names;
    while (names && names->role != RS_ROLE_DATA && names->role != RS_ROLE_CLASS)
        names = names->parent;
    return names;
}

rs_object *rs_find_class(rs_machine *m, const char *key) {
    const rs_cell *cell = rs_find(m, key);
    if (cell && cell->item->kind == RS_ITEM_RECORD && cell->item->object->role != RS_ROLE_DATA)
        return cell->item->object;
    const int k = rs_map_get(&m->class_index, key);
    return k < 0 ? NULL : m->classes[k];
}

const rs_item *rs_foreign(rs_machine *m, const char *symbol, rs_place place) {
    rs_item *item = RS_UNKNOWN(m, place, "%s is not defined in this file", symbol);
    item->symbol = symbol;
    item->foreign = true;
    return item;
}

const rs_item *rs_foreign_member(rs_machine *m, const char *of, const char *name, rs_place place) {
    return rs_foreign(m, rs_arena_format(m->arena, "%s.%s", of ? of : "", name), place);
}

const char *rs_last_part(const char *symbol) {
    const char *dot = strrchr(symbol, '.');
    return dot ? dot + 1 : symbol;
}
