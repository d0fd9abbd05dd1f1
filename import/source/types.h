/* What the name of a type says about the values that it holds. */
#ifndef RS_IMPORT_SOURCE_TYPES_H
#define RS_IMPORT_SOURCE_TYPES_H

#include "import/source/grid.h"

enum { RS_EXTENT_UNKNOWN = -1, RS_EXTENT_FREE = -2 /* as long as its initial value */ };

typedef struct {
    const char *name;      /* of the innermost type, behind aliases */
    rs_numeric numeric;    /* of it, or of its elements */
    int width;             /* of an integer, as a scalar's */
    rs_object *definition; /* its class, if the file has that */
    int rank, extents[RS_MAX_RANK];
    const char *container; /* the name of the outermost library array, or NULL */
    bool pointer;
    bool certain; /* built in, defined in the file, or a type parameter */
} rs_type;

/* The type that a TYPE, NAME, MEMBER, Julia's X{T} or a DECLARE with its extents stands for. */
rs_type rs_type_of(rs_machine *m, const rs_syntax *node);

/* The numeric type that a value names, as in dtype=float or zeros(T, 3); else RS_UNTYPED. */
rs_numeric rs_numeric_of_item(rs_machine *m, const rs_item *item);

/* Whether `item` is a number that changes its type when it is given to a variable of `type`. */
bool rs_needs_conversion(rs_machine *m, const rs_syntax *type, const rs_item *item);

/* The size of a number on the usual machines. Any real type but a single has 8. */
int rs_bytes_of(rs_numeric type);

/* The type of a Fortran variable that has no declaration. */
rs_numeric rs_implicit_numeric(rs_machine *m, const char *key);

/* The type of a real number of this Fortran kind, which may be unknown. */
rs_numeric rs_numeric_of_kind(const rs_item *kind);

/* Whether `item` is, or is a list that holds, an array whose type is not an integer. */
bool rs_holds_real_array(const rs_item *item);
bool rs_are_all_integers(const rs_grid *grid);

/* A new NumPy array of integers gets that type, and truncates what is stored. Returns `item`. */
const rs_item *rs_infer_integer_type(rs_machine *m, const rs_item *item);

#endif
