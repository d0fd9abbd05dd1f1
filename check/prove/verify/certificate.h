/* What the search hands to the verifier. */
#ifndef RS_CHECK_PROVE_VERIFY_CERTIFICATE_H
#define RS_CHECK_PROVE_VERIFY_CERTIFICATE_H

#include "check/prove/verify/claim.h"
#include "check/prove/verify/facts.h"

typedef struct {
    rs_claim claim;
    rs_layout layout;
    rs_algebra algebra;     /* the verifier takes only the list of monomials */
    rs_facts facts;         /* only their numbers */
    rs_relation *relations; /* only their starts and powers */
    rs_identity *identities;
    int relation_count, identity_count;

    int *equations; /* the facts whose common root is to be found */
    int *solved;    /* as many unknowns, which range over the box; the others are fixed */
    int equation_count;
    arb_ptr centre; /* its midpoints give each unknown */
    int unknown_count;
    mag_t radius; /* of the box */
    slong precision;
} rs_certificate;

/* Whether the layout has the table's shape, every index points at something, each monomial is of a
 * kind that algebra.h lists, and no unknown is solved for twice. */
bool rs_certificate_is_well_formed(const rs_certificate *certificate, const rs_tableau *table);

/* All unknowns, as exact points and as balls. Release them with _arb_vec_clear. */
arb_ptr rs_certificate_centre(const rs_certificate *certificate);
arb_ptr rs_certificate_box(const rs_certificate *certificate);

#endif
