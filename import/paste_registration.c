/* Calls that hand a table to a solver. Their arguments say what each array is, whatever its name.
 */
#include <string.h>

#include "base/memory.h"
#include "import/paste_parser.h"

enum { MOST_ARGUMENTS = 9 };

typedef struct {
    const char *function;
    rs_form form;
    int matrix; /* the position of A */
    rs_word arguments[MOST_ARGUMENTS];
} signature;

static const signature signatures[] = {
    {"TSRosWRegister",
     RS_FORM_CLASSICAL,
     3,
     {RS_WORD_NAME, RS_WORD_ORDER, RS_WORD_STAGES, RS_WORD_A, RS_WORD_GAMMA, RS_WORD_B,
      RS_WORD_BHAT, RS_WORD_NONE, RS_WORD_POWERS}},
    {"ARKodeButcherTable_Create",
     RS_FORM_CLASSICAL,
     4,
     {RS_WORD_STAGES, RS_WORD_ORDER, RS_WORD_EMBEDDED_ORDER, RS_WORD_ALPHA_SUMS, RS_WORD_A,
      RS_WORD_B, RS_WORD_BHAT}},
    {"RodasTableau",
     RS_FORM_TRANSFORMED,
     0,
     {RS_WORD_A, RS_WORD_C, RS_WORD_GAMMA, RS_WORD_ALPHA_SUMS, RS_WORD_GAMMA_SUMS, RS_WORD_H,
      RS_WORD_M, RS_WORD_E}}};

/* Leaves the block without a name if the argument is absent or no value. */
static void read_argument(rs_parser *parser, rs_block *block, const rs_token *at, rs_word word) {
    static const char *const literal_names[] = {[RS_WORD_A] = "A",
                                                [RS_WORD_B] = "b",
                                                [RS_WORD_C] = "C",
                                                [RS_WORD_GAMMA] = "gamma",
                                                [RS_WORD_ORDER] = "the order",
                                                [RS_WORD_EMBEDDED_ORDER] = "the embedded order",
                                                [RS_WORD_STAGES] = "the number of stages",
                                                [RS_WORD_NAME] = NULL};
    const bool address = at->kind == '&';
    at += address;
    const bool alone = address || at[1].kind == ',' || at[1].kind == ')' || at[1].kind == '\n';
    const rs_variable *variable =
        at->kind == RS_TOKEN_NAME && alone ? rs_scope_find(parser->scope, at->text) : NULL;
    if (variable && (variable->block.count || variable->block.problem || variable->block.rows)) {
        rs_block_copy(block, &variable->block);
        for (int k = 0; k < block->count; k++)
            rs_scope_spend(parser->scope, (long)strlen(block->cells[k].text) + 200);
        return;
    }
    if (variable)
        return;
    const bool good = rs_parse_argument(parser, at, block);
    if (good ? block->count == 0 : !rs_word_is_coefficient(word)) {
        rs_block_clear(block);
        return;
    }
    block->name = rs_copy_string(literal_names[word] ? literal_names[word] : "an argument");
    block->line = at->line;
    if (!good) {
        block->problem = rs_copy_string(parser->problem);
        block->problem_line = parser->problem_line;
    }
}

static void add_group(rs_scope *scope, const signature *call, rs_block *blocks, const char *name,
                      int line) {
    rs_group *enclosing = &scope->groups[scope->group_count - 1];
    const char *title = enclosing->title;
    char *duplicate = rs_copy_string(enclosing->continues ? NULL : enclosing->duplicate);
    const int duplicate_line = enclosing->duplicate_line;
    enclosing->superseded = true;
    rs_group *group = rs_scope_open(scope, name ? name : title, line);
    group->form = call->form;
    group->duplicate = duplicate;
    group->duplicate_line = duplicate_line;
    for (int k = 0; k < MOST_ARGUMENTS; k++)
        if (blocks[k].name) {
            blocks[k].spelled_out = true;
            rs_scope_add(scope, &blocks[k], (rs_name){.word = call->arguments[k], .second = -1});
        }
    rs_scope_open(scope, title, line);
}

bool rs_parse_registration(rs_parser *parser) {
    const signature *call = NULL;
    for (int k = 0; k < RS_COUNT(signatures); k++)
        if (strcmp(rs_last_component(parser->at->text), signatures[k].function) == 0)
            call = &signatures[k];
    const rs_token *open = parser->at + 1, *arguments[MOST_ARGUMENTS];
    if (call && open->kind == '{' && open->partner)
        open = rs_parser_closer(parser, open) + 1;
    const int count =
        call && open->kind == '(' ? rs_split_arguments(parser, open, arguments, MOST_ARGUMENTS) : 0;
    if (count < 6)
        return false;
    rs_block blocks[MOST_ARGUMENTS] = {{0}};
    for (int k = 0; k < count; k++)
        if (call->arguments[k] != RS_WORD_NONE && call->arguments[k] != RS_WORD_NAME)
            read_argument(parser, &blocks[k], arguments[k], call->arguments[k]);
    /* A prototype has no values, and neither has a routine that computes a table under any name. */
    const char *name = call->arguments[0] == RS_WORD_NAME ? arguments[0]->text : NULL;
    const bool computed = name && rs_is_one_of(name, "name");
    const rs_block *matrix = &blocks[call->matrix];
    const bool found = matrix->name && (!matrix->problem || (matrix->spelled_out && !computed));
    if (matrix->name && computed)
        parser->scope->groups[parser->scope->group_count - 1].superseded = true;
    if (found) {
        add_group(parser->scope, call, blocks, name, matrix->line);
        parser->at = rs_parser_closer(parser, open) + 1;
    }
    for (int k = 0; k < MOST_ARGUMENTS; k++)
        rs_block_clear(&blocks[k]);
    return found;
}
