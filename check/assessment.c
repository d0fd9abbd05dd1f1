#include "check/assessment.h"

#include "base/memory.h"

rs_assessment *rs_assessment_new(rs_tableau *table, rs_accuracy accuracy) {
    rs_assessment *assessment = RS_NEW(rs_assessment, 1);
    assessment->table = table;
    rs_checked_table_init(&assessment->checked, table, accuracy);
    rs_orders_init(&assessment->orders, &assessment->checked);
    rs_program program;
    rs_program_init(&program, 0);
    rs_require_row_sums(assessment->sums, &program, table);
    rs_verdicts_init(&assessment->sum_verdicts, &assessment->checked, &program);
    rs_program_clear(&program);
    return assessment;
}

void rs_assessment_free(rs_assessment *assessment) {
    if (!assessment)
        return;
    rs_verdicts_clear(&assessment->sum_verdicts);
    rs_orders_clear(&assessment->orders);
    rs_checked_table_clear(&assessment->checked);
    rs_tableau_free(assessment->table);
    free(assessment);
}

int rs_assessment_claim(const rs_assessment *assessment, rs_order_id id) {
    const rs_claims *claims = &assessment->table->claims;
    switch (id) {
    case RS_MAIN_ODE:
        return claims->ode;
    case RS_MAIN_DAE:
        return claims->dae;
    case RS_EMBEDDED_ODE:
        return claims->embedded_ode;
    case RS_DENSE_ODE:
        return claims->dense;
    case RS_DENSE_DAE: /* dense output cannot do better on DAEs than the method does */
        return FLINT_MIN(claims->dense, FLINT_MAX(0, rs_assessment_order(assessment, RS_MAIN_DAE)));
    default:
        return 0;
    }
}

bool rs_assessment_fails(const rs_assessment *assessment, rs_order_id id) {
    const rs_measured_order *measured = &assessment->orders.of[id];
    const int claim = rs_assessment_claim(assessment, id);
    if (measured->order < 0)
        return claim > 0;
    return !measured->at_least && measured->order < FLINT_MAX(claim, !rs_order_is_dae(id));
}

int rs_assessment_failures(const rs_assessment *assessment) {
    int count = 0;
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++)
        count += rs_assessment_fails(assessment, id);
    return count;
}

static int conditions_in(const rs_order_residuals *group) {
    return group->dense_samples ? 2 * group->count / (group->dense_samples + 1) : group->count;
}

int rs_assessment_conditions_met(const rs_assessment *assessment) {
    int conditions_met = 0;
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id += 2) {
        const rs_measured_order *ode = &assessment->orders.of[id], *dae = ode + 1;
        for (int p = 0; p < ode->order; p++)
            conditions_met += conditions_in(p < dae->order ? &dae->by_order[p] : &ode->by_order[p]);
    }
    return conditions_met;
}

int rs_assessment_gain(const rs_assessment *after, const rs_assessment *before) {
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++)
        if (rs_assessment_order(after, id) < rs_assessment_order(before, id))
            return -1;
    return rs_assessment_conditions_met(after) - rs_assessment_conditions_met(before) +
           FLINT_MAX(0, before->sum_verdicts.failed - after->sum_verdicts.failed);
}

char *rs_assessment_loss(const rs_assessment *given, const rs_assessment *repaired) {
    rs_text text = {0};
    bool told = false;
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++) {
        if (id == RS_DENSE_ODE &&
            rs_assessment_order(given, RS_MAIN_ODE) < rs_assessment_order(repaired, RS_MAIN_ODE))
            break; /* dense output goes down with the method */
        const int have = rs_assessment_order(given, id), could = rs_assessment_order(repaired, id);
        /* A DAE order is news only if the ODE order before it is unharmed. */
        told = could > have && have >= 0 && !(told && rs_order_is_dae(id));
        if (told)
            rs_text_printf(&text, "%s%s %d instead of %d", text.length ? ", " : "",
                           rs_order_name(id), have, could);
    }
    if (!text.length)
        rs_text_add(&text, "a lower order when f depends on t");
    return rs_text_take(&text);
}
