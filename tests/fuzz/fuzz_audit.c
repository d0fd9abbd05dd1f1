/* The two files that steer an audit: the baseline and .gitignore. */
#include "base/gitignore.h"
#include "report/audit/baseline.h"
#include "tests/fuzz/fuzz.h"

static void write_and_read_back(const rs_baseline *baseline) {
    char *text = rs_baseline_text(baseline);
    rs_baseline again;
    promise(rs_baseline_parse(&again, text, "out", NULL) == RS_OK, "a baseline reads back");
    char *second = rs_baseline_text(&again);
    promise(again.count == baseline->count && strcmp(text, second) == 0, "it is unchanged");
    rs_baseline_clear(&again);
    free(second);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = rs_format("%.*s", (int)size, (const char *)data);
    rs_baseline baseline;
    rs_error error;
    if (rs_baseline_parse(&baseline, text, "in", &error) == RS_OK)
        write_and_read_back(&baseline);
    else
        promise(strncmp(error.message, "in:", 3) == 0, error.message);
    rs_baseline_clear(&baseline);
    rs_gitignore ignore = {0};
    rs_gitignore_add(&ignore, text, 1);
    rs_gitignore_matches(&ignore, "/src/a/a/a/a/a/a/tables.c", size % 2);
    rs_gitignore_truncate(&ignore, 0);
    free(text);
    return 0;
}
