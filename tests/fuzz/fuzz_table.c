#include "rowsmith/import.h"
#include "tests/fuzz/fuzz.h"

static void write_and_read_back(const rs_tableau *table) {
    char *json = rs_tableau_json(table);
    rs_tableau *again;
    rs_error error;
    const rs_status status =
        rs_tableau_load_text(&again, json, strlen(json), "out", &(rs_load_options){0}, &error);
    promise(status == RS_OK || strstr(error.message, "limit"), error.message);
    rs_tableau_free(again);
    rs_free(json);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    /* The length picks the flags, so that seeds are plain files. */
    const rs_load_options options = {.scheme =
                                         size % 8 < 4 ? RS_SCHEME_AUTO : (rs_scheme)(size % 4),
                                     .form = size % 7 < 5 ? RS_FORM_AUTO : (rs_form)(size % 7 - 4),
                                     .table = size % 3 ? "1" : NULL};
    rs_tableau *table, *converted;
    rs_error error;
    if (rs_tableau_load_text(&table, (const char *)data, size, "in", &options, &error) != RS_OK) {
        promise(!table && error.status == RS_BAD_INPUT && strncmp(error.message, "in:", 3) == 0,
                error.message);
        return 0;
    }
    for (rs_form form = RS_FORM_CLASSICAL; form <= RS_FORM_TRANSFORMED; form++)
        if (rs_tableau_convert(&converted, table, form, NULL) == RS_OK) {
            write_and_read_back(converted);
            rs_tableau_free(converted);
        }
    rs_tableau_free(table);
    return 0;
}
