/* One way to give the arrays of a group their roles, and how well the conditions support it. */
#ifndef RS_IMPORT_ROLES_READING_H
#define RS_IMPORT_ROLES_READING_H

#include "import/roles/companions.h"
#include "import/roles/estimate.h"

enum { RS_MOST_NOTES = 12 };

typedef struct {
    const rs_companions *companions;
    rs_pool *pool;
    rs_trial trial;
    int size;        /* of the arrays below, which leaves room for a stage that is left out */
    int rows;        /* of the matrices, up to the last that is not zero */
    int most_stages; /* that the matrices have room for */
    int stages;      /* once the weights are known */
    bool thorough;   /* wrong entries are looked for in the matrices too */

    rs_term *terms[RS_PART_COUNT];              /* none for dense output */
    const rs_file_array *arrays[RS_PART_COUNT]; /* NULL for a part that is absent or implied */
    rs_word embedded_word;
    bool difference; /* the embedded part holds b - bhat, or m - mhat, up to sign */
    bool has_weights, has_embedded;
    bool weights_named, weights_from_row;
    bool weights_misfit; /* a vector is named as the weights, but its length is wrong */
    bool whole_array;    /* one matrix holds the nodes, the stages and the weights */
    bool in_pair;        /* an implicit table stands beside this explicit one */

    rs_weights_fit fit, embedded_fit;
    int sums_matched, sums_missed;
    double cost; /* how much had to be assumed */
    bool transposed;
    const char *notes[RS_MOST_NOTES];
    int note_count;

    const char *problem; /* why it must be refused whatever the conditions say, or NULL */
    rs_place problem_place;
} rs_reading;

void rs_reading_init(rs_reading *reading, rs_estimator *estimator, int size, rs_scheme scheme,
                     rs_form form);
void rs_reading_clear(rs_reading *reading);

static inline rs_term *rs_reading_term(const rs_reading *reading, rs_part part, int row,
                                       int column) {
    return &reading->terms[part][row * reading->size + column];
}

/* Brings `trial` up to date with the terms. */
void rs_reading_update(rs_reading *reading);

/* Keeps the first problem. */
void rs_reading_refuse(rs_reading *reading, rs_place place, const char *problem);
void rs_reading_note(rs_reading *reading, const char *note);

bool rs_reading_uses(const rs_reading *reading, const rs_file_array *array);

/* Whether the file gives nothing at all in a row of the stage matrix. */
bool rs_reading_lacks_row(const rs_reading *reading, int row);

/* No entry of the stage matrix counts on or above the diagonal. */
bool rs_reading_is_explicit(const rs_reading *reading);

/* One past the last term of a vector that counts. */
int rs_reading_extent(const rs_reading *reading, rs_part part);

bool rs_reading_has_term(const rs_reading *reading, bool (*holds)(const rs_term *));

/* Higher is better. */
double rs_reading_score(const rs_reading *reading);

static inline rs_term rs_implied(rs_term term) {
    term.implied = true;
    return term;
}

static inline rs_term rs_implied_one(void) {
    return (rs_term){.state = RS_TERM_KNOWN, .implied = true, .x = 1};
}

#endif
