/* The search for a certificate: ties, then relations, then a box. */
#ifndef RS_CHECK_PROVE_SEARCH_H
#define RS_CHECK_PROVE_SEARCH_H

#include "check/prove/state.h"

/* Finds equations with a regular Jacobian that seem to imply the claim, and a box around their
 * root. Returns NULL, or why it failed; the caller frees that. The certificate is made either way.
 */
char *rs_search_certificate(rs_certificate **certificate, const rs_claim *claim,
                            const rs_tableau *table, const rs_search_plan *plan);
void rs_certificate_free(rs_certificate *certificate);

#endif
