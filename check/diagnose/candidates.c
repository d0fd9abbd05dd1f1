#include "check/diagnose/candidates.h"

#include <string.h>

#include "base/memory.h"

/* How far right of the diagonal a stage matrix has entries: -1 if it is explicit. */
static int stage_reach(const rs_tableau *table, rs_part part) {
    int reach = -1;
    for (int i = 0; i < table->stages; i++)
        for (int j = i; j < table->stages; j++)
            if (!fmpq_is_zero(rs_tableau_entry(table, part, i, j)->number.value))
                reach = FLINT_MAX(reach, j > i ? table->stages : 0);
    return reach;
}

static int list_positions(rs_position **positions, const rs_tableau *table) {
    int count = 0;
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++) {
        const int reach = rs_part_within(part) == RS_PART_STAGE ? stage_reach(table, part)
                          : part != RS_PART_COUPLING            ? table->stages
                                                     : -(table->form == RS_FORM_TRANSFORMED);
        for (int i = 0; i < rs_tableau_array(table, part)->rows; i++)
            for (int j = 0; j < rs_tableau_array(table, part)->columns && j - i <= reach; j++) {
                RS_GROW(rs_position, *positions, count);
                (*positions)[count++] = (rs_position){part, i, j};
            }
    }
    return count;
}

static bool are_tied(const rs_entry *first, const rs_entry *second, bool by_value) {
    return fmpq_equal(first->number.value, second->number.value) &&
           (by_value || first == second ||
            (first->label && second->label && strcmp(first->label, second->label) == 0));
}

static void add_position(rs_candidate_entry *candidate, rs_position position) {
    RS_GROW(rs_position, candidate->positions, candidate->position_count);
    candidate->positions[candidate->position_count++] = position;
}

/* Gathers what is tied to entry `first`. A stored row sum alone is no candidate: it has no say in
 * the order conditions, and is compared directly. */
static void add_candidate(rs_candidate_entries *candidates, const rs_tableau *table,
                          const rs_position *positions, int count, int first, bool *taken,
                          bool by_value) {
    const rs_entry *named = rs_tableau_at(table, positions[first]);
    rs_candidate_entry candidate = {.copies = 1};
    bool counts = rs_part_within(positions[first].part) < RS_PART_ALPHA_SUMS;
    add_position(&candidate, positions[first]);
    for (int k = 0; k < count && (by_value || named->label); k++) {
        const rs_entry *entry = rs_tableau_at(table, positions[k]);
        if (k == first || !are_tied(named, entry, by_value))
            continue;
        add_position(&candidate, positions[k]);
        taken[k] = true;
        counts |= rs_part_within(positions[k].part) < RS_PART_ALPHA_SUMS;
        candidate.copies += !entry->implied && !are_tied(named, entry, false);
    }
    if (!counts || (by_value && candidate.copies == 1)) {
        free(candidate.positions);
        return;
    }
    RS_GROW(rs_candidate_entry, candidates->items, candidates->count);
    candidates->items[candidates->count++] = candidate;
}

rs_candidate_entries rs_candidate_entries_of(const rs_tableau *table) {
    rs_candidate_entries candidates = {0};
    rs_position *positions = NULL;
    const int count = list_positions(&positions, table);
    for (int by_value = 0; by_value < 2; by_value++) {
        bool *taken = RS_NEW(bool, count);
        for (int k = 0; k < count; k++) {
            const rs_entry *entry = rs_tableau_at(table, positions[k]);
            const bool whole = fmpz_is_one(fmpq_denref(entry->number.value));
            if (!taken[k] && !entry->implied && !(by_value && whole))
                add_candidate(&candidates, table, positions, count, k, taken, by_value);
        }
        free(taken);
    }
    free(positions);
    return candidates;
}

void rs_candidate_entries_clear(rs_candidate_entries *candidates) {
    for (int k = 0; k < candidates->count; k++)
        free(candidates->items[k].positions);
    free(candidates->items);
}
