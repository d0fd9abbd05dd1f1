#include "report/audit/baseline.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

#include "base/memory.h"

#define FIRST_LINE "rowsmith-baseline/1"

static const char *const order_keys[RS_RECORDED_ORDERS] = {
    "order", "embedded", "dae", "embedded-dae", "dense", "explicit", "implicit"};
static const char *const order_names[RS_RECORDED_ORDERS] = {
    "order",       "embedded order", "DAE order",     "embedded DAE order",
    "dense order", "explicit order", "implicit order"};

const char *rs_table_status_name(rs_table_status status) {
    static const char *const names[] = {"sound", "faulty", "unread"};
    return names[status];
}

static rs_table_record new_record(const char *file, const char *name, rs_table_status status) {
    rs_table_record record = {
        .file = rs_copy_string(file), .name = rs_copy_string(name), .status = status};
    for (int k = 0; k < RS_RECORDED_ORDERS; k++)
        record.orders[k] = -1;
    return record;
}

/* Takes the text over. */
static void add_fault(rs_table_record *record, char *fault) {
    RS_GROW(char *, record->faults, record->fault_count);
    record->faults[record->fault_count++] = fault;
}

/* FNV-1a over the entries as doubles, so that their spelling does not matter. */
static uint32_t checksum(const rs_tableau *table) {
    rs_text values = {0};
    rs_position cursor = {0};
    for (const rs_entry *entry; (entry = rs_tableau_next(table, &cursor));)
        rs_text_printf(&values, "%.17g ", rs_number_get_d(&entry->number));
    uint32_t hash = 2166136261U;
    for (size_t k = 0; k < values.length; k++)
        hash = (hash ^ (unsigned char)values.data[k]) * 16777619U;
    rs_text_clear(&values);
    return hash;
}

/* A fault that blames no entry could hide a second one, so it is known only for these numbers. */
static char *identify(const rs_finding *fault, const rs_tableau *table) {
    return fault->change_count
               ? rs_format("%s %s = %s", fault->kind, fault->changes->entry, fault->changes->given)
               : rs_format("%s in table %08x", fault->kind, (unsigned)checksum(table));
}

rs_table_record rs_table_record_of(const char *file, const char *name, const rs_report *report) {
    if (!report)
        return new_record(file, name, RS_UNREAD);
    rs_table_record record = new_record(file, name, report->faults.count ? RS_FAULTY : RS_SOUND);
    const rs_summary *s = &report->summary;
    const int orders[RS_RECORDED_ORDERS] = {
        s->ode_order,
        s->embedded_ode_order,
        s->dae_order,
        s->embedded_dae_order,
        s->dense_order,
        report->pair[RS_EXPLICIT] ? report->pair[RS_EXPLICIT]->summary.ode_order : -1,
        report->pair[RS_IMPLICIT] ? report->pair[RS_IMPLICIT]->summary.ode_order : -1};
    memcpy(record.orders, orders, sizeof orders);
    for (int k = 0; k < report->faults.count; k++)
        add_fault(&record, identify(&report->faults.items[k], report->given->table));
    return record;
}

void rs_table_record_clear(rs_table_record *record) {
    for (int k = 0; k < record->fault_count; k++)
        free(record->faults[k]);
    free((void *)record->faults);
    free(record->file);
    free(record->name);
}

bool rs_table_record_has_fault(const rs_table_record *accepted, const rs_table_record *present,
                               int index) {
    for (int k = 0; accepted && k < accepted->fault_count; k++)
        if (strcmp(accepted->faults[k], present->faults[index]) == 0)
            return true;
    return false;
}

char *rs_table_record_lost_orders(const rs_table_record *accepted, const rs_table_record *present) {
    rs_text text = {0};
    for (int k = 0; k < RS_RECORDED_ORDERS; k++) {
        if (present->orders[k] >= accepted->orders[k])
            continue;
        rs_text_add(&text, text.length ? ", " : "");
        if (present->orders[k] < 0)
            rs_text_printf(&text, "no %s", order_names[k]);
        else
            rs_text_printf(&text, "%s %d", order_names[k], present->orders[k]);
        rs_text_printf(&text, " instead of %d", accepted->orders[k]);
    }
    return text.length ? rs_text_take(&text) : NULL;
}

static rs_table_record *append(rs_baseline *baseline, rs_table_record record) {
    RS_GROW(rs_table_record, baseline->records, baseline->count);
    baseline->records[baseline->count] = record;
    return &baseline->records[baseline->count++];
}

void rs_baseline_add(rs_baseline *baseline, const rs_table_record *record) {
    rs_table_record *copy =
        append(baseline, new_record(record->file, record->name, record->status));
    memcpy(copy->orders, record->orders, sizeof copy->orders);
    for (int k = 0; k < record->fault_count; k++)
        add_fault(copy, rs_copy_string(record->faults[k]));
}

void rs_baseline_clear(rs_baseline *baseline) {
    for (int k = 0; k < baseline->count; k++)
        rs_table_record_clear(&baseline->records[k]);
    free(baseline->records);
    *baseline = (rs_baseline){0};
}

/* Cuts off the next field and undoes its escapes. NULL past the last. */
static char *next_field(char **rest) {
    char *field = strsep(rest, "\t"), *to = field;
    if (!field)
        return NULL;
    for (const char *at = field; *at; to++) {
        const bool escape =
            *at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]);
        const long code = escape ? strtol((const char[]){at[1], at[2], '\0'}, NULL, 16) : 0;
        *to = (char)(code ? code : *at);
        at += code ? 3 : 1;
    }
    *to = '\0';
    return field;
}

static bool parse_orders(rs_table_record *record, char *field) {
    for (char *value; (value = strsep(&field, " "));) {
        const char *key = strsep(&value, "=");
        int k = 0;
        while (k < RS_RECORDED_ORDERS && strcmp(key, order_keys[k]) != 0)
            k++;
        const size_t digits = value ? strspn(value, "0123456789") : 0;
        if (k < RS_RECORDED_ORDERS && digits >= 1 && digits <= 2 && !value[digits])
            record->orders[k] = (int)strtol(value, NULL, 10);
        else if (*key || value)
            return false;
    }
    return true;
}

/* The cause of a failure, or NULL. */
static const char *parse_line(rs_baseline *baseline, char *line) {
    const char *file = next_field(&line), *name = next_field(&line), *verdict = next_field(&line);
    if (!verdict)
        return "expected a file, a name and a verdict, with tabs between them";
    rs_table_status status = 0;
    while (status < RS_TABLE_STATUS_COUNT && strcmp(verdict, rs_table_status_name(status)) != 0)
        status++;
    if (status == RS_TABLE_STATUS_COUNT)
        return "the verdict is not sound, faulty or unread";
    rs_table_record *record = append(baseline, new_record(file, name, status));
    if (!parse_orders(record, next_field(&line)))
        return "expected orders such as 'order=4 embedded=3'";
    for (const char *fault; (fault = next_field(&line));)
        add_fault(record, rs_copy_string(fault));
    return NULL;
}

rs_status rs_baseline_parse(rs_baseline *baseline, const char *text, const char *origin,
                            rs_error *error) {
    *baseline = (rs_baseline){0};
    text += strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    char *copy = rs_copy_string(text);
    char *rest = *copy ? copy : NULL;
    const char *cause = NULL;
    int number = 0;
    for (char *line; !cause && (line = strsep(&rest, "\r\n"));) {
        if (rest && *rest == '\n' && text[rest - copy - 1] == '\r')
            rest++;
        if (++number == 1 && strcmp(line, FIRST_LINE) != 0)
            cause = "this is no baseline, whose first line is " FIRST_LINE;
        else if (number > 1 && *line && *line != '#')
            cause = parse_line(baseline, line);
    }
    free(copy);
    return cause ? rs_fail(error, RS_BAD_INPUT, "%s:%d: %s", origin, number, cause) : RS_OK;
}

static void add_field(rs_text *text, const char *before, const char *field) {
    rs_text_add(text, before);
    for (const char *at = field; *at; at++)
        if ((unsigned char)*at < ' ' || *at == '%' || (*at == '#' && at == field))
            rs_text_printf(text, "%%%02X", (unsigned)*at);
        else
            rs_text_add_char(text, *at);
}

static void add_line(rs_text *text, const rs_table_record *record) {
    add_field(text, "", record->file);
    add_field(text, "\t", record->name);
    add_field(text, "\t", rs_table_status_name(record->status));
    int listed = 0;
    for (int k = 0; k < RS_RECORDED_ORDERS; k++)
        if (record->orders[k] >= 0)
            rs_text_printf(text, "%s%s=%d", listed++ ? " " : "\t", order_keys[k],
                           record->orders[k]);
    for (int k = 0; k < record->fault_count; k++)
        add_field(text, k || listed ? "\t" : "\t\t", record->faults[k]);
    rs_text_add_char(text, '\n');
}

static int compare_lines(const void *first, const void *second) {
    return strcmp(((const rs_text *)first)->data, ((const rs_text *)second)->data);
}

char *rs_baseline_text(const rs_baseline *baseline) {
    rs_text text = {0}, *lines = RS_NEW(rs_text, baseline->count);
    for (int k = 0; k < baseline->count; k++)
        add_line(&lines[k], &baseline->records[k]);
    qsort(lines, (size_t)baseline->count, sizeof *lines, compare_lines);
    rs_text_add(&text, FIRST_LINE "\n# Written by rowsmith check --all --update-baseline: "
                                  "file, table, verdict, orders, faults.\n");
    for (int k = 0; k < baseline->count; k++) {
        rs_text_add(&text, lines[k].data);
        rs_text_clear(&lines[k]);
    }
    free(lines);
    return rs_text_take(&text);
}
