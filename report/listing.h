/* What the formats of a listing of order conditions share. */
#ifndef RS_REPORT_LISTING_H
#define RS_REPORT_LISTING_H

#include "base/json_write.h"
#include "conditions/order.h"
#include "rowsmith/conditions.h"

/* A format appends to the listing's `piece`. `order` and `close` may be NULL. */
typedef struct {
    const char *name;
    void (*open)(rs_listing *listing);
    void (*order)(rs_listing *listing, int order); /* before the first tree of each order */
    void (*tree)(rs_listing *listing, int tree);
    void (*p_conditions)(rs_listing *listing);
    void (*close)(rs_listing *listing);
} rs_listing_format;

extern const rs_listing_format rs_listing_text, rs_listing_tsv, rs_listing_json, rs_listing_latex,
    rs_listing_svg;

struct rs_listing {
    rs_listing_options request; /* with the defaults filled in */
    const rs_listing_format *format;
    rs_forest forest;
    int first, end, next; /* trees */
    bool opened, closed;
    rs_text piece;
    rs_json_writer json;
    rs_tree_condition condition; /* the last that rs_listing_at gave */
    rs_text formula;
    int children[RS_MAX_ORDER + 1];
    /* For formats that align the trees of one order. */
    int longest_text[RS_MAX_ORDER + 1];
    struct {
        double top, width, height;
        int columns;
    } cells[RS_MAX_ORDER + 2];
};

/* Such as "130 conditions of the row scheme up to order 6". The caller frees it. */
char *rs_listing_title(const rs_listing *listing);

/* What the symbols in formulas mean, in plain text. */
const char *rs_listing_notation(const rs_listing *listing);

/* Every format says this with P1 to P9. */
#define RS_P_CAVEAT                                                                                \
    "P1 to P9 are a reconstruction: the Rodas6P paper uses nine such conditions without printing " \
    "them."

#endif
