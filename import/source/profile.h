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

/* Traits: rules that hold in some languages, each as the set of those. */
enum {
    /* Characters. */
    RS_PREPROCESSOR = RS_C_OR_CPP | RS_FORTRAN, /* lines that start with # are directives */
    RS_NESTED_COMMENTS = RS_JULIA | RS_RUST | RS_MATLAB,
    RS_DOTS_CONTINUE = RS_MATLAB | RS_FRAGMENT, /* ... continues a line */
    RS_LONG_STRINGS = RS_JULIA | RS_RUST,       /* a string in double quotes may span lines */
    RS_TRIPLE_QUOTES = RS_PYTHON | RS_JULIA | RS_JAVA,
    RS_DOUBLED_QUOTES = RS_FORTRAN | RS_MATLAB, /* 'it''s', and no backslash escapes */
    RS_INTERPOLATION = RS_JULIA,                /* "$x" */
    RS_STRING_PREFIXES = RS_PYTHON | RS_BRACED,
    RS_ONE_CASE = RS_FORTRAN, /* names are compared in lower case */
    RS_IGNORED_BLANKS = RS_FIXED_FORM,
    RS_DOTTED_WORDS = RS_FORTRAN | RS_FRAGMENT,   /* .and. */
    RS_SLASH_BRACKETS = RS_FORTRAN | RS_FRAGMENT, /* (/ 1, 2 /) */
    RS_KIND_SUFFIXES = RS_FORTRAN | RS_FRAGMENT,  /* 1.0_dp */
    RS_OCTAL_LITERALS = RS_C_FAMILY,              /* 010 is 8 */
    RS_NARROW_HEXADECIMALS = RS_JULIA | RS_MATLAB,
    RS_TYPESETTING = RS_FRAGMENT, /* superscripts, decimal commas, digits in groups */

    /* Syntax. */
    RS_OPEN_LINES = RS_JULIA | RS_FRAGMENT, /* a line that ends with an operator goes on */
    RS_CHAINED_COMPARISONS = RS_PYTHON | RS_JULIA,
    RS_JUXTAPOSITION = RS_JULIA | RS_FRAGMENT, /* 2x */
    RS_LEFT_POWERS = RS_MATLAB,                /* a^b^c is (a^b)^c */
    RS_LOOSE_NOT = RS_PYTHON | RS_FORTRAN,     /* not a == b is not (a == b) */
    RS_COMMA_OPERATOR = RS_C_FAMILY,
    RS_INCREMENTS = RS_C_FAMILY,
    RS_SLICES = RS_PYTHON | RS_FORTRAN, /* start:stop:step */
    RS_STARRED_ITEMS = RS_PYTHON,
    RS_COMPREHENSIONS = RS_PYTHON | RS_JULIA,
    RS_SEMICOLON_KEYWORDS = RS_JULIA, /* f(x; y) */
    RS_BRACED_SUBSCRIPTS = RS_JULIA | RS_MATLAB,
    RS_TEMPLATES = RS_CPP,                   /* f<T>(x) */
    RS_TYPED_LISTS = RS_JULIA | RS_FRAGMENT, /* T[1, 2], T(1) and zeros(T, 3) */
    RS_ROUND_SUBSCRIPTS = RS_FORTRAN | RS_MATLAB | RS_FRAGMENT | RS_CPP, /* A(i, j) */
    RS_DESIGNATORS = RS_C_OR_CPP, /* {[1] = x}, {.b = x}, and inner braces left out */

    /* Values. */
    RS_POINTERS = RS_C_OR_CPP, /* an array stands for a pointer, which has arithmetic */
    RS_ARRAY_DECAY = RS_C,     /* an array is never copied, but passed as a pointer */
    RS_BORROWS = RS_RUST,      /* only &mut lends a value for changing */
    RS_REFERENCES = RS_CPP,
    RS_TYPED_INITIALISERS = RS_C_FAMILY, /* braces take the shape of the declared type */
    RS_PROMOTION = RS_C_FAMILY,          /* library functions and ?: make integers real */
    RS_SINGLE_LITERALS = RS_FORTRAN,     /* 0.1 is a single */
    RS_SINGLE_PREVAILS = RS_PYTHON | RS_MATLAB | RS_RUST, /* a single times 2.0 is a single */
    RS_DOUBLE_FUNCTIONS = RS_C | RS_JAVA, /* sqrt gives a double, also of a single */
    RS_KINDS = RS_FORTRAN,                /* real(dp) */
    RS_IMPLICIT_TYPES = RS_FORTRAN,
    RS_TYPES_AS_VALUES = RS_JULIA,              /* X{T}, f(::Type{T}) */
    RS_CONVERTED_ARRAYS = RS_FORTRAN | RS_RUST, /* assigning an array converts its entries */
    RS_FLAT_LISTS = RS_FORTRAN,                 /* a list in a list is spread out */
    RS_ONLY_MATRICES = RS_MATLAB,  /* a scalar is 1 by 1, and a vector a row or a column */
    RS_COLUMN_VECTORS = RS_JULIA,  /* a vector acts as a column */
    RS_FREE_VECTORS = RS_FRAGMENT, /* a vector is a row or a column, as needed */
    RS_GROWING_ARRAYS = RS_MATLAB | RS_FRAGMENT, /* assigning past the end lengthens it */
    RS_LINEAR_SUBSCRIPTS = RS_JULIA | RS_MATLAB, /* one subscript counts down the columns */
    RS_NEGATIVE_SUBSCRIPTS = RS_PYTHON,          /* they count from the end */
    RS_PLAIN_LISTS = RS_PYTHON,                  /* a list or tuple is no numeric array */
    RS_ARRAY_VIEWS = RS_PYTHON,  /* slices and transposes share the entries of their array */
    RS_MATRIX_CLASS = RS_PYTHON, /* a matrix is a kind of array with rules of its own */
    RS_CELL_ARRAYS = RS_MATLAB,  /* {1, 2} */
    RS_ARRAY_OBJECTS = RS_JAVA,  /* an array is a reference to zeroed, changeable entries */
    RS_SHARED_ARRAYS = RS_PYTHON | RS_JULIA,  /* they hold any values, and are changed in place */
    RS_DICTIONARIES = RS_PYTHON,              /* {key: value}, beside the set {a, b} */
    RS_INTEGER_ARRAYS = RS_PYTHON,            /* an array made of integers stays one */
    RS_UPDATES_IN_PLACE = RS_PYTHON,          /* A += B changes the array that A names */
    RS_LOGICAL_VALUES = RS_PYTHON | RS_JULIA, /* a || b gives one of its operands */
    RS_SPARE_RESULTS = RS_JULIA | RS_MATLAB,  /* a, b = x may leave items of x over */

    /* Functions and classes. */
    /* A function can be called above its definition. */
    RS_HOISTING = RS_FORTRAN | RS_MATLAB | RS_FRAGMENT | RS_JAVA | RS_RUST,
    RS_OVERLOADS = RS_JULIA | RS_C_FAMILY,
    RS_DISPATCH = RS_JULIA, /* methods are added to a function or type by its name */
    RS_OPTIONAL_ARGUMENTS = RS_MATLAB | RS_FORTRAN, /* even without a default */
    RS_BY_REFERENCE = RS_FORTRAN,                   /* every parameter is the caller's variable */
    RS_PURE_CALLS = RS_MATLAB | RS_FRAGMENT,        /* no call changes its arguments */
    RS_FRESH_RESULTS = RS_MATLAB | RS_FORTRAN,      /* a result shares nothing with the arguments */
    RS_LAST_VALUE = RS_JULIA | RS_RUST | RS_FRAGMENT, /* a function returns that of its body */
    RS_HOST_VARIABLES = RS_FORTRAN | RS_MATLAB,
    RS_WORKSPACES = RS_MATLAB, /* a function sees no variable of the file; a lambda copies */
    RS_LOOP_VARIABLES = RS_JULIA | RS_BRACED, /* they are the loop's own */
    RS_IMPLICIT_THIS = RS_CPP | RS_JAVA,
    RS_EXPLICIT_SELF = RS_PYTHON,    /* methods and __init__ take the object first */
    RS_CLASS_ATTRIBUTES = RS_PYTHON, /* objects share them until they assign their own */
    RS_REOPENED_CLASSES = RS_CPP | RS_RUST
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
    const char *exponents;       /* the letters that start one */
    const char *iterators;       /* functions whose result can be read only once */
    const char *character_casts; /* conversions that give a character's code */
    rs_language language;
    int lower;            /* the first index of an array */
    int integer_bits;     /* where integers overflow; 0 if they do not */
    char digit_separator; /* or 0 */
    int size_width;       /* of the integer that sizeof and size() give, as a scalar's */
    bool integer_division;
    bool column_major;
    bool copies;   /* assigning an array copies it */
    bool declares; /* variables are declared, and a name is known throughout its block */
} rs_profile;

const rs_profile *rs_profile_of(rs_language language);

/* Both ask about the language of a lexer, parser or machine. RS_IN is for an idiom of one language
 * or its library, which is no rule that another could share. */
#define RS_HAS(reader, trait) ((1 << (reader)->profile->language & (trait)) != 0)
#define RS_IN(reader, languages) RS_HAS(reader, languages)

/* The numeric type that a type's name suggests (int, f32, real_t, Scalar), else RS_UNTYPED. */
rs_numeric rs_numeric_of_name(const char *name);

/* The bits of an integer type with this name, negative if it is unsigned; 0 if it does not say. */
int rs_width_of_name(const char *name);

#endif
