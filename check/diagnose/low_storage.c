#include "check/diagnose/low_storage.h"

#include "base/memory.h"
#include "tableau/stored_form.h"

/* Row `stages` is b. It is also the last row of A in a method that is first same as last. */
static const fmpq *value_at(const rs_tableau *table, int row, int column) {
    return (row < table->stages ? rs_tableau_entry(table, RS_PART_STAGE, row, column)
                                : rs_tableau_entry(table, RS_PART_WEIGHTS, 0, column))
        ->number.value;
}

/* Takes the label over. */
static void store(rs_tableau *table, int row, int column, const fmpq_t value, int digits,
                  char *label) {
    rs_entry *entry = &table->stored.entries[row * table->stored.columns + column];
    if (digits)
        rs_number_set_rounded(&entry->number, value, digits);
    else
        rs_number_set_fmpq(&entry->number, value);
    entry->label = label;
}

/* B_i = a_(i+1,i) and A_i = (a_(i+1,i-1) - a_(i,i-1)) / B_i. */
static void store_2n(rs_tableau *table, int stages, int digits) {
    rs_tableau_shape_stored(table, RS_STORED_2N, 2, stages);
    table->stored.entries[0].implied = true;
    fmpq_t a;
    fmpq_init(a);
    for (int i = 0; i < stages; i++) {
        const fmpq *b = value_at(table, i + 1, i);
        store(table, 1, i, b, digits, rs_format("B_%d", i + 1));
        if (i == 0)
            continue;
        fmpq_sub(a, value_at(table, i + 1, i - 1), value_at(table, i, i - 1));
        if (!fmpq_is_zero(b))
            fmpq_div(a, a, b);
        store(table, 0, i, a, digits, rs_format("A_%d", i + 1));
    }
    fmpq_clear(a);
}

static void store_2r(rs_tableau *table, int stages, int digits) {
    rs_tableau_shape_stored(table, RS_STORED_2R, 2, stages);
    table->stored.entries[stages].implied = true;
    for (int i = 0; i < stages; i++) {
        store(table, 0, i, value_at(table, stages, i), digits, rs_format("b_%d", i + 1));
        if (i > 0)
            store(table, 1, i, value_at(table, i, i - 1), digits, rs_format("a_%d", i));
    }
}

static bool have_equal_entries(const rs_tableau *first, const rs_tableau *second,
                               const mag_t tolerance) {
    fmpq_t gap, limit;
    fmpq_init(gap);
    fmpq_init(limit);
    mag_get_fmpq(limit, tolerance);
    bool equal = true;
    for (int i = 1; i <= first->stages && equal; i++)
        for (int j = 0; j < i && equal; j++) {
            fmpq_sub(gap, value_at(first, i, j), value_at(second, i, j));
            fmpq_abs(gap, gap);
            equal = fmpq_cmp(gap, limit) <= 0;
        }
    fmpq_clear(gap);
    fmpq_clear(limit);
    return equal;
}

rs_tableau *rs_infer_low_storage(const rs_assessment *assessment) {
    static void (*const forms[])(rs_tableau *, int, int) = {store_2r, store_2n};
    const rs_tableau *table = assessment->table;
    if (rs_tableau_is_pair(table) || rs_descriptor(table)->coupled || table->stored_form ||
        !rs_tableau_is_explicit(table))
        return NULL;
    const int stages =
        table->stages - fmpq_is_zero(value_at(table, table->stages, table->stages - 1));
    rs_accuracy written[RS_MOST_ACCURACIES]; /* a fault may have made the assessment's looser */
    rs_accuracies(written, table, 0);
    const int digits = FLINT_MAX(written[0].digits, assessment->checked.accuracy.digits);
    for (int k = 0; k < RS_COUNT(forms) && stages > 2; k++) { /* two stages have every structure */
        rs_tableau *copy = rs_tableau_copy(table);
        forms[k](copy, stages, digits);
        if (rs_tableau_update_from_stored(copy) &&
            have_equal_entries(copy, table, assessment->checked.tolerance))
            return copy;
        rs_tableau_free(copy);
    }
    return NULL;
}

const char *rs_low_storage_legend(const rs_tableau *inferred) {
    return inferred->stored_form == RS_STORED_2N
               ? "in the low-storage form 2N, with q = A_i q + h f(y) and y = y + B_i q"
               : "in the low-storage form 2R, with a_i below the diagonal and b_j further left";
}
