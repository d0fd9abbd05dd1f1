/* Tolerant JSON input over cJSON.
 *
 * Bare numbers arrive as strings, so that no digit passes through a double. Comments and trailing
 * commas are accepted, keys ignore case and surrounding spaces, and a repeated key is an error. */
#ifndef RS_BASE_JSON_H
#define RS_BASE_JSON_H

#include <stdbool.h>

#include <cJSON.h>

#include "base/number.h"
#include "base/text.h"

typedef struct {
    cJSON *root;
    const char *origin;            /* borrowed; names the document in messages */
    const char *const *name_lists; /* see rs_json_parse_names */
} rs_json;

/* `text` is UTF-8. Call rs_json_clear whether or not it succeeds. */
rs_status rs_json_parse(rs_json *json, const char *text, const char *origin, rs_error *error);

/* The same, where the members called `name_lists`, which ends with NULL, are objects whose keys are
 * the user's own names. Those may differ in case alone. */
rs_status rs_json_parse_names(rs_json *json, const char *text, const char *origin,
                              const char *const *name_lists, rs_error *error);
void rs_json_clear(rs_json *json);

/* Both count from 1. */
int rs_json_line(const cJSON *node);
int rs_json_column(const cJSON *node);

/* The member, or NULL if it is absent or null. */
const cJSON *rs_json_member(const cJSON *object, const char *key);

/* Fails with RS_BAD_INPUT and "origin:line: " before the message. */
#define rs_json_fail(error, json, node, ...)                                                       \
    (rs_error_set(error, RS_BAD_INPUT, __VA_ARGS__),                                               \
     rs_error_prefix(error, "%s:%d", (json)->origin, rs_json_line(node)), RS_BAD_INPUT)

/* Each leaves the result alone if the member is absent. */
rs_status rs_json_get_int(int *result, const rs_json *json, const cJSON *object, const char *key,
                          int least, int most, rs_error *error);
rs_status rs_json_get_string(const char **result, const rs_json *json, const cJSON *object,
                             const char *key, rs_error *error);

/* `name` is what a message calls the node. */
rs_status rs_json_number(rs_number *result, const rs_json *json, const cJSON *node,
                         const char *name, rs_error *error);

#endif
