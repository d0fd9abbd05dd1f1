/* The chemistry of the air pollution model of the Dutch RIVM, in ppm and minutes. */
#include "base/memory.h"
#include "integrate/problems/mass_action.h"
#include "integrate/problems/validation/validation.h"

#define CHANGES(...)                                                                               \
    RS_COUNT(((const rs_change[]){__VA_ARGS__})), false, (const rs_change[]) {                     \
        __VA_ARGS__                                                                                \
    }

/* clang-format off */
#define FIRST_ORDER(a, ...) {1, {a}, CHANGES({a, -1}, __VA_ARGS__)}
#define SECOND_ORDER(a, b, ...) {2, {a, b}, CHANGES({a, -1}, {b, -1}, __VA_ARGS__)}

enum { NO2, NO, O3P, O3, HO2, OH, HCHO, CO, ALD, MEO2,
       C2O3, CO2, PAN, CH3O, HNO3, O1D, SO2, SO4, NO3, N2O5 };

static const rs_reaction reactions[] = {
    FIRST_ORDER(NO2, {NO, 1}, {O3P, 1}),
    SECOND_ORDER(NO, O3, {NO2, 1}),
    SECOND_ORDER(HO2, NO, {NO2, 1}, {OH, 1}),
    FIRST_ORDER(HCHO, {HO2, 2}, {CO, 1}),
    FIRST_ORDER(HCHO, {CO, 1}),
    SECOND_ORDER(HCHO, OH, {HO2, 1}, {CO, 1}),
    FIRST_ORDER(ALD, {MEO2, 1}, {HO2, 1}, {CO, 1}),
    SECOND_ORDER(ALD, OH, {C2O3, 1}),
    SECOND_ORDER(C2O3, NO, {NO2, 1}, {MEO2, 1}, {CO2, 1}),
    SECOND_ORDER(C2O3, NO2, {PAN, 1}),
    FIRST_ORDER(PAN, {C2O3, 1}, {NO2, 1}),
    SECOND_ORDER(MEO2, NO, {CH3O, 1}, {NO2, 1}),
    FIRST_ORDER(CH3O, {HCHO, 1}, {HO2, 1}),
    SECOND_ORDER(NO2, OH, {HNO3, 1}),
    FIRST_ORDER(O3P, {O3, 1}),
    FIRST_ORDER(O3, {O1D, 1}),
    FIRST_ORDER(O3, {O3P, 1}),
    FIRST_ORDER(O1D, {OH, 2}),
    FIRST_ORDER(O1D, {O3P, 1}),
    SECOND_ORDER(SO2, OH, {SO4, 1}, {HO2, 1}),
    FIRST_ORDER(NO3, {NO, 1}),
    FIRST_ORDER(NO3, {NO2, 1}, {O3P, 1}),
    SECOND_ORDER(NO2, O3, {NO3, 1}),
    SECOND_ORDER(NO3, NO2, {N2O5, 1}),
    FIRST_ORDER(N2O5, {NO3, 1}, {NO2, 1})};

static const double constants[RS_COUNT(reactions)] = {
    0.35,   26.6,   1.23e4,  8.6e-4,  8.2e-4,
    1.5e4,  1.3e-4, 2.4e4,   1.65e4,  9e3,
    0.022,  1.2e4,  1.88,    1.63e4,  4.8e6,
    3.5e-4, 0.0175, 1e8,     4.44e11, 1240,
    2.1,    5.78,   0.0474,  1780,    3.12};
/* clang-format on */

static const rs_kinetics kinetics = {RS_POLLUTION_SIZE, RS_COUNT(reactions), reactions, constants,
                                     0};

const double rs_pollution_start[RS_POLLUTION_SIZE] = {
    [NO] = 0.2, [O3] = 0.04, [HCHO] = 0.1, [CO] = 0.3, [ALD] = 0.01, [SO2] = 0.007};

RS_DEFINE(pollution) {
    rs_mass_action(out, &kinetics, y);
    return 0;
}

RS_DEFINE(pollution_jacobian) {
    enum { MOST_PLACES = 128 };
    int rows[MOST_PLACES], columns[MOST_PLACES];
    double values[MOST_PLACES];
    const int count = rs_mass_action_places(rows, columns, reactions, RS_COUNT(reactions));
    rs_mass_action_jacobian(values, &kinetics, y);
    for (int k = 0; k < count; k++)
        out[rows[k] + columns[k] * RS_POLLUTION_SIZE] += values[k];
    return 0;
}
