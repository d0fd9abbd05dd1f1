/* What a call that is not followed may change. */
#include "import/source/call_record.h"

#include <ctype.h>

#include "import/source/follow.h"
#include "import/source/forget.h"
#include "import/source/library.h"

/* NumPy's functions take the array for their result last, as in multiply(b, 2, b). */
static bool repeats_argument(const rs_arguments *a) {
    return a->positional > 1 && a->all[0].item == a->all[a->positional - 1].item;
}

static bool changes_receiver(const rs_callee *c, const rs_arguments *a) {
    const rs_syntax *node = c->receiver.node;
    node = node && node->kind == RS_SYNTAX_CALL ? RS_CALLEE(node) : node;
    if (!c->receiver.item || (node && rs_among(node->text, "self this super")))
        return false;
    const bool through_call = node != c->receiver.node;
    return (rs_syntax_has(a->node, RS_IS_STATEMENT) &&
            (!through_call || rs_item_has_parts(c->receiver.item))) ||
           (!through_call && (rs_mentions(a->name, "pop set remove sort drain") ||
                              (*a->name && a->name[strlen(a->name) - 1] == '_')));
}

/* Whether a callee that is not followed may change the arrays that it is given. */
static bool changes_arguments(rs_machine *m, const rs_callee *c, const rs_arguments *a) {
    const bool statement = rs_syntax_has(a->node, RS_IS_STATEMENT);
    const bool type = rs_item_is(c->item, RS_ITEM_RECORD) || rs_syntax_has(a->node, RS_IS_TUPLE) ||
                      rs_among(a->name, "super this __init__ enum");
    const char *initial = a->name + strspn(a->name, "_");
    if (type || RS_HAS(m, RS_PURE_CALLS))
        return false;
    if (RS_IN(m, RS_JULIA))
        return strchr(a->name, '!') ||
               (statement && !isupper((unsigned char)*initial) && !rs_among(a->name, "new"));
    if (RS_IN(m, RS_PYTHON) && rs_is_known_module(a->module))
        return statement || rs_given(a, -1, "out") || repeats_argument(a);
    return !(RS_IN(m, RS_PYTHON) && isupper((unsigned char)*initial) && !statement);
}

static void forget_arguments(rs_machine *m, const rs_callee *c, const rs_item *function,
                             const rs_arguments *a, const rs_item *unknown) {
    const bool statement = rs_syntax_has(a->node, RS_IS_STATEMENT);
    for (int k = 0; k < a->count && changes_arguments(m, c, a); k++) {
        const rs_actual *actual = &a->all[k];
        const rs_syntax *parameter =
            function && !c->passes_receiver ? rs_parameter_for(function->definition, a, k) : NULL;
        const bool by_value =
            parameter && RS_HAS(m, RS_POINTERS) && !rs_syntax_has(parameter, RS_IS_POINTER);
        if (parameter && RS_HAS(m, RS_POINTERS) && rs_syntax_has(parameter, RS_IS_CONSTANT))
            continue;
        const bool real =
            actual->item->kind == RS_ITEM_NUMBER && actual->item->number->type > RS_UNDECLARED;
        if (actual->cell && (statement || rs_same(a->name, "exchange")) && !by_value &&
            (RS_HAS(m, RS_BY_REFERENCE) || (RS_HAS(m, RS_REFERENCES) && real)))
            rs_forget_cell(m, actual->cell, unknown);
        else if (!RS_HAS(m, RS_BORROWS) || actual->item->reference ||
                 (actual->item->object && actual->item->object->pointee))
            rs_forget_parts(m, actual->item, unknown);
    }
    const rs_item *receiver = c->receiver.item;
    if (receiver && changes_receiver(c, a)) {
        if (receiver->kind == RS_ITEM_ARRAY && !receiver->object->constant &&
            !receiver->object->elementwise)
            rs_array_lose(m, receiver->object, unknown);
        if (receiver->kind != RS_ITEM_ARRAY || receiver->object->elementwise ||
            c->receiver.node->kind == RS_SYNTAX_CALL)
            rs_forget_parts(m, receiver, unknown);
    }
    if (rs_item_is(c->item, RS_ITEM_FUNCTION))
        rs_forget_function(m, c->item, unknown);
    for (int k = 0; k < a->count; k++)
        if (a->all[k].item->kind == RS_ITEM_FUNCTION && !a->all[k].item->definition->text)
            rs_forget_function(m, a->all[k].item, unknown);
}

const rs_item *rs_pass_over_call(rs_machine *m, const rs_callee *c, const rs_item *function,
                                 const rs_arguments *a, rs_call *call) {
    forget_arguments(m, c, function, a,
                     RS_UNKNOWN(m, a->place, "the call to %s may change it", a->name));
    rs_item *result = RS_UNKNOWN(m, a->place, "the call to %s is not followed", a->name);
    result->name = a->name;
    result->call = call;
    /* An unknown method may hand back a part of its object, and a function one of its argument. */
    const rs_item *source = c->receiver.item     ? c->receiver.item
                            : a->positional == 1 ? a->all[0].item
                                                 : NULL;
    if (source && source->kind != RS_ITEM_FUNCTION && !RS_HAS(m, RS_FRESH_RESULTS) &&
        !isupper((unsigned char)*a->name))
        result->object = source->object;
    if (call)
        rs_list_call(m, call, a->node);
    return result;
}
