/* The one writer of JSON. It sets the commas, quotes and brackets, and its output is valid UTF-8
 * whatever bytes a string holds. cJSON does not print our numbers, since it changes their digits.
 *
 * `key` names a member of the open object, and is NULL in an array and at the top. */
#ifndef RS_BASE_JSON_WRITE_H
#define RS_BASE_JSON_WRITE_H

#include <stdbool.h>

#include "base/text.h"

enum { RS_JSON_DEPTH = 16 };

/* An object or array is on one line, or has a line for each of its items. */
typedef enum { RS_JSON_INLINE, RS_JSON_LINES } rs_json_layout;

/* Start with {.text = &text}; the writer appends to that text. */
typedef struct {
    rs_text *text;
    int depth, indent;
    bool new_line;
    struct {
        char closer;
        bool lines, has_items;
    } open[RS_JSON_DEPTH];
} rs_json_writer;

void rs_json_begin_object(rs_json_writer *json, const char *key, rs_json_layout layout);
void rs_json_begin_array(rs_json_writer *json, const char *key, rs_json_layout layout);

/* Closes the innermost object or array. */
void rs_json_end(rs_json_writer *json);

/* Puts the next item on a new line, also where the layout is inline. */
void rs_json_new_line(rs_json_writer *json);

/* NULL is written as null. */
void rs_json_put_string(rs_json_writer *json, const char *key, const char *value);
void rs_json_put_int(rs_json_writer *json, const char *key, long long value);
void rs_json_put_bool(rs_json_writer *json, const char *key, bool value);

/* With `digits` significant digits; 17 read back exactly. NaN and infinity are written as null. */
void rs_json_put_real(rs_json_writer *json, const char *key, double value, int digits);

/* Starts an item and returns the text, to which the caller appends one JSON value, such as a number
 * that is rounded in a chosen direction. */
rs_text *rs_json_put(rs_json_writer *json, const char *key);

/* Appends a quoted, escaped string. A byte that is no part of UTF-8 is taken as Latin-1. */
void rs_json_add_string(rs_text *text, const char *string);

#endif
