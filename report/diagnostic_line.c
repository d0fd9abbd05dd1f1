#include "report/diagnostic_line.h"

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

void rs_report_add_diagnostic_lines(rs_text *text, const rs_report *report, const char *file,
                                    const char *table_name, bool warnings) {
    rs_diagnostic found;
    for (int k = 0; rs_report_fault_at(&found, report, k); k++)
        rs_add_diagnostic_line(text, file, found.line, found.column, "error: %s: %s [%s]",
                               table_name, found.message, found.kind);
    for (int k = 0; warnings && rs_report_warning_at(&found, report, k); k++)
        rs_add_diagnostic_line(text, file, found.line, found.column, "warning: %s: %s [%s]",
                               table_name, found.message, found.kind);
}
