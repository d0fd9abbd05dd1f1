/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef RS_BASE_RANDOM_H
#define RS_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} rs_random;

/* Streams of one seed are unrelated, so stream k needs no earlier stream to have run. */
rs_random rs_random_stream(uint64_t seed, uint64_t stream);

uint64_t rs_random_bits(rs_random *random);
int rs_random_below(rs_random *random, int bound);
double rs_random_uniform(rs_random *random); /* in (0, 1) */
double rs_random_normal(rs_random *random);

#endif
