#include "emit/whole_solver.h"

rs_fit rs_whole_solver_fit(const rs_tableau *table, int digits) {
    (void)digits;
    const rs_scheme_descriptor *scheme = rs_descriptor(table);
    if (scheme->paired || (scheme->implicit_stages && !rs_tableau_is_explicit(table)))
        return rs_misfit_because(RS_MISFIT_SCHEME,
                                 "the solver that Rowsmith writes has no Newton iteration for "
                                 "implicit stages; the formats petsc and sundials take diagonally "
                                 "implicit tables and pairs");
    if (scheme->linearises == RS_LINEARISES_ALGEBRAIC && table->form == RS_FORM_CLASSICAL)
        for (int i = 0; i < table->stages; i++)
            if (fmpq_is_zero(rs_tableau_entry(table, RS_PART_COUPLING, i, i)->number.value))
                return rs_misfit_because(RS_MISFIT_DIAGONAL,
                                         "a da step divides by gamma[%d,%d], which is 0", i + 1,
                                         i + 1);
    return (rs_fit){0};
}

void rs_whole_solver_prepare(rs_emission *emission) {
    rs_emission_limit_digits(emission, RS_DOUBLE_LITERAL_DIGITS);
    if (rs_whole_solver_halves_steps(emission))
        rs_emission_note(
            emission, "%s, so each step is repeated in two halves to estimate its error.",
            emission->found.blind ? "The embedded error estimate is zero on linear problems"
                                  : "There is no embedded method");
}
