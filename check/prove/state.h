/* The state of one search for a certificate. The search may guess, and uses doubles: whatever it
 * gets wrong, the verifier rejects. */
#ifndef RS_CHECK_PROVE_STATE_H
#define RS_CHECK_PROVE_STATE_H

#include "base/random.h"
#include "check/prove/elimination.h"
#include "check/prove/verify/verify.h"
#include "rowsmith/prove.h"

/* A way to write a number as side . other. */
typedef struct {
    int other, number;
} rs_cut;

/* What the search knows of a monomial, as a number and as a side of others. */
typedef struct {
    bool visited;      /* its cuts are listed */
    bool reducible;    /* a relation rewrites one of its sides */
    bool has_value;    /* the facts were found to make it a fraction */
    int relation;      /* one more than the index of the relation that rewrites it as a side */
    bool at_one_stage; /* that relation only says what one entry is */
    bool is_image;     /* that relation is another one times B or W, and would undo its rewriting */
    int rank;          /* its place in the last list of sides, from 1; or 0 */
    bool has_likely_entries;
    rs_stage_set likely_entries; /* the stages at which rs_likely_entry holds */
    rs_cut *cuts;
    int cut_count;
} rs_monomial_notes;

typedef struct {
    rs_identity *items;
    int count, done;
} rs_identity_queue;

/* The search is greedy, and which relations it finds depends on these choices. */
typedef struct {
    int expanded_entries;   /* rows of A and B with no more entries than this are written out */
    int weight_of_partners; /* in the order in which guesses are tried */
    bool shuffles;          /* that order */
    bool all_partners;      /* from the start, also those in numbers that a relation rewrites */
    bool without_weights;   /* only relations between the vectors that weights are applied to */
    bool free_factors;      /* a factor that looks like a fraction is an unknown all the same */
    bool powers;            /* see rs_relate_powers; P7 to P9 always have it */
    bool frees_zeros;       /* zeros below the diagonal, and in the weights, are unknowns too */
} rs_strategy;

typedef struct {
    int digits;              /* that the table is good for */
    int box_digits;          /* the box is narrower than this many decimal places */
    unsigned with_stability; /* a bit for each weight: also the facts that its stability needs */
    int strategy;            /* from 0 */
    double most_work;
    const rs_prove_options *options;
} rs_search_plan;

typedef struct {
    rs_certificate *certificate;
    rs_algebra *algebra; /* the certificate's */
    rs_search_plan plan;
    rs_strategy strategy;
    rs_random random;
    double tiny;      /* a number below this is taken for 0 */
    double dependent; /* the same for what is left of a vector, in double precision */
    rs_values values; /* at the table as written */
    rs_monomial_notes *notes;
    int note_count;
    rs_identity_queue waiting[2]; /* the second for those with unknowns in their factors */
    rs_fact_elimination elimination;
    arb_ptr row;                    /* zeros, for each fact */
    int entry_count, most_unknowns; /* the unknowns of entries come first, then multipliers */
    int unknowns_named;             /* by monomials, which stay when a guess is taken back */
    bool uses_w;                    /* the table has a G, and the claim needs its inverse */
    double work; /* so far, in about microseconds; counted and not timed, so that runs repeat */

    /* The limits for the guess that is being tried, and whether it has met one. */
    int most_facts;
    double work_limit;
    bool gave_up;
} rs_search;

enum {
    RS_SEARCH_BITS = 128,
    RS_MOST_FACTS = 20000,
    RS_MOST_MULTIPLIERS = 1000,
    RS_MOST_MONOMIALS = 1500000
};

#endif
