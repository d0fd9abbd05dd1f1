/* One table on its way into one format, and what a format is. */
#ifndef RS_EMIT_EMISSION_H
#define RS_EMIT_EMISSION_H

#include "check/fits.h"
#include "emit/literal.h"
#include "rowsmith/summary.h"
#include "tableau/values.h"

typedef struct {
    const rs_tableau *table;
    rs_fractions values; /* in the form to write; row sums are there, stored or computed */
    int stages;
    rs_claims orders;          /* those that the table reaches; for a faulty one, its claims */
    rs_claims claims;          /* what the file tells a reader to hold it to */
    rs_summary found;          /* by the check */
    int digits;                /* that the numbers are good for; 0 if they are exact */
    int asked_digits;          /* for decimals; 0 leaves it to the format */
    int string_digits;         /* those, or else enough to lose nothing */
    unsigned left_out;         /* see rs_original */
    rs_fit fit;                /* if the table does not fit, a change to the target makes room */
    char *name;                /* an identifier */
    char *fault;               /* the first fault of a table emitted by force, else NULL */
    rs_text body;              /* all that follows the opening comment */
    rs_text notes;             /* for the user, one a line */
    rs_text usage;             /* lines for the opening comment */
    const char *prefix_ending; /* each array's name begins with `name` and this; or NULL */
} rs_emission;

/* The fastest form is the transformed one where a ROW table has it, and else the classical one. */
typedef enum {
    RS_DEFAULT_OWN_FORM,
    RS_DEFAULT_FASTEST_FORM,
    RS_ONLY_FASTEST_FORM,
    RS_ONLY_CLASSICAL_FORM
} rs_form_rule;

typedef struct {
    const char *name;
    const char *comment; /* what opens a line of comment */
    const char *target;  /* the solver, if the format is one solver's own; else NULL */
    rs_form_rule form;
    bool keeps_case;            /* the default name is not put in lower case */
    int width;                  /* that no line may exceed; 0 for about 100 */
    const char *long_line_mark; /* ends the one line that has to exceed it */
    bool any_magnitude;         /* entries need not fit a double */
    /* NULL if any table fits. A misfit of stages or dense rows is left to `write`, which notes the
     * change that the target needs; any other is refused. */
    rs_fit (*fit)(const rs_tableau *table, int digits);
    void (*write)(rs_emission *emission); /* fills `body` */
} rs_output_format;

extern const rs_output_format rs_format_c, rs_format_petsc, rs_format_odeint, rs_format_sundials,
    rs_format_fortran, rs_format_kpp, rs_format_python, rs_format_julia, rs_format_matlab,
    rs_format_rust, rs_format_latex, rs_format_kpp_c, rs_format_micm, rs_format_scipy,
    rs_format_gsl;

/* Sets `values` and `string_digits` from the table, which must be able to take the form. */
void rs_emission_set_values(rs_emission *emission, rs_form form);

static inline const fmpq_mat_struct *rs_emission_part(const rs_emission *emission, rs_part part) {
    return emission->values.part + part;
}

static inline int rs_emission_rows(const rs_emission *emission, rs_part part) {
    return (int)fmpq_mat_nrows(emission->values.part + part);
}

/* Indices start at 0; a vector is row 0. */
static inline const fmpq *rs_emission_entry(const rs_emission *emission, rs_part part, int row,
                                            int column) {
    return fmpq_mat_entry(emission->values.part + part, row, column);
}

static inline bool rs_emission_is_da(const rs_emission *emission) {
    return rs_descriptor(emission->table)->linearises == RS_LINEARISES_ALGEBRAIC;
}

/* The power of the step size in the error estimate. */
static inline int rs_emission_error_order(const rs_emission *emission) {
    return FLINT_MIN(emission->orders.ode, emission->orders.embedded_ode) + 1;
}

/* The stage evaluates f where the one before it did, as far as doubles can tell. */
bool rs_emission_repeats_argument(const rs_emission *emission, int stage);

/* Records that the file holds no more than so many good digits. */
void rs_emission_limit_digits(rs_emission *emission, int digits);

/* Records that the file holds no dense output. */
void rs_emission_drop_dense(rs_emission *emission);

/* The dense weights of the table that starts at part `first`, with a row for each stage and a
 * column for each power s, s^2, ... of the fraction s of the step. */
void rs_emission_init_powers(fmpq_mat_t weights, const rs_emission *emission, rs_part first);

/* Adds a sentence to the notes, which also stand in the opening comment. No user's text. */
RS_PRINTF(2) void rs_emission_note(rs_emission *emission, const char *format, ...);

#endif
