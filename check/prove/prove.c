/* Chooses what to claim, and asks the search and then the verifier for each claim in turn. */
#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/threads.h"
#include "check/prove/centre.h"
#include "check/prove/proof.h"
#include "check/prove/search.h"
#include "check/report.h"

/* Work is in the unit of rs_search. */
enum {
    WORK_FOR_ORDERS = 4000000,
    WORK_FOR_THE_REST = 3000000,
    WORK_FOR_A_STEP = 700000,
    MOST_STRATEGIES = 24
};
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
    double work;  /* of all searches so far */
    int strategy; /* the last that gave a proof */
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

static int centre_digits(const prover *p) {
    return FLINT_MIN(FLINT_MAX(p->digits, FEWEST_CENTRE_DIGITS), MOST_CENTRE_DIGITS);
}

static bool is_stable_enough(const rs_theorem *theorem, const goal *g) {
    return theorem->stability[0] >= g->stability[0] && theorem->stability[1] >= g->stability[1];
}

/* The only place where a proof comes to hold. Takes the centre and the certificate over. */
static void record(prover *p, const goal *g, const rs_theorem *theorem, rs_tableau *centre,
                   rs_certificate *certificate) {
    rs_proof *proof = p->proof;
    rs_tableau_free(proof->centre);
    rs_certificate_free(proof->certificate);
    proof->centre = centre;
    proof->certificate = certificate;
    proof->claim = g->claim;
    proof->theorem = *theorem;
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

/* Sets the result's failure unless it is a proof of the goal, which is then recorded. */
static void verify_result(prover *p, const goal *g, rs_search_result *result) {
    rs_theorem theorem;
    const char *failure = rs_verify(&theorem, result->certificate, p->table);
    if (failure)
        result->failure = rs_copy_string(failure);
    else if (theorem.log10_radius > -0.25 * fmin(p->digits, MOST_CENTRE_DIGITS / 5.0))
        result->failure =
            rs_format("the exact method that was found differs from the table by %.1g",
                      pow(10, theorem.log10_radius));
    else if (!is_stable_enough(&theorem, g))
        result->failure = rs_copy_string("the stability was not proved");
    else
        record(p, g, &theorem, rs_centre_of_box(result->certificate, p->table, centre_digits(p)),
               result->certificate);
}

static void set_reason(prover *p, const char *reason) {
    free(p->proof->reason);
    p->proof->reason = rs_copy_string(reason);
}

/* Tries the strategy that last succeeded, and then the others, until the work is used up. The
 * reason for a failure is that of the strategy that came nearest. */
static bool prove_in_a_box(prover *p, const goal *g, double work) {
    rs_search_plan plan = {.digits = p->digits,
                           .box_digits = centre_digits(p) + 10,
                           .with_stability =
                               (unsigned)((g->stability[0] != 0) + 2 * (g->stability[1] != 0)),
                           .most_work = work / 2,
                           .options = &p->options};
    for (int k = 0, fewest = INT_MAX; k < MOST_STRATEGIES && work > 0 && keep_going(p); k++) {
        plan.strategy = k == 0 ? p->strategy : k - (k <= p->strategy);
        rs_search_result result = rs_search_certificate(&g->claim, p->table, &plan);
        p->work += result.work;
        work -= result.work;
        if (!result.failure)
            verify_result(p, g, &result);
        if (!result.failure) {
            p->strategy = plan.strategy;
            return true;
        }
        if (k == 0 || result.dependent < fewest)
            set_reason(p, result.failure);
        fewest = FLINT_MIN(fewest, result.dependent);
        free(result.failure);
        rs_certificate_free(result.certificate);
    }
    return false;
}

static bool prove_goal(prover *p, const goal *g, double work) {
    if (prove_in_fractions(p, g))
        return true;
    if (p->digits && count_conditions(&g->claim, p->table) <= MOST_CONDITIONS)
        return prove_in_a_box(p, g, work);
    set_reason(p, p->digits ? "the conditions are too many for the search"
                            : "the fractions do not meet every condition");
    return false;
}

/* Sets of what `check` may see beside the orders. The low bits are those of rs_p_bit. */
enum {
    P1_TO_P3 = 07,
    P4_TO_P6 = 070,
    P7 = 0100,
    P8 = 0200,
    P9 = 0400,

    MAIN_STABILITY = 1 << RS_P_COUNT,
    EMBEDDED_STABILITY = MAIN_STABILITY << 1,
    STABILITY = MAIN_STABILITY | EMBEDDED_STABILITY,
    DENSE = EMBEDDED_STABILITY << 1,
    DENSE_P = DENSE << 1,
    EVERYTHING = 2 * DENSE_P - 1
};

static goal extended(goal g, const rs_proof *proof, unsigned more) {
    const rs_claim *seen = &proof->seen;
    for (int weight = 0; weight < RS_COUNT(g.stability); weight++)
        if (more & (unsigned)MAIN_STABILITY << weight)
            g.stability[weight] = proof->seen_stability[weight];
    for (rs_order_id id = RS_DENSE_ODE; more & DENSE && id <= RS_DENSE_DAE; id++)
        g.claim.order[id] = seen->order[id];
    g.claim.p |= seen->p & more;
    if (more & DENSE_P)
        g.claim.dense_p = seen->dense_p;
    return g;
}

static bool is_among(const goal *g, const goal *list, int count) {
    while (count > 0 && memcmp(g, list + count - 1, sizeof *g) != 0)
        count--;
    return count > 0;
}

/* Begins with the orders and the stability, or else with the orders alone, and then adds what it
 * can of the set `wanted`. Each proof replaces the last, so that all that is reported holds for one
 * method. */
static void prove_what_can_be(prover *p, unsigned wanted) {
    /* P1 to P3 come a second time, since P7 may show what they depend on. */
    static const unsigned steps[] = {MAIN_STABILITY,
                                     EMBEDDED_STABILITY,
                                     DENSE,
                                     P1_TO_P3 | P4_TO_P6,
                                     P4_TO_P6,
                                     P7,
                                     P1_TO_P3,
                                     P8,
                                     P9,
                                     DENSE_P};
    goal proved = {0};
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++)
        proved.claim.order[id] = id < RS_DENSE_ODE ? p->proof->seen.order[id] : -1;
    const goal all = extended(proved, p->proof, wanted);
    if (prove_in_fractions(p, &all))
        return;
    goal tried[RS_COUNT(steps) + 2] = {extended(proved, p->proof, STABILITY), proved};
    if (prove_goal(p, tried, WORK_FOR_ORDERS))
        proved = tried[0];
    else if (is_among(&proved, tried, 1) || !prove_goal(p, &proved, WORK_FOR_ORDERS / 2.0))
        return;
    const double limit = p->work + WORK_FOR_THE_REST;
    for (int k = 0; k < RS_COUNT(steps) && p->work < limit; k++) {
        const goal *next = tried + k + 2;
        tried[k + 2] = extended(proved, p->proof, steps[k] & wanted);
        if (!is_among(next, tried, k + 2) && prove_goal(p, next, WORK_FOR_A_STEP))
            proved = *next;
    }
}

/* A copy without the row sums that the table stores. */
static rs_tableau *without_row_sums(const rs_tableau *table) {
    rs_tableau *copy = rs_tableau_copy(table);
    for (rs_part part = RS_PART_ALPHA_SUMS; part < RS_PART_COUNT; part++)
        for (int k = 0; k < 2; k++)
            rs_tableau_shape(copy->pair[k] ? copy->pair[k] : copy, part, 0);
    return copy;
}

static bool warns_of_row_sums(const rs_report *report) {
    for (int k = 0; k < report->warnings.count; k++)
        if (strcmp(report->warnings.items[k].kind, "row-sum") == 0)
            return true;
    for (int k = 0; k < RS_COUNT(report->pair); k++)
        if (report->pair[k] && warns_of_row_sums(report->pair[k]))
            return true;
    return false;
}

static rs_proof *proof_for(const rs_report *report) {
    rs_proof *proof = RS_NEW(rs_proof, 1);
    const rs_report *stiff = report->pair[RS_IMPLICIT] ? report->pair[RS_IMPLICIT] : report;
    proof->name = rs_copy_string(report->given->table->name);
    proof->of_pair = stiff != report;
    proof->has_other_sums = warns_of_row_sums(report);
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

rs_status rs_prove_some(rs_proof **proof, const rs_tableau *table, bool everything,
                        const rs_prove_options *options, rs_error *error) {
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
        rs_tableau *reduced = p.proof->has_other_sums ? without_row_sums(table) : NULL;
        p.table = reduced ? reduced : table;
        p.fractions = p.digits ? rs_nearest_fractions(p.table, p.digits) : NULL;
        prove_what_can_be(&p, everything ? EVERYTHING : STABILITY);
        rs_tableau_free(reduced);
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

rs_status rs_prove(rs_proof **proof, const rs_tableau *table, const rs_prove_options *options,
                   rs_error *error) {
    return rs_prove_some(proof, table, true, options, error);
}

void rs_proof_free(rs_proof *proof) {
    if (!proof)
        return;
    rs_tableau_free(proof->centre);
    rs_certificate_free(proof->certificate);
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
