/* What a call that is not followed may change. */
#ifndef RS_IMPORT_SOURCE_UNFOLLOWED_H
#define RS_IMPORT_SOURCE_UNFOLLOWED_H

#include "import/source/call_record.h"

/* Makes that unknown, lists `call` if it is not NULL, and returns the unknown result. */
const rs_item *rs_pass_over_call(rs_machine *m, const rs_callee *c, const rs_item *function,
                                 const rs_arguments *a, rs_call *call);

#endif
