#include "import/source/preprocess.h"

#include "base/memory.h"
#include "import/source/macros.h"

enum { EXPANSION_ROOM = 400000, MAX_DEPTH = 100, TABLE_NUMBERS = 8 };

/* An #if with its #elif and #else. */
typedef struct {
    bool live, settled;     /* this arm is compiled; no later arm can be */
    const char *undefined;  /* the first macro from outside that a condition used */
    const char *assumption; /* for the numbers in this arm */
} group;

typedef struct {
    rs_unit *unit;
    rs_lexeme *input;
    rs_macros macros;
    rs_lexemes output;
    group *groups;
    int *next_arm; /* for each conditional directive, where the next of its group is */
    int *numbers;  /* numeric literals outside directives before each token */
    int depth, braces, function_braces;
} preprocessor;

/* The expression of an #if. */
typedef struct {
    const rs_lexeme *at, *end;
    const char *undefined;
    int depth;
} condition;

static bool accept(condition *c, const char *text) {
    const bool seen = c->at < c->end && rs_lexeme_is(c->at, text);
    c->at += seen;
    return seen;
}

static double binary_value(condition *c, int lowest);

static double operand_value(condition *c) {
    if (c->at == c->end || c->depth > MAX_DEPTH)
        return 0;
    const rs_lexeme *lexeme = c->at++;
    double value = 0;
    c->depth++;
    if (lexeme->kind == RS_LEXEME_NUMBER) {
        value = (double)strtoll(lexeme->text, NULL, 10);
    } else if (rs_lexeme_among(lexeme, "! - + ~")) {
        value = operand_value(c);
        value = *lexeme->text == '~' ? -value - 1 : value;
        value = *lexeme->text == '!' ? value == 0 : *lexeme->text == '-' ? -value : value;
    } else if (lexeme->kind == RS_LEXEME_STRING) {
        value = (unsigned char)*lexeme->text;
    } else if (rs_lexeme_is(lexeme, "(")) {
        value = binary_value(c, 0);
        accept(c, ")");
    } else if (rs_lexeme_among(lexeme, "true false")) {
        value = *lexeme->text == 't';
    } else {
        c->undefined = c->undefined ? c->undefined : lexeme->spelling;
        for (int depth = accept(c, "("); depth > 0 && c->at < c->end; c->at++)
            depth += rs_lexeme_nesting(c->at);
    }
    c->depth--;
    return value;
}

static double combined(const char *symbol, double x, double y) {
    const long i = x > -1e18 && x < 1e18 ? (long)x : 0, j = y > -1e18 && y < 1e18 ? (long)y : 0;
    switch (symbol[0] + 256 * symbol[1]) {
    case '|' + 256 * '|':
        return x != 0 || y != 0;
    case '&' + 256 * '&':
        return x != 0 && y != 0;
    case '=' + 256 * '=':
        return x == y;
    case '!' + 256 * '=':
        return x != y;
    case '<' + 256 * '=':
        return x <= y;
    case '>' + 256 * '=':
        return x >= y;
    case '<' + 256 * '<':
        return x * (double)(1UL << (j & 63));
    case '<':
        return x < y;
    case '>':
        return x > y;
    case '|':
        return (double)(i | j);
    case '^':
        return (double)(i ^ j);
    case '&':
        return (double)(i & j);
    case '+':
        return x + y;
    case '-':
        return x - y;
    case '*':
        return x * y;
    default: {
        const long whole = !j ? 0 : *symbol == '/' ? i / j : i % j;
        return (double)whole;
    }
    }
}

static double binary_value(condition *c, int lowest) {
    static const char *const ranks[] = {"||",    "&&",        "|",  "^",   "&",
                                        "== !=", "< > <= >=", "<<", "+ -", "* / %"};
    if (lowest == RS_COUNT(ranks))
        return operand_value(c);
    double value = binary_value(c, lowest + 1);
    while (c->at < c->end && rs_lexeme_among(c->at, ranks[lowest])) {
        const char *symbol = c->at++->text;
        value = combined(symbol, value, binary_value(c, lowest + 1));
    }
    if (lowest == 0 && c->depth < MAX_DEPTH && accept(c, "?")) {
        c->depth++;
        const double yes = binary_value(c, 0), no = accept(c, ":") ? binary_value(c, 0) : 0;
        c->depth--;
        value = value != 0 ? yes : no;
    }
    return value;
}

static bool is_defined(preprocessor *p, const rs_lexeme *name, const char **undefined) {
    if (rs_lexeme_is(name, "__cplusplus"))
        return rs_profile_in(p->unit->profile, RS_CPP);
    if (!rs_macros_known(&p->macros, name) && !*undefined)
        *undefined = name->spelling;
    return rs_macros_defined(&p->macros, name);
}

/* `line` starts with the directive's name. */
static bool holds(preprocessor *p, const rs_lexeme *line, int count, const char **undefined) {
    if (rs_mentions(line->text, "def"))
        return count > 1 && is_defined(p, &line[1], undefined) != rs_mentions(line->text, "ndef");
    rs_lexemes plain = {0}, expanded = {0};
    for (int k = 1; k < count; k++) {
        rs_lexeme lexeme = line[k];
        if (rs_lexeme_is(&lexeme, "defined") && k + 1 < count) {
            const bool bracket = rs_lexeme_is(&line[k + 1], "(") && k + 2 < count;
            lexeme.kind = RS_LEXEME_NUMBER;
            lexeme.text = is_defined(p, &line[k + 1 + bracket], undefined) ? "1" : "0";
            k += 1 + 2 * bracket;
        } else if (rs_lexeme_is(&lexeme, "__cplusplus") && is_defined(p, &lexeme, undefined)) {
            lexeme.kind = RS_LEXEME_NUMBER;
            lexeme.text = "201703";
        }
        rs_lexemes_add(&plain, &lexeme);
    }
    rs_macros_expand(&p->macros, &expanded, plain.items, plain.count);
    bool value = false;
    if (expanded.count) {
        condition c = {expanded.items, expanded.items + expanded.count, *undefined, 0};
        value = binary_value(&c, 0) != 0;
        *undefined = c.undefined;
    }
    free(plain.items);
    free(expanded.items);
    return value;
}

/* Enters the arm whose directive is at `at`. */
static void enter_arm(preprocessor *p, group *g, int at, int count) {
    const rs_lexeme *line = &p->input[at + 1];
    const int next = p->next_arm[at];
    const bool first = *line->text == 'i';
    const bool alone = first && (!next || rs_lexeme_is(&p->input[next + 1], "endif"));
    const int numbers = next ? p->numbers[next] - p->numbers[at] : 0;
    const bool was_settled = g->settled;
    g->live = !g->settled && (rs_lexeme_is(line, "else") || holds(p, line, count, &g->undefined));
    g->assumption = g[-1].assumption;
    if (g->live && g->undefined && !alone)
        g->assumption =
            rs_arena_format(p->unit->arena, "the macro %s is taken to be undefined", g->undefined);
    if (!g->live && !was_settled && g->undefined) {
        /* Definitions that are merely optional change nothing else, so they are read. */
        g->live = alone && numbers >= TABLE_NUMBERS && !p->function_braces;
        if (!g->live && numbers)
            rs_unit_add_gap(
                p->unit,
                (rs_gap){line->place, p->input[next].place.line, numbers, false,
                         rs_arena_format(p->unit->arena, "it is compiled only if %s is defined",
                                         g->undefined)});
    }
    g->settled |= g->live;
}

static void note_assumption(preprocessor *p, int start, int end) {
    for (int k = start; k < end && p->groups[p->depth].assumption; k++)
        p->input[k].assumption = p->groups[p->depth].assumption;
}

static void obey(preprocessor *p, int at, int count) {
    const rs_lexeme *line = &p->input[at + 1];
    if (rs_lexeme_among(line, "if ifdef ifndef")) {
        p->depth++;
        p->groups[p->depth] = (group){.settled = !p->groups[p->depth - 1].live};
        enter_arm(p, &p->groups[p->depth], at, count);
    } else if (rs_lexeme_among(line, "elif else elifdef elifndef") && p->depth) {
        enter_arm(p, &p->groups[p->depth], at, count);
    } else if (rs_lexeme_is(line, "endif") && p->depth) {
        p->depth--;
    } else if (p->groups[p->depth].live && rs_lexeme_is(line, "define")) {
        note_assumption(p, at, at + 1 + count);
        rs_macros_define(&p->macros, line + 1, count - 1);
    } else if (p->groups[p->depth].live && rs_lexeme_is(line, "undef") && count > 1) {
        rs_macros_undefine(&p->macros, line + 1);
    } else if (p->groups[p->depth].live && rs_lexeme_is(line, "include") && p->function_braces) {
        rs_lexemes_add(&p->output,
                       &(rs_lexeme){RS_LEXEME_UNKNOWN, .place = line->place, .spelling = "include",
                                    .text = "another file is included here"});
    }
}

/* Follows whether the text is in a function's body or an initialiser. */
static void count_braces(preprocessor *p, int start, int end) {
    for (int k = start; k < end; k++) {
        const rs_lexeme *lexeme = &p->input[k];
        if (rs_profile_in(p->unit->profile, RS_FORTRAN)) {
            if (rs_lexeme_among(lexeme, "subroutine function program"))
                p->function_braces = k == 0 || !rs_lexeme_is(lexeme - 1, "end");
        } else if (rs_lexeme_is(lexeme, "{")) {
            p->braces++;
            if (!p->function_braces && k > 0 && rs_lexeme_among(lexeme - 1, ") = , const override"))
                p->function_braces = p->braces;
        } else if (rs_lexeme_is(lexeme, "}") && p->braces-- == p->function_braces) {
            p->function_braces = 0;
        }
    }
}

/* Fills `next_arm` and `numbers`, and returns the deepest nesting of groups. */
static int survey(preprocessor *p, int count) {
    int *open = RS_NEW(int, count + 1), depth = 0, deepest = 0;
    bool in_directive = false;
    for (int k = 0; k + 1 < count; k++) {
        const rs_lexeme *lexeme = &p->input[k];
        in_directive = lexeme->kind == RS_LEXEME_DIRECTIVE ||
                       (in_directive && lexeme->kind != RS_LEXEME_NEWLINE);
        p->numbers[k + 1] = p->numbers[k] + (lexeme->kind == RS_LEXEME_NUMBER && !in_directive);
        if (lexeme->kind != RS_LEXEME_DIRECTIVE)
            continue;
        if (depth && rs_lexeme_among(lexeme + 1, "elif else elifdef elifndef endif")) {
            p->next_arm[open[--depth]] = k;
            if (!rs_lexeme_is(lexeme + 1, "endif"))
                open[depth++] = k;
        } else if (rs_lexeme_among(lexeme + 1, "if ifdef ifndef")) {
            open[depth++] = k;
        }
        deepest = FLINT_MAX(deepest, depth);
    }
    free(open);
    return deepest;
}

rs_lexemes rs_preprocess(rs_unit *unit, const rs_lexemes *input) {
    preprocessor p = {.unit = unit,
                      .input = input->items,
                      .macros = {.unit = unit, .room = EXPANSION_ROOM},
                      .next_arm = RS_NEW(int, input->count + 1),
                      .numbers = RS_NEW(int, input->count + 1)};
    p.groups = RS_NEW(group, survey(&p, input->count) + 1);
    p.groups->live = true;
    for (int start = 0, end; start < input->count; start = end) {
        const bool directive = p.input[start].kind == RS_LEXEME_DIRECTIVE;
        const rs_lexeme_kind stop = directive ? RS_LEXEME_NEWLINE : RS_LEXEME_DIRECTIVE;
        for (end = start + 1; end < input->count && p.input[end].kind != stop;)
            end++;
        if (directive && end > start + 1) {
            obey(&p, start, end - start - 1);
        } else if (!directive && p.groups[p.depth].live) {
            note_assumption(&p, start, end);
            count_braces(&p, start, end);
            rs_macros_expand(&p.macros, &p.output, p.input + start, end - start);
        }
        end += directive;
    }
    free(p.groups);
    free(p.next_arm);
    free(p.numbers);
    return p.output;
}
