#include "import/roles/single.h"

#include "base/memory.h"

void rs_single_note(rs_single_census *census, const rs_source_number *number, const char *label) {
    if (!number)
        return;
    census->has_double |= number->wide;
    if (number->single_error == 0)
        return;
    for (int k = 0; k < census->single_count; k++)
        if (census->singles[k].number == number)
            return;
    if (census->single_count == RS_MOST_SINGLES_LISTED) {
        census->unlisted++;
        return;
    }
    census->singles[census->single_count].number = number;
    census->singles[census->single_count++].label = rs_format("%s", label ? label : "an entry");
}

static void add_fault(rs_tableau *table, const rs_source_number *number, char *label) {
    enum { SHOWN_DIGITS = 12 };
    rs_number compiled;
    rs_number_init(&compiled);
    arb_t value;
    arb_init(value);
    arb_set_d(value, rs_number_get_d(&number->number) + number->single_error);
    rs_number_set_arb(&compiled, value, SHOWN_DIGITS);
    rs_file_fault fault = {.kind = "single-precision",
                           .entry = label,
                           .given = compiled.text,
                           .suggested = number->number.text,
                           .line = number->place.line,
                           .column = number->place.column};
    fault.message = rs_format("%s is %s, not %.40s: it is rounded to single precision, %s. Write "
                              "every number that goes into it in double precision",
                              label, fault.given, fault.suggested,
                              number->wide ? "and then stored in a double"
                                           : "though other entries are doubles");
    rs_tableau_add_file_fault(table, &fault);
    free(fault.message);
    arb_clear(value);
    rs_number_clear(&compiled);
}

void rs_single_finish(rs_single_census *census, rs_builder *builder) {
    rs_tableau *table = builder->table;
    if (!census->single_count)
        return;
    if (!table->digits || table->digits > RS_SINGLE_DIGITS)
        table->digits = RS_SINGLE_DIGITS;
    for (int k = 0; k < census->single_count; k++) {
        if (census->has_double)
            add_fault(table, census->singles[k].number, census->singles[k].label);
        free(census->singles[k].label);
    }
    rs_build_note(builder, "%d %s rounded to single precision, so %d digits are judged",
                  census->single_count + census->unlisted,
                  census->single_count == 1 ? "entry is" : "entries are", RS_SINGLE_DIGITS);
    *census = (rs_single_census){0};
}
