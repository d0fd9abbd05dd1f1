#include "integrate/problems/kpp_sample.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "integrate/problems/plain_text.h"

/* What KPP-Standalone runs with where a sample does not say, and KPP's own first step. */
static const double DURATION = 900, ABSOLUTE_TOLERANCE = 1e-2, FIRST_STEP = 1e-5;

#define SAME_MODEL "; name the model that the cells were saved from"

void rs_kpp_sample_init(rs_kpp_sample *s, const rs_kpp_model *model, const char *model_path,
                        const char *folder) {
    *s = (rs_kpp_sample){.model = model,
                         .model_path = model_path,
                         .folder = folder,
                         .concentrations = RS_NEW(double, model->species_count),
                         .tolerances = RS_NEW(double, model->species_count),
                         .rates = RS_NEW(double, model->equation_count)};
}

void rs_kpp_sample_clear(rs_kpp_sample *s) {
    rs_kpp_order_clear(&s->order);
    free(s->concentrations);
    free(s->tolerances);
    free(s->rates);
}

static const char *after_spaces(const char *at) {
    return at + strspn(at, " \t");
}

/* Reads up to a comma or the end of the line. NaN marks what is not yet read, so a value that is
 * not finite is stored as infinity. */
static rs_status read_value(double *value, rs_kpp_sample *s, const char **text, rs_error *error) {
    const char *start = after_spaces(*text), *at = start + (*start == '-' || *start == '+');
    size_t length = rs_scan_real(value, at, true);
    if (!length && (*at == '*' || !strncasecmp(at, "nan", 3) || !strncasecmp(at, "inf", 3))) {
        *value = INFINITY;
        length = strcspn(at, ",\n");
    }
    *text = after_spaces(at + length);
    if (!length || !strchr(",\n", **text))
        return rs_fail(error, RS_BAD_INPUT, "'%.*s' is not a number",
                       (int)fmin(40, (double)strcspn(start, "\n")), start);
    *value = *start == '-' ? -*value : *value;
    if (!isfinite(*value))
        s->kind = RS_SAMPLE_NOT_FINITE;
    return RS_OK;
}

static rs_status read_species(rs_kpp_sample *s, const char *name, size_t length, const char *at,
                              rs_error *error) {
    const int species = rs_kpp_find_species(s->model, name, length);
    if (species < 0 && (*name == 'P' || *name == 'L') && rs_has_extension(s->model_path, "eqn")) {
        s->families++;
        return RS_OK;
    }
    if (species < 0)
        return rs_fail(error, RS_BAD_INPUT, "the species %.*s is not in %s" SAME_MODEL, (int)length,
                       name, s->model_path);
    if (!isnan(s->concentrations[species]))
        return rs_fail(error, RS_BAD_INPUT, "%.*s is given twice", (int)length, name);
    const rs_status status = read_value(&s->concentrations[species], s, &at, error);
    if (status != RS_OK || *at != ',' || strchr(",\n", *(at = after_spaces(at + 1))))
        return status;
    if (read_value(&s->tolerances[species], s, &at, error) != RS_OK)
        return RS_BAD_INPUT;
    return s->tolerances[species] > 0
               ? RS_OK
               : rs_fail(error, RS_BAD_INPUT, "an absolute tolerance must be positive");
}

static rs_status read_numbered_species(rs_kpp_sample *s, long number, const char *at,
                                       rs_error *error) {
    if (!s->order.path && rs_read_kpp_order(&s->order, s->model_path, s->folder, error) != RS_OK)
        return RS_BAD_INPUT;
    if (number < 1 || number > s->order.count)
        return rs_fail(error, RS_BAD_INPUT, "this is species %ld, but %s names %d" SAME_MODEL,
                       number, s->order.path, s->order.count);
    const char *name = s->order.names[number - 1];
    return read_species(s, name, strlen(name), at, error);
}

static rs_status read_rate(rs_kpp_sample *s, long number, const char *at, rs_error *error) {
    if (number < 1 || number > s->model->equation_count)
        return rs_fail(error, RS_BAD_INPUT,
                       "this is rate constant %ld, but %s has %d equations" SAME_MODEL, number,
                       s->model_path, s->model->equation_count);
    if (!isnan(s->rates[number - 1]))
        return rs_fail(error, RS_BAD_INPUT, "rate constant %ld is given twice", number);
    const rs_status status = read_value(&s->rates[number - 1], s, &at, error);
    if (status == RS_OK && !strchr("\n", at[strspn(at, ", \t")]))
        return rs_fail(error, RS_BAD_INPUT, "a rate constant is one number, with a decimal point");
    return status;
}

/* The rates A are not used, and older samples hold rubbish there. */
static rs_status read_numbered(rs_kpp_sample *s, char letter, long number, const char *at,
                               rs_error *error) {
    return letter == 'C'   ? read_numbered_species(s, number, at, error)
           : letter == 'R' ? read_rate(s, number, at, error)
                           : RS_OK;
}

/* "NAME, value". The species come first, and one of them may be called R1 or A1. */
static rs_status read_named(rs_kpp_sample *s, const char *name, size_t length, const char *at,
                            rs_error *error) {
    const int species = isnan(s->rates[0]) ? rs_kpp_find_species(s->model, name, length) : -1;
    const bool numbered =
        length > 1 && strchr("CRA", *name) && strspn(name + 1, "0123456789") == length - 1;
    if (numbered && (species < 0 || !isnan(s->concentrations[species])))
        return read_numbered(s, *name, strtol(name + 1, NULL, 10), at, error);
    return read_species(s, name, length, at, error);
}

static rs_status read_header_line(rs_kpp_sample *s, const char *line, rs_error *error) {
    const struct {
        const char *label;
        double *value;
    } fields[] = {{"KPP H val", &s->first_step},
                  {"Init KPP Timestep", &s->first_step},
                  {"Chemistry operator timestep", &s->duration}};
    const char *colon = line + strcspn(line, ":\n"), *at = colon + 1;
    for (int k = 0; *colon == ':' && k < RS_COUNT(fields); k++)
        if (strncasecmp(line, fields[k].label, strlen(fields[k].label)) == 0)
            return read_value(fields[k].value, s, &at, error);
    return RS_OK;
}

/* `table` tells whether the heading "Name, Value" has passed, and `values` whether a value has. */
typedef struct {
    bool table, values;
} progress;

static rs_status read_line(rs_kpp_sample *s, progress *seen, const char *line, rs_error *error) {
    const size_t length = rs_name_length(line);
    const char *next = after_spaces(line + length);
    if (length == 1 && strchr("CRA", *line) && *next == '(') {
        char *end;
        const long number = strtol(next + 1, &end, 10);
        const char *equals = end + strspn(end, " \t)");
        if (*equals == '=') {
            seen->values = true;
            return read_numbered(s, *line, number, equals + 1, error);
        }
    }
    if (!length || *next != ',')
        return read_header_line(s, line, error);
    if (seen->table) {
        seen->values = true;
        return read_named(s, line, length, next + 1, error);
    }
    seen->table = strncasecmp(after_spaces(next + 1), "Value", strlen("Value")) == 0;
    return RS_OK;
}

static rs_status check_complete(rs_kpp_sample *s, rs_error *error) {
    const rs_kpp_model *model = s->model;
    for (int k = 0; k < model->species_count; k++)
        if (model->species[k].used && isnan(s->concentrations[k]))
            return rs_fail(error, RS_BAD_INPUT,
                           "it lacks the species %s of %s, or is cut short" SAME_MODEL,
                           model->species[k].name, s->model_path);
    for (int k = 0; k < model->equation_count; k++)
        if (isnan(s->rates[k]))
            return rs_fail(error, RS_BAD_INPUT,
                           "it lacks rate constant %d of the %d in %s, or is cut short" SAME_MODEL,
                           k + 1, model->equation_count, s->model_path);
    if (isnan(s->first_step))
        return rs_fail(error, RS_BAD_INPUT,
                       "it has no first step, under 'KPP H val:' or 'Init KPP Timestep:'");
    if (s->first_step < 0 || s->duration <= 0)
        return rs_fail(error, RS_BAD_INPUT, "its time steps must be positive");
    s->first_step = s->first_step > 0 ? s->first_step : FIRST_STEP;
    return RS_OK;
}

rs_status rs_read_kpp_sample(rs_kpp_sample *s, const char *path, rs_error *error) {
    for (int k = 0; k < s->model->species_count; k++) {
        s->concentrations[k] = NAN;
        s->tolerances[k] = ABSOLUTE_TOLERANCE;
    }
    for (int k = 0; k < s->model->equation_count; k++)
        s->rates[k] = NAN;
    s->kind = RS_SAMPLE_USABLE;
    s->first_step = NAN;
    s->duration = DURATION;
    s->families = 0;
    char *text = rs_read_plain_text(path, error);
    if (!text)
        return RS_BAD_INPUT;
    rs_status status = RS_OK;
    progress seen = {0};
    int number = 0;
    for (const char *line = text; *line && status == RS_OK; line += *line == '\n') {
        number++;
        status = read_line(s, &seen, after_spaces(line), error);
        line += strcspn(line, "\n");
    }
    free(text);
    if (status != RS_OK)
        rs_error_prefix(error, "%s:%d", path, number);
    else if (!seen.values && isnan(s->first_step))
        s->kind = RS_SAMPLE_OTHER_TEXT;
    else if ((status = check_complete(s, error)) != RS_OK)
        rs_error_prefix(error, "%s", path);
    return status;
}
