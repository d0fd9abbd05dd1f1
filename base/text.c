#include "base/text.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

static char *reserve(rs_text *text, size_t extra) {
    if (!text->data || text->length + extra >= text->capacity) {
        text->capacity = 2 * (text->length + extra) + 32;
        text->data = rs_reallocate(text->data, text->capacity);
    }
    return text->data + text->length;
}

void rs_text_clear(rs_text *text) {
    free(text->data);
    *text = (rs_text){0};
}

void rs_text_append(rs_text *text, const char *bytes, size_t length) {
    char *end = reserve(text, length);
    memcpy(end, bytes, length);
    end[length] = '\0';
    text->length += length;
}

void rs_text_add(rs_text *text, const char *string) {
    rs_text_append(text, string, strlen(string));
}

void rs_text_add_char(rs_text *text, char c) {
    rs_text_append(text, &c, 1);
}

void rs_text_vprintf(rs_text *text, const char *format, va_list arguments) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t previous = uselocale(plain);
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, arguments);
    if (length >= 0) {
        vsnprintf(reserve(text, (size_t)length), (size_t)length + 1, format, again);
        text->length += (size_t)length;
    }
    va_end(again);
    uselocale(previous);
    if (plain)
        freelocale(plain);
}

void rs_text_printf(rs_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(text, format, arguments);
    va_end(arguments);
}

const char *rs_text_string(const rs_text *text) {
    return text->data ? text->data : "";
}

char *rs_text_take(rs_text *text) {
    char *string = text->data ? text->data : rs_copy_string("");
    *text = (rs_text){0};
    return string;
}

char *rs_format(const char *format, ...) {
    rs_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&text, format, arguments);
    va_end(arguments);
    return rs_text_take(&text);
}

bool rs_is_keyword(const char *text, const char *keyword) {
    static const char spaces[] = " \t\r\n";
    const size_t length = strlen(keyword);
    text += strspn(text, spaces);
    return strncasecmp(text, keyword, length) == 0 && !text[length + strspn(text + length, spaces)];
}
