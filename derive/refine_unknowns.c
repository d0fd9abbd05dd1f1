#include "derive/refine_unknowns.h"

#include "base/limits.h"
#include "base/memory.h"
#include "conditions/evaluate.h"
#include "solvers/multiprecision.h"

enum { SLOW_STEPS = 2, LONGEST_FRACTION_BITS = 64 };

typedef struct {
    const rs_design *design;
    const rs_least_squares *in_double;
    const rs_solve_options *options;
    rs_tableau *shape;       /* a table of the right size, to take matrices from */
    fmpq_mat_t from_samples; /* dense rows from b(tau) - tau b at the samples */
    fmpq *unknowns, *coefficients;
    double *point, *residuals;
    bool *held; /* at zero, whatever rounding in a step adds to them */
} refinement;

/* A table of the design, or one of the two of its pair. */
static rs_tableau *new_table(const rs_design *design, int stages, bool coupled) {
    const rs_scheme scheme =
        rs_design_packing(design).paired ? RS_SCHEME_RK : design->recipe->scheme;
    rs_tableau *table = rs_tableau_new(scheme, RS_FORM_CLASSICAL, stages);
    rs_tableau_shape(table, RS_PART_STAGE, stages);
    rs_tableau_shape(table, RS_PART_COUPLING, coupled ? stages : 0);
    rs_tableau_shape(table, RS_PART_WEIGHTS, 1);
    rs_tableau_shape(table, RS_PART_EMBEDDED,
                     rs_recipe_has_embedded(design->recipe) || design->recipe->parent.table);
    rs_tableau_shape(table, RS_PART_DENSE, rs_design_packing(design).weights - RS_WEIGHT_DENSE);
    return table;
}

static void invert_dense_basis(fmpq_mat_t inverse, const rs_program *program) {
    const int samples = program->dense_samples;
    fmpq_mat_init(inverse, samples, samples);
    fmpq_t tau;
    fmpq_init(tau);
    for (int k = 0; k < samples; k++) {
        rs_program_tau(tau, program, RS_WEIGHT_DENSE + k);
        for (int row = 0; row < samples; row++)
            rs_dense_basis(fmpq_mat_entry(inverse, k, row), tau, row);
    }
    fmpq_mat_inv(inverse, inverse);
    fmpq_clear(tau);
}

static void fill_dense_rows(fmpq_mat_t dense, const refinement *l) {
    const rs_packing packing = rs_design_packing(l->design);
    fmpq_t tau;
    fmpq_init(tau);
    for (int k = 0; k < fmpq_mat_nrows(dense); k++) {
        rs_program_tau(tau, &l->design->equations.program, RS_WEIGHT_DENSE + k);
        for (int j = 0; j < packing.stages; j++) {
            fmpq *entry = fmpq_mat_entry(dense, k, j);
            fmpq_set(entry, l->coefficients + rs_at_weight(packing, RS_WEIGHT_DENSE + k, j));
            fmpq_submul(entry, tau, l->coefficients + rs_at_weight(packing, RS_WEIGHT_MAIN, j));
        }
    }
    fmpq_mat_mul(dense, l->from_samples, dense);
    fmpq_clear(tau);
}

/* The table that the current unknowns stand for, exactly. */
static void init_entries(rs_fractions *entries, const refinement *l) {
    const rs_packing packing = rs_design_packing(l->design);
    const fmpq *from = l->coefficients;
    rs_unknowns_expand_exactly(l->coefficients, &l->design->unknowns, l->unknowns);
    rs_fractions_init(entries, l->shape);
    fmpq_mat_struct *part = entries->part;
    const bool coupled = rs_tableau_has(l->shape, RS_PART_COUPLING);
    for (int i = 0; i < packing.stages; i++) {
        for (int j = 0; j < i; j++) {
            const fmpq *alpha = from + rs_at_alpha(packing, i, j);
            fmpq_set(fmpq_mat_entry(part + RS_PART_STAGE, i, j), alpha);
            if (coupled)
                fmpq_sub(fmpq_mat_entry(part + RS_PART_COUPLING, i, j), from + rs_at_beta(i, j),
                         alpha);
        }
        if (coupled)
            fmpq_set(fmpq_mat_entry(part + (i < rs_first_implicit_stage(packing) ? RS_PART_COUPLING
                                                                                 : RS_PART_STAGE),
                                    i, i),
                     from + RS_AT_GAMMA);
        fmpq_set(fmpq_mat_entry(part + RS_PART_WEIGHTS, 0, i),
                 from + rs_at_weight(packing, RS_WEIGHT_MAIN, i));
        if (rs_tableau_has(l->shape, RS_PART_EMBEDDED))
            fmpq_set(fmpq_mat_entry(part + RS_PART_EMBEDDED, 0, i),
                     from + rs_at_weight(packing, RS_WEIGHT_EMBEDDED, i));
    }
    if (rs_tableau_has(l->shape, RS_PART_DENSE))
        fill_dense_rows(part + RS_PART_DENSE, l);
}

static bool residuals_of(void *context, mpfr_ptr residuals, mpfr_srcptr x, slong precision) {
    const refinement *l = context;
    if (l->options && rs_is_cancelled(l->options))
        return false;
    arf_t value;
    arf_init(value);
    for (int k = 0; k < l->in_double->unknowns; k++) {
        arf_set_mpfr(value, x + k);
        arf_set_round(value, value, precision, ARF_RND_NEAR);
        if (l->held[k])
            arf_zero(value);
        arf_get_fmpq(l->unknowns + k, value);
    }
    arf_clear(value);
    rs_fractions entries;
    rs_balls balls;
    init_entries(&entries, l);
    rs_balls_init(&balls, l->shape, precision);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        arb_mat_set_fmpq_mat(balls.part + part, entries.part + part, precision);
    const bool defined =
        rs_equations_residuals(residuals, &l->design->equations, &balls, precision);
    rs_balls_clear(&balls);
    rs_fractions_clear(&entries);
    return defined;
}

static const double *jacobian_of(void *context, mpfr_srcptr x) {
    const refinement *l = context;
    for (int k = 0; k < l->in_double->unknowns; k++)
        l->point[k] = l->held[k] ? 0 : mpfr_get_d(x + k, MPFR_RNDN);
    l->in_double->residuals(l->in_double->context, l->residuals, l->point);
    return l->in_double->jacobian(l->in_double->context);
}

static bool has_weight(const fmpq_mat_t dense, int stage) {
    for (int k = 0; k < fmpq_mat_nrows(dense); k++)
        if (!fmpq_is_zero(fmpq_mat_entry(dense, k, stage)))
            return true;
    return false;
}

/* A cut is often met by giving the last extra stage no weight, and then no step needs it. */
static int stages_to_write(const rs_fractions *entries, const refinement *l) {
    const rs_recipe *recipe = l->design->recipe;
    int stages = l->shape->stages;
    while (recipe->drop_unused && stages > recipe->stages &&
           !has_weight(entries->part + RS_PART_DENSE, stages - 1))
        stages--;
    return stages;
}

/* With no digits, the entries are exact and are written as fractions. */
static rs_tableau *table_of(const refinement *l, const rs_fractions *entries, int digits) {
    rs_tableau *table = new_table(l->design, stages_to_write(entries, l),
                                  rs_recipe_scheme(l->design->recipe)->coupled);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int i = 0; i < table->parts[part].rows; i++)
            for (int j = 0; j < table->stages; j++)
                rs_set_derived_entry(&rs_tableau_entry(table, part, i, j)->number,
                                     fmpq_mat_entry(entries->part + part, i, j), digits);
    table->digits = digits;
    return table;
}

void rs_set_derived_entry(rs_number *number, const fmpq_t value, int digits) {
    char *fraction = digits ? NULL : fmpq_get_str(NULL, 10, value);
    if (!fraction || rs_number_parse(number, fraction, NULL) != RS_OK)
        rs_number_set_fmpq(number, value);
    flint_free(fraction);
    if (digits && (number->digits ? number->digits > RS_MAX_DIGITS
                                  : fmpq_height_bits(value) > FLINT_BITS / 2))
        rs_number_set_rounded(number, value, digits);
}

/* The table, or the pair, of the current unknowns. */
static rs_tableau *write_table(const refinement *l, int digits) {
    const rs_packing packing = rs_design_packing(l->design);
    rs_fractions entries;
    init_entries(&entries, l);
    rs_tableau *table = table_of(l, &entries, digits);
    if (packing.paired) {
        fmpq_mat_struct *matrix = entries.part + RS_PART_STAGE;
        fmpq_mat_add(matrix, matrix, entries.part + RS_PART_COUPLING);
        if (rs_is_esdirk_pair(packing))
            fmpq_zero(fmpq_mat_entry(matrix, 0, 0));
        rs_tableau_pair(&table, table, table_of(l, &entries, digits), NULL);
        table->digits = digits;
    }
    rs_fractions_clear(&entries);
    return table;
}

/* Rounds the unknowns, not the entries, and to a fixed place, so that the ties stay exact.
 * Only an entry that no reader would take is rounded by itself. */
static void round_unknowns(const refinement *l, mpfr_ptr x, int digits) {
    fmpq_t unit;
    fmpq_init(unit);
    rs_fmpq_power_of_ten(unit, digits);
    mpz_t scale, whole;
    mpz_inits(scale, whole, NULL);
    fmpz_get_mpz(scale, fmpq_numref(unit));
    for (int k = 0; k < l->in_double->unknowns; k++) {
        if (l->held[k])
            mpfr_set_zero(x + k, 1);
        mpfr_mul_z(x + k, x + k, scale, MPFR_RNDN);
        mpfr_get_z(whole, x + k, MPFR_RNDN);
        fmpq_one(l->unknowns + k);
        fmpz_set_mpz(fmpq_numref(l->unknowns + k), whole);
        fmpq_div(l->unknowns + k, l->unknowns + k, unit);
    }
    mpz_clears(scale, whole, NULL);
    fmpq_clear(unit);
}

static bool solves_exactly(const refinement *l) {
    const rs_program *program = &l->design->equations.program;
    rs_fractions entries;
    init_entries(&entries, l);
    fmpq *residuals = _fmpq_vec_init(program->condition_count + 1);
    bool exact = rs_evaluate_fractions(residuals, program, &entries);
    for (int k = 0; k < program->condition_count; k++)
        exact &= fmpq_is_zero(residuals + k);
    _fmpq_vec_clear(residuals, program->condition_count + 1);
    rs_fractions_clear(&entries);
    return exact;
}

/* Replaces each unknown by the simplest fraction within 10^-digits, if those are so short that
 * chance does not explain them, and solve the conditions exactly. */
static bool find_small_fractions(refinement *l, int digits) {
    const int count = l->in_double->unknowns;
    const slong most_bits = FLINT_MIN(rs_bits_for_digits(digits) * 2 / 5, LONGEST_FRACTION_BITS);
    fmpq *rounded = l->unknowns, *low = _fmpq_vec_init(2), *high = low + 1;
    l->unknowns = _fmpq_vec_init(count + 1);
    bool small = true;
    for (int k = 0; k < count && small; k++) {
        rs_fmpq_power_of_ten(high, -digits);
        fmpq_sub(low, rounded + k, high);
        fmpq_add(high, rounded + k, high);
        fmpq_simplest_between(l->unknowns + k, low, high);
        small = (slong)fmpz_bits(fmpq_denref(l->unknowns + k)) <= most_bits;
    }
    const bool found = small && solves_exactly(l);
    _fmpq_vec_clear(found ? rounded : l->unknowns, count + 1);
    if (!found)
        l->unknowns = rounded;
    _fmpq_vec_clear(low, 2);
    return found;
}

static bool is_short(const refinement *l) {
    for (int k = 0; k < rs_packing_size(rs_design_packing(l->design)); k++)
        if (fmpq_height_bits(l->coefficients + k) > LONGEST_FRACTION_BITS)
            return false;
    return true;
}

/* An isolated root is known to all its digits, but a minimum only to a few. */
static rs_tableau *round_to_table(refinement *l, mpfr_ptr x, int digits) {
    enum { DIGITS_OF_A_MINIMUM = 7 };
    round_unknowns(l, x, digits);
    const bool exact = l->design->small_fractions && (find_small_fractions(l, digits - 1) ||
                                                      find_small_fractions(l, DIGITS_OF_A_MINIMUM));
    return write_table(l, exact && is_short(l) ? 0 : digits);
}

rs_tableau *rs_refine_unknowns(double *reached, const rs_design *design, rs_objective *objective,
                               const double *coefficients, int digits,
                               const rs_solve_options *options) {
    const rs_least_squares *in_double = rs_objective_problem(objective, 0);
    const int count = in_double->unknowns, size = rs_packing_size(rs_design_packing(design));
    const int goal = digits + RS_GUARD_DIGITS;
    refinement l = {.design = design,
                    .in_double = in_double,
                    .options = options,
                    .shape = new_table(design, rs_design_packing(design).stages,
                                       rs_recipe_has_gamma(design->recipe)),
                    .unknowns = _fmpq_vec_init(count + 1),
                    .coefficients = _fmpq_vec_init(size),
                    .point = RS_NEW(double, count),
                    .held = RS_NEW(bool, count),
                    .residuals = RS_NEW(double, in_double->rows)};
    invert_dense_basis(l.from_samples, &design->equations.program);
    mpfr_ptr x = rs_mpfr_vector_new(count, rs_root_precision(goal));
    rs_unknowns_select(l.point, &design->unknowns, coefficients);
    for (int k = 0; k < count; k++) {
        mpfr_set_d(x + k, l.point[k], MPFR_RNDN);
        l.held[k] = l.point[k] == 0 && rs_objective_holds_zeros(objective);
    }

    const rs_root_problem problem = {in_double->rows, count,      in_double->stride, &l,
                                     residuals_of,    jacobian_of};
    *reached = rs_solve_root(x, &problem, goal, SLOW_STEPS);
    /* Ties that are rounded numbers leave their rounding errors in the residuals. */
    const bool solved = *reached <= -goal || (*reached <= RS_TIE_DIGITS_LOST - digits &&
                                              rs_design_pinned_entries(design->recipe) > 0);
    rs_tableau *table = solved ? round_to_table(&l, x, digits) : NULL;

    rs_mpfr_vector_free(x, count);
    fmpq_mat_clear(l.from_samples);
    rs_tableau_free(l.shape);
    _fmpq_vec_clear(l.unknowns, count + 1);
    _fmpq_vec_clear(l.coefficients, size);
    free(l.point);
    free(l.held);
    free(l.residuals);
    return table;
}
