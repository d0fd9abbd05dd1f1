#include "base/json_write.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The length of the well-formed sequence that starts at a byte above 127, or 0 (RFC 3629, 4). */
static int utf8_length(const unsigned char *s) {
    const int length = s[0] < 0xC2 ? 0 : s[0] < 0xE0 ? 2 : s[0] < 0xF0 ? 3 : s[0] < 0xF5 ? 4 : 0;
    const int least = s[0] == 0xE0 ? 0xA0 : s[0] == 0xF0 ? 0x90 : 0x80;
    const int most = s[0] == 0xED ? 0x9F : s[0] == 0xF4 ? 0x8F : 0xBF;
    for (int k = 1; k < length; k++)
        if (s[k] < (k == 1 ? least : 0x80) || s[k] > (k == 1 ? most : 0xBF))
            return 0;
    return length;
}

void rs_json_add_string(rs_text *text, const char *string) {
    static const char escaped[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt";
    rs_text_add_char(text, '"');
    for (const unsigned char *s = (const unsigned char *)string; *s;) {
        const char *escape = strchr(escaped, *s);
        const int length = *s < 0x20 ? 0 : *s < 0x80 ? 1 : utf8_length(s);
        if (escape)
            rs_text_printf(text, "\\%c", letters[escape - escaped]);
        else if (length)
            rs_text_append(text, (const char *)s, (size_t)length);
        else
            rs_text_printf(text, "\\u%04x", *s);
        s += length ? length : 1;
    }
    rs_text_add_char(text, '"');
}

static void start_line(rs_json_writer *json, int indent) {
    rs_text_printf(json->text, "\n%*s", 2 * indent, "");
}

rs_text *rs_json_put(rs_json_writer *json, const char *key) {
    if (json->depth > 0) {
        const bool lines = json->open[json->depth - 1].lines;
        const bool breaks = lines || json->new_line;
        if (json->open[json->depth - 1].has_items)
            rs_text_add(json->text, breaks ? "," : ", ");
        if (breaks)
            start_line(json, json->indent + !lines);
        json->open[json->depth - 1].has_items = true;
    }
    json->new_line = false;
    if (key) {
        rs_json_add_string(json->text, key);
        rs_text_add(json->text, ": ");
    }
    return json->text;
}

static void begin(rs_json_writer *json, const char *key, const char *brackets, bool lines) {
    if (json->depth == RS_JSON_DEPTH)
        abort(); /* the nesting is the caller's code, never a user's input */
    rs_text_add_char(rs_json_put(json, key), brackets[0]);
    json->open[json->depth].closer = brackets[1];
    json->open[json->depth].lines = lines;
    json->open[json->depth++].has_items = false;
    json->indent += lines;
}

void rs_json_begin_object(rs_json_writer *json, const char *key, rs_json_layout layout) {
    begin(json, key, "{}", layout == RS_JSON_LINES);
}

void rs_json_begin_array(rs_json_writer *json, const char *key, rs_json_layout layout) {
    begin(json, key, "[]", layout == RS_JSON_LINES);
}

void rs_json_end(rs_json_writer *json) {
    const int top = --json->depth;
    json->indent -= json->open[top].lines;
    if (json->open[top].lines && json->open[top].has_items)
        start_line(json, json->indent);
    rs_text_add_char(json->text, json->open[top].closer);
}

void rs_json_new_line(rs_json_writer *json) {
    json->new_line = true;
}

void rs_json_put_string(rs_json_writer *json, const char *key, const char *value) {
    if (value)
        rs_json_add_string(rs_json_put(json, key), value);
    else
        rs_text_add(rs_json_put(json, key), "null");
}

void rs_json_put_int(rs_json_writer *json, const char *key, long long value) {
    rs_text_printf(rs_json_put(json, key), "%lld", value);
}

void rs_json_put_bool(rs_json_writer *json, const char *key, bool value) {
    rs_text_add(rs_json_put(json, key), value ? "true" : "false");
}

void rs_json_put_real(rs_json_writer *json, const char *key, double value, int digits) {
    if (isfinite(value))
        rs_text_printf(rs_json_put(json, key), "%.*g", digits, value);
    else
        rs_text_add(rs_json_put(json, key), "null");
}
