#include "import/roles/remarks.h"

#include <stdlib.h>
#include <string.h>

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
