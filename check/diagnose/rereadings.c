#include "check/diagnose/rereadings.h"

#include "base/memory.h"

static rs_number *number_at(const rs_tableau *table, rs_part part, int row, int column) {
    return &rs_tableau_entry(table, part, row, column)->number;
}

static const char *key_of(const rs_tableau *table, rs_part part) {
    return rs_part_key(part, table->form);
}

static const fmpq *gamma_of(const rs_tableau *table, int stage) {
    return table->form == RS_FORM_TRANSFORMED
               ? number_at(table, RS_PART_DIAGONAL, 0, 0)->value
               : number_at(table, RS_PART_COUPLING, stage, stage)->value;
}

/* number = sign * number + factor * other. */
static void combine(rs_number *number, int sign, int factor, const fmpq_t other) {
    fmpq_t value, term;
    fmpq_init(value);
    fmpq_init(term);
    fmpq_mul_si(value, number->value, sign);
    fmpq_mul_si(term, other, factor);
    fmpq_add(value, value, term);
    if (!fmpq_equal(value, number->value))
        rs_number_set_fmpq(number, value);
    fmpq_clear(value);
    fmpq_clear(term);
}

static void negate(rs_tableau *table, rs_part part) {
    for (int i = 0; i < table->parts[part].rows; i++)
        for (int j = 0; j < (part == RS_PART_COUPLING ? i : table->stages); j++)
            combine(number_at(table, part, i, j), -1, 0, number_at(table, part, i, j)->value);
}

static char *differences_as_bhat(rs_tableau *table, int variant) {
    if (table->embedded_as_error) {
        table->embedded_as_error = 0;
        return rs_copy_string("the error weights hold the embedded weights bhat, not the "
                              "differences b - bhat, and so do not sum to 0");
    }
    for (int j = 0; j < table->stages; j++)
        combine(number_at(table, RS_PART_EMBEDDED, 0, j), variant ? 1 : -1, 1,
                number_at(table, RS_PART_WEIGHTS, 0, j)->value);
    return rs_format("bhat holds the differences %s, not the embedded weights",
                     variant ? "bhat - b" : "b - bhat");
}

static char *weights_as_e(rs_tableau *table, int variant) {
    free(differences_as_bhat(table, variant));
    return rs_copy_string("e holds the embedded weights, not their difference from m");
}

static char *sign_of_coupling(rs_tableau *table, int variant) {
    (void)variant;
    negate(table, RS_PART_COUPLING);
    return rs_format("every entry of %s below the diagonal has the wrong sign",
                     key_of(table, RS_PART_COUPLING));
}

static char *sign_of_dense(rs_tableau *table, int variant) {
    (void)variant;
    negate(table, RS_PART_DENSE);
    return rs_format("the rows for dense output (%s) have the wrong sign",
                     key_of(table, RS_PART_DENSE));
}

static char *sign_of_gamma_sums(rs_tableau *table, int variant) {
    (void)variant;
    negate(table, RS_PART_GAMMA_SUMS);
    return rs_copy_string("the stored row sums of gamma have the wrong sign");
}

static char *sums_without_gamma(rs_tableau *table, int variant) {
    (void)variant;
    for (int i = 0; i < table->stages; i++)
        combine(number_at(table, RS_PART_GAMMA_SUMS, 0, i), 1, 1, gamma_of(table, i));
    return rs_copy_string("the stored row sums of gamma leave out the diagonal");
}

/* Entries go on answering to the names that they have in the file. */
static void keep_names(rs_tableau *table) {
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int i = 0; i < table->parts[part].rows; i++)
            for (int j = 0; j < table->parts[part].columns; j++)
                if (!rs_tableau_entry(table, part, i, j)->label)
                    rs_tableau_entry(table, part, i, j)->label =
                        rs_tableau_entry_name(table, part, i, j);
}

/* The diagonal may hold gamma or, as that of G^-1, its reciprocal. */
static char *transformed_as_classical(rs_tableau *table, int variant) {
    if (rs_tableau_can_transform(table, NULL) != RS_OK)
        return NULL;
    keep_names(table);
    table->embedded_as_error = 0;
    rs_tableau_shape(table, RS_PART_DIAGONAL, 1);
    rs_number *gamma = number_at(table, RS_PART_DIAGONAL, 0, 0);
    rs_number_set(gamma, number_at(table, RS_PART_COUPLING, 0, 0));
    if (variant) {
        fmpq_t inverse;
        fmpq_init(inverse);
        fmpq_inv(inverse, gamma->value);
        fmpq_abs(inverse, inverse);
        rs_number_set_fmpq(gamma, inverse);
        fmpq_clear(inverse);
    }
    for (int i = 0; i < table->stages; i++)
        combine(number_at(table, RS_PART_COUPLING, i, i), 0, 0, gamma->value);
    table->form = RS_FORM_TRANSFORMED;
    return rs_format("the table is given as classical, but its numbers are those of the "
                     "transformed form (a, c, m, e)%s",
                     variant ? ", with 1/gamma on the diagonal" : "");
}

static char *classical_as_transformed(rs_tableau *table, int variant) {
    (void)variant;
    keep_names(table);
    for (int i = 0; i < table->stages; i++)
        rs_number_set(number_at(table, RS_PART_COUPLING, i, i),
                      number_at(table, RS_PART_DIAGONAL, 0, 0));
    rs_tableau_shape(table, RS_PART_DIAGONAL, 0);
    table->form = RS_FORM_CLASSICAL;
    return rs_copy_string("the table is given as transformed, but its numbers are those of the "
                          "classical form (alpha, gamma, b, bhat)");
}

/* The condition of order 2 is b . B 1 = 1/2, and the weights sum to 1. */
static void gamma_for_order_two(fmpq_t gamma, const rs_tableau *table) {
    fmpq_set_si(gamma, 1, 2);
    for (int i = 0; i < table->stages; i++)
        for (int j = 0; j < i; j++)
            for (rs_part part = RS_PART_STAGE; part <= RS_PART_COUPLING; part++)
                fmpq_submul(gamma, number_at(table, RS_PART_WEIGHTS, 0, i)->value,
                            number_at(table, part, i, j)->value);
}

/* Gamma is the first stored sum, or the last weight if the method is stiffly accurate. */
static void guess_gamma(rs_number *gamma, const rs_tableau *table, int variant) {
    if (variant == 0 && rs_tableau_has(table, RS_PART_GAMMA_SUMS))
        rs_number_set(gamma, number_at(table, RS_PART_GAMMA_SUMS, 0, 0));
    for (int j = table->stages - 1; variant == 1 && j >= 0 && fmpq_is_zero(gamma->value); j--)
        rs_number_set(gamma, number_at(table, RS_PART_WEIGHTS, 0, j));
    if (variant == 2) {
        fmpq_t value;
        fmpq_init(value);
        gamma_for_order_two(value, table);
        rs_number_set_fmpq(gamma, value);
        fmpq_clear(value);
    }
}

static char *gamma_left_off(rs_tableau *table, int variant) {
    for (int i = 0; i < table->stages; i++)
        if (!fmpq_is_zero(gamma_of(table, i)))
            return NULL;
    rs_number gamma;
    rs_number_init(&gamma);
    guess_gamma(&gamma, table, variant);
    for (int i = 0; i < table->stages; i++)
        rs_number_set(number_at(table, RS_PART_COUPLING, i, i), &gamma);
    char *message = fmpq_sgn(gamma.value) > 0
                        ? rs_format("gamma = %.15g is left off the diagonal of the matrix gamma",
                                    rs_number_get_d(&gamma))
                        : NULL;
    rs_number_clear(&gamma);
    return message;
}

static char *beta_as_gamma(rs_tableau *table, int variant) {
    (void)variant;
    for (int i = 0; i < table->stages; i++)
        for (int j = 0; j < i; j++)
            combine(number_at(table, RS_PART_COUPLING, i, j), 1, -1,
                    number_at(table, RS_PART_STAGE, i, j)->value);
    return rs_copy_string("the matrix gamma holds beta = alpha + gamma");
}

/* Some codes store the coupling for a system that is scaled by gamma. */
static char *scaled_coupling(rs_tableau *table, int variant) {
    if (fmpq_is_zero(gamma_of(table, 0)))
        return NULL;
    fmpq_t value;
    fmpq_init(value);
    for (int i = 0; i < table->stages; i++)
        for (int j = 0; j < i; j++) {
            rs_number *number = number_at(table, RS_PART_COUPLING, i, j);
            (variant ? fmpq_div : fmpq_mul)(value, number->value, gamma_of(table, 0));
            rs_number_set_fmpq(number, value);
        }
    fmpq_clear(value);
    return rs_format("the entries of %s below the diagonal are %s by gamma",
                     key_of(table, RS_PART_COUPLING), variant ? "multiplied" : "divided");
}

static char *transposed_stages(rs_tableau *table, int variant) {
    (void)variant;
    for (int i = 0; i < table->stages; i++)
        for (int j = 0; j < i; j++) {
            const rs_entry lower = *rs_tableau_entry(table, RS_PART_STAGE, i, j);
            *rs_tableau_entry(table, RS_PART_STAGE, i, j) =
                *rs_tableau_entry(table, RS_PART_STAGE, j, i);
            *rs_tableau_entry(table, RS_PART_STAGE, j, i) = lower;
        }
    return rs_descriptor(table)->implicit_stages ? rs_copy_string("the matrix alpha is transposed")
                                                 : NULL;
}

/* With p_k the weights of tau^k, row 1 is b - p_1 and row k is row k-1 less p_k. The last row is
 * then what the weights miss b by at tau = 1. */
static char *powers_as_dense(rs_tableau *table, int variant) {
    (void)variant;
    for (int k = 0; k < table->parts[RS_PART_DENSE].rows; k++)
        for (int j = 0; j < table->stages; j++)
            combine(number_at(table, RS_PART_DENSE, k, j), -1, 1,
                    number_at(table, k ? RS_PART_DENSE : RS_PART_WEIGHTS, k ? k - 1 : 0, j)->value);
    return rs_copy_string("the dense rows are the weights of tau, tau^2, ..., not the rows of "
                          "b(tau) = tau b + (tau^2 - tau)(row 1 + tau row 2 + ...)");
}

const rs_rereading rs_rereadings[] = {
    {RS_FORM_CLASSICAL, RS_PART_EMBEDDED, RS_EMBEDDED_ODE, 2, differences_as_bhat},
    {RS_FORM_TRANSFORMED, RS_PART_EMBEDDED, RS_EMBEDDED_ODE, 1, weights_as_e},
    {RS_FORM_CLASSICAL, RS_PART_COUPLING, RS_MAIN_DAE, 2, transformed_as_classical},
    {RS_FORM_TRANSFORMED, RS_PART_COUPLING, RS_MAIN_DAE, 1, classical_as_transformed},
    {RS_FORM_CLASSICAL, RS_PART_COUPLING, RS_MAIN_DAE, 3, gamma_left_off},
    {RS_FORM_AUTO, RS_PART_COUPLING, RS_MAIN_DAE, 1, sign_of_coupling},
    {RS_FORM_CLASSICAL, RS_PART_COUPLING, RS_MAIN_DAE, 1, beta_as_gamma},
    {RS_FORM_AUTO, RS_PART_COUPLING, RS_MAIN_DAE, 2, scaled_coupling},
    {RS_FORM_CLASSICAL, RS_PART_STAGE, RS_MAIN_ODE, 1, transposed_stages},
    {RS_FORM_AUTO, RS_PART_DENSE, RS_DENSE_ODE, 1, sign_of_dense},
    {RS_FORM_CLASSICAL, RS_PART_DENSE, RS_DENSE_ODE, 1, powers_as_dense},
    {RS_FORM_AUTO, RS_PART_GAMMA_SUMS, RS_ORDER_IDS, 1, sums_without_gamma},
    {RS_FORM_AUTO, RS_PART_GAMMA_SUMS, RS_ORDER_IDS, 1, sign_of_gamma_sums},
    {0}};
