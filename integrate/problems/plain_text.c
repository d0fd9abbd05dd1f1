#include "integrate/problems/plain_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/encoding.h"
#include "base/file.h"

static bool is_plain(const rs_text *bytes) {
    const char *at = rs_text_string(bytes), *end = at + bytes->length;
    while ((*at >= ' ' && *at <= '~') || *at == '\n' || *at == '\t')
        at++;
    return at == end;
}

/* Decoding would take most of the time of reading thousands of samples. */
char *rs_read_plain_text(const char *path, rs_error *error) {
    rs_text bytes = {0}, text = {0};
    char *result = NULL;
    const bool read = rs_read_file(&bytes, path, error) == RS_OK;
    if (read && is_plain(&bytes))
        result = rs_text_take(&bytes);
    else if (read && !rs_decode_text(&text, rs_text_string(&bytes), bytes.length, path, error))
        result = rs_text_take(&text);
    rs_text_clear(&bytes);
    rs_text_clear(&text);
    return result;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

size_t rs_name_length(const char *text) {
    const char *at = text;
    while ((*at >= 'A' && *at <= 'Z') || (*at >= 'a' && *at <= 'z') || *at == '_' ||
           (at > text && is_digit(*at)))
        at++;
    return (size_t)(at - text);
}

/* Returns the end of the exponent at `text`, or `text` if there is none. */
static const char *scan_exponent(long *exponent, const char *text, bool bare) {
    enum { BEYOND_ANY_DOUBLE = 100000 };
    const char *sign = text + (*text && strchr("EeDd", *text));
    const char *digits = sign + (*sign == '+' || *sign == '-');
    if (!is_digit(*digits) || (sign == text && !bare))
        return text;
    char *end;
    const long size = strtol(digits, &end, 10);
    *exponent += (*sign == '-' ? -1 : 1) * (size < BEYOND_ANY_DOUBLE ? size : BEYOND_ANY_DOUBLE);
    return end;
}

/* strtod is given the digits without their point, the one character that a locale changes. */
size_t rs_scan_real(double *value, const char *text, bool bare_exponent) {
    enum { KEPT_DIGITS = 40 };
    char plain[KEPT_DIGITS + 24] = "0";
    size_t length = 1;
    long exponent = 0;
    bool point = false;
    const char *at = text;
    for (; is_digit(*at) || (*at == '.' && !point); at++) {
        if (*at == '.') {
            point = true;
        } else if (length > KEPT_DIGITS) {
            exponent += !point;
        } else {
            plain[length] = *at;
            length += length > 1 || *at != '0';
            exponent -= point;
        }
    }
    if (at == text + point)
        return 0;
    at = scan_exponent(&exponent, at, bare_exponent);
    snprintf(plain + length, sizeof plain - length, "e%ld", exponent);
    *value = strtod(plain, NULL);
    return (size_t)(at - text);
}

bool rs_has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot + 1, extension) == 0;
}

void rs_free_strings(char **strings, int count) {
    for (int k = 0; strings && k < count; k++)
        free(strings[k]);
    free((void *)strings);
}
