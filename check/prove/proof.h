/* What `prove` found out about a table. */
#ifndef RS_CHECK_PROVE_PROOF_H
#define RS_CHECK_PROVE_PROOF_H

#include "check/prove/verify/verify.h"
#include "rowsmith/prove.h"

struct rs_proof {
    char *name;
    bool of_pair;        /* so that stability is that of the implicit table */
    bool has_other_sums; /* the table stores abscissae that are not its row sums, and the proof
                            leaves them out */

    /* What `check` finds within its tolerance. An order that the table lacks is -1. */
    rs_claim seen;
    rs_proved_stability seen_stability[2];

    char *reason; /* why nothing is proved; NULL if the rest is set, by the verifier's word */
    rs_claim claim;
    rs_theorem theorem;
    rs_certificate *certificate; /* NULL if the centre is the exact method itself */
    rs_tableau *centre;
};

/* As rs_prove, but stops at the orders and the stability unless `everything` is set. */
rs_status rs_prove_some(rs_proof **proof, const rs_tableau *table, bool everything,
                        const rs_prove_options *options, rs_error *error);

#endif
