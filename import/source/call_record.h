/* A call as the reader of an evaluated file sees it, and calls that are not followed. */
#ifndef RS_IMPORT_SOURCE_CALL_RECORD_H
#define RS_IMPORT_SOURCE_CALL_RECORD_H

#include "import/source/builtin.h"

/* What is called. */
typedef struct {
    const rs_item *item;  /* NULL for a method that the file does not define */
    rs_actual receiver;   /* without an item if there is none */
    bool passes_receiver; /* as the first argument */
} rs_callee;

/* With the arguments as they are now; NULL if none of them is of interest. `function` is the
 * overload that is called, or NULL. */
rs_call *rs_describe_call(rs_machine *m, const rs_callee *c, const rs_item *function,
                          const rs_arguments *a);

/* Adds the call at `node` to the open scope, if it is written there and passes a number. */
void rs_list_call(rs_machine *m, rs_call *call, const rs_syntax *node);

/* Makes unknown what the call may change, lists `call` unless it is NULL, and gives the result. */
const rs_item *rs_pass_over_call(rs_machine *m, const rs_callee *c, const rs_item *function,
                                 const rs_arguments *a, rs_call *call);

#endif
