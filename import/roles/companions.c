#include "import/roles/companions.h"

#include <string.h>

#include "base/memory.h"

/* Beside an array A, a vector alpha is something else. */
static bool is_beside_a(const rs_file_array *array, const rs_group *group) {
    for (int k = 0; k < group->arrays.count && array->parsed.word == RS_WORD_ALPHA; k++) {
        const rs_file_array *other = group->arrays.items[k];
        if (other->parsed.word == RS_WORD_A && other->rank &&
            strcmp(other->parsed.tag, array->parsed.tag) == 0)
            return true;
    }
    return false;
}

bool rs_may_be_stage_matrix(const rs_file_array *array, const rs_group *group) {
    const rs_name *name = &array->parsed;
    const bool named = name->word == RS_WORD_A || name->word == RS_WORD_ALPHA;
    if (array->outer || array->logical || array->opaque || (array->whole && !array->mapped))
        return false;
    if (group->overridden[RS_WORD_A] || array->mapped)
        return named && array->mapped;
    if (array->oversized)
        return named;
    if (rs_mentions(array->name,
                    "predict guess extrapol")) /* starting values for Newton's method */
        return false;
    if (!rs_rows_extent(array)) /* only a method of one stage has nothing but zeros */
        return named && array->rows * array->columns == 1 &&
               array->terms->state != RS_TERM_ABSENT && (array->rank || group->suggests_method);
    if (array->rank == 2 && array->rows == 2 && array->columns > 3 && !array->sparse)
        return false;
    if (array->rank == 0)
        return named && group->suggests_method;
    if (array->rank == 1)
        return !array->family && ((named && !is_beside_a(array, group)) ||
                                  (!name->word &&
                                   (array->columns > 2 ||
                                    (array->columns == 1 && name->letter && group->names_euler)) &&
                                   (name->letter || rs_group_is_gathered(group))));
    return !(name->letter == RS_WORD_GAMMA || name->letter == RS_WORD_C ||
             ((name->word == RS_WORD_H || name->word == RS_WORD_D) &&
              array->rows != array->columns) ||
             name->word == RS_WORD_DENSE || name->word == RS_WORD_POWERS) ||
           (name->joined && !name->word);
}

static bool has_tag_of_table(const rs_file_array *array, const rs_group *group) {
    const rs_name *name = &array->parsed;
    if (!*name->matrix_tag || array->outer || array->opaque)
        return false;
    if (array->rank == 2) /* a matrix of zeros stands for a table that is left out */
        return name->letter == RS_WORD_A || rs_may_be_stage_matrix(array, group);
    return name->word == RS_WORD_A && rs_may_be_stage_matrix(array, group);
}

int *rs_find_owners(const rs_group *group) {
    const rs_array_list *arrays = &group->arrays;
    int *owners = RS_NEW(int, arrays->count);
    for (int m = 0; m < arrays->count; m++) {
        const rs_name *matrix = &arrays->items[m]->parsed;
        if (!has_tag_of_table(arrays->items[m], group))
            continue;
        const int length = (int)strlen(matrix->matrix_tag);
        for (int k = 0; k < arrays->count; k++) {
            bool numbered;
            if (owners[k] < length &&
                rs_name_with_tag(&arrays->items[k]->parsed, matrix, &numbered))
                owners[k] = length;
        }
    }
    return owners;
}

static bool is_same_precision(const rs_file_array *array, const rs_file_array *matrix) {
    return array->parsed.precision == matrix->parsed.precision ||
           (array->rank == 0 && !array->parsed.precision);
}

/* False if the array belongs to another table. */
static bool relate(rs_companion *c, const rs_file_array *matrix, int owner) {
    const rs_name *name = &c->array->parsed;
    const int length = (int)strlen(matrix->parsed.matrix_tag);
    c->word = rs_name_with_tag(name, &matrix->parsed, &c->numbered);
    c->affinity = RS_OWN;
    if (c->array->mapped) {
        c->word = name->word;
        return !*name->tag || strcmp(name->tag, matrix->parsed.tag) == 0;
    }
    if (!is_same_precision(c->array, matrix) || owner > (c->word ? length : 0))
        return false;
    if (!c->word) {
        c->word = name->word;
        c->numbered = name->numbered;
        c->affinity = name->word && !*name->tag ? RS_COMMON : RS_REMOTE;
    }
    /* Beside b21, b31, ... a lone b1 is one more entry of the matrix. */
    if (c->word == RS_WORD_B && matrix->parsed.letter == RS_WORD_B && c->array->family)
        c->affinity = RS_REMOTE;
    if (c->array->outer)
        c->affinity = c->array->rank || c->affinity == RS_REMOTE ? RS_REMOTE : RS_COMMON;
    return true;
}

static bool is_part_of(const rs_file_array *array, const rs_file_array *matrix) {
    return array == matrix || array->whole == matrix ||
           (array->whole && !array->mapped &&
            (array->rank == 0 || array->whole->parsed.precision != array->parsed.precision));
}

/* Beside a vector c, a variable c2 is a step on the way to it. */
static void drop_helper_families(rs_companions *companions) {
    bool whole[RS_WORD_COUNT][3] = {{false}};
    int kept = 0;
    for (int k = 0; k < companions->group->arrays.count; k++) {
        const rs_file_array *a = companions->group->arrays.items[k];
        whole[a->parsed.word][a->rank] |=
            a->parsed.word && !a->outer && !a->family && !a->parsed.numbered && rs_rows_extent(a);
    }
    for (int k = 0; k < companions->count; k++) {
        const rs_companion *c = &companions->items[k];
        if (!c->array->family || c->array->mapped || companions->matrix->family ||
            !whole[c->word][c->array->rank])
            companions->items[kept++] = *c;
    }
    companions->count = kept;
}

/* Of the arrays whose names say nothing for them, only those nearest in the file are tried. */
static void drop_distant(rs_companions *companions) {
    enum { MOST_REMOTE = 24 };
    const int line = companions->matrix->place.line;
    for (int reach = 1 << 12, remote = companions->count; remote > MOST_REMOTE; reach /= 2) {
        int kept = 0;
        remote = 0;
        for (int k = 0; k < companions->count; k++) {
            const rs_companion c = companions->items[k];
            if (c.affinity == RS_REMOTE && c.array->rank &&
                abs(c.array->place.line - line) >= reach)
                continue;
            remote += c.affinity == RS_REMOTE && c.array->rank;
            companions->items[kept++] = c;
        }
        companions->count = kept;
    }
}

rs_companions rs_find_companions(const rs_group *group, const int *owners,
                                 const rs_file_array *matrix) {
    rs_companions companions = {matrix, group, .alone = true,
                                .may_be_matrix = rs_may_be_stage_matrix(matrix, group)};
    RS_GROW(rs_companion, companions.items, 0); /* so that loops may add 0 to it */
    bool tagged = false;
    for (int k = 0; k < group->arrays.count; k++) {
        const rs_file_array *array = group->arrays.items[k];
        rs_companion c = {.array = array};
        companions.alone &= !(array->rank == 2 && array->parsed.letter == RS_WORD_A &&
                              strcmp(array->parsed.matrix_tag, matrix->parsed.matrix_tag) != 0);
        if (is_part_of(array, matrix) || !relate(&c, matrix, owners[k]) ||
            (!c.word && !array->rank) ||
            (!array->mapped && group->overridden[c.word] >> array->rank & 1))
            continue;
        tagged |= c.affinity == RS_OWN && rs_word_is_coefficient(c.word) && array->rank;
        RS_GROW(rs_companion, companions.items, companions.count);
        companions.items[companions.count++] = c;
    }
    if (!matrix->parsed.joined || tagged || strlen(matrix->parsed.matrix_tag) == 1)
        companions.letter = matrix->parsed.letter;
    drop_helper_families(&companions);
    drop_distant(&companions);
    return companions;
}

const rs_companion *rs_companion_named(const rs_companions *companions, rs_word word, int lowest,
                                       int highest) {
    const rs_companion *best = NULL;
    for (int k = 0; k < companions->count; k++) {
        const rs_companion *c = &companions->items[k];
        /* A scalar with no suffix serves every precision that has none of its own. */
        const bool closer = best && c->affinity == best->affinity && c->array->parsed.precision &&
                            !best->array->parsed.precision;
        if (c->word == word && c->array->rank >= lowest && c->array->rank <= highest &&
            (c->affinity > (best ? best->affinity : RS_REMOTE) || closer))
            best = c;
    }
    return best;
}
