#include "report/listing.h"

#include <string.h>

#include "base/memory.h"
#include "conditions/p_conditions.h"
#include "tableau/tableau.h"

enum { PIECE_BYTES = 1 << 16 };

const rs_listing_format *rs_listing_format_named(const char *name) {
    const rs_listing_format *const formats[] = {&rs_listing_text, &rs_listing_tsv,
                                                &rs_listing_json, &rs_listing_latex,
                                                &rs_listing_svg,  NULL};
    const rs_listing_format *const *format = formats;
    while (*format && strcmp((*format)->name, name) != 0)
        format++;
    return *format;
}

rs_tree_family rs_listing_family(const rs_listing_request *request) {
    const rs_scheme_descriptor *scheme = rs_scheme_of(request->scheme);
    return request->ode_only ? scheme->ode_trees : scheme->trees;
}

void rs_listing_init(rs_listing *listing, const rs_listing_request *request,
                     const rs_listing_format *format) {
    *listing = (rs_listing){.request = *request, .format = format};
    rs_forest *forest = &listing->forest;
    rs_forest_init(forest, rs_listing_family(request));
    rs_forest_grow(forest, request->highest);
    listing->first = listing->next = forest->end[request->lowest - 1];
    listing->end = forest->end[request->highest];
    for (int t = listing->first; t < listing->end; t++) {
        int *longest = &listing->longest_text[forest->trees[t].order];
        if (forest->trees[t].text_length > *longest)
            *longest = forest->trees[t].text_length;
    }
}

void rs_listing_clear(rs_listing *listing) {
    rs_forest_clear(&listing->forest);
    rs_text_clear(&listing->piece);
}

int rs_listing_count(const rs_listing *listing) {
    return listing->end - listing->first + (listing->request.p_conditions ? RS_P_COUNT : 0);
}

const char *rs_listing_next(rs_listing *listing) {
    const rs_listing_format *format = listing->format;
    if (listing->closed)
        return NULL;
    rs_text_clear(&listing->piece);
    if (!listing->opened)
        format->open(listing);
    listing->opened = true;
    for (; listing->next < listing->end && listing->piece.length < PIECE_BYTES; listing->next++) {
        const int order = listing->forest.trees[listing->next].order;
        if (format->order && listing->next == listing->forest.end[order - 1])
            format->order(listing, order);
        format->tree(listing, listing->next);
    }
    listing->closed = listing->next == listing->end;
    if (listing->closed && listing->request.p_conditions)
        format->p_conditions(listing);
    if (listing->closed)
        rs_text_add(&listing->piece, format->close);
    return rs_text_string(&listing->piece);
}

char *rs_listing_title(const rs_listing *listing) {
    const rs_listing_request *request = &listing->request;
    const char *scheme = rs_scheme_name(request->scheme);
    const int count = listing->end - listing->first;
    if (count == 0)
        return rs_format("The P conditions of the %s scheme", scheme);
    rs_text title = {0};
    rs_text_printf(&title, "%d %scondition%s of the %s scheme ", count,
                   request->ode_only ? "ODE " : "", count == 1 ? "" : "s", scheme);
    if (request->lowest == 1)
        rs_text_printf(&title, "up to order %d", request->highest);
    else if (request->lowest == request->highest)
        rs_text_printf(&title, "at order %d", request->highest);
    else
        rs_text_printf(&title, "at orders %d to %d", request->lowest, request->highest);
    return rs_text_take(&title);
}

const char *rs_listing_notation(const rs_listing *listing) {
    if (listing->request.scheme == RS_SCHEME_ARK)
        return "E marks the explicit table and I the implicit one; cE = AE 1, cI = AI 1; * and ^ "
               "act element by element";
    return listing->request.scheme == RS_SCHEME_RK
               ? "c = A 1; * and ^ act element by element"
               : "B = A + Gamma, W is its inverse, c = A 1; * and ^ act element by element";
}
