#include "derive/unknowns.h"

#include "base/memory.h"

static int size_of(const rs_unknowns *unknowns) {
    return rs_packing_size(unknowns->map.packing);
}

static fmpq *factor_of(const rs_unknowns *unknowns, int coefficient) {
    return unknowns->equation + 1 + coefficient;
}

void rs_unknowns_init(rs_unknowns *unknowns, rs_packing packing) {
    const int size = rs_packing_size(packing);
    *unknowns = (rs_unknowns){.map.packing = packing,
                              .tied = RS_NEW(bool, size),
                              .values = RS_NEW(rs_linear, size),
                              .equation = _fmpq_vec_init(size + 1)};
}

static void linear_clear(rs_linear *linear) {
    for (int k = 0; k < linear->count; k++)
        fmpq_clear(&linear->terms[k].factor);
    free(linear->terms);
    *linear = (rs_linear){0};
}

void rs_unknowns_clear(rs_unknowns *unknowns) {
    for (int k = 0; k < size_of(unknowns); k++)
        linear_clear(&unknowns->values[k]);
    _fmpq_vec_clear(unknowns->equation, size_of(unknowns) + 1);
    free(unknowns->values);
    free(unknowns->tied);
    free(unknowns->map.home);
    free(unknowns->map.links);
    free(unknowns->map.offsets);
}

void rs_unknowns_add_term(rs_unknowns *unknowns, int coefficient, const fmpq_t factor) {
    fmpq_add(factor_of(unknowns, coefficient), factor_of(unknowns, coefficient), factor);
}

/* Rewrites the equation in free coefficients. Returns the last that remains, or RS_AT_CONSTANT. */
static int reduce(const rs_unknowns *unknowns) {
    int last = RS_AT_CONSTANT;
    for (int at = size_of(unknowns) - 1; at >= 0; at--) {
        fmpq *factor = factor_of(unknowns, at);
        if (fmpq_is_zero(factor))
            continue;
        if (!unknowns->tied[at]) {
            last = FLINT_MAX(last, at);
            continue;
        }
        const rs_linear *value = &unknowns->values[at];
        for (int k = 0; k < value->count; k++)
            fmpq_addmul(factor_of(unknowns, value->terms[k].coefficient), factor,
                        &value->terms[k].factor);
        fmpq_zero(factor);
    }
    return last;
}

/* Moves the equation's terms up to `last` into a list. */
static rs_linear take_equation(const rs_unknowns *unknowns, int last) {
    rs_linear linear = {0};
    for (int at = RS_AT_CONSTANT; at <= last; at++) {
        if (fmpq_is_zero(factor_of(unknowns, at)))
            continue;
        RS_GROW(rs_linear_term, linear.terms, linear.count);
        rs_linear_term *term = &linear.terms[linear.count++];
        term->coefficient = at;
        fmpq_init(&term->factor);
        fmpq_swap(&term->factor, factor_of(unknowns, at));
    }
    return linear;
}

/* Reduces the equation, discards it, and tells whether it was 0 = 0. */
static bool equation_holds(const rs_unknowns *unknowns) {
    rs_linear rest = take_equation(unknowns, reduce(unknowns));
    const bool holds = rest.count == 0;
    linear_clear(&rest);
    return holds;
}

bool rs_unknowns_impose(rs_unknowns *unknowns) {
    const int pivot = reduce(unknowns);
    if (pivot == RS_AT_CONSTANT)
        return equation_holds(unknowns);
    rs_linear value = take_equation(unknowns, pivot - 1);
    fmpq *divisor = factor_of(unknowns, pivot);
    fmpq_neg(divisor, divisor);
    for (int k = 0; k < value.count; k++)
        fmpq_div(&value.terms[k].factor, &value.terms[k].factor, divisor);
    fmpq_zero(divisor);
    unknowns->values[pivot] = value;
    unknowns->tied[pivot] = true;
    return true;
}

bool rs_unknowns_fix(rs_unknowns *unknowns, int coefficient, const fmpq *value) {
    fmpq_set_si(factor_of(unknowns, coefficient), -1, 1);
    if (value)
        fmpq_set(factor_of(unknowns, RS_AT_CONSTANT), value);
    return rs_unknowns_impose(unknowns);
}

bool rs_unknowns_equal(rs_unknowns *unknowns, int first, int second) {
    fmpq_one(factor_of(unknowns, first));
    if (second != RS_AT_CONSTANT)
        fmpq_sub_si(factor_of(unknowns, second), factor_of(unknowns, second), 1);
    return equation_holds(unknowns);
}

void rs_unknowns_finish(rs_unknowns *unknowns) {
    rs_affine_map *map = &unknowns->map;
    int *unknown_at = RS_NEW(int, size_of(unknowns));
    map->home = RS_NEW(int, size_of(unknowns));
    map->offsets = RS_NEW(double, size_of(unknowns));
    for (int at = 0; at < size_of(unknowns); at++) {
        if (!unknowns->tied[at]) {
            unknown_at[at] = map->unknown_count;
            map->home[map->unknown_count++] = at;
            continue;
        }
        fmpq_one(factor_of(unknowns, at));
        const rs_linear value = take_equation(unknowns, reduce(unknowns));
        linear_clear(&unknowns->values[at]);
        unknowns->values[at] = value;
        for (int k = 0; k < value.count; k++) {
            const double factor = rs_fmpq_get_d(&value.terms[k].factor);
            if (value.terms[k].coefficient == RS_AT_CONSTANT) {
                map->offsets[at] = factor;
                continue;
            }
            RS_GROW(rs_link, map->links, map->link_count);
            map->links[map->link_count++] =
                (rs_link){at, unknown_at[value.terms[k].coefficient], factor};
        }
    }
    free(unknown_at);
}

void rs_unknowns_expand(double *coefficients, const rs_unknowns *unknowns, const double *x) {
    const rs_affine_map *map = &unknowns->map;
    for (int at = 0; at < size_of(unknowns); at++)
        coefficients[at] = map->offsets[at];
    for (int k = 0; k < map->unknown_count; k++)
        coefficients[map->home[k]] = x[k];
    for (int k = 0; k < map->link_count; k++)
        coefficients[map->links[k].coefficient] += map->links[k].factor * x[map->links[k].unknown];
}

void rs_unknowns_expand_exactly(fmpq *coefficients, const rs_unknowns *unknowns, const fmpq *x) {
    for (int at = 0; at < size_of(unknowns); at++) {
        fmpq *sum = coefficients + at;
        if (!unknowns->tied[at]) {
            fmpq_set(sum, x++);
            continue;
        }
        fmpq_zero(sum);
        for (int k = 0; k < unknowns->values[at].count; k++) {
            const rs_linear_term *term = &unknowns->values[at].terms[k];
            if (term->coefficient == RS_AT_CONSTANT)
                fmpq_add(sum, sum, &term->factor);
            else
                fmpq_addmul(sum, &term->factor, coefficients + term->coefficient);
        }
    }
}

void rs_unknowns_select(double *x, const rs_unknowns *unknowns, const double *coefficients) {
    for (int k = 0; k < unknowns->map.unknown_count; k++)
        x[k] = coefficients[unknowns->map.home[k]];
}
