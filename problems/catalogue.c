#include "problems/catalogue.h"

#include "base/memory.h"
#include "problems/circuits.h"
#include "problems/problems.h"

/* clang-format off */
static const rs_test_problem circuits[] = {
    {"rectifier", "Diode rectifier",
     .problem = {.size = 2, .algebraic = 1, .f = rs_rectifier_f, .jacobian = rs_rectifier_jacobian,
                 .time_derivative = rs_rectifier_rate},
     .stiff = true, .t_end = RS_RECTIFIER_END, .initial = rs_rectifier_start,
     .scale = 1, .loosest = 1e-2, .tightest = 1e-9},
    {"transistor", "Transistor amplifier",
     .problem = {.size = RS_AMPLIFIER_SIZE, .mass = rs_amplifier_mass, .f = rs_amplifier_f,
                 .jacobian = rs_amplifier_jacobian, .time_derivative = rs_amplifier_rate},
     .stiff = true, .t_end = RS_AMPLIFIER_END, .initial = rs_amplifier_start,
     .scale = 1, .loosest = 1e-2, .tightest = 1e-9}};
/* clang-format on */

const rs_problem_set rs_problem_sets[] = {{"ranking", rs_test_problems, RS_PROBLEM_COUNT},
                                          {"circuits", circuits, RS_COUNT(circuits)},
                                          {0}};
