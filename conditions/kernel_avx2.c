#if defined(__x86_64__)
#define LANES 4
#define TARGET __attribute__((target("avx2,fma")))
#else /* never chosen there, but it must compile */
#define LANES 2
#define TARGET
#endif
#include "conditions/kernel_generic.h"

void rs_kernel_use_avx2(rs_tape *tape) {
    tape->forward = forward;
    tape->reverse = reverse;
}
