#include "import/roles/reading.h"

#include <math.h>

#include "base/memory.h"

void rs_reading_init(rs_reading *reading, rs_estimator *estimator, int size, rs_scheme scheme,
                     rs_form form) {
    *reading = (rs_reading){.size = size};
    rs_trial_init(&reading->trial, estimator, size, scheme, form);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        reading->terms[part] = RS_NEW(rs_term, part <= RS_PART_COUPLING ? size * size : size);
}

void rs_reading_clear(rs_reading *reading) {
    rs_trial_clear(&reading->trial);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        free(reading->terms[part]);
    *reading = (rs_reading){0};
}

void rs_reading_update(rs_reading *reading) {
    rs_trial *trial = &reading->trial;
    for (int k = 0; k < reading->size * reading->size; k++) {
        trial->stage[k] = reading->terms[RS_PART_STAGE][k].x;
        trial->coupling[k] = reading->terms[RS_PART_COUPLING][k].x;
    }
    trial->used = reading->rows;
    trial->diagonal = reading->terms[RS_PART_DIAGONAL]->x;
    rs_trial_update(trial);
}

void rs_reading_refuse(rs_reading *reading, rs_place place, const char *problem) {
    if (reading->problem)
        return;
    reading->problem = problem;
    reading->problem_place = place;
}

void rs_reading_note(rs_reading *reading, const char *note) {
    if (reading->note_count < RS_MOST_NOTES)
        reading->notes[reading->note_count++] = note;
}

bool rs_reading_uses(const rs_reading *reading, const rs_file_array *array) {
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        if (reading->arrays[part] &&
            (reading->arrays[part] == array || reading->arrays[part] == array->whole))
            return true;
    return false;
}

bool rs_reading_lacks_row(const rs_reading *reading, int row) {
    for (int j = 0; j < reading->size; j++)
        if (rs_reading_term(reading, RS_PART_STAGE, row, j)->state != RS_TERM_ABSENT)
            return false;
    return true;
}

bool rs_reading_is_explicit(const rs_reading *reading) {
    for (int i = 0; i < reading->size; i++)
        for (int j = i; j < reading->size; j++)
            if (rs_term_counts(rs_reading_term(reading, RS_PART_STAGE, i, j)))
                return false;
    return true;
}

int rs_reading_extent(const rs_reading *reading, rs_part part) {
    int end = reading->size;
    while (end && !rs_term_counts(&reading->terms[part][end - 1]))
        end--;
    return end;
}

bool rs_reading_has_term(const rs_reading *reading, bool (*holds)(const rs_term *)) {
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < reading->stages * (part <= RS_PART_COUPLING ? reading->size : 1); k++)
            if (holds(&reading->terms[part][k]))
                return true;
    return false;
}

double rs_reading_score(const rs_reading *reading) {
    rs_weights_fit embedded = reading->embedded_fit;
    /* Beside weights that are no method, a repair may simply make the error estimate vanish. */
    if (reading->fit.repaired < 2)
        embedded.repaired = embedded.order;
    return rs_fit_evidence(reading->fit) + rs_fit_evidence(embedded) / 2 +
           (fmin(reading->sums_matched, 4) - fmin(reading->sums_missed, 2)) / 2 +
           (reading->has_weights ? 2 - 3 * (reading->problem != NULL)
                                 : (reading->problem != NULL) - 2) -
           reading->cost;
}
