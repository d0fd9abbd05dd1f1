#include "import/paste_scope.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"

enum { MAX_WORK = 120 << 20, WORK_PER_ITEM = 400 };

bool rs_scope_spend(rs_scope *scope, long work) {
    scope->work += work;
    return scope->work <= MAX_WORK;
}

void rs_scope_clear(rs_scope *scope) {
    for (int k = 0; k < scope->variable_count; k++)
        rs_block_clear(&scope->variables[k].block);
    for (int k = 0; k < scope->group_count; k++) {
        free(scope->groups[k].title);
        free(scope->groups[k].duplicate);
    }
    free(scope->variables);
    free(scope->groups);
    *scope = (rs_scope){.known_prefix = scope->known_prefix};
}

static rs_group *last_group(const rs_scope *scope) {
    return &scope->groups[scope->group_count - 1];
}

rs_group *rs_scope_open(rs_scope *scope, const char *title, int line) {
    const rs_group group = {.title = title ? rs_format("%.*s", RS_LONGEST_NAME, title) : NULL,
                            .line = line,
                            .first = scope->variable_count,
                            .end = scope->variable_count};
    rs_scope_spend(scope, WORK_PER_ITEM);
    RS_GROW(rs_group, scope->groups, scope->group_count);
    scope->groups[scope->group_count++] = group;
    return last_group(scope);
}

static int *bucket(rs_scope *scope, const char *name) {
    unsigned hash = 0;
    for (; *name; name++)
        hash = 31 * hash + (unsigned)tolower((unsigned char)*name);
    return &scope->buckets[hash % RS_SCOPE_BUCKETS];
}

rs_variable *rs_scope_find(rs_scope *scope, const char *name) {
    rs_variable *similar = NULL;
    for (int k = *bucket(scope, name); k > 0 && rs_scope_spend(scope, 8);) {
        rs_variable *variable = &scope->variables[k - 1];
        if (similar && variable->group != similar->group)
            break;
        if (strcmp(variable->block.name, name) == 0)
            return variable;
        /* A and a are two things even to those who write GAMMA for gamma. */
        if (!similar && name[1] && strcasecmp(variable->block.name, name) == 0)
            similar = variable;
        k = variable->earlier;
    }
    return similar;
}

static rs_variable *find_in_group(rs_scope *scope, const char *name) {
    rs_variable *found = rs_scope_find(scope, name);
    return found && found->group == scope->group_count - 1 && strcmp(found->block.name, name) == 0
               ? found
               : NULL;
}

static void note_contents(rs_scope *scope, const rs_variable *variable) {
    const rs_word word = variable->parsed.word;
    const size_t subscripts = strlen(variable->parsed.code) + (variable->parsed.second >= 0);
    const bool array = variable->block.rank > 0 && variable->block.count > 0;
    const bool matrix = variable->block.rank == 2 || subscripts > 1;
    rs_group *group = last_group(scope);
    if (word == RS_WORD_A || word == RS_WORD_ALPHA)
        group->has_matrix |= array || matrix;
    if (word == RS_WORD_B || word == RS_WORD_M)
        group->has_weights |= array || subscripts;
    group->has_weights |= word == RS_WORD_C && matrix;
}

rs_variable *rs_scope_add(rs_scope *scope, rs_block *block, rs_name parsed) {
    int *head = bucket(scope, block->name);
    rs_scope_spend(scope, WORK_PER_ITEM);
    RS_GROW(rs_variable, scope->variables, scope->variable_count);
    rs_variable *variable = &scope->variables[scope->variable_count++];
    *variable = (rs_variable){.parsed = parsed, .group = scope->group_count - 1, .earlier = *head};
    rs_block_move(&variable->block, block);
    last_group(scope)->end = *head = scope->variable_count;
    note_contents(scope, variable);
    return variable;
}

/* Deals with a second assignment; true if it starts a new group. `name` is NULL where it is no
 * error, as for a description or an unchanged value. */
static bool repeat(rs_scope *scope, const char *name, int first_line, int line) {
    rs_group *group = last_group(scope);
    const bool complete = group->has_matrix && group->has_weights;
    if (complete) {
        group = rs_scope_open(scope, group->title, line);
        group->continues = true;
    }
    if (name && !group->duplicate) {
        group->duplicate = rs_format("%s is assigned twice, here and on line %d", name, first_line);
        group->duplicate_line = line;
    }
    return complete;
}

static bool same_cells(const rs_block *a, const rs_block *b) {
    for (int k = 0; k < a->count && a->count == b->count; k++)
        if (strcmp(a->cells[k].text, b->cells[k].text) != 0)
            return false;
    return a->count == b->count;
}

static bool all_zero(const rs_block *block) {
    for (int k = 0; k < block->count; k++)
        if (!rs_cell_is_zero(&block->cells[k]))
            return false;
    return true;
}

/* Solvers also have scalars named h or c, which they change as they please. */
static bool belongs_to_table(const rs_variable *variable) {
    const rs_word word = variable->parsed.word;
    return word != RS_WORD_NONE && (variable->block.rank > 0 || variable->parsed.code[0] ||
                                    (strlen(variable->block.name) > 1 &&
                                     (word == RS_WORD_GAMMA || !rs_word_is_coefficient(word))));
}

void rs_scope_assign(rs_scope *scope, rs_block *block) {
    rs_variable *old = find_in_group(scope, block->name);
    if (old && old->block.count && belongs_to_table(old)) {
        if (block->problem && !block->spelled_out) {
            old->changed_line = block->line;
            rs_block_clear(block);
            return;
        }
        const bool harmless = !rs_word_is_coefficient(old->parsed.word) || all_zero(&old->block) ||
                              same_cells(&old->block, block);
        if (repeat(scope, harmless ? NULL : block->name, old->block.line, block->line))
            old = NULL;
    }
    if (old) {
        rs_block_move(&old->block, block);
        note_contents(scope, old);
    } else {
        rs_scope_add(scope, block, rs_name_parse(block->name, scope->known_prefix));
    }
}

static rs_variable *add_indexed(rs_scope *scope, const char *name, int line) {
    rs_block block = {
        .name = rs_copy_string(name), .line = line, .rank = 1, .indexed = true, .sparse = true};
    return rs_scope_add(scope, &block, rs_name_parse(name, scope->known_prefix));
}

static void spoil(rs_block *block, char *problem, int line) {
    if (block->problem && block->spelled_out) {
        free(problem);
        return;
    }
    free(block->problem);
    block->problem = problem;
    block->problem_line = line;
    block->spelled_out = true;
}

void rs_scope_spoil(rs_scope *scope, const char *name, char *problem, int line) {
    rs_variable *variable = find_in_group(scope, name);
    spoil(&(variable ? variable : add_indexed(scope, name, line))->block, problem, line);
}

void rs_scope_assign_entry(rs_scope *scope, const char *name, int rank, const rs_cell *cell,
                           int base) {
    rs_variable *variable = find_in_group(scope, name);
    if (!variable)
        variable = add_indexed(scope, name, cell->line);
    rs_block *block = &variable->block;
    rs_scope_spend(scope, block->count / 4 + WORK_PER_ITEM);
    if (!block->indexed && !block->spelled_out && (block->rank == 0 || all_zero(block))) {
        /* What came before only made room. */
        rs_block room = {
            .name = rs_copy_string(name), .line = block->line, .indexed = true, .sparse = true};
        rs_block_move(block, &room);
    }
    if (block->count == 0)
        block->rank = rank;
    const int shift = block->indexed ? 0 : base;
    const int row = rank == 2 ? cell->row - shift : 0, column = cell->column - shift;
    if (rank != block->rank || row < 0 || column < 0) {
        spoil(block, rs_format("the subscripts of %s do not fit it", cell->label), cell->line);
        return;
    }
    rs_cell *old = rs_block_find(block, row, column);
    if (old && block->indexed && variable->parsed.word != RS_WORD_NONE) {
        const bool harmless = rs_cell_is_zero(old) || strcmp(old->text, cell->text) == 0;
        if (repeat(scope, harmless ? NULL : cell->label, old->line, cell->line)) {
            rs_scope_assign_entry(scope, name, rank, cell, base);
            return;
        }
    }
    const int replaced = old ? (int)(old - block->cells) : -1;
    rs_block_add(block, cell, row, column);
    if (replaced >= 0) {
        rs_cell_clear(&block->cells[replaced]);
        block->cells[replaced] = block->cells[--block->count];
    }
    note_contents(scope, variable);
}
