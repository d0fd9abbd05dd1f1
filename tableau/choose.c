#include "tableau/choose.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/suggest.h"
#include "base/text.h"

/* What fits in a message beside a long path. */
enum { LIST_BYTES = 760 };

static char *list_choices(const rs_choice *choices, int count) {
    rs_text list = {0};
    int k = 0;
    for (; k < count && list.length < LIST_BYTES; k++)
        rs_text_printf(&list, count > 20 ? "%s%.40s" : "%s%.40s (line %d)", k ? ", " : "",
                       choices[k].name, choices[k].line);
    if (k < count)
        rs_text_printf(&list, " and %d more", count - k);
    return rs_text_take(&list);
}

rs_status rs_choose_table(int *chosen, const rs_choice *choices, int count, const char *wanted,
                          const char *origin, rs_error *error) {
    *chosen = 0;
    if (!wanted && count == 1)
        return RS_OK;
    rs_suggestion suggestion = {.typed = wanted};
    int matches = 0;
    if (wanted) {
        for (int k = 0; k < count; k++) {
            rs_suggest(&suggestion, choices[k].name);
            if (strcasecmp(wanted, choices[k].name) == 0) {
                *chosen = k;
                matches++;
            }
        }
        char *end;
        const long position = strtol(wanted, &end, 10);
        if (matches == 0 && !*end && position >= 1 && position <= count) {
            *chosen = (int)position - 1;
            matches = 1;
        }
    }
    if (matches == 1)
        return RS_OK;
    char *list = list_choices(choices, count);
    if (!wanted)
        rs_error_set(error, RS_BAD_INPUT, "%s: holds %d tables; pick one with --table NAME: %s",
                     origin, count, list);
    else if (matches)
        rs_error_set(error, RS_BAD_INPUT,
                     "%s: %d tables are named '%.40s'; give --table a position from 1 to %d: %s",
                     origin, matches, wanted, count, list);
    else
        rs_error_set(error, RS_BAD_INPUT, "%s: no table named '%.40s' among %s%s", origin, wanted,
                     list, suggestion.hint);
    free(list);
    return RS_BAD_INPUT;
}

char *rs_name_from_origin(const char *origin) {
    const char *slash = strrchr(origin, '/'), *file = slash ? slash + 1 : origin;
    const int length = (int)strcspn(file, ".");
    return *file == '<' || length == 0 ? rs_format("table") : rs_format("%.*s", length, file);
}
