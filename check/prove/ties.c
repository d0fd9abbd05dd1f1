#include "check/prove/ties.h"

#include <math.h>

#include "check/prove/closure.h"
#include "conditions/p_conditions.h"

static bool are_close(const arb_t first, const arb_t second, double tiny) {
    arb_t difference;
    arb_init(difference);
    arb_sub(difference, first, second, RS_SEARCH_BITS);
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

static int choose_unknown(rs_search *search, const arb_mat_t rows, int row, int column,
                          bool triangular) {
    rs_certificate *certificate = search->certificate;
    const rs_layout *layout = &certificate->layout;
    arb_srcptr entry = arb_mat_entry(rows, row, column);
    const bool below = row >= layout->b_row + layout->stages || column < row % layout->stages;
    if (fabs(rs_arb_midpoint(entry)) <= search->tiny && (!search->strategy.frees_zeros || !below))
        return RS_ZERO_ENTRY;
    for (int i = 0; triangular && row == layout->b_row + column && i < column; i++)
        if (are_close(entry, arb_mat_entry(rows, layout->b_row + i, i), search->tiny))
            return *rs_layout_entry(layout, layout->b_row + i, i);
    arb_get_mid_arb(certificate->centre + certificate->unknown_count, entry);
    return certificate->unknown_count++;
}

static bool seems_triangular(const rs_search *search, const arb_mat_t rows) {
    const rs_layout *layout = &search->certificate->layout;
    for (int i = 0; i < layout->stages; i++)
        for (int j = i + 1; j < layout->stages; j++)
            if (fabs(rs_arb_midpoint(arb_mat_entry(rows, layout->b_row + i, j))) > search->tiny)
                return false;
    return true;
}

/* Only equal rows, and equal entries on the diagonal of a triangular B, are tied. Other entries are
 * equal by chance or as a consequence of the conditions, and a tie would make those depend on each
 * other. */
void rs_choose_unknowns(rs_search *search, const rs_tableau *table) {
    const rs_layout *layout = &search->certificate->layout;
    arb_mat_t rows;
    arb_mat_init(rows, layout->rows, layout->stages);
    rs_layout_read(rows, layout, table, search->certificate->precision);
    const bool triangular = seems_triangular(search, rows);
    for (int turn = 0; turn < layout->rows; turn++) {
        const int row = row_in_turn(layout, turn), equal = earlier_equal_row(search, rows, turn);
        for (int j = 0; j < layout->stages; j++)
            *rs_layout_entry(layout, row, j) =
                equal >= 0 ? *rs_layout_entry(layout, equal, j)
                           : choose_unknown(search, rows, row, j, triangular);
    }
    search->entry_count = search->certificate->unknown_count;
    arb_mat_clear(rows);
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

/* The row's monomial M^T e_i is the sum of M_ij e_j. */
static void expand_row(rs_search *search, int row) {
    rs_algebra *algebra = search->algebra;
    const int side = row_as_monomial(algebra, row);
    if (rs_notes_on(search, side)->relation)
        return;
    rs_polynomial vector = {0};
    rs_polynomial_add_si(&vector, -1, RS_ONES, side);
    for (int j = 0; j < algebra->layout->stages; j++) {
        const int unknown = *rs_layout_entry(algebra->layout, row, j);
        if (unknown != RS_ZERO_ENTRY)
            rs_polynomial_add_si(&vector, 1, rs_monomial_unknown(algebra, unknown),
                                 rs_monomial_unit(algebra, j));
    }
    rs_assume_relation(search, side, &vector);
}

/* Likewise e_i is the sum of B_ij W^T e_j. */
static void expand_row_of_w(rs_search *search, int stage) {
    rs_algebra *algebra = search->algebra;
    const int row = algebra->layout->b_row + stage;
    rs_polynomial vector = {0};
    rs_polynomial_add_si(&vector, -1, RS_ONES, rs_monomial_unit(algebra, stage));
    int term = RS_ONES;
    for (int j = 0; j <= stage; j++) {
        const int unknown = *rs_layout_entry(algebra->layout, row, j);
        const int unit = rs_monomial_unit(algebra, j);
        rs_ask_for_identity(search, row_as_monomial(algebra, row),
                            rs_monomial_apply(algebra, RS_OP_APPLY, RS_MATRIX_W, unit));
        term = rs_monomial_apply(algebra, RS_OP_TRANSPOSED, RS_MATRIX_W, unit);
        if (unknown != RS_ZERO_ENTRY)
            rs_polynomial_add_si(&vector, 1, rs_monomial_unknown(algebra, unknown), term);
    }
    rs_assume_relation(search, term, &vector);
}

/* And c_i is the sum of A_ij. */
static void expand_abscissa(rs_search *search, int stage) {
    rs_algebra *algebra = search->algebra;
    const int unit = rs_monomial_unit(algebra, stage);
    const int side = rs_monomial_product(
        algebra, unit, rs_monomial_apply(algebra, RS_OP_APPLY, RS_MATRIX_A, RS_ONES));
    rs_polynomial vector = {0};
    rs_polynomial_add_si(&vector, -1, RS_ONES, side);
    for (int j = 0; j < algebra->layout->stages; j++) {
        const int unknown = *rs_layout_entry(algebra->layout, stage, j);
        if (unknown != RS_ZERO_ENTRY)
            rs_polynomial_add_si(&vector, 1, rs_monomial_unknown(algebra, unknown), unit);
    }
    rs_notes_on(search, side)->at_one_stage = true;
    rs_assume_relation(search, side, &vector);
}

static bool is_short(const rs_search *search, rs_matrix which, int stage) {
    const int entries = __builtin_popcountll(search->algebra->pattern[which][stage]);
    return entries > 0 && entries <= search->strategy.expanded_entries;
}

/* The first stages compute so little that their conditions can be the same polynomial in disguise.
 * Writing them out shows that. */
static void expand_short_rows(rs_search *search) {
    const rs_layout *layout = search->algebra->layout;
    for (int i = 0; search->values.triangular && i < layout->stages; i++) {
        if (is_short(search, RS_MATRIX_B, i))
            expand_row(search, layout->b_row + i);
        if (is_short(search, RS_MATRIX_B, i) && search->values.regular)
            expand_row_of_w(search, i);
        if (is_short(search, RS_MATRIX_A, i)) {
            expand_row(search, i);
            expand_abscissa(search, i);
        }
    }
}

void rs_relate_rows(rs_search *search) {
    relate_tied_rows(search);
    expand_short_rows(search);
}

void rs_relate_powers(rs_search *search, int row, unsigned p) {
    enum { MOST_POWER = 24 };
    rs_algebra *algebra = search->algebra;
    if (!search->values.triangular || !rs_layout_has_one_gamma(algebra->layout))
        return;
    const int weights = rs_monomial_row(algebra, row);
    int side = weights, power = 0;
    for (rs_stage_set left = algebra->support[weights]; left; power++) {
        left = rs_support_of_image(algebra, RS_OP_TRANSPOSED, RS_MATRIX_N, left);
        side = rs_monomial_apply(algebra, RS_OP_TRANSPOSED, RS_MATRIX_B, side);
    }
    if (power > MOST_POWER)
        return;
    rs_polynomial start = {0};
    rs_polynomial_add_si(&start, 1, RS_ONES, weights);
    rs_assume_power(search, side, &start, power);
    unsigned degrees = 1; /* of the powers of c that serve as v */
    for (int number = RS_FIRST_SCHOLZ; number <= RS_P_COUNT; number++)
        if (p & rs_p_bit(number))
            degrees |= 3U << (rs_scholz_degree(number) - 1);
    const int c = rs_monomial_apply(algebra, RS_OP_APPLY, RS_MATRIX_A, RS_ONES);
    for (int q = 0, vector = RS_ONES; degrees >> q; q++) {
        for (int k = 0, image = vector; q != 1 && degrees >> q & 1 && k <= (q ? 2 : 1); k++) {
            rs_ask_for_identity(search, side, image);
            image = rs_monomial_apply(algebra, RS_OP_APPLY, RS_MATRIX_W, image);
        }
        vector = rs_monomial_product(algebra, vector, c);
    }
    rs_close(search);
}
