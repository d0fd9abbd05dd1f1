/* Finds the format, checks the table, and has the format write it. */
#include "rowsmith/emit.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "emit/alternatives.h"
#include "emit/preamble.h"
#include "emit/quote.h"
#include "emit/read_back.h"
#include "emit/verdict.h"

enum { MOST_LOST_DIGITS = 4, FEWEST_STATED_DIGITS = 3 };

static const rs_output_format *const formats[] = {
    &rs_format_c,     &rs_format_petsc,  &rs_format_odeint, &rs_format_sundials, &rs_format_fortran,
    &rs_format_kpp,   &rs_format_python, &rs_format_julia,  &rs_format_matlab,   &rs_format_rust,
    &rs_format_latex, &rs_format_kpp_c,  &rs_format_micm,   &rs_format_scipy,    &rs_format_gsl};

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

/* Refuses a table that the target cannot hold, unless a small change there makes room. */
static rs_status check_fit(rs_emission *emission, const rs_output_format *format, rs_error *error) {
    if (format->fit)
        emission->fit = format->fit(emission->table, emission->digits);
    if (emission->fit.misfit == RS_FITS || emission->fit.misfit >= RS_MISFIT_STAGES)
        return RS_OK;
    char *alternatives = rs_bundled_alternatives(format, emission->table->scheme);
    rs_error_set(error, RS_UNSUPPORTED, "%s. %s", emission->fit.reason, alternatives);
    free(alternatives);
    return RS_UNSUPPORTED;
}

/* A transformed step needs no products with the Jacobian, and a classical da step no sums at all
 * for the differential equations. */
static rs_form fastest_form(const rs_tableau *table) {
    return rs_descriptor(table)->linearises == RS_LINEARISES_ALL &&
                   rs_tableau_can_transform(table, NULL) == RS_OK
               ? RS_FORM_TRANSFORMED
               : RS_FORM_CLASSICAL;
}

static rs_status choose_form(rs_form *form, const rs_tableau *table, const rs_output_format *format,
                             rs_error *error) {
    const rs_form usual = format->form == RS_DEFAULT_OWN_FORM      ? table->form
                          : format->form == RS_ONLY_CLASSICAL_FORM ? RS_FORM_CLASSICAL
                                                                   : fastest_form(table);
    if (format->form >= RS_ONLY_FASTEST_FORM && *form && *form != usual)
        return rs_fail(error, RS_UNSUPPORTED, "%s holds this table in the %s form only",
                       format->target, rs_form_name(usual));
    *form = *form ? *form : usual;
    return *form == RS_FORM_TRANSFORMED ? rs_tableau_can_transform(table, error) : RS_OK;
}

static rs_status check_magnitudes(const rs_emission *emission, rs_error *error) {
    for (rs_part part = 0; part < RS_PAIR_PART_COUNT; part++)
        for (int i = 0; i < rs_emission_rows(emission, part); i++)
            for (int j = 0; j < fmpq_mat_ncols(rs_emission_part(emission, part)); j++)
                if (!rs_literal_fits_double(rs_emission_entry(emission, part, i, j)))
                    return rs_fail(error, RS_UNSUPPORTED,
                                   "the entry in row %d, column %d of %s is outside the range of "
                                   "a double",
                                   i + 1, j + 1,
                                   rs_part_key(rs_part_within(part), emission->values.form));
    return RS_OK;
}

static void choose_name(rs_emission *emission, const rs_output_format *format, const char *asked) {
    emission->name =
        rs_quote_identifier(asked ? asked : emission->table->name, !asked && !format->keeps_case);
    if (asked && strcmp(asked, emission->name) != 0)
        rs_emission_note(emission, "The name given is not fit for identifiers, so they use %s.",
                         emission->name);
}

/* What the target cannot hold is said first: mending a fault would not help with that. */
static rs_status write_body(rs_emission *emission, const rs_output_format *format, bool force,
                            rs_error *error) {
    if (!format->any_magnitude && check_magnitudes(emission, error) != RS_OK)
        return RS_UNSUPPORTED;
    if (emission->fault && !force)
        return rs_fail(error, RS_FAULT, "the table has a fault: %s", emission->fault);
    format->write(emission);
    if (emission->fit.misfit) {
        char *alternatives = rs_bundled_alternatives(format, emission->table->scheme);
        rs_emission_note(emission, "%s.", alternatives);
        free(alternatives);
    }
    return RS_OK;
}

static rs_status finish(char **text, rs_emission *emission, const rs_output_format *format,
                        bool force, rs_error *error) {
    rs_text file = {0};
    rs_preamble_add(&file, emission, format);
    rs_text_add(&file, rs_text_string(&emission->body));
    if (emission->fault)
        rs_text_printf(&emission->notes, "The table has a fault: %s\n", emission->fault);
    const rs_original original = {emission->table, &emission->found, emission->fault,
                                  emission->digits, emission->left_out};
    const rs_status status = rs_read_back(&emission->notes, file.data, &original, force, error);
    if (status == RS_OK)
        *text = rs_text_take(&file);
    rs_text_clear(&file);
    return status;
}

static void emission_clear(rs_emission *emission) {
    free(emission->name);
    free(emission->fault);
    rs_text_clear(&emission->body);
    rs_text_clear(&emission->notes);
    rs_text_clear(&emission->usage);
}

static rs_status emit(char **text, char **notes, const rs_tableau *table,
                      const rs_output_format *format, const rs_emit_options *options,
                      int lost_digits, rs_error *error) {
    rs_emission emission = {
        .table = table, .stages = table->stages, .asked_digits = options->digits};
    rs_form form = options->form;
    rs_status status = rs_emission_check(&emission, format, error);
    if (status == RS_OK)
        status = check_fit(&emission, format, error);
    if (status == RS_OK)
        status = choose_form(&form, table, format, error);
    if (status != RS_OK) {
        emission_clear(&emission);
        return status;
    }
    choose_name(&emission, format, options->name);
    rs_emission_set_values(&emission, form);
    if (lost_digits) {
        rs_emission_limit_digits(&emission, options->digits - lost_digits);
        rs_emission_note(&emission, "Rounded to %d digits, the table is good for only %d.",
                         options->digits, emission.digits);
    }
    status = write_body(&emission, format, options->force, error);
    if (status == RS_OK)
        status = finish(text, &emission, format, options->force, error);
    if (status == RS_OK && notes)
        *notes = rs_text_take(&emission.notes);
    rs_fractions_clear(&emission.values);
    emission_clear(&emission);
    return status;
}

rs_status rs_emit(char **text, char **notes, const rs_tableau *table, const char *format_name,
                  const rs_emit_options *options, rs_error *error) {
    *text = NULL;
    if (notes)
        *notes = NULL;
    const rs_emit_options settled = options ? *options : (rs_emit_options){0};
    const rs_output_format *format;
    rs_status status = find_format(&format, format_name ? format_name : "c", error);
    if (status == RS_OK)
        status = check_options(&settled, error);
    if (status != RS_OK)
        return status;
    /* The conditions magnify the rounding of large entries, so a table that the user cuts short may
     * have to state fewer digits than it shows. */
    const int most_lost = FLINT_MIN(MOST_LOST_DIGITS, settled.digits - FEWEST_STATED_DIGITS);
    status = emit(text, notes, table, format, &settled, 0, error);
    for (int lost = 1; status == RS_UNSUPPORTED && lost <= most_lost; lost++)
        if (emit(text, notes, table, format, &settled, lost, NULL) == RS_OK)
            status = RS_OK;
    return status;
}
