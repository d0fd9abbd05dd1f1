/* Hairer and Wanner's RADAU5 with its default settings, from the R package deSolve. The package is
 * loaded when the program runs, so building it needs no R. DESOLVE may give the library's path. */
#include <dlfcn.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "tools/bench/rivals.h"

typedef struct state state;

/* RADAU5 passes RPAR on without reading it, so it carries our state. */
typedef void rhs_function(const int *n, const double *t, const double *y, double *out, state *s,
                          const int *ipar);
typedef void jacobian_function(const int *n, const double *t, const double *y, const int *lower,
                               const int *upper, double *out, const int *rows, state *s,
                               const int *ipar);
typedef void mass_function(const int *n, double *out, const int *rows, state *s, const int *ipar);
typedef void step_function(const int *number, const double *before, const double *t,
                           const double *y, const double *polynomial, const int *length,
                           const int *n, state *s, const int *ipar, const int *stop);
typedef void radau5_function(const int *n, rhs_function *f, double *t, double *y, const double *end,
                             double *step, double *relative, double *absolute, const int *vectors,
                             jacobian_function *jacobian, const int *has_jacobian, int *lower,
                             int *upper, mass_function *mass, const int *has_mass, int *mass_lower,
                             int *mass_upper, step_function *on_step, const int *calls_on_step,
                             double *work, const int *work_length, int *integers,
                             const int *integers_length, state *s, const int *ipar, int *outcome);

static radau5_function *radau5;

/* Places in WORK and in IWORK, from 0. */
enum { UNIT_ROUND_OFF = 0 };
enum {
    STEP_LIMIT = 1,
    INDEX_1 = 4,
    INDEX_2 = 5,
    EVALUATIONS = 13,
    ACCEPTED = 16,
    REJECTED = 17,
    SOLVES = 19,
    SETTINGS = 20
};

struct state {
    rival_run *r;
    const rs_problem *problem;
    double *previous;
    /* The start of the step that passed each checkpoint: its time, and then its state. */
    double *starts;
    int passed;
};

/* RADAU5 reports a failure through R, which is not running. */
__attribute__((visibility("default"))) void Rprintf(const char *format, ...);
void Rprintf(const char *format, ...) {
    (void)format;
}

static const char *load(void) {
    const char *path = getenv("DESOLVE");
    void *library =
        dlopen(path ? path : "/usr/lib/R/site-library/deSolve/libs/deSolve.so", RTLD_LAZY);
    void *symbol = library ? dlsym(library, "radau5_") : NULL;
    memcpy(&radau5, &symbol, sizeof radau5);
    return radau5 ? NULL : dlerror();
}

/* RADAU5 does not recover from NaN, but shortens its step after a huge value. */
static void rhs(const int *n, const double *t, const double *y, double *out, state *s,
                const int *ipar) {
    (void)ipar;
    s->problem->f(*t, y, out, s->r->data);
    for (int i = 0; i < *n; i++)
        out[i] = isfinite(out[i]) ? out[i] : 1e50;
}

static void jacobian(const int *n, const double *t, const double *y, const int *lower,
                     const int *upper, double *out, const int *rows, state *s, const int *ipar) {
    (void)lower, (void)upper, (void)ipar;
    memset(out, 0, (size_t)*rows * (size_t)*n * sizeof(double));
    s->problem->jacobian(*t, y, out, s->r->data);
}

static void mass(const int *n, double *out, const int *rows, state *s, const int *ipar) {
    (void)ipar;
    for (int k = 0; k < *rows * *n; k++)
        out[k] = s->problem->mass ? s->problem->mass[k] : k < *n - s->problem->algebraic;
}

static void on_step(const int *number, const double *before, const double *t, const double *y,
                    const double *polynomial, const int *length, const int *n, state *s,
                    const int *ipar, const int *stop) {
    (void)number, (void)polynomial, (void)length, (void)ipar, (void)stop;
    const rs_test_problem *test = s->r->test;
    const size_t size = (size_t)*n;
    rival_score_step(s->r, *before, *t, y);
    for (; s->passed < rs_checkpoint_count(test) && rs_checkpoint(test, s->passed) <= *t;
         s->passed++) {
        double *start = s->starts + (size_t)s->passed * (size + 1);
        start[0] = *before;
        memcpy(start + 1, s->previous, size * sizeof(double));
    }
    memcpy(s->previous, y, size * sizeof(double));
}

/* Advances y from t to `end`, starting with `step`. Adds its work to `run`, unless that is NULL. */
static rs_status advance(state *s, double *y, double t, double end, double step, rs_race_run *run) {
    const rs_test_problem *test = s->r->test;
    const rs_problem *problem = s->problem;
    const int n = problem->size, yes = 1, has_jacobian = problem->jacobian != NULL;
    const int has_mass = problem->mass || problem->algebraic, watched = run && s->r->scoring;
    int lower = problem->banded ? problem->lower : n, upper = problem->banded ? problem->upper : n;
    int mass_lower = problem->mass ? lower : 0, mass_upper = problem->mass ? upper : 0, outcome;
    const int rows = problem->banded ? 2 * lower + upper + 1 : n;
    const int work_length = n * (5 * rows + 12) + SETTINGS, integers_length = 3 * n + SETTINGS;
    double *work = RS_NEW(double, work_length + 2 * n);
    double *relative = work + work_length, *absolute = relative + n;
    int *integers = RS_NEW(int, integers_length);
    for (int i = 0; i < n; i++) {
        relative[i] = s->r->run.tolerance;
        absolute[i] = rs_absolute_tolerance(test, i, relative[i]);
    }
    /* RADAU5 works to 0.1 tolerance^(2/3), but refuses a tolerance near its unit round-off. */
    work[UNIT_ROUND_OFF] = relative[0] < 2e-15 ? 2e-19 : 0;
    integers[STEP_LIMIT] = (int)(rs_stage_limit(test) / 6);
    integers[INDEX_2] = rival_has_index_2(test) ? problem->algebraic : 0;
    integers[INDEX_1] = n - integers[INDEX_2];
    radau5(&n, rhs, &t, y, &end, &step, relative, absolute, &yes, jacobian, &has_jacobian, &lower,
           &upper, mass, &has_mass, &mass_lower, &mass_upper, on_step, &watched, work, &work_length,
           integers, &integers_length, s, NULL, &outcome);
    if (run) {
        run->accepted += integers[ACCEPTED];
        run->rejected += integers[REJECTED];
        run->work[RS_WORK_STAGES] += 3.0 * integers[SOLVES];
        run->work[RS_WORK_EVALUATIONS] += integers[EVALUATIONS];
    }
    free(work);
    free(integers);
    return outcome > 0 ? RS_OK : outcome == -2 ? RS_STEP_LIMIT : RS_STEP_UNDERFLOW;
}

/* RADAU5's dense output has a lower order than its steps. So, as with our tables, each checkpoint
 * is reached by an uncounted step from the start of the step that passed it. */
static rs_status score_checkpoints(state *s, const double *y, double end) {
    rs_status status = RS_OK;
    for (double time; status == RS_OK && rival_passed_checkpoint(&time, s->r, end);) {
        double *start = s->starts + (size_t)s->r->checkpoint * ((size_t)s->problem->size + 1);
        if (time < end)
            status = advance(s, start + 1, start[0], time, time - start[0], NULL);
        rival_score_checkpoint(s->r, time < end ? start + 1 : y);
    }
    return status;
}

static void integrate(rival_run *r) {
    const rs_test_problem *test = r->test;
    const int n = test->problem.size;
    double *y = RS_NEW(double, 2 * n + (r->scoring ? rs_checkpoint_count(test) * (n + 1) : 0));
    state s = {r, &test->problem, y + n, y + 2 * n, 0};
    rs_initial_state(y, test);
    for (int k = 0; k < rs_interval_count(test) && r->run.status == RS_OK; k++) {
        const double end = rs_interval_end(test, k);
        r->data = rs_case_data(test, 0, k);
        r->run.status =
            advance(&s, y, rs_interval_end(test, k - 1), end, test->first_step, &r->run);
        if (r->run.status == RS_OK)
            r->run.status = score_checkpoints(&s, y, end);
        s.passed = r->checkpoint;
    }
    free(y);
}

static const char *cannot_run(const rs_test_problem *test) {
    return test->problem.banded && test->problem.mass ? "it has a banded mass matrix" : NULL;
}

const rival rival_radau5 = {
    "RADAU5",  "RADAU5. A Newton iteration counts as three solves: one real and one complex.",
    load,      cannot_run,
    integrate, 1e-17};
