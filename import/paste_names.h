/* What the names in people's code say about a table. */
#ifndef RS_IMPORT_PASTE_NAMES_H
#define RS_IMPORT_PASTE_NAMES_H

#include <stdbool.h>

/* Each stands for its usual spellings. What some mean depends on their shape and company. */
typedef enum {
    RS_WORD_NONE,
    RS_WORD_A,
    RS_WORD_ALPHA,
    RS_WORD_BETA,
    RS_WORD_GAMMA,
    RS_WORD_B,
    RS_WORD_C,
    RS_WORD_D,
    RS_WORD_E,
    RS_WORD_F,
    RS_WORD_H,
    RS_WORD_M,
    RS_WORD_BHAT,
    RS_WORD_BTILDE,
    RS_WORD_MHAT,
    RS_WORD_DENSE,
    RS_WORD_POWERS, /* an interpolant in powers of tau, one row for each stage */
    RS_WORD_ALPHA_SUMS,
    RS_WORD_GAMMA_SUMS,
    RS_WORD_NEW_F,
    RS_WORD_ORDER, /* from here on they describe the table, and are no coefficients */
    RS_WORD_EMBEDDED_ORDER,
    RS_WORD_DAE_ORDER,
    RS_WORD_DENSE_ORDER,
    RS_WORD_ESTIMATOR_ORDER,
    RS_WORD_STAGES,
    RS_WORD_NAME
} rs_word;

enum { RS_LONGEST_NAME = 255 };

/* A name such as rk_a21_ld, taken apart. */
typedef struct {
    rs_word word;
    int prefix_length; /* with its separator */
    int word_end;      /* where the subscripts start */
    char code[5];      /* digits that follow the word, as in a21; may be empty */
    int second;        /* a second subscript, as in a2_1, or -1 */
    int precision;     /* of a suffix: see rs_precision_named */
} rs_name;

/* `known_prefix`, which may be NULL, is never taken for part of the word. */
rs_name rs_name_parse(const char *name, const char *known_prefix);

/* Ranks a word such as "f32", "ld" or "str": 1 single, 2 double, 3 extended, 4 quadruple, 5 any
 * number of digits; 0 for any other word. */
int rs_precision_named(const char *word);

/* Whether `word` is among the space-separated `words`, ignoring case. */
bool rs_is_one_of(const char *word, const char *words);

/* What follows the last dot of a name such as np.array. */
const char *rs_last_component(const char *name);

static inline bool rs_word_is_coefficient(rs_word word) {
    return word != RS_WORD_NONE && word < RS_WORD_ORDER;
}

#endif
