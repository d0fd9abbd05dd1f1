/* Finding the assignments in source text, and passing over everything else. */
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "import/paste_assignment.h"
#include "tableau/tableau.h"

enum { LONGEST_TYPE = 24 };

/* The name of the function, class or case that starts here, or NULL. The caller frees it. */
static char *heading_at(const rs_parser *parser, const char *outer) {
    const rs_token *at = parser->at, *name = at + 1;
    if (rs_token_is(at, "case") && !rs_token_is(at - 1, "select")) {
        name += name->kind == '(';
        if (name->kind == RS_TOKEN_NUMBER)
            return rs_format("%s-%.20s", outer ? outer : "case", name->text);
        return name->kind == RS_TOKEN_NAME || name->kind == RS_TOKEN_STRING
                   ? rs_copy_string(name->text)
                   : NULL;
    }
    if (rs_token_is(at, "function subroutine def class struct module fn mod impl namespace")) {
        if (rs_token_is(at - 1, "end") || at[-1].kind == '<' || at[-1].kind == ',' ||
            at[-1].kind == '(')
            return NULL;
        const rs_token *equals =
            name->kind == '[' && name->partner ? rs_parser_closer(parser, name) + 1 : name + 1;
        name = equals->kind == '=' ? equals + 1 : name; /* MATLAB's function t = name() */
        if (name->kind != RS_TOKEN_NAME && name->kind != RS_TOKEN_STRING)
            return NULL;
        return rs_token_is(name, "__init__ new") && outer ? NULL : rs_copy_string(name->text);
    }
    if (name->kind != '(' || !name->partner ||
        (at[-1].kind != RS_TOKEN_NAME && at[-1].kind != '*' && at[-1].kind != RS_TOKEN_SCOPE) ||
        rs_token_is(at, "if for while switch"))
        return NULL;
    const rs_token *body = rs_parser_closer(parser, name) + 1;
    return body[body->kind == '\n'].kind == '{' ? rs_copy_string(at->text) : NULL;
}

/* The '=' that follows a type, as in a: [f64; 4] = or A::Matrix{T} =; else NULL. */
static const rs_token *after_annotation(const rs_parser *parser, const rs_token *at) {
    if (at->kind == RS_TOKEN_SCOPE ? at->spaced : at->kind != ':')
        return NULL;
    for (int k = 0; k < LONGEST_TYPE; k++) {
        at = (at->partner ? rs_parser_closer(parser, at) : at) + 1;
        if (at->kind == '=')
            return k ? at : NULL;
        if (at->kind == RS_TOKEN_END || (at->kind < RS_TOKEN_NUMBER && strchr("\n,;:)}", at->kind)))
            break;
    }
    return NULL;
}

static void parse_named_statement(rs_parser *parser) {
    const rs_token *name = parser->at, *next = name + 1, *equals = after_annotation(parser, next);
    const int before = name[-1].kind;
    const bool starts_item = before == '\n' || before == '{' || before == ',' || before == '(';
    if (next->kind == '=' ||
        (next->kind == ':' && starts_item && (!equals || name->kind == RS_TOKEN_STRING))) {
        rs_parse_plain(parser, name, next + 1);
    } else if (name->kind == RS_TOKEN_STRING) {
        return;
    } else if (equals && !rs_token_is(name, "real parameter else default")) {
        rs_parse_plain(parser, name, equals + 1);
    } else if (before == RS_TOKEN_DEFINE ||
               (next->kind == '{' && (before == '>' || before == RS_TOKEN_NAME) &&
                rs_starts_number(next + 1 + (next[1].kind == '{')))) {
        rs_parse_plain(parser, name, next);
    } else if (rs_token_is(name, "data")) {
        rs_parse_data(parser);
    } else if (!rs_parse_tuple(parser) && !rs_parse_registration(parser)) {
        for (int k = 0; k < 3 && next->partner && next->kind != '{'; k++)
            next = rs_parser_closer(parser, next) + 1;
        rs_variable *changed =
            next->kind == RS_TOKEN_UPDATE ? rs_scope_find(parser->scope, name->text) : NULL;
        if (changed)
            changed->changed_line = name->line;
        if (next->kind == '=')
            rs_parse_subscripted(parser, name, next);
    }
}

/* The name of a coefficient that the text's last line starts to assign, and breaks off; or NULL. */
static const rs_token *broken_off(const rs_tokens *tokens, const char *known_prefix) {
    const rs_token *last = &tokens->items[tokens->count - 1], *name = last;
    while (name->kind != '\n' && name->kind != ';')
        name--;
    while (name < last && name[1].kind == RS_TOKEN_NAME)
        name++;
    if (name->kind != RS_TOKEN_NAME)
        return NULL;
    for (const rs_token *at = name + 1; at <= last; at++)
        if (at->kind != RS_TOKEN_NUMBER &&
            (at->kind > RS_TOKEN_NUMBER || !strchr("()[],", at->kind)))
            return NULL;
    const rs_name parsed = rs_name_parse(name->text, known_prefix);
    return rs_word_is_coefficient(parsed.word) &&
                   (name < last ? rs_token_opens(name + 1) : parsed.code[0] != '\0')
               ? name
               : NULL;
}

rs_status rs_parse_statements(rs_scope *scope, const char *text, const char *origin,
                              rs_error *error) {
    rs_tokens tokens;
    rs_status status = rs_tokenize(&tokens, text, origin, error);
    rs_parser parser = {.tokens = &tokens, .at = tokens.items + 1, .scope = scope};
    char *outer = NULL;
    rs_scope_open(scope, NULL, 1);
    while (status == RS_OK && parser.at->kind != RS_TOKEN_END) {
        const rs_token *at = parser.at;
        char *heading = at->kind == RS_TOKEN_NAME ? heading_at(&parser, outer) : NULL;
        if (heading) {
            rs_scope_open(scope, heading, at->line);
            if (!rs_token_is(at, "case"))
                rs_tableau_set_text(&outer, scope->groups[scope->group_count - 1].title);
        } else if (at->kind == ':' && at > tokens.items + 1 &&
                   at[at[-1].kind == '\n' ? -2 : -1].kind == ')') {
            rs_parse_initialisers(&parser);
        } else if (at->kind == RS_TOKEN_NAME || (at->kind == RS_TOKEN_STRING && *at->text &&
                                                 strlen(at->text) <= RS_LONGEST_NAME)) {
            parse_named_statement(&parser);
        }
        free(heading);
        if (parser.at <= at)
            parser.at = at + 1;
        if (!rs_scope_spend(scope, 1))
            status = rs_fail(error, RS_BAD_INPUT,
                             "%s:%d: written out, the values so far pass the limit of %d MiB",
                             origin, at->line, RS_MAX_INPUT_BYTES >> 20);
    }
    const rs_token *broken =
        status == RS_OK && scope->variable_count ? broken_off(&tokens, scope->known_prefix) : NULL;
    if (broken)
        status = rs_fail(error, RS_BAD_INPUT, "%s:%d: the file ends before %s gets its value",
                         origin, broken->line, broken->text);
    free(outer);
    free(parser.problem);
    rs_tokens_clear(&tokens);
    return status;
}
