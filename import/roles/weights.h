/* Where the weights of a reading come from. The table of layouts names these. */
#ifndef RS_IMPORT_ROLES_WEIGHTS_H
#define RS_IMPORT_ROLES_WEIGHTS_H

#include "import/roles/reading.h"

/* False if the weights cannot be there. `*second` is set if the layout holds a second row too. */
typedef bool rs_weights_finder(rs_reading *reading, const rs_file_array **second, int variant,
                               const rs_search *search);

/* The vector that its name or its numbers show to be the weights. Without one the reading stands,
 * with no weights, so that it can be refused for that. */
rs_weights_finder rs_weights_in_vector;

/* The others do not fit a file that has a vector named as the weights. */

/* Those of the implicit table of a pair. */
rs_weights_finder rs_weights_of_partner;

/* The last stage, as in a stiffly accurate or FSAL method. Stages beyond those of the error
 * estimate serve dense output; the two variants are then the rows round its end. */
rs_weights_finder rs_weights_in_last_row;

/* One row under the stages, or as variant 1 two rows. */
rs_weights_finder rs_weights_under_matrix;

/* m is the last row of a followed by 1. */
rs_weights_finder rs_weights_as_in_rodas;

/* The result of the stored form's own formulas, whatever else the file holds. */
rs_weights_finder rs_weights_of_stored_form;

/* Whether a companion's name says that it holds the weights, in a table of this form. */
bool rs_names_weights(const rs_companion *companion, rs_form form);

#endif
