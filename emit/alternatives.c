#include "emit/alternatives.h"

#include <string.h>

#include "base/bundle.h"
#include "base/memory.h"
#include "tableau/json.h"

enum { MOST_NAMED = 3 };

typedef struct {
    const char *name;
    int rank; /* the higher, the sooner it is named */
} alternative;

static int by_rank(const void *first, const void *second) {
    const alternative *a = first, *b = second;
    return a->rank != b->rank ? b->rank - a->rank : strcmp(a->name, b->name);
}

/* By scheme, then by order on DAEs, then by order on ODEs. */
static int rank_of(const rs_tableau *table, rs_scheme scheme) {
    return ((table->scheme == scheme) * 100 + table->claims.dae) * 100 + table->claims.ode;
}

char *rs_bundled_alternatives(const rs_output_format *format, rs_scheme scheme) {
    alternative *found = NULL;
    int count = 0;
    for (const rs_bundled *file = rs_bundle; file->name; file++) {
        rs_tableau *table = NULL;
        if (file->kind == RS_BUNDLED_TABLE &&
            rs_tableau_read_json(&table, file->text, file->name, &(rs_load_options){0}, NULL) ==
                RS_OK &&
            format->fit(table, table->digits).misfit == RS_FITS) {
            RS_GROW(alternative, found, count);
            found[count++] = (alternative){file->name, rank_of(table, scheme)};
        }
        rs_tableau_free(table);
    }
    if (!found)
        return rs_format("No bundled method fits, but a recipe can ask for one with the key fits");
    qsort(found, (size_t)count, sizeof *found, by_rank);
    count = FLINT_MIN(count, MOST_NAMED);
    rs_text sentence = {0};
    rs_text_printf(&sentence, "The bundled method%s %s", count > 1 ? "s" : "", found[0].name);
    for (int k = 1; k < count; k++)
        rs_text_printf(&sentence, "%s%s", k == count - 1 ? " and " : ", ", found[k].name);
    rs_text_add(&sentence, count > 1 ? " fit without a change" : " fits without a change");
    free(found);
    return rs_text_take(&sentence);
}
