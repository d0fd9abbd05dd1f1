/* The values of one entry that satisfy one condition. */
#ifndef RS_CHECK_DIAGNOSE_ROOTS_H
#define RS_CHECK_DIAGNOSE_ROOTS_H

#include "check/diagnose/doubles.h"

enum { RS_MOST_ROOTS = 16 };

/* `program` has one condition. Returns how many roots were found, which may not be all. */
int rs_find_roots(double roots[RS_MOST_ROOTS], const rs_doubles *doubles, const rs_program *program,
                  const rs_candidate_entry *candidate);

/* Values of the transformed form's gamma at which b . c^k = 1 / (k + 1) for some k. The conditions
 * of low order may not do: where a method tolerates a wrong Jacobian, gamma is their multiple root.
 */
int rs_find_gammas(double roots[RS_MOST_ROOTS], const rs_doubles *doubles,
                   const rs_candidate_entry *gamma);

#endif
