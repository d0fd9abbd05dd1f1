/* From an estimate of what an entry should be to the number that its author meant. */
#ifndef RS_DIAGNOSE_SLIPS_H
#define RS_DIAGNOSE_SLIPS_H

#include "check/standard.h"

/* The likelier kinds come first. */
typedef enum {
    RS_SLIP_DIGIT,
    RS_SLIP_SIGN,
    RS_SLIP_SWAP,
    RS_SLIP_POINT,
    RS_SLIP_LENGTH,
    RS_SLIP_FRACTION,
    RS_SLIP_ROUNDED, /* right to its last digit, but too short */
    RS_SLIP_NONE
} rs_slip;

/* Sets a number within the ball: one typing slip away from `given`, or a short decimal or simple
 * fraction, or else the midpoint to the standard's digits. Returns the slip that explains it. */
rs_slip rs_restore(rs_number *meant, const rs_number *given, const arb_t estimate,
                   rs_standard standard);

/* Such as "one digit is wrong"; NULL for RS_SLIP_NONE. */
const char *rs_slip_text(rs_slip slip);

#endif
