/* Passing on to the report what the evaluator noticed about an entry, and its precision. */
#ifndef RS_IMPORT_ROLES_REMARKS_H
#define RS_IMPORT_ROLES_REMARKS_H

#include "import/roles/array.h"
#include "tableau/build.h"

/* An integer division or a ^ that changed the entry becomes a fault, and an assumption a note. */
void rs_report_remarks(rs_builder *builder, const rs_term *term, const rs_entry *entry);

/* Whether the program computes another number than its author meant. */
bool rs_term_is_miscomputed(const rs_term *term);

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
