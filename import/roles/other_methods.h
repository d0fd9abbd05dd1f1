/* Coefficients of methods that look like tableaus and are not. They are named, and not judged. */
#ifndef RS_IMPORT_ROLES_OTHER_METHODS_H
#define RS_IMPORT_ROLES_OTHER_METHODS_H

#include "import/roles/reading.h"

typedef struct {
    const char *kind;      /* a literal such as "multistep"; NULL if it is no such method */
    const char *reason;    /* a sentence */
    bool several_matrices; /* the other matrices of its size belong to it too */
} rs_other_method;

/* For the search's matrix, by its numbers and the arrays beside it. `reading` may be NULL. */
rs_other_method rs_recognise_other_method(const rs_search *search, const rs_reading *reading,
                                          const rs_group *group);

/* `array` is the first of the method's arrays; the others are sought in the group. */
rs_other_method rs_recognise_multistep(const rs_file_array *array, const rs_group *group,
                                       rs_pool *pool);

#endif
