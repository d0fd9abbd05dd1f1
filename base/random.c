#include "base/random.h"

#include <math.h>

uint64_t rs_random_bits(rs_random *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

rs_random rs_random_stream(uint64_t seed, uint64_t stream) {
    rs_random random = {seed};
    random.state = rs_random_bits(&random) ^ stream;
    random.state = rs_random_bits(&random);
    return random;
}

int rs_random_below(rs_random *random, int bound) {
    return (int)(rs_random_bits(random) % (uint64_t)bound);
}

double rs_random_uniform(rs_random *random) {
    return ((double)(rs_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

double rs_random_normal(rs_random *random) {
    const double radius = sqrt(-2 * log(rs_random_uniform(random)));
    return radius * cos(2 * M_PI * rs_random_uniform(random));
}
