/* Rows that print has wrapped over several lines. */
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "import/notation.h"

static const char *closing_bracket(const char *open) {
    int depth = 0;
    for (; *open; open++) {
        depth += (*open == '[') - (*open == ']');
        if (depth == 0)
            break;
    }
    return open;
}

/* Where semicolons end the rows at the ends of lines, the other line ends mean nothing. */
static bool has_wrapped_rows(const char *open, const char *close) {
    bool found = false;
    for (const char *at = open; at < close; at++) {
        if (strchr("#%!", *at) || strncmp(at, "...", 3) == 0)
            return false;
        found |= *at == ';' && at[1 + strspn(at + 1, " \t")] == '\n';
    }
    return found;
}

static bool ends_sentence(const char *text, const char *at) {
    const char *start = at;
    while (start > text && isdigit((unsigned char)start[-1]))
        start--;
    return *at == '.' && strchr(" \n\v\f", at[1]) && start > text &&
           (start == at ? strchr("])", at[-1]) != NULL : start[-1] == '.');
}

char *rs_join_wrapped_rows(const char *text) {
    rs_text joined = {0};
    const char *close = text;
    bool wrapped = false;
    for (const char *at = text; *at; at++) {
        if (at >= close && *at == '[') {
            close = closing_bracket(at);
            wrapped = has_wrapped_rows(at, close);
        }
        if (at < close && (*at == RS_SOFT_NEWLINE || (*at == '\n' && wrapped)))
            rs_text_add(&joined, " ...\n");
        else if (*at == RS_SOFT_NEWLINE || *at == RS_ROW_BREAK)
            rs_text_add_char(&joined, *at == RS_ROW_BREAK ? ';' : '\n');
        else if (*at != RS_GRID_BREAK && !ends_sentence(text, at) &&
                 !(*at == ',' && at[1 + strspn(at + 1, " \v")] == RS_ROW_BREAK))
            rs_text_add_char(&joined, *at);
    }
    return rs_text_take(&joined);
}
