/* The numbers in a user's file that might be wrong, each with the entries that it fills. */
#ifndef RS_CHECK_DIAGNOSE_CANDIDATES_H
#define RS_CHECK_DIAGNOSE_CANDIDATES_H

#include "tableau/tableau.h"

typedef struct {
    const rs_entry *entry;  /* as the file names it; it belongs to the table */
    double value;           /* of that entry */
    rs_position *positions; /* the first is that entry's own, unless it is a stored coefficient */
    int position_count;
    /* For a coefficient of a Shu-Osher or low-storage form, the derivative of each position by it.
     * They are affine in it. Otherwise NULL: each position holds the number itself. */
    fmpq *slopes;
    int copies; /* how often the file writes the number; more than once if it was pasted about */
} rs_candidate_entry;

typedef struct {
    rs_candidate_entry *items;
    int count;
} rs_candidate_entries;

/* Entries with one label are one candidate. Equal entries are candidates alone and together. */
rs_candidate_entries rs_candidate_entries_of(const rs_tableau *table);
void rs_candidate_entries_clear(rs_candidate_entries *candidates);

/* A copy of the table in which the candidate has this value. */
rs_tableau *rs_candidate_entry_change(const rs_tableau *table, const rs_candidate_entry *candidate,
                                      const rs_number *value);

/* How far right of the diagonal a stage matrix has entries: -1 if it is explicit. */
int rs_stage_reach(const rs_tableau *table, rs_part part);

/* A part whose entries are computed from stored coefficients, so that none is a candidate. */
bool rs_part_is_computed(const rs_tableau *table, rs_part part);

#endif
