/* The report of an audit as members of a JSON object that the caller has opened. */
#ifndef RS_REPORT_CHECK_JSON_H
#define RS_REPORT_CHECK_JSON_H

#include "base/json_write.h"
#include "rowsmith/audit.h"

/* Writes the keys of `check --json`. `with_name` is false if the caller has written "name". */
void rs_report_put_json(rs_json_writer *json, const rs_report *report, bool with_name);

#endif
