#include "report/paragraph.h"

enum { WIDTH = 100 };

static size_t column_of(const rs_text *text) {
    size_t start = text->length;
    while (start > 0 && text->data[start - 1] != '\n')
        start--;
    return text->length - start;
}

void rs_pad_to(rs_text *text, size_t column) {
    for (size_t at = column_of(text); at < column; at++)
        rs_text_add_char(text, ' ');
}

void rs_add_paragraph(rs_text *text, const char *label, const char *words) {
    rs_text_add(text, label);
    for (bool first = true; *words; first = false) {
        size_t length = 0;
        while ((unsigned char)words[length] > ' ' && words[length] != '\x7f')
            length++;
        if (!first && length)
            rs_text_add_char(text, column_of(text) + 1 + length > WIDTH ? '\n' : ' ');
        if (*label || !first)
            rs_pad_to(text, column_of(text) && !*label ? 0 : RS_LABEL_WIDTH);
        rs_text_append(text, words, length);
        words += length + (words[length] != '\0');
    }
    rs_text_add_char(text, '\n');
}

void rs_add_labelled_line(rs_text *text, const char *label, rs_text *line) {
    if (line->length)
        rs_add_paragraph(text, label, rs_text_string(line));
    rs_text_clear(line);
}
