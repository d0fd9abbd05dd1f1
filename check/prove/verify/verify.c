#include "check/prove/verify/verify.h"

#include <math.h>

#include "base/memory.h"
#include "check/row_sums.h"
#include "solvers/approximate_inverse.h"

/* Enclosures over the box need far fewer bits than the residuals at its centre. */
enum { BOX_BITS = 128 };

/* What the verifier builds for itself. */
typedef struct {
    const rs_certificate *given;
    rs_algebra algebra;
    rs_facts facts;
    arb_ptr box;
    rs_values on_box;
} verifier;

static void evaluate_equations(arb_mat_t residuals, arb_mat_t jacobian, verifier *v) {
    const rs_certificate *given = v->given;
    arb_ptr centre = rs_certificate_centre(given), gradient = _arb_vec_init(given->unknown_count);
    rs_values at_centre;
    rs_values_init(&at_centre, &v->algebra, centre, given->precision);
    for (int i = 0; i < given->equation_count; i++) {
        const rs_polynomial *equation = &v->facts.items[given->equations[i]].number;
        rs_number_value(arb_mat_entry(residuals, i, 0), &at_centre, equation);
        _arb_vec_zero(gradient, given->unknown_count);
        rs_add_gradient(gradient, &v->on_box, equation);
        for (int j = 0; j < given->equation_count; j++)
            arb_set(arb_mat_entry(jacobian, i, j), gradient + given->solved[j]);
    }
    rs_values_clear(&at_centre);
    _arb_vec_clear(gradient, given->unknown_count);
    _arb_vec_clear(centre, given->unknown_count);
}

/* Krawczyk's test in the maximum norm: if |C f(centre)| + |I - C J(box)| r < r for some matrix C,
 * then x - C f(x) is a contraction of the box, C is regular, and the fixed point is a root. */
static bool box_holds_a_root(verifier *v) {
    const slong n = v->given->equation_count;
    arb_mat_t residuals, jacobian, c;
    mag_t reach, contraction;
    arb_mat_init(residuals, n, 1);
    arb_mat_init(jacobian, n, n);
    arb_mat_init(c, n, n);
    mag_init(reach);
    mag_init(contraction);
    evaluate_equations(residuals, jacobian, v);
    rs_approximate_inverse(c, jacobian);
    arb_mat_mul(residuals, c, residuals, BOX_BITS);
    arb_mat_mul(jacobian, c, jacobian, BOX_BITS);
    arb_mat_one(c);
    arb_mat_sub(jacobian, c, jacobian, BOX_BITS);
    arb_mat_bound_inf_norm(reach, residuals);
    arb_mat_bound_inf_norm(contraction, jacobian);
    mag_addmul(reach, contraction, v->given->radius);
    const bool holds = mag_cmp(reach, v->given->radius) < 0;
    arb_mat_clear(residuals);
    arb_mat_clear(jacobian);
    arb_mat_clear(c);
    mag_clear(reach);
    mag_clear(contraction);
    return holds;
}

/* An identity solved for its fact: that fact is minus the sum of these multiples of others. */
typedef struct {
    int *facts, count;
    arb_ptr factors;
} solved_identity;

/* Takes the factors out of `row`, leaving zeros. Those of the equations go, since they vanish. */
static solved_identity solve_for(arb_ptr row, int fact, const bool *is_open, int count) {
    solved_identity solved = {0};
    for (int k = 0; k < count; k++)
        if (is_open[k] && !arb_is_zero(row + k)) {
            RS_GROW(int, solved.facts, solved.count);
            solved.facts[solved.count++] = k;
        }
    solved.factors = _arb_vec_init(solved.count + 1);
    for (int k = 0; k < solved.count; k++)
        arb_div(solved.factors + k, row + solved.facts[k], row + fact, BOX_BITS);
    for (int k = 0; k < count; k++)
        if (!arb_is_zero(row + k))
            arb_zero(row + k);
    return solved;
}

/* Gaussian elimination. Each identity gives one open fact in terms of those that are still open, by
 * a pivot that is nowhere 0 on the box. If none stays open, all vanish where the equations do. */
static bool identities_close_all_facts(verifier *v, const rs_relation *relations) {
    const rs_certificate *given = v->given;
    const int count = v->facts.count;
    bool *is_open = RS_NEW(bool, count);
    for (int k = 0; k < count; k++)
        is_open[k] = true;
    for (int k = 0; k < given->equation_count; k++)
        is_open[given->equations[k]] = false;
    solved_identity *solved = RS_NEW(solved_identity, given->identity_count);
    arb_ptr row = _arb_vec_init(count);
    int done = 0;
    for (; done < given->identity_count; done++) {
        const rs_identity *identity = &given->identities[done];
        if (!rs_add_identity(row, identity, relations, &v->facts, &v->algebra, &v->on_box))
            break;
        for (int k = 0; k < done; k++) {
            arb_srcptr factor = row + given->identities[k].fact;
            for (int j = 0; !arb_is_zero(factor) && j < solved[k].count; j++)
                arb_submul(row + solved[k].facts[j], factor, solved[k].factors + j, BOX_BITS);
        }
        if (!is_open[identity->fact] || !arb_is_nonzero(row + identity->fact))
            break;
        is_open[identity->fact] = false;
        solved[done] = solve_for(row, identity->fact, is_open, count);
    }
    bool closed = done == given->identity_count;
    for (int k = 0; k < count; k++)
        closed &= !is_open[k];
    for (int k = 0; k < done; k++) {
        _arb_vec_clear(solved[k].factors, solved[k].count + 1);
        free(solved[k].facts);
    }
    _arb_vec_clear(row, count);
    free(solved);
    free(is_open);
    return closed;
}

static bool equations_imply_facts(verifier *v) {
    const int count = v->given->relation_count;
    rs_relation *relations = RS_NEW(rs_relation, count);
    bool implied = true;
    for (int k = 0; k < count; k++)
        implied &= rs_relation_init(relations + k, &v->given->relations[k].start,
                                    v->given->relations[k].power, &v->facts, &v->algebra);
    implied = implied && identities_close_all_facts(v, relations);
    for (int k = 0; k < count; k++)
        rs_relation_clear(relations + k);
    free(relations);
    return implied;
}

static bool facts_imply_claim(verifier *v, const rs_tableau *table) {
    rs_program program;
    rs_polynomial *conditions = rs_compile_claim(&program, &v->given->claim, table)
                                    ? rs_translate_conditions(&v->algebra, &program, table)
                                    : NULL;
    bool implied = conditions != NULL;
    for (int k = 0; conditions && k < program.condition_count; k++)
        implied &= rs_facts_give(NULL, conditions + k, &v->facts, &v->algebra);
    free(conditions);
    rs_program_clear(&program);
    return implied;
}

/* Where the file gives b - bhat, that entry moves by as much as both. Clears `exact`. */
static double log10_distance(rs_balls *exact, const rs_tableau *table, slong precision) {
    rs_balls written;
    rs_balls_init(&written, table, precision);
    double farthest = -INFINITY;
    for (rs_part part = 0; part < RS_PAIR_PART_COUNT; part++) {
        arb_mat_struct *difference = written.part + part;
        arb_mat_sub(difference, difference, exact->part + part, precision);
        for (int i = 0; i < arb_mat_nrows(difference); i++)
            for (int j = 0; j < arb_mat_ncols(difference); j++)
                farthest = fmax(farthest, rs_arb_log10(arb_mat_entry(difference, i, j)));
    }
    rs_balls_clear(&written);
    rs_balls_clear(exact);
    const bool doubled =
        table->error_weights.rows || (table->pair[0] && (table->pair[0]->error_weights.rows ||
                                                         table->pair[1]->error_weights.rows));
    return farthest + (doubled ? log10(2) : 0);
}

static const char *verify(rs_theorem *theorem, verifier *v, const rs_tableau *table) {
    const rs_certificate *given = v->given;
    if (!rs_layout_fits(&given->layout, table))
        return "the methods in the box are not of the table's kind";
    if (!facts_imply_claim(v, table))
        return "a condition is not among the facts";
    if (!v->on_box.regular && rs_program_uses(&v->algebra.monomials, RS_MATRIX_W))
        return "B may be singular in the box";
    if (!equations_imply_facts(v))
        return "the equations were not shown to imply the other conditions";
    if (!box_holds_a_root(v))
        return "the box was not shown to hold a root of the equations";
    rs_balls exact;
    const bool has_form = rs_layout_write(&exact, &given->layout, v->box, table, given->precision);
    theorem->log10_radius = log10_distance(&exact, table, given->precision);
    if (!has_form || !(theorem->log10_radius < INFINITY))
        return "the methods in the box may lack the table's form";
    rs_values sharp;
    rs_values_init(&sharp, &v->algebra, v->box, given->precision);
    for (int weight = 0; weight < RS_COUNT(theorem->stability); weight++) {
        const int row = rs_stability_row(&given->layout, table, weight);
        if (row >= 0)
            theorem->stability[weight] = rs_prove_stability(&v->facts, &v->algebra, &sharp, row);
    }
    rs_values_clear(&sharp);
    return NULL;
}

const char *rs_verify(rs_theorem *theorem, const rs_certificate *certificate,
                      const rs_tableau *table) {
    *theorem = (rs_theorem){0};
    if (!rs_certificate_is_well_formed(certificate, table))
        return "the certificate is malformed";
    verifier v = {.given = certificate, .box = rs_certificate_box(certificate)};
    rs_algebra_init_copy(&v.algebra, &certificate->layout, &certificate->algebra.monomials);
    for (int k = 0; k < certificate->facts.count; k++)
        rs_facts_add(&v.facts, &v.algebra, &certificate->facts.items[k].number);
    rs_values_init(&v.on_box, &v.algebra, v.box, BOX_BITS);
    const char *failure = verify(theorem, &v, table);
    rs_values_clear(&v.on_box);
    rs_facts_clear(&v.facts);
    rs_algebra_clear(&v.algebra);
    _arb_vec_clear(v.box, certificate->unknown_count);
    return failure;
}

static bool has_one_gamma(const rs_fractions *classical) {
    const fmpq_mat_struct *g = classical->part + RS_PART_COUPLING;
    for (int i = 1; i < fmpq_mat_nrows(g); i++)
        if (!fmpq_equal(fmpq_mat_entry(g, i, i), fmpq_mat_entry(g, 0, 0)))
            return false;
    return true;
}

static bool meets_exactly(const rs_claim *claim, const rs_tableau *exact) {
    rs_program program;
    rs_fractions entries;
    rs_fractions_init(&entries, exact);
    bool met = rs_compile_claim(&program, claim, exact) && rs_tableau_is_rational(exact) &&
               rs_fractions_convert(&entries, RS_FORM_CLASSICAL) &&
               (has_one_gamma(&entries) || !rs_program_uses(&program, RS_MATRIX_N));
    rs_row_sum sums[RS_MOST_ROW_SUMS];
    rs_require_row_sums(sums, &program, exact);
    fmpq *residuals = _fmpq_vec_init(program.condition_count + 1);
    met = met && rs_evaluate_fractions(residuals, &program, &entries);
    for (int k = 0; met && k < program.condition_count; k++)
        met = fmpq_is_zero(residuals + k);
    _fmpq_vec_clear(residuals, program.condition_count + 1);
    rs_fractions_clear(&entries);
    rs_program_clear(&program);
    return met;
}

/* P and Q have whole coefficients here, so those of E that vanish are exact zeros. */
static rs_proved_stability exact_stability(const rs_tableau *exact, int weight) {
    const rs_tableau *stiff = rs_tableau_is_pair(exact) ? exact->pair[RS_IMPLICIT] : exact;
    if (rs_descriptor(stiff)->linearises == RS_LINEARISES_ALGEBRAIC ||
        !rs_tableau_has_weights(stiff, weight))
        return RS_STABILITY_UNPROVED;
    rs_checked_table checked;
    rs_rational r;
    rs_checked_table_init(&checked, stiff, (rs_accuracy){0});
    rs_rational_init(&r);
    const rs_proved_stability proved =
        rs_exact_stability_function(&r, &checked, weight, RS_MATRIX_B)
            ? rs_prove_ratio_stable(&r, 0)
            : RS_STABILITY_UNPROVED;
    rs_rational_clear(&r);
    rs_checked_table_clear(&checked);
    return proved;
}

const char *rs_verify_fractions(rs_theorem *theorem, const rs_claim *claim, const rs_tableau *exact,
                                const rs_tableau *table) {
    *theorem = (rs_theorem){.log10_radius = -INFINITY};
    if (!meets_exactly(claim, exact))
        return "the fractions do not meet every condition exactly";
    if (exact != table) {
        const slong precision = BOX_BITS + 2 * rs_tableau_height_bits(table);
        rs_balls entries;
        rs_balls_init(&entries, exact, precision);
        theorem->log10_radius = log10_distance(&entries, table, precision);
    }
    for (int weight = 0; weight < RS_COUNT(theorem->stability); weight++)
        theorem->stability[weight] = exact_stability(exact, weight);
    return NULL;
}
