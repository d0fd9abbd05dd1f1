/* What single precision in a source file does to the table that is read from it. */
#ifndef RS_IMPORT_ROLES_SINGLE_H
#define RS_IMPORT_ROLES_SINGLE_H

#include "import/source/values.h"
#include "tableau/build.h"

enum { RS_SINGLE_DIGITS = 7, RS_MOST_SINGLES_LISTED = 16 };

/* Zero it to start. */
typedef struct {
    struct {
        const rs_source_number *number;
        char *label;
    } singles[RS_MOST_SINGLES_LISTED]; /* the first entries that were rounded to single precision */
    int single_count, unlisted;
    bool has_double;
} rs_single_census;

/* For each coefficient that the file stores. `number` may be NULL, and `label` is copied. */
void rs_single_note(rs_single_census *census, const rs_source_number *number, const char *label);

/* A table with such an entry is judged at 7 digits. Unless it is single throughout, each is a fault
 * too. Releases the census. */
void rs_single_finish(rs_single_census *census, rs_builder *builder);

#endif
