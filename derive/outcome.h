/* What one start of a search came to. */
#ifndef RS_DERIVE_OUTCOME_H
#define RS_DERIVE_OUTCOME_H

#include <stdbool.h>

#include "rowsmith/tableau.h"

/* How far a start got. Checkpoint files hold the names. */
typedef enum {
    RS_START_UNSOLVED,
    RS_START_NO_DENSE_OUTPUT,
    RS_START_OUT_OF_BOUNDS, /* tuning did not bring it within the recipe's bounds */
    RS_START_UNREFINED,
    RS_START_REJECTED, /* refined, but the check or the race found it short of the recipe */
    RS_START_FOUND,
    RS_START_OUTCOMES
} rs_outcome;

static inline const char *rs_outcome_name(rs_outcome outcome) {
    static const char *const names[] = {"unsolved",  "no-dense-output", "out-of-bounds",
                                        "unrefined", "rejected",        "found"};
    return names[outcome];
}

typedef struct {
    int number;
    rs_outcome outcome;
    double residual;       /* where a failed start ended */
    char *reason;          /* the key of a broken bound, why a table was rejected, or NULL; owned */
    double excess;         /* by how much that bound was broken */
    bool gamma_released;   /* a gamma typed as a decimal moved to the number that it stands for */
    bool lost_properties;  /* that the approximate entries had and the recipe does not ask for */
    bool short_of_minimum; /* the descent stopped early, at a table that keeps the bounds */
    double objective;      /* the norm that the descent reached */
    int iterations;
    double score; /* of a table found: lower is better */
    rs_tableau *table;
} rs_start;

#endif
