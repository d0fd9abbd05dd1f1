/* A table as its owner stores it: every entry exact, in one of two forms, under its own name. */
#ifndef RS_TABLEAU_TABLEAU_H
#define RS_TABLEAU_TABLEAU_H

#include "base/number.h"
#include "tableau/scheme.h"

/* The arrays of a table. The form decides what each one means. */
typedef enum {
    /*                   shape   classical              transformed            */
    RS_PART_STAGE,      /* s x s   alpha = A              a = A G^-1             */
    RS_PART_COUPLING,   /* s x s   gamma = G, none for rk c = diag(1/gamma)-G^-1 */
    RS_PART_DIAGONAL,   /* 1 x 1   none                   gamma                  */
    RS_PART_WEIGHTS,    /* 1 x s   b                      m = b G^-1             */
    RS_PART_EMBEDDED,   /* 1 x s   bhat                   e = (b - bhat) G^-1    */
    RS_PART_DENSE,      /* k x s   dense                  h = -dense G^-1        */
    RS_PART_ALPHA_SUMS, /* 1 x s   A 1, as stored */
    RS_PART_GAMMA_SUMS, /* 1 x s   G 1, as stored */
    RS_PART_COUNT,
    /* In a pair, the parts above are those of the explicit table, and RS_PART_IMPLICIT + part is
     * the same part of the implicit table. */
    RS_PART_IMPLICIT = RS_PART_COUNT,
    RS_PAIR_PART_COUNT = 2 * RS_PART_COUNT
} rs_part;

enum { RS_EXPLICIT, RS_IMPLICIT }; /* the two tables of a pair */

/* The forms of tableau/stored_form.h. */
typedef enum {
    RS_STORED_NONE,
    RS_STORED_SHU_OSHER,
    RS_STORED_2N,
    RS_STORED_2R,
    RS_STORED_2C,
    RS_STORED_3S
} rs_stored_form;

/* A decimal with more significant digits than this is taken to be rounded. A shorter one, such as
 * 0.0009765625, may be exact; only the order conditions can tell. */
enum { RS_LONGEST_EXACT_DECIMAL = 7 };

typedef struct {
    rs_number number;
    char *label;      /* its name in the user's file, such as "A21"; NULL for the JSON name */
    int line, column; /* in the user's file, from 1; 0 if unknown */
    bool implied;     /* not in the file: padding, or filled in by a convention */
} rs_entry;

typedef struct {
    int rows, columns; /* no rows: absent */
    rs_entry *entries;
} rs_array;

/* A row of a vector is 0. Indices start at 0. */
typedef struct {
    rs_part part;
    int row, column;
} rs_position;

/* Orders that the source claims; 0 for none. */
typedef struct {
    int ode, embedded_ode, dae, dense;
} rs_claims;

/* A fault that shows in the file but not in the table read from it: an integer division, copies in
 * two precisions that differ, or an interpolant in powers of tau that misses b. */
typedef struct {
    const char *kind;                /* a literal: the "kind" of the JSON report */
    char *entry, *given, *suggested; /* NULL where no single entry is to blame */
    char *message;
    int line, column;
    bool warning; /* it is listed as a warning, and the table may still be sound */
} rs_file_fault;

/* A variable of the user's file, and what it was read as. */
typedef struct {
    char *role; /* a key of a tableau file; NULL for a numeric array that went unchecked */
    char *name;
    int line;
} rs_file_variable;

/* G is lower triangular, and A strictly so unless the scheme is rk. Readers see to that. */
struct rs_tableau {
    char *name, *source; /* never NULL */
    char *reading;       /* how pasted text was understood, for the report; may be NULL */
    char *command;       /* the command that made a derived table; may be NULL */
    char *parent;        /* the name of the table that a derived one builds on; may be NULL */
    rs_scheme scheme;    /* RS_SCHEME_AUTO only between reading and loading: row or da */
    rs_form form;
    int stages;
    int digits; /* digits that the entries are stated to be good for; 0: judge by their text */
    rs_claims claims;
    rs_array parts[RS_PART_COUNT];
    unsigned dense_p_claims; /* the P conditions that the dense output claims; see rs_p_bit */
    rs_tableau *pair[2];     /* scheme ark: two rk tables, which hold all the arrays; else NULL */

    /* What the reader saw in the user's file. */
    int line, column; /* where the table starts; 0 if unknown */
    rs_file_variable *variables;
    rs_file_fault *file_faults;
    int variable_count, file_fault_count;
    rs_stored_form stored_form;
    rs_array stored;        /* the coefficients of that form, from which A and b were computed */
    rs_array error_weights; /* see rs_tableau_derive_embedded; no rows if the file gives bhat */
    int error_sign;
    /* 0, except in the copy that diagnosis works on: its embedded part holds the error weights
     * that the file gives, which are this sign times b - bhat. */
    int embedded_as_error;
};

static inline const rs_scheme_descriptor *rs_descriptor(const rs_tableau *table) {
    return rs_scheme_of(table->scheme);
}

static inline bool rs_tableau_is_pair(const rs_tableau *table) {
    return rs_descriptor(table)->paired;
}

/* The bit of P condition 1 to 9 in any set of them. */
static inline unsigned rs_p_bit(int number) {
    return 1U << (number - 1);
}

/* A table with no arrays yet. */
rs_tableau *rs_tableau_new(rs_scheme scheme, rs_form form, int stages);
rs_tableau *rs_tableau_copy(const rs_tableau *table);

/* Joins two rk tables into one of scheme ark, which takes them over, also on failure. It fails if
 * their stages differ or the first is not explicit. The pair starts with the name and the place of
 * the first, and with no claims. */
rs_status rs_tableau_pair(rs_tableau **pair, rs_tableau *explicit_table, rs_tableau *implicit_table,
                          rs_error *error);

/* RS_UNSUPPORTED for a pair, with a message that starts with `user`, such as "the integrator". */
rs_status rs_tableau_refuse_pair(const rs_tableau *table, const char *user, rs_error *error);

/* A table with the same description and claims, in `form`, and no arrays yet. */
rs_tableau *rs_tableau_like(const rs_tableau *table, rs_form form);

/* Replaces one of the table's strings by a copy of `value`. */
void rs_tableau_set_text(char **field, const char *value);

/* Both copy the strings. */
void rs_tableau_add_file_fault(rs_tableau *table, const rs_file_fault *fault);
void rs_tableau_add_variable(rs_tableau *table, const char *role, const char *name, int line);

/* (Re)creates a part as zeros. `rows` is 0 to remove it. */
void rs_tableau_shape(rs_tableau *table, rs_part part, int rows);

/* Creates the stored coefficients as zeros. */
void rs_tableau_shape_stored(rs_tableau *table, rs_stored_form form, int rows, int columns);

/* For a classical table whose embedded part has been filled with the file's error weights,
 * sign * (b - bhat), where sign is 1 or -1. Replaces them by bhat and keeps them aside, so that
 * faults and repairs are stated in the numbers of the file. */
void rs_tableau_derive_embedded(rs_tableau *table, int sign);

/* A copy with those error weights back in the embedded part; see `embedded_as_error`. */
rs_tableau *rs_tableau_copy_as_written(const rs_tableau *table);

/* One past the last part: twice as many in a pair. */
static inline rs_part rs_tableau_part_count(const rs_tableau *table) {
    return rs_tableau_is_pair(table) ? RS_PAIR_PART_COUNT : RS_PART_COUNT;
}

/* The part as the table of a pair that holds it knows it. */
static inline rs_part rs_part_within(rs_part part) {
    return (rs_part)(part % RS_PART_COUNT);
}

static inline const rs_array *rs_tableau_array(const rs_tableau *table, rs_part part) {
    if (rs_tableau_is_pair(table))
        return &table->pair[part / RS_PART_COUNT]->parts[rs_part_within(part)];
    return &table->parts[part];
}

static inline int rs_array_size(const rs_array *array) {
    return array->rows * array->columns;
}

static inline bool rs_tableau_has(const rs_tableau *table, rs_part part) {
    return rs_tableau_array(table, part)->rows > 0;
}

/* Indices start at 0; a vector is row 0. */
static inline rs_entry *rs_tableau_entry(const rs_tableau *table, rs_part part, int row,
                                         int column) {
    const rs_array *array = rs_tableau_array(table, part);
    return &array->entries[row * array->columns + column];
}

static inline rs_entry *rs_tableau_at(const rs_tableau *table, rs_position at) {
    return rs_tableau_entry(table, at.part, at.row, at.column);
}

/* Visits every entry, of both tables in a pair: start with a zeroed position, and call until the
 * result is NULL. */
rs_entry *rs_tableau_next(const rs_tableau *table, rs_position *cursor);

/* The entry's name for a user, such as "a[7,4]" or its label. The caller frees it. */
char *rs_tableau_entry_name(const rs_tableau *table, rs_part part, int row, int column);

/* The stage matrix is strictly lower triangular. For a pair this is about its explicit table. */
bool rs_tableau_is_explicit(const rs_tableau *table);

/* The most significant digits in any decimal entry; 0 if there are only fractions and roots. */
int rs_tableau_written_digits(const rs_tableau *table);

/* The most bits in the numerator or denominator of any entry. */
slong rs_tableau_height_bits(const rs_tableau *table);

/* No entry holds an inexact square root. */
bool rs_tableau_is_rational(const rs_tableau *table);

bool rs_part_is_matrix(rs_part part);

/* The matrix whose row sums a part holds. */
static inline rs_part rs_part_summed(rs_part sums) {
    return (rs_part)(sums - RS_PART_ALPHA_SUMS + RS_PART_STAGE);
}

/* The JSON key, or NULL if the form has no such part. */
const char *rs_part_key(rs_part part, rs_form form);

/* "explicit" or "implicit". */
const char *rs_pair_key(int which);

#endif
