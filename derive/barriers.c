#include "derive/barriers.h"

#include "base/text.h"

/* Butcher's barriers. */
static int least_explicit_stages(int order) {
    return order + (order >= 5) + (order >= 7) + (order >= 8);
}

static char *method_barrier(const rs_recipe *recipe, rs_method_goal goal) {
    const rs_scheme_descriptor *scheme = rs_recipe_scheme(recipe);
    const bool row = rs_recipe_is_rosenbrock(recipe);
    const bool implicit = row || recipe->structure != RS_STRUCTURE_EXPLICIT;
    /* With a Jacobian of zero, a W-method is an explicit method, and so is a DA method on ODEs. */
    const int explicit_order = implicit && !scheme->paired ? goal.w_order : goal.ode_order;
    if (recipe->stages < least_explicit_stages(explicit_order))
        return rs_format("%s of order %d needs at least %d stages, and the recipe has %d",
                         row                                 ? "a W-method"
                         : scheme->coupled || scheme->paired ? scheme->noun
                                                             : "an explicit method",
                         explicit_order, least_explicit_stages(explicit_order), recipe->stages);
    /* R has a numerator of degree at most s and only real poles, so its order is at most s + 1
     * (Norsett and Wolfbrandt). An explicit first stage and a bounded R take one from that degree,
     * and so does R(infinity) = 0. */
    const bool l_stable = goal.a_stable && goal.r_infinity == 0;
    const int least =
        goal.ode_order - 1 + l_stable + (goal.a_stable && recipe->structure == RS_STRUCTURE_ESDIRK);
    if (implicit && recipe->stages < least)
        return rs_format("%s method of this kind and of order %d needs at least %d stages, and the "
                         "recipe has %d",
                         l_stable        ? "an L-stable"
                         : goal.a_stable ? "an A-stable"
                                         : "a",
                         goal.ode_order, least, recipe->stages);
    return NULL;
}

char *rs_order_barrier(const rs_recipe *recipe) {
    const bool esdirk = recipe->structure == RS_STRUCTURE_ESDIRK;
    if (recipe->stage_order > 1 + esdirk && recipe->methods[RS_WEIGHT_MAIN].ode_order > 1)
        return rs_format("the stage order of %s is at most %d",
                         esdirk                                    ? "an ESDIRK method"
                         : recipe->structure == RS_STRUCTURE_SDIRK ? "an SDIRK method"
                                                                   : "an explicit method",
                         1 + esdirk);
    char *barrier = method_barrier(recipe, recipe->methods[RS_WEIGHT_MAIN]);
    return barrier ? barrier : method_barrier(recipe, recipe->methods[RS_WEIGHT_EMBEDDED]);
}
