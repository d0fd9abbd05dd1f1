/* Making proofs in tests, and checking them without the verifier. */
#ifndef RS_TESTS_PROOFS_H
#define RS_TESTS_PROOFS_H

#include "check/prove/box.h"
#include "check/prove/centre.h"
#include "check/prove/proof.h"
#include "tests/support/spoil.h"

static inline rs_proof *proof_of(const rs_tableau *table) {
    rs_proof *proof;
    require(rs_prove(&proof, table, NULL, NULL) == RS_OK);
    return proof;
}

static inline void assert_within(const rs_tableau *exact, const rs_tableau *table, double radius) {
    fmpq_t difference;
    fmpq_init(difference);
    rs_position from = {0}, to = {0};
    for (const rs_entry *entry; (entry = rs_tableau_next(table, &from));) {
        fmpq_sub(difference, entry->number.value, rs_tableau_next(exact, &to)->number.value);
        assert_near(rs_fmpq_get_d(difference), 0, radius * (1 + 1e-9));
    }
    fmpq_clear(difference);
}

static inline rs_proved_stability stability_of(rs_answer a_stable, rs_answer l_stable) {
    return l_stable == RS_YES   ? RS_PROVED_L_STABLE
           : a_stable == RS_YES ? RS_PROVED_A_STABLE
                                : RS_STABILITY_UNPROVED;
}

/* Refines the centre of the box to so many digits, and has `check` evaluate all the conditions and
 * the stability there. A condition that the equations do not imply would not follow them down. */
static inline void confirm(rs_proof *proof, const rs_tableau *table, int digits) {
    require(rs_proof_holds(proof));
    rs_certificate *certificate = proof->certificate;
    if (certificate) {
        arb_ptr box = rs_certificate_box(certificate);
        require(rs_find_box(certificate, digits + 10));
        for (int k = 0; k < certificate->unknown_count; k++)
            require(arb_contains(box + k, certificate->centre + k));
        _arb_vec_clear(box, certificate->unknown_count);
    }
    rs_tableau *exact =
        certificate ? rs_centre_of_box(certificate, table, digits) : rs_tableau_copy(proof->centre);
    assert_within(exact, table, pow(10, proof->theorem.log10_radius));
    exact->dense_p_claims = proof->claim.dense_p;
    exact->claims = (rs_claims){0};
    rs_report *report = audit(exact);
    const rs_summary *summary = &report->summary;
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++) {
        const rs_measured_order *measured = &report->given->orders.of[id];
        require(measured->order >= proof->claim.order[id]);
        for (int k = 0; k < proof->claim.order[id]; k++)
            require(measured->by_order[k].log10_bound < 15 - digits);
    }
    require(summary->digits == 0 || summary->digits == digits);
    require(!(proof->claim.p & ~summary->p_conditions));
    require(!(proof->claim.dense_p & ~summary->dense_p_conditions));
    const rs_report *stiff = report->pair[RS_IMPLICIT] ? report->pair[RS_IMPLICIT] : report;
    for (int weight = 0; weight < 2; weight++)
        require(proof->theorem.stability[weight] <=
                stability_of(stiff->stability[weight].a_stable, stiff->stability[weight].l_stable));
    rs_report_free(report);
}

#endif
