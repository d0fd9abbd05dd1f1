/* Two circuits with exponential diodes, which long steps overshoot. Both are DAEs of index 1 and
 * start at t = 0. Their functions ignore `data`. */
#ifndef RS_INTEGRATE_PROBLEMS_CIRCUITS_H
#define RS_INTEGRATE_PROBLEMS_CIRCUITS_H

#include "integrate/problems/equations.h"
#include "rowsmith/solver.h"

/* A half-wave rectifier. y[0] is the capacitor's voltage, and y[1], which is algebraic, the
 * voltage before the diode. */
#define RS_RECTIFIER_END 0.045
RS_FUNCTION(rectifier_f);
RS_FUNCTION(rectifier_jacobian);
RS_FUNCTION(rectifier_rate);
extern const rs_problem rs_rectifier;
extern const double rs_rectifier_start[2];

/* The transistor amplifier of the Test Set for IVP Solvers (Mazzia and Magherini, University of
 * Bari): eight node voltages, and a mass matrix of rank 5 that is not diagonal. */
#define RS_AMPLIFIER_END 0.2
enum { RS_AMPLIFIER_SIZE = 8 };
RS_FUNCTION(amplifier_f);
RS_FUNCTION(amplifier_jacobian);
RS_FUNCTION(amplifier_rate);
extern const rs_problem rs_amplifier;
extern const double rs_amplifier_mass[RS_AMPLIFIER_SIZE * RS_AMPLIFIER_SIZE];
extern const double rs_amplifier_start[RS_AMPLIFIER_SIZE];

/* The Test Set's reference solution at the end. */
extern const double rs_amplifier_published[RS_AMPLIFIER_SIZE];

#endif
