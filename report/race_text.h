/* Races as tables to read, and as JSON with every run. */
#ifndef RS_REPORT_RACE_TEXT_H
#define RS_REPORT_RACE_TEXT_H

#include "benchmark/race.h"

/* Every race against the first. */
void rs_race_add_text(rs_text *text, const rs_race *races, int count);
void rs_race_add_json(rs_text *text, const rs_race *races, int count);

#endif
