/* The conditions as one JSON object, with a line for each. */
#include <inttypes.h>

#include "conditions/p_conditions.h"
#include "report/listing.h"

static void open_json(rs_listing *listing) {
    rs_json_writer *json = &listing->json;
    rs_json_begin_object(json, NULL, RS_JSON_LINES);
    rs_json_put_string(json, "scheme", rs_scheme_name(listing->request.scheme));
    rs_json_put_int(json, "order", listing->request.order);
    rs_json_put_int(json, "count", rs_listing_count(listing));
    rs_json_put_string(json, "notation", rs_listing_notation(listing));
    rs_json_begin_array(json, "conditions", RS_JSON_LINES);
}

static void add_tree(rs_listing *listing, int tree) {
    rs_json_writer *json = &listing->json;
    const rs_tree_condition *condition = rs_listing_at(listing, tree - listing->first);
    char rhs[32];
    snprintf(rhs, sizeof rhs, "1/%" PRIu64, condition->density);
    rs_json_begin_object(json, NULL, RS_JSON_INLINE);
    rs_json_put_int(json, "number", condition->number);
    rs_json_put_int(json, "order", condition->order);
    rs_json_put_string(json, "tree", condition->tree);
    rs_json_put_string(json, "rhs", rhs);
    rs_json_put_int(json, "density", (long long)condition->density);
    rs_json_put_int(json, "symmetry", (long long)condition->symmetry);
    rs_json_put_bool(json, "ode", condition->ode);
    rs_json_put_string(json, "formula", condition->formula);
    rs_json_end(json);
}

static void add_p_conditions(rs_listing *listing) {
    rs_json_writer *json = &listing->json;
    rs_json_end(json);
    rs_json_put_string(json, "p_note", RS_P_CAVEAT);
    rs_json_begin_array(json, "p_conditions", RS_JSON_LINES);
    for (int p = 1; p <= RS_P_COUNT; p++) {
        rs_json_begin_object(json, NULL, RS_JSON_INLINE);
        rs_json_put_string(json, "name", (char[]){'P', (char)('0' + p), 0});
        rs_json_put_string(json, "purpose", rs_p_describe(p)->purpose);
        rs_json_put_string(json, "condition", rs_p_describe(p)->text);
        rs_json_end(json);
    }
}

static void close_json(rs_listing *listing) {
    rs_json_end(&listing->json);
    rs_json_end(&listing->json);
    rs_text_add_char(&listing->piece, '\n');
}

const rs_listing_format rs_listing_json = {"json",   open_json,        NULL,
                                           add_tree, add_p_conditions, close_json};
