/* Chooses what to claim, and asks the search and then the verifier for each claim in turn. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/threads.h"
#include "check/prove/centre.h"
#include "check/prove/proof.h"
#include "check/prove/search.h"
#include "check/report.h"

enum { FEWEST_CENTRE_DIGITS = 50, MOST_CENTRE_DIGITS = 300, MOST_CONDITIONS = 8000 };

typedef struct {
    rs_claim claim;
    rs_proved_stability stability[2];
} goal;

typedef struct {
    const rs_tableau *table;
    rs_tableau *fractions; /* that may be the exact method, or NULL */
    int digits;            /* 0 if the table is exact */
    rs_prove_options options, given;
    bool stopped;
    rs_proof *proof;
} prover;

static bool keep_going(void *context) {
    prover *p = context;
    p->stopped = p->stopped || (p->given.keep_going && !p->given.keep_going(p->given.context));
    return !p->stopped;
}

static int count_conditions(const rs_claim *claim, const rs_tableau *table) {
    rs_program program;
    rs_compile_claim(&program, claim, table);
    const int count = program.condition_count;
    rs_program_clear(&program);
    return count;
}

static bool is_stable_enough(const rs_theorem *theorem, const goal *g) {
    return theorem->stability[0] >= g->stability[0] && theorem->stability[1] >= g->stability[1];
}

/* The only place where a proof comes to hold. Takes the centre over. */
static void record(prover *p, const goal *g, const rs_theorem *theorem, rs_tableau *centre,
                   const rs_certificate *certificate) {
    rs_proof *proof = p->proof;
    rs_tableau_free(proof->centre);
    proof->centre = centre;
    proof->claim = g->claim;
    proof->theorem = *theorem;
    proof->in_fractions = certificate == NULL;
    proof->equations = certificate ? certificate->equation_count : 0;
}

static bool prove_in_fractions(prover *p, const goal *g) {
    const rs_tableau *exact = p->digits ? p->fractions : p->table;
    rs_theorem theorem;
    if (!exact || rs_verify_fractions(&theorem, &g->claim, exact, p->table) ||
        !is_stable_enough(&theorem, g))
        return false;
    record(p, g, &theorem, rs_tableau_copy(exact), NULL);
    return true;
}

/* Returns NULL, or why it failed; the caller frees that. */
static char *prove_in_a_box(prover *p, const goal *g, rs_search_plan plan) {
    const int digits = FLINT_MIN(FLINT_MAX(p->digits, FEWEST_CENTRE_DIGITS), MOST_CENTRE_DIGITS);
    plan.digits = p->digits;
    plan.box_digits = digits + 10;
    plan.with_stability = (unsigned)((g->stability[0] != 0) + 2 * (g->stability[1] != 0));
    plan.most_work = 3e6;
    plan.options = &p->options;
    rs_certificate *certificate;
    rs_theorem theorem;
    char *failure = rs_search_certificate(&certificate, &g->claim, p->table, &plan);
    if (!failure)
        failure = rs_copy_string(rs_verify(&theorem, certificate, p->table));
    if (!failure && theorem.log10_radius > -0.25 * fmin(p->digits, MOST_CENTRE_DIGITS / 5.0))
        failure = rs_format("the exact method that was found differs from the table by %.1g",
                            pow(10, theorem.log10_radius));
    if (!failure && !is_stable_enough(&theorem, g))
        failure = rs_copy_string("the stability was not proved");
    if (!failure)
        record(p, g, &theorem, rs_centre_of_box(certificate, p->table, digits), certificate);
    rs_certificate_free(certificate);
    return failure;
}

/* Keeps the first reason for a failure, which is that of the plan that changes the table least. */
static bool prove_goal(prover *p, const goal *g) {
    static const rs_search_plan plans[] = {{.keep_zeros = true}, {.keep_zeros = false}};
    if (prove_in_fractions(p, g))
        return true;
    rs_proof *proof = p->proof;
    free(proof->reason);
    proof->reason = NULL;
    if (!p->digits || count_conditions(&g->claim, p->table) > MOST_CONDITIONS) {
        proof->reason = rs_copy_string(p->digits ? "the conditions are too many for the search"
                                                 : "the fractions do not meet every condition");
        return false;
    }
    for (int k = 0; k < RS_COUNT(plans) && keep_going(p); k++) {
        char *failure = prove_in_a_box(p, g, plans[k]);
        if (!failure)
            return true;
        if (proof->reason)
            free(failure);
        else
            proof->reason = failure;
    }
    return false;
}

/* Adds to a goal what `check` sees of one kind. False past the last kind. */
static bool extend_goal(goal *g, const rs_proof *proof, int kind) {
    enum { MAIN_STABILITY, EMBEDDED_STABILITY, DENSE, P1_TO_P6, P7, P8, P9, DENSE_P, KINDS };
    const rs_claim *seen = &proof->seen;
    if (kind <= EMBEDDED_STABILITY) {
        g->stability[kind] = proof->seen_stability[kind];
    } else if (kind == DENSE) {
        g->claim.order[RS_DENSE_ODE] = seen->order[RS_DENSE_ODE];
        g->claim.order[RS_DENSE_DAE] = seen->order[RS_DENSE_DAE];
    } else if (kind == P1_TO_P6) {
        g->claim.p |= seen->p & (rs_p_bit(RS_FIRST_SCHOLZ) - 1);
    } else if (kind <= P9) {
        g->claim.p |= seen->p & rs_p_bit(RS_FIRST_SCHOLZ + kind - P7);
    } else {
        g->claim.dense_p = seen->dense_p;
    }
    return kind < KINDS;
}

/* Tries everything at once. Failing that, it takes the orders and adds one thing after another. */
static void prove_what_can_be(prover *p) {
    goal orders = {0};
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++)
        orders.claim.order[id] = id < RS_DENSE_ODE ? p->proof->seen.order[id] : -1;
    goal all = orders;
    for (int kind = 0; extend_goal(&all, p->proof, kind);)
        kind++;
    if (prove_goal(p, &all) || memcmp(&all, &orders, sizeof all) == 0 || !prove_goal(p, &orders))
        return;
    goal proved = orders, next = orders;
    for (int kind = 0; extend_goal(&next, p->proof, kind); kind++) {
        if (memcmp(&next, &proved, sizeof next) != 0 && memcmp(&next, &all, sizeof next) != 0 &&
            prove_goal(p, &next))
            proved = next;
        next = proved;
    }
}

static rs_proof *proof_for(const rs_report *report) {
    rs_proof *proof = RS_NEW(rs_proof, 1);
    const rs_report *stiff = report->pair[RS_IMPLICIT] ? report->pair[RS_IMPLICIT] : report;
    proof->name = rs_copy_string(report->given->table->name);
    proof->of_pair = stiff != report;
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++)
        proof->seen.order[id] = rs_assessment_order(report->given, id);
    proof->seen.p = report->summary.p_conditions;
    proof->seen.dense_p = report->summary.dense_p_conditions;
    for (int weight = 0; weight < RS_COUNT(proof->seen_stability); weight++) {
        const rs_stability *s = &stiff->stability[weight];
        proof->seen_stability[weight] = s->l_stable == RS_YES   ? RS_PROVED_L_STABLE
                                        : s->a_stable == RS_YES ? RS_PROVED_A_STABLE
                                                                : RS_STABILITY_UNPROVED;
    }
    return proof;
}

rs_status rs_prove(rs_proof **proof, const rs_tableau *table, const rs_prove_options *options,
                   rs_error *error) {
    *proof = NULL;
    rs_report *report;
    const rs_status status = rs_check(&report, table, NULL, error);
    if (status != RS_OK)
        return status;
    prover p = {.table = table, .digits = report->summary.digits, .proof = proof_for(report)};
    p.given = options ? *options : (rs_prove_options){0};
    p.options = (rs_prove_options){.keep_going = keep_going, .context = &p};
    if (report->faults.count) {
        p.proof->reason = rs_format("the table has a fault: %s", rs_report_fault(report, 0));
    } else {
        rs_use_serial_blas();
        p.fractions = p.digits ? rs_nearest_fractions(table, p.digits) : NULL;
        prove_what_can_be(&p);
        rs_tableau_free(p.fractions);
    }
    rs_report_free(report);
    if (p.stopped) {
        rs_proof_free(p.proof);
        return rs_fail(error, RS_INTERRUPTED, "the search for a proof was stopped");
    }
    if (p.proof->centre) {
        free(p.proof->reason);
        p.proof->reason = NULL;
    }
    *proof = p.proof;
    return RS_OK;
}

void rs_proof_free(rs_proof *proof) {
    if (!proof)
        return;
    rs_tableau_free(proof->centre);
    free(proof->reason);
    free(proof->name);
    free(proof);
}

bool rs_proof_holds(const rs_proof *proof) {
    return proof->centre != NULL;
}

const rs_tableau *rs_proof_centre(const rs_proof *proof) {
    return proof->centre;
}
