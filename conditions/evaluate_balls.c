#include "base/field_arb.h"

#include "conditions/evaluate_generic.h"

bool rs_evaluate_balls(arb_ptr residuals, const rs_program *program, const rs_balls *classical,
                       slong precision) {
    return run_program(residuals, program, classical->part, precision);
}
