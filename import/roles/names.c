#include "import/roles/names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "import/notation.h"

static const char *const spellings[RS_WORD_COUNT] = {
    [RS_WORD_NONE] = "",
    [RS_WORD_A] = "a aij amat aa matrix stagematrix coupling tableau butcher",
    [RS_WORD_ALPHA] = "alpha alf alp alph alfa alphas",
    [RS_WORD_BETA] = "beta bet betas",
    [RS_WORD_GAMMA] = "gamma gam g gammas gamm",
    [RS_WORD_B] = "b bi bj bb bij",
    [RS_WORD_C] = "c cij ci cc cs",
    [RS_WORD_D] = "d",
    [RS_WORD_F] = "f",
    [RS_WORD_H] = "h",
    [RS_WORD_M] = "m",
    [RS_WORD_WEIGHTS] = "weights weight",
    [RS_WORD_EMBEDDED] = "hatb embedded embedding embed bembedded",
    [RS_WORD_DIFFERENCE] = "errorweights errweights db dc delta deltab bdelta",
    [RS_WORD_ERROR] = "e er err error errors ec ee epsilon",
    [RS_WORD_SECOND] = "bh bd bs be bt tildeb",
    [RS_WORD_DENSE] = "dense",
    [RS_WORD_POWERS] = "binterpt binterp bdense",
    [RS_WORD_NODES] = "alphasums alphasum asum nodes node abscissae abscissa abscissas",
    [RS_WORD_GAMMA_SUMS] = "gammasums gammasum",
    [RS_WORD_DIAGONAL] = "diagonal diag adiagonal adiag lambda",
    [RS_WORD_NEW_F] = "newf newfunc newfunctionevaluation",
    [RS_WORD_ORDER] = "order stepperorder methodorder odeorder orderb",
    [RS_WORD_EMBEDDED_ORDER] = ("embeddedorder orderembedded embeddingorder embedorder emborder "
                                "adaptiveorder orderhat orderbhat orderbt"),
    [RS_WORD_ERROR_ORDER] = "errororder errorestimatororder errorder ordererror",
    [RS_WORD_LOCAL_ORDER] = "elo estimatoroflocalorder",
    [RS_WORD_DAE_ORDER] = "daeorder",
    [RS_WORD_DENSE_ORDER] = "denseorder",
    [RS_WORD_P] = "p",
    [RS_WORD_Q] = "q",
    [RS_WORD_STAGES] = "stages nstages numstages nstage s",
    [RS_WORD_NAME] = "name shortname"};

/* What may follow or precede a name for weights, and what it makes of them. */
static const char WEIGHT_STEMS[] = "b c m w alpha beta weights weight";
static const char *const modifiers[RS_WORD_COUNT] = {
    [RS_WORD_WEIGHTS] = "sol solution high main",
    [RS_WORD_EMBEDDED] = "hat star embed embedded emb embedding low",
    [RS_WORD_DIFFERENCE] = "diff difference",
    [RS_WORD_ERROR] = "err error errors er eest est estimate",
    [RS_WORD_SECOND] = "tilde bar prime alt"};

static const char FILLER[] = "vec vector mat matrix array arr coeffs coeff coef coefs coefficients "
                             "coefficient tab table tableau butcher get lower data values self";

static const char *const precisions[] = {[RS_PRECISION_UNSTATED] = "",
                                         [RS_PRECISION_SINGLE] = "f32 float single sp",
                                         [RS_PRECISION_DOUBLE] = "f64 float64 double dp",
                                         [RS_PRECISION_LONG] = "l ld long longdouble",
                                         [RS_PRECISION_QUAD] = "q quad f128 float128 qp",
                                         [RS_PRECISION_TEXT] = "str text decimal big bigfloat",
                                         [RS_PRECISION_RATIONAL] = "rational exact"};

static rs_word look_up(const char *const *table, const char *text, size_t length) {
    for (rs_word word = 0; word < RS_WORD_COUNT; word++)
        if (rs_spells_one_of(text, length, table[word]))
            return word;
    return RS_WORD_NONE;
}

static rs_word modified_word(const char *text, size_t length) {
    for (size_t cut = 1; cut < length; cut++) {
        rs_word word = rs_spells_one_of(text, cut, WEIGHT_STEMS)
                           ? look_up(modifiers, text + cut, length - cut)
                           : RS_WORD_NONE;
        if (!word && cut > 2 && rs_spells_one_of(text + cut, length - cut, WEIGHT_STEMS))
            word = look_up(modifiers, text, cut);
        if (word)
            return word;
    }
    return RS_WORD_NONE;
}

/* The word that the whole text spells, perhaps with a number after it. */
static rs_word spelled_word(const char *text, size_t length, bool *numbered) {
    size_t end = length;
    while (end && isdigit((unsigned char)text[end - 1]))
        end--;
    rs_word word = look_up(spellings, text, end);
    if (!word)
        word = modified_word(text, end);
    *numbered = end < length;
    return *numbered && (!rs_word_is_coefficient(word) || length - end > 2) ? RS_WORD_NONE : word;
}

enum { MOST_TOKENS = 12 };

/* Token k is text[start[k]] up to text[start[k + 1]]. */
typedef struct {
    char text[RS_NAME_SIZE];
    int start[MOST_TOKENS + 1], count;
} tokens;

/* Words part at separators, at digits and where camel case rises. */
static size_t token_length(const char *at) {
    size_t length = 1;
    if (isdigit((unsigned char)*at))
        return strspn(at, "0123456789");
    if (strncasecmp(at, "rk", 2) == 0 && at[2] && strchr("ABCabc", at[2]) &&
        !isalpha((unsigned char)at[3]))
        return 2; /* RKA is RK and A */
    if (isupper((unsigned char)at[0]) && isupper((unsigned char)at[1])) {
        while (isupper((unsigned char)at[length]) && !islower((unsigned char)at[length + 1]))
            length++;
        return length;
    }
    while (islower((unsigned char)at[length]) || (unsigned char)at[length] >= 0x80)
        length++;
    return length;
}

static bool is_separator(char c) {
    return !isalnum((unsigned char)c) && (unsigned char)c < 0x80;
}

/* A name too long to hold keeps its end, where the word usually is. */
static void split(tokens *t, const char *at, bool keep_filler) {
    *t = (tokens){0};
    for (size_t length; *at; at += length) {
        length = is_separator(*at) ? 1 : token_length(at);
        if (is_separator(*at) || (!keep_filler && rs_spells_one_of(at, length, FILLER)) ||
            length >= RS_NAME_SIZE)
            continue;
        if (t->count == MOST_TOKENS || (size_t)t->start[t->count] + length >= RS_NAME_SIZE)
            *t = (tokens){0};
        const int start = t->start[t->count];
        for (size_t k = 0; k < length; k++)
            t->text[(size_t)start + k] = (char)tolower((unsigned char)at[k]);
        t->start[++t->count] = start + (int)length;
    }
}

static void cut_out(char *rest, const char *text, int start, int end) {
    snprintf(rest, RS_NAME_SIZE, "%.*s%s", start, text, text + end);
}

/* The longest run of tokens that spells a word, and the last of equals. */
static void find_word(rs_name *name, const tokens *t) {
    int longest = 0;
    for (int first = 0; first < t->count; first++)
        for (int end = first + 1; end <= t->count && end <= first + 5; end++) {
            const int start = t->start[first], length = t->start[end] - start;
            bool numbered;
            const rs_word word = spelled_word(t->text + start, (size_t)length, &numbered);
            /* Of interp_order or max_stages nothing is known. */
            const bool qualified = word > RS_WORD_NEW_F && end < t->count;
            if (!word || qualified || length - numbered < longest)
                continue;
            longest = length - numbered;
            name->word = word;
            name->numbered = numbered;
            cut_out(name->tag, t->text, start, start + length);
        }
    if (!name->word)
        cut_out(name->tag, t->text, 0, 0);
}

static bool set_letter(rs_name *name, int start, int end) {
    const rs_word word = look_up(spellings, name->plain + start, (size_t)(end - start));
    if (word < RS_WORD_A || word > RS_WORD_C || (name->letter && word > name->letter))
        return false;
    name->letter = word;
    name->matrix_prefix = start;
    cut_out(name->matrix_tag, name->plain, start, end);
    return true;
}

static void find_letter(rs_name *name, const tokens *t) {
    const int length = t->start[t->count];
    for (int k = 0; k < t->count; k++)
        set_letter(name, t->start[k], t->start[k + 1]);
    if (name->letter)
        return;
    cut_out(name->matrix_tag, name->plain, 0, 0);
    name->matrix_prefix = length;
    name->joined = true;
    if (length > 5 && (set_letter(name, 0, 5) || set_letter(name, length - 5, length)))
        return;
    for (int k = 0; k < t->count; k++)
        if (t->text[t->start[k]] == 'a' && set_letter(name, t->start[k], t->start[k] + 1))
            return;
    if (length && name->plain[length - 1] == 'a')
        set_letter(name, length - 1, length);
}

static rs_precision take_precision(char *text) {
    char *underscore = strrchr(text, '_');
    for (int k = 1; underscore && underscore > text && k < RS_COUNT(precisions); k++)
        if (rs_is_one_of(underscore + 1, precisions[k])) {
            *underscore = '\0';
            return (rs_precision)k;
        }
    return RS_PRECISION_UNSTATED;
}

const char *rs_past_prefix(const char *name, const char *prefix) {
    return prefix && strncasecmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : name;
}

rs_name rs_name_parse(const char *name, const char *prefix) {
    char *text = rs_plain_from_unicode(rs_past_prefix(name, prefix));
    rs_name parsed = {.precision = take_precision(text)};
    /* C++ marks members with m_. */
    const bool member =
        strncmp(text, "m_", 2) == 0 && text[2] && !look_up(modifiers, text + 2, strlen(text + 2));
    tokens t;
    split(&t, member ? text + 2 : text, false);
    if (t.count == 0)
        split(&t, text, true);
    free(text);
    memcpy(parsed.plain, t.text, RS_NAME_SIZE);
    find_word(&parsed, &t);
    find_letter(&parsed, &t);
    if (parsed.word == RS_WORD_ERROR && rs_mentions(name, "weight coef") &&
        strncmp(parsed.plain, "err", 3) == 0)
        parsed.word = RS_WORD_DIFFERENCE;
    return parsed;
}

rs_word rs_name_with_tag(const rs_name *name, const rs_name *matrix, bool *numbered) {
    const char *plain = name->plain, *tag = matrix->matrix_tag;
    const size_t length = strlen(plain), size = strlen(tag), before = (size_t)matrix->matrix_prefix;
    *numbered = false;
    if (size >= length)
        return RS_WORD_NONE;
    rs_word word = RS_WORD_NONE;
    if (strncmp(plain, tag, before) == 0 &&
        strcmp(plain + length - (size - before), tag + before) == 0)
        word = spelled_word(plain + before, length - size, numbered);
    for (const char *at = plain; !word && size && (at = strstr(at, tag)); at++) {
        char rest[RS_NAME_SIZE];
        cut_out(rest, plain, (int)(at - plain), (int)(at - plain) + (int)size);
        if (size > 1 || (before == 0 && at > plain))
            word = spelled_word(rest, length - size, numbered);
    }
    return word == RS_WORD_ERROR && name->word == RS_WORD_DIFFERENCE ? name->word : word;
}

/* Abbreviations count only as whole words of the name. */
static bool speaks_of(const char *name, const char *abbreviations, const char *words) {
    tokens t;
    split(&t, name ? name : "", true);
    for (int k = 0; k < t.count; k++)
        if (rs_spells_one_of(t.text + t.start[k], (size_t)(t.start[k + 1] - t.start[k]),
                             abbreviations))
            return true;
    return rs_mentions(name, words);
}

bool rs_name_suggests_method(const char *name) {
    return speaks_of(name, "rk erk irk ark rkf ros lsrk",
                     "tableau butcher runge kutta rosenbrock dirk imex ssprk euler radau lobatto");
}

const char *rs_kind_in_name(const char *name) {
    static const char *const kinds[][3] = {
        {"nystrom", "", "nystr rkn"},
        {"stochastic", "sde sri sra srk", "stochastic noise"},
        {"exponential", "etd", "exponential exprk etdrk"},
        {"multistep", "bdf lmm steps", "multistep twostep adams"},
        {"multirate", "mri mis", "multirate mrigark"},
        {"stabilised", "rock", ""},
        {"splitting", "", "symplectic splitting"}};
    for (int k = 0; k < RS_COUNT(kinds); k++)
        if (speaks_of(name, kinds[k][1], kinds[k][2]))
            return kinds[k][0];
    return NULL;
}

const char rs_pair_marks[] = "explicit implicit expl impl exp imp ex im e i t erk dirk esdirk "
                             "sdirk irk hat tilde bar stiff nonstiff";

char *rs_name_of_pair(const char *name) {
    rs_text rest = {0};
    char separator = '\0';
    for (size_t length; *name; name += length) {
        length = is_separator(*name) ? 1 : token_length(name);
        if (is_separator(*name)) {
            separator = *name;
        } else if (!rs_spells_one_of(name, length, rs_pair_marks)) {
            if (separator && rest.length)
                rs_text_add_char(&rest, separator);
            rs_text_append(&rest, name, length);
            separator = '\0';
        }
    }
    return rs_text_take(&rest);
}
