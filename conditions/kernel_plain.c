#define LANES 2
#define TARGET
#include "conditions/kernel_generic.h"

void rs_kernel_use_plain(rs_tape *tape) {
    tape->forward = forward;
    tape->reverse = reverse;
}
