/* Races as tables to read, and as JSON with every run. */
#ifndef RS_REPORT_RACE_TEXT_H
#define RS_REPORT_RACE_TEXT_H

#include "integrate/race/race.h"

typedef struct {
    const rs_race *races; /* on the same problems; each is compared with the first */
    int count;
    const double *errors; /* to compare at, one by one; with none, over the range that both reach */
    int error_count;
} rs_race_view;

void rs_race_add_text(rs_text *text, const rs_race_view *view);
void rs_race_add_json(rs_text *text, const rs_race_view *view);

/* The loosest and the tightest tolerance over the problems of a race. */
void rs_race_tolerance_range(double *loosest, double *tightest, const rs_race *race);

/* The names of the problems that were skipped for the same reason as sweep `first`, with commas
 * between them. Returns how many there are, or 0 if an earlier sweep has that reason too. */
int rs_race_add_skipped(rs_text *names, const rs_race *race, int first);

/* The same for the problems on which a pair ran its implicit table alone. */
int rs_race_add_unsplit(rs_text *names, const rs_race *race);

#endif
