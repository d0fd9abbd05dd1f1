#include "integrate/problems/catalogue.h"

#include "base/memory.h"
#include "integrate/problems/circuits.h"
#include "integrate/problems/problems.h"
#include "integrate/problems/split.h"
#include "integrate/problems/stored_references.h"
#include "integrate/problems/validation/validation.h"

static const double at_rest[2 * RS_BEAM_SEGMENTS];
static const double supply_ends[] = {5};
static const rs_case_context with_supply_and_without[] = {{.interval = 0}, {.interval = 1}};

/* As in the Test Set, absolute and relative tolerances are equal. The least is one at which
 * methods reach an error of 1e-9. */
#define VALIDATION(least)                                                                          \
    .validation = true, .stiff = true, .scale = 1, .loosest = 1e-1, .tightest = (least)

/* clang-format off */
static const rs_test_problem validation[] = {
    {"pollution", "Pollution",
     .problem = {.size = RS_POLLUTION_SIZE, RS_AUTONOMOUS(pollution)},
     VALIDATION(1e-11), .t_end = 60, .initial = rs_pollution_start},
    {"beam", "Beam",
     .problem = {.size = 2 * RS_BEAM_SEGMENTS, RS_WITH_TIME(beam)},
     VALIDATION(1e-14), .t_end = 5, .initial = at_rest, .stage_limit = 3000000,
     .reference = rs_beam_reference, .reference_error = 5e-11},
    {"akzo", "Akzo Nobel",
     .problem = {.size = RS_AKZO_SIZE, .algebraic = 1, RS_AUTONOMOUS(akzo)},
     VALIDATION(1e-11), .t_end = 180, .initial = rs_akzo_start},
    {"medical-akzo", "Medical Akzo Nobel",
     .problem = {.size = 2 * RS_MEDICAL_POINTS, .banded = 1, .lower = 2, .upper = 2,
                 RS_AUTONOMOUS(medical_akzo), .data = (void *)with_supply_and_without},
     VALIDATION(1e-11), .t_end = 20, .initial = rs_medical_akzo_start, .intervals = 2,
     .restarts = supply_ends, .contexts = with_supply_and_without,
     .checkpoints = RS_CHECKPOINTS / 2},
    {"ring-modulator", "Ring modulator",
     .problem = {.size = RS_RING_SIZE, RS_WITH_TIME(ring_modulator)},
     VALIDATION(1e-13), .t_end = 1e-3, .initial = at_rest, .stage_limit = 30000000,
     .reference = rs_ring_modulator_reference, .reference_error = 5e-11}};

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
                                          {"validation", validation, RS_COUNT(validation)},
                                          {"circuits", circuits, RS_COUNT(circuits)},
                                          {"split", rs_split_problems, RS_SPLIT_PROBLEMS},
                                          {"smooth", &rs_nonlinear_problem, 1},
                                          {0}};
