/* From the values of an evaluated file to its candidate tables. */
#ifndef RS_IMPORT_ROLES_COLLECT_H
#define RS_IMPORT_ROLES_COLLECT_H

#include "import/roles/candidate.h"
#include "import/roles/map.h"
#include "import/roles/marker.h"

typedef struct {
    const char *origin;
    rs_scheme scheme; /* the user's choice, or AUTO */
    rs_form form;     /* likewise */
    const rs_marker *marker;
    rs_role_map *map;
    rs_programs *programs;
    bool typeset;                /* the values come from a layout of rows and columns */
    const char *difference_name; /* see rs_find_embedded */
} rs_collector;

/* Adds the candidates of every group. One table may appear several times. */
void rs_collect(rs_candidate_list *list, const rs_source *source, const rs_collector *collector);

#endif
