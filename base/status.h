/* Reporting failure. */
#ifndef RS_BASE_STATUS_H
#define RS_BASE_STATUS_H

#include "base/text.h"
#include "rowsmith/base.h"

RS_PRINTF(3) void rs_error_set(rs_error *error, rs_status status, const char *format, ...);

/* Puts a place, such as "file:3: alpha[2,1]", and ": " before the message. */
RS_PRINTF(2) void rs_error_prefix(rs_error *error, const char *format, ...);

/* Records a failure and yields its status. A macro, so that analysers see the value. */
#define rs_fail(error, status, ...) (rs_error_set(error, status, __VA_ARGS__), (rs_status)(status))

#endif
