/* Values as the reader of an evaluated file sees them: copies that later writes leave alone. */
#ifndef RS_IMPORT_SOURCE_SHOW_H
#define RS_IMPORT_SOURCE_SHOW_H

#include "import/source/machine.h"

const rs_value *rs_show(rs_machine *m, const rs_item *item);

/* Whether a variable holds something to show: not a function, type, class or imported name. */
bool rs_is_shown(const rs_cell *cell);

/* Whether there is a number anywhere in it, or in the call that made it. */
bool rs_value_has_number(const rs_value *value);

#endif
