/* The roles that a user gives with --map ROLE=NAME,... */
#ifndef RS_IMPORT_ROLES_MAP_H
#define RS_IMPORT_ROLES_MAP_H

#include "import/roles/groups.h"
#include "tableau/tableau.h"

typedef struct {
    const char *role, *name; /* the name is a variable, a number, or "none" */
    const char *part;        /* "explicit" or "implicit" in a pair, else "" */
    rs_word word;
    bool transposed;
    bool found; /* in some group */
} rs_mapping;

typedef struct {
    rs_mapping *items;
    int count;
    rs_form form; /* if a role belongs to one form only */
} rs_role_map;

/* `text` may be NULL. The map lives in the pool. */
rs_status rs_role_map_parse(rs_role_map *map, const char *text, rs_pool *pool, rs_error *error);

/* Marks the arrays that the map names. False if the group lacks one of them. */
bool rs_role_map_apply(rs_role_map *map, rs_group *group, rs_pool *pool);

#endif
