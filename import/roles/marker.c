#include "import/roles/marker.h"

#include <string.h>
#include <strings.h>

#include "base/json.h"
#include "base/limits.h"
#include "base/memory.h"

static const char COMMENT_MARKS[] = " \t#%!/*;-";

void rs_marker_clear(rs_marker *marker) {
    free(marker->prefix);
    free(marker->name);
    free(marker->source);
    free(marker->command);
}

static const char *next_line(const char *at) {
    at += strcspn(at, "\n");
    return at + (*at == '\n');
}

static const char *past_comment_mark(const char *line) {
    line += (*line == 'C' || *line == 'c') && line[1] == ' ';
    return line + strspn(line, COMMENT_MARKS);
}

/* Unknown keys are left for later versions. */
static rs_status read_pair(rs_marker *marker, const char *key, const char *value, rs_error *error) {
    const struct {
        const char *key;
        int *count, most;
    } counts[] = {{"stages", &marker->stages, RS_MAX_STAGES},
                  {"digits", &marker->digits, RS_MAX_DIGITS},
                  {"order", &marker->claims.ode, RS_MAX_ORDER},
                  {"embedded_order", &marker->claims.embedded_ode, RS_MAX_ORDER},
                  {"dae_order", &marker->claims.dae, RS_MAX_ORDER},
                  {"dense_order", &marker->claims.dense, RS_MAX_ORDER}};
    for (int k = 0; k < RS_COUNT(counts); k++) {
        if (strcasecmp(key, counts[k].key) != 0)
            continue;
        char *end;
        const long count = strtol(value, &end, 10);
        if (end == value || *end || count < 0 || count > counts[k].most)
            return rs_fail(error, RS_BAD_INPUT,
                           "%s is '%.20s', but must be a whole number up to the limit of %d", key,
                           value, counts[k].most);
        *counts[k].count = (int)count;
    }
    if (strcasecmp(key, "scheme") == 0 && !(marker->scheme = rs_scheme_named(value)))
        return rs_fail(error, RS_BAD_INPUT, "scheme is '%.20s', but must be row, da, rk or ark",
                       value);
    marker->pair |= marker->scheme == RS_SCHEME_ARK;
    if (marker->pair) /* the two tables are read first, and then joined */
        marker->scheme = RS_SCHEME_RK;
    if (strcasecmp(key, "form") == 0 && !(marker->form = rs_form_named(value)))
        return rs_fail(error, RS_BAD_INPUT, "form is '%.20s', but must be classical or transformed",
                       value);
    for (rs_part part = RS_PART_ALPHA_SUMS; part <= RS_PART_GAMMA_SUMS; part++)
        if (strcasecmp(key, rs_part_key(part, RS_FORM_CLASSICAL)) == 0)
            marker->computed[part] = strcasecmp(value, "computed") == 0;
    if (strcasecmp(key, "prefix") == 0)
        rs_tableau_set_text(&marker->prefix, value);
    if (strcasecmp(key, "name") == 0)
        rs_tableau_set_text(&marker->name, value);
    return RS_OK;
}

static rs_status read_pairs(rs_marker *marker, const char *at, rs_error *error) {
    char *pairs = strndup(at, strcspn(at, "\n")), *rest = pairs;
    rs_status status = RS_OK;
    for (char *value; status == RS_OK && (value = strsep(&rest, " \t,;"));) {
        const char *key = strsep(&value, "=");
        if (value)
            status = read_pair(marker, key, value, error);
    }
    free(pairs);
    return status;
}

/* A JSON string, which may go on in further strings on the next lines. Returns the line after. */
static const char *read_quoted(char **field, const char *at) {
    rs_text text = {0};
    const char *line = at;
    for (; *at == '"'; at = past_comment_mark(line)) {
        char *piece = strndup(at, strcspn(at, "\n"));
        rs_json json;
        if (rs_json_parse(&json, piece, "", NULL) == RS_OK && cJSON_IsString(json.root))
            rs_text_add(&text, json.root->valuestring);
        rs_json_clear(&json);
        free(piece);
        line = next_line(at);
    }
    rs_tableau_set_text(field, rs_text_string(&text));
    rs_text_clear(&text);
    return line;
}

static void read_description(rs_marker *marker, const char *line) {
    static const char *const keys[] = {"name: \"", "source: \"", "command: \""};
    char **const fields[] = {&marker->name, &marker->source, &marker->command};
    for (int k = 0; k < RS_COUNT(keys); k++)
        if (strncmp(past_comment_mark(line), keys[k], strlen(keys[k])) == 0)
            line = read_quoted(fields[k], past_comment_mark(line) + strlen(keys[k]) - 1);
}

rs_status rs_marker_read(rs_marker *marker, const char *text, const char *origin, rs_error *error) {
    static const char word[] = "rowsmith:";
    *marker = (rs_marker){0};
    for (int number = 1; *text; text = next_line(text), number++) {
        const char *at = past_comment_mark(text);
        if (strncasecmp(at, word, strlen(word)) != 0)
            continue;
        marker->line = number;
        if (read_pairs(marker, at + strlen(word), error) != RS_OK) {
            rs_error_prefix(error, "%s:%d", origin, number);
            return RS_BAD_INPUT;
        }
        read_description(marker, next_line(text));
        break;
    }
    return RS_OK;
}
