/* Numbers, lists, matrices, records and comprehensions as they are written. */
#include "import/source/evaluate.h"

#include "import/source/assign.h"
#include "import/source/forget.h"
#include "import/source/names.h"
#include "import/source/operators.h"
#include "import/source/types.h"

const rs_item *rs_evaluate_number(rs_machine *m, const rs_syntax *node) {
    const int known = rs_map_get(&m->literal_index, node);
    if (known >= 0)
        return m->literals[known];
    const rs_lexeme *lexeme = node->numbers ? node->lexeme : &(rs_lexeme){.type = RS_INTEGER};
    rs_numeric type = lexeme->type;
    if (lexeme->kind_name && type != RS_INTEGER) {
        const rs_cell *kind = rs_find(m, lexeme->kind_name);
        type = rs_same(lexeme->kind_name, "4")
                   ? RS_SINGLE
                   : rs_numeric_of_kind(kind ? kind->item
                                             : rs_foreign(m, lexeme->kind_name, node->place));
    }
    const rs_scalar *number = rs_scalar_parse(&m->calculator, node->text, type, node->place);
    if (number)
        number = rs_scalar_narrow(&m->calculator, number, lexeme->width);
    const rs_item *item = rs_item_number(m, number, node->place);
    if (lexeme->assumption)
        item = rs_remarked(m, item, RS_REMARK_ASSUMPTION, node->place, lexeme->assumption);
    if (m->activation || m->loops) { /* it may well be met again */
        rs_map_put(m->arena, &m->literal_index, node, m->literal_count);
        RS_APPEND(m->arena, const rs_item *, m->literals, m->literal_count, item);
    }
    return item;
}

/* Fortran's constructors are flat, whatever they are made of. */
static bool add_items(rs_machine *m, rs_object *array, const rs_item *item, bool spread) {
    spread |= item->kind == RS_ITEM_ARRAY && RS_HAS(m, RS_FLAT_LISTS);
    const rs_object *parts = spread ? rs_elements(m, item) : NULL;
    for (int k = 0; parts && k < parts->count && rs_spend(m, 1); k++)
        rs_array_add(m, array, parts->cells[k]->item);
    if (!parts)
        rs_array_add(m, array,
                     m->profile->copies && rs_item_has_parts(item) && item->object->name &&
                             !item->object->pointed_to && !item->reference
                         ? rs_item_duplicate(m, item, RS_MAX_ITEM_DEPTH)
                         : item);
    return parts || !spread;
}

/* C's [k] = value. */
static bool add_designated(rs_machine *m, rs_object *array, const rs_syntax *pair, int *next) {
    if (!rs_item_get_int(next, m->evaluate(m, RS_KEY(pair))) || *next < 0 ||
        *next > RS_MAX_ITEMS / 16)
        return false;
    while (array->count < *next)
        rs_array_add(m, array, m->unset);
    return true;
}

static bool is_nested_designator(const rs_syntax *node) {
    return node->kind == RS_SYNTAX_PAIR && rs_syntax_has(RS_VALUE(node), RS_IS_NESTED);
}

/* [i] = row replaces a row, and [i][j] = x changes one entry of it. */
static void designate(rs_machine *m, rs_cell *cell, const rs_item *item, const rs_syntax *node) {
    if (!is_nested_designator(node) || cell->item->kind != RS_ITEM_ARRAY ||
        item->kind != RS_ITEM_ARRAY) {
        cell->item = item;
        return;
    }
    rs_object *row = cell->item->object;
    const int last = item->object->count - 1;
    while (row->count <= last)
        rs_array_add(m, row, m->unset);
    designate(m, row->cells[last], item->object->cells[last]->item, RS_FIRST(RS_VALUE(node)));
}

const rs_item *rs_list_of(rs_machine *m, const rs_syntax *node, int first) {
    const rs_item *list = rs_array_new(m, node->place), *failure = NULL;
    rs_object *array = list->object;
    for (int k = first, next = 0; k < node->count; k++, next++) {
        const rs_syntax *child = node->children[k];
        const bool designated = child->kind == RS_SYNTAX_PAIR && RS_HAS(m, RS_DESIGNATORS);
        const bool spread = child->kind == RS_SYNTAX_SPLAT ||
                            (child->kind == RS_SYNTAX_COMPREHENSION && RS_HAS(m, RS_FLAT_LISTS));
        if (designated && !add_designated(m, array, child, &next)) {
            failure = rs_unknown(m, child->place, "the index of an initial value is not known");
            next = array->count;
        }
        const rs_item *item = m->evaluate(m, designated                       ? RS_VALUE(child)
                                             : child->kind == RS_SYNTAX_SPLAT ? RS_OPERAND(child)
                                                                              : child);
        if (k > first && !designated && is_nested_designator(node->children[k - 1]))
            failure = rs_unknown(m, child->place, "the index of an initial value is not known");
        if (RS_HAS(m, RS_DESIGNATORS) && next < array->count)
            designate(m, array->cells[next], item, child);
        else if (!add_items(m, array, item, spread))
            failure = rs_unknown_from(m, item, child->place);
    }
    array->braced = rs_syntax_has(node, RS_IS_BRACED) && RS_HAS(m, RS_TYPED_INITIALISERS);
    array->tuple = rs_syntax_has(node, RS_IS_TUPLE) && RS_HAS(m, RS_PLAIN_LISTS);
    if (rs_syntax_has(node, RS_IS_BRACED) && RS_HAS(m, RS_DICTIONARIES))
        failure = rs_unknown(m, node->place, "a set has no order");
    return failure ? failure : list;
}

static bool add_field(rs_machine *m, rs_object *record, const rs_syntax *node) {
    if (node->kind == RS_SYNTAX_SPLAT) {
        const rs_item *other = m->evaluate(m, RS_OPERAND(node));
        for (int k = 0; other->kind == RS_ITEM_RECORD && k < other->object->count && rs_spend(m, 1);
             k++) {
            const rs_cell *from = other->object->cells[k];
            rs_cell *cell = rs_record_slot(m, record, other->object->keys[k], from->name);
            cell->item = from->item && !(cell->item && RS_IN(m, RS_RUST)) ? from->item : cell->item;
        }
        return other->kind == RS_ITEM_RECORD || RS_IN(m, RS_RUST);
    }
    const rs_syntax *name = node->kind == RS_SYNTAX_PAIR ? RS_KEY(node) : node;
    const char *key = node->kind == RS_SYNTAX_KEYWORD ||
                              (name->kind == RS_SYNTAX_NAME && !RS_IN(m, RS_PYTHON | RS_C_OR_CPP))
                          ? name->text
                      : node->kind == RS_SYNTAX_PAIR ? rs_key_of(m, m->evaluate(m, name))
                                                     : NULL;
    if (!key && node->kind == RS_SYNTAX_PAIR && name->size <= 3)
        key = rs_arena_name(m->arena, rs_syntax_text(m->arena, name));
    const rs_syntax *source =
        node->count && (node->kind == RS_SYNTAX_PAIR || node->kind == RS_SYNTAX_KEYWORD)
            ? node->children[node->count - 1]
            : node;
    const rs_item *value = m->evaluate(m, source);
    if (!key)
        return false;
    const char *shown = node->kind == RS_SYNTAX_KEYWORD ? node->spelling : key;
    const rs_reference target = {rs_record_slot(m, record, key, shown), .label = shown,
                                 .key = node->kind == RS_SYNTAX_PAIR ? key : NULL};
    rs_note_call_target(m, source, &target);
    rs_store(m, &target, value, node->place);
    return true;
}

const rs_item *rs_evaluate_list(rs_machine *m, const rs_syntax *node) {
    const bool braced = rs_syntax_has(node, RS_IS_BRACED);
    const rs_syntax *first = node->count ? RS_FIRST(node) : node;
    const bool numbered =
        first->kind == RS_SYNTAX_PAIR && RS_HAS(m, RS_DESIGNATORS) &&
        (RS_KEY(first)->kind != RS_SYNTAX_NAME || rs_find(m, RS_KEY(first)->text));
    if (first->kind != RS_SYNTAX_KEYWORD && !node->text &&
        !(braced && first->kind == RS_SYNTAX_PAIR && !numbered) &&
        !(braced && RS_HAS(m, RS_DICTIONARIES) && (!node->count || rs_same(first->text, "**"))))
        return RS_IN(m, RS_FORTRAN) && rs_syntax_has(node, RS_IS_TUPLE)
                   ? rs_unknown(m, node->place, "it is a complex number")
                   : rs_list_of(m, node, 0);
    const rs_item *record = rs_record_new(m, node->place);
    const rs_object *self = rs_same(node->text, "Self") ? rs_this(m) : NULL;
    record->object->type = self ? self->type : node->text;
    record->object->braced = RS_HAS(m, RS_DESIGNATORS);
    bool understood = true;
    for (int k = 0; k < node->count; k++)
        understood &= add_field(m, record->object, node->children[k]);
    return understood ? record : rs_unknown(m, node->place, "a key or field is not known");
}

static bool grid_of_piece(rs_machine *m, rs_grid *grid, const rs_item *item, bool boxed) {
    if (!rs_grid_of(m, grid, boxed ? m->unset : item))
        return false;
    if (boxed)
        grid->cells[0]->item = item;
    /* In a fragment a vector among other items is a row. */
    return grid->rank != 1 || !RS_HAS(m, RS_FREE_VECTORS) ||
           rs_grid_reshape(m, grid, 2, (int[]){1, grid->count}, false);
}

static const rs_item *ragged_rows(rs_machine *m, rs_grid *rows, int count, rs_place place) {
    const rs_item *list = rs_array_new(m, place);
    for (int k = 0; k < count; k++) {
        if (rows[k].size[0] > 1)
            return NULL;
        rs_grid_flatten(m, &rows[k], false);
        rs_array_add(m, list->object, rs_grid_item(m, &rows[k], place));
    }
    return list;
}

const rs_item *rs_evaluate_matrix(rs_machine *m, const rs_syntax *node) {
    rs_grid *rows = RS_TAKE(m->arena, rs_grid, node->count), grid;
    const rs_item *doubt = NULL, *result = NULL;
    const bool cells = rs_syntax_has(node, RS_IS_BRACED); /* MATLAB's {1, 2} */
    bool fits = true, text = false;
    for (int i = 0; i < node->count; i++) {
        const rs_syntax *row = node->children[i];
        rs_grid *pieces = RS_TAKE(m->arena, rs_grid, row->count);
        for (int j = 0; j < row->count; j++) {
            const rs_item *item = m->evaluate(m, row->children[j]);
            doubt = !doubt && item->kind == RS_ITEM_UNKNOWN ? item : doubt;
            text |= item->kind == RS_ITEM_STRING && RS_IN(m, RS_MATLAB) && !cells;
            fits &= grid_of_piece(m, &pieces[j], item, cells);
        }
        if (fits && row->count == 1)
            rows[i] = pieces[0];
        else
            fits = fits && rs_grid_concatenate(m, &rows[i], pieces, row->count, 1);
    }
    if (fits && !text && rs_grid_concatenate(m, &grid, rows, node->count, 0)) {
        if (RS_HAS(m, RS_ONLY_MATRICES))
            grid.rank = grid.count == 1 && !cells ? 0 : FLINT_MAX(grid.rank, 2);
        result = rs_grid_item(m, &grid, node->place);
    } else if (fits && RS_HAS(m, RS_FREE_VECTORS)) {
        result = ragged_rows(m, rows, node->count, node->place);
    }
    if (result && result->kind == RS_ITEM_ARRAY)
        result->object->braced = cells;
    return result  ? result
           : doubt ? rs_unknown_from(m, doubt, node->place)
                   : rs_unknown(m, node->place, "the rows of the matrix differ in length");
}

const rs_item *rs_evaluate_repeat(rs_machine *m, const rs_syntax *node) {
    const rs_item *value = m->evaluate(m, RS_ITEM(node)), *list = rs_array_new(m, node->place);
    int count = 0;
    if (rs_item_is_zero(value) && RS_IN(m, RS_RUST))
        value = rs_item_convert(m, rs_item_filled(m, 0, value->place), value->number->type);
    if (!rs_item_get_int(&count, m->evaluate(m, RS_TIMES(node))) || count > RS_MAX_ITEMS / 16)
        return rs_array_open(m, RS_UNTYPED, value->kind == RS_ITEM_ARRAY ? NULL : value,
                             node->place);
    for (int k = 0; k < count && rs_spend(m, 1); k++)
        rs_array_add(m, list->object, rs_item_duplicate(m, value, RS_MAX_ITEM_DEPTH));
    return list;
}

typedef struct {
    const rs_syntax *node;
    const rs_item *result, *failure;
    int size[RS_MAX_RANK], rank;
    bool targets; /* collects the cells that the items name, for DATA */
} comprehension;

static void add_targets(rs_machine *m, comprehension *c, const rs_syntax *list);

static void add_result(rs_machine *m, comprehension *c) {
    const rs_syntax *item = RS_ITEM(c->node);
    if (c->targets) {
        add_targets(m, c, item);
    } else if (c->result->kind == RS_ITEM_RECORD) {
        const char *key = rs_key_of(m, m->evaluate(m, RS_KEY(item)));
        if (key)
            rs_record_slot(m, c->result->object, key, key)->item = m->evaluate(m, RS_VALUE(item));
        c->failure = key ? c->failure : rs_unknown(m, item->place, "a key is not known");
    } else {
        const rs_item *value = m->evaluate(m, item);
        if (!add_items(m, c->result->object, value, RS_HAS(m, RS_FLAT_LISTS)))
            c->failure = rs_unknown_from(m, value, item->place);
    }
}

static void run_clauses(rs_machine *m, comprehension *c, int k) {
    if (k == c->node->count) {
        add_result(m, c);
        return;
    }
    const rs_syntax *clause = c->node->children[k];
    const rs_item *item =
        m->evaluate(m, clause->kind == RS_SYNTAX_FOR ? RS_ITERABLE(clause) : clause);
    const rs_object *values = clause->kind == RS_SYNTAX_FOR ? rs_elements(m, item) : NULL;
    if (clause->kind == RS_SYNTAX_FOR ? !values : rs_item_truth(item) == RS_MAYBE)
        c->failure = rs_unknown_from(m, item, clause->place);
    m->depth += 2;
    if (m->depth > 3 * RS_MAX_SYNTAX_DEPTH)
        rs_give_up(m, "its nesting passes the limit of depth", true);
    if (clause->kind != RS_SYNTAX_FOR && rs_item_truth(item) == RS_TRUE)
        run_clauses(m, c, k + 1);
    if (values && k <= RS_MAX_RANK)
        c->size[k - 1] = values->count;
    if (values && c->node->count == 2 && item->object && item->object->rank == 2 &&
        RS_IN(m, RS_JULIA) && values->count) {
        c->size[1] = values->count / (c->size[0] = item->object->count);
        c->rank = -2; /* over a matrix: that shape, by columns */
    }
    for (int j = 0; values && j < values->count && !c->failure && rs_spend(m, 1); j++) {
        rs_assign(m, RS_TARGET(clause), rs_read(m, values->cells[j], clause->place), true);
        run_clauses(m, c, k + 1);
    }
    m->depth -= 2;
}

static void comprehend(rs_machine *m, comprehension *c) {
    rs_object *outer = m->names;
    m->names = rs_names_new(m, RS_ROLE_BLOCK, outer, c->node->place);
    m->loops++;
    run_clauses(m, c, 1);
    m->loops--;
    m->names = outer;
}

const rs_item *rs_evaluate_comprehension(rs_machine *m, const rs_syntax *node) {
    const bool keyed = RS_ITEM(node)->kind == RS_SYNTAX_PAIR && RS_HAS(m, RS_DICTIONARIES);
    comprehension c = {
        node, .result = keyed ? rs_record_new(m, node->place) : rs_array_new(m, node->place),
        .rank = 1};
    while (c.rank + 1 < node->count && rs_syntax_has(node->children[c.rank + 1], RS_IS_TUPLE))
        c.rank++;
    comprehend(m, &c);
    c.result->object->iterator = m->profile->iterators && rs_syntax_has(node, RS_IS_BRACKETED);
    if (!keyed && rs_syntax_has(node, RS_IS_BRACED))
        return rs_unknown(m, node->place, "a set has no order");
    if (c.failure || c.rank == 1)
        return c.failure ? c.failure : c.result;
    rs_grid grid;
    if (abs(c.rank) <= RS_MAX_RANK && (c.rank < 0 || c.rank + 1 == node->count) &&
        rs_grid_of(m, &grid, c.result) &&
        rs_grid_reshape(m, &grid, abs(c.rank), c.size, c.rank < 0))
        return rs_grid_item(m, &grid, node->place);
    return rs_unknown(m, node->place, "the shape of the comprehension is not understood");
}

/* A target that is an array of unknown size takes all the values that are left. */
static void add_targets(rs_machine *m, comprehension *c, const rs_syntax *list) {
    for (int k = 0; k < list->count && !c->failure; k++) {
        const rs_syntax *target = list->children[k];
        if (target->kind == RS_SYNTAX_COMPREHENSION) {
            comprehension inner = {target, c->result, .targets = true};
            comprehend(m, &inner);
            c->failure = inner.failure;
            continue;
        }
        const rs_reference reference = rs_locate_target(m, target, m->nothing);
        const rs_item *item = reference.cell->item;
        const rs_object *elements = rs_item_is(item, RS_ITEM_ARRAY) ? rs_elements(m, item) : NULL;
        if (reference.doubt || (rs_item_is(item, RS_ITEM_ARRAY) && !elements))
            c->failure =
                rs_unknown(m, target->place, "the targets of the DATA statement are not known");
        if (target->kind == RS_SYNTAX_NAME && !item && rs_implicit_numeric(m, target->text))
            reference.cell->type = rs_implicit_numeric(m, target->text);
        for (int j = 0; j < (elements ? elements->count : 1) && rs_spend(m, 1); j++)
            rs_array_add_cell(m, c->result->object, elements ? elements->cells[j] : reference.cell);
    }
}

const rs_item *rs_evaluate_data(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *targets = RS_TARGET(node), *constants = RS_VALUE(node);
    const rs_item *values = rs_array_new(m, constants->place);
    comprehension c = {node, rs_array_new(m, node->place), .targets = true};
    for (int k = 0; k < constants->count; k++) {
        const rs_item *item = m->evaluate(m, constants->children[k]);
        if (!add_items(m, values->object, item, constants->children[k]->kind == RS_SYNTAX_REPEAT))
            c.failure = rs_unknown(m, node->place, "a count in the DATA statement is not known");
    }
    const rs_syntax *only =
        targets->count == 1 && RS_FIRST(targets)->kind == RS_SYNTAX_NAME ? RS_FIRST(targets) : NULL;
    const rs_cell *declared = only ? rs_find(m, only->text) : NULL;
    if (only && !c.failure && values->object->count > 1 &&
        (!declared || (rs_item_is(declared->item, RS_ITEM_ARRAY) && declared->item->object->open)))
        return rs_assign(m, only, values, false);
    const rs_syntax *root = targets->count ? rs_syntax_root(RS_FIRST(targets)) : NULL;
    c.failure = c.failure || !root ? c.failure : rs_changed_static(m, node, root->text);
    add_targets(m, &c, targets);
    const rs_object *cells = c.result->object;
    if (c.failure || cells->count < values->object->count) {
        const char *cause = "the DATA statement has more values than targets";
        rs_forget_code(m, node, c.failure ? c.failure : rs_unknown(m, node->place, cause));
        return m->nothing;
    }
    for (int k = 0; k < values->object->count; k++)
        rs_store(m, &(rs_reference){cells->cells[k], .label = cells->cells[k]->name},
                 values->object->cells[k]->item, node->place);
    return m->nothing;
}
