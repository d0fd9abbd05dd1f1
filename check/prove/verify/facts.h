/* Facts: numbers that are to be shown to vanish at the exact method. And the linear identities
 * among them, which hold for all values of the unknowns and all come from one rule:
 *
 *     relation . monomial = sum over i of (entry i of the monomial) * (entry i of the relation).
 *
 * A relation is a vector whose entries are combinations of facts. If the left side is one too, the
 * rule says that a combination of facts is 0. */
#ifndef RS_CHECK_PROVE_VERIFY_FACTS_H
#define RS_CHECK_PROVE_VERIFY_FACTS_H

#include "check/prove/verify/values.h"

typedef struct {
    rs_polynomial number;
    int lead; /* the index of its leading term, which has the fraction 1 */
    int next; /* an earlier fact whose leading term has the same monomial, or -1 */
} rs_fact;

/* Zero it to start. */
typedef struct {
    rs_fact *items;
    int *last; /* for each monomial, the last fact whose leading term has it, or -1 */
    int count, monomial_count;
} rs_facts;

void rs_facts_clear(rs_facts *facts);

/* Adds a multiple of a number that is not the polynomial 0. */
void rs_facts_add(rs_facts *facts, rs_algebra *algebra, const rs_polynomial *number);

/* Long division: number = quotient + remainder, where the "monomials" of the quotient are indices
 * of facts. Adds the one to `quotient`, which may be NULL, and replaces `number` by the other. */
void rs_facts_divide(rs_polynomial *quotient, rs_polynomial *number, const rs_facts *facts,
                     rs_algebra *algebra);

/* Divides likewise, clears the number, and returns whether nothing remained. */
bool rs_facts_give(rs_polynomial *quotient, rs_polynomial *number, const rs_facts *facts,
                   rs_algebra *algebra);

/* The vector is (B^T - gamma I)^power times `start`. The zeros of B - gamma I make some of its
 * entries 0, which its terms alone would not show. */
typedef struct {
    rs_polynomial start;
    int power;
    rs_polynomial vector;
    rs_polynomial entries[RS_MAX_STAGES]; /* as quotients */
} rs_relation;

/* Sets the vector, and returns the entries that may be other than 0. */
rs_stage_set rs_relation_vector(rs_polynomial *vector, const rs_polynomial *start, int power,
                                rs_algebra *algebra);

/* False if an entry is no combination of facts, or if a power is asked for and B has several
 * gammas. It must be cleared either way. */
bool rs_relation_init(rs_relation *relation, const rs_polynomial *start, int power,
                      const rs_facts *facts, rs_algebra *algebra);
void rs_relation_clear(rs_relation *relation);

/* An identity is that of a relation and a monomial. With the relation RS_OVERLAP it is simpler: the
 * leading term of the fact `multiple` is a multiple of that of `divisor`, and what is left when the
 * two cancel is a combination of facts. */
enum { RS_OVERLAP = -1 };

typedef struct {
    int relation, monomial;
    int multiple, divisor;
    int fact; /* that the identity is solved for */
} rs_identity;

/* The number that an identity equates to a combination of facts: relation . monomial, or what is
 * left of an overlap. The caller clears it. */
rs_polynomial rs_left_side(const rs_identity *identity, const rs_relation *relations,
                           const rs_facts *facts, rs_algebra *algebra);

/* Adds to `row`, for each fact, its factor in the identity. False if the left side does not divide
 * into a second such combination. */
bool rs_add_identity(arb_ptr row, const rs_identity *identity, const rs_relation *relations,
                     const rs_facts *facts, rs_algebra *algebra, rs_values *values);

#endif
