#include "check/diagnose/candidates.h"

#include <string.h>

#include "base/memory.h"
#include "tableau/stored_form.h"

bool rs_part_is_computed(const rs_tableau *table, rs_part part) {
    const rs_tableau *holder =
        rs_tableau_is_pair(table) ? table->pair[part / RS_PART_COUNT] : table;
    return holder->stored_form &&
           (rs_part_within(part) == RS_PART_STAGE || rs_part_within(part) == RS_PART_WEIGHTS);
}

int rs_stage_reach(const rs_tableau *table, rs_part part) {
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
        if (rs_part_is_computed(table, part))
            continue;
        const int reach = rs_part_within(part) == RS_PART_STAGE ? rs_stage_reach(table, part)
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

static void append(rs_candidate_entries *candidates, rs_candidate_entry candidate) {
    candidate.value = rs_number_get_d(&candidate.entry->number);
    RS_GROW(rs_candidate_entry, candidates->items, candidates->count);
    candidates->items[candidates->count++] = candidate;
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
    rs_candidate_entry candidate = {.entry = named, .copies = 1};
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
    append(candidates, candidate);
}

/* The slopes are the changes of A and b when the coefficient grows by 1. */
static void add_stored_candidate(rs_candidate_entries *candidates, const rs_tableau *table,
                                 int index) {
    rs_candidate_entry candidate = {.entry = &table->stored.entries[index], .copies = 1};
    rs_tableau *moved = rs_tableau_copy(table);
    fmpq *coefficient = moved->stored.entries[index].number.value;
    fmpq_add_si(coefficient, coefficient, 1);
    const int rows = rs_tableau_update_from_stored(moved) ? table->stages + 1 : 0;
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < i; j++) {
            const rs_position at = i < table->stages ? (rs_position){RS_PART_STAGE, i, j}
                                                     : (rs_position){RS_PART_WEIGHTS, 0, j};
            if (!fmpq_equal(rs_tableau_at(moved, at)->number.value,
                            rs_tableau_at(table, at)->number.value))
                add_position(&candidate, at);
        }
    if (candidate.position_count) {
        candidate.slopes = _fmpq_vec_init(candidate.position_count);
        for (int k = 0; k < candidate.position_count; k++)
            fmpq_sub(candidate.slopes + k,
                     rs_tableau_at(moved, candidate.positions[k])->number.value,
                     rs_tableau_at(table, candidate.positions[k])->number.value);
        append(candidates, candidate);
    }
    rs_tableau_free(moved);
}

rs_candidate_entries rs_candidate_entries_of(const rs_tableau *table) {
    rs_candidate_entries candidates = {0};
    for (int k = 0; k < rs_array_size(&table->stored); k++)
        if (!table->stored.entries[k].implied)
            add_stored_candidate(&candidates, table, k);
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
    for (int k = 0; k < candidates->count; k++) {
        rs_candidate_entry *candidate = &candidates->items[k];
        if (candidate->slopes)
            _fmpq_vec_clear(candidate->slopes, candidate->position_count);
        free(candidate->positions);
    }
    free(candidates->items);
}

rs_tableau *rs_candidate_entry_change(const rs_tableau *table, const rs_candidate_entry *candidate,
                                      const rs_number *value) {
    rs_tableau *changed = rs_tableau_copy(table);
    if (candidate->slopes)
        rs_tableau_set_stored(changed, (int)(candidate->entry - table->stored.entries), value);
    for (int k = 0; k < candidate->position_count && !candidate->slopes; k++)
        rs_number_set(&rs_tableau_at(changed, candidate->positions[k])->number, value);
    return changed;
}
