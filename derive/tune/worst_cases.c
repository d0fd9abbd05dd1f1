#include "derive/tune/worst_cases.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "integrate/problems/plain_text.h"

static const char *const names[RS_FIRST_WATCHED] = {"cell", "species", "negatives"};

rs_worst_cases rs_no_worst_cases(void) {
    rs_worst_cases none;
    for (int kind = 0; kind < RS_WORST_KINDS; kind++)
        none.of[kind] = NAN;
    return none;
}

rs_worst_cases rs_worst_cases_of(const rs_cell_errors *errors) {
    rs_worst_cases worst = {
        {errors->worst, errors->worst_species.error, errors->negatives / errors->count}};
    for (int k = 0; k < RS_MOST_WATCHED; k++)
        worst.of[RS_FIRST_WATCHED + k] = errors->watched[k].error;
    return worst;
}

const char *rs_worst_name(const rs_cells *cells, int kind) {
    const int watched = kind - RS_FIRST_WATCHED;
    return watched < 0                      ? names[kind]
           : watched < cells->watched_count ? cells->species[cells->watched[watched]]
                                            : NULL;
}

static rs_status read_bound(double *bound, const char *name, const char *value, rs_error *error) {
    const size_t length = value ? rs_scan_real(bound, value, false) : 0;
    if (length && !value[length] && isfinite(*bound))
        return RS_OK;
    return rs_fail(error, RS_BAD_INPUT,
                   "--worst takes cell=X,species=X,negatives=X,NAME=X, and '%.40s' needs a number "
                   "that is not negative",
                   name);
}

rs_status rs_read_bounds(rs_worst_cases *bounds, rs_text *watch, const char *text,
                         rs_error *error) {
    *bounds = rs_no_worst_cases();
    char *copy = rs_copy_string(text), *rest = copy;
    rs_status status = RS_OK;
    for (int next = RS_FIRST_WATCHED; rest && status == RS_OK;) {
        char *value = strsep(&rest, ",");
        const char *name = strsep(&value, "=");
        int kind = 0;
        while (kind < RS_FIRST_WATCHED && strcmp(name, names[kind]) != 0)
            kind++;
        const bool species = kind == RS_FIRST_WATCHED;
        if (species ? watch->length && rs_is_listed(name, watch->data) : !isnan(bounds->of[kind]))
            status = rs_fail(error, RS_BAD_INPUT, "--worst has '%.40s' twice", name);
        else if (species && next == RS_WORST_KINDS)
            status = rs_fail(error, RS_BAD_INPUT, "--worst names more species than the limit of %d",
                             RS_MOST_WATCHED);
        else if (value || !species || !*name)
            status = read_bound(&bounds->of[species ? next : kind], name, value, error);
        if (species)
            rs_text_printf(watch, "%s%s", next++ > RS_FIRST_WATCHED ? "," : "", name);
    }
    free(copy);
    return status;
}

/* The small number keeps a bound of zero usable, and the margin is for rounding. */
double rs_worst_excess(const rs_worst_cases *values, const rs_worst_cases *bounds, int kind) {
    const double small = kind == RS_NEGATIVES ? 1e-3 : 1e-9, margin = 1e-3;
    return fmax(0, log((values->of[kind] + small) / (bounds->of[kind] + small)) - margin);
}
