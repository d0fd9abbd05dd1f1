/* The verifier: the only code that may say that something is proved. It takes a certificate from
 * the search and trusts none of it. docs/mathematics.md gives the argument.
 *
 * Read this folder in the order layout, algebra, values, facts, claim, stability, verify. */
#ifndef RS_CHECK_PROVE_VERIFY_VERIFY_H
#define RS_CHECK_PROVE_VERIFY_VERIFY_H

#include "check/prove/verify/claim.h"
#include "check/prove/verify/stability.h"

typedef struct {
    int relation, monomial;
    int fact; /* that it is solved for */
} rs_identity;

typedef struct {
    rs_claim claim;
    rs_layout layout;
    rs_algebra algebra;     /* the verifier takes only the list of monomials */
    rs_facts facts;         /* only their numbers */
    rs_relation *relations; /* only their vectors */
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

typedef struct {
    double log10_radius; /* bounds the distance of each entry of the exact table from the given */
    rs_proved_stability stability[2]; /* by RS_WEIGHT_MAIN and RS_WEIGHT_EMBEDDED */
} rs_theorem;

/* Returns NULL if an exact method near the table meets the certificate's claim, and sets what else
 * is proved of that method. Otherwise it returns the step that failed, as a sentence. */
const char *rs_verify(rs_theorem *theorem, const rs_certificate *certificate,
                      const rs_tableau *table);

/* The same for an exact method that is given in fractions, with the shape and form of the table. */
const char *rs_verify_fractions(rs_theorem *theorem, const rs_claim *claim, const rs_tableau *exact,
                                const rs_tableau *table);

/* The balls of all unknowns. Release them with _arb_vec_clear. */
arb_ptr rs_certificate_box(const rs_certificate *certificate);

#endif
