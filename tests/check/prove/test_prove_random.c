/* Random exact methods in fractions are rounded and proved. Each proof is checked at 1,000 digits.
 */
#include "base/random.h"
#include "check/prove/verify/claim.h"
#include "conditions/evaluate.h"
#include "tests/check/prove/proofs.h"

enum { DIGITS = 1000 };

static int trials(int usual) {
    const char *wanted = getenv("ROWSMITH_PROOF_TRIALS");
    return wanted ? (int)strtol(wanted, NULL, 10) : usual;
}

static void set(rs_tableau *table, rs_part part, int row, int column, const fmpq_t value) {
    rs_number_set_fmpq(&rs_tableau_entry(table, part, row, column)->number, value);
}

static void set_random(fmpq_t value, rs_random *random, int lowest, int highest) {
    const slong denominator = 1000000007;
    const uint64_t above = rs_random_bits(random) % (uint64_t)((highest - lowest) * denominator);
    fmpq_set_si(value, lowest * denominator + (slong)above, (ulong)denominator);
}

static rs_tableau *blank(rs_scheme scheme, int stages, bool embedded, int dense_rows) {
    rs_tableau *table = rs_tableau_new(scheme, RS_FORM_CLASSICAL, stages);
    rs_tableau_shape(table, RS_PART_STAGE, stages);
    rs_tableau_shape(table, RS_PART_COUPLING, rs_descriptor(table)->coupled ? stages : 0);
    rs_tableau_shape(table, RS_PART_WEIGHTS, 1);
    rs_tableau_shape(table, RS_PART_EMBEDDED, embedded);
    rs_tableau_shape(table, RS_PART_DENSE, dense_rows);
    return table;
}

static void fill_triangle(rs_tableau *table, rs_part part, bool with_diagonal, rs_random *random) {
    fmpq_t value, gamma;
    fmpq_init(value);
    fmpq_init(gamma);
    set_random(gamma, random, 1, 4);
    fmpq_div_2exp(gamma, gamma, 2);
    for (int i = 0; i < table->stages; i++)
        for (int j = 0; j < i + with_diagonal; j++) {
            set_random(value, random, -1, 1);
            set(table, part, i, j, i == j ? gamma : value);
        }
    fmpq_clear(value);
    fmpq_clear(gamma);
}

static bool is_weight(rs_part part) {
    return rs_part_within(part) >= RS_PART_WEIGHTS && rs_part_within(part) <= RS_PART_DENSE;
}

static int list_weights(rs_number **numbers, const rs_tableau *table) {
    int count = 0;
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++)
        for (int k = 0; is_weight(part) && k < rs_array_size(rs_tableau_array(table, part)); k++)
            numbers[count++] = &rs_tableau_array(table, part)->entries[k].number;
    return count;
}

/* Column k holds the residuals with weight k raised by 1, less those without; these come last. */
static void set_linear_system(fmpq_mat_t system, const rs_program *program, const rs_tableau *table,
                              rs_number **weights, int count) {
    fmpq *residuals = _fmpq_vec_init(program->condition_count);
    for (int k = count; k >= 0; k--) {
        rs_fractions entries;
        if (k < count)
            fmpq_add_si(weights[k]->value, weights[k]->value, 1);
        rs_fractions_init(&entries, table);
        require(rs_evaluate_fractions(residuals, program, &entries));
        rs_fractions_clear(&entries);
        if (k < count)
            fmpq_sub_si(weights[k]->value, weights[k]->value, 1);
        for (int i = 0; i < program->condition_count; i++)
            fmpq_sub(fmpq_mat_entry(system, i, k), residuals + i, fmpq_mat_entry(system, i, count));
    }
    _fmpq_vec_clear(residuals, program->condition_count);
}

/* The conditions are linear in the weights. Those that they leave free are random. */
static void solve_for_weights(rs_tableau *table, const rs_claim *claim, rs_random *random) {
    rs_number *weights[4 * RS_MAX_STAGES];
    const int count = list_weights(weights, table);
    fmpq_t value;
    fmpq_init(value);
    for (int k = 0; k < count; k++) {
        set_random(value, random, -1, 1);
        rs_number_set_fmpq(weights[k], value);
    }
    rs_program program;
    require(rs_compile_claim(&program, claim, table));
    fmpq_mat_t system;
    fmpq_mat_init(system, program.condition_count, count + 1);
    set_linear_system(system, &program, table, weights, count);
    for (slong i = 0, k = 0, rank = fmpq_mat_rref(system, system); i < rank; i++) {
        while (fmpq_is_zero(fmpq_mat_entry(system, i, k)))
            k++;
        require(k < count);
        fmpq_sub(value, weights[k]->value, fmpq_mat_entry(system, i, count));
        rs_number_set_fmpq(weights[k], value);
    }
    fmpq_mat_clear(system);
    rs_program_clear(&program);
    fmpq_clear(value);
}

static void round_entries(rs_tableau *table, int digits) {
    rs_position at = {0};
    for (rs_entry *entry; (entry = rs_tableau_next(table, &at));)
        rs_number_set_rounded(&entry->number, entry->number.value, digits);
    table->digits = digits;
}

/* Proves the method as it is and rounded, and frees it. */
static void try_method(rs_tableau *table, const rs_claim *claim, rs_random *random) {
    solve_for_weights(table, claim, random);
    if (rs_descriptor(table)->coupled && rs_random_below(random, 2)) {
        rs_tableau *classical = table;
        require(rs_tableau_convert(&table, classical, RS_FORM_TRANSFORMED, NULL) == RS_OK);
        rs_tableau_free(classical);
    }
    for (int pass = 0; pass < 2; pass++) {
        rs_proof *proof = proof_of(table);
        if (proof->reason)
            fail_at(__FILE__, __LINE__, "the method is proved", proof->reason);
        for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++)
            require(claim->order[id] == 0 || proof->claim.order[id] >= claim->order[id]);
        require(pass == 0 || proof->certificate);
        confirm(proof, table, DIGITS);
        rs_proof_free(proof);
        round_entries(table, 20 + rs_random_below(random, 15));
    }
    rs_tableau_free(table);
}

static rs_tableau *random_table(rs_scheme scheme, int stages, bool implicit, int dense_rows,
                                rs_random *random) {
    rs_tableau *table = blank(scheme, stages, true, dense_rows);
    fill_triangle(table, RS_PART_STAGE, implicit, random);
    if (rs_descriptor(table)->coupled)
        fill_triangle(table, RS_PART_COUPLING, true, random);
    return table;
}

TEST(triangular_methods_with_a_stage_for_each_condition) {
    static const struct {
        rs_scheme scheme;
        int stages, dense_rows;
        bool implicit;
        rs_claim claim;
    } kinds[] = {{RS_SCHEME_RK, 8, 2, false, {.order = {4, 0, 3, 0, 3}}},
                 {RS_SCHEME_RK, 4, 0, true, {.order = {3, 0, 2}}},
                 {RS_SCHEME_ROW, 5, 1, false, {.order = {3, 3, 2, 2, 2, 2}}},
                 {RS_SCHEME_ROW, 8, 0, false, {.order = {3, 3, 2, 2}, .p = 1 | 8 | 32}},
                 {RS_SCHEME_DA, 7, 0, false, {.order = {3, 3, 2, 2}}}};
    for (int trial = 0; trial < trials(3) * RS_COUNT(kinds); trial++) {
        rs_random random = rs_random_stream(19, (uint64_t)trial);
        const int k = trial % RS_COUNT(kinds);
        try_method(random_table(kinds[k].scheme, kinds[k].stages, kinds[k].implicit,
                                kinds[k].dense_rows, &random),
                   &kinds[k].claim, &random);
    }
}

TEST(imex_pairs) {
    for (int trial = 0; trial < trials(3); trial++) {
        rs_random random = rs_random_stream(20, (uint64_t)trial);
        rs_tableau *pair, *first = random_table(RS_SCHEME_RK, 4, false, 0, &random);
        require(rs_tableau_pair(&pair, first, random_table(RS_SCHEME_RK, 4, true, 0, &random),
                                NULL) == RS_OK);
        try_method(pair, &(rs_claim){.order = {2, 0, 1}}, &random);
    }
}

/* A c^(k-1) = c^k / k for k up to the stages, so the conditions depend on each other. */
static rs_tableau *collocation(int stages, rs_random *random) {
    fmpq_mat_t powers, integrals;
    fmpq_t c, factor;
    fmpq_mat_init(powers, stages, stages);
    fmpq_mat_init(integrals, stages, stages);
    fmpq_init(c);
    fmpq_init(factor);
    for (int i = 0; i < stages; i++) {
        set_random(c, random, 2 * i, 2 * i + 1);
        fmpq_set_si(factor, 1, 2 * (ulong)stages - 1);
        fmpq_mul(c, c, factor);
        for (int k = 0; k < stages; k++) {
            fmpq_pow_si(fmpq_mat_entry(powers, k, i), c, k);
            fmpq_set_si(factor, 1, (ulong)k + 1);
            fmpq_mul(factor, factor, c);
            fmpq_mul(fmpq_mat_entry(integrals, k, i), factor, fmpq_mat_entry(powers, k, i));
        }
    }
    require(fmpq_mat_inv(powers, powers));
    fmpq_mat_mul(integrals, powers, integrals);
    rs_tableau *table = blank(RS_SCHEME_RK, stages, false, 0);
    for (int k = 0; k < stages * stages; k++)
        set(table, RS_PART_STAGE, k / stages, k % stages,
            fmpq_mat_entry(integrals, k % stages, k / stages));
    fmpq_mat_clear(powers);
    fmpq_mat_clear(integrals);
    fmpq_clear(c);
    fmpq_clear(factor);
    return table;
}

TEST(collocation_methods) {
    for (int trial = 0; trial < trials(4); trial++) {
        rs_random random = rs_random_stream(21, (uint64_t)trial);
        const int stages = 3 + trial % 4;
        try_method(collocation(stages, &random), &(rs_claim){.order = {stages}}, &random);
    }
}

/* These need ties, relations with unknown factors, and the powers of B - gamma I. */
TEST(bundled_tables_rounded_to_doubles) {
    static const char *const names[] = {"smith3air", "smith4w", "smith4da", "smith5da"};
    for (int k = 0; k < RS_COUNT(names); k++) {
        rs_tableau *table = rounded(load_table("%s", names[k]),
                                    k < 2 ? RS_FORM_TRANSFORMED : RS_FORM_CLASSICAL, 16);
        rs_proof *proof = proof_of(table);
        confirm(proof, table, DIGITS);
        require(proof->theorem.log10_radius < -9);
        rs_proof_free(proof);
        rs_tableau_free(table);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(triangular_methods_with_a_stage_for_each_condition),
        cmocka_unit_test(imex_pairs), cmocka_unit_test(collocation_methods),
        cmocka_unit_test(bundled_tables_rounded_to_doubles)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
