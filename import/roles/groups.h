/* The sets of named values that may hold a table: the variables of a scope, the fields of a record
 * and the arguments of a call. */
#ifndef RS_IMPORT_ROLES_GROUPS_H
#define RS_IMPORT_ROLES_GROUPS_H

#include "import/roles/families.h"

typedef struct {
    const rs_scope *scope;
    const rs_call *call;    /* or NULL */
    const rs_value *record; /* or a tuple; or NULL */
    const char *variable;   /* what the record or the call's result is known as, or NULL */
} rs_group_origin;

/* The scopes of a file as a tree, and its groups. */
typedef struct {
    const rs_source *source;
    rs_group_origin *origins;
    int count;
    struct rs_scope_link *links;
} rs_group_list;

void rs_group_list_init(rs_group_list *list, const rs_source *source);
void rs_group_list_clear(rs_group_list *list);

typedef struct {
    rs_group_origin origin;
    rs_place place;
    rs_array_list arrays;
    const char *label;                       /* a name that the program gives the table, or NULL */
    bool suggests_method;                    /* the names round it speak of tableaus */
    const char *other_kind;                  /* or of another kind of method; see rs_kind_in_name */
    const char *stated_kind;                 /* by the type of tableau that takes it; or NULL */
    bool stochastic_package;                 /* the folders of its file speak of that kind */
    bool names_euler;                        /* a name speaks of Euler, and so claims order 1 */
    unsigned char overridden[RS_WORD_COUNT]; /* by the user's map: a bit for each rank */
    bool null_weights;                       /* a null stands for weights */
    bool intermediate; /* arguments that a function of the file goes on to transform */
} rs_group;

/* Gathers the values of a group. Release `arrays.items` with free. */
rs_group rs_group_load(const rs_group_list *list, int index, const char *prefix, rs_pool *pool);

/* Adds the arrays of the scopes round, beside and within the group's, marked as outer. */
void rs_group_add_outer(rs_group *group, const rs_group_list *list, const char *prefix,
                        rs_pool *pool);
/* Notes what a name round the group, such as its function's or its file's, says of it. */
void rs_group_note_name(rs_group *group, const char *name);

/* The program put these values together, rather than our finding them side by side. */
static inline bool rs_group_is_gathered(const rs_group *group) {
    return group->origin.call || group->origin.record;
}

#endif
