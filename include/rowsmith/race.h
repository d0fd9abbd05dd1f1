/* Racing tables: the work that each needs for equal error, as `rowsmith race` measures it. */
#ifndef ROWSMITH_RACE_H
#define ROWSMITH_RACE_H

#include "rowsmith/tableau.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Zero it, or pass NULL, for the defaults, with which the same tables give the same result. The
 * members have the meaning of the options of `rowsmith race`. */
typedef struct {
    /* Names and paths, with commas. NULL: the set "ranking", or "split" if a table is a pair. */
    const char *problems;
    const char *controller; /* "rowsmith" or "kpp"; NULL: each problem's own */
    const char *costs;      /* "jacobian=X,factor=X,solve=X,f=X"; NULL: none */
    const double *errors;   /* to compare at, one by one; with none, over a range */
    int error_count;
    int cases;
    double loosest, tightest;  /* relative tolerances; 0: each problem's own */
    int dense;                 /* take errors through dense output */
    int timed;                 /* also time the runs */
    double first_step;         /* 0: each problem's own */
    const char *cells;         /* the folder of saved grid cells for a KPP model */
    const char *sites, *watch; /* of those cells: names of sites and of species, with commas */
    int threads;               /* for references and cells; 0: one for each processor */

    /* Called on the caller's thread, while problems are read and solved and then between runs.
     * `done` starts again at 0 for each of these. Anything but 0 stops with RS_INTERRUPTED. */
    int (*progress)(int done, int total, void *data);
    /* Called before the race with each file that a problem was read from. A failure ends it. */
    rs_status (*approve_input)(const char *path, void *data, rs_error *error);
    void *data; /* of both */
    size_t reserved[8];
} rs_race_settings;

typedef struct rs_race_result rs_race_result;

/* Each table is compared with the first. RS_OK also when a table fails on a problem: the result
 * says so. RS_UNSUPPORTED if a table has no embedded weights, or the first can run no problem. It
 * keeps no pointer to the tables. */
RS_API rs_status rs_race_tables(rs_race_result **result, const rs_tableau *const *tables, int count,
                                const rs_race_settings *settings, rs_error *error);

/* Safe on NULL. */
RS_API void rs_race_result_free(rs_race_result *result);

/* What `rowsmith race` prints. Release the string with rs_free. */
RS_API char *rs_race_text(const rs_race_result *result);
RS_API char *rs_race_json(const rs_race_result *result);

/* In the two below, `work` is "solves", "evaluations", "time" or "cost". NULL means the cost if
 * there is one, and else the solves. */

/* Draws work against precision. RS_BAD_INPUT if that work was not measured. Release the string with
 * rs_free. */
RS_API rs_status rs_race_svg(char **svg, const rs_race_result *result, const char *work,
                             rs_error *error);

/* The work of table 0, 1, ... over that of the first, as a geometric mean over the problems that
 * both finish: at `error`, or over a range of errors if that is 0. NaN if there is no such mean. */
RS_API double rs_race_mean_ratio(const rs_race_result *result, int table, const char *work,
                                 double error);

#ifdef __cplusplus
}
#endif
#endif
