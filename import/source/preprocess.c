/* The C preprocessor, as it runs on one file with no macros from outside but the build's. */
#include "import/source/scan.h"

#include "base/memory.h"
#include "import/source/macros.h"
#include "import/source/parse_expression.h"

enum { EXPANSION_ROOM = 400000, MAX_ARMS = 1000, TABLE_NUMBERS = 8 };

/* An #if with its #elif and #else. */
typedef struct {
    bool live, settled;     /* this arm is compiled; no later arm can be */
    const char *undefined;  /* the last macro from outside that decided a condition */
    bool certain;           /* an earlier arm is compiled in every build that gets to it */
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
    int *decimals; /* those that are not integers, also in directives */
    int depth, braces, function_braces;
} preprocessor;

/* Integers wrap round, and a division by zero gives zero. */
static long combined(const char *symbol, long x, long y) {
    const unsigned long i = (unsigned long)x, j = (unsigned long)y;
    const unsigned long quotient = y == 0 || y == -1 ? i * j : (unsigned long)(x / y),
                        shift = j % 64;
    const struct {
        const char *symbol;
        unsigned long value;
    } results[] = {
        {"||", x || y},     {"&&", x && y},     {"==", x == y},  {"!=", x != y},
        {"<=", x <= y},     {">=", x >= y},     {"<", x < y},    {">", x > y},
        {"|", i | j},       {"^", i ^ j},       {"&", i & j},    {"+", i + j},
        {"-", i - j},       {"*", i * j},       {"!", !y},       {"~", ~j},
        {"<<", i << shift}, {">>", i >> shift}, {"/", quotient}, {"%", i - quotient * j}};
    for (int k = 0; k < RS_COUNT(results); k++)
        if (rs_same(symbol, results[k].symbol))
            return (long)results[k].value;
    return 0;
}

/* The expression of an #if. A name that is left in it is 0, and the first goes to `undefined`. */
static long value_of(const rs_syntax *node, const char **undefined) {
    if (node->kind == RS_SYNTAX_NUMBER || node->kind == RS_SYNTAX_STRING)
        return node->numbers ? strtol(node->text, NULL, 10) : (unsigned char)*node->text;
    if (node->kind == RS_SYNTAX_BRANCH) {
        const bool yes = value_of(RS_TEST(RS_ARM(node, 0)), undefined);
        return value_of(RS_BODY(RS_ARM(node, !yes)), undefined);
    }
    if (node->kind == RS_SYNTAX_NAME && !*undefined && !rs_among(node->text, "true false"))
        *undefined = node->spelling;
    const long x = node->count ? value_of(RS_FIRST(node), undefined) : rs_same(node->text, "true");
    if (node->kind == RS_SYNTAX_BINARY)
        return combined(node->text, x, value_of(RS_RIGHT(node), undefined));
    return node->kind == RS_SYNTAX_UNARY ? combined(node->text, 0, x) : x;
}

static bool is_defined(preprocessor *p, const rs_lexeme *name, const char **undefined) {
    if (rs_lexeme_is(name, "__cplusplus"))
        return RS_IN(p->unit, RS_CPP);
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
        } else if (rs_macros_defined(&p->macros, &lexeme)) {
            is_defined(p, &lexeme, undefined);
        }
        rs_lexemes_add(&plain, &lexeme);
    }
    rs_macros_expand(&p->macros, &expanded, plain.items, plain.count);
    rs_unit unit = {.arena = p->unit->arena, .profile = rs_profile_of(RS_LANGUAGE_CPP)};
    rs_parser parser = rs_parser_start(&unit, &expanded);
    const rs_syntax *condition = rs_parse_value(&parser);
    const bool value = !parser.failed && value_of(condition, undefined);
    free(plain.items);
    free(expanded.items);
    return value;
}

/* For #if X == 3 the macro is defined as 3, and otherwise as 1. */
static void note_other_build(preprocessor *p, const char *macro, int at, int count) {
    const rs_lexeme *line = &p->input[at + 1], *end = &p->input[p->next_arm[at]];
    const int numbers = p->numbers[p->next_arm[at]] - p->numbers[at];
    rs_build build = {
        {line->place, end->place.line, numbers, false,
         rs_arena_format(p->unit->arena, "it is compiled only if %s is defined", macro)},
        {{RS_LEXEME_NAME, .text = macro, .spelling = macro},
         {RS_LEXEME_NUMBER, RS_INTEGER, .text = "1", .spelling = "1", .spaced = true}},
        p->unit->build,
        false};
    for (int k = 1; k + 2 < count; k++)
        if (line[k].spelling == macro && rs_lexeme_among(&line[k + 1], "== >=") &&
            !rs_lexeme_nesting(&line[k + 2]))
            build.definition[1] = line[k + 2];
    if (numbers >= TABLE_NUMBERS || p->decimals[p->next_arm[at]] > p->decimals[at])
        RS_APPEND(rs_arena_lasting(p->unit->arena), rs_build, p->unit->other_builds,
                  p->unit->other_build_count, build);
    else if (numbers)
        rs_unit_add_gap(p->unit, build.gap);
}

/* The line of the arm of this group, from the one at `at` on, that the build takes; or 0. */
static int forced_line(const preprocessor *p, int at) {
    for (int seen = 0; p->unit->build && p->next_arm[at] && seen < MAX_ARMS;
         at = p->next_arm[at], seen++)
        for (const rs_build *build = p->unit->build; build; build = build->outer)
            if (build->gap.place.line == p->input[at].place.line)
                return build->gap.place.line;
    return 0;
}

/* Enters the arm whose directive is at `at`. */
static void enter_arm(preprocessor *p, group *g, int at, int count) {
    const rs_lexeme *line = &p->input[at + 1];
    const int next = p->next_arm[at], forced = forced_line(p, at);
    const bool last = rs_lexeme_is(line, "else");
    const int end = next && rs_lexeme_is(&p->input[next + 1], "else") ? p->next_arm[next] : next;
    const bool alone = *line->text == 'i' && (!end || (rs_lexeme_is(&p->input[end + 1], "endif") &&
                                                       p->numbers[end] == p->numbers[next] &&
                                                       p->decimals[end] == p->decimals[next]));
    const char *undefined = last ? g->undefined : NULL;
    const bool met = g[-1].live && (last || holds(p, line, count, &undefined));
    g->live = g[-1].live && (forced ? forced == line->place.line : met && !g->settled);
    g->undefined = undefined ? undefined : g->undefined;
    g->assumption = g[-1].assumption;
    if (g->live && g->undefined && !alone && !forced)
        g->assumption =
            rs_arena_format(p->unit->arena, "the macro %s is taken to be undefined", g->undefined);
    if (!g->live && !g->certain && next && (met ? g->undefined : undefined)) {
        /* Definitions that are merely optional change nothing else, so they are read at once. */
        g->live =
            alone && p->numbers[next] - p->numbers[at] >= TABLE_NUMBERS && !p->function_braces;
        if (!g->live)
            note_other_build(p, g->undefined, at, count);
    }
    g->settled |= g->live;
    g->certain |= met && !undefined;
}

static void note_assumption(preprocessor *p, int start, int end) {
    for (int k = start; k < end && p->groups[p->depth].assumption; k++)
        p->input[k].assumption = p->groups[p->depth].assumption;
}

static void obey(preprocessor *p, int at, int count) {
    const rs_lexeme *line = &p->input[at + 1];
    if (rs_lexeme_among(line, "if ifdef ifndef")) {
        p->depth++;
        p->groups[p->depth] = (group){0};
        enter_arm(p, &p->groups[p->depth], at, count);
    } else if (rs_lexeme_among(line, "elif else elifdef elifndef") && p->depth) {
        enter_arm(p, &p->groups[p->depth], at, count);
    } else if (rs_lexeme_is(line, "endif") && p->depth) {
        p->depth--;
    } else if (p->groups[p->depth].live && rs_lexeme_is(line, "define")) {
        note_assumption(p, at, at + 1 + count);
        rs_macros_define(&p->macros, line + 1, count - 1,
                         count > 2 && line[1].spelling == p->groups[p->depth].undefined);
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
        if (RS_IN(p->unit, RS_FORTRAN)) {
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
        p->decimals[k + 1] = p->decimals[k] + (lexeme->type > RS_INTEGER);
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
                      .next_arm = RS_TAKE(unit->arena, int, input->count + 1),
                      .numbers = RS_TAKE(unit->arena, int, input->count + 1),
                      .decimals = RS_TAKE(unit->arena, int, input->count + 1)};
    p.groups = RS_NEW(group, survey(&p, input->count) + 1);
    p.groups->live = true;
    for (const rs_build *build = unit->build; build; build = build->outer)
        rs_macros_define(&p.macros, build->definition, 2, false);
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
    return p.output;
}
