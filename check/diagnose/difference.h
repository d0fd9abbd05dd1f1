/* Whether two tables are the same method, whatever their forms and precisions.
 *
 * Two entries agree if they are no further apart than the rounding of both explains. How far a
 * change of form spreads that rounding is estimated from randomly perturbed copies: interval
 * arithmetic would overstate it by enough to hide a wrong digit. */
#ifndef RS_CHECK_DIAGNOSE_DIFFERENCE_H
#define RS_CHECK_DIAGNOSE_DIFFERENCE_H

#include "tableau/tableau.h"

/* One entry as each of the two tables has it. */
typedef struct {
    char *key; /* as in a tableau file, such as "alpha[3,2]" */
    struct {
        char *label; /* its name in the user's file; NULL if it has none or was computed */
        char *value;
        int line, column; /* 0 if it was computed */
    } in[2];
} rs_different_entry;

typedef struct {
    const rs_tableau *tables[2]; /* borrowed */
    int digits[2];               /* that each table is taken to have; 0 if it is exact */
    rs_form form;                /* in which they were compared */
    bool same_scheme;            /* if not, no entries were compared */
    rs_different_entry *entries;
    int entry_count;
    char *disagreement; /* how the orders or verdicts differ although the entries seemed to agree */
    bool tolerated;     /* the caller set a tolerance, so the entries alone decide */
    char **notes;       /* on what only one table has, which does not make it another method */
    int note_count;
    double log10_largest_gap; /* between any two entries compared; -INFINITY if all are equal */
} rs_difference;

/* Entries also agree if they are within `tolerance` times the larger of 1 and their size. */
void rs_difference_init(rs_difference *difference, const rs_tableau *first,
                        const rs_tableau *second, double tolerance);
void rs_difference_clear(rs_difference *difference);

static inline bool rs_same_method(const rs_difference *difference) {
    return difference->same_scheme && difference->entry_count == 0 &&
           (!difference->disagreement || difference->tolerated);
}

#endif
