#include "problems/formula_mpfr.h"

#include "problems/equations_generic.h"
