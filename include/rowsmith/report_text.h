/* The reports of an audit and of a proof, as text and as JSON. */
#ifndef ROWSMITH_REPORT_TEXT_H
#define ROWSMITH_REPORT_TEXT_H

#include "rowsmith/audit.h"
#include "rowsmith/prove.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What `rowsmith check` prints. Release the string with rs_free. */
RS_API char *rs_report_text(const rs_report *report);
RS_API char *rs_report_json(const rs_report *report);

/* What `rowsmith prove` prints, likewise. */
RS_API char *rs_proof_text(const rs_proof *proof);
RS_API char *rs_proof_json(const rs_proof *proof);

#ifdef __cplusplus
}
#endif
#endif
