/* A table as its owner stores it: every entry exact, in one of two forms, under its own name. */
#ifndef RS_TABLEAU_TABLEAU_H
#define RS_TABLEAU_TABLEAU_H

#include "base/number.h"
#include "rowsmith/tableau_type.h"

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
    RS_PART_COUNT
} rs_part;

/* A table with a decimal longer than this is taken to be rounded. */
enum { RS_LONGEST_EXACT_DECIMAL = 7 };

typedef struct {
    rs_number number;
    char *label;  /* its name in the user's file, such as "A21"; NULL for the JSON name */
    int line;     /* 0 if unknown */
    bool implied; /* not in the file: padding, or filled in by a convention */
} rs_entry;

typedef struct {
    int rows, columns; /* no rows: absent */
    rs_entry *entries;
} rs_array;

/* Orders that the source claims; 0 for none. */
typedef struct {
    int ode, embedded_ode, dae, dense;
} rs_claims;

/* A fault that shows in the file but not in the table read from it: copies in two precisions that
 * differ, or an interpolant in powers of tau that misses b. The strings are never NULL. */
typedef struct {
    bool dense;                      /* it concerns the dense output */
    char *entry, *given, *suggested; /* empty where no single entry is to blame */
    char *message;
} rs_conflict;

/* G is lower triangular, and A strictly so unless the scheme is rk. Readers see to that. */
struct rs_tableau {
    char *name, *source; /* never NULL */
    char *reading;       /* how pasted text was understood, for the report; may be NULL */
    char *command;       /* the command that made a derived table; may be NULL */
    rs_scheme scheme;    /* RS_SCHEME_AUTO only between reading and loading: row or da */
    rs_form form;
    int stages;
    int digits; /* digits that the entries are stated to be good for; 0: judge by their text */
    rs_claims claims;
    rs_array parts[RS_PART_COUNT];
    rs_conflict *conflicts;
    int conflict_count;
};

/* A table with no arrays yet. */
rs_tableau *rs_tableau_new(rs_scheme scheme, rs_form form, int stages);
rs_tableau *rs_tableau_copy(const rs_tableau *table);

/* A table with the same description and claims, in `form`, and no arrays yet. */
rs_tableau *rs_tableau_like(const rs_tableau *table, rs_form form);

/* Replaces one of the table's strings by a copy of `value`. */
void rs_tableau_set_text(char **field, const char *value);

/* Copies the strings. */
void rs_tableau_add_conflict(rs_tableau *table, bool dense, const char *entry, const char *given,
                             const char *suggested, const char *message);

/* (Re)creates a part as zeros. `rows` is 0 to remove it. */
void rs_tableau_shape(rs_tableau *table, rs_part part, int rows);

static inline bool rs_tableau_has(const rs_tableau *table, rs_part part) {
    return table->parts[part].rows > 0;
}

/* Indices start at 0; a vector is row 0. */
static inline rs_entry *rs_tableau_entry(const rs_tableau *table, rs_part part, int row,
                                         int column) {
    return &table->parts[part].entries[row * table->parts[part].columns + column];
}

/* The entry's name for a user, such as "a[7,4]" or its label. The caller frees it. */
char *rs_tableau_entry_name(const rs_tableau *table, rs_part part, int row, int column);

/* The most significant digits in any decimal entry; 0 if there are only fractions and roots. */
int rs_tableau_written_digits(const rs_tableau *table);

/* No entry holds an inexact square root. */
bool rs_tableau_is_rational(const rs_tableau *table);

bool rs_part_is_matrix(rs_part part);

/* The JSON key, or NULL if the form has no such part. */
const char *rs_part_key(rs_part part, rs_form form);

const char *rs_scheme_name(rs_scheme scheme);
const char *rs_form_name(rs_form form);

/* AUTO if the name is none. */
rs_scheme rs_scheme_named(const char *name);
rs_form rs_form_named(const char *name);

#endif
