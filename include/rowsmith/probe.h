/* Probing a running solver through one step: its equations, the verdict, and the report. */
#ifndef ROWSMITH_PROBE_H
#define ROWSMITH_PROBE_H

#include "rowsmith/probe_source.h"
#include "rowsmith/probe_step.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What `rowsmith probe STATE` prints. Release the string with rs_free. */
RS_API char *rs_probe_text(const rs_probe_result *result);
RS_API char *rs_probe_json(const rs_probe_result *result);

#ifdef __cplusplus
}
#endif
#endif
