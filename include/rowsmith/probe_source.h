/* The equations of a probe as source code. */
#ifndef ROWSMITH_PROBE_SOURCE_H
#define ROWSMITH_PROBE_SOURCE_H

#include "rowsmith/probe_step.h"

#ifdef __cplusplus
extern "C" {
#endif

/* One self-contained file in "c", "fortran", "python", "julia" or "matlab", or "json" for any other
 * language. Release the string with rs_free. */
RS_API rs_status rs_probe_source(char **text, const rs_probe *probe, const char *format,
                                 rs_error *error);

#ifdef __cplusplus
}
#endif
#endif
