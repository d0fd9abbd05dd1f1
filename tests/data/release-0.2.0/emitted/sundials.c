// Written by Rowsmith. `rowsmith check` reads this file back.
// rowsmith: scheme=ark form=classical stages=2 order=2 embedded_order=1 digits=34
// name: "Heun and trapezoid"
// source: "Heun's method with the trapezoidal rule, and Euler's method embedded"
//
// Call ARKStepSetTables(memory, 2, 1, implicit, explicit) with the results of
// pinned_implicit_table() and pinned_explicit_table(), then release them with
// ARKodeButcherTable_Free.

#ifndef PINNED_SUNDIALS_H
#define PINNED_SUNDIALS_H

#include <stddef.h>

#include <arkode/arkode_butcher.h>

static inline ARKodeButcherTable pinned_explicit_table(void) {
    sunrealtype c[2] = {
        SUN_RCONST(0.0), SUN_RCONST(1.0)};
    sunrealtype A[4] = {
        SUN_RCONST(0.0), SUN_RCONST(0.0),
        SUN_RCONST(1.0), SUN_RCONST(0.0)};
    sunrealtype b[2] = {
        SUN_RCONST(0.5), SUN_RCONST(0.5)};
    sunrealtype d[2] = {
        SUN_RCONST(1.0), SUN_RCONST(0.0)};
    return ARKodeButcherTable_Create(2, 2, 1, c, A, b, d);
}

static inline ARKodeButcherTable pinned_implicit_table(void) {
    sunrealtype c[2] = {
        SUN_RCONST(0.0), SUN_RCONST(1.0)};
    sunrealtype A[4] = {
        SUN_RCONST(0.0), SUN_RCONST(0.0),
        SUN_RCONST(0.5), SUN_RCONST(0.5)};
    sunrealtype b[2] = {
        SUN_RCONST(0.5), SUN_RCONST(0.5)};
    sunrealtype d[2] = {
        SUN_RCONST(1.0), SUN_RCONST(0.0)};
    return ARKodeButcherTable_Create(2, 2, 1, c, A, b, d);
}

#endif
