#include "import/roles/pool.h"

#include "base/memory.h"
#include "base/text.h"

static void *keep(rs_pool *pool, void *block) {
    RS_GROW(void *, pool->blocks, pool->block_count);
    return pool->blocks[pool->block_count++] = block;
}

void *rs_pool_allocate(rs_pool *pool, size_t count, size_t size) {
    return keep(pool, rs_allocate(count, size));
}

const char *rs_pool_format(rs_pool *pool, const char *format, ...) {
    rs_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&text, format, arguments);
    va_end(arguments);
    return keep(pool, rs_text_take(&text));
}

rs_number *rs_pool_number(rs_pool *pool) {
    rs_number *number = RS_POOL_NEW(pool, rs_number, 1);
    rs_number_init(number);
    RS_GROW(rs_number *, pool->numbers, pool->number_count);
    return pool->numbers[pool->number_count++] = number;
}

void rs_pool_release(rs_pool *pool) {
    for (int k = 0; k < pool->number_count; k++)
        rs_number_clear(pool->numbers[k]);
    for (int k = 0; k < pool->block_count; k++)
        free(pool->blocks[k]);
    free((void *)pool->numbers);
    free((void *)pool->blocks);
    *pool = (rs_pool){0};
}
