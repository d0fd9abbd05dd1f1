/* What `prove` found out about a table. */
#ifndef RS_CHECK_PROVE_PROOF_H
#define RS_CHECK_PROVE_PROOF_H

#include "check/prove/verify/verify.h"
#include "rowsmith/prove.h"

struct rs_proof {
    char *name;
    bool of_pair; /* so that stability is that of the implicit table */

    /* What `check` finds within its tolerance. An order that the table lacks is -1. */
    rs_claim seen;
    rs_proved_stability seen_stability[2];

    char *reason; /* why nothing is proved; NULL if the rest is set, by the verifier's word */
    rs_claim claim;
    rs_theorem theorem;
    bool in_fractions; /* the centre is the exact method itself */
    int equations;
    rs_tableau *centre;
};

#endif
