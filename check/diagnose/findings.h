/* Faults and warnings, as the report lists them. */
#ifndef RS_CHECK_DIAGNOSE_FINDINGS_H
#define RS_CHECK_DIAGNOSE_FINDINGS_H

#include "tableau/tableau.h"

/* A new value for one entry of the user's file. All three strings are owned. */
typedef struct {
    char *entry, *given, *suggested;
    int line, column; /* 0 if unknown */
    const char *part; /* in a pair, "explicit" or "implicit"; else NULL */
} rs_change;

typedef struct {
    const char *kind; /* a literal: the "kind" of the JSON report */
    char *message;
    char *cost;         /* or NULL */
    rs_change *changes; /* the likeliest repair, then the others that fit */
    int change_count;
    bool certain;     /* the first change is the only repair that fits, and plainly does */
    const char *part; /* as in a change, where one table of a pair is to blame */
    int line, column; /* of the first change, or else of what it concerns; 0 if unknown */
} rs_finding;

typedef struct {
    rs_finding *items;
    int count;
} rs_findings;

/* Takes the message over. The pointer is good until the next finding is added. */
rs_finding *rs_findings_add(rs_findings *findings, const char *kind, char *message);
void rs_findings_clear(rs_findings *findings);

/* Moves every finding of `from` to the end of `findings`. */
void rs_findings_append(rs_findings *findings, rs_findings *from);

/* Says of every finding that it concerns the table RS_EXPLICIT or RS_IMPLICIT of a pair. */
void rs_findings_blame_part(rs_findings *findings, int which);

/* Puts formatted words before the message. */
RS_PRINTF(2) void rs_finding_prefix(rs_finding *finding, const char *format, ...);

/* Copies the strings. */
void rs_finding_add_change(rs_finding *finding, const char *entry, const char *given,
                           const char *suggested, int line, int column);

/* The same for an entry of a table. */
void rs_finding_suggest(rs_finding *finding, const rs_tableau *table, rs_part part, int row,
                        int column, const char *suggested);

#endif
