#include "tests/support/tables.h"

#include "tests/support/support.h"

rs_tableau *read_table(const char *text, const rs_load_options *options) {
    rs_tableau *table;
    rs_error error;
    if (rs_tableau_load_text(&table, text, strlen(text), "in", options, &error))
        fail_at(__FILE__, __LINE__, text, error.message);
    return table;
}

void assert_rejected(const char *text, const rs_load_options *options, const char *part) {
    rs_tableau *table;
    rs_error error;
    const rs_status status =
        rs_tableau_load_text(&table, text, strlen(text), "in", options, &error);
    if (status != RS_BAD_INPUT || table)
        fail_at(__FILE__, __LINE__, part, text);
    assert_contains(error.message, part);
}

void assert_same_entries(const rs_tableau *table, const rs_tableau *twin, const char *context) {
    bool same = table->form == twin->form && table->stages == twin->stages;
    for (rs_part part = 0; part < RS_PART_COUNT && same; part++) {
        const rs_array *ours = &table->parts[part], *theirs = &twin->parts[part];
        if (part >= RS_PART_ALPHA_SUMS && !(ours->rows && theirs->rows))
            continue;
        same = ours->rows == theirs->rows;
        for (int k = 0; k < ours->rows * ours->columns && same; k++)
            same = fmpq_equal(ours->entries[k].number.value, theirs->entries[k].number.value);
    }
    if (!same)
        fail_at(__FILE__, __LINE__, context, rs_tableau_json(table));
}

void assert_all_read_as(const char *twin, const char *const *texts, int count) {
    rs_tableau *expected = read_table(twin, NULL);
    for (int k = 0; k < count; k++) {
        rs_tableau *table = read_table(texts[k], NULL);
        assert_same_entries(table, expected, texts[k]);
        assert_int_equal(table->file_fault_count, 0);
        rs_tableau_free(table);
    }
    rs_tableau_free(expected);
}
