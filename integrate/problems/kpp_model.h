/* The species and equations of a model in the language of KPP, the Kinetic PreProcessor. Rate laws,
 * initial values and inline code are passed over. */
#ifndef RS_INTEGRATE_PROBLEMS_KPP_MODEL_H
#define RS_INTEGRATE_PROBLEMS_KPP_MODEL_H

#include "base/status.h"

typedef struct {
    char *name;
    bool fixed;
    bool used; /* by an equation; KPP drops the others */
} rs_kpp_species;

/* A species with its coefficient on each side of an equation. */
typedef struct {
    int species;
    double left, right;
} rs_kpp_term;

typedef struct {
    rs_kpp_term *terms;
    int count;
    int file, line;
} rs_kpp_equation;

/* A family of #FAMILIES is a species too, which gains what its members gain, or lose. */
typedef struct {
    rs_kpp_species *species;
    rs_kpp_equation *equations;
    char **files; /* that it was read from */
    int species_count, equation_count, file_count;
    int *slots; /* a hash table of the species' numbers plus 1 */
} rs_kpp_model;

/* Whether the path ends in .kpp, .def or .eqn. */
bool rs_is_kpp_path(const char *path);

/* Call rs_kpp_model_clear whether or not it succeeds. */
rs_status rs_read_kpp_model(rs_kpp_model *model, const char *path, rs_error *error);
void rs_kpp_model_clear(rs_kpp_model *model);

/* -1 if there is none. As in KPP, case does not matter. */
int rs_kpp_find_species(const rs_kpp_model *model, const char *name, size_t length);

#endif
