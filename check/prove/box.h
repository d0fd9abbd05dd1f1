/* The box of a certificate, around a root of its equations. */
#ifndef RS_CHECK_PROVE_BOX_H
#define RS_CHECK_PROVE_BOX_H

#include "check/prove/verify/certificate.h"

/* The precision that a box of so many decimal places needs. */
slong rs_box_precision(int digits, int stages);

/* Moves the centre to the root by Newton's iteration, and sets the radius to less than 10^-digits.
 * False if the iteration does not converge. */
bool rs_find_box(rs_certificate *certificate, int digits);

#endif
