/* Finding the tables among a text's variables, and joining each one's scalars into arrays. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/limits.h"
#include "base/memory.h"
#include "import/paste_assemble.h"

enum { MOST_CANDIDATES = 1000, MOST_ITEMS = 256 };

static bool same_prefix(const rs_variable *a, const rs_variable *b) {
    return a->parsed.prefix_length == b->parsed.prefix_length &&
           strncasecmp(a->block.name, b->block.name, (size_t)a->parsed.prefix_length) == 0;
}

bool rs_candidate_owns(const rs_candidate *candidate, const rs_variable *variable) {
    const rs_name *name = &variable->parsed;
    if (name->word == RS_WORD_NONE)
        return false;
    if (!rs_word_is_coefficient(name->word))
        return same_prefix(candidate->matrix, variable) || name->prefix_length == 0;
    return same_prefix(candidate->matrix, variable) &&
           name->precision == candidate->matrix->parsed.precision;
}

static bool is_stage_matrix(const rs_variable *variable, const rs_group *group) {
    const rs_block *block = &variable->block;
    const rs_name *name = &variable->parsed;
    if (name->word != RS_WORD_A && name->word != RS_WORD_ALPHA)
        return name->word == RS_WORD_B && block->count && strlen(name->code) == 2 &&
               name->code[0] == '2';
    if (group->form != RS_FORM_AUTO ||
        (block->problem && block->spelled_out && !block->indexed && !name->code[0]))
        return true;
    return block->count && (block->rank > 0 || strlen(name->code) > 1 || name->second >= 0);
}

/* A lone array named a is just an array. */
static bool has_company(const rs_scope *scope, const rs_candidate *candidate) {
    const rs_group *group = &scope->groups[candidate->group];
    for (int k = group->first; k < group->end; k++) {
        const rs_variable *other = &scope->variables[k];
        const rs_word word = other->parsed.word;
        if ((word == RS_WORD_B || word == RS_WORD_M || word == RS_WORD_C) &&
            word != candidate->matrix->parsed.word && rs_candidate_owns(candidate, other) &&
            (other->block.rank || other->block.spelled_out ||
             (other->block.count && other->parsed.code[0])))
            return true;
    }
    return false;
}

static char *name_candidate(const rs_scope *scope, const rs_candidate *candidate, bool alone) {
    const rs_group *group = &scope->groups[candidate->group];
    const rs_variable *matrix = candidate->matrix;
    int prefix = matrix->parsed.prefix_length;
    while (prefix && !isalnum((unsigned char)matrix->block.name[prefix - 1]))
        prefix--;
    for (int k = group->first; k < group->end; k++) {
        const rs_variable *variable = &scope->variables[k];
        if (variable->parsed.word == RS_WORD_NAME && variable->block.count == 1 &&
            (alone || variable->parsed.prefix_length) && rs_candidate_owns(candidate, variable))
            return rs_format("%.*s", RS_LONGEST_NAME, variable->block.cells->text);
    }
    char *name = rs_format("%.*s", prefix, matrix->block.name);
    if (prefix && (!alone || (!group->title && prefix > 1 && !rs_is_one_of(name, "ros self this"))))
        return name;
    free(name);
    name = rs_copy_string(group->title);
    for (size_t cut = 7; name && cut <= 8; cut++) {
        const size_t length = strlen(name);
        if (length > cut && strcasecmp(name + length - 7, "tableau") == 0 &&
            (name[length - 8] == '_') == (cut == 8))
            name[length - cut] = '\0';
    }
    return name;
}

static void find_in_group(rs_candidate **candidates, int *count, const rs_scope *scope, int index,
                          bool strict) {
    const rs_group *group = &scope->groups[index];
    const int first = *count;
    int tried = 0;
    for (int k = group->first;
         k < group->end && *count < MOST_CANDIDATES && tried < MOST_CANDIDATES; k++) {
        const rs_candidate candidate = {.group = index, .matrix = &scope->variables[k]};
        bool fresh = is_stage_matrix(candidate.matrix, group);
        for (int n = first; n < *count && fresh; n++)
            fresh = !rs_candidate_owns(&(*candidates)[n], candidate.matrix);
        tried += fresh;
        if (fresh && (!strict || group->form != RS_FORM_AUTO || has_company(scope, &candidate))) {
            RS_GROW(rs_candidate, *candidates, *count);
            (*candidates)[(*count)++] = candidate;
        }
    }
    for (int n = first; n < *count; n++) {
        rs_candidate *candidate = &(*candidates)[n];
        candidate->name = name_candidate(scope, candidate, *count - first == 1);
        candidate->named = candidate->name != NULL;
        if (!candidate->named)
            candidate->name = rs_format("%d", n + 1);
    }
}

int rs_find_candidates(rs_candidate **candidates, const rs_scope *scope, const rs_marker *marker) {
    int count = 0;
    *candidates = NULL;
    /* Failing a whole table, half of one gives the better message. */
    for (int strict = 1; strict >= 0 && count == 0; strict--)
        for (int k = 0; k < scope->group_count && (strict || count == 0); k++)
            if (!scope->groups[k].superseded)
                find_in_group(candidates, &count, scope, k, strict);
    /* One stage packs into no entries at all. */
    for (int k = 0; k < scope->variable_count && count == 0 && marker->stages == 1; k++)
        if (scope->variables[k].parsed.word == RS_WORD_M) {
            RS_GROW(rs_candidate, *candidates, count);
            (*candidates)[count++] = (rs_candidate){scope->variables[k].group, &scope->variables[k],
                                                    rs_format("1"), false};
        }
    return count;
}

static rs_item *add_item(rs_assembly *a, rs_word word) {
    RS_GROW(rs_item, a->items, a->count);
    a->items[a->count] = (rs_item){.word = word, .code = ""};
    return &a->items[a->count++];
}

/* c10, c11 go on from c9, where a10 and a21 are entries of a matrix. Returns the last such index.
 */
static int last_single_subscript(const rs_assembly *a, rs_word word) {
    const rs_group *group = &a->scope->groups[a->candidate->group];
    bool present[100] = {false};
    for (int k = group->first; k < group->end; k++) {
        const rs_variable *variable = &a->scope->variables[k];
        if (variable->parsed.word == word && variable->parsed.second < 0 &&
            strlen(variable->parsed.code) <= 2 && rs_candidate_owns(a->candidate, variable))
            present[strtol(variable->parsed.code, NULL, 10)] = true;
    }
    const bool vector_only =
        word == RS_WORD_M || word == RS_WORD_E || word == RS_WORD_BHAT || word == RS_WORD_BTILDE ||
        word == RS_WORD_MHAT ||
        (word == RS_WORD_B && !(present[21] && present[31] && present[32] && !present[22]));
    int last = 9;
    while (present[9] && last < 20 && present[last + 1])
        last++;
    return vector_only ? 99 : last;
}

static rs_item *find_family(rs_assembly *a, const rs_variable *variable, int rank) {
    for (int k = 0; k < a->count; k++)
        if (a->items[k].scalars && a->items[k].word == variable->parsed.word &&
            a->items[k].block.rank == rank)
            return &a->items[k];
    rs_item *item = add_item(a, variable->parsed.word);
    item->scalars = true;
    item->block = (rs_block){.name = rs_format("%s...", variable->block.name),
                             .line = variable->block.line,
                             .rank = rank,
                             .indexed = true,
                             .sparse = true};
    return item;
}

/* Adds a21 to the matrix a, b3 to the vector b, or the vector a3 to the matrix a as a row. */
static rs_status join_family(rs_assembly *a, const rs_variable *variable, int last_single) {
    const rs_block *block = &variable->block;
    const rs_name *name = &variable->parsed;
    const int code = (int)strtol(name->code, NULL, 10), split = strlen(name->code) == 4 ? 100 : 10;
    const bool pair = name->second >= 0 || (strlen(name->code) > 1 && code > last_single) ||
                      (strlen(name->code) == 2 && code < 10);
    rs_item *item = find_family(a, variable, pair || block->rank ? 2 : 1);
    if (block->problem && !item->block.problem) {
        item->block.problem = rs_format("%s: %s", block->name, block->problem);
        item->block.problem_line = block->problem_line;
    }
    item->block.spelled_out |= block->count || block->spelled_out;
    if (variable->changed_line)
        item->changed_line = variable->changed_line;
    for (int k = 0; k < block->count; k++) {
        const int row = block->rank || name->second >= 0 ? code : pair ? code / split : 0;
        const int column = block->rank         ? block->cells[k].column + !block->indexed
                           : name->second >= 0 ? name->second
                           : pair              ? code % split
                                               : code;
        const rs_cell *twin = row > RS_MAX_STAGES + 1 || column > RS_MAX_STAGES + 1
                                  ? NULL
                                  : rs_block_find(&item->block, row, column);
        if (twin)
            return rs_build_fail(&a->build, block->line,
                                 "%s is assigned twice, here and as %s on line %d", block->name,
                                 twin->label, twin->line);
        rs_cell *cell = rs_block_add(&item->block, &block->cells[k], row, column);
        free(cell->label);
        cell->label = rs_cell_name(block, &block->cells[k]);
    }
    return RS_OK;
}

static void shift_block(rs_block *block, int rows, int columns) {
    for (int k = 0; k < block->count; k++) {
        block->cells[k].row -= rows;
        block->cells[k].column -= columns;
    }
    block->rows -= block->count ? rows : 0;
    block->columns -= block->count ? columns : 0;
}

/* Subscripts count from 0 if any of them is 0. Hairer numbers the rows of dense output from 2. */
static void count_from_zero(rs_assembly *a) {
    int base[2] = {1, 1};
    for (int k = 0; k < a->count; k++) {
        const rs_item *item = &a->items[k];
        for (int n = 0; n < item->block.count && item->block.indexed; n++)
            if (item->block.cells[n].column == 0 ||
                (item->block.rank == 2 && item->block.cells[n].row == 0))
                base[item->scalars] = 0;
    }
    for (int k = 0; k < a->count; k++) {
        rs_item *item = &a->items[k];
        if (!item->block.indexed)
            continue;
        const int first = base[item->scalars];
        shift_block(&item->block, item->block.rank == 2 ? first : 0, first);
        if (item->scalars && item->block.rank == 2 &&
            (item->word == RS_WORD_D || item->word == RS_WORD_H) &&
            rs_block_row_length(&item->block, 0) == 0)
            shift_block(&item->block, 1, 0);
    }
}

rs_status rs_gather_items(rs_assembly *a) {
    const rs_group *group = &a->scope->groups[a->candidate->group];
    int last_single[RS_WORD_ORDER] = {0};
    for (int k = group->first; k < group->end; k++) {
        const rs_variable *variable = &a->scope->variables[k];
        const rs_word word = variable->parsed.word;
        if (!rs_candidate_owns(a->candidate, variable))
            continue;
        if (a->count == MOST_ITEMS)
            return rs_build_fail(&a->build, variable->block.line,
                                 "more arrays in one table than the limit of %d", MOST_ITEMS);
        const bool row = variable->block.rank == 1 && (word == RS_WORD_A || word == RS_WORD_ALPHA);
        const bool list = variable->block.rank > 0 && !row;
        if (variable->parsed.code[0] && !list) {
            if (!last_single[word])
                last_single[word] = last_single_subscript(a, word);
            if (join_family(a, variable, last_single[word]) != RS_OK)
                return RS_BAD_INPUT;
            continue;
        }
        rs_item *item = add_item(a, word);
        rs_block_copy(&item->block, &variable->block);
        item->code = variable->parsed.code;
        item->changed_line = variable->changed_line;
    }
    count_from_zero(a);
    return RS_OK;
}
