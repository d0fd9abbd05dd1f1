/* What an audit costs, in processor seconds, and what diagnosis adds to it. */
#include <stdio.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/random.h"
#include "rowsmith/check.h"
#include "tableau/tableau.h"

static double seconds_to_check(int *faults, const rs_tableau *table, bool diagnose) {
    const rs_check_options options = {.skip_diagnosis = !diagnose};
    const double start = rs_thread_seconds();
    rs_report *report;
    rs_check(&report, table, &options, NULL);
    *faults = rs_report_summary(report)->faults;
    rs_report_free(report);
    return rs_thread_seconds() - start;
}

/* Adds 10^-place to an entry. */
static double seconds_to_diagnose(const rs_tableau *sound, int place) {
    rs_tableau *table = rs_tableau_copy(sound);
    rs_number *number = &rs_tableau_entry(table, RS_PART_STAGE, 5, 3)->number;
    fmpq_t value;
    fmpq_init(value);
    rs_fmpq_power_of_ten(value, -place);
    fmpq_add(value, value, number->value);
    rs_number_set_fmpq(number, value);
    fmpq_clear(value);
    int faults;
    const double seconds = seconds_to_check(&faults, table, true);
    rs_tableau_free(table);
    if (faults != 1)
        printf("(%d faults where there is one) ", faults);
    return seconds;
}

/* Appends stages of random long numbers, which no weight uses. */
static rs_tableau *padded(const rs_tableau *table, int stages) {
    rs_tableau *result = rs_tableau_like(table, table->form);
    result->stages = stages;
    rs_random random = rs_random_stream(1, 0);
    fmpq_t value;
    fmpq_init(value);
    for (rs_part part = 0; part <= RS_PART_DENSE; part++) {
        const int rows = table->parts[part].rows;
        rs_tableau_shape(result, part, part <= RS_PART_COUPLING && rows ? stages : rows);
        for (int i = 0; i < result->parts[part].rows; i++)
            for (int j = 0; j < result->parts[part].columns; j++) {
                rs_number *number = &rs_tableau_entry(result, part, i, j)->number;
                fmpq_set_si(value, rs_random_below(&random, 2000) - 1000, 7919);
                if (i < rows && j < table->stages)
                    rs_number_set(number, &rs_tableau_entry(table, part, i, j)->number);
                else if (i >= rows && j < i)
                    rs_number_set_rounded(number, value, table->digits);
            }
    }
    fmpq_clear(value);
    return result;
}

static void measure(const rs_tableau *table) {
    int faults;
    const double plain = seconds_to_check(&faults, table, false);
    const double sound = seconds_to_check(&faults, table, true);
    const double gross = seconds_to_diagnose(table, 2);
    const double fine = seconds_to_diagnose(table, table->digits > 50 ? 50 : 8);
    printf("%-12s %6d %6d %12.3f %7.3f %13.3f %10.3f %13.1f\n", table->name, table->stages,
           table->digits, plain, sound, gross, fine, FLINT_MAX(gross, fine) / plain);
}

int main(void) {
    const char *const names[] = {"fehlberg45", "tsit5da", "tsit5da-100", "smith6p19"};
    puts("table        stages digits no diagnosis   sound digit 2 wrong late digit worst / first");
    for (int k = 0; k < RS_COUNT(names); k++) {
        rs_tableau *table, *transformed;
        rs_error error;
        if (rs_tableau_load(&table, names[k], NULL, &error) != RS_OK) {
            fprintf(stderr, "%s\n", error.message);
            return 1;
        }
        measure(table);
        if (k == 0) { /* its fractions hold to any number of digits */
            table->digits = 9900;
            rs_tableau *large = padded(table, 37);
            measure(large);
            rs_tableau_free(large);
        }
        if (k + 1 == RS_COUNT(names) &&
            rs_tableau_convert(&transformed, table, RS_FORM_TRANSFORMED, NULL) == RS_OK) {
            rs_tableau *large = padded(transformed, 24);
            measure(large);
            rs_tableau_free(large);
            rs_tableau_free(transformed);
        }
        rs_tableau_free(table);
    }
    rs_thread_cleanup();
    return 0;
}
