#include "emit/read_back.h"

#include <string.h>

#include "base/memory.h"
#include "rowsmith/audit.h"
#include "tableau/values.h"

/* Some solvers imply entries that the file omits, and those may be off by this many digits. */
enum { LOST_DIGITS = 3, EXACT_DIGITS = 200 };

/* Absent rows are zeros, as in dense output that a format pads. */
static void get_entry(arb_t entry, const arb_mat_t part, slong row, slong column) {
    if (row < arb_mat_nrows(part))
        arb_set(entry, arb_mat_entry(part, row, column));
    else
        arb_zero(entry);
}

/* Finds an entry that differs within `places` places of the largest, or of 1. */
static bool find_change(rs_position *at, const arb_mat_t given, const arb_mat_t read, int places) {
    arb_t x, y;
    mag_t allowed, scale;
    arb_init(x);
    arb_init(y);
    mag_init(allowed);
    mag_init(scale);
    arb_mat_bound_inf_norm(allowed, given);
    mag_add_ui(allowed, allowed, 1);
    mag_set_d(scale, 0.1);
    mag_pow_ui(scale, scale, (ulong)places);
    mag_mul(allowed, allowed, scale);
    const slong columns = arb_mat_ncols(given);
    const slong count = columns * FLINT_MAX(arb_mat_nrows(given), arb_mat_nrows(read));
    bool found = false;
    for (slong k = 0; k < count && !found; k++) {
        at->row = (int)(k / columns);
        at->column = (int)(k % columns);
        get_entry(x, given, at->row, at->column);
        get_entry(y, read, at->row, at->column);
        arb_add_error_mag(x, allowed);
        found = !arb_overlaps(x, y);
    }
    arb_clear(x);
    arb_clear(y);
    mag_clear(allowed);
    mag_clear(scale);
    return found;
}

static bool holds(const rs_original *original, rs_part part) {
    return !(original->left_out >> part & 1);
}

/* Each of these returns how the copy differs, as words that follow "it reads back", or NULL. Row
 * sums are left to the verdict, since they are no part of the method. */
static char *changed_entry(const rs_tableau *copy, const rs_original *original) {
    const int digits = original->digits ? original->digits : EXACT_DIGITS;
    const int places = FLINT_MAX(digits - LOST_DIGITS, FLINT_MIN(digits - 1, LOST_DIGITS));
    const slong precision = rs_bits_for_digits(digits) + 256 + 16 * copy->stages;
    rs_balls given, read;
    rs_balls_init(&given, original->table, precision);
    rs_balls_init(&read, copy, precision);
    rs_balls_convert(&given, copy->form, precision);
    char *change = NULL;
    for (rs_position at = {0}; at.part < rs_tableau_part_count(copy) && !change; at.part++) {
        const rs_part part = rs_part_within(at.part);
        if (part < RS_PART_ALPHA_SUMS && holds(original, part) &&
            find_change(&at, given.part + at.part, read.part + at.part, places))
            change = rs_format("with another value in row %d, column %d of %s", at.row + 1,
                               at.column + 1, rs_part_key(part, copy->form));
    }
    rs_balls_clear(&given);
    rs_balls_clear(&read);
    return change;
}

/* Fewer digits may leave a question open or hide a narrow miss, but they cost no property. */
static char *changed_property(const rs_summary *now, const rs_original *original) {
    const rs_summary *was = original->verdict;
    const bool shorter = original->digits && (!was->digits || original->digits < was->digits);
    const bool embedded = holds(original, RS_PART_EMBEDDED);
    const bool open = now->ode_order_at_least || now->embedded_ode_order_at_least ||
                      now->dae_order_at_least || now->dense_order_at_least;
    const struct {
        const char *name;
        int was, now;
        bool held;
    } orders[] = {
        {"order", was->ode_order, now->ode_order, true},
        {"DAE order", was->dae_order, now->dae_order, true},
        {"embedded order", was->embedded_ode_order, now->embedded_ode_order, embedded},
        {"embedded DAE order", was->embedded_dae_order, now->embedded_dae_order, embedded},
        {"dense order", was->dense_order, now->dense_order, holds(original, RS_PART_DENSE)}};
    for (int k = 0; k < RS_COUNT(orders); k++)
        if (orders[k].held && orders[k].now != orders[k].was &&
            !(shorter && (open || orders[k].now > orders[k].was)))
            return rs_format("with %s %d instead of %d", orders[k].name, orders[k].now,
                             orders[k].was);
    const rs_answer answers[][2] = {{was->a_stable, now->a_stable}, {was->l_stable, now->l_stable}};
    for (int k = 0; k < RS_COUNT(answers); k++)
        if (answers[k][0] != answers[k][1] && answers[k][0] != RS_UNDECIDED &&
            (answers[k][1] == RS_NO || !shorter))
            return rs_format("with another verdict on %c-stability", "AL"[k]);
    return NULL;
}

static char *changed_verdict(const rs_tableau *copy, const rs_original *original) {
    rs_report *report;
    rs_error error;
    if (rs_check(&report, copy, NULL, &error) != RS_OK)
        return rs_format("as no table: %s", error.message);
    const char *fault = rs_report_fault(report, 0);
    char *change = fault && !original->fault ? rs_format("with a fault: %s", fault)
                   : original->fault && !fault
                       ? rs_format("as sound, although the table has a fault: %s", original->fault)
                       : changed_property(rs_report_summary(report), original);
    rs_report_free(report);
    return change;
}

static char *first_change(const char *text, const rs_original *original) {
    rs_tableau *copy;
    rs_error error;
    if (rs_tableau_load_text(&copy, text, strlen(text), "<output>", NULL, &error) != RS_OK)
        return rs_format("as no table: %s", error.message);
    char *change =
        copy->scheme != original->table->scheme || copy->stages != original->table->stages
            ? rs_format("as %s of %d stages", rs_descriptor(copy)->noun, copy->stages)
            : changed_entry(copy, original);
    if (!change)
        change = changed_verdict(copy, original);
    rs_tableau_free(copy);
    return change;
}

rs_status rs_read_back(rs_text *notes, const char *text, const rs_original *original, bool force,
                       rs_error *error) {
    char *change = first_change(text, original);
    const rs_status status = change && !force ? RS_UNSUPPORTED : RS_OK;
    if (status != RS_OK)
        rs_error_set(error, status,
                     "nothing was written (--force writes it), because the output reads back %s",
                     change);
    else if (change)
        rs_text_printf(notes, "The output reads back %s\n", change);
    free(change);
    return status;
}
