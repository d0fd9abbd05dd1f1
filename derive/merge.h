/* Joining the checkpoints of a search's shards. */
#ifndef RS_DERIVE_MERGE_H
#define RS_DERIVE_MERGE_H

#include "base/text.h"
#include "derive/ledger.h"

/* Fills an empty ledger. Fails on files of different searches or a shard given twice. Shards and
 * starts that are missing get a line each in `gaps`. */
rs_status rs_merge(rs_ledger *all, rs_text *gaps, const char *const *paths, int count,
                   rs_error *error);

/* The found starts, best first. The caller frees the array; the texts stay the ledger's. */
rs_record *rs_ledger_ranking(const rs_ledger *ledger, int *count);

#endif
