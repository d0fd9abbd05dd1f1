/* Guessing relations: the simplifying assumptions that a table happens to meet.
 *
 * Take a side x of some conditions, and the other sides y that it has in them. A simpler monomial u
 * can stand in for x if every y . u is a known fraction too. If x is a combination of such u at the
 * table, that is a relation. The fractions fix some of its factors, and the rest become unknowns.
 */
#ifndef RS_CHECK_PROVE_RELATIONS_H
#define RS_CHECK_PROVE_RELATIONS_H

#include "check/prove/search.h"

/* The sides that are not rewritten yet, simplest first. The caller frees them. */
int rs_list_sides(int **sides, rs_search *search);

/* Assumes a relation for the side if one seems to hold and to be of use. */
bool rs_find_relation(rs_search *search, int side);

#endif
