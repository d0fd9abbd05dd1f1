/* From an estimate of what an entry should be to the number that its author meant. */
#ifndef RS_CHECK_DIAGNOSE_TYPOS_H
#define RS_CHECK_DIAGNOSE_TYPOS_H

#include "check/accuracy.h"

/* The likelier kinds come first. */
typedef enum {
    RS_TYPO_DIGIT,
    RS_TYPO_SIGN,
    RS_TYPO_SWAP,
    RS_TYPO_POINT,
    RS_TYPO_LENGTH,
    RS_TYPO_FRACTION,
    RS_TYPO_ROUNDED, /* right to its last digit, but too short */
    RS_TYPO_NONE
} rs_typo;

/* Sets a number within the ball: one typo away from `given`, or a short decimal or simple
 * fraction, or else the midpoint to the table's digits. Returns the typo that explains it. */
rs_typo rs_restore(rs_number *meant, const rs_number *given, const arb_t estimate,
                   rs_accuracy accuracy);

/* Such as "one digit is wrong"; NULL for RS_TYPO_NONE. */
const char *rs_typo_text(rs_typo typo);

#endif
