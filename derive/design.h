/* A recipe as a system of equations: its unknowns, and the program of its conditions. */
#ifndef RS_DERIVE_DESIGN_H
#define RS_DERIVE_DESIGN_H

#include "base/cursor.h"
#include "conditions/order.h"
#include "derive/equations.h"
#include "derive/recipe.h"
#include "derive/unknowns.h"

typedef enum {
    RS_PHASE_MAIN,  /* the method alone */
    RS_PHASE_DENSE, /* with its dense output and the stages for that */
    RS_PHASE_EXACT  /* the same, with the approximate entries set free */
} rs_phase;

typedef struct {
    const rs_recipe *recipe;
    rs_unknowns unknowns;
    rs_equations equations;
} rs_design;

/* Reports what is wrong in a recipe's ties and formulas, or that it is too large. */
rs_status rs_design_validate(const rs_recipe *recipe, rs_error *error);

/* The recipe is a valid one, and must outlive the system. */
void rs_design_init(rs_design *design, const rs_recipe *recipe, rs_phase phase);
void rs_design_clear(rs_design *design);

static inline rs_packing rs_design_packing(const rs_design *design) {
    return design->unknowns.map.packing;
}

/* A cursor on one of the recipe's formulas, for this system's stages. */
rs_cursor rs_design_cursor(const rs_design *design, const rs_formula *formula, rs_error *error);

#endif
