#include "report/race_cells.h"

#include "report/cell_errors.h"
#include "report/diagnostic_line.h"

static void add_sweep(rs_text *text, const rs_race_sweep *sweep) {
    rs_text_printf(text, "  %9s %9s %10s", "tolerance", "steps", "cost");
    rs_add_cell_headings(text, sweep->test->cells);
    for (const rs_race_run *run = sweep->runs; run < sweep->runs + sweep->count; run++) {
        rs_text_printf(text, "\n  %9.2e %9ld %10.8g", run->tolerance, run->accepted + run->rejected,
                       run->work[RS_WORK_COST]);
        rs_add_cell_errors(text, sweep->test->cells, &run->cells);
    }
    rs_text_add_char(text, '\n');
}

void rs_race_add_cells(rs_text *text, const rs_race *races, int count, int problem) {
    const rs_test_problem *test = races->sweeps[problem].test;
    if (!test || !test->cells)
        return;
    for (const rs_race *race = races; race < races + count; race++)
        if (race->sweeps[problem].count) {
            rs_text_add_char(text, '\n');
            rs_add_printable(text, "%s on all the cells of %s", race->name, test->name);
            rs_text_add_char(text, '\n');
            add_sweep(text, &race->sweeps[problem]);
        }
    rs_add_cell_notes(text, test->cells);
}
