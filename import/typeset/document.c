#include "import/typeset/document.h"

#include <string.h>

#include "base/text.h"

static const char *const listings[] = {"verbatim", "Verbatim", "lstlisting", "minted", NULL};
static const char *const displays[] = {"align", "eqnarray", "equation", "gather", NULL};
static const char *const grids[] = {"array", "tabular", "longtable", NULL};

/* The next \begin{NAME or \end{NAME outside a comment, or the end of the text. */
static const char *find_command(const char *at, const char *command, const char *const *names,
                                bool comments) {
    for (; *at; at++) {
        if (*at == '%' && comments)
            at += strcspn(at, "\n") - 1;
        for (int k = 0; *at == '\\' && names[k]; k++)
            if (strncmp(at, command, strlen(command)) == 0 &&
                strncmp(at + strlen(command), names[k], strlen(names[k])) == 0)
                return at;
        at += *at == '\\' && at[1];
    }
    return at;
}

static const char *after_brace(const char *at) {
    at += strcspn(at, "}");
    return at + (*at == '}');
}

static void copy_or_blank(rs_text *out, const char *start, const char *end, bool copy) {
    for (; start < end; start++)
        if (copy || *start == '\n')
            rs_text_add_char(out, *start);
}

/* The line that opens a listing holds its options. */
static char *split_at_listings(const char *text, bool inside) {
    rs_text out = {0};
    while (*text) {
        const char *begin = find_command(text, "\\begin{", listings, true);
        const char *body = begin + strcspn(begin, "\n");
        const char *end = find_command(body, "\\end{", listings, false);
        copy_or_blank(&out, text, begin, !inside);
        copy_or_blank(&out, body, end, inside);
        text = after_brace(end);
    }
    return rs_text_take(&out);
}

char *rs_latex_listings(const char *text) {
    return split_at_listings(text, true);
}

char *rs_latex_prose(const char *text) {
    char *prose = split_at_listings(text, false);
    const char *body = strstr(prose, "\\begin{document}");
    for (char *at = prose; body && at < body; at++)
        *at = *at == '\n' ? '\n' : ' ';
    return prose;
}

/* An array after "=" or a bracket is a matrix in an equation. */
static bool is_matrix(const char *text, const char *begin) {
    while (begin > text && strchr(" \t\n", begin[-1]))
        begin--;
    return begin - text > 1 && strchr("=([", begin[-1]) && begin[-2] != '\\';
}

char *rs_latex_grids(const char *text) {
    rs_text out = {0};
    while (*text) {
        const char *begin = find_command(text, "\\begin{", grids, true);
        const char *end = after_brace(find_command(begin, "\\end{", grids, true));
        copy_or_blank(&out, text, begin, false);
        copy_or_blank(&out, begin, end, !is_matrix(text, begin));
        text = end;
    }
    return rs_text_take(&out);
}

char *rs_latex_next_display(const char *text, const char **at) {
    const char *begin = find_command(*at, "\\begin{", displays, true);
    if (!*begin)
        return NULL;
    *at = after_brace(find_command(begin, "\\end{", displays, true));
    rs_text out = {0};
    copy_or_blank(&out, text, begin, false);
    copy_or_blank(&out, begin, *at, true);
    return rs_text_take(&out);
}

bool rs_is_latex_document(const char *text) {
    const char *first = find_command(text, "\\end{", grids, true);
    return strstr(text, "\\begin{document}") || strstr(text, ".. math::") ||
           *find_command(text, "\\begin{", listings, true) ||
           *find_command(first, "\\begin{", grids, true) ||
           *find_command(find_command(text, "\\end{", displays, true), "\\begin{", displays, true);
}
