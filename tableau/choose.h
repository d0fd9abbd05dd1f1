/* Picking one of the tables in a file. */
#ifndef RS_TABLEAU_CHOOSE_H
#define RS_TABLEAU_CHOOSE_H

#include "base/status.h"

typedef struct {
    const char *name;
    int line;
} rs_choice;

/* `wanted` is a name in any case, a position counted from 1, or NULL where there is only one
 * table. Otherwise it fails with a list of the tables. */
rs_status rs_choose_table(int *chosen, const rs_choice *choices, int count, const char *wanted,
                          const char *origin, rs_error *error);

/* The file's name without its folder and extensions. The caller frees it. */
char *rs_name_from_origin(const char *origin);

#endif
