#include "import/source/grammars.h"
#include "import/source/scan.h"

enum { MAX_TOKENS = 2000000 };

/* In the order of rs_language. */
static const rs_grammar *const grammars[RS_LANGUAGE_COUNT] = {
    &rs_matlab_grammar,  &rs_c_grammar,      &rs_c_grammar,     &rs_fortran_grammar,
    &rs_fortran_grammar, &rs_python_grammar, &rs_julia_grammar, &rs_matlab_grammar,
    &rs_rust_grammar,    &rs_c_grammar};

const rs_syntax *rs_parse_unit(rs_unit *unit, rs_lexemes *lexemes, const char *text) {
    *lexemes = rs_scan(unit, text);
    if (RS_HAS(unit, RS_PREPROCESSOR) || RS_IN(unit, RS_RUST)) {
        const rs_lexemes raw = *lexemes;
        *lexemes = (RS_IN(unit, RS_RUST) ? rs_expand_rust_macros : rs_preprocess)(unit, &raw);
        free(raw.items);
    }
    if (lexemes->count > MAX_TOKENS) {
        const char *cause = "the file passes the limit of two million tokens";
        const int last_line = lexemes->items[lexemes->count - 1].place.line;
        rs_unit_add_gap(unit, (rs_gap){(rs_place){1, 1}, last_line, 0, true, cause});
        lexemes->count = 0;
    }
    rs_parser p = rs_parser_start(unit, lexemes);
    p.grammar = grammars[unit->profile->language];
    const rs_syntax *tree = p.grammar->file(&p);
    if (p.effort > 0 && !p.failed)
        return tree;
    /* Text that was not reached may change anything. */
    rs_unit_add_gap(unit, (rs_gap){lexemes->items[p.at].place, p.end.place.line, 0, true,
                                   "its nesting passes the limit"});
    return rs_parser_node(&p, RS_SYNTAX_SEQUENCE);
}
