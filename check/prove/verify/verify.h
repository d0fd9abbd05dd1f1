/* The verifier: the only code that may say that something is proved. It takes a certificate from
 * the search and trusts none of it. docs/mathematics.md gives the argument.
 *
 * Read this folder in the order layout, algebra, values, facts, claim, stability, certificate,
 * verify. */
#ifndef RS_CHECK_PROVE_VERIFY_VERIFY_H
#define RS_CHECK_PROVE_VERIFY_VERIFY_H

#include "check/prove/verify/certificate.h"
#include "check/prove/verify/stability.h"

typedef struct {
    double log10_radius; /* bounds the distance of each entry of the exact table from the given */
    rs_proved_stability stability[2]; /* by RS_WEIGHT_MAIN and RS_WEIGHT_EMBEDDED */
} rs_theorem;

/* Returns NULL if an exact method near the table meets the certificate's claim, and sets what else
 * is proved of that method. Otherwise it returns the step that failed, as a sentence. */
const char *rs_verify(rs_theorem *theorem, const rs_certificate *certificate,
                      const rs_tableau *table);

/* The same for an exact method that is given in fractions, with the shape and form of the table.
 * Any row sums that it stores must be the true ones. */
const char *rs_verify_fractions(rs_theorem *theorem, const rs_claim *claim, const rs_tableau *exact,
                                const rs_tableau *table);

#endif
