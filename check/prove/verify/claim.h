/* What a proof claims, and the conditions of that claim. They come from the same programs that
 * `check` runs. */
#ifndef RS_CHECK_PROVE_VERIFY_CLAIM_H
#define RS_CHECK_PROVE_VERIFY_CLAIM_H

#include "check/orders.h"
#include "check/prove/verify/algebra.h"

typedef struct {
    int order[RS_CLAIMABLE_ORDERS]; /* by rs_order_id; 0 claims nothing */
    unsigned p, dense_p;            /* sets of rs_p_bit */
} rs_claim;

/* Starts the program of all the conditions. False, with the program started and incomplete, if the
 * claim needs weights that the table lacks or a P condition of another scheme. P7 to P9 stand for
 * what they should only if B has one gamma on its diagonal. */
bool rs_compile_claim(rs_program *program, const rs_claim *claim, const rs_tableau *table);

/* One number for each condition, or NULL if the program has N and the layout several gammas. The
 * caller clears and frees them. */
rs_polynomial *rs_translate_conditions(rs_algebra *algebra, const rs_program *program,
                                       const rs_tableau *table);

#endif
