#include "report/race_cells.h"

#include "report/cell_errors.h"

void rs_race_add_cells(rs_text *text, const rs_race *races, int count, int problem) {
    const rs_test_problem *test = races->sweeps[problem].test;
    if (!test || !test->cells)
        return;
    rs_text_printf(text, "\nEvery run on %s follows.\n", test->name);
    for (const rs_race *race = races; race < races + count; race++) {
        const rs_race_sweep *sweep = &race->sweeps[problem];
        if (sweep->count)
            rs_add_cell_headings(text, test->cells, race->name);
        for (const rs_race_run *run = sweep->runs; run < sweep->runs + sweep->count; run++)
            rs_add_cell_row(text, test->cells, run->tolerance, run->accepted + run->rejected,
                            run->work[RS_WORK_COST], &run->cells);
    }
    rs_add_cell_notes(text, test->cells);
}
