/* Any table that we can read, as clean JSON in either form. */
#include "tableau/convert.h"

#include <string.h>

#include "emit/read_back.h"
#include "emit/verdict.h"
#include "rowsmith/emit.h"

static void note_reading(rs_text *notes, const rs_tableau *table) {
    int count = 0;
    for (int k = 0; k < table->variable_count; k++) {
        const rs_file_variable *variable = &table->variables[k];
        if (!variable->role)
            continue;
        rs_text_printf(notes, "%s%s", count++ ? ", " : "Read as: ", variable->name);
        if (strcmp(variable->name, variable->role) != 0)
            rs_text_printf(notes, " as %s", variable->role);
    }
    if (table->reading)
        rs_text_printf(notes, "%s%s", count++ ? "; " : "Read as: ", table->reading);
    rs_text_add(notes, count ? "\n" : "");
    for (int k = 0; k < table->file_fault_count; k++)
        rs_text_printf(notes, "Warning: %s\n", table->file_faults[k].message);
}

/* Only the order conditions tell whether 0.4358 is exact or rounded, so the check comes first. */
rs_status rs_convert(char **json, char **notes, const rs_tableau *table,
                     const rs_emit_options *options, rs_error *error) {
    const rs_emit_options settled = options ? *options : (rs_emit_options){0};
    rs_report *report = NULL;
    rs_tableau *copy = NULL;
    rs_text lines = {0};
    *json = NULL;
    note_reading(&lines, table);
    rs_status status = rs_check(&report, table, NULL, error);
    if (status == RS_OK)
        status =
            rs_tableau_convert_at(&copy, table, settled.form, rs_good_digits(table, report), error);
    if (status == RS_OK) {
        *json = rs_tableau_json(copy);
        const rs_original original = {table, rs_report_summary(report), rs_report_fault(report, 0),
                                      .digits = copy->digits};
        status = rs_read_back(&lines, *json, &original, settled.force, error);
    }
    if (status != RS_OK) {
        rs_free(*json);
        *json = NULL;
    }
    if (notes)
        *notes = status == RS_OK ? rs_text_take(&lines) : NULL;
    rs_text_clear(&lines);
    rs_tableau_free(copy);
    rs_report_free(report);
    return status;
}
