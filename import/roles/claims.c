#include "import/roles/assemble.h"

static const rs_file_array *variable(const rs_reading *r, rs_word word) {
    const rs_companion *c = rs_companion_named(r->companions, word, 0, 0);
    return c && rs_file_array_count(c->array) > 0 ? c->array : NULL;
}

static int claimed(rs_reading *r, const rs_file_array *array) {
    const int order = array ? rs_file_array_count(array) : 0;
    if (order <= RS_MAX_ORDER)
        return order;
    rs_reading_refuse(r, array->place, "%s is %d, more than the limit of %d", array->name, order,
                      RS_MAX_ORDER);
    return 0;
}

/* Authors use p and q either way round, and for much else. One that is borne out tells which is
 * which; otherwise a pair of them claims the lower of the two. */
static void read_letters(rs_found_claims *found, rs_reading *r, int ode, int embedded) {
    const rs_file_array *letters[] = {variable(r, RS_WORD_Q), variable(r, RS_WORD_P)};
    const int values[] = {rs_file_array_count(letters[0]), rs_file_array_count(letters[1])};
    const bool pair = r->has_embedded && letters[0] && letters[1] && values[0] != values[1] &&
                      abs(values[0] - values[1]) <= 2 &&
                      FLINT_MAX(values[0], values[1]) <= RS_MAX_ORDER;
    for (int k = 0; k < 2; k++) {
        const int first = values[k], second = values[!k];
        const bool swapped = second == ode && first >= embedded && first < second;
        if (first == ode || (pair && second == embedded && first > second && !swapped)) {
            found->ode = letters[k];
            found->embedded_ode = pair && second >= embedded ? letters[!k] : NULL;
            return;
        }
    }
    if (pair && !letters[0]->outer && !letters[1]->outer &&
        FLINT_MAX(values[0], values[1]) <= r->stages)
        found->ode = letters[values[1] < values[0]];
}

/* A variable of another scope, or one that several tables could share, may be about something else.
 * It is a claim only if the table meets it, or is faulty in any case. */
static const rs_file_array *claim_about(const rs_reading *r, rs_word word, int order,
                                        bool one_method) {
    const rs_file_array *array = variable(r, word);
    if (!array || array->mapped)
        return array;
    const bool shared =
        !one_method && rs_companion_named(r->companions, word, 0, 0)->affinity < RS_OWN;
    const int claim = rs_file_array_count(array);
    const bool borne_out = claim <= order || order == 0 || rs_reading_is_damaged(r);
    return borne_out || !(array->outer || shared) ? array : NULL;
}

rs_found_claims rs_find_claims(rs_reading *r, rs_claims stated, bool one_method) {
    const int ode = rs_reading_order(r, RS_PART_WEIGHTS, RS_HIGHEST_ORDER);
    const int embedded =
        r->has_embedded ? rs_reading_order(r, RS_PART_EMBEDDED, RS_HIGHEST_ORDER) : 0;
    rs_found_claims found = {stated, claim_about(r, RS_WORD_ORDER, ode, one_method), NULL};
    rs_claims *orders = &found.orders;
    if (!found.ode)
        read_letters(&found, r, ode, embedded);
    /* "The order" of a pair such as 4(5) may be its higher one. */
    if (found.ode && !found.ode->mapped && rs_file_array_count(found.ode) == embedded &&
        embedded == ode + 1)
        found.ode = NULL;
    if (!orders->ode)
        orders->ode = claimed(r, found.ode);
    if (!orders->dae && r->trial.scheme != RS_SCHEME_RK)
        orders->dae = claimed(r, variable(r, RS_WORD_DAE_ORDER));
    if (!orders->dense)
        orders->dense = claimed(r, variable(r, RS_WORD_DENSE_ORDER));
    if (orders->embedded_ode || !r->has_embedded)
        return found;
    const rs_file_array *named = claim_about(r, RS_WORD_EMBEDDED_ORDER, embedded, one_method),
                        *error = variable(r, RS_WORD_ERROR_ORDER),
                        *local = stated.ode || r->trial.scheme == RS_SCHEME_RK
                                     ? NULL
                                     : variable(r, RS_WORD_LOCAL_ORDER);
    /* An estimate of a higher order than that may be made from several embedded methods. */
    if (embedded >= 2 && rs_file_array_count(error) > embedded + 1)
        error = NULL;

    found.embedded_ode = named ? named : error ? error : local ? local : found.embedded_ode;
    orders->embedded_ode = claimed(r, found.embedded_ode);
    /* The order of the error is that of the embedded method to some, and one more to others. */
    const int claim = orders->embedded_ode;
    const bool one_more = named   ? !named->mapped && claim == ode && claim == embedded + 1
                          : error ? claim > embedded && claim >= ode
                                  : local != NULL;
    if (claim && one_more)
        orders->embedded_ode--;
    return found;
}
