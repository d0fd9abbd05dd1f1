#include "base/json.h"

#include <ctype.h>
#include <pthread.h>
#include <string.h>
#include <strings.h>

#include "base/limits.h"
#include "base/memory.h"

/* More than any table within the limits holds; it bounds the memory of cJSON's tree. */
enum { MAX_VALUES = 200000 };

/* Rewrites tolerant JSON as strict JSON, line for line, noting the place of each value. */
typedef struct {
    const char *at, *line_start;
    rs_text strict;
    int *lines, *columns;
    int values, line, depth;
    bool after_opener;
    size_t comma; /* one past a comma that no value has followed yet, or 0 */
} scanner;

static void note_value(scanner *s) {
    RS_GROW(int, s->lines, s->values);
    RS_GROW(int, s->columns, s->values);
    s->columns[s->values] = (int)(s->at - s->line_start) + 1;
    s->lines[s->values++] = s->line;
    s->after_opener = false;
    s->comma = 0;
}

static bool at_comment(const char *at) {
    return *at == '#' || (at[0] == '/' && (at[1] == '/' || at[1] == '*'));
}

static const char *skip_comment(scanner *s) {
    if (s->at[0] == '#' || s->at[1] == '/') {
        s->at += strcspn(s->at, "\n");
        return NULL;
    }
    const char *end = strstr(s->at + 2, "*/");
    if (!end)
        return "a comment is never closed";
    for (; s->at < end + 2; s->at++)
        if (*s->at == '\n') {
            s->line++;
            s->line_start = s->at + 1;
            rs_text_add_char(&s->strict, '\n');
        }
    return NULL;
}

static const char *copy_string(scanner *s) {
    const char *end = s->at + 1;
    for (; *end && *end != '"' && *end != '\n'; end++)
        if (*end == '\\' && end[1]) {
            if (strncmp(++end, "u0000", 5) == 0)
                return "a string holds a NUL character";
        }
    if (*end != '"')
        return "a string is never closed";
    note_value(s);
    rs_text_append(&s->strict, s->at, (size_t)(end + 1 - s->at));
    s->at = end + 1;
    return NULL;
}

static void copy_word(scanner *s) {
    const char *word = s->at;
    note_value(s);
    while (*s->at && !strchr(" \t\r\n,:[]{}\"", *s->at) && !at_comment(s->at))
        s->at++;
    const size_t length = (size_t)(s->at - word);
    const bool keyword =
        (length == 4 && (!strncmp(word, "true", 4) || !strncmp(word, "null", 4))) ||
        (length == 5 && !strncmp(word, "false", 5));
    rs_text_printf(&s->strict, keyword ? "%.*s" : "\"%.*s\"", (int)length, word);
}

static void copy_punctuation(scanner *s) {
    const char c = *s->at;
    if (c == '[' || c == '{') {
        note_value(s);
        s->after_opener = true;
        s->depth++;
    } else if (c == ']' || c == '}') {
        if (s->comma)
            s->strict.data[s->comma - 1] = ' ';
        s->comma = 0;
        s->after_opener = false;
        s->depth--;
    } else if (c == ',') {
        s->comma = s->after_opener ? 0 : s->strict.length + 1;
    } else if (c == ':' && s->values > 0) {
        s->values--; /* that string was a key */
    }
    s->at++;
    if (c == '\n') {
        s->line++;
        s->line_start = s->at;
    }
    rs_text_add_char(&s->strict, c);
}

static rs_status scan(scanner *s, rs_error *error) {
    while (*s->at) {
        const char *problem = NULL;
        if (at_comment(s->at))
            problem = skip_comment(s);
        else if (*s->at == '"')
            problem = copy_string(s);
        else if (strchr(" \t\r\n,:[]{}", *s->at))
            copy_punctuation(s);
        else
            copy_word(s);
        if (problem)
            return rs_fail(error, RS_BAD_INPUT, "%s", problem);
        if (s->depth > RS_MAX_NESTING)
            return rs_fail(error, RS_BAD_INPUT, "nested deeper than the limit of %d",
                           RS_MAX_NESTING);
        if (s->values > MAX_VALUES)
            return rs_fail(error, RS_BAD_INPUT, "more values than the limit of %d", MAX_VALUES);
    }
    if (s->values == 0)
        return rs_fail(error, RS_BAD_INPUT, "the file is empty");
    if (s->depth > 0)
        return rs_fail(error, RS_BAD_INPUT, "the file ends before its brackets close");
    return RS_OK;
}

static void trim(char *string) {
    const char *start = string + strspn(string, " \t");
    size_t length = strlen(start);
    while (length > 0 && strchr(" \t", start[length - 1]))
        length--;
    memmove(string, start, length);
    string[length] = '\0';
}

/* No node is a cJSON number, so `valueint` and `valuedouble` are free to hold its place. */
static void finish_nodes(cJSON *node, const scanner *s, int *next) {
    for (; node; node = node->next) {
        if (node->string)
            trim(node->string);
        node->valuedouble = *next < s->values ? s->columns[*next] : 1;
        node->valueint = *next < s->values ? s->lines[(*next)++] : s->line;
        finish_nodes(node->child, s, next);
    }
}

static int compare_members(const void *left, const void *right) {
    const cJSON *a = left, *b = right;
    const int order = strcasecmp(a->string, b->string);
    return order ? order : a->valueint - b->valueint;
}

static int compare_names(const void *left, const void *right) {
    const cJSON *a = left, *b = right;
    const int order = strcmp(a->string, b->string);
    return order ? order : a->valueint - b->valueint;
}

static bool is_name_list(const rs_json *json, const cJSON *node) {
    for (const char *const *key = json->name_lists; node->string && key && *key; key++)
        if (strcasecmp(*key, node->string) == 0)
            return true;
    return false;
}

static rs_status reject_repeated_keys(const rs_json *json, const cJSON *node, rs_error *error) {
    rs_status status = RS_OK;
    if (cJSON_IsObject(node)) {
        cJSON *members = RS_NEW(cJSON, cJSON_GetArraySize(node));
        size_t count = 0;
        for (const cJSON *member = node->child; member; member = member->next)
            members[count++] = *member;
        const bool names = is_name_list(json, node);
        qsort(members, count, sizeof *members, names ? compare_names : compare_members);
        for (size_t i = 1; i < count && status == RS_OK; i++)
            if ((names ? strcmp : strcasecmp)(members[i - 1].string, members[i].string) == 0)
                status = rs_json_fail(error, json, &members[i],
                                      "duplicate key \"%.60s\", first given on line %d",
                                      members[i].string, members[i - 1].valueint);
        free(members);
    }
    for (const cJSON *child = node->child; child && status == RS_OK; child = child->next)
        status = reject_repeated_keys(json, child, error);
    return status;
}

static rs_status parse_strict(rs_json *json, const scanner *s, rs_error *error) {
    /* cJSON writes its last error to a global on every parse. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    const char *text = rs_text_string(&s->strict), *end = text;
    pthread_mutex_lock(&lock);
    json->root = cJSON_ParseWithOpts(text, &end, true);
    pthread_mutex_unlock(&lock);
    if (!json->root) {
        int line = 1;
        for (; text < end; text++)
            line += *text == '\n';
        const int shown = (int)strcspn(end, "\r\n");
        return rs_fail(error, RS_BAD_INPUT, "%s:%d: not valid JSON at '%.*s'", json->origin, line,
                       shown < 24 ? shown : 24, end);
    }
    int next = 0;
    finish_nodes(json->root, s, &next);
    return reject_repeated_keys(json, json->root, error);
}

rs_status rs_json_parse(rs_json *json, const char *text, const char *origin, rs_error *error) {
    return rs_json_parse_names(json, text, origin, NULL, error);
}

rs_status rs_json_parse_names(rs_json *json, const char *text, const char *origin,
                              const char *const *name_lists, rs_error *error) {
    *json = (rs_json){.origin = origin, .name_lists = name_lists};
    scanner s = {.at = text, .line_start = text, .line = 1};
    rs_status status = scan(&s, error);
    if (status == RS_OK)
        status = parse_strict(json, &s, error);
    else
        rs_error_prefix(error, "%s:%d", origin, s.line);
    rs_text_clear(&s.strict);
    free(s.lines);
    free(s.columns);
    return status;
}

void rs_json_clear(rs_json *json) {
    cJSON_Delete(json->root);
    json->root = NULL;
}

int rs_json_line(const cJSON *node) {
    return node ? node->valueint : 1;
}

int rs_json_column(const cJSON *node) {
    return node ? (int)node->valuedouble : 1;
}

const cJSON *rs_json_member(const cJSON *object, const char *key) {
    const cJSON *member = cJSON_IsObject(object) ? cJSON_GetObjectItem(object, key) : NULL;
    return cJSON_IsNull(member) ? NULL : member;
}

rs_status rs_json_number(rs_number *result, const rs_json *json, const cJSON *node,
                         const char *name, rs_error *error) {
    if (!cJSON_IsString(node))
        return rs_json_fail(error, json, node, "%s must be a number", name);
    const rs_status status = rs_number_parse(result, node->valuestring, error);
    if (status != RS_OK)
        rs_error_prefix(error, "%s:%d: %s", json->origin, rs_json_line(node), name);
    return status;
}

rs_status rs_json_get_int(int *result, const rs_json *json, const cJSON *object, const char *key,
                          int least, int most, rs_error *error) {
    const cJSON *node = rs_json_member(object, key);
    if (!node)
        return RS_OK;
    rs_number number;
    rs_number_init(&number);
    rs_status status = rs_json_number(&number, json, node, key, error);
    const fmpz *whole = fmpq_numref(number.value);
    if (status == RS_OK && (!fmpz_is_one(fmpq_denref(number.value)) ||
                            fmpz_cmp_si(whole, least) < 0 || fmpz_cmp_si(whole, most) > 0))
        status = rs_json_fail(error, json, node,
                              "%s is %.20s, but must be a whole number from %d to the limit of %d",
                              key, node->valuestring, least, most);
    if (status == RS_OK)
        *result = (int)fmpz_get_si(whole);
    rs_number_clear(&number);
    return status;
}

rs_status rs_json_get_string(const char **result, const rs_json *json, const cJSON *object,
                             const char *key, rs_error *error) {
    const cJSON *node = rs_json_member(object, key);
    if (!node)
        return RS_OK;
    if (!cJSON_IsString(node))
        return rs_json_fail(error, json, node, "%s must be a string", key);
    *result = node->valuestring;
    return RS_OK;
}
