#include "integrate/problems/mass_action.h"

#include <string.h>

static void add_changes(double *restrict out, const rs_reaction *reaction, double rate) {
    const rs_change *end = reaction->changes + reaction->change_count;
    for (const rs_change *change = reaction->changes; change < end; change++)
        out[change->species] += change->amount * rate;
}

void rs_mass_action(double *out, const rs_kinetics *kinetics, const double *y) {
    const double light[2] = {1, kinetics->sun};
    memset(out, 0, (size_t)kinetics->species_count * sizeof(double));
    for (int r = 0; r < kinetics->reaction_count; r++) {
        const rs_reaction *reaction = &kinetics->reactions[r];
        double rate = kinetics->constants[r] * light[reaction->sunlit];
        for (int k = 0; k < reaction->order; k++)
            rate *= y[reaction->reactants[k]];
        add_changes(out, reaction, rate);
    }
}

int rs_mass_action_places(int *rows, int *columns, const rs_reaction *reactions, int count) {
    int length = 0;
    for (const rs_reaction *reaction = reactions; reaction < reactions + count; reaction++)
        for (int by = 0; by < reaction->order; by++)
            for (int k = 0; k < reaction->change_count; k++, length++)
                if (rows) {
                    rows[length] = reaction->changes[k].species;
                    columns[length] = reaction->reactants[by];
                }
    return length;
}

void rs_mass_action_jacobian(double *out, const rs_kinetics *kinetics, const double *y) {
    const double light[2] = {1, kinetics->sun};
    for (int r = 0; r < kinetics->reaction_count; r++) {
        const rs_reaction *reaction = &kinetics->reactions[r];
        for (int by = 0; by < reaction->order; by++) {
            double derivative = kinetics->constants[r] * light[reaction->sunlit];
            for (int k = 0; k < reaction->order; k++)
                derivative *= k == by ? 1 : y[reaction->reactants[k]];
            for (int k = 0; k < reaction->change_count; k++)
                *out++ = reaction->changes[k].amount * derivative;
        }
    }
}
