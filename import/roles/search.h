/* Trying the readings of one stage matrix, and keeping the best. */
#ifndef RS_IMPORT_ROLES_SEARCH_H
#define RS_IMPORT_ROLES_SEARCH_H

#include "import/roles/reading.h"

typedef struct {
    const rs_companions *companions;
    rs_estimator *estimator;
    rs_pool *pool;
    rs_scheme scheme;            /* what the user or the file states, else AUTO */
    rs_form form;                /* likewise */
    int stages;                  /* likewise, else 0 */
    const char *difference_name; /* see rs_find_embedded */
    /* Those of the implicit table beside it, for an explicit one without its own; or NULL. */
    const rs_file_array *partner_weights;
    bool partner_first; /* they are taken even if its own last row would do as well */
} rs_search;

/* False if the matrix has no shape that a table's could have. Otherwise clear the reading. */
bool rs_find_reading(rs_reading *best, const rs_search *search);

#endif
