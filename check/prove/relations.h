/* Guessing relations: the simplifying assumptions that a table happens to meet.
 *
 * Take a side x of some conditions, and its partners y, the other sides. A simpler monomial u can
 * stand in for x if each y . u is a known fraction too. If x is a combination of such u at the
 * table, that is a relation. The fractions fix some of its factors, and the rest become unknowns.
 */
#ifndef RS_CHECK_PROVE_RELATIONS_H
#define RS_CHECK_PROVE_RELATIONS_H

#include "check/prove/state.h"

enum { RS_MOST_PARTNERS = 64, RS_MOST_GUESSES = 4 };

typedef struct {
    int count, partner_count;
    double cost;                      /* guesses are tried in rising order of it */
    int monomials[RS_MAX_STAGES + 1]; /* the stand-ins, and after them the side */
    double factors[RS_MAX_STAGES];
    int partners[RS_MOST_PARTNERS];
} rs_guess;

/* The sides that are not rewritten yet, simplest first. The caller frees them. */
int rs_list_sides(int **sides, rs_search *search);

/* The relations that seem to hold for all the partners of a side, or for a large class of them.
 * `sides` is the last list. */
int rs_guess_relations(rs_guess guesses[RS_MOST_GUESSES], rs_search *search, const int *sides,
                       int place);

/* False, with nothing assumed, if the fractions contradict the guess. */
bool rs_assume_guess(rs_search *search, const rs_guess *guess);

#endif
