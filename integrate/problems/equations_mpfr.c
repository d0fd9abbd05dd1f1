#include "integrate/problems/formula_mpfr.h"

#include "integrate/problems/equations_generic.h"
