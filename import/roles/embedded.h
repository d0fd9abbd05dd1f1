/* Finding the embedded weights, or the error weights, that go with a reading's weights. */
#ifndef RS_IMPORT_ROLES_EMBEDDED_H
#define RS_IMPORT_ROLES_EMBEDDED_H

#include "import/roles/reading.h"

/* `second` is a row that the layout puts under the weights, or NULL. False if the reading takes a
 * row of its matrix for the weights although some vector is as good. */
bool rs_find_embedded(rs_reading *reading, const rs_file_array *second,
                      const char *difference_name);

#endif
