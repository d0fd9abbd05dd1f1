/* A LaTeX document that lists the non-zero coefficients, as the appendix of a paper does. */
#include <string.h>

#include "emit/layout.h"
#include "emit/quote.h"

enum {
    DEFAULT_DIGITS = 20,
    GUARD_DIGITS = 2,
    LONGEST_FRACTION = 41,
    LINE_CHARACTERS = 92, /* digits across the page in the normal size */
    SMALL_LINE_CHARACTERS = 118,
    MOST_COLUMNS = 6,
    SYMBOL_CHARACTERS = 12
};

static const char *const symbols[RS_PART_COUNT][2] = {
    {"\\alpha", "a"},  {"\\gamma", "c"}, {NULL, "\\gamma"},      {"b", "m"},
    {"\\hat{b}", "e"}, {"d", "h"},       {"\\alpha", "\\alpha"}, {"\\gamma", "\\gamma"}};

static void add_decimal(rs_text *body, const char *decimal) {
    const int mantissa = (int)strcspn(decimal, "e");
    rs_text_printf(body, "%.*s", mantissa, decimal);
    if (decimal[mantissa])
        rs_text_printf(body, " \\cdot 10^{%s}", decimal + mantissa + 1);
}

/* A short fraction stays one. */
static void set_number(rs_number *number, const fmpq_t value, int digits) {
    rs_number_set_fmpq(number, value);
    if (!strchr(number->text, '/') || strlen(number->text) > LONGEST_FRACTION)
        rs_number_set_rounded(number, value, digits);
}

static void add_value(rs_emission *emission, const fmpq_t value) {
    rs_number number;
    rs_number_init(&number);
    set_number(&number, value, emission->string_digits);
    const char *size = number.text + (number.text[0] == '-'), *slash = strchr(size, '/');
    if (slash)
        rs_text_printf(&emission->body, "%s\\frac{%.*s}{%s}", size == number.text ? "" : "-",
                       (int)(slash - size), size, slash + 1);
    else
        add_decimal(&emission->body, number.text);
    if (!fmpq_equal(number.value, value))
        rs_emission_limit_digits(emission, emission->string_digits);
    rs_number_clear(&number);
}

static int column_count(const rs_emission *emission, rs_part part) {
    rs_number number;
    rs_number_init(&number);
    size_t widest = 0;
    for (int i = 0; i < rs_emission_rows(emission, part); i++)
        for (int j = 0; j < emission->table->stages && (j == 0 || part != RS_PART_DIAGONAL); j++) {
            set_number(&number, rs_emission_entry(emission, part, i, j), emission->string_digits);
            widest = FLINT_MAX(widest, strlen(number.text));
        }
    rs_number_clear(&number);
    return FLINT_MAX(1,
                     FLINT_MIN(MOST_COLUMNS, LINE_CHARACTERS / ((int)widest + SYMBOL_CHARACTERS)));
}

static void add_part(rs_emission *emission, const rs_syntax *syntax, rs_part part,
                     const char *key) {
    (void)syntax;
    rs_text *body = &emission->body;
    const fmpq_mat_struct *values = rs_emission_part(emission, part);
    const char *symbol = symbols[part][emission->values.form == RS_FORM_TRANSFORMED];
    const int columns = column_count(emission, part);
    int written = 0;
    rs_text_printf(body, "%% %s\n\\begin{align*}", key);
    for (int i = 0; i < fmpq_mat_nrows(values); i++)
        for (int j = 0; j < fmpq_mat_ncols(values); j++) {
            const bool last = i == fmpq_mat_nrows(values) - 1 && j == fmpq_mat_ncols(values) - 1;
            if (rs_part_is_matrix(part) && fmpq_is_zero(fmpq_mat_entry(values, i, j)) &&
                (written || !last))
                continue;
            rs_text_add(body, written == 0 ? "\n" : written % columns ? " &\n" : " \\\\\n");
            rs_text_add(body, symbol);
            if (rs_part_is_matrix(part))
                rs_text_printf(body, "_{%d,%d}", i + 1, j + 1);
            else if (part != RS_PART_DIAGONAL)
                rs_text_printf(body, "_{%d}", j + 1);
            rs_text_add(body, " &= ");
            add_value(emission, fmpq_mat_entry(values, i, j));
            written++;
        }
    rs_text_add(body, "\n\\end{align*}\n");
}

static int default_digits(const rs_emission *emission) {
    if (!emission->digits)
        return DEFAULT_DIGITS;
    const int given = FLINT_MAX(rs_tableau_written_digits(emission->table), emission->digits);
    const bool converted = emission->values.form != emission->table->form;
    return FLINT_MIN(given + (converted ? GUARD_DIGITS : 0), DEFAULT_DIGITS);
}

static void add_command(rs_text *body, const char *command, const char *string) {
    rs_text_printf(body, "\\newcommand{\\%s}{", command);
    rs_quote_latex(body, string);
    rs_text_add(body, "}\n");
}

static void write_latex(rs_emission *emission) {
    rs_text *body = &emission->body;
    if (!emission->asked_digits)
        emission->string_digits = default_digits(emission);
    const int width = emission->string_digits + SYMBOL_CHARACTERS;
    if (width > SMALL_LINE_CHARACTERS)
        rs_emission_note(emission, "Numbers of %d digits are wider than the page.",
                         emission->string_digits);
    rs_text_add(body, "\\documentclass{article}\n\\usepackage{amsmath}\n\\usepackage{geometry}\n"
                      "\\geometry{margin=2cm}\n");
    add_command(body, "methodname", emission->table->name);
    add_command(body, "methodsource", emission->table->source);
    rs_text_printf(body,
                   "\\allowdisplaybreaks\n\\begin{document}\n\\section*{\\methodname}\n"
                   "\\methodsource\n\n"
                   "\\noindent Coefficients in the %s form. Entries of a matrix that are not "
                   "listed are zero. A Greek letter with one index is a row sum of the classical "
                   "form.%s\n%s",
                   rs_form_name(emission->values.form),
                   emission->fault ? " This table has a fault." : "",
                   width > LINE_CHARACTERS ? "\\scriptsize\n" : "");
    rs_layout_each_part(emission, NULL, add_part);
    rs_text_add(body, "\\end{document}\n");
}

const rs_output_format rs_format_latex = {
    .name = "latex", .comment = "%", .any_magnitude = true, .write = write_latex};
