#include "import/source/lexer.h"

#include "base/memory.h"

void rs_lexemes_add(rs_lexemes *lexemes, const rs_lexeme *lexeme) {
    const rs_lexeme copy = *lexeme;
    RS_GROW(rs_lexeme, lexemes->items, lexemes->count);
    lexemes->items[lexemes->count++] = copy;
}

void rs_unit_add_gap(rs_unit *unit, rs_gap gap) {
    enum { RECENT = 16 };
    for (int k = unit->gap_count - 1; k >= 0 && k >= unit->gap_count - RECENT; k--)
        if (unit->gaps[k].place.line == gap.place.line && unit->gaps[k].runaway == gap.runaway)
            return;
    RS_APPEND(rs_arena_lasting(unit->arena), rs_gap, unit->gaps, unit->gap_count, gap);
}

/* `at` is not before any byte asked about earlier. */
static rs_place place_of(rs_lexer *lexer, const char *at) {
    const char *end = lexer->origins ? lexer->original + lexer->origins[at - lexer->text] : at;
    for (; lexer->counted < end; lexer->counted++) {
        if (*lexer->counted == '\n')
            lexer->place = (rs_place){lexer->place.line + 1, 1};
        else
            lexer->place.column += (*lexer->counted & 0xC0) != 0x80;
    }
    return lexer->place;
}

rs_lexeme *rs_lexer_add(rs_lexer *lexer, rs_lexeme_kind kind, const char *start, const char *text) {
    text = rs_arena_name(lexer->unit->arena, text);
    rs_lexemes_add(lexer->lexemes, &(rs_lexeme){.kind = kind,
                                                .place = place_of(lexer, start),
                                                .text = text,
                                                .spelling = text,
                                                .spaced = lexer->spaced,
                                                .starts_line = lexer->starts_line});
    lexer->spaced = lexer->starts_line = false;
    return &lexer->lexemes->items[lexer->lexemes->count - 1];
}

const rs_lexeme *rs_lexer_last(const rs_lexer *lexer, int back) {
    static const rs_lexeme none = {.text = "", .spelling = ""};
    const rs_lexemes *lexemes = lexer->lexemes;
    return lexemes->count >= back ? &lexemes->items[lexemes->count - back] : &none;
}

int rs_lexeme_nesting(const rs_lexeme *lexeme) {
    if (lexeme->kind != RS_LEXEME_SYMBOL)
        return 0;
    const char c = lexeme->text[0];
    return (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
}

void rs_lexemes_pair_brackets(rs_lexemes *lexemes) {
    enum { MAX_UNCLOSED = 8 };
    int *open = RS_NEW(int, lexemes->count), depth = 0;
    for (int k = 0; k < lexemes->count; k++) {
        const int nesting = rs_lexeme_nesting(&lexemes->items[k]);
        lexemes->items[k].partner = 0;
        if (nesting > 0)
            open[depth++] = k;
        if (nesting >= 0)
            continue;
        const char closer = lexemes->items[k].text[0];
        const int opener = closer == ')' ? '(' : closer == ']' ? '[' : '{';
        for (int d = depth - 1; d >= 0 && d >= depth - MAX_UNCLOSED; d--) {
            rs_lexeme *candidate = &lexemes->items[open[d]];
            if (candidate->text[0] == opener) {
                candidate->partner = k;
                depth = d;
                break;
            }
            if (candidate->text[0] == '{')
                break;
        }
    }
    free(open);
}
