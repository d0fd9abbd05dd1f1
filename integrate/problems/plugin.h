/* A problem from a shared object that defines rowsmith_problem. */
#ifndef RS_INTEGRATE_PROBLEMS_PLUGIN_H
#define RS_INTEGRATE_PROBLEMS_PLUGIN_H

#include "integrate/problems/problem.h"

/* Zero it to start. */
typedef struct {
    rs_plugin plugin;
    rs_case_context *contexts;
    rs_sparsity *sparsity;
    pthread_mutex_t lock;
} rs_loaded_plugin;

/* Fills in all of the problem but its reference, and verifies its functions. A child process tries
 * all this first, so that a plug-in that crashes or stops its program gets a message too. The
 * problem points into `loaded`. Call rs_plugin_clear whether or not it succeeds. */
rs_status rs_load_plugin(rs_test_problem *test, rs_loaded_plugin *loaded, const char *path,
                         rs_error *error);
void rs_plugin_clear(rs_loaded_plugin *loaded);

/* Names its cases as cells, and its components y0, y1, ... as species. */
void rs_plugin_cells(rs_cells *cells, const rs_plugin *plugin);

#endif
