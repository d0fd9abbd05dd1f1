/* The numbers in a user's file that might be wrong, each with the entries that it fills. */
#ifndef RS_CHECK_DIAGNOSE_CANDIDATES_H
#define RS_CHECK_DIAGNOSE_CANDIDATES_H

#include "tableau/tableau.h"

typedef struct {
    rs_position *positions; /* the first is the one that the file names */
    int position_count;
    int copies; /* how often the file writes the number; more than once if it was pasted about */
} rs_candidate_entry;

typedef struct {
    rs_candidate_entry *items;
    int count;
} rs_candidate_entries;

/* Entries with one label are one candidate. Equal entries are candidates alone and together. */
rs_candidate_entries rs_candidate_entries_of(const rs_tableau *table);
void rs_candidate_entries_clear(rs_candidate_entries *candidates);

#endif
