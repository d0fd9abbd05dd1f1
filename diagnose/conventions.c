#include "diagnose/conventions.h"

#include <stdlib.h>

#include "diagnose/rereadings.h"

void rs_convention_clear(rs_convention *convention) {
    rs_standing_free(convention->after);
    free(convention->message);
    *convention = (rs_convention){0};
}

/* A mix-up leaves an order of 2 at best. */
static bool is_worth_trying(const rs_rereading *rereading, const rs_standing *standing) {
    const rs_tableau *table = standing->table;
    if ((rereading->form != RS_FORM_AUTO && rereading->form != table->form) ||
        !rs_tableau_has(table, rereading->part))
        return false;
    if (rereading->harmed == RS_SERIES_COUNT)
        return standing->sum_verdicts.failed > 1 && rs_tableau_has(table, RS_PART_COUPLING);
    return rs_standing_order(standing, rereading->harmed) <= 2;
}

static bool is_convincing(const rs_convention *convention, const rs_standing *before,
                          rs_series_id harmed) {
    const rs_standing *after = convention->after;
    if (harmed <= RS_MAIN_DAE && rs_standing_order(after, RS_MAIN_ODE) < 2)
        return false;
    const bool cures = rs_standing_failures(after) < rs_standing_failures(before) ||
                       (before->sum_verdicts.failed && !after->sum_verdicts.failed);
    /* A table that gains a diagonal gains DAE conditions, whatever the diagonal is. */
    const bool regular_now = after->subject.has_dae && !before->subject.has_dae;
    if (regular_now && rs_standing_order(after, RS_MAIN_DAE) < 3 &&
        rs_standing_order(after, RS_MAIN_ODE) == rs_standing_order(before, RS_MAIN_ODE))
        return false;
    return convention->gain >= (cures ? 1 : 3);
}

rs_convention rs_find_convention(const rs_standing *standing) {
    rs_convention best = {0};
    for (const rs_rereading *rereading = rs_rereadings; rereading->apply; rereading++)
        for (int k = 0; k < rereading->variants && is_worth_trying(rereading, standing); k++) {
            rs_tableau *table = rs_tableau_copy(standing->table);
            rs_convention trial = {.message = rereading->apply(table, k)};
            if (!trial.message) {
                rs_tableau_free(table);
                continue;
            }
            trial.after = rs_standing_new(table, standing->subject.standard);
            trial.gain = rs_standing_gain(trial.after, standing);
            if (trial.gain > best.gain && is_convincing(&trial, standing, rereading->harmed)) {
                rs_convention_clear(&best);
                best = trial;
            } else {
                rs_convention_clear(&trial);
            }
        }
    return best;
}
