/* Finding the weights and the embedded weights that go with the matrices of a reading. */
#ifndef RS_IMPORT_ROLES_WEIGHTS_H
#define RS_IMPORT_ROLES_WEIGHTS_H

#include "import/roles/reading.h"

/* Whether a companion's name says that it holds the weights, in a table of this form. */
bool rs_names_weights(const rs_companion *companion, rs_form form);

/* Takes the vector that its name or its numbers show to be the weights, if there is one. */
void rs_find_weights(rs_reading *reading);

/* Takes `vector` for the weights, whatever its name. */
void rs_take_weights(rs_reading *reading, const rs_file_array *vector);

/* Takes the weights from the last stage, as in a stiffly accurate or FSAL method, or as in RODAS.
 */
void rs_imply_weights(rs_reading *reading);

/* `second` is a vector that the layout puts under the weights, or NULL. A vector whose plain name
 * is `difference_name`, which may be NULL, holds error weights whatever its numbers. */
void rs_find_embedded(rs_reading *reading, const rs_file_array *second,
                      const char *difference_name);

#endif
