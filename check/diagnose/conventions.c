#include "check/diagnose/conventions.h"

#include <stdlib.h>

#include "check/diagnose/candidates.h"
#include "check/diagnose/rereadings.h"

void rs_convention_clear(rs_convention *convention) {
    rs_assessment_free(convention->after);
    free(convention->message);
    *convention = (rs_convention){0};
}

/* A mix-up leaves an order of 2 at best. */
static bool is_worth_trying(const rs_rereading *rereading, const rs_assessment *assessment) {
    const rs_tableau *table = assessment->table;
    if (rs_part_is_computed(table, rereading->part) ||
        rs_tableau_is_pair(table) || /* its two tables are diagnosed apart */
        (rereading->form != RS_FORM_AUTO && rereading->form != table->form) ||
        !rs_tableau_has(table, rereading->part))
        return false;
    if (rereading->harmed == RS_ORDER_IDS)
        return assessment->sum_verdicts.failed > 1 && rs_tableau_has(table, RS_PART_COUPLING);
    return rs_assessment_order(assessment, rereading->harmed) <= 2;
}

static bool is_convincing(const rs_convention *convention, const rs_assessment *before,
                          rs_order_id harmed) {
    const rs_assessment *after = convention->after;
    if (harmed <= RS_MAIN_DAE && rs_assessment_order(after, RS_MAIN_ODE) < 2)
        return false;
    const bool cures = rs_assessment_failures(after) < rs_assessment_failures(before) ||
                       (before->sum_verdicts.failed && !after->sum_verdicts.failed);
    /* A table that gains a diagonal gains DAE conditions, whatever the diagonal is. */
    const bool regular_now = after->checked.has_dae && !before->checked.has_dae;
    if (regular_now && rs_assessment_order(after, RS_MAIN_DAE) < 3 &&
        rs_assessment_order(after, RS_MAIN_ODE) == rs_assessment_order(before, RS_MAIN_ODE))
        return false;
    return convention->gain >= (cures ? 1 : 3);
}

rs_convention rs_find_convention(const rs_assessment *assessment) {
    rs_convention best = {0};
    for (const rs_rereading *rereading = rs_rereadings; rereading->apply; rereading++)
        for (int k = 0; k < rereading->variants && is_worth_trying(rereading, assessment); k++) {
            rs_tableau *table = rs_tableau_copy(assessment->table);
            rs_convention trial = {.message = rereading->apply(table, k)};
            if (!trial.message) {
                rs_tableau_free(table);
                continue;
            }
            trial.after = rs_assessment_new(table, assessment->checked.accuracy);
            trial.gain = rs_assessment_gain(trial.after, assessment);
            if (trial.gain > best.gain && is_convincing(&trial, assessment, rereading->harmed)) {
                rs_convention_clear(&best);
                best = trial;
            } else {
                rs_convention_clear(&trial);
            }
        }
    return best;
}
