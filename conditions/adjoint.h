/* Symbolic reverse-mode differentiation of a program. */
#ifndef RS_CONDITIONS_ADJOINT_H
#define RS_CONDITIONS_ADJOINT_H

#include "conditions/kernel.h"

/* Appends the adjoint nodes of every condition to `program`, and fills the rows and terms. */
void rs_tape_differentiate(rs_tape *tape, rs_program *program);

#endif
