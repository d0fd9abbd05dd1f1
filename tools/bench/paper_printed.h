/* The figures printed in G. Steinebach, arXiv:2511.21252, with the paper's columns. */
#ifndef RS_BENCH_PAPER_PRINTED_H
#define RS_BENCH_PAPER_PRINTED_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { RODAS3P, RODAS4P, RODAS5P, RODAS6P, RKF4DA, TSIT5DA, PAPER_METHODS };

/* clang-format off */
/* By problem, main or embedded weights, and step size. */
static const double printed_errors[2][2][7][PAPER_METHODS] = {
    {{{3.18e-05, 3.10e-07, 2.93e-08, 5.03e-10, 3.02e-06, 1.51e-07},
      {4.05e-06, 1.79e-08, 8.56e-10, 7.25e-12, 1.58e-07, 4.03e-09},
      {5.10e-07, 1.08e-09, 2.59e-11, 1.09e-13, 9.06e-09, 1.22e-10},
      {6.41e-08, 6.64e-11, 8.01e-13, 3.77e-15, 5.43e-10, 3.79e-12},
      {8.02e-09, 4.12e-12, 2.93e-14, 4.44e-15, 3.32e-11, 1.19e-13}},
     {{1.05e-04, 8.09e-06, 1.13e-06, 1.62e-08, 1.78e-05, 1.99e-03},
      {2.68e-05, 8.78e-07, 6.60e-08, 4.82e-10, 2.30e-06, 4.13e-05},
      {6.74e-06, 1.01e-07, 4.00e-09, 1.47e-11, 2.89e-07, 1.77e-08},
      {1.69e-06, 1.22e-08, 2.46e-10, 4.55e-13, 3.62e-08, 1.38e-09},
      {4.23e-07, 1.49e-09, 1.53e-11, 1.09e-14, 4.53e-09, 9.79e-11}}},
    {{{8.89e-03, 6.31e-05, 1.93e-05, 9.95e-07, 5.02e+01, 8.44e+02},
      {1.28e-03, 4.31e-06, 8.65e-07, 1.36e-08, 2.19e-03, 1.81e-03},
      {1.80e-04, 2.87e-07, 2.92e-08, 9.71e-11, 5.43e-05, 1.63e-05},
      {2.46e-05, 1.85e-08, 8.66e-10, 5.76e-13, 1.34e-06, 2.30e-07},
      {3.25e-06, 1.18e-09, 2.49e-11, 3.73e-14, 3.68e-08, 4.19e-09},
      {4.21e-07, 7.43e-11, 7.25e-13, 5.33e-15, 1.07e-09, 9.26e-11},
      {5.36e-08, 4.67e-12, 2.49e-14, 0.00e+00, 3.24e-11, 2.35e-12}},
     {{1.74e-03, 1.17e-04, 1.26e-04, 2.43e-04, 7.31e+03, 3.98e+01},
      {3.87e-04, 5.05e-06, 6.08e-06, 1.44e-05, 5.02e-03, 1.61e-04},
      {8.86e-05, 4.23e-08, 2.82e-07, 6.69e-07, 1.80e-04, 1.54e-05},
      {2.09e-05, 5.42e-08, 1.33e-08, 2.63e-08, 6.12e-06, 8.87e-07},
      {5.04e-06, 1.02e-08, 6.58e-10, 9.27e-10, 2.64e-07, 4.75e-08},
      {1.24e-06, 1.52e-09, 3.50e-11, 3.08e-11, 1.34e-08, 2.67e-09},
      {3.06e-07, 2.05e-10, 1.98e-12, 9.84e-13, 7.49e-10, 1.57e-10}}}};

enum { ACCEPTED, REJECTED, EVALUATIONS, LENGTH_ERROR, SECONDS, PENDULUM_MEASURES };

/* At tolerances 1e-7 and 1e-8. */
static const double printed_pendulum[2][PENDULUM_MEASURES][PAPER_METHODS] = {
    {{171832, 96966, 60527, 28771, 206807, 62205},
     {30, 614, 899, 1053, 211, 1204},
     {859280, 584866, 490509, 476131, 1241897, 696295},
     {5.9e-4, 1.9e-4, 5.7e-5, 1.0e-5, 8.9e-4, 2.2e-4},
     {14.1, 8.8, 5.9, 3.6, 4.1, 2.5}},
    {{379666, 176137, 109201, 45629, 464476, 106640},
     {4, 414, 699, 734, 50, 906},
     {1898346, 1058892, 878501, 741074, 2787106, 1182100},
     {1.5e-5, 1.9e-5, 2.4e-6, 1.0e-6, 4.0e-5, 7.6e-6},
     {32.3, 14.9, 10.3, 5.7, 8.5, 3.8}}};
/* clang-format on */

/* In all three digits above 1e-11, and to the round-off of a few hundred steps below. */
static inline bool agrees_with_print(double error, double printed) {
    if (printed <= 1e-11)
        return fabs(error - printed) <= 0.005 * printed + 5e-14;
    char ours[32], theirs[32];
    snprintf(ours, sizeof ours, "%.2e", error);
    snprintf(theirs, sizeof theirs, "%.2e", printed);
    return strcmp(ours, theirs) == 0;
}

#endif
