#include "import/roles/placement.h"

#include "base/memory.h"

bool rs_is_free_vector(const rs_reading *r, const rs_file_array *array) {
    return (array->rank == 1 || (array->rank == 0 && r->rows == 1)) && !array->logical &&
           !array->opaque && !rs_reading_uses(r, array);
}

bool rs_has_neutral_name(const rs_companion *c) {
    return (c->word <= RS_WORD_WEIGHTS || c->word > RS_WORD_NEW_F) && c->word != RS_WORD_GAMMA &&
           !c->array->mapped;
}

static bool place(rs_placement *p, rs_reading *r, int room) {
    const int extent = rs_row_extent(p->vector, 0) + p->shift;
    if (extent > room || extent < 1 || (p->shift < 0 && rs_term_counts(p->vector->terms)))
        return false;
    for (int j = 0; j < r->size; j++)
        p->x[j] = rs_term_or_absent(p->vector, 0, j - p->shift).x;
    p->fit = rs_trial_fit(&r->trial, p->x, p->difference, FLINT_MAX(extent, r->rows));
    return true;
}

/* The first entry may be unused, or the first subscript another than it seems. Such a shift must
 * bring more than the one or two conditions that chance would. */
bool rs_place_vector(rs_placement *best, rs_reading *r, const rs_file_array *vector,
                     bool difference, int room) {
    static const int shifts[] = {0, -1, 1};
    bool found = false;
    for (int k = 0; k < RS_COUNT(shifts) && vector->terms; k++) {
        rs_placement p = {vector, shifts[k], difference, {0, 0}, {0}};
        const bool possible =
            !p.shift || vector->sparse || (p.shift < 0 && vector->columns > r->rows);
        if (!possible || (found && best->fit.but_for_one >= 3) ||
            !place(&p, r, p.shift > 0 ? FLINT_MIN(room, r->rows) : room))
            continue;
        if (!found || rs_fit_equations(p.fit) > FLINT_MAX(rs_fit_equations(best->fit), 2) ||
            (p.shift < 0 && p.fit.order > FLINT_MAX(best->fit.order, 1)))
            *best = p;
        found = true;
    }
    return found && (vector->sparse ||
                     (rs_fit_equations(best->fit) >= 2 && rs_reading_is_triangular(r, false)) ||
                     (vector->columns + (vector->positional && best->fit.order) >= r->rows &&
                      vector->columns <= r->most_stages + 1));
}

void rs_take_placement(rs_reading *r, rs_part part, const rs_placement *p) {
    for (int j = 0; j < r->size; j++)
        r->terms[part][j] = rs_term_or_absent(p->vector, 0, j - p->shift);
    r->arrays[part] = p->vector;
    *(part == RS_PART_WEIGHTS ? &r->fit : &r->embedded_fit) = p->fit;
    *(part == RS_PART_WEIGHTS ? &r->has_weights : &r->has_embedded) = true;
    r->difference = p->difference;
    r->shifted |= p->shift != 0;
    if (p->shift < 0)
        rs_reading_note(r, "the first entry of %s is unused", p->vector->name);
}

int rs_placement_order(rs_reading *r, const rs_placement *p) {
    return p->fit.order < RS_COUNTED_ORDER
               ? p->fit.but_for_one
               : rs_trial_order(&r->trial, p->x, p->difference, RS_HIGHEST_ORDER);
}

bool rs_placement_equals(const rs_reading *r, const rs_placement *p, const rs_term *terms) {
    for (int j = 0; j < r->size; j++)
        if (!rs_trial_agrees(&r->trial, p->x[j], terms[j].x))
            return false;
    return true;
}

void rs_refuse_length(rs_reading *r, const rs_file_array *vector) {
    if (vector->columns > RS_MAX_STAGES)
        rs_reading_refuse(r, vector->place, "%s has %d stages, more than the limit of %d",
                          vector->name, vector->columns, RS_MAX_STAGES);
    rs_reading_refuse(r, vector->place, "%s has %d entries, but %s has %d stages", vector->name,
                      vector->columns, r->companions->matrix->name,
                      r->most_stages < RS_MAX_SIDE ? r->most_stages : r->rows);
}
