/* The text of a tie: sums of numbers and blocks of entries, on both sides of '='. */
#ifndef RS_DERIVE_TIES_H
#define RS_DERIVE_TIES_H

#include "base/cursor.h"
#include "derive/unknowns.h"

/* Parses and imposes a tie such as "alpha[s] = beta[s-1]". The outcome is in the cursor. */
void rs_impose_tie(rs_unknowns *unknowns, rs_cursor *cursor);

#endif
