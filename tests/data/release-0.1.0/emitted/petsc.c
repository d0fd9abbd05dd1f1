// Written by Rowsmith. `rowsmith check` reads this file back.
// rowsmith: scheme=row form=classical stages=5 order=3 embedded_order=2 dae_order=3 dense_order=3 digits=20
// name: "Smith3P5"
// source: "Derived by Rowsmith from random numbers"
// command: "rowsmith derive tests/data/formats/recipe-1.json --seed 0 --first-start "
//          "1 --starts 1 --digits 20"
//
// Call pinned_register() after PetscInitialize, then choose the method with TSRosWSetType or
// with -ts_type rosw -ts_rosw_type pinned.
// Note: PETSc leaves out the term in f_t. If f depends on t, make t an unknown with derivative
//       1; otherwise only a W-method is sure to keep its order.

#ifndef PINNED_PETSC_H
#define PINNED_PETSC_H

#include <petscts.h>

static inline PetscErrorCode pinned_register(void) {
    static const PetscReal A[5][5] = {
        {PetscRealConstant(0.0), PetscRealConstant(0.0), PetscRealConstant(0.0),
         PetscRealConstant(0.0), PetscRealConstant(0.0)},
        {PetscRealConstant(1.00000918079218035148), PetscRealConstant(0.0),
         PetscRealConstant(0.0), PetscRealConstant(0.0), PetscRealConstant(0.0)},
        {PetscRealConstant(0.11348269979472428126), PetscRealConstant(0.33329381960792534257),
         PetscRealConstant(0.0), PetscRealConstant(0.0), PetscRealConstant(0.0)},
        {PetscRealConstant(1.17638805591009187879), PetscRealConstant(-0.27117877321533179202),
         PetscRealConstant(0.09479071730523991323), PetscRealConstant(0.0),
         PetscRealConstant(0.0)},
        {PetscRealConstant(0.52539463299478095072), PetscRealConstant(0.057314275939769327),
         PetscRealConstant(0.08395775773211638895),
         PetscRealConstant(0.333333333333333333333333333333333333), PetscRealConstant(0.0)}};
    static const PetscReal Gamma[5][5] = {
        {PetscRealConstant(0.333333333333333333333333333333333333), PetscRealConstant(0.0),
         PetscRealConstant(0.0), PetscRealConstant(0.0), PetscRealConstant(0.0)},
        {PetscRealConstant(-1.00000918079218035148),
         PetscRealConstant(0.333333333333333333333333333333333333), PetscRealConstant(0.0),
         PetscRealConstant(0.0), PetscRealConstant(0.0)},
        {PetscRealConstant(-0.62814750735408191115), PetscRealConstant(-0.48033743609696116374),
         PetscRealConstant(0.333333333333333333333333333333333333), PetscRealConstant(0.0),
         PetscRealConstant(0.0)},
        {PetscRealConstant(-0.65099342291531092807), PetscRealConstant(0.32849304915510111902),
         PetscRealConstant(-0.01083295957312352428),
         PetscRealConstant(0.333333333333333333333333333333333333), PetscRealConstant(0.0)},
        {PetscRealConstant(-0.46353408448375634494), PetscRealConstant(-0.87479464403984143332),
         PetscRealConstant(0.67166206185693111159), PetscRealConstant(0.33333333333333333334),
         PetscRealConstant(0.333333333333333333333333333333333333)}};
    static const PetscReal b[5] = {
        PetscRealConstant(0.06186054851102460578), PetscRealConstant(-0.81748036810007210632),
        PetscRealConstant(0.75561981958904750054), PetscRealConstant(0.66666666666666666667),
        PetscRealConstant(0.333333333333333333333333333333333333)};
    static const PetscReal bembed[5] = {
        PetscRealConstant(0.52539463299478095072), PetscRealConstant(0.057314275939769327),
        PetscRealConstant(0.08395775773211638895),
        PetscRealConstant(0.333333333333333333333333333333333333), PetscRealConstant(0.0)};
    static const PetscReal binterpt[5][3] = {
        {PetscRealConstant(2.20962447719895276374), PetscRealConstant(-4.2336673088648317101),
         PetscRealConstant(2.08590338017690355214)},
        {PetscRealConstant(2.30161516197914223734), PetscRealConstant(-7.05567142825850079369),
         PetscRealConstant(3.93657589817928645003)},
        {PetscRealConstant(-1.51123963917809500111), PetscRealConstant(5.28933873712333250385),
         PetscRealConstant(-3.0224792783561900022)},
        {PetscRealConstant(-1.636832586456960547775), PetscRealConstant(5.085528088578508339695),
         PetscRealConstant(-2.78202883545488112525)},
        {PetscRealConstant(-0.363167413543039452236666666666666667),
         PetscRealConstant(0.914471911421491660365), PetscRealConstant(-0.217971164545118874795)}};
    return TSRosWRegister("pinned", 3, 5, &A[0][0], &Gamma[0][0], b, bembed,
                          3, &binterpt[0][0]);
}

#endif
