/* A whole solver for scipy.integrate.solve_ivp: emit/templates/scipy_solver.py, and then a subclass
 * that holds the table. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "emit/layout.h"
#include "emit/solver_sources.h"
#include "emit/whole_solver.h"

enum { WIDTH = 79 }; /* of PEP 8 */

static const rs_syntax numpy = {.type = RS_REAL_DOUBLE,
                                .row_open = "[",
                                .row_close = "]",
                                .row_separator = ",",
                                .indent = "        ",
                                .width = WIDTH - 5};

/* Python's keywords, and the global names that the solver uses. */
static const char taken_names[] =
    " False None True and as assert async await break class continue def del elif else except"
    " finally for from global if import in is lambda nonlocal not or pass raise return try while"
    " with yield Any ArithmeticError Callable List NamedTuple Optional OverflowError RuntimeError"
    " Tuple ValueError abs bool callable enumerate float isinstance len math max min np numpy range"
    " scipy set str super type warnings zip ";

static void avoid_taken_names(rs_emission *emission) {
    char *word = rs_format(" %s ", emission->name);
    if (strstr(taken_names, word)) {
        char *name = rs_format("%s_method", emission->name);
        free(emission->name);
        emission->name = name;
        rs_emission_note(emission, "The name is taken in Python, so the class is %s.", name);
    }
    free(word);
}

static void add_array(rs_emission *emission, const rs_syntax *syntax, rs_part part,
                      const char *key) {
    rs_text_printf(&emission->body, "    %s = ", key);
    if (part == RS_PART_DIAGONAL) {
        rs_layout_gamma(emission, syntax, "", "\n");
        return;
    }
    rs_text_add(&emission->body, "np.array([\n");
    rs_layout_part(emission, syntax, part);
    rs_text_add(&emission->body, "])\n");
}

/* The power of the step size in the error estimate, from a main and an embedded order. */
static int error_order(const rs_emission *emission, int main_order, int embedded_order) {
    const bool embedded = !rs_whole_solver_halves_steps(emission);
    return FLINT_MAX(embedded ? FLINT_MIN(main_order, embedded_order) : main_order, 1) + 1;
}

static void add_notes(rs_emission *emission) {
    const rs_summary *found = &emission->found;
    if (!rs_emission_rows(emission, RS_PART_DENSE))
        rs_emission_note(emission, "The table has no dense output, so the solver takes further "
                                   "steps wherever it has to interpolate.");
    if (!rs_descriptor(emission->table)->coupled)
        return;
    if (found->dae_order < 1 || !(fabs(found->r_infinity) < 1))
        rs_emission_note(emission, "The method does not converge if the mass matrix is singular.");
    else if (found->dae_order < emission->orders.ode)
        rs_emission_note(emission, "If the mass matrix is singular, the order is %d.",
                         found->dae_order);
}

static void write_scipy(rs_emission *emission) {
    const rs_summary *found = &emission->found;
    rs_text *body = &emission->body;
    avoid_taken_names(emission);
    rs_whole_solver_prepare(emission);
    add_notes(emission);
    rs_text_printf(&emission->usage,
                   "Import the class %s, and pass it to scipy.integrate.solve_ivp as the method. "
                   "The docstring of _Rosenbrock lists its options.\n",
                   emission->name);
    rs_text_add(body, rs_scipy_solver_source);
    rs_text_printf(body,
                   "\n\nclass %s(_Rosenbrock):\n    scheme = \"%s\"\n    form = \"%s\"\n"
                   "    order = %d\n    error_orders = %d, %d\n",
                   emission->name, rs_scheme_name(emission->table->scheme),
                   rs_form_name(emission->values.form), FLINT_MAX(emission->orders.ode, 1),
                   error_order(emission, found->ode_order, found->embedded_ode_order),
                   error_order(emission, found->dae_order, found->embedded_dae_order));
    if (rs_whole_solver_halves_steps(emission))
        rs_text_add(body, "    halves_steps = True\n");
    rs_layout_each_part(emission, &numpy, add_array);
}

const rs_output_format rs_format_scipy = {.name = "scipy",
                                          .comment = "#",
                                          .target = "SciPy",
                                          .form = RS_DEFAULT_FASTEST_FORM,
                                          .keeps_case = true,
                                          .width = WIDTH,
                                          .long_line_mark = "  # noqa: E501",
                                          .fit = rs_whole_solver_fit,
                                          .write = write_scipy};
