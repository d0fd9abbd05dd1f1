#include "derive/refine_unknowns.h"

#include "base/limits.h"
#include "base/memory.h"
#include "conditions/evaluate.h"
#include "solvers/multiprecision.h"

enum { SLOW_STEPS = 2 };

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

static rs_tableau *new_table(const rs_design *design, int stages, bool coupled) {
    const rs_recipe *recipe = design->recipe;
    const rs_packing packing = rs_design_packing(design);
    rs_tableau *table = rs_tableau_new(recipe->scheme, RS_FORM_CLASSICAL, stages);
    rs_tableau_shape(table, RS_PART_STAGE, stages);
    rs_tableau_shape(table, RS_PART_COUPLING, coupled ? stages : 0);
    rs_tableau_shape(table, RS_PART_WEIGHTS, 1);
    rs_tableau_shape(table, RS_PART_EMBEDDED, rs_recipe_has_embedded(recipe));
    rs_tableau_shape(table, RS_PART_DENSE, packing.weights - RS_WEIGHT_DENSE);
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

/* Rounds the unknowns, not the entries, and to a fixed place, so that the ties stay exact.
 * Only an entry that no reader would take is rounded by itself. */
static rs_tableau *round_to_table(const refinement *l, mpfr_ptr x, int digits) {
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

    rs_fractions entries;
    init_entries(&entries, l);
    rs_tableau *table = new_table(l->design, stages_to_write(&entries, l),
                                  l->design->recipe->scheme != RS_SCHEME_RK);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int i = 0; i < table->parts[part].rows; i++)
            for (int j = 0; j < table->stages; j++) {
                rs_number *number = &rs_tableau_entry(table, part, i, j)->number;
                const fmpq *value = fmpq_mat_entry(entries.part + part, i, j);
                rs_number_set_fmpq(number, value);
                if (number->digits ? number->digits > RS_MAX_DIGITS
                                   : fmpq_height_bits(value) > FLINT_BITS / 2)
                    rs_number_set_rounded(number, value, digits);
            }
    rs_fractions_clear(&entries);
    table->digits = digits;
    return table;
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
    rs_tableau *table = *reached <= -goal ? round_to_table(&l, x, digits) : NULL;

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
