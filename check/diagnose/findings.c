#include "check/diagnose/findings.h"

#include "base/memory.h"
#include "base/text.h"

rs_finding *rs_findings_add(rs_findings *findings, const char *kind, char *message) {
    RS_GROW(rs_finding, findings->items, findings->count);
    rs_finding *finding = &findings->items[findings->count++];
    *finding = (rs_finding){.kind = kind};
    finding->message = message;
    return finding;
}

void rs_findings_clear(rs_findings *findings) {
    for (int k = 0; k < findings->count; k++) {
        rs_finding *finding = &findings->items[k];
        for (int j = 0; j < finding->change_count; j++) {
            free(finding->changes[j].entry);
            free(finding->changes[j].given);
            free(finding->changes[j].suggested);
        }
        free(finding->changes);
        free(finding->message);
        free(finding->cost);
    }
    free(findings->items);
    *findings = (rs_findings){0};
}

void rs_findings_append(rs_findings *findings, rs_findings *from) {
    for (int k = 0; k < from->count; k++)
        *rs_findings_add(findings, NULL, NULL) = from->items[k];
    free(from->items);
    *from = (rs_findings){0};
}

void rs_finding_prefix(rs_finding *finding, const char *format, ...) {
    rs_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&text, format, arguments);
    va_end(arguments);
    rs_text_add(&text, finding->message);
    free(finding->message);
    finding->message = rs_text_take(&text);
}

void rs_finding_add_change(rs_finding *finding, const char *entry, const char *given,
                           const char *suggested, int line, int column) {
    if (!finding->change_count) {
        finding->line = line;
        finding->column = column;
    }
    RS_GROW(rs_change, finding->changes, finding->change_count);
    finding->changes[finding->change_count++] = (rs_change){rs_copy_string(entry),
                                                            rs_copy_string(given),
                                                            rs_copy_string(suggested),
                                                            line,
                                                            column,
                                                            NULL};
}

void rs_finding_suggest(rs_finding *finding, const rs_tableau *table, rs_part part, int row,
                        int column, const char *suggested) {
    const rs_entry *entry = rs_tableau_entry(table, part, row, column);
    char *name = rs_tableau_entry_name(table, part, row, column);
    rs_finding_add_change(finding, name, rs_number_text(&entry->number), suggested, entry->line,
                          entry->column);
    if (rs_tableau_is_pair(table)) {
        finding->changes[finding->change_count - 1].part = rs_pair_key((int)part / RS_PART_COUNT);
        finding->part = finding->changes->part;
    }
    free(name);
}

void rs_findings_blame_part(rs_findings *findings, int which) {
    for (int k = 0; k < findings->count; k++) {
        rs_finding *finding = &findings->items[k];
        finding->part = rs_pair_key(which);
        rs_finding_prefix(finding, "in the %s table, ", finding->part);
        for (int j = 0; j < finding->change_count; j++)
            finding->changes[j].part = finding->part;
    }
}
