/* Loops. One whose course is known is followed. Of any other the body is evaluated with an unknown
 * counter until no more values become unknown. */
#include "import/source/evaluate.h"

#include <math.h>

#include "import/source/assign.h"
#include "import/source/names.h"
#include "import/source/operators.h"
#include "import/source/paths.h"
#include "import/source/scopes.h"
#include "import/source/types.h"

enum { MAX_ITERATIONS = 4096, MAX_DOUBTFUL_EXITS = 64, MAX_ROUNDS = 10 };

static void evaluate_body(rs_machine *m, const rs_syntax *loop) {
    const int pending = m->pending_count;
    m->evaluate(m, RS_BODY(loop));
    rs_paths_arrive(m, pending, RS_FLOW_CONTINUE, loop->text);
}

/* One iteration of a FOR loop. `cell` holds the element. */
static void iterate(rs_machine *m, const rs_syntax *node, rs_cell *cell) {
    const rs_syntax *target = RS_TARGET(node);
    rs_object *outer = m->names;
    if (RS_HAS(m, RS_LOOP_VARIABLES))
        m->names = rs_names_new(m, RS_ROLE_BLOCK, outer, node->place);
    /* Rust's loops and C++'s references may change the element. */
    const bool shares = target->kind == RS_SYNTAX_DECLARE
                            ? rs_syntax_has(target, RS_IS_REFERENCE) &&
                                  !rs_needs_conversion(m, RS_TYPE(target), cell->item)
                            : RS_HAS(m, RS_BORROWS) && !rs_lexeme_is(target->lexeme - 1, "mut");
    if (target->kind == RS_SYNTAX_DECLARE && target->text && !shares)
        rs_record_slot(m, m->names, target->text, NULL)->item =
            rs_item_is(cell->item, RS_ITEM_NUMBER)
                ? rs_item_convert(m, cell->item, rs_type_of(m, RS_TYPE(target)).numeric)
            : m->profile->copies ? rs_item_duplicate(m, cell->item, RS_MAX_ITEM_DEPTH)
                                 : cell->item;
    else if (shares && target->text && target->kind != RS_SYNTAX_UNARY &&
             !rs_item_is(cell->item, RS_ITEM_UNKNOWN))
        rs_record_bind(m, m->names, target->text, cell);
    else if (target->kind == RS_SYNTAX_DECLARE && target->text)
        rs_record_slot(m, m->names, target->text, NULL)->item = cell->item;
    else
        rs_assign(m, target, rs_read(m, cell, node->place), RS_HAS(m, RS_LOOP_VARIABLES));
    evaluate_body(m, node);
    m->names = outer;
}

/* Evaluates any number of further iterations. `element` is unknown, or NULL for a WHILE loop. */
static void iterate_unknown(rs_machine *m, const rs_syntax *node, const rs_item *element,
                            const char *cause) {
    rs_scope *scope = m->run->scope;
    const int calls = scope->call_count;
    bool changed = true;
    for (int round = 0; changed && !rs_halted(m); round++) {
        rs_path path = rs_path_here(m, node->place);
        const int pending = m->pending_count;
        path.cause = cause;
        scope->call_count = calls;
        m->doubts++;
        if (element) {
            iterate(m, node, rs_cell_new(m, element));
        } else {
            evaluate_body(m, node);
            m->evaluate(m, RS_STEP(node));
            m->evaluate(m, RS_TEST(node));
        }
        m->doubts--;
        rs_path_take_back(m, &path, pending);
        changed = path.flow == RS_FLOW_NORMAL && rs_path_arrive(m, &path);
        if (changed && round == MAX_ROUNDS)
            rs_give_up(m, "the loop is not followed", false);
    }
}

static bool is_short_of_steps(const rs_machine *m) {
    return m->calculator.steps < m->reserve;
}

static const rs_item *leave_loop(rs_machine *m, const rs_syntax *node, int pending) {
    m->loops--;
    if (!rs_syntax_has(node, RS_IS_NESTED))
        rs_paths_arrive(m, pending, RS_FLOW_BREAK, node->text);
    return m->nothing;
}

/* How far the two sides of a condition such as t < t_end are apart, or -1. */
static double distance_to_end(rs_machine *m, const rs_syntax *test) {
    if (test->kind != RS_SYNTAX_BINARY || !rs_among(test->text, "< <= > >= !=") ||
        RS_LEFT(test)->kind == RS_SYNTAX_ASSIGN || RS_RIGHT(test)->kind == RS_SYNTAX_ASSIGN)
        return -1;
    const rs_item *left = m->evaluate(m, RS_LEFT(test));
    const rs_item *difference =
        rs_operate(m, "-", left, m->evaluate(m, RS_RIGHT(test)), false, test->place);
    return difference->kind == RS_ITEM_NUMBER ? fabs(rs_fmpq_get_d(difference->number->value)) : -1;
}

/* A loop is merely long if one more iteration shows that it will end in good time. */
static bool runs_away(rs_machine *m, const rs_syntax *node) {
    const double before = distance_to_end(m, RS_TEST(node));
    evaluate_body(m, node);
    m->evaluate(m, RS_STEP(node));
    const double after = distance_to_end(m, RS_TEST(node));
    return !rs_halted(m) && (after < 0 || after > (before - after) * RS_ENDLESS);
}

const rs_item *rs_evaluate_while(rs_machine *m, const rs_syntax *node) {
    const int pending = m->pending_count;
    m->loops++;
    for (int count = 0; !rs_halted(m); count++) {
        const rs_truth truth = !count && rs_syntax_has(node, RS_IS_POSTFIX)
                                   ? RS_TRUE
                                   : rs_condition_truth(m, m->evaluate(m, RS_TEST(node)));
        if (truth == RS_FALSE || rs_halted(m))
            break;
        const int exits = m->pending_count - pending;
        const bool too_long = count == MAX_ITERATIONS || (count && is_short_of_steps(m));
        if (truth == RS_MAYBE || too_long || (exits && RS_TEST(node)->size == 1) ||
            exits > MAX_DOUBTFUL_EXITS) {
            const bool certain = too_long && truth == RS_TRUE && !exits;
            const char *cause = certain ? "the loop passes the limit of steps"
                                        : "it depends on a loop whose course is not known";
            if (certain && count > MAX_DOUBTFUL_EXITS && runs_away(m, node))
                rs_unit_add_gap(m->unit, (rs_gap){node->place, node->last_line, 0, true, cause});
            iterate_unknown(m, node, NULL, cause);
            break;
        }
        evaluate_body(m, node);
        m->evaluate(m, RS_STEP(node));
    }
    return leave_loop(m, node, pending);
}

/* MATLAB's loops visit the columns of a copy of the matrix. */
static const rs_object *visited(rs_machine *m, const rs_item *item) {
    if (!RS_HAS(m, RS_ONLY_MATRICES) || item->kind != RS_ITEM_ARRAY)
        return rs_elements(m, item);
    return item->object->count > 1 || item->object->braced
               ? NULL
               : rs_elements(m, rs_item_duplicate(m, item, 1));
}

/* Whether an assignment's value, or a subscript, reads the array that it assigns to. */
static bool reads_target(const rs_syntax *node, const char *target) {
    const rs_syntax *root = node->kind == RS_SYNTAX_ASSIGN ? rs_syntax_root(RS_TARGET(node)) : NULL;
    for (int k = root != NULL; k < node->count; k++)
        if (reads_target(node->children[k], root ? root->text : target))
            return true;
    return node->kind == RS_SYNTAX_NAME && node->text == target;
}

const rs_item *rs_evaluate_for(rs_machine *m, const rs_syntax *node) {
    const rs_item *item = m->evaluate(m, RS_ITERABLE(node));
    const bool dependent = rs_syntax_has(node, RS_IS_SIMULTANEOUS) && rs_spend(m, node->size) &&
                           reads_target(node, NULL);
    const rs_object *elements = dependent ? NULL : visited(m, item);
    const int pending = m->pending_count;
    int k = 0;
    m->loops++;
    for (; elements && k < elements->count && !rs_halted(m) && !is_short_of_steps(m) &&
           m->pending_count - pending <= MAX_DOUBTFUL_EXITS;
         k++)
        iterate(m, node, elements->cells[k]);
    if (!rs_halted(m) && (!elements || k < elements->count)) {
        const char *cause = elements ? "the loop passes the limit of steps"
                                     : "it depends on a loop whose course is not known";
        rs_item *element = rs_unknown(m, node->place, cause);
        element->object = item->kind == RS_ITEM_FUNCTION ? NULL : item->object;
        iterate_unknown(m, node, element, cause);
    }
    if (RS_IN(m, RS_FORTRAN))
        rs_assign(m, RS_TARGET(node),
                  rs_unknown(m, node->place, "it counted a loop that has ended"), false);
    return leave_loop(m, node, pending);
}
