/* Joining the checkpoints of a search's shards. */
#ifndef RS_DERIVE_MERGE_H
#define RS_DERIVE_MERGE_H

#include "base/text.h"
#include "derive/search_log.h"

/* Fills an empty log. Fails on files of different searches or a shard given twice. Shards and
 * starts that are missing get a line each in `gaps`. */
rs_status rs_merge(rs_search_log *all, rs_text *gaps, const char *const *paths, int count,
                   rs_error *error);

/* The found starts, best first. The caller frees the array; the texts stay the log's. */
rs_record *rs_search_log_ranking(const rs_search_log *log, int *count);

#endif
