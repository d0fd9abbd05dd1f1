#include "base/gitignore.h"

#include <fnmatch.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

/* A path or a pattern, cut at its slashes. */
typedef struct {
    char *text;
    const char **names;
    int count;
} segments;

struct rs_ignore_pattern {
    segments glob; /* from the folder of its file */
    size_t folder_length;
    bool negated, folders_only;
};

/* Takes the text over. */
static segments split(char *text) {
    segments result = {.text = text};
    for (const char *name; (name = strsep(&text, "/"));) {
        RS_GROW(const char *, result.names, result.count);
        result.names[result.count++] = name;
    }
    return result;
}

static void segments_clear(segments *s) {
    free(s->text);
    free((void *)s->names);
}

static void add_line(rs_gitignore *ignore, const char *line, size_t length, size_t folder_length) {
    length -= length && line[length - 1] == '\r';
    while (length && line[length - 1] == ' ' && (length < 2 || line[length - 2] != '\\'))
        length--;
    if (!length || *line == '#')
        return;
    rs_ignore_pattern pattern = {.folder_length = folder_length,
                                 .negated = *line == '!',
                                 .folders_only = line[length - 1] == '/'};
    line += pattern.negated;
    length -= (size_t)(pattern.negated + pattern.folders_only);
    if (!length)
        return;
    /* A pattern without a slash matches at any depth, and a final ** needs something inside. */
    const bool anchored = memchr(line, '/', length), rooted = *line == '/';
    const bool contents = length >= 3 && strncmp(line + length - 3, "/**", 3) == 0;
    pattern.glob = split(rs_format("%s%.*s%s", anchored ? "" : "**/", (int)length - rooted,
                                   line + rooted, contents ? "/*" : ""));
    RS_GROW(rs_ignore_pattern, ignore->patterns, ignore->count);
    ignore->patterns[ignore->count++] = pattern;
}

void rs_gitignore_add(rs_gitignore *ignore, const char *text, size_t folder_length) {
    text += strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    for (size_t length; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, "\n");
        add_line(ignore, text, length, folder_length);
    }
}

void rs_gitignore_truncate(rs_gitignore *ignore, int count) {
    while (ignore->count > count)
        segments_clear(&ignore->patterns[--ignore->count].glob);
    if (count == 0) {
        free(ignore->patterns);
        ignore->patterns = NULL;
    }
}

/* After a mismatch only the latest ** need take one more name, so the work stays quadratic. */
static bool glob_matches(const segments *glob, const segments *path) {
    int g = 0, retry_g = -1, retry_p = 0;
    for (int p = 0; p < path->count;) {
        if (g < glob->count && strcmp(glob->names[g], "**") == 0) {
            retry_g = ++g;
            retry_p = p;
        } else if (g < glob->count && fnmatch(glob->names[g], path->names[p], 0) == 0) {
            g++;
            p++;
        } else if (retry_g >= 0) {
            g = retry_g;
            p = ++retry_p;
        } else {
            return false;
        }
    }
    return g == glob->count;
}

bool rs_gitignore_matches(const rs_gitignore *ignore, const char *path, bool is_folder) {
    for (int k = ignore->count - 1; k >= 0; k--) {
        const rs_ignore_pattern *pattern = &ignore->patterns[k];
        if (pattern->folders_only && !is_folder)
            continue;
        segments names = split(rs_copy_string(path + pattern->folder_length));
        const bool matches = glob_matches(&pattern->glob, &names);
        segments_clear(&names);
        if (matches)
            return !pattern->negated;
    }
    return false;
}
