#include "import/paste_names.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

static const char *const spellings[] = {
    [RS_WORD_NONE] = "",
    [RS_WORD_A] = "a aij amat",
    [RS_WORD_ALPHA] = "alpha alf",
    [RS_WORD_BETA] = "beta",
    [RS_WORD_GAMMA] = "gamma gam g",
    [RS_WORD_B] = "b bi bj weights bhigh",
    [RS_WORD_C] = "c cij ci",
    [RS_WORD_D] = "d",
    [RS_WORD_E] = "e er err berr berror errorweights dc db",
    [RS_WORD_F] = "f",
    [RS_WORD_H] = "h",
    [RS_WORD_M] = "m",
    [RS_WORD_BHAT] = ("bhat hatb bh bd bembed bemb bembedded embedded embeddedweights bstar bs "
                      "bbar blow bprime cprime cstar chat"),
    [RS_WORD_BTILDE] = "btilde",
    [RS_WORD_MHAT] = "mhat",
    [RS_WORD_DENSE] = "dense",
    [RS_WORD_POWERS] = "binterpt binterp p",
    [RS_WORD_ALPHA_SUMS] = "alphasums alphasum asum nodes abscissae",
    [RS_WORD_GAMMA_SUMS] = "gammasums gammasum",
    [RS_WORD_NEW_F] = "newf newfunc newfunctionevaluation",
    [RS_WORD_ORDER] = "order stepperorder",
    [RS_WORD_EMBEDDED_ORDER] = "embeddedorder errororder errorestimatororder",
    [RS_WORD_DAE_ORDER] = "daeorder",
    [RS_WORD_DENSE_ORDER] = "denseorder",
    [RS_WORD_ESTIMATOR_ORDER] = "elo estimatoroflocalorder",
    [RS_WORD_STAGES] = "stages nstages numstages s",
    [RS_WORD_NAME] = "name"};

bool rs_is_one_of(const char *word, const char *words) {
    const size_t length = strlen(word);
    while (*words) {
        size_t span = 0;
        while (words[span] && words[span] != ' ')
            span++;
        if (span == length && strncasecmp(words, word, length) == 0)
            return true;
        words += span + (words[span] == ' ');
    }
    return false;
}

int rs_precision_named(const char *word) {
    static const char *const ranks[] = {"f32 float single sp", "f64 float64 double dp",
                                        "l ld long longdouble", "q quad f128 float128 qp",
                                        "str text decimal big bigfloat"};
    for (int k = 0; k < RS_COUNT(ranks); k++)
        if (rs_is_one_of(word, ranks[k]))
            return k + 1;
    return 0;
}

static bool is_separator(char c) {
    return c == '_' || c == '.' || c == '-' || c == '>' || c == '%';
}

const char *rs_last_component(const char *name) {
    const char *last = name + strlen(name);
    while (last > name && (last[-1] == '_' || !is_separator(last[-1])))
        last--;
    return last;
}

static int digits_before(const char *text, int end) {
    int count = 0;
    while (count < end && isdigit((unsigned char)text[end - 1 - count]))
        count++;
    return count;
}

/* Takes a21, a_21, a2_1 or a_2_1 off the end, and returns where the word ends. */
static int take_subscripts(rs_name *parsed, const char *text, int end) {
    int count = digits_before(text, end);
    const int before = end - count - 1;
    if (count && count <= 2 && before > 0 && text[before] == '_' && digits_before(text, before)) {
        parsed->second = (int)strtol(text + before + 1, NULL, 10);
        end = before;
        count = digits_before(text, end);
    }
    if (count >= (int)sizeof parsed->code)
        return 0;
    memcpy(parsed->code, text + end - count, (size_t)count);
    return end - count;
}

/* The longest known word that the text ends with, separators aside. */
static void take_word(rs_name *parsed, const char *text, int first, int end) {
    char joined[32] = "", *start = joined + sizeof joined - 1;
    for (int k = end - 1; k >= first && start > joined; k--) {
        if (!is_separator(text[k]))
            *--start = text[k];
        if (is_separator(text[k]) || (k > first && !is_separator(text[k - 1])))
            continue;
        for (int word = 0; word < RS_COUNT(spellings); word++)
            if (rs_is_one_of(start, spellings[word])) {
                parsed->word = (rs_word)word;
                parsed->prefix_length = k;
            }
        if (k > first && text[k - 1] != '_')
            break;
    }
}

rs_name rs_name_parse(const char *name, const char *known_prefix) {
    rs_name parsed = {.second = -1};
    const size_t known = known_prefix ? strlen(known_prefix) : 0;
    const int first = known && strncasecmp(name, known_prefix, known) == 0 ? (int)known : 0;
    const char *underscore = strrchr(name + first, '_');
    parsed.precision = underscore ? rs_precision_named(underscore + 1) : 0;
    const int end = parsed.precision ? (int)(underscore - name) : (int)strlen(name);
    parsed.word_end = take_subscripts(&parsed, name, end);
    take_word(&parsed, name, first, parsed.word_end);
    if (parsed.code[0] && !rs_word_is_coefficient(parsed.word))
        parsed.word = RS_WORD_NONE;
    return parsed;
}
