/* Tables in source code, typeset text and spreadsheets. All are brought to assignments first. */
#include <string.h>
#include <strings.h>

#include "base/limits.h"
#include "base/memory.h"
#include "import/paste_assemble.h"
#include "import/paste_parser.h"
#include "import/read.h"
#include "import/typeset/layout.h"
#include "import/typeset/notation.h"
#include "tableau/choose.h"

enum { MOST_COPIES = 8 };

typedef struct {
    const char *origin;
    const rs_load_options *options;
    rs_error *error;
    rs_marker marker;
    rs_scope scope;
    rs_candidate *candidates;
    int count;
    slong budget;
} reader;

static void forget(reader *r) {
    for (int k = 0; k < r->count; k++)
        free(r->candidates[k].name);
    free(r->candidates);
    r->candidates = NULL;
    r->count = 0;
    rs_scope_clear(&r->scope);
}

static rs_status search(reader *r, const char *text) {
    forget(r);
    const rs_status status = rs_parse_statements(&r->scope, text, r->origin, r->error);
    if (status == RS_OK)
        r->count = rs_find_candidates(&r->candidates, &r->scope, &r->marker);
    return status;
}

static bool starts_as_latex(const char *text) {
    for (text += strspn(text, " \t\n"); *text == '%'; text += strspn(text, " \t\n"))
        text += strcspn(text, "\n");
    return *text == '\\' || *text == '$';
}

/* Source code comes first, since its comments may hold anything. */
static rs_status find_candidates(reader *r, const char *text) {
    char *plain = rs_plain_from_unicode(text);
    rs_status status = starts_as_latex(plain) ? RS_OK : search(r, plain);
    if (status == RS_OK && r->count == 0 &&
        (starts_as_latex(plain) || rs_looks_like_latex(plain))) {
        char *converted = rs_plain_from_latex(plain);
        free(plain);
        plain = converted;
        status = search(r, plain);
    }
    rs_text assignments = {0};
    if (status == RS_OK && r->count == 0) {
        status = rs_layout_to_assignments(&assignments, plain, r->origin, r->error);
        if (status == RS_OK)
            status = search(r, rs_text_string(&assignments));
    }
    rs_text_clear(&assignments);
    free(plain);
    if (status == RS_OK && r->count == 0)
        return rs_fail(
            r->error, RS_BAD_INPUT,
            "%s:1: found no table: no JSON, no assignment to a matrix such as A, alpha or "
            "a21, and no rows in Butcher's layout",
            r->origin);
    return status;
}

static rs_status assemble(reader *r, rs_tableau **table, const rs_candidate *candidate,
                          rs_error *error) {
    rs_assembly assembly = {
        .build = {.origin = r->origin, .error = error, .labels = true, .budget = r->budget},
        .scope = &r->scope,
        .candidate = candidate,
        .marker = &r->marker,
        .options = r->options};
    const rs_status status = rs_assemble(table, &assembly);
    r->budget = assembly.build.budget;
    return status;
}

/* The length of a name such as rodas_f64 without its precision. */
static size_t stem_length(const char *name) {
    const char *underscore = strrchr(name, '_');
    return underscore && rs_precision_named(underscore + 1) ? (size_t)(underscore - name)
                                                            : strlen(name);
}

/* A prefix that the file states is its user's text, and says nothing of precision. */
static int precision_of(const reader *r, const rs_candidate *candidate) {
    const char *suffix = candidate->name + stem_length(candidate->name);
    const int named = *suffix && !r->marker.prefix ? rs_precision_named(suffix + 1)
                                                   : candidate->matrix->parsed.precision;
    return named ? named : rs_precision_named("double");
}

static bool may_be_copies(const rs_candidate *a, const rs_candidate *b) {
    const size_t length = stem_length(a->name);
    if (!a->named && !b->named)
        return a->group == b->group;
    return length == stem_length(b->name) && strncasecmp(a->name, b->name, length) == 0;
}

/* Functions of one name may hold one table in two types, or two different tables. */
static bool are_copies(reader *r, const rs_candidate *a, const rs_candidate *b) {
    if (!may_be_copies(a, b) || precision_of(r, a) != precision_of(r, b))
        return may_be_copies(a, b);
    if (r->scope.groups[b->group].continues)
        return false;
    rs_tableau *first = NULL, *second = NULL;
    const bool alike = assemble(r, &first, a, NULL) == RS_OK &&
                       assemble(r, &second, b, NULL) == RS_OK && rs_tables_resemble(first, second);
    rs_tableau_free(first);
    rs_tableau_free(second);
    return alike;
}

typedef struct {
    const rs_candidate *copies[MOST_COPIES];
    int count;
} family;

static int find_families(reader *r, family *families) {
    int count = 0;
    for (int k = 0; k < r->count; k++) {
        family *last = count ? &families[count - 1] : NULL;
        if (!last || last->count == MOST_COPIES || r->budget < RS_NUMBER_BUDGET / 2 ||
            !are_copies(r, last->copies[0], &r->candidates[k]))
            last = &families[count++];
        last->copies[last->count++] = &r->candidates[k];
    }
    r->budget = RS_NUMBER_BUDGET;
    return count;
}

/* Tables that follow one another in one routine become ROCOE-1, ROCOE-2. */
static void number_namesakes(reader *r, const family *families, int count) {
    for (int first = 0, end = 1; first < count; first = end++) {
        while (end < count &&
               strcmp(families[end].copies[0]->name, families[first].copies[0]->name) == 0)
            end++;
        for (int k = first; k < end && end - first > 1; k++) {
            rs_candidate *candidate = &r->candidates[families[k].copies[0] - r->candidates];
            char *name = rs_format("%s-%d", candidate->name, k - first + 1);
            free(candidate->name);
            candidate->name = name;
        }
    }
}

static void add_note(rs_tableau *table, char *note) {
    char *reading = rs_format("%s; %s", table->reading, note);
    free(table->reading);
    free(note);
    table->reading = reading;
}

typedef struct {
    rs_tableau *table;
    int precision, digits;
} copy;

static int compare_precise_first(const void *left, const void *right) {
    const copy *a = left, *b = right;
    return a->precision != b->precision ? b->precision - a->precision : b->digits - a->digits;
}

/* Reads the most precise copy, and holds the others against it. */
static rs_status read_family(reader *r, rs_tableau **table, const family *f) {
    copy copies[MOST_COPIES] = {{0}};
    rs_status status = RS_OK;
    for (int k = 0; k < f->count && status == RS_OK; k++) {
        status = assemble(r, &copies[k].table, f->copies[k], r->error);
        if (status != RS_OK)
            break;
        const int digits = rs_tableau_written_digits(copies[k].table);
        copies[k].precision = precision_of(r, f->copies[k]);
        copies[k].digits = digits ? digits : RS_MAX_DIGITS;
        if (copies[k].table->stages != copies[0].table->stages)
            status = rs_fail(r->error, RS_BAD_INPUT,
                             "%s:%d: the copies of this table differ in their number of stages",
                             r->origin, f->copies[k]->matrix->block.line);
    }
    if (status == RS_OK && f->count > 1) {
        rs_tableau *others[MOST_COPIES];
        int precisions[MOST_COPIES];
        qsort(copies, (size_t)f->count, sizeof *copies, compare_precise_first);
        for (int k = 1; k < f->count; k++) {
            others[k - 1] = copies[k].table;
            precisions[k - 1] = copies[k].precision;
        }
        rs_compare_copies(copies[0].table, others, precisions, f->count - 1);
        add_note(copies[0].table, rs_format("compared with %d less precise %s", f->count - 1,
                                            f->count > 2 ? "copies" : "copy"));
    }
    for (int k = status == RS_OK; k < f->count; k++)
        rs_tableau_free(copies[k].table);
    *table = status == RS_OK ? copies[0].table : NULL;
    return status;
}

static void describe(const reader *r, rs_tableau *table, const rs_candidate *candidate,
                     bool alone) {
    const char *extension = strrchr(r->origin, '.');
    free(table->name);
    if (alone && r->marker.name)
        table->name = rs_copy_string(r->marker.name);
    else if (candidate->named)
        table->name = rs_format("%.*s", (int)stem_length(candidate->name), candidate->name);
    else
        table->name = rs_name_from_origin(r->origin);
    if (r->scope.whole_division_line && extension &&
        rs_is_one_of(extension, ".c .h .cc .cpp .hpp .cxx .cu .f .for .f90 .f95 .f03 .f08 .java"))
        add_note(table,
                 rs_format("a quotient of whole numbers on line %d is read as a fraction, but "
                           "a compiler rounds it to a whole number",
                           r->scope.whole_division_line));
}

static rs_status read_chosen(reader *r, rs_tableau **table) {
    family *families = RS_NEW(family, r->count);
    rs_choice *choices = RS_NEW(rs_choice, r->count);
    const int count = find_families(r, families);
    number_namesakes(r, families, count);
    for (int k = 0; k < count; k++)
        choices[k] =
            (rs_choice){families[k].copies[0]->name, families[k].copies[0]->matrix->block.line};
    if (count == 1 && r->marker.name)
        choices[0].name = r->marker.name;
    int chosen;
    rs_status status =
        rs_choose_table(&chosen, choices, count, r->options->table, r->origin, r->error);
    if (status == RS_OK)
        status = read_family(r, table, &families[chosen]);
    if (status == RS_OK && *table)
        describe(r, *table, families[chosen].copies[0], count == 1);
    free(choices);
    free(families);
    return status;
}

rs_status rs_tableau_read_pasted(rs_tableau **table, const char *text, const char *origin,
                                 const rs_load_options *options, rs_error *error) {
    reader r = {.origin = origin, .options = options, .error = error, .budget = RS_NUMBER_BUDGET};
    rs_status status = rs_marker_read(&r.marker, text, origin, error);
    r.scope.known_prefix = r.marker.prefix;
    if (status == RS_OK)
        status = find_candidates(&r, text);
    if (status == RS_OK)
        status = read_chosen(&r, table);
    forget(&r);
    rs_marker_clear(&r.marker);
    return status;
}
