/* The gain of the tuned table over another, and whether it can be believed. */
#ifndef RS_DERIVE_TUNE_GAIN_H
#define RS_DERIVE_TUNE_GAIN_H

#include "derive/tune/comparison.h"

enum { RS_ALL = -1 };

/* Over the pairs of a case and an error. */
typedef struct {
    double gain;     /* the other's cost over the tuned table's, where both reach; NaN: nowhere */
    int compared;    /* pairs that both reach */
    int won;         /* of those, where the tuned table costs less by more than rounding */
    int lost, saved; /* pairs that only the other, and only the tuned table, reaches */
} rs_gain;

/* `problem` and `error` are indices, or RS_ALL. */
rs_gain rs_comparison_gain(const rs_comparison *comparison, int other, int problem, int error);

/* The first worst case of the tuned table's that is above a limit. */
typedef struct {
    const char *name; /* as rs_worst_name gives it; NULL if there is none */
    int kind;
    double value, limit;
} rs_worse_case;

typedef struct {
    rs_gain gain;
    double low, high;      /* its 95% interval; NaN if there is too little to resample */
    const char *resampled; /* "sites", "cases" or, with one case, "tolerances" */
    int groups;            /* how many of those */
    bool fails_more;       /* the tuned table has more failed runs */
    rs_worse_case worse;   /* than the other's */
    rs_worse_case broken;  /* above the user's bound */
    bool beaten;           /* all of this speaks for the tuned table */
} rs_verdict;

rs_verdict rs_comparison_verdict(const rs_comparison *comparison, int other);

#endif
