/* Applying every relation wherever it fits. A relation rewrites one monomial, its side. Each number
 * that has this side gives an identity, and the numbers that the identity brings in are facts too.
 */
#ifndef RS_CHECK_PROVE_CLOSURE_H
#define RS_CHECK_PROVE_CLOSURE_H

#include "check/prove/state.h"

/* The pointer is good until the next call of any function here. */
rs_monomial_notes *rs_notes_on(rs_search *search, int monomial);

/* Makes a number follow from the facts, and clears it. */
void rs_assume(rs_search *search, rs_polynomial *number);

/* The same if it seems to vanish at the table. Returns whether it does. */
bool rs_assume_if_true(rs_search *search, rs_polynomial *number);

/* Assumes that a vector vanishes, and clears it. */
void rs_assume_relation(rs_search *search, int side, rs_polynomial *vector);

/* The same for (B^T - gamma I)^power times a vector. */
void rs_assume_power(rs_search *search, int side, rs_polynomial *start, int power);

/* Adds the identity of the side's relation with a monomial that no number pairs it with. */
void rs_ask_for_identity(rs_search *search, int side, int monomial);

/* Draws the identities that the assumptions so far lead to. */
void rs_close(rs_search *search);

/* Whether the facts make first . second a fraction, which it then sets. */
bool rs_known_dot(fmpq_t value, rs_search *search, int first, int second);

/* Whether an entry of a monomial seems to be 0, or the exact solution's value at a stage with
 * c = 1. It sets that value. */
bool rs_likely_entry(fmpq_t value, rs_search *search, int monomial, int stage);

#endif
