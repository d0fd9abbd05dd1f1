/* The other arrays of a group, as seen from one that may be a stage matrix. */
#ifndef RS_IMPORT_ROLES_COMPANIONS_H
#define RS_IMPORT_ROLES_COMPANIONS_H

#include "import/roles/groups.h"

/* Beside the matrix heun_a: heun_b is its own, b is common to all, and mid_b or a variable of
 * another scope is remote. What belongs to another matrix is no companion. */
typedef enum { RS_REMOTE, RS_COMMON, RS_OWN } rs_affinity;

typedef struct {
    const rs_file_array *array;
    rs_word word;
    bool numbered;
    rs_affinity affinity;
} rs_companion;

typedef struct {
    const rs_file_array *matrix;
    const rs_group *group;
    rs_word letter;     /* of the matrix; none if its name proposes nothing */
    bool alone;         /* no matrix of the group has another tag */
    bool may_be_matrix; /* see rs_may_be_stage_matrix; if not, it may start a stored form */
    rs_companion *items;
    int count;
} rs_companions;

/* Whether an array's name and shape allow it to be a stage matrix. */
bool rs_may_be_stage_matrix(const rs_file_array *array, const rs_group *group);

/* For each array of the group, the length of the longest tag of a matrix that its name bears. The
 * caller frees the result. */
int *rs_find_owners(const rs_group *group);

/* The caller frees `items`. */
rs_companions rs_find_companions(const rs_group *group, const int *owners,
                                 const rs_file_array *matrix);

/* The closest companion that is not remote, with this word and a rank from `lowest` to `highest`;
 * or NULL. */
const rs_companion *rs_companion_named(const rs_companions *companions, rs_word word, int lowest,
                                       int highest);

#endif
