#include "base/status.h"

#include "base/flint.h"
#include "base/text.h"

void rs_error_set(rs_error *error, rs_status status, const char *format, ...) {
    if (!error)
        return;
    rs_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&text, format, arguments);
    va_end(arguments);
    error->status = status;
    snprintf(error->message, sizeof error->message, "%s", rs_text_string(&text));
    rs_text_clear(&text);
}

void rs_error_prefix(rs_error *error, const char *format, ...) {
    if (!error)
        return;
    rs_text place = {0};
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&place, format, arguments);
    va_end(arguments);
    rs_error_set(error, error->status, "%s: %s", rs_text_string(&place), error->message);
    rs_text_clear(&place);
}

const char *rs_version(void) {
    return RS_VERSION;
}

void rs_thread_cleanup(void) {
    flint_cleanup();
}
