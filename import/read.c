#include "import/read.h"

#include <string.h>

#include "base/encoding.h"

static const char *skip_blanks_and_comments(const char *at) {
    for (;;) {
        at += strspn(at, " \t\n");
        const char *end = at[0] == '/' && at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (end)
            at = end + 2;
        else if (*at == '#' || (at[0] == '/' && at[1] == '/'))
            at += strcspn(at, "\n");
        else
            return at;
    }
}

/* A brace also opens a C block or a Python dictionary, so look at what follows it. */
static bool looks_like_json(const char *text) {
    const char *at = skip_blanks_and_comments(text);
    if (*at == '[')
        at = skip_blanks_and_comments(at + 1);
    if (*at != '{')
        return false;
    at = skip_blanks_and_comments(at + 1);
    return !*at || *at == '"' || *at == '}' ||
           at[strspn(at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_ ")] == ':';
}

/* Text copied from a README comes with its code fences. */
static void blank_fences(char *text) {
    while (text) {
        const size_t length = strcspn(text, "\n");
        if (strncmp(text, "```", 3) == 0)
            memset(text, ' ', length);
        text = text[length] ? text + length + 1 : NULL;
    }
}

rs_status rs_tableau_read(rs_tableau **table, const char *bytes, size_t length, const char *origin,
                          const rs_load_options *options, rs_error *error) {
    *table = NULL;
    rs_text decoded = {0};
    rs_status status = rs_decode_text(&decoded, bytes, length, origin, error);
    blank_fences(decoded.data);
    const char *text = rs_text_string(&decoded);
    if (status == RS_OK && !text[strspn(text, " \t\n")])
        status = rs_fail(error, RS_BAD_INPUT, "%s:1: the file is empty", origin);
    if (status == RS_OK) {
        status = looks_like_json(text) ? rs_tableau_read_json(table, text, origin, options, error)
                                       : RS_UNSUPPORTED;
        if (status == RS_UNSUPPORTED)
            status = rs_tableau_read_pasted(table, text, origin, options, error);
    }
    rs_text_clear(&decoded);
    return status;
}
