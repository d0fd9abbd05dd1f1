/* Values in source text: numbers, arithmetic, lists, and names assigned earlier. Nothing is run:
 * each entry becomes an expression in the grammar of base/number.h. */
#ifndef RS_IMPORT_PASTE_PARSER_H
#define RS_IMPORT_PASTE_PARSER_H

#include "import/paste_scope.h"
#include "import/paste_tokens.h"

typedef enum {
    RS_IN_STATEMENT, /* a line end ends the value */
    RS_IN_BRACKETS,  /* line ends mean nothing */
    RS_IN_ROW        /* blanks separate values, so 1 -2 is two */
} rs_context;

typedef struct {
    const rs_tokens *tokens;
    const rs_token *at;
    rs_scope *scope;
    rs_context context;
    int depth;
    char *problem; /* why the last value could not be read */
    int problem_line;
} rs_parser;

/* Subscripts such as (3, 1:2) or [2][0]. */
typedef struct {
    int count;
    int first[2], last[2]; /* inclusive; `last` is -1 for a range with no end */
    bool range[2];
    int base; /* the language's first index */
} rs_subscripts;

/* The functions that return bool record a problem when they fail. The caller clears `value`
 * either way. */
RS_PRINTF(2) void rs_parser_complain(rs_parser *parser, const char *format, ...);
#define rs_parser_fail(...) (rs_parser_complain(__VA_ARGS__), false)

/* Fails, saying what stands at the current token. */
bool rs_parser_unexpected(rs_parser *parser);

/* The current token, past any line ends that mean nothing here. */
const rs_token *rs_parser_peek(rs_parser *parser);

/* The bracket that closes `open`, or NULL. */
const rs_token *rs_parser_closer(const rs_parser *parser, const rs_token *open);

bool rs_parse_value(rs_parser *parser, rs_block *value);

/* The number in the string at the parser; strings keep digits that a double would lose. */
bool rs_parse_string(rs_parser *parser, rs_block *value);

/* A whole number of modest size. */
bool rs_parse_whole(rs_parser *parser, int *whole);
bool rs_block_whole(const rs_block *value, int *whole);

/* Adds a scalar with the given text, at the parser's line. */
bool rs_parser_scalar(rs_parser *parser, rs_block *value, const char *text, rs_binding binding);

/* Applies + - * or / entry by entry, or a scalar to every entry. */
bool rs_parser_combine(rs_parser *parser, rs_block *value, int symbol, const rs_block *operand);

/* Raises to a small whole power or to 1/2. */
bool rs_parser_raise(rs_parser *parser, rs_block *value, const rs_block *exponent);
bool rs_parser_root(rs_parser *parser, rs_block *value);

/* The list between the bracket at the parser and its partner. */
bool rs_parse_list(rs_parser *parser, rs_block *value);

/* What the name at the parser starts: a variable or its entry, a conversion, or a function. */
bool rs_parse_named(rs_parser *parser, rs_block *value);

/* Whether the name is a number type or an array constructor, which changes no value. */
bool rs_is_conversion(const char *name);

/* All the brackets at the parser. `of` gives the meaning of "end"; it may be NULL. */
bool rs_parse_subscripts(rs_parser *parser, rs_subscripts *subscripts, const rs_block *of);

/* Finds the commas between the bracket `open` and its partner, and puts the first token of each
 * argument in `starts`. Returns their number, at most `most`. */
int rs_split_arguments(const rs_parser *parser, const rs_token *open, const rs_token **starts,
                       int most);

/* The argument at `start`, which must end at a comma or bracket. Leaves the parser where it was. */
bool rs_parse_argument(rs_parser *parser, const rs_token *start, rs_block *value);

/* If the parser is at a call that registers a table with a solver, makes a group of its arguments
 * and returns true. */
bool rs_parse_registration(rs_parser *parser);

/* Collects every assignment in the text. */
rs_status rs_parse_statements(rs_scope *scope, const char *text, const char *origin,
                              rs_error *error);

#endif
