/* Gathering the coefficients of the forms of tableau/stored_form.h. The table of layouts names
 * these. The array that they are given is the first of the form's: alpha, A or gamma1. */
#ifndef RS_IMPORT_ROLES_STORED_FORMS_H
#define RS_IMPORT_ROLES_STORED_FORMS_H

#include "import/roles/storage.h"
#include "tableau/build.h"

/* For these the variant chooses the second vector, among those of a fitting length. */
enum { RS_MOST_PARTNERS = 8 };
rs_unpacker rs_unpack_2n, rs_unpack_2r, rs_unpack_2c;

rs_unpacker rs_unpack_shu_osher, rs_unpack_3s;

/* Whether an array that cannot be a stage matrix may yet be the first of such a form. */
bool rs_may_start_stored_form(const rs_file_array *array);

/* Reports the first stage of the builder's table that takes more or less than all of the starting
 * value. The Butcher tableau cannot show that. */
void rs_check_stored_form(rs_builder *builder);

#endif
