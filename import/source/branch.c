/* Branches. An arm whose condition is unknown is evaluated and taken back; afterwards what the arms
 * disagree on is unknown, and the arm is noted for a run of its own. */
#include "import/source/evaluate.h"

#include "import/source/assign.h"
#include "import/source/operators.h"
#include "import/source/paths.h"
#include "import/source/scopes.h"

enum { MAX_LATER_BRANCHES = 2 };

rs_truth rs_condition_truth(const rs_machine *m, const rs_item *item) {
    if (RS_HAS(m, RS_PLAIN_LISTS) && item->kind == RS_ITEM_ARRAY && !item->object->elementwise &&
        !item->object->open)
        return item->object->count ? RS_TRUE : RS_FALSE;
    return rs_item_truth(item);
}

static bool is_label(const rs_syntax *node) {
    const char *name =
        node->kind == RS_SYNTAX_NAME || node->kind == RS_SYNTAX_MEMBER ? node->spelling : "";
    return node->kind == RS_SYNTAX_NUMBER || node->kind == RS_SYNTAX_STRING ||
           node->kind == RS_SYNTAX_LIST ||
           (*name && !rs_among(name, "None NULL nullptr nothing null"));
}

/* Splits a condition such as x == 3 or !strcmp(x, "a") into what is compared and with what. Of
 * several such conditions joined by ||, the first counts. */
static bool split_condition(const rs_syntax *test, const rs_syntax **selector,
                            const rs_syntax **label) {
    while (rs_syntax_is(test, RS_SYNTAX_BINARY, "||"))
        test = RS_LEFT(test);
    const bool zero = rs_syntax_is(test, RS_SYNTAX_BINARY, "==") &&
                      rs_syntax_is(RS_RIGHT(test), RS_SYNTAX_NUMBER, "0");
    if ((zero || rs_syntax_is(test, RS_SYNTAX_UNARY, "!")) &&
        RS_FIRST(test)->kind == RS_SYNTAX_CALL &&
        rs_mentions(RS_CALLEE(RS_FIRST(test))->text, "cmp compare"))
        test = RS_FIRST(test);
    if (test->kind == RS_SYNTAX_CALL && test->count >= 2 &&
        rs_mentions(RS_CALLEE(test)->text, "cmp equal compare")) {
        const bool method = test->count == 2;
        if (method && RS_CALLEE(test)->kind != RS_SYNTAX_MEMBER)
            return false;
        *selector = method ? RS_BASE(RS_CALLEE(test)) : RS_ARGUMENT(test, 0);
        *label = RS_ARGUMENT(test, !method);
    } else if (test->kind == RS_SYNTAX_BINARY && rs_among(test->text, "== is in isa <:")) {
        *selector = RS_LEFT(test);
        *label = RS_RIGHT(test);
    } else {
        return false;
    }
    if ((*selector)->kind == RS_SYNTAX_STRING || (*selector)->kind == RS_SYNTAX_NUMBER) {
        const rs_syntax *other = *selector;
        *selector = *label;
        *label = other;
    }
    return is_label(*label);
}

bool rs_is_selector(const rs_syntax *node, const char *name) {
    const rs_syntax *selector =
                        node->kind == RS_SYNTAX_BRANCH && node->count ? RS_SELECTOR(node) : NULL,
                    *label;
    if (node->kind == RS_SYNTAX_ARM && !split_condition(RS_TEST(node), &selector, &label))
        selector = NULL;
    if (selector && selector->kind == RS_SYNTAX_NAME && selector->text == name)
        return true;
    for (int k = 0; k < node->count; k++)
        if (rs_is_selector(node->children[k], name))
            return true;
    return false;
}

static const rs_syntax *first_label(const rs_syntax *labels) {
    return labels->kind == RS_SYNTAX_LIST && labels->count ? RS_FIRST(labels) : labels;
}

static const char *label_text(rs_machine *m, const rs_syntax *label) {
    return label->kind == RS_SYNTAX_MEMBER ? label->spelling : rs_syntax_text(m->arena, label);
}

/* The arm as a choice, and in `selector` what it compares. */
static rs_choice choice_of(rs_machine *m, const rs_syntax *branch, const rs_syntax *arm,
                           const rs_syntax **selector) {
    const rs_choice *outer = m->run->forced;
    rs_choice choice = {branch, arm, (outer ? outer->later : 0) + m->run->past_forced_arm,
                        .label = "default", .outer = outer};
    const rs_syntax *test = RS_TEST(arm), *label = NULL;
    *selector = RS_SELECTOR(branch);
    if ((*selector)->kind != RS_SYNTAX_EMPTY)
        label = test->kind == RS_SYNTAX_EMPTY ? NULL : test;
    else if (!split_condition(test, selector, &label))
        *selector = label = NULL;
    choice.labels = label;
    choice.selector = *selector ? rs_syntax_text(m->arena, *selector) : NULL;
    choice.label = label                           ? label_text(m, first_label(label))
                   : test->kind == RS_SYNTAX_EMPTY ? "default"
                   : test->kind == RS_SYNTAX_NAME  ? test->spelling
                                                   : "";
    return choice;
}

static bool has_label(rs_machine *m, const rs_syntax *test, const char *text) {
    const rs_syntax *selector, *label;
    if (rs_syntax_is(test, RS_SYNTAX_BINARY, "||"))
        return has_label(m, RS_LEFT(test), text) || has_label(m, RS_RIGHT(test), text);
    if (test->kind != RS_SYNTAX_LIST && split_condition(test, &selector, &label))
        test = label;
    for (int k = 0; test->kind == RS_SYNTAX_LIST && k < test->count && rs_spend(m, 1); k++)
        if (rs_same(label_text(m, test->children[k]), text))
            return true;
    return test->kind != RS_SYNTAX_LIST && rs_same(label_text(m, test), text);
}

/* A run that forces x == A knows that x is not B. */
static rs_truth implied(rs_machine *m, const rs_syntax *branch, const rs_syntax *arm) {
    if (!m->run->forced || m->calls)
        return RS_MAYBE;
    const rs_syntax *selector;
    const rs_choice own = choice_of(m, branch, arm, &selector);
    for (const rs_choice *fact = m->run->forced;
         fact && own.labels && own.selector && !strstr(own.selector, "..."); fact = fact->outer)
        if (fact->labels && rs_same(fact->selector, own.selector))
            return has_label(m, RS_TEST(arm), fact->label) ? RS_TRUE : RS_FALSE;
    return RS_MAYBE;
}

static rs_truth matches(rs_machine *m, const rs_item *value, const rs_syntax *label) {
    if (label->kind != RS_SYNTAX_RANGE)
        return rs_equal(value, m->evaluate(m, label));
    rs_truth truth = RS_TRUE;
    for (int side = 0; side < 2 && truth != RS_FALSE; side++)
        if (label->children[side]->kind != RS_SYNTAX_EMPTY) {
            const rs_truth within = rs_item_truth(rs_operate(m, side ? "<=" : ">=", value,
                                                             m->evaluate(m, label->children[side]),
                                                             false, label->place));
            truth = within == RS_TRUE ? truth : within;
        }
    return truth;
}

static bool is_script_guard(const rs_syntax *test) {
    return rs_syntax_is(test, RS_SYNTAX_BINARY, "==") &&
           rs_syntax_is(RS_LEFT(test), RS_SYNTAX_NAME, "__name__");
}

static rs_truth test_arm(rs_machine *m, const rs_syntax *branch, const rs_syntax *arm,
                         const rs_item *value) {
    const rs_syntax *test = RS_TEST(arm);
    rs_truth truth = RS_FALSE;
    if (!value)
        truth = rs_condition_truth(m, m->evaluate(m, test));
    else if (test->kind != RS_SYNTAX_LIST)
        truth = RS_MAYBE;
    for (int k = 0; value && test->kind == RS_SYNTAX_LIST && k < test->count && truth != RS_TRUE;
         k++) {
        const rs_truth equal = matches(m, value, test->children[k]);
        truth = equal == RS_FALSE ? truth : equal;
    }
    return truth == RS_MAYBE ? implied(m, branch, arm) : truth;
}

/* Evaluates the k-th child, and in C the arms after it up to a break. */
static const rs_item *take_arm(rs_machine *m, const rs_syntax *branch, int k) {
    const int pending = m->pending_count;
    const rs_item *value = m->evaluate(m, RS_BODY(branch->children[k]));
    if (!rs_syntax_has(branch, RS_FALLS_THROUGH))
        return value;
    while (++k < branch->count && !rs_halted(m))
        m->evaluate(m, RS_BODY(branch->children[k]));
    rs_paths_arrive(m, pending, RS_FLOW_BREAK, NULL);
    return value;
}

static const rs_item *take_forced_arm(rs_machine *m, const rs_choice *choice) {
    rs_run *run = m->run;
    if (choice->arm == choice->branch) {
        run->past_forced_arm |= choice == run->forced;
        return m->nothing;
    }
    const rs_syntax *selector;
    choice_of(m, choice->branch, choice->arm, &selector);
    const rs_syntax *label = choice->labels ? first_label(choice->labels) : NULL;
    if (label && selector && selector->kind == RS_SYNTAX_NAME &&
        (label->kind == RS_SYNTAX_NUMBER || label->kind == RS_SYNTAX_STRING))
        rs_assign(m, selector, m->evaluate(m, label), false);
    int k = 1;
    while (choice->branch->children[k] != choice->arm)
        k++;
    const bool outer = run->in_forced_arm;
    run->in_forced_arm = choice == run->forced;
    const rs_item *value = take_arm(m, choice->branch, k);
    run->in_forced_arm = outer;
    run->past_forced_arm |= choice == run->forced;
    return value;
}

static bool has_decimal(const rs_syntax *node) {
    for (int k = 0; k < node->count && node->numbers; k++)
        if (has_decimal(node->children[k]))
            return true;
    return node->kind == RS_SYNTAX_NUMBER && node->numbers && node->lexeme->type != RS_INTEGER;
}

/* An arm that sets coefficients is noted for a run of its own. */
static void take_doubtful_arm(rs_machine *m, const rs_syntax *branch, int k, rs_cell *result) {
    rs_run *run = m->run;
    const rs_syntax *selector, *arm = branch->children[k];
    const bool eligible = RS_TEST(arm)->kind != RS_SYNTAX_UNKNOWN && !m->calls && !m->loops &&
                          !m->doubts &&
                          (!run->forced || run->in_forced_arm ||
                           (run->past_forced_arm && run->forced->later < MAX_LATER_BRANCHES));
    const rs_choice choice =
        eligible ? choice_of(m, branch, arm, &selector) : (rs_choice){.label = run->arm_label};
    const char *outer = run->arm_label;
    const long before = m->coefficients;
    run->arm_label = choice.label;
    m->doubts++;
    const rs_item *value = take_arm(m, branch, k);
    m->doubts--;
    run->arm_label = outer;
    rs_write(m, result, value);
    long signs =
        m->coefficients - before + (choice.labels || RS_TEST(arm)->kind == RS_SYNTAX_EMPTY);
    signs += rs_item_has_parts(value) || value->call ? 2 : 0;
    signs += value->kind == RS_ITEM_NUMBER && !rs_scalar_is_whole(value->number);
    if (eligible && (signs >= 2 || (choice.labels && has_decimal(arm))))
        RS_APPEND(m->arena, rs_choice, run->choices, run->choice_count, choice);
}

/* A branch that spoils known coefficients also gets a run without any arm. After the forced arm,
 * only such a branch is of interest. `first` is the first choice noted for it. */
static void revise_choices(rs_machine *m, const rs_syntax *branch, int first, bool spoils,
                           bool has_default) {
    rs_run *run = m->run;
    if (run->choice_count == first || run->choices[first].branch != branch)
        return;
    const rs_choice noted = run->choices[first];
    const rs_choice none = {branch,         branch,    noted.later,
                            noted.selector, "default", .outer = noted.outer};
    if (spoils && !has_default)
        RS_APPEND(m->arena, rs_choice, run->choices, run->choice_count, none);
    else if (!spoils && run->past_forced_arm)
        run->choice_count = first;
}

static bool has_unsigned(const rs_syntax *node) {
    for (int k = 0; k < node->count && node->numbers; k++)
        if (has_unsigned(node->children[k]))
            return true;
    return node->kind == RS_SYNTAX_NUMBER && node->numbers && node->lexeme->width < 0;
}

/* C's test ? 1 : 2.0 is real whichever arm is taken, and test ? -1 : 1u is unsigned. */
static const rs_item *in_common_type(rs_machine *m, const rs_syntax *branch, const rs_item *value) {
    if (value->kind != RS_ITEM_NUMBER || value->number->type != RS_INTEGER ||
        !RS_HAS(m, RS_PROMOTION) || branch->count != 3)
        return value;
    const rs_syntax *yes = RS_BODY(RS_ARM(branch, 0)), *no = RS_BODY(RS_ARM(branch, 1));
    if (has_unsigned(yes) || has_unsigned(no))
        value = rs_item_narrow(m, value, -32);
    if (yes->kind != RS_SYNTAX_NUMBER || no->kind != RS_SYNTAX_NUMBER)
        return rs_item_convert(m, value, RS_UNDECLARED);
    return has_decimal(yes) || has_decimal(no) ? rs_item_convert(m, value, RS_REAL) : value;
}

const rs_item *rs_evaluate_branch(rs_machine *m, const rs_syntax *node) {
    for (const rs_choice *choice = m->calls ? NULL : m->run->forced; choice; choice = choice->outer)
        if (choice->branch == node)
            return take_forced_arm(m, choice);
    const rs_item *value = node->count && RS_SELECTOR(node)->kind != RS_SYNTAX_EMPTY
                               ? m->evaluate(m, RS_SELECTOR(node))
                               : NULL;
    rs_cell *result = rs_cell_new(m, m->nothing);
    rs_path *paths = NULL;
    const int noted = m->run->choice_count;
    int count = 0, last = 0;
    bool doubtful = false;
    for (int k = 1; k < node->count && !rs_halted(m); k++) {
        const rs_syntax *arm = node->children[k];
        const rs_truth truth =
            RS_TEST(arm)->kind == RS_SYNTAX_EMPTY ? RS_FALSE : test_arm(m, node, arm, value);
        last = truth == RS_TRUE || RS_TEST(arm)->kind == RS_SYNTAX_EMPTY ? k : last;
        if (truth == RS_TRUE)
            break;
        if (truth == RS_FALSE || rs_halted(m))
            continue;
        rs_path path = rs_path_here(m, arm->place);
        const int pending = m->pending_count;
        take_doubtful_arm(m, node, k, result);
        rs_path_take_back(m, &path, pending);
        doubtful = true;
        /* What a script does when it is run leaves the module that others import as it is. */
        if (path.flow == RS_FLOW_NORMAL && !is_script_guard(RS_TEST(arm)))
            RS_APPEND(m->arena, rs_path, paths, count, path);
    }
    if (rs_halted(m))
        return m->unset;
    if (!doubtful)
        return last ? in_common_type(m, node, take_arm(m, node, last)) : m->nothing;
    if (last)
        take_doubtful_arm(m, node, last, result);
    const long spoiled = m->spoiled;
    while (count > 0)
        rs_path_arrive(m, &paths[--count]);
    revise_choices(m, node, noted, m->spoiled > spoiled, last);
    return result->item;
}

static bool only_imports(const rs_syntax *node) {
    for (int k = 0; node->kind == RS_SYNTAX_SEQUENCE && k < node->count; k++)
        if (!only_imports(node->children[k]))
            return false;
    return node->kind == RS_SYNTAX_SEQUENCE || node->kind == RS_SYNTAX_ALIAS;
}

/* The second child runs however the first is left. */
static const rs_item *evaluate_finally(rs_machine *m, const rs_syntax *node) {
    const int pending = m->pending_count;
    const rs_item *value = m->evaluate(m, RS_ATTEMPT(node));
    const rs_flow flow = m->flow;
    const char *label = m->label;
    if (m->pending_count > pending && m->calls)
        rs_give_up(m, "a jump is not followed", false);
    m->flow = RS_FLOW_NORMAL;
    m->evaluate(m, RS_FINALLY(node));
    if (m->flow == RS_FLOW_NORMAL) {
        m->flow = flow;
        m->label = label;
    }
    return value;
}

const rs_item *rs_evaluate_try(rs_machine *m, const rs_syntax *node) {
    if (rs_syntax_has(node, RS_IS_POSTFIX))
        return evaluate_finally(m, node);
    const rs_item *value = m->evaluate(m, RS_ATTEMPT(node));
    if (m->flow == RS_FLOW_NONE && node->count > 1 && !m->pending_count) {
        m->flow = RS_FLOW_NORMAL;
        value = rs_unknown(m, node->place, "it depends on an exception");
    }
    for (int k = 1; k < node->count && !rs_halted(m) && !only_imports(RS_ATTEMPT(node)); k++)
        rs_perhaps(m, node->children[k]);
    return value;
}

const rs_item *rs_evaluate_logical(rs_machine *m, const rs_syntax *node) {
    const rs_truth deciding = *node->text == '&' ? RS_FALSE : RS_TRUE;
    const bool keeps_value = RS_HAS(m, RS_LOGICAL_VALUES);
    const rs_item *left = m->evaluate(m, RS_LEFT(node));
    const rs_truth truth = rs_condition_truth(m, left);
    if (rs_halted(m))
        return m->unset;
    if (truth == deciding)
        return keeps_value ? left : rs_item_boolean(m, deciding, node->place);
    const rs_item *right =
        truth == RS_MAYBE ? rs_perhaps(m, RS_RIGHT(node)) : m->evaluate(m, RS_RIGHT(node));
    const rs_truth second = rs_condition_truth(m, right);
    if (truth != RS_MAYBE && (keeps_value || second == RS_MAYBE))
        return keeps_value ? right : rs_unknown_from(m, right, node->place);
    if (truth != RS_MAYBE ||
        (second == deciding && (!keeps_value || right->kind == RS_ITEM_BOOLEAN)))
        return rs_item_boolean(m, second, node->place);
    return rs_either(m, rs_unknown_from(m, left, node->place), right, node->place,
                     "it depends on a condition that is not known");
}
