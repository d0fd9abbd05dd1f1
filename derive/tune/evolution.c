#include "derive/tune/evolution.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "derive/tune/cell_batch.h"

enum { SCORING_PERIOD = 10, MOST_DRAWS = 20, LEAST_POPULATION = 12, CELLS_IN_BATCH = 100 };

/* Starts differ in how far they look, as the best distance depends on the table. */
static const double FIRST_SPREADS[] = {0.1, 0.05, 0.2};
static const double LEAST_SPREAD_SHARE = 0.3;

/* A smaller gain over the start is noise, and such a table may well be worse elsewhere. */
static const double LEAST_GAIN = 0.02;

/* Added to the score on all the cases if a bound on the worst ones is broken, so that no gain in
 * steps makes up for it. */
static const double BROKEN_BOUND = 1;

/* All the training cases are scored on these two grids. */
static const double OFFSETS[] = {0.25, 0.75};

/* One method on one training case. */
typedef struct {
    const rs_method *method;
    int at;
    double offset, weight;
    rs_case drawn; /* that case, or some of its cells */
    rs_case_sweep sweep;
} trial;

typedef struct {
    const rs_evolution *evolution;
    trial *items;
    int count;
    int cell_threads; /* for each trial */
} trials;

static rs_random stream_of(const rs_evolution *e, int generation) {
    return rs_random_stream((uint64_t)e->settings->seed,
                            (uint64_t)(e->number + 1) << 32 | (uint32_t)generation);
}

static void add_trial(trials *list, trial t) {
    RS_GROW(trial, list->items, list->count);
    list->items[list->count++] = t;
}

static void run_trial(void *context, int number) {
    const trials *list = context;
    const rs_workload *workload = list->evolution->settings->workload;
    trial *t = &list->items[number];
    if (t->method)
        rs_sweep_coarsely(
            &t->sweep, t->method, workload, &t->drawn, t->offset,
            (rs_sweep_limits){list->evolution->limits[t->at].stage_limit, list->cell_threads});
}

static double total_score(const trials *list, int first, int count) {
    const rs_evolution *e = list->evolution;
    double sum = 0;
    for (const trial *t = list->items + first; t < list->items + first + count; t++)
        sum += t->method
                   ? t->weight * rs_sweep_score(&t->sweep, e->settings->workload, &e->limits[t->at])
                   : INFINITY;
    return sum;
}

static double overall_score(const trials *list) {
    const rs_evolution *e = list->evolution;
    bool broken = false;
    for (const trial *t = list->items; t < list->items + list->count; t++)
        broken |= rs_sweep_excess(&t->sweep, e->settings->workload, &e->limits[t->at]) > 0;
    return total_score(list, 0, list->count) + (broken ? BROKEN_BOUND : 0);
}

/* It is not stopped halfway, since a search that is stopped still has to score its mean. */
static trials run_all_cases(const rs_evolution *e, const double *x) {
    const rs_case_set *training = &e->settings->workload->training;
    rs_method *method = rs_family_method(e->settings->family, x);
    trials list = {.evolution = e, .cell_threads = e->settings->tasks.threads};
    for (int at = 0; at < training->count; at++)
        for (int k = 0; k < RS_COUNT(OFFSETS); k++)
            add_trial(&list, (trial){method, at, OFFSETS[k],
                                     training->items[at].weight / RS_COUNT(OFFSETS),
                                     .drawn = training->items[at]});
    rs_run_tasks(run_trial, &list, list.count,
                 &(rs_task_options){.threads = e->settings->tasks.threads});
    rs_method_free(method);
    return list;
}

/* The mean if it beats the incumbent, else no table. */
static rs_incumbent challenge(const rs_evolution *e) {
    rs_incumbent mean = {.generation = e->generation};
    if (!rs_family_admits(e->settings->family, e->tangent.point))
        return mean;
    const trials list = run_all_cases(e, e->tangent.point);
    mean.score = overall_score(&list);
    free(list.items);
    if (mean.score < fmin(e->best.score, e->first_score - LEAST_GAIN))
        mean.table = rs_family_table(e->settings->family, e->tangent.point, e->settings->digits);
    return mean;
}

/* A worst case that the user did not bound may not grow beyond the start's. */
static void bound_worst_cases(rs_case_limits *limits, const rs_workload *workload,
                              const rs_case_sweep *sweep, bool first) {
    for (int k = 0; k < workload->error_count; k++) {
        const rs_worst_cases own = rs_sweep_worst(sweep, workload->errors[k]);
        for (int kind = 0; kind < RS_WORST_KINDS; kind++) {
            double *bound = &limits->worst[k].of[kind];
            const double given = workload->bounds.of[kind];
            *bound = !isnan(given) ? given : first ? own.of[kind] : fmax(*bound, own.of[kind]);
        }
    }
}

/* A candidate that needs several times the start's steps is not worth running to the end. */
static void score_start(rs_evolution *e) {
    const trials list = run_all_cases(e, e->best_point);
    for (int n = 0; n < list.count; n++) {
        const trial *t = &list.items[n];
        rs_case_limits *limits = &e->limits[t->at];
        if (t->sweep.most_stages)
            limits->stage_limit = FLINT_MAX(limits->stage_limit, 1000 + 5 * t->sweep.most_stages);
        bound_worst_cases(limits, e->settings->workload, &t->sweep, t->offset == OFFSETS[0]);
        const double own = e->settings->family->table ? rs_sweep_overshoot(&t->sweep) : 1;
        limits->overshoot = e->settings->overshoot > 0 ? e->settings->overshoot
                                                       : fmax(limits->overshoot, fmax(1, own));
    }
    e->first_score = e->best.score = overall_score(&list);
    free(list.items);
}

static bool step_to(double *x, const rs_evolution *e, const double *step) {
    rs_family *family = e->settings->family;
    return rs_tangent_step(x, &e->tangent, family->equations, step) && rs_family_admits(family, x);
}

/* Halves the spread until a quarter of the steps lead to admissible tables. */
static double first_spread(const rs_evolution *e, rs_random *random) {
    enum { DRAWS = 12, MOST_HALVINGS = 10 };
    double *x = RS_NEW(double, 2 * e->tangent.unknowns), *step = x + e->tangent.unknowns;
    double spread = 2 * FIRST_SPREADS[e->number % RS_COUNT(FIRST_SPREADS)];
    for (int halvings = 0, admitted = 0; 4 * admitted < DRAWS && halvings < MOST_HALVINGS;
         halvings++) {
        spread /= 2;
        admitted = 0;
        for (int k = 0; k < DRAWS; k++) {
            for (int j = 0; j < e->tangent.dimension; j++)
                step[j] = spread * rs_random_normal(random);
            admitted += step_to(x, e, step);
        }
    }
    free(x);
    return spread;
}

static void begin_strategy(rs_evolution *e, const double *x, rs_random *random) {
    const rs_family *family = e->settings->family;
    rs_tangent_init(&e->tangent, family->equations, x, family->affects_step);
    const int dimension = e->tangent.dimension;
    if (!dimension)
        return;
    const double spread = first_spread(e, random);
    e->population = e->settings->population
                        ? e->settings->population
                        : FLINT_MAX(LEAST_POPULATION, rs_cma_default_population(dimension));
    e->cma = rs_cma_new(dimension, e->population, spread);
    e->least_spread = LEAST_SPREAD_SHARE * spread;
}

bool rs_evolution_init(rs_evolution *e, const rs_evolution_settings *settings, int number,
                       const rs_tableau *table) {
    rs_family *family = settings->family;
    const size_t bytes = (size_t)family->unknowns * sizeof(double);
    *e = (rs_evolution){.settings = settings,
                        .number = number,
                        .limits = RS_NEW(rs_case_limits, settings->workload->training.count),
                        .best_point = RS_NEW(double, 2 * family->unknowns)};
    double *regular = e->best_point + family->unknowns;
    rs_random random = stream_of(e, -1);
    if (!rs_family_point(e->best_point, family, table))
        return false;
    e->best.table = rs_family_table(family, e->best_point, settings->digits);
    memcpy(regular, e->best_point, bytes);
    if (rs_family_make_regular(regular, family, &random))
        begin_strategy(e, regular, &random);
    if (!e->best.table) {
        memcpy(e->best_point, regular, bytes);
        e->best.table = rs_family_table(family, e->best_point, settings->digits);
    }
    if (e->best.table)
        score_start(e);
    return e->best.table;
}

void rs_evolution_clear(rs_evolution *e) {
    rs_tableau_free(e->best.table);
    rs_cma_free(e->cma);
    rs_tangent_clear(&e->tangent);
    free(e->best_point);
    free(e->limits);
}

/* The cells are chosen by how the present mean does on them. */
static trial draw_cells(const rs_evolution *e, int at, rs_random *random) {
    const rs_evolution_settings *s = e->settings;
    const rs_case *all = &s->workload->training.items[at];
    trial t = {NULL, at, rs_random_uniform(random), 1, .drawn = *all};
    rs_method *mean = rs_family_method(s->family, e->tangent.point);
    t.drawn.cells =
        rs_draw_cell_batch(mean, s->workload, all, s->batch ? s->batch : CELLS_IN_BATCH, random,
                           (rs_sweep_limits){e->limits[at].stage_limit, s->tasks.threads});
    rs_method_free(mean);
    return t;
}

/* The trials of one generation, without a method. Of each problem, a run of adjacent cases, in
 * which one may come again at other tolerances. */
static trials draw_batch(const rs_evolution *e, rs_random *random) {
    const rs_case_set *training = &e->settings->workload->training;
    trials batch = {0};
    for (int first = 0, end; first < training->count; first = end) {
        end = rs_case_set_problem_end(training, first);
        if (training->items[first].cells.count) {
            add_trial(&batch, draw_cells(e, first, random));
            continue;
        }
        const int cases = end - first, taken = FLINT_MAX(e->settings->batch, 1);
        const int from = rs_random_below(random, cases);
        for (int k = 0; k < taken; k++) {
            const int at = first + (from + k) % cases;
            add_trial(&batch, (trial){NULL, at, rs_random_uniform(random), 1.0 / taken,
                                      .drawn = training->items[at]});
        }
    }
    return batch;
}

static rs_method *draw_candidate(double *step, double *x, const rs_evolution *e,
                                 rs_random *random) {
    for (int k = 0; k < MOST_DRAWS; k++) {
        rs_cma_sample(e->cma, step, random);
        if (step_to(x, e, step))
            return rs_family_method(e->settings->family, x);
    }
    return NULL;
}

/* The admissible set is not convex, so the new mean may lie outside. It then goes part of the way.
 */
static void move_mean(rs_evolution *e, double *x, double *shift) {
    enum { MOST_HALVINGS = 3 };
    for (int k = 0; k <= MOST_HALVINGS; k++) {
        if (step_to(x, e, shift)) {
            rs_tangent_move(&e->tangent, e->settings->family->equations, x);
            return;
        }
        for (int j = 0; j < e->tangent.dimension; j++)
            shift[j] /= 2;
    }
}

static bool run_generation(rs_evolution *e) {
    const int count = e->population, dimension = e->tangent.dimension;
    double *steps = RS_NEW(double, (count + 1) * dimension + count + e->tangent.unknowns);
    double *shift = steps + count * dimension, *scores = shift + dimension, *x = scores + count;
    rs_method **methods = RS_NEW(rs_method *, count);
    rs_random random = stream_of(e, e->generation);
    const trials batch = draw_batch(e, &random);
    trials list = {.evolution = e};
    for (int k = 0; k < count; k++) {
        methods[k] = draw_candidate(steps + k * dimension, x, e, &random);
        for (int n = 0; n < batch.count; n++) {
            batch.items[n].method = methods[k];
            add_trial(&list, batch.items[n]);
        }
    }
    const bool finished = rs_run_tasks(run_trial, &list, list.count, &e->settings->tasks);
    if (finished) {
        for (int k = 0; k < count; k++)
            scores[k] = total_score(&list, k * batch.count, batch.count);
        rs_cma_update(e->cma, shift, steps, scores);
        rs_cma_keep_spread(e->cma, e->least_spread);
        move_mean(e, x, shift);
    }
    for (int k = 0; k < count; k++)
        rs_method_free(methods[k]);
    free((void *)methods);
    for (int n = 0; n < batch.count; n++)
        rs_cell_list_clear(&batch.items[n].drawn.cells);
    free(batch.items);
    free(list.items);
    free(steps);
    return finished;
}

bool rs_evolution_advance(rs_evolution *e) {
    if (!run_generation(e))
        return false;
    const rs_incumbent mean = ++e->generation % SCORING_PERIOD ? (rs_incumbent){0} : challenge(e);
    if (mean.table) {
        rs_tableau_free(e->best.table);
        e->best = mean;
        memcpy(e->best_point, e->tangent.point, (size_t)e->tangent.unknowns * sizeof(double));
    }
    return true;
}

rs_incumbent rs_evolution_result(const rs_evolution *e) {
    const rs_incumbent mean = e->generation % SCORING_PERIOD ? challenge(e) : (rs_incumbent){0};
    return mean.table
               ? mean
               : (rs_incumbent){rs_tableau_copy(e->best.table), e->best.score, e->best.generation};
}

/* The state is the bits of its doubles in hexadecimal, which no locale or rounding can change. */
enum { HEX_DIGITS = 16, AT_GENERATION = 0, AT_BEST_GENERATION, AT_BEST_SCORE, HEAD_LENGTH };

static void add_doubles(rs_text *text, const double *values, int count) {
    for (int k = 0; k < count; k++) {
        uint64_t bits;
        memcpy(&bits, values + k, sizeof bits);
        rs_text_printf(text, "%016" PRIx64, bits);
    }
}

static bool read_doubles(double *values, const char **text, int count) {
    for (int k = 0; k < count; k++, *text += HEX_DIGITS) {
        char word[HEX_DIGITS + 1];
        snprintf(word, sizeof word, "%.16s", *text);
        const uint64_t bits = strtoull(word, NULL, 16);
        memcpy(values + k, &bits, sizeof bits);
        if (strspn(word, "0123456789abcdef") != HEX_DIGITS || !isfinite(values[k]))
            return false;
    }
    return true;
}

static int tangent_length(const rs_evolution *e) {
    return e->tangent.unknowns * (1 + e->tangent.dimension);
}

char *rs_evolution_save(const rs_evolution *e) {
    const double head[HEAD_LENGTH] = {e->generation, e->best.generation, e->best.score};
    int length;
    const double *state = rs_cma_state(e->cma, &length);
    rs_text text = {0};
    add_doubles(&text, head, HEAD_LENGTH);
    add_doubles(&text, e->best_point, e->tangent.unknowns);
    add_doubles(&text, e->tangent.point, tangent_length(e));
    add_doubles(&text, state, length);
    return rs_text_take(&text);
}

bool rs_evolution_restore(rs_evolution *e, const char *text) {
    if (!e->cma)
        return false;
    int length;
    rs_cma_state(e->cma, &length);
    double head[HEAD_LENGTH], *state = RS_NEW(double, length);
    const bool read = read_doubles(head, &text, HEAD_LENGTH) &&
                      read_doubles(e->best_point, &text, e->tangent.unknowns) &&
                      read_doubles(e->tangent.point, &text, tangent_length(e)) &&
                      read_doubles(state, &text, length) && !*text && rs_cma_restore(e->cma, state);
    free(state);
    if (!read || head[AT_BEST_GENERATION] < 0 || head[AT_BEST_GENERATION] > head[AT_GENERATION] ||
        head[AT_GENERATION] > INT_MAX)
        return false;
    rs_tableau_free(e->best.table);
    e->generation = (int)head[AT_GENERATION];
    e->best =
        (rs_incumbent){rs_family_table(e->settings->family, e->best_point, e->settings->digits),
                       head[AT_BEST_SCORE], (int)head[AT_BEST_GENERATION]};
    return e->best.table;
}
