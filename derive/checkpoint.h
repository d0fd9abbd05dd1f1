/* A search log on disk.
 *
 * The file is only ever appended to, a JSON object a line, so a crash can spoil at most its last
 * line, which is then dropped. docs/searching.md gives the format. */
#ifndef RS_DERIVE_CHECKPOINT_H
#define RS_DERIVE_CHECKPOINT_H

#include <stdio.h>

#include "derive/search_log.h"

#define RS_CHECKPOINT_FORMAT "rowsmith-checkpoint/1"

typedef struct {
    FILE *file;
    const char *path;
} rs_checkpoint_file;

/* Fills an empty log, its plan included. */
rs_status rs_checkpoint_read(rs_search_log *log, const char *path, rs_error *error);

/* Adds the starts of the file, if it exists and belongs to the log's plan, and keeps it open
 * and locked for the starts to come. A search by the default solver goes on
 * with RS_SOLVER_LM_PENALTY if the file has that. Close it whether or not this succeeds. */
rs_status rs_checkpoint_open(rs_checkpoint_file *checkpoint, rs_search_log *log, const char *path,
                             rs_error *error);
void rs_checkpoint_close(rs_checkpoint_file *checkpoint);

rs_status rs_checkpoint_append(const rs_checkpoint_file *checkpoint, const rs_record *record,
                               rs_error *error);

#endif
