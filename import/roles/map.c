#include "import/roles/map.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/suggest.h"

static const struct {
    const char *key;
    rs_word word;
} roles[] = {{"alpha", RS_WORD_A},
             {"a", RS_WORD_A},
             {"gamma", RS_WORD_GAMMA},
             {"c", RS_WORD_C},
             {"b", RS_WORD_B},
             {"m", RS_WORD_M},
             {"bhat", RS_WORD_EMBEDDED},
             {"e", RS_WORD_DIFFERENCE},
             {"dense", RS_WORD_DENSE},
             {"h", RS_WORD_H},
             {"alpha_sums", RS_WORD_NODES},
             {"gamma_sums", RS_WORD_GAMMA_SUMS},
             {"order", RS_WORD_ORDER},
             {"embedded_order", RS_WORD_EMBEDDED_ORDER},
             {"dae_order", RS_WORD_DAE_ORDER},
             {"dense_order", RS_WORD_DENSE_ORDER},
             {"stages", RS_WORD_STAGES}};

static const char *trimmed(const char *start, size_t length, rs_pool *pool) {
    for (; length && isspace((unsigned char)*start); length--)
        start++;
    while (length && isspace((unsigned char)start[length - 1]))
        length--;
    return rs_pool_format(pool, "%.*s", (int)length, start);
}

static rs_status parse_mapping(rs_mapping *m, const char *item, rs_pool *pool, rs_error *error) {
    const size_t equals = strcspn(item, "=");
    *m = (rs_mapping){.role = trimmed(item, equals, pool), .part = ""};
    m->name = item[equals] ? trimmed(item + equals + 1, strlen(item + equals + 1), pool) : "";
    if (!*m->name || !*m->role)
        return rs_fail(error, RS_BAD_INPUT, "--map: expected ROLE=NAME, not '%.60s'", item);
    const size_t length = strlen(m->name);
    m->transposed = length > 2 && strcmp(m->name + length - 2, ".T") == 0;
    if (m->transposed)
        m->name = trimmed(m->name, length - 2, pool);
    for (int k = RS_EXPLICIT; k <= RS_IMPLICIT; k++) {
        const size_t size = strlen(rs_pair_key(k));
        if (strncasecmp(m->role, rs_pair_key(k), size) == 0 && m->role[size] == '.') {
            m->part = rs_pair_key(k);
            m->role += size + 1;
        }
    }
    rs_suggestion suggestion = {.typed = m->role};
    for (int k = 0; k < RS_COUNT(roles); k++) {
        rs_suggest(&suggestion, roles[k].key);
        if (strcasecmp(m->role, roles[k].key) == 0)
            m->word = roles[k].word;
    }
    return m->word ? RS_OK
                   : rs_fail(error, RS_BAD_INPUT,
                             "--map: '%.40s' is no role; the roles are the keys of a tableau file, "
                             "such as alpha, b, bhat, e and alpha_sums%s",
                             m->role, suggestion.hint);
}

rs_status rs_role_map_parse(rs_role_map *map, const char *text, rs_pool *pool, rs_error *error) {
    *map =
        (rs_role_map){RS_POOL_NEW(pool, rs_mapping, text ? strlen(text) + 1 : 1), 0, RS_FORM_AUTO};
    for (size_t length; text && *text; text += length + (text[length] == ',')) {
        length = strcspn(text, ",");
        rs_mapping *m = &map->items[map->count++];
        if (parse_mapping(m, trimmed(text, length, pool), pool, error) != RS_OK)
            return RS_BAD_INPUT;
        for (const rs_mapping *other = map->items; other < m; other++)
            if (other->word == m->word && strcmp(other->part, m->part) == 0)
                return rs_fail(error, RS_BAD_INPUT, "--map: the role %s is given twice", m->role);
        if (m->word == RS_WORD_M && !rs_is_one_of(m->name, "none"))
            map->form = RS_FORM_TRANSFORMED;
    }
    return RS_OK;
}

/* A family goes by its first member, as the report names it, or by its stem. */
static int likeness(const rs_file_array *array, const char *name, bool matrix) {
    const char *dot = strrchr(name, '.'), *arrow = strrchr(name, '>');
    const size_t length = strlen(array->name);
    if (array->family) {
        const int fits = matrix == (array->rank == 2);
        if (strcmp(array->name, name) == 0 ||
            (strlen(name) + 3 == length && strncmp(array->name, name, length - 3) == 0))
            return 5;
        const bool stem = strncmp(array->name, name, strlen(name)) == 0 &&
                          strchr("_0123456789", array->name[strlen(name)]);
        return stem ? 2 + fits : strcasecmp(array->parsed.plain, name) == 0 ? 1 : 0;
    }
    if (strcmp(array->name, name) == 0 || (array->passed_as && strcmp(array->passed_as, name) == 0))
        return array->whole && array->rank == 0 ? 1 : 6;
    if (dot || arrow)
        return strcmp(array->name, (dot ? dot : arrow) + 1) == 0 ? 4 : 0;
    return strcasecmp(array->name, name) == 0;
}

static rs_file_array *find_array(rs_group *group, const rs_mapping *m, rs_pool *pool) {
    rs_file_array *best = NULL;
    if (m->word > RS_WORD_NEW_F && !m->name[strspn(m->name, "0123456789")]) {
        rs_term *term = RS_POOL_NEW(pool, rs_term, 1);
        *term = (rs_term){.state = RS_TERM_KNOWN, .x = (double)strtol(m->name, NULL, 10)};
        const rs_file_array number = {
            .name = "--map", .place = group->place, .rows = 1, .columns = 1, .terms = term};
        return rs_array_list_add(&group->arrays, &number, pool);
    }
    for (int k = 0, most = 0; k < group->arrays.count; k++) {
        rs_file_array *array = group->arrays.items[k];
        const int score = likeness(array, m->name, m->word == RS_WORD_A);
        if (score > most && !array->mapped) {
            most = score;
            best = array;
        }
    }
    /* One array may have two roles, as the weights of both tables of a pair. */
    for (int k = 0; !best && k < group->arrays.count; k++)
        if (likeness(group->arrays.items[k], m->name, m->word == RS_WORD_A))
            best = rs_array_list_add(&group->arrays, group->arrays.items[k], pool);
    return best;
}

static void override(rs_group *group, rs_word word, int rank) {
    const bool any_rank = rank < 0 || (word != RS_WORD_GAMMA && word != RS_WORD_C);
    for (rs_word other = RS_WORD_A; other < RS_WORD_COUNT; other++) {
        const bool weights = (word == RS_WORD_B || word == RS_WORD_M) &&
                             (other == RS_WORD_WEIGHTS || other == RS_WORD_M);
        if (other == word || weights || (rs_word_is_embedded(word) && rs_word_is_embedded(other)) ||
            (word == RS_WORD_DENSE && other == RS_WORD_POWERS))
            group->overridden[other] |= (unsigned char)(any_rank ? 7 : 1 << rank);
    }
    if (word == RS_WORD_NODES || word == RS_WORD_GAMMA_SUMS)
        group->overridden[word == RS_WORD_NODES ? RS_WORD_C : RS_WORD_D] |= rank < 0 ? 2 : 0;
}

bool rs_role_map_apply(rs_role_map *map, rs_group *group, rs_pool *pool) {
    bool complete = true;
    for (int k = 0; k < map->count; k++) {
        rs_mapping *m = &map->items[k];
        const bool none = rs_is_one_of(m->name, "none");
        rs_file_array *array = none ? NULL : find_array(group, m, pool);
        m->found |= none || array;
        complete &= none || array;
        override(group, m->word, array ? array->rank : -1);
        if (!array)
            continue;
        if (m->transposed && array->rank == 2 && array->terms)
            *array = rs_file_array_transposed(array, pool);
        array->mapped = true;
        array->outer = false;
        array->parsed.word = m->word;
        array->parsed.letter = m->word == RS_WORD_A ? RS_WORD_A : RS_WORD_C;
        array->parsed.joined = array->parsed.numbered = false;
        snprintf(array->parsed.tag, RS_NAME_SIZE, "%s", m->part);
        if (*m->part)
            snprintf(array->parsed.matrix_tag, RS_NAME_SIZE, "%s", m->part);
    }
    return complete;
}
