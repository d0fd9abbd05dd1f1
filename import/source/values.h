/* What a source file computes: named values, each exact or unknown, with its place. Everything
 * here is read-only and lives until rs_source_free. */
#ifndef RS_IMPORT_SOURCE_VALUES_H
#define RS_IMPORT_SOURCE_VALUES_H

#include <stdbool.h>
#include <stddef.h>

#include "base/number.h"
#include "base/text.h"

typedef enum {
    RS_LANGUAGE_FRAGMENT, /* cannot be told: 1/2 is a half, and the first index may be 0 or 1 */
    RS_LANGUAGE_C,
    RS_LANGUAGE_CPP,
    RS_LANGUAGE_FORTRAN_FIXED,
    RS_LANGUAGE_FORTRAN,
    RS_LANGUAGE_PYTHON,
    RS_LANGUAGE_JULIA,
    RS_LANGUAGE_MATLAB,
    RS_LANGUAGE_RUST,
    RS_LANGUAGE_JAVA,
    RS_LANGUAGE_COUNT
} rs_language;

/* Both count from 1; the column counts characters. */
typedef struct {
    int line, column;
} rs_place;

typedef enum {
    RS_REMARK_INTEGER_DIVISION, /* a quotient was truncated: `text` is "1 / 2" */
    RS_REMARK_XOR,              /* ^ is exclusive or here, not a power */
    RS_REMARK_FOREIGN_MACRO,    /* `text` names a macro of another file, taken to keep a literal */
    RS_REMARK_ASSUMPTION        /* `text` is a sentence, such as "ONE is taken to be 1" */
} rs_remark_kind;

/* Something that a report should say about a number. Numbers computed from it inherit the list. */
typedef struct rs_remark {
    rs_remark_kind kind;
    rs_place place;
    const char *text;
    const struct rs_remark *next;
} rs_remark;

typedef struct {
    /* `number.text` is always set and rs_number_parse reads it: a literal's own digits, else a
     * fraction or a closed form with sqrt. Any other irrational number (a cube root, a cosine) is
     * an 80-digit decimal. `number.digits` is the most in any decimal literal that went into it:
     * 0 means whole numbers only, so nothing was rounded by the author. */
    rs_number number;
    rs_place place;         /* where its expression starts: for a literal, the sign or the digits */
    bool literal;           /* one literal, perhaps signed, cast or wrapped; not computed */
    bool wide;              /* a double holds it, and a single was not meant to or could not */
    double single_error;    /* what rounding to single precision added on the way; 0 if nothing */
    bool filled;            /* never written: from zeros(), or what an initialiser left out */
    const rs_number *meant; /* had every division been exact and ^ a power; NULL if the same */
    const rs_remark *remarks;
} rs_source_number;

typedef enum {
    RS_VALUE_UNSET,   /* declared or skipped, never assigned */
    RS_VALUE_UNKNOWN, /* `text` gives the cause and `place` its line */
    RS_VALUE_NUMBER,
    RS_VALUE_BOOLEAN, /* `truth` */
    RS_VALUE_STRING,  /* `text`; also a Julia :symbol */
    RS_VALUE_NOTHING, /* NULL, None, nothing */
    RS_VALUE_ARRAY,   /* also a list or tuple */
    RS_VALUE_RECORD   /* a struct, object, dictionary or named tuple; `text` is its type or NULL */
} rs_value_kind;

typedef struct rs_value rs_value;
typedef struct rs_call rs_call;

/* A variable, field or argument. Fortran names keep the case in which they were first written. */
typedef struct {
    const char *name;
    rs_place place; /* of the last assignment to the whole of it, else of its declaration */
    const rs_value *value;
} rs_field;

struct rs_value {
    rs_value_kind kind;
    rs_place place; /* where it was made, or for a scalar with a `name`, assigned */
    const char *text;
    bool truth;
    const rs_source_number *number;

    /* A scalar: what it was last assigned to, with the indices as the program counts them ("a21",
     * "B->A[1][0]", "ros_A(3)"); NULL for an item of a list. `from` is the same value under the
     * name that it had before, and so on back to where it was written. An array or record: the
     * first variable that held it, or NULL. An unknown: `text` is a phrase ("the call to scale may
     * change it"). `symbol` is set if it is just a name that the file does not define or a
     * parameter ("TSROSWRA3PW"). `from` is the value before a call that may have changed it, else
     * NULL. */
    const char *name, *symbol;
    const rs_value *from;

    /* An array has `count` items and a record `count` fields. A matrix is an array of rows in every
     * language: items[i]->items[j] is the program's A[i][j], A[i, j] or A(i, j). Rows may differ in
     * length. A row or column vector of MATLAB or Julia (1 by n, n by 1) is a plain array of n.
     * In C, &A[0][0] is A itself, and &x is x. */
    int count;
    const rs_value *const *items;
    const rs_field *fields;
    int lower;         /* the program's index of items[0] */
    bool column_major; /* the language stores matrices by columns */
    bool open;         /* its size is not known: it reaches to the last item assigned */
    int identity;      /* of an array or record: equal for two views of one object, never 0 */

    const rs_call *call; /* the call that made this unknown, record or open array, or NULL */
};

typedef struct {
    const char *keyword;   /* as in f(b = x), else NULL */
    const char *parameter; /* the callee's name for it, if the file declares the callee */
    const char *name;      /* the variable passed: "A" for A, &A[0][0], A.data() or self.A */
    rs_place place;
    const rs_value *value; /* at the time of the call */
} rs_argument;

/* A call to anything but a built-in. A method's receiver is not among the arguments. */
struct rs_call {
    const char *callee; /* the last part of its name, without template arguments */
    const char *target; /* what the result was assigned to ("RK['BE']", "tab"), or NULL */
    const char *key;    /* the string in such a target ("BE"), or NULL */
    rs_place place;
    int count;
    const rs_argument *arguments;
    const rs_value *result; /* of a followed call, else NULL */
};

typedef enum {
    RS_SCOPE_FILE,
    RS_SCOPE_NAMESPACE, /* also a module, and the X of `const double X::a21 = ...` */
    RS_SCOPE_CLASS,     /* also a struct, enum constant or impl; fields have their initial values */
    RS_SCOPE_FUNCTION,  /* evaluated with unknown parameters, or with their numeric defaults */
    RS_SCOPE_BLOCK,     /* braces with variables of their own; or NAME(label, { ... }) in C */
    RS_SCOPE_VARIANT    /* its parent again, with one arm of a branch or of an #if taken */
} rs_scope_kind;

typedef struct rs_scope {
    rs_scope_kind kind;
    const char *name; /* or ""; of a variant, its case label or compared string ("2", "default") */
    const char *selector; /* a variant: what is compared ("METH"), or NULL */
    const char *bases;    /* of a class, as written; the X of Julia's f(::X); or NULL */
    rs_place place;       /* of a variant: its arm */
    int last_line;
    const struct rs_scope *parent;

    /* Final values, in order of first assignment: its own variables and parameters, and the outer
     * variables that it changed. `self` or `this` is a record here; a constructor's or method's
     * bare members are variables. Where arms of a branch disagree, a value is unknown here and
     * known in the variants. */
    int count;
    const rs_field *variables;
    const rs_value *returned; /* or NULL */
    int call_count; /* calls written in it, not in its callees, that pass or return a number */
    const rs_call *const *calls;
} rs_scope;

/* A statement that was not understood or a bound that was reached. What it may have changed is
 * unknown; what it may have defined is missing. */
typedef struct {
    rs_place place;
    int last_line;
    int numbers;  /* numeric literals in the text passed over */
    bool runaway; /* a bound on steps, depth or size was reached */
    const char *cause;
} rs_gap;

typedef struct {
    rs_language language;
    int scope_count, gap_count;
    const rs_scope *const *scopes; /* the file first, and each parent before its children */
    const rs_gap *gaps;
    struct rs_arena *arena;
} rs_source;

#endif
