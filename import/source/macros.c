#include "import/source/macros.h"

#include "import/source/scan.h"

enum { MAX_PARAMETERS = 128, MAX_DEPTH = 100, MAX_PASTED = 200 };

typedef struct rs_macro {
    const rs_lexeme *parameters, *body; /* the parameters alternate with commas */
    int parameter_count, body_count;
    bool defined, fallback, takes_arguments, variadic, active;
} macro;

/* Argument k lies between bounds[k] and bounds[k + 1]. */
typedef struct {
    const rs_lexeme *input;
    int bounds[MAX_PARAMETERS + 1], count;
} arguments;

static macro *find(const rs_macros *macros, const rs_lexeme *name) {
    const int k = name->kind == RS_LEXEME_NAME ? rs_map_get(&macros->index, name->spelling) : -1;
    return k < 0 ? NULL : &macros->macros[k];
}

static void enter(rs_macros *macros, const rs_lexeme *name, macro definition) {
    rs_map_put(macros->unit->arena, &macros->index, name->spelling, macros->count);
    RS_APPEND(macros->unit->arena, macro, macros->macros, macros->count, definition);
}

void rs_macros_define(rs_macros *macros, const rs_lexeme *line, int count, bool fallback) {
    if (count < 1)
        return;
    macro definition = {.defined = true, .fallback = fallback};
    int k = 1;
    if (count > 1 && rs_lexeme_is(&line[1], "(") && !line[1].spaced) {
        for (k = 2; k < count && !rs_lexeme_is(&line[k], ")");)
            k++;
        definition.takes_arguments = true;
        definition.parameters = line + 2;
        definition.parameter_count = (k - 1) / 2;
        definition.variadic = rs_lexeme_is(&line[k - 1], "...");
        if (k++ == count || definition.parameter_count >= MAX_PARAMETERS)
            return;
    }
    definition.body = line + k;
    definition.body_count = count - k;
    enter(macros, line, definition);
}

void rs_macros_undefine(rs_macros *macros, const rs_lexeme *name) {
    enter(macros, name, (macro){0});
}

bool rs_macros_defined(const rs_macros *macros, const rs_lexeme *name) {
    const macro *found = find(macros, name);
    return found && found->defined;
}

bool rs_macros_known(const rs_macros *macros, const rs_lexeme *name) {
    const macro *found = find(macros, name);
    return found && !found->fallback;
}

static bool spend(rs_macros *macros, int tokens) {
    macros->room -= tokens;
    macros->overflowed |= macros->room < 0;
    return !macros->overflowed;
}

/* Finds the arguments after the parenthesis at input[0]. Returns the tokens they take, or 0. */
static int split_arguments(rs_macros *macros, arguments *a, const macro *definition, int count) {
    a->bounds[0] = a->count = 0;
    for (int k = 1, depth = 0, braces = 0; k < count && spend(macros, 1); k++) {
        const rs_lexeme *lexeme = &a->input[k];
        const bool last = depth == 0 && rs_lexeme_is(lexeme, ")");
        const bool wanted = a->count + 1 < definition->parameter_count;
        if (last || (depth == 0 && rs_lexeme_is(lexeme, ",") &&
                     (wanted || (!definition->variadic && braces == 0)))) {
            if (a->count == MAX_PARAMETERS)
                return 0;
            a->bounds[++a->count] = k;
        }
        if (last)
            return a->count <= FLINT_MAX(definition->parameter_count, 1) ? k + 1 : 0;
        *(rs_lexeme_among(lexeme, "( )") ? &depth : &braces) += rs_lexeme_nesting(lexeme);
    }
    return 0;
}

static int parameter_of(const macro *definition, const rs_lexeme *lexeme) {
    if (definition->variadic && rs_lexeme_is(lexeme, "__VA_ARGS__"))
        return definition->parameter_count - 1;
    for (int k = 0; lexeme->kind == RS_LEXEME_NAME && k < definition->parameter_count; k++)
        if (definition->parameters[2 * k].spelling == lexeme->spelling)
            return k;
    return -1;
}

/* Joins the token at `index` to the one before it. */
static void paste(rs_macros *macros, rs_lexemes *body, int index) {
    rs_lexeme *left = &body->items[index - 1];
    if (strlen(left->spelling) > MAX_PASTED * 50 || strlen(left[1].spelling) > MAX_PASTED)
        return;
    char *text = rs_format("%s%s", left->spelling, left[1].spelling);
    spend(macros, (int)strlen(text) / 8);
    rs_lexemes joined = rs_scan(macros->unit, text);
    if (joined.count >= 1 && joined.items->kind > RS_LEXEME_NEWLINE &&
        (joined.count == 1 || joined.items[1].kind == RS_LEXEME_NEWLINE)) {
        joined.items->place = left->kind == RS_LEXEME_NUMBER ? left->place : left[1].place;
        joined.items->starts_line = false;
        *left = *joined.items;
        memmove(left + 1, left + 2, (size_t)(--body->count - index) * sizeof *left);
    }
    free(joined.items);
    free(text);
}

static void substitute(rs_macros *macros, rs_lexemes *body, const macro *definition,
                       const arguments *a) {
    for (int k = 0; k < definition->body_count && spend(macros, 1); k++) {
        const rs_lexeme *lexeme = &definition->body[k];
        const bool more = k + 1 < definition->body_count;
        const bool pasted = k > 0 && rs_lexeme_is(lexeme - 1, "##");
        const int parameter = parameter_of(definition, lexeme), start = body->count;
        const bool given = parameter >= 0 && parameter < a->count;
        const rs_lexeme *first = given ? a->input + a->bounds[parameter] + 1 : lexeme;
        const int length =
            given ? a->bounds[parameter + 1] - a->bounds[parameter] - 1 : parameter < 0;
        if (rs_lexeme_is(lexeme, "##") ||
            (more && rs_lexeme_is(lexeme, "#") && parameter_of(definition, lexeme + 1) >= 0))
            continue;
        if (given && k > 0 && rs_lexeme_is(lexeme - 1, "#")) {
            const char *text = length == 0 ? "" : first->spelling;
            for (int j = 1; j < length && spend(macros, 4); j++)
                text = rs_arena_format(macros->unit->arena, "%s%s", text, first[j].spelling);
            text = rs_arena_name(macros->unit->arena, text);
            rs_lexemes_add(body, &(rs_lexeme){RS_LEXEME_STRING, .place = first->place, .text = text,
                                              .spelling = text});
        } else if (given && !pasted && !(more && rs_lexeme_is(lexeme + 1, "##"))) {
            rs_macros_expand(macros, body, first, length);
        } else if (spend(macros, length)) {
            for (int j = 0; j < length; j++)
                rs_lexemes_add(body, &first[j]);
        }
        if (pasted && start > 0 && body->count > start)
            paste(macros, body, start);
    }
}

/* Expands the macro named by input[0], if it is one. Returns the tokens used, or 0. */
static int expand_one(rs_macros *macros, rs_lexemes *output, const rs_lexeme *input, int count) {
    macro *definition = find(macros, input);
    /* An alias of a macro with parameters takes the arguments that follow it. */
    if (definition && definition->body_count == 1 && !definition->takes_arguments) {
        macro *aliased = find(macros, definition->body);
        definition = aliased && aliased->takes_arguments ? aliased : definition;
    }
    if (!definition || !definition->defined || definition->active)
        return 0;
    arguments a = {.input = input + 1};
    int used = 1;
    if (definition->takes_arguments) {
        if (count > 1 && rs_lexeme_is(&input[1], "("))
            used += split_arguments(macros, &a, definition, count - 1);
        if (used == 1)
            return macros->overflowed;
    }
    macros->overflowed |= ++macros->depth > MAX_DEPTH;
    rs_lexemes body = {0};
    substitute(macros, &body, definition, &a);
    definition->active = true;
    rs_macros_expand(macros, output, body.items, body.count);
    definition->active = false;
    macros->depth--;
    free(body.items);
    return used;
}

void rs_macros_expand(rs_macros *macros, rs_lexemes *output, const rs_lexeme *input, int count) {
    enum { ROOM_PER_TOKEN = 16 };
    for (int k = 0; k < count && (!macros->depth || spend(macros, 1));) {
        const int start = output->count, used = expand_one(macros, output, input + k, count - k);
        if (!used)
            rs_lexemes_add(output, &input[k]);
        if (!macros->depth && macros->overflowed) {
            const char *cause = "the macro's expansion passes the limit";
            output->count = start;
            rs_lexemes_add(output, &(rs_lexeme){RS_LEXEME_UNKNOWN, .place = input[k].place,
                                                .text = cause, .spelling = input[k].spelling});
            rs_unit_add_gap(macros->unit,
                            (rs_gap){input[k].place, input[k].place.line, 0, true, cause});
            macros->overflowed = false;
            macros->room = FLINT_MAX(macros->room, 0);
        }
        if (output->count > start) {
            output->items[start].spaced = input[k].spaced;
            output->items[start].starts_line = input[k].starts_line;
        }
        k += used ? used : 1;
        macros->room += macros->depth ? 0 : ROOM_PER_TOKEN * (used ? used : 1);
    }
}
