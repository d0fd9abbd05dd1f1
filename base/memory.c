#include "base/memory.h"

#include <string.h>

#include "rowsmith/base.h"

static void *checked(void *memory) {
    if (!memory)
        abort();
    return memory;
}

void *rs_allocate(size_t count, size_t size) {
    return checked(calloc(count ? count : 1, size));
}

void *rs_reallocate(void *memory, size_t bytes) {
    return checked(realloc(memory, bytes ? bytes : 1));
}

void *rs_grow(void *array, size_t count, size_t size) {
    if (count & (count - 1))
        return array;
    return rs_reallocate(array, (count ? 2 * count : 1) * size);
}

char *rs_copy_string(const char *string) {
    return string ? checked(strdup(string)) : NULL;
}

void rs_free(void *memory) {
    free(memory);
}
