/* What the pattern of failing trees suggests. A cause is a likelihood, and changes no order. */
#ifndef RS_CHECK_PROBE_CAUSES_H
#define RS_CHECK_PROBE_CAUSES_H

#include "check/probe/result.h"

void rs_probe_find_causes(rs_probe_result *result);

#endif
