/* Memory that is released all at once, with interned strings and a map on pointers. */
#ifndef RS_IMPORT_SOURCE_ARENA_H
#define RS_IMPORT_SOURCE_ARENA_H

#include <stdbool.h>
#include <string.h>

#include "base/number.h"

typedef struct rs_arena rs_arena;

/* Its strings belong to `lasting`, which must outlive it, or to itself if that is NULL. */
rs_arena *rs_arena_new(rs_arena *lasting);

/* Safe on NULL. */
void rs_arena_free(rs_arena *arena);
rs_arena *rs_arena_lasting(rs_arena *arena);
size_t rs_arena_bytes(const rs_arena *arena);

/* A copy of all that an arena holds, to be freed like one. Restoring it releases what was taken
 * since, and undoes every write to the rest. */
rs_arena *rs_arena_save(const rs_arena *arena);
void rs_arena_restore(rs_arena *arena, const rs_arena *saved);

/* A zeroed array. */
#define RS_TAKE(arena, type, count) ((type *)rs_arena_take(arena, (size_t)(count), sizeof(type)))

/* A new struct, from the items of its initialiser. */
#define RS_MAKE(arena, type, ...)                                                                  \
    ((type *)memcpy(RS_TAKE(arena, type, 1), &(type){__VA_ARGS__}, sizeof(type)))

/* Appends to an array that has been grown only this way. It may have been shortened since. */
#define RS_APPEND(arena, type, array, count, element)                                              \
    ((array) = (type *)rs_arena_grow(arena, array, (size_t)(count), sizeof(type)),                 \
     (array)[count] = (element), (count)++)

__attribute__((returns_nonnull)) void *rs_arena_take(rs_arena *arena, size_t count, size_t size);
__attribute__((returns_nonnull)) void *rs_arena_grow(rs_arena *arena, void *array, size_t count,
                                                     size_t size);

/* Initialised to 0, and cleared with the arena. */
fmpq *rs_arena_fraction(rs_arena *arena);

/* Equal strings get the same pointer. */
const char *rs_arena_intern(rs_arena *arena, const char *bytes, size_t length);
const char *rs_arena_name(rs_arena *arena, const char *string);

/* A phrase or label, cut after 200 bytes. It is interned too. */
RS_PRINTF(2) const char *rs_arena_format(rs_arena *arena, const char *format, ...);

/* Zero it to start. */
typedef struct {
    struct rs_map_slot *slots;
    size_t count, capacity;
} rs_map;

/* The number stored under `key`, or -1. */
int rs_map_get(const rs_map *map, const void *key);
void rs_map_put(rs_arena *arena, rs_map *map, const void *key, int number);

/* False if `text` is NULL. */
static inline bool rs_same(const char *text, const char *word) {
    return text && text[0] == word[0] && strcmp(text, word) == 0;
}

/* Whether `word` is among the space-separated `words`. Either may be NULL. */
bool rs_among(const char *word, const char *words);

/* The same in any case, for `length` bytes of a text or for all of it. */
bool rs_spells_one_of(const char *word, size_t length, const char *words);
static inline bool rs_is_one_of(const char *word, const char *words) {
    return rs_spells_one_of(word, strlen(word), words);
}

/* Whether `name` contains one of the space-separated lower-case `parts`, in any case. */
bool rs_mentions(const char *name, const char *parts);

#endif
