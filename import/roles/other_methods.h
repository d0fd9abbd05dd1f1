/* Coefficients of methods that look like tableaus and are not. Each function returns a sentence
 * that names the kind of method, or NULL. */
#ifndef RS_IMPORT_ROLES_OTHER_METHODS_H
#define RS_IMPORT_ROLES_OTHER_METHODS_H

#include "import/roles/companions.h"
#include "import/roles/estimate.h"

const char *rs_recognise_nystrom(const rs_companions *all, rs_pool *pool);

const char *rs_recognise_general_linear(const rs_companions *all, rs_pool *pool);

/* `array` is the first of the method's arrays; the others are sought in the group. */
const char *rs_recognise_low_storage(const rs_file_array *array, const rs_group *group,
                                     rs_estimator *estimator, rs_pool *pool);
const char *rs_recognise_multistep(const rs_file_array *array, const rs_group *group,
                                   rs_pool *pool);

#endif
