/* A method from arrays of doubles, by way of a table that holds their exact values. */
#include <float.h>
#include <math.h>

#include "base/memory.h"
#include "integrate/method.h"

static rs_status check_description(const rs_method_arrays *arrays, rs_error *error) {
    if ((int)arrays->scheme < 1 || (int)arrays->scheme > rs_scheme_count())
        return rs_fail(error, RS_BAD_INPUT, "the scheme must be row, da, rk or ark");
    const rs_scheme_descriptor *scheme = rs_scheme_of(arrays->scheme);
    if (scheme->paired != (arrays->implicit_table != NULL))
        return rs_fail(error, RS_BAD_INPUT, "an IMEX pair, and no other, has 'implicit_table'");
    if (arrays->form != RS_FORM_CLASSICAL && arrays->form != RS_FORM_TRANSFORMED)
        return rs_fail(error, RS_BAD_INPUT, "the form must be classical or transformed");
    if (!scheme->coupled && arrays->form == RS_FORM_TRANSFORMED)
        return rs_fail(error, RS_BAD_INPUT, "a Runge-Kutta table has no transformed form");
    if (arrays->stages < 1 || arrays->stages > RS_MAX_STAGES)
        return rs_fail(error, RS_BAD_INPUT, "%d stages: a table has from 1 to the limit of %d",
                       arrays->stages, RS_MAX_STAGES);
    if (FLINT_MIN(arrays->order, arrays->embedded_order) < 0 ||
        FLINT_MAX(arrays->order, arrays->embedded_order) > RS_MAX_ORDER)
        return rs_fail(error, RS_BAD_INPUT, "orders go from 0 to the limit of %d", RS_MAX_ORDER);
    if (arrays->dense_rows < 0 || arrays->dense_rows > RS_MAX_ORDER ||
        (arrays->dense_rows > 0) != (arrays->dense != NULL))
        return rs_fail(error, RS_BAD_INPUT,
                       "dense_rows must be from 1 to %d with dense weights, "
                       "and 0 without",
                       RS_MAX_ORDER);
    if (!arrays->stage || !arrays->weights || (scheme->coupled && !arrays->coupling))
        return rs_fail(error, RS_BAD_INPUT, "the array '%s' is missing",
                       !arrays->stage     ? "stage"
                       : !arrays->weights ? "weights"
                                          : "coupling");
    return RS_OK;
}

static const char *entry_fault(const rs_tableau *table, rs_part part, int i, int j, double value) {
    if (!isfinite(value))
        return "is not finite";
    const bool coupling = part == RS_PART_COUPLING;
    const bool triangular =
        coupling || (part == RS_PART_STAGE && !rs_descriptor(table)->implicit_stages);
    const int columns = coupling && table->form == RS_FORM_CLASSICAL ? i + 1 : i;
    return triangular && j >= columns && value != 0
               ? "must be 0: matrices are lower triangular, stored by rows"
               : NULL;
}

static void set_exactly(rs_number *number, double value) {
    arf_t binary;
    fmpq_t fraction;
    arf_init(binary);
    fmpq_init(fraction);
    arf_set_d(binary, value);
    arf_get_fmpq(fraction, binary);
    rs_number_set_fmpq(number, fraction);
    arf_clear(binary);
    fmpq_clear(fraction);
}

static rs_status fill_part(rs_tableau *table, rs_part part, int rows, const double *values,
                           rs_error *error) {
    rs_tableau_shape(table, part, rows);
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < table->parts[part].columns; j++) {
            const double value = values[i * table->stages + j];
            const char *fault = entry_fault(table, part, i, j, value);
            if (fault) {
                char *name = rs_tableau_entry_name(table, part, i, j);
                rs_error_set(error, RS_BAD_INPUT, "%s %s", name, fault);
                free(name);
                return RS_BAD_INPUT;
            }
            set_exactly(&rs_tableau_entry(table, part, i, j)->number, value);
        }
    return RS_OK;
}

/* The caller frees the table, also after a failure. */
static rs_status table_of(rs_tableau **result, const rs_method_arrays *arrays, rs_scheme scheme,
                          rs_error *error) {
    const bool coupled = rs_scheme_of(scheme)->coupled;
    const double *const values[RS_PART_COUNT] = {
        [RS_PART_STAGE] = arrays->stage,
        [RS_PART_COUPLING] = coupled ? arrays->coupling : NULL,
        [RS_PART_DIAGONAL] = arrays->form == RS_FORM_TRANSFORMED ? &arrays->gamma : NULL,
        [RS_PART_WEIGHTS] = arrays->weights,
        [RS_PART_EMBEDDED] = arrays->embedded,
        [RS_PART_DENSE] = arrays->dense,
        [RS_PART_ALPHA_SUMS] = arrays->alpha_sums,
        [RS_PART_GAMMA_SUMS] = coupled ? arrays->gamma_sums : NULL};
    rs_tableau *table = *result = rs_tableau_new(scheme, arrays->form, arrays->stages);
    table->digits = DBL_DIG + 1;
    rs_status status = RS_OK;
    for (rs_part part = 0; part < RS_PART_COUNT && status == RS_OK; part++) {
        const int rows = part == RS_PART_DENSE     ? arrays->dense_rows
                         : rs_part_is_matrix(part) ? arrays->stages
                                                   : 1;
        if (values[part])
            status = fill_part(table, part, rows, values[part], error);
    }
    return status;
}

static rs_status pair_of(rs_tableau **pair, const rs_method_arrays *arrays, rs_error *error) {
    const rs_method_arrays *second = arrays->implicit_table;
    rs_tableau *tables[2] = {NULL, NULL};
    rs_status status = check_description(second, error);
    if (status == RS_OK && !rs_scheme_of(second->scheme)->implicit_stages)
        status = rs_fail(error, RS_BAD_INPUT, "the scheme must be rk");
    if (status == RS_OK)
        status = table_of(&tables[RS_IMPLICIT], second, second->scheme, error);
    if (status != RS_OK)
        rs_error_prefix(error, "implicit_table");
    else
        status = table_of(&tables[RS_EXPLICIT], arrays, second->scheme, error);
    if (status == RS_OK)
        return rs_tableau_pair(pair, tables[RS_EXPLICIT], tables[RS_IMPLICIT], error);
    rs_tableau_free(tables[RS_EXPLICIT]);
    rs_tableau_free(tables[RS_IMPLICIT]);
    return status;
}

rs_status rs_method_from_arrays(rs_method **method, const rs_method_arrays *arrays,
                                rs_error *error) {
    *method = NULL;
    rs_tableau *table = NULL;
    rs_status status = check_description(arrays, error);
    if (status == RS_OK)
        status = arrays->implicit_table ? pair_of(&table, arrays, error)
                                        : table_of(&table, arrays, arrays->scheme, error);
    if (status == RS_OK) {
        table->digits = DBL_DIG + 1;
        table->claims = (rs_claims){.ode = arrays->order, .embedded_ode = arrays->embedded_order};
        status = rs_method_from_table(method, table, error);
    }
    rs_tableau_free(table);
    return status;
}
