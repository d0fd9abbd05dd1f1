/* A header with a step type for GSL's odeiv2: the table, and then emit/templates/gsl_step.h under
 * the method's name. */
#include <string.h>

#include "emit/layout.h"
#include "emit/solver_sources.h"
#include "emit/whole_solver.h"

static const rs_syntax doubles = {.type = RS_REAL_DOUBLE,
                                  .row_open = "{",
                                  .row_close = "}",
                                  .row_separator = ",",
                                  .indent = "    "};

static void add_array(rs_emission *emission, const rs_syntax *syntax, rs_part part,
                      const char *key) {
    rs_text_printf(&emission->body, "static const double %s_gsl_%s", emission->name, key);
    rs_layout_c_initialiser(emission, syntax, part);
}

static void add_macro(rs_emission *emission, const char *key, int value) {
    rs_layout_macro(emission, key);
    rs_text_printf(&emission->body, " %d\n", value);
}

/* The source calls the method `method`, and `METHOD` in macros. */
static void add_renamed(rs_text *body, const char *source, const char *name) {
    const size_t length = strlen("method");
    while (*source) {
        const bool lower = strncmp(source, "method_", length + 1) == 0;
        const bool upper = strncmp(source, "METHOD_", length + 1) == 0;
        if (lower)
            rs_text_add(body, name);
        else if (upper)
            rs_layout_upper(body, name);
        else
            rs_text_add_char(body, *source);
        source += lower || upper ? length : 1;
    }
}

static void write_gsl(rs_emission *emission) {
    rs_text *body = &emission->body;
    rs_whole_solver_prepare(emission);
    if (rs_emission_is_da(emission))
        rs_emission_note(emission,
                         "GSL solves no algebraic equations, and without them a DA method "
                         "is an explicit Runge-Kutta method: not one for stiff problems.");
    if (rs_emission_rows(emission, RS_PART_DENSE))
        rs_emission_note(emission, "GSL has no dense output, so the table's is left out.");
    rs_emission_drop_dense(emission);
    emission->prefix_ending = "_gsl_";
    rs_text_printf(&emission->usage,
                   "For C99 and C++. Pass %s_step wherever gsl_odeiv2_step_bsimp would go. If the "
                   "system's jacobian is null, the step takes differences; otherwise it needs both "
                   "dfdy and dfdt to be right.\n",
                   emission->name);
    rs_layout_guard(emission, "GSL_H");
    rs_layout_macro(emission, "gsl_name");
    rs_text_printf(body, " \"%s\"\n", emission->name);
    add_macro(emission, "gsl_stages", emission->stages);
    add_macro(emission, "gsl_order", FLINT_MAX(emission->orders.ode, 1));
    add_macro(emission, "gsl_explicit", rs_whole_solver_is_explicit(emission));
    add_macro(emission, "gsl_transformed", emission->values.form == RS_FORM_TRANSFORMED);
    add_macro(emission, "gsl_has_embedded", rs_emission_rows(emission, RS_PART_EMBEDDED));
    add_macro(emission, "gsl_halves_steps", rs_whole_solver_halves_steps(emission));
    rs_text_add_char(body, '\n');
    rs_layout_each_part(emission, &doubles, add_array);
    rs_text_add_char(body, '\n');
    add_renamed(body, rs_gsl_step_source, emission->name);
    rs_text_add(body, "\n#endif\n");
}

const rs_output_format rs_format_gsl = {.name = "gsl",
                                        .comment = "//",
                                        .target = "GSL",
                                        .form = RS_DEFAULT_FASTEST_FORM,
                                        .fit = rs_whole_solver_fit,
                                        .write = write_gsl};
