/* Telling a ROW table from a DA table. They have the same arrays, so only their orders can. */
#ifndef RS_DIAGNOSE_SCHEME_H
#define RS_DIAGNOSE_SCHEME_H

#include "diagnose/diagnose.h"

/* Replaces RS_SCHEME_AUTO, and says why in the table's `reading`. One wrong entry does not mislead
 * it: each scheme is judged with its repairs made. */
void rs_settle_scheme(rs_tableau *table);

/* Adds a fault if the table, unrepaired, would be far better under the other scheme. */
void rs_add_scheme_fault(rs_findings *faults, const rs_diagnosis *diagnosis);

#endif
