#include "integrate/pool.h"

#include "base/memory.h"

mpfr_ptr rs_pool_take(rs_pool *pool) {
    if (pool->used == pool->count) {
        RS_GROW(mpfr_ptr, pool->numbers, pool->count);
        mpfr_ptr number = pool->numbers[pool->count++] = RS_NEW(__mpfr_struct, 1);
        mpfr_init2(number, pool->precision);
    }
    return pool->numbers[pool->used++];
}

void rs_pool_clear(rs_pool *pool) {
    for (int k = 0; k < pool->count; k++) {
        mpfr_clear(pool->numbers[k]);
        free(pool->numbers[k]);
    }
    free(pool->numbers);
}
