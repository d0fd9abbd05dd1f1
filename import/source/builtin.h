/* The arguments of a call, and the form in which library functions are described. */
#ifndef RS_IMPORT_SOURCE_BUILTIN_H
#define RS_IMPORT_SOURCE_BUILTIN_H

#include "import/source/grid.h"

typedef struct {
    const rs_item *item;
    const char *keyword;
    rs_cell *cell;         /* where it is stored, or NULL */
    const rs_syntax *node; /* or NULL */
} rs_actual;

struct rs_arguments {
    rs_actual *all; /* the positional ones first; a method's receiver is the first */
    int count, positional;
    rs_place place;
    const rs_syntax *node;
    const char *name, *module, *symbol; /* of the callee; the last two may be NULL */
    int variant;
    bool method;
    bool incomplete; /* an unknown list was spread into them */
};

/* Returns NULL if it does not understand its arguments. */
typedef const rs_item *rs_builtin_function(rs_machine *m, const rs_arguments *a);

enum {
    RS_CHANGES_FIRST = 1, /* the argument is an array that it changes */
    RS_CHANGES_THIRD = 2,
    RS_ANY_MODULE = 4, /* the name means this in any library */
    RS_ONLY_METHOD = 8,
    RS_ONLY_ARRAY = 16 /* the name is too common to make an array of an unknown object */
};

typedef struct {
    const char *names;
    rs_builtin_function *function; /* NULL if it changes nothing, and its result is unknown */
    int languages;
    int variant, least, most; /* the last two: of positional arguments */
    const char *keywords;     /* any other keyword makes the result unknown */
    int flags;
} rs_builtin;

/* Each table ends with a row without names. */
extern const rs_builtin rs_number_builtins[], rs_array_builtins[], rs_algebra_builtins[],
    rs_collection_builtins[], rs_rearranging_builtins[];

/* The argument at `position`, or with one of the space-separated `keywords`; or NULL. */
static inline const rs_item *rs_given(const rs_arguments *a, int position, const char *keywords) {
    for (int k = a->positional; k < a->count; k++)
        if (rs_among(a->all[k].keyword, keywords))
            return a->all[k].item;
    return position >= 0 && position < a->positional ? a->all[position].item : NULL;
}

/* The dimension that an argument names, from 0; -1 if there is no argument and -2 if it is bad. */
static inline int rs_axis_of(const rs_machine *m, const rs_item *item, int rank) {
    int axis;
    if (!item || item->kind == RS_ITEM_NOTHING)
        return -1;
    if (!rs_item_get_int(&axis, item))
        return -2;
    axis += axis < 0 ? rank : -m->profile->lower;
    return axis >= 0 && axis < RS_MAX_RANK ? axis : -2;
}

#endif
