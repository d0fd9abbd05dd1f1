#include "check/probe/state.h"

#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/encoding.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/number.h"

#define SEPARATORS " \t\n,;[]()"

/* What all the words read so far show. */
typedef struct {
    double step;       /* which is exact however few digits it has */
    int digits;        /* the most in any decimal */
    double last_place; /* the value of the smallest decimal place written */
    bool single;       /* each is a single-precision number, to the places written */
    bool rounded;      /* some decimal is not exactly one */
} precision;

static double last_place(const char *word) {
    const size_t mantissa = strcspn(word, "eEdD"), whole = strcspn(word, ".");
    const double exponent = word[mantissa] ? (double)strtol(word + mantissa + 1, NULL, 10) : 0;
    return pow(10, exponent - (whole < mantissa ? (double)(mantissa - whole - 1) : 0));
}

/* Trailing zeros count, since a fixed format prints them. */
static int written_digits(const char *word) {
    int count = 0;
    for (word += strcspn(word, "123456789"); *word && !strchr("eEdD", *word); word++)
        count += *word != '.';
    return count;
}

static void note_precision(precision *seen, const char *word, const rs_number *number) {
    const double value = rs_number_get_d(number);
    const double from_single = fabs(value) < FLT_MAX ? fabs(value - (float)value) : INFINITY;
    const double place = number->digits ? last_place(word) : 0;
    seen->single &= from_single <= 0.51 * place;
    if (from_single == 0 || value == seen->step)
        return;
    /* A fraction is exact, so the arithmetic behind it is taken to be double at least. */
    seen->rounded = true;
    seen->digits =
        FLINT_MAX(seen->digits, number->digits ? written_digits(word) : RS_DOUBLE_DIGITS);
    seen->last_place = fmin(seen->last_place, place);
}

static rs_status read_word(double *value, precision *seen, const char *word, slong *budget,
                           rs_error *error) {
    const char *magnitude = word + (*word == '-' || *word == '+');
    if (strcasecmp(magnitude, "nan") == 0 || strcasecmp(magnitude, "inf") == 0 ||
        strcasecmp(magnitude, "infinity") == 0 || strcmp(word, "NA") == 0) {
        *value = NAN;
        return RS_OK;
    }
    if (strcmp(word, "jacobian") == 0)
        return rs_fail(error, RS_BAD_INPUT,
                       "the solver asked for the Jacobian, and only the table of an explicit "
                       "method can be recovered");
    rs_number number;
    rs_number_init(&number);
    const rs_status status = rs_number_parse_within(&number, word, budget, error);
    if (status == RS_OK) {
        *value = rs_number_get_d(&number);
        note_precision(seen, word, &number);
    }
    rs_number_clear(&number);
    return status;
}

static rs_status read_words(rs_printed_numbers *numbers, precision *seen, char *text,
                            rs_error *error) {
    slong budget = RS_NUMBER_BUDGET;
    for (int line = 1; text; line++) {
        char *words = strsep(&text, "\n");
        words[strcspn(words, "#")] = '\0';
        for (const char *word; (word = strsep(&words, SEPARATORS));) {
            if (!*word)
                continue;
            RS_GROW(double, numbers->values, numbers->count);
            if (read_word(&numbers->values[numbers->count++], seen, word, &budget, error)) {
                rs_error_prefix(error, "%s:%d", numbers->origin, line);
                return RS_BAD_INPUT;
            }
        }
    }
    return RS_OK;
}

static rs_status read_text(rs_text *text, const rs_probe_state *state, const char *origin,
                           rs_error *error) {
    if (!state->path == !state->text)
        return rs_fail(error, RS_BAD_INPUT, "a state needs either a path or a text");
    rs_text bytes = {0};
    if (state->text)
        rs_text_add(&bytes, state->text);
    rs_status status = state->path ? rs_read_file(&bytes, state->path, error) : RS_OK;
    if (status == RS_OK)
        status = rs_decode_text(text, rs_text_string(&bytes), bytes.length, origin, error);
    rs_text_clear(&bytes);
    return status;
}

rs_status rs_read_printed_numbers(rs_printed_numbers *numbers, const rs_probe_state *state,
                                  rs_error *error) {
    *numbers = (rs_printed_numbers){.origin = !state->path                    ? "the state"
                                              : strcmp(state->path, "-") == 0 ? "<stdin>"
                                                                              : state->path,
                                    .step = state->step == 0 ? 1 : state->step};
    if (!isfinite(numbers->step))
        return rs_fail(error, RS_BAD_INPUT, "the step is not a finite number");
    if (state->digits < 0 || state->digits > RS_DOUBLE_DIGITS)
        return rs_fail(error, RS_BAD_INPUT, "the digits must be from 1 to the limit of %d, not %d",
                       RS_DOUBLE_DIGITS, state->digits);
    rs_text text = {0};
    precision seen = {.step = numbers->step, .last_place = INFINITY, .single = true};
    rs_status status = read_text(&text, state, numbers->origin, error);
    if (status == RS_OK)
        status = read_words(numbers, &seen, text.data, error);
    rs_text_clear(&text);
    const int arithmetic = seen.single ? RS_SINGLE_DIGITS : RS_DOUBLE_DIGITS;
    numbers->digits = state->digits  ? state->digits
                      : seen.rounded ? FLINT_MIN(seen.digits, arithmetic)
                                     : arithmetic;
    numbers->resolution = fmax(seen.rounded ? seen.last_place : 0, seen.single ? FLT_MIN : DBL_MIN);
    return status;
}
