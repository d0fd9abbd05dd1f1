/* A mass-action mechanism, and the box model that runs it under a daily cycle of sunshine. */
#ifndef RS_INTEGRATE_PROBLEMS_MECHANISM_H
#define RS_INTEGRATE_PROBLEMS_MECHANISM_H

#include <stdint.h>

#include "integrate/problems/mass_action.h"
#include "integrate/problems/problem.h"

enum { RS_MOST_CASES = 1000, RS_MOST_SPECIES = 10000 };

typedef struct {
    double hour, sun;      /* at the start; the sun's strength at noon */
    double *start, *rates; /* a value for each species, and for each reaction */
    double first_step;     /* 0: the mechanism's */
} rs_box_case;

/* Zero it to start. Everything it points to is its own. */
typedef struct {
    char *name;   /* NULL unless the file gives one */
    char **files; /* that it was read from, besides the one named */
    int file_count, species_count, reaction_count, change_count, case_count;
    rs_reaction *reactions;
    rs_change *changes; /* of one reaction after another */
    rs_box_case *cases;

    int intervals;
    double interval, first_step, absolute_tolerance, scale, loosest, tightest;
    double start_spread, rate_spread; /* of drawn cases, as standard deviations of logarithms */

    double *absolute; /* tolerances by species; NULL: `absolute_tolerance` */

    /* Set by rs_box_model. */
    double *sun; /* by case and then interval */
    double *starts, *first_steps;
    rs_sparsity *sparsity;
    rs_case_context *contexts;
} rs_mechanism;

/* Takes over the path, and returns it. */
const char *rs_mechanism_add_file(rs_mechanism *mechanism, char *path);

/* Appends a copy of a case, and returns it. */
rs_box_case *rs_copy_case(rs_mechanism *mechanism, int original);

/* Draws cases around the first until there are `count`. Case k depends only on k and the seed. */
void rs_draw_cases(rs_mechanism *mechanism, int count, uint64_t seed);

/* Fills in all of the problem but its reference. It points into the mechanism. */
rs_status rs_box_model(rs_test_problem *test, rs_mechanism *mechanism, rs_error *error);

/* Whether every starting concentration is so small that errors in it do not count. */
bool rs_mechanism_below_scale(const rs_mechanism *mechanism);

void rs_mechanism_clear(rs_mechanism *mechanism);

#endif
