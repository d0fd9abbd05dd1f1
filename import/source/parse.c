#include "import/source/parse.h"

#include "import/source/grammars.h"
#include "import/source/preprocess.h"
#include "import/source/rust_macros.h"
#include "import/source/scan.h"

enum { EFFORT_PER_TOKEN = 400, EFFORT = 100000, MAX_TOKENS = 2000000 };

static rs_rule *const grammars[RS_LANGUAGE_COUNT] = {/* in the order of rs_language */
                                                     rs_parse_matlab_file,  rs_parse_c_file,
                                                     rs_parse_c_file,       rs_parse_fortran_file,
                                                     rs_parse_fortran_file, rs_parse_python_file,
                                                     rs_parse_julia_file,   rs_parse_matlab_file,
                                                     rs_parse_rust_file,    rs_parse_c_file};

const rs_syntax *rs_parse_unit(rs_unit *unit, rs_lexemes *lexemes, const char *text) {
    *lexemes = rs_scan(unit, text);
    if (RS_HAS(unit, RS_PREPROCESSOR) || RS_IN(unit, RS_RUST)) {
        const rs_lexemes raw = *lexemes;
        *lexemes = (RS_IN(unit, RS_RUST) ? rs_expand_rust_macros : rs_preprocess)(unit, &raw);
        free(raw.items);
    }
    if (lexemes->count > MAX_TOKENS) {
        rs_unit_add_gap(unit, (rs_gap){{1, 1},
                                       lexemes->items[lexemes->count - 1].place.line,
                                       0,
                                       true,
                                       "the file passes the limit of two million tokens"});
        lexemes->count = 0;
    }
    const int count = lexemes->count;
    const rs_lexeme end = {.place = count ? lexemes->items[count - 1].place : (rs_place){1, 1},
                           .text = "",
                           .spelling = ""};
    rs_lexemes_add(lexemes, &end);
    rs_lexemes_pair_brackets(lexemes);
    rs_parser p = {.unit = unit,
                   .profile = unit->profile,
                   .lexemes = lexemes->items,
                   .context = {.limit = count},
                   .end = end,
                   .effort = EFFORT + (long)count * EFFORT_PER_TOKEN};
    const rs_syntax *tree = grammars[unit->profile->language](&p);
    if (p.effort > 0 && !p.failed)
        return tree;
    /* Text that was not reached may change anything. */
    rs_unit_add_gap(unit, (rs_gap){lexemes->items[p.at].place, end.place.line, 0, true,
                                   "its nesting passes the limit"});
    return rs_parser_node(&p, RS_SYNTAX_SEQUENCE);
}
