/* The report of an audit as members of a JSON object that the caller has opened. */
#ifndef RS_REPORT_CHECK_JSON_H
#define RS_REPORT_CHECK_JSON_H

#include "base/text.h"
#include "rowsmith/audit.h"

/* Appends the keys of `check --json`, after a comma unless the text ends with "{". The caller
 * closes the object. `with_name` is false if the caller has written the key "name" itself. */
void rs_report_add_json(rs_text *text, const rs_report *report, bool with_name);

#endif
