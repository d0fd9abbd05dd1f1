/* A table's entries as matrices to compute with, in either form: balls, or exact fractions.
 * Parts have the shapes in tableau.h; an absent one has no rows. Stored row sums pass through a
 * change of form untouched. */
#ifndef RS_TABLEAU_VALUES_H
#define RS_TABLEAU_VALUES_H

#include "tableau/tableau.h"

/* The `embedded_as_error` of a table, or of both in a pair. Any conversion clears it. */
typedef struct {
    int of[2];
} rs_error_signs;

typedef struct {
    rs_form form;
    arb_mat_struct part[RS_PAIR_PART_COUNT];
    rs_error_signs error_signs;
} rs_balls;

typedef struct {
    rs_form form;
    fmpq_mat_struct part[RS_PAIR_PART_COUNT];
    rs_error_signs error_signs;
} rs_fractions;

/* The entries in the table's own form. Fractions are exact if the table is rational. */
void rs_balls_init(rs_balls *values, const rs_tableau *table, slong precision);
void rs_fractions_init(rs_fractions *values, const rs_tableau *table);
void rs_balls_init_copy(rs_balls *copy, const rs_balls *values);
void rs_fractions_init_copy(rs_fractions *copy, const rs_fractions *values);
void rs_balls_clear(rs_balls *values);
void rs_fractions_clear(rs_fractions *values);

/* Changes the form in place. False, with nothing changed, if there is no G or its diagonal may
 * hold a zero. The transformed form takes G[1,1] for gamma: see rs_tableau_can_transform. */
bool rs_balls_convert(rs_balls *values, rs_form form, slong precision);
bool rs_fractions_convert(rs_fractions *values, rs_form form);

/* The true row sums of a classical form, one for each stage: those of A if `which` is
 * RS_PART_ALPHA_SUMS, and those of G (zeros without a G) if it is RS_PART_GAMMA_SUMS. */
void rs_balls_row_sums(arb_ptr sums, const rs_balls *classical, rs_part which, slong precision);
void rs_fractions_row_sums(fmpq *sums, const rs_fractions *classical, rs_part which);

/* RS_UNSUPPORTED, saying why, unless the table has one non-zero gamma on its diagonal. */
rs_status rs_tableau_can_transform(const rs_tableau *table, rs_error *error);

#endif
