/* The languages that solvers are written in and that the reader does not take. */
#ifndef RS_REPORT_AUDIT_LANGUAGES_H
#define RS_REPORT_AUDIT_LANGUAGES_H

/* The name of such a language, judging by the extension; otherwise NULL. */
const char *rs_unread_language(const char *path);

#endif
