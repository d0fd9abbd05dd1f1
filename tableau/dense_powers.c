#include "tableau/dense_powers.h"

#include <math.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"

static double end_tolerance(const rs_tableau *table, const rs_number *sum,
                            const rs_number *weight) {
    int digits = table->digits ? table->digits : rs_tableau_written_digits(table);
    if (sum->digits > RS_LONGEST_EXACT_DECIMAL)
        digits = FLINT_MIN(digits, sum->digits);
    if (weight->digits > RS_LONGEST_EXACT_DECIMAL)
        digits = FLINT_MIN(digits, weight->digits);
    /* Long fractions are often approximations that are good for a double. */
    if (digits < 4)
        return fmpz_bits(fmpq_denref(sum->value)) > 32 ? 1e-14 : 1e-60;
    return pow(10, (digits > RS_LONGEST_EXACT_DECIMAL ? 3 : 1) - FLINT_MIN(digits, 16));
}

static void check_end_value(rs_tableau *table, const rs_entry *sum, const char *name, int stage,
                            double size) {
    const rs_number *weight = &rs_tableau_entry(table, RS_PART_WEIGHTS, 0, stage)->number;
    fmpq_t difference;
    fmpq_init(difference);
    fmpq_sub(difference, sum->number.value, weight->value);
    const double miss = fabs(rs_fmpq_get_d(difference));
    fmpq_clear(difference);
    if (miss <= size * end_tolerance(table, &sum->number, weight))
        return;
    rs_file_fault fault = {.kind = "dense", .line = sum->line, .column = sum->column};
    fault.message =
        rs_format("row %d of %s sums to %.17g, not to the weight %.17g, so the dense "
                  "output misses the end of the step by %.2g",
                  stage + 1, name, rs_number_get_d(&sum->number), rs_number_get_d(weight), miss);
    rs_tableau_add_file_fault(table, &fault);
    free(fault.message);
}

/* The weights are tau b + (tau^2 - tau)(dense_1 + tau dense_2 + ...), so row k of dense sums the
 * coefficients of the powers above k. All the powers together must give b. */
void rs_dense_from_powers(rs_tableau *table, const char *name) {
    rs_array *dense = &table->parts[RS_PART_DENSE];
    const int s = table->stages;
    for (int j = 0; j < s; j++) {
        double size = 1;
        for (int i = dense->rows - 2; i >= 0; i--) {
            rs_entry *sum = &dense->entries[i * s + j];
            const rs_entry *above = sum + s;
            size += fabs(rs_number_get_d(&above->number));
            if (fmpq_is_zero(above->number.value))
                continue;
            rs_number_add_signed(&sum->number, &sum->number, 1, &above->number);
            char *label = sum->label ? rs_format("%s + %s", sum->label, above->label)
                                     : rs_copy_string(above->label);
            free(sum->label);
            sum->label = label;
            sum->implied = false;
        }
        check_end_value(table, &dense->entries[j], name, j, size);
    }
    for (int k = 0; k < s; k++) {
        rs_number_clear(&dense->entries[k].number);
        free(dense->entries[k].label);
    }
    dense->rows--;
    for (int k = 0; k < dense->rows * s; k++)
        dense->entries[k] = dense->entries[k + s];
}
