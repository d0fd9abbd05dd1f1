/* The invariant of all that we write: it reads back as the same method, with the same verdict. */
#ifndef RS_EMIT_READ_BACK_H
#define RS_EMIT_READ_BACK_H

#include "rowsmith/summary.h"
#include "tableau/tableau.h"

/* What a file was written from, and how much of it the file holds. */
typedef struct {
    const rs_tableau *table;
    const rs_summary *verdict;
    const char *fault; /* the table's first, or NULL */
    int digits;        /* that the file's numbers are good for; 0 if they are exact */
    unsigned left_out; /* bit p is set if the file lacks part p, or holds only some of it */
} rs_original;

/* Reads `text` and checks it. If it differs, that is RS_UNSUPPORTED, or with `force` a line added
 * to `notes`. */
rs_status rs_read_back(rs_text *notes, const char *text, const rs_original *original, bool force,
                       rs_error *error);

#endif
