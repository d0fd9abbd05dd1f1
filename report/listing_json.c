/* The conditions as one JSON object, a line for each. Trees and formulas need no escaping. */
#include <inttypes.h>

#include "conditions/p_conditions.h"
#include "report/listing.h"
#include "report/tree_formula.h"
#include "tableau/tableau.h"

static void open_json(rs_listing *listing) {
    rs_text_printf(&listing->piece,
                   "{\n  \"scheme\": \"%s\",\n  \"order\": %d,\n  \"count\": %d,\n"
                   "  \"notation\": \"%s\",\n  \"conditions\": [",
                   rs_scheme_name(listing->request.scheme), listing->request.highest,
                   rs_listing_count(listing), rs_listing_notation(listing));
}

static void add_tree(rs_listing *listing, int tree) {
    const rs_tree *root = &listing->forest.trees[tree];
    rs_text_printf(&listing->piece,
                   "%s\n    {\"number\": %d, \"order\": %d, \"tree\": \"%s\", \"rhs\": \"1/%" PRIu64
                   "\", \"density\": %" PRIu64 ", \"symmetry\": %" PRIu64
                   ", \"ode\": %s, \"formula\": \"",
                   tree > listing->first ? "," : "", tree + 1, root->order,
                   rs_tree_text(&listing->forest, tree), root->density, root->density,
                   root->symmetry, root->algebraic ? "false" : "true");
    rs_tree_formula(&listing->piece, &listing->forest, tree, listing->request.scheme);
    rs_text_add(&listing->piece, "\"}");
}

static void add_p_conditions(rs_listing *listing) {
    rs_text_add(&listing->piece,
                "\n  ],\n  \"p_note\": \"" RS_P_CAVEAT "\",\n  \"p_conditions\": [");
    for (int p = 1; p <= RS_P_COUNT; p++)
        rs_text_printf(&listing->piece,
                       "%s\n    {\"name\": \"P%d\", \"purpose\": \"%s\", \"condition\": \"%s\"}",
                       p > 1 ? "," : "", p, rs_p_describe(p)->purpose, rs_p_describe(p)->text);
}

const rs_listing_format rs_listing_json = {"json",   open_json,        NULL,
                                           add_tree, add_p_conditions, "\n  ]\n}\n"};
