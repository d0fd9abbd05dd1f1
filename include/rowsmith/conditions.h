/* Rooted trees and their order conditions, as data or written out. */
#ifndef ROWSMITH_CONDITIONS_H
#define ROWSMITH_CONDITIONS_H

#include <stdbool.h>
#include <stdint.h>

#include "rowsmith/tableau_type.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rs_listing rs_listing;

/* Zero it and set `order`, `p_conditions` or both. */
typedef struct {
    rs_scheme scheme;   /* AUTO: row */
    int order;          /* all the conditions that this order needs */
    int from;           /* leave out the orders below this one */
    bool ode_only;      /* leave out the conditions that only DAEs need */
    bool p_conditions;  /* add P1 to P9 to the text and the count */
    const char *format; /* of rs_listing_next: "text" (or NULL), "tsv", "json", "latex" or "svg" */
    int reserved[8];    /* leave zero */
} rs_listing_options;

/* The condition b . Phi(t) = 1 / density. Only the library makes this struct. */
typedef struct {
    int number;          /* from 1, among all the trees of the scheme */
    int order;           /* the lowest order that needs it */
    const char *tree;    /* such as "z(y,y(y))" */
    const char *formula; /* its left side, such as "b . W (c * B c)" */
    uint64_t density, symmetry;
    bool ode; /* ODEs need it too */
    int child_count;
    const int *children; /* the numbers of the trees on its root */
} rs_tree_condition;

RS_API rs_status rs_listing_create(rs_listing **listing, const rs_listing_options *options,
                                   rs_error *error);

/* Safe on NULL. */
RS_API void rs_listing_free(rs_listing *listing);

/* P1 to P9 count as nine. */
RS_API int rs_listing_count(const rs_listing *listing);

/* The condition of tree 0, 1, ..., good until the next call; NULL past the last tree. */
RS_API const rs_tree_condition *rs_listing_at(rs_listing *listing, int index);

/* The text comes in pieces, since order 12 has over a million conditions. Each piece is good until
 * the next call, and NULL follows the last. */
RS_API const char *rs_listing_next(rs_listing *listing);

#ifdef __cplusplus
}
#endif
#endif
