/* Sequences of statements with their jumps and bounds, and the statements that define names. */
#include "import/source/evaluate.h"

#include <limits.h>

#include "import/source/assign.h"
#include "import/source/declare.h"
#include "import/source/forget.h"
#include "import/source/names.h"
#include "import/source/paths.h"
#include "import/source/scopes.h"

enum { STEPS_PER_NODE = 30, STEPS_PER_STATEMENT = 100, MAX_BORROWED = 200000, MAX_JUMPS_BACK = 64 };

static const rs_item *give_up_statement(rs_machine *m, const rs_syntax *node, int mark,
                                        int serial) {
    const rs_gap gap = {node->place, node->last_line, node->numbers, m->stop.runaway,
                        m->stop.cause};
    const rs_item *unknown = rs_unknown(m, node->place, gap.cause);
    m->stop = (rs_gap){0};
    m->flow = RS_FLOW_NORMAL;
    rs_unit_add_gap(m->unit, gap);
    for (int k = mark, end = m->trail_count; k < end; k++) {
        rs_cell *cell = m->trail[k].cell;
        if ((cell->serial <= serial || cell->name) && !rs_item_is(cell->item, RS_ITEM_FUNCTION))
            rs_write(m, cell, unknown);
    }
    m->calculator.steps = LONG_MAX / 2;
    rs_forget_code(m, node, unknown);
    m->pool -= LONG_MAX / 2 - m->calculator.steps;
    if (node->kind == RS_SYNTAX_DECLARE && node->text)
        rs_write(m, rs_record_slot(m, m->names, node->text, node->spelling), unknown);
    m->stop = (rs_gap){0};
    return unknown;
}

const rs_item *rs_evaluate_bounded(rs_machine *m, const rs_syntax *node) {
    if (m->guarded || node->kind == RS_SYNTAX_SEQUENCE || node->kind == RS_SYNTAX_BLOCK ||
        node->kind == RS_SYNTAX_CLASS) {
        if (!m->guarded)
            m->calculator.steps = LONG_MAX / 2;
        return m->evaluate(m, node);
    }
    const long own = STEPS_PER_STATEMENT +
                     (node->kind == RS_SYNTAX_FUNCTION ? 0 : (long)node->size * STEPS_PER_NODE);
    const long borrowed = FLINT_MAX(FLINT_MIN(m->pool, MAX_BORROWED), 0);
    const int mark = m->trail_count, pending = m->pending_count, serial = m->serial;
    m->calculator.steps = own + borrowed;
    m->reserve = (own + borrowed) / 4;
    m->guarded = true;
    m->stinted = borrowed < MAX_BORROWED;
    const rs_item *value = m->evaluate(m, node);
    m->guarded = false;
    m->pool -= FLINT_MAX(borrowed - m->calculator.steps, 0);
    m->run->found->work += own + borrowed - m->calculator.steps;
    if (m->stop.cause) {
        m->pending_count = FLINT_MIN(pending, m->pending_count);
        value = give_up_statement(m, node, mark, serial);
    }
    m->calculator.steps = LONG_MAX / 2;
    return value;
}

static bool is_hoisted(const rs_machine *m, const rs_syntax *node) {
    return node->kind == RS_SYNTAX_FUNCTION && node->text && RS_HAS(m, RS_HOISTING);
}

static int label_index(const rs_syntax *node, const char *label, int end) {
    for (int k = 0; k <= end; k++)
        if (node->children[k]->kind == RS_SYNTAX_LABEL && node->children[k]->text == label)
            return k;
    return -1;
}

/* The label before statement k to which a path jumps, or -1. The statements between are a loop. If
 * its course is not known, what they assign is forgotten and they are evaluated once more. */
static int jump_back(rs_machine *m, const rs_syntax *node, int k, int first, int *rounds) {
    for (int j = first; j < m->pending_count; j++) {
        m->run->found->work += k / 16;
        const int target =
            m->pending[j].flow == RS_FLOW_GOTO ? label_index(node, m->pending[j].label, k) : -1;
        if (target < 0)
            continue;
        const bool alone = m->flow == RS_FLOW_NONE && m->pending_count == first + 1;
        const bool certain = alone && rounds[target] < MAX_JUMPS_BACK;
        if (alone && rounds[target] > MAX_JUMPS_BACK && !m->doubts)
            rs_unit_add_gap(m->unit,
                            (rs_gap){node->children[target]->place, node->children[k]->last_line, 0,
                                     true, "the loop never ends"});
        if (!certain && rounds[target] > MAX_JUMPS_BACK) {
            m->pending[j].flow = RS_FLOW_NONE;
            continue;
        }
        rounds[target] = certain ? rounds[target] + 1 : MAX_JUMPS_BACK + 1;
        rs_paths_arrive(m, first, RS_FLOW_GOTO, node->children[target]->text);
        const rs_item *unknown = rs_unknown(m, node->children[target]->place,
                                            "it depends on a loop whose course is not known");
        for (int i = target; i < node->count && !certain; i++)
            rs_forget_code(m, node->children[i], unknown);
        m->pool -= node->size;
        if (m->pool < 0 && m->guarded)
            rs_give_up(m, "its jumps pass the limit of steps", true);
        return m->pool < 0 ? -1 : target;
    }
    return -1;
}

static void evaluate_labelled(rs_machine *m, const rs_syntax *node) {
    const int first = m->pending_count;
    int *rounds = RS_TAKE(m->arena, int, node->count);
    rs_spend(m, node->count / 4);
    for (int k = 0; k < node->count && !m->stop.cause; k++) {
        const rs_syntax *statement = node->children[k];
        const int before = m->pending_count;
        if (statement->kind == RS_SYNTAX_LABEL) {
            rs_paths_arrive(m, first, RS_FLOW_GOTO, statement->text);
        } else if (m->flow == RS_FLOW_NORMAL && !is_hoisted(m, statement)) {
            rs_evaluate_bounded(m, statement);
            rs_path_suspend(m, statement->place);
            const int target =
                m->pending_count > before ? jump_back(m, node, k, first, rounds) : -1;
            k = target < 0 ? k : target;
        }
    }
    /* The path that jumped last carries on, so that a function's own return stays the main one. */
    if (m->flow == RS_FLOW_NONE && m->pending_count > first && !m->stop.cause) {
        const rs_path last = m->pending[--m->pending_count];
        rs_path_arrive(m, &last);
        m->flow = last.flow;
        m->label = last.label;
    }
}

/* Eigen's matrix << 1, 2, 3 fills it row by row. */
static bool fill_by_commas(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *first = RS_FIRST(node);
    if (!RS_IN(m, RS_CPP) || !rs_syntax_is(first, RS_SYNTAX_BINARY, "<<") ||
        !rs_syntax_root(RS_LEFT(first)))
        return false;
    const rs_item *values = rs_array_new(m, RS_RIGHT(first)->place);
    for (int k = 0; k < node->count; k++)
        rs_array_add(m, values->object, m->evaluate(m, k ? node->children[k] : RS_RIGHT(first)));
    const rs_reference target = rs_locate_target(m, RS_LEFT(first), values);
    rs_grid shape, grid;
    if (!target.doubt && rs_grid_of_array(m, &shape, target.cell->item) && shape.count)
        values =
            rs_grid_of(m, &grid, values) && rs_grid_reshape(m, &grid, shape.rank, shape.size, false)
                ? rs_grid_item(m, &grid, values->place)
                : rs_unknown(m, node->place, "the number of values differs from the size");
    rs_store(m, &target, values, node->place);
    return true;
}

const rs_item *rs_evaluate_sequence(rs_machine *m, const rs_syntax *node) {
    const rs_item *value = m->nothing;
    if (rs_syntax_has(node, RS_IS_TUPLE) && fill_by_commas(m, node))
        return value;
    for (int k = 0; k < node->count; k++)
        if (is_hoisted(m, node->children[k]))
            rs_evaluate_function(m, node->children[k]);
    rs_spend(m, node->count / 8);
    if (rs_syntax_has(node, RS_HAS_LABELS))
        evaluate_labelled(m, node);
    for (int k = 0; k < node->count && !rs_halted(m) && !rs_syntax_has(node, RS_HAS_LABELS); k++)
        if (!is_hoisted(m, node->children[k]))
            value = rs_evaluate_bounded(m, node->children[k]);
    return value;
}

static bool declares_variables(const rs_syntax *node) {
    for (int k = 0; k < node->count; k++)
        if (node->children[k]->kind == RS_SYNTAX_DECLARE ||
            (node->children[k]->kind == RS_SYNTAX_SEQUENCE &&
             declares_variables(node->children[k])))
            return true;
    return false;
}

const rs_item *rs_evaluate_block(rs_machine *m, const rs_syntax *node) {
    rs_object *outer = m->names, *names = rs_names_new(m, RS_ROLE_BLOCK, outer, node->place);
    rs_run *run = m->run;
    rs_scope *parent = run->scope;
    const bool shown = !m->calls && !m->loops && node->numbers &&
                       !rs_syntax_has(node, RS_IS_LOCAL) &&
                       (declares_variables(node) || RS_IN(m, RS_JULIA));
    if (shown)
        run->scope = rs_scope_new(m, RS_SCOPE_BLOCK, run->arm_label, node);
    m->names = names;
    const rs_item *value = rs_evaluate_sequence(m, node);
    m->names = outer;
    if (shown && !m->stop.cause)
        rs_scope_fill(m, run->scope, names, false);
    run->scope = parent;
    return value;
}

/* A C++ function that returns a reference to a number hands its caller a pointer. */
static const rs_item *returned_value(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *function = rs_names_around(m, RS_ROLE_FUNCTION)->definition;
    if (!m->calls || !function || !rs_syntax_has(function, RS_IS_REFERENCE) ||
        node->kind == RS_SYNTAX_CALL ||
        (node->kind == RS_SYNTAX_UNARY && rs_same(RS_OPERAND(node)->text, "this")))
        return m->evaluate(m, node);
    const rs_reference target = rs_locate_node(m, node);
    if (target.doubt || target.temporary || rs_item_has_parts(target.cell->item))
        return rs_fetch(m, &target, node->place);
    return rs_pointer_to(m, target.cell, node->place);
}

const rs_item *rs_evaluate_jump(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *operand = RS_OPERAND(node);
    const char word = *node->text;
    const rs_item *value =
        word == 'r' && operand->kind != RS_SYNTAX_EMPTY ? returned_value(m, operand) : m->nothing;
    if (rs_halted(m))
        return value;
    if (word == 'r')
        rs_write(m, m->result, value);
    if (!m->calls)
        m->coefficients += word == 'g' ? 1 : 2 * (rs_item_has_parts(value) || value->call);
    m->label = word == 'r' ? NULL : operand->text;
    m->flow = word == 'r'   ? RS_FLOW_RETURN
              : word == 'b' ? RS_FLOW_BREAK
              : word == 'c' ? RS_FLOW_CONTINUE
              : word == 'g' ? RS_FLOW_GOTO
                            : RS_FLOW_NONE;
    return m->nothing;
}

const rs_item *rs_evaluate_function(rs_machine *m, const rs_syntax *node) {
    rs_item *function =
        RS_MAKE(m->arena, rs_item, RS_ITEM_FUNCTION, node->place, .definition = node);
    function->object = rs_owner_of(m, RS_OWNER(node));
    rs_capture(m, function);
    if (!node->text)
        return function;
    if (!m->calls && !m->loops && !m->run->forced && RS_BODY(node)->size > 1) {
        const rs_entry_point entry = {function, function->object->scope ? function->object->scope
                                                                        : m->run->scope};
        RS_APPEND(m->arena, rs_entry_point, m->run->functions, m->run->function_count, entry);
    }
    if (rs_syntax_has(node, RS_IS_MACRO_BLOCK) ||
        (RS_HAS(m, RS_DISPATCH) && rs_syntax_has(node, RS_IS_PROTOTYPE) && !rs_find(m, node->text)))
        return function;
    rs_cell *cell = rs_record_slot(m, function->object, node->text, node->spelling);
    if (RS_HAS(m, RS_DISPATCH) && rs_item_is(cell->item, RS_ITEM_RECORD) &&
        cell->item->object->role == RS_ROLE_CLASS)
        cell = rs_record_slot(m, cell->item->object, rs_arena_name(m->arena, ""), NULL);
    if (rs_item_is(cell->item, RS_ITEM_FUNCTION) && RS_HAS(m, RS_OVERLOADS))
        function->from = cell->item;
    rs_write(m, cell, function);
    return function;
}

/* A subclass that replaces some arrays shows the others too, since together they are its table. */
static void inherit_arrays(rs_machine *m, rs_object *class) {
    bool has_array = false;
    for (int k = 0; k < class->count; k++)
        has_array |= rs_item_is(class->cells[k]->item, RS_ITEM_ARRAY);
    for (int k = 0; has_array && k < class->base->count && rs_spend(m, 1); k++) {
        const rs_cell *inherited = class->base->cells[k];
        if (!rs_item_is(inherited->item, RS_ITEM_ARRAY) ||
            rs_record_cell(class, class->base->keys[k]))
            continue;
        rs_cell *cell = rs_record_slot(m, class, class->base->keys[k], inherited->name);
        cell->place = inherited->place;
        rs_write(m, cell, inherited->item);
    }
}

const rs_item *rs_evaluate_class(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *bases = RS_BASES(node);
    rs_object *base = NULL;
    for (int k = 0; k < bases->count && !base; k++)
        if (bases->children[k]->text && bases->kind == RS_SYNTAX_LIST)
            base = rs_type_of(m, bases->children[k]).definition;
    rs_object *outer = m->names, *class = rs_open_class(m, node);
    rs_scope *parent = m->run->scope;
    class->base = class->base || base == class ? class->base : base;
    m->run->scope = class->scope ? class->scope : parent;
    if (class->scope)
        class->scope->last_line = FLINT_MAX(class->scope->last_line, node->last_line);
    m->names = class;
    m->evaluate(m, RS_MEMBERS(node));
    m->names = outer;
    if (RS_HAS(m, RS_CLASS_ATTRIBUTES) && class->base)
        inherit_arrays(m, class);
    for (int k = 0; rs_syntax_has(node, RS_IS_UNION) && k < class->count; k++)
        class->cells[k]->shared =
            class->cells[k]->item && class->cells[k]->item->kind <= RS_ITEM_RECORD;
    m->run->scope = parent;
    return m->nothing;
}

const rs_item *rs_evaluate_alias(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *meaning = RS_OPERAND(node);
    const bool member = meaning->kind == RS_SYNTAX_MEMBER;
    rs_object *module = !node->text || member
                            ? rs_find_class(m, (member ? RS_BASE(meaning) : meaning)->text)
                            : NULL;
    if (!node->text) {
        if (module && module != m->names)
            RS_APPEND(m->arena, rs_object *, m->names->used, m->names->used_count, module);
        return m->nothing;
    }
    rs_cell *original = module ? rs_find_member(m, module, meaning->text) : NULL;
    if (original) {
        rs_record_bind(m, m->names, node->text, original);
        return m->nothing;
    }
    if (member && node->text == meaning->text)
        return m->nothing;
    rs_cell *cell = rs_record_slot(m, m->names, node->text, node->spelling);
    if (member || meaning->kind == RS_SYNTAX_NAME)
        rs_write(m, cell, rs_foreign(m, meaning->text, node->place));
    else if (!rs_item_is(cell->item, RS_ITEM_RECORD))
        rs_write(m, cell,
                 RS_MAKE(m->arena, rs_item, RS_ITEM_TYPE, node->place, .definition = meaning));
    return m->nothing;
}

/* The key of the first place in a COMMON block that this procedure has not named yet. */
static const char *next_in_common(rs_machine *m, const rs_object *names, const char *block,
                                  int *position) {
    const char *key;
    do
        key = rs_arena_format(m->arena, "/%.100s/%d", block, (*position)++);
    while (rs_record_cell(names, key) && rs_spend(m, 1));
    return key;
}

/* Python's and Julia's global, MATLAB's global, whose value is not known, and COMMON. */
const rs_item *rs_evaluate_global(rs_machine *m, const rs_syntax *node) {
    rs_object *own = rs_names_around(m, RS_ROLE_FUNCTION);
    int position = 0;
    for (int k = 0; k < node->count; k++) {
        const rs_syntax *name = node->children[k];
        if (!name->text)
            continue;
        const char *key = node->text ? next_in_common(m, own, node->text, &position) : name->text;
        const rs_cell *local = rs_record_cell(own, name->text);
        const bool outermost = RS_IN(m, RS_PYTHON) && !rs_syntax_has(node, RS_IS_LOCAL);
        rs_cell *cell =
            node->text || outermost || !own->parent ? NULL : rs_find_from(m, own->parent, key);
        cell = cell ? cell : rs_touch(m, m->file, rs_record_slot(m, m->file, key, name->spelling));
        if (node->text && !cell->item && local && local->item) {
            rs_write(m, cell, local->item);
            cell->type = local->type;
        }
        if (!cell->item)
            rs_write(m, cell, m->unset);
        rs_record_bind(m, own, name->text, cell);
        rs_record_bind(m, own, key, cell);
    }
    return m->nothing;
}

const rs_item *rs_evaluate_opaque(rs_machine *m, const rs_syntax *node) {
    const rs_item *unknown = rs_unknown(m, node->place, "the syntax there is not understood");
    rs_forget_code(m, node, unknown);
    for (int k = 0; k < node->count && rs_syntax_has(node, RS_IS_STATIC); k++)
        rs_find_for_writing(m, node->children[k], true)->shared = true;
    return unknown;
}
