#include "tableau/scheme.h"

#include "base/memory.h"
#include "base/text.h"

static const rs_scheme_descriptor schemes[] = {
    [RS_SCHEME_AUTO] = {.name = "", .noun = "a ROW or DA method", .coupled = true},
    [RS_SCHEME_ROW] = {.name = "row",
                       .noun = "a ROW method",
                       .trees = RS_TREES_ROW,
                       .ode_trees = RS_TREES_ODE,
                       .coupled = true,
                       .linearises = RS_LINEARISES_ALL},
    [RS_SCHEME_DA] = {.name = "da",
                      .noun = "a DA method",
                      .trees = RS_TREES_DA,
                      .ode_trees = RS_TREES_ODE,
                      .coupled = true,
                      .linearises = RS_LINEARISES_ALGEBRAIC},
    [RS_SCHEME_RK] = {.name = "rk",
                      .noun = "a Runge-Kutta method",
                      .trees = RS_TREES_ODE,
                      .ode_trees = RS_TREES_ODE,
                      .implicit_stages = true},
    [RS_SCHEME_ARK] = {.name = "ark",
                       .noun = "an IMEX pair",
                       .trees = RS_TREES_ARK,
                       .ode_trees = RS_TREES_ARK,
                       .paired = true}};

const rs_scheme_descriptor *rs_scheme_of(rs_scheme scheme) {
    return &schemes[scheme];
}

int rs_scheme_count(void) {
    return RS_COUNT(schemes) - 1;
}

const char *rs_scheme_name(rs_scheme scheme) {
    return (unsigned)scheme < (unsigned)RS_COUNT(schemes) ? schemes[scheme].name : "";
}

rs_scheme rs_scheme_named(const char *name) {
    int k = rs_scheme_count();
    while (k > 0 && !rs_is_keyword(name, schemes[k].name))
        k--;
    return (rs_scheme)k;
}
