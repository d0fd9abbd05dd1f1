#include "report/audit/regressions.h"

#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/walk.h"

const char *rs_baseline_change_name(rs_baseline_change change) {
    static const char *const names[] = {NULL,           "known",      "new", "new-fault",
                                        "newly-unread", "lost-order", "gone"};
    return names[change];
}

rs_status rs_baseline_file_read(rs_baseline_file *baseline, const char *path, bool may_be_missing,
                                rs_error *error) {
    char *folder = rs_path_folder(path);
    *baseline = (rs_baseline_file){.folder = rs_real_folder(folder)};
    free(folder);
    if (access(path, F_OK) != 0)
        return may_be_missing ? RS_OK
                              : rs_fail(error, RS_IO_ERROR,
                                        "%s: no such baseline; --update-baseline writes it", path);
    rs_text text = {0};
    rs_status status = rs_read_file(&text, path, error);
    if (status == RS_OK && strlen(rs_text_string(&text)) < text.length)
        status =
            rs_fail(error, RS_BAD_INPUT, "%s:1: this is no baseline, which is UTF-8 text", path);
    if (status == RS_OK)
        status = rs_baseline_parse(&baseline->accepted, rs_text_string(&text), path, error);
    baseline->matched = RS_NEW(bool, baseline->accepted.count);
    rs_text_clear(&text);
    return status;
}

void rs_baseline_file_clear(rs_baseline_file *baseline) {
    rs_baseline_clear(&baseline->accepted);
    free(baseline->matched);
    free(baseline->folder);
}

/* A folder gets a last slash. A link to a file keeps its own name. */
static char *absolute(const char *path) {
    if (rs_is_folder(path))
        return rs_real_folder(path);
    const char *slash = strrchr(path, '/');
    char *folder = rs_path_folder(path), *real = rs_real_folder(folder);
    char *result = rs_format("%s%s", real, slash ? slash + 1 : path);
    free(real);
    free(folder);
    return result;
}

char *rs_baseline_path(const rs_baseline_file *baseline, const char *path) {
    char *real = absolute(path);
    size_t common = 0;
    for (size_t k = 0; real[k] && real[k] == baseline->folder[k]; k++)
        common = real[k] == '/' ? k + 1 : common;
    rs_text relative = {0};
    for (const char *at = baseline->folder + common; *at; at++)
        rs_text_add(&relative, *at == '/' ? "../" : "");
    rs_text_add(&relative, real + common);
    free(real);
    return rs_text_take(&relative);
}

static rs_baseline_change change_from(const rs_table_record *accepted,
                                      const rs_table_record *present) {
    for (int k = 0; k < present->fault_count; k++)
        if (!rs_table_record_has_fault(accepted, present, k))
            return RS_NEW_FAULT;
    if (present->status == RS_UNREAD)
        return accepted && accepted->status == RS_UNREAD ? RS_KNOWN : RS_NEWLY_UNREAD;
    if (!accepted)
        return RS_NEW_TABLE;
    char *lost = rs_table_record_lost_orders(accepted, present);
    const rs_baseline_change change = lost ? RS_LOST_ORDER : RS_KNOWN;
    free(lost);
    return change;
}

rs_baseline_change rs_baseline_match(const rs_table_record **accepted, rs_baseline_file *baseline,
                                     const rs_table_record *present) {
    *accepted = NULL;
    for (int k = 0; k < baseline->accepted.count && !*accepted; k++) {
        const rs_table_record *record = &baseline->accepted.records[k];
        if (baseline->matched[k] || strcmp(record->name, present->name) != 0 ||
            strcmp(record->file, present->file) != 0)
            continue;
        baseline->matched[k] = true;
        *accepted = record;
    }
    return change_from(*accepted, present);
}

bool rs_baseline_covers(const rs_baseline_file *baseline, const rs_table_record *record,
                        const char *const *paths, int count) {
    char *path = rs_format("%s%s", baseline->folder, record->file), *real = absolute(path);
    bool covered = access(path, F_OK) != 0;
    for (int k = 0; k < count && !covered; k++) {
        char *audited = absolute(paths[k]);
        covered = strncmp(real, audited, strlen(audited) + !rs_is_folder(paths[k])) == 0;
        free(audited);
    }
    free(real);
    free(path);
    return covered;
}
