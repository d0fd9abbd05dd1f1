/* The state of one search for a certificate. The search may guess, and uses doubles: whatever it
 * gets wrong, the verifier rejects. */
#ifndef RS_CHECK_PROVE_STATE_H
#define RS_CHECK_PROVE_STATE_H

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
    rs_cut *cuts;
    int cut_count;
} rs_monomial_notes;

typedef struct {
    rs_identity *items;
    int count, done;
} rs_identity_queue;

typedef struct {
    int digits;              /* that the table is good for */
    int box_digits;          /* the box is narrower than this many decimal places */
    bool keep_zeros;         /* below the diagonal, and in the weights */
    unsigned with_stability; /* a bit for each weight: also the facts that its stability needs */
    double most_work;
    const rs_prove_options *options;
} rs_search_plan;

typedef struct {
    rs_certificate *certificate;
    rs_algebra *algebra; /* the certificate's */
    rs_search_plan plan;
    double tiny;      /* a number below this is taken for 0 */
    double dependent; /* the same for what is left of a vector, in double precision */
    rs_values values; /* at the table as written */
    rs_monomial_notes *notes;
    int note_count;
    rs_identity_queue waiting[2]; /* the second for those with unknowns in their factors */
    rs_fact_elimination elimination;
    arb_ptr row;                    /* zeros, for each fact */
    int entry_count, most_unknowns; /* the unknowns of entries come first, then multipliers */
    bool uses_w;                    /* the table has a G, and the claim needs its inverse */
    int most_facts;
    double work; /* so far, in microseconds of a typical core; counted, so that runs repeat */
    bool gave_up;
} rs_search;

enum { RS_MOST_FACTS = 20000, RS_MOST_MULTIPLIERS = 1000, RS_MOST_MONOMIALS = 1500000 };

#endif
