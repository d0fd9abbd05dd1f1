/* Solving M y' = f(t, y) with a table's method, and testing the order that it shows. */
#ifndef ROWSMITH_INTEGRATE_H
#define ROWSMITH_INTEGRATE_H

#include "rowsmith/order_test.h"
#include "rowsmith/solver.h"

#endif
