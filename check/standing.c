#include "check/standing.h"

#include "base/memory.h"

rs_standing *rs_standing_new(rs_tableau *table, rs_standard standard) {
    rs_standing *standing = RS_NEW(rs_standing, 1);
    standing->table = table;
    rs_subject_init(&standing->subject, table, standard);
    rs_orders_init(&standing->orders, &standing->subject);
    rs_program program;
    rs_program_init(&program, 0);
    rs_require_row_sums(standing->sums, &program, table);
    rs_verdicts_init(&standing->sum_verdicts, &standing->subject, &program);
    rs_program_clear(&program);
    return standing;
}

void rs_standing_free(rs_standing *standing) {
    if (!standing)
        return;
    rs_verdicts_clear(&standing->sum_verdicts);
    rs_orders_clear(&standing->orders);
    rs_subject_clear(&standing->subject);
    rs_tableau_free(standing->table);
    free(standing);
}

int rs_standing_claim(const rs_standing *standing, rs_series_id id) {
    const rs_claims *claims = &standing->table->claims;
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
        return FLINT_MIN(claims->dense, FLINT_MAX(0, rs_standing_order(standing, RS_MAIN_DAE)));
    default:
        return 0;
    }
}

bool rs_standing_fails(const rs_standing *standing, rs_series_id id) {
    const rs_series *series = &standing->orders.series[id];
    const int claim = rs_standing_claim(standing, id);
    if (series->order < 0)
        return claim > 0;
    return !series->at_least && series->order < FLINT_MAX(claim, !rs_series_is_dae(id));
}

int rs_standing_failures(const rs_standing *standing) {
    int count = 0;
    for (rs_series_id id = 0; id < RS_TREE_SERIES; id++)
        count += rs_standing_fails(standing, id);
    return count;
}

static int conditions_in(const rs_level *level) {
    return level->dense_samples ? 2 * level->count / (level->dense_samples + 1) : level->count;
}

int rs_standing_merit(const rs_standing *standing) {
    int merit = 0;
    for (rs_series_id id = 0; id < RS_TREE_SERIES; id += 2) {
        const rs_series *ode = &standing->orders.series[id], *dae = ode + 1;
        for (int p = 0; p < ode->order; p++)
            merit += conditions_in(p < dae->order ? &dae->levels[p] : &ode->levels[p]);
    }
    return merit;
}

int rs_standing_gain(const rs_standing *after, const rs_standing *before) {
    for (rs_series_id id = 0; id < RS_TREE_SERIES; id++)
        if (rs_standing_order(after, id) < rs_standing_order(before, id))
            return -1;
    return rs_standing_merit(after) - rs_standing_merit(before) +
           FLINT_MAX(0, before->sum_verdicts.failed - after->sum_verdicts.failed);
}

char *rs_standing_loss(const rs_standing *given, const rs_standing *repaired) {
    rs_text text = {0};
    bool told = false;
    for (rs_series_id id = 0; id < RS_TREE_SERIES; id++) {
        if (id == RS_DENSE_ODE &&
            rs_standing_order(given, RS_MAIN_ODE) < rs_standing_order(repaired, RS_MAIN_ODE))
            break; /* dense output goes down with the method */
        const int have = rs_standing_order(given, id), could = rs_standing_order(repaired, id);
        /* A DAE order is news only if the ODE order before it is unharmed. */
        told = could > have && have >= 0 && !(told && rs_series_is_dae(id));
        if (told)
            rs_text_printf(&text, "%s%s %d instead of %d", text.length ? ", " : "",
                           rs_series_name(id), have, could);
    }
    if (!text.length)
        rs_text_add(&text, "a lower order when f depends on t");
    return rs_text_take(&text);
}
