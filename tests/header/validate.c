/* Validates a compiled header, and prints one line. Its doubles must pass the integrator's order
 * test. That sees a wrong digit only among the first few, so its strings must also pass the check
 * at their full length, and every binary value must be the rounding of its string. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "rowsmith/check.h"
#include "rowsmith/integrate.h"
#include "tableau/tableau.h"
#include "tests/header/arrays.h"

enum { QUAD_BITS = 113, QUAD_DIGITS = 36 };

static rs_form form(void) {
    return header.transformed ? RS_FORM_TRANSFORMED : RS_FORM_CLASSICAL;
}

static bool is_pair(void) {
    return rs_scheme_of(rs_scheme_named(header.scheme))->paired;
}

/* An array of no entries if the header has none for the part. */
static const header_array *find(rs_part part) {
    const char *own_key = rs_part_key(rs_part_within(part), form());
    char key[32];
    snprintf(key, sizeof key, "%s%s%s", is_pair() ? rs_pair_key((int)part / RS_PART_COUNT) : "",
             is_pair() ? "_" : "", own_key ? own_key : "");
    const header_array *array = header.arrays;
    while (array->key && strcmp(array->key, key) != 0)
        array++;
    return array;
}

/* `first` is the table's first part: RS_PART_IMPLICIT for the second table of a pair. */
static rs_method_arrays arrays_from(rs_part first, rs_scheme scheme) {
    return (rs_method_arrays){.scheme = scheme,
                              .form = form(),
                              .stages = header.stages,
                              .dense_rows = find(first + RS_PART_DENSE)->count / header.stages,
                              .order = header.order,
                              .embedded_order = header.embedded_order,
                              .gamma = header.transformed ? find(RS_PART_DIAGONAL)->doubles[0] : 0,
                              .stage = find(first + RS_PART_STAGE)->doubles,
                              .coupling = find(first + RS_PART_COUPLING)->doubles,
                              .weights = find(first + RS_PART_WEIGHTS)->doubles,
                              .embedded = find(first + RS_PART_EMBEDDED)->doubles,
                              .dense = find(first + RS_PART_DENSE)->doubles,
                              .alpha_sums = find(first + RS_PART_ALPHA_SUMS)->doubles,
                              .gamma_sums = find(first + RS_PART_GAMMA_SUMS)->doubles};
}

static rs_status run_order_test(rs_error *error) {
    rs_method_arrays arrays = arrays_from(0, rs_scheme_named(header.scheme)), implicit;
    if (is_pair()) {
        implicit = arrays_from(RS_PART_IMPLICIT, RS_SCHEME_RK);
        arrays.implicit_table = &implicit;
    }
    rs_method *method = NULL;
    rs_status status = rs_method_from_arrays(&method, &arrays, error);
    if (status == RS_OK)
        status = rs_order_test(method, NULL, error);
    if (status != RS_OK)
        rs_error_prefix(error, "order test");
    rs_method_free(method);
    return status;
}

static rs_status read_strings(rs_tableau *table, rs_part first, rs_error *error) {
    table->digits = header.digits;
    table->claims =
        (rs_claims){header.order, header.embedded_order, header.dae_order, header.dense_order};
    rs_status status = RS_OK;
    for (int k = 0; k < 2 && rs_tableau_is_pair(table) && status == RS_OK; k++) {
        table->pair[k] = rs_tableau_new(RS_SCHEME_RK, form(), header.stages);
        status = read_strings(table->pair[k], k ? RS_PART_IMPLICIT : 0, error);
    }
    for (rs_part part = 0; part < RS_PART_COUNT && !rs_tableau_is_pair(table); part++) {
        const header_array *array = find(first + part);
        rs_tableau_shape(table, part, (array->count + header.stages - 1) / header.stages);
        for (int k = 0; k < array->count && status == RS_OK; k++)
            status = rs_number_parse(&table->parts[part].entries[k].number,
                                     array->strings[k] ? array->strings[k] : "", error);
    }
    return status;
}

/* `cut` is the length to which the strings were cut, if that is short of a binary type. */
static bool is_rounding(quad value, int bits, const rs_number *string, int cut) {
    MPFR_DECL_INIT(found, QUAD_BITS);
    mpfr_set_ld(found, (long double)value, MPFR_RNDN);
    mpfr_add_d(found, found, (double)(value - (long double)value), MPFR_RNDN);
    mpfr_t expected;
    mpfr_init2(expected, bits);
    fmpq_get_mpfr(expected, string->value, MPFR_RNDN);
    bool agree = mpfr_equal_p(found, expected);
    if (!agree && cut) {
        mpfr_sub(found, found, expected, MPFR_RNDN);
        const double size = fabs(mpfr_get_d(expected, MPFR_RNDN));
        agree = fabs(mpfr_get_d(found, MPFR_RNDN)) <=
                0.5 * pow(10, floor(log10(size)) + 1 - cut) + ldexp(size, 1 - bits);
    }
    mpfr_clear(expected);
    return agree;
}

static const char *type_that_differs(const header_array *array, int k, const rs_number *string,
                                     int cut) {
    if (!is_rounding(array->doubles[k], DBL_MANT_DIG, string, cut))
        return "double";
    if (!is_rounding(array->long_doubles[k], LDBL_MANT_DIG, string, cut))
        return "long double";
    if (array->quads && !is_rounding(array->quads[k], QUAD_BITS, string, cut))
        return "__float128";
    return NULL;
}

static rs_status compare_types(const rs_tableau *table, rs_error *error) {
    const int written = rs_tableau_written_digits(table);
    const int cut = written <= header.digits && header.digits <= QUAD_DIGITS ? header.digits : 0;
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++) {
        const header_array *array = find(part);
        for (int k = 0; k < array->count; k++) {
            const rs_number *string = &rs_tableau_array(table, part)->entries[k].number;
            const char *type = type_that_differs(array, k, string, cut);
            if (!type)
                continue;
            char *name = rs_tableau_entry_name(table, part, k / header.stages, k % header.stages);
            rs_error_set(error, RS_FAULT, "%s as %s is not its string, rounded", name, type);
            free(name);
            return RS_FAULT;
        }
    }
    return RS_OK;
}

static rs_status check_strings(double *log10_residual, const rs_tableau *table, rs_error *error) {
    rs_report *report = NULL;
    rs_status status = rs_check(&report, table, NULL, error);
    if (status == RS_OK && rs_report_fault(report, 0))
        status = rs_fail(error, RS_FAULT, "check of the strings: %s", rs_report_fault(report, 0));
    if (status == RS_OK)
        *log10_residual = rs_report_summary(report)->log10_residual;
    rs_report_free(report);
    return status;
}

static void print_success(double log10_residual) {
    printf("passes the order test at order %d", header.order);
    if (header.embedded_order)
        printf("(%d)", header.embedded_order);
    if (isfinite(log10_residual))
        printf("; residuals below 1e%.0f", ceil(log10_residual));
    puts("; all types agree");
}

int main(int argc, char **argv) {
    rs_error error;
    rs_tableau *table = rs_tableau_new(rs_scheme_named(header.scheme), form(), header.stages);
    double log10_residual = 0;
    rs_status status = run_order_test(&error);
    if (status == RS_OK)
        status = read_strings(table, 0, &error);
    if (status == RS_OK)
        status = compare_types(table, &error);
    if (status == RS_OK)
        status = check_strings(&log10_residual, table, &error);
    printf("%s: ", argv[argc - 1]);
    if (status == RS_OK)
        print_success(log10_residual);
    else
        printf("FAILED: %s\n", error.message);
    rs_tableau_free(table);
    rs_thread_cleanup();
    return status != RS_OK;
}
