/* The macros that a Rust file defines with macro_rules. */
#include "import/source/scan.h"

enum { ROOM = 400000, ROOM_PER_TOKEN = 16, MAX_DEPTH = 64, MAX_REPEATS = 3, MAX_BINDINGS = 4096 };

typedef struct {
    const rs_lexeme *at, *end;
} span;

/* What one $name matched, in one round of each repetition around it. */
typedef struct {
    const char *name;
    span tokens;
    bool expression;
    int depth, rounds[MAX_REPEATS];
} binding;

typedef struct {
    rs_unit *unit;
    rs_map index, locals; /* the latter: the last expansion that made each name a variable */
    int expansion;
    span *macros;
    int macro_count, depth;
    long room;
    binding *bindings;
    int binding_count, repeats, rounds[MAX_REPEATS];
} expander;

/* The token after this one, or after the brackets that it opens. */
static const rs_lexeme *after(expander *e, const rs_lexeme *at, const rs_lexeme *end) {
    for (int depth = 0; at < end; e->room--)
        if ((depth += rs_lexeme_nesting(at++)) <= 0)
            break;
    return at;
}

static span inside(expander *e, const rs_lexeme *at, const rs_lexeme *end) {
    const rs_lexeme *next = after(e, at, end);
    return (span){at + 1, next > at + 1 ? next - 1 : next};
}

static bool at_dollar(span s, rs_lexeme_kind kind) {
    return s.end - s.at > 1 && rs_lexeme_is(s.at, "$") && s.at[1].kind == kind;
}

/* Moves past $( ... ) sep *, and returns what is repeated. */
static span repetition(expander *e, span *s, const rs_lexeme **separator) {
    const span body = inside(e, s->at + 1, s->end);
    s->at = after(e, s->at + 1, s->end);
    *separator = s->at < s->end && !rs_lexeme_among(s->at, "* + ?") ? s->at++ : NULL;
    s->at += s->at < s->end;
    return body;
}

static bool bind(expander *e, const char *name, const rs_lexeme *kind, span *given) {
    const rs_lexeme *start = given->at;
    const bool single = rs_lexeme_among(kind, "tt ident literal block lifetime");
    given->at += single && start < given->end &&
                 rs_lexeme_among(start, rs_lexeme_is(kind, "literal") ? "-" : "'");
    while (given->at < given->end && (single || !rs_lexeme_among(given->at, ", ; =>"))) {
        given->at = after(e, given->at, given->end);
        if (single)
            break;
    }
    if (given->at == start || e->binding_count == MAX_BINDINGS ||
        (rs_lexeme_is(kind, "ident") && start->kind != RS_LEXEME_NAME))
        return false;
    binding fresh = {name, {start, given->at}, rs_lexeme_is(kind, "expr"), e->repeats, {0}};
    memcpy(fresh.rounds, e->rounds, sizeof fresh.rounds);
    RS_APPEND(e->unit->arena, binding, e->bindings, e->binding_count, fresh);
    return true;
}

static bool match(expander *e, span pattern, span *given, int depth);

static bool match_repetition(expander *e, span *pattern, span *given, int depth) {
    const rs_lexeme *separator;
    const span body = repetition(e, pattern, &separator);
    if (e->repeats == MAX_REPEATS)
        return false;
    int *round = &e->rounds[e->repeats++];
    for (*round = 0; given->at < given->end; ++*round) {
        span rest = *given;
        const int count = e->binding_count;
        if ((*round && separator && rest.at++->text != separator->text) ||
            !match(e, body, &rest, depth + 1) || rest.at == given->at) {
            e->binding_count = count;
            break;
        }
        *given = rest;
    }
    e->repeats--;
    return true;
}

/* Matches the start of `given`, and moves past it. */
static bool match(expander *e, span pattern, span *given, int depth) {
    while (pattern.at < pattern.end) {
        if (--e->room < 0 || depth > MAX_DEPTH)
            return false;
        if (at_dollar(pattern, RS_LEXEME_SYMBOL)) {
            if (!match_repetition(e, &pattern, given, depth))
                return false;
        } else if (at_dollar(pattern, RS_LEXEME_NAME) && pattern.end - pattern.at >= 4) {
            if (!bind(e, pattern.at[1].text, &pattern.at[3], given))
                return false;
            pattern.at += 4;
        } else {
            if (given->at == given->end || given->at->text != pattern.at->text)
                return false;
            span inner = inside(e, given->at, given->end);
            if (rs_lexeme_nesting(pattern.at) > 0 &&
                (!match(e, inside(e, pattern.at, pattern.end), &inner, depth + 1) ||
                 inner.at < inner.end))
                return false;
            pattern.at = after(e, pattern.at, pattern.end);
            given->at = after(e, given->at, given->end);
        }
    }
    return true;
}

/* A binding of `name` in the current rounds. With `deep` it must be inside all repetitions. */
static const binding *find(expander *e, const char *name, bool deep) {
    e->room -= e->binding_count / 16;
    for (int k = 0; k < e->binding_count; k++) {
        const binding *b = &e->bindings[k];
        if (b->name == name && (deep ? b->depth >= e->repeats : b->depth <= e->repeats) &&
            memcmp(b->rounds, e->rounds,
                   (size_t)FLINT_MIN(b->depth, e->repeats) * sizeof *b->rounds) == 0)
            return b;
    }
    return NULL;
}

static bool has_round(expander *e, span body) {
    for (; body.at < body.end && --e->room > 0; body.at++)
        if (at_dollar(body, RS_LEXEME_NAME) && find(e, body.at[1].text, true))
            return true;
    return false;
}

static void add_symbol(expander *e, rs_lexemes *output, const char *symbol, rs_place place) {
    symbol = rs_arena_name(e->unit->arena, symbol);
    rs_lexemes_add(
        output, &(rs_lexeme){RS_LEXEME_SYMBOL, .place = place, .text = symbol, .spelling = symbol});
}

/* A variable that a macro's own `let` makes is not the caller's variable of that name. */
static void rename_if_local(expander *e, rs_lexeme *name) {
    if (name->kind == RS_LEXEME_NAME && rs_map_get(&e->locals, name->text) == e->expansion)
        name->text = rs_arena_format(e->unit->arena, "%s'", name->text);
}

static void find_locals(expander *e, span body) {
    e->expansion++;
    for (const rs_lexeme *at = body.at; body.end - at > 3; at++) {
        const rs_lexeme *name = at + 1 + rs_lexeme_is(at + 1, "mut");
        if (rs_lexeme_is(at, "let") && name->kind == RS_LEXEME_NAME)
            rs_map_put(e->unit->arena, &e->locals, name->text, e->expansion);
    }
    /* A name that is also a field's must stay. */
    for (const rs_lexeme *at = body.at; body.end - at > 2; at++)
        if (at[1].kind == RS_LEXEME_NAME &&
            (rs_lexeme_is(at, ".") ||
             (rs_lexeme_among(at, "{ ,") && rs_lexeme_among(at + 2, ": , }"))))
            rs_map_put(e->unit->arena, &e->locals, at[1].text, 0);
}

static void transcribe(expander *e, rs_lexemes *output, span body) {
    while (body.at < body.end && --e->room > 0) {
        const binding *b = at_dollar(body, RS_LEXEME_NAME) ? find(e, body.at[1].text, false) : NULL;
        if (at_dollar(body, RS_LEXEME_SYMBOL) && e->repeats < MAX_REPEATS) {
            const rs_lexeme *separator;
            const span repeated = repetition(e, &body, &separator);
            int *round = &e->rounds[e->repeats++];
            for (*round = 0; has_round(e, repeated); ++*round) {
                if (*round && separator)
                    rs_lexemes_add(output, separator);
                transcribe(e, output, repeated);
            }
            e->repeats--;
        } else if (b) {
            if (b->expression)
                add_symbol(e, output, "(", b->tokens.at->place);
            for (const rs_lexeme *at = b->tokens.at; at < b->tokens.end; at++, e->room--)
                rs_lexemes_add(output, at);
            if (b->expression)
                add_symbol(e, output, ")", b->tokens.at->place);
            body.at += 2;
        } else {
            rs_lexemes_add(output, body.at++);
            rename_if_local(e, &output->items[output->count - 1]);
        }
    }
}

static void expand(expander *e, rs_lexemes *output, span input);

/* Applies the first rule that fits. What stands for an operand gets braces around it. */
static bool expand_call(expander *e, rs_lexemes *output, span rules, span arguments, bool operand) {
    while (rules.at < rules.end && e->room > 0) {
        const span pattern = inside(e, rules.at, rules.end);
        rules.at = after(e, after(e, rules.at, rules.end), rules.end);
        if (rules.at == rules.end)
            return false;
        const span body = inside(e, rules.at, rules.end);
        rules.at = after(e, after(e, rules.at, rules.end), rules.end);
        span given = arguments;
        e->binding_count = 0;
        if (!match(e, pattern, &given, 0) || given.at < given.end)
            continue;
        rs_lexemes result = {0};
        if (operand)
            add_symbol(e, &result, "{", body.at[-1].place);
        find_locals(e, body);
        transcribe(e, &result, body);
        if (operand)
            add_symbol(e, &result, "}", body.at[-1].place);
        e->room = ++e->depth > MAX_DEPTH ? -1 : e->room;
        if (result.count)
            expand(e, output, (span){result.items, result.items + result.count});
        e->depth--;
        free(result.items);
        return true;
    }
    return false;
}

static void expand(expander *e, rs_lexemes *output, span input) {
    while (input.at < input.end && (!e->depth || --e->room > 0)) {
        const rs_lexeme *name = input.at;
        const bool call =
            input.end - name > 3 && name->kind == RS_LEXEME_NAME && rs_lexeme_is(name + 1, "!");
        const int known = call && rs_lexeme_nesting(name + 2) > 0
                              ? rs_map_get(&e->index, name->text)
                              : -1,
                  start = output->count;
        e->room = e->depth ? e->room : FLINT_MAX(e->room, 0) + ROOM_PER_TOKEN;
        if (call && !e->depth && rs_lexeme_is(name, "macro_rules")) {
            rs_map_put(e->unit->arena, &e->index, name[2].text, e->macro_count);
            RS_APPEND(e->unit->arena, span, e->macros, e->macro_count,
                      inside(e, name + 3, input.end));
            input.at = after(e, name + 3, input.end);
            continue;
        }
        const rs_lexeme *next = known >= 0 ? after(e, name + 2, input.end) : name + 1;
        const bool statement = (!start || rs_lexeme_among(&output->items[start - 1], "; { } ]")) &&
                               (next == input.end || known < 0 || rs_lexeme_is(next, ";") ||
                                rs_lexeme_is(name + 2, "{"));
        const bool expanded = known >= 0 && expand_call(e, output, e->macros[known],
                                                        inside(e, name + 2, input.end), !statement);
        if (known >= 0 && !e->depth && e->room <= 0) {
            const char *cause = "the macro's expansion passes the limit";
            output->count = start;
            rs_lexemes_add(output, &(rs_lexeme){RS_LEXEME_UNKNOWN, .place = name->place,
                                                .text = cause, .spelling = name->spelling});
            rs_unit_add_gap(e->unit, (rs_gap){name->place, next[-1].place.line, 0, true, cause});
        } else if (!expanded) {
            rs_lexemes_add(output, name);
            next = name + 1;
        }
        input.at = next;
    }
}

rs_lexemes rs_expand_rust_macros(rs_unit *unit, const rs_lexemes *input) {
    expander e = {.unit = unit, .room = ROOM};
    rs_lexemes output = {0};
    if (input->count)
        expand(&e, &output, (span){input->items, input->items + input->count});
    return output;
}
