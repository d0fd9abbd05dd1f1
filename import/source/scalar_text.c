/* The text of a computed number: its literal, a fraction, a closed form or a long decimal. */
#include "import/source/scalar.h"

enum { SHOWN_DIGITS = 80 };

static void write_plain(rs_text *text, const rs_scalar *x) {
    rs_number number;
    rs_number_init(&number);
    if (x->irrational || fmpq_height_bits(x->value) > RS_EXACT_BITS)
        rs_number_set_rounded(&number, x->value, SHOWN_DIGITS);
    else
        rs_number_set_fmpq(&number, x->value);
    rs_text_add(text, number.text);
    rs_number_clear(&number);
}

/* `binding` is 0 in a sum, 1 before * or /, and 2 after them. */
static void write_closed_form(rs_text *text, const rs_scalar *x, int binding) {
    const bool leaf = !x->irrational || x->text;
    const bool compound = x->text
                              ? x->text[strspn(x->text, "0123456789.eE")] != '\0'
                              : fmpq_sgn(x->value) < 0 || (binding > 1 && !rs_scalar_is_whole(x));
    const bool bracket =
        leaf ? binding > 0 && compound
             : x->operation != 'r' && binding > (strchr("*/", x->operation) != NULL);
    rs_text_add(text, bracket ? "(" : "");
    if (leaf && x->text) {
        rs_text_add(text, x->text);
    } else if (leaf) {
        write_plain(text, x);
    } else if (strchr("nr", x->operation)) {
        rs_text_add(text, x->operation == 'n' ? "-" : "sqrt(");
        write_closed_form(text, x->left, x->operation == 'n');
        rs_text_add(text, x->operation == 'n' ? "" : ")");
    } else {
        const bool product = strchr("*/", x->operation);
        write_closed_form(text, x->left, product);
        rs_text_printf(text, product ? "%c" : " %c ", x->operation);
        write_closed_form(text, x->right, product + 1);
    }
    rs_text_add(text, bracket ? ")" : "");
}

static void set_number(rs_calculator *c, rs_number *number, const rs_scalar *x) {
    rs_text text = {0};
    const bool quotient = !x->irrational && x->operation == '/' && x->left->text &&
                          x->right->text && !x->digits && rs_scalar_is_whole(x->left) &&
                          rs_scalar_is_whole(x->right) && !rs_scalar_is_whole(x);
    if (x->text || (x->irrational && x->terms)) {
        write_closed_form(&text, x, 0);
    } else if (quotient) { /* 1/2 stays a fraction */
        char *fraction = fmpq_get_str(NULL, 10, x->value);
        rs_text_add(&text, fraction);
        flint_free(fraction);
    } else {
        write_plain(&text, x);
    }
    number->text = (char *)rs_arena_name(c->arena, rs_text_string(&text));
    const bool small = fmpq_height_bits(x->value) < FLINT_BITS - 2; /* it then owns no memory */
    fmpq *value = small ? number->value : rs_arena_fraction(rs_arena_lasting(c->arena));
    fmpq_set(value, x->value);
    *number->value = *value;
    number->irrational = x->irrational;
    number->digits = x->digits;
    c->steps -= (long)text.length / 16;
    rs_text_clear(&text);
}

const rs_source_number *rs_scalar_show(rs_calculator *c, const rs_scalar *x) {
    if (x->shown)
        return x->shown;
    rs_source_number *shown = RS_MAKE(
        rs_arena_lasting(c->arena), rs_source_number, .place = x->place, .literal = x->literal,
        .wide = x->type == RS_REAL && (x->single_error || !rs_fits_single(x->value)),
        .single_error = x->single_error, .filled = x->filled, .remarks = x->remarks);
    set_number(c, &shown->number, x);
    if (x->meant && !fmpq_equal(x->meant->value, x->value))
        shown->meant = &rs_scalar_show(c, x->meant)->number;
    return ((rs_scalar *)x)->shown = shown;
}
