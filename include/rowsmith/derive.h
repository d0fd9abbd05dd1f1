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

/* Table 0, 1, ... that the recipe reads, as a path or a bundled name; NULL past the last. */
RS_API const char *rs_recipe_input(const rs_recipe *recipe, int index);

/* Only the default solver minimises under exact constraints. The others tune by penalties alone,
 * and repeat the searches of earlier releases; RS_SOLVER_LM_PLAIN also takes no shortcuts. */
typedef enum {
    RS_SOLVER_LM = 0,
    RS_SOLVER_MINPACK,
    RS_SOLVER_LM_PLAIN,
    RS_SOLVER_LM_PENALTY
} rs_solver_kind;

/* The solver that --solver calls so. NULL, or an unknown name, gives the default. */
RS_API rs_solver_kind rs_solver_named(const char *name);

enum { RS_MAX_STARTS = 1000000000, RS_MAX_SHARDS = 100000 };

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

/* The command that makes a derived, tuned or refined table again, or NULL. It is part of the
 * table's JSON. rs_refine records none, as it does not know where its input came from. */
RS_API const char *rs_tableau_command(const rs_tableau *table);
RS_API void rs_tableau_set_command(rs_tableau *table, const char *command);

/* The tables in the checkpoints of one search, best first. */
typedef struct rs_ranking rs_ranking;

/* Fails on files of different searches, and on a shard that is given twice. */
RS_API rs_status rs_merge_checkpoints(rs_ranking **ranking, const char *const *paths, int count,
                                      rs_error *error);

/* Safe on NULL. */
RS_API void rs_ranking_free(rs_ranking *ranking);

/* A line for each shard that is missing or unfinished; "" if the search is complete. */
RS_API const char *rs_ranking_gaps(const rs_ranking *ranking);

/* How many starts the checkpoints record, and how many of those gave a table. */
RS_API int rs_ranking_starts(const rs_ranking *ranking);
RS_API int rs_ranking_count(const rs_ranking *ranking);

/* Ranks count from 1, and a lower score is better. Without such a rank these give -1, NaN and
 * RS_NOT_FOUND. */
RS_API int rs_ranking_start(const rs_ranking *ranking, int rank);
RS_API double rs_ranking_score(const rs_ranking *ranking, int rank);
RS_API rs_status rs_ranking_table(rs_tableau **table, const rs_ranking *ranking, int rank,
                                  rs_error *error);

/* A nearby table that meets to `digits` digits what this one meets to its own. RS_FAULT if the
 * table has a fault, RS_NOT_FOUND if no such table turns up. Unless `account` is NULL it gets a
 * text on what was kept and how far the entries moved; release it with rs_free. */
RS_API rs_status rs_refine(rs_tableau **result, char **account, const rs_tableau *table, int digits,
                           rs_error *error);

#ifdef __cplusplus
}
#endif
#endif
