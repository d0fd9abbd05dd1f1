/* Auditing tables in tests, and spoiling them first. */
#ifndef RS_TESTS_SPOIL_H
#define RS_TESTS_SPOIL_H

#include "base/json.h"
#include "check/diagnose/candidates.h"
#include "check/report.h"
#include "tests/support/support.h"

/* From JSON written with ' for ". */
RS_PRINTF(1) rs_tableau *table_from(const char *format, ...);

/* Audits the table and frees it. */
rs_report *audit(rs_tableau *table);

void set_entry(rs_tableau *table, rs_position position, const char *text);

/* The table in `form`, every entry rounded, as a solver's source would hold it. Frees `table`. */
rs_tableau *rounded(rs_tableau *table, rs_form form, int digits);

/* The distance between two numbers as they are written. */
double distance(const char *first, const char *second);

/* Parses a file of ../shared, or skips the test. */
void read_shared_json(rs_json *json, const char *name);

#endif
