#include "import/source/call_record.h"

#include "import/source/scopes.h"

static const char *variable_passed(const rs_syntax *node) {
    while (node &&
           (node->kind == RS_SYNTAX_UNARY ? strchr("&*", *node->text) != NULL
                                          : node->kind == RS_SYNTAX_CAST ||
                                                (node->kind == RS_SYNTAX_CALL && node->count == 1 &&
                                                 RS_CALLEE(node)->kind == RS_SYNTAX_MEMBER))) {
        const bool address = node->kind == RS_SYNTAX_UNARY;
        node = node->kind == RS_SYNTAX_CALL ? RS_BASE(RS_CALLEE(node))
                                            : node->children[node->count - 1];
        while (address && node->kind == RS_SYNTAX_INDEX)
            node = RS_BASE(node);
    }
    if (node && node->kind == RS_SYNTAX_CALL && node->count == 2 &&
        rs_among(RS_CALLEE(node)->text, "array asarray copy move Float64 collect"))
        node = RS_ARGUMENT(node, 0);
    return node && (node->kind == RS_SYNTAX_NAME || node->kind == RS_SYNTAX_MEMBER) ? node->spelling
                                                                                    : NULL;
}

static const char *parameter_name(rs_machine *m, const rs_callee *c, const rs_item *function,
                                  const rs_arguments *a, int k) {
    if (function) {
        const bool shifted =
            c->passes_receiver || (c->item->kind == RS_ITEM_RECORD && RS_HAS(m, RS_EXPLICIT_SELF));
        const rs_syntax *parameters = RS_PARAMETERS(function->definition);
        return k >= a->positional                ? a->all[k].keyword
               : k + shifted < parameters->count ? parameters->children[k + shifted]->spelling
                                                 : NULL;
    }
    const rs_object *class =
        rs_item_is(c->item, RS_ITEM_RECORD) && RS_IN(m, RS_JULIA) ? c->item->object : NULL;
    const int fields =
        class && class->count ? class->count - !class->cells[class->count - 1]->name : 0;
    return k < fields && a->positional == fields ? class->cells[k]->name : NULL;
}

rs_call *rs_describe_call(rs_machine *m, const rs_callee *c, const rs_item *function,
                          const rs_arguments *a) {
    bool worthwhile = !m->calls && function;
    for (int k = 0; k < a->count; k++)
        worthwhile |= rs_item_has_parts(a->all[k].item) || a->all[k].item->call ||
                      (!m->calls && a->all[k].item->kind == RS_ITEM_NUMBER);
    if (!worthwhile || m->show_room < 0)
        return NULL;
    rs_argument *arguments = RS_TAKE(m->lasting, rs_argument, a->count);
    for (int k = 0; k < a->count; k++) {
        const rs_actual *actual = &a->all[k];
        arguments[k] = (rs_argument){
            actual->keyword, parameter_name(m, c, function, a, k), variable_passed(actual->node),
            actual->node ? actual->node->place : a->place, rs_show(m, actual->item)};
    }
    return RS_MAKE(m->lasting, rs_call, a->name, .place = a->place, .count = a->count,
                   .arguments = arguments);
}

void rs_list_call(rs_machine *m, rs_call *call, const rs_syntax *node) {
    bool numbers = call->result && rs_value_has_number(call->result);
    for (int k = 0; k < call->count; k++)
        numbers |= rs_value_has_number(call->arguments[k].value);
    m->last_call = call;
    m->last_call_node = node;
    if (numbers && !m->calls)
        rs_scope_add_call(m, call);
}
