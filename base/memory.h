/* Allocation for objects whose size the input limits bound. It aborts when memory runs out, as
 * GMP and FLINT do. Everything here is released with free(). */
#ifndef RS_BASE_MEMORY_H
#define RS_BASE_MEMORY_H

#include <stddef.h>
#include <stdlib.h>

#define RS_COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* A zeroed array. */
#define RS_NEW(type, count) ((type *)rs_allocate((size_t)(count), sizeof(type)))

/* Makes room in `array`, which has `count` elements, for one more. */
#define RS_GROW(type, array, count)                                                                \
    ((array) = (type *)rs_grow(array, (size_t)(count), sizeof(type)))

__attribute__((returns_nonnull, malloc)) void *rs_allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) void *rs_reallocate(void *memory, size_t bytes);

/* Doubles the array whenever `count` is a power of two, so no capacity need be stored. The array
 * must have been grown this way from NULL. */
__attribute__((returns_nonnull)) void *rs_grow(void *array, size_t count, size_t size);

/* NULL stays NULL. */
char *rs_copy_string(const char *string);

#endif
