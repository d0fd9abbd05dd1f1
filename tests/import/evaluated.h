/* Comparing what a piece of source code evaluates to with lines of its description. */
#ifndef RS_TESTS_IMPORT_EVALUATED_H
#define RS_TESTS_IMPORT_EVALUATED_H

#include "tests/support/described.h"
#include "tests/support/support.h"

/* `lines` are separated by |, and must come in this order. Each starts a line of the description,
 * and ends it too unless it ends with a blank. */
typedef struct {
    const char *code, *lines;
} evaluation;

static inline bool has_lines(const char *description, const char *lines) {
    for (const char *at = description; *lines; at += strcspn(at, "\n") + 1) {
        const size_t length = strcspn(lines, "|");
        at += strspn(at, " ");
        if (!*at)
            return false;
        if (strncmp(at, lines, length) == 0 && (at[length] == '\n' || lines[length - 1] == ' '))
            lines += length + (lines[length] == '|');
    }
    return true;
}

static inline void assert_evaluations(rs_language language, const evaluation *cases, int count) {
    int failures = 0;
    for (int k = 0; k < count; k++) {
        rs_source *source = rs_source_evaluate(cases[k].code, language);
        rs_text text = {0};
        describe_source(&text, source);
        if (!has_lines(text.data, cases[k].lines)) {
            print_error("%s\n-- should give %s, but gives\n%s\n", cases[k].code, cases[k].lines,
                        text.data);
            failures++;
        }
        rs_text_clear(&text);
        rs_source_free(source);
    }
    assert_int_equal(failures, 0);
}

#endif
