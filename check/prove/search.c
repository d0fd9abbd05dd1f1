#include "check/prove/search.h"

#include <limits.h>
#include <math.h>

#include "base/memory.h"
#include "check/prove/box.h"
#include "check/prove/closure.h"
#include "check/prove/reduce.h"
#include "check/prove/ties.h"
#include "conditions/p_conditions.h"

enum { SEARCH_DIGITS = 30, WORK_TO_START = 2000 };

/* The first few prove the orders of most tables. The later ones go through the combinations. */
static rs_strategy strategy_number(int number) {
    static const rs_strategy first[] = {
        {.expanded_entries = 1, .weight_of_partners = 1},
        {.expanded_entries = 1,
         .weight_of_partners = 1,
         .without_weights = true,
         .free_factors = true},
        {0},
        {.expanded_entries = 1, .weight_of_partners = 1, .all_partners = true, .powers = true},
        {.frees_zeros = true},
        {.expanded_entries = 2, .weight_of_partners = 2, .all_partners = true}};
    if (number < RS_COUNT(first))
        return first[number];
    rs_random random = rs_random_stream(0, (uint64_t)number);
    rs_strategy strategy = {.shuffles = true};
    strategy.expanded_entries = rs_random_below(&random, 3);
    strategy.weight_of_partners = rs_random_below(&random, 3);
    strategy.all_partners = rs_random_below(&random, 3) > 0;
    strategy.without_weights = rs_random_below(&random, 4) == 0;
    strategy.free_factors = rs_random_below(&random, 3) == 0;
    strategy.powers = rs_random_below(&random, 3) == 0;
    strategy.frees_zeros = rs_random_below(&random, 8) == 0;
    return strategy;
}

static bool assume_claim(rs_search *search, const rs_tableau *table) {
    rs_program program;
    rs_polynomial *conditions = rs_compile_claim(&program, &search->certificate->claim, table)
                                    ? rs_translate_conditions(search->algebra, &program, table)
                                    : NULL;
    search->uses_w = rs_program_uses(&program, RS_MATRIX_W);
    for (int k = 0; conditions && k < program.condition_count; k++) {
        if (k > 0 && program.conditions[k].p_number >= RS_FIRST_SCHOLZ)
            rs_close(search);
        rs_assume(search, conditions + k);
    }
    const bool translated = conditions != NULL;
    free(conditions);
    rs_program_clear(&program);
    rs_close(search);
    return translated;
}

static void assume_stability(rs_search *search, int row) {
    rs_polynomial number = {0};
    const int stages = search->algebra->layout->stages;
    int degree = 0;
    for (int i = 0; i < stages; i++)
        degree += search->algebra->pattern[RS_MATRIX_B][i] >> i != 0;
    for (int power = 1; power <= 2 * stages; power++) {
        rs_add_linear_defect(&number, search->algebra, row, power);
        if (!rs_assume_if_true(search, &number))
            break;
    }
    rs_close(search);
    for (int power = stages; power >= FLINT_MAX(degree, 1); power--)
        if (!rs_add_numerator_term(&number, search->algebra, &search->values, row, power) ||
            !rs_assume_if_true(search, &number))
            break;
    rs_polynomial_clear(&number);
    rs_close(search);
}

static void relate_powers(rs_search *search) {
    const rs_claim *claim = &search->certificate->claim;
    const rs_layout *layout = search->algebra->layout;
    const int dense = layout->first_row[RS_PART_DENSE];
    for (int row = layout->first_row[RS_PART_WEIGHTS]; row < layout->rows; row++) {
        const bool is_main = row == layout->first_row[RS_PART_WEIGHTS],
                   is_dense = dense >= 0 && row >= dense;
        const unsigned p = (is_main ? claim->p : 0) | (is_main || is_dense ? claim->dense_p : 0);
        if (p >= rs_p_bit(RS_FIRST_SCHOLZ) || (search->strategy.powers && !is_dense))
            rs_relate_powers(search, row, p);
    }
}

static void search_equations(rs_search_result *result, rs_search *search, const rs_tableau *table) {
    rs_certificate *c = search->certificate;
    rs_relate_rows(search);
    if (!assume_claim(search, table)) {
        result->failure = rs_copy_string("the conditions need one gamma along the diagonal");
        return;
    }
    for (int weight = 0; weight <= RS_WEIGHT_EMBEDDED; weight++)
        if (search->plan.with_stability >> weight & 1)
            assume_stability(search, rs_stability_row(&c->layout, table, weight));
    relate_powers(search);
    result->dependent = rs_reduce_to_independent(search);
    c->unknown_count = FLINT_MAX(c->unknown_count, search->unknowns_named);
    if (result->dependent == INT_MAX)
        result->failure = rs_copy_string("the conditions are too many for the search");
    else if (result->dependent)
        result->failure = rs_format(
            "the conditions were reduced to %d equations, but %d of these %s to depend on the "
            "others, and %s",
            c->equation_count, result->dependent, result->dependent == 1 ? "seems" : "seem",
            search->work < search->plan.most_work ? "no exact rule was found that says why"
                                                  : "the search reached its limit of work");
    else if (!rs_find_box(c, search->plan.box_digits))
        result->failure =
            rs_copy_string("Newton's iteration on the reduced equations did not converge");
}

static void search_clear(rs_search *search) {
    for (int k = 0; k < search->note_count; k++)
        free(search->notes[k].cuts);
    free(search->notes);
    free(search->waiting[0].items);
    free(search->waiting[1].items);
    rs_fact_elimination_clear(&search->elimination);
    rs_values_clear(&search->values);
    _arb_vec_clear(search->row, RS_MOST_FACTS);
}

static int most_unknowns(const rs_layout *layout) {
    return layout->rows * layout->stages + RS_MOST_MULTIPLIERS;
}

static rs_certificate *new_certificate(const rs_claim *claim, const rs_tableau *table, int digits) {
    rs_certificate *c = RS_NEW(rs_certificate, 1);
    c->claim = *claim;
    c->precision = rs_box_precision(digits, table->stages);
    rs_layout_init(&c->layout, table);
    mag_init(c->radius);
    c->centre = _arb_vec_init(most_unknowns(&c->layout));
    c->solved = RS_NEW(int, most_unknowns(&c->layout));
    c->equations = RS_NEW(int, RS_MOST_FACTS);
    return c;
}

rs_search_result rs_search_certificate(const rs_claim *claim, const rs_tableau *table,
                                       const rs_search_plan *plan) {
    rs_certificate *c = new_certificate(claim, table, plan->box_digits);
    const double tiny = pow(10, -0.7 * fmin(plan->digits, SEARCH_DIGITS));
    rs_search search = {.certificate = c,
                        .algebra = &c->algebra,
                        .plan = *plan,
                        .strategy = strategy_number(plan->strategy),
                        .random = rs_random_stream(1, (uint64_t)plan->strategy),
                        .tiny = tiny,
                        .dependent = fmax(10 * tiny, 1e-12),
                        .row = _arb_vec_init(RS_MOST_FACTS),
                        .most_unknowns = most_unknowns(&c->layout),
                        .most_facts = RS_MOST_FACTS,
                        .work = WORK_TO_START,
                        .work_limit = plan->most_work};
    rs_choose_unknowns(&search, table);
    rs_algebra_init(&c->algebra, &c->layout);
    rs_values_init(&search.values, &c->algebra, c->centre, RS_SEARCH_BITS);
    rs_search_result result = {.certificate = c, .dependent = INT_MAX};
    search_equations(&result, &search, table);
    result.work = search.work;
    search_clear(&search);
    return result;
}

void rs_certificate_free(rs_certificate *c) {
    if (!c)
        return;
    for (int k = 0; k < c->relation_count; k++)
        rs_relation_clear(c->relations + k);
    _arb_vec_clear(c->centre, most_unknowns(&c->layout));
    rs_facts_clear(&c->facts);
    rs_algebra_clear(&c->algebra);
    rs_layout_clear(&c->layout);
    mag_clear(c->radius);
    free(c->relations);
    free(c->identities);
    free(c->equations);
    free(c->solved);
    free(c);
}
