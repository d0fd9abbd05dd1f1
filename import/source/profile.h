/* What differs between the languages: how they are spelt, and what their operators mean. */
#ifndef RS_IMPORT_SOURCE_PROFILE_H
#define RS_IMPORT_SOURCE_PROFILE_H

#include "import/source/values.h"

/* Sets of languages, for the rows of tables and for idioms that few languages have. */
enum {
    RS_FRAGMENT = 1 << RS_LANGUAGE_FRAGMENT,
    RS_C = 1 << RS_LANGUAGE_C,
    RS_CPP = 1 << RS_LANGUAGE_CPP,
    RS_FIXED_FORM = 1 << RS_LANGUAGE_FORTRAN_FIXED,
    RS_FORTRAN = RS_FIXED_FORM | 1 << RS_LANGUAGE_FORTRAN,
    RS_PYTHON = 1 << RS_LANGUAGE_PYTHON,
    RS_JULIA = 1 << RS_LANGUAGE_JULIA,
    RS_MATLAB = 1 << RS_LANGUAGE_MATLAB,
    RS_RUST = 1 << RS_LANGUAGE_RUST,
    RS_JAVA = 1 << RS_LANGUAGE_JAVA,
    RS_C_OR_CPP = RS_C | RS_CPP,
    RS_C_FAMILY = RS_C_OR_CPP | RS_JAVA,
    RS_BRACED = RS_C_FAMILY | RS_RUST,
    RS_MATRIX_ROWS = RS_JULIA | RS_MATLAB | RS_FRAGMENT, /* [1 2; 3 4] */
    RS_DYNAMIC = RS_PYTHON | RS_MATRIX_ROWS,
    RS_ANY_LANGUAGE = (1 << RS_LANGUAGE_COUNT) - 1
};

/* The type of a number, as far as it changes a value. Arithmetic gives the later of two types. */
typedef enum {
    RS_UNTYPED,
    RS_INTEGER,
    RS_UNDECLARED, /* a whole number in a variable whose declaration is in another file */
    RS_RATIONAL,   /* also an integer of unlimited size */
    RS_SINGLE,
    RS_REAL,
    RS_SOME_REAL /* of a variable only: another file declares it, as a single or a double */
} rs_numeric;

typedef struct {
    const char *name, *extensions;
    const char *line_comments; /* separated by spaces, as are the other lists */
    const char *comment_open, *comment_close;
    const char *symbols;         /* operators of several characters, the longest first */
    const char *keywords;        /* words that cannot start an operand */
    const char *wrappers;        /* functions and methods that give back their argument's value */
    const char *iterators;       /* functions whose result can be read only once */
    const char *character_casts; /* conversions that give a character's code */
    rs_language language;
    int lower;        /* the first index of an array */
    int integer_bits; /* where integers overflow; 0 if they do not */
    int size_width;   /* of the integer that sizeof and size() give, as a scalar's */
    bool integer_division;
    bool single_literals;  /* 0.1 is a single */
    bool single_prevails;  /* a single and a plain number give a single */
    bool double_functions; /* sqrt and its like give a double, also of a single */
    bool column_major;
    bool copies;   /* assigning an array copies it */
    bool declares; /* variables are declared, and a name is known throughout its block */
} rs_profile;

const rs_profile *rs_profile_of(rs_language language);

static inline bool rs_profile_in(const rs_profile *profile, int languages) {
    return (1 << profile->language & languages) != 0;
}

/* The numeric type that a type's name suggests (int, f32, real_t, Scalar), else RS_UNTYPED. */
rs_numeric rs_numeric_of_name(const char *name);

/* The bits of an integer type with this name, negative if it is unsigned; 0 if it does not say. */
int rs_width_of_name(const char *name);

#endif
