/* A table in our own JSON format. rs_tableau_json writes it. */
#ifndef RS_TABLEAU_JSON_H
#define RS_TABLEAU_JSON_H

#include "base/json.h"
#include "tableau/choose.h"
#include "tableau/tableau.h"

#define RS_TABLEAU_FORMAT "rowsmith-tableau/1"

#define RS_DENSE_P_KEY "dense_p_conditions"

/* The objects of a document that are tables, at any depth. A pair is one table. */
typedef struct {
    const cJSON **objects;
    rs_choice *choices; /* their names and lines */
    int count;
} rs_json_tables;

/* The list points into the document. */
void rs_json_tables_init(rs_json_tables *tables, const rs_json *json);
void rs_json_tables_clear(rs_json_tables *tables);

/* Reads one of those objects. `options->table` is not used. */
rs_status rs_tableau_from_json(rs_tableau **table, const rs_json *json, const cJSON *object,
                               const rs_load_options *options, rs_error *error);

/* The same for UTF-8 text that is one table. */
rs_status rs_tableau_read_json(rs_tableau **table, const char *text, const char *origin,
                               const rs_load_options *options, rs_error *error);

#endif
