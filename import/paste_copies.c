/* One table that a file gives in several precisions. */
#include <math.h>

#include "base/memory.h"
#include "import/paste_assemble.h"

enum { MOST_CONFLICTS = 8 };

bool rs_tables_resemble(const rs_tableau *table, const rs_tableau *other) {
    int alike = 0, unlike = 0;
    if (table->stages != other->stages || table->form != other->form)
        return false;
    for (rs_part part = 0; part < RS_PART_COUNT; part++) {
        const rs_array *ours = &table->parts[part], *theirs = &other->parts[part];
        for (int k = 0; k < FLINT_MIN(ours->rows, theirs->rows) * ours->columns; k++) {
            const double x = rs_number_get_d(&ours->entries[k].number),
                         y = rs_number_get_d(&theirs->entries[k].number);
            const bool close = fabs(x - y) <= 1e-5 * fabs(x);
            alike += close && x != 0;
            unlike += !close;
        }
    }
    return unlike <= 1 || 8 * unlike <= alike;
}

/* The length of most long decimals: some lose trailing zeros, and some get more to settle a tie. */
static int usual_digits(const rs_tableau *table) {
    const int most = rs_tableau_written_digits(table);
    int *counts = RS_NEW(int, most + 1), usual = most;
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < table->parts[part].rows * table->parts[part].columns; k++)
            counts[table->parts[part].entries[k].number.digits]++;
    for (int digits = most; digits > RS_LONGEST_EXACT_DECIMAL; digits--)
        if (counts[digits] > counts[usual])
            usual = digits;
    free(counts);
    return usual;
}

/* Half a unit in the last of `digits` digits; 0 for a fraction, which was never rounded. */
static void half_unit(fmpq_t result, const rs_number *number, int digits) {
    fmpq_zero(result);
    if (number->digits == 0 || digits == 0)
        return;
    arb_t size;
    arb_init(size);
    arb_set_fmpq(size, number->value, 64);
    arb_abs(size, size);
    arb_log_base_ui(size, size, 10, 64);
    const double exponent = fmpq_is_zero(number->value) ? 0 : floor(rs_arb_midpoint(size) + 1e-15);
    rs_fmpq_power_of_ten(result, (slong)exponent + 1 - FLINT_MAX(digits, number->digits));
    fmpq_div_2exp(result, result, 1);
    arb_clear(size);
}

static void round_to_bits(fmpq_t value, slong bits) {
    arf_t rounded;
    arf_init(rounded);
    arf_set_fmpq(rounded, value, bits, ARF_RND_NEAR);
    arf_get_fmpq(value, rounded);
    arf_clear(rounded);
}

static bool within(const fmpq_t x, const fmpq_t y, const fmpq_t distance, bool strictly) {
    fmpq_t gap;
    fmpq_init(gap);
    fmpq_sub(gap, x, y);
    fmpq_abs(gap, gap);
    const bool close = fmpq_is_zero(gap) || fmpq_cmp(gap, distance) < !strictly;
    fmpq_clear(gap);
    return close;
}

/* Whether `copy` is how one prints the nearest binary number to some value that `precise` stands
 * for. `slack` is the rounding of `precise`. */
static bool prints_binary(const rs_number *copy, const rs_number *precise, const fmpq_t slack,
                          slong bits) {
    fmpq_t binary, low, high, unit;
    fmpq_init(binary);
    fmpq_init(low);
    fmpq_init(high);
    fmpq_init(unit);
    fmpq_set(binary, copy->value);
    fmpq_sub(low, precise->value, slack);
    fmpq_add(high, precise->value, slack);
    round_to_bits(binary, bits);
    round_to_bits(low, bits);
    round_to_bits(high, bits);
    half_unit(unit, copy, copy->digits);
    const bool prints = fmpq_cmp(low, binary) <= 0 && fmpq_cmp(binary, high) <= 0 &&
                        within(copy->value, binary, unit, false);
    fmpq_clear(binary);
    fmpq_clear(low);
    fmpq_clear(high);
    fmpq_clear(unit);
    return prints;
}

/* `bits` is the width of the copy's binary type, or 0. */
static bool agree(const rs_number *precise, int precise_digits, const rs_number *copy,
                  int copy_digits, int bits) {
    if (fmpq_equal(precise->value, copy->value))
        return true;
    fmpq_t slack, both;
    fmpq_init(slack);
    fmpq_init(both);
    half_unit(slack, precise, precise_digits);
    half_unit(both, copy, copy_digits);
    fmpq_add(both, both, slack);
    const bool good = within(precise->value, copy->value, both, true) ||
                      (bits && prints_binary(copy, precise, slack, bits));
    fmpq_clear(slack);
    fmpq_clear(both);
    return good;
}

static void blame(rs_tableau *table, rs_part part, const rs_entry *wrong, const rs_entry *right) {
    const char *name = wrong->label ? wrong->label : "an entry left out";
    char *message =
        rs_format("%s on line %d is %s, but its copy %s on line %d is %s", name, wrong->line,
                  rs_number_text(&wrong->number), right->label ? right->label : "left out",
                  right->line, rs_number_text(&right->number));
    if (table->conflict_count < MOST_CONFLICTS)
        rs_tableau_add_conflict(table, part == RS_PART_DENSE, name, rs_number_text(&wrong->number),
                                rs_number_text(&right->number), message);
    free(message);
}

void rs_compare_copies(rs_tableau *table, rs_tableau *const *copies, const int *precisions,
                       int count) {
    static const int bits[] = {0, 24, 53, 64, 113, 0};
    const int digits = usual_digits(table);
    int *copy_digits = RS_NEW(int, count);
    for (int n = 0; n < count; n++)
        copy_digits[n] = usual_digits(copies[n]);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < table->parts[part].rows * table->parts[part].columns; k++) {
            const rs_entry *entry = &table->parts[part].entries[k], *first_odd = NULL;
            int odd = 0;
            for (int n = 0; n < count; n++) {
                const rs_array *array = &copies[n]->parts[part];
                if (k < array->rows * array->columns &&
                    !(entry->implied && array->entries[k].implied) &&
                    !agree(&entry->number, digits, &array->entries[k].number, copy_digits[n],
                           bits[precisions[n]]) &&
                    odd++ == 0)
                    first_odd = &array->entries[k];
            }
            /* Outvoted, the most precise copy is the wrong one. */
            if (first_odd)
                blame(table, part, odd > 1 ? entry : first_odd, odd > 1 ? first_odd : entry);
        }
    free(copy_digits);
}
