#include "report/listing.h"

#include <string.h>

#include "base/memory.h"
#include "base/status.h"
#include "conditions/p_conditions.h"
#include "report/tree_formula.h"

enum { PIECE_BYTES = 1 << 16 };

static const rs_listing_format *format_named(const char *name) {
    const rs_listing_format *const formats[] = {&rs_listing_text, &rs_listing_tsv,
                                                &rs_listing_json, &rs_listing_latex,
                                                &rs_listing_svg,  NULL};
    const rs_listing_format *const *format = formats;
    while (*format && strcmp((*format)->name, name) != 0)
        format++;
    return *format;
}

static rs_tree_family family_of(const rs_listing_options *request) {
    const rs_scheme_descriptor *scheme = rs_scheme_of(request->scheme);
    return request->ode_only ? scheme->ode_trees : scheme->trees;
}

static rs_status check_request(const rs_listing_options *request, rs_error *error) {
    if (request->scheme < 1 || (int)request->scheme > rs_scheme_count())
        return rs_fail(error, RS_BAD_INPUT, "there is no scheme %d", (int)request->scheme);
    const rs_scheme_descriptor *scheme = rs_scheme_of(request->scheme);
    const int limit = rs_family_limit(family_of(request));
    if (request->order < (request->p_conditions ? 0 : 1) || request->order > limit)
        return rs_fail(error, RS_BAD_INPUT, "the order must be from 1 to the limit of %d, not %d",
                       limit, request->order);
    if (request->from < 1)
        return rs_fail(error, RS_BAD_INPUT, "--from %d is below 1", request->from);
    if (request->from > 1 && request->from > request->order)
        return rs_fail(error, RS_BAD_INPUT, "--from %d is above --order %d", request->from,
                       request->order);
    if (request->p_conditions && scheme->linearises != RS_LINEARISES_ALL)
        return rs_fail(error, RS_BAD_INPUT, "P1 to P9 belong to the row scheme, not to %s",
                       scheme->name);
    if (!format_named(request->format))
        return rs_fail(error, RS_BAD_INPUT,
                       "the format is '%s', but must be text, tsv, json, latex or svg",
                       request->format);
    return RS_OK;
}

rs_status rs_listing_create(rs_listing **result, const rs_listing_options *options,
                            rs_error *error) {
    *result = NULL;
    rs_listing_options request = *options;
    request.scheme = request.scheme ? request.scheme : RS_SCHEME_ROW;
    request.from = request.from ? request.from : 1;
    request.format = request.format ? request.format : "text";
    if (check_request(&request, error) != RS_OK)
        return RS_BAD_INPUT;
    rs_listing *listing = *result = RS_NEW(rs_listing, 1);
    listing->request = request;
    listing->format = format_named(request.format);
    listing->json.text = &listing->piece;
    rs_forest *forest = &listing->forest;
    rs_forest_init(forest, family_of(&request));
    rs_forest_grow(forest, request.order);
    listing->first = listing->next = forest->end[request.from - 1];
    listing->end = forest->end[request.order];
    for (int t = listing->first; t < listing->end; t++) {
        int *longest = &listing->longest_text[forest->trees[t].order];
        if (forest->trees[t].text_length > *longest)
            *longest = forest->trees[t].text_length;
    }
    return RS_OK;
}

void rs_listing_free(rs_listing *listing) {
    if (!listing)
        return;
    rs_forest_clear(&listing->forest);
    rs_text_clear(&listing->piece);
    rs_text_clear(&listing->formula);
    free(listing);
}

const rs_tree_condition *rs_listing_at(rs_listing *listing, int index) {
    if (index < 0 || index >= listing->end - listing->first)
        return NULL;
    const rs_forest *forest = &listing->forest;
    const int tree = listing->first + index;
    const rs_tree *root = &forest->trees[tree];
    rs_text_clear(&listing->formula);
    rs_tree_formula(&listing->formula, forest, tree, listing->request.scheme);
    for (int k = 0; k < root->child_count; k++)
        listing->children[k] = rs_tree_child(forest, tree, k) + 1;
    listing->condition = (rs_tree_condition){.number = tree + 1,
                                             .order = root->order,
                                             .tree = rs_tree_text(forest, tree),
                                             .formula = rs_text_string(&listing->formula),
                                             .density = root->density,
                                             .symmetry = root->symmetry,
                                             .ode = !root->algebraic,
                                             .child_count = root->child_count,
                                             .children = listing->children};
    return &listing->condition;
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
    if (listing->closed && format->close)
        format->close(listing);
    return rs_text_string(&listing->piece);
}

char *rs_listing_title(const rs_listing *listing) {
    const rs_listing_options *request = &listing->request;
    const char *scheme = rs_scheme_name(request->scheme);
    const int count = listing->end - listing->first;
    if (count == 0)
        return rs_format("The P conditions of the %s scheme", scheme);
    rs_text title = {0};
    rs_text_printf(&title, "%d %scondition%s of the %s scheme ", count,
                   request->ode_only ? "ODE " : "", count == 1 ? "" : "s", scheme);
    if (request->from == 1)
        rs_text_printf(&title, "up to order %d", request->order);
    else if (request->from == request->order)
        rs_text_printf(&title, "at order %d", request->order);
    else
        rs_text_printf(&title, "at orders %d to %d", request->from, request->order);
    return rs_text_take(&title);
}

const char *rs_listing_notation(const rs_listing *listing) {
    const rs_scheme_descriptor *scheme = rs_scheme_of(listing->request.scheme);
    if (scheme->paired)
        return "E marks the explicit table and I the implicit one; cE = AE 1, cI = AI 1; * and ^ "
               "act element by element";
    return scheme->coupled
               ? "B = A + Gamma, W is its inverse, c = A 1; * and ^ act element by element"
               : "c = A 1; * and ^ act element by element";
}
