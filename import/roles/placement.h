/* Giving the vectors of a file their roles in a reading: weights, embedded weights, row sums. */
#ifndef RS_IMPORT_ROLES_PLACEMENT_H
#define RS_IMPORT_ROLES_PLACEMENT_H

#include "import/roles/reading.h"

typedef struct {
    const rs_file_array *vector;
    int shift;       /* entry k belongs to stage k + shift */
    bool difference; /* it is taken for b - bhat */
    rs_weights_fit fit;
    double x[RS_MAX_SIDE + 4];
} rs_placement;

/* A vector with numbers that has no role yet. */
bool rs_is_free_vector(const rs_reading *reading, const rs_file_array *array);

/* Its name leaves its role to its numbers. */
bool rs_has_neutral_name(const rs_companion *companion);

/* False if the vector has the wrong length for a table of at most `room` stages. */
bool rs_place_vector(rs_placement *placement, rs_reading *reading, const rs_file_array *vector,
                     bool difference, int room);

/* Gives the vector the role of the weights, or of the embedded weights. */
void rs_take_placement(rs_reading *reading, rs_part part, const rs_placement *placement);

/* Up to RS_HIGHEST_ORDER. */
int rs_placement_order(rs_reading *reading, const rs_placement *placement);

bool rs_placement_equals(const rs_reading *reading, const rs_placement *placement,
                         const rs_term *terms);

void rs_refuse_length(rs_reading *reading, const rs_file_array *vector);

static inline int rs_room_for_weights(const rs_reading *reading) {
    return FLINT_MIN(reading->most_stages, reading->size - 1);
}

/* False if the reading takes a row of its matrix for the weights although a vector is as good. */
bool rs_find_embedded(rs_reading *reading, const char *difference_name);

/* Takes `given` whatever its numbers. If that is NULL, takes the vector whose numbers are the sums,
 * or most of them, if there is one. */
void rs_find_sums(rs_reading *reading, rs_part sums, const rs_file_array *given);

/* Takes a vector whose name says that it holds the sums, although its numbers do not. */
void rs_take_named_sums(rs_reading *reading, rs_part sums);

#endif
