/* A recipe as a system of equations: its unknowns, and the program of its conditions. */
#ifndef RS_DERIVE_DESIGN_H
#define RS_DERIVE_DESIGN_H

#include "base/cursor.h"
#include "conditions/order.h"
#include "derive/equations.h"
#include "derive/recipe.h"
#include "derive/unknowns.h"

typedef enum {
    RS_PHASE_MAIN,       /* the method alone */
    RS_PHASE_DENSE,      /* with its dense output and the stages for that */
    RS_PHASE_EXACT,      /* the same, with the approximate entries set free */
    RS_PHASE_FREE_GAMMA, /* and with a gamma that the recipe gives as a number set free too */
    RS_PHASE_COUNT
} rs_phase;

/* What a condition is, for a message. */
typedef struct {
    char *group; /* such as "order 4 of the embedded method" */
    char *tree;  /* or NULL */
    int order;   /* of its tree, or 0 */
} rs_condition_name;

typedef struct {
    const rs_recipe *recipe;
    rs_unknowns unknowns;
    rs_equations equations;
    rs_condition_name *names; /* for each equation */
    int named;
    bool small_fractions; /* refinement looks for an exact solution in those */
} rs_design;

/* Reports what is wrong in a recipe's ties and formulas, or that it is too large. */
rs_status rs_design_validate(const rs_recipe *recipe, rs_error *error);

/* The recipe is a valid one, and must outlive the system. */
void rs_design_init(rs_design *design, const rs_recipe *recipe, rs_phase phase);
void rs_design_clear(rs_design *design);

static inline rs_packing rs_design_packing(const rs_design *design) {
    return design->unknowns.map.packing;
}

/* How many entries the recipe's ties set to numbers other than 0 that do not follow from gamma. */
int rs_design_pinned_entries(const rs_recipe *recipe);

/* How many trees one stands for in a design. The two tables of a pair have the same weights, so a
 * tree with an implicit root has the condition of the tree with an explicit one. */
double rs_tree_multiplicity(const rs_tree *tree);

/* The vector v with R(z) = 1 + z b . (I - zB)^-1 v. It is 1, but 1 - gamma W e_1 for an ESDIRK,
 * whose R is bounded only if b . W e_1 = 0 and has this form only then. */
int rs_node_stability_vector(rs_program *program, rs_structure_kind structure);

/* A cursor on one of the recipe's formulas, for this system's stages. */
rs_cursor rs_design_cursor(const rs_design *design, const rs_formula *formula, rs_error *error);

#endif
