/* Work against precision on the two PDEs, at the steps and through dense output. */
#include "base/memory.h"
#include "report/race_figure.h"
#include "tools/bench/paper.h"

static const int competitors[] = {RODAS3P, RODAS4P, RODAS4P2, RODAS5P, RODAS6P, SMITH6P19};
static const double errors[] = {1e-7, 1e-9, 1e-11};

static bool print_work(const char *title, const rs_race *races, int count, rs_problem_id problem) {
    bool sound = true;
    printf("\n%s: stage solves and milliseconds to reach an error\n%-10s", title, "");
    for (int k = 0; k < RS_COUNT(errors); k++)
        printf(" %16.0e", errors[k]);
    for (const rs_race *race = races; race < races + count; race++) {
        const rs_race_sweep *sweep = &race->sweeps[problem];
        printf("\n%-10s", race->name);
        for (int k = 0; k < RS_COUNT(errors); k++) {
            const double solves = rs_sweep_work(sweep, RS_WORK_STAGES, errors[k]);
            if (isfinite(solves))
                printf(" %8.0f %7.2f", solves,
                       1e3 * rs_sweep_work(sweep, RS_WORK_SECONDS, errors[k]));
            else
                printf(" %16s", "not reached");
        }
        const rs_reliability reliability = rs_race_reliability(sweep, 1);
        if (reliability.failed || !reliability.finished) {
            printf("  FAILED runs");
            sound = false;
        }
    }
    putchar('\n');
    return sound;
}

bool paper_pde(const paper *p) {
    puts("250 points, banded. The paper shows these as a figure and prints no numbers.");
    rs_race *races[2] = {RS_NEW(rs_race, RS_COUNT(competitors)),
                         RS_NEW(rs_race, RS_COUNT(competitors))};
    int count = 0;
    for (int k = 0; k < RS_COUNT(competitors); k++) {
        const rs_tableau *table = p->tables[competitors[k]];
        for (int dense = 0; table && dense < 2; dense++) {
            const rs_race_options options = {.problems = 1U << RS_PROBLEM_PARABOLIC |
                                                         1U << RS_PROBLEM_HYPERBOLIC,
                                             .timed = true,
                                             .dense = dense};
            rs_race_table(&races[dense][count], table, &options, NULL);
        }
        count += table != NULL;
    }
    rs_figure figure;
    rs_figure_init(&figure, "Work against precision with 250 points", 2);
    bool sound = true;
    for (rs_problem_id problem = RS_PROBLEM_PARABOLIC; problem <= RS_PROBLEM_HYPERBOLIC; problem++)
        for (int dense = 0; dense < 2; dense++) {
            char *title = rs_format("%s, %s", rs_test_problems[problem].title,
                                    dense ? "dense output" : "at the steps");
            sound &= print_work(title, races[dense], count, problem);
            rs_race_panel(&figure, title, races[dense], count, (int)problem, RS_WORK_SECONDS);
            free(title);
        }
    free(races[0]);
    free(races[1]);
    return paper_save(p, &figure, "pde.svg") && sound;
}
