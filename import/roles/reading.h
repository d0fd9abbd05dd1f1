/* One way to give the arrays of a group their roles: a layout, and a vector for each of its rows.
 */
#ifndef RS_IMPORT_ROLES_READING_H
#define RS_IMPORT_ROLES_READING_H

#include "import/roles/companions.h"
#include "import/roles/trial.h"

enum { RS_MOST_NOTES = 12, RS_MOST_STORED_ARRAYS = 6 };

/* A square matrix, taken out of the array or arrays that store it. */
typedef struct {
    rs_file_array matrix; /* row i is stage i; rows of weights may follow */
    rs_file_array nodes;  /* no terms, unless the array holds them too */
    const char *note;     /* for the report, or NULL */
    bool transposed;      /* a square matrix with rows and columns exchanged */

    rs_stored_form stored_form;
    rs_file_array stored; /* the coefficients of that form, taken from: */
    const rs_file_array *stored_arrays[RS_MOST_STORED_ARRAYS];
    bool stored_named;  /* they have the names that are usual for the form */
    bool any_lists_fit; /* so that only nodes can show the form */
} rs_unpacked;

/* What is known before any reading of a matrix is tried. */
typedef struct {
    const rs_companions *companions;
    rs_programs *programs;
    rs_pool *pool;
    rs_scheme scheme; /* what the user or the file states, else AUTO */
    rs_form form;     /* likewise */
    int stages;       /* likewise, else 0 */

    /* A vector with this plain name holds error weights whatever its numbers. It may be NULL. */
    const char *difference_name;

    /* Those of the implicit table beside it, for an explicit one without its own; or NULL. */
    const rs_file_array *partner_weights;
    bool null_weights; /* the file gives a null for its own */
} rs_search;

typedef struct {
    const rs_companions *companions;
    rs_pool *pool;
    const rs_unpacked *unpacked; /* the stage matrix */
    rs_trial trial;
    int size;        /* of the arrays below, which leaves room for a stage that is left out */
    int rows;        /* of the matrices, up to the last that is not zero */
    int most_stages; /* that the matrices have room for */
    int stages;      /* once the weights are known */

    rs_term *terms[RS_PART_COUNT];              /* none for dense output */
    const rs_file_array *arrays[RS_PART_COUNT]; /* NULL for a part that is absent or implied */
    const rs_file_array *second_row; /* that the layout puts under the weights, or NULL */
    rs_word embedded_word;
    bool difference; /* the embedded part holds b - bhat, or m - mhat, up to sign */
    bool has_weights, has_embedded;
    bool weights_named;    /* also if their length is wrong */
    bool weights_from_row; /* of the stage matrix, which does not mark that row as weights */
    bool shifted;          /* a vector of weights does not start at the first stage */
    bool in_pair;          /* an implicit table stands beside this explicit one */
    bool second_matrix;    /* it gives a matrix named Gamma, c or beta the role of that name */

    rs_weights_fit fit, embedded_fit;
    int sums_matched, sums_missed;

    const char *notes[RS_MOST_NOTES];
    int note_count;
    const char *problem; /* why it must be refused whatever the conditions say, or NULL */
    rs_place problem_place;
} rs_reading;

/* A reading with these matrices, of which `coupling` may be NULL, and no vectors yet. */
void rs_reading_init(rs_reading *reading, const rs_search *search, const rs_unpacked *stage,
                     const rs_unpacked *coupling, rs_scheme scheme, rs_form form);
void rs_reading_clear(rs_reading *reading);

static inline rs_term *rs_reading_term(const rs_reading *reading, rs_part part, int row,
                                       int column) {
    return &reading->terms[part][row * reading->size + column];
}

static inline bool rs_reading_is_coupled(const rs_reading *reading) {
    return rs_scheme_of(reading->trial.scheme)->coupled;
}

/* Brings `trial` up to date with the terms. */
void rs_reading_update(rs_reading *reading);

/* The order, up to `most`, of the weights or of the embedded weights. */
int rs_reading_order(rs_reading *reading, rs_part part, int most);

/* Keeps the first problem. */
void rs_reading_set_problem(rs_reading *reading, rs_place place, const char *problem);
void rs_reading_add_note(rs_reading *reading, const char *note);
#define rs_reading_refuse(r, place, ...)                                                           \
    rs_reading_set_problem(r, place, rs_pool_format((r)->pool, __VA_ARGS__))
#define rs_reading_note(r, ...) rs_reading_add_note(r, rs_pool_format((r)->pool, __VA_ARGS__))

bool rs_reading_uses(const rs_reading *reading, const rs_file_array *array);

/* Whether the file gives nothing at all in a row of the stage matrix. */
bool rs_reading_lacks_row(const rs_reading *reading, int row);

/* No entry of the stage matrix counts above the diagonal, nor on it if `strictly`. */
bool rs_reading_is_triangular(const rs_reading *reading, bool strictly);

static inline bool rs_reading_is_explicit(const rs_reading *reading) {
    return rs_reading_is_triangular(reading, true);
}

/* One past the last term of a vector that counts. */
int rs_reading_extent(const rs_reading *reading, rs_part part);

/* The first term of which something holds, or NULL. */
const rs_term *rs_reading_find_term(const rs_reading *reading, bool (*is_it)(const rs_term *));

/* The order conditions and the non-zero stored row sums that it meets. */
int rs_reading_equations(const rs_reading *reading);

/* It fails an equation that every method of its size meets. */
bool rs_reading_is_damaged(const rs_reading *reading);

static inline rs_term rs_implied(rs_term term) {
    term.implied = true;
    return term;
}

static inline rs_term rs_implied_one(void) {
    return (rs_term){.state = RS_TERM_KNOWN, .implied = true, .x = 1};
}

#endif
