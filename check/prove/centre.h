/* The exact method as a table: in fractions where small ones fit, or else the centre of its box. */
#ifndef RS_CHECK_PROVE_CENTRE_H
#define RS_CHECK_PROVE_CENTRE_H

#include "check/prove/verify/verify.h"

/* The simplest fractions that round to the entries, or NULL if some entry has none so simple that
 * it can hardly be chance. */
rs_tableau *rs_nearest_fractions(const rs_tableau *table, int digits);

/* For a certificate that was verified. */
rs_tableau *rs_centre_of_box(const rs_certificate *certificate, const rs_tableau *table,
                             int digits);

#endif
