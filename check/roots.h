/* The values of one suspect that satisfy one condition. */
#ifndef RS_CHECK_ROOTS_H
#define RS_CHECK_ROOTS_H

#include "check/sketch.h"

enum { RS_MOST_ROOTS = 8 };

/* `program` has one condition. Returns how many roots were found, which may not be all. */
int rs_find_roots(double roots[RS_MOST_ROOTS], const rs_sketch *sketch, const rs_program *program,
                  const rs_suspect *suspect);

#endif
