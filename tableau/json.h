/* A table in our own JSON format. rs_tableau_json writes it. */
#ifndef RS_TABLEAU_JSON_H
#define RS_TABLEAU_JSON_H

#include "tableau/tableau.h"

#define RS_TABLEAU_FORMAT "rowsmith-tableau/1"

/* Reads decoded text. Returns RS_UNSUPPORTED for JSON that does not use our keys. */
rs_status rs_tableau_read_json(rs_tableau **table, const char *text, const char *origin,
                               const rs_load_options *options, rs_error *error);

#endif
