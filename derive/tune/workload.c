#include "derive/tune/workload.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/number.h"
#include "integrate/problems/plain_text.h"

static rs_status add_error(rs_workload *workload, const char *text, rs_error *error) {
    rs_number number;
    rs_number_init(&number);
    const double value = rs_number_parse(&number, text, NULL) ? NAN : rs_number_get_d(&number);
    rs_number_clear(&number);
    if (!(value >= 1e-10 && value <= 0.1))
        return rs_fail(error, RS_BAD_INPUT,
                       "an error to tune for is a number from 1e-10 to 0.1, not '%.40s'", text);
    if (workload->error_count == RS_MOST_ERRORS)
        return rs_fail(error, RS_BAD_INPUT, "more errors to tune for than the limit of %d",
                       RS_MOST_ERRORS);
    int at = workload->error_count++;
    for (; at > 0 && workload->errors[at - 1] < value; at--)
        workload->errors[at] = workload->errors[at - 1];
    workload->errors[at] = value;
    return RS_OK;
}

static rs_status read_errors(rs_workload *workload, const rs_tune_options *options,
                             rs_error *error) {
    const char *usual = options->cells ? "4e-4" : "1e-2,1e-3";
    char *copy = rs_copy_string(options->errors ? options->errors : usual), *rest = copy;
    rs_status status = RS_OK;
    while (rest && status == RS_OK)
        status = add_error(workload, strsep(&rest, ","), error);
    free(copy);
    return status;
}

static rs_status read_control(rs_control *control, const char *name, rs_error *error) {
    if (name && strcmp(name, "kpp") != 0 && strcmp(name, "rowsmith") != 0)
        return rs_fail(error, RS_BAD_INPUT, "the controller is rowsmith or kpp, not '%.40s'", name);
    *control = !name ? RS_CONTROL_OF_PROBLEM : *name == 'k' ? RS_CONTROL_KPP : RS_CONTROL_ROWSMITH;
    return RS_OK;
}

/* Every third, or the second of two. */
static bool is_held_out(int index, int count) {
    return index % 3 == 2 || (count == 2 && index == 1);
}

static void set_weights(const rs_case_set *set) {
    int problems = 0;
    for (int first = 0; first < set->count; first = rs_case_set_problem_end(set, first))
        problems++;
    for (int first = 0, end; first < set->count; first = end) {
        end = rs_case_set_problem_end(set, first);
        for (int k = first; k < end; k++)
            set->items[k].weight = 1.0 / (problems * (end - first));
    }
}

static void add_case(rs_case_set *set, rs_case c) {
    RS_GROW(rs_case, set->items, set->count);
    set->items[set->count++] = c;
}

/* The cells of one site are alike, so a site is held out whole: those named, or else the first and
 * every second after it. */
static rs_status split_cells(rs_workload *workload, int problem, const char *named, bool validating,
                             bool whole, rs_error *error) {
    const rs_test_problem *test = workload->problems.items[problem];
    const rs_cells *cells = test->cells;
    if (named && rs_cells_check_sites(cells, named, error) != RS_OK)
        return RS_BAD_INPUT;
    rs_cell_list parts[2] = {0};
    for (int k = 0; k < cells->usable.count; k++) {
        const int cell = cells->usable.items[k], site = cells->sites[cell];
        const bool held_out =
            validating || (named ? rs_is_listed(cells->site_names[site], named)
                                 : !whole && cells->site_count > 1 && site % 2 == 0);
        rs_cell_list_add(&parts[held_out], cell);
    }
    for (int k = 0; k < 2; k++)
        if (parts[k].count)
            add_case(k ? &workload->validation : &workload->training,
                     (rs_case){test, problem, .cells = parts[k]});
    return RS_OK;
}

/* The first `trained` problems were named for training. Without others, cases are held out of those
 * that have several, and failing that whole problems are. */
static rs_status split(rs_workload *workload, int trained, const char *sites, rs_error *error) {
    const rs_problem_list *list = &workload->problems;
    const bool named = list->count > trained;
    bool several = false;
    for (int problem = 0; problem < list->count; problem++)
        several |= rs_case_count(list->items[problem]) > 1;
    for (int problem = 0; problem < list->count; problem++) {
        const rs_test_problem *test = list->items[problem];
        if (test->cells && split_cells(workload, problem, sites, problem >= trained, named, error))
            return RS_BAD_INPUT;
        const int cases = test->cells ? 0 : rs_case_count(test);
        for (int index = 0; index < cases; index++) {
            const bool held_out = named     ? problem >= trained
                                  : several ? is_held_out(index, cases)
                                            : is_held_out(problem, list->count);
            add_case(held_out ? &workload->validation : &workload->training,
                     (rs_case){test, problem, .index = index});
        }
    }
    set_weights(&workload->training);
    set_weights(&workload->validation);
    return workload->training.count
               ? RS_OK
               : rs_fail(error, RS_BAD_INPUT,
                         "every site is held out, so none is left to train on");
}

typedef struct {
    const rs_tune_options *options;
    double began;
} preparation;

static int report_preparation(int done, int total, void *data) {
    const preparation *p = data;
    const rs_tune_progress progress = {
        .seconds = rs_wall_seconds() - p->began, .prepared = done, .to_prepare = total};
    return p->options->progress(&progress, p->options->context);
}

static rs_status read_first_step(double *step, const char *text, rs_error *error) {
    if (text && (text[rs_scan_real(step, text, false)] || !(*step > 0 && isfinite(*step))))
        return rs_fail(error, RS_BAD_INPUT, "--first-step takes a positive number, not '%.40s'",
                       text);
    return RS_OK;
}

/* Sets `trained` to the number of problems that were named for training. */
static rs_status open_problems(rs_problem_list *list, int *trained, const rs_tune_options *options,
                               const rs_problem_options *opening, rs_error *error) {
    rs_status status = RS_OK;
    for (int k = 0; k < options->problem_count && status == RS_OK; k++)
        status = rs_add_problems(list, options->problems[k], opening, error);
    *trained = list->count;
    for (int k = 0; k < options->validation_count && status == RS_OK; k++) {
        const int before = list->count;
        status = rs_add_problems(list, options->validation[k], opening, error);
        if (status == RS_OK && list->count == before)
            status = rs_fail(error, RS_BAD_INPUT,
                             "%s is named twice, and a problem that is trained on cannot validate; "
                             "without --validate, some of its cases are held out",
                             options->validation[k]);
    }
    bool cells = false;
    for (int k = 0; k < list->count; k++)
        cells |= list->items[k]->cells != NULL;
    if (status == RS_OK && !cells && (options->worst || options->hold_out))
        return rs_fail(error, RS_BAD_INPUT, "--%s needs a problem with grid cells",
                       options->worst ? "worst" : "hold-out");
    for (int k = 0; status == RS_OK && options->approve_input && rs_problem_file(list, k); k++)
        status = options->approve_input(rs_problem_file(list, k), options->context, error);
    return status == RS_OK ? rs_check_cell_options(list, opening, error) : status;
}

rs_status rs_workload_init(rs_workload *workload, const rs_tune_options *options, int threads,
                           rs_error *error) {
    *workload = (rs_workload){0};
    if (options->problem_count < 1)
        return rs_fail(error, RS_BAD_INPUT, "name at least one problem to tune to, with --problem");
    rs_problem_options opening = {
        .cases = options->cases,
        .usual_cases = RS_DEFAULT_CASES,
        .loosest = 0.1,
        .cells = options->cells,
        .threads = threads,
        .progress = options->cells && options->progress ? report_preparation : NULL,
        .data = &(preparation){options, rs_wall_seconds()}};
    rs_text watch = {0};
    int trained = 0;
    rs_status status = RS_BAD_INPUT;
    if (!read_errors(workload, options, error) &&
        !read_control(&workload->control, options->controller, error) &&
        !read_first_step(&opening.first_step, options->first_step, error) &&
        !rs_read_bounds(&workload->bounds, &watch, options->worst, error)) {
        opening.tightest = workload->errors[workload->error_count - 1] / 10;
        opening.watch = watch.data;
        status = open_problems(&workload->problems, &trained, options, &opening, error);
    }
    rs_text_clear(&watch);
    return status == RS_OK ? split(workload, trained, options->hold_out, error) : status;
}

static void clear_set(rs_case_set *set) {
    for (int k = 0; k < set->count; k++)
        rs_cell_list_clear(&set->items[k].cells);
    free(set->items);
}

void rs_workload_clear(rs_workload *workload) {
    rs_problem_list_clear(&workload->problems);
    clear_set(&workload->training);
    clear_set(&workload->validation);
}

const char *rs_workload_controller(const rs_workload *workload, const rs_test_problem *test) {
    const bool kpp = workload->control == RS_CONTROL_OF_PROBLEM
                         ? test->kpp_controller
                         : workload->control == RS_CONTROL_KPP;
    return kpp ? "kpp" : "rowsmith";
}

bool rs_case_has_site(const rs_case *c, int site) {
    for (int k = 0; k < c->cells.count; k++)
        if (c->test->cells->sites[c->cells.items[k]] == site)
            return true;
    return false;
}

int rs_case_set_problem_end(const rs_case_set *set, int first) {
    int end = first;
    while (end < set->count && set->items[end].problem == set->items[first].problem)
        end++;
    return end;
}

/* One number that changes with the equations, the start and the times. */
static double solution_size(const rs_test_problem *test, int case_index) {
    double sum = 0;
    for (int k = 0; !test->exact && k < rs_checkpoint_count(test); k++)
        for (int i = 0; i < test->problem.size; i++)
            sum += log1p(fabs(rs_reference_state(test, case_index, k)[i]) /
                         rs_component_scale(test, i));
    return sum;
}

void rs_workload_describe(rs_text *text, const rs_workload *workload) {
    rs_text_printf(text, "control %d\n", (int)workload->control);
    for (int k = 0; k < workload->error_count; k++)
        rs_text_printf(text, "error %.17g\n", workload->errors[k]);
    for (int k = 0; k < workload->training.count; k++) {
        const rs_case *c = &workload->training.items[k];
        rs_text_printf(text, "%s %d %g %g %.6g\n", c->test->name, c->index, c->test->t_end,
                       rs_absolute_tolerance(c->test, 0, 1e-3), solution_size(c->test, c->index));
        for (int n = 0; n < c->cells.count; n++)
            rs_text_printf(text, "%s\n", c->test->cells->names[c->cells.items[n]]);
    }
}
