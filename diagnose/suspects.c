#include "diagnose/suspects.h"

#include <string.h>

#include "base/memory.h"

/* How far right of the diagonal a stage matrix has entries: -1 if it is explicit. */
static int stage_reach(const rs_tableau *table) {
    int reach = -1;
    for (int i = 0; i < table->stages; i++)
        for (int j = i; j < table->stages; j++)
            if (!fmpq_is_zero(rs_tableau_entry(table, RS_PART_STAGE, i, j)->number.value))
                reach = FLINT_MAX(reach, j > i ? table->stages : 0);
    return reach;
}

static int list_cells(rs_cell **cells, const rs_tableau *table) {
    int count = 0;
    for (rs_part part = 0; part < RS_PART_COUNT; part++) {
        const int reach = part == RS_PART_STAGE      ? stage_reach(table)
                          : part != RS_PART_COUPLING ? table->stages
                                                     : -(table->form == RS_FORM_TRANSFORMED);
        for (int i = 0; i < table->parts[part].rows; i++)
            for (int j = 0; j < table->parts[part].columns && j - i <= reach; j++) {
                RS_GROW(rs_cell, *cells, count);
                (*cells)[count++] = (rs_cell){part, i, j};
            }
    }
    return count;
}

static bool are_tied(const rs_entry *first, const rs_entry *second, bool by_value) {
    if (!fmpq_equal(first->number.value, second->number.value))
        return false;
    return by_value || first == second ||
           (first->label && second->label && strcmp(first->label, second->label) == 0);
}

static void add_cell(rs_suspect *suspect, rs_cell cell) {
    RS_GROW(rs_cell, suspect->cells, suspect->cell_count);
    suspect->cells[suspect->cell_count++] = cell;
}

/* Gathers what is tied to cell `first`. A stored row sum alone is no suspect: it has no say in
 * the order conditions, and is compared directly. */
static void add_suspect(rs_suspects *suspects, const rs_tableau *table, const rs_cell *cells,
                        int count, int first, bool *taken, bool by_value) {
    const rs_entry *named = rs_cell_entry(table, cells[first]);
    rs_suspect suspect = {.copies = 1};
    bool counts = cells[first].part < RS_PART_ALPHA_SUMS;
    add_cell(&suspect, cells[first]);
    for (int k = 0; k < count && (by_value || named->label); k++) {
        const rs_entry *entry = rs_cell_entry(table, cells[k]);
        if (k == first || !are_tied(named, entry, by_value))
            continue;
        add_cell(&suspect, cells[k]);
        taken[k] = true;
        counts |= cells[k].part < RS_PART_ALPHA_SUMS;
        suspect.copies += !entry->implied && !are_tied(named, entry, false);
    }
    if (!counts || (by_value && suspect.copies == 1)) {
        free(suspect.cells);
        return;
    }
    RS_GROW(rs_suspect, suspects->items, suspects->count);
    suspects->items[suspects->count++] = suspect;
}

rs_suspects rs_suspects_of(const rs_tableau *table) {
    rs_suspects suspects = {0};
    rs_cell *cells = NULL;
    const int count = list_cells(&cells, table);
    for (int by_value = 0; by_value < 2; by_value++) {
        bool *taken = RS_NEW(bool, count);
        for (int k = 0; k < count; k++) {
            const rs_entry *entry = rs_cell_entry(table, cells[k]);
            const bool whole = fmpz_is_one(fmpq_denref(entry->number.value));
            if (!taken[k] && !entry->implied && !(by_value && whole))
                add_suspect(&suspects, table, cells, count, k, taken, by_value);
        }
        free(taken);
    }
    free(cells);
    return suspects;
}

void rs_suspects_clear(rs_suspects *suspects) {
    for (int k = 0; k < suspects->count; k++)
        free(suspects->items[k].cells);
    free(suspects->items);
}
