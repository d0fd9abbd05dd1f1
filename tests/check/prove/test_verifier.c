/* The verifier rejects corrupted proofs. Each test spoils a sound certificate and restores it. */
#include "base/random.h"
#include "check/prove/search.h"
#include "tests/check/prove/proofs.h"

static const char NOT_IMPLIED[] = "not shown to imply", NO_ROOT[] = "not shown to hold a root",
                  NOT_A_FACT[] = "not among the facts", MALFORMED[] = "malformed";

/* A table of order 5(4) in 16 digits. Its proof has ties, relations with unknown factors, and
 * powers of B - gamma I. */
static rs_tableau *table;
static rs_certificate *c;

static int find_certificate(void **state __attribute__((unused))) {
    table = rounded(load_table("smith5p"), RS_FORM_CLASSICAL, 16);
    const rs_claim claim = {.order = {5, 5, 4, 4}, .p = rs_p_bit(7)};
    rs_search_plan plan = {16, 60, 3, 0, 1e6, &(rs_prove_options){0}};
    for (; !c && plan.strategy < 6; plan.strategy++) {
        const rs_search_result result = rs_search_certificate(&claim, table, &plan);
        c = result.failure ? NULL : result.certificate;
        rs_certificate_free(result.failure ? result.certificate : NULL);
        free(result.failure);
    }
    return c == NULL;
}

static int free_certificate(void **state __attribute__((unused))) {
    rs_certificate_free(c);
    rs_tableau_free(table);
    return 0;
}

static const char *verdict(void) {
    rs_theorem theorem;
    const char *failure = rs_verify(&theorem, c, table);
    return failure ? failure : "accepted";
}

static int is_restored(void **state __attribute__((unused))) {
    return strcmp(verdict(), "accepted");
}

static const char *verdict_with(int *place, int value) {
    const int sound = *place;
    *place = value;
    const char *result = verdict();
    *place = sound;
    return result;
}

#define assert_rejected_for_any_cause(verdict) assert_string_not_equal(verdict, "accepted")

static void swap(int *first, int *second) {
    const int kept = *first;
    *first = *second;
    *second = kept;
}

TEST(the_sound_certificate_proves_l_stability_too) {
    rs_theorem theorem;
    require(rs_verify(&theorem, c, table) == NULL);
    require(theorem.log10_radius < -11 && theorem.log10_radius > -17);
    require(theorem.stability[0] == RS_PROVED_L_STABLE &&
            theorem.stability[1] == RS_PROVED_L_STABLE);
}

TEST(a_dropped_equation) {
    const int last = c->equation_count - 1;
    for (int k = 0; k <= last; k++) {
        swap(c->equations + k, c->equations + last);
        assert_contains(verdict_with(&c->equation_count, last), NOT_IMPLIED);
        swap(c->equations + k, c->equations + last);
    }
}

TEST(a_dropped_or_repeated_identity) {
    assert_contains(verdict_with(&c->identity_count, c->identity_count - 1), NOT_IMPLIED);
    for (int k = 1; k < c->identity_count; k += 9) {
        const rs_identity sound = c->identities[k];
        c->identities[k] = c->identities[k - 1];
        assert_contains(verdict(), NOT_IMPLIED);
        assert_contains(verdict_with(&c->identities[k].fact, sound.fact), NOT_IMPLIED);
        c->identities[k] = sound;
    }
}

TEST(a_false_tie_or_zero) {
    const rs_layout *layout = &c->layout;
    for (int row = 3; row < layout->rows && row < layout->first_row[RS_PART_DENSE]; row++) {
        int *entry = rs_layout_entry(layout, row, 0);
        if (*entry == RS_ZERO_ENTRY)
            continue;
        assert_rejected_for_any_cause(verdict_with(entry, *rs_layout_entry(layout, 2, 1)));
        assert_rejected_for_any_cause(verdict_with(entry, RS_ZERO_ENTRY));
    }
}

/* The entry gets an unknown of its own with the same value, so no residual shows the change. */
static const char *verdict_if_untied(int row, int column) {
    int *entry = rs_layout_entry(&c->layout, row, column);
    arb_zero(c->centre + c->unknown_count);
    if (*entry != RS_ZERO_ENTRY)
        arb_set(c->centre + c->unknown_count, c->centre + *entry);
    const char *result = verdict_with(entry, c->unknown_count++);
    c->unknown_count--;
    return result;
}

TEST(a_tie_that_is_used_and_not_made) {
    assert_contains(verdict_if_untied(c->layout.first_row[RS_PART_WEIGHTS], 0), NOT_IMPLIED);
    assert_contains(verdict_if_untied(c->layout.first_row[RS_PART_EMBEDDED], 2), NOT_IMPLIED);
}

TEST(a_method_of_another_kind) {
    assert_contains(verdict_if_untied(c->layout.b_row + 1, 1), "not of the table's kind");
    assert_contains(verdict_if_untied(1, 1), "not of the table's kind");
    assert_contains(verdict_if_untied(c->layout.b_row, 3), "not of the table's kind");
}

/* The monomial with B in place of its outer A, or -1. */
static int on_b_edge(int monomial) {
    const rs_node node = rs_monomial(&c->algebra, monomial);
    return rs_node_operands(&node) == 1 && node.second == RS_MATRIX_A
               ? rs_monomial_apply(&c->algebra, node.op, RS_MATRIX_B, node.first)
               : -1;
}

TEST(a_relation_of_a_used_on_a_b_edge) {
    int spoiled = 0;
    for (int k = 0; k < c->identity_count; k++) {
        if (c->identities[k].relation == RS_OVERLAP)
            continue;
        const rs_polynomial *start = &c->relations[c->identities[k].relation].start;
        for (int j = 0; j < start->count && spoiled < 40; j++) {
            const int wrong = on_b_edge(start->terms[j].monomial);
            if (wrong >= 0 && ++spoiled)
                assert_contains(verdict_with(&start->terms[j].monomial, wrong), NOT_IMPLIED);
        }
    }
    require(spoiled >= 10);
}

TEST(a_power_that_does_not_vanish) {
    int spoiled = 0;
    for (int k = 0; k < c->relation_count; k++)
        if (c->relations[k].power && ++spoiled)
            assert_contains(verdict_with(&c->relations[k].power, c->relations[k].power - 1),
                            NOT_IMPLIED);
    require(spoiled > 0);
}

TEST(a_box_that_is_too_small_too_large_or_beside_the_root) {
    static const slong exponents[] = {-2000, -300, 1};
    mag_t sound;
    mag_init_set(sound, c->radius);
    for (int k = 0; k < RS_COUNT(exponents); k++) {
        mag_set_ui_2exp_si(c->radius, 1, exponents[k]);
        assert_contains(verdict(), exponents[k] < 0 ? NO_ROOT : "B may be singular");
    }
    mag_set_ui_2exp_si(c->radius, 1, -12);
    assert_rejected_for_any_cause(verdict());
    mag_zero(c->radius);
    assert_contains(verdict(), NO_ROOT);
    mag_set(c->radius, sound);
    arb_t shift;
    arb_init(shift);
    arf_set_mag(arb_midref(shift), sound);
    arb_mul_2exp_si(shift, shift, 1);
    for (int k = 0; k < c->equation_count; k += 5) {
        arb_ptr unknown = c->centre + c->solved[k];
        arb_add(unknown, unknown, shift, ARF_PREC_EXACT);
        assert_contains(verdict(), NO_ROOT);
        arb_sub(unknown, unknown, shift, ARF_PREC_EXACT);
    }
    arb_indeterminate(shift);
    arb_swap(shift, c->centre + c->solved[0]);
    assert_rejected_for_any_cause(verdict());
    arb_swap(shift, c->centre + c->solved[0]);
    arb_clear(shift);
    mag_clear(sound);
}

TEST(a_larger_claim) {
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++)
        assert_contains(verdict_with(c->claim.order + id, c->claim.order[id] + 1), NOT_A_FACT);
    c->claim.p |= rs_p_bit(9);
    assert_contains(verdict(), NOT_A_FACT);
    c->claim.p &= ~rs_p_bit(9);
}

/* The change is far inside the box, so only exact rules can see it. */
TEST(a_fact_with_another_constant) {
    fmpq_t change;
    fmpq_init(change);
    rs_fmpq_power_of_ten(change, -200);
    for (int k = 0; k < c->facts.count; k += 7) {
        rs_polynomial *fact = &c->facts.items[k].number;
        rs_polynomial_add_term(fact, change, RS_ONES, RS_CONSTANT);
        const bool used = strcmp(verdict(), "accepted") != 0;
        fmpq_neg(change, change);
        rs_polynomial_add_term(fact, change, RS_ONES, RS_CONSTANT);
        require(used);
    }
    fmpq_clear(change);
}

TEST(indices_that_point_at_nothing) {
    rs_program *monomials = &c->algebra.monomials;
    assert_contains(verdict_with(c->solved + 1, c->solved[0]), MALFORMED);
    assert_contains(verdict_with(c->solved, c->unknown_count), MALFORMED);
    assert_contains(verdict_with(c->equations, -1), MALFORMED);
    assert_contains(verdict_with(&c->identities->fact, c->facts.count), MALFORMED);
    assert_contains(verdict_with(&c->facts.items->number.terms->scalar, monomials->node_count),
                    MALFORMED);
    assert_contains(verdict_with(&monomials->nodes[RS_CONSTANT].first, 1), MALFORMED);
    assert_contains(verdict_with(&c->layout.b_row, 0), MALFORMED);
    assert_contains(
        verdict_with(c->layout.first_row + RS_PART_EMBEDDED, c->layout.first_row[RS_PART_WEIGHTS]),
        MALFORMED);
    assert_contains(verdict_with(c->equations + 1, c->equations[0]), NOT_IMPLIED);
}

static int random_monomial(rs_algebra *algebra, rs_random *random, int depth) {
    const rs_layout *layout = algebra->layout;
    switch (rs_random_below(random, depth ? 8 : 3)) {
    case 0:
        return RS_ONES;
    case 1:
        return rs_monomial_unit(algebra, rs_random_below(random, layout->stages));
    case 2:
        return rs_monomial_row(algebra, rs_random_below(random, layout->rows + 3));
    case 3: {
        const int first = random_monomial(algebra, random, depth - 1);
        return rs_monomial_product(algebra, first, random_monomial(algebra, random, depth - 1));
    }
    default: {
        const rs_op op = rs_random_below(random, 2) ? RS_OP_APPLY : RS_OP_TRANSPOSED;
        const rs_matrix which = (rs_matrix)rs_random_below(random, RS_MATRIX_N);
        return rs_monomial_apply(algebra, op, which, random_monomial(algebra, random, depth - 1));
    }
    }
}

/* At a random point, where no condition holds. A difference quotient checks the gradient. */
TEST(the_rules_keep_values_and_derivatives) {
    enum { BITS = 400, STEP = -150 };
    const int n = c->unknown_count;
    rs_random random = rs_random_stream(19, 0);
    arb_ptr point = _arb_vec_init(4 * n + 3), moved = point + n, direction = moved + n,
            gradient = direction + n;
    arb_ptr value = gradient + n, other = value + 1, slope = other + 1;
    for (int k = 0; k < n; k++) {
        arb_set_d(point + k, 0.5 + rs_random_uniform(&random));
        arb_set_d(direction + k, ldexp(rs_random_normal(&random), STEP));
        arb_add(moved + k, point + k, direction + k, BITS);
    }
    rs_values here, there;
    rs_values_init(&here, &c->algebra, point, BITS);
    rs_values_init(&there, &c->algebra, moved, BITS);
    for (int trial = 0; trial < 1000; trial++) {
        const int first = random_monomial(&c->algebra, &random, 3);
        const int second = random_monomial(&c->algebra, &random, 3);
        rs_polynomial vector = {0}, number = {0};
        rs_polynomial_add_si(&vector, 1, RS_ONES, first);
        rs_polynomial_add_dot(&number, &c->algebra, &vector, second);
        rs_number_value(value, &here, &number);
        arb_dot(other, NULL, 0, rs_vector_value(&here, first), 1, rs_vector_value(&here, second), 1,
                table->stages, BITS);
        require(arb_overlaps(value, other) && arb_is_finite(value));
        rs_number_value(other, &there, &number);
        _arb_vec_zero(gradient, n);
        rs_add_gradient(gradient, &here, &number);
        arb_dot(slope, value, 0, gradient, 1, direction, 1, n, BITS);
        arb_add_error_2exp_si(slope, STEP - 80);
        require(arb_contains(slope, other));
        rs_polynomial_clear(&vector);
        rs_polynomial_clear(&number);
    }
    rs_values_clear(&here);
    rs_values_clear(&there);
    _arb_vec_clear(point, 4 * n + 3);
}

#define SPOILING(test) cmocka_unit_test_teardown(test, is_restored)

int main(void) {
    const struct CMUnitTest tests[] = {
        SPOILING(the_sound_certificate_proves_l_stability_too),
        SPOILING(a_dropped_equation),
        SPOILING(a_dropped_or_repeated_identity),
        SPOILING(a_false_tie_or_zero),
        SPOILING(a_tie_that_is_used_and_not_made),
        SPOILING(a_method_of_another_kind),
        SPOILING(a_relation_of_a_used_on_a_b_edge),
        SPOILING(a_power_that_does_not_vanish),
        SPOILING(a_box_that_is_too_small_too_large_or_beside_the_root),
        SPOILING(a_larger_claim),
        SPOILING(a_fact_with_another_constant),
        SPOILING(indices_that_point_at_nothing),
        SPOILING(the_rules_keep_values_and_derivatives)};
    return cmocka_run_group_tests(tests, find_certificate, free_certificate);
}
