#include "derive/tune/workload.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"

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

static rs_status read_errors(rs_workload *workload, const char *list, rs_error *error) {
    char *copy = rs_copy_string(list ? list : "1e-2,1e-3"), *rest = copy;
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

/* The first `trained` problems were named for training. Without others, cases are held out of those
 * that have several, and failing that whole problems are. */
static void split(rs_workload *workload, int trained) {
    const rs_problem_list *list = &workload->problems;
    bool several = false;
    for (int problem = 0; problem < list->count; problem++)
        several |= rs_case_count(list->items[problem]) > 1;
    for (int problem = 0; problem < list->count; problem++) {
        const int cases = rs_case_count(list->items[problem]);
        for (int index = 0; index < cases; index++) {
            const bool held_out = list->count > trained ? problem >= trained
                                  : several             ? is_held_out(index, cases)
                                                        : is_held_out(problem, list->count);
            rs_case_set *set = held_out ? &workload->validation : &workload->training;
            RS_GROW(rs_case, set->items, set->count);
            set->items[set->count++] = (rs_case){list->items[problem], problem, index, 0};
        }
    }
    set_weights(&workload->training);
    set_weights(&workload->validation);
}

rs_status rs_workload_init(rs_workload *workload, const rs_tune_options *options, rs_error *error) {
    *workload = (rs_workload){0};
    if (options->problem_count < 1)
        return rs_fail(error, RS_BAD_INPUT, "name at least one problem to tune to, with --problem");
    if (read_errors(workload, options->errors, error) ||
        read_control(&workload->control, options->controller, error))
        return RS_BAD_INPUT;
    rs_problem_list *list = &workload->problems;
    const rs_problem_options opening = {.cases = options->cases ? options->cases : RS_DEFAULT_CASES,
                                        .loosest = 0.1,
                                        .tightest =
                                            workload->errors[workload->error_count - 1] / 10};
    rs_status status = RS_OK;
    for (int k = 0; k < options->problem_count && status == RS_OK; k++)
        status = rs_open_problems(list, options->problems[k], &opening, error);
    const int trained = list->count;
    for (int k = 0; k < options->validation_count && status == RS_OK; k++) {
        const int before = list->count;
        status = rs_open_problems(list, options->validation[k], &opening, error);
        if (status == RS_OK && list->count == before)
            status = rs_fail(error, RS_BAD_INPUT,
                             "%s is named twice, and a problem that is trained on cannot validate; "
                             "without --validate, every third case is held out",
                             options->validation[k]);
    }
    for (int k = 0; status == RS_OK && options->approve_input && rs_problem_file(list, k); k++)
        status = options->approve_input(rs_problem_file(list, k), options->context, error);
    if (status == RS_OK)
        split(workload, trained);
    return status;
}

void rs_workload_clear(rs_workload *workload) {
    rs_problem_list_clear(&workload->problems);
    free(workload->training.items);
    free(workload->validation.items);
}

int rs_case_set_problem_end(const rs_case_set *set, int first) {
    int end = first;
    while (end < set->count && set->items[end].problem == set->items[first].problem)
        end++;
    return end;
}

/* One number that changes with the equations, the start and the times. */
static double solution_size(const rs_case *c) {
    const rs_test_problem *test = c->test;
    double sum = 0;
    for (int k = 0; !test->exact && k < rs_checkpoint_count(test); k++)
        for (int i = 0; i < test->problem.size; i++)
            sum +=
                log1p(fabs(rs_reference_state(test, c->index, k)[i]) / rs_component_scale(test, i));
    return sum;
}

void rs_workload_describe(rs_text *text, const rs_workload *workload) {
    rs_text_printf(text, "control %d\n", (int)workload->control);
    for (int k = 0; k < workload->error_count; k++)
        rs_text_printf(text, "error %.17g\n", workload->errors[k]);
    for (int k = 0; k < workload->training.count; k++) {
        const rs_case *c = &workload->training.items[k];
        rs_text_printf(text, "%s %d %g %g %.6g\n", c->test->name, c->index, c->test->t_end,
                       rs_absolute_tolerance(c->test, 0, 1e-3), solution_size(c));
    }
}
