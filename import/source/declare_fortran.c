/* Fortran's declarations, which add to each other and may reshape a dummy argument. */
#include "import/source/evaluate.h"

#include "import/source/assign.h"
#include "import/source/initial.h"
#include "import/source/names.h"

/* Fortran's extents are upper bounds or lower:upper. False if one is not known. */
static bool fortran_shape(rs_machine *m, const rs_syntax *extents, int *lower, int *size) {
    bool known = extents->count <= RS_MAX_RANK;
    for (int d = 0; d < extents->count && d < RS_MAX_RANK; d++) {
        const rs_syntax *extent = extents->children[d];
        const bool range = extent->kind == RS_SYNTAX_RANGE;
        lower[d] = 1;
        if (range && RS_START(extent)->kind != RS_SYNTAX_EMPTY &&
            !rs_item_get_int(&lower[d], m->evaluate(m, RS_START(extent))))
            rs_give_up(m, "the lower bound of an array is not known", false);
        known &= rs_item_get_int(&size[d], m->evaluate(m, range ? RS_STOP(extent) : extent));
        size[d] = known ? FLINT_MAX(size[d] - lower[d] + 1, 0) : 0;
    }
    return known;
}

static void set_bounds(rs_object *array, const int *lower, int rank, rs_numeric numeric) {
    array->lower = lower ? *lower : array->lower;
    array->numeric = numeric;
    for (int k = 0; k < array->count; k++) {
        if (rank > 1 && rs_item_is(array->cells[k]->item, RS_ITEM_ARRAY))
            set_bounds(array->cells[k]->item->object, lower ? lower + 1 : NULL, rank - 1, numeric);
        else
            array->cells[k]->type = numeric;
    }
}

/* A new array; or `passed`, an actual argument, seen with the dummy argument's shape. */
static const rs_item *fortran_array(rs_machine *m, const rs_syntax *node, const rs_type *type,
                                    const rs_item *passed) {
    const int rank = FLINT_MIN(RS_EXTENTS(node)->count, RS_MAX_RANK);
    int lower[RS_MAX_RANK] = {0}, size[RS_MAX_RANK] = {0};
    rs_grid grid, shape;
    const bool known = fortran_shape(m, RS_EXTENTS(node), lower, size) &&
                       rs_grid_new(m, &shape, rank, size) && shape.count <= RS_MAX_ITEMS / 16;
    bool shifted = false;
    for (int d = 0; d < rank; d++)
        shifted |= d > 0 && lower[d] != lower[0];
    if (passed && (!rs_grid_of(m, &grid, passed) || grid.open))
        return passed->object->lower == *lower && !shifted ? passed : NULL;
    if (passed && known && shape.count <= grid.count) {
        rs_grid_flatten(m, &grid, true);
        grid.size[0] = grid.count = shape.count;
        rs_grid_reshape(m, &grid, rank, size, true);
    } else if (passed && rank == 1) {
        rs_grid_flatten(m, &grid, true);
    } else if (passed &&
               (known || grid.rank != rank ||
                (RS_FIRST(RS_EXTENTS(node))->kind != RS_SYNTAX_RANGE && grid.size[0] != size[0]))) {
        return NULL;
    } else if (!passed && known) {
        grid = shape;
        for (int k = 0; k < grid.count; k++)
            grid.cells[k] = rs_cell_new(
                m, type->definition ? rs_instance_from(m, type, NULL, node->place) : m->unset);
    } else if (!passed) {
        const rs_item *open = rs_array_open(m, type->numeric, NULL, node->place);
        open->object->rank = rank;
        open->object->lower = *lower;
        return shifted ? rs_unknown(m, node->place, "its bounds are not known") : open;
    }
    const rs_item *array = rs_grid_item(m, &grid, node->place);
    set_bounds(array->object, lower, rank, type->numeric);
    return array;
}

/* Each statement that declares a Fortran variable adds to what earlier ones said. */
static const rs_item *declare_fortran(rs_machine *m, const rs_syntax *node) {
    rs_type type = rs_type_of(m, RS_TYPE(node));
    const bool shaped = RS_EXTENTS(node)->count > 0,
               given = RS_INITIAL(node)->kind != RS_SYNTAX_EMPTY;
    if (!node->text) {
        const rs_item *source = given ? m->evaluate(m, RS_INITIAL(node)) : m->unset;
        const rs_item *array = shaped ? fortran_array(m, node, &type, NULL) : source;
        if (shaped && given && array->object)
            rs_store_elements(m, array, source, node->place);
        return array;
    }
    rs_cell *cell = rs_record_slot(m, m->names, node->text, node->spelling);
    if (rs_syntax_has(node, RS_IS_LOCAL)) { /* VALUE */
        const rs_item *copy = rs_item_duplicate(m, cell->item, RS_MAX_ITEM_DEPTH);
        (cell = rs_record_add(m, m->names, node->text, node->spelling))->item = copy;
    }
    const bool dummy = cell->serial < m->names->serial || cell->dummy;
    const bool array = rs_item_is(cell->item, RS_ITEM_ARRAY);
    if (!type.name)
        type.numeric = cell->type && cell->type != RS_UNDECLARED
                           ? cell->type
                           : rs_implicit_numeric(m, node->text);
    cell->type = type.numeric;
    cell->constant |= rs_syntax_has(node, RS_IS_CONSTANT);
    const rs_item *value = cell->item ? cell->item : m->unset;
    if (shaped && dummy && value->kind == RS_ITEM_NUMBER)
        value = NULL; /* an element stands for the rest of its array */
    else if (shaped && (!dummy || array || value->kind == RS_ITEM_UNSET || value->symbol))
        value = fortran_array(m, node, &type, dummy && array ? value : NULL);
    else if (array && !dummy && type.name)
        set_bounds(value->object, NULL, value->object->rank, type.numeric);
    else if (type.definition && (value->kind == RS_ITEM_UNSET || value->parameter) &&
             !rs_syntax_has(node, RS_IS_POINTER | RS_IS_INPUT))
        value = rs_instance_from(m, &type, NULL, node->place);
    if (!value) {
        rs_give_up(m, "an argument is passed with another shape", false);
        return m->nothing;
    }
    if (shaped && dummy && array && value != cell->item) {
        cell = rs_record_add(m, m->names, node->text, node->spelling);
        cell->type = type.numeric;
    }
    rs_write(m, cell, value);
    cell->place = cell->place.line > 0 ? cell->place : node->place;
    if (value->object && !value->object->name)
        value->object->name = node->spelling;
    if (given) {
        const rs_reference target = {cell, .label = node->spelling};
        const int serial = value->object ? value->object->serial : m->serial;
        const rs_item *initial = cell->constant ? NULL : rs_changed_static(m, node, node->text);
        initial = initial ? initial : m->evaluate(m, RS_INITIAL(node));
        rs_note_call_target(m, RS_INITIAL(node), &target);
        rs_store(m, &target, initial, node->place);
        if (cell->constant)
            rs_make_constant(m, cell->item, serial, 0);
    }
    return m->nothing;
}

const rs_item *rs_evaluate_fortran_declaration(rs_machine *m, const rs_syntax *node) {
    if (!rs_syntax_has(node, RS_IS_REFERENCE))
        return declare_fortran(m, node);
    const rs_syntax *selector = RS_INITIAL(node); /* ASSOCIATE */
    const rs_syntax *root = rs_syntax_root(selector);
    const rs_cell *variable = root ? rs_find(m, root->text) : NULL;
    rs_reference target = variable && variable->item->kind != RS_ITEM_FUNCTION
                              ? rs_locate_target(m, selector, m->unset)
                              : rs_locate_node(m, selector);
    if (target.doubt)
        target = rs_temporary(m, rs_fetch(m, &target, node->place));
    if (rs_syntax_has(selector, RS_IS_BRACKETED))
        target = rs_temporary(
            m, rs_item_duplicate(m, rs_fetch(m, &target, node->place), RS_MAX_ITEM_DEPTH));
    rs_record_bind(m, m->names, node->text, target.cell);
    return m->nothing;
}
