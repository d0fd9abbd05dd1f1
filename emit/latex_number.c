#include "emit/latex_number.h"

#include <string.h>

/* In characters. A fraction that we computed is of no use once it is longer than a decimal. */
enum { LONGEST_COMPUTED_FRACTION = 41, LONGEST_GIVEN_FRACTION = 160, LONGEST_CLOSED_FORM = 60 };

/* NULL if the entry is computed. */
static const rs_number *given_number(const rs_emission *emission, rs_position at) {
    const rs_tableau *table = emission->table;
    const bool kept =
        emission->values.form == table->form || rs_part_within(at.part) >= RS_PART_ALPHA_SUMS;
    return kept && at.row < rs_tableau_array(table, at.part)->rows
               ? &rs_tableau_at(table, at)->number
               : NULL;
}

/* Short, and of whole numbers and square roots only. */
static bool is_plain_closed_form(const rs_number *number) {
    const char *text = rs_number_text(number);
    return number->irrational && strstr(text, "sqrt(") && strlen(text) <= LONGEST_CLOSED_FORM &&
           !text[strspn(text, "0123456789+-*/() sqrt")];
}

static int add_closed_form(rs_text *text, const char *formula) {
    unsigned long long roots = 0; /* a bit for each open bracket, set if it is a root's */
    int width = 0;
    for (const char *at = formula; *at; at++, width++) {
        const bool root = strncmp(at, "sqrt(", strlen("sqrt(")) == 0;
        if (root || *at == '*')
            rs_text_add(text, root ? "\\sqrt{" : " \\cdot ");
        else if (*at == ')' && roots & 1)
            rs_text_add_char(text, '}');
        else
            rs_text_add_char(text, *at);
        roots = root || *at == '(' ? roots << 1 | root : *at == ')' ? roots >> 1 : roots;
        at += root ? strlen("sqrt") : 0;
        width += root || strchr("+-", *at);
    }
    return width;
}

static int add_fraction(rs_text *text, const char *fraction) {
    const bool negative = *fraction == '-';
    const char *top = fraction + negative, *bottom = strchr(top, '/') + 1;
    const int top_length = (int)(bottom - 1 - top);
    rs_text_printf(text, "%s\\frac{%.*s}{%s}", negative ? "-" : "", top_length, top, bottom);
    return FLINT_MAX(top_length, (int)strlen(bottom)) + 2 * negative;
}

static int add_decimal(rs_text *text, const char *decimal) {
    const int mantissa = (int)strcspn(decimal, "e");
    rs_text_printf(text, "%.*s", mantissa, decimal);
    if (decimal[mantissa])
        rs_text_printf(text, " \\cdot 10^{%s}", decimal + mantissa + 1);
    return (int)strlen(decimal) + (decimal[mantissa] ? 3 : 0);
}

int rs_latex_add_entry(rs_text *text, rs_emission *emission, rs_position at) {
    const rs_number *given = given_number(emission, at);
    if (given && is_plain_closed_form(given))
        return add_closed_form(text, given->text);
    const fmpq *value = rs_emission_entry(emission, at.part, at.row, at.column);
    const bool fraction =
        given ? !given->digits && !given->irrational : !rs_tableau_written_digits(emission->table);
    rs_number number;
    rs_number_init(&number);
    (fraction ? rs_number_set_fraction : rs_number_set_fmpq)(&number, value);
    if (!strchr(number.text, '/') ||
        (given && !fraction && given->digits > RS_LONGEST_EXACT_DECIMAL) ||
        strlen(number.text) >
            (given && fraction ? LONGEST_GIVEN_FRACTION : LONGEST_COMPUTED_FRACTION))
        rs_number_set_rounded(&number, value, emission->string_digits);
    if (!fmpq_equal(number.value, value))
        rs_emission_limit_digits(emission, emission->string_digits);
    const int width = (strchr(number.text, '/') ? add_fraction : add_decimal)(text, number.text);
    rs_number_clear(&number);
    return width;
}
