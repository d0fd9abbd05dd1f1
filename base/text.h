/* A growing string. Zero it to start. Formatting ignores the host program's locale. */
#ifndef RS_BASE_TEXT_H
#define RS_BASE_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define RS_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

typedef struct {
    char *data;
    size_t length, capacity;
} rs_text;

void rs_text_clear(rs_text *text);
void rs_text_append(rs_text *text, const char *bytes, size_t length);
void rs_text_add(rs_text *text, const char *string);
void rs_text_add_char(rs_text *text, char c);
RS_PRINTF(2) void rs_text_printf(rs_text *text, const char *format, ...);
void rs_text_vprintf(rs_text *text, const char *format, va_list arguments);

/* The contents, never NULL; valid until the next change. */
const char *rs_text_string(const rs_text *text);

/* Hands the contents to the caller and leaves the text empty. */
char *rs_text_take(rs_text *text);

/* A newly allocated formatted string. */
RS_PRINTF(1) char *rs_format(const char *format, ...);

/* Case and surrounding spaces do not matter. */
bool rs_is_keyword(const char *text, const char *keyword);

#endif
