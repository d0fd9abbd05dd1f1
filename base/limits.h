/* The limits on input. Past one, a reader fails at once and names it. */
#ifndef RS_BASE_LIMITS_H
#define RS_BASE_LIMITS_H

enum {
    RS_MAX_STAGES = 64,
    RS_MAX_ORDER = 14, /* of rk tables; trees/forest.h has lower limits for the other schemes */
    RS_MAX_DIGITS = 10000,
    RS_MAX_INPUT_BYTES = 16 << 20,
    RS_MAX_NESTING = 64,
    RS_MAX_EXPONENT = 100000
};

#endif
