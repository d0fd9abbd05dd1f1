/* Names that the file does not define, but the language or its standard library does. */
#include "import/source/library.h"

#include <ctype.h>
#include <strings.h>

#include "base/memory.h"
#include "import/source/names.h"
#include "import/source/operators.h"

/* factor * function(argument) ^ power. Without a function the argument is pi. */
typedef struct {
    const char *names;
    const char *library_names; /* common words, which count only as a library's members */
    const char *factor, *function, *argument, *power;
} constant;

static const constant constants[] = {
    {"pi π Pi PI M_PI M_PIl M_PIq pi_v", "", "1", NULL, NULL, "1"},
    {"M_PI_2 FRAC_PI_2", "", "1/2", NULL, NULL, "1"},
    {"FRAC_PI_3", "", "1/3", NULL, NULL, "1"},
    {"M_PI_4 FRAC_PI_4", "", "1/4", NULL, NULL, "1"},
    {"FRAC_PI_6", "", "1/6", NULL, NULL, "1"},
    {"FRAC_PI_8", "", "1/8", NULL, NULL, "1"},
    {"", "tau TAU", "2", NULL, NULL, "1"},
    {"M_1_PI FRAC_1_PI inv_pi inv_pi_v", "", "1", NULL, NULL, "-1"},
    {"M_2_PI FRAC_2_PI", "", "2", NULL, NULL, "-1"},
    {"inv_sqrtpi inv_sqrtpi_v", "", "1", NULL, NULL, "-1/2"},
    {"M_2_SQRTPI FRAC_2_SQRT_PI", "", "2", NULL, NULL, "-1/2"},
    {"M_SQRT2 M_SQRT2l M_SQRT2q SQRT_2 sqrt2 sqrt2_v", "", "1", "sqrt", "2", "1"},
    {"M_SQRT1_2 M_SQRT1_2l M_SQRT1_2q FRAC_1_SQRT_2", "", "1", "sqrt", "1/2", "1"},
    {"M_SQRT3 SQRT_3 sqrt3 sqrt3_v", "", "1", "sqrt", "3", "1"},
    {"FRAC_1_SQRT_3 inv_sqrt3 inv_sqrt3_v", "", "1", "sqrt", "1/3", "1"},
    {"M_E M_El ℯ e_v", "e E", "1", "exp", "1", "1"},
    {"M_LN2 LN_2 ln2 ln2_v", "", "1", "log", "2", "1"},
    {"M_LN10 LN_10 ln10 ln10_v", "", "1", "log", "10", "1"},
    {"M_LOG2E LOG2_E log2e log2e_v", "", "1", "log", "2", "-1"},
    {"M_LOG10E LOG10_E log10e log10e_v", "", "1", "log", "10", "-1"},
    {"phi_v", "phi PHI φ golden GoldenRatio", "(1 + sqrt(5))/2", "abs", "1", "1"}};

static const rs_item *real(rs_machine *m, const char *text, rs_place place) {
    return rs_item_number(m, rs_scalar_parse(&m->calculator, text, RS_REAL, place), place);
}

static const rs_item *value_of(rs_machine *m, const constant *c, rs_place place) {
    const rs_item *x = c->function
                           ? rs_apply_function(m, c->function, real(m, c->argument, place), place)
                           : rs_item_number(m, rs_scalar_pi(&m->calculator, place), place);
    if (!rs_same(c->power, "1"))
        x = rs_operate(m, "**", x, real(m, c->power, place), false, place);
    return rs_same(c->factor, "1") ? x
                                   : rs_operate(m, "*", real(m, c->factor, place), x, false, place);
}

static bool is_library_member(rs_machine *m, const char *symbol) {
    const size_t length = (size_t)(rs_last_part(symbol) - symbol);
    return length && rs_among(rs_last_part(rs_arena_intern(m->arena, symbol, length - 1)),
                              "numbers math numpy np jnp torch sympy mpmath mp Math StrictMath "
                              "FastMath MathConstants consts");
}

static const rs_item *number_word(rs_machine *m, const char *name, rs_place place) {
    static const char *const words[][2] = {{"zero", "0"},  {"one", "1"},   {"two", "2"},
                                           {"three", "3"}, {"four", "4"},  {"five", "5"},
                                           {"six", "6"},   {"half", "0.5"}};
    for (int k = 0; k < RS_COUNT(words); k++)
        if (strcasecmp(name, words[k][0]) == 0)
            return rs_remarked(
                m, real(m, words[k][1], place), RS_REMARK_ASSUMPTION, place,
                rs_arena_format(m->arena, "%s is taken to be %s", name, words[k][1]));
    return NULL;
}

const rs_item *rs_library_constant(rs_machine *m, const rs_item *item) {
    if (!item->foreign)
        return item;
    const char *name = rs_last_part(item->symbol);
    const rs_place place = item->place;
    if (rs_among(name, "true false True False TRUE FALSE"))
        return rs_item_boolean(m, tolower((unsigned char)*name) == 't', place);
    if (rs_among(name, "None NULL nullptr null nothing newaxis"))
        return rs_item_new(m, RS_ITEM_NOTHING, place);
    for (int k = 0; k < RS_COUNT(constants); k++) {
        if (!rs_among(name, constants[k].names) &&
            !(rs_among(name, constants[k].library_names) && is_library_member(m, item->symbol)))
            continue;
        const rs_item *value = value_of(m, &constants[k], place);
        return rs_mentions(item->symbol, "f32.") ? rs_item_convert(m, value, RS_SINGLE) : value;
    }
    const rs_item *word = RS_IN(m, RS_JULIA | RS_MATLAB) ? NULL : number_word(m, name, place);
    return word ? word : item;
}
