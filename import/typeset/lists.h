/* Coefficients that are published as lists, one to a line. */
#ifndef RS_IMPORT_TYPESET_LISTS_H
#define RS_IMPORT_TYPESET_LISTS_H

/* Rewrites the text as assignments, line for line, if it has one of these forms; otherwise NULL.
 * The caller frees the result.
 *
 *   Feagin's   a head such as "k  j  beta[k,j]" above lines of indices and a value
 *   Stone's    "a[2,1]=1/5," and so on, with the embedded weights as b*[1]
 *   bare       nothing but numbers: the triangle of A by rows, b, and perhaps c or bhat */
char *rs_assignments_from_list(const char *text);

#endif
