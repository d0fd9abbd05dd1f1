#include "integrate/system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static rs_status check_problem(const rs_problem *problem, rs_error *error) {
    const int size = problem->size;
    if (size < 1)
        return rs_fail(error, RS_BAD_INPUT, "the problem's size must be positive, not %d", size);
    if (!problem->f)
        return rs_fail(error, RS_BAD_INPUT, "the problem has no function f");
    if (problem->algebraic < 0 || problem->algebraic > size)
        return rs_fail(error, RS_BAD_INPUT, "%d algebraic equations in a problem of size %d",
                       problem->algebraic, size);
    if (problem->algebraic && problem->mass)
        return rs_fail(error, RS_BAD_INPUT, "give the problem 'mass' or 'algebraic', not both");
    if (!problem->banded && (problem->lower || problem->upper))
        return rs_fail(error, RS_BAD_INPUT, "'lower' and 'upper' need 'banded' to be set");
    if (problem->sparsity && problem->banded)
        return rs_fail(error, RS_BAD_INPUT, "give the problem 'sparsity' or 'banded', not both");
    if (problem->sparsity && problem->sparsity->size != size)
        return rs_fail(error, RS_BAD_INPUT, "the problem has size %d, but its sparsity has size %d",
                       size, problem->sparsity->size);
    if (problem->lower < 0 || problem->upper < 0 || problem->lower >= size ||
        problem->upper >= size)
        return rs_fail(error, RS_BAD_INPUT, "bandwidths go from 0 to %d, but are %d and %d",
                       size - 1, problem->lower, problem->upper);
    return RS_OK;
}

static rs_status no_memory(const rs_system *system, rs_error *error) {
    return rs_fail(error, RS_NO_MEMORY, "no memory for a problem of size %d", system->layout.size);
}

static rs_status read_mass(rs_system *system, const double *mass, rs_error *error) {
    const rs_matrix_layout *layout = &system->layout;
    bool is_diagonal = true;
    size_t count = 0;
    for (int j = 0; j < layout->size; j++) {
        for (int i = rs_first_row(layout, j); i < rs_end_row(layout, j); i++) {
            if (!isfinite(mass[rs_at(layout, i, j)]))
                return rs_fail(error, RS_BAD_INPUT, "mass entry (%d, %d) is not finite", i, j);
            system->row_mass[i] += fabs(mass[rs_at(layout, i, j)]);
            count += mass[rs_at(layout, i, j)] != 0;
            is_diagonal &= i == j || mass[rs_at(layout, i, j)] == 0;
        }
        system->diagonal[j] = mass[rs_at(layout, j, j)];
    }
    if (is_diagonal)
        return RS_OK;
    system->mass = calloc(layout->length, sizeof(double));
    system->mass_entries = calloc(count, sizeof(rs_mass_entry));
    if (!system->mass || !system->mass_entries)
        return no_memory(system, error);
    memcpy(system->mass, mass, layout->length * sizeof(double));
    for (int j = 0; j < layout->size; j++)
        for (int i = rs_first_row(layout, j); i < rs_end_row(layout, j); i++)
            if (mass[rs_at(layout, i, j)] != 0)
                system->mass_entries[system->mass_count++] =
                    (rs_mass_entry){i, j, mass[rs_at(layout, i, j)]};
    return RS_OK;
}

static bool has_explicit_stage(const rs_method *method) {
    bool found = method->kind == RS_STEP_EXPLICIT || rs_method_is_pair(method);
    for (int i = 0; method->kind == RS_STEP_NEWTON && i < method->stages; i++)
        found |= !method->is_implicit[i];
    return found;
}

/* An explicit stage has no slope for an algebraic variable. A da table solves for one, and a table
 * that ends on an implicit stage does not depend on it. */
static rs_status check_method(const rs_system *system, const rs_method *method, rs_error *error) {
    const rs_scheme_descriptor *scheme = rs_descriptor(method->table);
    if (system->problem.explicit_f && !scheme->paired)
        return rs_fail(error, RS_UNSUPPORTED, "only an IMEX pair takes 'explicit_f'; add it to f");
    if (!has_explicit_stage(method))
        return RS_OK;
    if (system->mass)
        return rs_fail(error, RS_UNSUPPORTED, "%s tables need a diagonal mass matrix%s",
                       scheme->name,
                       scheme->implicit_stages ? " in our integrator if a stage is explicit" : "");
    if (!system->algebraic_count || scheme->coupled)
        return RS_OK;
    if (scheme->paired || method->kind == RS_STEP_EXPLICIT)
        return rs_fail(error, RS_UNSUPPORTED, "%s cannot solve algebraic equations%s",
                       scheme->paired ? "IMEX pairs" : "explicit rk tables",
                       scheme->paired ? " in our integrator" : "");
    if (!method->end_stage || !method->is_implicit[method->end_stage])
        return rs_fail(error, RS_UNSUPPORTED,
                       "an rk table with an explicit stage must be stiffly accurate to solve "
                       "algebraic equations");
    return RS_OK;
}

/* Pivots on the diagonal suit only a diagonal M without zeros. */
static rs_status choose_storage(rs_system *system, const rs_method *method, rs_error *error) {
    const rs_sparsity *sparsity = system->problem.sparsity;
    if (!sparsity || !system->problem.jacobian)
        return RS_OK;
    if (sparsity->planned && method->block == 1 && !rs_system_may_be_algebraic(system)) {
        system->list = sparsity;
        return RS_OK;
    }
    system->listed_values = calloc((size_t)sparsity->nonzeros + 1, sizeof(double));
    return system->listed_values ? RS_OK : no_memory(system, error);
}

rs_status rs_system_init(rs_system *system, const rs_problem *problem, const rs_method *method,
                         rs_error *error) {
    *system = (rs_system){.problem = *problem};
    system->problem.mass = NULL;
    rs_status status = check_problem(problem, error);
    if (status != RS_OK)
        return status;
    const int size = problem->size;
    system->layout = problem->banded ? rs_band_layout(size, problem->lower, problem->upper)
                                     : rs_dense_layout(size);
    system->diagonal = calloc((size_t)size, sizeof(double));
    system->algebraic = calloc((size_t)size, sizeof(int));
    system->row_mass = calloc((size_t)size, sizeof(double));
    system->absolute = calloc((size_t)size, sizeof(double));
    if (!system->diagonal || !system->algebraic || !system->row_mass || !system->absolute)
        return no_memory(system, error);
    for (int i = 0; !problem->mass && i < size - problem->algebraic; i++)
        system->diagonal[i] = system->row_mass[i] = 1;
    status = problem->mass ? read_mass(system, problem->mass, error) : RS_OK;
    if (status != RS_OK)
        return status;
    system->unit_mass = !system->mass;
    for (int i = 0; i < size; i++) {
        system->unit_mass &= system->diagonal[i] == 1;
        if (system->diagonal[i] == 0)
            system->algebraic[system->algebraic_count++] = i;
    }
    status = check_method(system, method, error);
    return status == RS_OK ? choose_storage(system, method, error) : status;
}

void rs_system_clear(rs_system *system) {
    free(system->listed_values);
    free(system->mass);
    free(system->mass_entries);
    free(system->diagonal);
    free(system->algebraic);
    free(system->row_mass);
    free(system->absolute);
}

double rs_system_norm(const rs_system *system, const double *x, const double *y,
                      const double *y_next) {
    double sum = 0;
    for (int i = 0; i < system->layout.size; i++) {
        const double larger = fabs(y[i]) > fabs(y_next[i]) ? fabs(y[i]) : fabs(y_next[i]);
        const double scaled = x[i] / (system->absolute[i] + system->relative * larger);
        sum += scaled * scaled;
    }
    return sqrt(sum / system->layout.size);
}

/* A very tight relative tolerance does not mean that the components are large. */
double rs_system_typical(const rs_system *system, int i, double largest) {
    const double typical = system->absolute[i] / fmax(system->relative, 1e-10);
    return isfinite(typical) ? fmax(typical, 1e-290) : largest > 0 ? largest : 1;
}

double rs_largest_magnitude(const double *x, int size) {
    double largest = 0;
    for (int i = 0; i < size; i++)
        largest = fabs(x[i]) > largest ? fabs(x[i]) : largest;
    return largest;
}

void rs_system_rough_slope(double *slope, const rs_system *system, const double *f) {
    for (int i = 0; i < system->layout.size; i++)
        slope[i] = system->row_mass[i] > 0 ? f[i] / system->row_mass[i] : 0;
}
