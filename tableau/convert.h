/* Changing the form of a table whose accuracy is known. */
#ifndef RS_TABLEAU_CONVERT_H
#define RS_TABLEAU_CONVERT_H

#include "tableau/tableau.h"

/* As rs_tableau_convert, which goes by the length of the decimals. Here the table is good for
 * `digits` digits, or exact if that is 0, unless it states digits of its own. The result states
 * them too if its text no longer shows them. */
rs_status rs_tableau_convert_at(rs_tableau **result, const rs_tableau *table, rs_form form,
                                int digits, rs_error *error);

#endif
