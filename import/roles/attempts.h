/* The arrays of one group that may be stage matrices, each with its best reading, and how they bear
 * on each other. */
#ifndef RS_IMPORT_ROLES_ATTEMPTS_H
#define RS_IMPORT_ROLES_ATTEMPTS_H

#include "import/roles/assemble.h"
#include "import/roles/other_methods.h"
#include "import/roles/rule.h"

typedef struct {
    rs_companions companions;
    bool read; /* some layout fits */
    rs_reading reading;
    rs_assembly assembly; /* if it is read, and no other kind of method */
    rs_other_method other;
    rs_recognition recognition;
    const char *part; /* of an IMEX pair whose names do not tell; or NULL */
    bool absorbed;    /* it is a part of another attempt's method */
} rs_attempt;

typedef struct {
    rs_attempt *items;
    int count;
} rs_attempts;

/* An explicit and a diagonally implicit table with one vector of nodes are a pair by any names. */
void rs_find_unnamed_pair(const rs_attempts *all, rs_attempt *attempt);

/* The other table of its pair, or NULL. */
const rs_attempt *rs_partner_of(const rs_attempts *all, const rs_attempt *attempt);

bool rs_is_absorbed(const rs_attempts *all, const rs_attempt *attempt);

/* Whether a table near `attempt` has a role for the array. */
bool rs_has_role_nearby(const rs_attempts *all, const rs_attempt *attempt,
                        const rs_file_array *array);

#endif
