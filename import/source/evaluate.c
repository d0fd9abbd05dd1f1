#include "import/source/evaluate.h"

#include "import/source/assign.h"
#include "import/source/declare.h"
#include "import/source/forget.h"
#include "import/source/library.h"
#include "import/source/names.h"
#include "import/source/operators.h"

enum { MAX_DEPTH = 3 * RS_MAX_SYNTAX_DEPTH };

typedef const rs_item *evaluator(rs_machine *m, const rs_syntax *node);

static const rs_item *evaluate_nothing(rs_machine *m, const rs_syntax *node) {
    (void)node;
    return m->nothing;
}

static const rs_item *evaluate_unknown(rs_machine *m, const rs_syntax *node) {
    const rs_item *unknown = rs_unknown(
        m, node->place,
        node->kind == RS_SYNTAX_UNKNOWN ? node->text : "the syntax there is not understood");
    if (rs_syntax_has(node, RS_IS_STATEMENT))
        rs_forget_variables(m, unknown);
    return unknown;
}

static const rs_item *evaluate_string(rs_machine *m, const rs_syntax *node) {
    return rs_item_string(m, node->spelling, node->place);
}

static const rs_item *evaluate_name(rs_machine *m, const rs_syntax *node) {
    if (node->kind == RS_SYNTAX_TYPE && RS_HAS(m, RS_TEMPLATES) && !rs_find(m, node->text))
        return rs_library_constant(
            m, rs_foreign(m, node->count && strstr(node->text, "_v") ? node->text : node->spelling,
                          node->place));
    if (rs_same(node->text, "end") && m->last_index)
        return m->last_index->kind == RS_ITEM_NUMBER
                   ? m->last_index
                   : rs_unknown(m, node->place, "the size of the array is not known");
    const rs_reference reference = rs_locate_node(m, node);
    const rs_item *item = rs_fetch(m, &reference, node->place);
    /* MATLAB calls a function that is named without arguments. */
    if (item->kind == RS_ITEM_FUNCTION && item->definition->text && RS_IN(m, RS_MATLAB) &&
        !rs_syntax_has(node, RS_IS_POINTER)) {
        const rs_item *result = m->apply(m, item, &(rs_arguments){.place = node->place});
        return result ? result : rs_unknown_from(m, NULL, node->place);
    }
    return rs_library_constant(m, item);
}

/* A type, in Julia's T[1, 2]. */
static bool is_element_type(rs_machine *m, const rs_syntax *node) {
    if (node->kind == RS_SYNTAX_INDEX
            ? rs_syntax_has(node, RS_IS_BRACED)
            : node->kind == RS_SYNTAX_CALL && rs_among(RS_CALLEE(node)->text, "eltype typeof"))
        return true;
    const rs_cell *cell = node->kind == RS_SYNTAX_NAME ? rs_find(m, node->text) : NULL;
    if (node->kind != RS_SYNTAX_NAME || (cell && cell->item->kind != RS_ITEM_UNKNOWN))
        return cell && cell->item->kind == RS_ITEM_TYPE;
    return (!cell || cell->item->symbol) &&
           (rs_numeric_of_name(node->text) || rs_among(node->text, "Any SA Bool"));
}

static const rs_item *cast_to(rs_machine *m, const rs_syntax *node, const rs_item *value) {
    rs_type type = rs_type_of(m, node);
    if (RS_IN(m, RS_JULIA) && type.numeric == RS_INTEGER)
        type.numeric = RS_UNTYPED;
    return rs_cast(m, &type, value, node->place);
}

static const rs_item *evaluate_index(rs_machine *m, const rs_syntax *node) {
    if (RS_HAS(m, RS_TYPES_AS_VALUES) && rs_syntax_has(node, RS_IS_BRACED))
        return RS_MAKE(m->arena, rs_item, RS_ITEM_TYPE, node->place, .definition = node);
    if (RS_HAS(m, RS_TYPED_LISTS) && is_element_type(m, RS_BASE(node)))
        return cast_to(m, RS_BASE(node), rs_list_of(m, node, 1));
    const rs_reference reference = rs_locate_node(m, node);
    return rs_fetch(m, &reference, node->place);
}

static const rs_item *evaluate_cast(rs_machine *m, const rs_syntax *node) {
    const rs_item *value = m->evaluate(m, RS_VALUE(node));
    if (rs_same(node->text, "::"))
        return value;
    if (RS_HAS(m, RS_TYPED_LISTS) && !is_element_type(m, RS_TYPE(node)))
        return rs_unknown(m, node->place, "the type of the array is not known");
    return cast_to(m, RS_TYPE(node), value);
}

/* *p is the array or record itself, and assigning it copies. */
static const rs_item *dereferenced(rs_machine *m, const rs_item *item) {
    if (item->kind != RS_ITEM_RECORD && !(item->kind == RS_ITEM_ARRAY && item->reference))
        return item;
    rs_item *value = rs_item_copy(m, item);
    value->reference = false;
    value->dereferenced = true;
    return value;
}

static const rs_item *evaluate_unary(rs_machine *m, const rs_syntax *node) {
    const char *symbol = node->text;
    if (*symbol == '&')
        return rs_address_of(m, node);
    if (*symbol == '*') {
        const rs_reference reference = rs_locate_node(m, node);
        return dereferenced(m, rs_fetch(m, &reference, node->place));
    }
    bool *mode = rs_same(symbol, "@.")      ? &m->broadcasts
                 : rs_same(symbol, "@view") ? &m->views
                                            : &(bool){false};
    const bool outer = *mode;
    *mode = true;
    const rs_item *x = m->evaluate(m, RS_OPERAND(node));
    *mode = outer;
    if (*symbol == '+' || *symbol == '@')
        return *symbol == '+' && RS_HAS(m, RS_ARRAY_VIEWS) ? rs_item_duplicate(m, x, 1) : x;
    if (*symbol == '\'')
        return rs_transposed(m, x, node->place);
    if (*symbol == '!' && rs_condition_truth(m, x) != RS_MAYBE &&
        !(RS_IN(m, RS_RUST) && x->kind == RS_ITEM_NUMBER))
        return rs_item_boolean(m, rs_condition_truth(m, x) == RS_FALSE, node->place);
    if (*symbol == '!' || *symbol == '~')
        return rs_unknown_from(m, x, node->place);
    const char *function = *symbol == '-' ? "-" : rs_same(symbol, "√") ? "sqrt" : "cbrt";
    return rs_apply_function(m, function, x, node->place);
}

static const rs_item *evaluate_binary(rs_machine *m, const rs_syntax *node) {
    if (rs_among(node->text, "&& ||"))
        return rs_evaluate_logical(m, node);
    const rs_item *x = m->evaluate(m, RS_LEFT(node)), *y = m->evaluate(m, RS_RIGHT(node));
    /* C++ reads into a variable with >>, and fills an array with <<. */
    if (RS_IN(m, RS_CPP) && x->kind != RS_ITEM_NUMBER && rs_among(node->text, "<< >>")) {
        const rs_item *unknown = rs_unknown(m, node->place, "a stream operator may change it");
        if (*node->text == '>')
            rs_assign(m, RS_RIGHT(node), unknown, false);
        else if (x->kind == RS_ITEM_ARRAY)
            rs_forget_parts(m, x, unknown);
        return unknown;
    }
    return rs_operate(m, node->text, x, y, rs_syntax_has(node, RS_IS_ELEMENTWISE) || m->broadcasts,
                      node->place);
}

static const rs_item *evaluate_range(rs_machine *m, const rs_syntax *node) {
    const rs_item *first = m->evaluate(m, RS_START(node)), *stop = m->evaluate(m, RS_STOP(node));
    const rs_item *step =
        RS_STEP(node)->kind == RS_SYNTAX_EMPTY ? NULL : m->evaluate(m, RS_STEP(node));
    return rs_range(m, first, stop, step, rs_syntax_has(node, RS_IS_EXCLUSIVE), node->place);
}

static const rs_item *evaluate_declaration(rs_machine *m, const rs_syntax *node) {
    return RS_IN(m, RS_FORTRAN) ? rs_evaluate_fortran_declaration(m, node)
                                : rs_evaluate_declaration(m, node);
}

static const rs_item *evaluate_pair(rs_machine *m, const rs_syntax *node) {
    return rs_list_of(m, node, 0);
}

/* MATLAB's [a, b] = f(x) asks f for two results. */
static const rs_item *evaluate_assignment(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *target = RS_TARGET(node);
    rs_syntax *source = RS_VALUE(node);
    if (target->kind == RS_SYNTAX_MATRIX && target->count == 1 && source->kind == RS_SYNTAX_CALL &&
        !source->text)
        source->text = rs_arena_format(m->arena, "%d", RS_FIRST(target)->count);
    return rs_evaluate_assignment(m, node);
}

const rs_item *rs_evaluate(rs_machine *m, const rs_syntax *node) {
    static evaluator *const evaluators[RS_SYNTAX_KINDS] = {
        [RS_SYNTAX_EMPTY] = evaluate_nothing,
        [RS_SYNTAX_LABEL] = evaluate_nothing,
        [RS_SYNTAX_OPAQUE] = rs_evaluate_opaque,
        [RS_SYNTAX_NUMBER] = rs_evaluate_number,
        [RS_SYNTAX_STRING] = evaluate_string,
        [RS_SYNTAX_NAME] = evaluate_name,
        [RS_SYNTAX_TYPE] = evaluate_name,
        [RS_SYNTAX_UNARY] = evaluate_unary,
        [RS_SYNTAX_BINARY] = evaluate_binary,
        [RS_SYNTAX_ASSIGN] = evaluate_assignment,
        [RS_SYNTAX_CALL] = rs_evaluate_call,
        [RS_SYNTAX_INDEX] = evaluate_index,
        [RS_SYNTAX_MEMBER] = rs_evaluate_member,
        [RS_SYNTAX_PAIR] = evaluate_pair,
        [RS_SYNTAX_RANGE] = evaluate_range,
        [RS_SYNTAX_REPEAT] = rs_evaluate_repeat,
        [RS_SYNTAX_LIST] = rs_evaluate_list,
        [RS_SYNTAX_MATRIX] = rs_evaluate_matrix,
        [RS_SYNTAX_COMPREHENSION] = rs_evaluate_comprehension,
        [RS_SYNTAX_CAST] = evaluate_cast,
        [RS_SYNTAX_DECLARE] = evaluate_declaration,
        [RS_SYNTAX_SEQUENCE] = rs_evaluate_sequence,
        [RS_SYNTAX_BLOCK] = rs_evaluate_block,
        [RS_SYNTAX_BRANCH] = rs_evaluate_branch,
        [RS_SYNTAX_WHILE] = rs_evaluate_while,
        [RS_SYNTAX_FOR] = rs_evaluate_for,
        [RS_SYNTAX_TRY] = rs_evaluate_try,
        [RS_SYNTAX_JUMP] = rs_evaluate_jump,
        [RS_SYNTAX_FUNCTION] = rs_evaluate_function,
        [RS_SYNTAX_CLASS] = rs_evaluate_class,
        [RS_SYNTAX_ALIAS] = rs_evaluate_alias,
        [RS_SYNTAX_GLOBAL] = rs_evaluate_global,
        [RS_SYNTAX_DATA] = rs_evaluate_data};
    if (m->depth > MAX_DEPTH)
        rs_give_up(m, "its nesting passes the limit of depth", true);
    if (!rs_spend(m, 1) || m->flow != RS_FLOW_NORMAL)
        return m->unset;
    m->depth++;
    const rs_item *value =
        (evaluators[node->kind] ? evaluators[node->kind] : evaluate_unknown)(m, node);
    m->depth--;
    return value;
}
