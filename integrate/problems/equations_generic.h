/* The test problems that run in both double and MPFR, over the formula_*.h included before. */
#ifndef RS_INTEGRATE_PROBLEMS_EQUATIONS_GENERIC_H
#define RS_INTEGRATE_PROBLEMS_EQUATIONS_GENERIC_H

#include "integrate/problems/equations.h"

FORMULA(index1) {
    OUT(0, DIV(IN(1), IN(0)));
    OUT(1, SUB(DIV(IN(0), IN(1)), t));
    return 0;
}

FORMULA(index1_exact) {
    OUT(0, LOG(t));
    OUT(1, DIV(LOG(t), t));
    return 0;
}

/* y' = -lambda (y - g) + g', with g = 10 - (10 + t) exp(-t). */
FORMULA(prothero) {
    const value decay = EXP(SCALE(-1, t));
    const value g = SUB(NUMBER(10), MUL(ADD(NUMBER(10), t), decay));
    OUT(0, SUB(MUL(ADD(NUMBER(9), t), decay), SCALE(RS_PROTHERO_LAMBDA, SUB(IN(0), g))));
    return 0;
}

FORMULA(prothero_exact) {
    OUT(0, SUB(NUMBER(10), MUL(ADD(NUMBER(10), t), EXP(SCALE(-1, t)))));
    return 0;
}

FORMULA(prothero_stiff) {
    const value g = SUB(NUMBER(10), MUL(ADD(NUMBER(10), t), EXP(SCALE(-1, t))));
    OUT(0, SCALE(RS_PROTHERO_LAMBDA, SUB(g, IN(0))));
    return 0;
}

FORMULA(prothero_explicit) {
    OUT(0, MUL(ADD(NUMBER(9), t), EXP(SCALE(-1, t))));
    return 0;
}

/* y' = stiff (-2 y0 e, 3 e) + other (y0^3 / e, -2 y0) with e = exp(-y1). With both weights 1, the
 * solution has y0 = e = 1 / (1 + t). */
static inline void nonlinear_terms(double stiff, double other, FORMULA_ARGUMENTS) {
    const value decay = EXP(SCALE(-1, IN(1))), cube = MUL(IN(0), MUL(IN(0), IN(0)));
    OUT(0, SUB(SCALE(other, DIV(cube, decay)), SCALE(2 * stiff, MUL(IN(0), decay))));
    OUT(1, SUB(SCALE(3 * stiff, decay), SCALE(2 * other, IN(0))));
}

FORMULA(nonlinear) {
    nonlinear_terms(1, 1, PASS_ARGUMENTS);
    return 0;
}

FORMULA(nonlinear_stiff) {
    nonlinear_terms(1, 0, PASS_ARGUMENTS);
    return 0;
}

FORMULA(nonlinear_explicit) {
    nonlinear_terms(0, 1, PASS_ARGUMENTS);
    return 0;
}

FORMULA(nonlinear_exact) {
    OUT(0, DIV(NUMBER(1), ADD(NUMBER(1), t)));
    OUT(1, LOG(ADD(NUMBER(1), t)));
    return 0;
}

FORMULA(hires) {
    const value binding = SCALE(280, MUL(IN(5), IN(7)));
    OUT(0, ADD(SUB(SCALE(0.43, IN(1)), SCALE(1.71, IN(0))), ADD(SCALE(8.32, IN(2)), NUMBER(7e-4))));
    OUT(1, SUB(SCALE(1.71, IN(0)), SCALE(8.75, IN(1))));
    OUT(2, ADD(SUB(SCALE(0.43, IN(3)), SCALE(10.03, IN(2))), SCALE(0.035, IN(4))));
    OUT(3, SUB(ADD(SCALE(8.32, IN(1)), SCALE(1.71, IN(2))), SCALE(1.12, IN(3))));
    OUT(4, SUB(SCALE(0.43, ADD(IN(5), IN(6))), SCALE(1.745, IN(4))));
    OUT(5, SUB(ADD(SCALE(0.69, ADD(IN(3), IN(6))), SCALE(1.71, IN(4))),
               ADD(binding, SCALE(0.43, IN(5)))));
    OUT(6, SUB(binding, SCALE(1.81, IN(6))));
    OUT(7, SUB(SCALE(1.81, IN(6)), binding));
    return 0;
}

FORMULA(robertson) {
    const value first = SUB(SCALE(1e4, MUL(IN(1), IN(2))), SCALE(0.04, IN(0)));
    OUT(0, first);
    OUT(1, SUB(SCALE(-3e7, MUL(IN(1), IN(1))), first));
    OUT(2, ADD(SUB(IN(0), NUMBER(1)), ADD(IN(1), IN(2))));
    return 0;
}

FORMULA(vanderpol) {
    OUT(0, IN(1));
    OUT(1,
        SCALE(RS_VANDERPOL_STIFFNESS, SUB(MUL(SUB(NUMBER(1), MUL(IN(0), IN(0))), IN(1)), IN(0))));
    return 0;
}

FORMULA(oregonator) {
    const value growth = SUB(SUB(NUMBER(1), SCALE(RS_OREGONATOR_Q, IN(0))), IN(1));
    OUT(0, SCALE(RS_OREGONATOR_S, ADD(IN(1), MUL(IN(0), growth))));
    OUT(1, DIV(SUB(IN(2), MUL(ADD(NUMBER(1), IN(0)), IN(1))), NUMBER(RS_OREGONATOR_S)));
    OUT(2, SCALE(RS_OREGONATOR_W, SUB(IN(0), IN(2))));
    return 0;
}

/* With d_i the rod from mass i-1 to mass i: r_i'' = lambda_i d_i - lambda_(i+1) d_(i+1) - g e_y,
 * and |d_i|^2 = 1 differentiated twice: 0 = d_i' . d_i' + d_i . d_i''. */
static inline void chain(int masses, FORMULA_ARGUMENTS) {
    const int velocity = 2 * masses, multiplier = 4 * masses;
    value rod[2 * RS_CHAIN_MASSES], pull[2 * RS_CHAIN_MASSES], acceleration[2 * RS_CHAIN_MASSES];
    for (int k = 0; k < 2 * masses; k++) {
        rod[k] = k < 2 ? IN(k) : SUB(IN(k), IN(k - 2));
        pull[k] = MUL(IN(multiplier + k / 2), rod[k]);
    }
    for (int k = 0; k < 2 * masses; k++) {
        const value force = k + 2 < 2 * masses ? SUB(pull[k], pull[k + 2]) : pull[k];
        acceleration[k] = k % 2 ? SUB(force, NUMBER(RS_GRAVITY)) : force;
        OUT(k, IN(velocity + k));
        OUT(velocity + k, acceleration[k]);
    }
    for (int i = 0; i < masses; i++) {
        value sum = NUMBER(0);
        for (int k = 2 * i; k < 2 * i + 2; k++) {
            const value rate = i ? SUB(IN(velocity + k), IN(velocity + k - 2)) : IN(velocity + k);
            const value bend = i ? SUB(acceleration[k], acceleration[k - 2]) : acceleration[k];
            sum = ADD(sum, ADD(MUL(rate, rate), MUL(rod[k], bend)));
        }
        OUT(multiplier + i, sum);
    }
}

FORMULA(pendulum) {
    chain(1, PASS_ARGUMENTS);
    return 0;
}

FORMULA(pendulum5) {
    chain(RS_CHAIN_MASSES, PASS_ARGUMENTS);
    return 0;
}

#endif
