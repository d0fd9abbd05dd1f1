/* Finds the format, checks the table, and has the format write it. */
#include "rowsmith/emit.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "diagnose/audit.h"
#include "emit/preamble.h"
#include "emit/quote.h"

static const rs_output_format *const formats[] = {
    &rs_format_c,       &rs_format_petsc, &rs_format_odeint, &rs_format_sundials,
    &rs_format_fortran, &rs_format_kpp,   &rs_format_python, &rs_format_julia,
    &rs_format_matlab,  &rs_format_rust,  &rs_format_latex};

const char *rs_emit_format(int index) {
    return index >= 0 && index < RS_COUNT(formats) ? formats[index]->name : NULL;
}

static rs_status find_format(const rs_output_format **format, const char *name, rs_error *error) {
    rs_suggestion suggestion = {.typed = name};
    for (int k = 0; k < RS_COUNT(formats); k++) {
        *format = formats[k];
        if (strcmp(name, formats[k]->name) == 0)
            return RS_OK;
        rs_suggest(&suggestion, formats[k]->name);
    }
    return rs_fail(error, RS_BAD_INPUT, "no format '%s'%s", name, suggestion.hint);
}

static rs_status check_options(const rs_emit_options *options, rs_error *error) {
    if (options->digits < 0 || options->digits > RS_MAX_DIGITS)
        return rs_fail(error, RS_BAD_INPUT, "digits must be from 1 to the limit of %d, not %d",
                       RS_MAX_DIGITS, options->digits);
    if ((unsigned)options->form > RS_FORM_TRANSFORMED)
        return rs_fail(error, RS_BAD_INPUT, "%d is not a form", (int)options->form);
    return RS_OK;
}

static rs_status choose_form(rs_form *form, const rs_tableau *table, const rs_output_format *format,
                             rs_error *error) {
    static const char *const kinds[] = {[RS_SCHEME_ROW] = "Rosenbrock-Wanner",
                                        [RS_SCHEME_DA] = "half-explicit DA",
                                        [RS_SCHEME_RK] = "Runge-Kutta"};
    if (format->scheme && format->scheme != table->scheme)
        return rs_fail(error, RS_UNSUPPORTED,
                       "%s holds a %s method (scheme %s), and this table is a %s method (scheme "
                       "%s); the formats c, fortran, python, matlab and rust hold any scheme",
                       format->target, kinds[format->scheme], rs_scheme_name(format->scheme),
                       kinds[table->scheme], rs_scheme_name(table->scheme));
    if (format->form && *form && *form != format->form)
        return rs_fail(error, RS_UNSUPPORTED, "%s holds the %s form only", format->target,
                       rs_form_name(format->form));
    if (!*form)
        *form = format->form ? format->form : table->form;
    if (*form != RS_FORM_TRANSFORMED || rs_tableau_can_transform(table, error) == RS_OK)
        return RS_OK;
    if (format->target)
        rs_error_prefix(error, "%s holds the transformed form only", format->target);
    return RS_UNSUPPORTED;
}

static int claimed_or_found(int claimed, int found) {
    return claimed ? claimed : FLINT_MAX(found, 0);
}

/* The digits that the table states or the check has judged it by; 0 if it is exact. */
static int table_digits(const rs_tableau *table, const rs_report *report) {
    const int judged = report->given->subject.standard.digits;
    const int written = rs_tableau_written_digits(table);
    if (table->digits)
        return FLINT_MIN(table->digits, judged);
    if (judged > written && !rs_tableau_is_rational(table))
        return 0; /* closed forms, which the check takes to a number of digits of its own */
    return written == judged - 1 ? written : judged;
}

/* A sound table passes on the orders that it reaches. A faulty one passes on its claims alone, so
 * that reading it back finds the same fault. */
static rs_status audit(rs_emission *emission, rs_error *error) {
    const rs_claims *claims = &emission->table->claims;
    rs_report *report;
    const rs_status status = rs_check(&report, emission->table, NULL, error);
    if (status != RS_OK)
        return status;
    const rs_summary *found = rs_report_summary(report);
    emission->orders =
        (rs_claims){claimed_or_found(claims->ode, found->ode_order),
                    claimed_or_found(claims->embedded_ode, found->embedded_ode_order),
                    claimed_or_found(claims->dae, found->dae_order),
                    claimed_or_found(claims->dense, found->dense_order)};
    emission->embedded_dae_order = FLINT_MAX(found->embedded_dae_order, 0);
    emission->digits = table_digits(emission->table, report);
    emission->fault = rs_copy_string(rs_report_fault(report, 0));
    emission->claims = emission->fault ? *claims : emission->orders;
    rs_report_free(report);
    return RS_OK;
}

static rs_status check_magnitudes(const rs_emission *emission, rs_error *error) {
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int i = 0; i < rs_emission_rows(emission, part); i++)
            for (int j = 0; j < fmpq_mat_ncols(rs_emission_part(emission, part)); j++)
                if (!rs_literal_fits_double(rs_emission_entry(emission, part, i, j)))
                    return rs_fail(error, RS_UNSUPPORTED,
                                   "the entry in row %d, column %d of %s is outside the range of "
                                   "a double",
                                   i + 1, j + 1, rs_part_key(part, emission->values.form));
    return RS_OK;
}

static void choose_name(rs_emission *emission, const char *asked) {
    emission->name = rs_quote_identifier(asked ? asked : emission->table->name, !asked);
    if (asked && strcmp(asked, emission->name) != 0)
        rs_emission_note(emission, "The name given is not fit for identifiers, so they use %s.",
                         emission->name);
}

/* What the target cannot hold is said first: mending a fault would not help with that. */
static rs_status write_body(rs_emission *emission, const rs_output_format *format, bool force,
                            rs_error *error) {
    rs_status status = format->any_magnitude ? RS_OK : check_magnitudes(emission, error);
    if (status == RS_OK)
        status = format->write(emission, error);
    if (status == RS_OK && emission->fault && !force)
        return rs_fail(error, RS_FAULT, "the table has a fault: %s", emission->fault);
    return status;
}

static void emission_clear(rs_emission *emission) {
    rs_fractions_clear(&emission->values);
    free(emission->name);
    free(emission->fault);
    rs_text_clear(&emission->body);
    rs_text_clear(&emission->notes);
    rs_text_clear(&emission->usage);
}

static rs_status emit(char **text, char **notes, const rs_tableau *table,
                      const rs_output_format *format, const rs_emit_options *options,
                      rs_error *error) {
    rs_emission emission = {
        .table = table, .stages = table->stages, .asked_digits = options->digits};
    rs_status status = audit(&emission, error);
    if (status != RS_OK)
        return status;
    choose_name(&emission, options->name);
    rs_emission_set_values(&emission, options->form);
    status = write_body(&emission, format, options->force, error);
    if (status == RS_OK) {
        rs_text file = {0};
        rs_preamble_add(&file, &emission, format);
        rs_text_add(&file, rs_text_string(&emission.body));
        *text = rs_text_take(&file);
        if (emission.fault)
            rs_text_printf(&emission.notes, "The table has a fault: %s\n", emission.fault);
        if (notes)
            *notes = rs_copy_string(rs_text_string(&emission.notes));
    }
    emission_clear(&emission);
    return status;
}

rs_status rs_emit(char **text, char **notes, const rs_tableau *table, const char *format_name,
                  const rs_emit_options *options, rs_error *error) {
    *text = NULL;
    if (notes)
        *notes = NULL;
    rs_emit_options settled = options ? *options : (rs_emit_options){0};
    const rs_output_format *format;
    rs_status status = find_format(&format, format_name ? format_name : "c", error);
    if (status == RS_OK)
        status = check_options(&settled, error);
    if (status == RS_OK)
        status = choose_form(&settled.form, table, format, error);
    return status == RS_OK ? emit(text, notes, table, format, &settled, error) : status;
}
