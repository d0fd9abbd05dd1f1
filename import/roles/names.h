/* What a variable's name proposes that it is. The numbers decide. */
#ifndef RS_IMPORT_ROLES_NAMES_H
#define RS_IMPORT_ROLES_NAMES_H

#include "import/source/arena.h"
#include "tableau/copies.h"

typedef enum {
    RS_WORD_NONE,
    /* Letters, whose meaning varies from author to author. */
    RS_WORD_A,
    RS_WORD_ALPHA,
    RS_WORD_BETA,
    RS_WORD_GAMMA,
    RS_WORD_B,
    RS_WORD_C,
    RS_WORD_D,
    RS_WORD_F,
    RS_WORD_H,
    RS_WORD_M,
    /* Words. */
    RS_WORD_WEIGHTS,
    RS_WORD_EMBEDDED,   /* bhat, and nothing else */
    RS_WORD_DIFFERENCE, /* b - bhat or bhat - b, and nothing else */
    RS_WORD_ERROR,      /* e or b_err: usually the difference */
    RS_WORD_SECOND,     /* btilde or bbar: either */
    RS_WORD_DENSE,
    RS_WORD_POWERS, /* dense output as coefficients of tau, tau^2, ... */
    RS_WORD_NODES,
    RS_WORD_GAMMA_SUMS,
    RS_WORD_DIAGONAL,
    RS_WORD_NEW_F, /* whether a stage evaluates f anew */
    /* Numbers that describe a table. */
    RS_WORD_ORDER,
    RS_WORD_EMBEDDED_ORDER,
    RS_WORD_ERROR_ORDER, /* the embedded order, or one more */
    RS_WORD_LOCAL_ORDER, /* one more than the lower of the two orders */
    RS_WORD_DAE_ORDER,
    RS_WORD_DENSE_ORDER,
    RS_WORD_P,
    RS_WORD_Q,
    RS_WORD_STAGES,
    RS_WORD_NAME,
    RS_WORD_COUNT
} rs_word;

enum { RS_NAME_SIZE = 64 };

/* Such as heun_b_hat_f64. All strings are in lower case, without separators or filler words. */
typedef struct {
    char plain[RS_NAME_SIZE]; /* "heunbhat" */
    rs_word word;             /* RS_WORD_EMBEDDED */
    char tag[RS_NAME_SIZE];   /* what is left of the name without the word: "heun" */
    rs_word letter;           /* RS_WORD_B: the word if the name is taken as that of a matrix */
    char matrix_tag[RS_NAME_SIZE]; /* "heunhat" */
    int matrix_prefix;             /* how much of that stands before the letter */
    bool joined;                   /* the letter was cut out of a longer word, as in RK4A or Ai */
    bool numbered;                 /* as b2 or E5 */
    rs_precision precision;
} rs_name;

/* `prefix`, which may be NULL, is dropped from the front. */
rs_name rs_name_parse(const char *name, const char *prefix);
const char *rs_past_prefix(const char *name, const char *prefix);

/* The word that `name` spells once the tag of `matrix` is taken out; none if it lacks that tag. */
rs_word rs_name_with_tag(const rs_name *name, const rs_name *matrix, bool *numbered);

/* Whether a name speaks of Runge-Kutta or Rosenbrock methods. NULL does not. */
bool rs_name_suggests_method(const char *name);

/* The kind of method without a tableau, such as "multistep", that a name speaks of; or NULL. */
const char *rs_kind_in_name(const char *name);

/* The words that tell the two tables of an IMEX pair apart, and a new string without them. */
extern const char rs_pair_marks[];
char *rs_name_of_pair(const char *name);

static inline bool rs_word_is_coefficient(rs_word word) {
    return word > RS_WORD_NONE && word < RS_WORD_NEW_F;
}

static inline bool rs_word_is_embedded(rs_word word) {
    return word >= RS_WORD_EMBEDDED && word <= RS_WORD_SECOND;
}

#endif
