/* How the user wants problems to be opened. */
#ifndef RS_INTEGRATE_PROBLEMS_OPTIONS_H
#define RS_INTEGRATE_PROBLEMS_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

/* Zero it for the problems as they are written. */
typedef struct {
    /* Gives each mechanism at least this many cases. The cases that its file lists come first (or
     * the one case that it describes), and the rest are drawn at random around the first: other
     * starts, rate constants, times of day and sunshine. Case k depends only on k and the seed.
     * Of saved cells, this many are drawn. Built-in problems and plug-ins keep their cases. */
    int cases;
    int usual_cases; /* of a mechanism, if `cases` is 0 */
    uint64_t seed;
    /* Replace those of each problem. References are accurate enough for the tightest. */
    double loosest, tightest, first_step;

    const char *cells; /* the folder of samples for a KPP model, or one sample */
    const char *sites; /* take only the cells of these, with commas */
    const char *watch; /* species whose errors are to be reported, with commas */

    int threads; /* for reference solutions; 0: one */
    /* Called on the caller's thread for the cells read, and then for the cases solved. Non-zero
     * ends the work with RS_INTERRUPTED. */
    int (*progress)(int done, int total, void *data);
    void *data;
} rs_problem_options;

static inline bool rs_opening_stopped(const rs_problem_options *options, int done, int total) {
    return options->progress && options->progress(done, total, options->data);
}

#endif
