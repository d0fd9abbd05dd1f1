#include "tools/bench/rivals.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "integrate/race/timing.h"
#include "report/race_text.h"

void rival_score_step(rival_run *r, double before, double t, const double *y) {
    const rs_test_problem *test = r->test;
    if (!r->scoring || !test->exact)
        return;
    test->exact(t, NULL, r->scratch, r->data);
    r->squares +=
        rs_squared_error(test, y, r->scratch) * (t - before) / (test->t_end - test->t_start);
}

bool rival_passed_checkpoint(double *time, const rival_run *r, double t) {
    if (!r->scoring || r->test->exact || r->checkpoint == rs_checkpoint_count(r->test))
        return false;
    *time = rs_checkpoint(r->test, r->checkpoint);
    return *time <= t;
}

void rival_score_checkpoint(rival_run *r, const double *y) {
    r->squares += rs_squared_error(r->test, y, rs_reference_state(r->test, 0, r->checkpoint++)) /
                  rs_checkpoint_count(r->test);
}

bool rival_has_index_2(const rs_test_problem *test) {
    return !test->path && strcmp(test->name, "index2") == 0;
}

typedef struct {
    const rival *solver;
    rival_run r;
    bool timed;
} competitor;

static void integrate(void *context) {
    competitor *e = context;
    e->r.run = (rs_race_run){.tolerance = e->r.run.tolerance};
    e->solver->integrate(&e->r);
}

static rs_race_run run_at(const rs_test_problem *test, double tolerance, void *context) {
    competitor *e = context;
    e->r = (rival_run){.test = test,
                       .scoring = true,
                       .scratch = RS_NEW(double, test->problem.size),
                       .run.tolerance = tolerance};
    const double start = rs_thread_seconds();
    integrate(e);
    const double elapsed = rs_thread_seconds() - start;
    rs_race_run run = e->r.run;
    if (run.status == RS_OK && !isfinite(e->r.squares))
        run.status = RS_NOT_FINITE;
    run.error = run.status == RS_OK ? sqrt(e->r.squares) : NAN;
    e->r.scoring = false;
    run.work[RS_WORK_SECONDS] = run.work[RS_WORK_COST] = NAN;
    if (run.status == RS_OK && e->timed)
        run.work[RS_WORK_SECONDS] =
            rs_times_itself(test, run.accepted) ? elapsed : rs_time_call(integrate, e);
    free(e->r.scratch);
    return run;
}

bool rival_is_there(const rival *solver) {
    const char *missing = solver->open ? solver->open() : NULL;
    if (missing)
        printf("Left out: %s: %s\n", solver->name, missing);
    return !missing;
}

void rival_sweep(rs_race_sweep *sweep, const rival *solver, const rs_race_options *options) {
    sweep->skipped =
        rs_case_count(sweep->test) > 1 ? "it has several cases" : solver->cannot_run(sweep->test);
    const rs_test_problem *test = sweep->test;
    rs_test_problem extended = *test;
    if (options->smallest_error > 0 && solver->tightest > 0)
        extended.tightest = solver->tightest;
    sweep->test = &extended;
    if (!sweep->skipped)
        rs_race_fill(sweep, options->smallest_error, run_at,
                     &(competitor){solver, .timed = options->timed});
    sweep->test = test;
}

static void race_rival(rs_race *race, const rival *solver, const rs_race_options *options) {
    rs_race_init(race, solver->name, options);
    for (rs_race_sweep *sweep = race->sweeps; sweep < race->sweeps + RS_RACE_SWEEPS; sweep++)
        if (sweep->test)
            rival_sweep(sweep, solver, options);
}

static bool race_named_table(rs_race *race, const char *name, const rs_race_options *options) {
    rs_tableau *table = NULL;
    rs_error error;
    const bool raced = rs_tableau_load(&table, name, NULL, &error) == RS_OK &&
                       rs_race_table(race, table, options, &error) == RS_OK;
    if (!raced)
        printf("Left out: %s\n", error.message);
    rs_tableau_free(table);
    return raced;
}

int race_against(const rival *solver, int argc, char **argv) {
    static const char *const usual[] = {"smith6p", "../shared/tableaus/rodas6p.json",
                                        "../shared/tableaus/rodas5p.json"};
    const int tables = argc > 2 ? argc - 2 : RS_COUNT(usual);
    rs_error error;
    rs_problem_list list = {0};
    const rs_race_options options = {.list = &list, .timed = true};
    rs_race *races = RS_NEW(rs_race, 1 + tables);
    int count = 0;
    if (rs_open_problems(&list, argc > 1 ? argv[1] : "ranking", NULL, &error) != RS_OK)
        puts(error.message);
    else if (rival_is_there(solver))
        race_rival(&races[count++], solver, &options);
    for (int k = 0; count && k < tables; k++)
        count += race_named_table(&races[count], argc > 2 ? argv[2 + k] : usual[k], &options);
    if (count) {
        rs_text text = {0};
        rs_race_add_text(&text, &(rs_race_view){races, count, NULL, 0});
        printf("%s\n%s", solver->remark, rs_text_string(&text));
        rs_text_clear(&text);
    }
    free(races);
    rs_problem_list_clear(&list);
    return count < 2;
}
