/* Compiled by tools/scripts/validate-header.sh, which includes the header and defines NAMED(key)
 * and MACRO(KEY) to give its identifiers. */
#include "arrays.h"

#if MACRO(HAS_FLOAT128)
#define QUADS(key) (const quad *)&NAMED(key##_q)
#else
#define QUADS(key) 0
#endif

/* clang-format off */
#define ARRAY(key) \
    {#key, sizeof NAMED(key) / (sizeof(double)), (const double *)&NAMED(key), \
     (const long double *)&NAMED(key##_l), QUADS(key), (const char *const *)&NAMED(key##_str)}
#define BOTH(key) ARRAY(explicit_##key), ARRAY(implicit_##key)

const header_contents header = {
    MACRO(SCHEME), MACRO(TRANSFORMED), MACRO(STAGES), MACRO(DIGITS),
    MACRO(ORDER), MACRO(EMBEDDED_ORDER), MACRO(DAE_ORDER), MACRO(DENSE_ORDER),
    {
#if MACRO(PAIRED)
        BOTH(alpha), BOTH(b), BOTH(alpha_sums),
#if MACRO(HAS_EMBEDDED)
        BOTH(bhat),
#endif
#if MACRO(DENSE_ROWS)
        BOTH(dense),
#endif
#elif MACRO(TRANSFORMED)
        ARRAY(a), ARRAY(c), ARRAY(m), ARRAY(alpha_sums),
#if MACRO(HAS_EMBEDDED)
        ARRAY(e),
#endif
#if MACRO(DENSE_ROWS)
        ARRAY(h),
#endif
#else
        ARRAY(alpha), ARRAY(b), ARRAY(alpha_sums),
#if MACRO(HAS_EMBEDDED)
        ARRAY(bhat),
#endif
#if MACRO(DENSE_ROWS)
        ARRAY(dense),
#endif
#endif
#if MACRO(HAS_COUPLING)
        ARRAY(gamma), ARRAY(gamma_sums),
#endif
    }};
/* clang-format on */
