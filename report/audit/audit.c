/* The audit of files and folders, and its summary. */
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/walk.h"
#include "report/audit/languages.h"
#include "report/audit/list.h"
#include "report/diagnostic_line.h"
#include "rowsmith/audit_files.h"

/* How often each of a few names occurs. */
typedef struct {
    struct tally_item {
        char *name;
        int count;
    } * items;
    int count;
} tally;

struct rs_audit {
    rs_audit_counts counts;
    rs_audit_list list;
    tally kinds, languages;
    char *baseline; /* its path, or NULL */
    bool updated;
    int new_tables, elsewhere; /* not in the baseline; in it, but outside the audited paths */
};

typedef struct {
    rs_audit *audit;
    const rs_audit_options *options;
    rs_baseline_file baseline;
    rs_baseline present;
} audit_run;

static void tally_add(tally *t, const char *name) {
    int k = 0;
    while (k < t->count && strcmp(t->items[k].name, name) != 0)
        k++;
    if (k == t->count) {
        RS_GROW(struct tally_item, t->items, t->count);
        t->items[t->count++] = (struct tally_item){rs_copy_string(name), 0};
    }
    t->items[k].count++;
}

static void tally_clear(tally *t) {
    for (int k = 0; k < t->count; k++)
        free(t->items[k].name);
    free(t->items);
}

static void count_table(rs_audit *audit, const rs_audited_table *table) {
    rs_audit_counts *counts = &audit->counts;
    if (table->found.kind)
        tally_add(&audit->kinds, table->found.kind);
    counts->other_kinds += table->found.kind != NULL;
    counts->sound += table->record->status == RS_SOUND;
    counts->faulty += table->record->status == RS_FAULTY;
    counts->unread += table->record->status == RS_UNREAD && !table->found.kind;
    counts->regressions += rs_is_regression(table->change);
    audit->new_tables += table->change == RS_NEW_TABLE;
}

/* A method of another kind is not recorded, and matters only where it was a table before. */
static void add_table(audit_run *run, const char *path, rs_imported_table found) {
    rs_error error;
    rs_report *report = NULL;
    if (found.table && rs_check(&report, found.table, run->options->check, &error) != RS_OK)
        found.reason = error.message;
    char *recorded_path = run->options->baseline ? rs_baseline_path(&run->baseline, path) : NULL;
    rs_table_record record = rs_table_record_of(recorded_path, found.name, report);
    rs_audited_table table = {.file = strcmp(path, "-") == 0 ? "<stdin>" : path,
                              .found = found,
                              .report = report,
                              .record = &record};
    if (run->options->update_baseline && !found.kind)
        rs_baseline_add(&run->present, &record);
    else if (run->options->baseline && !run->options->update_baseline)
        table.change = rs_baseline_match(&table.accepted, &run->baseline, &record);
    if (found.kind && !table.accepted)
        table.change = RS_NO_BASELINE;
    count_table(run->audit, &table);
    rs_audit_list_add(&run->audit->list, &table);
    rs_table_record_clear(&record);
    free(recorded_path);
    rs_report_free(report);
}

/* Returns the number of tables. A file that cannot be read counts as one that is unread, unless it
 * is merely some file of a folder, and its extension promises nothing. */
static int add_file(audit_run *run, const char *path, bool named) {
    rs_error error;
    rs_import *import = NULL;
    if (rs_import_file(&import, path, run->options->import, &error) != RS_OK) {
        if (!named && !rs_import_reads_path(path) && !rs_is_folder(path))
            return 0;
        add_table(run, path, (rs_imported_table){.name = "", .reason = error.message});
        return 1;
    }
    const int count = rs_import_count(import);
    for (int k = 0; k < count; k++)
        add_table(run, path, *rs_import_at(import, k));
    rs_import_free(import);
    return count;
}

static void list_folder(rs_walk *files, audit_run *run, const char *folder) {
    const rs_audit_options *options = run->options;
    rs_walk walk = {.exclude = options->exclude, .no_ignore = options->no_ignore};
    rs_walk_folder(&walk, folder);
    for (int k = 0; k < walk.count; k++) {
        const char *path = walk.paths[k], *language = rs_unread_language(path);
        if (language)
            tally_add(&run->audit->languages, language);
        else if (!options->baseline || !rs_path_same_file(path, options->baseline))
            rs_walk_add(files, strcmp(path, "-") == 0 ? "./-" : path);
        run->audit->counts.other_languages += language != NULL;
    }
    run->audit->counts.ignored += walk.ignored;
    rs_walk_clear(&walk);
}

static bool is_among(const char *path, const char *const *paths, int count) {
    while (count > 0 && strcmp(paths[count - 1], path) != 0)
        count--;
    return count > 0;
}

static rs_status add_paths(audit_run *run, const char *const *paths, int count, rs_error *error) {
    rs_walk files = {0};
    for (int k = 0; k < count; k++)
        if (rs_is_folder(paths[k]))
            list_folder(&files, run, paths[k]);
        else
            rs_walk_add(&files, paths[k]);
    rs_audit_counts *counts = &run->audit->counts;
    counts->files = files.count;
    rs_status status = RS_OK;
    for (int k = 0; k < files.count && status == RS_OK; k++) {
        const char *path = files.paths[k];
        const int tables = add_file(run, path, is_among(path, paths, count));
        counts->files_done++;
        if (run->options->progress &&
            run->options->progress(counts, path, tables, run->options->context))
            status = rs_fail(error, RS_INTERRUPTED, "the audit was stopped");
    }
    rs_walk_clear(&files);
    return status;
}

static void add_gone_table(audit_run *run, const rs_table_record *accepted) {
    char *folder = rs_path_folder(run->options->baseline);
    char *file = strcmp(folder, ".") == 0 ? rs_copy_string(accepted->file)
                                          : rs_format("%s/%s", folder, accepted->file);
    const rs_audited_table table = {
        .file = file,
        .found = {.name = accepted->name,
                  .reason = "the baseline records this table, but it is no longer found"},
        .record = &(rs_table_record){.status = RS_UNREAD},
        .change = RS_GONE};
    rs_audit_list_add(&run->audit->list, &table);
    run->audit->counts.regressions++;
    free(file);
    free(folder);
}

/* An update keeps the records of files that this audit did not look at. */
static rs_status finish_baseline(audit_run *run, const char *const *paths, int count,
                                 rs_error *error) {
    for (int k = 0; k < run->baseline.accepted.count; k++) {
        const rs_table_record *accepted = &run->baseline.accepted.records[k];
        if (run->baseline.matched[k])
            continue;
        if (!rs_baseline_covers(&run->baseline, accepted, paths, count)) {
            rs_baseline_add(&run->present, accepted);
            run->audit->elsewhere++;
        } else if (!run->options->update_baseline) {
            add_gone_table(run, accepted);
        }
    }
    if (!run->options->update_baseline)
        return RS_OK;
    char *text = rs_baseline_text(&run->present);
    const rs_status status = rs_write_file(run->options->baseline, text, error);
    free(text);
    return status;
}

/* A mistyped path must not be recorded as an unread table, and so be accepted from then on. */
static rs_status open_baseline(audit_run *run, const char *const *paths, int count,
                               rs_error *error) {
    const rs_audit_options *options = run->options;
    if (!options->baseline)
        return options->update_baseline
                   ? rs_fail(error, RS_BAD_INPUT, "--update-baseline needs --baseline FILE")
                   : RS_OK;
    for (int k = 0; k < count && options->update_baseline; k++)
        if (access(paths[k], R_OK) != 0)
            return rs_fail_errno(error, paths[k], "cannot open");
    if (options->update_baseline && rs_check_writable(options->baseline, error) != RS_OK)
        return RS_IO_ERROR;
    return rs_baseline_file_read(&run->baseline, options->baseline, options->update_baseline,
                                 error);
}

rs_status rs_audit_files(rs_audit **audit, const char *const *paths, int count,
                         const rs_audit_options *options, rs_error *error) {
    static const rs_audit_options defaults;
    audit_run run = {.audit = RS_NEW(rs_audit, 1), .options = options ? options : &defaults};
    rs_audit_list_init(&run.audit->list);
    run.audit->baseline = rs_copy_string(run.options->baseline);
    run.audit->updated = run.options->update_baseline;
    rs_status status = open_baseline(&run, paths, count, error);
    if (status == RS_OK)
        status = add_paths(&run, paths, count, error);
    if (status == RS_OK)
        status = finish_baseline(&run, paths, count, error);
    rs_audit_list_finish(&run.audit->list);
    rs_baseline_file_clear(&run.baseline);
    rs_baseline_clear(&run.present);
    *audit = status == RS_OK ? run.audit : NULL;
    if (!*audit)
        rs_audit_free(run.audit);
    return status;
}

void rs_audit_free(rs_audit *audit) {
    if (!audit)
        return;
    rs_audit_list_clear(&audit->list);
    tally_clear(&audit->kinds);
    tally_clear(&audit->languages);
    free(audit->baseline);
    free(audit);
}

const rs_audit_counts *rs_audit_totals(const rs_audit *audit) {
    return &audit->counts;
}

int rs_audit_exit_status(const rs_audit *audit) {
    const rs_audit_counts *counts = &audit->counts;
    if (audit->baseline)
        return counts->regressions > 0;
    return counts->faulty ? 1 : counts->unread || !(counts->sound + counts->other_kinds) ? 2 : 0;
}

char *rs_audit_json(const rs_audit *audit) {
    return rs_copy_string(rs_text_string(&audit->list.json));
}

static const char *plural(int count) {
    return count == 1 ? "" : "s";
}

static void add_tally(rs_text *text, const tally *t) {
    for (int k = 0; k < t->count; k++)
        rs_text_printf(text, "%s%d %s", k ? ", " : " (", t->items[k].count, t->items[k].name);
    rs_text_add(text, ")\n");
}

static void add_baseline_summary(rs_text *text, const rs_audit *audit) {
    const int regressions = audit->counts.regressions;
    rs_add_printable(text, "baseline %s: ", audit->baseline);
    if (audit->updated)
        rs_text_add(text, "written");
    else if (regressions)
        rs_text_printf(text, "%d table%s worse or gone, which --update-baseline would accept",
                       regressions, regressions == 1 ? " is" : "s are");
    else
        rs_text_add(text, "no table is worse or gone");
    if (audit->new_tables)
        rs_text_printf(text, "; %d not yet recorded", audit->new_tables);
    if (audit->elsewhere)
        rs_text_printf(text, "; %d outside these paths", audit->elsewhere);
    rs_text_add_char(text, '\n');
}

static void add_summary(rs_text *text, const rs_audit *audit) {
    const rs_audit_counts *c = &audit->counts;
    const int tables = c->sound + c->faulty + c->unread;
    if (c->other_kinds) {
        rs_text_printf(text, "not judged: %d method%s of another kind", c->other_kinds,
                       plural(c->other_kinds));
        add_tally(text, &audit->kinds);
    }
    if (c->other_languages) {
        rs_text_printf(text, "not read: %d source file%s in another language", c->other_languages,
                       plural(c->other_languages));
        add_tally(text, &audit->languages);
    }
    if (c->ignored)
        rs_text_printf(text, "not read: %d path%s that .gitignore names\n", c->ignored,
                       plural(c->ignored));
    if (c->unread || c->other_languages)
        rs_text_add(text, "`rowsmith probe` finds the order of a solver that cannot be read\n");
    rs_text_printf(text, "%d table%s in %d file%s: %d sound, %d faulty, %d unread\n", tables,
                   plural(tables), c->files, plural(c->files), c->sound, c->faulty, c->unread);
    if (audit->baseline)
        add_baseline_summary(text, audit);
}

char *rs_audit_text(const rs_audit *audit, bool verbose) {
    rs_text text = {0};
    if (audit->list.findings.length)
        rs_text_printf(&text, "%s\n", rs_text_string(&audit->list.findings));
    if (verbose && audit->list.row_count)
        rs_audit_list_add_rows(&text, &audit->list);
    add_summary(&text, audit);
    return rs_text_take(&text);
}
