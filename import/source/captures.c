/* What a function keeps from where it is defined, and from one call to the next. */

#include "import/source/grid.h"
#include "import/source/names.h"

static void capture_names(rs_machine *m, rs_object *closure, const rs_syntax *node, bool by_value) {
    for (int k = 0; k < node->count && rs_spend(m, 1); k++)
        capture_names(m, closure, node->children[k], by_value);
    if (node->kind != RS_SYNTAX_NAME || rs_record_cell(closure, node->text))
        return;
    rs_cell *cell = NULL;
    for (rs_object *names = m->names; names && !cell; names = names->parent) {
        const bool local = names->role == RS_ROLE_BLOCK || names->role == RS_ROLE_FUNCTION;
        cell = local || RS_HAS(m, RS_WORKSPACES) ? rs_record_cell(names, node->text) : NULL;
    }
    if (!cell || !cell->item)
        return;
    if (by_value && !cell->is_static) {
        const rs_cell *original = cell;
        const bool pointer = original->alias || original->item->reference;
        cell = rs_cell_new(m, pointer ? original->item
                                      : rs_item_duplicate(m, original->item, RS_MAX_ITEM_DEPTH));
        cell->type = original->type;
        cell->alias = original->alias;
    }
    rs_record_bind(m, closure, node->text, cell);
}

/* Python evaluates a default once. That matters only if it is a variable or can be changed. */
static void capture_defaults(rs_machine *m, rs_item *function) {
    const rs_syntax *parameters = RS_PARAMETERS(function->definition);
    function->cells = RS_TAKE(m->arena, rs_cell *, parameters->count);
    for (int k = 0; k < parameters->count; k++) {
        const rs_syntax *value = RS_INITIAL(parameters->children[k]);
        if (value->kind != RS_SYNTAX_EMPTY && value->kind != RS_SYNTAX_CALL)
            function->cells[k] = rs_cell_new(m, m->evaluate(m, value));
    }
}

void rs_capture(rs_machine *m, rs_item *function) {
    const rs_syntax *node = function->definition;
    const bool by_value = RS_HAS(m, RS_WORKSPACES) || rs_syntax_has(node, RS_CAPTURES_VALUES);
    if (RS_IN(m, RS_PYTHON)) {
        capture_defaults(m, function);
    } else if (!node->text && (by_value || RS_IN(m, RS_RUST))) {
        function->object = rs_names_new(m, RS_ROLE_BLOCK, function->object, node->place);
        capture_names(m, function->object, RS_BODY(node), by_value);
    }
}

/* Whether the code assigns to the variable, or hands it on. */
static bool may_change(rs_machine *m, const rs_syntax *node, const char *name) {
    const bool passes = node->kind == RS_SYNTAX_CALL && rs_syntax_has(node, RS_IS_STATEMENT);
    const bool changes_first =
        node->kind == RS_SYNTAX_ASSIGN || rs_syntax_is(node, RS_SYNTAX_UNARY, "&");
    m->calculator.steps -= node->count / 4;
    for (int k = 0; k < node->count; k++) {
        const rs_syntax *root =
            passes || (changes_first && !k) ? rs_syntax_root(node->children[k]) : NULL;
        if ((root && root->text == name) || may_change(m, node->children[k], name))
            return true;
    }
    return false;
}

const rs_item *rs_changed_static(rs_machine *m, const rs_syntax *node, const char *name) {
    const rs_object *function = rs_names_around(m, RS_ROLE_FUNCTION);
    if (function->role != RS_ROLE_FUNCTION || (!m->calls && !m->loops))
        return NULL;
    if (rs_map_get(&m->static_index, node) < 0) {
        rs_map_put(m->arena, &m->static_index, node, m->static_count);
        rs_cell *mark =
            may_change(m, RS_BODY(function->definition), name) ? rs_cell_new(m, NULL) : NULL;
        RS_APPEND(m->arena, rs_cell *, m->statics, m->static_count, mark);
    }
    rs_cell *reached = m->statics[rs_map_get(&m->static_index, node)];
    if (reached && reached->item)
        return rs_unknown(m, node->place, "it keeps its value from an earlier call or iteration");
    if (reached)
        rs_write(m, reached, m->nothing);
    return NULL;
}
