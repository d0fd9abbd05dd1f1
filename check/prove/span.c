#include "check/prove/span.h"

#include <math.h>
#include <string.h>

static double dot(const double *first, const double *second, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++)
        sum += first[i] * second[i];
    return sum;
}

/* Fills the place after the last member. Two passes keep the rest orthogonal. */
bool rs_span_holds(rs_span *span, int monomial) {
    rs_search *search = span->search;
    const int stages = search->algebra->layout->stages;
    double *rest = span->q[span->count], *r = span->r[span->count];
    arb_srcptr entries = rs_vector_value(&search->values, monomial);
    for (int i = 0; i < stages; i++) {
        rest[i] = rs_arb_midpoint(entries + i);
        r[i] = 0;
    }
    const double length = sqrt(dot(rest, rest, stages));
    for (int step = 0; step < 2 * span->count; step++) {
        const double *q = span->q[step % span->count], along = dot(q, rest, stages);
        for (int i = 0; i < stages; i++)
            rest[i] -= along * q[i];
        r[step % span->count] += along;
    }
    const double left = r[span->count] = sqrt(dot(rest, rest, stages));
    for (int i = 0; left > 0 && i < stages; i++)
        rest[i] /= left;
    span->monomials[span->count] = monomial;
    return span->count == stages || !(left > fmax(search->dependent * length, search->tiny));
}

void rs_span_add(rs_span *span, int monomial) {
    if (!rs_span_holds(span, monomial))
        span->count++;
}

static bool holds_without(rs_span *span, int monomial, const int *members, int count,
                          int left_out) {
    span->count = 0;
    for (int k = 0; k < count; k++)
        if (k != left_out)
            rs_span_add(span, members[k]);
    return rs_span_holds(span, monomial);
}

static void solve(double *factors, const rs_span *span) {
    for (int k = span->count - 1; k >= 0; k--) {
        factors[k] = span->r[span->count][k];
        for (int j = k + 1; j < span->count; j++)
            factors[k] -= span->r[j][k] * factors[j];
        factors[k] /= span->r[k][k];
    }
}

void rs_span_express(double *factors, rs_span *span, int monomial) {
    int members[RS_MAX_STAGES], count = span->count;
    const double noise = sqrt(span->search->dependent);
    memcpy(members, span->monomials, (size_t)count * sizeof(int));
    rs_span_holds(span, monomial);
    solve(factors, span);
    for (int k = count - 1; k >= 0; k--)
        if (fabs(factors[k]) < noise && holds_without(span, monomial, members, count, k))
            memmove(members + k, members + k + 1, (size_t)(--count - k) * sizeof(int));
    holds_without(span, monomial, members, count, -1);
    solve(factors, span);
}
