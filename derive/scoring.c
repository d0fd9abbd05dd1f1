#include "derive/scoring.h"

#include <math.h>

#include "base/memory.h"
#include "check/fits.h"
#include "derive/extension.h"
#include "derive/refine_unknowns.h"
#include "integrate/race/race.h"
#include "rowsmith/audit.h"
#include "tableau/tableau.h"

/* Rounding, and the growth of W, may cost the residuals this many of the table's digits. */
enum { DIGITS_LOST = 10 };

struct rs_scorer {
    const rs_recipe *recipe;
    rs_problem_list problems;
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
        status = rs_open_problems(&(*scorer)->problems, recipe->problems, NULL, error);
    if (status == RS_OK)
        status = rs_race_table(&(*scorer)->rival, rival,
                               &(rs_race_options){.list = &(*scorer)->problems}, error);
    if (status != RS_OK)
        rs_error_prefix(error, "%s: rival", recipe->origin);
    rs_tableau_free(rival);
    return status;
}

void rs_scorer_free(rs_scorer *scorer) {
    if (scorer)
        rs_problem_list_clear(&scorer->problems);
    free(scorer);
}

const char *rs_tableau_command(const rs_tableau *table) {
    return table->command;
}

void rs_tableau_set_command(rs_tableau *table, const char *command) {
    rs_tableau_set_text(&table->command, command);
}

static void record_provenance(const rs_start *start, const rs_recipe *recipe, const rs_plan *plan) {
    rs_text source = {0};
    const int pinned = rs_design_pinned_entries(recipe);
    if (recipe->parent.table)
        rs_parent_describe(&source, recipe);
    else if (pinned)
        rs_text_printf(&source,
                       "Derived by Rowsmith; its recipe fixes %d %s, and the search found the rest",
                       pinned, pinned == 1 ? "entry" : "entries");
    else
        rs_text_add(&source, "Derived by Rowsmith from random numbers");
    if (start->gamma_released)
        rs_text_printf(&source, "; gamma was released from the typed %s",
                       rs_number_text(&recipe->gamma));
    rs_tableau_set_text(&start->table->source, source.data);
    rs_text_clear(&source);
    start->table->command = rs_format(
        "rowsmith derive %s --seed %d --first-start %d --starts 1 --digits %d%s%s", recipe->origin,
        plan->seed, start->number, plan->digits, plan->solver == RS_SOLVER_LM ? "" : " --solver ",
        plan->solver == RS_SOLVER_LM ? "" : rs_solver_name(plan->solver));
}

static const char *missing_stability(rs_method_goal goal, rs_answer a_stable, rs_answer l_stable,
                                     double r_infinity) {
    if (!goal.a_stable)
        return NULL;
    if (goal.r_infinity == 0)
        return l_stable == RS_YES ? NULL : "is not L-stable";
    if (a_stable != RS_YES)
        return "is not A-stable";
    return goal.r_infinity < 1 && fabs(r_infinity) > goal.r_infinity
               ? "exceeds the bound on |R(infinity)|"
               : NULL;
}

/* What the table lacks, or NULL. Its claims have made the check hold it to the other orders. */
static char *shortcoming(const rs_report *report, const rs_tableau *table,
                         const rs_recipe *recipe) {
    const rs_summary *summary = rs_report_summary(report);
    const rs_method_goal method = recipe->methods[RS_WEIGHT_MAIN],
                         embedded = recipe->methods[RS_WEIGHT_EMBEDDED];
    if (summary->faults)
        return rs_copy_string(rs_report_fault(report, 0));
    if (summary->log10_residual > DIGITS_LOST - table->digits)
        return rs_copy_string("rounding costs its residuals too many digits");
    if (embedded.dae_order && summary->embedded_dae_order < embedded.dae_order)
        return rs_copy_string("the embedded method misses its DAE order");
    if (method.w_order && summary->w_order < method.w_order)
        return rs_copy_string("the method misses its order as a W-method");
    if (recipe->main.p_conditions & ~summary->p_conditions)
        return rs_copy_string("a P condition fails");
    if (rs_tableau_is_pair(table))
        summary = rs_report_summary(rs_report_of_part(report, true));
    const char *missing =
        missing_stability(method, summary->a_stable, summary->l_stable, summary->r_infinity);
    if (missing)
        return rs_format("the method %s", missing);
    missing = missing_stability(embedded, summary->embedded_a_stable, summary->embedded_l_stable,
                                summary->embedded_r_infinity);
    if (missing)
        return rs_format("the embedded method %s", missing);
    if (embedded.ode_order && summary->blind)
        return rs_copy_string("the error estimate is blind");
    for (rs_host host = 0; host < RS_HOST_COUNT; host++) {
        const rs_fit fit =
            recipe->fits >> host & 1 ? rs_fit_of(table, table->digits, host) : (rs_fit){0};
        if (fit.misfit)
            return rs_copy_string(fit.reason);
    }
    return NULL;
}

char *rs_confirm_recipe(double *error_norm, rs_tableau *table, const rs_recipe *recipe) {
    const rs_method_goal method = recipe->methods[RS_WEIGHT_MAIN];
    rs_tableau_set_text(&table->name, recipe->name);
    const rs_claims inherited = table->claims;
    table->claims = (rs_claims){.ode = method.ode_order,
                                .embedded_ode = recipe->methods[RS_WEIGHT_EMBEDDED].ode_order,
                                .dae = method.dae_order,
                                .dense = recipe->dense_order};
    if (recipe->parent.table) {
        table->claims.dae = inherited.dae;
        if (!rs_recipe_has_embedded(recipe))
            table->claims.embedded_ode = inherited.embedded_ode;
        if (!recipe->dense_order)
            table->claims.dense = inherited.dense;
    }
    if (recipe->dense_order)
        table->dense_p_claims = recipe->dense.p_conditions;
    rs_report *report;
    rs_error error;
    if (rs_check(&report, table, &(rs_check_options){.skip_diagnosis = true}, &error) != RS_OK)
        return rs_copy_string(error.message);
    const rs_summary *summary = rs_report_summary(report);
    *error_norm =
        method.dae_order == method.ode_order ? summary->error_norm : summary->ode_error_norm;
    char *lack = shortcoming(report, table, recipe);
    rs_report_free(report);
    return lack;
}

/* Scores the table by its work over the rival's. Returns why it cannot be scored, or NULL. */
static const char *race_rival(const rs_scorer *scorer, rs_start *start, rs_text *remark) {
    const rs_recipe *recipe = scorer->recipe;
    const bool solves = recipe->rank == RS_RANK_SOLVES;
    rs_race race;
    if (rs_race_table(&race, start->table, &(rs_race_options){.list = &scorer->problems}, NULL) !=
        RS_OK)
        return "it cannot be raced";
    const rs_race_ratio result = rs_race_compare(&race, &scorer->rival);
    const rs_reliability reliability = rs_race_reliability(race.sweeps, RS_RACE_SWEEPS);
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
    if (recipe->parent.table) {
        rs_tableau *additions = start->table;
        start->table = rs_parent_extend(recipe, additions, plan->digits);
        rs_tableau_free(additions);
    }
    record_provenance(start, recipe, plan);
    if (start->lost_properties)
        rs_text_add(remark, "could not keep the stability, stiff accuracy, stage order or P "
                            "conditions that the approximate entries had beyond the recipe; ");
    if (start->gamma_released)
        rs_text_printf(
            remark,
            "released gamma, as the conditions hold not for the typed %.30s but for %.30s...; ",
            rs_number_text(&recipe->gamma), rs_number_text(rs_derived_gamma(start->table)));
    start->reason = rs_confirm_recipe(&start->score, start->table, recipe);
    if (!start->reason) {
        rs_text_printf(remark, "refined, error norm %.3g%s", start->score,
                       start->short_of_minimum ? ", short of a minimum" : "");
        /* Every table has the error norm of its parent. */
        if (recipe->parent.table) {
            start->score = start->objective;
            rs_parent_remark(remark, recipe, start->table);
        }
        if (recipe->rank != RS_RANK_ERROR_NORM)
            start->reason = rs_copy_string(race_rival(scorer, start, remark));
        rs_text_add(remark, start->reason ? "; " : "");
    }
    if (start->reason) {
        start->outcome = RS_START_REJECTED;
        rs_text_printf(remark, "rejected: %s", start->reason);
    }
}
