/* Memory and numbers that are released together. Zero it to start. */
#ifndef RS_IMPORT_ROLES_POOL_H
#define RS_IMPORT_ROLES_POOL_H

#include "base/number.h"

typedef struct {
    void **blocks;
    rs_number **numbers;
    int block_count, number_count;
} rs_pool;

/* A zeroed array. */
#define RS_POOL_NEW(pool, type, count)                                                             \
    ((type *)rs_pool_allocate(pool, (size_t)(count), sizeof(type)))

__attribute__((returns_nonnull)) void *rs_pool_allocate(rs_pool *pool, size_t count, size_t size);
RS_PRINTF(2) const char *rs_pool_format(rs_pool *pool, const char *format, ...);
/* A zero. */
rs_number *rs_pool_number(rs_pool *pool);

void rs_pool_release(rs_pool *pool);

#endif
