/* One descriptor for each scheme: its trees, its arrays and its step. Code outside the readers asks
 * the descriptor what a scheme does, and does not test which scheme it has. */
#ifndef RS_TABLEAU_SCHEME_H
#define RS_TABLEAU_SCHEME_H

#include "rowsmith/tableau_type.h"
#include "trees/forest.h"

/* The equations whose Jacobian enters a stage through G, the matrix of gamma_ij. */
typedef enum {
    RS_LINEARISES_NONE,
    RS_LINEARISES_ALGEBRAIC, /* so the step is explicit on an ODE */
    RS_LINEARISES_ALL        /* so an only child has a B edge, and W and P conditions apply */
} rs_linearised_equations;

typedef struct {
    const char *name; /* in files and flags */
    const char *noun; /* in sentences, such as "a ROW method" */

    rs_tree_family trees;     /* of all its conditions, those for DAEs included */
    rs_tree_family ode_trees; /* of its conditions for ODEs */

    rs_linearised_equations linearises;

    bool paired;          /* its arrays are those of two rk tables, for f = fE + fI */
    bool coupled;         /* it has G, a strictly lower triangular A, and a transformed form */
    bool implicit_stages; /* its own A may reach the diagonal, so that a stage is an equation */
} rs_scheme_descriptor;

/* RS_SCHEME_AUTO describes a table that has G and is not yet known to be row or da. */
const rs_scheme_descriptor *rs_scheme_of(rs_scheme scheme);

/* The schemes are 1 to rs_scheme_count(). */
int rs_scheme_count(void);

#endif
