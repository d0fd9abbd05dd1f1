#include "diagnose/locate.h"

#include <math.h>

#include "base/memory.h"
#include "diagnose/roots.h"

static const double double_noise = 1e-9; /* of a residual in double, with a wide margin */
static const double slope_noise = 1e-6;  /* of a central difference, likewise */

void rs_locator_init(rs_locator *locator, rs_standing *standing) {
    *locator = (rs_locator){.standing = standing, .suspects = rs_suspects_of(standing->table)};
    locator->pinned = RS_NEW(rs_answer, locator->suspects.count);
    rs_sketch_init(&locator->sketch, standing->table);
}

void rs_locator_clear(rs_locator *locator) {
    for (int k = 0; k < locator->probe_count; k++)
        rs_probe_clear(&locator->probes[k]);
    rs_suspects_clear(&locator->suspects);
    rs_sketch_clear(&locator->sketch);
    free(locator->pinned);
}

static rs_probe *probe_of(rs_locator *locator, int order) {
    for (; locator->probe_count <= order; locator->probe_count++)
        rs_probe_init(&locator->probes[locator->probe_count], locator->standing,
                      locator->probe_count);
    return &locator->probes[order];
}

static double tolerance_of(const rs_locator *locator) {
    return mag_get_d(locator->standing->subject.tolerance);
}

static bool shows_in_double(const arb_t residual) {
    return fabs(rs_arb_midpoint(residual)) > 10 * double_noise;
}

static bool breaks_what_holds(rs_locator *locator, const rs_suspect *suspect, double value) {
    enum { HIGHEST = 3 };
    const double limit = fmax(1e-4, 100 * tolerance_of(locator));
    bool breaks = false;
    for (int order = 1; order <= HIGHEST && !breaks; order++) {
        bool holds = false;
        for (rs_series_id id = 0; id < RS_TREE_SERIES; id++)
            holds |= order <= rs_standing_order(locator->standing, id);
        if (!holds)
            break;
        const rs_probe *probe = probe_of(locator, order);
        double *residuals = RS_NEW(double, probe->program.condition_count);
        rs_sketch_try(residuals, &locator->sketch, &probe->program, suspect, value);
        for (int k = 0; k < probe->program.condition_count; k++)
            breaks |= order <= rs_standing_order(locator->standing, probe->series[k]) &&
                      fabs(residuals[k]) > limit;
        free(residuals);
    }
    return breaks;
}

/* This settles nearly every entry of a sound table at once. A square hides a change of sign. */
static bool is_pinned(rs_locator *locator, int index) {
    const rs_suspect *suspect = &locator->suspects.items[index];
    const double given = rs_sketch_value(&locator->sketch, suspect);
    if (locator->pinned[index] == RS_NOT_APPLICABLE) {
        const bool pinned =
            breaks_what_holds(locator, suspect, (fabs(given) < 1e3 ? given : 0) + 0.37) &&
            (given == 0 || breaks_what_holds(locator, suspect, -given));
        locator->pinned[index] = pinned ? RS_YES : RS_NO;
    }
    return locator->pinned[index] == RS_YES;
}

/* The steps from a lead's value that the conditions so far allow, and their least squares. */
typedef struct {
    double low, high;
    double residual_squares, products, slope_squares;
    int count;
} window;

typedef struct {
    double residual, slope, allowance;
} line;

typedef struct {
    rs_locator *locator;
    const rs_program *clue_program;
    arb_srcptr clue_residual;
    rs_lead lead;
    window allowed;
    double vagueness; /* what linearising may cost each residual */
} climb;

static bool narrow(window *w, line l) {
    if (!isfinite(l.residual) || !isfinite(l.slope))
        return false;
    if (l.slope != 0) {
        const double first = (-l.residual - l.allowance) / l.slope,
                     second = (-l.residual + l.allowance) / l.slope;
        w->low = fmax(w->low, fmin(first, second));
        w->high = fmin(w->high, fmax(first, second));
    }
    const double residual = l.residual / l.allowance, slope = l.slope / l.allowance;
    w->residual_squares += residual * residual;
    w->products += residual * slope;
    w->slope_squares += slope * slope;
    w->count++;
    return l.slope != 0 ? w->low <= w->high : fabs(residual) <= 1;
}

/* A fine slip is measured in units of the clue's residual, which may be beyond a double's range. */
static double in_clue_units(const climb *c, const arf_t value) {
    arf_t ratio;
    arf_init(ratio);
    arf_div(ratio, value, arb_midref(c->clue_residual), 53, ARF_RND_NEAR);
    const double result = arf_get_d(ratio, ARF_RND_NEAR);
    arf_clear(ratio);
    return result;
}

static void use_exact_residual(line *l, const climb *c, const arb_t residual,
                               const mag_t allowance) {
    arf_t limit;
    arf_init_set_mag_shallow(limit, allowance);
    l->residual = in_clue_units(c, arb_midref(residual));
    l->allowance = fabs(in_clue_units(c, limit)) + 1e-4 * fabs(l->residual) + c->vagueness;
}

/* The caller frees the result. */
static line *linearise(const climb *c, const rs_program *program) {
    const int count = program->condition_count;
    const double size = 1 + fabs(c->lead.value), step = 1e-6 * size;
    /* A fine slip needs a good slope and has its residuals; a gross one needs the residuals. */
    const double back = c->lead.fine ? step : 0;
    double *above = RS_NEW(double, 2 * count), *below = above + count;
    rs_sketch_try(above, &c->locator->sketch, program, c->lead.suspect, c->lead.value + step);
    rs_sketch_try(below, &c->locator->sketch, program, c->lead.suspect, c->lead.value - back);
    line *lines = RS_NEW(line, count);
    const double allowance = fmax(double_noise, 30 * tolerance_of(c->locator));
    for (int k = 0; k < count; k++) {
        const double slope = (above[k] - below[k]) / (step + back);
        lines[k] = (line){below[k], slope, allowance * (1 + fabs(slope) * fmin(size, 100))};
    }
    free(above);
    return lines;
}

static line *probe_lines(const climb *c, rs_probe *probe) {
    line *lines = linearise(c, &probe->program);
    if (c->lead.fine) {
        const rs_verdicts *verdicts = rs_probe_verdicts(probe, c->locator->standing);
        for (int k = 0; k < verdicts->count; k++)
            use_exact_residual(&lines[k], c, verdicts->residuals + k, verdicts->allowances + k);
    }
    return lines;
}

static bool meet_clue(climb *c) {
    line *lines = linearise(c, c->clue_program), clue = lines[0];
    free(lines);
    double widest = 0.05 * (1 + fabs(c->lead.value));
    if (c->lead.fine) {
        const double size = fabs(rs_arb_midpoint(c->clue_residual) / clue.slope);
        if (shows_in_double(c->clue_residual))
            widest = fmin(widest, fmax(1e-4, 1e3 * tolerance_of(c->locator)));
        if (!(fabs(clue.slope) > 10 * slope_noise && size < widest))
            return false;
        c->vagueness = (slope_noise + 10 * size) / fabs(clue.slope);
        use_exact_residual(&clue, c, c->clue_residual, c->locator->standing->subject.tolerance);
        widest = INFINITY;
    }
    c->allowed = (window){.low = -widest, .high = widest};
    return narrow(&c->allowed, clue);
}

/* Sums that agree must stay so. Those that do not may be wrong themselves. */
static bool meet_row_sums(climb *c) {
    const rs_standing *standing = c->locator->standing;
    line *lines = probe_lines(c, probe_of(c->locator, 0));
    bool kept = true;
    for (int k = 0; kept && k < standing->sum_verdicts.count; k++) {
        window narrower = c->allowed;
        if (rs_suspect_fills(c->lead.suspect, standing->sums[k]) || narrow(&narrower, lines[k]))
            c->lead.merit++;
        else
            kept = !standing->sum_verdicts.met[k];
    }
    free(lines);
    return kept;
}

static bool meet_series(climb *c, const rs_probe *probe, const line *lines, rs_series_id id) {
    window narrower = c->allowed;
    for (int k = 0; k < probe->program.condition_count; k++)
        if (probe->series[k] == id && !narrow(&narrower, lines[k]))
            return false;
    c->lead.merit += narrower.count - c->allowed.count;
    c->allowed = narrower;
    return true;
}

/* DAE orders rest on ODE orders, and dense output on the main weights. */
static bool may_reach(const int *orders, rs_series_id id, int order) {
    return orders[id] == order - 1 && order <= rs_probe_limit(id) &&
           (!rs_series_is_dae(id) || orders[id - 1] == order) &&
           (id < RS_DENSE_ODE || orders[id - RS_DENSE_ODE] == order);
}

/* False if the change would lose an order that is `needed`. */
static bool climb_orders(climb *c, const int *needed) {
    int *orders = c->lead.orders;
    bool rising = true, kept = true;
    for (int order = 1; order <= RS_HIGHEST_PROBE && rising && kept; order++) {
        rs_probe *probe = probe_of(c->locator, order);
        line *lines = probe_lines(c, probe);
        rising = false;
        for (rs_series_id id = 0; id < RS_TREE_SERIES; id++) {
            if (may_reach(orders, id, order) && meet_series(c, probe, lines, id)) {
                orders[id] = order;
                rising = true;
            }
            kept &= orders[id] >= FLINT_MIN(FLINT_MIN(needed[id], order), rs_probe_limit(id));
        }
        free(lines);
    }
    return kept;
}

static bool follow(climb *c, rs_clue clue) {
    int needed[RS_TREE_SERIES];
    for (rs_series_id id = 0; id < RS_TREE_SERIES; id++) {
        const int order = rs_standing_order(c->locator->standing, id);
        needed[id] = order + (id == clue.series);
        c->lead.orders[id] = FLINT_MIN(order, 0);
    }
    if (!meet_clue(c) || !climb_orders(c, needed) || !meet_row_sums(c))
        return false;
    const window *w = &c->allowed;
    c->lead.misfit = w->residual_squares - w->products * w->products / w->slope_squares;
    return isfinite(c->lead.misfit);
}

static int compare_leads(const void *first_lead, const void *second_lead) {
    const rs_lead *first = first_lead, *second = second_lead;
    if (first->merit != second->merit)
        return second->merit - first->merit;
    if (first->misfit != second->misfit)
        return first->misfit < second->misfit ? -1 : 1;
    return (first->suspect > second->suspect) - (first->suspect < second->suspect);
}

int rs_locate(rs_lead **leads, rs_locator *locator, rs_clue clue) {
    rs_program program;
    rs_program_init(&program, 0);
    rs_require_clue(&program, locator->standing, clue);
    arb_srcptr residual = rs_clue_residual(locator->standing, clue);
    const double size = fabs(rs_arb_midpoint(residual));
    const bool may_be_fine = size < fmax(1e-6, 300 * tolerance_of(locator));
    int count = 0;
    *leads = NULL;
    for (int k = 0; k < locator->suspects.count; k++) {
        const rs_suspect *suspect = &locator->suspects.items[k];
        double values[2 + 2 * RS_MOST_ROOTS] = {rs_sketch_value(&locator->sketch, suspect)};
        int roots = shows_in_double(residual) && !is_pinned(locator, k)
                        ? rs_find_roots(values + 1, &locator->sketch, &program, suspect)
                        : 0;
        if (suspect->cells[0].part == RS_PART_DIAGONAL) {
            roots += rs_find_gammas(values + 1 + roots, &locator->sketch, suspect);
            if (locator->sketch.part[RS_PART_GAMMA_SUMS].rows)
                values[++roots] = locator->sketch.part[RS_PART_GAMMA_SUMS].entries[0];
        }
        for (int j = !may_be_fine; j <= roots; j++) {
            climb c = {.locator = locator,
                       .clue_program = &program,
                       .clue_residual = residual,
                       .lead = {.suspect = suspect, .fine = j == 0, .value = values[j]}};
            if (follow(&c, clue)) {
                RS_GROW(rs_lead, *leads, count);
                (*leads)[count++] = c.lead;
            }
        }
    }
    if (count)
        qsort(*leads, (size_t)count, sizeof(rs_lead), compare_leads);
    rs_program_clear(&program);
    return count;
}
