/* The search for a certificate: ties, then relations, then a box. */
#ifndef RS_CHECK_PROVE_SEARCH_H
#define RS_CHECK_PROVE_SEARCH_H

#include "check/prove/state.h"

typedef struct {
    rs_certificate *certificate; /* made also on failure */
    char *failure;               /* why the search failed, or NULL; the caller frees both */
    int dependent;               /* equations that are too many; INT_MAX if it did not get so far */
    double work;
} rs_search_result;

/* Finds equations with a regular Jacobian that seem to imply the claim, and a box around their
 * root. */
rs_search_result rs_search_certificate(const rs_claim *claim, const rs_tableau *table,
                                       const rs_search_plan *plan);

/* Safe on NULL. */
void rs_certificate_free(rs_certificate *certificate);

#endif
