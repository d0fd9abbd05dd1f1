/* The numbers in a user's file that might be wrong, each with the entries that it fills. */
#ifndef RS_DIAGNOSE_SUSPECTS_H
#define RS_DIAGNOSE_SUSPECTS_H

#include "tableau/tableau.h"

typedef struct {
    rs_part part;
    int row, column;
} rs_cell;

typedef struct {
    rs_cell *cells; /* the first is the one that the file names */
    int cell_count;
    int copies; /* how often the file writes the number; more than once if it was pasted about */
} rs_suspect;

typedef struct {
    rs_suspect *items;
    int count;
} rs_suspects;

/* Entries with one label are one suspect. Equal entries are suspects alone and together. */
rs_suspects rs_suspects_of(const rs_tableau *table);
void rs_suspects_clear(rs_suspects *suspects);

static inline rs_entry *rs_cell_entry(const rs_tableau *table, rs_cell cell) {
    return rs_tableau_entry(table, cell.part, cell.row, cell.column);
}

#endif
