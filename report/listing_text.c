/* The conditions for a terminal. */
#include <inttypes.h>

#include "base/memory.h"
#include "conditions/p_conditions.h"
#include "report/listing.h"
#include "report/tree_formula.h"

static void open_text(rs_listing *listing) {
    char *title = rs_listing_title(listing);
    rs_text_printf(&listing->piece, "%s\n%s\n", title, rs_listing_notation(listing));
    free(title);
}

static void add_heading(rs_listing *listing, int order) {
    rs_text_printf(&listing->piece, "\nOrder %d\n", order);
}

static void add_tree(rs_listing *listing, int tree) {
    const rs_tree *root = &listing->forest.trees[tree];
    rs_text *out = &listing->piece;
    rs_text_printf(out, "%*d  %-*s  ", listing->end < 10000 ? 4 : 7, tree + 1,
                   listing->longest_text[root->order], rs_tree_text(&listing->forest, tree));
    rs_tree_formula(out, &listing->forest, tree, listing->request.scheme);
    if (root->density == 1)
        rs_text_add(out, " = 1\n");
    else
        rs_text_printf(out, " = 1/%" PRIu64 "\n", root->density);
}

static void add_p_conditions(rs_listing *listing) {
    rs_text_add(&listing->piece, "\n" RS_P_CAVEAT "\n");
    for (int p = 1; p <= RS_P_COUNT; p++)
        rs_text_printf(&listing->piece, "  P%d  %-17s  %s\n", p, rs_p_describe(p)->purpose,
                       rs_p_describe(p)->text);
}

const rs_listing_format rs_listing_text = {"text",   open_text,        add_heading,
                                           add_tree, add_p_conditions, NULL};
