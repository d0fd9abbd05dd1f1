#include "report/diagnostic_line.h"

#include "check/report.h"
#include "rowsmith/audit_files.h"

static void add_printable(rs_text *text, const char *format, va_list arguments) {
    const size_t start = text->length;
    rs_text_vprintf(text, format, arguments);
    for (size_t k = start; k < text->length; k++)
        if ((unsigned char)text->data[k] < ' ' || text->data[k] == '\x7f')
            text->data[k] = ' ';
}

void rs_add_printable(rs_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_printable(text, format, arguments);
    va_end(arguments);
}

void rs_add_diagnostic_line(rs_text *text, const char *file, int line, int column,
                            const char *format, ...) {
    rs_add_printable(text, "%s:%d:%d: ", file, line > 0 ? line : 1, column > 0 ? column : 1);
    va_list arguments;
    va_start(arguments, format);
    add_printable(text, format, arguments);
    va_end(arguments);
    rs_text_add_char(text, '\n');
}

void rs_add_finding_line(rs_text *text, const char *file, const char *severity,
                         const char *table_name, const rs_diagnostic *finding) {
    rs_add_diagnostic_line(text, file, finding->line, finding->column, "%s: %s: %s [%s]", severity,
                           table_name, finding->message, finding->kind);
}

char *rs_report_fault_lines(const rs_report *report, const char *file) {
    rs_text text = {0};
    rs_diagnostic fault;
    for (int k = 0; rs_report_fault_at(&fault, report, k); k++)
        rs_add_finding_line(&text, file, "error", report->given->table->name, &fault);
    return rs_text_take(&text);
}
