#include "check/prove/verify/certificate.h"

#include <string.h>

static bool is_index(int index, int count) {
    return index >= 0 && index < count;
}

static bool layout_is_well_formed(const rs_certificate *c, const rs_tableau *table) {
    const rs_layout *layout = &c->layout;
    rs_layout shape;
    rs_layout_init(&shape, table);
    bool good = layout->stages == shape.stages && layout->rows == shape.rows &&
                layout->b_row == shape.b_row &&
                memcmp(layout->first_row, shape.first_row, sizeof shape.first_row) == 0;
    for (int k = 0; good && k < layout->rows * layout->stages; k++)
        good =
            layout->unknowns[k] == RS_ZERO_ENTRY || is_index(layout->unknowns[k], c->unknown_count);
    rs_layout_clear(&shape);
    return good;
}

static bool monomial_is_well_formed(const rs_certificate *c, int monomial) {
    const rs_node node = rs_monomial(&c->algebra, monomial);
    if (monomial <= RS_CONSTANT)
        return monomial == RS_ONES ? node.op == RS_OP_ONES
                                   : node.op == RS_OP_UNIT && node.first == 0;
    switch (node.op) {
    case RS_OP_UNIT:
        return is_index(node.first, c->layout.stages);
    case RS_OP_WEIGHT:
        return is_index(node.first, c->layout.rows + c->unknown_count);
    case RS_OP_APPLY:
    case RS_OP_TRANSPOSED:
        return is_index(node.first, monomial) && is_index(node.second, RS_MATRIX_N);
    case RS_OP_PRODUCT:
        return is_index(node.first, monomial) && is_index(node.second, monomial);
    default:
        return false;
    }
}

static bool polynomial_is_well_formed(const rs_polynomial *polynomial, int monomial_count) {
    for (int k = 0; k < polynomial->count; k++) {
        const rs_term *term = &polynomial->terms[k];
        if (!is_index(term->monomial, monomial_count) || !is_index(term->scalar, monomial_count) ||
            fmpq_is_zero(&term->fraction))
            return false;
    }
    return true;
}

static bool identity_is_well_formed(const rs_certificate *c, const rs_identity *identity) {
    if (!is_index(identity->fact, c->facts.count))
        return false;
    if (identity->relation == RS_OVERLAP)
        return is_index(identity->multiple, c->facts.count) &&
               is_index(identity->divisor, c->facts.count);
    return is_index(identity->relation, c->relation_count) &&
           is_index(identity->monomial, c->algebra.monomials.node_count);
}

bool rs_certificate_is_well_formed(const rs_certificate *c, const rs_tableau *table) {
    const int monomials = c->algebra.monomials.node_count;
    bool good = layout_is_well_formed(c, table) && monomials > RS_CONSTANT;
    for (int k = 0; good && k < monomials; k++)
        good = monomial_is_well_formed(c, k);
    for (int k = 0; good && k < c->facts.count; k++)
        good = c->facts.items[k].number.count > 0 &&
               polynomial_is_well_formed(&c->facts.items[k].number, monomials);
    for (int k = 0; good && k < c->relation_count; k++)
        good = is_index(c->relations[k].power, c->layout.stages + 1) &&
               polynomial_is_well_formed(&c->relations[k].start, monomials);
    for (int k = 0; good && k < c->identity_count; k++)
        good = identity_is_well_formed(c, c->identities + k);
    for (int k = 0; good && k < c->equation_count; k++) {
        good =
            is_index(c->equations[k], c->facts.count) && is_index(c->solved[k], c->unknown_count);
        for (int j = 0; j < k; j++)
            good &= c->solved[j] != c->solved[k];
    }
    return good;
}

arb_ptr rs_certificate_centre(const rs_certificate *certificate) {
    arb_ptr centre = _arb_vec_init(certificate->unknown_count);
    for (int k = 0; k < certificate->unknown_count; k++)
        arb_get_mid_arb(centre + k, certificate->centre + k);
    return centre;
}

arb_ptr rs_certificate_box(const rs_certificate *certificate) {
    arb_ptr box = rs_certificate_centre(certificate);
    for (int k = 0; k < certificate->equation_count; k++)
        mag_set(arb_radref(box + certificate->solved[k]), certificate->radius);
    return box;
}
