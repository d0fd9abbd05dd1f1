/* The equations of the validation set, from the Test Set for IVP Solvers (F. Mazzia and
 * C. Magherini, University of Bari, release 2.4), which numbers the unknowns in the same order. */
#ifndef RS_INTEGRATE_PROBLEMS_VALIDATION_VALIDATION_H
#define RS_INTEGRATE_PROBLEMS_VALIDATION_VALIDATION_H

#include "integrate/problems/equations.h"

enum { RS_POLLUTION_SIZE = 20 };
extern const double rs_pollution_start[RS_POLLUTION_SIZE];
RS_FUNCTION(pollution);
RS_FUNCTION(pollution_jacobian);

/* The angles of the segments, and then their rates. It starts at zero. */
enum { RS_BEAM_SEGMENTS = 40 };
RS_FUNCTION(beam);
RS_FUNCTION(beam_jacobian);
RS_FUNCTION(beam_rate);

/* The last unknown is algebraic. */
enum { RS_AKZO_SIZE = 6 };
extern const double rs_akzo_start[RS_AKZO_SIZE];
RS_FUNCTION(akzo);
RS_FUNCTION(akzo_jacobian);

/* Antibody and tissue at each point in turn, so two diagonals on each side. `data` is an
 * rs_case_context: the antibody is supplied in interval 0 only. */
enum { RS_MEDICAL_POINTS = 200 };
extern const double rs_medical_akzo_start[2 * RS_MEDICAL_POINTS];
RS_FUNCTION(medical_akzo);
RS_FUNCTION(medical_akzo_jacobian);

/* It starts at zero. */
enum { RS_RING_SIZE = 15 };
RS_FUNCTION(ring_modulator);
RS_FUNCTION(ring_modulator_jacobian);
RS_FUNCTION(ring_modulator_rate);

#endif
