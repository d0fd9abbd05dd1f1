/* The law of mass action: a reaction's rate is its constant times its reactants' concentrations. */
#ifndef RS_INTEGRATE_PROBLEMS_MASS_ACTION_H
#define RS_INTEGRATE_PROBLEMS_MASS_ACTION_H

#include <stdbool.h>

enum { RS_MOST_REACTANTS = 3 };

typedef struct {
    int species;
    double amount;
} rs_change;

typedef struct {
    int order; /* the number of reactants */
    int reactants[RS_MOST_REACTANTS];
    int change_count;
    bool sunlit; /* the rate is also multiplied by the sun */
    const rs_change *changes;
} rs_reaction;

typedef struct {
    int species_count, reaction_count;
    const rs_reaction *reactions;
    const double *constants;
    double sun;
} rs_kinetics;

void rs_mass_action(double *out, const rs_kinetics *kinetics, const double *y);

/* The Jacobian is a list, with one value for each change and each reactant of each reaction. The
 * first gives the length of that list, and fills in its places unless they are NULL. */
int rs_mass_action_places(int *rows, int *columns, const rs_reaction *reactions, int count);
void rs_mass_action_jacobian(double *out, const rs_kinetics *kinetics, const double *y);

#endif
