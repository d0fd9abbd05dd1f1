/* The problems that a table is tuned to, with their cases split into training and validation. */
#ifndef RS_DERIVE_TUNE_WORKLOAD_H
#define RS_DERIVE_TUNE_WORKLOAD_H

#include "base/text.h"
#include "derive/tune/worst_cases.h"
#include "integrate/problems/open.h"
#include "rowsmith/tune.h"

enum { RS_MOST_ERRORS = 8, RS_DEFAULT_CASES = 9 };

/* One case of a problem, or all the grid cells that a problem has in a set. */
typedef struct {
    const rs_test_problem *test;
    int problem, index; /* in the list of problems, and among that problem's cases */
    double weight;      /* each problem weighs the same, and a set's weights sum to 1 */
    rs_cell_list cells; /* empty unless the problem has cells */
} rs_case;

/* The cases of one problem are adjacent. */
typedef struct {
    rs_case *items;
    int count;
} rs_case_set;

typedef struct {
    rs_problem_list problems;
    rs_case_set training, validation; /* the second is empty if there is only one case */
    double errors[RS_MOST_ERRORS];    /* to be reached, falling */
    int error_count;
    rs_control control;
    rs_worst_cases bounds; /* that the user gave */
} rs_workload;

/* Opens the problems, which computes their reference solutions. Call rs_workload_clear whether or
 * not it succeeds. */
rs_status rs_workload_init(rs_workload *workload, const rs_tune_options *options, int threads,
                           rs_error *error);
void rs_workload_clear(rs_workload *workload);

/* Where the cases end that are of the same problem as case `first`. */
int rs_case_set_problem_end(const rs_case_set *set, int first);

/* "kpp" or "rowsmith". */
const char *rs_workload_controller(const rs_workload *workload, const rs_test_problem *test);

/* Whether any of the case's cells is at that site. */
bool rs_case_has_site(const rs_case *c, int site);

/* Appends a text that differs between workloads that train differently, and not between machines.
 */
void rs_workload_describe(rs_text *text, const rs_workload *workload);

#endif
