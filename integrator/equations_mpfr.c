#include "integrator/formula_mpfr.h"

#include "integrator/equations_generic.h"
