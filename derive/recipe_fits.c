#include "derive/recipe_fits.h"

#include "check/fits.h"

rs_status rs_recipe_require_fit(rs_recipe *recipe, const char *solver, rs_error *error) {
    rs_host host;
    if (rs_host_named(&host, solver, error) != RS_OK)
        return RS_BAD_INPUT;
    const rs_host_limits limits = rs_host_limits_for(host, recipe->scheme);
    const char *title = rs_host_title(host);
    const int stages = recipe->stages + recipe->extra_stages;
    if (!limits.most_stages)
        return rs_fail(error, RS_BAD_INPUT, "%s does not run the scheme %s", title,
                       rs_scheme_name(recipe->scheme));
    if (limits.rodas_shape && (recipe->stages != RS_RODAS_STAGES || recipe->extra_stages))
        return rs_fail(error, RS_BAD_INPUT, "%s has exactly %d stages, and the recipe has %d%s",
                       title, RS_RODAS_STAGES, recipe->stages,
                       recipe->extra_stages ? " and extra ones" : "");
    if (stages > limits.most_stages)
        return rs_fail(error, RS_BAD_INPUT, "%s holds %d stages, and the recipe has %d", title,
                       limits.most_stages, stages);
    if (limits.needs_estimate && !rs_recipe_has_embedded(recipe) && !recipe->parent.table)
        return rs_fail(error, RS_BAD_INPUT,
                       "%s needs an embedded method: give embedded_order or embedded_ode_order",
                       title);
    if (limits.most_dense_rows && recipe->dense_order - 1 > limits.most_dense_rows)
        return rs_fail(error, RS_BAD_INPUT,
                       "%s holds dense output up to order %d, and the recipe has order %d", title,
                       limits.most_dense_rows + 1, recipe->dense_order);
    recipe->fits |= 1U << host;
    recipe->rodas_shape |= limits.rodas_shape;
    return RS_OK;
}
