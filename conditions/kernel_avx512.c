#if defined(__x86_64__)
#define LANES 8
#define TARGET __attribute__((target("avx512f")))
#else /* never chosen there, but it must compile */
#define LANES 2
#define TARGET
#endif
#include "conditions/kernel_generic.h"

void rs_kernel_use_avx512(rs_tape *tape) {
    tape->forward = forward;
    tape->reverse = reverse;
}
