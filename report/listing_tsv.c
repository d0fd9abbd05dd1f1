/* The conditions as tab-separated values. P1 to P9 bring a fourth column. */
#include <inttypes.h>
#include <string.h>

#include "conditions/p_conditions.h"
#include "report/listing.h"

static void open_tsv(rs_listing *listing) {
    rs_text_printf(&listing->piece, "order\ttree\trhs%s\n",
                   listing->request.p_conditions ? "\tnote" : "");
}

static void add_tree(rs_listing *listing, int tree) {
    const rs_tree *root = &listing->forest.trees[tree];
    rs_text_printf(&listing->piece, "%d\t%s\t1/%" PRIu64 "%s\n", root->order,
                   rs_tree_text(&listing->forest, tree), root->density,
                   listing->request.p_conditions ? "\t" : "");
}

static void add_p_conditions(rs_listing *listing) {
    for (int p = 1; p <= RS_P_COUNT; p++) {
        const char *text = rs_p_describe(p)->text;
        const int left = (int)strcspn(text, "=") - 1;
        const char *right = text + left + 3;
        const int length = (int)strcspn(right, " ");
        rs_text_printf(&listing->piece, "P%d\t%.*s\t%.*s%s\treconstruction; %s%s\n", p, left, text,
                       length, right, strchr(right, '/') ? "" : "/1", rs_p_describe(p)->purpose,
                       right + length);
    }
}

const rs_listing_format rs_listing_tsv = {"tsv", open_tsv, NULL, add_tree, add_p_conditions, NULL};
