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
    rs_polynomial number; /* its first term has the fraction 1 */
    int next;             /* an earlier fact whose first term has the same monomial, or -1 */
} rs_fact;

/* Zero it to start. */
typedef struct {
    rs_fact *items;
    int *last; /* for each monomial, the last fact whose first term has it, or -1 */
    int count, monomial_count;
} rs_facts;

void rs_facts_clear(rs_facts *facts);

/* Adds a multiple of a number that is not the polynomial 0. */
void rs_facts_add(rs_facts *facts, rs_algebra *algebra, const rs_polynomial *number);

/* Long division: number = quotient + remainder, where the "monomials" of the quotient are indices
 * of facts. Adds the one to `quotient`, which may be NULL, and replaces `number` by the other. */
void rs_facts_divide(rs_polynomial *quotient, rs_polynomial *number, const rs_facts *facts,
                     rs_algebra *algebra);

/* Whether the number is a combination of facts. Clears it. */
bool rs_facts_give(const rs_facts *facts, rs_algebra *algebra, rs_polynomial *number);

typedef struct {
    rs_polynomial vector;
    rs_polynomial entries[RS_MAX_STAGES]; /* as quotients */
} rs_relation;

/* False if an entry is no combination of facts. It must be cleared either way. */
bool rs_relation_init(rs_relation *relation, const rs_polynomial *vector, const rs_facts *facts,
                      rs_algebra *algebra);
void rs_relation_clear(rs_relation *relation);

/* Adds to `row`, for each fact, its factor in the identity of a relation and a monomial. False if
 * the left side is no combination of facts. */
bool rs_add_identity(arb_ptr row, const rs_relation *relation, int monomial, const rs_facts *facts,
                     rs_algebra *algebra, rs_values *values);

#endif
