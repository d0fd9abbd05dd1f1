/* A cursor over tokens that builds syntax nodes and recovers from what it cannot parse. */
#ifndef RS_IMPORT_SOURCE_PARSER_H
#define RS_IMPORT_SOURCE_PARSER_H

#include "import/source/syntax.h"

typedef struct rs_parser rs_parser;

/* A rule of a grammar. It always returns a node, and sets `failed` if the text does not fit. In the
 * comment above a rule, capitals are tokens, and ANY is one that is passed over. */
typedef rs_syntax *rs_rule(rs_parser *p);

typedef struct {
    rs_rule *file, *statement;
    rs_rule *operand; /* operands that only this language has; returns NULL at any other */
    rs_rule *type;    /* after `as` or `::` */
} rs_grammar;

/* What the brackets and keywords around the cursor change. */
typedef struct {
    int limit;        /* the index of the first token that is out of reach */
    bool joins_lines; /* line ends are blanks */
    bool in_row;      /* blanks separate items */
    bool in_subscript, in_condition, before_colon;
} rs_context;

struct rs_parser {
    rs_unit *unit;
    const rs_profile *profile;
    const rs_grammar *grammar; /* NULL for a bare expression */
    const rs_lexeme *lexemes;
    int at, depth;
    long effort; /* tokens that may still be looked at; keeps the time linear */
    bool failed;
    rs_context context;
    bool in_function;
    bool specialised;       /* C++: after template <> */
    bool functions_end;     /* MATLAB: functions close with `end`, and so may be nested */
    bool explicit_types;    /* Fortran: a name that is not declared here is declared elsewhere */
    const char *loop_label; /* Fortran: the label that ended the last DO loop */
    rs_lexeme end;
};

/* Closes the tokens with an end token, and stands before the first. */
rs_parser rs_parser_start(rs_unit *unit, rs_lexemes *lexemes);

/* The token at an index, or an end token beyond the limit. */
const rs_lexeme *rs_parser_at(rs_parser *p, int index);
const rs_lexeme *rs_parser_peek(rs_parser *p);
const rs_lexeme *rs_parser_ahead(rs_parser *p, int count);
const rs_lexeme *rs_parser_next(rs_parser *p);

/* The index after the token at `index`, or after its partner if it opens a bracket. */
int rs_parser_after(rs_parser *p, int index);
void rs_parser_skip(rs_parser *p);
void rs_parser_skip_if(rs_parser *p, const char *words);
void rs_parser_skip_lines(rs_parser *p);

/* Moves to the first of `words` outside brackets, or to the end of the line. */
void rs_parser_skip_to(rs_parser *p, const char *words);

/* Whether the token at the cursor, at an index or ahead is among the space-separated `words`. */
bool rs_parser_sees(rs_parser *p, const char *words);
bool rs_parser_sees_at(rs_parser *p, int index, const char *words);
bool rs_parser_sees_ahead(rs_parser *p, int count, const char *words);
bool rs_parser_sees_kind(rs_parser *p, rs_lexeme_kind kind);
bool rs_parser_accept(rs_parser *p, const char *words);
void rs_parser_expect(rs_parser *p, const char *words);

/* Whether there is more to read, and nothing has failed. */
bool rs_parser_more(rs_parser *p);

/* At the end of a line, a semicolon or the limit. */
bool rs_parser_at_break(rs_parser *p);

/* A node at the cursor. The second form takes the token there as its text. */
rs_syntax *rs_parser_node(rs_parser *p, rs_syntax_kind kind);
rs_syntax *rs_parser_take(rs_parser *p, rs_syntax_kind kind);
rs_syntax *rs_parser_name(rs_parser *p);
rs_syntax *rs_parser_empty(rs_parser *p);
rs_syntax *rs_parser_fail(rs_parser *p);

/* A node at the cursor for a word that is not in the text. */
rs_syntax *rs_parser_word(rs_parser *p, rs_syntax_kind kind, const char *text);

/* Adds a child, or those of `other` from `first` on, and returns the parent. */
rs_syntax *rs_parser_add(rs_parser *p, rs_syntax *parent, rs_syntax *child);
rs_syntax *rs_parser_add_all(rs_parser *p, rs_syntax *parent, const rs_syntax *other, int first);

/* A node that starts where `first` does. `second` may be NULL. The short forms have no text. */
rs_syntax *rs_parser_join(rs_parser *p, rs_syntax_kind kind, const char *text, rs_syntax *first,
                          rs_syntax *second);
#define rs_parser_pair(p, kind, first, second) rs_parser_join(p, kind, NULL, first, second)
#define rs_parser_wrap(p, kind, child) rs_parser_join(p, kind, NULL, child, NULL)

/* A LIST as it is, and any other node in a LIST of its own. */
rs_syntax *rs_parser_as_list(rs_parser *p, rs_syntax *node);

/* A DECLARE node for `name`. Any part may be NULL. */
rs_syntax *rs_parser_declaration(rs_parser *p, const rs_syntax *name, rs_syntax *type,
                                 rs_syntax *extents, rs_syntax *value, rs_syntax *owner);
#define rs_parser_variable(p, name, value) rs_parser_declaration(p, name, NULL, NULL, value, NULL)

/* A FUNCTION node. `name`, `result` and `owner` may be NULL. */
rs_syntax *rs_parser_function(rs_parser *p, const rs_syntax *name, rs_syntax *parameters,
                              rs_syntax *body, rs_syntax *result, rs_syntax *owner);

/* A node named like `name`, with one child or none. */
rs_syntax *rs_parser_named(rs_parser *p, rs_syntax_kind kind, const rs_syntax *name,
                           rs_syntax *child);

/* A CLASS node. `bases` may be NULL. */
rs_syntax *rs_parser_class(rs_parser *p, const rs_syntax *name, rs_syntax *body, rs_syntax *bases);

/* A JUMP node, whose value may be NULL. */
rs_syntax *rs_parser_jump(rs_parser *p, const char *word, rs_syntax *value);

/* `body`, and then `last` however that is left. */
rs_syntax *rs_parser_finally(rs_parser *p, rs_syntax *body, rs_syntax *last);

/* A WHILE node. `test` is NULL for a loop whose course cannot be told, and `step` may be NULL. */
rs_syntax *rs_parser_loop(rs_parser *p, rs_syntax *test, rs_syntax *body, rs_syntax *step);

/* Gives a loop, or the loop that ends a block, a label for jumps. Returns the node. */
rs_syntax *rs_parser_label_loop(rs_syntax *node, const char *label);

/* Adds an ARM that starts at `start`; `test` is NULL for the default. */
void rs_parser_add_arm(rs_parser *p, rs_syntax *branch, rs_place start, rs_syntax *test,
                       rs_syntax *body);

/* `test ? yes : no`; `no` may be NULL. */
rs_syntax *rs_parser_choice(rs_parser *p, rs_syntax *test, rs_syntax *yes, rs_syntax *no);

/* Applies a rule, within the bound on nesting. */
rs_syntax *rs_parser_nested(rs_parser *p, rs_rule *rule);

/* Applies a rule to all between the bracket at the cursor and its partner. If that fails, the
 * result is an OPAQUE node and parsing goes on behind the brackets. */
rs_syntax *rs_parser_enclosed(rs_parser *p, rs_rule *rule);

/* The same at a parenthesis; else an empty LIST. */
rs_syntax *rs_parser_optional_list(rs_parser *p, rs_rule *rule);

/* The tokens from `start` to the cursor as an OPAQUE node, noted as a gap. Clears `failed`. */
rs_syntax *rs_parser_opaque(rs_parser *p, int start);

/* One statement of the grammar. If it fails, `skip` moves on from its start to its end. */
rs_syntax *rs_parser_statement(rs_parser *p, void (*skip)(rs_parser *p));
void rs_parser_skip_braced(rs_parser *p); /* where a statement ends with ; or a block */

#endif
