#include "check/nonlinear.h"

#include <math.h>

#include "base/limits.h"
#include "check/structure.h"

enum { MILLION = 1000000 };

static bool is_exact(const rs_checked_table *checked) {
    return rs_accuracy_is_exact(checked->accuracy);
}

/* Whether value >= -allowance. */
static rs_answer is_nonnegative(const arb_t value, const rs_checked_table *checked) {
    arb_t sum;
    arb_init(sum);
    arf_set_mag(arb_midref(sum), checked->least_allowance);
    arb_add(sum, sum, value, checked->precision);
    const rs_answer answer = arb_is_nonnegative(sum) ? RS_YES
                             : arb_is_negative(sum)  ? RS_NO
                                                     : RS_UNDECIDED;
    arb_clear(sum);
    return answer;
}

/* [K 1], from the entries as written. */
static void init_monotonicity_matrix(fmpq_mat_t k, rs_checked_table *checked) {
    bool needed[RS_MAX_STAGES] = {false};
    int stage[RS_MAX_STAGES], size = 0;
    rs_mark_needed(needed, checked, RS_PART_WEIGHTS, 0);
    for (int i = 0; i < checked->table->stages; i++)
        if (needed[i])
            stage[size++] = i;
    fmpq_mat_init(k, size + 1, size + 2);
    for (int i = 0; i <= size; i++) {
        for (int j = 0; j < size; j++)
            fmpq_set(fmpq_mat_entry(k, i, j),
                     rs_tableau_entry(checked->table, i < size ? RS_PART_STAGE : RS_PART_WEIGHTS,
                                      i < size ? stage[i] : 0, stage[j])
                         ->number.value);
        fmpq_one(fmpq_mat_entry(k, i, size + 1));
    }
}

static rs_answer solution_is_nonnegative(const fmpq_mat_t system, const fmpq_mat_t k,
                                         const rs_checked_table *checked) {
    const slong size = fmpq_mat_nrows(k), precision = checked->coarse_precision;
    arb_mat_t left, solution;
    arb_mat_init(left, size, size);
    arb_mat_init(solution, size, size + 1);
    arb_mat_set_fmpq_mat(left, system, precision);
    arb_mat_set_fmpq_mat(solution, k, precision);
    const bool solved = arb_mat_solve_lu(solution, left, solution, precision);
    rs_answer answer = solved ? RS_YES : RS_UNDECIDED;
    for (slong i = 0; solved && i < size; i++)
        for (slong j = 0; j <= size && answer != RS_NO; j++) {
            const rs_answer entry = is_nonnegative(arb_mat_entry(solution, i, j), checked);
            answer = entry == RS_YES ? answer : entry;
        }
    arb_mat_clear(left);
    arb_mat_clear(solution);
    return answer;
}

static bool solution_is_exactly_nonnegative(const fmpq_mat_t system, const fmpq_mat_t k) {
    const slong size = fmpq_mat_nrows(k);
    fmpq_mat_t solution;
    fmpq_mat_init(solution, size, size + 1);
    bool holds = fmpq_mat_solve(solution, system, k);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j <= size; j++)
            holds &= fmpq_sgn(fmpq_mat_entry(solution, i, j)) >= 0;
    fmpq_mat_clear(solution);
    return holds;
}

static bool is_absolutely_monotonic(const fmpq_mat_t k, long long millionths,
                                    const rs_checked_table *checked) {
    const slong size = fmpq_mat_nrows(k);
    fmpq_t r;
    fmpq_mat_t system;
    fmpq_init(r);
    fmpq_mat_init(system, size, size);
    fmpq_set_si(r, millionths, MILLION);
    fmpq_mat_one(system);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j < size; j++)
            fmpq_addmul(fmpq_mat_entry(system, i, j), r, fmpq_mat_entry(k, i, j));
    const rs_answer answer = solution_is_nonnegative(system, k, checked);
    const bool holds = answer == RS_YES || (answer == RS_UNDECIDED && is_exact(checked) &&
                                            solution_is_exactly_nonnegative(system, k));
    fmpq_mat_clear(system);
    fmpq_clear(r);
    return holds;
}

/* The radius is 0 if K^2 is positive where K is not. Small r then miss by a multiple of r only,
 * which a tolerance would hide. Doubles will do, since 0 is always a true lower bound. */
static bool has_positive_radius(const fmpq_mat_t k, const rs_checked_table *checked) {
    const slong size = fmpq_mat_nrows(k);
    const double zero = rs_mag_log10(checked->least_allowance);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j < size; j++) {
            const double entry = rs_fmpq_get_d(fmpq_mat_entry(k, i, j));
            double square = 0;
            for (slong m = 0; entry <= 0 && m < size; m++)
                square +=
                    rs_fmpq_get_d(fmpq_mat_entry(k, i, m)) * rs_fmpq_get_d(fmpq_mat_entry(k, m, j));
            if (entry <= 0 && (log10(-entry) > zero || log10(square) > zero))
                return false;
        }
    return true;
}

/* What holds at r holds below it, so bisect. */
long long rs_ssp_millionths(rs_checked_table *checked) {
    const long long most = (long long)MILLION * MILLION;
    fmpq_mat_t k;
    init_monotonicity_matrix(k, checked);
    long long holds = 0, fails = has_positive_radius(k, checked) ? most + 1 : 1;
    while (fails - holds > 1) {
        const long long r =
            fails > most ? FLINT_MIN(most, FLINT_MAX(MILLION, 4 * holds)) : (holds + fails) / 2;
        *(is_absolutely_monotonic(k, r, checked) ? &holds : &fails) = r;
    }
    fmpq_mat_clear(k);
    return holds;
}

static void init_m(arb_mat_t m, rs_checked_table *checked, int variant) {
    const arb_mat_struct *part = rs_checked_balls(checked, variant)->part;
    const slong size = checked->table->stages, precision = rs_checked_precision(checked, variant);
    arb_srcptr b = arb_mat_entry(part + RS_PART_WEIGHTS, 0, 0);
    arb_mat_init(m, size, size);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j < size; j++) {
            arb_ptr entry = arb_mat_entry(m, i, j);
            arb_mul(entry, b + i, arb_mat_entry(part + RS_PART_STAGE, i, j), precision);
            arb_addmul(entry, b + j, arb_mat_entry(part + RS_PART_STAGE, j, i), precision);
            arb_submul(entry, b + i, b + j, precision);
        }
}

static void init_exact_m(fmpq_mat_t m, rs_checked_table *checked) {
    const fmpq_mat_struct *part = rs_checked_fractions(checked)->part;
    const slong size = checked->table->stages;
    const fmpq *b = fmpq_mat_entry(part + RS_PART_WEIGHTS, 0, 0);
    fmpq_mat_init(m, size, size);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j < size; j++) {
            fmpq *entry = fmpq_mat_entry(m, i, j);
            fmpq_mul(entry, b + i, fmpq_mat_entry(part + RS_PART_STAGE, i, j));
            fmpq_addmul(entry, b + j, fmpq_mat_entry(part + RS_PART_STAGE, j, i));
            fmpq_submul(entry, b + i, b + j);
        }
}

/* Eliminates in M + shift I, and so spoils M. The signs of the pivots are those of the
 * eigenvalues. The shift covers an error of the allowance in each entry. */
static rs_answer is_semidefinite(arb_mat_t m, const rs_checked_table *checked) {
    const slong size = arb_mat_nrows(m), precision = checked->precision;
    arb_t shift, factor;
    arb_init(shift);
    arb_init(factor);
    arf_set_mag(arb_midref(shift), checked->least_allowance);
    rs_answer answer = RS_YES;
    for (slong k = 0; k < size && answer == RS_YES; k++) {
        arb_ptr pivot = arb_mat_entry(m, k, k);
        arb_addmul_ui(pivot, shift, (ulong)size, precision);
        answer = arb_is_positive(pivot) ? RS_YES : arb_is_negative(pivot) ? RS_NO : RS_UNDECIDED;
        for (slong i = k + 1; i < size; i++) {
            arb_div(factor, arb_mat_entry(m, i, k), pivot, precision);
            for (slong j = k + 1; j < size; j++)
                arb_submul(arb_mat_entry(m, i, j), factor, arb_mat_entry(m, k, j), precision);
        }
    }
    arb_clear(shift);
    arb_clear(factor);
    return answer;
}

/* The eigenvalues of M are real, so none is negative if det(x + M) has no negative coefficient. */
static bool is_exactly_semidefinite(rs_checked_table *checked) {
    fmpq_mat_t m;
    fmpq_poly_t characteristic;
    init_exact_m(m, checked);
    fmpq_poly_init(characteristic);
    fmpq_mat_neg(m, m);
    fmpq_mat_charpoly(characteristic, m);
    bool holds = true;
    for (slong k = 0; k < fmpq_poly_length(characteristic); k++)
        holds &= fmpz_sgn(fmpq_poly_numref(characteristic) + k) >= 0;
    fmpq_poly_clear(characteristic);
    fmpq_mat_clear(m);
    return holds;
}

rs_answer rs_is_algebraically_stable(rs_checked_table *checked) {
    const int variant = rs_first_variant(checked);
    const arb_mat_struct *b = rs_checked_balls(checked, variant)->part + RS_PART_WEIGHTS;
    for (int i = 0; i < checked->table->stages; i++) {
        const rs_answer sign = is_nonnegative(arb_mat_entry(b, 0, i), checked);
        if (sign != RS_YES)
            return sign;
    }
    arb_mat_t m;
    init_m(m, checked, variant);
    rs_answer answer = is_semidefinite(m, checked);
    arb_mat_clear(m);
    if (answer == RS_UNDECIDED && is_exact(checked))
        return is_exactly_semidefinite(checked) ? RS_YES : RS_NO;
    if (answer == RS_UNDECIDED && variant == RS_COARSE) {
        init_m(m, checked, RS_AS_GIVEN);
        answer = is_semidefinite(m, checked);
        arb_mat_clear(m);
    }
    return answer;
}

static void size_of_m(arb_t value, rs_checked_table *checked, int variant, void *context) {
    (void)context;
    arb_mat_t m;
    init_m(m, checked, variant);
    arb_zero(value);
    for (slong i = 0; i < arb_mat_nrows(m); i++)
        for (slong j = 0; j <= i; j++) {
            arb_abs(arb_mat_entry(m, i, j), arb_mat_entry(m, i, j));
            arb_max(value, value, arb_mat_entry(m, i, j), checked->coarse_precision);
        }
    arb_mat_clear(m);
}

rs_answer rs_is_symplectic(rs_checked_table *checked) {
    arb_t size;
    arb_init(size);
    rs_answer answer = rs_checked_vanishes(size, checked, size_of_m, NULL);
    arb_clear(size);
    if (answer == RS_UNDECIDED && is_exact(checked)) {
        fmpq_mat_t m;
        init_exact_m(m, checked);
        answer = fmpq_mat_is_zero(m) ? RS_YES : RS_NO;
        fmpq_mat_clear(m);
    }
    return answer;
}
