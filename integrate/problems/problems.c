#include "integrate/problems/problems.h"

#include <strings.h>

#include "base/suggest.h"
#include "base/text.h"
#include "integrate/problems/equations.h"
#include "integrate/problems/stored_references.h"

#define USUAL_TOLERANCES .loosest = 1e-5, .tightest = 1e-11

/* Stretched out horizontally, at rest. */
static const double pendulum5_start[5 * RS_CHAIN_MASSES] = {1, 0, 2, 0, 3, 0, 4, 0, 5, 0};
static const double pendulum_start[5] = {1};
static const double hires_start[] = {1, 0, 0, 0, 0, 0, 0, 0.0057};
static const double robertson_start[] = {1, 0, 0};
static const double vanderpol_start[] = {2, 0};
static const double oregonator_start[] = {1, 2, 3};

/* The error on the pendulums leaves out the multipliers, which an rk table does not compute. */
/* clang-format off */
const rs_test_problem rs_test_problems[RS_PROBLEM_COUNT] = {
    {"index1", "Index-1 DAE", .problem = {.size = 2, .algebraic = 1, RS_WITH_TIME(index1)},
     .t_start = 2, .t_end = 4, .scale = 1, .exact = rs_index1_exact,
     .precise_f = rs_precise_index1, .precise_exact = rs_precise_index1_exact,
     USUAL_TOLERANCES},
    {"prothero", "Prothero-Robinson, lambda = 10", .problem = {.size = 1, RS_WITH_TIME(prothero)},
     .t_end = 2, .scale = 1, .exact = rs_prothero_exact,
     .precise_f = rs_precise_prothero, .precise_exact = rs_precise_prothero_exact,
     .split = {rs_prothero_stiff, rs_prothero_explicit, rs_prothero_jacobian,
               {rs_precise_prothero_stiff, rs_precise_prothero_explicit}},
     USUAL_TOLERANCES},
    {"parabolic", "Parabolic PDE",
     .problem = {.size = RS_GRID_POINTS, .banded = 1, .lower = 1, .upper = 1, RS_WITH_TIME(parabolic)},
     .stiff = true, .t_end = 1, .scale = 1, .exact = rs_parabolic_exact,
     USUAL_TOLERANCES},
    {"hyperbolic", "Hyperbolic PDE",
     .problem = {.size = RS_GRID_POINTS, .banded = 1, .lower = 1, RS_WITH_TIME(hyperbolic)},
     .stiff = true, .t_end = 1, .scale = 1, .exact = rs_hyperbolic_exact,
     USUAL_TOLERANCES},
    {"pendulum5", "Five-mass pendulum",
     .problem = {.size = 5 * RS_CHAIN_MASSES, .algebraic = RS_CHAIN_MASSES, RS_AUTONOMOUS(pendulum5)},
     .ode = rs_pendulum5_ode, .t_end = 3, .scale = 1, .initial = pendulum5_start,
     .precise_f = rs_precise_pendulum5,
     .measured = 4 * RS_CHAIN_MASSES, .reference = rs_pendulum5_reference, USUAL_TOLERANCES},
    {"pendulum", "Simple pendulum", .problem = {.size = 5, .algebraic = 1, RS_AUTONOMOUS(pendulum)},
     .ode = rs_pendulum_ode, .t_end = 10, .scale = 1, .initial = pendulum_start,
     .precise_f = rs_precise_pendulum,
     .measured = 4, .reference = rs_pendulum_reference, USUAL_TOLERANCES},
    {"hires", "HIRES", .problem = {.size = 8, RS_AUTONOMOUS(hires)},
     .stiff = true, .t_end = 321.8122, .scale = 1e-4, .initial = hires_start,
     .precise_f = rs_precise_hires,
     .reference = rs_hires_reference, USUAL_TOLERANCES},
    {"robertson", "Robertson as a DAE", .problem = {.size = 3, .algebraic = 1, RS_AUTONOMOUS(robertson)},
     .stiff = true, .t_end = 1e5, .scale = 1e-3, .initial = robertson_start,
     .first_checkpoint = 1e-3, .precise_f = rs_precise_robertson,
     .reference = rs_robertson_reference, USUAL_TOLERANCES},
    {"vanderpol", "Van der Pol, 1e6", .problem = {.size = 2, RS_AUTONOMOUS(vanderpol)},
     .stiff = true, .t_end = 2, .scale = 1, .initial = vanderpol_start,
     .precise_f = rs_precise_vanderpol,
     .reference = rs_vanderpol_reference, USUAL_TOLERANCES},
    {"oregonator", "Oregonator", .problem = {.size = 3, RS_AUTONOMOUS(oregonator)},
     .stiff = true, .t_end = 360, .scale = 1e-6, .initial = oregonator_start,
     .precise_f = rs_precise_oregonator,
     .reference = rs_oregonator_reference, USUAL_TOLERANCES},
    {"prothero-stiff", "Prothero-Robinson, lambda = 1e6", .problem = {.size = 1, RS_WITH_TIME(stiff_prothero)},
     .stiff = true, .t_end = 20, .scale = 1, .exact = rs_stiff_prothero_exact,
     USUAL_TOLERANCES},
    {"index2", "Index-2 DAE", .problem = {.size = 2, .algebraic = 1, RS_WITH_TIME(index2)},
     .stiff = true, .t_start = 1, .t_end = 2, .scale = 1, .exact = rs_index2_exact,
     .loosest = 1e-5, .tightest = 1e-8 /* round-off grows as 1/h */}};
/* clang-format on */

rs_status rs_find_problem(rs_problem_id *id, const char *name, int count, rs_error *error) {
    for (int k = 0; k < count; k++)
        if (strcasecmp(name, rs_test_problems[k].name) == 0) {
            *id = (rs_problem_id)k;
            return RS_OK;
        }
    rs_suggestion suggestion = {.typed = name};
    rs_text names = {0};
    for (int k = 0; k < count; k++) {
        rs_suggest(&suggestion, rs_test_problems[k].name);
        rs_text_printf(&names, "%s%s", k ? ", " : "", rs_test_problems[k].name);
    }
    rs_error_set(error, RS_BAD_INPUT, "no problem '%s' among %s%s", name, rs_text_string(&names),
                 suggestion.hint);
    rs_text_clear(&names);
    return RS_BAD_INPUT;
}
