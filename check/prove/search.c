#include "check/prove/search.h"

#include <math.h>

#include "base/memory.h"
#include "check/prove/closure.h"
#include "check/prove/reduce.h"
#include "conditions/p_conditions.h"
#include "solvers/approximate_inverse.h"

enum { SEARCH_BITS = 128, SEARCH_DIGITS = 30, GUARD_DIGITS = 40 };

static bool are_close(const arb_t first, const arb_t second, double tiny) {
    arb_t difference;
    arb_init(difference);
    arb_sub(difference, first, second, SEARCH_BITS);
    const bool close = fabs(rs_arb_midpoint(difference)) <= tiny;
    arb_clear(difference);
    return close;
}

/* The rows of B come first, so that a row that equals one of them is rewritten as that one. */
static int row_in_turn(const rs_layout *layout, int turn) {
    return turn < layout->stages                   ? layout->b_row + turn
           : turn < layout->b_row + layout->stages ? turn - layout->stages
                                                   : turn;
}

static int earlier_equal_row(const rs_search *search, const arb_mat_t rows, int turn) {
    const rs_layout *layout = &search->certificate->layout;
    for (int earlier = 0; earlier < turn; earlier++) {
        const int row = row_in_turn(layout, earlier);
        int j = 0;
        while (j < layout->stages && are_close(arb_mat_entry(rows, row_in_turn(layout, turn), j),
                                               arb_mat_entry(rows, row, j), search->tiny))
            j++;
        if (j == layout->stages)
            return row;
    }
    return -1;
}

static int choose_unknown(rs_search *search, const arb_mat_t rows, int row, int column) {
    rs_certificate *certificate = search->certificate;
    const rs_layout *layout = &certificate->layout;
    arb_srcptr entry = arb_mat_entry(rows, row, column);
    const bool below = row >= layout->b_row + layout->stages || column < row % layout->stages;
    if (fabs(rs_arb_midpoint(entry)) <= search->tiny && (search->plan.keep_zeros || !below))
        return RS_ZERO_ENTRY;
    for (int i = 0; row == layout->b_row + column && i < column; i++)
        if (are_close(entry, arb_mat_entry(rows, layout->b_row + i, i), search->tiny))
            return *rs_layout_entry(layout, layout->b_row + i, i);
    arb_get_mid_arb(certificate->centre + certificate->unknown_count, entry);
    return certificate->unknown_count++;
}

/* Only equal rows and equal diagonal entries are tied. Other entries are equal by chance, or as a
 * consequence of the conditions, and a tie would make those depend on each other. */
static void choose_ties(rs_search *search, const arb_mat_t rows) {
    const rs_layout *layout = &search->certificate->layout;
    for (int turn = 0; turn < layout->rows; turn++) {
        const int row = row_in_turn(layout, turn), equal = earlier_equal_row(search, rows, turn);
        for (int j = 0; j < layout->stages; j++)
            *rs_layout_entry(layout, row, j) = equal >= 0 ? *rs_layout_entry(layout, equal, j)
                                                          : choose_unknown(search, rows, row, j);
    }
    search->entry_count = search->certificate->unknown_count;
}

static int row_as_monomial(rs_algebra *algebra, int row) {
    const rs_layout *layout = algebra->layout;
    if (row >= layout->b_row + layout->stages)
        return rs_monomial_row(algebra, row);
    return rs_monomial_apply(algebra, RS_OP_TRANSPOSED,
                             row < layout->stages ? RS_MATRIX_A : RS_MATRIX_B,
                             rs_monomial_unit(algebra, row % layout->stages));
}

static void relate_tied_rows(rs_search *search) {
    const rs_layout *layout = search->algebra->layout;
    for (int turn = 0; turn < layout->rows; turn++) {
        const int row = row_in_turn(layout, turn);
        int first = 0;
        while (!rs_layout_rows_are_tied(layout, row, row_in_turn(layout, first)))
            first++;
        if (first == turn)
            continue;
        rs_polynomial vector = {0};
        const int side = row_as_monomial(search->algebra, row);
        rs_polynomial_add_si(&vector, 1, RS_ONES, side);
        rs_polynomial_add_si(&vector, -1, RS_ONES,
                             row_as_monomial(search->algebra, row_in_turn(layout, first)));
        rs_assume_relation(search, side, &vector);
    }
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

static void init_inverse_jacobian(arb_mat_t inverse, const rs_certificate *c) {
    arb_ptr gradient = _arb_vec_init(c->unknown_count + 1);
    rs_values values;
    rs_values_init(&values, &c->algebra, c->centre, SEARCH_BITS);
    arb_mat_init(inverse, c->equation_count, c->equation_count);
    for (int i = 0; i < c->equation_count; i++) {
        _arb_vec_zero(gradient, c->unknown_count);
        rs_add_gradient(gradient, &values, &c->facts.items[c->equations[i]].number);
        for (int j = 0; j < c->equation_count; j++)
            arb_set(arb_mat_entry(inverse, i, j), gradient + c->solved[j]);
    }
    rs_approximate_inverse(inverse, inverse);
    rs_values_clear(&values);
    _arb_vec_clear(gradient, c->unknown_count + 1);
}

/* Returns log10 of the step's length. */
static double newton_step(rs_certificate *c, const arb_mat_t inverse) {
    const int n = c->equation_count;
    arb_ptr residuals = _arb_vec_init(n + 1), step = residuals + n;
    rs_values values;
    rs_values_init(&values, &c->algebra, c->centre, c->precision);
    for (int i = 0; i < n; i++)
        rs_number_value(residuals + i, &values, &c->facts.items[c->equations[i]].number);
    rs_values_clear(&values);
    double length = -INFINITY;
    for (int i = 0; i < n; i++) {
        arb_ptr unknown = c->centre + c->solved[i];
        arb_dot(step, NULL, 0, arb_mat_entry(inverse, i, 0), 1, residuals, 1, n, SEARCH_BITS);
        length = fmax(length, rs_arb_log10(step));
        arb_sub(unknown, unknown, step, c->precision);
        arb_get_mid_arb(unknown, unknown);
    }
    _arb_vec_clear(residuals, n + 1);
    return length;
}

/* Newton's iteration, which takes a new Jacobian whenever a step gains few digits. */
static bool refine_centre(rs_certificate *c, int digits) {
    enum { MOST_JACOBIANS = 8, LEAST_GAIN = 3 };
    const double goal = -digits - 5;
    double length = 0;
    for (int k = 0; k < MOST_JACOBIANS && length > goal && length <= 0; k++) {
        arb_mat_t inverse;
        init_inverse_jacobian(inverse, c);
        length = newton_step(c, inverse);
        for (double last = INFINITY; length > goal && length < last - LEAST_GAIN;) {
            last = length;
            length = newton_step(c, inverse);
        }
        arb_mat_clear(inverse);
    }
    mag_set_ui_2exp_si(c->radius, 1, -rs_bits_for_digits(digits + 2));
    return length <= goal;
}

static char *search_equations(rs_search *search, const rs_tableau *table) {
    rs_certificate *c = search->certificate;
    relate_tied_rows(search);
    if (!assume_claim(search, table))
        return rs_copy_string("the conditions need one gamma along the diagonal");
    for (int weight = 0; search->plan.with_stability && weight <= RS_WEIGHT_EMBEDDED; weight++)
        if (search->plan.with_stability >> weight & 1)
            assume_stability(search, rs_stability_row(&c->layout, table, weight));
    const int excess = rs_reduce_to_independent(search);
    if (search->gave_up)
        return rs_copy_string("the conditions are too many for the search");
    if (excess)
        return rs_format("the conditions were reduced to %d equations, but at least %d of these "
                         "seem to depend on the others, and no exact rule was found that says why",
                         c->equation_count, excess);
    if (!refine_centre(c, search->plan.box_digits))
        return rs_copy_string("Newton's iteration on the reduced equations did not converge");
    return NULL;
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

char *rs_search_certificate(rs_certificate **certificate, const rs_claim *claim,
                            const rs_tableau *table, const rs_search_plan *plan) {
    rs_certificate *c = *certificate = RS_NEW(rs_certificate, 1);
    c->claim = *claim;
    c->precision = rs_bits_for_digits(plan->box_digits + GUARD_DIGITS) + 4 * table->stages;
    rs_layout_init(&c->layout, table);
    mag_init(c->radius);
    c->centre = _arb_vec_init(most_unknowns(&c->layout));
    c->solved = RS_NEW(int, most_unknowns(&c->layout));
    c->equations = RS_NEW(int, RS_MOST_FACTS);
    const double tiny = pow(10, -0.7 * fmin(plan->digits, SEARCH_DIGITS));
    rs_search search = {c,
                        &c->algebra,
                        *plan,
                        tiny,
                        fmax(10 * tiny, 1e-12),
                        .most_facts = RS_MOST_FACTS,
                        .row = _arb_vec_init(RS_MOST_FACTS),
                        .most_unknowns = most_unknowns(&c->layout)};
    arb_mat_t rows;
    arb_mat_init(rows, c->layout.rows, table->stages);
    rs_layout_read(rows, &c->layout, table, c->precision);
    choose_ties(&search, rows);
    arb_mat_clear(rows);
    rs_algebra_init(&c->algebra, &c->layout);
    rs_values_init(&search.values, &c->algebra, c->centre, SEARCH_BITS);
    char *failure = search_equations(&search, table);
    search_clear(&search);
    return failure;
}

void rs_certificate_free(rs_certificate *c) {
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
