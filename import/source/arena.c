#include "import/source/arena.h"

#include <stddef.h>
#include <strings.h>

#include "base/memory.h"

/* Under AddressSanitizer each piece is allocated alone, so that overruns are seen. */
#if defined(__SANITIZE_ADDRESS__)
#define PIECES_APART 1
#elif defined(__has_feature)
#define PIECES_APART __has_feature(address_sanitizer)
#else
#define PIECES_APART 0
#endif

enum { BLOCK_BYTES = 1 << 16, MAX_PHRASE = 200, FIRST_CAPACITY = 2 };

typedef struct block {
    struct block *next;
    size_t size;
    char bytes[];
} block;

typedef struct fraction {
    fmpq value;
    struct fraction *next;
} fraction;

struct rs_arena {
    block *blocks;
    char *free_bytes;
    size_t room, bytes;
    rs_arena *lasting;
    fraction *fractions;
    const char **strings;
    size_t string_count, string_capacity;
};

struct rs_map_slot {
    const void *key;
    int number;
};

rs_arena *rs_arena_new(rs_arena *lasting) {
    rs_arena *arena = RS_NEW(rs_arena, 1);
    arena->lasting = lasting ? lasting : arena;
    return arena;
}

rs_arena *rs_arena_lasting(rs_arena *arena) {
    return arena->lasting;
}

size_t rs_arena_bytes(const rs_arena *arena) {
    return arena->bytes;
}

static void release_since(rs_arena *arena, const rs_arena *earlier) {
    for (; arena->fractions != earlier->fractions; arena->fractions = arena->fractions->next)
        fmpq_clear(&arena->fractions->value);
    while (arena->bytes > earlier->bytes) {
        block *last = arena->blocks;
        arena->blocks = last->next;
        arena->bytes -= sizeof(block) + last->size;
        free(last);
    }
}

void rs_arena_free(rs_arena *arena) {
    if (!arena)
        return;
    release_since(arena, &(rs_arena){0});
    free(arena->strings);
    free(arena);
}

static char *new_block(rs_arena *arena, size_t size) {
    block *fresh = rs_allocate(1, sizeof(block) + size);
    *fresh = (block){arena->blocks, size};
    arena->blocks = fresh;
    arena->bytes += sizeof(block) + size;
    return fresh->bytes;
}

/* One block, with the arena's own fields and then the contents of its blocks. */
rs_arena *rs_arena_save(const rs_arena *arena) {
    rs_arena *saved = rs_arena_new(NULL);
    char *at = new_block(saved, sizeof *arena + arena->bytes);
    memcpy(at, arena, sizeof *arena);
    at += sizeof *arena;
    for (const block *b = arena->blocks; b; at += b->size, b = b->next)
        memcpy(at, b->bytes, b->size);
    return saved;
}

void rs_arena_restore(rs_arena *arena, const rs_arena *saved) {
    rs_arena earlier;
    memcpy(&earlier, saved->blocks->bytes, sizeof earlier);
    release_since(arena, &earlier);
    *arena = earlier;
    const char *at = saved->blocks->bytes + sizeof earlier;
    for (block *b = arena->blocks; b; at += b->size, b = b->next)
        memcpy(b->bytes, at, b->size);
}

void *rs_arena_take(rs_arena *arena, size_t count, size_t size) {
    if (PIECES_APART || count * size > BLOCK_BYTES / 8)
        return new_block(arena, count * size);
    const size_t bytes = (count * size + 7) / 8 * 8;
    if (bytes >= arena->room) {
        arena->free_bytes = new_block(arena, BLOCK_BYTES);
        arena->room = BLOCK_BYTES;
    }
    arena->free_bytes += bytes;
    arena->room -= bytes;
    return arena->free_bytes - bytes;
}

/* The capacity is kept in the word before the array. */
void *rs_arena_grow(rs_arena *arena, void *array, size_t count, size_t size) {
    if (array && count < ((const size_t *)array)[-1])
        return array;
    const size_t capacity = count ? 2 * count : FIRST_CAPACITY;
    size_t *header = rs_arena_take(arena, 1, sizeof(size_t) + capacity * size);
    *header = capacity;
    if (array)
        memcpy(header + 1, array, count * size);
    return header + 1;
}

fmpq *rs_arena_fraction(rs_arena *arena) {
    fraction *fresh = RS_TAKE(arena, fraction, 1);
    fmpq_init(&fresh->value);
    fresh->next = arena->fractions;
    arena->fractions = fresh;
    return &fresh->value;
}

static const char **string_slot(const rs_arena *arena, const char *bytes, size_t length) {
    uint64_t hash = 14695981039346656037U; /* FNV-1a */
    for (size_t k = 0; k < length; k++)
        hash = (hash ^ (unsigned char)bytes[k]) * 1099511628211U;
    for (hash ^= hash >> 32;; hash++) {
        const char **slot = &arena->strings[hash & (arena->string_capacity - 1)];
        if (!*slot || (strncmp(*slot, bytes, length) == 0 && !(*slot)[length]))
            return slot;
    }
}

const char *rs_arena_intern(rs_arena *arena, const char *bytes, size_t length) {
    arena = arena->lasting;
    if (2 * arena->string_count >= arena->string_capacity) {
        const char **old = arena->strings;
        const size_t old_capacity = arena->string_capacity;
        arena->string_capacity = old_capacity ? 2 * old_capacity : 256;
        arena->strings = RS_NEW(const char *, arena->string_capacity);
        for (size_t k = 0; k < old_capacity; k++)
            if (old[k])
                *string_slot(arena, old[k], strlen(old[k])) = old[k];
        free(old);
    }
    const char **slot = string_slot(arena, bytes, length);
    if (!*slot) {
        *slot = memcpy(RS_TAKE(arena, char, length + 1), bytes, length);
        arena->string_count++;
    }
    return *slot;
}

const char *rs_arena_name(rs_arena *arena, const char *string) {
    return rs_arena_intern(arena, string, strlen(string));
}

const char *rs_arena_format(rs_arena *arena, const char *format, ...) {
    char buffer[MAX_PHRASE + 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(buffer, sizeof buffer, format, arguments);
    va_end(arguments);
    size_t length = strlen(buffer);
    if (length > MAX_PHRASE)
        for (length = MAX_PHRASE; length && (buffer[length] & 0xC0) == 0x80;)
            length--;
    return rs_arena_intern(arena, buffer, length);
}

static struct rs_map_slot *map_slot(const rs_map *map, const void *key) {
    for (uint64_t hash = (uintptr_t)key * 11400714819323198485U >> 32;; hash++) {
        struct rs_map_slot *slot = &map->slots[hash & (map->capacity - 1)];
        if (!slot->key || slot->key == key)
            return slot;
    }
}

int rs_map_get(const rs_map *map, const void *key) {
    const struct rs_map_slot *slot = map->count ? map_slot(map, key) : NULL;
    return slot && slot->key ? slot->number : -1;
}

void rs_map_put(rs_arena *arena, rs_map *map, const void *key, int number) {
    if (2 * map->count >= map->capacity) {
        const rs_map old = *map;
        map->capacity = old.capacity ? 2 * old.capacity : 8;
        map->slots = RS_TAKE(arena, struct rs_map_slot, map->capacity);
        for (size_t k = 0; k < old.capacity; k++)
            if (old.slots[k].key)
                *map_slot(map, old.slots[k].key) = old.slots[k];
    }
    struct rs_map_slot *slot = map_slot(map, key);
    map->count += !slot->key;
    *slot = (struct rs_map_slot){key, number};
}

bool rs_among(const char *word, const char *words) {
    if (!word || !*word || !words)
        return false;
    for (const char *at = strchr(words, *word); at; at = strchr(at + 1, *word)) {
        if (at != words && at[-1] != ' ')
            continue;
        size_t k = 1;
        while (word[k] && word[k] != ' ' && word[k] == at[k])
            k++;
        if (!word[k] && (at[k] == ' ' || !at[k]))
            return true;
    }
    return false;
}

bool rs_spells_one_of(const char *word, size_t length, const char *words) {
    while (words && *words) {
        size_t span = 0;
        while (words[span] && words[span] != ' ')
            span++;
        if (span == length && strncasecmp(words, word, length) == 0)
            return true;
        words += span + (words[span] == ' ');
    }
    return false;
}

bool rs_mentions(const char *name, const char *parts) {
    while (name && *parts) {
        const size_t length = strcspn(parts, " ");
        for (size_t k = 0; k < MAX_PHRASE && name[k]; k++)
            if ((name[k] | 0x20) == (*parts | 0x20) && strncasecmp(name + k, parts, length) == 0)
                return true;
        parts += length + (parts[length] == ' ');
    }
    return false;
}
