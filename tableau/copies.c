#include "tableau/copies.h"

#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"

/* Copies whose names state no precision were often computed apart, each in its own arithmetic. */
static bool agree_as_doubles(const rs_number *first, const rs_number *second) {
    const double x = rs_number_get_d(first), y = rs_number_get_d(second);
    const int digits = FLINT_MIN(first->digits > RS_LONGEST_EXACT_DECIMAL ? first->digits : 16,
                                 second->digits > RS_LONGEST_EXACT_DECIMAL ? second->digits : 16);
    return fabs(x - y) <= fmax(1e-12, pow(10, 1 - digits)) * fmax(1, fabs(x));
}

/* Error weights are compared as the file has them. */
static const rs_array *written_part(const rs_tableau *table, rs_part part) {
    return part == RS_PART_EMBEDDED && table->error_weights.rows ? &table->error_weights
                                                                 : &table->parts[part];
}

bool rs_tables_resemble(const rs_tableau *table, const rs_tableau *other) {
    int alike = 0, unlike = 0;
    for (rs_part part = 0; part < RS_PART_COUNT; part++) {
        const rs_array *ours = written_part(table, part), *theirs = written_part(other, part);
        if (ours->rows != theirs->rows)
            return false;
        for (int k = 0; k < rs_array_size(ours); k++) {
            const rs_entry *entry = &ours->entries[k];
            const bool close = agree_as_doubles(&entry->number, &theirs->entries[k].number);
            alike += close && !fmpq_is_zero(entry->number.value);
            unlike += !close && !(entry->implied && theirs->entries[k].implied);
        }
    }
    return unlike <= (alike > 4);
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
    if (digits == 0 || (number->digits == 0 && !strchr(rs_number_text(number), '.')))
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
    enum { MOST_FAULTS = 8 };
    if (table->file_fault_count >= MOST_FAULTS)
        return;
    rs_file_fault fault = {part == RS_PART_DENSE ? "dense" : "wrong-entry",
                           rs_copy_string(wrong->label ? wrong->label : "an entry left out"),
                           rs_copy_string(rs_number_text(&wrong->number)),
                           rs_copy_string(rs_number_text(&right->number)),
                           .line = wrong->line,
                           .column = wrong->column};
    fault.message = rs_format("%s on line %d is %s, but its copy %s on line %d is %s", fault.entry,
                              wrong->line, fault.given, right->label ? right->label : "left out",
                              right->line, fault.suggested);
    rs_tableau_add_file_fault(table, &fault);
    free(fault.entry);
    free(fault.given);
    free(fault.suggested);
    free(fault.message);
}

static int rank_of(const rs_table_copy *copy) {
    const int digits = rs_tableau_written_digits(copy->table);
    return (int)(copy->precision ? copy->precision : RS_PRECISION_DOUBLE) * (RS_MAX_DIGITS + 2) +
           (digits > RS_LONGEST_EXACT_DECIMAL ? digits : RS_MAX_DIGITS + 1);
}

static int compare_precise_first(const void *left, const void *right) {
    return rank_of(right) - rank_of(left);
}

static void compare_entry(const rs_table_copy *copies, const int *digits, int count, rs_part part,
                          int k) {
    static const int bits[] = {
        [RS_PRECISION_UNSTATED] = 53, [RS_PRECISION_SINGLE] = 24, [RS_PRECISION_DOUBLE] = 53,
        [RS_PRECISION_LONG] = 64,     [RS_PRECISION_QUAD] = 113,  [RS_PRECISION_RATIONAL] = 0};
    const rs_entry *entry = &written_part(copies->table, part)->entries[k], *first_odd = NULL;
    int odd = 0;
    for (int n = 1; n < count; n++) {
        const rs_array *array = written_part(copies[n].table, part);
        const rs_entry *other = k < rs_array_size(array) ? &array->entries[k] : NULL;
        if (!other || (entry->implied && other->implied) ||
            (copies[n].precision == copies->precision
                 ? agree_as_doubles(&entry->number, &other->number)
                 : agree(&entry->number, digits[0], &other->number, digits[n],
                         bits[copies[n].precision])))
            continue;
        first_odd = odd++ ? first_odd : other;
    }
    /* Outvoted, the most precise copy is the wrong one. */
    if (first_odd)
        blame(copies->table, part, odd > 1 ? entry : first_odd, odd > 1 ? first_odd : entry);
}

rs_tableau *rs_merge_copies(rs_table_copy *copies, int count) {
    int digits[RS_MOST_COPIES] = {0};
    qsort(copies, (size_t)count, sizeof *copies, compare_precise_first);
    rs_tableau *table = copies->table;
    for (int n = 0; n < count; n++)
        digits[n] = usual_digits(copies[n].table);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < rs_array_size(written_part(table, part)); k++)
            compare_entry(copies, digits, count, part, k);
    rs_text reading = {0};
    rs_text_printf(&reading, "%s%scompared with the %s", table->reading ? table->reading : "",
                   table->reading ? "; " : "", count > 2 ? "copies on lines" : "copy on line");
    for (int n = 1; n < count; n++) {
        rs_text_printf(&reading, "%s %d", n > 1 ? "," : "", copies[n].table->variables->line);
        rs_tableau_free(copies[n].table);
    }
    free(table->reading);
    table->reading = rs_text_take(&reading);
    return table;
}
