/* Tuning a table to the user's own problems: moving it along the solutions of its conditions, to
 * where integrating those problems to the given errors costs least. */
#ifndef ROWSMITH_TUNE_H
#define ROWSMITH_TUNE_H

#include "rowsmith/derive.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    int start;                   /* the number of the start that is running */
    int generation, generations; /* of that start: done, and in all */
    int finished, planned;       /* starts; `planned` is 0 if there is no fixed number */
    double gain;                 /* of that start so far on the training cases; 0: none yet */
    double seconds;
    const char *event; /* lines on the starts that ended since the last call, or NULL */
    /* Before a search on saved cells: those read, and then those solved. Later both are 0. */
    int prepared, to_prepare;
} rs_tune_progress;

/* Zero is the default of every member but the first two. Each has the meaning of the option of
 * `rowsmith tune` that docs/tuning.md describes. */
typedef struct {
    const char *const *problems; /* names, or paths of plug-ins and mechanisms */
    int problem_count;
    const char *const *validation; /* none: some cases of `problems` are held out instead */
    int validation_count;
    const char *const *rivals; /* tables, by path or name */
    int rival_count;
    const char *errors;     /* a list such as "1e-2,1e-3", the default without `cells` */
    const char *costs;      /* "jacobian=X,factor=X,solve=X,f=X"; NULL: measured */
    const char *controller; /* "rowsmith" or "kpp"; NULL: each problem's own */
    const char *fits;       /* solvers that must be able to run the result, with commas */
    const char *name;       /* of the result */
    double overshoot;       /* the true error over the tolerance that is allowed */
    int cases, batch, population, generations;
    int keep_start; /* run no generation, so that the starts are only ranked */

    int seed, digits, threads, first_start, starts, shard, shards; /* as in rs_derive_options */
    double seconds;
    const char *checkpoint;
    /* Called on the caller's thread between integrations. Non-zero stops the search. */
    int (*progress)(const rs_tune_progress *progress, void *context);
    /* Called before the search with each file that a problem was read from. A failure ends it. */
    rs_status (*approve_input)(const char *path, void *context, rs_error *error);
    void *context; /* of both */

    const char *cells;      /* the folder of samples for a KPP model */
    const char *hold_out;   /* sites to validate on, with commas; NULL: every second */
    const char *worst;      /* "cell=X,species=X,negatives=X,NAME=X"; NULL: the start's own */
    const char *first_step; /* a number, in place of each problem's or cell's own */
    void *reserved[4];      /* keep zero */
} rs_tune_options;

/* A tuned table, with its comparison against the start and the rivals. */
typedef struct rs_tuned rs_tuned;

/* `start` is the path or name of a table or of a recipe. RS_NOT_FOUND if no table turns up. After
 * RS_INTERRUPTED, `tuned` holds the best table so far unless there was none. OpenBLAS is set to
 * one thread. */
RS_API rs_status rs_tune(rs_tuned **tuned, const char *start, const rs_tune_options *options,
                         rs_error *error);

/* Safe on NULL. */
RS_API void rs_tuned_free(rs_tuned *tuned);

/* In the classical form, and confirmed by rs_check. Good until `tuned` is freed. */
RS_API const rs_tableau *rs_tuned_table(const rs_tuned *tuned);

/* The cost of the start (0) or of rival 1, 2, ... over that of the tuned table, as a geometric mean
 * over the validation cases, among which a problem's grid cells are one. NaN if there is no such
 * table, or no case to compare the two on. */
RS_API double rs_tuned_gain(const rs_tuned *tuned, int other);

/* Non-zero if that gain is established: its 95% interval, which goes to `low` and `high` unless
 * they are NULL, lies above 1, and the worst cases are no worse. The interval may be NaN. */
RS_API int rs_tuned_beats(const rs_tuned *tuned, int other, double *low, double *high);

#ifdef __cplusplus
}
#endif
#endif
