/* One array of a table in JSON. A triangle may be square, ragged, without its first row, flat or
 * packed by rows. */
#ifndef RS_TABLEAU_READ_ARRAY_H
#define RS_TABLEAU_READ_ARRAY_H

#include "base/json.h"
#include "tableau/build.h"

/* The length of the longest row; 1 for a single number. */
int rs_json_array_width(const cJSON *node);

/* Fills a part of the builder's table from `node`, which has the part's key. */
rs_status rs_read_array(rs_builder *builder, rs_part part, const cJSON *node);

#endif
