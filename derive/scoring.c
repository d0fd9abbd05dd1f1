#include "derive/scoring.h"

#include <math.h>

#include "base/memory.h"
#include "benchmark/race.h"
#include "rowsmith/audit.h"
#include "tableau/tableau.h"

/* Rounding, and the growth of W, may cost the residuals this many of the table's digits. */
enum { DIGITS_LOST = 10 };

struct rs_scorer {
    const rs_recipe *recipe;
    rs_race rival;
};

rs_status rs_scorer_new(rs_scorer **scorer, const rs_recipe *recipe, rs_error *error) {
    *scorer = RS_NEW(rs_scorer, 1);
    (*scorer)->recipe = recipe;
    if (recipe->rank == RS_RANK_ERROR_NORM)
        return RS_OK;
    rs_tableau *rival = NULL;
    rs_status status = rs_tableau_load(&rival, recipe->rival, NULL, error);
    if (status == RS_OK)
        status = rs_race_table(&(*scorer)->rival, rival,
                               &(rs_race_options){.problems = recipe->problems}, error);
    if (status != RS_OK)
        rs_error_prefix(error, "%s: rival", recipe->origin);
    rs_tableau_free(rival);
    return status;
}

void rs_scorer_free(rs_scorer *scorer) {
    free(scorer);
}

static void label(rs_tableau *table, const rs_recipe *recipe, const rs_plan *plan, int number) {
    rs_tableau_set_text(&table->name, recipe->name);
    rs_tableau_set_text(&table->source, "Derived by Rowsmith from random numbers");
    table->command = rs_format(
        "rowsmith derive %s --seed %d --first-start %d --starts 1 --digits %d%s", recipe->origin,
        plan->seed, number, plan->digits, plan->solver == RS_SOLVER_LM ? "" : " --solver minpack");
    table->claims = (rs_claims){.ode = recipe->main.order,
                                .embedded_ode = recipe->embedded_order,
                                .dae = recipe->scheme == RS_SCHEME_RK ? 0 : recipe->main.order,
                                .dense = recipe->dense.order};
}

/* What the table lacks, or NULL. */
static const char *shortcoming(const rs_report *report, const rs_recipe *recipe, int digits) {
    const rs_summary *summary = rs_report_summary(report);
    const bool embedded = recipe->embedded_order > 0, coupled = recipe->scheme != RS_SCHEME_RK;
    if (summary->faults)
        return rs_report_fault(report, 0);
    if (summary->log10_residual > DIGITS_LOST - digits)
        return "rounding costs its residuals too many digits";
    if (embedded && coupled && summary->embedded_dae_order < recipe->embedded_order)
        return "the embedded method misses its DAE order";
    if ((recipe->main.p_conditions >> 1) & ~summary->p_conditions)
        return "a P condition fails";
    if (recipe->l_stable && summary->l_stable != RS_YES)
        return "not L-stable";
    if (recipe->l_stable && embedded && summary->embedded_l_stable != RS_YES)
        return "the embedded method is not L-stable";
    if (embedded && summary->blind)
        return "the error estimate is blind";
    return NULL;
}

/* Scores the table by its work over the rival's. Returns why it cannot be scored, or NULL. */
static const char *race_rival(const rs_scorer *scorer, rs_start *start, rs_text *remark) {
    const rs_recipe *recipe = scorer->recipe;
    const bool solves = recipe->rank == RS_RANK_SOLVES;
    rs_race race;
    if (rs_race_table(&race, start->table, &(rs_race_options){.problems = recipe->problems},
                      NULL) != RS_OK)
        return "it cannot be raced";
    const rs_race_ratio result = rs_race_compare(&race, &scorer->rival);
    const rs_reliability reliability = rs_race_reliability(race.sweeps, RS_PROBLEM_COUNT);
    if (result.lost || !result.problems || reliability.failed)
        return "it fails in the race";
    start->score = result.ratio[solves ? RS_WORK_STAGES : RS_WORK_EVALUATIONS];
    rs_text_printf(remark, ", %.3f of the rival's %s, error up to %.3g times the tolerance",
                   start->score, solves ? "stage solves" : "evaluations", reliability.worst);
    return recipe->overshoot > 0 && reliability.worst > recipe->overshoot ? "it overshoots" : NULL;
}

void rs_score_start(const rs_scorer *scorer, rs_start *start, rs_text *remark,
                    const rs_plan *plan) {
    const rs_recipe *recipe = scorer->recipe;
    label(start->table, recipe, plan, start->number);
    rs_report *report = NULL;
    rs_error error;
    const rs_status status =
        rs_check(&report, start->table, &(rs_check_options){.skip_diagnosis = true}, &error);
    const char *lack = status == RS_OK ? shortcoming(report, recipe, plan->digits) : error.message;
    if (!lack) {
        const rs_summary *summary = rs_report_summary(report);
        start->score =
            recipe->scheme == RS_SCHEME_RK ? summary->ode_error_norm : summary->error_norm;
        rs_text_printf(remark, "refined, error norm %.3g", start->score);
        if (recipe->rank != RS_RANK_ERROR_NORM)
            lack = race_rival(scorer, start, remark);
    }
    if (lack) {
        start->outcome = RS_START_REJECTED;
        rs_text_printf(remark, "%srejected: %s", remark->length ? "; " : "", lack);
    }
    rs_report_free(report);
}
