/* Deriving new tables from recipes, and refining rounded tables to many digits. */
#ifndef ROWSMITH_DERIVE_H
#define ROWSMITH_DERIVE_H

#include "rowsmith/tableau.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rs_recipe rs_recipe;

/* Loads a path, "-" for standard input, or a bundled recipe by name. */
RS_API rs_status rs_recipe_load(rs_recipe **recipe, const char *name, rs_error *error);

/* The same from memory; `origin` names the text in messages. */
RS_API rs_status rs_recipe_load_text(rs_recipe **recipe, const char *bytes, size_t length,
                                     const char *origin, rs_error *error);

/* Safe on NULL. */
RS_API void rs_recipe_free(rs_recipe *recipe);

/* RS_SOLVER_LM_PLAIN is the default solver without its shortcuts. */
typedef enum { RS_SOLVER_LM = 0, RS_SOLVER_MINPACK, RS_SOLVER_LM_PLAIN } rs_solver_kind;

typedef struct {
    int finished;          /* starts, counting those taken from a checkpoint */
    int planned;           /* starts in all, or 0 if the search runs until it has enough */
    int found, wanted;     /* confirmed tables so far, and how many end the search (0: no number) */
    double least_residual; /* the smallest that a failed start reached, or infinity */
    double seconds;
    const char *event; /* lines on the notable starts since the last call, or NULL */
} rs_progress;

/* Zero it, or pass NULL, for the defaults. With neither `starts` nor `seconds`, the search ends
 * when it has as many tables as the recipe's "finalists". */
typedef struct {
    int seed;
    int digits;  /* 0: 100 */
    int threads; /* 0: one for each processor that affinity and the CPU quota allow */
    rs_solver_kind solver;
    int first_start;        /* starts are numbered from 0 */
    int starts;             /* how many to run, over all shards */
    double seconds;         /* stop after this long */
    int shard, shards;      /* run the starts k with k % shards == shard; 0 shards: all */
    const char *checkpoint; /* a file that records each finished start, and resumes the search */
    /* Called on the caller's thread several times a second. Non-zero stops the search. */
    int (*progress)(const rs_progress *progress, void *context);
    void *context;
    /* Unless NULL, a search that `progress` stops puts its best table so far here, or NULL. */
    rs_tableau **best_so_far;
    void *reserved[3]; /* keep zero */
} rs_derive_options;

/* The best table found, in the classical form, confirmed by rs_check. RS_NOT_FOUND if there is
 * none; the message then has further lines on why, and on what to try. A start depends only on the
 * recipe, the seed and its number. OpenBLAS is set to one thread for the whole process. */
RS_API rs_status rs_derive(rs_tableau **table, const rs_recipe *recipe,
                           const rs_derive_options *options, rs_error *error);

/* A nearby table that meets to `digits` digits what this one meets to its own. RS_FAULT if the
 * table has a fault, RS_NOT_FOUND if no such table turns up. Unless `account` is NULL it gets a
 * text on what was kept and how far the entries moved; release it with rs_free. */
RS_API rs_status rs_refine(rs_tableau **result, char **account, const rs_tableau *table, int digits,
                           rs_error *error);

#ifdef __cplusplus
}
#endif
#endif
