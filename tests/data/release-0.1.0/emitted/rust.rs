// Written by Rowsmith. `rowsmith check` reads this file back.
// rowsmith: scheme=row form=classical stages=5 order=3 embedded_order=2 dae_order=3 dense_order=3 digits=16
// name: "Smith3P5"
// source: "Derived by Rowsmith from random numbers"
// command: "rowsmith derive tests/data/formats/recipe-1.json --seed 0 --first-start "
//          "1 --starts 1 --digits 20"
//
// Save this file as pinned.rs and declare it with `mod`. Indices start at 0.
//
// One step of size dt for M y' = f(t, y), with f_y and f_t taken at (t0, y0):
//   (M - dt gamma_ii f_y) k_i = dt f(t0 + alpha_sums_i dt, y0 + sum_{j<i} alpha_ij k_j)
//       + dt f_y sum_{j<i} gamma_ij k_j + dt^2 gamma_sums_i f_t
//   y1 = y0 + sum_i b_i k_i
//   embedded solution = y0 + sum_i bhat_i k_i
//   y(t0 + s dt) = (1 - s) y0 + s (y1 - (1 - s) (D_1 + s D_2 + s^2 D_3 + ...)),
//       D_r = sum_i dense_ri k_i

#![allow(dead_code, clippy::excessive_precision)]

pub const STAGES: usize = 5;
pub const ORDER: usize = 3;
pub const EMBEDDED_ORDER: usize = 2;
pub const DAE_ORDER: usize = 3;
pub const DENSE_ORDER: usize = 3;

pub const ALPHA: [[f64; STAGES]; 5] = [
    [0.0, 0.0, 0.0, 0.0, 0.0],
    [1.0000091807921803, 0.0, 0.0, 0.0, 0.0],
    [0.11348269979472428, 0.33329381960792537, 0.0, 0.0, 0.0],
    [1.1763880559100919, -0.2711787732153318, 0.09479071730523991, 0.0, 0.0],
    [0.525394632994781, 0.057314275939769327, 0.08395775773211639, 0.3333333333333333, 0.0],
];

pub const GAMMA: [[f64; STAGES]; 5] = [
    [0.3333333333333333, 0.0, 0.0, 0.0, 0.0],
    [-1.0000091807921803, 0.3333333333333333, 0.0, 0.0, 0.0],
    [-0.6281475073540819, -0.48033743609696117, 0.3333333333333333, 0.0, 0.0],
    [-0.6509934229153109, 0.32849304915510114, -0.010832959573123524, 0.3333333333333333, 0.0],
    [-0.4635340844837563, -0.8747946440398414, 0.6716620618569311, 0.3333333333333333,
     0.3333333333333333],
];

pub const B: [f64; STAGES] = [
    0.061860548511024606, -0.8174803681000721, 0.7556198195890474, 0.6666666666666666,
    0.3333333333333333,
];

pub const BHAT: [f64; STAGES] = [
    0.525394632994781, 0.057314275939769327, 0.08395775773211639, 0.3333333333333333, 0.0,
];

pub const DENSE: [[f64; STAGES]; 2] = [
    [-2.147763928687928, -3.1190955300792145, 2.2668594587671427, 2.3034992531236274,
     0.6965007468763728],
    [2.0859033801769034, 3.9365758981792864, -3.02247927835619, -2.782028835454881,
     -0.21797116454511886],
];

pub const ALPHA_SUMS: [f64; STAGES] = [
    0.0, 1.0000091807921803, 0.4467765194026496, 1.0, 1.0,
];

pub const GAMMA_SUMS: [f64; STAGES] = [
    0.3333333333333333, -0.666675847458847, -0.7751516101177097, 3.3333333333333333e-21,
    3.3333333333333333e-21,
];
