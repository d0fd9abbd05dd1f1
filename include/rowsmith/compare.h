/* Whether two tables are one method, across forms and precisions: what `rowsmith diff` does. */
#ifndef ROWSMITH_COMPARE_H
#define ROWSMITH_COMPARE_H

#include <stdbool.h>
#include <stddef.h>

#include "rowsmith/tableau_type.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rs_comparison rs_comparison;

/* Zero it, or pass NULL, for the defaults. */
typedef struct {
    /* Entries also agree if they are within this times the larger of 1 and their size. */
    double tolerance;
    const char *first_file, *second_file; /* for the text and the JSON; NULL: the table's name */
    size_t reserved[8];                   /* leave zero */
} rs_compare_options;

/* RS_OK also when the tables differ. The comparison keeps no pointer to them. */
RS_API rs_status rs_compare(rs_comparison **comparison, const rs_tableau *first,
                            const rs_tableau *second, const rs_compare_options *options,
                            rs_error *error);

/* Safe on NULL. */
RS_API void rs_comparison_free(rs_comparison *comparison);

/* Without a tolerance, it is never true of tables whose orders or verdicts differ. */
RS_API bool rs_comparison_same(const rs_comparison *comparison);

/* What `rowsmith diff` prints. Release the string with rs_free. */
RS_API char *rs_comparison_text(const rs_comparison *comparison);
RS_API char *rs_comparison_json(const rs_comparison *comparison);

#ifdef __cplusplus
}
#endif
#endif
