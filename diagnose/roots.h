/* The values of one suspect that satisfy one condition. */
#ifndef RS_DIAGNOSE_ROOTS_H
#define RS_DIAGNOSE_ROOTS_H

#include "diagnose/sketch.h"

enum { RS_MOST_ROOTS = 16 };

/* `program` has one condition. Returns how many roots were found, which may not be all. */
int rs_find_roots(double roots[RS_MOST_ROOTS], const rs_sketch *sketch, const rs_program *program,
                  const rs_suspect *suspect);

/* Values of the transformed form's gamma at which b . c^k = 1 / (k + 1) for some k. The conditions
 * of low order may not do: where a method tolerates a wrong Jacobian, gamma is their multiple root.
 */
int rs_find_gammas(double roots[RS_MOST_ROOTS], const rs_sketch *sketch, const rs_suspect *gamma);

#endif
