/* The entries of a method as unknowns. The rows of A, of B, and of each set of weights in the
 * classical form are stacked, and every entry is either 0 or an unknown. Entries that share an
 * unknown are tied. */
#ifndef RS_CHECK_PROVE_VERIFY_LAYOUT_H
#define RS_CHECK_PROVE_VERIFY_LAYOUT_H

#include "tableau/values.h"

enum { RS_ZERO_ENTRY = -1 };

typedef struct {
    int stages, rows;
    int b_row;                         /* where B starts; 0 if the table is rk, so that B is A */
    int first_row[RS_PAIR_PART_COUNT]; /* -1 for a part that is absent or follows from others */
    int *unknowns;                     /* rows x stages */
} rs_layout;

/* Every entry starts as 0. */
void rs_layout_init(rs_layout *layout, const rs_tableau *table);
void rs_layout_clear(rs_layout *layout);

static inline int *rs_layout_entry(const rs_layout *layout, int row, int column) {
    return &layout->unknowns[row * layout->stages + column];
}

bool rs_layout_rows_are_tied(const rs_layout *layout, int first, int second);
bool rs_layout_is_triangular(const rs_layout *layout); /* B is lower triangular */
bool rs_layout_has_one_gamma(const rs_layout *layout);

/* Whether the methods of the layout are of the table's kind: on and above the diagonal, A and B are
 * 0 where the table's are, and equal entries on the diagonal of a triangular B stay equal. */
bool rs_layout_fits(const rs_layout *layout, const rs_tableau *table);

/* The stacked rows of a table. False if it has no classical form. */
bool rs_layout_read(arb_mat_t rows, const rs_layout *layout, const rs_tableau *table,
                    slong precision);

/* Starts the entries that the unknowns give, in the form of `table` and with true row sums. False
 * if they have no such form; they must be cleared either way. */
bool rs_layout_write(rs_balls *entries, const rs_layout *layout, arb_srcptr unknowns,
                     const rs_tableau *table, slong precision);

#endif
