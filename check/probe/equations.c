#include "check/probe/equations.h"

#include "base/memory.h"
#include "base/status.h"

/* Each gives some tens of thousands of components, or in the first case 176,000. */
enum { HIGHEST_ODE_ORDER = 12, HIGHEST_OTHER_ORDER = 8 };

static void add_child(rs_probe *probe, int child) {
    RS_GROW(int, probe->children, probe->child_total);
    probe->children[probe->child_total++] = child;
    probe->components[probe->size - 1].child_count++;
}

static void add_component(rs_probe *probe, rs_probe_component component) {
    component.first_child = probe->child_total;
    RS_GROW(rs_probe_component, probe->components, probe->size);
    probe->components[probe->size++] = component;
}

static void add_quadrature(rs_probe *probe) {
    probe->quadrature = probe->size;
    add_component(probe, (rs_probe_component){.rho = RS_QUADRATURE_DEGREE + 1,
                                              .density = RS_QUADRATURE_DEGREE + 1});
    for (int k = 0; k < RS_QUADRATURE_DEGREE; k++)
        add_child(probe, RS_TIME_CHILD);
}

static unsigned contents(const rs_forest *forest, int tree, const unsigned *of_earlier_trees) {
    static const unsigned of_colour[] = {[RS_COLOUR_Z] = RS_HAS_Z,
                                         [RS_COLOUR_E] = RS_HAS_E,
                                         [RS_COLOUR_I] = RS_HAS_I,
                                         [RS_COLOUR_T] = RS_HAS_T};
    const rs_tree *root = &forest->trees[tree];
    unsigned has = of_colour[root->colour];
    if (root->child_count == 0 && root->colour != RS_COLOUR_T)
        has |= RS_HAS_STATE_LEAF;
    for (int k = 0; k < root->child_count; k++) {
        const int child = rs_tree_child(forest, tree, k);
        has |= of_earlier_trees[child];
        if (forest->trees[child].child_count > 0)
            has |= RS_HAS_INNER_VERTEX;
        if (forest->trees[child].colour == RS_COLOUR_T && root->child_count == 1)
            has |= RS_HAS_ONLY_CHILD_T;
    }
    return has;
}

/* A DAE tree has t at all its leaves or at none. With every mixture, order 6 would have thousands
 * of components, for a solver that factorises a dense matrix. */
static void add_trees(rs_probe *probe) {
    const unsigned mixed = RS_HAS_Z | RS_HAS_T | RS_HAS_STATE_LEAF;
    const rs_forest *forest = &probe->forest;
    unsigned *has = RS_NEW(unsigned, forest->count);
    int *component_of = RS_NEW(int, forest->count);
    for (int tree = 0; tree < forest->count; tree++) {
        const rs_tree *root = &forest->trees[tree];
        has[tree] = contents(forest, tree, has);
        component_of[tree] = root->colour == RS_COLOUR_T ? RS_TIME_CHILD : probe->size;
        if (root->colour == RS_COLOUR_T || (has[tree] & mixed) == mixed)
            continue;
        add_component(probe, (rs_probe_component){.tree = rs_tree_text(forest, tree),
                                                  .rho = root->rho,
                                                  .order = root->order,
                                                  .density = (double)root->density,
                                                  .algebraic = root->colour == RS_COLOUR_Z,
                                                  .implicit = root->colour == RS_COLOUR_I,
                                                  .has = has[tree]});
        for (int k = 0; k < root->child_count; k++)
            add_child(probe, component_of[rs_tree_child(forest, tree, k)]);
        if (tree + 1 == forest->end[1])
            add_quadrature(probe);
    }
    free(has);
    free(component_of);
}

rs_status rs_probe_create(rs_probe **result, const rs_probe_options *options, rs_error *error) {
    *result = NULL;
    if (options->dae + options->split + options->recover > 1)
        return rs_fail(error, RS_BAD_INPUT, "a probe takes one of --dae, --split and --recover");
    const int highest = options->recover                 ? RS_MAX_ORDER
                        : options->dae || options->split ? HIGHEST_OTHER_ORDER
                                                         : HIGHEST_ODE_ORDER;
    if (options->order < !options->recover || options->order > highest)
        return rs_fail(error, RS_BAD_INPUT,
                       "the order of this probe must be from 1 to the limit of %d, not %d", highest,
                       options->order);
    rs_probe *probe = *result = RS_NEW(rs_probe, 1);
    probe->options = *options;
    rs_forest_init(&probe->forest, options->dae     ? RS_TREES_DA
                                   : options->split ? RS_TREES_ARK
                                                    : RS_TREES_ODE);
    if (options->recover) {
        while (probe->size < RS_MAX_STAGES)
            add_component(probe, (rs_probe_component){0});
        return RS_OK;
    }
    probe->forest.time_leaves = true;
    rs_forest_grow(&probe->forest, options->order);
    add_trees(probe);
    return RS_OK;
}

void rs_probe_free(rs_probe *probe) {
    if (!probe)
        return;
    rs_forest_clear(&probe->forest);
    free(probe->components);
    free(probe->children);
    free(probe);
}

int rs_probe_size(const rs_probe *probe) {
    return probe->size;
}

char *rs_probe_flags(const rs_probe_options *options) {
    if (options->recover)
        return rs_copy_string("--recover");
    return rs_format("--order %d%s%s", options->order, options->dae ? " --dae" : "",
                     options->split ? " --split" : "");
}
