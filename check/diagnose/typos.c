#include "check/diagnose/typos.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum { SPARE_DIGITS = 4 }; /* a simple number must match this many more, or it is chance */

const char *rs_typo_text(rs_typo typo) {
    static const char *const texts[RS_TYPO_NONE + 1] = {
        "one digit is wrong",          "the sign is wrong",
        "two digits are swapped",      "the decimal point is lost or misplaced",
        "a digit is missing or extra", "the fraction is a near miss",
        "it has too few digits"};
    return texts[typo];
}

/* The edit of the given number that comes nearest to the estimate, if any is within the ball. */
typedef struct {
    const rs_number *given;
    fmpq_t target, reach; /* the midpoint, and the distance to beat */
    rs_number best, trial;
    rs_typo typo;
} editor;

static void offer_trial(editor *e, rs_typo typo) {
    fmpq_t distance;
    fmpq_init(distance);
    fmpq_sub(distance, e->trial.value, e->target);
    fmpq_abs(distance, distance);
    const int comparison = fmpq_cmp(distance, e->reach);
    if ((comparison < 0 || (comparison == 0 && typo < e->typo)) &&
        !fmpq_equal(e->trial.value, e->given->value)) {
        fmpq_swap(e->reach, distance);
        rs_number_set(&e->best, &e->trial);
        e->typo = typo;
    }
    fmpq_clear(distance);
}

/* Offers the text with `removed` characters at `at` replaced by `inserted`. */
static void offer_edit(editor *e, int at, int removed, const char *inserted, rs_typo typo) {
    const char *text = rs_number_text(e->given);
    char *edited = rs_format("%.*s%s%s", at, text, inserted, text + at + removed);
    if (rs_number_parse(&e->trial, edited, NULL) == RS_OK)
        offer_trial(e, typo);
    free(edited);
}

static void offer_edits_at(editor *e, int at) {
    const char *text = rs_number_text(e->given) + at;
    const bool digit = isdigit((unsigned char)text[0]);
    for (char other[2] = "0"; other[0] <= '9'; other[0]++) {
        if (digit)
            offer_edit(e, at, 1, other, RS_TYPO_DIGIT);
        if (strlen(rs_number_text(e->given)) > 2 && (at > 0 || !strchr("+-", text[0])))
            offer_edit(e, at, 0, other, RS_TYPO_LENGTH);
    }
    if (digit)
        offer_edit(e, at, 1, "", RS_TYPO_LENGTH);
    if (digit && isdigit((unsigned char)text[1]))
        offer_edit(e, at, 2, (const char[]){text[1], text[0], '\0'}, RS_TYPO_SWAP);
    if (digit && text[1] == '.' && isdigit((unsigned char)text[2]))
        offer_edit(e, at, 3, (const char[]){text[2], '.', text[0], '\0'}, RS_TYPO_SWAP);
    if (digit && at > 0 && !strchr(rs_number_text(e->given), '/'))
        offer_edit(e, at, 0, ".", RS_TYPO_POINT);
    if (text[0] == '-' || text[0] == '+')
        offer_edit(e, at, 1, text[0] == '+' ? "-" : at ? "+" : "", RS_TYPO_SIGN);
    else if (at == 0)
        offer_edit(e, at, 0, "-", RS_TYPO_SIGN);
}

static double log10_of(const fmpq_t value) {
    arb_t ball;
    arb_init(ball);
    arb_set_fmpq(ball, value, 64);
    const double result = rs_arb_log10(ball);
    arb_clear(ball);
    return result;
}

static void offer_shifted_point(editor *e) {
    const double shift = round(log10_of(e->target) - log10_of(e->given->value));
    if (!(fabs(shift) < 2e5))
        return;
    const char *text = rs_number_text(e->given);
    fmpq_t value;
    fmpq_init(value);
    rs_fmpq_power_of_ten(value, (slong)shift);
    fmpq_mul(value, value, e->given->value);
    if (strchr(text, '/'))
        rs_number_set_fmpq(&e->trial, value);
    else
        rs_number_set_rounded(&e->trial, value, (int)strlen(text));
    if (!e->given->irrational)
        offer_trial(e, RS_TYPO_POINT);
    fmpq_clear(value);
}

/* In a long decimal, the size of the error says where to look. */
static void offer_edits(editor *e, double log10_error) {
    enum { SHORT = 40, LONGEST_FORMULA = 200, NEAR = 5 };
    const char *text = rs_number_text(e->given);
    const int length = (int)strlen(text);
    const bool everywhere = length <= (strpbrk(text, "/(") ? LONGEST_FORMULA : SHORT);
    const double place = (double)strspn(text, "+-0.") + log10_of(e->given->value) - log10_error;
    for (int at = 0; at <= length; at++)
        if (everywhere || at < NEAR || at > length - NEAR || fabs(at - place) < NEAR)
            offer_edits_at(e, at);
}

static bool find_short_decimal(rs_number *result, const fmpq_t target, const arb_t estimate) {
    enum { LONGEST = 10 };
    const double known = log10_of(target) - rs_mag_log10(arb_radref(estimate));
    for (int digits = 1; digits <= LONGEST && digits + SPARE_DIGITS <= known; digits++) {
        rs_number_set_rounded(result, target, digits);
        if (arb_contains_fmpq(estimate, result->value))
            return true;
    }
    return arb_contains_zero(estimate) && rs_number_parse(result, "0", NULL) == RS_OK;
}

static bool find_simple_fraction(rs_number *result, const fmpq_t target, const fmpq_t radius) {
    fmpq_t low, high;
    fmpq_init(low);
    fmpq_init(high);
    fmpq_sub(low, target, radius);
    fmpq_add(high, target, radius);
    fmpq_simplest_between(low, low, high);
    const bool simple =
        2 * fmpz_dlog(fmpq_denref(low)) / log(10) + SPARE_DIGITS <= -log10_of(radius);
    if (simple) {
        char *text = fmpq_get_str(NULL, 10, low);
        if (rs_number_parse(result, text, NULL) != RS_OK)
            rs_number_set_fmpq(result, low);
        flint_free(text);
    }
    fmpq_clear(low);
    fmpq_clear(high);
    return simple;
}

/* A final zero or two are digits; more are padding. */
static bool is_rounding(const rs_number *given, double log10_error) {
    const char *text = rs_number_text(given), *end = text + strcspn(text, "eEdD");
    int zeros = 0;
    while (end - zeros > text && end[-zeros - 1] == '0')
        zeros++;
    const int digits = given->digits + (zeros <= 2 ? zeros : 0);
    const double last_place = floor(log10_of(given->value)) + 1 - digits;
    return given->digits >= 3 && log10_error < last_place - 1e-6;
}

static rs_typo choose(rs_number *meant, editor *e, const arb_t estimate, rs_accuracy accuracy) {
    const bool exact = accuracy.digits == 0, fraction = strchr(rs_number_text(e->given), '/');
    fmpq_t error, radius;
    fmpq_init(error);
    fmpq_init(radius);
    fmpq_sub(error, e->target, e->given->value);
    const double log10_error = log10_of(error);
    fmpq_set(radius, e->reach);
    offer_edits(e, log10_error);
    if (!arb_contains_zero(estimate))
        offer_shifted_point(e);
    bool found = (!fraction || arb_contains_zero(estimate)) &&
                 find_short_decimal(meant, e->target, estimate);
    if (!found && e->typo != RS_TYPO_NONE && fraction && fmpz_is_one(fmpq_denref(e->best.value))) {
        rs_number_set_fmpq(meant, e->best.value); /* 1, not 2/2 */
    } else if (!found && e->typo != RS_TYPO_NONE) {
        rs_number_set(meant, &e->best);
    } else if (!found) {
        found = (exact || fraction) && find_simple_fraction(meant, e->target, radius);
        if (!found)
            rs_number_set_rounded(meant, e->target, exact ? RS_DOUBLE_DIGITS : accuracy.digits);
        if (found && fraction && log10_error < log10_of(e->target) - 1.5)
            e->typo = RS_TYPO_FRACTION;
    }
    fmpq_clear(error);
    fmpq_clear(radius);
    return is_rounding(e->given, log10_error) ? RS_TYPO_ROUNDED : e->typo;
}

rs_typo rs_restore(rs_number *meant, const rs_number *given, const arb_t estimate,
                   rs_accuracy accuracy) {
    editor e = {.given = given, .typo = RS_TYPO_NONE};
    fmpq_init(e.target);
    fmpq_init(e.reach);
    rs_number_init(&e.best);
    rs_number_init(&e.trial);
    arf_get_fmpq(e.target, arb_midref(estimate));
    mag_get_fmpq(e.reach, arb_radref(estimate));
    const rs_typo typo = choose(meant, &e, estimate, accuracy);
    fmpq_clear(e.target);
    fmpq_clear(e.reach);
    rs_number_clear(&e.best);
    rs_number_clear(&e.trial);
    return typo;
}
