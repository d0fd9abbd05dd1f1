#include "integrate/problems/plugin.h"

#include <dlfcn.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "integrate/problems/isolate.h"
#include "integrate/problems/reference.h"
#include "integrate/problems/verify.h"
#include "integrate/problems/verify_split.h"

enum { MOST_UNKNOWNS = 1000000, MOST_DENSE = 10000, MOST_CONTEXTS = 1000000 };

static rs_status check_range(const char *name, int value, int least, int most, rs_error *error) {
    if (value >= least && value <= most)
        return RS_OK;
    return rs_fail(error, RS_BAD_INPUT, "'%s' is %d, but must be from %d to %d", name, value, least,
                   most);
}

static rs_status check_counts(const rs_plugin *p, rs_error *error) {
    if (p->version != RS_PLUGIN_VERSION)
        return rs_fail(error, RS_BAD_INPUT,
                       "'version' is %d, but this Rowsmith takes plug-ins of version %d; set it to "
                       "RS_PLUGIN_VERSION",
                       p->version, RS_PLUGIN_VERSION);
    if (check_range("size", p->size, 1, p->banded ? MOST_UNKNOWNS : MOST_DENSE, error) ||
        check_range("cases", p->cases, 0, MOST_CONTEXTS, error) ||
        check_range("intervals", p->intervals, 0, MOST_CONTEXTS / FLINT_MAX(p->cases, 1), error) ||
        check_range("controller", p->controller, RS_CONTROLLER_ROWSMITH, RS_CONTROLLER_KPP, error))
        return RS_BAD_INPUT;
    if (!p->banded && (p->lower || p->upper))
        return rs_fail(error, RS_BAD_INPUT, "'lower' and 'upper' need 'banded' to be set");
    if (p->banded && p->nonzeros)
        return rs_fail(error, RS_BAD_INPUT, "set 'banded' or 'nonzeros', not both");
    const int widest = FLINT_MIN(p->size - 1, MOST_DENSE / 2 * MOST_DENSE / p->size);
    if (check_range("lower", p->lower, 0, widest, error) ||
        check_range("upper", p->upper, 0, widest, error) ||
        check_range("nonzeros", p->nonzeros, 0, MOST_DENSE * MOST_DENSE, error))
        return RS_BAD_INPUT;
    const char *missing = !p->f                         ? "f"
                          : !p->starts                  ? "starts"
                          : !p->times                   ? "times"
                          : p->nonzeros && !p->jacobian ? "jacobian"
                          : p->nonzeros && !p->rows     ? "rows"
                          : p->nonzeros && !p->columns  ? "columns"
                                                        : NULL;
    return missing ? rs_fail(error, RS_BAD_INPUT, "'%s' is not set", missing) : RS_OK;
}

static rs_status check_values(const char *name, const double *values, size_t count, bool positive,
                              rs_error *error) {
    for (size_t k = 0; values && k < count; k++)
        if (!isfinite(values[k]) || (positive && values[k] <= 0))
            return rs_fail(error, RS_BAD_INPUT, "%s[%zu] is %g, but must be %s", name, k, values[k],
                           positive ? "positive and finite" : "finite");
    return RS_OK;
}

static rs_status check_arrays(const rs_plugin *p, rs_error *error) {
    const size_t size = (size_t)p->size, intervals = (size_t)FLINT_MAX(p->intervals, 1);
    const size_t column = p->banded ? (size_t)p->lower + (size_t)p->upper + 1 : size;
    if (check_values("starts", p->starts, size * (size_t)FLINT_MAX(p->cases, 1), false, error) ||
        check_values("times", p->times, intervals + 1, false, error) ||
        check_values("mass", p->mass, size * column, false, error) ||
        check_values("absolute_tolerances", p->absolute_tolerances, size, true, error) ||
        check_values("scales", p->scales, size, true, error) ||
        check_values("first_steps", p->first_steps, (size_t)FLINT_MAX(p->cases, 1), true, error))
        return RS_BAD_INPUT;
    if (p->sites && !p->cells)
        return rs_fail(error, RS_BAD_INPUT, "'sites' needs 'cells' to be set");
    if (!(p->first_step >= 0))
        return rs_fail(error, RS_BAD_INPUT, "'first_step' is %g, but must be positive or 0",
                       p->first_step);
    for (size_t k = 0; k < intervals; k++)
        if (p->times[k + 1] <= p->times[k])
            return rs_fail(error, RS_BAD_INPUT,
                           "the times must rise, but times[%zu] = %g follows %g", k + 1,
                           p->times[k + 1], p->times[k]);
    for (int k = 0; k < p->nonzeros; k++)
        if (p->rows[k] < 0 || p->rows[k] >= p->size || p->columns[k] < 0 ||
            p->columns[k] >= p->size)
            return rs_fail(error, RS_BAD_INPUT,
                           "nonzero %d is in row %d and column %d, but indices go from 0 to %d", k,
                           p->rows[k], p->columns[k], p->size - 1);
    return RS_OK;
}

static void describe(rs_test_problem *test, rs_loaded_plugin *loaded, const char *path) {
    rs_plugin *p = &loaded->plugin;
    const int intervals = FLINT_MAX(p->intervals, 1);
    const double loosest = p->loosest_tolerance, tightest = p->tightest_tolerance;
    *test = (rs_test_problem){.name = p->name,
                              .path = path,
                              .problem = {.size = p->size,
                                          .f = p->f,
                                          .jacobian = p->jacobian,
                                          .time_derivative = p->time_derivative,
                                          .autonomous = p->autonomous,
                                          .mass = p->mass,
                                          .sparsity = loaded->sparsity,
                                          .banded = p->banded,
                                          .lower = p->lower,
                                          .upper = p->upper},
                              .split = {p->stiff_f, p->explicit_f, p->stiff_jacobian},
                              .cases = p->cases,
                              .intervals = intervals,
                              .initial = p->starts,
                              .t_start = p->times[0],
                              .t_end = p->times[intervals],
                              .restarts = p->times + 1,
                              .first_step = p->first_step,
                              .first_steps = p->first_steps,
                              .carries_step = p->carries_step,
                              .kpp_controller = p->controller == RS_CONTROLLER_KPP,
                              .loosest = loosest != 0 ? loosest : fmax(1e-2, tightest),
                              .tightest = tightest != 0  ? tightest
                                          : loosest != 0 ? fmin(1e-8, loosest)
                                                         : 1e-8,
                              .absolute = p->absolute_tolerances,
                              .scale = 1,
                              .scales = p->scales,
                              .checkpoints = (RS_CHECKPOINTS + intervals - 1) / intervals,
                              .lock = p->thread_safe ? NULL : &loaded->lock};
    if (p->cells)
        test->checkpoints = 1;
    loaded->contexts = rs_new_contexts(test, p->data);
    test->contexts = test->problem.data = loaded->contexts;
}

/* Terms that vanish at the start hide a slip in the Jacobian, so a rough solution is tried too. If
 * that run fails, so will the reference, which then says why. */
static rs_status verify(const rs_test_problem *test, rs_error *error) {
    rs_status status = rs_verify_starts(test, error);
    for (int k = 0; k < rs_case_count(test) && k < 2 && status == RS_OK; k++) {
        double *states;
        const int reached = rs_rough_solution(&states, test, k);
        status = rs_verify_solution(test, k, states, reached, error);
        free(states);
    }
    return status == RS_OK ? rs_verify_split(test, error) : status;
}

typedef struct {
    rs_test_problem *test;
    rs_loaded_plugin *loaded;
    const char *path;
} loading;

static rs_status load(const loading *l, rs_error *error) {
    /* Without a slash, dlopen would search the system's folders. */
    char *path = rs_format("%s%s", strchr(l->path, '/') ? "" : "./", l->path);
    /* It is never closed, since its runtime may have left threads or exit handlers behind. */
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    free(path);
    if (!library)
        return rs_fail(error, RS_BAD_INPUT, "cannot load it as a shared object: %s", dlerror());
    int (*entry)(rs_plugin *);
    void *symbol = dlsym(library, "rowsmith_problem");
    memcpy(&entry, &symbol, sizeof entry);
    if (!entry)
        return rs_fail(error, RS_BAD_INPUT,
                       "it does not define rowsmith_problem; C++ needs extern \"C\" and Fortran "
                       "needs bind(c)");
    rs_plugin *plugin = &l->loaded->plugin;
    const int returned = entry(plugin);
    if (returned)
        return rs_fail(error, RS_BAD_INPUT, "rowsmith_problem returned %d instead of 0", returned);
    if (check_counts(plugin, error) || check_arrays(plugin, error) ||
        (plugin->nonzeros && rs_sparsity_new(&l->loaded->sparsity, plugin->size, plugin->nonzeros,
                                             plugin->rows, plugin->columns, error)))
        return RS_BAD_INPUT;
    describe(l->test, l->loaded, l->path);
    return RS_OK;
}

static rs_status load_and_verify(void *context, rs_error *error) {
    const loading *l = context;
    const rs_status status = load(l, error);
    return status == RS_OK ? verify(l->test, error) : status;
}

rs_status rs_load_plugin(rs_test_problem *test, rs_loaded_plugin *loaded, const char *path,
                         rs_error *error) {
    *loaded = (rs_loaded_plugin){.lock = PTHREAD_MUTEX_INITIALIZER};
    loading l = {test, loaded, path};
    const rs_status status = rs_run_isolated(load_and_verify, &l, "the plug-in", error);
    return status == RS_OK ? load(&l, error) : status;
}

void rs_plugin_cells(rs_cells *cells, const rs_plugin *plugin) {
    for (int k = 0; k < FLINT_MAX(plugin->cases, 1); k++) {
        char *name = rs_format("case %d", k);
        char *site = rs_format("%d", plugin->sites ? plugin->sites[k] : k);
        rs_cells_add(cells, name, site);
        free(name);
        free(site);
    }
    for (int i = 0; i < plugin->size; i++) {
        char *name = rs_format("y%d", i);
        rs_cells_add_species(cells, name);
        free(name);
    }
}

void rs_plugin_clear(rs_loaded_plugin *loaded) {
    free(loaded->contexts);
    rs_sparsity_free(loaded->sparsity);
}
