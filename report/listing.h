/* The order conditions written out. A listing comes in pieces, since order 12 has over a million
 * conditions. */
#ifndef RS_REPORT_LISTING_H
#define RS_REPORT_LISTING_H

#include "conditions/order.h"

typedef struct {
    rs_scheme scheme;
    int lowest, highest; /* orders; 1 and 0 for no trees at all */
    bool ode_only;       /* leave out the trees with a z vertex */
    bool p_conditions;
} rs_listing_request;

rs_tree_family rs_listing_family(const rs_listing_request *request);

typedef struct rs_listing rs_listing;

/* A format appends to the listing's `piece`. `order` may be NULL. */
typedef struct {
    const char *name;
    void (*open)(rs_listing *listing);
    void (*order)(rs_listing *listing, int order); /* before the first tree of each order */
    void (*tree)(rs_listing *listing, int tree);
    void (*p_conditions)(rs_listing *listing);
    const char *close;
} rs_listing_format;

extern const rs_listing_format rs_listing_text, rs_listing_tsv, rs_listing_json, rs_listing_latex,
    rs_listing_svg;

/* NULL if there is none of that name. */
const rs_listing_format *rs_listing_format_named(const char *name);

struct rs_listing {
    rs_listing_request request;
    const rs_listing_format *format;
    rs_forest forest;
    int first, end, next; /* trees */
    bool opened, closed;
    rs_text piece;
    /* For formats that align the trees of one order. */
    int longest_text[RS_MAX_ORDER + 1];
    struct {
        double top, width, height;
        int columns;
    } cells[RS_MAX_ORDER + 2];
};

void rs_listing_init(rs_listing *listing, const rs_listing_request *request,
                     const rs_listing_format *format);
void rs_listing_clear(rs_listing *listing);

/* P1 to P9 count as nine. */
int rs_listing_count(const rs_listing *listing);

/* The next piece, good until the next call; NULL after the last. */
const char *rs_listing_next(rs_listing *listing);

/* Such as "130 conditions of the row scheme up to order 6". The caller frees it. */
char *rs_listing_title(const rs_listing *listing);

/* What the symbols in formulas mean, in plain text. */
const char *rs_listing_notation(const rs_listing *listing);

/* Every format says this with P1 to P9. */
#define RS_P_CAVEAT                                                                                \
    "P1 to P9 are a reconstruction: the Rodas6P paper uses nine such conditions without printing " \
    "them."

#endif
