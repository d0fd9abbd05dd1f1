/* A lead's value to full precision: least squares in one unknown, in balls. */
#ifndef RS_DIAGNOSE_POLISH_H
#define RS_DIAGNOSE_POLISH_H

#include "diagnose/locate.h"

/* log10 of the largest residual among the conditions that the lead seems to meet. */
typedef struct {
    double before, after;
} rs_fit;

/* The radius of `estimate` is how far the conditions leave the value open; it is no proof. False
 * if the iteration does not settle. */
bool rs_polish(arb_t estimate, rs_fit *fit, const rs_standing *standing, const rs_lead *lead,
               rs_clue clue);

/* Bits enough to recognise any fraction that an exact table might hold. */
slong rs_repair_precision(const rs_standing *standing);

#endif
