#include "import/roles/remarks.h"

#include <string.h>

#include "base/memory.h"

static const rs_source_number *source_number(const rs_term *term) {
    return term->value && term->value->kind == RS_VALUE_NUMBER ? term->value->number : NULL;
}

bool rs_term_is_miscomputed(const rs_term *term) {
    const rs_source_number *number = source_number(term);
    return number && number->meant && !fmpq_equal(number->meant->value, number->number.value);
}

static void add_fault(rs_tableau *table, const rs_source_number *number, const rs_remark *remark,
                      const rs_entry *entry) {
    enum { MOST_FAULTS = 16 };
    const bool division = remark->kind == RS_REMARK_INTEGER_DIVISION;
    if (table->file_fault_count >= MOST_FAULTS)
        return;
    rs_file_fault fault = {division ? "integer-division" : "wrong-entry",
                           entry->label,
                           number->number.text,
                           number->meant->text,
                           .line = remark->place.line,
                           .column = remark->place.column};
    fault.message = rs_format(
        division ? "%s is %.40s, not %.40s: %.60s divides whole numbers, which drops the remainder"
                 : "%s is %.40s, not %.40s: in %.60s the operator ^ is exclusive or, not a power",
        entry->label, fault.given, fault.suggested, remark->text ? remark->text : "it");
    rs_tableau_add_file_fault(table, &fault);
    free(fault.message);
}

static void note_once(rs_builder *builder, char *note) {
    enum { LONGEST_READING = 2000 };
    if (builder->reading.length < LONGEST_READING &&
        !strstr(rs_text_string(&builder->reading), note))
        rs_build_note(builder, "%s", note);
    free(note);
}

void rs_report_remarks(rs_builder *builder, const rs_term *term, const rs_entry *entry) {
    const rs_source_number *number = source_number(term);
    bool blamed = !rs_term_is_miscomputed(term) || entry->implied;
    for (const rs_remark *remark = number ? number->remarks : NULL; remark; remark = remark->next) {
        if (remark->kind == RS_REMARK_FOREIGN_MACRO) {
            note_once(builder, rs_format("%s is defined elsewhere, and is taken to keep the number "
                                         "that it wraps",
                                         remark->text));
        } else if (remark->kind == RS_REMARK_ASSUMPTION) {
            note_once(builder, rs_format("%s", remark->text));
        } else if (!blamed) {
            add_fault(builder->table, number, remark, entry);
            blamed = true;
        }
    }
}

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

static void blame_single(rs_tableau *table, const rs_source_number *number, char *label) {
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
            blame_single(table, census->singles[k].number, census->singles[k].label);
        free(census->singles[k].label);
    }
    rs_build_note(builder, "%d %s rounded to single precision, so %d digits are judged",
                  census->single_count + census->unlisted,
                  census->single_count == 1 ? "entry is" : "entries are", RS_SINGLE_DIGITS);
    *census = (rs_single_census){0};
}
